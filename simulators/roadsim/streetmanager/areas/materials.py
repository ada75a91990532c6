"""Material classifications: what was found in a street, for everyone who digs there next."""

from dataclasses import replace
from datetime import timedelta

from roadsim.streetmanager.areas.enrolment import AUTHORITY
from roadsim.streetmanager.areas.exports import Exports
from roadsim.streetmanager.areas.files import Files
from roadsim.streetmanager.areas.lists import WORK_FILTERS, Listing, Lists, between, compared, everyones, reference_has
from roadsim.streetmanager.areas.sample_works import SampleWorks
from roadsim.streetmanager.areas.streets import Streets
from roadsim.streetmanager.areas.works import Works
from roadsim.streetmanager.calls import Call, invalid
from roadsim.streetmanager.service import Area, serves
from roadsim.streetmanager.store import Record, Table
from roadsim.streetmanager.tables import BOUNDS, ORGANISATIONS, WORKS, place_of
from roadsim.streetmanager.workdays import day_of
from roadwire.streetmanager.street_samples import sample_material

CLASS, TYPES = "material_classification_classification", "hazardous_material_type"
_OTHER = "hazardous_material_type_other_description"
MATERIALS = Table(
    "materials",
    "material_classification_reference_number",
    f"{CLASS} usrn sample_date date_created",
    {"place": place_of, **BOUNDS},
    indexes=("usrn", "date_created"),
)
_WHOLE_GRID = {"minEasting": 0, "minNorthing": 0, "maxEasting": 700_000, "maxNorthing": 1_300_000}
_OTHER_NAMES = {
    "street": "street_name",
    "area": "area_name",
    "hazardous_material_types": TYPES,
    "material_type": TYPES,
    "recorded_by_swa_code": "raised_by_swa_code",
    "recorded_by_organisation_name": "raised_by_organisation_name",
}


def _row(_: Area, material: Record) -> Record:
    return material | {name: material[own] for name, own in _OTHER_NAMES.items()}


_SAMPLED = between("sample_date_from", "sample_date_to", "sample_date")
MATERIAL_LIST = Listing(
    MATERIALS,
    {
        **{name: WORK_FILTERS[name] for name in ("street_descriptor", "usrn")},
        **_SAMPLED,
        **between("date_sample_taken_from", "date_sample_taken_to", "sample_date"),
        **between("date_created_from", "date_created_to", "date_created"),
        MATERIALS.key: reference_has(),
        CLASS: compared(CLASS),
    },
    {"date_created": "date_created"},
    _row,
    everyones,
)
_MAP = Listing(
    MATERIALS, {**_SAMPLED, "usrn": compared("usrn"), "classification": compared(CLASS)}, {}, _row, everyones
)


class Materials(Area):
    tables = (MATERIALS,)

    def seed(self, call: Call) -> None:
        street = self[Streets].first()
        place = street["usrn"], street["street_centre_point"]
        self[SampleWorks].act(
            "promoter", "createMaterial", call.now, sample_material(AUTHORITY, *place, call.now - timedelta(30))
        )

    @serves("createMaterial")
    def create(self, call: Call) -> Record:
        body, own = call.body, self.store.existing(ORGANISATIONS, call.organisation)
        authority = self[Works].organisation(body, "highway_authority_swa_code", "HA")
        self.check_findings(call)
        material = body | self[Works].place(body) | self.hazards(body)
        material |= {
            MATERIALS.key: self.new_reference(own["prefix"]),
            "works_coordinates": body["material_classification_coordinates"],
            "ha_swa_code": authority[ORGANISATIONS.key],
            "ha_organisation_name": authority["name"],
            "raised_by_swa_code": call.organisation,
            "raised_by_organisation_name": own["name"],
            "date_created": call.stamp,
        }
        if "file_id" in body:
            with_file = replace(call, body={"file_ids": [body["file_id"]]})
            self[Files].link(with_file, None, "material", material[MATERIALS.key])
        self.store.put(MATERIALS, material)
        return material

    def check_findings(self, call: Call) -> None:
        body, is_hazardous = call.body, call.body[CLASS] == "hazardous"
        if day_of(body["sample_date"]) > day_of(call.now):
            raise invalid("sample_date", "must be today or earlier.")
        for name in ("layer_affected", *[TYPES] * is_hazardous):
            if not body[name]:
                raise invalid(name, "must name at least one.")
        if is_hazardous and "other" in body[TYPES] and not body.get(_OTHER):
            raise invalid(_OTHER, f"is needed when {TYPES} has other.")

    def hazards(self, body: Record) -> Record:
        """Kept only where they mean something."""
        types = body[TYPES] if body[CLASS] == "hazardous" else None
        return {TYPES: types, _OTHER: body.get(_OTHER) if "other" in (types or ()) else None}

    def new_reference(self, prefix: str) -> str:
        while self.store.get(MATERIALS, reference := f"{prefix}{self.service.digits(8)}-MC"):
            pass
        return reference

    @serves("getMaterial")
    def get(self, call: Call) -> Record:
        reference = call.path["materialClassificationReferenceNumber"]
        material = self.stored(MATERIALS, "material classification", reference)
        return material | {"file": next(iter(self[Files].of("material", reference)), None)}

    @serves("listMaterials")
    def list_materials(self, call: Call) -> Record:
        if call.version == "v5" and CLASS not in call.query:
            raise invalid(CLASS, "is needed: hazardous or non_hazardous.")
        return self[Lists].page(call, MATERIAL_LIST)

    @serves("mapMaterials")
    def map_materials(self, call: Call) -> Record:
        boxed = replace(call, query=_WHOLE_GRID | call.query)
        return self[Lists].layer(boxed, _MAP, centre_name="material_classification_centre_point")

    @serves("exportMaterials")
    def export(self, call: Call) -> Record:
        return self[Exports].of_list(call, "MATERIAL_CLASSIFICATION", MATERIAL_LIST, "MaterialRow")

    def permit_members(self, call: Call, permit: Record) -> Record:
        where = f"usrn = (SELECT usrn FROM {WORKS.name} WHERE key = ?) AND {CLASS} = 'hazardous'"
        found = self.store.count(MATERIALS, where, [permit[WORKS.key]], most=1)
        return {"usrn_contains_hazardous_material": bool(found)}
