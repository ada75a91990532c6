"""Steps about High Speed 2. Its planner is made through the control API, since no other promoter may act as it does."""

import json
from typing import Any

from roadproof.engine.steps import Steps
from roadproof.suites.streetmanager.office import Office, rows_of
from roadproof.suites.streetmanager.permits import KINDS, PERMIT, application, apply
from roadproof.suites.streetmanager.phrases import Deed, add_deeds, add_facts, deed, fact
from roadproof.suites.streetmanager.steps.lists import expect_listed
from roadproof.suites.streetmanager.steps.logins import enrol_user, new_password

STEPS = Steps()
_HS2 = "7374"
_HIGHWAY = {"work_type": "hs2_highway_works", "hs2_in_act_limits": True}
_WORKS: dict[str, dict[str, Any]] = {
    "street works within the Act's limits": {"hs2_in_act_limits": True},
    "street works outside the Act's limits": {"hs2_in_act_limits": False},
    "highway works within the Act's limits": _HIGHWAY | {"hs2_highway_exemption": "none_applicable"},
    "highway works to a bridge within the Act's limits": _HIGHWAY | {"hs2_highway_exemption": "works_to_a_bridge"},
    "highway works outside the Act's limits": _HIGHWAY | {"hs2_in_act_limits": False},
}


def _applying(particulars: dict[str, Any]) -> Deed:
    own = {"promoter_swa_code": _HS2, "workstream_prefix": "001"}
    return lambda office, party: apply(office, party, application(office, KINDS[0]) | own | particulars)


add_deeds(
    {
        **{f"apply for HS2 {words}": _applying(particulars) for words, particulars in _WORKS.items()},
        "acknowledge the consultation": deed("acknowledgeConsultation", {"hs2_acknowledged": True}),
    }
)
add_facts(
    {
        "it is a consultation": fact("getPermit", "hs2_is_consultation", True),
        "it is a request for consent": fact("getPermit", "hs2_is_consent", True),
        "the consultation is acknowledged": fact("getPermit", "hs2_acknowledged", True),
    }
)


@STEPS.given("a newcomer, who is a planner of HS2")
def a_rail_planner(office: Office) -> None:
    office.scene.need_writes()
    office.scene.need("control_url")
    if office.send("promoter", "getOrganisation", organisationReference=_HS2).status == 404:
        office.scene.control("POST", "/organisations", {"organisation_reference": _HS2})
    password = new_password(office)
    office.logins["newcomer"] = enrol_user(office, _HS2, password), password


@STEPS.then("it {is_} listed as unacknowledged", is_=("is", "is not"))
def is_unacknowledged(office: Office, is_: str) -> None:
    query = {"permit_reference_number": office.references[PERMIT], "unacknowledged_by_ha_only": True}
    expect_listed(office, "authority", "listPermits", query, is_wanted=is_ == "is")


@STEPS.then("the map of the Act's limits can be had at the site, and is empty far out at sea")
def limits_keep_to_the_box(office: Office) -> None:
    def features(easting: float, northing: float, phase: str) -> list[dict[str, Any]]:
        box = {"minEasting": easting, "maxEasting": easting + 10, "minNorthing": northing, "maxNorthing": northing + 10}
        return rows_of(office.answer(office.send("promoter", "mapActLimits", query=box | {"phase": phase})), "features")

    easting, northing = office.scene.target["coordinates"]
    for phase in ("phase_1", "phase_2a"):
        features(easting, northing, phase)
        at_sea = features(10, 10, phase)
        office.scene.expect(not at_sea, expected="no features", observed=json.dumps(at_sea)[:200])
