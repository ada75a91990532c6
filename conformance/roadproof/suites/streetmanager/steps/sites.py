"""Steps about sites and their reinstatements."""

import json
from datetime import timedelta
from typing import Any

from roadproof.engine.checks import Blocked
from roadproof.engine.exchange import Exchange
from roadproof.engine.steps import Steps
from roadproof.suites.streetmanager.office import Office, rows_of
from roadproof.suites.streetmanager.permits import DEEDS, KINDS, REASON, WORK, application, apply, without
from roadproof.suites.streetmanager.phrases import Deed, add_deeds, add_facts, day_in_london, deed, expect_member, fact
from roadproof.suites.streetmanager.sequels import SITE, WHILE_ON_SITE, excavation, record
from roadwire.jsontext import member
from roadwire.streetmanager.site_samples import sample_holes
from roadwire.times import format_time

STEPS = Steps()
_INTERIM, _DEEP = {"reinstatement_status": "interim"}, {"depth": 1.51}
_SITES: dict[str, dict[str, Any]] = {
    "a permanent site": {},
    "an interim site": _INTERIM,
    "a site 1.5 m deep": {"depth": 1.5},
    "a site 1.51 m deep": _DEEP,
    "a site as the final one": {"final_reinstatement": True},
    "a site with no depth": {"depth": None},
    "a site 100 m wide": {"width": 100},
    "bar holes without counting them": {"reinstatement_type": "bar_holes"},
}
_REINSTATEMENTS: dict[str, dict[str, Any]] = {
    "permanently": {},
    "deeper": _DEEP,
    "deeper, as no remedy": _DEEP | {"response_to_remedial_works": False, "base_courses_affected": True},
    "deeper, as a surface remedy": _DEEP | {"response_to_remedial_works": True, "base_courses_affected": False},
    "deeper, as a remedy of the base": _DEEP | {"response_to_remedial_works": True, "base_courses_affected": True},
    "as a remedy, with no word on the base": {"response_to_remedial_works": True},
}


def _registering(changes: dict[str, Any], days: int = 0) -> Deed:
    def act(office: Office, party: str) -> Exchange:
        dated = {"reinstatement_date": format_time(office.now() + timedelta(days))} if days else {}
        return record(office, party, "createSite", excavation(office) | changes | dated, SITE)

    return act


def _reinstating(changes: dict[str, Any]) -> Deed:
    def act(office: Office, party: str) -> Exchange:
        site = office.read("getSite")
        office.kept["guarantee"], office.kept["earlier site"] = member(site, "end_date"), site
        return office.send(party, "createReinstatement", without(excavation(office), "reinstatement_type") | changes)

    return act


def _delete_shown(office: Office, party: str, site: Any) -> Exchange:
    if not isinstance(reference := member(site, "reinstatement_reference_number"), str):
        raise Blocked("The site names no reinstatement_reference_number.")
    return office.send(party, "deleteReinstatement", reinstatementReferenceNumber=reference)


def _holes(office: Office, party: str) -> Exchange:
    body = office.site | sample_holes(office.site["works_coordinates"], office.now() - WHILE_ON_SITE)
    return record(office, party, "createNonNotifiableSite", body, WORK, SITE)


add_deeds(
    {
        **{f"register {words}": _registering(changes) for words, changes in _SITES.items()},
        **{f"reinstate the site {how}": _reinstating(changes) for how, changes in _REINSTATEMENTS.items()},
        "register a site for next week": _registering({}, 7),
        "register a site for last week": _registering({}, -7),
        "register bar holes that needed no permit": _holes,
        "delete the latest reinstatement": lambda office, party: _delete_shown(office, party, office.read("getSite")),
        "delete the earlier reinstatement": lambda office, party: _delete_shown(
            office, party, office.kept["earlier site"]
        ),
        "declare the final site registered": deed("registerFinalSite", {"final_reinstatement": True}),
        "subsume the site": deed("subsumeSite", {"subsume_reason": REASON}),
    }
)
add_facts(
    {
        **{f"the site is {each}": fact("getSite", "site_status", each) for each in ("interim", "permanent")},
        **{f"the site is {depth} m deep": fact("getSite", "depth", depth) for depth in (0.6, 1.51)},
        "the site is an excavation": fact("getSite", "reinstatement_type", "excavation"),
        "the site is of bar holes": fact("getSite", "reinstatement_type", "bar_holes"),
        "the site is subsumed": fact("getSite", "is_subsumed", True),
        "the final site is registered": fact("getPermit", "final_reinstatement", True),
        "the final site is not registered": fact("getPermit", "final_reinstatement", False, None),
        "the works are non-notifiable": fact("getWork", "work_status", "non_notifiable"),
    }
)


@STEPS.given("works in progress whose permit asked for no excavation")
def nothing_to_dig(office: Office) -> None:
    office.answer(apply(office, "promoter", application(office, KINDS[0]) | {"excavation": False}))
    office.answer(DEEDS["start the works"](office, "promoter"))


@STEPS.then("the site has {count:d} reinstatements")
@STEPS.then("the site has {count:d} reinstatement")
def has_reinstatements(office: Office, count: int) -> None:
    found = len(rows_of(office.read("getSite"), "reinstatements"))
    office.scene.expect(found == count, expected=f"{count} in reinstatements", observed=str(found))


@STEPS.then("the guarantee ends on {day}")
def guarantee_ends(office: Office, day: str) -> None:
    found = member(office.read("getSite"), "end_date")
    office.scene.expect(str(day_in_london(found)) == day, expected=f"end_date on {day}", observed=json.dumps(found))


@STEPS.then("the guarantee ends {when}", when=("as before", "later"))
def guarantee_moves(office: Office, when: str) -> None:
    found, before = member(office.read("getSite"), "end_date"), office.kept["guarantee"]
    new, old = day_in_london(found), day_in_london(before)
    holds = new and old and (new > old if when == "later" else new == old)
    expected = f"end_date {'after' if when == 'later' else 'on'} {old}"
    office.scene.expect(holds, expected=expected, observed=json.dumps(found))


@STEPS.given("its inspection units are noted")
def note_units(office: Office) -> None:
    office.kept["units"] = member(office.read("getWork"), "inspection_units")


@STEPS.then("its inspection units are as noted")
def units_are_as_noted(office: Office) -> None:
    noted = office.kept["units"]
    expect_member(office, office.read("getWork"), "inspection_units", *([noted] if noted else [0, None]))
