"""Private street notices: works of which the authority is only told."""

from collections.abc import Mapping
from datetime import timedelta
from typing import Any

from roadsim.streetmanager.areas.access import Access
from roadsim.streetmanager.areas.enrolment import AUTHORITY, PROMOTER
from roadsim.streetmanager.areas.exports import Exports
from roadsim.streetmanager.areas.files import Files
from roadsim.streetmanager.areas.history import History
from roadsim.streetmanager.areas.lists import WORK_FILTERS, Listing, Lists, among, between, reference_has
from roadsim.streetmanager.areas.sample_works import SampleWorks
from roadsim.streetmanager.areas.streets import STREETS, Streets
from roadsim.streetmanager.areas.timing import Timing, require_order
from roadsim.streetmanager.areas.works import Works
from roadsim.streetmanager.calls import Call, invalid, not_now
from roadsim.streetmanager.service import Area, serves
from roadsim.streetmanager.store import Record, Table
from roadsim.streetmanager.tables import PRIVATE_STREET, WORKS, end_of, start_of
from roadwire.streetmanager.street_samples import sample_private_notice

NOTICES = Table(
    "private_street_notices",
    "private_street_reference_number",
    "private_street_status date_created",
    {"start_date": start_of, "end_date": end_of},
    parent=WORKS,
)


def _row(area: Area, notice: Record) -> Record:
    row = notice | area.store.existing(WORKS, notice[WORKS.key])
    times = {name: notice.get(f"proposed_{name}") for name in ("start_date", "start_time", "end_date", "end_time")}
    return row | times | {"status": notice["private_street_status"], "ha_organisation": row["highway_authority"]}


NOTICE_LIST = Listing(
    NOTICES,
    {
        **WORK_FILTERS,
        **between("start_date_from", "start_date_to", "start_date"),
        **between("end_date_from", "end_date_to", "end_date"),
        **between("date_created_from", "date_created_to", "date_created"),
        "private_street_reference_number": reference_has(),
        "private_street_status": among("private_street_status"),
    },
    {column: column for column in ("date_created", "start_date", "end_date")},
    _row,
)


class PrivateStreets(Area):
    tables = (NOTICES,)

    def seed(self, call: Call) -> None:
        for street in self._streets("wholly"):
            site = {"promoter_swa_code": PROMOTER, "highway_authority_swa_code": AUTHORITY, "usrn": street["usrn"]}
            site["works_coordinates"] = street["street_centre_point"]
            terms = sample_private_notice(site, call.now + timedelta(7), call.now + timedelta(9))
            self[SampleWorks].act("promoter", "createPrivateStreetNotice", call.now, terms)

    def target_keys(self) -> Mapping[str, Any]:
        keys = {"private_usrn": "wholly", "partly_private_usrn": "partly"}
        return {key: street["usrn"] for key, extent in keys.items() for street in self._streets(extent)}

    @serves("createPrivateStreetNotice")
    def create(self, call: Call) -> Record:
        body = call.body
        start, end = body["proposed_start_date"], body["proposed_end_date"]
        work = self[Works].open_for_promoter(call, "planned", start, end)
        self.require_private(self[Streets].known(body["usrn"]), body.get("road_category"))
        require_order(body, "proposed_start_date", "proposed_end_date")
        if body.get("proposed_end_time", "9") <= body.get("proposed_start_time", ""):
            raise invalid("proposed_end_time", "must be after proposed_start_time.")
        duration = self[Timing].duration(start, end)
        notice = body | {
            "private_street_reference_number": self.reference(work),
            "work_reference_number": work[WORKS.key],
            "private_street_status": "issued",
            "calendar_day_duration": duration["calendar_days"],
            "working_day_duration": duration["working_days"],
            "date_created": call.stamp,
        }
        times = {"work_start_time": body.get("proposed_start_time"), "work_end_time": body.get("proposed_end_time")}
        self[Files].link(call, work, "private street notice", notice[NOTICES.key])
        self._save(call, work | times, notice)
        return notice

    def reference(self, work: Record) -> str:
        return f"{work[WORKS.key]}-PSN"

    def require_private(self, street: Record, road_category: int | None) -> None:
        if (extent := STREETS.derived["private"](street)) is None:
            raise invalid("usrn", f"no part of the street {street['usrn']} is private. Apply for a permit.")
        if road_category != PRIVATE_STREET and (road_category is not None or extent == "partly"):
            raise invalid("road_category", f"must be {PRIVATE_STREET}, for the private part of the street.")

    @serves("getPrivateStreetNotice")
    def get(self, call: Call) -> Record:
        work = self[Access].named_work(call)
        notice = self._named(call, work)
        files = self[Files].of("private street notice", notice[NOTICES.key])
        return notice | work | {"usrn": str(work["usrn"]), "files": files}

    @serves("cancelPrivateStreetNotice")
    def cancel(self, call: Call) -> None:
        work = self[Access].writable_work(call)
        self.require_issued(notice := self._named(call, work))
        notice["private_street_status"] = work["work_status"] = "cancelled"
        self._save(call, work, notice, call.body["cancellation_reason"])

    def require_issued(self, notice: Record) -> None:
        if notice["private_street_status"] != "issued":
            raise not_now("The private street notice is cancelled already.")

    @serves("listPrivateStreetNotices")
    def list_notices(self, call: Call) -> Record:
        return self[Lists].page(call, NOTICE_LIST)

    @serves("listPrivateStreetFiles")
    def list_files(self, call: Call) -> Record:
        return self[Files].listed(call, "private street notice", call.query["private_street_reference_number"])

    @serves("exportPrivateStreetNotices")
    def export(self, call: Call) -> Record:
        return self[Exports].of_list(call, "PRIVATE_STREET_NOTICE", NOTICE_LIST, "PrivateStreetRow")

    def work_members(self, call: Call, work: Record) -> Record:
        return {"private_street_notice": self.store.get(NOTICES, self.reference(work))}

    def on_event(self, call: Call, work: Record, event: Record) -> None:
        if event["event"] in ("permit_submitted", "paa_submitted") and self.store.get(NOTICES, self.reference(work)):
            raise not_now("The work of a private street notice can have no permit.")

    def _named(self, call: Call, work: Record) -> Record:
        return self.stored(NOTICES, "private street notice", call.path["privateStreetReferenceNumber"], work)

    def _save(self, call: Call, work: Record, notice: Record, details: str = "") -> None:
        self.store.put(WORKS, work)
        self.store.put(NOTICES, notice | {"date_modified": call.stamp})
        event = f"private_street_notice_{notice['private_street_status']}"
        self[History].log(call, work, event, "PrivateStreet", notice[NOTICES.key], details)

    def _streets(self, extent: str) -> list[Record]:
        """The first that is private to that extent, if there is one."""
        return self.store.find(STREETS, "private = ?", [extent], limit=1)
