"""Replaying a run, comparing two, and dividing one among processes and machines."""

import json
import socket
import subprocess
import sys

import pytest
import yaml

from roadproof.engine.corpus import NO_BODY, Corpus, recalled
from support import ROOT, control, roadproof, simulator, write_target

FAULT, BROKEN = "unknown-strategy-is-404", "utmc.trigger.unknown-strategy"


def verdicts(folder):
    runs = json.loads((folder / "result.json").read_text(encoding="utf-8"))["runs"]
    return {
        each["id"]: (each["verdict"], each.get("gap"), len(each["findings"]))
        for r in runs
        for each in r["requirements"]
    }


def allure_names(folder):
    return sorted(json.loads(each.read_text())["name"] for each in folder.glob("allure-results/*-result.json"))


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    outcome = roadproof(tmp_path_factory.mktemp("plain"), "check", "utmc", "--fault", FAULT)
    assert outcome.having("fail") == {BROKEN}
    return outcome.report


@pytest.fixture(scope="module")
def shards(tmp_path_factory):
    folder = tmp_path_factory.mktemp("shards")
    for number in (1, 2):
        roadproof(folder, "check", "utmc", "--fault", FAULT, "--shard", f"{number}/2", "--report-dir", f"all/{number}")
    return folder / "all"


def test_a_baseline_turns_the_gate_green_and_a_second_fault_turns_it_red(tmp_path):
    check = ("check", "utmc", "--only", "refusals,utmc.auth.status", "--fault", FAULT)
    assert roadproof(tmp_path, *check, "--write-baseline", "known.toml").status == 1
    assert roadproof(tmp_path, *check, "--baseline", "known.toml", "--report-dir", "old").status == 0
    assert roadproof(tmp_path, *check, "--baseline", "known.toml", "--fault", "status-is-public").status == 1
    worse, better = (
        roadproof(tmp_path, "diff", *pair) for pair in (("old", "reports/latest"), ("reports/latest", "old"))
    )
    assert (worse.status, better.status) == (1, 0)
    assert "NEW FAILURE utmc.auth.status" in worse.stdout
    assert "MENDED utmc.auth.status" in better.stdout


def test_lost_coverage_is_a_regression(tmp_path, plain, shards):
    outcome = roadproof(tmp_path, "diff", plain, shards / "1", "--json")
    assert outcome.status == 1
    assert {each["kind"] for each in json.loads(outcome.stdout)} == {"lost coverage"}
    assert roadproof(tmp_path, "diff", plain, plain / "result.json").status == 0


def test_merged_shards_equal_a_plain_run(tmp_path, plain, shards):
    outcome = roadproof(tmp_path, "merge", shards)
    assert outcome.status == 1
    assert verdicts(outcome.report) == verdicts(plain)
    assert allure_names(outcome.report) == allure_names(plain)
    assert all(allure_names(shards / number) for number in "12")


def test_merge_notices_a_missing_a_repeated_and_a_foreign_shard(tmp_path, shards):
    missing = roadproof(tmp_path, "merge", shards / "2")
    assert (missing.status, missing.run["cause"]) == (3, "Shard 1/2 is missing.")
    assert "given twice" in roadproof(tmp_path, "merge", shards / "2", shards / "2").stderr
    roadproof(tmp_path, "check", "utmc", "--shard", "1/2", "--only", "utmc.auth.status", "--report-dir", "other")
    assert "not of the same run" in roadproof(tmp_path, "merge", "other", shards / "2").stderr


def test_jobs_here_and_behind_a_gateway_equal_a_plain_run(tmp_path, plain):
    script = "import socket, sys; from execnet.script import socketserver as s; "
    script += "from execnet.gateway_base import get_execmodel; s.execmodel = get_execmodel('thread'); "
    script += "s.startserver(socket.socket(fileno=int(sys.argv[1])))"
    (far := tmp_path / "far").mkdir()
    with socket.create_server(("127.0.0.1", 0)) as listener:
        command, spec = (
            [sys.executable, "-c", script, str(listener.fileno())],
            f"socket=127.0.0.1:{listener.getsockname()[1]}",
        )
        with subprocess.Popen(command, cwd=far, pass_fds=[listener.fileno()], stdout=subprocess.DEVNULL) as gateway:
            try:
                outcome = roadproof(tmp_path, "check", "utmc", "--fault", FAULT, "--jobs", 2, "--tx", spec)
            finally:
                gateway.kill()
    assert verdicts(outcome.report) == verdicts(plain)
    assert allure_names(outcome.report) == allure_names(plain)
    assert any(far.iterdir())


def test_a_gateway_that_does_not_answer_is_inconclusive(tmp_path):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        assert roadproof(tmp_path, "check", "utmc", "--tx", f"socket=127.0.0.1:{closed.getsockname()[1]}").status == 3


