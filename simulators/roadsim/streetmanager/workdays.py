"""Working days, as the service counts them: in London, without the bank holidays of England."""

from datetime import date, datetime, time, timedelta
from functools import cache
from zoneinfo import ZoneInfo

from holidays import country_holidays

from roadwire.times import format_time

LONDON = ZoneInfo("Europe/London")
CUT_OFF = time(16, 30)
DAY = timedelta(days=1)


@cache
def _bank_holidays(year: int) -> frozenset[date]:
    return frozenset(country_holidays("GB", subdiv="ENG", years=year))


def is_working_day(day: date) -> bool:
    return day.weekday() < 5 and day not in _bank_holidays(day.year)


def day_of(moment: str | datetime) -> date:
    return (datetime.fromisoformat(moment) if isinstance(moment, str) else moment).astimezone(LONDON).date()


def first_working_day(day: date) -> date:
    while not is_working_day(day):
        day += DAY
    return day


def working_days_after(day: date, count: int) -> date:
    for _ in range(count):
        day = first_working_day(day + DAY)
    return day


def working_days(first: date, last: date) -> int:
    """Both days count."""
    if last < first:
        return 0
    weeks, rest = divmod((last - first).days + 1, 7)
    weekdays = 5 * weeks + sum((first.weekday() + each) % 7 < 5 for each in range(rest))
    holidays = (day for year in range(first.year, last.year + 1) for day in _bank_holidays(year))
    return weekdays - sum(first <= day <= last and day.weekday() < 5 for day in holidays)


def at(day: date, clock_time: time) -> str:
    return format_time(datetime.combine(day, clock_time, LONDON))


def moved(moment: str, day: date) -> str:
    """The same time of day in London, on another day."""
    return at(day, datetime.fromisoformat(moment).astimezone(LONDON).time())
