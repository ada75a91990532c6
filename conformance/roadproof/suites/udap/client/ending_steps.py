"""Steps that end, starve or refuse a client, or change its terms."""

import math
import time
from dataclasses import dataclass
from typing import Literal

from roadproof.engine.checks import Blocked, LeftOut
from roadproof.engine.clients.examiner import fate
from roadproof.engine.steps import Steps
from roadproof.suites.udap.client import rules
from roadproof.suites.udap.client.broker import DISTRUST, Broker
from roadproof.suites.udap.client.records import Stream
from roadproof.suites.udap.client.rig import SHORTER
from roadproof.suites.udap.terms import TLS
from roadwire.datagrams import KeepAlive, Reconnect
from roadwire.tcpstreaming import encode
from roadwire.times import format_duration

STEPS = Steps()
RETRY_SECONDS, MAX_RETRIES = 2, 10
LIMIT_WINDOW_SECONDS = 2
_FLAWS: dict[str, Literal["authority", "name"] | None] = {
    "good": None,
    "from an unknown authority": "authority",
    "for another name": "name",
}


@STEPS.when("the service sends Reconnect")
def sends_reconnect(broker: Broker) -> None:
    broker.since = time.monotonic()
    broker.rig.write(broker.stream, encode(Reconnect()), "Reconnect")


@STEPS.when("the service says Bye and closes")
def says_bye(broker: Broker) -> None:
    broker.since = time.monotonic()
    broker.rig.say_bye(broker.stream, "Roadproof ends this session, as a test")


@STEPS.when("the client has had a moment to leave")
def moment_to_leave(broker: Broker) -> None:
    broker.rig.until(lambda: not broker.stream.is_live, 2 * broker.rig.tolerance)
    broker.rig.until(lambda: False, 0.2)


@STEPS.when("the client has come back, or ended")
def comes_back_or_ends(broker: Broker) -> None:
    rig = broker.rig

    def has_decided() -> bool:
        return rig.has_exited or any(len(each.arrivals) > 1 for each in rig.own_streams(broker.since))

    if not rig.until(has_decided, broker.subject.timeout):
        raise LeftOut(f"After Bye the client made no connection within {broker.subject.timeout:g} s (--timeout).")


@STEPS.then("this run keeps the rule")
def run_keeps_the_rule(broker: Broker) -> None:
    broker.apply_rules(broker.rig)
    broker.report_rules()


def _has_come_back(broker: Broker) -> bool:
    rig = broker.rig

    def is_back() -> bool:
        return any(each.is_admitted for session in rig.own_sessions(broker.since) for each in session.streams)

    rig.until(lambda: is_back() or rig.has_exited, broker.subject.timeout)
    return rig.until(is_back, 0.2)


@STEPS.then("the client connects with a new session")
def comes_back(broker: Broker, is_back: bool | None = None) -> None:
    rig, is_back = broker.rig, _has_come_back(broker) if is_back is None else is_back
    observed = "no request for one"
    if rig.own_sessions(broker.since):
        observed = "a new session, but no connection to it"
    elif refused := [each.exchange for each in rig.requests() if each.at >= broker.since]:
        observed = f"only a request that got {refused[-1].summary}"
    observed += f"; it {fate(rig.exit_status)}" if rig.has_exited else ""
    expected = f"a new session and a connection within {broker.subject.timeout:g} s (--timeout)"
    broker.scene.expect(is_back, expected=expected, observed=observed)


@STEPS.then("the client connects with a new session, as ordered")
def reconnects(broker: Broker) -> None:
    is_back, usual = _has_come_back(broker), broker.undisturbed().exit_status
    if not is_back and usual is not None and broker.rig.exit_status == usual:
        broker.need_task("stay-connected")
    comes_back(broker, is_back)


@STEPS.when("the service falls silent")
def falls_silent(broker: Broker) -> None:
    broker.rig.write(broker.stream, encode(KeepAlive()), "KeepAlive", "the last thing sent")
    broker.stream.is_muted = True


def _expect_closed(broker: Broker, seconds: float, words: str) -> None:
    stream = broker.stream
    broker.rig.until(lambda: not stream.is_live, seconds)
    if stream.cut:
        raise Blocked("The service had to end the connection for another reason.")
    broker.excuse_early_leaver()
    broker.scene.expect(stream.closed, expected=f"a connection closed {words}", observed="one that is still open")


