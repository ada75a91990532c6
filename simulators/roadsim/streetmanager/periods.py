"""Calendar months, and the financial years and quarters that start in April."""

from calendar import monthrange
from datetime import date, time, timedelta

from roadsim.streetmanager.workdays import at

APRIL = 4


def months_after(day: date, count: int, *, overflows: bool = False) -> date:
    """A day that the month lacks becomes its last, or with `overflows` runs on into the next."""
    year, month = divmod(12 * day.year + day.month - 1 + count, 12)
    number = day.day if overflows else min(day.day, monthrange(year, month + 1)[1])
    return date(year, month + 1, 1) + timedelta(number - 1)


def financial_year(day: date) -> int:
    """The year in which it starts."""
    return day.year - (day.month < APRIL)


def quarter_start(day: date) -> date:
    return date(day.year, day.month - (day.month - 1) % 3, 1)


def midnight(day: date) -> str:
    return at(day, time())
