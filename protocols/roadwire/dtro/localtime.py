"""The times in an order, which are those of a clock in London."""

import re
from datetime import UTC, datetime, time
from zoneinfo import ZoneInfo

LONDON = ZoneInfo("Europe/London")
_DATE = re.compile(r"\d{4}-\d\d-\d\d", re.ASCII)
_PLAIN = re.compile(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?", re.ASCII)
_READABLE = re.compile(r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d(:?\d\d)?)?)?", re.ASCII)
_CLOCK = re.compile(r"\d\d:\d\d(:\d\d)?", re.ASCII)


def wall_clock(moment: datetime) -> datetime:
    return moment.astimezone(LONDON).replace(tzinfo=None)


def read_local(text: object) -> datetime | None:
    """What a clock in London shows at that time or on that date, or None if the text is neither."""
    if not isinstance(text, str) or not _READABLE.fullmatch(text):
        return None
    try:
        moment = datetime.fromisoformat(text)
        return wall_clock(moment) if moment.tzinfo else moment
    except (ValueError, OverflowError):
        return None


def read_plain(text: str, *, is_date: bool) -> datetime | None:
    """The quick way for a text that is written as it should be. None for any other."""
    if not (_DATE if is_date else _PLAIN).fullmatch(text):
        return None
    try:
        local = datetime.fromisoformat(text)
    except ValueError:
        return None
    return None if is_skipped(local) else local


def read_clock(text: object) -> time | None:
    try:
        return time.fromisoformat(text) if isinstance(text, str) and _CLOCK.fullmatch(text) else None
    except ValueError:
        return None


def is_plain(text: str) -> bool:
    """Whether it has a date and a time, and no offset."""
    return bool(_PLAIN.fullmatch(text))


def is_skipped(local: datetime) -> bool:
    """Whether the clocks jump over it in spring."""
    return local.month == 3 and wall_clock(local.replace(tzinfo=LONDON).astimezone(UTC)) != local
