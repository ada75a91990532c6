import signal
import subprocess
import threading

import pytest

from support import COMMAND, UTMC_KEYS, Outcome, control, raw_server, roadproof, simulator, write_target

UNKNOWN = "utmc.trigger.unknown-strategy"


def triggers(host):
    with control(host) as sim:
        return [(each["trigger"], each["override"]) for each in sim.get("/strategies").json()]


def methods(host):
    with control(host) as sim:
        return {entry["method"] for entry in sim.get("/journal").json()["entries"]}


def test_a_whole_run_leaves_the_target_and_the_folder_as_they_were(tmp_path):
    for name in ("conftest.py", "allure.py", "queue.py"):
        (tmp_path / name).write_text("raise SystemExit('the user\\'s code ran')")
    (tmp_path / "pytest.ini").write_text("[pytest]\naddopts = --no-such-option")
    (tmp_path / "schemathesis.toml").write_text("not toml")
    (tmp_path / "tmp").mkdir()
    with simulator("utmc", https=True) as host:
        target = write_target(tmp_path, host.target | {"strategy": "STR002"})
        before, files = (
            [(s.enabled, s.override) for s in host.simulator.implementer.strategies.values()],
            {*tmp_path.iterdir()},
        )
        variables = {"PYTEST_ADDOPTS": "-x --bad", "PYTEST_PLUGINS": "absent", "TMPDIR": str(tmp_path / "tmp")}
        outcome = roadproof(tmp_path, "check", "utmc", "--target", target, "--strict", **variables)
        assert [(s.enabled, s.override) for s in host.simulator.implementer.strategies.values()] == before
    assert (outcome.status, outcome.having("warn")) == (0, set())
    assert {*tmp_path.iterdir()} - files == {tmp_path / "reports"}
    assert list((tmp_path / "tmp").iterdir()) == []


def test_read_only_sends_no_write_and_conforms_in_part(tmp_path):
    with simulator("utmc") as host:
        outcome = roadproof(tmp_path, "check", "utmc", "--target", write_target(tmp_path, host.target), "--read-only")
        assert methods(host) == {"GET"}
    assert outcome.status == 0
    assert f"Conforms in part: {outcome.run['left_out']} mandatory" in outcome.stdout
    assert UNKNOWN in outcome.having("not-tested")


def test_a_missing_optional_key_is_named(tmp_path):
    with simulator("utmc") as host:
        target = write_target(tmp_path, host.target | {"foreign_strategy": None})
        outcome = roadproof(tmp_path, "check", "utmc", "--target", target, "--only", "utmc.trigger.f*", "--strict")
    assert (outcome.status, outcome.result["verdict"]) == (3, "conforms")
    assert "foreign_strategy" in outcome.requirement("utmc.trigger.foreign-strategy")["reason"]


def test_a_failure_can_be_repeated_by_its_own_command(tmp_path):
    with simulator("utmc", "unknown-strategy-is-404") as host:
        write_target(tmp_path, host.target, "my target.toml")
        before = triggers(host)
        first = roadproof(tmp_path, "check", "utmc", "--target", "my target.toml", "--only", "refusals")
        repeat = first.requirement(UNKNOWN)["findings"][0]["repeat"]
        again = subprocess.run(repeat.replace("roadproof", " ".join(COMMAND), 1), shell=True, cwd=tmp_path)
        assert triggers(host) == before
    assert (first.status, again.returncode) == (1, 1)
    assert "  observed  404 with an empty body\n  request   PUT /api/utmc/strategy/trigger/" in first.stdout


def test_a_baseline_decides_the_gate_and_not_the_verdict(tmp_path):
    sound = ["check", "utmc", "--only", UNKNOWN]
    faulty = [*sound, "--fault", "unknown-strategy-is-404"]
    assert roadproof(tmp_path, *faulty, "--write-baseline", "known.toml").status == 1
    known = roadproof(tmp_path, *faulty, "--baseline", "known.toml")
    assert (known.status, known.result["verdict"], known.result["gate"]) == (0, "does-not-conform", "pass")
    mended = roadproof(tmp_path, *sound, "--baseline", "known.toml")
    assert (mended.status, mended.result["verdict"], mended.result["gate"]) == (1, "conforms", "fail")
    with (tmp_path / "known.toml").open("a") as file:
        file.write("expires = 2020-01-01\n")
    assert "expired" in roadproof(tmp_path, *faulty, "--baseline", "known.toml").result["gate_reasons"][0]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_run_is_inconclusive(tmp_path, number):
    asked = threading.Event()
    with raw_server(lambda _: asked.set()) as url:
        target = write_target(tmp_path, UTMC_KEYS | {"url": url, "timeout_seconds": 600})
        with subprocess.Popen([*COMMAND, "check", "utmc", "--target", target], cwd=tmp_path) as process:
            assert asked.wait(120)
            process.send_signal(number)
    assert process.returncode == 3
    assert Outcome(3, "", "", tmp_path).run["cause"] == "The run was interrupted."


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["check", "utcm"], "Did you mean utmc"),
        (["check", "utmc", "--only", "utmc.status.answerd"], "Did you mean utmc.status.answered"),
        (["check", "utmc", "--edition", "9"], "no edition 9"),
        (["check", "utmc", "--target", "absent.toml"], "absent.toml: cannot be read"),
        (["check", "utmc", "--url", "http://127.0.0.1:9"], "lacks username"),
        (["check", "utmc", "--fault", "delya"], "Did you mean delay"),
        (["serve", "utmc", "--set", "delay_seconds=soon"], "must be a number"),
        (["requirements", "utmc", "utmc.nothing"], "has no requirement"),
    ],
)
def test_wrong_usage_is_one_line_and_exit_2(tmp_path, arguments, cause):
    outcome = roadproof(tmp_path, *arguments)
    assert outcome.status == 2
    assert cause in outcome.stderr.splitlines()[-1]
