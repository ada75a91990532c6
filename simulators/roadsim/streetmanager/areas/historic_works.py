"""Works from before Street Manager, which get a record when they are inspected or penalised."""

from roadsim.streetmanager.areas.access import DEFAULT_WORKSTREAM
from roadsim.streetmanager.areas.history import History
from roadsim.streetmanager.areas.inspections import Inspections
from roadsim.streetmanager.areas.on_site import OnSite
from roadsim.streetmanager.areas.penalties import Penalties
from roadsim.streetmanager.areas.works import Works
from roadsim.streetmanager.calls import Call, conflict, invalid, restricted
from roadsim.streetmanager.service import Area, serves
from roadsim.streetmanager.store import Record
from roadsim.streetmanager.tables import WORKS


class HistoricWorks(Area):
    @serves("createHistoricInspection")
    def inspect(self, call: Call) -> Record:
        return self[Inspections].record(call, self.open(call, call.body["inspection_start_date"]))

    @serves("createHistoricPenalty")
    def penalise(self, call: Call) -> Record:
        return self[Penalties].issue(call, self.open(call, call.body["offence_date"]))

    def open(self, call: Call, noticed: str) -> Record:
        """A list of works must show dates. Where none is given, `noticed` stands in."""
        body = call.body
        if body["highway_authority_swa_code"] != call.organisation:
            raise restricted()
        given = [self[OnSite].past_time(call, name) for name in ("work_start_date", "work_end_date") if name in body]
        if len(given) > 1 and given[1] <= given[0]:
            raise invalid("work_end_date", "must be after work_start_date.")
        if self.store.get(WORKS, reference := body["historical_permit_reference"].upper()):
            raise conflict(f"historical_permit_reference: {reference} is taken.")
        details = {
            "work_reference_number": reference,
            "workstream_prefix": DEFAULT_WORKSTREAM,
            "work_status": "historical",
            "work_start_date": min(given, default=noticed),
            "work_end_date": max(given, default=noticed),
        }
        work = self[Works].open(call, body | details)
        self[History].log(call, work, "historic_works_record_created", "Work", work[WORKS.key])
        return work
