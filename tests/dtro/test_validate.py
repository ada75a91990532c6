"""`validate` and `fetch`, as a publisher runs them."""

import gzip
import json
from urllib.parse import unquote

import pytest

from dtro_orders import holder, sample
from roadwire.dtro.notation import own_schema
from support import http_reply, raw_server, roadproof


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("ROADPROOF_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def write(folder, name, document):
    (path := folder / name).parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(document if isinstance(document, bytes) else json.dumps(document, indent=1).encode())
    return path


def findings(outcome):
    return [(each["id"], finding) for each in outcome.run["requirements"] for finding in each["findings"]]


def test_all_mistakes_come_at_once_each_with_its_line(tmp_path):
    order = sample()
    source = order["data"]["source"]
    source["troname"] = source.pop("troName")
    holder(order, "regulationType")["regulationType"] = "kerbsideNoWating"
    holder(order, "vehicleHeight")["vehicleHeight"] = 13.5
    source["provision"][2]["reference"] = source["provision"][1]["reference"]
    lines = write(tmp_path, "order.json", order).read_text().splitlines()
    outcome = roadproof(tmp_path, "validate", "order.json")
    assert outcome.status == 1
    seen = {each["place"]["path"].rpartition(".")[2]: (name, each) for name, each in findings(outcome)}
    assert len(findings(outcome)) == 4
    assert {member: name for member, (name, _) in seen.items()} == {
        "troname": "dtro.order.schema",
        "regulationType": "dtro.order.schema",
        "vehicleHeight": "dtro.order.dimensions",
        "reference": "dtro.order.unique-references",
    }
    for member, (_, each) in seen.items():
        assert lines[each["place"]["line"] - 1][each["place"]["column"] - 1 :].startswith(f'"{member}"')
    assert seen["troname"][1]["expected"] == "the member troName"
    assert seen["regulationType"][1]["expected"].startswith('"kerbsideNoWaiting"')
    assert outcome.having("not-tested") == {"dtro.order.known-authorities", "dtro.order.own-authority"}


def test_a_folder_of_orders_in_every_form(tmp_path):
    text = json.dumps(sample(), indent=1, ensure_ascii=False).replace("Sampleshire", "Ynys Môn")
    write(tmp_path, "in/bom.json", text.encode("utf-8-sig"))
    write(tmp_path, "in/wide.json", text.replace("\n", "\r\n").encode("utf-16"))
    write(tmp_path, "in/deep/packed.json.gz", gzip.compress(text.encode("utf-16-be")))
    write(tmp_path, "in/bare.txt", sample(version="3.5.1")["data"])
    write(tmp_path, "in/next.json", sample(version="5.0.0"))
    write(tmp_path, "in/schema.json", own_schema("4.0.0"))
    write(tmp_path, "in/package.json", {"name": "x", "source": "index.js"})
    outcome = roadproof(tmp_path, "validate", "in", "--strict")
    assert (outcome.status, outcome.run["scenarios"], outcome.stderr.count("is skipped")) == (0, 5, 2)
    assert outcome.run["notices"] == [
        "1 order of version 3.5.1, told from the shape, judged by Roadproof's schema of D-TRO data model 3.5.1.",
        "3 orders of version 4.0.0 judged by Roadproof's schema of D-TRO data model 4.0.0.",
        "1 order of version 5.0.0 judged by Roadproof's schema of D-TRO data model 5.0.0 (provisional).",
    ]


def test_broken_json_has_its_line_and_column(tmp_path):
    write(tmp_path, "order.json", b'{"schemaVersion": "4.0.0",\r\n "data": {"source": {"troName": "A",}}}')
    outcome = roadproof(tmp_path, "validate", "order.json")
    [(name, finding)] = findings(outcome)
    assert (outcome.status, name, finding["place"]["line"]) == (1, "dtro.order.json", 2)
    # Python 3.13 points at the comma, and earlier ones at the brace.
    assert finding["place"]["column"] in (36, 37)
    assert outcome.having("pass") == set()


def test_an_order_after_a_comment_is_not_passed_over(tmp_path):
    write(tmp_path, "in/good.json", sample("Taxi Rank"))
    write(tmp_path, "in/noted.json", b"// From the works team\n" + json.dumps(sample("One Way")).encode())
    assert roadproof(tmp_path, "validate", "in").having("fail") == {"dtro.order.json"}


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (gzip.compress(json.dumps(sample()).encode())[:-40], "damaged gzip"),
        (json.dumps(sample(), indent=1).replace("Sampleshire", "Môn").encode("cp1252"), "line 5 is not valid UTF-8"),
    ],
    ids=["cut gzip", "code page"],
)
def test_a_file_that_cannot_be_read_is_named(tmp_path, content, words):
    write(tmp_path, "order.json", content)
    outcome = roadproof(tmp_path, "validate", "order.json")
    assert (outcome.status, words in outcome.stderr) == (2, True)


