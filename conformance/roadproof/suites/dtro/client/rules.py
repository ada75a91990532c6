"""What must hold of a client's requests."""

import re
from base64 import b64encode
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import UTC, datetime
from typing import Any
from urllib.parse import parse_qsl, urlsplit

from roadproof.engine.checks import Check, check
from roadproof.engine.exchange import Exchange
from roadwire.dtro.api import CORRELATION, EVENTS, ORDER_WRITES, SEARCH, TOKEN
from roadwire.dtro.findings import SCHEMA, shown
from roadwire.dtro.order import MAX_REQUEST_BYTES, judge_order, sources_of
from roadwire.dtro.schemas import Schemas
from roadwire.dtro.uploads import UploadError, read_upload
from roadwire.jsontext import json_path, member
from roadwire.openapi import JSON, media_type

_NO_CALL, _NO_ORDER = "The client called nothing but the token endpoint.", "The client sent no order."
UNSEEN = {
    "dtro.client.token-request": "The client never asked for a token.",
    "dtro.client.bearer": _NO_CALL,
    "dtro.client.token-reuse": "The client made too few calls to tell.",
    "dtro.client.paths": "The client made no request.",
    "dtro.client.queries": "The client never searched or asked for events.",
    "dtro.client.correlation": _NO_CALL,
    "dtro.client.correlation-unique": "The client sent no two different requests with a correlation id.",
    "dtro.client.valid-orders": _NO_ORDER,
    "dtro.client.own-authority": _NO_ORDER,
}
RULED = frozenset(UNSEEN)
Judged = tuple[Check, Exchange]
_UUID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}", re.IGNORECASE)
_OURS = re.compile(r"^/v1/.|/(oauth|dtros|events|search|schemas|rules|provisions)\b(?!\.csv)", re.IGNORECASE)
_ENOUGH_CALLS = 4
_PROBES = {"listSchemaVersions", "listSchemas"}
"""A client may ask for these with no token, to see whether the service is up."""


def is_meant_for_us(exchange: Exchange) -> bool:
    """A health check or a favicon is no business of the standard's."""
    return exchange.method not in ("HEAD", "OPTIONS") and bool(_OURS.search(urlsplit(exchange.url).path))


def is_call(exchange: Exchange) -> bool:
    return exchange.operation not in (TOKEN, None)


def bearer_of(exchange: Exchange) -> str:
    return exchange.request_headers.get("authorization", "").rpartition(" ")[2]


def order_in(exchange: Exchange) -> Any:
    """Raises `UploadError` if there is none."""
    if (exchange.operation or "").endswith("File"):
        return read_upload(exchange.request_body, exchange.request_headers.get("content-type", ""))
    if exchange.request_json_error:
        raise UploadError(f"The body is {exchange.request_json_error}.")
    if media_type(exchange.request_headers.get("content-type")) != JSON:
        raise UploadError(f"The Content-Type is not {JSON}.")
    return exchange.request_json


def judge_access(
    exchanges: Sequence[Exchange], values: Mapping[str, Any], is_issued: Callable[[str], object]
) -> Iterator[Judged]:
    """Some libraries try without a token, or with the secret in the form, and then do it right."""
    asks = [(each, _token_mistake(each, values)) for each in exchanges if each.operation == TOKEN]
    expected = "the id and secret as a Basic login, and the form grant_type=client_credentials"
    for exchange, mistake in [each for each in asks if not each[1]] or asks:
        yield check("dtro.client.token-request", not mistake, expected=expected, observed=mistake), exchange
    for exchange in _meant_calls(exchanges):
        scheme = exchange.request_headers.get("authorization", "").partition(" ")[0]
        is_known = is_issued(bearer_of(exchange))
        observed = "no Authorization" if not scheme else "no token that was issued" if not is_known else "no scheme"
        observed = f"the scheme {scheme}" if is_known and not is_issued(scheme) else observed
        holds = is_known and scheme.lower() == "bearer"
        yield check("dtro.client.bearer", holds, expected="Authorization: Bearer TOKEN", observed=observed), exchange


def _meant_calls(exchanges: Sequence[Exchange]) -> list[Exchange]:
    """Leaves out a try with no token if the client is seen to follow such a try with one that has it."""
    calls = list(filter(is_call, exchanges))
    tried: set[str | None] = set()
    followed: set[str | None] = set()
    for each in calls:
        if not _has_login(each):
            tried.add(each.operation)
        elif each.operation in tried:
            followed.add(each.operation)
    # The run may end between a try and what follows it.
    unfinished = calls[-1] if followed else None
    excused = followed | _PROBES if any(map(_has_login, calls)) else set()
    return [each for each in calls if _has_login(each) or not (each.operation in excused or each is unfinished)]


