"""The fake controller, held to its ITF and to its own word without the suite."""

import binascii
import random
import socket
from contextlib import ExitStack, contextmanager
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from roadsim.vlog.controller import Controller
from roadsim.vlog.junction import junction_itf
from roadsim.vlog.output import Output, Scribe
from roadsim.vlog.policy import Policy
from roadsim.vlog.replay import Replay
from roadwire.errors import InputError
from roadwire.itf.topology import load_topology
from roadwire.vlog.lines import read_log
from roadwire.vlog.messages import Change, Information, Opaque, Program, Status, Subject, TimeReference, Timing
from support import control, reference, simulator

REAL_ITF = "udap-vlog-itf/data/itf/79190154_BOS210_ITF_COMPLETE.xml"
ZONE, START = ZoneInfo("Europe/Amsterdam"), 17_800_000_000
COLOUR_OF_STATE = {3: 0, 6: 1, 8: 2, 11: 2}


def run_plan(topology, seed, tenths, orders=()):
    output = Output(Scribe(ZONE, 10))
    controller = Controller(topology, Policy(1), output, 3000, random.Random(seed))
    for tenth in range(tenths):
        if tenth in orders:
            controller.plan.switch(orders[tenth], 2)
            controller.touch()
        controller.step(START + tenth)
    return output.take().decode().split()


def timed(lines):
    for message in (line.message for line in read_log(lines)):
        if isinstance(message, TimeReference):
            base = round(message.time.replace(tzinfo=ZONE).timestamp() * 10) - START
        elif getattr(message, "delta", None) is not None:
            yield base + message.delta, message


def colour_changes(lines):
    for time, message in timed(lines):
        if isinstance(message, Change) and message.subject is Subject.SIGNAL_GROUPS:
            yield from ((time, *item) for item in message.items)


@pytest.fixture(params=["bundled", "real"])
def topology(request):
    return load_topology(junction_itf().encode() if request.param == "bundled" else reference(REAL_ITF).read_bytes())


@pytest.mark.parametrize("seed", [1, 2])
def test_an_hour_keeps_every_clearance_and_every_promise_to_the_tenth(topology, seed):
    lines, [junction] = run_plan(topology, seed, 36_000), topology.intersections
    index = {group.number: group.vlog_index for group in junction.groups}
    changes = {number: [] for number in index.values()}
    for time, group, colour in colour_changes(lines):
        changes[group].append((time, colour))
    for own in changes.values():
        assert [colour for _, colour in own] == ([1, 2, 0] * len(own))[: len(own)]
        greens = [0, *(time for time, colour in own if colour == 1), 36_000]
        assert max(b - a for a, b in zip(greens, greens[1:], strict=False)) < 6000  # noqa: RUF007
    for conflict in junction.conflicts:
        for start in (time for time, colour in changes[index[conflict.entering]] if colour == 1):
            since, colour = max(
                (each for each in changes[index[conflict.leaving]] if each[0] <= start), default=(-999, 0)
            )
            assert colour == 0
            assert start - since >= conflict.clearance
    kept = 0
    for time, timing in (each for each in timed(lines) if isinstance(each[1], Timing)):
        for group, (phase,) in timing.groups:
            if end := next((each for each in changes[group] if each[0] > time), None):
                assert (COLOUR_OF_STATE[phase.state] + 1) % 3 == end[1]
                assert time + phase.minimum <= end[0] <= (end[0] if phase.maximum == -1 else time + phase.maximum)
                kept += 1
    assert kept > 2000
    subjects = {message.subject for _, message in timed(lines) if isinstance(message, Change)}
    assert subjects >= {Subject.DETECTORS, Subject.WAIT_REASONS}


def test_each_check_message_has_the_running_crc():
    crc, checks = 0xFFFF, 0
    for line in run_plan(load_topology(junction_itf().encode()), 1, 4000):
        if line.startswith("80"):
            assert int(line[-4:], 16) == crc
            checks += 1
        else:
            crc = binascii.crc_hqx(bytes.fromhex(line) + b"\x16", crc)
    assert checks >= 400