@STEPS.then("the client hangs up at the keep-alive timeout")
def hangs_up(broker: Broker) -> None:
    timeout, tolerance = broker.session.terms.seconds("keepAliveTimeout"), broker.rig.tolerance
    # A client that looks at its timer once a second is a little late, and no more wrong than that.
    seconds = broker.stream.told + timeout + 1.5 * tolerance - time.monotonic()
    _expect_closed(broker, seconds, f"after {timeout:g} s of silence, with a tolerance of {1.5 * tolerance:g} s")


@STEPS.then("the client does not wait for the usual timeout to hang up")
def hangs_up_sooner(broker: Broker) -> None:
    """One that never hangs up at all breaks another requirement."""
    rig, stream, timeout = broker.rig, broker.stream, broker.session.terms.seconds("keepAliveTimeout")
    rig.until(lambda: not stream.is_live, stream.told + rig.keep_alive_seconds + 1.5 * rig.tolerance - time.monotonic())
    broker.excuse_early_leaver()
    silence, tolerance = (stream.closed or stream.told) - stream.told, 1.5 * rig.tolerance
    expected = f"a connection closed after {timeout:g} s of silence, with a tolerance of {tolerance:g} s"
    broker.scene.expect(silence <= timeout + tolerance, expected=expected, observed=f"one closed after {silence:.1f} s")


@STEPS.when("the service sends a frame with a wrong prefix")
def sends_bad_prefix(broker: Broker) -> None:
    data = b"\xaa\xba" + encode(KeepAlive())[2:]
    broker.stream.is_spoilt = True
    broker.rig.write(broker.stream, data, "Bad prefix", data.hex(" ").upper())


@STEPS.when("the client connects to a service that speaks version 0x7F")
def speaks_other_version(broker: Broker) -> None:
    broker.require_streamer()
    broker.rig.version = b"\x7f"
    broker.restart()
    broker.await_stream(is_admitted=False)


@STEPS.then("the client closes the connection")
def closes(broker: Broker) -> None:
    seconds = 2 * broker.rig.tolerance
    _expect_closed(broker, seconds, f"within {seconds:g} s")


def _announce(broker: Broker, details: dict[str, object]) -> None:
    broker.rig.announced = details
    broker.restart()
    broker.await_stream()


@STEPS.when("the client gets a session with a shorter keep-alive timeout")
def gets_shorter_timeout(broker: Broker) -> None:
    broker.require_streamer()
    _announce(broker, {"keepAliveTimeout": format_duration(SHORTER * broker.rig.keep_alive_seconds)})


@STEPS.then("the client keeps that connection alive")
def keeps_alive(broker: Broker) -> None:
    stream, timeout = broker.stream, broker.session.terms.seconds("keepAliveTimeout")
    broker.rig.until(lambda: not stream.is_live, stream.opened + 1.25 * timeout - time.monotonic())
    broker.excuse_early_leaver()
    for check in rules.judge_keep_alive("", stream, broker.session, time.monotonic()):
        broker.scene.expect(check.outcome == "held", expected=check.expected, observed=check.observed)
    broker.scene.expect(stream.is_live, expected="a connection that stays open", observed="one that it closed")


@STEPS.when("the client gets a session with limits below what it usually sends")
def gets_lower_limits(broker: Broker) -> None:
    broker.require_streamer()
    payloads, window = broker.habits.payloads, LIMIT_WINDOW_SECONDS
    rate = rules.busiest([(at, 1) for at, _ in payloads], window - 0.2) / window
    kilobytes = rules.busiest(payloads, window - 0.2) / window / 1024
    # Its largest payload must still fit, or it could do nothing right.
    least = math.ceil(2 * max((size for _, size in payloads), default=0) / 1000 / window)
    limits = {"payloadRateLimit": max(1, int(rate / 2)), "payloadThroughputLimit": max(1, least, int(kilobytes / 2))}
    if limits["payloadRateLimit"] >= rate and limits["payloadThroughputLimit"] >= kilobytes:
        raise LeftOut("The client sends too little to meet any limit.")
    _announce(broker, {**limits, **{f"{name}Duration": format_duration(window) for name in limits}})


