"""What follows from a permit's dates: its category, its notice, its deadline and its validity."""

from dataclasses import dataclass
from datetime import date, datetime

from roadsim.runtime.settings import BaseSettings, setting
from roadsim.streetmanager.calls import Call, invalid
from roadsim.streetmanager.service import Area, serves
from roadsim.streetmanager.store import Record
from roadsim.streetmanager.tables import PERMITS
from roadsim.streetmanager.workdays import (
    CUT_OFF,
    DAY,
    LONDON,
    at,
    day_of,
    first_working_day,
    moved,
    working_days,
    working_days_after,
)

MAX_MINOR_DAYS, MAX_STANDARD_DAYS, MAX_YEARS = 3, 10, 5


@dataclass(frozen=True)
class TimingSettings(BaseSettings):
    cut_off_is_late: bool = setting(False, "Open: what arrives at exactly 16:30:00 counts as the next working day's.")
    start_day_is_notice: bool = setting(False, "Open: the day on which works start counts towards their notice.")


@dataclass(frozen=True)
class Periods:
    notice: int
    response: int
    validity: int = 0
    in_calendar_days: bool = False


PERIODS = {
    "minor": Periods(3, 2, 2),
    "standard": Periods(10, 5, 5),
    "major": Periods(10, 5, 5),
    "paa": Periods(84, 28, in_calendar_days=True),
    "immediate_urgent": Periods(0, 2),
    "immediate_emergency": Periods(0, 2),
    "hs2_highway": Periods(0, 28, in_calendar_days=True),
}
CHANGE = Periods(0, 2)


def require_order(values: Record, first: str, last: str, *, is_limited: bool = True) -> None:
    """Of two dates. The last may be on the day of the first, and at most five years later."""
    start, end = day_of(values[first]), day_of(values[last])
    if end < start:
        raise invalid(last, f"must be on or after {first}.")
    if is_limited and (end.year - MAX_YEARS, end.month, end.day) > (start.year, start.month, start.day):
        raise invalid(last, f"must be within {MAX_YEARS} years of {first}.")


def require_not_after_today(call: Call, *names: str) -> None:
    for name in names:
        if name in call.body and day_of(call.body[name]) > day_of(call.now):
            raise invalid(name, "must be today or earlier.")


class Timing(Area):
    settings_type = TimingSettings

    @serves("calculateDuration")
    def calculate_duration(self, call: Call) -> Record:
        dates = {"startDate": call.stamp, "endDate": call.query.get("startDate", call.stamp)} | call.query
        require_order(dates, "startDate", "endDate", is_limited=False)
        return self.duration(dates["startDate"], dates["endDate"])

    @serves("calculateCategory")
    def calculate_category(self, call: Call) -> Record:
        start = call.query.get("proposed_start_date", call.stamp)
        terms = {"proposed_start_date": start, "proposed_end_date": start} | call.query
        require_order(terms, "proposed_start_date", "proposed_end_date", is_limited=terms["work_type"] == "planned")
        category = self.category(terms, self.follows_a_permit(terms.get("work_reference_number", "").upper()))
        return {
            "work_category": category,
            "duration": self.duration(start, terms["proposed_end_date"]),
            "validity_period_end_date": self.validity_end(start, category),
            "is_early_start": self.is_early(call.now, start, category),
        }

    def duration(self, start: str, end: str) -> Record:
        first, last = day_of(start), day_of(end)
        return {"calendar_days": (last - first).days + 1, "working_days": working_days(first, last)}

    def follows_a_permit(self, work_reference: str) -> bool:
        """Whether major works need no PAA, or have had theirs."""
        counted = """work_reference_number = ? AND permit_status NOT IN ('cancelled', 'refused', 'revoked')
            AND NOT (work_category = 'paa' AND permit_status = 'progressed')"""
        return bool(self.store.count(PERMITS, counted, [work_reference], most=1))

    def category(self, terms: Record, follows_a_permit: bool) -> str:
        if terms["work_type"] == "immediate":
            return "immediate_emergency" if terms.get("immediate_risk") else "immediate_urgent"
        if terms["work_type"] == "hs2_highway_works":
            return "hs2_highway"
        days = self.duration(terms["proposed_start_date"], terms["proposed_end_date"])["working_days"]
        if days <= MAX_STANDARD_DAYS and not terms.get("is_ttro_required"):
            return "minor" if days <= MAX_MINOR_DAYS else "standard"
        return "major" if follows_a_permit or terms.get("activity_type") == "optional_permit_no_fee" else "paa"

    def effective_day(self, sent: datetime) -> date:
        """The working day on which something counts as given."""
        local = sent.astimezone(LONDON)
        clock_time = local.time().replace(microsecond=0)
        is_late = clock_time > CUT_OFF or (clock_time == CUT_OFF and self.settings.cut_off_is_late)
        return first_working_day(local.date() + DAY * is_late)

    def deadline(self, sent: datetime, periods: Periods) -> str:
        day = self.effective_day(sent)
        last = day + DAY * periods.response if periods.in_calendar_days else working_days_after(day, periods.response)
        return at(last, CUT_OFF)

    def is_early(self, sent: datetime, start: str, category: str) -> bool:
        periods, first = PERIODS[category], self.effective_day(sent)
        last = day_of(start) - DAY * (not self.settings.start_day_is_notice)
        given = (last - first).days + 1 if periods.in_calendar_days else working_days(first, last)
        return bool(periods.notice) and given < periods.notice

    def validity_end(self, start: str, category: str) -> str:
        if not (days := PERIODS[category].validity):
            return start
        return moved(start, working_days_after(first_working_day(day_of(start)), days - 1))

    def slide(self, permit: Record, actual_start: str) -> Record:
        """The end dates that a late start within the validity period moves, keeping the working days."""
        started = day_of(actual_start)
        is_within = day_of(permit["proposed_start_date"]) < started <= day_of(permit["validity_period_end_date"])
        if not (permit["sliding_end_date_candidate"] and is_within):
            return {}
        end = working_days_after(first_working_day(started), max(0, permit["working_day_duration"] - 1))
        names = ("proposed_end_date", "proposed_end_time", "reasonable_period_end_date")
        is_later = end > day_of(permit["proposed_end_date"])
        return {name: moved(permit[name], end) for name in names if name in permit and is_later}
