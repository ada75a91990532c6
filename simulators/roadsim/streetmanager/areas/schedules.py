"""The one inspection that may be scheduled on a work. Lists call it a reinspection."""

from roadsim.streetmanager.areas.access import Access
from roadsim.streetmanager.areas.history import History
from roadsim.streetmanager.calls import Call, conflict, invalid, not_found
from roadsim.streetmanager.inspection_rules import checked_category
from roadsim.streetmanager.service import Area, serves
from roadsim.streetmanager.store import Record, Table
from roadsim.streetmanager.tables import WORKS
from roadsim.streetmanager.workdays import day_of

SCHEDULES = Table(
    "schedules",
    "work_reference_number",
    "inspection_type inspection_category inspection_date date_created",
    parent=WORKS,
)


class Schedules(Area):
    tables = (SCHEDULES,)

    @serves("scheduleInspection")
    def create(self, call: Call) -> None:
        work = self[Access].writable_work(call)
        if self.store.get(SCHEDULES, work[WORKS.key]):
            raise conflict("The work has a scheduled inspection already. Cancel it first.")
        self.schedule(call, work, call.body, "scheduled_inspection")

    @serves("cancelScheduledInspection")
    def cancel(self, call: Call) -> None:
        work = self[Access].writable_work(call)
        if not self.store.get(SCHEDULES, reference := work[WORKS.key]):
            raise not_found("scheduled inspection of", reference)
        self.store.delete(SCHEDULES, reference)
        self[History].log(call, work, "scheduled_inspection_cancelled", "ScheduledInspection", reference)

    def follow(self, call: Call, work: Record, inspection: Record) -> None:
        """An inspection ends what was scheduled, and may schedule the next."""
        self.store.delete(SCHEDULES, work[WORKS.key])
        if "reinspection_date" in call.body:
            alike = {f"re{name}": inspection[name] for name in ("inspection_type", "inspection_category")}
            is_named = alike.keys() <= call.body.keys() or call.body.get("reinspection_type") == "section_81"
            self.schedule(call, work, call.body if is_named else call.body | alike, "reinspection")
        elif "reinspection_date_time" in call.body:
            raise invalid("reinspection_date", "is needed with reinspection_date_time.")

    def schedule(self, call: Call, work: Record, terms: Record, stem: str) -> None:
        """The names of the terms start with `stem`."""
        kind, day, moment = terms[f"{stem}_type"], terms[f"{stem}_date"], terms.get(f"{stem}_date_time")
        if day_of(day) < day_of(call.now):
            raise invalid(f"{stem}_date", "must be today or later.")
        if moment and (day_of(moment) != day_of(day) or moment < call.stamp):
            raise invalid(f"{stem}_date_time", f"must be on the day of {stem}_date, and not in the past.")
        schedule = {
            WORKS.key: work[WORKS.key],
            "inspection_type": kind,
            "inspection_category": checked_category(kind, terms.get(f"{stem}_category"), f"{stem}_category"),
            "inspection_date": moment or day,
            "reinspection_date_time": moment,
            "inspection_response_type": "reinspection",
            "inspection_status": "scheduled",
            "date_created": call.stamp,
            "date_modified": call.stamp,
        }
        self.store.put(SCHEDULES, schedule)
        self[History].log(call, work, "scheduled_inspection_created", "ScheduledInspection", work[WORKS.key])
