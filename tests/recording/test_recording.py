"""The proxy, and the file that it leaves."""

import gzip
import json
import signal
import socket
import ssl
import sys
from base64 import b64encode

import httpx
import pytest

from recordings import blamed, entries, proxy, read_until, run, started, verdicts
from roadproof.recording import writer
from roadproof.recording.reading import CUT_SHORT, read_recordings
from support import http_reply, raw_server, simulator

NORTH = "north", "north-sample"
STATUS = "/status/SAMPLESHIRE/NORTH"
BASE = "/api/utmc/strategy"


@pytest.mark.skipif(sys.platform == "win32", reason="It cannot be sent SIGINT.")
def test_the_command_shows_findings_as_they_pass_and_ends_with_a_verdict(tmp_path):
    with simulator("utmc", "acceptance-has-body", https=True) as host:
        arguments = "--upstream", host.target["url"], "--ca-file", host.target["ca_file"], "--https", "--port", 0
        with started(tmp_path, "record", "utmc", *arguments, "-o", "r.har") as (process, keys):
            trust = ssl.create_default_context(cafile=keys["ca_file"])
            with httpx.Client(base_url=keys["url"], auth=NORTH, verify=trust, trust_env=False) as http:
                update = {"triggerState": {"value": "enabled"}, "serviceRequester": "NORTH"}
                assert http.put("/trigger/SAMPLESHIRE/STR001", json=update).json() == {"result": "OK"}
            said = read_until(process, "FAIL utmc.trigger.acceptance-has-no-body (server)")
            process.send_signal(signal.SIGINT)
            said += process.stdout
            assert process.wait() == 1
    assert "the client in r.har" in "".join(said)
    written = "".join([*said, *(each.read_text() for each in tmp_path.rglob("*") if each.is_file())])
    assert "north-sample" not in written
    assert b64encode(b"north:north-sample").decode().rstrip("=") not in written
    again = run(tmp_path, "replay", "reports/latest", "--failed")
    assert (again.status, blamed(again, "server")) == (1, {"utmc.trigger.acceptance-has-no-body"})


def test_a_killed_recorder_leaves_a_whole_har(tmp_path):
    with simulator("utmc") as host:
        command = "record", "utmc", "--upstream", host.target["url"], "--port", 0, "-o", "r.har"
        with started(tmp_path, *command) as (process, keys):
            for _ in range(2):
                httpx.get(keys["url"] + STATUS, auth=NORTH, trust_env=False)
            read_until(process, "request 2")
    assert [each["response"]["status"] for each in entries(tmp_path / "r.har")] == [200, 200]
    outcome = run(tmp_path, "validate", "r.har")
    assert (outcome.status, outcome.run["notices"]) == (0, [CUT_SHORT])


def test_a_file_torn_anywhere_keeps_the_events_before_the_tear(tmp_path):
    with simulator("udap") as host, proxy(tmp_path, "udap", host.target) as tap, tap.reference_client(role="broker"):
        tap.until(lambda: len(tap.events) >= 6)
    text, torn = (tmp_path / "r.har").read_text(), tmp_path / "torn.har"
    whole = read_recordings(tmp_path / "r.har")[0].events
    for size in range(text.index("\n") + 1, len(text) - 2, 7):
        torn.write_text(text[:size] + "\0" * (size % 2) * 9)
        [recording] = read_recordings(torn)
        assert recording.events == whole[: text.count("\n", 0, size) - 1]
        assert recording.notices == (CUT_SHORT,)


def test_the_file_has_what_har_requires(tmp_path):
    with raw_server(lambda _: [http_reply(200, b"\xff\x00", content_type="image/png")]) as url:  # noqa: SIM117
        with proxy(tmp_path, "utmc", {"url": url}) as tap, tap.http() as http:
            assert http.post("/a%2Fb//c?x=1%202", content=b"hello").content == b"\xff\x00"
    [entry] = entries(tmp_path / "r.har")
    assert entry.keys() >= {"startedDateTime", "time", "request", "response", "cache", "timings"}
    for part in ("request", "response"):
        assert entry[part].keys() >= {"httpVersion", "cookies", "headers", "headersSize", "bodySize"}
    assert entry["request"]["url"] == f"{url}/a%2Fb//c?x=1%202"
    assert entry["request"]["queryString"] == [{"name": "x", "value": "1 2"}]
    assert entry["response"]["content"] == {"size": 2, "mimeType": "image/png", "text": "/wA=", "encoding": "base64"}