def test_jobs_at_one_target_do_not_disturb_each_other(tmp_path):
    with simulator("utmc", https=True) as host:
        outcome = roadproof(
            tmp_path, "check", "utmc", "--target", write_target(tmp_path, host.target), "-j", 3, "--strict"
        )
    assert (outcome.status, outcome.having("warn")) == (0, set())


def test_replay_runs_what_failed_at_another_target(tmp_path, plain):
    assert roadproof(tmp_path, "replay", plain, "--failed").having("fail") == {BROKEN}
    with simulator("utmc") as host:
        outcome = roadproof(tmp_path, "replay", plain, "--failed", "--target", write_target(tmp_path, host.target))
    assert (outcome.status, outcome.having("pass")) == (0, {BROKEN})
    assert "nothing failed" in roadproof(tmp_path, "replay", outcome.report, "--failed").stderr


def test_replay_sends_the_saved_cases_whatever_the_seed(tmp_path):
    def sent():
        with control(host) as sim:
            entries = sim.get("/journal").json()["entries"]
            sim.post("/reset")
        return [(each["path"], each["body"]) for each in entries]

    with simulator("utmc") as host:
        first = roadproof(
            tmp_path, "check", "utmc", "--target", write_target(tmp_path, host.target), "--only", "utmc.trigger.codes"
        )
        before, saved = sent(), first.report / "replay.json"
        assert host.target["password"] not in saved.read_text()
        saved.write_text(saved.read_text().replace('"seed": 1,', '"seed": 2,'))
        (tmp_path / "elsewhere").mkdir()
        assert roadproof(tmp_path / "elsewhere", "replay", first.report).run["seed"] == 2
        assert sent() == before
    assert len(set(before)) > 10


def test_leave_to_write_does_not_follow_a_replay_to_another_host(tmp_path):
    with simulator("utmc") as host:
        target = write_target(tmp_path, host.target)
        roadproof(tmp_path, "check", "utmc", "--target", target, "--allow-writes", "--only", "utmc.status.answered")
    outcome = roadproof(tmp_path, "replay", "reports/latest", "--url", "http://utmc.invalid/api")
    assert outcome.status == 2
    assert "--allow-writes" in outcome.stderr


def test_a_clients_run_is_replayed(tmp_path):
    roadproof(
        tmp_path,
        "check-client",
        "utmc",
        "--only",
        "utmc.client.paths",
        "--",
        sys.executable,
        "-c",
        "raise SystemExit(7)",
    )
    assert "status 7" in roadproof(tmp_path, "replay", "reports/latest").run["cause"]


def test_any_generated_value_is_saved_as_it_was():
    value = [({"a": b"\xff", "\ud800": NO_BODY, 1: float("inf")}, None, 10**30, -0.0, {"bytes": "00"})]
    with (first := Corpus()).in_use():
        recalled(lambda: value)
    with Corpus(json.loads(json.dumps(first.used))).in_use():
        assert recalled(list) == value


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("diff", "none", "none"), "no such folder"),
        (("replay", "."), "has no replay.json"),
        (("merge", "."), "has no shard.json"),
        (("check", "utmc", "--shard", "3/2"), "must be I/N"),
        (("check", "utmc", "--tx", "elsewhere"), "is no gateway"),
    ],
)
def test_a_mistake_is_named(tmp_path, arguments, words):
    outcome = roadproof(tmp_path, *arguments)
    assert outcome.status == 2
    assert words in outcome.stderr


def test_the_action_gates_and_writes_its_summary(tmp_path):
    [step] = (
        each for each in yaml.safe_load((ROOT / "action.yml").read_text())["runs"]["steps"] if each.get("id") == "judge"
    )
    variables = {
        "ROADPROOF_PYTHON": sys.executable,
        "ARGUMENTS": f"check utmc --fault {FAULT}\n--only 'utmc.trigger.unknown-s*' --seed=$(touch${{IFS}}x)",
        "REPORT_DIR": "my reports",
        "GITHUB_STEP_SUMMARY": "page.md",
        "GITHUB_OUTPUT": "outputs",
        "PATH": "/usr/bin:/bin",
    }
    run = {"args": ["bash", "-eo", "pipefail", "-c", step["run"]], "cwd": tmp_path, "capture_output": True}
    assert subprocess.run(**run, env=variables).returncode == 2
    assert not (tmp_path / "x").exists()
    variables["ARGUMENTS"] = variables["ARGUMENTS"].partition(" --seed")[0]
    assert subprocess.run(**run, env=variables).returncode == 1
    assert BROKEN in (tmp_path / "page.md").read_text().replace("\\", "")
    assert (tmp_path / "outputs").read_text().endswith("exit-status=1\n")
