"""Steps about alterations, challenges to a duration, and forward plans."""

import json
from datetime import timedelta
from typing import Any

from roadproof.engine.exchange import Exchange
from roadproof.engine.steps import Steps
from roadproof.suites.streetmanager.office import Office, rows_of
from roadproof.suites.streetmanager.permits import (
    ALTERATION,
    PERMIT,
    REASON,
    WORK,
    application,
    request_change,
    term_moved,
    without,
)
from roadproof.suites.streetmanager.phrases import Deed, add_deeds, add_facts, day_in_london, deed, expect_member, fact
from roadwire.jsontext import member
from roadwire.streetmanager.samples import sample_plan

STEPS = Steps()
_NEW_WORDS, _CONDITION, _END = "Changed by Roadproof.", "NCT12a", "proposed_end_date"
_PLAN = "forwardPlanReferenceNumber"
_GRANT = {"alteration_status": "granted", "assessment_discount": 0}
_NOT_ACCEPTED = {"review_status": "duration_challenge_not_accepted", "reason_for_non_acceptance": REASON}


def _lengthen(days: int) -> Deed:
    return lambda office, party: request_change(office, party, proposed_end_date=term_moved(office, _END, days))


def _impose(office: Office, party: str) -> Exchange:
    body = {"permit_conditions": [{"condition": _CONDITION, "comment": REASON}], "permit_alteration_reason": REASON}
    exchange = office.send(party, "imposeChange", body)
    return office.hold(exchange, permitAlterationReferenceNumber="permit_alteration_reference_number")


def _with_period(operation: str, name: str, days: int, **body: Any) -> Deed:
    """The period ends that many days after the end that was first applied for."""

    def act(office: Office, party: str) -> Exchange:
        office.kept["period"] = term_moved(office, _END, days)
        return office.send(party, operation, body | {name: office.kept["period"]})

    return act


def _relent(operation: str, days: int) -> Deed:
    return _with_period(
        operation,
        "new_reasonable_period_end_date",
        days,
        non_acceptance_response_status="reasonable_period_end_date_changed",
        non_acceptance_response_details=REASON,
    )


def _plan_terms(office: Office) -> dict[str, Any]:
    start = office.now() + timedelta(200)
    return sample_plan(office.site, start, start + timedelta(30))


def _raise_plan(office: Office, party: str) -> Exchange:
    exchange = office.send(party, "createPlan", _plan_terms(office))
    office.hold(exchange, **{WORK: "work_reference_number", _PLAN: "forward_plan_reference_number"})
    if exchange.is_success:
        office.kept["terms"], names = application(office, "a PAA"), dict(office.references)
        office.scene.defer(lambda: office.send("promoter", "cancelPlan", {"cancelled_reason": REASON}, **names))
    return exchange


def _reword_plan(office: Office, party: str) -> Exchange:
    terms = without(_plan_terms(office), *without(office.site, "works_coordinates"))
    return office.send(party, "updatePlan", terms | {"description_of_work": _NEW_WORDS})


