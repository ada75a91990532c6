"""Steps about geographical areas. None can be deleted, so each run takes over the area of the last."""

from collections.abc import Iterable
from typing import Any

from roadproof.engine.exchange import Exchange
from roadproof.engine.steps import Steps
from roadproof.suites.streetmanager.office import Office, rows_of
from roadproof.suites.streetmanager.permits import WORK
from roadproof.suites.streetmanager.phrases import Deed, add_deeds, expect_member
from roadproof.suites.streetmanager.steps.lists import expect_listed
from roadproof.suites.streetmanager.steps.records import send_file

STEPS = Steps()
AREA, _REFERENCE = "geographicalAreaReferenceNumber", "geographical_area_reference_number"
_NAME = "Roadproof sample"
_MANAGER = "authority_administrator"


def _upload(office: Office, party: str, operation: str, rows: Iterable[object], name: str = f"{_NAME}.csv") -> Exchange:
    content = "".join(f"{row}\r\n" for row in rows).encode()
    exchange = send_file(office, party, operation, name, "text/csv", content)
    return office.hold(exchange, **{AREA: _REFERENCE}) if operation == "createGeographicalArea" else exchange


def _areas(office: Office, party: str) -> list[dict[str, Any]]:
    return rows_of(office.answer(office.send(party, "listGeographicalAreas")), "")


def _replacing(*rows: str, name: str = f"{_NAME}.csv") -> Deed:
    return lambda office, party: _upload(
        office, party, "updateGeographicalArea", [row.format(office.site["usrn"]) for row in rows], name
    )


def _of_many(count: int) -> Deed:
    return lambda office, party: _upload(office, party, "createGeographicalArea", range(10**7, 10**7 + count))


add_deeds(
    {
        "upload an area of the street": lambda office, party: _upload(
            office, party, "createGeographicalArea", [office.site["usrn"]]
        ),
        "upload an area of 10,000 streets": _of_many(10_000),
        "upload an area of 10,001 streets": _of_many(10_001),
        "replace the area with the street alone": _replacing("{}"),
        "replace the area with a file that has a heading": _replacing("USRN", "{}"),
        "replace the area with a file that has two columns": _replacing("{},Sample Street"),
        "replace the area with a file that has a street twice": _replacing("{}", "{}"),
        "replace the area with a file that has a number too short for a USRN": _replacing("{}", "42"),
        "replace the area with a PDF": _replacing("%PDF-1.4", name=f"{_NAME}.pdf"),
    }
)


@STEPS.given("the authority has a geographical area of the {street}", street=("street", "private street"))
@STEPS.when("the authority has a geographical area of the {street}", street=("street", "private street"))
def has_an_area(office: Office, street: str) -> None:
    usrn = office.scene.need("usrn" if street == "street" else "private_usrn")
    if earlier := [each for each in _areas(office, _MANAGER) if each.get("area_name") == _NAME]:
        office.references[AREA] = earlier[0].get(_REFERENCE)
    office.answer(_upload(office, _MANAGER, f"{'update' if earlier else 'create'}GeographicalArea", [usrn]))


@STEPS.when("the newcomer uploads {count:d} areas")
def uploads_many(office: Office, count: int) -> None:
    for number in range(count):
        office.require_done()
        office.did(_upload(office, "newcomer", "createGeographicalArea", [office.site["usrn"]], f"Ward {number}.csv"))


@STEPS.then("the newcomer has an area that is named after the file, with {count:d} USRNs")
def is_listed(office: Office, count: int) -> None:
    office.require_done()
    found = {each.get(_REFERENCE): each for each in _areas(office, "newcomer")}.get(office.references[AREA])
    expect_member(office, found, "area_name", _NAME)
    expect_member(office, found, "number_of_usrns", count)


@STEPS.then("the authority's permits in that area {include} it", include=("include", "do not include"))
def filters_permits(office: Office, include: str) -> None:
    query = {"work_reference_number": office.references[WORK], _REFERENCE: office.references[AREA]}
    expect_listed(office, "authority", "listPermits", query, is_wanted=include == "include")
