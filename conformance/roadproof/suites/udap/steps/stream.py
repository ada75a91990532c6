"""Steps about the handshake, framing and TLS."""

import ssl
from dataclasses import replace
from typing import Any
from urllib.parse import quote

from roadproof.engine.checks import Blocked
from roadproof.engine.steps import Steps
from roadproof.engine.tls import stream_context
from roadproof.suites.udap.connection import MARKER_BYTES
from roadproof.suites.udap.parties import CIPHER, OWN_MODE, UnreachedError
from roadproof.suites.udap.tester import NAMES, Tester
from roadwire import datagrams
from roadwire.tcpstreaming import VERSION, encode

STEPS = Steps()
LARGEST_DATAGRAM_BYTES = 63_000
_VISITS: dict[str, dict[str, Any]] = {
    "the TLC's token": {},
    "the TLC's token and version 0x7F": {"version": b"\x7f"},
    "the TLC's token and no TLS": {"tls": None},
    "an unknown token": {"token": "roadproof-no-such-token-0000000000000000000"},
    "an empty token": {"token": ""},
}


def longest_silence(tester: Tester, name: str = "TLC") -> float:
    return tester.affordable(tester.party(name).terms.seconds("keepAliveTimeout") + tester.tolerance)


@STEPS.given("the service has spoken to the TLC")
@STEPS.when("the service has spoken to the TLC")
def has_spoken(tester: Tester) -> None:
    party = tester.party("TLC")
    party.until(lambda: party.connection.has_datagrams, longest_silence(tester))
    tester.expect(party.connection.arrivals, expected="something from the service", observed="silence")


@STEPS.then("the stream keeps the rules")
@STEPS.then("every reply keeps the rules")
def keeps_the_rules(tester: Tester) -> None:
    """The rules judge all traffic. This only makes sure that there was some."""
    if not (tester.replies or any(each.arrivals for party in tester.history for each in party.connections)):
        raise Blocked("The service sent nothing.")


@STEPS.when("someone connects with {visit}", visit=_VISITS)
def someone_connects(tester: Tester, visit: str) -> None:
    party = tester.party("TLC")
    how = {"token": party.token, "version": VERSION, "tls": OWN_MODE} | _VISITS[visit]
    try:
        tester.visitor = party.dial("visitor", **how)
    except UnreachedError as error:
        _require_trust(error)
        tester.visitor = None
    if tester.visitor and how["tls"] is None:
        # What a TLS listener says to plain text is no TCPStreaming.
        tester.visitor.is_judged = False


def _require_trust(error: UnreachedError) -> None:
    if isinstance(error.__cause__, ssl.SSLCertVerificationError):
        raise error


@STEPS.then("that connection gets no stream")
def gets_no_stream(tester: Tester) -> None:
    party, visitor, expected = tester.party("TLC"), tester.visitor, "a connection that is refused or closed"
    if visitor is not None:
        seconds = max(longest_silence(tester), tester.settle_seconds)
        party.until(lambda: visitor.is_closed, seconds, visitor)
        tester.scene.require_punctual()
        has_lingered = (visitor.closed_at or 0) - visitor.opened_at > tester.settle_seconds
        if (has_lingered and visitor.has_datagrams) or not (visitor.is_closed or visitor.has_datagrams):
            message = "The service is slow to turn the connection away, or leaves it open and mute."
            tester.scene.caution(message, expected=expected, observed=visitor.ending, evidence=tester.trace.events())
            return
    tester.expect(visitor is None or visitor.is_closed, expected=expected, observed="one that stays open and streams")


@STEPS.then("that connection streams")
def streams(tester: Tester) -> None:
    party, visitor = tester.party("TLC"), tester.visitor
    if visitor is not None:
        party.until(lambda: visitor.has_datagrams, longest_silence(tester), visitor)
        party.until(lambda: visitor.is_closed, tester.tolerance / 5, visitor)
    observed = tester.failure
    if visitor:
        observed = f"one that was {visitor.ending}" if visitor.is_closed else "one that is open, but mute"
    holds = visitor and visitor.has_datagrams and not visitor.is_closed
    tester.expect(holds, expected="a connection that stays open and carries datagrams", observed=observed)


def connect_as_visitor(tester: Tester, tls: ssl.SSLContext | None = OWN_MODE) -> None:
    party = tester.party("TLC")
    try:
        party.connect(tls)
        tester.visitor = party.connection
    except UnreachedError as error:
        _require_trust(error)
        tester.visitor, tester.failure = None, str(error)


@STEPS.when("the TLC connects with TLS 1.2 and the named cipher suite")
def connect_securely(tester: Tester) -> None:
    context = stream_context(tester.scene.target)
    context.minimum_version = context.maximum_version = ssl.TLSVersion.TLSv1_2
    context.set_ciphers(CIPHER)
    connect_as_visitor(tester, context)


