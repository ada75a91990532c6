"""What must hold of a client's requests and streams."""

import json
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any
from urllib.parse import urlsplit

from roadproof.engine.checks import Check, Outcome, check
from roadproof.engine.contract import Contract, judge_request_label
from roadproof.engine.exchange import Exchange
from roadproof.suites.udap.client.records import SESSION_TYPES, Granted, Stream
from roadproof.suites.udap.rules import API
from roadproof.suites.udap.stream_rules import Arrival, judge_envelope, judge_payload_datagram
from roadwire import datagrams
from roadwire.jsontext import member
from roadwire.tcpstreaming import HEADER_BYTES, PREFIX, VERSION, OutOfSync, Version, describe

_CONTRACT = Contract(API)
MAX_ORIGIN_ERROR_SECONDS = 60
IN_FLIGHT_SECONDS = 1
JITTER_SECONDS = 0.1
"""A window is judged this much shorter, since payloads can bunch up on the way."""


def _named(words: Mapping[str, str]) -> dict[str, str]:
    return {f"udap.client.{name}": reason for names, reason in words.items() for name in names.split()}


_ALWAYS = _named(
    {
        "login session-request media-type": "The client requested no session.",
        "version token-first token-once framing datagrams monitor-only-receives": "The client sent no datagram.",
        "payload-datagram scope payload-type origin": "The client sent no payload.",
        "bye-is-last": "The client never said Bye.",
    }
)
RULED = frozenset(_ALWAYS)
UNSEEN = _ALWAYS | _named(
    {
        "connects-in-time": "The client was granted no session.",
        "keep-alive": "The client did not stay connected for a whole keepAliveTimeout.",
        "rate throughput": "The client sent no payload.",
    }
)


def is_for_role(exchange: Exchange, role: str) -> bool:
    """Whether it is a try at a session of this role. One that names no known type counts for any."""
    if exchange.method not in ("POST", "PUT") or "session" not in urlsplit(exchange.url).path.lower():
        return False
    named = member(exchange.request_json, "type") or member(exchange.json, "type")
    return named == SESSION_TYPES[role] or named not in list(SESSION_TYPES.values())


def judge_request(exchange: Exchange, target: Mapping[str, Any], role: str, *, is_excused: bool) -> Iterator[Check]:
    """`is_excused` says that a refusal was not of the client's making."""
    requirement, request = "udap.client.session-request", f"{exchange.method} {urlsplit(exchange.url).path}"
    if exchange.operation not in ("createSession", "updateSession"):
        yield Check(requirement, "broken", "", f"POST {API.base_path}/sessions", request)
        return
    token = exchange.request_headers.get("x-authorization")
    observed = "a token that it was not given" if token else "no X-Authorization header"
    holds = token and exchange.status != 401
    yield check(
        "udap.client.login", holds, expected=f"ROADPROOF_{role.upper()}_TOKEN in X-Authorization", observed=observed
    )
    yield judge_request_label("udap.client.media-type", exchange)
    body = exchange.request_json
    if error := exchange.request_json_error:
        yield Check(requirement, "broken", "", "a JSON body", f"a body that is {error}")
        return
    mistakes = [each.breaking(requirement) for each in _CONTRACT.request_mistakes(exchange.operation, body)]
    yield from mistakes
    if mistakes:
        return
    domain = body.get("domain", target["domain"])
    yield check(
        requirement, domain == target["domain"], expected=f"the domain {target['domain']}", observed=json.dumps(domain)
    )
    if exchange.is_refusal and exchange.status != 401 and not is_excused and domain == target["domain"]:
        # What a PUT may change is the operator's rule, not the standard's.
        outcome: Outcome = "caution" if exchange.status == 400 else "broken"
        yield Check(requirement, outcome, "", "a request that the service can grant", exchange.summary)


def judge_stream(stream: Stream, session: Granted) -> Iterator[Check]:
    if not (arrivals := stream.arrivals[:]):
        return
    yield from judge_envelope("udap.client", [each.event for each in arrivals])
    arrivals = [each for each in arrivals if not isinstance(each.event, Version)]
    if not arrivals and stream.named:
        yield from judge_unfinished_token(stream.start, session)
    if arrivals and not isinstance(arrivals[0].event, OutOfSync):
        yield from judge_token(arrivals[0].event, stream, session)
    for arrival in arrivals:
        if not isinstance(arrival.event, OutOfSync):
            yield from judge_datagram(arrival, session)


def judge_unfinished_token(start: bytes, session: Granted) -> Iterator[Check]:
    """The whole token has come, and yet its frame is not complete."""
    header = start.removeprefix(VERSION)[:HEADER_BYTES]
    size, wanted = int.from_bytes(header[2:]), len(session.terms.listener.token) + 1
    if header.startswith(PREFIX) and size > wanted:
        why = ", which is little-endian" if int.from_bytes(header[2:], "little") == wanted else ""
        yield Check("udap.client.framing", "broken", "", f"the size {wanted} for its Token", f"the size {size}{why}")


