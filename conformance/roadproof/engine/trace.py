"""What happened on a scenario's connections, as a timed sequence for the report."""

import itertools
import time
from collections import deque
from dataclasses import replace
from typing import Literal

from roadproof.engine.results import StreamEvent

_FIRST, _LAST = 20, 60
_KEPT = 5000


class Trace:
    def __init__(self) -> None:
        self._started = time.monotonic()
        self._first: list[StreamEvent] = []
        self._last: deque[StreamEvent] = deque(maxlen=_KEPT)

    def add(self, connection: str, direction: Literal["sent", "received", "note"], name: str, detail: str = "") -> None:
        event = StreamEvent(round(time.monotonic() - self._started, 3), connection, direction, name, detail)
        (self._first if len(self._first) < _FIRST else self._last).append(event)

    def events(self) -> tuple[StreamEvent, ...]:
        """The start and the end, with long runs of one datagram shortened."""
        events = []
        for _, group in itertools.groupby([*self._first, *self._last.copy()], _kind):
            run = list(group)
            events += run if len(run) <= 4 else [run[0], _gap(run[1], f"{len(run) - 2} more like this"), run[-1]]
        if len(events) > _FIRST + _LAST:
            events[_FIRST:-_LAST] = [replace(_gap(events[_FIRST], "Events left out"), connection="")]
        return tuple(events)


def _kind(event: StreamEvent) -> tuple[str, str, str]:
    return event.connection, event.direction, event.name


def _gap(event: StreamEvent, words: str) -> StreamEvent:
    return replace(event, direction="note", name=words, detail="")
