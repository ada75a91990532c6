"""Steps that any scenario may use: how a request fared, and what time it is."""

import json

from roadproof.engine import control_steps
from roadproof.engine.steps import Steps
from roadproof.suites.streetmanager.office import Office
from roadproof.suites.streetmanager.phrases import expect_member
from roadproof.suites.streetmanager.rules import UNAUTHORISED

STEPS = Steps()
_CODES = {"as unauthorised": 401, "as locked": 423, "as suspended": 412, "as not found": 404, "as a bad request": 400}


@STEPS.given("the clock is set to {moment}")
@STEPS.when("the clock is set to {moment}")
def set_clock(office: Office, moment: str) -> None:
    """Such as 2030-01-31T08:00:00Z. Applications are then dated by it, and tokens renewed."""
    office.move_clock(control_steps.set_clock, moment)


@STEPS.given("the clock advances by {duration}")
@STEPS.when("the clock advances by {duration}")
def advance_clock(office: Office, duration: str) -> None:
    """Such as 90 seconds, 2 days or P1M. What fell due happens."""
    office.move_clock(control_steps.advance_clock, duration)


@STEPS.then("it is accepted")
def is_accepted(office: Office) -> None:
    office.answer(exchange := office.outcome())
    office.scene.expect(exchange.is_success, expected="a success", observed=exchange.summary)


@STEPS.then("it is refused")
def is_refused(office: Office) -> None:
    """Which 4xx, the sources leave open."""
    exchange = office.outcome()
    office.scene.expect(exchange.is_refusal, expected="a 4xx", observed=exchange.summary)


@STEPS.then("it is refused {how}", how=_CODES)
def is_refused_with(office: Office, how: str) -> None:
    exchange = office.outcome()
    office.scene.expect(exchange.status == _CODES[how], expected=str(_CODES[how]), observed=exchange.summary)


@STEPS.then('it is refused with "{message}"', message=UNAUTHORISED)
def is_unauthorised(office: Office, message: str) -> None:
    exchange = office.outcome()
    office.scene.expect(exchange.status == 401, expected=f"401, {message}", observed=exchange.summary)
    # A body that has neither message is the rule's to judge.
    if isinstance(exchange.json, dict) and exchange.json.get("message") in UNAUTHORISED:
        expect_member(office, exchange.json, "message", message)


@STEPS.then("the work has not changed")
def has_not_changed(office: Office) -> None:
    reference, before = office.kept["before"]
    now = office.answer(office.send("promoter", "getWork", workReferenceNumber=reference))
    both = isinstance(before, dict) and isinstance(now, dict)
    changed = [name for name in {**before, **now} if before.get(name) != now.get(name)] if both else []
    observed = ", ".join(f"{name} {json.dumps(now.get(name))[:80]}" for name in changed)
    office.scene.expect(before == now, expected="the work as it was before", observed=observed or "another document")


@STEPS.then("every reply keeps the rules")
def keeps_the_rules(office: Office) -> None:
    """The rules have judged each reply as it came."""
    office.require_done()
