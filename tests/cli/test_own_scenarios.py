"""A tester's own Gherkin."""

import json
from datetime import UTC, datetime

import pytest

from roadproof.standard import standard_names
from support import control, roadproof, simulator, write_target

FEATURE = """Feature: Mine
  Scenario: A made-up strategy <b> is refused
    When the requester enables a strategy that does not exist
    Then the update is refused as "strategyIdDoesNotExist"
"""
OWN = "own.my-checks.a-made-up-strategy-b-is-refused"


def check(folder, text, *options, encoding="utf-8"):
    (folder / "mine").mkdir(exist_ok=True)
    (folder / "mine" / "My checks.FEATURE").write_text(text, encoding=encoding)
    return roadproof(folder, "check", "utmc", "--features", "mine", *options)


@pytest.mark.parametrize("name", standard_names())
def test_the_example_of_each_standard_passes(tmp_path, name):
    (tmp_path / "example.feature").write_text(roadproof(tmp_path, "steps", name, "--example").stdout, encoding="utf-8")
    outcome = roadproof(tmp_path, "check", name, "--features", ".", "--strict")
    assert (outcome.status, outcome.having("not-tested")) == (0, set())
    assert any(each.startswith("own.") for each in outcome.having("pass"))
    listed = json.loads(roadproof(tmp_path, "steps", name, "--json").stdout)
    assert {"Given", "When", "Then"} == {each["keyword"] for each in listed}


def test_a_scenario_is_a_requirement_that_can_fail_and_be_replayed(tmp_path):
    assert OWN in check(tmp_path, FEATURE.replace("\n", "\r\n"), encoding="utf-16").having("pass")
    outcome = check(tmp_path, FEATURE, "--fault", "unknown-strategy-is-404")
    assert (outcome.status, outcome.having("fail")) == (1, {OWN})
    assert "--features mine" in outcome.requirement(OWN)["findings"][0]["repeat"]
    (tmp_path / "mine" / "My checks.FEATURE").unlink()
    assert roadproof(tmp_path, "replay", outcome.report, "--failed").having("fail") == {OWN}


def test_the_rules_judge_its_replies_too(tmp_path):
    text = "Feature: F\n Scenario: S\n  When the requester reads the status\n  Then the reply keeps the rules\n"
    assert "own.my-checks.s" in check(tmp_path, text).having("pass")
    assert check(tmp_path, text, "--fault", "publication-has-no-creator").having("fail") == {
        "own.my-checks.s",
        "utmc.status.publication",
    }


def test_the_clock_and_the_faults_are_put_back(tmp_path):
    steps = "Given the clock is set to 2040-01-01T00:00:00Z\nAnd the clock advances by P1M\n"
    steps += "* the fault unknown-strategy-is-404 is switched on\n"
    with simulator("utmc") as host, control(host) as sim:
        outcome = check(
            tmp_path, FEATURE.replace("    When", steps + "When"), "--target", write_target(tmp_path, host.target)
        )
        assert outcome.having("fail") == {OWN}
        assert "Feb 2040" in outcome.requirement(OWN)["findings"][0]["exchange"]["response_headers"]["date"]
        assert abs(datetime.fromisoformat(sim.get("/clock").json()["now"]) - datetime.now(UTC)).days == 0
        assert sim.get("/faults").json()["active"] == []


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (
            "enables a",
            "enabels a",
            ':3: unknown step "the requester enabels a strategy that does not exist". Did you mean "the req',
        ),
        ("DoesNotExist", "Missing", 'Did you mean "the update is refused as "strategyIdDoesNotExist""'),
        ("When", "Given", "It is a When step"),
        ("  Scenario", "@req:utmc.trigger.unknown\nScenario", "unknown requirement utmc.trigger.unknown. Did you mean"),
        ("    Then", "Thne", ":4: is not Gherkin"),
        (FEATURE, "", "holds no scenario"),
    ],
)
def test_a_mistake_in_a_feature_is_named(tmp_path, old, new, words):
    outcome = check(tmp_path, FEATURE.replace(old, new))
    assert outcome.status == 2
    assert words in outcome.stderr


def test_a_step_that_lacks_an_earlier_one_is_inconclusive(tmp_path):
    outcome = check(tmp_path, "Feature: F\n Scenario: S\n  Then the update is accepted\n")
    assert outcome.status == 3
    assert "an earlier step" in outcome.run["cause"]
