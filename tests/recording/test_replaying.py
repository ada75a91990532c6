"""Requests that are sent again: what is carried over, and which differences count."""

import json
import re
from datetime import UTC, datetime, timedelta

import pytest

from dtro_orders import sample
from dtro_service import Api
from recordings import entries, mattering, proxy, replayed, run
from roadproof.engine.exchange import Exchange
from roadproof.recording.carrying import Carrier
from roadproof.recording.comparing import Comparer
from roadproof.recording.model import Call
from roadproof.recording.timeline import Timeline
from roadwire.times import format_time
from support import UTMC_KEYS, http_reply, raw_server, simulator, write_target

ENABLE = {"triggerState": {"value": "enabled"}, "serviceRequester": "NORTH"}


@pytest.fixture(scope="module")
def utmc(tmp_path_factory):
    folder = tmp_path_factory.mktemp("utmc")
    with simulator("utmc") as host, proxy(folder, "utmc", host.target) as tap:  # noqa: SIM117
        with tap.http(auth=("north", "north-sample")) as http:
            http.get("/status/SAMPLESHIRE/NORTH")
            http.put("/trigger/SAMPLESHIRE/STR001", json=ENABLE)
            http.get("/status/SAMPLESHIRE/NORTH")
            http.put("/trigger/SAMPLESHIRE/STR001", json=ENABLE, auth=("north", "wrong-sample"))
    return folder / "r.har"


def replay_at(folder, recording, host, *arguments, **keys):
    return run(
        folder, "replay", recording, "--speed", "max", "--target", write_target(folder, host.target | keys), *arguments
    )


@pytest.mark.parametrize("variation", ["late-status", "other-offsets", "extension-members"])
def test_a_legal_oddity_is_no_difference(tmp_path, utmc, variation):
    with simulator("utmc", variation) as host:
        outcome = replay_at(tmp_path, utmc, host, settle_seconds=30)
    assert (outcome.status, mattering(outcome), replayed(outcome)["requests"]) == (0, [], 4)
    assert "north-sample" not in outcome.everything()


def test_a_change_of_behaviour_fails_the_gate(tmp_path, utmc):
    with simulator("utmc", "trigger-does-nothing") as host:
        outcome = replay_at(tmp_path, utmc, host, settle_seconds=0)
        assert (outcome.status, outcome.result["gate"]) == (1, "fail")
        assert mattering(outcome) == [("request 3", "strategyStatuses[0].strategyStatus.value")]
        assert 'recorded  "active"\n    replayed  "inactive"' in outcome.stdout
        assert "<failure" in (outcome.report / "junit.xml").read_text()
        assert run(tmp_path, "replay", outcome.report).status == 2
        assert replay_at(tmp_path, utmc, host, "--ignore", "strategyStatus").status == 0


def test_a_wrong_login_stays_wrong(tmp_path, utmc):
    outcome = run(tmp_path, "replay", utmc, "--speed", "max", "--fault", "any-password-will-do")
    assert mattering(outcome) == [("request 4", "status")]


def test_the_targets_names_take_the_place_of_the_recorded(tmp_path, utmc):
    text = utmc.read_text().replace("SAMPLESHIRE", "OTHERSHIRE").replace("NORTH", "EAST").replace("STR001", "RING-1")
    (tmp_path / "r.har").write_text(text)
    outcome = run(tmp_path, "replay", "r.har", "--speed", "max")
    assert (outcome.status, mattering(outcome)) == (0, [])
    assert entries(outcome.report / "replayed.har")[1]["request"]["url"].endswith("/trigger/SAMPLESHIRE/STR001")


def test_a_refused_login_or_a_dead_target_is_one_cause(tmp_path, utmc):
    with simulator("utmc") as host:
        refused = replay_at(tmp_path, utmc, host, password="another-sample")
        assert (refused.status, mattering(refused)) == (3, [])
        assert refused.run["cause"].startswith("The login was refused: request 1")
    with raw_server(lambda _: []) as url:
        dead = run(tmp_path, "replay", utmc, "--target", write_target(tmp_path, UTMC_KEYS | {"url": url}))
    assert dead.status == 3
    assert "gave no whole HTTP reply" in dead.run["cause"]


