"""Steps that wait on a session's timers and limits. All of those come from the session's own JSON."""

import asyncio
import itertools
import math
import time
from collections.abc import Callable, Iterator

from roadproof.engine.checks import LATE, Blocked, Late, LeftOut, NotApplicable
from roadproof.engine.steps import Steps
from roadproof.suites.udap import DEFAULT_TIMESTAMPS_SECONDS
from roadproof.suites.udap.connection import MARKER_BYTES, Connection
from roadproof.suites.udap.parties import OVERHEAD_BYTES, Party
from roadproof.suites.udap.steps.sessions import await_admission
from roadproof.suites.udap.steps.stream import connect_as_visitor, expect_closed, longest_silence
from roadproof.suites.udap.tester import Tester
from roadwire.datagrams import KeepAlive, TimestampsRequest

STEPS = Steps()
BURST_SHARE = 0.8
LARGEST_PAYLOAD_BYTES = 60_000
MAX_PAYLOADS = 100_000
MAX_VOLUME_BYTES = 256 * 2**20

# Each response's skew, in limits. Any two of the first kind average less than one.
_CLOCKS: dict[str, Callable[[], Iterator[float]]] = {
    "within the limit, but for one response,": lambda: itertools.chain([0.4, 0.4, 1.2], itertools.repeat(0.4)),
    "far ahead": lambda: itertools.repeat(3.0),
    "far behind": lambda: itertools.repeat(-3.0),
}


def _interval(tester: Tester) -> float:
    return max(0.01, float(tester.scene.target.get("timestamps_seconds", DEFAULT_TIMESTAMPS_SECONDS)))


def _stated(tester: Tester, seconds: float) -> str:
    return f"{seconds:g} s, with a tolerance of {tester.tolerance:g} s"


def _pass_time(party: Party, seconds: float) -> None:
    party.until(lambda: False, seconds)


@STEPS.given("a singleplex TLC whose clock is {clock} is connected", clock=_CLOCKS)
def connect_with_clock(tester: Tester, clock: str) -> None:
    party = tester.open_session("singleplex TLC", tester.scope("A"))
    limit, shares = party.terms.seconds("clockDiffLimit"), _CLOCKS[clock]()
    if party.terms.seconds("clockDiffLimitDuration") < 2 * _interval(tester):
        # A window may hold a single response, which then is the average.
        shares = itertools.repeat(next(shares))

    def set_clock(connection: Connection) -> None:
        connection.skews = (share * limit for share in shares)

    party.connect(prepare=set_clock)
    party.until(lambda: party.connection.has_datagrams, tester.tolerance)


def _require_requests(party: Party) -> None:
    if not party.connection.of_type(TimestampsRequest):
        raise Blocked(f"The service never asked for the time; the connection is {party.connection.ending}.")


@STEPS.then("the TLC stays connected for a whole clock window")
def outlasts_clock_window(tester: Tester) -> None:
    party = tester.party("TLC")
    seconds = party.terms.seconds("clockDiffLimitDuration") + _interval(tester) + tester.tolerance
    _pass_time(party, tester.affordable(seconds))
    _require_requests(party)
    is_still_connected(tester, wait=0)


@STEPS.then("the TLC is disconnected for its clock")
def disconnected_for_clock(tester: Tester) -> None:
    party = tester.party("TLC")
    seconds = 2 * party.terms.seconds("clockDiffLimitDuration") + _interval(tester)
    _pass_time(party, tester.affordable(seconds + tester.tolerance))
    _require_requests(party)
    expect_closed(tester, f"a closed connection within {_stated(tester, seconds)}")


