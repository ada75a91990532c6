"""No false green: how evidence, and the lack of it, becomes a verdict."""

from collections import Counter

import pytest

from roadproof.engine.checks import Check
from roadproof.engine.jobs import Closed, Job, Note, Played
from roadproof.engine.ledger import Ledger
from roadproof.engine.results import combine
from roadproof.standard import find_standard

MUST, SHOULD = "utmc.status.answered", "utmc.status.own-only"


def judged(outcomes, *, cause=None):
    ledger = Ledger(Job(find_standard("utmc"), "1.1", only=frozenset(outcomes)))
    for case in ledger.cases:
        for name in set(case.requirements) & outcomes.keys():
            outcome = outcomes[name]
            notes = () if outcome in ("held", "silent") else (Note(Check(name, outcome, "why")),)
            ledger.add(Played(case, Counter({name: outcome == "held"}), Counter(), notes, ("passed",)))
    ledger.add(Closed(cause=cause))
    return ledger.run()


@pytest.mark.parametrize(
    ("must", "should", "verdict"),
    [
        ("held", "held", "conforms"),
        ("held", "broken", "conforms"),
        ("held", "blocked", "conforms"),
        ("caution", "held", "conforms"),
        ("left-out", "held", "conforms"),
        ("broken", "held", "does-not-conform"),
        ("blocked", "held", "inconclusive"),
        ("silent", "held", "inconclusive"),
        ("left-out", "left-out", "inconclusive"),
    ],
)
def test_the_verdict(must, should, verdict):
    assert judged({MUST: must, SHOULD: should}).verdict == verdict


def test_a_run_that_stopped_early_never_conforms():
    assert judged({MUST: "held"}, cause="We crashed.").verdict == "inconclusive"


def test_strict_refuses_a_partial_pass():
    run = judged({MUST: "held"})
    assert (combine([run]).exit_status, combine([run], strict=True).exit_status) == (0, 3)
