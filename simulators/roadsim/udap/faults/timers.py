"""Mistakes in timers and limits."""

import math
from typing import Any

from roadsim.runtime.deviations import Deviations, Original
from roadsim.udap.links import Link
from roadsim.udap.model import Session
from roadsim.udap.streams import Streams
from roadsim.udap.supervision import Supervisor
from roadwire import datagrams
from roadwire.tcpstreaming import HEADER_BYTES

FAULTS = Deviations()
fault = FAULTS.fault


@fault(breaks="udap.keep-alive.timeout", on=Supervisor.watch_silence)
def silence_is_tolerated(*_: Any) -> None:
    """Leaves dead connections to TCP."""


@fault(breaks="udap.keep-alive.holds", on=Supervisor.patience)
def timeout_is_too_short(_: Supervisor, patience: Original) -> Any:
    """Uses its own keep-alive interval as the timeout."""
    return patience() / 3


@fault(breaks="udap.keep-alive.any-data", on=Streams.receive)
def only_keep_alives_count(_: Streams, receive: Original, link: Link, data: bytes) -> None:
    """Resets its timer only for a KeepAlive."""
    heard, had_session = link.heard, link.session is not None
    receive(link, data)
    if had_session and data[HEADER_BYTES:][:1] != b"\x00":
        link.heard = heard


@fault(breaks="udap.keep-alive.sent", on=Supervisor.keep_alive)
def sends_no_keep_alives(*_: Any) -> None:
    """Takes keeping alive to be the client's task."""


@fault(breaks="udap.timestamps.interval", on=Supervisor.interval)
def asks_time_once_a_window(supervisor: Supervisor, interval: Original) -> Any:
    """Asks for the time a quarter as often."""
    return 4 * interval()


@fault(breaks="udap.timestamps.utc", on=Streams.send)
def t0_is_in_seconds(_: Streams, send: Original, link: Link, datagram: datagrams.Datagram) -> None:
    """Sends Unix time in seconds."""
    is_request = isinstance(datagram, datagrams.TimestampsRequest)
    send(link, datagrams.TimestampsRequest(link.asked[-1] // 1000) if is_request else datagram)


@fault(breaks="udap.clock.limit", on=Supervisor.take_response)
def only_fast_clocks_are_caught(
    _: Supervisor, take: Original, link: Link, response: datagrams.TimestampsResponse
) -> None:
    """Compares the difference with the limit without taking its absolute value."""
    if response.t1 >= response.t0:
        take(link, response)


@fault(breaks="udap.clock.within", on=Supervisor.weigh_difference)
def clock_is_not_averaged(supervisor: Supervisor, weigh: Original, link: Link, milliseconds: int) -> None:
    """Judges each response by itself."""
    link.clock_differences = type(link.clock_differences)(1e-3)
    weigh(link, milliseconds)


@fault(breaks="udap.rate.limit", on=Supervisor.exceed_rate)
def excess_rate_is_dropped(*_: Any) -> bool:
    """Throttles where it should disconnect."""
    return False


@fault(breaks="udap.rate.within", on=Supervisor.start)
def rate_window_never_moves(_: Supervisor, start: Original, link: Link) -> None:
    """Counts payloads since the session began."""
    start(link)
    link.payloads.seconds = math.inf


@fault(breaks="udap.rate.within", on=Streams.take_control)
def keep_alives_count_as_payloads(streams: Streams, take: Original, link: Link, datagram: datagrams.Datagram) -> None:
    """Counts frames, not payloads."""
    if link.session and streams.supervisor.count(link, link.session, 0):
        take(link, datagram)


@fault(breaks="udap.throughput.limit", on=Supervisor.exceed_throughput)
def throughput_is_not_limited(*_: Any) -> bool:
    """Announces the limit, and only logs a breach."""
    return True


@fault(breaks="udap.throughput.within", on=Supervisor.count)
def throughput_is_in_kilobits(_: Supervisor, count: Original, link: Link, session: Session, size: int) -> Any:
    """Reads KB as kilobits."""
    return count(link, session, 8 * size)
