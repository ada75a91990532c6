"""`validate` and `check vlog` on real data, on spoilt copies of it, and on scripted devices."""

import binascii
import codecs
import socket
import threading
import tracemalloc
from contextlib import contextmanager, suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest

from itf_samples import itf, variant
from roadproof.engine.jobs import Paper
from roadproof.suites.vlog.documents import VlogJudge
from roadsim.vlog.junction import junction_itf
from support import reference, roadproof, write_target

NOON = "012026010512000000"


def timing_log():
    return reference("udap-vlog-itf/data/vlog-ccol/v31_timing.vlg").read_text().split()


def judged(folder, lines, kind="vlog", **options):
    (path := folder / "file").write_text("\n".join(lines))
    tally = VlogJudge("3", options, [paper := Paper(path, kind)]).judge(paper)
    found = (each for each in tally.checks if each.outcome in ("broken", "caution"))
    return [(each.requirement.rpartition(".")[2], each.outcome, each.place.line) for each in found]


def test_all_the_reference_data_conforms(tmp_path):
    outcome = roadproof(tmp_path, "validate", reference("udap-vlog-itf/data"), reference("map-spat/data/payloads"))
    assert (outcome.status, outcome.run["scenarios"]) == (0, 16)
    assert not outcome.having("fail") | outcome.having("warn")
    assert outcome.requirement("vlog.log.timings-come-true")["checks_held"] > 2800
    assert "K057cfg.vlc is skipped" in outcome.stderr


def test_a_broken_line_is_one_finding_and_reading_goes_on(tmp_path):
    lines = timing_log()
    lines[499], lines[2999] = lines[499][:-2], "<b>\x1b[31m"
    (tmp_path / "my log.VLG").write_bytes(codecs.BOM_UTF8 + "\r\n".join(lines).lower().encode())
    outcome = roadproof(tmp_path, "validate", "my log.VLG")
    assert (outcome.status, outcome.having("fail")) == (1, {"vlog.log.well-formed"})
    findings = outcome.requirement("vlog.log.well-formed")["findings"]
    assert [each["place"]["line"] for each in findings] == [500, 3000]
    assert "my log.VLG:3000" in outcome.stdout
    assert findings[0]["repeat"] == "roadproof validate --only vlog.log.well-formed 'my log.VLG'"
    assert "\x1b" not in outcome.everything()
    assert "<b>" not in (outcome.report / "report.html").read_text()


def test_a_lost_line_shows_at_the_next_check(tmp_path):
    lines = timing_log()
    del lines[next(n for n, line in enumerate(lines) if line.startswith("0A"))]
    assert judged(tmp_path, lines) == [("crc", "broken", 1893)]


def test_logs_that_are_joined_across_a_restart_are_sound(tmp_path):
    lines = timing_log()
    later = [line.replace("012001", "012002", 1) if line.startswith("012001") else line for line in lines[:1000]]
    assert judged(tmp_path, [*lines, *later]) == []


GREEN_FOR_5_TO_8_S = [NOON, "0D00000200", "0E00110001", "24001100010D0600320050"]


@pytest.mark.parametrize(
    ("rest", "findings"),
    [
        (["0E04610002"], []),
        (["0E01410002"], [("timings-come-true", "broken", 5)]),
        (["0E06E10002"], [("timings-come-true", "broken", 5)]),
        (["0610010001"], [("timings-come-true", "broken", 4)]),
        (["14014102", "0E01410005"], []),
        (["24013100010D0600010001", "0E01410002"], []),
        (["002026010512000100", "012026010512030000", "0E00110002"], []),
        (["2A0011"], [("well-formed", "caution", 5)]),
    ],
)
def test_a_timing_binds_until_something_voids_it(tmp_path, rest, findings):
    assert judged(tmp_path, GREEN_FOR_5_TO_8_S + rest) == findings


