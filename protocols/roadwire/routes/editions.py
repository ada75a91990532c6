"""How each edition spells the same ideas. Other code uses our own names for them."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from roadwire.data import data_dir
from roadwire.jsontext import member
from roadwire.openapi import Api, Schema, load_api
from roadwire.yamltext import load_yaml

GEOJSON = "application/geo+json"
SPECS = data_dir("specs") / "routes"
OGC_RELATIONS = "http://www.opengis.net/def/rel/ogc/1.0/"
EDITORS_CLASSES = ("modes", "spatial-constraints", "job-control", "actions", "contingencies", "attributes")
"""The editors' newer text has these under the URIs of draft.1, with which it is not compatible."""

CAPABILITY_OF = {
    "name": "core",
    "waypoints": "core",
    "preference": "core",
    "height": "height",
    "weight": "weight",
    "obstacles": "obstacles",
    "when": "time",
    "subscriber": "callback",
    "engine": "engine",
    "algorithm": "algorithm",
    "dataset": "dataset",
    "mode": "mode",
}
"""For each input of a route definition."""
CHOICES = ("preference", "engine", "algorithm", "dataset", "mode")
"""The inputs whose values a server declares."""
_WRAPPED = ("waypoints", "obstacles", "when")


@dataclass(frozen=True, eq=False)
class Edition:
    name: str
    base: str
    classes: Mapping[str, str]
    """The conformance class of each capability that it has."""
    spellings: Mapping[str, str]
    """Of the inputs that it names otherwise than we do."""
    role_key: str
    weight_key: str
    routes_relation: str
    conformance_relation: str
    definition_relation: str
    is_asynchronous: bool
    is_wrapped: bool

    @property
    def api(self) -> Api:
        return load_api(SPECS / f"openapi-{self.name}.yaml")

    @property
    def rem_schema(self) -> Schema:
        return _rem_schema(self.name)

    @property
    def inputs(self) -> dict[str, str]:
        """Those that it has, each with its spelling."""
        return {name: self.spellings.get(name, name) for name, needs in CAPABILITY_OF.items() if needs in self.classes}

    def uri(self, capability: str) -> str:
        return self.base + self.classes[capability]

    def capabilities(self, conformance: Any) -> frozenset[str]:
        """Those that a conformance declaration lists."""
        declared = declared_classes(conformance)
        return frozenset(each for each in self.classes if self.uri(each) in declared)

    def values_path(self, choice: str) -> tuple[str, ...]:
        """Where a conformance declaration lists the values of that input."""
        uri = self.uri(CAPABILITY_OF[choice])
        return ("properties", uri, f"{choice}s") if self.is_wrapped else (uri, "values")

    def values(self, conformance: Any, choice: str) -> list[str]:
        found = member(conformance, *self.values_path(choice))
        return [each for each in found if isinstance(each, str)] if isinstance(found, list) else []

    def definition(self, inputs: Mapping[str, Any]) -> dict[str, Any]:
        """The body of a request."""
        members = {
            self.spellings.get(name, name): {"value": value} if self.is_wrapped and name in _WRAPPED else value
            for name, value in inputs.items()
        }
        return {"inputs": members} if self.is_wrapped else members

    def members(self, definition: Any) -> dict[str, Any]:
        """The object in a request's body that holds the inputs."""
        found = member(definition, "inputs") if self.is_wrapped else definition
        return found if isinstance(found, dict) else {}

    def inputs_of(self, definition: Any) -> dict[str, Any]:
        members = self.members(definition)
        return {
            name: member(members[spelling], "value") if self.is_wrapped and name in _WRAPPED else members[spelling]
            for name, spelling in self.inputs.items()
            if spelling in members
        }


@cache
def _rem_schema(edition: str) -> Schema:
    schema: Schema = load_yaml(SPECS / f"rem-{edition}.yaml")
    return schema


def declared_classes(conformance: Any) -> list[str]:
    found = member(conformance, "conformsTo")
    return [each for each in found if isinstance(each, str)] if isinstance(found, list) else []


def waypoints(*positions: Any) -> dict[str, Any]:
    return {"type": "MultiPoint", "coordinates": [list(each) for each in positions]}


_SHARED = {"core": "core", "waypoints": "intermediate-waypoints", "obstacles": "obstacles", "time": "time"}

FIRST = Edition(
    name="2021",
    base="http://www.opengis.net/spec/ogcapi-routes-1/1.0/conf/",
    classes=_SHARED
    | {
        "store": "core",
        "delete": "delete-route",
        "callback": "callback",
        "result-set": "result-set",
        "sync": "sync-mode",
        "height": "max-height",
        "weight": "max-weight",
        "engine": "routing-engine",
        "algorithm": "routing-algorithm",
        "dataset": "source-dataset",
    },
    spellings={"height": "maxHeight", "weight": "maxWeight"},
    role_key="type",
    weight_key="maxLoad_t",
    routes_relation="data",
    conformance_relation="conformance",
    definition_relation="describedBy",
    is_asynchronous=True,
    is_wrapped=False,
)
DRAFT_1 = Edition(
    name="draft.1",
    base="http://www.opengis.net/spec/ogcapi-routes-1/1.0.0-draft.1/conf/",
    classes=_SHARED
    | {"store": "manage-routes", "delete": "manage-routes", "mode": "mode", "height": "height", "weight": "weight"},
    spellings={},
    role_key="featureType",
    weight_key="maxWeight_t",
    routes_relation=OGC_RELATIONS + "routes",
    conformance_relation=OGC_RELATIONS + "conformance",
    definition_relation="describedby",
    is_asynchronous=False,
    is_wrapped=True,
)
EDITIONS = {each.name: each for each in (FIRST, DRAFT_1)}
