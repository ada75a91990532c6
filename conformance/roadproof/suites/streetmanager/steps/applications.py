"""Steps about applying for a permit, and about its life."""

import json
import re
from collections.abc import Callable
from datetime import UTC, date, datetime, time, timedelta
from typing import Any

from roadproof.engine.checks import LeftOut
from roadproof.engine.exchange import Exchange
from roadproof.engine.steps import Steps, Table
from roadproof.suites.streetmanager import model
from roadproof.suites.streetmanager.office import Office
from roadproof.suites.streetmanager.permits import (
    DEEDS,
    KINDS,
    PERMIT,
    STORIES,
    WORK,
    application,
    apply,
    apply_again,
    between,
    logged,
    term_moved,
    without,
)
from roadproof.suites.streetmanager.phrases import Deed, add_deeds, add_facts, day_in_london, deed, expect_member, fact
from roadwire.jsontext import member
from roadwire.times import format_time, parse_iso_time

STEPS = Steps()
_MINOR = KINDS[0]
_PAA_FATES = {
    "is progressed": ("permit_status", "progressed"),
    "was refused automatically": ("assessment_status", "refused_auto"),
}
_FLAWS: dict[str, dict[str, Any]] = {
    "no description": {"description_of_work": None},
    "a description of 501 characters": {"description_of_work": "x" * 501},
    "collaboration but no details of it": {"collaborative_working": True},
    "no word on a traffic order": {"is_ttro_required": None},
    "an unknown kind of traffic management": {"traffic_management_type": "teleportation"},
    "a slash in its reference": {"work_reference_number": "RP/1"},
    "an end before its start": {
        "proposed_end_date": "2020-01-01T09:00:00Z",
        "proposed_end_time": "2020-01-01T09:00:00Z",
    },
}


def _applying(kind: str, change: Callable[[Office], dict[str, Any]] = lambda _: {}) -> Deed:
    def act(office: Office, party: str) -> Exchange:
        terms = application(office, kind) | change(office)
        return apply(office, party, {name: value for name, value in terms.items() if value is not None})

    return act


def _own_reference(office: Office) -> dict[str, Any]:
    return {"work_reference_number": office.kept.setdefault("reference", office.unique()).lower()}


def _with(changes: dict[str, Any]) -> Deed:
    return _applying(_MINOR, lambda _: changes)


add_deeds(
    {
        **DEEDS,
        **{f"apply for {kind}": _applying(kind) for kind in KINDS},
        **{f"apply with {flaw}": _with(changes) for flaw, changes in _FLAWS.items()},
        "apply in the default workstream": _with({"workstream_prefix": "000"}),
        "apply without naming a workstream": _with({"workstream_prefix": None}),
        "apply under a reference of its own": _applying(_MINOR, _own_reference),
        "apply at short notice with no reason": _with({"early_start_pre_approval": None, "early_start_reason": None}),
        "apply for major works on the same record": lambda office, party: apply_again(
            office, party, application(office, "a PAA")
        ),
        "refuse the permit without a reason": deed("assessPermit", {"assessment_status": "refused"}),
        "log a start for tomorrow": logged("startWorks", "actual_start_date", timedelta(days=-1)),
        "log a stop for tomorrow": logged("stopWorks", "actual_stop_date", timedelta(days=-1)),
        "log a stop for last week": logged("stopWorks", "actual_stop_date", timedelta(days=7)),
        "change to a road closure": deed(
            "updateTrafficManagement", {"current_traffic_management_type": "road_closure"}
        ),
        "change to two-way signals with nobody to call": deed(
            "updateTrafficManagement", {"current_traffic_management_type": "two_way_signals"}
        ),
        "report that nothing was dug": deed("updateExcavation", {"excavation_carried_out": False}),
        "read the work": deed("getWork"),
        "read the permit": deed("getPermit"),
        "read a permit that the work lacks": lambda office, party: office.send(
            party, "getPermit", permitReferenceNumber=f"{office.references[WORK]}-99"
        ),
    },
)
_STATUSES = ("submitted", "granted", "refused", "revoked", "cancelled", "closed", "under assessment")
_CATEGORIES = ("minor", "standard", "major", "paa", "immediate emergency", "immediate urgent")
add_facts(
    {
        **{f"the permit is {each}": fact("getPermit", "permit_status", each.replace(" ", "_")) for each in _STATUSES},
        **{
            f"its category is {each}": fact("getPermit", "work_category", each.replace(" ", "_"))
            for each in _CATEGORIES
        },
        **{
            f"the works are {each}": fact("getWork", "work_status", each.replace(" ", "_"))
            for each in ("planned", "in progress", "completed", "cancelled")
        },
        "the permit awaits modification": fact("getPermit", "permit_status", "permit_modification_request"),
        "the permit was granted automatically": fact("getPermit", "assessment_status", "granted_auto"),
        "the permit has deemed": fact("getPermit", "is_deemed", True),
        "it is an early start": fact("getPermit", "is_early_start", True),
        "it is no early start": fact("getPermit", "is_early_start", False),
        "it has no actual start": fact("getPermit", "actual_start_date", None),
        "it has no actual stop": fact("getPermit", "actual_stop_date", None),
        "the road is shown as closed": fact("getPermit", "current_traffic_management_type", "road_closure"),
        "no excavation is shown": fact("getPermit", "excavation_carried_out", False),
    },
)


