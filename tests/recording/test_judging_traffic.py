"""Each side is blamed for its own mistakes in recorded traffic, and for nothing else."""

import copy
import json
from base64 import b64encode

import pytest

from recordings import blamed, entries, proxy, run, verdicts
from roadproof.standard import find_standard, standard_names
from support import simulator

NORTH = "north", "north-sample"
ENABLE = {"triggerState": {"value": "enabled"}, "serviceRequester": "NORTH"}
QUICK = {"dtro": {"orders": 3}}


def test_every_bundled_standard_can_be_recorded():
    assert [name for name in standard_names() if find_standard(name).traffic is None] == []


@pytest.mark.parametrize(
    ("name", "side", "fault", "role"),
    [
        ("utmc", "server", "status-is-bare-string", None),
        ("utmc", "client", "state-is-bare-string", None),
        ("utmc", "client", "trigger-is-posted", None),
        ("routes", "server", "end-is-rounded", None),
        ("routes", "client", "height-is-text", None),
        ("dtro", "server", "codes-are-text", "consumer"),
        ("dtro", "client", "publishes-in-degrees", "publisher"),
        ("streetmanager", "server", "creation-is-200", None),
        ("streetmanager", "client", "times-have-no-offset", None),
        ("streetmanager", "client", "bearer-token", None),
        ("udap", "server", "t0-has-four-bytes", "broker"),
        ("udap", "client", "request-is-text-plain", "broker"),
        ("udap", "client", "no-version-byte", "broker"),
        ("udap", "client", "sends-authorization-token", "broker"),
        ("udap", "client", "size-counts-the-header", "broker"),
        ("udap", "client", "sends-beyond-its-scope", "broker"),
        ("udap", "client", "origin-is-in-seconds", "broker"),
    ],
)
def test_a_seeded_fault_is_found_as_it_passes_and_again_offline(tmp_path, name, side, fault, role):
    standard = find_standard(name)
    broken = (standard.load_simulator() if side == "server" else standard.load_client()).deviations.named(fault).breaks
    faults = {side: [fault]}
    with (
        simulator(name, *faults.get("server", ()), **QUICK.get(name, {})) as host,
        proxy(tmp_path, name, host.target) as tap,
        tap.reference_client(*faults.get("client", ()), role=role, tlc_identifiers="SAMP0001"),
    ):
        tap.until(lambda: broken in tap.findings)
    outcome = run(tmp_path, "validate", "r.har")
    assert broken in blamed(outcome, side)
    assert blamed(outcome, "client" if side == "server" else "server") == set()
    assert "sample-broker-token" not in (tmp_path / "r.har").read_text() + outcome.everything()


def test_a_server_is_not_blamed_for_its_answer_to_an_invalid_request(tmp_path):
    with simulator("utmc", "crashes-on-wrong-type") as host, proxy(tmp_path, "utmc", host.target) as tap:  # noqa: SIM117
        with tap.http(auth=NORTH) as http:
            http.get("/status/SAMPLESHIRE/NORTH")
            assert http.put("/trigger/SAMPLESHIRE/STR001", json=ENABLE | {"triggerState": 7}).status_code == 500
    outcome = run(tmp_path, "validate", "r.har")
    assert (blamed(outcome, "server"), blamed(outcome, "client")) == (set(), {"utmc.client.update-body"})
    assert outcome.run["notices"] == ["1 reply is not judged: the request was not valid."]
    assert run(tmp_path, "validate", "r.har", "--only", "server").status == 0


def test_a_refused_login_blames_nobody_and_is_no_pass(tmp_path):
    with simulator("utmc") as host, proxy(tmp_path, "utmc", host.target) as tap, tap.http() as http:
        http.get("/status/SAMPLESHIRE/NORTH", auth=("north", "wrong-sample"))
    outcome = run(tmp_path, "validate", "r.har")
    assert (outcome.status, blamed(outcome, "server"), blamed(outcome, "client")) == (3, set(), set())


def test_a_side_that_no_rule_applies_to_is_no_pass(tmp_path):
    with simulator("udap") as host, proxy(tmp_path, "udap", host.target) as tap, tap.http() as http:
        http.get("/tlcs", headers={"x-authorization": "sample-admin-token"})
    outcome = run(tmp_path, "validate", "r.har")
    assert outcome.status == 3
    assert "--only server judges the other side alone" in outcome.stdout
    assert run(tmp_path, "validate", "r.har", "--only", "server").status == 0


