"""The suites' rules on a simulator's own traffic."""

import socket
from contextlib import closing

import httpx
import pytest

from dtro_service import Api
from roadproof.recording.overhearing import Overhearer
from roadproof.testing import simulator
from roadsim.runtime import capture
from roadwire.datagrams import KeepAlive, Payload, Token
from roadwire.tcpstreaming import VERSION, encode

PATIENT = {"listener_seconds": 600, "keep_alive_seconds": 600}


def named(findings):
    return {(each.requirement, each.entry) for each in findings}


def status(sim):
    return httpx.get(f"{sim.url}/status/SAMPLESHIRE/NORTH", auth=("north", "north-sample"), trust_env=False)


def address_of(sim):
    return "127.0.0.1", int(sim.url.rpartition(":")[2])


def streaming(sim):
    details = {"securityMode": "NONE", "tlcIdentifier": "SAMP0001"}
    body = {"domain": "test", "type": "TLC", "protocol": "TCPStreaming_Singleplex", "details": details}
    login = {"x-authorization": sim.target["tlc_token"]}
    session = httpx.post(f"{sim.url}/sessions", json=body, headers=login, trust_env=False).json()
    stream = socket.create_connection(("127.0.0.1", session["details"]["listener"]["port"]))
    stream.sendall(VERSION + encode(Token(session["token"])))
    sim.journal.wait_for(datagram="Token")
    return stream


@pytest.mark.parametrize(
    ("standard", "method", "path", "body", "requirement"),
    [
        ("utmc", "PUT", "/trigger/SAMPLESHIRE/STR001", {"triggerState": "on"}, "utmc.client."),
        ("udap", "POST", "/sessions", {"domain": "test", "type": "TLC"}, "udap.client."),
        ("routes", "POST", "/routes", {"waypoints": []}, "routes.client."),
        ("dtro", "GET", "/schemas", None, "dtro.client."),
        ("streetmanager", "POST", "/work/authenticate", {"username": "x"}, "streetmanager.client."),
    ],
)
def test_a_clients_mistake_is_found_once_beside_its_request(standard, method, path, body, requirement):
    with simulator(standard) as sim:
        httpx.request(method, sim.url + path, json=body, trust_env=False)
        found = sim.findings()
        assert found
        assert {(each.side, each.entry, each.requirement.startswith(requirement)) for each in found} == {
            ("client", 1, True)
        }
        counts = [httpx.get(f"{sim.console_url}console/findings", trust_env=False).json()["latest"] for _ in range(2)]
        assert counts[0] == counts[1]
        sim.reset()
        assert sim.findings() == []


def test_a_call_with_no_token_is_found_after_calls_that_had_one():
    with simulator("dtro", orders=3) as sim, closing(Api(sim.target)) as api:
        assert (api.search().status_code, sim.findings()) == (200, [])
        httpx.post(f"{sim.url}/search", json={"x": 1}, trust_env=False)
        assert named(sim.findings()) == {("dtro.client.bearer", 3)}


def test_a_fault_is_blamed_on_the_server_and_trouble_on_nobody():
    with simulator("utmc") as sim:
        with sim.faults.during("http-503"):
            status(sim)
        sim.clock.advance("P1Y")
        status(sim)
        assert sim.findings() == []
        with sim.faults.during("status-is-bare-string"):
            status(sim)
        assert (named(sim.findings("server")), sim.findings("client")) == ({("utmc.status.entry", 3)}, [])


def test_a_broken_spat_is_found_while_its_stream_is_open():
    with simulator("udap", **PATIENT) as sim, streaming(sim) as stream:
        assert sim.findings() == []
        stream.sendall(encode(Payload(1, int(sim.clock.now().timestamp() * 1000), b"\x02\x04\x00\x00\x00\x01\xff")))
        sim.journal.wait_for(datagram="Payload 0x04")
        assert named(sim.findings()) == {("udap.client.message.decodes", None)}


@pytest.mark.parametrize(("faults", "found"), [([], set()), (["short-line-buffer"], {"vlog.stream.well-formed"})])
def test_a_controllers_stream_is_judged_and_shown(faults, found):
    with simulator("vlog", faults=faults) as sim, socket.create_connection(address_of(sim)) as reader:
        reader.recv(1)
        assert {each.requirement for each in sim.findings()} - {"vlog.stream.crc"} == found
        lines = httpx.get(f"{sim.console_url}console/traffic", trust_env=False).json()["lines"]
    assert [line["text"].partition(":")[0] for line in lines[:3]] == ["", "Time reference", "Information"]


def test_a_move_of_the_clock_blames_no_open_stream_and_says_so():
    with simulator("udap", **PATIENT) as sim, streaming(sim) as stream:
        sim.clock.advance(100)
        stream.sendall(encode(KeepAlive()))
        sim.journal.wait_for(event="received", datagram="KeepAlive")
        with pytest.raises(RuntimeError, match="move of the clock"):
            sim.findings()
        assert httpx.get(f"{sim.console_url}console/findings", trust_env=False).json()["latest"] == []


def test_traffic_that_was_not_kept_is_never_taken_for_clean(monkeypatch):
    monkeypatch.setattr(capture, "MAX_ITEMS", 2)
    monkeypatch.setattr(capture, "MAX_TAPES", 0)
    with simulator("udap", **PATIENT) as sim, streaming(sim):
        for _ in range(4):
            httpx.get(f"{sim.url}/tlcs", trust_env=False)
        with pytest.raises(RuntimeError, match=r"3 messages were gone.*and 1 were not"):
            sim.findings()


def test_a_rule_that_crashes_is_owned_up_to(monkeypatch):
    monkeypatch.setattr(Overhearer, "take", lambda *_: 1 / 0)
    with simulator("utmc") as sim:
        status(sim)
        with pytest.raises(RuntimeError, match="Roadproof itself crashed"):
            sim.findings()
        assert status(sim).status_code == 200