@STEPS.given("{kind} that is {state}", kind=KINDS, state=STORIES)
def a_permit(office: Office, kind: str, state: str) -> None:
    for party, _ in STORIES[state]:
        office.login_of(party)
    office.answer(apply(office, "promoter", application(office, kind)))
    for party, act in STORIES[state]:
        office.answer(DEEDS[act](office, party))


def _morning(day: str) -> datetime:
    return datetime.combine(date.fromisoformat(day), time(9), UTC)


@STEPS.given("a granted permit from {first} to {last}, on a quiet road")
def a_dated_permit(office: Office, first: str, last: str) -> None:
    office.answer(apply(office, "promoter", between(office, _morning(first), _morning(last))))
    if member(office.read("getPermit"), "road_category") not in (3, 4):
        raise LeftOut("The street in usrn is not of road category 3 or 4.")
    office.answer(DEEDS["grant the permit"](office, "authority"))


@STEPS.then("works of these dates last and are classed so:")
def categories_are(office: Office, table: Table) -> None:
    for row in table:
        start, end = format_time(_morning(row["from"])), format_time(_morning(row["to"]))
        length = office.answer(office.send("promoter", "calculateDuration", query={"startDate": start, "endDate": end}))
        expect_member(office, length, "calendar_days", int(row["days"]))
        expect_member(office, length, "working_days", int(row["working days"]))
        query = {"work_type": "planned", "proposed_start_date": start, "proposed_end_date": end}
        asked = office.send("promoter", "calculateCategory", query=query | {"is_ttro_required": row["order"] == "yes"})
        expect_member(office, office.answer(asked), "work_category", row["category"])


def _expect_time(office: Office, found: object, name: str, moment: object) -> None:
    holds = parse_iso_time(found) is not None and parse_iso_time(found) == parse_iso_time(moment)
    office.scene.expect(holds, expected=f"{name} {moment}", observed=json.dumps(found))


@STEPS.then("its deadline is {moment}")
def deadline_is(office: Office, moment: str) -> None:
    _expect_time(office, member(office.read("getPermit"), "deadline_date"), "deadline_date", moment)


@STEPS.then("the list shows that its status changed at {moment}")
def changed_at(office: Office, moment: str) -> None:
    page = office.send("promoter", "listPermits", query={"permit_reference_number": office.references[PERMIT]})
    rows = member(office.answer(page), "rows")
    found = member(rows[0], "status_changed_date") if isinstance(rows, list) and rows else None
    _expect_time(office, found, "status_changed_date", moment)


@STEPS.then("the works are to end on {day}")
def ends_on(office: Office, day: str) -> None:
    found = member(office.read("getPermit"), "proposed_end_date")
    office.scene.expect(str(day_in_london(found)) == day, expected=f"an end on {day}", observed=json.dumps(found))


