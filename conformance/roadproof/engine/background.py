"""The event loop on which all of a worker's I/O runs, so that steps stay plain and every wait can be cut short."""

import asyncio
import threading
import time
from collections import deque
from collections.abc import Coroutine, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import contextmanager
from typing import Any, TypeVar

from roadproof.engine.checks import Halt
from roadsim.runtime.sockets import new_event_loop

Value = TypeVar("Value")
INTERRUPTED = "The run was interrupted."
_PULSE_SECONDS = 0.025


class Background:
    def __init__(self) -> None:
        self.loop = new_event_loop()
        self._due = time.monotonic()
        self._stalls: deque[tuple[float, float]] = deque(maxlen=1000)
        self.loop.call_soon(self._pulse)
        threading.Thread(target=self.loop.run_forever, name="io", daemon=True).start()

    def lateness(self, since: float) -> float:
        """The longest that the loop has been held up since then."""
        return max([time.monotonic() - self._due, *(lag for end, lag in self._stalls.copy() if end >= since)])

    def _pulse(self) -> None:
        now = time.monotonic()
        if now - self._due > _PULSE_SECONDS:
            self._stalls.append((now, now - self._due))
        self._due = now + _PULSE_SECONDS
        self.loop.call_later(_PULSE_SECONDS, self._pulse)


class Waiter:
    """Waits for work on the loop, until the run is stopped."""

    def __init__(self, background: Background) -> None:
        self.loop = background.loop
        self.lateness = background.lateness
        self._stop = Future[str]()
        self._lock = threading.Lock()
        self._thread = threading.local()

    @property
    def stop_cause(self) -> str | None:
        return self._stop.result() if self._stop.done() else None

    def stop(self, cause: str) -> None:
        with self._lock:
            if not self._stop.done():
                self._stop.set_result(cause)

    def run(self, work: Coroutine[Any, Any, Value]) -> Value:
        if getattr(self._thread, "is_shielded", False):
            return asyncio.run_coroutine_threadsafe(work, self.loop).result()
        if cause := self.stop_cause:
            work.close()
            raise Halt(cause)
        future = asyncio.run_coroutine_threadsafe(work, self.loop)
        either: list[Future[Any]] = [future, self._stop]
        wait(either, return_when=FIRST_COMPLETED)
        if future.cancel():
            raise Halt(self.stop_cause)
        return future.result()

    def sleep(self, seconds: float) -> None:
        if getattr(self._thread, "is_shielded", False):
            time.sleep(max(0.0, seconds))
        elif wait([self._stop], max(0.0, seconds)).done:
            raise Halt(self.stop_cause)

    @contextmanager
    def shielded(self) -> Iterator[None]:
        """Lets this thread clean up even though the run was stopped."""
        self._thread.is_shielded = True
        try:
            yield
        finally:
            self._thread.is_shielded = False
