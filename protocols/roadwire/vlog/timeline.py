"""Puts V-Log's wall-clock times and deltas on the UTC timeline."""

from datetime import datetime
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from roadwire.errors import InputError

DEFAULT_TIMEZONE = "Europe/Amsterdam"


def find_timezone(name: str) -> ZoneInfo:
    try:
        return ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise InputError(f"There is no time zone {name}. Give one such as {DEFAULT_TIMEZONE} or UTC.") from None


class Timeline:
    """Times are tenths of a second since 1970."""

    def __init__(self, zone: ZoneInfo) -> None:
        self.zone = zone
        self.reference: int | None = None
        self._latest: int | None = None

    def set(self, wall_time: datetime, near: int | None = None) -> int:
        """In the hour that autumn repeats, takes the reading nearest to `near`, or else to the log so far."""
        readings = [round(wall_time.replace(tzinfo=self.zone, fold=fold).timestamp() * 10) for fold in (0, 1)]
        hint = next(each for each in (near, self._latest, readings[0]) if each is not None)
        self.reference = self._latest = min(readings, key=lambda reading: abs(reading - hint))
        return self.reference

    def at(self, delta: int) -> int | None:
        """None before the first time reference."""
        if self.reference is not None:
            self._latest = self.reference + delta
        return self._latest
