"""What a route must be made of."""

from collections import Counter
from functools import cache
from typing import Any

from roadproof.engine.contract import Shape
from roadproof.suites.routes.rem.reading import (
    EXAMPLE_OVERVIEW,
    ROLES,
    UNFINISHED,
    Feature,
    Path,
    Reading,
    number,
    position,
)
from roadproof.suites.routes.rem.verdicts import EXAMPLE, Verdicts, shown
from roadwire.jsontext import member
from roadwire.routes.editions import EDITIONS, GEOJSON, Edition

_STATUSES = (*UNFINISHED, "successful", "failed")
_DEPTHS = {"Point": 0, "MultiPoint": 1, "LineString": 1, "MultiLineString": 2, "Polygon": 2, "MultiPolygon": 3}
_RULE_OF_ROLE = {"overview": "overview", "segment": "segment-properties", "start": "timestamps", "end": "timestamps"}
_RULE_OF_KEY = {"speedLimit": "speed-limit", "speedLimitUnit": "speed-limit", "processingTime": "timestamps"}
_GEOMETRY_RULE = {"overview": "overview", "segment": "segments", "start": "start", "end": "end"}


@cache
def part_of(edition: Edition, name: str) -> Shape:
    return Shape(edition.rem_schema["$defs"][name])


def judge_geojson(route: Reading, verdicts: Verdicts, kind: str) -> bool:
    """Whether there is anything more to judge. `kind` is the type of GeoJSON object that is due."""
    document = route.document
    found = f"the type {shown(document.get('type'))}" if isinstance(document, dict) else "no object"
    verdicts.expect("geojson", member(document, "type") == kind, (), f"a GeoJSON {kind}", found)
    if route.is_single != (kind == "Feature") or not isinstance(document, dict):
        return False
    features = [document] if route.is_single else document.get("features")
    if not verdicts.expect("geojson", isinstance(features, list), (), "a list of features", shown(features)):
        return False
    for index, each in enumerate(features or ()):
        verdicts.expect("geojson", isinstance(each, dict), ("features", index), "a feature", shown(each)[:100])
    for feature in route.features:
        _judge_feature(feature, verdicts)
    return True


def _judge_feature(feature: Feature, verdicts: Verdicts) -> None:
    source, path = feature.source, feature.path
    verdicts.expect("geojson", source.get("type") == "Feature", path, 'the type "Feature"', shown(source.get("type")))
    for name in ("geometry", "properties"):
        holds = isinstance(source.get(name, 0), dict | None)
        verdicts.expect("geojson", holds, path, f"{name}, an object or null", shown(source.get(name, "none"))[:100])
    if "id" in source:
        verdicts.expect(
            "geojson", type(source["id"]) in (str, int, float), (*path, "id"), "text or a number", shown(source["id"])
        )
    if not isinstance(source.get("geometry"), dict) or (kind := feature.geometry_type) == "GeometryCollection":
        return
    if not isinstance(kind, str) or kind not in _DEPTHS:
        verdicts.fail("geojson", (*path, "geometry"), "a GeoJSON geometry", f"the type {shown(kind)}")
    elif not feature.positions:
        here: Path = (*path, "geometry", "coordinates")
        if _judge_positions(feature.coordinates, _DEPTHS[kind], here, verdicts) and kind == "LineString":
            verdicts.fail("geojson", here, "at least two positions", shown(feature.coordinates))


def _judge_positions(value: Any, depth: int, path: Path, verdicts: Verdicts) -> bool:
    if depth and isinstance(value, list):
        return all([_judge_positions(each, depth - 1, (*path, n), verdicts) for n, each in enumerate(value)])  # noqa: C419
    expected = "a list" if depth else "a longitude from -180 to 180, then a latitude from -90 to 90"
    return verdicts.expect("geojson", not depth and position(value), path, expected, shown(value)[:100])


def judge_roles(route: Reading, verdicts: Verdicts) -> None:
    key = route.edition.role_key
    for feature in route.features:
        word, path = feature.role_word, feature.at(feature.role_key or key)
        if feature.role and feature.role_key != key:
            other = next(each.name for each in EDITIONS.values() if each.role_key == feature.role_key)
            verdicts.fail("roles", path, f"the role under the key {key}", f"the key {feature.role_key}, as in {other}")
        if word == EXAMPLE_OVERVIEW:
            verdicts.warn("roles", path, '"overview"', shown(word), EXAMPLE)
        elif feature.role:
            verdicts.expect("roles", word == feature.role, path, "a role in lower case", shown(word))
        else:
            message = "A route may be read as open to other features, but a client may refuse them."
            verdicts.warn("roles", path, f"one of {', '.join(ROLES)}", shown(word), message)


