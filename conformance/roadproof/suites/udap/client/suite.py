"""Puts the UDAP client suite together."""

from roadproof.engine.clients import examiner
from roadproof.engine.steps import Steps
from roadproof.engine.suite import Suite
from roadproof.suites.udap.client import ending_steps, message_steps, reading_steps, rules
from roadproof.suites.udap.client.broker import Broker
from roadproof.suites.udap.rules import API

SUITE = Suite(
    api=API,
    steps=Steps(examiner.STEPS, reading_steps.STEPS, ending_steps.STEPS, message_steps.STEPS),
    actor=Broker,
    preflight=examiner.preflight,
    ruled=rules.RULED,
    conditional=rules.UNSEEN,
)
