"""Geographical areas: an authority's groups of streets, each uploaded as a CSV."""

from dataclasses import dataclass

from roadsim.runtime.settings import BaseSettings, setting
from roadsim.streetmanager.areas.enrolment import sample_address
from roadsim.streetmanager.areas.files import FILES, Files
from roadsim.streetmanager.areas.lists import GEOGRAPHICAL_AREAS
from roadsim.streetmanager.areas.sample_works import SampleWorks
from roadsim.streetmanager.areas.streets import STREETS, Streets
from roadsim.streetmanager.calls import Call, Upload, invalid, not_now, restricted
from roadsim.streetmanager.service import Area, serves
from roadsim.streetmanager.store import Record
from roadsim.streetmanager.tables import ORGANISATIONS, USERS
from roadsim.streetmanager.usrn_lists import read_usrns

MAX_AREAS = 100
_OWN = "organisation_reference = ?"


@dataclass(frozen=True)
class AreaSettings(BaseSettings):
    areas_need_admin: bool = setting(False, "Open: only an authority's Admin can upload a geographical area.")
    area_streets_must_exist: bool = setting(False, "Open: each USRN of a geographical area must be in the gazetteer.")


def _as_file(name: str, usrns: list[int]) -> Record:
    return {"file": Upload(f"{name}.csv", "".join(f"{usrn}\r\n" for usrn in usrns).encode())}


class GeographicalAreas(Area):
    settings_type = AreaSettings

    def seed(self, call: Call) -> None:
        form = _as_file("Sample area", [self[Streets].first()["usrn"]])
        self[SampleWorks].act("authority_administrator", "createGeographicalArea", call.now, form)

    def resume(self) -> None:
        """A state from before areas could be uploaded has a sample one with no file."""
        for area in self.store.find(GEOGRAPHICAL_AREAS):
            if "file_id" not in area:
                user = self.store.existing(USERS, sample_address("authority_administrator"))
                call = Call(user, self.service.clock.now(), body=_as_file(area["name"], area["usrns"]))
                self._keep(call, area, area["usrns"])

    @serves("createGeographicalArea")
    def create(self, call: Call) -> Record:
        self.require_manager(call)
        self.require_room(count := self.store.count(GEOGRAPHICAL_AREAS, _OWN, [call.organisation]))
        reference = f"GA-{call.organisation}-{count + 1:03}"
        area = {GEOGRAPHICAL_AREAS.key: reference, "organisation_reference": call.organisation}
        return self._keep(call, area, self.usrns_in(call.body["file"]))

    @serves("updateGeographicalArea")
    def update(self, call: Call) -> None:
        self.require_manager(call)
        area = self.stored(GEOGRAPHICAL_AREAS, "geographical area", call.path["geographicalAreaReferenceNumber"])
        self.require_own(call, area)
        usrns = self.usrns_in(call.body["file"])
        self[Files].remove(self.store.existing(FILES, area["file_id"]))
        self._keep(call, area, usrns)

    @serves("listGeographicalAreas")
    def list_areas(self, call: Call) -> list[Record]:
        found = self.store.find(GEOGRAPHICAL_AREAS, _OWN, [call.organisation])
        return [area | {"area_name": area["name"], "number_of_usrns": len(area["usrns"])} for area in found]

    def require_manager(self, call: Call) -> None:
        is_authority = self.store.existing(ORGANISATIONS, call.organisation)["organisation_type"] == "HA"
        if not is_authority or (self.settings.areas_need_admin and not call.has_role("Admin")):
            raise restricted()

    def require_own(self, call: Call, area: Record) -> None:
        if area["organisation_reference"] != call.organisation:
            raise restricted()

    def require_room(self, count: int) -> None:
        if count >= MAX_AREAS:
            raise not_now(f"An organisation can have {MAX_AREAS} geographical areas. Replace one of them.")

    def usrns_in(self, upload: Upload) -> list[int]:
        self[Files].require_size(upload)
        if not upload.name.lower().endswith(".csv"):
            raise invalid("file", "must be a CSV, with a name that ends in .csv.")
        try:
            rows = read_usrns(upload.content)
        except ValueError as error:
            raise invalid("file", str(error)) from None
        for usrn, row in rows.items() if self.settings.area_streets_must_exist else ():
            if not self.store.count(STREETS, "key = ?", [usrn]):
                raise invalid("file", f"row {row} has {usrn}, and the gazetteer has no such street.")
        return list(rows)

    def _keep(self, call: Call, area: Record, usrns: list[int]) -> Record:
        file = self[Files].upload(call)
        self.store.put(FILES, file | {"owner_kind": "geographical area", "owner": area[GEOGRAPHICAL_AREAS.key]})
        name = file["name"].rpartition(".")[0]
        area = area | {"name": name, "usrns": usrns, "file_id": file["file_id"], "date_modified": call.stamp}
        self.store.put(GEOGRAPHICAL_AREAS, area)
        return area
