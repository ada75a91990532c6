"""Puts the UTMC suite together."""

from roadproof.engine.preflight import require_answer
from roadproof.engine.steps import Steps
from roadproof.engine.suite import Suite
from roadproof.suites.utmc import fuzzing, rules, security_steps, status_steps, strategy_steps, trigger_steps
from roadproof.suites.utmc.messages import readings
from roadproof.suites.utmc.requester import Requester


def preflight(requester: Requester) -> None:
    exchange = requester.get_status()
    require_answer(exchange, login_keys="username, password, requester and implementer")
    states = (each.state for each in readings(exchange) or () if each.id == requester.strategy)
    requester.memory.found_as = next(states, None)


SUITE = Suite(
    api=rules.API,
    steps=Steps(status_steps.STEPS, trigger_steps.STEPS, strategy_steps.STEPS, security_steps.STEPS, fuzzing.STEPS),
    actor=Requester,
    preflight=preflight,
    rules=rules.RULES,
    ruled=rules.RULED,
    conditional=rules.CONDITIONAL,
)
