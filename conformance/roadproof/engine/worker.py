"""The process in which pytest runs. It reads its jobs from stdin and writes events to stdout, both pickled."""

import os
import pickle
import sys
import threading
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any, BinaryIO

import pytest

from roadproof.engine.cases import FeatureError
from roadproof.engine.documents import judge_documents
from roadproof.engine.jobs import Closed, Event, Job, Misused
from roadproof.engine.lint import lint, lint_cases
from roadproof.engine.plugin import Plugin, prepare_process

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
        if job.features:
            steps = job.standard.load_suite(job.side, job.edition).steps
            if found := lint_cases(job.standard, job.all_cases(), steps):
                cure = f"`roadproof steps {job.standard.name}` lists the steps."
                channel.emit(number, Misused("\n".join([*found[:20], cure])))
                return {}
            mistakes[job.standard.name, job.side] = []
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


def _stop_when_stdin_closes(interrupt: Callable[[], None]) -> None:
    while os.read(0, 1):
        pass
    interrupt()


def main() -> None:
    channel = _Channel(os.fdopen(os.dup(1), "wb"))
    os.dup2(2, 1)
    jobs, allure_dir, gateways = pickle.load(sys.stdin.buffer)
    jobs = _linted(jobs, channel)
    arguments = ["--rootdir=.", "--noconftest", "--import-mode=importlib", "--assert=plain"]
    arguments += ["--disable-plugin-autoload", "-p", "pytest_bdd.plugin", "-p", "allure_pytest.plugin"]
    arguments += [part for name in _UNUSED_PLUGINS for part in ("-p", f"no:{name}")]
    arguments += ["--capture=no", "--quiet", "--tb=short", "--allure-no-capture"]
    plugin: Any
    if gateways and jobs:
        from roadproof.engine.distributed import Dispatcher

        # A test's id holds its path below the root, so each worker's own temporary folder must lie outside that.
        Path("root").mkdir()
        os.chdir("root")
        plugin = Dispatcher(jobs, allure_dir, channel.emit)
        arguments += [f"--config-file={os.devnull}", "-p", "xdist.plugin", "-p", "roadproof.engine.distributed"]
        arguments += ["--dist=loadscope", "--max-worker-restart=0", *(f"--tx={each}" for each in gateways)]
    else:
        plugin = Plugin(jobs, channel.emit)
        plugin.__name__ = "roadproof"
        Path("pytest.ini").write_text("[pytest]\n", encoding="utf-8")
        arguments += ["-c", "pytest.ini", plugin.write_module().name, *[f"--alluredir={allure_dir}"] * bool(allure_dir)]
    threading.Thread(target=_stop_when_stdin_closes, args=(plugin.interrupt,), daemon=True).start()
    prepare_process()
    pytest.main(arguments, plugins=[plugin])


if __name__ == "__main__":
    main()
    # Everything is reported and closed, and unloading pytest and schemathesis would only cost time.
    sys.stdout.flush()
    os._exit(0)
