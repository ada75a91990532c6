"""Steps that send a client what it must be able to read."""

import time
from itertools import pairwise

from roadproof.engine.checks import Blocked
from roadproof.engine.steps import Steps
from roadproof.suites.udap.client.broker import Broker
from roadproof.suites.udap.stream_rules import Arrival
from roadwire import datagrams
from roadwire.datagrams import KeepAlive, MonitorPayload, Payload, TimestampsResponse
from roadwire.tcpstreaming import HEADER_BYTES, describe, encode

STEPS = Steps()
PAYLOAD_TYPE = 0xEE
"""Unlikely to mean anything, so that no client tries to decode our filling."""
_CUTS = {
    "header": (range(1, HEADER_BYTES), "The client assumes that a frame header arrives in one read."),
    "data": (range(HEADER_BYTES, HEADER_BYTES + 9), "The client assumes that a frame's data arrives in one read."),
}


@STEPS.given("the client is streaming")
def is_streaming(broker: Broker) -> None:
    broker.require_streamer()
    broker.rig.start()
    broker.await_stream()
    # So that our next frame does not share a read with the version byte.
    broker.rig.until(lambda: False, broker.stream.opened + 0.1 - time.monotonic())


@STEPS.when("the service asks for the time")
def asks_for_time(broker: Broker) -> None:
    broker.ask_time()
    broker.rig.until(lambda: broker.responses() or not broker.stream.is_live, broker.patience + broker.rig.tolerance)
    if not broker.responses():
        broker.excuse_early_leaver()


@STEPS.then("the response repeats t0")
def repeats_t0(broker: Broker) -> None:
    if broker.responses():
        broker.await_responses()
    responses, seconds = broker.responses(), broker.patience + broker.rig.tolerance
    observed = f"t0 {responses[0][0].t0}" if responses else broker.trouble() or f"no response within {seconds:g} s"
    broker.scene.expect(not broker.unanswered(), expected=f"0x07 with t0 {broker.probes[0].t0}", observed=observed)


def _response(broker: Broker) -> tuple[TimestampsResponse, Arrival]:
    if not broker.responses():
        raise Blocked("The client gave no timestamps response.")
    return broker.responses()[0]


@STEPS.then("the response comes at once")
def comes_at_once(broker: Broker) -> None:
    seconds, allowed = _response(broker)[1].at - broker.probes[0].at, 0.5
    broker.scene.expect(
        seconds <= allowed, expected=f"a response within {allowed:g} s", observed=f"one after {seconds:.2f} s"
    )


@STEPS.then("the client's clock is within the limit")
def clock_is_within(broker: Broker) -> None:
    (response, arrival), limit = _response(broker), broker.session.terms.seconds("clockDiffLimit")
    # The client read its clock at some time between our request and its response.
    asked, answered = broker.probes[0].t0 / 1000, arrival.time
    error = max(max(asked - moment / 1000, moment / 1000 - answered) for moment in (response.t1, response.t2))
    expected, times = f"t1 and t2 within {limit:g} s of {asked * 1000:.0f}", f"t1 {response.t1} and t2 {response.t2}"
    broker.scene.expect(error <= limit, expected=expected, observed=f"{times}, {error:.1f} s off")
    broker.scene.expect(response.t1 <= response.t2, expected="t1 no later than t2", observed=times)


@STEPS.given("it reads whole frames")
def reads_whole_frames(broker: Broker) -> None:
    broker.ask_time()
    broker.await_responses()
    if not broker.stream.is_live:
        broker.excuse_early_leaver()
        raise Blocked("The client's connection ends at a plain timestamps request.")
    if not broker.unanswered():
        broker.answer_seconds = broker.responses()[-1][1].at - broker.probes[-1].at


@STEPS.when("the service sends a frame whose {part} is cut up", part=_CUTS)
def sends_pieces(broker: Broker, part: str) -> None:
    (cuts, broker.mistake), rig, stream, frame = _CUTS[part], broker.rig, broker.stream, broker.new_probe()
    # A client that reads seldom must still find the pieces apart.
    pause = min(1.2, max(0.04, 1.5 * (broker.answer_seconds or 0)))
    cuts = cuts[1:3] if pause > 0.3 else cuts
    rig.hold(stream, True)
    try:
        for start, end in pairwise([0, *cuts, len(frame)]):
            if stream.is_live:
                rig.write(stream, frame[start:end], "Piece of a frame", frame[start:end].hex(" ").upper())
                rig.until(lambda: not stream.is_live, pause)
    finally:
        rig.hold(stream, False)


@STEPS.when("the service sends many frames in one write")
def sends_many(broker: Broker) -> None:
    broker.mistake = "The client assumes that a read holds one frame."
    data = b"".join(encode(KeepAlive()) * 9 + broker.new_probe() for _ in range(3))
    broker.rig.write(broker.stream, data, "30 frames in one write", "27 KeepAlives and 3 timestamps requests")


def _payload(broker: Broker, size: int) -> Payload:
    """One whose datagram has that size."""
    session, now = broker.session, int(time.time() * 1000)
    identifier = session.terms.session["details"]["tlcIdentifiers"][0] if session.is_multiplex else None
    is_monitor = session.type == "Monitor"
    header = (
        datagrams.encode_monitor_payload(MonitorPayload("sample-publisher", now, now, PAYLOAD_TYPE, b"")) * is_monitor
    )
    room = size - (datagrams.IDENTIFIED_HEADER_BYTES if identifier else datagrams.PAYLOAD_HEADER_BYTES)
    return Payload(datagrams.MONITOR_TYPE if is_monitor else PAYLOAD_TYPE, now, header.ljust(room, b"."), identifier)


@STEPS.when("the service sends a small payload")
@STEPS.when("the service sends a frame of {size:d} bytes")
def sends_payload(broker: Broker, size: int = 100) -> None:
    payload, rig = _payload(broker, size), broker.rig
    broker.mistake = f"The client cannot read a frame of {size} bytes." if size > 100 else ""
    rig.write(broker.stream, encode(payload), *describe(payload))
    # Apart, so that a client which mishandles joined frames is not blamed here too.
    rig.until(lambda: not broker.stream.is_live, min(1.2, 0.1 + 1.5 * (broker.answer_seconds or 0)))
    broker.ask_time()


@STEPS.given("it takes a small payload")
def takes_small_payload(broker: Broker) -> None:
    sends_payload(broker)
    if trouble := broker.trouble():
        raise Blocked(f"The client does not take even a small payload: {trouble}.")


_READS_ON = "a client that reads on, and answers the timestamps request"


@STEPS.then("the client reads on")
def reads_on(broker: Broker) -> None:
    if trouble := broker.trouble():
        broker.scene.fail(expected=_READS_ON, observed=trouble, message=broker.mistake)
    if broker.answer_seconds is None:
        raise Blocked("The client answers no timestamps request, so nothing shows what it has read.")
    broker.scene.expect(not broker.unanswered(), expected=_READS_ON, observed="no response")


@STEPS.then("the client should read on")
def should_read_on(broker: Broker) -> None:
    if trouble := broker.trouble():
        broker.scene.caution(broker.mistake, expected=_READS_ON, observed=trouble)
