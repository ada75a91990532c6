"""TCPStreaming and V-Log, recorded and replayed."""

import json
import socket
import struct
import time
from contextlib import ExitStack
from urllib.parse import urlsplit

import pytest

from recordings import PATIENCE, blamed, mattering, proxy, replayed, run, started, verdicts
from roadproof.recording.masking import Masker
from roadproof.recording.model import Passage
from roadproof.recording.reading import read_recordings
from roadproof.suites.udap.traffic.frames import FrameCutter
from support import raw_server, simulator, write_target
from udap_peers import PATIENT, Broker

PAYLOADS = 12


def stamped(data):
    return b"\x04\x10" + struct.pack(">Q", int(1000 * time.time())) + data


@pytest.fixture(scope="module")
def udap(tmp_path_factory):
    """A TLC publishes to a Broker and a Monitor. Gives the recording, and the tokens of their sessions."""
    folder = tmp_path_factory.mktemp("udap")
    with ExitStack() as servers:
        broker = Broker(servers, **PATIENT)
        tap = servers.enter_context(proxy(folder, "udap", broker.host.target))
        with ExitStack() as broker.stack:
            broker.http.base_url = tap.url
            readers = [broker.connect(who, ["SAMP0007"]) for who in ("broker", "monitor")]
            tlc = broker.connect("tlc", "SAMP0007")
            for number in range(PAYLOADS):
                tlc.send(stamped(b"invented %d" % number))
                assert all(each.next(5).endswith(b"invented %d" % number) for each in readers)
            assert broker.call("admin", "GET", f"/sessions/{tlc.token}").status_code == 200
        tap.until(lambda: sum(isinstance(each, Passage) and each.kind == "close" for each in tap.events) == 6)
    return folder / "r.har", [each.token for each in (tlc, *readers)]


def payloads_in(path):
    passages = read_recordings(path)[0].passages
    return sum(each.data.count(b"invented") for each in passages if each.sender == "server")


def test_udap_streams_are_saved_in_order_without_their_tokens(tmp_path, udap):
    path, tokens = udap
    assert payloads_in(path) == 2 * PAYLOADS
    saved = path.read_text()
    assert [each for each in (*tokens, "sample-tlc-token") if each in saved or each.encode().hex() in saved] == []
    outcome = run(tmp_path, "validate", path)
    assert (outcome.status, blamed(outcome, "server"), blamed(outcome, "client")) == (0, set(), set())
    assert {"udap.client.token-first", "udap.client.rate"} <= verdicts(outcome, "client", "pass")
    assert "udap.stream.payload-datagram" in verdicts(outcome, "server", "pass")


def test_a_udap_stream_replays_on_a_fresh_simulator(tmp_path, udap):
    outcome = run(tmp_path, "replay", udap[0], "--speed", "max")
    assert (outcome.status, mattering(outcome)) == (0, [])
    assert (replayed(outcome)["requests"], replayed(outcome)["streams"]) == (4, 3)
    assert payloads_in(outcome.report / "replayed.har") == 2 * PAYLOADS
    # Its own tokens and times were sound too.
    assert run(tmp_path, "validate", outcome.report / "replayed.har", "--only", "client").status == 0


def test_a_fast_replay_keeps_the_limits_of_a_target_with_other_tlcs(tmp_path, udap):
    with simulator("udap", tlcs=3, rate_limit=20, rate_window_seconds=0.5) as host:
        outcome = run(tmp_path, "replay", udap[0], "--speed", "max", "--target", write_target(tmp_path, host.target))
    assert (outcome.status, mattering(outcome)) == (0, [])
    assert payloads_in(outcome.report / "replayed.har") == 2 * PAYLOADS
    assert "sample-tlc-token" not in outcome.everything()


def test_payloads_that_no_longer_arrive_are_a_difference(tmp_path, udap):
    with simulator("udap", "monitor-payload-is-bare") as host:
        target = write_target(tmp_path, host.target | {"settle_seconds": 1})
        outcome = run(tmp_path, "replay", udap[0], "--speed", "max", "--target", target)
    assert outcome.status == 1
    assert ("stream 2", "payloads") in mattering(outcome)


def test_a_tls_stream_is_recorded_and_replayed(tmp_path):
    with simulator("udap") as host, proxy(tmp_path, "udap", host.target) as tap:  # noqa: SIM117
        with tap.reference_client(role="broker", security_mode="TLSv1.2"):
            tap.until(lambda: any(b"Invented" in getattr(each, "data", b"") for each in tap.events))
    outcome = run(tmp_path, "replay", "r.har", "--speed", 10)
    assert (outcome.status, replayed(outcome)["streams"]) == (0, 1)
    assert read_recordings(outcome.report / "replayed.har")[0].passages[0].note.startswith("tls://")


