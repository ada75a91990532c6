"""What must hold of a client's requests."""

import re
from collections.abc import Iterator, Mapping
from typing import Any
from urllib.parse import parse_qsl, urlsplit

from roadproof.engine.checks import Check, check
from roadproof.engine.contract import judge_request_label
from roadproof.engine.exchange import Exchange
from roadproof.suites.routes.rem.geometry import distance
from roadproof.suites.routes.rem.reading import position
from roadproof.suites.routes.rem.verdicts import shown
from roadproof.suites.routes.steps.common import contract_of
from roadwire.jsontext import member
from roadwire.routes.editions import CAPABILITY_OF, CHOICES, Edition

DEFINITION, POSITIONS, LOCATION = "routes.client.definition", "routes.client.positions", "routes.client.location"
_NO_DEFINITION = "The client asked for no route."
UNSEEN = {
    DEFINITION: _NO_DEFINITION,
    POSITIONS: "The client asked for no route near the simulator's roads.",
    "routes.client.media-type": _NO_DEFINITION,
    "routes.client.declared-values": _NO_DEFINITION,
    "routes.client.parameters": "The client made no request.",
    LOCATION: "The client never read a stored route.",
}
RULED = frozenset(UNSEEN)
_NEARBY_METRES = 50_000
_QUERY_CAPABILITIES = {"mode": "sync", "resultSet": "result-set"}


def judge_request(exchange: Exchange, edition: Edition, conformance: Any, target: Mapping[str, Any]) -> Iterator[Check]:
    if exchange.operation is None:
        return
    schemas = {
        each.name: each.schema
        for each in edition.api.operations[exchange.operation].parameters
        if each.location == "query"
    }
    strange = [
        f"{name}={value}"
        for name, value in _query(exchange)
        if value not in schemas.get(name, {"enum": ()}).get("enum", (value,))
    ]
    expected = f"only {', '.join(schemas)}, with the values of the API definition"
    yield check("routes.client.parameters", not strange, expected=expected, observed=", ".join(strange))
    if exchange.operation == "computeRoute":
        yield judge_request_label("routes.client.media-type", exchange)
        yield from _judge_definition(exchange, edition, conformance, target)


def _query(exchange: Exchange) -> list[tuple[str, str]]:
    return parse_qsl(urlsplit(exchange.url).query, keep_blank_values=True)


def _judge_definition(
    exchange: Exchange, edition: Edition, conformance: Any, target: Mapping[str, Any]
) -> Iterator[Check]:
    if error := exchange.request_json_error:
        yield Check(DEFINITION, "broken", "", "a JSON body", f"a body that is {error}")
        return
    yield Check(DEFINITION, "held")
    yield from (
        each.breaking(DEFINITION)
        for each in contract_of(edition).request_mistakes("computeRoute", exchange.request_json)
    )
    inputs = edition.inputs_of(exchange.request_json)
    if edition.is_wrapped and isinstance(exchange.request_json, dict):
        for name in inputs.keys() ^ edition.inputs.keys():
            if edition.inputs[name] in exchange.request_json:
                message = "The abstract tests do this, but a server may ignore it there."
                yield Check(DEFINITION, "caution", message, f"{name} inside inputs", "it beside inputs")
    yield Check("routes.client.declared-values", "held")
    for choice in (each for each in CHOICES if isinstance(inputs.get(each), str)):
        if values := edition.values(conformance, choice):
            expected, given = f"as {choice} one of {', '.join(values)}", inputs[choice]
            yield check("routes.client.declared-values", given in values, expected=expected, observed=shown(given))
    for given in _positions(inputs):
        swapped, start = position(given[1::-1]), target["start"]
        if (place := position(given)) and distance(place, start) <= _NEARBY_METRES:
            yield Check(POSITIONS, "held")
        elif place is None or (swapped and distance(swapped, start) <= _NEARBY_METRES):
            yield Check(POSITIONS, "broken", "", "the longitude, then the latitude", shown(given))


def _positions(inputs: Mapping[str, Any]) -> list[list[Any]]:
    """Those that the schema lets through."""
    given = member(inputs, "waypoints", "coordinates")
    lists = [each for each in (given if isinstance(given, list) else ()) if isinstance(each, list) and len(each) > 1]
    return [each for each in lists if all(type(number) in (int, float) for number in each)]


def needs_of(exchange: Exchange, edition: Edition) -> dict[str, str]:
    """The capabilities that a request relies on, each with the words for how."""
    needs = {_QUERY_CAPABILITIES[n]: f"the parameter {n}" for n, _ in _query(exchange) if n in _QUERY_CAPABILITIES}
    path = urlsplit(exchange.url).path
    if exchange.method == "POST" and path.endswith("/routes"):
        inputs = edition.inputs_of(exchange.request_json)
        needs |= {CAPABILITY_OF[name]: f"the member {edition.inputs[name]}" for name in inputs}
        needs |= {"waypoints": "more than two waypoints"} if len(_positions(inputs)) > 2 else {}
    elif re.match("/routes(/|$)", path) and exchange.method in ("GET", "DELETE"):
        needs["delete" if exchange.method == "DELETE" else "store"] = f"{exchange.method} {path}"
    return {name: words for name, words in needs.items() if edition.classes.get(name, "core") != "core"}
