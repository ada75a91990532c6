"""What must hold of a requester's requests."""

import json
import re
from base64 import b64decode
from collections.abc import Iterator, Mapping
from typing import Any
from urllib.parse import unquote, urlsplit

from roadproof.engine.checks import Check, check
from roadproof.engine.contract import Contract, judge_request_label
from roadproof.engine.exchange import Exchange
from roadproof.suites.utmc.messages import STATUS, TRIGGER
from roadproof.suites.utmc.rules import API
from roadwire.jsontext import member

_CONTRACT = Contract(API)
_NO_UPDATE = "The client sent no update."
UNSEEN = {
    "utmc.client.credentials": "The client made no request at a path of the interface.",
    "utmc.client.paths": "The client made no request.",
    "utmc.client.update-body": _NO_UPDATE,
    "utmc.client.media-type": _NO_UPDATE,
    "utmc.client.status-has-no-body": "The client never read the status.",
}
RULED = frozenset(UNSEEN)
CHALLENGE_SECONDS = 1
NO_LOGIN = Check(
    "utmc.client.credentials",
    "broken",
    "",
    "a Basic login, at once or after 401",
    "no Authorization header, even after 401",
)
Target = Mapping[str, Any]


def is_meant_for_us(exchange: Exchange) -> bool:
    """A health check or a favicon is no business of the standard's."""
    path = urlsplit(exchange.url).path
    if exchange.method in ("HEAD", "OPTIONS") or path.rstrip("/") == API.base_path:
        return False
    return path.startswith(API.base_path) or bool(re.search("/(status|trigger)/", path, re.IGNORECASE))


def judge_request(exchange: Exchange, target: Target) -> Iterator[Check]:
    """A request with no login at all is judged by what follows it."""
    requester = _requester_of(exchange, target)
    yield _path(exchange, target, requester or target["requester"])
    if exchange.operation and "authorization" in exchange.request_headers:
        scheme = exchange.request_headers["authorization"].partition(" ")[0]
        observed = "another username or password" if scheme.lower() == "basic" else "a header that is not Basic"
        yield check("utmc.client.credentials", requester, expected="the Basic login it was given", observed=observed)
    if exchange.operation == STATUS:
        observed = f"a body of {len(exchange.request_body)} bytes"
        yield check("utmc.client.status-has-no-body", not exchange.request_body, expected="no body", observed=observed)
    # Some libraries hold the body back until they are challenged.
    if exchange.operation == TRIGGER and (exchange.request_body or "authorization" in exchange.request_headers):
        yield judge_request_label("utmc.client.media-type", exchange)
        yield from _update(exchange, requester or target["requester"])


def _requester_of(exchange: Exchange, target: Target) -> str | None:
    scheme, _, encoded = exchange.request_headers.get("authorization", "").partition(" ")
    try:
        login = b64decode(encoded.strip(), validate=True).decode() if scheme.lower() == "basic" else ""
    except ValueError:
        return None
    known = {
        f"{target.get(f'{p}username')}:{target.get(f'{p}password')}": target.get(f"{p}requester") for p in ("", "idle_")
    }
    return known.get(login)


def _path(exchange: Exchange, target: Target, requester: str) -> Check:
    path = urlsplit(exchange.url).path
    names = [unquote(each) for each in path.split("/")[-2:]]
    is_update = exchange.operation == TRIGGER or (exchange.operation is None and "trigger" in path.lower())
    # Trying a strategy that does not exist is legal, but these two names are no strategy's.
    is_last_right = names[-1] not in (requester, target["implementer"]) if is_update else names[-1] == requester
    holds = exchange.operation and names[0] == target["implementer"] and is_last_right
    method, resource, last = ("PUT", "trigger", "STRATEGY") if is_update else ("GET", "status", requester)
    expected = f"{method} {API.base_path}/{resource}/{target['implementer']}/{last}"
    return check("utmc.client.paths", holds, expected=expected, observed=f"{exchange.method} {path}")


def _update(exchange: Exchange, requester: str) -> Iterator[Check]:
    requirement = "utmc.client.update-body"
    body = exchange.request_json
    if error := exchange.request_json_error:
        yield Check(requirement, "broken", "", "a JSON body", f"a body that is {error}")
        return
    yield from (each.breaking(requirement) for each in _CONTRACT.request_mistakes(TRIGGER, body))
    strategy = unquote(urlsplit(exchange.url).path.rpartition("/")[2])
    for name, own in (("serviceRequester", requester), ("triggerRequester", requester), ("strategyId", strategy)):
        if isinstance(given := member(body, name), str):
            yield check(requirement, given == own, expected=f"{name} {json.dumps(own)}", observed=json.dumps(given))