_PERIOD = "reasonable_period_end_date"
_CHALLENGE = {"assessment_discount": 0, "is_duration_challenged": True, "additional_comments": REASON}
_SHORTER = {"alteration_status": "granted_with_duration_challenge", "assessment_comments": REASON}
add_deeds(
    {
        "change the description": lambda office, party: request_change(office, party, description_of_work=_NEW_WORDS),
        "ask for 4 more days": _lengthen(4),
        "ask for 30 more days": _lengthen(30),
        "impose a condition": _impose,
        "grant the change": deed("assessAlteration", _GRANT),
        "refuse the change": deed("assessAlteration", {"alteration_status": "refused", "assessment_comments": REASON}),
        "grant it with only 1 more day": _with_period("assessAlteration", _PERIOD, 1, **_SHORTER),
        "grant the permit with 4 days fewer": _with_period(
            "assessPermit", _PERIOD, -4, assessment_status="granted", **_CHALLENGE
        ),
        "dispute the challenge to the extension": deed("reviewAlterationChallenge", _NOT_ACCEPTED),
        "dispute the challenge to the permit": deed("reviewPermitChallenge", _NOT_ACCEPTED),
        "allow the extension a day more": _relent("answerAlterationReview", 2),
        "allow the permit a day more": _relent("answerPermitReview", -3),
        "raise a forward plan": _raise_plan,
        "reword the forward plan": _reword_plan,
        "cancel the forward plan": deed("cancelPlan", {"cancelled_reason": REASON}),
    },
)
_AT_ONCE = ("auto_applied", "submitted")
add_facts(
    {
        **{
            f"the change is {each}": fact("getAlteration", "alteration_status", each)
            for each in ("submitted", "granted", "refused", "deemed", "cancelled", "revoked")
        },
        **{
            f"the forward plan is {each}": fact("getPlan", "forward_plan_status", each)
            for each in ("raised", "cancelled")
        },
        "the forward plan is progressed": fact("getPlan", "forward_plan_status", "progressed", "closed"),
        "the forward plan has the new description": fact("getPlan", "description_of_work", _NEW_WORDS),
        "the change needs no assessment": fact("getAlteration", "alteration_status", *_AT_ONCE),
        "it is a promoter's imposed change": fact("getAlteration", "alteration_type", "PROMOTER_IMPOSED_CHANGE"),
        "it is a change request": fact("getAlteration", "alteration_type", "PROMOTER_CHANGE_REQUEST"),
        "it is a work extension": fact("getAlteration", "alteration_type", "WORK_EXTENSION"),
        "it is the authority's imposed change": fact("getAlteration", "alteration_type", "HA_IMPOSED_CHANGE"),
        "it is a modified permit": fact(
            "getAlteration", "alteration_type", "MODIFIED_PERMIT", "PROMOTER_IMPOSED_CHANGE"
        ),
        "the change proposes the new description": fact("getAlteration", "proposed.description_of_work", _NEW_WORDS),
        "the permit has the new description": fact("getPermit", "description_of_work", _NEW_WORDS),
        "the permit shows the dispute": fact(
            "getPermit", "duration_challenge_review_status", _NOT_ACCEPTED["review_status"]
        ),
        "the change shows the dispute": fact(
            "getAlteration", "duration_challenge_review_status", _NOT_ACCEPTED["review_status"]
        ),
    },
)


@STEPS.then("the permit has its old description")
def is_as_it_was(office: Office) -> None:
    expect_member(office, office.read("getPermit"), "description_of_work", office.kept["terms"]["description_of_work"])


@STEPS.then("the change's reference is the permit's with {suffix}")
def change_is_numbered(office: Office, suffix: str) -> None:
    office.require_done()
    expect_member(office, office.references, ALTERATION, f"{office.references[PERMIT]}{suffix}")


@STEPS.then("the permit has that condition")
def has_condition(office: Office) -> None:
    found = [each.get("condition") for each in rows_of(office.read("getPermit"), "permit_conditions")]
    office.scene.expect(_CONDITION in found, expected=f"the condition {_CONDITION}", observed=json.dumps(found))


@STEPS.then("the permit's reasonable period ends then")
def period_ends(office: Office) -> None:
    found, wanted = member(office.read("getPermit"), _PERIOD), office.kept["period"]
    holds = day_in_london(found) == day_in_london(wanted)
    office.scene.expect(holds, expected=f"{_PERIOD} {wanted}", observed=json.dumps(found))


@STEPS.when("the authority grants any change that still waits")
def grants_what_waits(office: Office) -> None:
    """The guide has a modification assessed, and the business rules have it applied at once."""
    if member(office.read("getPermit"), "description_of_work") != _NEW_WORDS:
        office.did(office.send("authority", "assessAlteration", _GRANT))
