"""Steps about the Party API and Street Lookup."""

import json
from typing import Any

from roadproof.engine.checks import LeftOut
from roadproof.engine.exchange import Exchange
from roadproof.engine.steps import Steps
from roadproof.suites.streetmanager.office import Office, rows_of
from roadproof.suites.streetmanager.phrases import Deed, add_deeds, deed, expect_member
from roadwire.jsontext import member
from roadwire.streetmanager.values import encode_user

STEPS = Steps()
_PREFIX = "042"


def _of_promoter(office: Office, party: str, operation: str, **more: Any) -> Exchange:
    return office.send(party, operation, organisationReference=office.site["promoter_swa_code"], **more)


def _workstream(office: Office, party: str, operation: str, **body: str) -> Exchange:
    names = {"organisationReference": office.kept["organisation"], "workstreamPrefix": _PREFIX}
    return office.send(party, operation, body, **names) if body else office.send(party, operation, **names)


def _own_user(office: Office, party: str, operation: str, **more: Any) -> Exchange:
    return office.send(party, operation, email=encode_user(office.login_of(party)[0]), **more)


def _near(office: Office, party: str, easting: float, northing: float) -> Exchange:
    return office.send(party, "findStreetsNear", {"coordinates": [{"easting": easting, "northing": northing}]})


def _street(office: Office, party: str) -> Exchange:
    return office.send(party, "getStreet", usrn=office.site["usrn"])


def _east_of_street(metres: int) -> Deed:
    """From its eastmost point, so that no part of the street is nearer."""

    def act(office: Office, party: str) -> Exchange:
        line = member(office.answer(_street(office, party)), "street_line")
        if not (points := _positions(member(line, "coordinates"))):
            raise LeftOut("The street has no GeoJSON line to measure from.")
        easting, northing = max(points)
        return _near(office, party, easting + metres, northing)

    return act


def _positions(part: object) -> list[tuple[float, float]]:
    match part:
        case [int() | float() as easting, int() | float() as northing, *_]:
            return [(easting, northing)]
        case list():
            return [position for each in part for position in _positions(each)]
    return []


def _by_name(office: Office, party: str) -> Exchange:
    street = office.answer(_street(office, party))
    return office.send(party, "findStreetsNamed", query={"query": member(street, "street_descriptor")})


add_deeds(
    {
        "look up the street": _street,
        "look up a USRN that no street has": lambda office, party: office.send(party, "getStreet", usrn=99_999_998),
        "search near the site": lambda office, party: _near(office, party, *office.scene.target["coordinates"]),
        **{f"search {metres} m east of the street's line": _east_of_street(metres) for metres in (20, 200)},
        "search for the street by name": _by_name,
        "read the promoter's workstreams": lambda office, party: _of_promoter(office, party, "getWorkstreams"),
        "report on the workstreams": deed("listWorkstreams"),
        "list the highway authorities": deed("listOrganisations", type="HA"),
        "read their own details": lambda office, party: _own_user(office, party, "getUser"),
        "change their name to Sample Renamed": lambda office, party: _own_user(
            office, party, "renameUser", body={"first_name": "Sample", "last_name": "Renamed"}
        ),
        "create a workstream": lambda office, party: _workstream(
            office, party, "createWorkstream", prefix=_PREFIX, name="Mains"
        ),
        "rename that workstream": lambda office, party: _workstream(office, party, "updateWorkstream", name="Sewers"),
        "read that workstream": lambda office, party: _workstream(office, party, "getWorkstream"),
    },
)


def _listed(office: Office, name: str, value: object, *, is_wanted: bool, under: str = "") -> None:
    values = [row.get(name) for row in rows_of(office.answer(office.outcome()), under)]
    expected = f"a list with{'' if is_wanted else 'out'} {name} {value}"
    office.scene.expect((value in values) == is_wanted, expected=expected, observed=json.dumps(values[:30]))


@STEPS.then("the street is {found} the answers", found=("among", "not among"))
def street_is_found(office: Office, found: str) -> None:
    _listed(office, "usrn", office.site["usrn"], is_wanted=found == "among")


@STEPS.then("the answer is that street")
def is_the_street(office: Office) -> None:
    expect_member(office, office.answer(office.outcome()), "usrn", office.site["usrn"])


@STEPS.then("the authority is among them, and the promoter only if it is an authority")
def authority_is_listed(office: Office) -> None:
    _listed(office, "organisation_reference", office.site["highway_authority_swa_code"], is_wanted=True)
    own = office.answer(_of_promoter(office, "promoter", "getOrganisation"))
    is_authority = member(own, "organisation_type") == "HA"
    _listed(office, "organisation_reference", office.site["promoter_swa_code"], is_wanted=is_authority)


@STEPS.then("they include the default workstream and the promoter's own")
def workstreams_are_listed(office: Office) -> None:
    _listed(office, "prefix", office.site["workstream_prefix"], is_wanted=True)
    default = _of_promoter(office, "promoter", "getWorkstream", workstreamPrefix="000")
    expect_member(office, office.answer(default), "prefix", "000")


@STEPS.then("they show a planner of the promoter, who can write in the workstream")
def user_is_shown(office: Office) -> None:
    user = office.answer(office.outcome())
    expect_member(office, user, "organisation_reference", office.site["promoter_swa_code"])
    roles = member(user, "roles")
    office.scene.expect(isinstance(roles, list) and "Planner" in roles, expected="Planner", observed=json.dumps(roles))
    levels = {str(each.get("workstream_prefix")): each.get("access_level") for each in rows_of(user, "workstreams")}
    expect_member(office, levels, office.site["workstream_prefix"], "full_write")


@STEPS.then('its {name} is "{value}"', name=("name", "last name"))
def reply_has(office: Office, name: str, value: str) -> None:
    expect_member(office, office.answer(office.outcome()), name.replace(" ", "_"), value)