@pytest.mark.parametrize("size", [1, 3, 1000])
@pytest.mark.parametrize(
    ("stream", "kept"),
    [
        (b"\x01\xaa\xbb\x00\x11\x01invented-token-1", b"\x01\xaa\xbb\x00\x10\x01hidden-1-secret"),
        (b"\x01\xaa\xbb\x11\x00\x01invented-token-1", b"\x01\xaa\xbb\x11\x00\x01hidden-1-secret"),
        (b"\x01\xaa\xbb\x00\x11\x01invented-tok", b"\x01\xaa\xbb\x00\x11\x01"),
        (b"\x01\xaa\xbb\x00\x14\x02no invented-token-1", b"\x01\xaa\xbb\x00\x13\x02no hidden-1-secret"),
        (b"\x01\xaa\xbcinvented-token-1", b"\x01\xaa\xbc"),
    ],
)
def test_a_token_is_hidden_however_it_is_split_or_framed(stream, kept, size):
    (masker := Masker()).hide("invented-token-1")
    cutter = FrameCutter(masker)
    pieces = [cutter.feed(stream[start : start + size]) for start in range(0, len(stream), size)]
    assert b"".join([*pieces, cutter.flush()]) == kept


def test_a_silence_blames_its_sender_unless_the_recorder_was_late(tmp_path, udap):
    def judged(**marks):
        har = json.loads(udap[0].read_text())
        for event in har["log"]["entries"][-1]["_stream"]:
            event |= {"seconds": event["seconds"] + 4000, **marks}
        (tmp_path / "r.har").write_text(json.dumps(har))
        return run(tmp_path, "validate", "r.har")

    assert blamed(outcome := judged(), "client") == {"udap.client.keep-alive"}
    assert blamed(outcome, "server") == {"udap.keep-alive.sent"}
    assert judged(late=4000).status == 0


def connect(url):
    return socket.create_connection((urlsplit(url).hostname, urlsplit(url).port), timeout=PATIENCE)


def listened(folder, *faults):
    """Reads a controller through the proxy up to its third check message, and gives those lines."""
    with simulator("vlog", *faults, heartbeat_seconds=0.1) as host, proxy(folder, "vlog", host.target) as tap:
        with connect(tap.url) as reader, reader.makefile("rb") as file:
            lines = []
            while sum(each.startswith(b"80") for each in lines) < 3:
                lines.append(file.readline())
        tap.until(lambda: tap.events[-1].kind == "close")
    return lines


def test_a_v_log_is_saved_with_its_timing_judged_and_compared(tmp_path):
    lines = listened(tmp_path)
    passages = [each for each in read_recordings(tmp_path / "r.har")[0].passages if each.data]
    assert b"".join(each.data for each in passages).startswith(b"".join(lines))
    assert passages[0].at < passages[-1].at
    outcome = run(tmp_path, "validate", "r.har")
    assert (outcome.status, blamed(outcome, "server")) == (0, set())
    assert {"vlog.stream.clock", "vlog.stream.crc"} <= verdicts(outcome, "server", "pass")
    assert run(tmp_path, "replay", "r.har", "--speed", "max").status == 0
    with simulator("vlog", "no-check-messages") as host:
        target = write_target(tmp_path, host.target | {"timeout_seconds": 1})
        assert mattering(run(tmp_path, "replay", "r.har", "--target", target)) == [("stream 1", "check messages")]


def test_a_controllers_fault_is_found_in_its_recording(tmp_path):
    listened(tmp_path, "wrong-crc")
    outcome = run(tmp_path, "validate", "r.har")
    assert (outcome.status, outcome.having("fail")) == (1, {"vlog.stream.crc"})


def test_a_reader_that_leaves_at_once_shows_nothing(tmp_path):
    with raw_server(lambda _: None) as url, proxy(tmp_path, "vlog", {"url": url.replace("http", "tcp")}) as tap:
        connect(tap.url).close()
        tap.until(lambda: len(tap.events) > 1)
    outcome = run(tmp_path, "validate", "r.har")
    assert (outcome.status, blamed(outcome, "server")) == (3, set())


def test_a_recorded_controller_is_played_to_a_reader(tmp_path):
    signals = next(each for each in listened(tmp_path) if each.startswith(b"0D"))
    command = "replay", "r.har", "--listen", "127.0.0.1:0", "--speed", 10
    with started(tmp_path, *command) as (_, keys), connect(keys["url"]) as reader, reader.makefile("rb") as file:
        assert next(each for each in file if each.startswith(b"0D"))[5:] == signals[5:]
