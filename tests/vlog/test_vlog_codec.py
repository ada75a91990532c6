import tracemalloc
from datetime import UTC, datetime

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from roadwire.files import read_lines
from roadwire.vlog import messages as m
from roadwire.vlog.codec import RunningCrc, VlogError, decode, encode, to_line
from roadwire.vlog.lines import BrokenLine, read_log
from roadwire.vlog.messages import Subject
from roadwire.vlog.timeline import Timeline, find_timezone
from support import reference

wall = datetime.fromisoformat


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("012018091115000000", m.TimeReference(wall("2018-09-11T15:00:00"))),
        ("012001010116000020", m.TimeReference(wall("2001-01-01T16:00:00.2"))),
        ("0600614201", m.Change(Subject.DETECTORS, 6, ((66, 1),))),
        ("0804111B", m.Change(Subject.INPUTS, 65, ((13, 1),))),
        ("0C006113", m.Change(Subject.OUTPUTS, 6, ((9, 1),))),
        ("0D00000E00001200000000", m.Status(Subject.SIGNAL_GROUPS, 0, (0, 0, 0, 0, 1, 2, *[0] * 8))),
        ("2C00210045", m.Change(Subject.LONG_OUTPUTS, 2, ((34, 1),))),
        ("2671C2050002090002", m.Change(Subject.WAIT_REASONS, 1820, ((5, 2), (9, 2)))),
        ("1408C102", m.Change(Subject.PROGRAM, 140, ((0, 2),))),
        ("246BD10E011F080000001E0021001E", m.Timing(1725, ((14, (m.Phase(8, 0, 30, 33, 30),)),))),
        ("24000100012D03FFFFFFFFFF", m.Timing(0, ((0, (m.Phase(3, None, -1, -1, None, -1),)),))),
        ("800030CC78", m.Check(0xCC78, 3)),
        ("0A00210300A1", m.Opaque(bytes.fromhex("0A00210300A1"))),
    ],
)
def test_lines_whose_reading_is_known(line, message):
    decoded = decode(bytes.fromhex(line))
    assert (type(decoded), decoded, to_line(message)) == (type(message), message, line)


@pytest.mark.parametrize(
    ("line", "time"), [("010018051007050000", "2018-05-10T07:05:00"), ("012018123124000000", "2019-01-01T00:00:00")]
)
def test_a_year_without_century_and_hour_24(line, time):
    assert decode(bytes.fromhex(line)).time == wall(time)


def test_the_repeated_autumn_hour_runs_forward():
    timeline = Timeline(find_timezone("Europe/Amsterdam"))
    times = [timeline.set(wall(f"2026-10-25T{clock}")) for clock in ("02:50", "02:55", "02:00", "02:05")]
    assert [datetime.fromtimestamp(each / 10, UTC).strftime("%H:%M") for each in times] == [
        "00:50",
        "00:55",
        "01:00",
        "01:05",
    ]


def test_every_real_log_is_read_written_back_and_passes_its_checks():
    paths = [path for kind in ("vlg", "csv") for path in reference("udap-vlog-itf/data").glob(f"vlog-*/*.{kind}")]
    verified = []
    for path in paths:
        crc = RunningCrc(None)
        for line in read_log(read_lines(path)):
            assert not isinstance(line, BrokenLine), (path.name, line)
            assert decode(encode(line.message)) == line.message
            if not isinstance(line.message, m.TimeReference | m.TimeCorrection | m.Status):
                assert encode(line.message) == line.raw, (path.name, line)
            crc.add(line.raw)
            if isinstance(line.message, m.Check):
                verified.append(crc.verify(line.message))
    assert len(paths) >= 13
    assert True in verified
    assert False not in verified


def test_a_changed_line_breaks_one_check_only():
    crc = RunningCrc()
    crc.add(bytes.fromhex("0E00310302"))
    assert crc.verify(m.Check(0xCC78, 3)) is False
    crc.value = 0xFFFF
    crc.add(bytes.fromhex("0E00310301"))
    assert crc.verify(m.Check(0xCC78, 3)) is True


@seed(1)
@settings(max_examples=400, database=None, deadline=None)
@given(st.sampled_from([0, 1, 4, 5, 6, 8, 13, 20, 36, 37, 38, 44, 127, 128]), st.binary(max_size=12))
def test_any_bytes_are_a_message_or_a_clear_error(kind, rest):
    try:
        message = decode(bytes([kind]) + rest)
    except VlogError as error:
        assert str(error)
    else:
        assert encode(message)[0] == kind


def test_broken_lines_are_named_and_reading_goes_on():
    lines = ["time;type;message\n", "0e00310301\r\n", "\n", "0E0031\n", "0E0X\n", "0E0\n", 'now;14;"0E00310301";\n']
    found = [(each.number, getattr(each, "reason", "read")) for each in read_log(lines)]
    assert found == [
        (2, "read"),
        (4, "a message of type 14 has 3 bytes, and should have 5"),
        (5, "'X' is no hex digit"),
        (6, "3 hex digits make no whole bytes"),
        (7, "read"),
    ]


def test_a_long_log_and_an_endless_line_take_little_memory(tmp_path):
    (tmp_path / "a.vlg").write_text("0E00310301\n" * 50_000 + "0" * 20_000_000 + "\n0E00310301\n")
    tracemalloc.start()
    broken = [each.number for each in read_log(read_lines(tmp_path / "a.vlg")) if isinstance(each, BrokenLine)]
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (broken, peak < 2_000_000) == ([50_001], True)
