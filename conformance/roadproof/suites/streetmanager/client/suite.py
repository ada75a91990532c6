"""Puts the Street Manager client suite together."""

from functools import partial

from roadproof.engine.clients import examiner
from roadproof.engine.steps import Steps
from roadproof.engine.suite import Suite
from roadproof.suites.streetmanager.client import rules, steps
from roadproof.suites.streetmanager.client.rig import IntegratorRig
from roadproof.suites.streetmanager.rules import API

SUITE = Suite(
    api=API,
    steps=Steps(examiner.STEPS, steps.STEPS),
    actor=partial(examiner.Examiner, make_rig=IntegratorRig),
    preflight=examiner.preflight,
    ruled=frozenset(rules.UNSEEN),
    conditional=rules.UNSEEN,
)
