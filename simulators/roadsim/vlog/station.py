"""A port, the controller or the log behind it, and its clock."""

import asyncio
from collections.abc import Callable
from functools import partial
from typing import Any, cast

from roadsim.runtime.journal import Journal
from roadsim.vlog.controller import Controller
from roadsim.vlog.replay import Replay

_HOUR = 36_000


class Station:
    """All who connect to a controller hear one stream. A log starts afresh for each."""

    def __init__(self, number: int, journal: Journal, new_replay: Callable[[], Replay] | None) -> None:
        self.number, self.url = number, ""
        self.controller: Controller | None = None
        self.error_tenths = self.drift_per_hour = 0.0
        self.transports: list[asyncio.WriteTransport] = []
        self.journal, self._new_replay = journal, new_replay
        self._replays: dict[asyncio.WriteTransport, Replay] = {}

    def restart(self, controller: Controller | None) -> None:
        for transport in self.transports[:]:
            transport.abort()
        self.controller, self.error_tenths, self.drift_per_hour = controller, 0.0, 0.0
        if controller:
            controller.output.transports = self.transports

    def note(self, event: str, **details: Any) -> None:
        self.journal.add(partial(dict, kind="vlog", controller=self.number, event=event, **details))

    def admit(self, transport: asyncio.WriteTransport) -> None:
        self.note("connected")
        self.transports.append(transport)
        if self.controller:
            self.controller.restart_log()
        elif self._new_replay:
            self._replays[transport] = self._new_replay()
            self._replays[transport].output.transports = [transport]

    def release(self, transport: asyncio.WriteTransport) -> None:
        self.note("closed")
        self.transports.remove(transport)
        if replay := self._replays.pop(transport, None):
            replay.close()

    def live(self, wall_times: range) -> None:
        for true_time in wall_times:
            self.error_tenths += 10 * self.drift_per_hour / _HOUR
            time = true_time + round(self.error_tenths)
            if self.controller:
                self.controller.step(time, is_heard=bool(self.transports))
            for replay in self._replays.values():
                replay.step(time)
        if self.controller:
            self.controller.output.flush()
        for transport, replay in list(self._replays.items()):
            replay.output.flush()
            if replay.is_over:
                transport.close()


class Connection(asyncio.Protocol):
    def __init__(self, station: Station) -> None:
        self._station = station

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._tape = self._station.journal.capture.tape(transport, self._station.url)
        self._transport = cast(asyncio.WriteTransport, self._tape or transport)
        self._station.admit(self._transport)

    def data_received(self, data: bytes) -> None:
        if self._tape:
            self._tape.heard(data)
        self._station.note("received", text=data[:200].decode("latin-1"))

    def eof_received(self) -> bool:
        """A reader with nothing to say may close its own half at once."""
        return True

    def connection_lost(self, _: Exception | None) -> None:
        if self._tape:
            self._tape.lost()
        self._station.release(self._transport)