@STEPS.then("the TLC gets timestamps requests at the stated interval")
def gets_timestamps_requests(tester: Tester) -> None:
    party, interval = tester.party("TLC"), _interval(tester)
    connection, expected = party.connection, f"a request every {_stated(tester, interval)}"
    times = [connection.opened_at]
    # The first may greet the client, and only the later ones follow the schedule.
    for count in (1, 2, 3):
        wait = tester.affordable(times[-1] + interval + tester.tolerance - time.monotonic())
        if not party.until(lambda: len(connection.of_type(TimestampsRequest)) >= len(times), wait):
            _require_open(party)
            tester.expect(False, expected=expected, observed=f"none for {time.monotonic() - times[-1]:.2f} s")
        times.append(connection.of_type(TimestampsRequest)[count - 1].at)
        if count > 1 and times[-1] - times[-2] >= interval - tester.tolerance:
            tester.expect(True, expected=expected, observed="")
            return
    observed = f"one after {times[-1] - times[-2]:.2f} s"
    tester.scene.require_punctual()
    tester.scene.caution(
        "The service asks more often.", expected=expected, observed=observed, evidence=tester.trace.events()
    )


def _require_open(party: Party) -> None:
    if party.connection.is_closed:
        raise Blocked(f"The {party.name}'s connection was {party.connection.ending}, before the wait was over.")


@STEPS.then("the service is never silent towards the TLC for a keep-alive timeout")
def is_never_silent(tester: Tester) -> None:
    party, allowed = tester.party("TLC"), longest_silence(tester)
    _pass_time(party, 1.5 * allowed)
    _require_open(party)
    silence = max(party.connection.longest_silence, time.monotonic() - party.connection.heard_at)
    expected = f"data at least every {_stated(tester, allowed - tester.tolerance)}"
    tester.expect(silence <= allowed, expected=expected, observed=f"a silence of {silence:.2f} s")
    if silence > allowed - tester.tolerance:
        tester.scene.require_punctual()
        message, observed = "A client that keeps to the timeout would hang up.", f"a silence of {silence:.2f} s"
        tester.scene.caution(message, expected=expected, observed=observed, evidence=tester.trace.events())


@STEPS.when("the TLC sends only KeepAlives, shortly before each timeout")
def keep_alive_late(tester: Tester) -> None:
    party = tester.party("TLC")
    timeout = party.terms.seconds("keepAliveTimeout")
    party.act(lambda: party.connection.keep_alive(max(timeout - tester.tolerance, timeout / 2)))
    _pass_time(party, longest_silence(tester))


@STEPS.when("the TLC sends only payloads for longer than the timeout")
def send_only_payloads(tester: Tester) -> None:
    party, deadline = tester.party("TLC"), time.monotonic() + longest_silence(tester)
    timeout = party.terms.seconds("keepAliveTimeout")
    party.act(lambda: party.connection.keep_alive(None))
    while time.monotonic() < deadline and not party.connection.is_closed:
        if time.monotonic() - party.connection.spoke_at > timeout / 2:
            raise Late(f"{LATE} was late with a payload.")
        party.send(tester.identifier("A"))
        _pass_time(party, timeout / 5)
    party.act(lambda: party.connection.keep_alive(timeout / 5))


@STEPS.when("the TLC falls silent")
def falls_silent(tester: Tester) -> None:
    party = tester.party("TLC")
    party.connection.answers_timestamps = False
    party.act(lambda: party.connection.keep_alive(None))


@STEPS.then("the TLC is disconnected at its keep-alive timeout")
def disconnected_for_silence(tester: Tester) -> None:
    party, allowed = tester.party("TLC"), longest_silence(tester)
    _pass_time(party, party.connection.spoke_at + allowed - time.monotonic())
    expect_closed(tester, f"a closed connection after a silence of {_stated(tester, allowed - tester.tolerance)}")


@STEPS.then("the TLC is still connected")
def is_still_connected(tester: Tester, wait: float = 1) -> None:
    party = tester.party("TLC")
    _pass_time(party, wait * tester.tolerance)
    tester.expect(not party.connection.is_closed, expected="an open connection", observed=party.connection.ending)


def _require_modest(count: float, size: float) -> None:
    if count > MAX_PAYLOADS or count * size > MAX_VOLUME_BYTES:
        raise LeftOut(f"The session's limits would take {count:.0f} payloads of {size:.0f} bytes, which is too much.")


