"""What a simulator received and answered lately."""

from collections import deque
from collections.abc import Callable
from datetime import UTC, datetime
from typing import Any

from roadsim.runtime.capture import Capture
from roadsim.runtime.clock import Clock
from roadwire.times import format_time

MAX_ENTRIES = 1000
MAX_BODY_BYTES = 4096

Describe = Callable[..., dict[str, Any]]


class Journal:
    def __init__(self, clock: Clock) -> None:
        self.clock = clock
        self._entries: deque[tuple[int, float, Describe, tuple[Any, ...]]] = deque(maxlen=MAX_ENTRIES)
        self._count = 0
        self.capture = Capture(clock)
        self.era = 0
        """How often it was cleared. Numbers start again each time."""

    def add(self, describe: Describe, *arguments: Any) -> None:
        """Takes a function, so that an entry which nobody reads costs no formatting."""
        self._count += 1
        self._entries.append((self._count, self.clock.seconds(), describe, arguments))

    @property
    def last_number(self) -> int:
        return self._count

    def clear(self) -> None:
        self._entries.clear()
        self._count = 0
        self.capture.clear()
        self.era += 1

    def read(self, after: int = 0) -> dict[str, Any]:
        entries = [
            {"number": number, "time": format_time(datetime.fromtimestamp(seconds, UTC)), **describe(*arguments)}
            for number, seconds, describe, arguments in self._entries
            if number > after
        ]
        return {"entries": entries, "dropped": self._count - len(self._entries)}
