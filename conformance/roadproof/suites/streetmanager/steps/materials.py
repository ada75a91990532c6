"""Steps about material classifications. None can be withdrawn, so only a simulator is told of a hazard."""

import json
import re
from datetime import timedelta
from typing import Any

from roadproof.engine.exchange import Exchange
from roadproof.engine.steps import Steps
from roadproof.suites.streetmanager.office import Office
from roadproof.suites.streetmanager.phrases import Deed, add_deeds, add_facts, fact
from roadproof.suites.streetmanager.sightings import expect_mapped, expect_row
from roadproof.suites.streetmanager.spreadsheets import expect_exported
from roadwire.streetmanager.street_samples import sample_material
from roadwire.times import format_time

STEPS = Steps()
MATERIAL = "materialClassificationReferenceNumber"
_REFERENCE, _CLASS = "material_classification_reference_number", "material_classification_classification"
_TYPES, _OTHER = "hazardous_material_type", "hazardous_material_type_other_description"
_HAZARD = {_CLASS: "hazardous"}
_LINE = {"type": "LineString", "coordinates": [[400_000, 300_000], [400_010, 300_000]]}


def _classifying(changes: dict[str, Any], days_ago: int = 2) -> Deed:
    def act(office: Office, party: str) -> Exchange:
        site, taken = office.site, office.now() - timedelta(days_ago)
        terms = sample_material(site["highway_authority_swa_code"], site["usrn"], site["works_coordinates"], taken)
        return office.hold(office.send(party, "createMaterial", terms | changes), **{MATERIAL: _REFERENCE})

    return act


add_deeds(
    {
        "classify a sample as harmless": _classifying({}),
        "classify a sample as coal tar": _classifying(_HAZARD | {_TYPES: ["coal_tar"], _OTHER: "Means nothing here."}),
        "classify a sample as hazardous without saying why": _classifying(_HAZARD),
        "classify a sample as another hazard without saying which": _classifying(_HAZARD | {_TYPES: ["other"]}),
        "classify a sample that is yet to be taken": _classifying({}, -3),
        "classify a sample along a line": _classifying({"material_classification_coordinates": _LINE}),
    }
)
add_facts({"the classification is non-hazardous": fact("getMaterial", _CLASS, "non_hazardous")})


def _sought(office: Office) -> tuple[str, Any]:
    office.require_done()
    return _REFERENCE, office.references[MATERIAL]


@STEPS.then("the classification's reference is a prefix, 8 digits and -MC")
def reference_has_its_form(office: Office) -> None:
    reference = str(_sought(office)[1])
    # The guide's line breaks after the prefix, so a hyphen may stand there.
    holds = re.fullmatch("[A-Z0-9]{2}-?[0-9]{8}-MC", reference)
    office.scene.expect(holds, expected="a prefix, 8 digits and -MC", observed=reference)


@STEPS.then("the list and the CSV of classifications have it as non-hazardous, and not as hazardous")
def is_filtered(office: Office) -> None:
    sought = _sought(office)
    for kind, is_wanted in (("non_hazardous", True), ("hazardous", False)):
        query = dict([sought, (_CLASS, kind)])
        expect_row(office, "promoter", "listMaterials", query, sought, is_wanted=is_wanted)
        expect_exported(office, "promoter", "exportMaterials", query, sought[1], is_wanted=is_wanted)


@STEPS.then("its row names coal tar, and describes no other hazard")
def row_names_the_hazard(office: Office) -> None:
    sought = _sought(office)
    row = expect_row(office, "promoter", "listMaterials", dict([sought]) | _HAZARD, sought)
    found = row.get(f"{_TYPES}s"), row.get(_OTHER) or None
    office.scene.expect(found == (["coal_tar"], None), expected="coal_tar alone", observed=json.dumps(found))


@STEPS.then("the map of classifications shows it at its site, and not 500 m away")
def is_mapped(office: Office) -> None:
    expect_mapped(
        office, "mapMaterials", {"sample_date_from": format_time(office.now() - timedelta(4))}, _sought(office)
    )
