"""Section 58: an authority restricts further works in a street. It belongs to no work."""

from dataclasses import dataclass

from roadsim.runtime.settings import BaseSettings, setting
from roadsim.streetmanager.areas.activities import of_authority, own_if_an_authority
from roadsim.streetmanager.areas.exports import Exports
from roadsim.streetmanager.areas.lists import (
    OVERLAPPING,
    WORK_FILTERS,
    Listing,
    Lists,
    among,
    between,
    everyones,
    reference_has,
)
from roadsim.streetmanager.areas.notifications import Notifications
from roadsim.streetmanager.areas.works import Works, require_closed_rings
from roadsim.streetmanager.calls import Call, invalid, not_now, restricted
from roadsim.streetmanager.event_data import section_58_data
from roadsim.streetmanager.periods import months_after
from roadsim.streetmanager.service import Area, serves
from roadsim.streetmanager.store import Record, Table
from roadsim.streetmanager.tables import BOUNDS, ORGANISATIONS, place_of
from roadsim.streetmanager.workdays import day_of, moved

STATUS = "section_58_status"
MONTHS = {"six_months": 6, "one_year": 12, "two_years": 24, "three_years": 36}


def _due(restriction: Record) -> str | None:
    """One that is put in force after its end closes at once."""
    is_in_force = restriction[STATUS] == "in_force"
    return max(str(restriction[name]) for name in ("end_date", "status_change_date")) if is_in_force else None


RESTRICTIONS = Table(
    "restrictions",
    "section_58_reference_number",
    f"{STATUS} highway_authority_swa_code usrn start_date end_date date_created",
    {"place": place_of, "due": _due, **BOUNDS},
)


@dataclass(frozen=True)
class RestrictionSettings(BaseSettings):
    in_force_can_be_cancelled: bool = setting(True, "Open: a section 58 that is in force can be cancelled.")


def _row(area: Area, restriction: Record) -> Record:
    name = area.store.existing(ORGANISATIONS, restriction["highway_authority_swa_code"])["name"]
    place = {"street": restriction["street_name"], "area": restriction["area_name"]}
    return restriction | place | {"ha_organisation_name": name, "organisation_name": name}


_FILTERS = {
    **{name: WORK_FILTERS[name] for name in ("street_descriptor", "usrn", "geographical_area_reference_number")},
    **OVERLAPPING,
    **between("start_date_from", "start_date_to", "start_date"),
    STATUS: among(STATUS),
    RESTRICTIONS.key: reference_has(),
    "ha_organisation_name": of_authority,
}
_LIST = Listing(RESTRICTIONS, _FILTERS, {"date_created": "date_created"}, _row, own_if_an_authority)
_MAP = Listing(RESTRICTIONS, _FILTERS, {}, _row, everyones, only=f"{STATUS} IN ('proposed', 'in_force')")


class Restrictions(Area):
    tables = (RESTRICTIONS,)
    settings_type = RestrictionSettings

    @serves("createSection58")
    def create(self, call: Call) -> Record:
        body, geometry = call.body, call.body["section_58_coordinates"]
        self.require_issuer(call, body)
        if geometry["type"] == "Point":
            raise invalid("section_58_coordinates", "must be a line or a polygon.")
        require_closed_rings(body, "section_58_coordinates")
        if day_of(body["start_date"]) < day_of(call.now):
            raise invalid("start_date", "must be today or later.")
        while self.store.get(RESTRICTIONS, reference := f"S58-{call.organisation}-{self.service.digits(8)}"):
            pass
        restriction = self[Works].place(body) | body
        restriction |= {RESTRICTIONS.key: reference, "works_coordinates": geometry, "date_created": call.stamp}
        return self.save(call, restriction, "proposed")

    @serves("getSection58")
    def get(self, call: Call) -> Record:
        return self.stored(RESTRICTIONS, "section 58", call.path["section58ReferenceNumber"])

    @serves("updateSection58")
    def update(self, call: Call) -> None:
        restriction, status = self.get(call), call.body["status"]
        self.require_issuer(call, restriction)
        if status not in ("in_force", "cancelled"):
            raise invalid("status", "must be in_force or cancelled. A section 58 closes by itself, at its end date.")
        self.require_open(restriction[STATUS], status)
        kept = "start_date" if status == "in_force" else "cancellation_reason"
        self.save(call, restriction | {kept: call.body.get(kept)}, status)

    def require_issuer(self, call: Call, restriction: Record) -> None:
        if restriction["highway_authority_swa_code"] != call.organisation:
            raise restricted()

    def require_open(self, before: str, after: str) -> None:
        is_lifted = (before, after) == ("in_force", "cancelled") and self.settings.in_force_can_be_cancelled
        if before != "proposed" and not is_lifted:
            raise not_now(f"A section 58 that is {before} cannot become {after}.")

    def fall_due(self, call: Call, table: Table, record: Record) -> None:
        self.save(call, record, "closed")

    def save(self, call: Call, restriction: Record, status: str) -> Record:
        end = self.end_of(restriction["start_date"], restriction["restriction_duration"])
        restriction = restriction | {STATUS: status, "status_change_date": call.stamp, "end_date": end}
        self.store.put(RESTRICTIONS, restriction)
        event, reference = f"SECTION_58_{status.replace('proposed', 'created').upper()}", restriction[RESTRICTIONS.key]
        self[Notifications].publish(
            call, event, restriction, reference, lambda: section_58_data(_row(self, restriction))
        )
        return restriction

    def end_of(self, start: str, duration: str) -> str:
        return moved(start, months_after(day_of(start), MONTHS[duration]))

    @serves("listSection58s")
    def list_restrictions(self, call: Call) -> Record:
        return self[Lists].page(call, _LIST)

    @serves("mapSection58s")
    def map_restrictions(self, call: Call) -> Record:
        return self[Lists].layer(call, _MAP, centre_name="section_58_centre_point")

    @serves("exportSection58s")
    def export(self, call: Call) -> Record:
        return self[Exports].of_list(call, "SECTION_58", _LIST, "RestrictionRow")