def test_no_traffic_is_no_pass(tmp_path):
    with simulator("utmc") as host, proxy(tmp_path, "utmc", host.target):
        pass
    outcome = run(tmp_path, "validate", "r.har")
    assert (outcome.status, outcome.run["cause"]) == (3, "r.har holds no traffic.")


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    """Sound traffic in the form that Chromium saves: with no login, and among requests for other things."""
    folder = tmp_path_factory.mktemp("har")
    with simulator("utmc") as host, proxy(folder, "utmc", host.target) as tap, tap.http(auth=NORTH) as http:
        http.put("/trigger/SAMPLESHIRE/STR001", json=ENABLE)
        http.get("/status/SAMPLESHIRE/NORTH", headers={"content-type": "application/json"})
    own = entries(folder / "r.har")
    for entry in own:
        request = entry["request"]
        request["url"] = request["url"].replace(host.target["url"], "https://gateway.example/strategies/v2")
        request["headers"] = [each for each in request["headers"] if each["name"] != "authorization"]
        request["headers"].append({"name": ":authority", "value": "gateway.example"})
    others = [
        {"request": {"method": "POST", "url": "https://shop.example/search"}, "response": {"status": 500}},
        {"request": {"method": "GET", "url": "data:image/png;base64,AA=="}, "response": {"status": 200}},
    ]
    return {"log": {"version": "1.2", "creator": {"name": "An invented browser"}, "entries": [*own, *others]}}


def judged(folder, har, edit=lambda _: None, *arguments):
    har = copy.deepcopy(har)
    edit(har["log"]["entries"][1])
    (folder / "b.har").write_text(json.dumps(har, indent=2), encoding="utf-8-sig")
    return run(folder, "validate", "b.har", *arguments)


def test_a_browsers_har_is_known_by_its_traffic_and_replays(tmp_path, saved):
    outcome = judged(tmp_path, saved)
    assert (outcome.status, [each["standard"] for each in outcome.result["runs"]]) == (0, ["utmc", "utmc"])
    assert "utmc.status.entry" in verdicts(outcome, "server", "pass")
    assert "utmc.client.credentials" in verdicts(outcome, "client", "not-tested")
    assert "2 of its 4 requests are not under https://gateway.example/strategies/v2" in outcome.stdout
    assert run(tmp_path, "replay", "b.har", "--speed", "max").status == 0


def content(entry):
    return entry["response"]["content"]


@pytest.mark.parametrize(
    "edit",
    [
        lambda entry: content(entry).pop("text"),
        lambda entry: content(entry).update(text=content(entry)["text"][:50]),
        lambda entry: content(entry).update(text=None, size=None),
        lambda entry: entry["response"].update(status=0, headers=[], content={}),
        lambda entry: entry["response"].update(status=304, content={"size": 0}),
        lambda entry: entry["response"].update(status=502, content={"text": "<html>"}),
    ],
)
def test_what_a_tool_did_not_keep_is_not_judged(tmp_path, saved, edit):
    outcome = judged(tmp_path, saved, edit)
    assert (outcome.status, blamed(outcome, "server")) == (0, set())
    assert "utmc.status.json" in verdicts(outcome, "server", "not-tested")
    assert "1 reply is not judged" in outcome.stdout


def test_a_mistake_in_another_tools_har_is_placed_and_shows_no_secret(tmp_path, saved):
    def spoil(entry):
        body = content(entry)["text"].replace('"lang":"en"', '"lang":7,"echo":"hunter2-sample"')
        content(entry).update(text=b64encode(body.encode()).decode(), encoding="base64")
        login = b64encode(b"north:hunter2-sample").decode()
        entry["request"]["headers"].append({"name": "Authorization", "value": f"Basic {login}"})

    outcome = judged(tmp_path, saved, spoil)
    assert (outcome.status, outcome.having("fail")) == (1, {"utmc.status.publication"})
    [finding] = outcome.requirement("utmc.status.publication")["findings"]
    assert finding["place"] == {"file": "b.har", "path": "log.entries[1]"}
    assert run(tmp_path, *finding["repeat"].split()[1:]).status == 1
    assert "hunter2" not in outcome.everything()


def test_another_tools_har_that_is_cut_loses_only_its_last_entry(tmp_path, saved):
    text = json.dumps(saved, indent=2)
    (tmp_path / "b.har").write_text(text[: text.index("strategyStatuses")])
    outcome = run(tmp_path, "validate", ".")
    assert (outcome.status, outcome.run["exchanges"]) == (0, 1)
    assert "cut short" in outcome.stdout


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "is empty"),
        ("<html>", "is not JSON"),
        ('{"log": {"entries": []}}{"log": {"entries": []}}', "Extra data"),
        ("[" * 100_000, "nested too deeply"),
        ('{"info": {"name": "x"}, "item": [{}]}', "Postman collection"),
        ('{"log": {"entries": [{"request": {"method": "GET"}}]}}', "damaged at log.entries[0].request.url"),
        ('{"log": {"entries": [{"request": {"method": "GET", "url": "http://a:b/"}}]}}', "damaged at log.entries[0]"),
        ('{"log": {"entries": [{"request": {"method": "GET", "url": "http://a/sessions"}}]}}', "with --standard"),
        ('{"log": {"_roadproof": {"format": 2}}}', "has the format 2"),
    ],
    ids=lambda each: each[:20],
)
def test_a_bad_file_is_wrong_usage(tmp_path, text, words):
    (tmp_path / "b.har").write_text(text)
    for command in ("validate", "replay"):
        outcome = run(tmp_path, command, "b.har")
        assert outcome.status == 2
        assert words in outcome.stderr
