"""Writes a sample order of data model 4.0.0 in another version. It knows only what our own samples use."""

import json
from typing import Any

from roadwire.dtro.order import provisions_of, sources_of
from roadwire.dtro.rules import Node, capital

SAMPLE_VERSIONS = ("3.2.4", "3.5.1", "4.0.0", "5.0.0")
_SHAPES = ("pointGeometry", "linearGeometry", "directedLinear", "polygon")


def envelope(data: Node, version: str) -> Node:
    recast = json.loads(json.dumps(data))
    for provision, _ in provisions_of(recast):
        if version == "5.0.0":
            _with_one_type(provision["regulation"])
        elif version in ("3.5.1", "3.2.4"):
            regulation = provision["regulation"]
            lists = {name: [regulation[name]] for name in ("condition", "conditionSet") if name in regulation}
            provision["regulation"] = [regulation | lists]
    return {"schemaVersion": version, "data": _of_2024(recast) if version == "3.2.4" else recast}


def _with_one_type(regulation: Node) -> None:
    regulation |= regulation.pop("generalRegulation", None) or {"regulationType": "speedLimitValueBased"}


def _of_2024(data: Node) -> Node:
    for provision, _ in provisions_of(data):
        provision.pop("actualStartOrStop", None)
        provision["regulatedPlace"] = [_wrapped(place) for place in provision["regulatedPlace"]]
    for source, _ in sources_of(data):
        for name in ("madeDate", "comingIntoForceDate", "statementDescription"):
            source.pop(name, None)
    return {capital(name): value for name, value in data.items()}


def _wrapped(place: Node) -> Node:
    name = next(each for each in _SHAPES if each in place)
    shape: dict[str, Any] = place[name]
    links = shape.pop("externalReference", None) or shape.pop("origin", [])
    geometry = {"version": shape.pop("version"), capital(name): shape, "externalReference": links}
    return {"description": place["description"], "geometry": geometry}
