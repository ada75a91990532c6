"""The process in which pytest runs. It reads its jobs from stdin and writes events to stdout, both pickled."""

import gc
import os
import pickle
import sys
import threading
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import BinaryIO

import pytest

from roadproof.engine.cases import FeatureError
from roadproof.engine.documents import judge_documents
from roadproof.engine.jobs import Closed, Event, Job
from roadproof.engine.lint import lint
from roadproof.engine.plugin import Plugin

# The suite's own registry matches the text, so pytest-bdd needs one step that takes any.
_TEST_MODULE = """
import pytest_bdd
from pytest_bdd.utils import CONFIG_STACK

PLUGIN = CONFIG_STACK[-1].pluginmanager.get_plugin("roadproof")
globals().update(PLUGIN.tests())


@pytest_bdd.step(pytest_bdd.parsers.re(".+"))
def any_step():
    PLUGIN.run_step()
"""
_UNUSED_PLUGINS = ("cacheprovider", "faulthandler", "warnings", "unraisableexception", "threadexception", "logging")


class _Channel:
    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream

    def emit(self, number: int, event: Event) -> None:
        try:
            self._stream.write(pickle.dumps((number, event)))
            self._stream.flush()
        except OSError:
            # The command has gone. Its closed stdin stops us, and the target still gets its clean-up.
            pass


def _linted(jobs: Mapping[int, Job], channel: _Channel) -> dict[int, Job]:
    """Those that pytest is to run. Documents need no scenario, and are judged at once."""
    mistakes: dict[tuple[str, str], list[str]] = {}
    runnable = {}
    for number, job in jobs.items():
        if job.papers:
            judge_documents(job, partial(channel.emit, number))
            continue
        if (suite := (job.standard.name, job.side)) not in mistakes:
            try:
                mistakes[suite] = lint(job.standard, job.all_cases(), job.standard.load_suite(job.side).steps, job.side)
            except FeatureError as error:
                mistakes[suite] = [str(error)]
        if found := mistakes[suite]:
            channel.emit(number, Closed(cause=f"The suite's features are wrong: {'; '.join(found[:10])}"))
        elif job.cases():
            runnable[number] = job
        else:
            channel.emit(number, Closed())
    return runnable


def _stop_when_stdin_closes(plugin: Plugin) -> None:
    while os.read(0, 1):
        pass
    plugin.interrupt()


def main() -> None:
    channel = _Channel(os.fdopen(os.dup(1), "wb"))
    os.dup2(2, 1)
    # A thread that generates cases must not hold up the one that keeps time.
    sys.setswitchinterval(0.0005)
    jobs, allure_dir = pickle.load(sys.stdin.buffer)
    plugin = Plugin(_linted(jobs, channel), channel.emit)
    plugin.__name__ = "roadproof"  # type: ignore[attr-defined]
    threading.Thread(target=_stop_when_stdin_closes, args=(plugin,), daemon=True).start()
    Path("pytest.ini").write_text("[pytest]\n", encoding="utf-8")
    Path("test_scenarios.py").write_text(_TEST_MODULE, encoding="utf-8")
    arguments = ["-c", "pytest.ini", "--rootdir=.", "--noconftest", "--import-mode=importlib", "--assert=plain"]
    arguments += ["--disable-plugin-autoload", "-p", "pytest_bdd.plugin", "-p", "allure_pytest.plugin"]
    arguments += [part for name in _UNUSED_PLUGINS for part in ("-p", f"no:{name}")]
    arguments += ["--capture=no", "--quiet", "--tb=short", "test_scenarios.py"]
    if allure_dir:
        arguments += [f"--alluredir={allure_dir}", "--allure-no-capture"]
    # A full collection over all that is loaded would stall the timers for a tenth of a second.
    gc.freeze()
    gc.set_threshold(20_000)
    pytest.main(arguments, plugins=[plugin])


if __name__ == "__main__":
    main()
    # Everything is reported and closed, and unloading pytest and schemathesis would only cost time.
    sys.stdout.flush()
    os._exit(0)