@STEPS.then("a handshake with {offer} fails", offer=("every other cipher suite", "only TLS 1.3"))
def handshake_fails(tester: Tester, offer: str) -> None:
    # No token is sent, so the certificate does not matter.
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.check_hostname, context.verify_mode = False, ssl.CERT_NONE
    if offer == "only TLS 1.3":
        context.minimum_version = ssl.TLSVersion.TLSv1_3
    else:
        context.maximum_version = ssl.TLSVersion.TLSv1_2
        context.set_ciphers(f"ALL:!{CIPHER}")
    try:
        transport = tester.party("TLC").dial("visitor", None, tls=context).transport
        agreed = " with ".join(reversed(((transport and transport.get_extra_info("cipher")) or ("TLS",))[:2]))
    except UnreachedError as error:
        if not isinstance(error.__cause__, ssl.SSLError | ConnectionResetError | ConnectionAbortedError):
            raise
        agreed = ""
    tester.expect(not agreed, expected="a failed handshake", observed=agreed)


@STEPS.when("the TLC sends a KeepAlive with the prefix {prefix}", prefix=("AB BB", "AA BA"))
def send_bad_prefix(tester: Tester, prefix: str) -> None:
    party, data = tester.party("TLC"), bytes.fromhex(prefix) + encode(datagrams.KeepAlive())[2:]
    party.act(lambda: party.connection.write(data, "Bad prefix", data.hex(" ").upper()))


@STEPS.when("the TLC sends a payload as datagram 0x04")
def send_plain(tester: Tester) -> None:
    party = tester.party("TLC")
    payload = replace(party.compose(tester.identifier("A")).payload, identifier=None)
    party.act(lambda: party.connection.send(payload))


@STEPS.then("the {name} is disconnected", name=NAMES)
def is_disconnected(tester: Tester, name: str) -> None:
    party = tester.party(name)
    party.until(lambda: party.connection.is_closed, tester.settle_seconds)
    expect_closed(tester, f"a closed connection within {tester.settle_seconds:g} s (settle_seconds)", name)


def expect_closed(tester: Tester, expected: str, name: str = "TLC") -> None:
    # Had we been late with a KeepAlive, the close would prove nothing.
    tester.scene.require_punctual()
    connection = tester.party(name).connection
    tester.expect(connection.is_closed, expected=expected, observed=f"one that is {connection.ending}")


@STEPS.when("the TLC sends payloads {how}", how=("byte by byte", "many in one write"))
def send_cut(tester: Tester, how: str) -> None:
    party, count = tester.party("TLC"), 2 if how == "byte by byte" else 10
    count = max(1, min(count, int(party.budgets()[0] / 2)))
    party.make_room(count, 4 * count)
    tester.sent = [party.compose(tester.identifier("A"), b"\xaa\xbb\x00\x01") for _ in range(count)]
    data = b"".join(encode(each.payload) + encode(datagrams.KeepAlive()) for each in tester.sent)
    pieces = [bytes([byte]) for byte in data] if how == "byte by byte" else [data]
    tester.scene.stage.waiter.run(party.connection.trickle(pieces, f"{count} payloads", how))


@STEPS.when("the TLC sends payloads in the largest frame")
def send_largest(tester: Tester) -> None:
    size = LARGEST_DATAGRAM_BYTES - datagrams.IDENTIFIED_HEADER_BYTES - MARKER_BYTES
    tester.sent = [tester.party("TLC").send(tester.identifier("A"), tester.scene.random.randbytes(size))]


@STEPS.then("the TLC's timestamps request is answered")
def timestamps_are_answered(tester: Tester) -> None:
    party, t0 = tester.party("TLC"), int(tester.service.clock.now() * 1000)
    party.act(lambda: party.connection.send(datagrams.TimestampsRequest(t0)))
    party.until(lambda: party.connection.of_type(datagrams.TimestampsResponse), tester.settle_seconds)
    echoed = [
        each.event.t0 for each in party.connection.arrivals if isinstance(each.event, datagrams.TimestampsResponse)
    ]
    tester.expect(t0 in echoed, expected=f"0x07 with t0 {t0}", observed=f"t0 {echoed[0]}" if echoed else "no response")


@STEPS.when("the operator orders the TLC to reconnect")
def order_reconnect(tester: Tester) -> None:
    tester.scene.control("POST", f"/sessions/{quote(tester.party('TLC').token, safe='')}/reconnect")


@STEPS.then("the TLC gets Reconnect")
def gets_reconnect(tester: Tester) -> None:
    party = tester.party("TLC")
    is_ordered = party.until(lambda: party.connection.of_type(datagrams.Reconnect), tester.settle_seconds)
    tester.expect(is_ordered, expected="datagram 0x03", observed=f"none; the connection is {party.connection.ending}")
