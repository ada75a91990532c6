"""Puts the Routes suite together, once for each edition."""

from roadproof.engine.steps import Steps
from roadproof.engine.suite import Suite
from roadproof.suites.routes import (
    choice_steps,
    common_steps,
    compute_steps,
    constraint_steps,
    execution_steps,
    fuzzing,
    rules,
    store_steps,
)
from roadproof.suites.routes.traveller import Traveller
from roadwire.routes.editions import EDITIONS

_MODULES = (common_steps, compute_steps, store_steps, execution_steps, choice_steps, constraint_steps, fuzzing)
_STEPS = Steps(*(each.STEPS for each in _MODULES))


def preflight(_: Traveller) -> None:
    """Making the first traveller has read the landing page and the conformance declaration."""


SUITES = {
    name: Suite(edition.api, _STEPS, Traveller, preflight, ruled=rules.RULED, conditional=rules.CONDITIONAL)
    for name, edition in EDITIONS.items()
}
