"""Moves the times in a request from the days of the recording to those of its replay."""

import math
import re
from bisect import bisect_right
from datetime import date, datetime, timedelta
from typing import Any

from roadproof.recording.masking import plain_name
from roadwire.times import parse_iso_time

_TIME = re.compile(r"(\d{4}-\d\d-\d\d)(?:(T\d\d:\d\d:\d\d)((?:\.\d+)?(?:Z|[+-]\d\d:?\d\d)?))?", re.ASCII)
_WINDOW_END = re.compile(".*(to|until)")


def is_time(value: Any) -> bool:
    return isinstance(value, str) and bool(_TIME.fullmatch(value))


class Timeline:
    """At another speed a window can only be widened, so that it still holds what it held."""

    def __init__(self, names: re.Pattern[str]) -> None:
        self.greatest_move = 0.0
        self.not_before = 0.0
        """When the latest window that was closed in the recording is closed now."""
        self._names = names
        self._recorded: list[float] = []
        self._replayed: list[tuple[float, float]] = []
        self._present = 0.0, 0.0
        self._moved: dict[tuple[str, bool], str] = {}

    def reach(self, recorded: float, now: float) -> None:
        """The next request is that of this moment of the recording."""
        self._present = recorded, now

    def mark(self, sent: float, answered: float) -> None:
        """That request went."""
        self._recorded.append(self._present[0])
        self._replayed.append((sent, answered))

    def value(self, name: str, old: Any) -> Any:
        """A time is moved once, so that two requests which name it still agree."""
        if not (is_time(old) and self._present[0] and self._names.fullmatch(plain := plain_name(name))):
            return old
        key = old, bool(_WINDOW_END.fullmatch(plain))
        if key not in self._moved:
            try:
                self._moved[key] = self._move(old, is_end=key[1])
            except (ValueError, OverflowError):
                return old
        return self._moved[key]

    def _move(self, text: str, *, is_end: bool) -> str:
        parts, moment = _TIME.fullmatch(text), parse_iso_time(text)
        if parts is None or moment is None:
            days = round((self._present[1] - self._present[0]) / 86_400)
            return (date.fromisoformat(text) + timedelta(days=days)).isoformat()
        seconds = self._seconds(moment.timestamp(), is_end=is_end)
        self.greatest_move = max(self.greatest_move, abs(seconds))
        return (datetime.fromisoformat(parts[1] + parts[2]) + timedelta(seconds=seconds)).isoformat() + parts[3]

    def _seconds(self, old: float, *, is_end: bool) -> int:
        recorded, now = self._present
        if old > recorded or not self._recorded:
            return (math.ceil if is_end else math.floor)(now - recorded)
        # A time in whole seconds may stand for all of that second.
        if (index := bisect_right(self._recorded, old + is_end) - 1) < 0:
            return math.floor(self._replayed[0][0] - self._recorded[0])
        if not is_end:
            return math.floor(self._replayed[index][0] - old)
        seconds = math.ceil(self._replayed[index][1] - old)
        self.not_before = max(self.not_before, old + seconds)
        return seconds
