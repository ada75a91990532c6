"""`validate` on routes."""

import copy
import json
import random

import pytest

from roadproof.suites.routes.rem.drawing import draw
from roadproof.suites.routes.rem.reading import Reading
from roadproof.suites.routes.rem.rules import Context, judge_route
from roadwire.routes.editions import FIRST
from support import roadproof


def feature(role, kind, coordinates, **properties):
    return {
        "type": "Feature",
        "geometry": {"type": kind, "coordinates": coordinates},
        "properties": {"type": role, **properties},
    }


def route(*line, lengths):
    """Along the equator, where a thousandth of a degree is 111.32 m."""
    line = [[each, 0] for each in line]
    segments = [
        feature("segment", "Point", at, length_m=n, duration_s=10) for at, n in zip(line[1:], lengths, strict=True)
    ]
    overview = feature("overview", "LineString", line, length_m=sum(lengths), duration_s=10 * len(lengths))
    features = [overview, feature("start", "Point", line[0]), *segments, feature("end", "Point", line[-1])]
    return json.loads(
        json.dumps({"type": "FeatureCollection", "name": "Invented", "status": "successful", "features": features})
    )


SOUND = route(0, 0.001, 0.003, lengths=[111, 223])


def outcomes(document, **options):
    checks = judge_route(Reading(document, FIRST), Context(is_stored=False), **options).checks()
    return {
        each.requirement: each.outcome
        for each in checks
        if each.outcome != "held" and each.requirement != "processing-time"
    }


@pytest.mark.parametrize(
    "document",
    [
        SOUND,
        route(0, 0.002, 0.001, 0.002, 0, lengths=[223, 111, 111, 223]),
        route(179.9995, -179.9995, lengths=[111]),
        route(5, 5, lengths=[0]),
    ],
    ids=["plain", "doubling back", "over the antimeridian", "going nowhere"],
)
def test_a_sound_route_has_no_finding(document):
    assert outcomes(document) == {}


@pytest.mark.parametrize(("total", "outcome"), [(335, "caution"), (340, "broken")])
def test_a_sum_may_be_off_by_its_rounding_alone(total, outcome):
    document = copy.deepcopy(SOUND)
    document["features"][0]["properties"]["length_m"] = total
    assert outcomes(document) == {"length-sum": outcome}


@pytest.mark.parametrize(("height", "expected"), [(5, {}), (500, {"end": "broken"})])
def test_an_end_has_the_height_of_the_line(height, expected):
    document = copy.deepcopy(SOUND)
    line, *points, end = (each["geometry"]["coordinates"] for each in document["features"])
    for position in (*line, *points):
        position.append(5)
    end.append(height)
    assert outcomes(document) == expected


def test_following_the_examples_only_warns():
    document = copy.deepcopy(SOUND)
    document["features"][0]["properties"]["type"] = "route overview"
    document["features"][2]["properties"] |= {"instruction": "turn right", "maxHeight": 4.5}
    assert outcomes(document) == {"roles": "caution", "spelling": "broken"}
    document["status"], document["features"][0]["geometry"], document["features"][2:4] = "running", None, []
    assert outcomes(document) == {"roles": "caution", "features": "caution"}


def test_no_mutation_crashes_a_rule():
    rng = random.Random(1)
    values = [
        None,
        True,
        -1,
        1e308,
        -1e308,
        10**400,
        float("inf"),
        "",
        "start",
        "Point",
        [],
        {},
        [[]],
        [0, 90],
        [1e308] * 4,
    ]
    found = set()
    for _ in range(3000):
        document = copy.deepcopy(SOUND) | {"bbox": [0, 0, 1, 1], "links": [{"href": "", "rel": "self"}]}
        for _ in range(rng.randint(1, 3)):
            owner, key = None, None
            node = document
            while isinstance(node, dict | list) and node and (owner is None or rng.random() < 0.8):
                owner, key = node, rng.choice(list(node) if isinstance(node, dict) else range(len(node)))
                node = owner[key]
            owner[key] = copy.deepcopy(rng.choice(values))
        found |= outcomes(document).keys()
        draw("", {"": Reading(document, FIRST)})
    assert len(found) > 12


def test_files_get_their_edition_and_the_line_of_each_mistake(tmp_path):
    (tmp_path / "overview.geojson").write_text(json.dumps(SOUND["features"][0]), encoding="utf-16")
    text = json.dumps(SOUND, indent=1).replace('"type": "start"', '"type": "start", "timestamp": "noon"')
    (tmp_path / "route.json").write_text(text)
    outcome = roadproof(tmp_path, "validate", "overview.geojson", "route.json")
    assert outcome.having("fail") == {"routes.document.timestamps"}
    place = outcome.requirement("routes.document.timestamps")["findings"][0]["place"]
    assert (place["file"], place["line"]) == ("route.json", text[: text.index("noon")].count("\n") + 1)
    assert len(outcome.run["figures"]) == 2


def test_broken_json_gets_its_line(tmp_path):
    (tmp_path / "route.json").write_text(json.dumps(SOUND, indent=1).replace('"Invented",', '"Invented"'))
    outcome = roadproof(tmp_path, "validate", "route.json")
    assert outcome.status == 1
    assert outcome.requirement("routes.document.geojson")["findings"][0]["place"]["line"] == 4