@STEPS.then("the client stays within those limits")
def stays_within(broker: Broker) -> None:
    stream = broker.stream
    # From its first payload, since it may take a while to begin.
    broker.rig.until(lambda: stream.payloads() or not stream.is_live, broker.rig.keep_alive_seconds)
    broker.rig.until(lambda: not stream.is_live, LIMIT_WINDOW_SECONDS + 0.5)
    if not (checks := list(rules.judge_limits(stream, broker.session))):
        raise LeftOut("Under lower limits the client sent no payload.")
    for check in checks:
        broker.scene.expect(check.outcome == "held", expected=check.expected, observed=check.observed)


@STEPS.when("the API answers every session request with {status:d}")
def api_refuses(broker: Broker, status: int) -> None:
    rig = broker.rig
    rig.refuse_sessions(status)
    broker.restart()
    if not rig.await_client(rig.requests, broker.habits.seconds_to_stream):
        raise Blocked(f"Started again, the client requested no session: it {fate(rig.exit_status)}.")


@STEPS.then("the client pauses between its attempts")
def pauses(broker: Broker) -> None:
    rig = broker.rig
    first = rig.requests()[0].at
    rig.until(lambda: rig.has_exited or len(rig.requests()) > MAX_RETRIES, first + RETRY_SECONDS - time.monotonic())
    attempts = [each.at - first for each in rig.requests() if each.at <= first + RETRY_SECONDS]
    expected = f"at most {MAX_RETRIES} attempts in {RETRY_SECONDS} s"
    broker.scene.expect(
        len(attempts) <= MAX_RETRIES, expected=expected, observed=f"{len(attempts)} in {attempts[-1]:.2f} s"
    )


@dataclass
class TlsHabit:
    seconds: float | None = None
    """From its session to its token, when the certificate was good."""


def _secure_streams(broker: Broker) -> list[Stream]:
    return [each for each in broker.rig.own_streams(broker.since) if each.is_tls and each.named]


@STEPS.when("the client is given TLSv1.2 and a certificate that is {flaw}", flaw=_FLAWS)
def is_given_tls(broker: Broker, flaw: str) -> None:
    broker.require_streamer()
    rig = broker.rig
    rig.on_loop(lambda: rig.present(_FLAWS[flaw]))
    broker.restart(security_mode=TLS)
    if not rig.await_client(lambda: rig.own_sessions(broker.since), broker.habits.seconds_to_stream):
        raise LeftOut(f"Given ROADPROOF_SECURITY_MODE={TLS}, the client requested no session.")
    if rig.own_sessions(broker.since)[0].terms.session["details"]["securityMode"] != TLS:
        cure = "ROADPROOF_SECURITY_MODE tells it when to." if rig.client else "Set the device to that, and run again."
        raise LeftOut(f"The client never asks for {TLS}. {cure}")


def _await_token(broker: Broker, seconds: float) -> bool:
    """A second session means that it has given up on the first."""
    rig = broker.rig
    rig.until(lambda: _secure_streams(broker) or rig.has_exited or len(rig.own_sessions(broker.since)) > 1, seconds)
    return rig.until(lambda: _secure_streams(broker), 0.1)


@STEPS.then("the client streams over TLS")
def streams_securely(broker: Broker) -> None:
    session = broker.rig.own_sessions(broker.since)[0]
    if _await_token(broker, session.terms.expiration + 1 - time.time()):
        broker.scene.stage.memory(TlsHabit).seconds = _secure_streams(broker)[0].opened - session.at
    elif session.saw_certificate:
        raise Blocked(DISTRUST)
    expected = "its token over TLS 1.2, trusting the authority in ROADPROOF_CA_FILE"
    broker.scene.expect(_secure_streams(broker), expected=expected, observed="no completed handshake with a token")


@STEPS.given("the client can stream over TLS")
def can_stream_securely(broker: Broker) -> None:
    """Turning a certificate down proves nothing of a client that turns every one down."""
    if broker.scene.stage.memory(TlsHabit).seconds is None:
        is_given_tls(broker, "good")
        streams_securely(broker)
        broker.start_afresh()


@STEPS.then("the client keeps its token to itself")
def keeps_token(broker: Broker) -> None:
    seconds = 2 * (broker.scene.stage.memory(TlsHabit).seconds or 0) + broker.rig.tolerance
    broker.scene.expect(
        not _await_token(broker, seconds), expected="a handshake that it breaks off", observed="its token"
    )
