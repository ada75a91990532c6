"""A clock that runs at the real rate and can be set, with timers that follow it."""

import asyncio
import heapq
import itertools
import time
from collections.abc import Callable
from datetime import UTC, datetime


class Clock:
    def __init__(self, source: Callable[[], float] = time.time) -> None:
        self._source = source
        self._offset = 0.0
        self._skipped = 0.0
        self._timers: list[tuple[float, int, Callable[[], None], bool]] = []
        self._order = itertools.count()
        self._loop: asyncio.AbstractEventLoop | None = None
        self._alarm: asyncio.TimerHandle | None = None

    def seconds(self) -> float:
        """Seconds since 1970."""
        return self._source() + self._offset

    def ticks(self) -> float:
        """Seconds for measuring lengths of time. They jump when the clock is set forward, but never back."""
        return self._source() + self._skipped

    def now(self) -> datetime:
        return datetime.fromtimestamp(self.seconds(), UTC)

    def set(self, moment: datetime) -> None:
        step = moment.timestamp() - self.seconds()
        self._offset += step
        self._skipped += max(0.0, step)
        if step < 0:
            self._timers = sorted((due + step * is_delay, n, do, is_delay) for due, n, do, is_delay in self._timers)
        self.run_due()

    def reset(self) -> None:
        self._offset = 0.0
        self._timers.clear()
        self._arm()

    def call_at(self, seconds: float, action: Callable[[], None]) -> None:
        self._schedule(seconds, action, is_delay=False)

    def call_later(self, delay: float, action: Callable[[], None]) -> None:
        """Unlike `call_at`, it is not put off when the clock is set back."""
        self._schedule(self.seconds() + delay, action, is_delay=True)

    def _schedule(self, seconds: float, action: Callable[[], None], *, is_delay: bool) -> None:
        heapq.heappush(self._timers, (seconds, next(self._order), action, is_delay))
        if self._timers[0][2] is action:
            self._arm()

    def run_due(self) -> None:
        now = self.seconds()
        try:
            while self._timers and self._timers[0][0] <= now:
                heapq.heappop(self._timers)[2]()
        finally:
            self._arm()

    def drive_from(self, loop: asyncio.AbstractEventLoop | None) -> None:
        """Lets the loop fire timers as time passes. Without one they fire on `set` and `run_due`."""
        self._loop = loop
        self._arm()

    def _arm(self) -> None:
        if self._alarm:
            self._alarm.cancel()
            self._alarm = None
        if self._loop and self._timers:
            self._alarm = self._loop.call_later(max(0.001, self._timers[0][0] - self.seconds()), self.run_due)
