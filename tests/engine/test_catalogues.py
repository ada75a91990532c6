"""What must hold of every standard, and that the linter and the selftest can themselves fail."""

from dataclasses import replace

import pytest
from openapi_spec_validator import validate

from roadproof.engine.cases import FeatureError, load_cases
from roadproof.engine.jobs import Job
from roadproof.engine.launcher import run_jobs
from roadproof.engine.lint import lint
from roadproof.engine.selftest import Trial, unproven
from roadproof.standard import find_standard, standard_names
from roadsim.runtime.deviations import Deviations

UTMC = find_standard("utmc")
GOOD = """
  @req:utmc.status.answered
  Scenario: A
    When the requester reads the status
    Then the status is given
"""


@pytest.mark.parametrize(
    ("name", "side"),
    [
        (name, side)
        for name in standard_names()
        for side in ("server", "client")
        if side == "server" or find_standard(name).clients
    ],
)
def test_a_standard_is_whole(name, side):
    standard = find_standard(name)
    suite = standard.load_suite(side)
    if suite.api:
        validate(suite.api.document)
    assert lint(standard, load_cases(standard.features / side), suite.steps, side) == []
    assert list(unproven(standard)) == []
    assert suite.ruled <= standard.catalogue().requirements.keys()


def features(folder, text):
    (folder / "server").mkdir()
    (folder / "server" / "a.feature").write_text(f"Feature: F\n{text}")
    return folder / "server"


@pytest.mark.parametrize(
    ("text", "mistake"),
    [
        (GOOD.replace("answered", "answerd"), "unknown requirement utmc.status.answerd. Did you mean"),
        (GOOD.replace("@req:utmc.status.answered", ""), "no @req: tag"),
        (GOOD + GOOD, "duplicate scenario name"),
        (GOOD.replace("is given", "is gvien"), 'Did you mean "the status is given"'),
        (GOOD.replace("Then the status is given", ""), "no Then step"),
        (GOOD, "no scenario is tagged @req:utmc.status.json"),
    ],
)
def test_the_linter_finds(tmp_path, text, mistake):
    assert mistake in "\n".join(lint(UTMC, load_cases(features(tmp_path, text)), UTMC.load_suite().steps))


def test_a_syntax_error_names_its_file(tmp_path):
    with pytest.raises(FeatureError, match=r"a\.feature"):
        load_cases(features(tmp_path, GOOD + "  Nonsense here\n"))


def test_wrong_features_make_a_run_inconclusive(tmp_path):
    features(tmp_path, GOOD + GOOD)
    [ledger] = run_jobs([Job(replace(UTMC, features=tmp_path), "1.1")])
    assert ledger.run().verdict == "inconclusive"
    assert "duplicate scenario name" in ledger.run().cause


def test_a_requirement_without_a_fault_is_unproven(monkeypatch):
    simulator = UTMC.load_simulator()
    others = Deviations(each for each in simulator.deviations if each.breaks != "utmc.auth.status")
    monkeypatch.setattr(simulator, "deviations", others)
    assert [gap.split()[0] for gap in unproven(UTMC)] == ["utmc.auth.status"]


def test_the_selftest_objects_to_a_miss_and_to_false_blame():
    fault = UTMC.load_simulator().deviations.named("status-is-public")
    sound = Job(UTMC, "1.1", only=frozenset([fault.breaks]))
    faulty = replace(sound, faults=(fault.name,))
    sound_run, faulty_run = (ledger.run() for ledger in run_jobs([sound, faulty]))
    assert Trial(faulty, fault).objection(faulty_run) is None
    assert Trial(sound, fault).objection(sound_run).startswith("missed")
    assert Trial(faulty, replace(fault, breaks=None)).objection(faulty_run).startswith("false blame")
