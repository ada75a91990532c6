"""Runs a vendor's tests, in a folder and a process of their own."""

import os
import re
import subprocess
import sys

from roadproof.standard import standard_names
from support import ROOT

OPT_IN = 'pytest_plugins = ["roadproof.testing.fixtures"]\n'
DIRTYING = """
import pytest

@pytest.mark.parametrize("turn", range(2))
@pytest.mark.parametrize("standard", {standards})
def test_starts_clean_and_leaves_a_mess(request, standard, turn):
    sim = request.getfixturevalue(standard + "_simulator")
    assert (sim.standard, sim.faults.active, list(sim.journal)) == (standard, [], [])
    assert sim.clock.now().year < 2400
    sim.clock.set("2400-01-01T00:00:00Z")
    sim.faults.on(sim.faults.available[-1]["name"])

@pytest.mark.parametrize("turn", range(4))
def test_state_is_its_own(utmc_simulator, turn):
    assert not utmc_simulator.control("GET", "/strategies/STR001")["locked"]
    utmc_simulator.control("PATCH", "/strategies/STR001", dict(locked=True))
"""
MARKED = """
import httpx, pytest

pytestmark = pytest.mark.simulator("utmc", faults="http-503", retry_after_seconds=7)

@pytest.mark.simulator(faults=["http-429"])
def test_the_nearest_mark_wins(utmc_simulator):
    reply = httpx.get(utmc_simulator.url, trust_env=False)
    assert (reply.status_code, reply.headers["retry-after"]) == (429, "7")

def test_a_mark_is_for_the_standard_that_it_names(start_simulator, vlog_simulator):
    assert vlog_simulator.faults.active == []
    assert start_simulator("utmc").faults.active == ["http-503"]
    assert start_simulator("utmc", faults=[]).faults.active == []

def test_fails(utmc_simulator):
    assert httpx.get(utmc_simulator.url + "/somewhere", trust_env=False).is_success

@pytest.mark.simulator("utmx")
def test_misspelt(utmc_simulator):
    pass
"""


def vendors_run(folder, tests, *arguments, conftest=OPT_IN):
    (folder / "conftest.py").write_text(conftest)
    (folder / "test_vendor.py").write_text(tests)
    environment = {name: value for name, value in os.environ.items() if not name.startswith("PYTEST_")}
    command = [sys.executable, "-m", "pytest", "-q", "--strict-markers", "-p", "no:cacheprovider", *arguments]
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, timeout=300).stdout


def test_nothing_is_loaded_unasked(tmp_path):
    output = vendors_run(tmp_path, "def test(utmc_simulator): pass", conftest="")
    assert "fixture 'utmc_simulator' not found" in output


def test_each_test_gets_clean_state_under_xdist(tmp_path):
    tests = DIRTYING.format(standards=standard_names())
    output = vendors_run(tmp_path, tests, "--disable-plugin-autoload", "-p", "xdist", "-n", "2")
    assert re.search(rf"^{2 * len(standard_names()) + 4} passed in", output, re.MULTILINE), output


def test_marks_set_a_simulator_up_and_a_failure_shows_its_journal(tmp_path):
    output = vendors_run(tmp_path, MARKED, "--disable-plugin-autoload", "-p", "roadproof.testing.fixtures", conftest="")
    assert "1 failed, 2 passed, 1 error in" in output, output
    assert re.search(r"Journal of the utmc simulator -+\n +1 .* 503  GET  /api/utmc/strategy/somewhere", output)
    assert "names utmx, which is no standard. Did you mean utmc?" in output


def test_the_examples_of_the_manual_pass(tmp_path):
    conftest, *tests = re.findall(r"```python\n(.*?)```", (ROOT / "docs/fixtures.md").read_text("utf-8"), re.DOTALL)
    output = vendors_run(tmp_path, "\n".join(tests), "--disable-plugin-autoload", conftest=conftest)
    count = "\n".join(tests).count("def test_")
    assert re.search(rf"^{count} passed in", output, re.MULTILINE), output
