"""Puts the Routes client suite together, once for each edition."""

from functools import partial

from roadproof.engine.clients import examiner
from roadproof.engine.steps import Steps
from roadproof.engine.suite import Suite
from roadproof.suites.routes.client import rules, steps
from roadproof.suites.routes.client.rig import TravellerRig
from roadwire.routes.editions import EDITIONS

_STEPS = Steps(examiner.STEPS, steps.STEPS)
_ACTOR = partial(examiner.Examiner, make_rig=TravellerRig)

SUITES = {
    name: Suite(edition.api, _STEPS, _ACTOR, examiner.preflight, ruled=rules.RULED, conditional=rules.UNSEEN)
    for name, edition in EDITIONS.items()
}
