import json

import pytest

from itf_samples import itf
from support import roadproof

LOG = "0E00310101\n012026010509000000\n1300000250\n24001100010503001E\n260021000002\n"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "a junction.XML").write_text(itf())
    (tmp_path / "a.vlg").write_text(LOG.lower().replace("\n", "\r\n\r\n"), encoding="utf-16")
    return tmp_path


def test_an_itf_becomes_a_map_which_reads_back_as_hex_or_binary(folder):
    assert roadproof(folder, "convert", "a junction.XML", "-o", "map.hex").status == 0
    (folder / "map.uper").write_bytes(bytes.fromhex((folder / "map.hex").read_text()))
    whole = json.loads(roadproof(folder, "convert", "a junction.XML", "--to", "json").stdout)
    assert whole.pop("control")[0]["groups"][1]["alias"] == "sg2"
    for name in ("map.hex", "map.uper"):
        assert json.loads(roadproof(folder, "convert", name).stdout) == [whole]


def test_a_log_becomes_spats(folder):
    options = ["convert", "a.vlg", "--itf", "a junction.XML"]
    spats = json.loads(roadproof(folder, *options, "--to", "json", "--timezone", "UTC").stdout)
    assert [each["time"] for each in spats] == [f"2026-01-05T09:00:00.{tenth}00Z" for tenth in range(3)]
    [event] = spats[-1]["spat"]["intersections"][0]["states"][0]["state-time-speed"]
    assert (event["timing"], event["stateChangeReason"]) == ({"minEndTime": 31}, "emergencyVehiclePriority")
    assert [line[:4] for line in roadproof(folder, *options).stdout.split()] == ["0104"] * 3


def test_a_broken_line_is_named_and_the_rest_is_converted(folder):
    (folder / "b.vlg").write_text(LOG + "0E0031\n" + LOG)
    outcome = roadproof(folder, "convert", "b.vlg")
    entries = json.loads(outcome.stdout)
    assert (outcome.status, len(entries), entries[1]["time"]) == (1, 10, "2026-01-05T08:00:00.000Z")
    assert "b.vlg: line 6 is skipped" in outcome.stderr


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["a.vlg", "--to", "spat"], "Give its topology with --itf"),
        (["a.vlg", "--itf", "a.vlg"], "a.vlg: line 1: not XML"),
        (["a.vlg", "--timezone", "Mars"], "no time zone Mars"),
        (["a.vlg", "-o", "a.vlg"], "is also an input"),
        (["notes.txt"], "is no ITF file"),
        (["untimed.vlg", "--itf", "a junction.XML", "-o", "notes.txt"], "no time reference"),
        (["absent.vlg"], "cannot be read"),
    ],
)
def test_wrong_input_names_its_cause_and_loses_nothing(folder, arguments, cause):
    (folder / "notes.txt").write_text("Some words\n")
    (folder / "untimed.vlg").write_text("0E00310101\n")
    outcome = roadproof(folder, "convert", *arguments)
    assert (outcome.status, cause in outcome.stderr) == (2, True), outcome.stderr
    assert (folder / "notes.txt").read_text() == "Some words\n"
