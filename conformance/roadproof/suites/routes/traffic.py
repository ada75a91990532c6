"""Routes traffic, as it is recorded and replayed."""

import re
from collections.abc import Iterator, Sequence
from typing import Any
from urllib.parse import urlsplit

from roadproof.engine.checks import Check
from roadproof.engine.exchange import Exchange
from roadproof.recording.dialect import Dialect
from roadproof.recording.model import Call
from roadproof.recording.testimony import HttpWitness, Testimony, Witness
from roadproof.suites.routes.client.rules import POSITIONS, judge_request
from roadproof.suites.routes.documents import edition_of_route
from roadproof.suites.routes.rem.reading import UNFINISHED, Reading, position
from roadproof.suites.routes.rem.rules import Context
from roadproof.suites.routes.rules import judge_reply
from roadproof.suites.routes.service import refuse_editors_text
from roadproof.suites.routes.steps.common import contract_of
from roadwire.jsontext import member
from roadwire.openapi import Api
from roadwire.routes.editions import DRAFT_1, EDITIONS, FIRST, Edition, declared_classes
from roadwire.routes.links import path_of, resolve

ASK, READ = "computeRoute", "getRoute"
_FORMS = {"getConformance": "routes.conformance.answered", "listRoutes": "routes.list.form"}
_PARAMETERS, _DECLARED = "routes.client.parameters", "routes.client.declared-values"


class RoutesWitness(HttpWitness):
    def __init__(self, testimony: Testimony, edition: Edition) -> None:
        super().__init__(testimony, edition.api)
        self._edition = edition
        self._conformance: Any = None
        self._asked: dict[str, dict[str, Any]] = {}
        """The inputs of each stored route, by its path."""

    def judge_request(self, call: Call) -> Iterator[Check]:
        exchange = call.exchange
        if exchange.operation == "getConformance" and declared_classes(exchange.json):
            self._conformance = exchange.json
        if exchange.operation == ASK and (url := resolve(exchange.url, exchange.headers.get("location"))):
            self._asked[path_of(url)] = self._edition.inputs_of(exchange.request_json)
        start = [*_waypoints(self._edition.inputs_of(exchange.request_json)), (0.0, 0.0)][0]
        for check in judge_request(exchange, self._edition, self._conformance, {"start": start}):
            is_shown = {
                # Where the server's roads lie is not known, so only a position that is nowhere tells.
                POSITIONS: check.outcome != "held",
                # The server's own API definition may have more than ours.
                _PARAMETERS: check.outcome == "held" or (exchange.status == 400 and not exchange.request_body),
                _DECLARED: self._conformance is not None,
            }
            if is_shown.get(check.requirement, True):
                yield check

    def judge_reply(self, call: Call) -> Iterator[Check]:
        exchange, query = call.exchange, urlsplit(call.exchange.url).query
        # Many servers take f=html in place of an Accept header.
        if exchange.status != 200 or (exchange.json_error and (query or exchange.is_html)):
            return
        if (requirement := _FORMS.get(exchange.operation or "")) and not exchange.json_error:
            mistakes = contract_of(self._edition).mistakes(exchange)
            yield from [each.breaking(requirement) for each in mistakes] or [Check(requirement, "held")]
        elif exchange.operation in (ASK, READ):
            is_read = exchange.operation == READ
            inputs = (
                self._asked.get(path_of(exchange.url), {})
                if is_read
                else self._edition.inputs_of(exchange.request_json)
            )
            is_stored = is_read or "location" in exchange.headers
            context = Context(_waypoints(inputs), bool(inputs.get("name")), is_stored, call.moment)
            # How a server names one segment is its own affair.
            is_part = self._edition.is_asynchronous and member(exchange.json, "type") == "Feature"
            is_part = is_part and (bool(query) or (is_read and path_of(exchange.url) not in self._asked))
            yield from judge_reply(exchange, Reading(exchange.json, self._edition), context, is_part=is_part)


def _waypoints(inputs: dict[str, Any]) -> list[tuple[float, ...]]:
    given = member(inputs, "waypoints", "coordinates")
    return [found for each in (given if isinstance(given, list) else ()) if (found := position(each))]


class RoutesDialect(Dialect):
    signs = re.compile(r'ogcapi-routes|"waypoints"[\s\S]{0,200}"MultiPoint"|"length_m"')
    volatile = re.compile("comment|links")

    @property
    def api(self) -> Api:
        return EDITIONS[self.edition].api

    def witness(self, testimony: Testimony) -> Witness:
        return RoutesWitness(testimony, EDITIONS[self.edition])

    @staticmethod
    def edition_of(exchanges: Sequence[Exchange]) -> str | None:
        declarations = [each.json for each in exchanges if path_of(each.url).endswith("/conformance")]
        for declaration in declarations:
            refuse_editors_text(declaration)
        spoken = [each for each in EDITIONS.values() if any("core" in each.capabilities(d) for d in declarations)]
        if len(spoken) == 1:
            return spoken[0].name
        # A definition that was refused may be in the wrong edition.
        asked = [e for e in exchanges if e.method == "POST" and path_of(e.url).endswith("/routes") and e.status != 400]
        for edition in (DRAFT_1, FIRST):
            if any("waypoints" in edition.inputs_of(each.request_json) for each in asked):
                return edition.name
        routes = (each.json for each in exchanges if each.status == 200 and member(each.json, "features"))
        return next((edition_of_route(each) for each in routes), None)

    def is_unfinished(self, exchange: Exchange) -> bool:
        return member(exchange.json, "status") in list(UNFINISHED)
