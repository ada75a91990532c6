"""What must hold of a client's requests."""

import json
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import Any
from urllib.parse import unquote, urlsplit

import jwt

from roadproof.engine.checks import Check, check
from roadproof.engine.contract import Mistake, Shape, judge_request_label
from roadproof.engine.exchange import Exchange
from roadproof.suites.streetmanager.rules import API, ONLY_V6, graded, is_unsettled, is_v5
from roadwire.jsontext import json_path, member
from roadwire.openapi import Operation, Schema
from roadwire.streetmanager.interface import VERSIONS, described
from roadwire.streetmanager.values import decode_user, read_query, read_time

_UNSEEN = {
    "token-header": "The client called nothing that needs a token.",
    "token-bodies": "The client neither refreshed a token nor logged out.",
    "token-reuse": "The client made too few calls to show whether it keeps its token.",
    "paths": "The client made no request.",
    "user-in-base64": "The client looked up no user.",
    "assessment-path": "The client neither assessed nor cancelled a permit.",
    "valid-bodies": "The client sent no body.",
    "valid-queries": "The client sent no query.",
    "time-offsets": "The client sent no time.",
    "transitions": "The client changed no work.",
    "rights": "The service took none of the client's tokens.",
}
UNSEEN = {f"streetmanager.client.{name}": words for name, words in _UNSEEN.items()}
TOKEN, TOKEN_BODIES, REUSE, PATHS, BASE64, ASSESSMENT, BODIES, QUERIES, OFFSETS, TRANSITIONS, RIGHTS = UNSEEN
_APIS = "work|reporting|lookup|geojson|party|export|event|sampling|worklist"
_WITH_OFFSET = re.compile(r"T.*(Z|[+-][0-9]{2}(:?[0-9]{2})?)$", re.IGNORECASE)
_FEWEST_LOGINS = 4
_SETTLED_ORDER = frozenset(
    {
        *("createPermit", "assessPermit", "cancelPermit", "startWorks", "stopWorks", "revertStart", "revertStop"),
        *("requestChange", "imposeChange", "assessAlteration", "updateExcavation", "updateTrafficManagement"),
        *("updatePlan", "cancelPlan", "createSite", "createReinstatement", "registerFinalSite", "updatePenalty"),
        *("createSection74", "updateSection81", "reassignSection81", "linkSection81", "addAncillary"),
    }
)
"""The operations of which a source says when they are allowed."""
_OPEN_REFUSALS = {
    "createPermit": re.compile("while it is (refused|revoked) and its works in_progress"),
    "imposeChange": re.compile("awaits assessment"),
    "createReinstatement": re.compile("subsumed"),
}
"""What the simulator says where it refuses one of those by a choice of its own."""
_OUR_CHOICE = "The simulator refuses this, but no source settles it. The real service may allow it."


def is_meant_for_us(exchange: Exchange) -> bool:
    """A health check or a favicon is no business of the standard's."""
    path = urlsplit(exchange.url).path
    is_health_check = re.fullmatch(rf"/\w+/({_APIS})/(status|health\w*|docs.*)/?", path)
    return exchange.method not in ("HEAD", "OPTIONS") and not is_health_check and bool(re.search(f"/({_APIS})/", path))


def judge_request(exchange: Exchange) -> Iterator[Check]:
    yield _path(exchange)
    if not exchange.operation:
        return
    operation = API.operations[exchange.operation]
    if described(operation)["x-roles"]:
        yield _token(exchange.request_headers)
    if "{email}" in operation.path:
        name = unquote(urlsplit(exchange.url).path.rstrip("/").rpartition("/")[2])
        yield check(BASE64, decode_user(name), expected="the user's address in base64", observed=name)
    yield from _query(exchange, operation)
    if operation.id in ("cancelPermit", "assessPermit"):
        yield (found := _assessment(exchange))
        if found.outcome != "held":
            return
    # A client may send back the placeholder that we gave it.
    if operation.body and b"upcoming_" not in exchange.request_body:
        yield from _body(exchange, operation)


def _path(exchange: Exchange) -> Check:
    path = urlsplit(exchange.url).path
    asked = f"{exchange.method} {path}"
    if exchange.operation or exchange.status not in (404, 405):
        return Check(PATHS, "held")
    if re.search("/lookup/nsg/streets/?$", path):
        return Check(PATHS, "broken", "The street search is a POST.", "POST /lookup/nsg/streets/search", asked)
    if exchange.status == 405:
        return Check(PATHS, "broken", "", f"{exchange.headers.get('allow')} at this path", asked)
    if not re.match(f"/({'|'.join(VERSIONS)}|v[0-9]+)/({_APIS})/", path):
        return Check(PATHS, "broken", "", "a path that starts with a version and an API, as /v5/work does", asked)
    message = "Roadproof serves no such operation, so it could not judge this call."
    return Check(PATHS, "caution", message, "an operation of V6.0", asked)


def _token(headers: Any) -> Check:
    expected = "the ID token alone, in the header token"
    if "token" not in headers:
        observed = "an Authorization header instead" if "authorization" in headers else "no token"
        return Check(TOKEN, "broken", "", expected, observed)
    try:
        use = jwt.decode(headers["token"], options={"verify_signature": False}).get("token_use")
    except jwt.InvalidTokenError:
        return Check(TOKEN, "broken", "", expected, "a value that is not a bare JWT")
    return check(TOKEN, use == "id", expected=expected, observed=f"the {use} token")


def _assessment(exchange: Exchange) -> Check:
    body = exchange.request_json
    decision = member(body, "assessment_status") or member(body, "permit_status")
    holds = exchange.operation == "assessPermit" or decision in (None, "cancelled")
    observed = f"{json.dumps(decision)} sent to .../status"
    return check(ASSESSMENT, holds, expected="PUT .../assessment, with assessment_status", observed=observed)