def test_a_read_only_replay_sends_no_write(tmp_path, utmc):
    with simulator("utmc") as host:
        outcome = replay_at(tmp_path, utmc, host, "--read-only")
    assert {each["request"]["method"] for each in entries(outcome.report / "replayed.har")} == {"GET"}
    assert replayed(outcome)["skipped"] == {"it is a write, and the replay is read-only": 2}


def test_no_redirect_is_followed_and_no_other_origin_is_called(tmp_path, utmc):
    seen = []
    with raw_server(lambda request: seen.append(request) or [http_reply(200)]) as elsewhere:
        har = json.loads(utmc.read_text())
        har["log"]["entries"][2]["request"]["url"] = f"{elsewhere}/api/utmc/strategy/status/SAMPLESHIRE/NORTH"
        (tmp_path / "r.har").write_text(json.dumps(har))
        with raw_server(lambda _: [http_reply(307, location=elsewhere)]) as url:
            outcome = run(tmp_path, "replay", "r.har", "--target", write_target(tmp_path, UTMC_KEYS | {"url": url}))
    assert (seen, replayed(outcome)["requests"]) == ([], 3)
    assert outcome.status != 0


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--speed", "fast"], "must be a number"),
        (["--failed"], "--failed is for a report folder"),
        (["--swap", "a"], "OLD=NEW"),
        (["--swap", "a=${ROADPROOF_UNSET}"], "ROADPROOF_UNSET"),
        (["--listen", "127.0.0.1:0"], "utmc has none"),
        (["--standard", "udap"], "is a recording of utmc"),
        (["--url", "http://localhost:1"], "lacks username"),
        (["--target", "target.toml"], "Choose --read-only or --allow-writes"),
    ],
)
def test_wrong_usage(tmp_path, utmc, arguments, words):
    write_target(tmp_path, UTMC_KEYS | {"url": "https://utmc.invalid"})
    outcome = run(tmp_path, "replay", utmc, *arguments)
    assert outcome.status == 2
    assert words in outcome.stderr


@pytest.mark.parametrize("edition", ["2021", "draft.1"])
def test_a_route_is_followed_through_its_links_and_replayed(tmp_path, edition):
    with simulator("routes", edition=edition) as host, proxy(tmp_path, "routes", host.target) as tap:  # noqa: SIM117
        with tap.reference_client():
            tap.until(lambda: any(each.exchange.method == "DELETE" for each in tap.calls))
    judged = run(tmp_path, "validate", "r.har")
    assert (judged.status, judged.run["edition"]) == (0, edition)
    assert "routes.rem.geojson" in judged.having("pass")
    with simulator("routes", edition=edition) as host:
        outcome = run(tmp_path, "replay", "r.har", "--speed", "max", "--target", write_target(tmp_path, host.target))
    assert (outcome.status, mattering(outcome)) == (0, [])


@pytest.fixture(scope="module")
def dtro(tmp_path_factory):
    """The token was issued before the recording began."""
    folder = tmp_path_factory.mktemp("dtro")
    with simulator("dtro", orders=0) as host, proxy(folder, "dtro", host.target) as tap:
        api = Api(host.target)
        api.base_url = tap.url
        order = api.create(sample())
        api.get(f"/dtros/{order}")
        api.put(f"/dtros/updateFromBody/{order}", json=sample())
        api.events(since=format_time(datetime.now(UTC) - timedelta(minutes=1), "seconds"))
        api.delete(f"/dtros/{order}")
        api.close()
    return folder / "r.har", order


def test_an_order_gets_a_new_id_a_new_token_and_the_targets_authority(tmp_path, dtro):
    with simulator("dtro", orders=2, tra_code=9002) as host:
        outcome = replay_at(tmp_path, dtro[0], host)
    assert (outcome.status, mattering(outcome)) == (0, [])
    sent = entries(outcome.report / "replayed.har")
    assert [each["response"]["status"] for each in sent] == [200, 201, 200, 200, 200, 204]
    assert dtro[1] not in json.dumps(sent)


