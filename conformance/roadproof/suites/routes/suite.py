"""Puts the Routes suite together, once for each edition."""

from roadproof.engine.steps import steps_in
from roadproof.engine.suite import Suite
from roadproof.suites.routes import rules, steps
from roadproof.suites.routes.traveller import Traveller
from roadwire.routes.editions import EDITIONS


def preflight(_: Traveller) -> None:
    """Making the first traveller has read the landing page and the conformance declaration."""


SUITES = {
    name: Suite(edition.api, steps_in(steps), Traveller, preflight, ruled=rules.RULED, conditional=rules.CONDITIONAL)
    for name, edition in EDITIONS.items()
}
