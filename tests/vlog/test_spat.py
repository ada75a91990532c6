"""The expected values are the tables of UDAP TLC part 1, 3.3."""

from datetime import datetime

import pytest

from itf_samples import itf, variant
from roadwire.files import read_lines
from roadwire.itf.spat import SpatConverter, spats_of_log
from roadwire.itf.topology import load_topology
from roadwire.its import codec
from roadwire.its.signals import reason_of
from roadwire.vlog.lines import read_log
from roadwire.vlog.messages import Change, Check, Phase, Status, Subject, TimeReference, Timing
from roadwire.vlog.timeline import Timeline, find_timezone
from support import reference

AMSTERDAM = find_timezone("Europe/Amsterdam")
PLAIN = load_topology(itf().encode())


def spat(*messages, at="2026-01-05T09:00:00", delta=0, topology=PLAIN):
    converter = SpatConverter(topology, AMSTERDAM)
    for message in (TimeReference(datetime.fromisoformat(at)), *messages):
        converter.take(message)
        converter.spat(converter.timeline.reference)
    return codec.decode(converter.spat(converter.take(Check(0, delta)))).document["spat"]["intersections"][0]


def events(intersection):
    return intersection["states"][0]["state-time-speed"]


def timing(*phases, delta=0):
    return Timing(delta, ((0, phases),))


def program(status, source=0):
    return Status(Subject.PROGRAM, 0, (status, 0, source))


def waiting(*bits):
    return Change(Subject.WAIT_REASONS, 0, ((0, sum(1 << bit for bit in bits)),))


def test_the_fields_that_come_from_the_map():
    found = spat(delta=1234)
    assert (found["name"], found["id"], found["revision"]) == ("Sample", {"region": 31001, "id": 347}, 5)
    assert [(each["signalGroup"], each["movementName"]) for each in found["states"]] == [(1, "sg1"), (2, "sg2")]
    assert (found["moy"], found["timeStamp"]) == (4 * 1440 + 8 * 60 + 2, 3400)


@pytest.mark.parametrize(
    ("messages", "state", "bits"),
    [
        ([], "unavailable", {7, 14}),
        ([program(0)], "unavailable", set()),
        ([program(1)], "dark", {10}),
        ([program(2, 2)], "caution-Conflicting-Traffic", {8}),
        ([program(2, 5)], "caution-Conflicting-Traffic", {3}),
        ([program(2, 6)], "caution-Conflicting-Traffic", {3}),
        ([program(3)], "permissive-clearance", set()),
        ([program(4)], "stop-And-Remain", set()),
        ([program(5)], "unavailable", {7}),
    ],
)
def test_the_program_sets_state_and_status(messages, state, bits):
    found = spat(*messages)
    assert events(found) == [{"eventState": state}]
    assert {row for row, bit in enumerate(found["status"], start=1) if bit == "1"} == bits


def test_the_twelve_phase_states_in_order():
    assert [each["eventState"] for each in events(spat(timing(*map(Phase, range(12)))))] == [
        *("unavailable", "dark", "stop-And-Remain", "stop-And-Remain", "pre-Movement", "permissive-Movement-Allowed"),
        *("protected-Movement-Allowed", "permissive-clearance", "protected-clearance", "caution-Conflicting-Traffic"),
        *("permissive-clearance", "protected-clearance"),
    ]


def test_both_ends_of_each_confidence_class():
    starts = [0, 22, 37, 48, 57, 63, 69, 74, 78, 82, 86, 89, 92, 95, 97, 99]
    for percentages in (starts, [each - 1 for each in [*starts[1:], 101]]):
        found = events(spat(timing(*(Phase(3, minimum=1, confidence=each) for each in percentages))))
        assert [each["timing"]["confidence"] for each in found] == list(range(16))


