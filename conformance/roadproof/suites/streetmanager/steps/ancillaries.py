"""Steps about ancillary information, and about the authorities with an interest in a permit."""

from typing import Any

from roadproof.engine.checks import LeftOut
from roadproof.engine.exchange import Exchange
from roadproof.engine.steps import Steps
from roadproof.suites.streetmanager.office import Office, rows_of
from roadproof.suites.streetmanager.permits import PERMIT, REASON
from roadproof.suites.streetmanager.phrases import add_deeds, add_facts, deed, fact
from roadproof.suites.streetmanager.sightings import expect_feature, expect_mapped, expect_row
from roadproof.suites.streetmanager.spreadsheets import expect_exported
from roadwire.streetmanager.street_samples import sample_ancillary

STEPS = Steps()
ANCILLARY, _REFERENCE = "ancillaryInformationReferenceNumber", "ancillary_info_reference_number"


def _add(office: Office, party: str, **changes: Any) -> Exchange:
    terms = sample_ancillary(office.site["usrn"], office.site["works_coordinates"]) | changes
    return office.hold(office.send(party, "addAncillary", terms), **{ANCILLARY: _REFERENCE})


def _at_points(office: Office, party: str, count: int) -> Exchange:
    easting, northing = office.scene.target["coordinates"]
    points = [{"type": "Point", "coordinates": [easting + step, northing]} for step in range(count)]
    return _add(office, party, ancillary_info_coordinates=points)


add_deeds(
    {
        "add a welfare cabin to the permit": _add,
        "add cabins at 10 points": lambda office, party: _at_points(office, party, 10),
        "add cabins at 11 points": lambda office, party: _at_points(office, party, 11),
        "remove the cabin": deed("removeAncillary", {"ancillary_info_removal_reason": REASON}),
    }
)
add_facts(
    {
        f"the ancillary information is {status}": fact("getAncillary", "ancillary_info_status", status)
        for status in ("added", "removed")
    }
)


@STEPS.when("the promoter adds {count:d} welfare cabins to the permit")
def adds_many(office: Office, count: int) -> None:
    for _ in range(count):
        office.require_done()
        office.did(_add(office, "promoter"))


@STEPS.then("the permit shows the ancillary information")
def is_on_the_permit(office: Office) -> None:
    found = [each.get(_REFERENCE) for each in rows_of(office.read("getPermit"), "ancillary_informations")]
    office.scene.expect(
        office.references[ANCILLARY] in found, expected=office.references[ANCILLARY], observed=str(found)
    )


@STEPS.then("the map of ancillary information shows it at its site, and not 500 m away")
def is_mapped(office: Office) -> None:
    office.require_done()
    sought = _REFERENCE, office.references[ANCILLARY]
    expect_mapped(office, "mapAncillaries", dict([sought]), sought)


@STEPS.then("it is gone from the map of ancillary information")
def is_not_mapped(office: Office) -> None:
    sought = _REFERENCE, office.references[ANCILLARY]
    expect_feature(office, "mapAncillaries", dict([sought]), sought, is_wanted=False)


@STEPS.given("the neighbour has an interest in the street")
def has_an_interest(office: Office) -> None:
    street = office.answer(office.send("promoter", "getStreet", usrn=office.site["usrn"]))
    interested = [each.get("swa_code") for each in rows_of(street, "interest_authorities")]
    if office.session("neighbour").organisation not in interested:
        raise LeftOut("The gazetteer gives the neighbour no interest in the street. Choose another usrn.")


@STEPS.then("the neighbour's list and CSV of permits of interest have it, unless the promoter is another")
def is_of_interest(office: Office) -> None:
    sought = "permit_reference_number", office.references[PERMIT]
    for more, is_wanted in (({}, True), ({"promoter_organisation_name": "qqqqq"}, False)):
        query = dict([sought]) | more
        expect_row(office, "neighbour", "listInterestedPermits", query, sought, is_wanted=is_wanted)
        expect_exported(office, "neighbour", "exportInterestedPermits", query, sought[1], is_wanted=is_wanted)
