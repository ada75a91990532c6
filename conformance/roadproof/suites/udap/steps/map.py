"""Steps about a V-Log session and its MAP."""

import json
import math
from typing import Any

from roadproof.engine.checks import Blocked
from roadproof.engine.exchange import Exchange
from roadproof.engine.steps import Steps, Table
from roadproof.junctions.drawings import draw_junction
from roadproof.suites.udap.conversion.device import Device, UnreadableError, junction_of
from roadproof.suites.udap.conversion.junction import in_base64, itf_text
from roadproof.suites.udap.service import refused
from roadproof.suites.udap.steps.sessions import await_admission
from roadproof.suites.udap.terms import Terms
from roadproof.suites.udap.tester import Tester
from roadproof.suites.udap.things import VLOG_DETAILS, helper_authorization
from roadwire.its import codec
from roadwire.its.codec import MAPEM, Document
from roadwire.jsontext import member
from roadwire.times import parse_iso_time

STEPS = Steps()
ABSENT = "absent"
_BAD_ITFS = {
    "is cut off": lambda: itf_text()[:2000],
    "has no signal group": lambda: itf_text(groups=0),
    "has revision 128": lambda: itf_text().replace("<revision>5<", "<revision>128<"),
}


def device_of(tester: Tester) -> Device:
    if not isinstance(tester.device, Device):
        raise Blocked("The scenario has no device.")
    return tester.device


def _create_session(tester: Tester, device: Device, itf: str) -> None:
    codec.prepare()
    tester.replies.append(reply := device.request_session(tester.identifier("A"), itf))
    if not reply.is_success:
        raise Blocked(
            f"The service takes no V-Log session for our test junction, whose ITF may be at fault: {reply.summary}"
        )


@STEPS.given("a device has been dialled")
def is_dialled(tester: Tester, *, has_variants: bool = False) -> None:
    tester.device = device = Device(tester)
    broker = tester.open_session("Broker", [device.register()])
    broker.connect()
    await_admission(broker, surely=True)
    _create_session(tester, device, itf_text(has_variants=has_variants))
    if not tester.scene.poll(lambda: device.transport, bool, tester.scene.target.timeout_seconds):
        raise Blocked(f"The service did not dial {device.host}:{device.port}. Check harness_host, and any firewall.")


@STEPS.when("a device is registered with autoConnect")
def is_registered(tester: Tester) -> None:
    codec.prepare()
    tester.device = device = Device(tester)
    tlc = device.register_tlc()
    authorization = helper_authorization(tester, "TLC_SYSTEM")
    tester.create("Token", {"authorization": authorization})
    wish = {"host": device.host, "port": device.port, "itf": in_base64(itf_text()), "authorization": authorization}

    def update(details: dict[str, Any]) -> Exchange:
        return tester.service.insist(tester.admin, "updateTlc", tlc.name, body=tlc.request | {"details": details})

    tester.scene.defer(lambda: update(VLOG_DETAILS))
    if not (reply := update(VLOG_DETAILS | wish | {"autoConnect": True})).is_success:
        raise Blocked(f"The service takes no autoConnect for our test junction: {reply.summary}")


@STEPS.then("the service dials the device by itself")
def dials_by_itself(tester: Tester) -> None:
    seconds = 3 * tester.settle_seconds
    transport = tester.scene.poll(lambda: device_of(tester).transport, bool, seconds)
    tester.expect(transport, expected=f"a connection within {seconds:g} s", observed="none")


@STEPS.then("the session describes the device")
def describes_device(tester: Tester) -> None:
    device, reply = device_of(tester), tester.reply
    details, terms = member(reply.json, "details"), Terms(reply.json)
    asked = {"remote.host": device.host, "remote.port": device.port, "itf": in_base64(itf_text())}
    wrong = [name for name, value in asked.items() if member(details, *name.split(".")) != value]
    wrong += ["remote.expiration"] * (parse_iso_time(member(details, "remote", "expiration")) is None)
    for name in ("payloadRateLimit", "payloadThroughputLimit"):
        try:
            terms.limit(name)
        except Blocked:
            wrong.append(name)
    observed = f"a missing or wrong {', '.join(wrong)}"
    tester.scene.expect(not wrong, expected="the device, the ITF and the limits", observed=observed, evidence=reply)


@STEPS.then("a session is refused for an ITF that {flaw}", flaw=_BAD_ITFS)
def bad_itf_is_refused(tester: Tester, flaw: str) -> None:
    other = Device(tester, listens=False)
    reply = other.request_session(other.register(), _BAD_ITFS[flaw](), insists=False)
    tester.scene.expect(reply.is_refusal, expected=f"a refusal of an ITF that {flaw}", observed=str(reply.status))


