"""What must hold of any reply of the REST API."""

import json
from collections.abc import Iterator
from typing import Any

from roadproof.engine.checks import Check, check
from roadproof.engine.contract import Contract
from roadproof.engine.exchange import Exchange
from roadproof.suites.udap import STANDARD
from roadproof.suites.udap.terms import SINGLEPLEX, scope_of
from roadwire.jsontext import member
from roadwire.openapi import load_api

API = load_api(STANDARD.specs / "openapi.yaml")
_CONTRACT = Contract(API)
_RESOURCES = ("session", "log", "tlc", "authorization", "token")

RULED = frozenset(
    ["udap.api.success-codes", "udap.api.json", "udap.api.no-server-error", "udap.session.echo"]
    + [f"udap.{resource}.shape" for resource in _RESOURCES]
)


def status_codes(exchange: Exchange) -> Iterator[Check]:
    expected = "a success or a refusal"
    yield check("udap.api.no-server-error", exchange.status < 500, expected=expected, observed=exchange.summary)
    if exchange.is_success:
        [wanted] = API.operations[exchange.operation or ""].replies
        observed = str(exchange.status)
        yield check("udap.api.success-codes", observed == wanted, expected=wanted, observed=observed)


def shape(exchange: Exchange) -> Iterator[Check]:
    if exchange.status != 200 or exchange.method == "DELETE":
        return
    yield _CONTRACT.judge_json("udap.api.json", exchange)
    if exchange.json_error or exchange.json == []:
        return
    [resource] = (each for each in _RESOURCES if each in (exchange.operation or "").lower())
    requirement = f"udap.{resource}.shape"
    yield from [each.breaking(requirement) for each in _CONTRACT.mistakes(exchange)] or [Check(requirement, "held")]


def echo(exchange: Exchange) -> Iterator[Check]:
    if exchange.operation != "createSession" or not exchange.is_success or not isinstance(exchange.json, dict):
        return
    asked, given = _gist(exchange.request_json), _gist(exchange.json)
    # A member that is missing is a matter of shape, and one that we spoilt may be coerced.
    if all(value and isinstance(value, str | list) for value in (*asked.values(), *given.values())):
        differences = [name for name in asked if asked[name] != given[name]]
        expected, observed = (json.dumps({name: each[name] for name in differences}) for each in (asked, given))
        yield check("udap.session.echo", not differences, expected=expected, observed=observed)


def _gist(session: Any) -> dict[str, Any]:
    gist = {name: member(session, name) for name in ("domain", "type", "protocol")}
    own = "tlcIdentifier" if gist["protocol"] == SINGLEPLEX else "tlcIdentifiers"
    scope = sorted(scope_of({own: member(session, "details", own)}))
    return gist | {"securityMode": member(session, "details", "securityMode"), "identifiers": scope}


RULES = (status_codes, shape, echo)