def test_what_needs_a_failed_request_is_not_sent(tmp_path, dtro):
    with simulator("dtro", orders=0, active_versions="3.5.1") as host:
        outcome = replay_at(tmp_path, dtro[0], host)
    assert (outcome.status, mattering(outcome)[0]) == (1, ("request 1", "status"))
    assert replayed(outcome)["skipped"] == {"it needs what request 1 did not give": 3}


def call(method, path, reply=None, at=1.0):
    return Call(Exchange(method, f"http://localhost{path}", 200, body=json.dumps(reply).encode()), at, 1)


def compared(old, new, *, is_write=False):
    comparer = Comparer(Carrier([], {}), re.compile("comment"), ())
    recorded, reply = call("GET", "/", old), call("GET", "/", new).exchange
    comparer.learn(recorded, reply, is_write=is_write, is_own=is_write)
    return [
        each.place for each in comparer.differences("", recorded, reply, is_own=is_write, in_full=True) if each.matters
    ]


@pytest.mark.parametrize(
    ("old", "new", "places"),
    [
        ({"state": "open"}, {"state": "shut"}, ["state"]),
        ({"count": 1}, {"count": True}, ["count"]),
        ({"count": 1}, {"count": 1.0, "more": 2}, []),
        ({"a": 1, "b": None}, {}, ["a"]),
        ({"id": 1}, {"id": "2"}, ["id"]),
        ({"at": "2030-01-01T00:00:00Z", "id": 1, "comment": "a"}, {"at": "2031-01-01T00:00:00Z", "id": 2}, []),
        ({"at": "2030-01-01T00:00:00Z"}, {"at": "soon"}, ["at"]),
        ([{"id": "a", "n": 1}, {"id": "b", "n": 2}], [{"id": "b", "n": 3}, {"id": "a", "n": 1}], ["[1].n"]),
        ([{"id": "a", "n": 1}], [{"id": "y", "n": 2}, {"id": "z", "n": 3}], []),
        ({"tags": ["a", "b"]}, {"tags": ["b"]}, ["tags[0]"]),
        ({"line": [[1.5, 2.5]] * 50}, {"line": [[1.5, 2.6]] * 50}, ["line"]),
    ],
)
def test_which_differences_matter(old, new, places):
    assert compared(old, new) == places


def test_a_short_id_is_carried_only_under_its_name_and_a_borrowed_one_into_no_write():
    made, listed = call("POST", "/files", {"file_id": 7}), call("GET", "/works", [{"id": "other-0001"}])
    comparer = Comparer(carrier := Carrier([], {}), re.compile(""), ())
    comparer.learn(made, call("POST", "/", {"file_id": 9}).exchange, is_write=True, is_own=True)
    comparer.learn(listed, call("GET", "/", [{"id": "theirs-002"}]).exchange, is_write=False, is_own=False)
    later = Exchange("PUT", "", 200, request_body=b'{"file_ids": [7], "depth": 7}')
    for is_reading, path in ((True, "/works/theirs-002"), (False, "/works/other-0001")):
        request = carrier.prepare(
            later, "/works/other-0001", {"id": "other-0001"}, is_reading=is_reading, timeline=Timeline(re.compile(""))
        )
        assert (request.path, json.loads(request.body)) == (path, {"file_ids": [9], "depth": 7})


def test_times_move_on_by_the_age_of_the_recording():
    timeline, then = Timeline(re.compile("start|day")), datetime(2030, 1, 1, tzinfo=UTC).timestamp()
    timeline.reach(then, then + 7 * 86_400)
    moved = [timeline.value(*each) for each in (("start", "2030-01-03T09:00:00.5+01:00"), ("day", "2030-01-31"))]
    assert moved == ["2030-01-10T09:00:00.5+01:00", "2030-02-07"]
    assert timeline.value("made", "2030-01-03") == "2030-01-03"