@pytest.mark.parametrize(
    ("rest", "findings"),
    [
        (["0E01010301"], [("conflicts", "broken", 4)]),
        (["0E01010601"], []),
        (["0E01010301", "0E01010002"], [("clearance", "broken", 4)]),
        (["0E01010002", "0E02E10000", "0E03810301"], []),
        (["0E01010C01"], [("signal-groups", "broken", 4)]),
    ],
)
def test_a_log_is_held_to_its_itf(tmp_path, rest, findings):
    (tmp_path / "junction.xml").write_text(junction_itf())
    lines = [NOON, "0D00000C000000000000", "0E00110001", *rest]
    assert judged(tmp_path, lines, itf=tmp_path / "junction.xml") == findings


def test_a_variant_that_we_cannot_read_fails_nobody(tmp_path):
    odd = variant(1, 1, "<activePeriods><activePeriod><days>1 2 3</days></activePeriod></activePeriods>")
    assert {each[:2] for each in judged(tmp_path, [itf(variants=odd)], "itf")} == {("schema", "caution")}


def test_ten_times_the_log_takes_no_more_memory(tmp_path):
    peaks, lines = [], timing_log()[:2000]
    for times in (1, 1, 10):
        (path := tmp_path / "log").write_text("\n".join(lines * times))
        tracemalloc.start()
        VlogJudge("3", {}, []).judge(Paper(path, "vlog"))
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.3 * peaks[1]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["absent.vlg"], "cannot be read"),
        ([Path(__file__)], "--kind"),
        ([Path(__file__), "--kind", "vlg"], "Did you mean vlog?"),
        ([Path(__file__), "--kind", "vlog", "--timezone", "Mars"], "no time zone Mars"),
    ],
)
def test_wrong_usage(tmp_path, arguments, words):
    outcome = roadproof(tmp_path, "validate", *arguments)
    assert outcome.status == 2
    assert words in outcome.stderr


@contextmanager
def device(hours=0, seed=None):
    """Sends a time reference in UTC and three checked changes, and then waits for the reader to leave."""

    def serve():
        with suppress(OSError), listener.accept()[0] as link:
            crc, now = 0xFFFF, datetime.now(UTC) + timedelta(hours=hours)
            for line in (f"01{now:%Y%m%d%H%M%S}00", "0600110001", "0600210000", "0600310001"):
                crc = binascii.crc_hqx(bytes.fromhex(line) + b"\x16", crc if seed is None else seed)
                link.sendall(f"{line}\n80{line[2:5] if line[1] == '6' else '000'}0{crc:04X}\n".encode())
            link.recv(1)

    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=serve, daemon=True).start()
        yield f"tcp://127.0.0.1:{listener.getsockname()[1]}"


@pytest.mark.parametrize(
    ("manner", "keys", "status", "blamed"),
    [
        ({}, {"timezone": "UTC"}, 0, {}),
        ({}, {}, 3, {}),
        ({"hours": 1}, {"timezone": "UTC"}, 1, {"vlog.stream.clock": "fail"}),
        ({"seed": 0xFFFF}, {"timezone": "UTC"}, 0, {"vlog.stream.crc": "warn"}),
        ({"seed": 0x1234}, {"timezone": "UTC"}, 1, {"vlog.stream.crc": "fail"}),
    ],
)
def test_an_assumption_alone_fails_no_controller(tmp_path, manner, keys, status, blamed):
    with device(**manner) as url:
        outcome = roadproof(
            tmp_path, "check", "vlog", "--target", write_target(tmp_path, {"url": url, "watch_seconds": 1, **keys})
        )
    assert outcome.status == status
    assert {name: verdict for verdict in ("fail", "warn") for name in outcome.having(verdict)} == blamed


def test_a_wrong_address_is_not_blamed(tmp_path):
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        outcome = roadproof(tmp_path, "check", "vlog", "--url", f"tcp://127.0.0.1:{unused.getsockname()[1]}")
    assert (outcome.status, outcome.having("fail")) == (3, set())
    assert "tcp://HOST:PORT" in roadproof(tmp_path, "check", "vlog", "--url", "http://127.0.0.1:1").stderr
