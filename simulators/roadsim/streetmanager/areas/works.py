"""The works record, to which everything else belongs."""

from roadsim.streetmanager.areas.access import Access
from roadsim.streetmanager.areas.history import History
from roadsim.streetmanager.areas.lists import Listing, Lists, reference_has, row_place
from roadsim.streetmanager.areas.streets import Streets
from roadsim.streetmanager.calls import Call, conflict, invalid, restricted
from roadsim.streetmanager.service import Area, serves
from roadsim.streetmanager.store import Record
from roadsim.streetmanager.tables import ORGANISATIONS, WORKS

CLOSE_MATCHES = 5
_CARRIAGEWAY_TYPE_0 = 5
"""Its code. Older clients send 0."""
_FOUND = Listing(
    WORKS, {"work_reference_number": reference_has()}, {"age": "id"}, row=lambda _, work: work | row_place(work)
)


def require_closed_rings(body: Record, name: str = "works_coordinates") -> None:
    geometry = body.get(name)
    if geometry and geometry["type"] == "Polygon" and any(ring[0] != ring[-1] for ring in geometry["coordinates"]):
        raise invalid(name, "each ring of a polygon must end where it starts.")


class Works(Area):
    tables = (WORKS,)

    def open_for_promoter(self, call: Call, status: str, start: str, end: str) -> Record:
        """A new work, from a body with the members of `NewWork`."""
        promoter = call.body["promoter_swa_code"]
        if len(promoter) != 4:
            raise invalid("promoter_swa_code", "must be padded with zeros to 4 digits.")
        if not self[Access].works_for(call, promoter):
            raise restricted()
        prefix = self[Access].chosen_workstream(call, promoter)
        details = {"workstream_prefix": prefix, "work_status": status, "work_start_date": start, "work_end_date": end}
        work = self.open(call, call.body | details)
        event = f"{status}_works_record_created"
        self[History].log(call, work, event, "Work", work["work_reference_number"], "Works record created")
        return work

    def open(self, call: Call, details: Record, stem: str = "") -> Record:
        """Stores a new work. `details` has the members of `NewWork`, a workstream, a status, dates and a location."""
        promoter = self.organisation(details, "promoter_swa_code", "PROMOTER", "HA")
        authority = self.organisation(details, "highway_authority_swa_code", "HA")
        street = self[Streets].known(details["usrn"])
        require_closed_rings(details)
        stem = stem or promoter["prefix"] + details["workstream_prefix"]
        work = {
            "work_reference_number": self.new_reference(details, stem),
            **self.promoter_details(promoter),
            "highway_authority": authority["name"],
            **self.street_details(street),
            **{name: details[name] for name in _GIVEN if name in details},
            "date_created": call.stamp,
        }
        work["road_category"] = work["road_category"] or _CARRIAGEWAY_TYPE_0
        self.store.put(WORKS, work)
        return work

    def promoter_details(self, promoter: Record) -> Record:
        return {
            "promoter_swa_code": promoter[ORGANISATIONS.key],
            "promoter_organisation": promoter["name"],
            "promoter_organisation_industry_type": promoter.get("industry_sector"),
            "promoter_contact_details": promoter["phone_number"],
        }

    def street_details(self, street: Record) -> Record:
        names = {"street_name": "street_descriptor", "area_name": "area"}
        return {name: street[names.get(name, name)] for name in (*names, "town", "road_category", "street_line")} | {
            "designations": street["additional_special_designations_response"]
        }

    def place(self, body: Record) -> Record:
        """The street of something that is no work. The gazetteer gives what the body does not."""
        known = self.street_details(self[Streets].known(body["usrn"])) | body
        return {name: known[name] for name in ("usrn", "street_name", "town", "area_name", "road_category")}

    def new_reference(self, details: Record, stem: str) -> str:
        if given := details.get("work_reference_number", "").upper():
            if self.store.get(WORKS, given):
                raise conflict(f"work_reference_number: {given} is taken.")
            return str(given)
        while self.store.get(WORKS, reference := stem + self.service.digits(8)):
            pass
        return reference

    @serves("getWork")
    def get_work(self, call: Call) -> Record:
        work = self[Access].readable_work(call)
        shown = dict(work)
        for area in self.service.areas.values():
            shown |= area.work_members(call, work)
        return shown

    @serves("findWorks")
    def find_works(self, call: Call) -> Record:
        where, values = self[Access].scope(call)
        wanted = call.query.get("work_reference_number", "").strip().upper()
        exact = [_FOUND.row(self, each) for each in self.store.find(WORKS, f"key = ? AND {where}", [wanted, *values])]
        return {"rows": exact or self[Lists].rows(call, _FOUND, limit=CLOSE_MATCHES)}

    def organisation(self, details: Record, name: str, *kinds: str) -> Record:
        organisation = self.store.get(ORGANISATIONS, details[name])
        if organisation is None or organisation["organisation_type"] not in kinds:
            raise invalid(name, f"there is no {'promoter' if 'PROMOTER' in kinds else 'authority'} {details[name]}.")
        return organisation


_GIVEN = (
    *("highway_authority_swa_code", "workstream_prefix", "work_status"),
    *("usrn", "street_name", "town", "area_name", "road_category", "works_coordinates", "works_location_description"),
    *("description_of_work", "work_start_date", "work_end_date"),
)
