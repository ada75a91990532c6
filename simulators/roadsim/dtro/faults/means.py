"""What the faults share."""

import json
from collections.abc import Callable
from functools import wraps
from typing import Any

from roadsim.runtime.deviations import Deviations, Original
from roadsim.runtime.faults import HTTP_FAULTS
from roadsim.runtime.http import HttpService
from roadsim.runtime.messages import Reply, Request
from roadwire.jsontext import JsonError, parse_json

DEVIATIONS = Deviations(HTTP_FAULTS)
fault, variation = DEVIATIONS.fault, DEVIATIONS.variation
Body = dict[str, Any]


def misreading(operation: str, *, breaks: str) -> Callable[[Callable[[Body], None]], Any]:
    """A fault that edits a request's JSON in place, before the service sees it."""

    def register(edit: Callable[[Body], None]) -> Any:
        @wraps(edit)
        def respond(service: HttpService, original: Original, request: Request) -> Reply:
            service.identify(request)
            try:
                body = parse_json(request.body) if request.operation == operation else None
            except JsonError:
                body = None
            if isinstance(body, dict):
                edit(body)
                request.body = json.dumps(body).encode()
            reply: Reply = original(request)
            return reply

        return fault(breaks=breaks, on=HttpService.respond)(respond)

    return register


def queries_in(body: Body) -> list[Body]:
    queries = body.get("queries")
    return [each for each in queries if isinstance(each, dict)] if isinstance(queries, list) else []