def judge_members(route: Reading, verdicts: Verdicts) -> None:
    """Of the whole collection."""
    is_status_known = route.status in _STATUSES
    if route.edition.is_asynchronous:
        observed = shown(route.status) if "status" in route.document else "no status"
        verdicts.expect("status", is_status_known, ("status",), f"one of {', '.join(_STATUSES)}", observed)
    for role in ROLES:
        found = route.all(role)
        if role in ("start", "end") or (role == "overview" and not route.has_no_route):
            if found or role != "overview" or is_status_known or not route.edition.is_asynchronous:
                verdicts.expect("features", len(found) == 1, ("features",), f"one {role}", str(len(found) or "none"))
        elif not route.has_no_route:
            if route.overview:
                verdicts.expect("features", found, ("features",), "at least one segment", "none")
        elif found and role == "overview" and found[0].source.get("geometry") is None:
            verdicts.warn("features", found[0].path, "no overview before success", "one with no geometry", EXAMPLE)
        else:
            observed = f"{len(found)}, although the status is {route.status}"
            verdicts.expect("features", not found, ("features",), f"no {role} before success", observed)
    ids = Counter(shown(each.source["id"]) for each in route.features if "id" in each.source)
    for feature in (each for each in route.features[::-1] if "id" in each.source):
        count, ids[shown(feature.source["id"])] = ids[name := shown(feature.source["id"])], 1
        verdicts.expect(
            "feature-ids", count == 1, (*feature.path, "id"), "an id of its own", f"{name}, which {count} features have"
        )


def judge_feature(feature: Feature, edition: Edition, verdicts: Verdicts) -> None:
    if (role := feature.role) is None:
        return
    kind, found = "LineString" if role == "overview" else "Point", feature.geometry_type
    if found is None or (isinstance(found, str) and found in (*_DEPTHS, "GeometryCollection")):
        verdicts.expect(
            _GEOMETRY_RULE[role],
            found == kind,
            (*feature.path, "geometry"),
            f"a {kind}",
            f"a {found}" if found else "none",
        )
    properties = feature.properties
    for mistake in part_of(edition, role if role in ("overview", "segment") else "terminus").mistakes(properties):
        key = str(mistake.path[0]) if mistake.path else ""
        expected = "a time in UTC, ending in Z" if "pattern" in mistake.expected else mistake.expected
        path = (*feature.path, "properties", *mistake.path)
        observed = mistake.observed if key else "none"
        verdicts.fail(
            _RULE_OF_KEY.get(key, _RULE_OF_ROLE[role]), path, f"{key}: {expected}" if key else expected, observed
        )
    if role in ("overview", "segment"):
        verdicts.hold(_RULE_OF_ROLE[role])
        _judge_amounts(feature, _RULE_OF_ROLE[role], verdicts)
    if properties.keys() & {"timestamp", "processingTime"}:
        verdicts.hold("timestamps")
    if role == "segment" and "speedLimit" in properties:
        verdicts.expect(
            "speed-limit",
            "speedLimitUnit" in properties,
            feature.at("speedLimit"),
            "a speedLimitUnit beside it",
            "none",
        )
    elif role == "segment" and "speedLimitUnit" in properties and not edition.is_asynchronous:
        message = "The abstract tests want the two together, although the requirement does not."
        verdicts.warn("speed-limit", feature.at("speedLimitUnit"), "a speedLimit beside it", "none", message)
    _judge_spelling(feature, edition, verdicts)


def _judge_amounts(feature: Feature, rule: str, verdicts: Verdicts) -> None:
    for name in ("length_m", "duration_s"):
        value = feature.properties.get(name)
        if type(value) in (int, float) and ((amount := number(value)) is None or amount < 0):
            verdicts.fail(rule, feature.at(name), f"{name}: a finite amount, from 0", shown(value)[:100])


def _judge_spelling(feature: Feature, edition: Edition, verdicts: Verdicts) -> None:
    weights = ("maxWeight", *(each.weight_key for each in EDITIONS.values() if each is not edition))
    rights = {"instruction": "instructions", "maxHeight": "maxHeight_m"} | dict.fromkeys(weights, edition.weight_key)
    for wrong, right in rights.items():
        holds = wrong not in feature.properties or right in feature.properties
        verdicts.expect("spelling", holds, feature.at(wrong), f"the key {right}", f"the key {wrong}")


def judge_segment_links(feature: Feature, edition: Edition, verdicts: Verdicts) -> None:
    """Whether it needs a next or a prev shows only in the whole chain."""
    links = feature.source.get("links")
    if not verdicts.expect("segment-links", "links" in feature.source, (), "the member links", "none"):
        return
    for mistake in part_of(edition, "links").mistakes(links):
        verdicts.fail("segment-links", ("links", *mistake.path), mistake.expected, mistake.observed)
    for index, link in enumerate(links if isinstance(links, list) else ()):
        if member(link, "rel") in ("next", "prev"):
            kind = member(link, "type")
            verdicts.expect("segment-links", kind == GEOJSON, ("links", index), f"the type {GEOJSON}", shown(kind))
