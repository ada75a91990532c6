"""Puts the UTMC client suite together."""

from functools import partial

from roadproof.engine.clients import examiner
from roadproof.engine.steps import Steps
from roadproof.engine.suite import Suite
from roadproof.suites.utmc.client import rules, steps
from roadproof.suites.utmc.client.rig import RequesterRig
from roadproof.suites.utmc.rules import API

SUITE = Suite(
    api=API,
    steps=Steps(examiner.STEPS, steps.STEPS),
    actor=partial(examiner.Examiner, make_rig=RequesterRig),
    preflight=examiner.preflight,
    ruled=rules.RULED,
    conditional=rules.UNSEEN,
)
