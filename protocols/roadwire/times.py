"""RFC 3339 times and ISO 8601 durations."""

import re
from datetime import UTC, datetime, timedelta

import isodate

_RFC_3339 = re.compile(r"(\d{4}-\d\d-\d\dT\d\d:\d\d:)(\d\d)((?:\.\d+)?(?:Z|[+-]\d\d:[0-5]\d))", re.ASCII)


def parse_time(text: object) -> datetime | None:
    """The moment, or None if the text is not an RFC 3339 date-time."""
    if not isinstance(text, str) or not (parts := _RFC_3339.fullmatch(text.upper())):
        return None
    # Python has no leap second.
    second = "59" if parts[2] == "60" else parts[2]
    try:
        return datetime.fromisoformat(parts[1] + second + parts[3])
    except ValueError:
        return None


def parse_iso_time(text: object) -> datetime | None:
    """As `parse_time`, for the wider ISO 8601. A time with no offset is taken as UTC."""
    if not isinstance(text, str) or "T" not in text.upper():
        return None
    try:
        moment = parse_time(text) or datetime.fromisoformat(text.upper())
    except ValueError:
        return None
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)


def format_time(moment: datetime, timespec: str = "milliseconds") -> str:
    return moment.astimezone(UTC).isoformat(timespec=timespec).replace("+00:00", "Z")


def format_duration(seconds: float) -> str:
    return f"PT{seconds:.3f}".rstrip("0").rstrip(".") + "S"


def parse_duration(text: object, start: datetime | None = None) -> timedelta | None:
    """The duration, or None if the text is not one. Months and years are counted from `start`."""
    if not isinstance(text, str) or not re.search(r"\d", text):
        return None
    try:
        duration = isodate.parse_duration(text)
        length: timedelta = (
            duration if isinstance(duration, timedelta) else duration.totimedelta(start or datetime.now(UTC))
        )
    except (ValueError, OverflowError):
        return None
    return length
