import socket
import ssl
import struct
from contextlib import ExitStack

import pytest

from roadwire.errors import InputError
from udap_peers import PATIENT, Broker, payload


def test_the_defaults_are_the_standards_examples(start):
    broker = start()
    details = broker.create("tlc", "SAMP0001")["details"]
    assert {name: value for name, value in details.items() if name != "listener"} == {
        "securityMode": "NONE",
        "tlcIdentifier": "SAMP0001",
        "keepAliveTimeout": "PT5S",
        "clockDiffLimit": "PT3S",
        "clockDiffLimitDuration": "PT60S",
        "payloadRateLimit": 15,
        "payloadRateLimitDuration": "PT5S",
        "payloadThroughputLimit": 15,
        "payloadThroughputLimitDuration": "PT5S",
    }
    assert broker.create("tlc", ["SAMP0002", "SAMP0003", "SAMP0004"])["details"]["payloadRateLimit"] == 45


def test_payloads_change_datagram_on_the_way(start):
    broker = start(**PATIENT)
    tlc, subscriber = broker.connect("tlc", "SAMP0001"), broker.connect("broker", ["samp0001"])
    monitor = broker.connect("monitor", ["SAMP0001"])
    tlc.send(payload(b"up"))
    assert subscriber.next(5) == payload(b"up", b"samp0001")
    subscriber.send(payload(b"down", b"Samp0001"))
    assert tlc.next(4) == payload(b"down")
    watched = monitor.next(5)
    assert watched[:18] == b"\x05SAMP0001\xf0" + bytes(range(8))
    assert watched[18:-19] == struct.pack(">I", len(tlc.token)) + tlc.token.encode()
    assert watched[-3:] == b"\x01up"


@pytest.mark.parametrize(
    ("allowed", "more", "reason"),
    [([payload()] * 75, payload(), "payload rate"), ([payload(bytes(15 * 1024))] * 5, payload(b"x"), "throughput")],
)
def test_exactly_the_limit_passes(start, allowed, more, reason):
    broker = start(**PATIENT)
    tlc = broker.connect("tlc", "SAMP0001")
    tlc.send(*allowed)
    assert tlc.is_alive()
    broker.advance(5)
    tlc.send(*allowed, more)
    assert reason in tlc.next(2).decode()
    assert reason in broker.end_reason(tlc)


def test_timers_follow_the_clock(start):
    broker = start(keep_alive_seconds=600, listener_seconds=300)
    tlc, waiting = broker.connect("tlc", "SAMP0001"), broker.create("tlc", "SAMP0002")
    broker.sim.post("/clock", json={"now": "2001-01-01T00:00:00Z"})
    broker.advance(301)
    assert broker.call("tlc", "GET", f"/sessions/{waiting['token']}").status_code == 404
    assert broker.end_reason(tlc) is None
    broker.advance(300)
    assert b"keep alive" in tlc.next(2)


def test_a_clock_is_judged_once_its_window_has_passed(start):
    broker = start(**PATIENT | {"timestamps_seconds": 600, "clock_window_seconds": 500})
    tlc = broker.connect("tlc", "SAMP0001")
    tlc.send(b"\x07" + tlc.t0 + bytes(16))
    assert tlc.is_alive()
    broker.advance(600)
    tlc.send(b"\x07" + tlc.next(6)[1:] + bytes(16))
    assert b"clock difference" in tlc.next(2)


def test_a_stalled_reader_is_cut_off_and_slows_nobody(start):
    broker = start(**PATIENT, throughput_limit=10**6, rate_limit=10**6, buffer_bytes=2**17)
    tlc, reader = broker.connect("tlc", "SAMP0001"), broker.connect("broker", ["SAMP0001"])
    stalled = broker.connect("monitor", ["SAMP0001"])
    for number in range(600):
        tlc.send(payload(data := number.to_bytes(2) * 25_000))
        assert reader.next(5) == payload(data, b"SAMP0001")
    assert "reads too slowly: more than 131072 bytes" in broker.end_reason(stalled, "monitor")


def test_tls_is_exactly_the_named_suite(start):
    broker = start()
    listener = broker.create("tlc", "SAMP0001", "TLSv1.2")["details"]["listener"]
    context = ssl.create_default_context(cafile=broker.host.target["ca_file"])
    plain = socket.create_connection((listener["host"], listener["port"]))
    with context.wrap_socket(plain, server_hostname=listener["host"]) as secure:
        assert (secure.cipher()[:2], secure.recv(1)) == (("ECDHE-RSA-AES128-GCM-SHA256", "TLSv1.2"), b"\x01")


def test_reconnect_reset_and_the_journal(start):
    broker = start(**PATIENT)
    tlc = broker.connect("tlc", "SAMP0001")
    assert broker.sim.post("/reconnect").json() == {"ordered": 1}
    assert tlc.next(3) == b"\x03"
    entries = [each for each in broker.sim.get("/journal").json()["entries"] if each["kind"] == "stream"]
    assert [each["datagram"] for each in entries if each["event"] == "received"] == ["Token"]
    assert tlc.token.encode().hex() not in str(entries)
    broker.sim.post("/reset")
    assert b"reset" in tlc.next(2)
    assert broker.sim.get("/sessions").json() == []


@pytest.mark.parametrize(
    ("who", "method", "path", "status"),
    [
        ("broker", "GET", "/tlcs", 200),
        ("broker", "GET", "/sessionlogs/x", 403),
        ("broker", "DELETE", "/sessions/x", 403),
        ("monitor", "GET", "/sessionlogs/x", 404),
        ("broker-admin", "DELETE", "/sessions/x", 404),
        ("broker-admin", "POST", "/tlcs", 403),
        ("nobody", "GET", "/tlcs", 401),
    ],
)
def test_the_roles_of_brokers_and_monitors(start, who, method, path, status):
    reply = start().call(who, method, path)
    assert reply.status_code == status
    assert status == 200 or reply.json()["status"] == status


def test_a_listener_port_in_use_is_a_clear_error():
    with (
        socket.create_server(("127.0.0.1", 0)) as taken,
        pytest.raises(InputError, match="is in use"),
        ExitStack() as stack,
    ):
        Broker(stack, tls_port=taken.getsockname()[1])


def test_a_narrower_scope_does_not_punish_earlier_traffic(start):
    broker = start(**PATIENT)
    tlc, burst = broker.connect("tlc", ["SAMP0001", "SAMP0002"]), [payload(identifier=b"SAMP0001")] * 76
    tlc.send(*burst)
    assert tlc.is_alive()
    broker.call("tlc", "PUT", f"/sessions/{tlc.token}", {"securityMode": "NONE", "tlcIdentifiers": ["SAMP0001"]})
    tlc.send(burst[0])
    assert tlc.is_alive()
    broker.advance(5)
    tlc.send(*burst)
    assert not tlc.is_alive()