def test_wait_reasons_by_priority_and_on_the_first_event_only():
    weightiest_first = [
        *((1, "emergencyVehiclePriority"), (4, "vehicleHeight"), (0, "publicTransportPriority"), (2, "trainPriority")),
        *((3, "bridgeOpen"), (6, "trafficJam"), (8, "meteringActive"), (9, "truckPriority")),
        *((10, "bicyclePlatoonPriority"), (11, "unknown"), (7, "tunnelClosure"), (5, "weather"), (15, "unknown")),
    ]
    for rank, (_, name) in enumerate(weightiest_first):
        found = events(spat(timing(Phase(3), Phase(6)), waiting(*(bit for bit, _ in weightiest_first[rank:]))))
        assert list(map(reason_of, found)) == [name, None]
    assert reason_of(events(spat(waiting(1), waiting()))[0]) is None


def test_only_another_program_status_clears_the_register():
    known = [timing(Phase(3)), waiting(1)]
    assert reason_of(events(spat(*known, program(5), program(5, 2)))[0]) == "emergencyVehiclePriority"
    assert events(spat(*known, program(4), program(5))) == [{"eventState": "unavailable"}]


@pytest.mark.parametrize(
    ("phase", "delta", "expected"),
    [
        (
            Phase(3, 0, 10, 900, 700, -1, 1200),
            0,
            {"minEndTime": 35410, "maxEndTime": 300, "likelyTime": 100, "nextTime": 600},
        ),
        (Phase(3, 0, 10, -1, -1), 0, {"minEndTime": 35410}),
        (Phase(3, 0, -1, 900), 0, None),
        (Phase(3, 0, 10, 900), 650, None),
    ],
    ids=["across-the-hour", "unknown", "no-minimum", "minimum-in-an-earlier-minute"],
)
def test_time_marks(phase, delta, expected):
    assert events(spat(timing(phase), at="2026-01-05T09:59:00", delta=delta))[0].get("timing") == expected


def test_the_year_turns_in_utc():
    last, first = (spat(timing(Phase(3, 0, 700)), at="2027-01-01T00:59:30", delta=delta) for delta in (0, 300))
    assert [(each["moy"], events(each)[0]["timing"]["minEndTime"]) for each in (last, first)] == [
        (525599, 400),
        (0, 400),
    ]


def test_an_indicator_outranks_a_period():
    times = "<days>7</days><beginTime>22:00:00</beginTime><endTime>09:30:00</endTime>"
    indicator = "<vlogIndicator><vlogCat>US</vlogCat><vlogIdx>9</vlogIdx><matchValue>1</matchValue></vlogIndicator>"
    variants = variant(1, 11, f"<activePeriods><activePeriod>{times}</activePeriod></activePeriods>") + variant(
        2, 22, indicator
    )
    topology, output_on = load_topology(itf(variants=variants).encode()), Change(Subject.OUTPUTS, 0, ((9, 1),))
    assert spat(topology=topology)["enabledLanes"] == [11]
    assert spat(output_on, topology=topology)["enabledLanes"] == [22]
    assert "enabledLanes" not in spat(topology=topology, at="2026-01-05T09:30:00")


def test_a_real_logs_spats_foretell_its_own_signal_changes():
    messages = [line.message for line in read_log(read_lines(reference("udap-vlog-itf/data/vlog-ccol/v31_timing.vlg")))]
    spats, timeline, checked, ambers = (
        dict(spats_of_log(load_topology(itf(23).encode()), AMSTERDAM, messages)),
        Timeline(AMSTERDAM),
        0,
        {},
    )
    for message in messages:
        if isinstance(message, TimeReference):
            timeline.set(message.time)
        if not (isinstance(message, Change) and message.subject is Subject.SIGNAL_GROUPS and timeline.reference):
            continue
        now = timeline.at(message.delta)
        for index, colour in message.items:
            if colour == 2:
                ambers[index] = now
            elif colour == 0 and index in ambers:
                shown = max(time for time in spats if time < now - 1)
                [event] = codec.decode(spats[shown]).document["spat"]["intersections"][0]["states"][index][
                    "state-time-speed"
                ]
                assert event["eventState"].endswith("clearance")
                assert (event["timing"]["minEndTime"] + 1) % 36000 == now % 36000
                checked += ambers.pop(index) > 0
    assert checked > 50
