import os
import socket
import subprocess
import sys
import threading
from datetime import UTC, datetime, timedelta
from urllib.parse import urlsplit

import httpx
import pytest

from roadproof.engine.target import load_target
from roadproof.standard import find_standard, standard_names
from roadproof.testing import InputError, NotFoundError, simulator
from support import COMMAND


@pytest.fixture
def utmc():
    with simulator("utmc", status_lag_seconds=3600) as running:
        yield running


def status(utmc, **options):
    url = f"{utmc.url}/status/SAMPLESHIRE/NORTH"
    return httpx.get(url, auth=("north", "north-sample"), trust_env=False, **options)


@pytest.mark.parametrize("standard", standard_names())
def test_every_standard_starts_is_steered_and_stops(standard, tmp_path):
    threads = set(threading.enumerate())
    with simulator(standard) as running:
        address = urlsplit(running.url).hostname, urlsplit(running.url).port
        socket.create_connection(address).close()
        assert running.clock.set("2040-01-01T00:00:00Z").year == 2040
        fault = running.faults.available[-1]["name"]
        running.faults.on(fault)
        assert running.faults.active == [fault]
        running.reset()
        assert (running.faults.active, running.clock.now().year < 2040) == ([], True)
        assert load_target(find_standard(standard), running.write_target(tmp_path / "t.toml")).url == running.url
    with pytest.raises(ConnectionError):
        socket.create_connection(address)
    assert "simulator" not in {each.name for each in set(threading.enumerate()) - threads}


@pytest.mark.parametrize("step", [timedelta(hours=2), 7200, 7200.5, "PT2H"])
def test_what_fell_due_has_happened_when_the_clock_returns(utmc, step):
    update = {"serviceRequester": "NORTH", "triggerState": {"value": "enabled"}}
    httpx.put(f"{utmc.url}/trigger/SAMPLESHIRE/STR001", json=update, auth=("north", "north-sample"), trust_env=False)
    assert utmc.control("GET", "/strategies/STR001")["status"] == "inactive"
    utmc.clock.advance(step)
    assert utmc.control("GET", "/strategies/STR001")["status"] == "active"


def test_the_clock_goes_back_too(utmc):
    utmc.clock.set(datetime(2040, 6, 15, 12, tzinfo=UTC))
    utmc.clock.advance(-timedelta(days=1))
    assert status(utmc).json()["publicationTime"].startswith("2040-06-14T12:")


def test_faults_come_and_go(utmc):
    utmc.faults.on("late_status")
    with utmc.faults.during("http-503"):
        assert status(utmc).status_code == 503
    assert (status(utmc).status_code, utmc.faults.active) == (200, ["late-status"])
    utmc.faults.on("http-429", "delay")
    utmc.faults.off("delay", "late_status")
    assert utmc.faults.active == ["http-429"]
    utmc.faults.off()
    assert status(utmc).status_code == 200


def test_the_journal_is_searched_and_outlives_the_simulator():
    with simulator("utmc") as utmc:
        assert not utmc.journal
        status(utmc)
        with utmc.faults.during("http-429"):
            status(utmc)
    assert [entry["status"] for entry in utmc.journal] == [200, 429]
    assert utmc.journal.matching(status=429) == [utmc.journal[-1]]
    assert (
        utmc.journal.matching(lambda entry: "retry-after" in entry["reply_headers"], method="GET") == utmc.journal[1:]
    )
    with pytest.raises(InputError, match="has stopped"):
        utmc.clock.now()


def test_a_wait_that_fails_shows_what_came_instead(utmc):
    status(utmc)
    with pytest.raises(TimeoutError, match=r"(?s)method='PUT'.*200  GET  /api/utmc/strategy/status"):
        utmc.journal.wait_for(method="PUT", timeout=0)


def test_another_program_finds_it_by_its_variables():
    with simulator("udap") as udap:
        command = [*COMMAND, "client", "udap", "--role", "tlc"]
        with subprocess.Popen(command, env=os.environ | udap.environment, stdout=subprocess.DEVNULL) as client:
            try:
                udap.journal.wait_for(datagram="Token", timeout=60)
                assert udap.control("POST", "/reconnect") == {"ordered": 1}
            finally:
                client.kill()


def test_https_comes_with_its_trust(utmc):
    with simulator("utmc", https=True) as secure:
        assert status(secure, verify=secure.ssl_context()).status_code == 200
    with pytest.raises(InputError, match="https=True"):
        utmc.ssl_context()


@pytest.mark.parametrize(
    ("standard", "options", "cause"),
    [
        ("utmx", {}, "Did you mean utmc"),
        ("utmc", {"faults": "http-42"}, "Did you mean http-429"),
        ("utmc", {"status_lag": 1}, "Did you mean status_lag_seconds"),
        ("utmc", {"port": 70_000}, "0 to 65535"),
        ("utmc", {"data": "absent.toml"}, "absent.toml"),
        ("routes", {"edition": "1999"}, "Choose from"),
    ],
)
def test_a_bad_start_names_its_cause(standard, options, cause):
    with pytest.raises(InputError, match=cause), simulator(standard, **options):
        pass


@pytest.mark.parametrize(
    ("steer", "error", "cause"),
    [
        (lambda sim: sim.clock.set(datetime(2040, 1, 1)), InputError, "no time zone"),  # noqa: DTZ001
        (lambda sim: sim.clock.advance("a while"), InputError, "ISO 8601"),
        (lambda sim: sim.faults.off("http-42"), InputError, "Did you mean http-429"),
        (lambda sim: sim.control("PATCH", "/strategies/STR001", {"lockd": True}), InputError, "Did you mean locked"),
        (lambda sim: sim.control("GET", "/strategies/NONE"), NotFoundError, "no strategy NONE"),
        (lambda sim: sim.control("GET", "/strategy"), NotFoundError, "GET /strategies"),
    ],
)
def test_bad_steering_names_its_cause(utmc, steer, error, cause):
    with pytest.raises(error, match=cause):
        steer(utmc)


def test_it_needs_no_pytest_and_loads_no_judge():
    program = "import sys, roadproof.testing as t\nwith t.simulator('utmc'): print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-P", "-c", program], capture_output=True, text=True, check=True).stdout
    unwanted = {
        "pytest",
        "openapi_core",
        "roadproof.suites.utmc.rules",
        "roadproof.recording",
        "roadsim.runtime.console.feed",
    }
    assert "roadsim.utmc.simulator" in loaded.split()
    assert not unwanted & set(loaded.split())
