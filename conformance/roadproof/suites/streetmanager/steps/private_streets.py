"""Steps about private street notices."""

from datetime import timedelta
from typing import Any

from roadproof.engine.exchange import Exchange
from roadproof.engine.steps import Steps
from roadproof.suites.streetmanager.office import PARTIES, Office
from roadproof.suites.streetmanager.permits import REASON, WORK
from roadproof.suites.streetmanager.phrases import Deed, add_deeds, add_facts, deed, expect_member, fact
from roadproof.suites.streetmanager.sightings import expect_row
from roadproof.suites.streetmanager.spreadsheets import expect_exported
from roadwire.jsontext import member
from roadwire.streetmanager.street_samples import sample_private_notice

STEPS = Steps()
NOTICE, _REFERENCE = "privateStreetReferenceNumber", "private_street_reference_number"
_CANCELLATION = {"cancellation_reason": REASON}


def _notifying(key: str, *, with_file: bool = False, **changes: Any) -> Deed:
    def act(office: Office, party: str) -> Exchange:
        street = office.answer(office.send(party, "getStreet", usrn=(usrn := office.scene.need(key))))
        centre = {"type": "Point", "coordinates": member(street, "street_centre_point", "coordinates")}
        site, start = office.site | {"usrn": usrn, "works_coordinates": centre}, office.now() + timedelta(20)
        files = {"file_ids": [office.references["fileId"]]} if with_file else {}
        terms = sample_private_notice(site, start, start + timedelta(2)) | files | changes
        exchange = office.send(party, "createPrivateStreetNotice", terms)
        if office.hold(exchange, **{WORK: "work_reference_number", NOTICE: _REFERENCE}).is_success:
            names = {name: office.references[name] for name in (WORK, NOTICE)}
            office.scene.defer(lambda: office.send(party, "cancelPrivateStreetNotice", _CANCELLATION, **names))
        return exchange

    return act


add_deeds(
    {
        "give notice of works on a private street": _notifying("private_usrn"),
        "give notice of works on a private street, with that file": _notifying("private_usrn", with_file=True),
        "give a private street notice for a public street": _notifying("usrn"),
        "give notice for the private part of a street": _notifying("partly_private_usrn", road_category=9),
        "give notice for a partly private street without saying which part": _notifying("partly_private_usrn"),
        "cancel the private street notice": deed("cancelPrivateStreetNotice", _CANCELLATION),
    }
)
add_facts(
    {
        f"the private street notice is {status}": fact("getPrivateStreetNotice", "private_street_status", status)
        for status in ("issued", "cancelled")
    }
)


def _sought(office: Office) -> tuple[str, Any]:
    office.require_done()
    return _REFERENCE, office.references[NOTICE]


@STEPS.then("the notice is on a new work, and has that work's reference with -PSN")
def has_a_work(office: Office) -> None:
    found, wanted = _sought(office)[1], f"{office.references[WORK]}-PSN"
    office.scene.expect(found == wanted, expected=wanted, observed=str(found))
    expect_member(office, office.read("getWork"), "work_reference_number", office.references[WORK])


@STEPS.then("the {party} {finds} the private street notice", party=PARTIES, finds=("finds", "does not find"))
def is_listed(office: Office, party: str, finds: str) -> None:
    sought = _sought(office)
    expect_row(office, party, "listPrivateStreetNotices", dict([sought]), sought, is_wanted=finds == "finds")


@STEPS.then("the list and the CSV of private street notices have it as issued, and not as cancelled")
def is_filtered(office: Office) -> None:
    sought = _sought(office)
    for status, is_wanted in (("issued", True), ("cancelled", False)):
        query = dict([sought], private_street_status=[status])
        expect_row(office, "promoter", "listPrivateStreetNotices", query, sought, is_wanted=is_wanted)
        expect_exported(office, "promoter", "exportPrivateStreetNotices", query, sought[1], is_wanted=is_wanted)


@STEPS.then("the file is among those of the private street notice")
def has_the_file(office: Office) -> None:
    query = dict([_sought(office)])
    expect_row(office, "promoter", "listPrivateStreetFiles", query, ("file_id", office.references["fileId"]))