@STEPS.when("a session is created for a device that does not listen")
def device_does_not_listen(tester: Tester) -> None:
    tester.device = device = Device(tester, listens=False)
    device.register()
    _create_session(tester, device, itf_text())


@STEPS.then("the session ends at its expiration")
def session_expires(tester: Tester) -> None:
    session, service = tester.reply.json, tester.service
    if (expiration := parse_iso_time(member(session, "details", "remote", "expiration"))) is None:
        raise Blocked("The session has no remote.expiration that can be read.")
    seconds = tester.affordable(expiration.timestamp() + 1 + tester.tolerance - service.clock.earliest())
    reply = tester.scene.poll(
        lambda: service.call(tester.admin, "readSession", str(session.get("token"))), refused, seconds
    )
    expected = f"no active session after its expiration, with a tolerance of {tester.tolerance:g} s"
    tester.scene.expect(reply.is_refusal, expected=expected, observed=f"one that is still read with {reply.status}")


def _mapem(tester: Tester) -> Document:
    device = device_of(tester)
    if not device.broker.until(lambda: device.heard(MAPEM), tester.settle_seconds):
        raise UnreadableError(f"No MAPEM reached the Broker within {tester.settle_seconds:g} s.")
    return device.read(device.heard(MAPEM)[0][1])


@STEPS.then("the Broker gets a MAP")
def gets_map(tester: Tester) -> None:
    trouble = ""
    try:
        tester.scene.figures += map(draw_junction, ([each] for each in _mapem(tester)["map"].get("intersections", ())))
    except UnreadableError as error:
        trouble = str(error)
    tester.expect(not trouble, expected="a MAPEM", observed=trouble)


def _find(document: Document, path: str) -> Any:
    """`junction`, `lane 1` and `group 1` stand for the longer ways to those."""
    junction = junction_of(document)
    starts = {f"lane {each['laneID']}": each for each in junction.get("laneSet", ())}
    starts |= {f"group {each['signalGroup']}": each for each in junction.get("states", ())}
    value: Any = document | starts | {"junction": junction}
    for part in path.split("."):
        is_item = isinstance(value, list) and part.isdigit() and int(part) < len(value)
        value = value[int(part)] if is_item else member(value, part)
    return value


def expect_members(tester: Tester, document: Document, table: Table) -> None:
    for row in table:
        found, wanted = _find(document, row["member"]), None if row["value"] == ABSENT else json.loads(row["value"])
        observed = ABSENT if found is None else json.dumps(found)
        tester.expect(found == wanted, expected=f"{row['member']} {row['value']}", observed=observed)


@STEPS.then("the MAP has:")
def map_has(tester: Tester, table: Table) -> None:
    expect_members(tester, _mapem(tester), table)


@STEPS.then("the nodes of the MAP's lanes lead to, in centimetres from the reference point:")
def nodes_lead_to(tester: Tester, table: Table) -> None:
    document = _mapem(tester)
    for row in table:
        nodes = (_find(document, f"lane {row['lane']}.nodeList.nodes") or [])[: int(row["node"])]
        offsets = [offset for node in nodes for offset in node["delta"].values() if member(offset, "x") is not None]
        wanted, found = (int(row["east"]), int(row["north"])), [sum(each[axis] for each in offsets) for axis in "xy"]
        allowed = 5 + math.hypot(*wanted) / 200
        expected = f"node {row['node']} of lane {row['lane']} within {allowed:.0f} cm of {wanted}"
        is_whole = len(offsets) == int(row["node"])
        observed = str(tuple(found)) if is_whole else "no such offset"
        tester.expect(is_whole and math.dist(wanted, found) <= allowed, expected=expected, observed=observed)


@STEPS.when("the device gives a time 6 seconds {off}", off=("ahead", "behind"))
def gives_wrong_time(tester: Tester, off: str) -> None:
    device = device_of(tester)
    device.send(device.time_reference(6 if off == "ahead" else -6))


@STEPS.then("the device is disconnected")
def device_is_disconnected(tester: Tester) -> None:
    is_closed = tester.scene.poll(lambda: device_of(tester).is_closed, bool, tester.settle_seconds)
    tester.expect(is_closed, expected=f"a closed connection within {tester.settle_seconds:g} s", observed="an open one")


@STEPS.then("the device has been sent nothing")
def was_sent_nothing(tester: Tester) -> None:
    device = device_of(tester)
    # The SPAT shows that the service has had time to pass the payload on.
    device.spat_after()
    tester.expect(
        not device.received_bytes, expected="no data at the device", observed=f"{device.received_bytes} bytes"
    )
