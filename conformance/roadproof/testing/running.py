"""Starts a simulator on a thread of this process, and steers it from any other."""

import asyncio
import copy
import os
import ssl
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import Future
from contextlib import contextmanager
from pathlib import Path
from types import MappingProxyType
from typing import Any, Literal, TypeVar

from roadproof.engine.briefing import briefing_of
from roadproof.standard import Standard, find_standard
from roadproof.testing.handles import Clock, Faults, Journal
from roadsim.runtime.console.briefing import Finding
from roadsim.runtime.host import Host
from roadsim.runtime.simulator import Launch
from roadwire.errors import InputError

Value = TypeVar("Value")


class RunningSimulator:
    """Steering it makes no HTTP request, so a test may mock or block those of its own process."""

    def __init__(self, standard: Standard, host: Host) -> None:
        self._standard, self._host = standard, host
        self._is_running = True
        self._last_journal: dict[str, Any] = {}
        self.target: Mapping[str, Any] = MappingProxyType(copy.deepcopy(host.target))
        """The keys of its target file: its address, logins and sample names."""
        self.clock = Clock(self.control)
        self.faults = Faults(self.control)
        self.journal = Journal(self._read_journal)

    @property
    def standard(self) -> str:
        return self._standard.name

    @property
    def url(self) -> str:
        return str(self.target["url"])

    @property
    def console_url(self) -> str:
        return f"{self.target['control_url']}/"

    @property
    def environment(self) -> dict[str, str]:
        """Each key of the target as a `ROADPROOF_*` variable, for a program that the test starts."""
        from roadproof.engine.clients.processes import as_text

        return {
            f"ROADPROOF_{key.upper()}": text
            for key, text in as_text({"standard": self.standard, **self.target}).items()
        }

    def ssl_context(self) -> ssl.SSLContext:
        """Trusts its generated certificate, and no other."""
        from roadproof.engine.target import make_target
        from roadproof.engine.tls import client_context

        if "ca_file" not in self.target:
            raise InputError(f"This {self.standard} simulator speaks no TLS. Start it with https=True.")
        return client_context(make_target(self._standard, self.target))

    def write_target(self, path: str | os.PathLike[str]) -> Path:
        """Writes a target file for `roadproof check` and its like. It holds for as long as the simulator runs."""
        from roadproof.engine.target import write_target

        write_target(Path(path), self._standard, self.target)
        return Path(path)

    def reset(self) -> None:
        """Back to the state, clock and faults of its start, with an empty journal."""
        self.control("POST", "/reset")

    def control(self, method: str, path: str, body: Any = None) -> Any:
        """Any call of the control API, by its path after /_sim. A refusal is an `InputError` or `NotFoundError`."""
        path = "/" + path.removeprefix("/_sim").lstrip("/")
        return self._on_its_thread(lambda: copy.deepcopy(self._host.controls.call(method.upper(), path, body)))

    def findings(self, side: Literal["client", "server"] | None = None) -> list[Finding]:
        """What the suites' rules find in its traffic so far: the latest for each requirement."""
        if side not in (None, "client", "server"):
            raise InputError(f"The side is client or server, not {side}.")
        if (hearing := self._on_its_thread(lambda: self._host.feed.hearing)) is None:
            raise InputError(f"{self.standard} has no rules for captured traffic.")

        async def hear() -> list[Finding]:
            record = await hearing.hear_all()
            if notices := hearing.notices():
                raise RuntimeError(f"Not all the traffic could be judged. {' '.join(notices)}")
            return [each.finding for each, _ in record.by_requirement.values() if side in (None, each.finding.side)]

        return asyncio.run_coroutine_threadsafe(hear(), self._host.loop).result()

    def _read_journal(self) -> dict[str, Any]:
        return self._on_its_thread(self._host.surroundings.journal.read) if self._is_running else self._last_journal

    def _on_its_thread(self, work: Callable[[], Value]) -> Value:
        if not self._is_running:
            raise InputError(f"This {self.standard} simulator has stopped. Steer it inside its `with` block or test.")
        outcome = Future[Value]()

        def run() -> None:
            try:
                outcome.set_result(work())
            except Exception as error:
                outcome.set_exception(error)

        self._host.loop.call_soon_threadsafe(run)
        return outcome.result()

    def _retire(self) -> None:
        """The journal stays readable, for assertions after the `with` block."""
        self._last_journal, self._is_running = self._read_journal(), False

    def __repr__(self) -> str:
        return f"<{self.standard} simulator at {self.url}>"


@contextmanager
def simulator(
    standard: str,
    *,
    faults: str | Iterable[str] = (),
    edition: str | None = None,
    seed: int = 1,
    data: str | os.PathLike[str] | None = None,
    port: int = 0,
    allow_outbound: str | Iterable[str] = (),
    **settings: object,
) -> Iterator[RunningSimulator]:
    """A new simulator on loopback, for the length of a `with` block. Further keywords are its settings."""
    found = find_standard(standard)
    if not (isinstance(port, int) and 0 <= port <= 65535):
        raise InputError(f"port must be a whole number from 0 to 65535, not {port!r}. 0 picks a free one.")
    launch = Launch(
        port=port,
        seed=seed,
        faults=_names(faults),
        settings=settings,
        data=None if data is None else Path(data),
        allow_outbound=_names(allow_outbound),
        edition=found.launched_edition(edition),
    )
    with Host(found.load_simulator(), launch, briefing_of(found)) as host:
        running = RunningSimulator(found, host)
        try:
            yield running
        finally:
            running._retire()


def _names(given: str | Iterable[str]) -> tuple[str, ...]:
    return (given,) if isinstance(given, str) else tuple(given)