@STEPS.then("the permit shows what was applied for")
def shows_the_terms(office: Office) -> None:
    permit, terms = office.read("getPermit"), office.kept["terms"]
    skipped = ("close_footpath", "works_coordinates", *(name for name in terms if name.startswith("proposed_")))
    for name, value in without(terms, *skipped).items():
        expect_member(office, permit, name, value)
    for name in ("proposed_start_date", "proposed_end_date"):
        holds = day_in_london(member(permit, name)) == day_in_london(term_moved(office, name, 0))
        office.scene.expect(holds, expected=f"{name} {terms[name]}", observed=json.dumps(member(permit, name)))


@STEPS.then("the work has the street's name from the gazetteer")
def has_street_name(office: Office) -> None:
    street = office.answer(office.send("promoter", "getStreet", usrn=office.site["usrn"]))
    expect_member(office, office.read("getWork"), "street_name", member(street, "street_descriptor"))


@STEPS.then("the work's reference is the promoter's prefix, the workstream and 8 digits")
def reference_is_generated(office: Office) -> None:
    office.require_done()
    own = office.send("promoter", "getOrganisation", organisationReference=office.site["promoter_swa_code"])
    stem, found = f"{member(office.answer(own), 'prefix')}{office.site['workstream_prefix']}", office.references[WORK]
    holds = re.fullmatch(re.escape(stem) + "[0-9]{8}", str(found))
    office.scene.expect(holds, expected=f"{stem} and 8 digits", observed=str(found), evidence=office.last)


@STEPS.then("the work's reference ends in that reference, in capitals")
def reference_is_kept(office: Office) -> None:
    found, given = member(office.read("getWork"), "work_reference_number"), office.kept["reference"]
    office.scene.expect(str(found).endswith(given), expected=given, observed=json.dumps(found))


@STEPS.then("the permit's reference is the work's with {suffix}")
def permit_is_numbered(office: Office, suffix: str) -> None:
    office.require_done()
    expect_member(office, office.references, PERMIT, f"{office.references[WORK]}{suffix}")


@STEPS.then("the work is not in the default workstream")
def has_a_workstream(office: Office) -> None:
    found = member(office.read("getWork"), "workstream_prefix")
    office.scene.expect(found not in (None, "000"), expected="a workstream other than 000", observed=json.dumps(found))


@STEPS.then("it is the work's active permit")
def is_active(office: Office) -> None:
    expect_member(office, office.read("getWork"), "active_permit.permit_reference_number", office.references[PERMIT])


@STEPS.then("the PAA {fate}", fate=_PAA_FATES)
def paa_is(office: Office, fate: str) -> None:
    office.require_done()
    paa = office.answer(office.send("promoter", "getPermit", permitReferenceNumber=office.kept["earlier"]))
    expect_member(office, paa, *_PAA_FATES[fate])


@STEPS.then("the earliest permit is the first one")
def earliest_is_first(office: Office) -> None:
    expect_member(office, office.read("getEarliestPermit"), "permit_reference_number", office.kept["earlier"])


@STEPS.then("{count:d} generated lives of a permit go as the model says")
def lives_follow_the_model(office: Office, count: int) -> None:
    office.login_of("authority")
    for is_immediate, acts in model.walks(count, office.scene.stage.job.seed):
        kind, life = "an urgent permit" if is_immediate else _MINOR, model.at_first(is_immediate)
        office.answer(apply(office, "promoter", application(office, kind)))
        story = [f"apply for {kind}"]
        for act in acts:
            exchange, outcome = DEEDS[act](office, model.ACTS[act]), model.after(life, act)
            is_legal = isinstance(outcome, model.Life)
            expected = f"{'leave' if is_legal else 'a refusal'} to {act}, after: {', '.join(story)}"
            holds = exchange.is_success if is_legal else exchange.is_refusal
            office.scene.expect(holds, expected=expected, observed=exchange.summary, evidence=exchange)
            if isinstance(outcome, model.Life):
                life, story = outcome, [*story, act]
            permit = office.read("getPermit")
            found = f"{member(permit, 'permit_status')}, works {member(permit, 'work_status')}"
            wanted = f"{life.permit_status}, works {life.work_status}"
            office.scene.expect(found == wanted, expected=f"{wanted}, after: {', '.join(story)}", observed=found)