def test_programs_change_through_amber_and_all_red():
    orders = {300: Program.FLASHING, 400: Program.CONTROLLING, 900: Program.ALL_RED, 1200: Program.DARK}
    lines = run_plan(load_topology(junction_itf().encode()), 1, 1300, orders)
    changes = (m for _, m in timed(lines) if isinstance(m, Change) and m.subject is Subject.PROGRAM)
    assert [dict(each.items)[0] for each in changes] == [2, 3, 4, 5, 6, 4, 1]
    first = [colour for time, group, colour in colour_changes(lines) if group == 0 and time >= 300]
    assert (first[:3], first[-2:]) == ([5, 2, 0], [0, 4])
    assert not [time for time, _, colour in colour_changes(lines) if colour == 1 and (300 <= time < 450 or time >= 900)]


@contextmanager
def reading(url):
    with (
        socket.create_connection(("127.0.0.1", int(url.rpartition(":")[2])), timeout=60) as link,
        link.makefile() as file,
    ):
        yield (line.message for line in read_log(file))


def first(messages, kind, holds=lambda _: True):
    return next(each for each in messages if isinstance(each, kind) and holds(each))


def test_orders_reach_one_controller_of_several():
    with simulator("vlog", count=2, time_scale=0.1, timezone="UTC") as host, control(host) as sim, ExitStack() as stack:
        one, two = (stack.enter_context(reading(each["url"])) for each in sim.get("/controllers").json())
        opening = next(two)
        assert first(two, Information).controller == "SAMPLE"
        sim.post("/priority", json={"controller": 2, "signal_group": 1, "reason": "emergency"}).raise_for_status()
        first(two, Change, lambda m: m.subject is Subject.WAIT_REASONS and any(v & 2 for _, v in m.items))
        sim.post("/variant", json={"variant": 2}).raise_for_status()
        assert first(two, Change, lambda m: m.subject is Subject.OUTPUTS).items == ((0, 1),)
        sim.post("/program", json={"controller": 2, "program": "dark"}).raise_for_status()
        sim.post("/drift", json={"controller": 2, "seconds": 7200}).raise_for_status()
        assert first(two, TimeReference).time - opening.time > timedelta(hours=2)
        assert first(two, Status).values[0] == 1
        assert [each["program"] for each in sim.get("/controllers").json()] == ["controlling", "dark"]
        sim.post("/clock", json={"now": "2031-05-06T07:08:09Z"})
        assert (
            first(one, TimeReference, lambda m: m.time.year == 2031).time.date()
            == datetime.fromisoformat("2031-05-06").date()
        )
        assert sim.post("/priority", json={"controller": 2, "signal_group": 1}).status_code == 400
        assert sim.post("/priority", json={"signal_group": 99}).status_code == 404
        assert sim.post("/program", json={"controller": 3, "program": "dark"}).status_code == 404


@pytest.mark.parametrize("speed", [1, 7])
def test_a_replay_has_the_log_s_messages_at_its_speed(speed):
    path, output = reference("udap-vlog-itf/data/vlog-ccol/v31_timing.vlg"), Output(Scribe(ZONE, 10))
    replay = Replay(path, speed, output, 3000)
    while not replay.is_over:
        replay.step(START + output.now + 1)
    lines, original = output.take().decode().split(), path.read_text().split()
    ours, theirs = list(colour_changes(lines)), list(colour_changes(original[1:]))
    assert [each[1:] for each in ours] == [each[1:] for each in theirs]
    assert all(abs((a[0] - ours[0][0]) - (b[0] - theirs[0][0]) / speed) <= 1 for a, b in zip(ours, theirs, strict=True))
    assert 0 <= ours[0][0] < 100
    opaque = [[m.raw[3:] for *_, m in read_log(each) if isinstance(m, Opaque)] for each in (lines, original)]
    assert opaque[0] == opaque[1]


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"speed": 2}, "--speed is for --replay"),
        ({"replay": __file__}, "nothing to replay"),
        ({"itf": __file__}, "line 1"),
    ],
)
def test_a_wrong_start_names_its_cause(settings, words):
    with pytest.raises(InputError, match=words):
        simulator("vlog", **settings)
