"""Puts the Street Manager client suite together."""

from functools import partial

from roadproof.engine.clients import examiner
from roadproof.engine.clients.rig import Rig
from roadproof.engine.stage import Stage
from roadproof.engine.steps import Steps
from roadproof.engine.suite import Suite
from roadproof.suites.streetmanager.client import receiver_steps, rules, steps
from roadproof.suites.streetmanager.client.receiver_rig import ReceiverRig
from roadproof.suites.streetmanager.client.rig import IntegratorRig
from roadproof.suites.streetmanager.rules import API


def _rig_for_role(stage: Stage) -> Rig:
    return ReceiverRig(stage) if stage.job.client and stage.job.client.role == "receiver" else IntegratorRig(stage)


SUITE = Suite(
    api=API,
    steps=Steps(examiner.STEPS, steps.STEPS, receiver_steps.STEPS),
    actor=partial(examiner.Examiner, make_rig=_rig_for_role),
    preflight=examiner.preflight,
    ruled=frozenset(rules.UNSEEN),
    conditional=rules.UNSEEN,
)