def _is_a_readable_time(mistake: Mistake) -> bool:
    """The rule about offsets judges those."""
    return "RFC 3339" in mistake.expected and read_time(mistake.observed.strip('"')) is not None


def _unknown_field(mistake: Mistake) -> str | None:
    is_unknown = mistake.expected.startswith("only the members")
    return "The body has a field that V6.0 lacks. The service may ignore it, or refuse it." if is_unknown else None


def _body(exchange: Exchange, operation: Operation) -> Iterator[Check]:
    requirement = TOKEN_BODIES if operation.id in ("refresh", "logout") else BODIES
    body = exchange.request_json if exchange.request_body else {}
    if exchange.request_body:
        yield judge_request_label(requirement, exchange)
        if error := exchange.request_json_error:
            yield Check(requirement, "broken", "", "a JSON body", f"a body that is {error}")
            return

    def find(contract: Any) -> list[Mistake]:
        return [each for each in contract.request_mistakes(operation.id, body) if not _is_a_readable_time(each)]

    checks = list(graded(requirement, exchange, find, _unknown_field))
    yield from checks
    if exchange.status == 400 and all(each.outcome == "held" for each in checks):
        message = "The body keeps the schema, and the simulator refused it by a business rule."
        yield Check(requirement, "caution", message, "a body that is accepted", exchange.summary)
    yield from _offsets(operation.body or {}, body, ())


@cache
def _query_schema(operation: Operation) -> tuple[Schema, Shape]:
    own = [each for each in operation.parameters if each.location == "query"]
    schema = {"properties": {each.name: each.schema for each in own}, "required": [e.name for e in own if e.required]}
    return schema, Shape(schema)


def _query(exchange: Exchange, operation: Operation) -> Iterator[Check]:
    schema, shape = _query_schema(operation)
    query = read_query(operation, urlsplit(exchange.url).query)
    mistakes = []
    if query or schema["required"]:
        query = (described(operation)["x-v5-defaults"] if is_v5(exchange.url) else {}) | query
        mistakes = [each for each in shape.mistakes(query) if not _is_a_readable_time(each)]
        yield from [_query_mistake(exchange, each) for each in mistakes] or [Check(QUERIES, "held")]
        yield from _offsets(schema, query, ())
    if exchange.status == 400 and exchange.method == "GET" and not mistakes and "{email}" not in operation.path:
        message = "The query keeps the schema, and the simulator refused it by a business rule."
        yield Check(QUERIES, "caution", message, "a query that is accepted", exchange.summary)


def _query_mistake(exchange: Exchange, mistake: Mistake) -> Check:
    """The guide to version 5 gives the values of a filter only by example."""
    found = mistake.breaking(QUERIES)
    is_guides_word = exchange.operation == "listPlans" and mistake.observed == '"closed"' and is_v5(exchange.url)
    is_doubtful = mistake.expected.startswith("one of") and (is_guides_word or is_unsettled(exchange))
    return replace(found, outcome="caution", message=ONLY_V6) if is_doubtful else found


def _offsets(schema: Schema, value: Any, place: tuple[str | int, ...]) -> Iterator[Check]:
    schema = member(API.document, *schema["$ref"].split("/")[1:]) if "$ref" in schema else schema
    if isinstance(value, dict):
        for name, known in schema.get("properties", {}).items():
            yield from _offsets(known, value.get(name), (*place, name))
    elif isinstance(value, list):
        for index, each in enumerate(value):
            yield from _offsets(schema.get("items", {}), each, (*place, index))
    elif schema.get("format") == "date-time" and read_time(value):
        expected = f"{json_path(place)}: a time with Z or an offset"
        yield check(OFFSETS, _WITH_OFFSET.search(value), expected=expected, observed=json.dumps(value))


def judge_transition(exchange: Exchange) -> Iterator[Check]:
    """A refusal by the simulator is held against the client only where a source backs it."""
    operation = exchange.operation or ""
    is_change = exchange.method != "GET" and "/work/works/" in exchange.url and operation
    if is_change and (exchange.is_success or exchange.status in (409, 412)):
        expected = "only what the state of the work allows"
        found = check(TRANSITIONS, exchange.is_success, expected=expected, observed=exchange.summary)
        words = _OPEN_REFUSALS.get(operation)
        is_open = operation not in _SETTLED_ORDER or (words and words.search(str(member(exchange.json, "message"))))
        yield replace(found, outcome="caution", message=_OUR_CHOICE) if is_open and not exchange.is_success else found


def judge_rights(exchange: Exchange) -> Iterator[Check]:
    is_restricted = exchange.status == 401 and member(exchange.json, "message") == "Access restricted"
    roles = exchange.operation and described(API.operations[exchange.operation])["x-roles"]
    if roles and (is_restricted or exchange.is_success):
        expected = f"a user with the role {' or '.join(roles)}, who has access to what the request names"
        yield check(RIGHTS, not is_restricted, expected=expected, observed=exchange.summary)


def judge_reuse(exchanges: Sequence[Exchange]) -> Iterator[Check]:
    """Several workers may each log in once, so what counts is how little each token is used."""
    logins = Counter(
        str(member(each.request_json, "emailAddress"))
        for each in exchanges
        if each.operation == "authenticate" and each.is_success
    )
    calls = sum("token" in each.request_headers for each in exchanges)
    if logins and calls >= _FEWEST_LOGINS:
        is_wasteful = max(logins.values()) >= _FEWEST_LOGINS and 2 * logins.total() > calls
        observed = f"{logins.total()} log-ins for {calls} calls"
        yield check(REUSE, not is_wasteful, expected="one log-in, and its token for an hour", observed=observed)
