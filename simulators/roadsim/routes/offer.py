"""What the server says of itself: its landing page, its conformance declaration and its API definition."""

import json
from dataclasses import dataclass
from functools import cache
from typing import Any

from roadsim.routes.writer import Document, link
from roadwire.errors import InputError, suggestion
from roadwire.openapi import Api, api_of
from roadwire.routes.editions import CAPABILITY_OF, OGC_RELATIONS, Edition

OPENAPI = "application/vnd.oai.openapi+json;version=3.0"
_CHOICES = {
    "preference": ("fastest", "shortest"),
    "mode": ("car", "truck"),
    "engine": ("rustworkx", "heapq"),
    "algorithm": ("dijkstra", "a-star"),
}
_COMMON = "http://www.opengis.net/spec/ogcapi-common-1/1.0/conf/"
_PROCESSES = "http://www.opengis.net/spec/WPS/2.0/req/service/binding/restjson/"
_IN_PROCESSES = ("waypoints", "height", "weight", "obstacles", "time", "engine", "algorithm", "dataset")


@dataclass(frozen=True)
class Offer:
    edition: Edition
    capabilities: frozenset[str]
    datasets: tuple[str, ...]

    @classmethod
    def of(cls, edition: Edition, classes: str, datasets: tuple[str, ...]) -> "Offer":
        """`classes` has their names with commas between, or is empty for all."""
        known = set(edition.classes.values())
        wanted = {each.strip() for each in classes.split(",") if each.strip()} or known
        if unknown := sorted(wanted - known):
            raise InputError(f"The edition {edition.name} has no class {unknown[0]}. {suggestion(unknown[0], known)}")
        return cls(edition, frozenset(c for c, name in edition.classes.items() if name in wanted | {"core"}), datasets)

    @property
    def choices(self) -> dict[str, tuple[str, ...]]:
        return _CHOICES | {"dataset": self.datasets}

    @property
    def inputs(self) -> dict[str, str]:
        """Those that it takes, each with its spelling. Others are ignored."""
        return {name: each for name, each in self.edition.inputs.items() if CAPABILITY_OF[name] in self.capabilities}

    @property
    def api(self) -> Api:
        return _api(self)

    def landing(self, origin: str) -> Document:
        edition = self.edition
        links = [
            link(f"{origin}/", "self", title="This page"),
            link(f"{origin}/api", "service-desc", OPENAPI, "The API definition"),
            link(f"{origin}/conformance", edition.conformance_relation, title="The conformance classes"),
            link(f"{origin}/routes", edition.routes_relation, title="Routes"),
        ]
        if "/processes" in self.api.document["paths"]:
            links.append(link(f"{origin}/processes", OGC_RELATIONS + "processes", title="Routing as a process"))
        return {"title": f"Roadproof's simulator of OGC API - Routes, edition {edition.name}", "links": links}

    def conformance(self) -> Document:
        edition = self.edition
        classes = [edition.uri(each) for each in edition.classes if each in self.capabilities]
        classes += [_COMMON + name for name in ("core", "landing-page", "json", "oas30")]
        if "/processes" in self.api.document["paths"]:
            classes += [_PROCESSES + "core", _PROCESSES + "oas30"]
            classes += [f"{edition.base}wps-{edition.classes[c]}" for c in _IN_PROCESSES if c in self.capabilities]
        document: Document = {"conformsTo": list(dict.fromkeys(classes))}
        for choice in (each for each in self.choices if each in self.inputs):
            owner, (*path, last) = document, edition.values_path(choice)
            for key in path:
                owner = owner.setdefault(key, {})
            owner[last] = list(self.choices[choice])
        return document

    def definition(self, origin: str) -> Document:
        document: Document = json.loads(json.dumps(self.api.document))
        return document | {"openapi": "3.0.3", "servers": [{"url": origin}]}


@cache
def _api(offer: Offer) -> Api:
    document = _offered(offer.edition.api.document, offer.capabilities)
    document["paths"] = {path: item for path, item in document["paths"].items() if item.keys() - {"parameters"}}
    schemas = document["components"]["schemas"]
    members = schemas["Inputs" if offer.edition.is_wrapped else "Definition"]["properties"]
    for name, spelling in offer.edition.inputs.items():
        if name not in offer.inputs:
            del members[spelling]
        elif values := offer.choices.get(name):
            members[spelling] |= {"enum": list(values), "default": values[0]}
    if "waypoints" not in offer.capabilities:
        schemas["Waypoints"]["properties"]["coordinates"]["maxItems"] = 2
    return api_of(document)


def _offered(node: Any, capabilities: frozenset[str]) -> Any:
    """A copy without the parts that need another capability."""

    def stays(child: Any) -> bool:
        return not isinstance(child, dict) or child.get("x-needs", "core") in capabilities

    if isinstance(node, list):
        return [_offered(each, capabilities) for each in node if stays(each)]
    if isinstance(node, dict):
        return {key: _offered(each, capabilities) for key, each in node.items() if stays(each) and key != "x-needs"}
    return node
