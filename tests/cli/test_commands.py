import json
import signal
import socket
import subprocess
import tomllib

import httpx
import pytest

from roadproof.standard import standard_names
from support import COMMAND, roadproof


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_serve_writes_its_targets_and_stops_cleanly(tmp_path, number):
    command = [*COMMAND, "serve", *standard_names(), "--port", "0", "--write-target", "{standard}.toml"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            assert any(line.startswith("Ready") for line in process.stdout)
            for name in standard_names():
                target = tomllib.loads((tmp_path / f"{name}.toml").read_text())
                assert httpx.get(target["control_url"] + "/health", trust_env=False).status_code == 200
        finally:
            process.send_signal(number)
        assert (process.stderr.read(), process.wait()) == ("", 0)


def test_a_port_in_use_is_one_line(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        outcome = roadproof(tmp_path, "serve", "utmc", "--port", taken.getsockname()[1])
    [line] = outcome.stderr.splitlines()
    assert outcome.status == 2
    assert "is in use" in line


def test_init_keeps_a_file_that_exists(tmp_path):
    assert roadproof(tmp_path, "init", "utmc").status == 0
    (tmp_path / "utmc.toml").write_text("mine")
    assert roadproof(tmp_path, "init", "utmc").status == 2
    assert (tmp_path / "utmc.toml").read_text() == "mine"


def test_requirements_lists_and_explains(tmp_path):
    entries = {each["id"]: each for each in json.loads(roadproof(tmp_path, "requirements", "utmc", "--json").stdout)}
    assert "unknown-strategy-is-404" in entries["utmc.trigger.unknown-strategy"]["faults"]
    explained = roadproof(tmp_path, "requirements", "utmc", "utmc.trigger.unknown-strategy").stdout
    assert "When the requester enables a strategy that does not exist" in explained


def test_demo_judges_every_standard(tmp_path):
    outcome = roadproof(tmp_path, "demo", "--strict")
    assert outcome.status == 0, outcome.stdout
    assert [run["standard"] for run in outcome.result["runs"]] == standard_names()