def judge_token(first: Any, stream: Stream, session: Granted) -> Iterator[Check]:
    is_token = isinstance(first, datagrams.Token)
    observed = "a Token that is not its session's" if is_token else f"{describe(first)[0]} first"
    holds = is_token and first.token == session.terms.listener.token
    yield check(
        "udap.client.token-first", holds, expected="Token, with the token of the session's reply", observed=observed
    )
    if holds:
        was_used = any(each.is_admitted for each in session.streams[: session.streams.index(stream)])
        yield check(
            "udap.client.token-once", not was_used, expected="a new session from the API", observed="the old token"
        )


def judge_datagram(arrival: Arrival, session: Granted) -> Iterator[Check]:
    event = arrival.event
    is_sound = not isinstance(event, datagrams.Malformed | datagrams.Unknown)
    observed = "" if is_sound else ": ".join(describe(event))
    yield check("udap.client.datagrams", is_sound, expected="a datagram as its type defines it", observed=observed)
    is_payload = isinstance(event, datagrams.Payload)
    if session.type == "Monitor":
        yield check("udap.client.monitor-only-receives", not is_payload, expected="no payload", observed="a payload")
    elif isinstance(event, datagrams.Payload):
        yield from _payload(event, arrival, session)


def _payload(payload: datagrams.Payload, arrival: Arrival, session: Granted) -> Iterator[Check]:
    now = arrival.time
    yield judge_payload_datagram("udap.client", payload, is_multiplex=session.is_multiplex)
    scope = {name for name in session.scope if arrival.at < session.removed.get(name, math.inf) + IN_FLIGHT_SECONDS}
    holds = payload.identifier is None or payload.identifier.upper() in scope
    expected = "" if holds else f"one of {', '.join(sorted(scope))}"
    yield check("udap.client.scope", holds, expected=expected, observed=json.dumps(payload.identifier))
    holds = payload.type < datagrams.FIRST_RESERVED_TYPE
    yield check("udap.client.payload-type", holds, expected="a type below 0xF0", observed=f"0x{payload.type:02X}")
    error, limit = abs(payload.origin / 1000 - now), session.terms.seconds("clockDiffLimit")
    if error <= limit + 1:
        yield Check("udap.client.origin", "held")
    else:
        expected, observed = f"about {now * 1000:.0f}", f"{payload.origin}, which is {error:.0f} s off"
        yield Check(
            "udap.client.origin", "broken" if error > MAX_ORIGIN_ERROR_SECONDS else "caution", "", expected, observed
        )


def judge_arrival(sessions: Sequence[Granted], now: float) -> Iterator[Check]:
    """An expiration may have been cut to the second."""
    requirement, expected = "udap.client.connects-in-time", "a connection before listener.expiration"
    for session in sessions:
        if session.streams:
            late = session.streams[0].opened_time - session.terms.expiration
            is_in_time = late <= 0 or (late <= 1 and session.streams[0].is_admitted)
            yield check(requirement, is_in_time, expected=expected, observed=f"one {late:.1f} s after it")
    if (
        sessions
        and not any(each.streams or each.saw_certificate for each in sessions)
        and now > sessions[0].terms.expiration + 1
    ):
        yield Check(requirement, "broken", "", expected, "none")


def judge_keep_alive(requirement: str, stream: Stream, session: Granted, now: float) -> Iterator[Check]:
    timeout = session.terms.seconds("keepAliveTimeout")
    if stream.is_admitted and (stream.closed or stream.cut or now) - stream.opened > timeout:
        expected = f"data at least every {timeout:g} s (keepAliveTimeout)"
        yield check(
            requirement, stream.silence < timeout, expected=expected, observed=f"a silence of {stream.silence:.3f} s"
        )


def judge_limits(stream: Stream, session: Granted) -> Iterator[Check]:
    if not (payloads := stream.payloads()):
        return
    rate, window = session.terms.limit("payloadRateLimit")
    most = busiest([(at, 1) for at, _ in payloads], window - JITTER_SECONDS)
    expected = f"at most {rate * window:g} payloads in {window:g} s (payloadRateLimit)"
    yield check("udap.client.rate", most <= rate * window, expected=expected, observed=f"{most}")
    kilobytes, window = session.terms.limit("payloadThroughputLimit")
    most = busiest(payloads, window - JITTER_SECONDS)
    expected = f"at most {kilobytes * window:g} KB in {window:g} s (payloadThroughputLimit)"
    yield check(
        "udap.client.throughput", most <= kilobytes * window * 1024, expected=expected, observed=f"{most / 1024:.1f} KB"
    )


def busiest(amounts: Sequence[tuple[float, int]], seconds: float) -> int:
    """The greatest sum within any window of that length."""
    most = total = start = 0
    for at, amount in amounts:
        total += amount
        while amounts[start][0] < at - max(0.0, seconds):
            total -= amounts[start][1]
            start += 1
        most = max(most, total)
    return most
