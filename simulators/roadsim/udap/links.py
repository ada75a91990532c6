"""One client's connection, as the streaming service sees it."""

from collections import deque
from typing import Protocol

from roadsim.udap.model import Session
from roadwire.tcpstreaming import Deframer


class Wire(Protocol):
    def write(self, data: bytes) -> None: ...

    def hang_up(self) -> None:
        """Closes, after what was written."""


class Window:
    """A sum over the last `seconds`."""

    __slots__ = ("amounts", "seconds", "times", "total")

    def __init__(self, seconds: float) -> None:
        self.seconds = seconds
        # Two queues of plain numbers: pairs would keep the garbage collector busy.
        self.times: deque[float] = deque()
        self.amounts: deque[int] = deque()
        self.total = 0

    def add(self, now: float, amount: int) -> int:
        times, total, oldest = self.times, self.total + amount, now - self.seconds
        times.append(now)
        self.amounts.append(amount)
        while times[0] <= oldest:
            times.popleft()
            total -= self.amounts.popleft()
        self.total = total
        return total


class Link:
    """Times are the clock's ticks."""

    __slots__ = (
        *("asked", "clock_differences", "deframer", "has_spoken", "heard", "is_open", "is_tls", "number"),
        *("opened", "payloads", "peer", "session", "throughput", "wire"),
    )

    payloads: Window
    throughput: Window
    clock_differences: Window
    """In milliseconds. The three windows exist once it has a session."""

    def __init__(self, number: int, wire: Wire, peer: str, now: float, *, is_tls: bool) -> None:
        self.number = number
        self.wire = wire
        self.peer = peer
        self.is_tls = is_tls
        self.opened = self.heard = now
        self.deframer = Deframer()
        self.session: Session | None = None
        self.is_open = True
        self.has_spoken = False
        self.asked: deque[int] = deque(maxlen=16)
        """The t0 of requests that have no response yet."""
