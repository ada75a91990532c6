"""Steps that send V-Log and read the SPAT. What is expected comes from the features' tables."""

import json
from datetime import UTC, datetime
from typing import Any

from roadproof.engine.checks import Blocked
from roadproof.engine.steps import Steps, Table
from roadproof.junctions.drawings import SignalChart
from roadproof.suites.udap.conversion.device import UnreadableError, junction_of
from roadproof.suites.udap.conversion.junction import index_of
from roadproof.suites.udap.steps.map import ABSENT, device_of, expect_members, is_dialled
from roadproof.suites.udap.tester import Tester
from roadwire.its.codec import SPATEM, Document
from roadwire.its.signals import reason_of
from roadwire.vlog.messages import Change, Check, Phase, Status, Subject, Timing

STEPS = Steps()
RED, GREEN = 3, 6
_BITS = {"failureFlash": 2, "trafficDependentOperation": 6, "standbyOperation": 7, "off": 9, "noValidSPAT": 13}
_MARKS = {"minimum": "minEndTime", "maximum": "maxEndTime", "likely": "likelyTime", "next": "nextTime"}


def _timing(group: int, *phases: Phase) -> Timing:
    return Timing(0, ((index_of(group), phases),))


def _waiting(group: int, bits: int) -> Change:
    return Change(Subject.WAIT_REASONS, 0, ((index_of(group), bits),))


def _program(status: int | str, source: int | str = 0) -> Status:
    return Status(Subject.PROGRAM, 0, (int(status), 0, int(source), 0, 0, 0))


def _spat(tester: Tester, *messages: Status | Change | Timing) -> Document:
    return device_of(tester).spat_after(*messages)


def _events(spatem: Document, group: int = 1) -> list[Any]:
    for state in junction_of(spatem)["states"]:
        if state["signalGroup"] == group:
            return list(state["state-time-speed"])
    raise Blocked(f"The SPAT has no signal group {group}.")


def _expect_equal(tester: Tester, subject: str, wanted: Any, found: Any) -> None:
    tester.expect(found == wanted, expected=f"{subject}: {json.dumps(wanted)}", observed=json.dumps(found))


@STEPS.given("a device is streaming V-Log")
def is_streaming(tester: Tester, *, has_variants: bool = False) -> None:
    is_dialled(tester, has_variants=has_variants)
    device_of(tester).send(device_of(tester).time_reference())
    _spat(tester)


@STEPS.given("a device with variants is streaming V-Log")
def is_streaming_with_variants(tester: Tester) -> None:
    is_streaming(tester, has_variants=True)


@STEPS.when("the device sends a check message, a time reference and a phase timing")
def sends_no_trigger(tester: Tester) -> None:
    device = device_of(tester)
    device.send(Check(0, 0), device.time_reference(), _timing(1, Phase(RED, minimum=50)))


@STEPS.then("no SPAT comes until the next check message")
def no_early_spat(tester: Tester) -> None:
    device = device_of(tester)
    # Longer than merging, which would otherwise hide an early SPAT in the later one.
    is_early = device.broker.until(lambda: device.heard(SPATEM), 0.15)
    if not is_early:
        _spat(tester)
    tester.expect(
        not is_early and len(device.heard(SPATEM)) == 1, expected="one SPAT, at the end", observed="an earlier one"
    )


@STEPS.then("the first SPAT has:")
def first_spat_has(tester: Tester, table: Table) -> None:
    device_of(tester).send(device_of(tester).time_reference())
    try:
        spatem = _spat(tester)
    except UnreadableError as error:
        tester.scene.fail(expected="a SPATEM", observed=str(error), evidence=tester.trace.events())
    expect_members(tester, spatem, table)


