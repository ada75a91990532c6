"""Ancillary information: what a promoter sets up beside the works of a permit."""

from roadsim.streetmanager.areas.access import Access
from roadsim.streetmanager.areas.applications import Applications
from roadsim.streetmanager.areas.history import History
from roadsim.streetmanager.areas.lists import OVERLAPPING, Listing, Lists, everyones, of_permit, reference_has
from roadsim.streetmanager.areas.permits import Case, Permits
from roadsim.streetmanager.areas.sample_works import SampleWorks
from roadsim.streetmanager.areas.streets import Streets
from roadsim.streetmanager.calls import Call, not_found, not_now
from roadsim.streetmanager.service import Area, serves
from roadsim.streetmanager.store import Record, Table
from roadsim.streetmanager.tables import BOUNDS, LATEST, PERMITS, WORKS
from roadwire.streetmanager.street_samples import sample_ancillary

MAX_PER_PERMIT = 20
ANCILLARIES = Table(
    "ancillaries",
    "ancillary_info_reference_number",
    "permit_reference_number ancillary_info_status",
    BOUNDS,
    indexes=("permit_reference_number",),
    parent=WORKS,
)
_OF_PERMIT, _STANDING = "permit_reference_number = ?", "ancillary_info_status = 'added'"


def _row(area: Area, ancillary: Record) -> Record:
    promoter = area.store.existing(WORKS, ancillary[WORKS.key])["promoter_organisation"]
    return {"location_description": "", "promoter_organisation": promoter} | ancillary


_MAP = Listing(
    ANCILLARIES,
    {ANCILLARIES.key: reference_has(), **{name: of_permit(ANCILLARIES, each) for name, each in OVERLAPPING.items()}},
    {},
    _row,
    everyones,
    only=f"{_STANDING} AND work_status != 'cancelled'",
)


class Ancillaries(Area):
    tables = (ANCILLARIES,)

    def seed(self, call: Call) -> None:
        [permit] = self.store.find(PERMITS, limit=1)
        work = self.store.existing(WORKS, permit[WORKS.key])
        body = sample_ancillary(work["usrn"], work["works_coordinates"])
        self[SampleWorks].act("promoter", "addAncillary", call.now, body, permit)

    @serves("addAncillary")
    def add(self, call: Call) -> Record:
        case, body = self[Permits].writable(call), call.body
        for usrn in body["usrns"]:
            self[Streets].known(usrn, "usrns")
        self.require_room(case)
        points = [point["coordinates"] for point in body["ancillary_info_coordinates"]]
        ancillary = body | {
            ANCILLARIES.key: self[Applications].numbered(case.reference, "-AI-"),
            WORKS.key: case.work[WORKS.key],
            PERMITS.key: case.reference,
            "ancillary_info_status": "added",
            "works_coordinates": {"type": "MultiPoint", "coordinates": points},
            "date_created": call.stamp,
        }
        return self.save(call, case, ancillary, body["ancillary_info_description"])

    def require_room(self, case: Case) -> None:
        if self.store.count(ANCILLARIES, f"{_OF_PERMIT} AND {_STANDING}", [case.reference]) >= MAX_PER_PERMIT:
            raise not_now(f"A permit can have {MAX_PER_PERMIT} ancillary informations. Remove one first.")

    @serves("getAncillary")
    def get(self, call: Call) -> Record:
        return self._named(call, self[Permits].named(call, self[Access].named_work(call)))

    @serves("removeAncillary")
    def remove(self, call: Call) -> Record:
        case, reason = self[Permits].writable(call), call.body["ancillary_info_removal_reason"]
        if (ancillary := self._named(call, case))["ancillary_info_status"] == "removed":
            raise not_now("The ancillary information is removed already.")
        ancillary.update(ancillary_info_status="removed", date_removed=call.stamp, ancillary_info_removal_reason=reason)
        return self.save(call, case, ancillary, reason)

    @serves("mapAncillaries")
    def map_ancillaries(self, call: Call) -> Record:
        layer = self[Lists].layer(call, _MAP, centre_name="ancillary_info_centre_point")
        for feature in layer["features"]:
            # The interface has no MultiPoint. The points themselves are among the properties.
            feature["geometry"] = feature["properties"]["ancillary_info_centre_point"]
        return layer

    def save(self, call: Call, case: Case, ancillary: Record, details: str) -> Record:
        self.store.put(ANCILLARIES, ancillary)
        event = f"ancillary_info_{ancillary['ancillary_info_status']}"
        self[History].log(call, case.work, event, "Permit", ancillary[ANCILLARIES.key], details)
        return ancillary

    def permit_members(self, call: Call, permit: Record) -> Record:
        found = self.store.find(ANCILLARIES, _OF_PERMIT, [permit[PERMITS.key]], order="id DESC", limit=LATEST)
        return {"ancillary_informations": found}

    def _named(self, call: Call, case: Case) -> Record:
        reference = call.path["ancillaryInformationReferenceNumber"]
        ancillary = self.stored(ANCILLARIES, "ancillary information", reference)
        if ancillary[PERMITS.key] != case.reference:
            raise not_found("ancillary information", reference)
        return ancillary
