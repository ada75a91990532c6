"""Our specs and verdicts, held to OGC's own files and to a real server's."""

import copy
import json
import random
import re

import jsonschema
import pytest

from roadproof.standard import find_standard
from roadproof.suites.routes.rem.geometry import distance
from roadwire.routes.editions import EDITIONS
from support import reference, roadproof

CATALOGUE = find_standard("routes").catalogue()
RING = [[0, 0], [1, 0], [1, 1], [0, 0]]
INPUTS = {
    "name": "A",
    "waypoints": {"type": "MultiPoint", "coordinates": [[1, 2], [3, 4]]},
    "preference": "fastest",
    "height": 4,
    "weight": 7.5,
    "obstacles": {"type": "MultiPolygon", "coordinates": [[RING]]},
    "when": {"timestamp": "2030-01-01T00:00:00Z", "type": "arrival"},
}


def data(name):
    return json.loads(reference(f"routes/data/{name}").read_text(encoding="utf-8"))


def mutated(document, rng):
    document, places = copy.deepcopy(document), []

    def walk(node):
        for key in list(node) if isinstance(node, dict) else range(min(len(node), 5)) if isinstance(node, list) else ():
            places.append((node, key))
            walk(node[key])

    walk(document)
    owner, key = rng.choice(places)
    if rng.random() < 0.4:
        del owner[key]
    else:
        owner[key] = rng.choice([None, True, -1, 2, [], {}, [1, 2]])
    return document


def test_each_requirement_of_the_2021_text_is_a_clause():
    text = reference("../standards/ogc-api-routes-2021.txt").read_text(encoding="utf-8")
    identifiers = re.findall(r"Requirement \d+.*?(/req/[\w/-]+)", text)
    clauses = " ".join(each.clause for each in CATALOGUE.of("server", "2021"))
    assert len(identifiers) == 37
    assert [each for each in identifiers if not re.search(rf"{each}(?![\w-])", clauses)] == []


def test_each_schema_of_draft_1_belongs_to_a_clause():
    clauses = " ".join(each.clause for each in CATALOGUE.of("server", "draft.1"))
    assert [each for each in data("routes-draft1/api-schema-fragments.json") if each not in clauses] == []


@pytest.mark.parametrize(("name", "folder"), [("2021", "routes-2021"), ("draft.1", "routes-draft1")])
def test_our_definition_accepts_what_the_official_fragments_do(name, folder):
    edition, fragments = EDITIONS[name], data(f"{folder}/api-schema-fragments.json")
    official = fragments["/req/core/compute-route-op"]
    members = (official["properties"]["inputs"] if edition.is_wrapped else official)["properties"]
    for key, capability in {"height": "height", "weight": "weight", "obstacles": "obstacles", "when": "time"}.items():
        fragment = fragments[f"/req/{edition.classes[capability]}/input"]
        members[edition.inputs[key]] = fragment.get("schema", fragment)
    ours = jsonschema.Draft202012Validator(edition.api.standalone(edition.api.operations["computeRoute"].body))
    theirs, rng = jsonschema.Draft202012Validator(official), random.Random(1)
    cases = [mutated(edition.definition(INPUTS), rng) for _ in range(500)]
    assert [each for each in cases if ours.is_valid(each) != theirs.is_valid(each)] == []
    assert 0 < sum(map(ours.is_valid, cases)) < len(cases)


def test_our_model_of_draft_1_accepts_what_the_official_schema_does():
    example, rng = data("routes-draft1/rem-example.json"), random.Random(1)
    example["features"] = example["features"][:4]
    example["features"][0]["geometry"]["coordinates"][3:] = []
    ours = jsonschema.Draft202012Validator(EDITIONS["draft.1"].rem_schema)
    theirs = jsonschema.Draft201909Validator(data("routes-draft1/rem-json-schema.json"))
    cases = [mutated(example, rng) for _ in range(400)]
    assert [each for each in cases if ours.is_valid(each) != theirs.is_valid(each)] == []
    assert 0 < sum(map(ours.is_valid, cases)) < len(cases)


def test_a_degree_has_its_published_length():
    assert distance((0, 0), (1, 0)) == pytest.approx(111_319.5, abs=1)
    assert distance((0, 44.5), (0, 45.5)) == pytest.approx(111_132, abs=2)
    assert distance((179.9995, 0), (-179.9995, 0)) == pytest.approx(111.3, abs=0.1)


def findings(outcome, verdicts=("fail", "warn")):
    return {
        each["id"].removeprefix("routes.document."): [finding["observed"] for finding in each["findings"]]
        for each in outcome.run["requirements"]
        if each["verdict"] in verdicts
    }


@pytest.mark.parametrize(("folder", "edition"), [("routes-2021", "2021"), ("routes-draft1", "draft.1")])
def test_the_official_example_breaks_the_position_rules_alone(tmp_path, folder, edition):
    outcome = roadproof(tmp_path, "validate", reference(f"routes/data/{folder}/rem-example.json"))
    assert (outcome.status, outcome.run["edition"]) == (1, edition)
    gaps = [text.rpartition("which is ")[2] for each in findings(outcome, ["fail"]).values() for text in each]
    assert gaps == ["9.8 cm away", "196 m away", "267 m away"]
    assert findings(outcome, ["warn"]).keys() == {"links", "processing-time"}


def test_the_routes_of_pygeoapi_have_the_known_departures(tmp_path):
    recorded = {path.name: json.loads(path.read_text()) for path in reference("routes/data/pygeoapi-pr926").iterdir()}
    routes = {name: body for name, each in recorded.items() if "features" in (body := each["response"]["body"] or {})}
    for name, route in routes.items():
        (tmp_path / name).write_text(json.dumps(route, indent=1))
    outcome = roadproof(tmp_path, "validate", *routes)
    assert (len(routes), outcome.run["edition"], len(outcome.result["runs"])) == (8, "draft.1", 1)
    assert findings(outcome, ["fail"]).keys() == {"roles", "start", "speed-limit"}
    rounding = {"segments", "length-sum", "duration-sum"}
    assert findings(outcome, ["warn"]).keys() == {"feature-ids", "links", "processing-time", *rounding}
    assert sum(text.startswith("the key type") for text in findings(outcome)["roles"]) == len(routes)
