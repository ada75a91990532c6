"""The latest traffic in full, for the console to have judged. The journal keeps too little of it for that."""

import asyncio
import time
from collections import deque
from collections.abc import Callable
from itertools import islice
from typing import Any, Literal, NamedTuple

from roadsim.runtime.clock import Clock

MAX_ITEMS = 20_000
MAX_BYTES = 32 * 2**20
MAX_TAPES = 16
"""Further connections are not followed, so that a thousand of them cost no more than these."""
_EXCHANGE_BYTES = MAX_BYTES // 2000
"""What an exchange counts for besides its bodies, so that a busy simulator holds few more than its journal does."""

Sender = Literal["client", "server"]


class Answered(NamedTuple):
    at: float
    """By the machine's clock, as any observer would have it."""
    shown_at: float
    """By the simulator's."""
    entry: int
    """Its number in the journal."""
    method: str
    path: str
    """With its query."""
    request_headers: dict[str, str]
    request_body: bytes | None
    """None if it was too large or too slow."""
    status: int
    """0 if the connection was dropped."""
    headers: dict[str, str]
    body: bytes

    @property
    def size(self) -> int:
        return _EXCHANGE_BYTES + len(self.request_body or b"") + len(self.body)


class Passed(NamedTuple):
    """Something that happened on a stream."""

    at: float
    shown_at: float
    """By the simulator's clock."""
    connection: int
    kind: Literal["open", "data", "close"]
    sender: Sender
    data: bytes = b""
    address: str = ""
    """The listener's, as tcp://HOST:PORT or tls://HOST:PORT."""

    @property
    def size(self) -> int:
        return len(self.data)


class ClockMoved(NamedTuple):
    size: int = 0


Item = Answered | Passed | ClockMoved


class Capture:
    def __init__(self, clock: Clock) -> None:
        self.clock = clock
        self.count = 0
        """Of all items since it was cleared."""
        self.untaped = 0
        """How many connections were not followed."""
        self._items: deque[Item] = deque()
        self._bytes = self._connections = self._tapes = 0

    def add(self, item: Item) -> None:
        self.count += 1
        self._items.append(item)
        self._bytes += item.size
        while len(self._items) > MAX_ITEMS or self._bytes > MAX_BYTES:
            self._bytes -= self._items.popleft().size

    def clear(self) -> None:
        self._items.clear()
        self.count = self.untaped = self._bytes = 0

    def since(self, count: int) -> list[Item]:
        """Those after the first `count`, as far as they are still held."""
        return list(islice(reversed(self._items), max(0, self.count - count)))[::-1]

    def tape(self, transport: asyncio.BaseTransport, address: str) -> "Tape | None":
        """Stands in for a new connection's transport, unless too many are followed already."""
        self._connections += 1
        if self._tapes >= MAX_TAPES:
            self.untaped += 1
            return None
        self._tapes += 1
        self.add(Passed(time.time(), self.clock.seconds(), self._connections, "open", "client", address=address))
        return Tape(self, self._connections, transport, self._free_tape)

    def _free_tape(self) -> None:
        self._tapes -= 1


class Tape:
    """A transport that notes what is done to it, and so also what a fault does."""

    def __init__(self, capture: Capture, number: int, transport: Any, on_end: Callable[[], None]) -> None:
        self._capture, self._number, self._transport, self._on_end = capture, number, transport, on_end
        self._has_closed = False
        self.is_closing = transport.is_closing

    def __getattr__(self, name: str) -> Any:
        return getattr(self._transport, name)

    def heard(self, data: bytes) -> None:
        self._note("data", "client", data)

    def lost(self) -> None:
        self._note("close", "client")
        self._on_end()

    def write(self, data: bytes) -> None:
        self._note("data", "server", data)
        self._transport.write(data)

    def write_eof(self) -> None:
        self._end(self._transport.write_eof)

    def close(self) -> None:
        self._end(self._transport.close)

    def abort(self) -> None:
        self._end(self._transport.abort)

    def _end(self, action: Callable[[], None]) -> None:
        if not self._has_closed:
            self._has_closed = True
            self._note("close", "server")
        action()

    def _note(self, kind: Literal["data", "close"], sender: Sender, data: bytes = b"") -> None:
        self._capture.add(Passed(time.time(), self._capture.clock.seconds(), self._number, kind, sender, data))