def test_a_version_is_inconclusive_until_it_has_a_schema(tmp_path):
    write(tmp_path, "order.json", sample() | {"schemaVersion": "4.1.0"})
    outcome = roadproof(tmp_path, "validate", "order.json")
    assert (outcome.status, "no schema for version 4.1.0" in outcome.run["cause"]) == (3, True)
    for schema, status, words in (
        (own_schema("4.0.0"), 0, "judged by the official schema"),
        (own_schema("5.0.0"), 1, "judged by the official schema"),
        ({"required": ["source"]}, 3, "checks nothing"),
        ({"$ref": "other.json"}, 3, "not valid JSON Schema"),
    ):
        write(tmp_path, "official/4.1.0/schema.json", schema)
        outcome = roadproof(tmp_path, "validate", "order.json", "--schemas", "official")
        assert (outcome.status, words in outcome.stdout) == (status, True), outcome.stdout


def test_the_user_can_name_the_version_of_bare_data(tmp_path):
    write(tmp_path, "order.json", sample("Taxi Rank")["data"])
    assert roadproof(tmp_path, "validate", "order.json", "--schema-version", "5.0.0").status == 1


def test_what_is_fetched_judges_from_then_on(tmp_path, cache):
    strict = own_schema("4.0.0") | {"required": ["consultation"]}
    commit = "210e3de1755473e8656b237797dc908eb55b87c9"
    files = {
        "/HEAD/Supported version (v4.0.0)/D-TRO-v4.0.0-schema.json": b"\xef\xbb\xbf" + json.dumps(strict).encode(),
        f"/{commit}/Supported version (v3.5.1)/D-TRO-v3.5.1-schema.json": b'{"$defs":{}}',
        "/HEAD/Latest version (v5.0.0)/D-TRO-v5.0.0-schema.json": b"<html>Sign in to the Wi-Fi</html>",
    }

    def answer(request):
        content = files.get(unquote(request.split()[1].decode()))
        return [http_reply(200, content) if content else http_reply(404)]

    earlier = write(cache, "dtro/5.0.0/schema.json", own_schema("5.0.0")).read_bytes()
    with raw_server(answer) as url:
        assert roadproof(tmp_path, "fetch", "dtro", "4.0.0", "3.5.1", "--url", url).status == 0
        outcome = roadproof(tmp_path, "fetch", "dtro", "--url", url)
    assert (outcome.status, outcome.stdout.count("not fetched")) == (3, 4)
    assert (cache / "dtro/5.0.0/schema.json").read_bytes() == earlier
    write(tmp_path, "order.json", sample())
    outcome = roadproof(tmp_path, "validate", "order.json")
    assert (outcome.status, str(cache) in outcome.run["notices"][0]) == (1, True)


def test_fetch_stops_at_a_failing_server(tmp_path, cache):
    with raw_server(lambda _: [http_reply(503)]) as url:
        outcome = roadproof(tmp_path, "fetch", "dtro", "--url", url)
    assert (outcome.status, outcome.stdout.count("answered 503"), cache.exists()) == (3, 1, False)