@STEPS.when("the TLC uses most of its {limit} at once, in two windows running", limit=("rate", "throughput"))
def send_bursts(tester: Tester, limit: str) -> None:
    party, identifier = tester.party("TLC"), tester.identifier("A")
    payloads, volume = (BURST_SHARE * budget for budget in party.budgets())
    frame_bytes = MARKER_BYTES + OVERHEAD_BYTES
    if limit == "rate":
        count, size = int(min(payloads, volume / frame_bytes)), 0
    else:
        count = int(min(payloads, max(4, math.ceil(volume / LARGEST_PAYLOAD_BYTES))))
        size = int(min(volume / max(1, count), LARGEST_PAYLOAD_BYTES)) - frame_bytes
    if count < 1 or size < 0:
        raise NotApplicable("The session's limits allow no burst.")
    _require_modest(count, size)
    window = max(map(party.terms.seconds, ("payloadRateLimitDuration", "payloadThroughputLimitDuration")))

    def burst() -> None:
        for _ in range(count):
            party.connection.send(party.compose(identifier, bytes(size)).payload)
        for _ in range(count if limit == "rate" else 0):
            party.connection.send(KeepAlive())

    party.act(burst)
    _pass_time(party, tester.affordable(window + tester.tolerance))
    party.act(burst)


@STEPS.when("the TLC keeps sending at twice its {limit} limit", limit=("rate", "throughput"))
def send_too_much(tester: Tester, limit: str) -> None:
    """It stays within the other limit, so that only the one under test can end the session."""
    party, identifier = tester.party("TLC"), tester.identifier("A")
    (rate, rate_window), (kilobytes, window) = map(party.terms.limit, ("payloadRateLimit", "payloadThroughputLimit"))
    if limit == "rate":
        per_second, size, window = 2 * rate, 0, rate_window
        is_apart = per_second * (MARKER_BYTES + OVERHEAD_BYTES) < kilobytes * 1000
    else:
        size = min(LARGEST_PAYLOAD_BYTES, math.ceil(4 * kilobytes * 1024 / rate))
        per_second = 2 * kilobytes * 1024 / size
        is_apart = per_second < BURST_SHARE * rate
    if not is_apart:
        raise NotApplicable(f"Twice the {limit} limit cannot be reached within the other limit.")
    seconds = tester.affordable(2 * window + tester.tolerance)
    _require_modest(per_second * seconds, size)
    tester.failure = f"a closed connection within {_stated(tester, 2 * window)}"

    async def flood() -> None:
        started, sent = time.monotonic(), 0
        while (elapsed := time.monotonic() - started) < seconds and not party.connection.is_closed:
            while sent < elapsed * per_second:
                party.connection.send(party.compose(identifier, bytes(size)).payload)
                sent += 1
            await asyncio.sleep(0.02)

    tester.scene.stage.waiter.run(flood())


@STEPS.then("the TLC has been disconnected")
def has_been_disconnected(tester: Tester) -> None:
    expect_closed(tester, tester.failure)


@STEPS.when("the TLC connects shortly before the listener expires")
def connect_late(tester: Tester) -> None:
    expiration, clock = tester.party("TLC").terms.expiration, tester.service.clock
    if expiration <= clock.earliest():
        raise Blocked("The listener's expiration had passed when the session was created. Check the two clocks.")
    tester.scene.wait(tester.affordable(expiration - tester.tolerance - clock.now()))
    connect_as_visitor(tester)
    if clock.now() > expiration - tester.tolerance / 4 and not (tester.visitor and _is_admitted(tester)):
        raise Late(f"{LATE} was too late for the listener.")


def _is_admitted(tester: Tester) -> bool:
    try:
        await_admission(tester.party("TLC"))
    except Blocked:
        return False
    return True


@STEPS.when("the listener expires")
def listener_expires(tester: Tester) -> None:
    # The expiration may have been cut to the second.
    expiration = tester.party("TLC").terms.expiration + 1
    tester.scene.wait(tester.affordable(expiration + tester.tolerance - tester.service.clock.earliest()))
