"""A SPAT's times, in tenths of a second."""

from roadwire.its.codec import Document

HOUR = 36_000
"""As a TimeMark it means more than an hour away, and one more means unknown."""
_NO_MINUTE, _LEAP_SECOND_END = 527_040, 61_000


def minute_of(junction: Document, spat: Document) -> int | None:
    minute: int = junction["moy"] if "moy" in junction else spat.get("timeStamp", _NO_MINUTE)
    return None if minute == _NO_MINUTE else minute


def time_of(junction: Document, spat: Document) -> int | None:
    """Since the start of the year."""
    minute, milliseconds = minute_of(junction, spat), junction.get("timeStamp", _LEAP_SECOND_END)
    return None if minute is None or milliseconds >= _LEAP_SECOND_END else 600 * minute + milliseconds // 100


def ahead(mark: int, start: int) -> int:
    """Of a moment in the hour that follows `start`."""
    return HOUR if mark == HOUR else (mark - start) % HOUR
