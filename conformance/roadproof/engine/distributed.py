"""Spreads jobs over pytest-xdist's workers, here or behind its gateways. Each worker loads this as a plugin."""

import pickle
import re
import tempfile
import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path
from typing import Any

import pytest
from xdist.scheduler import LoadScopeScheduling

from roadproof.engine.jobs import Closed, Event, Job, Misused
from roadproof.engine.plugin import Plugin, prepare_process
from roadproof.standard import find_standard


class _ByJob(LoadScopeScheduling):  # type: ignore[misc]
    """Keeps a job's scenarios on one worker, in their order."""

    def _split_scope(self, nodeid: str) -> str:
        return str(re.findall(r"job\d+", nodeid)[-1])


class Dispatcher:
    """In the controlling process. Events come over a channel of its own, as they happen."""

    def __init__(self, jobs: Mapping[int, Job], allure_dir: Path | None, emit: Callable[[int, Event], None]) -> None:
        self._jobs, self._allure_dir, self._emit = jobs, allure_dir, emit
        self._channels: list[Any] = []
        self._lock = threading.Lock()
        self._is_interrupted = False

    def interrupt(self) -> None:
        self._is_interrupted = True
        for channel in self._channels[:]:
            with suppress(OSError):
                channel.send("stop")

    def pytest_configure_node(self, node: Any) -> None:
        channel = node.gateway.newchannel()
        channel.setcallback(self._take)
        self._channels.append(channel)
        node.workerinput |= {
            "roadproof_version": version("roadproof"),
            "roadproof_jobs": pickle.dumps(dict(self._jobs)),
            "roadproof_channel": channel,
        }

    def pytest_xdist_make_scheduler(self, config: pytest.Config, log: Any) -> Any:
        return _ByJob(config, log)

    def pytest_testnodeready(self) -> None:
        if self._is_interrupted:
            self.interrupt()

    def _take(self, message: tuple[str, Any, Any]) -> None:
        kind, key, content = message
        with self._lock:
            if kind == "event":
                self._emit(key, pickle.loads(content))
            elif kind == "mistake":
                self._emit(next(iter(self._jobs)), Misused(content))
            elif self._allure_dir:
                (self._allure_dir / Path(key).name).write_bytes(content)


class _Courier:
    """In a worker, which may share no disk with the controlling process."""

    def __init__(self, channel: Any, folder: tempfile.TemporaryDirectory[str]) -> None:
        self._channel, self._folder = channel, folder
        self.allure_dir = Path(folder.name, "allure")

    def emit(self, number: int, event: Event) -> None:
        with suppress(OSError):
            if isinstance(event, Closed):
                self._send_files()
            self._channel.send(("event", number, pickle.dumps(event)))

    def _send_files(self) -> None:
        for path in self.allure_dir.glob("*"):
            self._channel.send(("file", path.name, path.read_bytes()))
            path.unlink()

    def pytest_unconfigure(self) -> None:
        self._folder.cleanup()


@pytest.hookimpl(tryfirst=True)
def pytest_configure(config: pytest.Config) -> None:
    if (given := getattr(config, "workerinput", None)) is None:
        return
    channel, own = given["roadproof_channel"], version("roadproof")
    if given["roadproof_version"] != own:
        message = f"A gateway has Roadproof {own}, and this machine {given['roadproof_version']}. Install the same."
        channel.send(("mistake", None, message))
        raise pytest.UsageError(message)
    # Its features and specs are where this machine installed them.
    jobs = {
        n: replace(j, standard=find_standard(j.standard.name)) for n, j in pickle.loads(given["roadproof_jobs"]).items()
    }
    folder = tempfile.TemporaryDirectory(prefix="roadproof-", ignore_cleanup_errors=True)
    courier = _Courier(channel, folder)
    plugin = Plugin(jobs, courier.emit, Path(folder.name))
    config.args, config.option.allure_report_dir = [str(plugin.write_module())], str(courier.allure_dir)
    config.pluginmanager.register(plugin, "roadproof")
    config.pluginmanager.register(courier)
    channel.setcallback(lambda _: plugin.interrupt(), endmarker="stop")
    prepare_process()
