from datetime import UTC, datetime, timedelta

import httpx
import pytest

from roadsim.runtime.clock import Clock
from roadsim.runtime.journal import MAX_ENTRIES, Journal
from roadwire.times import parse_time
from support import control, simulator


@pytest.fixture
def host():
    with simulator("utmc") as running:
        yield running


def status(host):
    url = f"{host.target['url']}/status/SAMPLESHIRE/NORTH"
    return httpx.get(url, auth=("north", "north-sample"), trust_env=False)


def test_the_clock_is_set_moved_and_reset(host):
    with control(host) as sim:
        sim.post("/clock", json={"now": "2040-02-28T12:00:00+01:00"})
        sim.post("/clock", json={"advance": "P2D"})
        assert status(host).json()["publicationTime"].startswith("2040-03-01T11:0")
        sim.post("/reset")
        assert abs(parse_time(sim.get("/clock").json()["now"]) - datetime.now(UTC)) < timedelta(minutes=5)


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ({"now": "tomorrow"}, "RFC 3339"),
        ({"advance": "2 days"}, "ISO 8601"),
        ({"advance": "P5000Y"}, "runs from"),
        ({"advnce": "P1D"}, "Did you mean advance"),
        ({}, "either"),
    ],
)
def test_a_bad_clock_call_names_its_cause(host, body, cause):
    with control(host) as sim:
        reply = sim.post("/clock", json=body)
    assert reply.status_code == 400
    assert cause in reply.json()["message"]


def test_faults_switch_on_and_off(host):
    with control(host) as sim:
        assert sim.put("/faults", json={"active": ["http-429"]}).json()["active"] == ["http-429"]
        assert (status(host).status_code, status(host).headers["retry-after"]) == (429, "1")
        assert sim.put("/faults", json={"active": ["http-42"]}).status_code == 400
        sim.put("/faults", json={"active": ["dropped-connection"]})
        with pytest.raises(httpx.TransportError):
            status(host)
        sim.put("/faults", json={"active": []})
        assert status(host).status_code == 200


def test_the_journal_shows_traffic_without_logins(host):
    status(host)
    with control(host) as sim:
        [entry] = sim.get("/journal").json()["entries"]
    assert (entry["method"], entry["status"], entry["headers"]["authorization"]) == ("GET", 200, "[hidden]")


def test_the_journal_is_bounded():
    journal = Journal(Clock())
    for _ in range(MAX_ENTRIES + 5):
        journal.add(dict)
    assert (len(journal.read()["entries"]), journal.read()["dropped"]) == (MAX_ENTRIES, 5)


@pytest.mark.parametrize(
    "headers", [{"origin": "https://other.example"}, {"sec-fetch-site": "cross-site"}, {"host": "rebound.example"}]
)
def test_other_sites_are_refused(host, headers):
    with control(host) as sim:
        assert sim.post("/reset", headers=headers).status_code == 403


def test_off_loopback_the_control_api_needs_its_token(monkeypatch):
    monkeypatch.setattr("roadsim.runtime.host.is_loopback", lambda _: False)
    with simulator("utmc") as host, control(host) as sim:
        assert sim.get("/health").status_code == 401
        assert sim.get("/health", headers={"authorization": f"Bearer {host.target['control_token']}"}).is_success


def test_timers_fire_in_order_when_the_clock_jumps():
    clock, fired = Clock(lambda: 1000.0), []
    for due in (1030, 1010, 5000):
        clock.call_at(due, lambda due=due: fired.append(due))
    clock.set(datetime.fromtimestamp(1040, UTC))
    assert fired == [1010, 1030]
