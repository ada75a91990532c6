"""What must hold of anything that a service sends on a stream, and the part of that which binds a client too."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from roadproof.engine.checks import Check, check
from roadwire import datagrams
from roadwire.tcpstreaming import PREFIX, Decoder, Event, OutOfSync, Version, describe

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


def decoder_for(first_data: bytes) -> Decoder:
    """A missing version byte is one finding, and the frames can still be judged."""
    return Decoder(wants_version=first_data[0] != PREFIX[0])


def judge_envelope(sender: str, events: Sequence[Event]) -> Iterator[Check]:
    """The version byte, the framing and Bye, which both ends owe. `sender` starts the requirements' ids."""
    first = events[0]
    observed = f"0x{first.number:02X}" if isinstance(first, Version) else "a frame, with no version byte before it"
    yield check(f"{sender}.version", first == Version(1), expected="the byte 0x01 first", observed=observed)
    for event in events:
        if isinstance(event, OutOfSync):
            yield Check(f"{sender}.framing", "broken", "", "AA BB, a size above 0, and that many bytes", event.reason)
        elif not isinstance(event, Version):
            yield Check(f"{sender}.framing", "held")
    if byes := [index for index, event in enumerate(events) if isinstance(event, datagrams.Bye)]:
        after = ", ".join(describe(event)[0] for event in events[byes[0] + 1 :][:5])
        yield check(f"{sender}.bye-is-last", not after, expected="nothing after Bye", observed=after)


def judge_payload_datagram(sender: str, payload: datagrams.Payload, *, is_multiplex: bool) -> Check:
    holds = (payload.identifier is not None) == is_multiplex
    expected = "0x05 in a multiplex session" if is_multiplex else "0x04 in a singleplex session"
    return check(f"{sender}.payload-datagram", holds, expected=expected, observed=describe(payload)[0])


def judge_stream(arrivals: Sequence[Arrival], *, is_multiplex: bool) -> Iterator[Check]:
    if not arrivals:
        return
    yield from judge_envelope("udap.stream", [arrival.event for arrival in arrivals])
    for arrival in arrivals:
        if not isinstance(arrival.event, Version | OutOfSync):
            yield from judge_datagram(arrival, is_multiplex)


def judge_datagram(arrival: Arrival, is_multiplex: bool) -> Iterator[Check]:
    event = arrival.event
    if isinstance(event, datagrams.Malformed):
        yield Check("udap.stream.datagrams", "broken", "", "a datagram as its type defines it", event.reason)
    elif isinstance(event, datagrams.Unknown | datagrams.Token):
        message = "The service sends a datagram that a client cannot expect."
        yield Check("udap.stream.datagrams", "caution", message, "a type 0x00 or 0x02 to 0x07", describe(event)[0])
    else:
        yield Check("udap.stream.datagrams", "held")
    if isinstance(event, datagrams.Payload):
        yield judge_payload_datagram("udap.stream", event, is_multiplex=is_multiplex)
    if isinstance(event, datagrams.TimestampsRequest):
        holds = abs(event.t0 / 1000 - arrival.time) <= MAX_T0_ERROR_SECONDS
        expected = f"t0 within {MAX_T0_ERROR_SECONDS} s of {arrival.time * 1000:.0f}"
        yield check("udap.timestamps.utc", holds, expected=expected, observed=f"t0 {event.t0}")