def _has_login(exchange: Exchange) -> bool:
    return "authorization" in exchange.request_headers


def _token_mistake(exchange: Exchange, values: Mapping[str, Any]) -> str:
    scheme, _, login = exchange.request_headers.get("authorization", "").partition(" ")
    if scheme.lower() != "basic":
        return "no Basic login"
    if login.strip() != b64encode(f"{values['client_id']}:{values['client_secret']}".encode()).decode():
        return "another id or secret"
    if (label := media_type(exchange.request_headers.get("content-type"))) != "application/x-www-form-urlencoded":
        return f"Content-Type: {label}" if label else "no form"
    is_granted = ("grant_type", "client_credentials") in parse_qsl(exchange.request_body.decode("latin-1"))
    return "" if is_granted else "a form without that grant_type"


def judge_reuse(exchanges: Sequence[Exchange]) -> Iterator[Judged]:
    calls = [each for each in exchanges if is_call(each) and each.status != 401]
    if len(calls) >= _ENOUGH_CALLS:
        holds, observed = len(set(map(bearer_of, calls))) < len(calls), f"a new one for each of {len(calls)} calls"
        yield (
            check("dtro.client.token-reuse", holds, expected="one token until it expires", observed=observed),
            calls[-1],
        )


def judge_correlation(exchanges: Sequence[Exchange]) -> Iterator[Judged]:
    """A request that is sent again may keep its id."""
    first: dict[str, Exchange] = {}
    requests: set[tuple[str, str, bytes]] = set()
    for exchange in filter(is_call, exchanges):
        given, request = (
            exchange.request_headers.get(CORRELATION, ""),
            (exchange.method, exchange.url, exchange.request_body),
        )
        observed = shown(given) if given else "no such header"
        holds = _UUID.fullmatch(given)
        yield (
            check("dtro.client.correlation", holds, expected="a UUID in X-Correlation-ID", observed=observed),
            exchange,
        )
        if holds and request not in requests:
            earlier = first.setdefault(given, exchange)
            requests.add(request)
            if len(requests) > 1:
                observed = f"that of {earlier.method} {urlsplit(earlier.url).path}"
                unique = check(
                    "dtro.client.correlation-unique", earlier is exchange, expected="a new id", observed=observed
                )
                yield unique, exchange


def judge_request(
    exchange: Exchange, schemas: Schemas, tra_code: int | None, now: datetime | None = None
) -> Iterator[Check]:
    observed = f"{exchange.method} {urlsplit(exchange.url).path}"
    yield check("dtro.client.paths", exchange.operation, expected="an endpoint of this edition", observed=observed)
    if exchange.operation in (SEARCH, EVENTS) and exchange.status in (200, 400, 404):
        yield check(
            "dtro.client.queries", exchange.status != 400, expected="a valid request", observed=exchange.summary
        )
    # Some libraries hold the body back until they are challenged.
    elif exchange.operation in ORDER_WRITES and tra_code and (exchange.request_body or exchange.status != 401):
        yield from _judge_order(exchange, schemas, tra_code, now or datetime.now(UTC))
    elif exchange.operation in ("createProvisions", "updateProvision") and exchange.status in (200, 201, 400):
        expected = "provisions that leave the order valid"
        yield check("dtro.client.valid-orders", exchange.is_success, expected=expected, observed=exchange.summary)


def _judge_order(exchange: Exchange, schemas: Schemas, tra_code: int, now: datetime) -> Iterator[Check]:
    valid = "dtro.client.valid-orders"
    try:
        if len(exchange.request_body) > MAX_REQUEST_BYTES:
            raise UploadError(f"The request has more than {MAX_REQUEST_BYTES // 2**20} MB.")
        if member(order := order_in(exchange), "data") is None:
            raise UploadError("There is no envelope with schemaVersion and data.")
    except UploadError as error:
        yield Check(valid, "broken", "", "an order that can be read", str(error))
        return
    judgement = judge_order(order, schemas, now)
    for each in judgement.findings:
        expected = f"{json_path(each.path) or 'the order'}: {each.expected}"
        yield Check(valid, "caution" if each.is_doubtful else "broken", each.message, expected, each.observed)
    if judgement.version and not judgement.origin:
        yield Check(valid, "blocked", judgement.unjudged[SCHEMA].replace("give --schemas DIR", "--set schemas=DIR"))
    elif not judgement.findings:
        yield Check(valid, "held")
    for source, _ in sources_of(order["data"]):
        for name in (each for each in ("traCreator", "currentTraOwner") if type(source.get(each)) is int):
            expected = f"{name} {tra_code}, as in ROADPROOF_TRA_CODE (--set tra_code=N changes it)"
            yield check(
                "dtro.client.own-authority", source[name] == tra_code, expected=expected, observed=str(source[name])
            )
