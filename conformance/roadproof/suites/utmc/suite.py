"""Puts the UTMC suite together."""

from roadproof.engine.preflight import require_answer
from roadproof.engine.steps import steps_in
from roadproof.engine.suite import Suite
from roadproof.suites.utmc import rules, steps
from roadproof.suites.utmc.messages import readings
from roadproof.suites.utmc.requester import Requester


def preflight(requester: Requester) -> None:
    exchange = requester.get_status()
    require_answer(exchange, login_keys="username, password, requester and implementer")
    states = (each.state for each in readings(exchange) or () if each.id == requester.strategy)
    requester.memory.found_as = next(states, None)


SUITE = Suite(
    api=rules.API,
    steps=steps_in(steps),
    actor=Requester,
    preflight=preflight,
    rules=rules.RULES,
    ruled=rules.RULED,
    conditional=rules.CONDITIONAL,
)