def test_secrets_reach_both_ends_and_never_the_file(tmp_path):
    jwt = "eyJhbGciOiJub25lIn0.eyJzdWIiOiJzYW1wbGUifQ.c2ln"
    issued = {"access_token": "issued/by+server-01", "note": "use issued/by+server-01", "said": f"was {jwt}"}
    issued["link"] = "https://files.example/x?X-Goog-Signature=5ign4ture0123&a=1"
    seen = []

    def answer(request):
        seen.append(request)
        if b"/refused" in request:
            return [http_reply(401, b'{"message": "swordfish is wrong"}')]
        body = gzip.compress(json.dumps(issued).encode())
        return [http_reply(200, body, content_encoding="gzip", set_cookie="sid=c00kie-v4lue-77; Path=/")]

    with raw_server(answer) as url, proxy(tmp_path, "utmc", {"url": url}, hide=["pin"]) as tap, tap.http() as http:
        assert http.post("/a?api_key=in-query", json={"password": 'p"wé-1', "pin": "4711"}).json() == issued
        http.post("/b", data={"client_secret": "in a form"}, headers={"x-api-key": "in-header"})
        http.post("/c", data={"password": "in-a-part"}, files={"file": b"x"})
        http.post("/d", content=gzip.compress(b'{"token": "in-gzip"}'), headers={"content-encoding": "gzip"})
        http.get("/refused?next=issued%2Fby%2Bserver-01", auth=("someone", "swordfish"))
    assert b"api_key=in-query" in seen[0]
    assert b"c00kie-v4lue-77" in seen[1]
    saved = json.dumps([[each["request"], each["response"]] for each in entries(tmp_path / "r.har")])
    secrets = "in-query", "u00e9", '4711\\"', "in+a+form", "in-header", "in-a-part", "in-gzip", "swordfish", "c00kie"
    assert [each for each in (*secrets, "server-01", "5ign4ture", jwt[:20], "c29tZW9u") if each in saved] == []
    kept = json.loads(entries(tmp_path / "r.har")[0]["response"]["content"]["text"])
    assert kept["note"] == f"use {kept['access_token']}"


def test_a_password_that_is_a_word_of_the_standard_spoils_no_data(tmp_path):
    with simulator("utmc", "any-password-will-do") as host, proxy(tmp_path, "utmc", host.target) as tap:
        httpx.get(tap.url + STATUS, auth=("north", "inactive"), trust_env=False)
    outcome = run(tmp_path, "validate", "r.har")
    assert (outcome.status, blamed(outcome, "server")) == (0, set())
    assert "utmc.status.entry" in verdicts(outcome, "server", "pass")


def test_a_read_only_proxy_passes_no_write(tmp_path):
    seen = []
    with raw_server(lambda request: seen.append(request[:3]) or [http_reply(200)]) as url:  # noqa: SIM117
        with proxy(tmp_path, "utmc", {"url": url + BASE}, read_only=True) as tap, tap.http() as http:
            statuses = http.put("/trigger/A/B", json={}).status_code, http.get(STATUS).status_code
    assert (statuses, seen) == ((403, 200), [b"GET"])


@pytest.mark.parametrize(
    ("chunks", "status", "words"),
    [
        ([], 502, "gave no reply"),
        (None, 504, "no whole reply within 0.2 s"),
        ([http_reply(200, b"x", content_encoding="br")], 502, "encoding br"),
        ([http_reply(200, gzip.compress(bytes(17 * 2**20)), content_encoding="gzip")], 502, "beyond the limit"),
    ],
)
def test_an_upstream_that_gives_no_reply_is_inconclusive(tmp_path, chunks, status, words):
    patience = 0.2 if chunks is None else 60
    with raw_server(lambda _: chunks) as url:  # noqa: SIM117
        with proxy(tmp_path, "utmc", {"url": url + BASE, "timeout_seconds": patience}) as tap, tap.http() as http:
            assert http.get(STATUS, auth=NORTH).status_code == status
    outcome = run(tmp_path, "validate", "r.har")
    assert outcome.status == 3
    assert words in outcome.run["cause"]


def test_a_full_recording_is_whole_and_never_green(tmp_path, monkeypatch):
    monkeypatch.setattr(writer, "MAX_RECORDING_BYTES", 2000)
    with simulator("vlog") as host:
        outcome = run(tmp_path, "record", "vlog", "--upstream", host.target["url"], "--tap", "--port", 0, "-o", "r.har")
    assert outcome.status == 3
    assert "reached its limit" in outcome.run["cause"]
    assert "reached its limit" in json.loads((tmp_path / "r.har").read_text())["log"]["_ended"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["utmc"], "Give the real server with --upstream"),
        (["utmc", "--upstream", "localhost:1"], "--upstream must start with http://"),
        (["vlog", "--upstream", "http://localhost:1"], "must be tcp://HOST:PORT"),
        (["utmc", "--upstream", "https://utmc.invalid"], "Choose --read-only or --allow-writes"),
        (["utmc", "--upstream", "http://localhost:1", "-o", "old.har"], "old.har: exists"),
        (["utmc", "--upstream", "http://localhost:1", "--tap"], "--tap is for a stream"),
        (["utmc", "--upstream", "http://localhost:1", "--timezone", "UTC"], "does not apply to utmc"),
        (["utmc", "--upstream", "http://localhost:1", "--only", "nothing"], "matches no requirement"),
        (["vlog", "--upstream", "tcp://localhost:1", "--itf", "none.xml"], "none.xml"),
        (["utmc", "--upstream", "http://localhost:1", "--port", "TAKEN"], "is in use"),
    ],
)
def test_wrong_usage_shows_at_once_and_leaves_no_file(tmp_path, arguments, words):
    (tmp_path / "old.har").write_text("mine")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        outcome = run(tmp_path, "record", *(each.replace("TAKEN", str(taken.getsockname()[1])) for each in arguments))
    assert outcome.status == 2
    assert words in outcome.stderr
    assert {each.name: each.read_text() for each in tmp_path.glob("*.har")} == {"old.har": "mine"}
