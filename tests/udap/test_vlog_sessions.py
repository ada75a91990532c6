import socket
from base64 import b64encode
from datetime import datetime

import pytest

from itf_samples import itf
from roadwire.its import codec
from support import reference
from udap_peers import PATIENT, payload

NINE_O_CLOCK = "2026-01-05T09:00:00+01:00"
TIME_REFERENCE, AMBER_FOR_3_S, CHECK = b"012026010509000000\r\n", b"24001100010507001E\r\n", b"8000200000\r\n"


@pytest.fixture
def listener():
    with socket.create_server(("127.0.0.1", 0)) as listening:
        listening.settimeout(60)
        yield listening


def device(listener, text=None):
    return {"host": "127.0.0.1", "port": listener.getsockname()[1], "itf": b64encode((text or itf()).encode()).decode()}


def request(broker, details):
    body = {"domain": "test", "type": "TLC", "protocol": "VLOG", "details": {"tlcIdentifier": "SAMP0001", **details}}
    return broker.call("tlc", "POST", "/sessions", body)


def message(stream):
    """The payload type, and what the payload says."""
    datagram = stream.next(5)
    return datagram[9], codec.decode(datagram[18:]).document


def first_event(spatem, group=0):
    return spatem["spat"]["intersections"][0]["states"][group]["state-time-speed"][0]


def test_map_then_spat_until_the_clock_is_off(start, listener):
    broker = start(**PATIENT, map_type=7, spat_type=8)
    subscriber = broker.connect("broker", ["SAMP0001"])
    session = request(broker, device(listener)).json()
    assert session["details"]["remote"]["port"] == listener.getsockname()[1]
    with listener.accept()[0] as controller:
        kind, mapem = message(subscriber)
        assert (kind, mapem["map"]["intersections"][0]["name"]) == (7, "Sample")
        assert broker.connect("monitor", ["SAMP0001"]).next(5)[18:22] == bytes(4)
        subscriber.send(payload(b"ignored", b"SAMP0001"))
        broker.sim.post("/clock", json={"now": NINE_O_CLOCK})
        controller.sendall(CHECK + b"nonsense\r\n" + TIME_REFERENCE + AMBER_FOR_3_S + CHECK)
        kind, spatem = message(subscriber)
        assert (kind, spatem["spat"]["intersections"][0]["timeStamp"]) == (8, 200)
        assert first_event(spatem) == {"eventState": "permissive-clearance", "timing": {"minEndTime": 31}}
        controller.sendall(b"012026010509010000\n")
        assert controller.recv(100) == b""
    assert "time reference is +" in broker.call("admin", "GET", f"/sessionlogs/{session['token']}").json()["endReason"]


def test_a_burst_is_merged_into_its_newest_state(start, listener):
    broker = start(**PATIENT)
    subscriber = broker.connect("broker", ["SAMP0001"])
    request(broker, device(listener))
    with listener.accept()[0] as controller:
        message(subscriber)
        broker.sim.post("/clock", json={"now": NINE_O_CLOCK})
        controller.sendall(TIME_REFERENCE + b"".join(b"80%03X00000\n" % delta for delta in range(1, 51)))
        stamps = [0]
        while stamps[-1] != 5000:
            stamps.append(message(subscriber)[1]["spat"]["intersections"][0]["timeStamp"])
    assert len(stamps) < 10


@pytest.mark.parametrize(
    ("details", "cause"),
    [
        ({"itf": "not base64!"}, "not Base64"),
        ({"itf": b64encode(itf(groups=0).encode()).decode()}, "must have signal groups"),
        ({"host": "device.invalid"}, "--allow-outbound device.invalid"),
    ],
)
def test_a_session_is_refused(start, listener, details, cause):
    reply = request(start(), device(listener) | details)
    assert (reply.status_code, cause in reply.json()["message"]) == (400, True)


def test_a_device_that_does_not_answer_lets_the_session_expire(start):
    broker = start(connect_seconds=600)
    with socket.socket() as unlistened:
        unlistened.bind(("127.0.0.1", 0))
        token = request(broker, device(unlistened)).json()["token"]
        broker.advance(600)
    assert "could not be reached" in broker.call("admin", "GET", f"/sessionlogs/{token}").json()["endReason"]


def test_auto_connect_follows_the_topology_folder(start, listener, tmp_path):
    broker = start(**PATIENT, topology_folder=tmp_path, auto_connect_seconds=60)
    subscriber = broker.connect("broker", ["AUTO0001"])
    authorization = broker.call("admin", "POST", "/authorizations", {"role": "TLC_SYSTEM"}).json()["uuid"]
    broker.call("admin", "POST", "/authorizationtokens", {"authorization": authorization})
    details = device(listener) | {
        "itf": None,
        "authorization": authorization,
        "autoConnect": True,
        "itfSynchronization": True,
    }
    tlc = broker.call("admin", "POST", "/tlcs", {"identifier": "AUTO0001", "type": "VLOG", "details": details}).json()
    for revision in (5, 6):
        version = f"<version><versionID>v{revision}</versionID></version><mapData>"
        (tmp_path / "auto0001.XML").write_text(
            itf().replace("<mapData>", version).replace(">5</rev", f">{revision}</rev")
        )
        broker.advance(60)
        broker.stack.enter_context(listener.accept()[0])
        assert message(subscriber)[1]["map"]["intersections"][0]["revision"] == revision
    (tmp_path / "auto0001.XML").write_text("<topology>")
    broker.advance(60)
    assert broker.call("admin", "GET", f"/tlcs/{tlc['uuid']}").json()["details"]["itfVersion"] == "v6"
    assert "The itf is not valid" in broker.sim.get("/journal").text


def test_a_real_log_reaches_a_broker_as_spats_that_foretell_its_reds(start, listener):
    lines = reference("udap-vlog-itf/data/vlog-ccol/v31_timing.vlg").read_text().split()
    broker = start(**PATIENT | {"keep_alive_seconds": 10**6}, timezone="UTC")
    broker.sim.post("/clock", json={"now": "2001-01-01T11:00:00Z"})
    subscriber = broker.connect("broker", ["SAMP0001"])
    foretold, checked = {}, 0
    # The log's clock is long past, so the broker's is moved to each time reference instead.
    request(broker, device(listener, itf(23)))
    with listener.accept()[0] as controller:
        message(subscriber)
        for line in lines:
            if line.startswith("01"):
                moment = datetime.strptime(line[2:17] + "Z", "%Y%m%d%H%M%S%f%z")
                broker.sim.post("/clock", json={"now": moment.isoformat()})
                base = round(moment.timestamp() * 10)
            controller.sendall(line.encode() + b"\n")
            is_amber_timing = line.startswith("24") and line[12:14] in ("07", "08")
            if line.startswith("01") or is_amber_timing:
                controller.sendall(f"80{line[2:5] if is_amber_timing else '000'}00000\n".encode())
                broker.advance(0.1)
                spatem = message(subscriber)[1]
            if is_amber_timing:
                event = first_event(spatem, index := int(line[6:8], 16))
                assert event["eventState"].endswith("clearance")
                foretold[index] = event["timing"]["minEndTime"]
            for at in range(6, len(line), 4) if line.startswith("0E") else ():
                if line[at + 3] == "0" and (index := int(line[at : at + 2], 16)) in foretold:
                    assert foretold.pop(index) + 1 == (base + int(line[2:5], 16)) % 36000
                    checked += 1
    assert checked > 50
