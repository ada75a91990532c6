"""Has captured traffic judged when findings are asked for, and keeps them."""

import asyncio
import time
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from operator import methodcaller

from roadsim.runtime.capture import MAX_TAPES, Answered, ClockMoved, Item, Passed
from roadsim.runtime.console.briefing import Finding, Judge
from roadsim.runtime.journal import Journal
from roadwire.errors import InputError, describe_crash

MAX_RECENT = 1000
_TURN_SECONDS = 0.5
"""Judging then pauses until the next request, so that heavy traffic leaves the simulator its share of the CPU."""
_STOCK_SHARE = 10
"""Taking stock grows with the traffic, so it gets one part in so many of the time."""
_MAX_WEIGHT, _ITEM_BYTES = 64 * 2**20, 100
"""A judge remembers what it hears, and is replaced after so many bytes."""


@dataclass(frozen=True)
class Found:
    number: int
    at: float
    finding: Finding


@dataclass
class Record:
    """What was heard since the last reset."""

    era: int
    heard: int = 0
    judged: int = 0
    lost: int = 0
    found: int = 0
    recent: deque[Found] = field(default_factory=lambda: deque(maxlen=MAX_RECENT))
    by_requirement: dict[str, tuple[Found, int]] = field(default_factory=dict)
    """The latest, and how many there were."""
    has_orphans: bool = False
    crash: str | None = None


class Hearing:
    def __init__(self, journal: Journal, new_judge: Callable[[], Judge]) -> None:
        self._journal, self._new_judge = journal, new_judge
        self.record = Record(journal.era)
        self._judge: Judge | None = None
        self._followed: set[int] = set()
        self._weight, self._next_stock = 0, 0.0
        self._turn = asyncio.Lock()

    @property
    def waiting(self) -> int:
        return self._journal.capture.count - self.record.heard

    async def catch_up(self) -> Record:
        """Judges for one turn. The record is not to be read after the next `await`."""
        async with self._turn:
            await self._take_turn()
            self._notice_reset()
            return self.record

    async def hear_all(self) -> Record:
        """Judges all that has come so far, however long it takes."""
        era, count = self._journal.era, self._journal.capture.count
        while True:
            self._next_stock = 0.0
            record = await self.catch_up()
            if record.era != era or (record.heard >= count and (self._next_stock or not self._judge)):
                return record

    async def _take_turn(self) -> None:
        self._notice_reset()
        items = self._journal.capture.since(self.record.heard)
        if lost := self.waiting - len(items):
            self.record.heard += lost
            self.record.lost += lost
            self._start_afresh()
        if items or self._judge:
            await asyncio.to_thread(self._hear, items, time.time(), self._journal.clock.seconds())

    def notices(self) -> list[str]:
        """What keeps the findings from being complete."""
        record, untaped = self.record, self._journal.capture.untaped
        notices = {
            record.crash or "": record.crash,
            f"{record.lost} messages were gone before they could be judged.": record.lost,
            f"Only {MAX_TAPES} connections are followed at a time, and {untaped} were not.": untaped,
            "A connection is not judged past a move of the clock or a gap. A new one is.": record.has_orphans,
        }
        return [text for text, applies in notices.items() if applies]

    def _notice_reset(self) -> None:
        if self.record.era != self._journal.era:
            self.record = Record(self._journal.era)
            self._start_afresh()

    def _start_afresh(self) -> None:
        """Rules about time and order would blame somebody for what they missed."""
        self._judge, self._weight = None, 0
        self._followed.clear()

    def _hear(self, items: Sequence[Item], asked_at: float, shown_at: float) -> None:
        deadline = time.monotonic() + _TURN_SECONDS
        for item in items:
            if isinstance(item, ClockMoved):
                # The rules know the simulator's time from the last reply, and would blame it for the jump.
                self._followed.clear()
            elif isinstance(item, Answered) or self._is_followed(item):
                self.record.judged += self._ask(methodcaller("take", item), item.shown_at)
            self.record.heard += 1
            self._weight += item.size + _ITEM_BYTES
            if self._weight > _MAX_WEIGHT:
                self._start_afresh()
            if time.monotonic() > deadline:
                return
        if self._judge and (started := time.monotonic()) >= self._next_stock:
            self._ask(methodcaller("take_stock", asked_at), shown_at)
            self._next_stock = started + _STOCK_SHARE * (time.monotonic() - started)

    def _is_followed(self, passed: Passed) -> bool:
        if passed.kind == "open":
            self._followed.add(passed.connection)
        is_followed = passed.connection in self._followed
        if passed.kind == "close" and passed.sender == "client":
            self._followed.discard(passed.connection)
        self.record.has_orphans |= passed.kind == "data" and not is_followed
        return is_followed

    def _ask(self, question: Callable[[Judge], Sequence[Finding]], at: float) -> bool:
        """Returns whether it was answered."""
        record = self.record
        try:
            self._judge = self._judge or self._new_judge()
            findings = question(self._judge)
        except Exception as error:
            record.crash = str(error) if isinstance(error, InputError) else describe_crash(error)
            self._start_afresh()
            return False
        for finding in findings:
            record.found += 1
            found = Found(record.found, at, finding)
            _, count = record.by_requirement.get(finding.requirement, (None, 0))
            record.by_requirement[finding.requirement] = found, count + 1
            # A stream can repeat one mistake many times a second, so only its latest is kept.
            if finding.entry:
                record.recent.append(found)
        return True
