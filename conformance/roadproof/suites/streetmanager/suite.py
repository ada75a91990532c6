"""Puts the Street Manager suite together, from every module in steps/."""

from roadproof.engine.checks import Halt
from roadproof.engine.preflight import require_answer
from roadproof.engine.steps import Steps, steps_in
from roadproof.engine.suite import Suite
from roadproof.suites.streetmanager import rules, steps
from roadproof.suites.streetmanager.office import Office
from roadproof.suites.streetmanager.phrases import phrase_steps


def preflight(office: Office) -> None:
    """Every login is tried once. A wrong password, tried in scenario after scenario, would lock the account."""
    target = office.scene.target
    for party in office.parties():
        keys = f"{party}_email and {party}_password"
        if target.get(f"{party}_password") is None:
            raise Halt(f"The target file has {party}_email, and lacks {party}_password.")
        exchange = office.log_in(party)
        if exchange.status in (307, 412, 423):
            causes = {307: "has only a temporary password", 412: "is of a suspended organisation", 423: "is locked"}
            raise Halt(f"The account of the {party} {causes[exchange.status]} ({exchange.status}). Check {keys}.")
        require_answer(exchange, login_keys=keys)
    if (found := office.session("promoter").organisation) not in (None, target["promoter_swa_code"]):
        raise Halt(f"promoter_email belongs to the organisation {found}. Check promoter_swa_code.")


SUITE = Suite(
    api=rules.API,
    steps=Steps(steps_in(steps), phrase_steps()),
    actor=Office,
    preflight=preflight,
    rules=rules.RULES,
    ruled=rules.RULED,
    reading_posts=rules.READING_POSTS,
    schema_requirement=rules.SCHEMA,
)
