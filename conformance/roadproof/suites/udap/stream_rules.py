"""What must hold of anything that a service sends on a stream."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from roadproof.engine.checks import Check, check
from roadwire import datagrams
from roadwire.tcpstreaming import Event, OutOfSync, Version, describe

MAX_T0_ERROR_SECONDS = 600
"""Wide enough for any clock that is merely off, and narrower than any time zone."""

RULED = frozenset(
    [f"udap.stream.{name}" for name in ("version", "framing", "datagrams", "payload-datagram", "bye-is-last")]
    + ["udap.timestamps.utc"]
)
CONDITIONAL = {"udap.stream.bye-is-last": "The service never said Bye."}


@dataclass(frozen=True)
class Arrival:
    event: Event
    at: float
    """On the monotonic clock."""
    time: float
    """Seconds since 1970, on the service's clock as far as we know it."""


def judge_stream(arrivals: Sequence[Arrival], *, is_multiplex: bool) -> Iterator[Check]:
    if not arrivals:
        return
    events = [arrival.event for arrival in arrivals]
    observed = _words(events[0]) if isinstance(events[0], Version) else "a frame, with no version byte before it"
    yield check("udap.stream.version", events[0] == Version(1), expected="the byte 0x01 first", observed=observed)
    for arrival in arrivals:
        yield from _judge_event(arrival, is_multiplex)
    if byes := [index for index, event in enumerate(events) if isinstance(event, datagrams.Bye)]:
        after = ", ".join(describe(event)[0] for event in events[byes[0] + 1 :][:5])
        yield check("udap.stream.bye-is-last", not after, expected="nothing after Bye", observed=after)


def _judge_event(arrival: Arrival, is_multiplex: bool) -> Iterator[Check]:
    event = arrival.event
    if isinstance(event, Version):
        return
    if isinstance(event, OutOfSync):
        yield Check("udap.stream.framing", "broken", "", "AA BB, a size above 0, and that many bytes", event.reason)
        return
    yield Check("udap.stream.framing", "held")
    if isinstance(event, datagrams.Malformed):
        yield Check("udap.stream.datagrams", "broken", "", "a datagram as its type defines it", event.reason)
    elif isinstance(event, datagrams.Unknown | datagrams.Token):
        message = "The service sends a datagram that a client cannot expect."
        yield Check("udap.stream.datagrams", "caution", message, "a type 0x00 or 0x02 to 0x07", describe(event)[0])
    else:
        yield Check("udap.stream.datagrams", "held")
    if isinstance(event, datagrams.Payload):
        holds = (event.identifier is not None) == is_multiplex
        expected = "0x05 in a multiplex session" if is_multiplex else "0x04 in a singleplex session"
        yield check("udap.stream.payload-datagram", holds, expected=expected, observed=describe(event)[0])
    if isinstance(event, datagrams.TimestampsRequest):
        holds = abs(event.t0 / 1000 - arrival.time) <= MAX_T0_ERROR_SECONDS
        expected = f"t0 within {MAX_T0_ERROR_SECONDS} s of {arrival.time * 1000:.0f}"
        yield check("udap.timestamps.utc", holds, expected=expected, observed=f"t0 {event.t0}")


def _words(event: Event) -> str:
    return " ".join(describe(event)).strip()
