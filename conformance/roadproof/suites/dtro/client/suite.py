"""Puts the D-TRO client suite together, once for each edition."""

from functools import partial

from roadproof.engine.clients import examiner
from roadproof.engine.steps import Steps
from roadproof.engine.suite import Suite
from roadproof.suites.dtro import STANDARD
from roadproof.suites.dtro.client import rules, steps
from roadproof.suites.dtro.client.rig import ServiceRig
from roadwire.dtro.api import api_in

SUITES = {
    edition: Suite(
        api=api_in(edition),
        steps=Steps(examiner.STEPS, steps.STEPS),
        actor=partial(examiner.Examiner, make_rig=ServiceRig),
        preflight=examiner.preflight,
        ruled=rules.RULED,
        conditional=rules.UNSEEN,
    )
    for edition in STANDARD.editions
}
