"""What follows when works stop: inspection units, and the date by which a reinstatement must be registered."""

import math
from dataclasses import dataclass

from roadsim.runtime.settings import BaseSettings, setting
from roadsim.streetmanager.areas.sites import DUG, REINSTATEMENTS
from roadsim.streetmanager.calls import Call
from roadsim.streetmanager.periods import financial_year
from roadsim.streetmanager.service import Area
from roadsim.streetmanager.store import Record, Table
from roadsim.streetmanager.tables import PERMITS, WORKS
from roadsim.streetmanager.workdays import day_of, moved, working_days, working_days_after

STOPS = Table(
    "stops",
    "permit_reference_number",
    "work_stopped_date registration_due_date awaits_registration inspection_units financial_year",
    indexes=("registration_due_date",),
    parent=WORKS,
)
"""One for each permit whose works have stopped after an excavation."""
MAX_UNITS = 3
_TELLING = (
    *("work_stop_logged", "work_stop_reverted", "excavation_carried_out_updated"),
    *("reinstatement_submitted", "reinstatement_deleted"),
)


@dataclass(frozen=True)
class StopSettings(BaseSettings):
    working_days_per_unit: int = setting(15, "Open: each such span begun is an inspection unit, up to 3.", least=1)
    registration_working_days: int = setting(10, "Open: from the stop until a reinstatement is due.", most=1000)


class Stops(Area):
    tables = (STOPS,)
    settings_type = StopSettings

    def resume(self) -> None:
        """A state from before this table has closed permits that it lacks."""
        unknown = "permit_status = 'closed' AND excavation_carried_out AND key NOT IN (SELECT key FROM stops)"
        for permit in self.store.find(PERMITS, unknown):
            self.account_for(permit)

    def on_event(self, call: Call, work: Record, event: Record) -> None:
        if event["event"] in _TELLING:
            for permit in self.store.find(PERMITS, "work_reference_number = ?", [work[WORKS.key]]):
                self.account_for(permit)

    def account_for(self, permit: Record) -> None:
        names = {name: permit[name] for name in (WORKS.key, PERMITS.key)}
        if not ((stopped := permit.get("actual_stop_date")) and permit["excavation_carried_out"]):
            self.store.delete(STOPS, permit[PERMITS.key])
            return
        day, registered = day_of(stopped), f"{WORKS.key} = ? AND {PERMITS.key} = ? AND {DUG}"
        spans = working_days(day_of(permit["actual_start_date"]), day) / self.settings.working_days_per_unit
        stop = {
            "work_stopped_date": stopped,
            "registration_due_date": moved(stopped, working_days_after(day, self.settings.registration_working_days)),
            "awaits_registration": not self.store.count(REINSTATEMENTS, registered, list(names.values()), most=1),
            "inspection_units": min(MAX_UNITS, max(1, math.ceil(spans))),
            "financial_year": financial_year(day),
        }
        self.store.put(STOPS, names | stop)

    def annual_units(self, authority: str, promoter: str, year: int) -> int | None:
        where = "highway_authority_swa_code = ? AND promoter_swa_code = ? AND financial_year = ?"
        return self._units(where, [authority, promoter, year])

    def work_members(self, call: Call, work: Record) -> Record:
        return {"inspection_units": self._units("work_reference_number = ?", [work[WORKS.key]])}

    def permit_members(self, call: Call, permit: Record) -> Record:
        stop = self.store.get(STOPS, permit[PERMITS.key]) or {}
        return {"reinstatement_registration_due_date": stop.get("registration_due_date")}

    def _units(self, where: str, values: list[object]) -> int | None:
        total: int | None = self.store.rows(f"SELECT sum(inspection_units) FROM stops WHERE {where}", values)[0][0]
        return total
