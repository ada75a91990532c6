"""Steps about non-compliances, and their joint site meetings."""

import json
from datetime import timedelta
from typing import Any

from roadproof.engine.exchange import Exchange
from roadproof.engine.steps import Steps
from roadproof.suites.streetmanager.office import Office, rows_of
from roadproof.suites.streetmanager.permits import KINDS, PERMIT, REASON, application, apply_again
from roadproof.suites.streetmanager.phrases import Deed, add_deeds, add_facts, day_in_london, deed, fact
from roadproof.suites.streetmanager.sequels import NON_COMPLIANCE, failed_reinstatement, inspect
from roadwire.jsontext import member
from roadwire.times import format_time

STEPS = Steps()
_NAME = "non_compliance_reference_number"
_FOLLOW_UPS: dict[str, dict[str, Any]] = {
    "pass the follow-up": {"inspection_category": "follow_up"},
    "pass the completed remedy": {},
    "give up on the follow-up": {
        "inspection_outcome": "unable_to_complete_inspection",
        "inspection_outcome_details": REASON,
    },
}
_ANSWERS = {
    "agree to attend": "will_attend_joint_site_meeting",
    "accept that suggestion": "accept_suggestion",
    "report the remedy ready for inspection": "works_complete_ready_for_inspection",
    "declare the remedy passed": "works_completed_and_passed",
    "issue the non-compliance again": "issued",
    "withdraw the non-compliance": "withdrawn",
}


def _fail(office: Office, party: str) -> Exchange:
    exchange = inspect(office, party, failed_reinstatement(office))
    if exchange.is_success and isinstance(reference := member(exchange.json, _NAME), str):
        office.references[NON_COMPLIANCE] = reference
    return exchange


def _named(office: Office) -> dict[str, Any]:
    return {_NAME: office.references[NON_COMPLIANCE]}


def _follow_up(office: Office, party: str, changes: dict[str, Any]) -> Exchange:
    kind = {"inspection_type": "non_compliance_follow_up"}
    return inspect(office, party, {"inspection_category": "follow_up_completion"} | changes | kind | _named(office))


def _following_up(changes: dict[str, Any]) -> Deed:
    return lambda office, party: _follow_up(office, party, changes)


def _suggesting(days: int) -> Deed:
    def act(office: Office, party: str) -> Exchange:
        office.kept["meeting"] = format_time(office.now() + timedelta(days))
        body = {"non_compliance_response_status": "joint_site_meeting_suggested"}
        return office.send(party, "answerNonCompliance", body | {"jsm_suggested_date": office.kept["meeting"]})

    return act


add_deeds(
    {
        **{words: _following_up(changes) for words, changes in _FOLLOW_UPS.items()},
        **{
            words: deed("answerNonCompliance", {"non_compliance_response_status": status, "response_details": REASON})
            for words, status in _ANSWERS.items()
        },
        "fail the reinstatement": _fail,
        "fail the follow-up": lambda office, party: _follow_up(office, party, failed_reinstatement(office)),
        "suggest a meeting next week": _suggesting(7),
        "suggest a meeting in a fortnight": _suggesting(14),
        "apply for a permit to remedy it": lambda office, party: apply_again(
            office, party, application(office, KINDS[0]), **_named(office)
        ),
        "link the permit to the non-compliance": lambda office, party: office.send(
            party, "linkNonCompliance", _named(office)
        ),
    }
)
add_facts(
    {
        **{
            f"the non-compliance is {each}": fact("getNonCompliance", "non_compliance_status", each)
            for each in ("issued", "resolved", "withdrawn")
        },
        "the remedy awaits inspection": fact(
            "getNonCompliance", "promoter_response_status", "works_complete_ready_for_inspection"
        ),
        "the promoter's answer is cleared": fact("getNonCompliance", "promoter_response_status", None, "issued"),
        "the meeting is agreed": fact("getNonCompliance", "jsm_status", "date_and_time_agreed"),
    }
)


@STEPS.given("a non-compliance is opened")
@STEPS.then("a non-compliance is opened")
def is_opened(office: Office) -> None:
    office.require_done()
    office.scene.expect(NON_COMPLIANCE in office.references, expected=f"a reply with {_NAME}", observed="none")


@STEPS.then("the non-compliance has {count:d} inspections")
def has_inspections(office: Office, count: int) -> None:
    found = len(rows_of(office.read("getNonCompliance"), "linked_inspections"))
    office.scene.expect(found == count, expected=f"{count} in linked_inspections", observed=str(found))


@STEPS.then("it is for the day last suggested")
def meeting_is_dated(office: Office) -> None:
    found, day = member(office.read("getNonCompliance"), "jsm_suggested_time"), day_in_london(office.kept["meeting"])
    office.scene.expect(day_in_london(found) == day, expected=f"a meeting on {day}", observed=json.dumps(found))


@STEPS.then("the non-compliance shows the permit")
def shows_the_permit(office: Office) -> None:
    found = [row.get("permit_reference_number") for row in rows_of(office.read("getNonCompliance"), "linked_permits")]
    permit = office.references[PERMIT]
    office.scene.expect(permit in found, expected=f"{permit} in linked_permits", observed=json.dumps(found))