@STEPS.then("a SPAT has the time of its check message")
def has_time(tester: Tester) -> None:
    device = device_of(tester)
    # Ahead of the real time, so that a service which stamps its own shows.
    device.delta += 7
    junction, tenths = junction_of(_spat(tester)), device.reference + device.delta
    year = datetime(datetime.fromtimestamp(tenths // 10, UTC).year, 1, 1, tzinfo=UTC)
    wanted = {"moy": (tenths // 10 - int(year.timestamp())) // 60, "timeStamp": tenths % 600 * 100}
    _expect_equal(tester, "the time", wanted, {name: junction.get(name) for name in wanted})


@STEPS.then("each program status gives its state:")
def program_states(tester: Tester, table: Table) -> None:
    for row in table:
        _expect_equal(
            tester, row["name"], [{"eventState": row["state"]}], _events(_spat(tester, _program(row["status"])))
        )


def _bits(spatem: Document) -> list[str]:
    names = {number: name for name, number in _BITS.items()}
    return [
        names.get(number, f"bit {number}") for number, bit in enumerate(junction_of(spatem)["status"]) if bit == "1"
    ]


@STEPS.then("the status says that there is no valid SPAT")
def has_no_valid_spat(tester: Tester) -> None:
    device = device_of(tester)
    bits = [name for name in _bits(device.read(device.heard(SPATEM)[-1][1])) if name != "trafficDependentOperation"]
    _expect_equal(tester, "before any program status", ["noValidSPAT"], bits)


@STEPS.then("each program status sets its bit:")
def status_bits(tester: Tester, table: Table) -> None:
    for row in table:
        found = _bits(_spat(tester, _program(row["status"], row["source"])))
        _expect_equal(tester, f"status {row['status']} from source {row['source']}", [row["bit"]], found or ["none"])


@STEPS.then("one phase timing with these events gives them in order:")
def phase_states(tester: Tester, table: Table) -> None:
    phases = (Phase(int(row["V-Log"]), minimum=10 * number) for number, row in enumerate(table, start=1))
    # The other groups take turns, so that the report has a plan to draw.
    turns = (
        _timing(n, Phase(RED, minimum=20 * n - 30), Phase(GREEN, minimum=20 * n - 15), Phase(RED, minimum=120))
        for n in range(2, 7)
    )
    spatem, chart = _spat(tester, _timing(1, *phases), *turns), SignalChart()
    chart.take_spat(junction_of(spatem), spatem["spat"])
    tester.scene.figures += filter(None, [chart.draw("the test junction")])
    found = [event["eventState"] for event in _events(spatem)]
    for row, state in zip(table, [*found, *[ABSENT] * len(table)], strict=False):
        _expect_equal(tester, f"state {row['V-Log']}", row["state"], state)


@STEPS.then("these times give these marks:")
def time_marks(tester: Tester, table: Table) -> None:
    given = [{name: int(row[name]) for name in _MARKS if row[name] != ABSENT} for row in table]
    spatem = _spat(tester, *(_timing(group, Phase(RED, **times)) for group, times in enumerate(given, start=1)))
    sent = device_of(tester).reference + device_of(tester).delta
    for group, row in enumerate(table, start=1):
        wanted = {name: (sent + int(row[name])) % 36_000 for name in _MARKS.values() if row[name] != ABSENT}
        subject = f"{json.dumps(given[group - 1])} at the mark {sent % 36_000}"
        _expect_equal(tester, subject, wanted, _events(spatem, group)[0].get("timing", {}))


@STEPS.then("both ends of each range give its confidence:")
def confidences(tester: Tester, table: Table) -> None:
    for end in ("from", "thru"):
        phases = [Phase(RED, minimum=10, likely=20, confidence=int(row[end])) for row in table]
        spatem = _spat(tester, *(_timing(group, phase) for group, phase in enumerate(phases, start=1)))
        for group, row in enumerate(table, start=1):
            found = _events(spatem, group)[0].get("timing", {}).get("confidence")
            _expect_equal(tester, f"{row[end]} percent", int(row["confidence"]), found)


@STEPS.then("each wait reason outranks all those below it:")
def reasons(tester: Tester, table: Table) -> None:
    bits = [1 << int(row["bit"]) for row in table]
    waiting = (_waiting(group, sum(bits[group - 1 :])) for group in range(1, len(table) + 2))
    spatem = _spat(tester, _timing(1, Phase(RED, minimum=10), Phase(GREEN, minimum=90)), *waiting)
    for group, row in enumerate(table, start=1):
        subject = f"bit {row['bit']} with those below it"
        _expect_equal(tester, subject, row["stateChangeReason"], reason_of(_events(spatem, group)[0]))
    _expect_equal(tester, "no bit", None, reason_of(_events(spatem, len(table) + 1)[0]))


def _register(spatem: Document) -> list[str]:
    event = _events(spatem)[0]
    return [name for name, is_kept in (("timing", "timing" in event), ("reason", reason_of(event))) if is_kept]


@STEPS.given("a signal group has a phase timing and a wait reason")
def has_timing_and_reason(tester: Tester) -> None:
    found = _register(_spat(tester, _timing(1, Phase(RED, minimum=3000)), _waiting(1, 2)))
    _expect_equal(tester, "the group's event", ["timing", "reason"], found)


@STEPS.then("they outlast the program status 5")
def outlast(tester: Tester) -> None:
    _expect_equal(tester, "what is kept", ["timing", "reason"], _register(_spat(tester, _program(5))))


@STEPS.then("they are gone after the program status 4 and then 5")
def are_cleared(tester: Tester) -> None:
    changes = (Change(Subject.PROGRAM, 0, ((0, status),)) for status in (4, 5))
    _expect_equal(tester, "what is kept", [], _register(_spat(tester, *changes)))


@STEPS.then("with output {output:d} at {value:d} the enabled lane is {lane:d}")
def enabled_lane(tester: Tester, output: int, value: int, lane: int) -> None:
    spatem = _spat(tester, Change(Subject.OUTPUTS, 0, ((output, value),)))
    _expect_equal(tester, f"enabledLanes with the output at {value}", [lane], junction_of(spatem).get("enabledLanes"))


@STEPS.when("the device sends {count:d} phase timings and check messages in under half a second")
def sends_quickly(tester: Tester, count: int) -> None:
    device = device_of(tester)
    for number in range(1, count + 1):
        state = GREEN if number == count else RED
        device.send(_timing(1, Phase(state, minimum=number))._replace(delta=device.delta), Check(0, device.delta))
        tester.scene.wait(0.005)


@STEPS.then("the SPATs are merged to ten a second, and the last has the newest timing")
def are_merged(tester: Tester) -> None:
    device = device_of(tester)

    def is_newest() -> bool:
        return bool(_events(device.read(device.heard(SPATEM)[-1][1]))[0]["eventState"].endswith("Allowed"))

    tester.expect(
        device.broker.until(is_newest, tester.settle_seconds), expected="the last timing", observed="an older one"
    )
    times = [at for at, _ in device.heard(SPATEM)]
    seconds = times[-1] - times[0]
    allowed = int(10 * seconds) + 3
    tester.expect(
        len(times) <= allowed, expected=f"at most {allowed} SPATs in {seconds:.2f} s", observed=str(len(times))
    )
