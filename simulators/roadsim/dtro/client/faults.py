"""Mistakes that D-TRO clients make, and liberties that they may take."""

import gzip
import json
from typing import Any

import httpx

from roadsim.dtro.client.roles import Client
from roadsim.dtro.client.session import Session
from roadsim.dtro.summary import objects
from roadsim.runtime.deviations import Deviations, Original
from roadwire.dtro.api import CORRELATION, MAX_PAGE_SIZE
from roadwire.dtro.rules import Node

DEVIATIONS = Deviations()
fault, variation = DEVIATIONS.fault, DEVIATIONS.variation


@fault(breaks="dtro.client.token-request", on=Session.ask_token)
async def secret_in_json(session: Session, ask: Original) -> httpx.Response:
    """Posts its id and secret as JSON."""
    login = {name: session.values[name] for name in ("client_id", "client_secret")}
    return await session.http.post("/oauth-generator", json=login | {"grant_type": "client_credentials"})


@fault(breaks="dtro.client.bearer", on=Session.headers)
def echoes_token_type(_: Session, headers: Original, token: str) -> object:
    """Uses the reply's token_type as the scheme."""
    return headers(token) | {"authorization": f"BearerToken {token}"}


@fault(breaks="dtro.client.bearer", on=Session.call)
async def reads_orders_with_no_token(
    session: Session, call: Original, method: str, path: str, **options: Any
) -> object:
    """Takes an order for open data, and sends its token only with other calls."""
    if method == "GET":
        return await session.http.request(method, path, **options)
    return await call(method, path, **options)


@fault(breaks="dtro.client.expires-in-as-text", on=Session.lifetime)
def takes_lifetime_for_a_number(_: Session, lifetime: Original, expires_in: Any) -> object:
    """Does sums with expires_in as it comes."""
    return expires_in - 1


@fault(breaks="dtro.client.token-renewal", on=Session.is_stale)
def one_token_for_ever(session: Session, is_stale: Original) -> bool:
    """Logs in once."""
    return not session.token


@fault(breaks="dtro.client.token-reuse", on=Session.is_stale)
def a_token_for_each_call(_: Session, is_stale: Original) -> bool:
    """Logs in before every call."""
    return True


@fault(breaks="dtro.client.paths", on=Client.consume)
async def guesses_a_path(client: Client, consume: Original) -> None:
    """Asks for an endpoint that there never was."""
    await client.session.call("GET", "/orders")
    await consume()


@fault(breaks="dtro.client.correlation", on=Session.headers)
def no_correlation_id(_: Session, headers: Original, token: str) -> object:
    """Leaves X-Correlation-ID out."""
    return {name: value for name, value in headers(token).items() if name != CORRELATION}


@fault(breaks="dtro.client.correlation-unique", on=Session.correlation_id)
def one_correlation_id(_: Session, correlation_id: Original) -> str:
    """Sends the id from an example every time."""
    return "3fa85f64-5717-4562-b3fc-2c963f66afa6"


@fault(breaks="dtro.client.backs-off-on-429", on=Session.pause)
def hammers_on_429(_: Session, pause: Original, attempt: int, reply: httpx.Response) -> object:
    """Waits for Retry-After, which the service does not send."""
    return 0.02 if reply.status_code == 429 else pause(attempt, reply)


@fault(breaks="dtro.client.backs-off-on-5xx", on=Session.pause)
def hammers_on_5xx(_: Session, pause: Original, attempt: int, reply: httpx.Response) -> object:
    """Tries again at once after a server error."""
    return 0.02 if reply.status_code >= 500 else pause(attempt, reply)


@fault(breaks="dtro.client.recovers", on=Session.pause)
def dies_of_trouble(_: Session, pause: Original, attempt: int, reply: httpx.Response) -> float:
    """Lets a 429 or a 5xx end the program."""
    raise RuntimeError(f"The service answered {reply.status_code}")


@fault(breaks="dtro.client.queries", on=Client.windows)
def window_has_no_end(_: Client, windows: Original, since: str, to: str) -> object:
    """Asks for the events up to the end of time."""
    return [each | {"to": "9999-12-31T23:59:59Z"} for each in windows(since, to)]


@fault(breaks="dtro.client.no-events", on=Client.events_in)
def takes_404_for_a_failure(_: Client, events_in: Original, reply: httpx.Response) -> object:
    """Reads the events of a reply that has none."""
    return {"events": reply.json()["events"]}


@fault(breaks="dtro.client.event-pages", on=Client.has_more_events)
def trusts_total_count(_: Client, has_more: Original, body: Node) -> object:
    """Stops when it has as many events as totalCount."""
    return has_more(body) and body["page"] * MAX_PAGE_SIZE < body["totalCount"]


@fault(breaks="dtro.client.overflowing-pages", on=Client.has_more_events)
def wants_an_exact_page(_: Client, has_more: Original, body: Node) -> bool:
    """Goes on only after a page of exactly pageSize events."""
    return len(body["events"]) == MAX_PAGE_SIZE


@fault(breaks="dtro.client.search-pages", on=Client.has_more_results)
def drops_the_last_page(_: Client, has_more: Original, body: Node, read: int) -> object:
    """Rounds the number of pages down."""
    return body["page"] < body["totalCount"] // MAX_PAGE_SIZE


@fault(breaks="dtro.client.placeholders", on=Client.take_order)
def insists_on_a_usrn(_: Client, take: Original, order: Node) -> None:
    """Fails on a street that it cannot look up."""
    if any(part.get("usrn") == 0 for part in objects(order)):
        raise KeyError("There is no street 0")
    take(order)


@fault(breaks="dtro.client.valid-orders", on=Client.draft)
def publishes_in_degrees(_: Client, draft: Original) -> Node:
    """Does not convert its geometry to the grid."""
    data: Node = draft()
    place = data["source"]["provision"][0]["regulatedPlace"][0]
    for name in ("linearGeometry", "directedLinear", "polygon"):
        place.pop(name, None)
    place["pointGeometry"] = {"version": 1, "point": "SRID=27700;POINT(-3.1 51.0)", "representation": "other"}
    return data


@fault(breaks="dtro.client.own-authority", on=Client.draft)
def publishes_for_another(_: Client, draft: Original) -> Node:
    """Keeps the owner's code from an example."""
    data: Node = draft()
    data["source"]["currentTraOwner"] += 1
    return data


@fault(breaks="dtro.client.no-order-lost", on=Session.is_passing)
def drops_refused_orders(_: Session, is_passing: Original, status: int) -> bool:
    """Goes on to the next order after a 503."""
    return False


@variation(on=Session.is_stale)
def renews_only_after_401(session: Session, is_stale: Original) -> bool:
    """Pays no heed to expires_in."""
    return session.renew_at == 0


@variation(on=Session.call)
async def waits_to_be_challenged(session: Session, call: Original, method: str, path: str, **options: Any) -> object:
    """Tries each call with no token first, as some libraries do."""
    headers = {name: value for name, value in session.headers("").items() if name != "authorization"}
    await session.http.request(method, path, headers=headers, **options)
    return await call(method, path, **options)


@variation(on=Client.take_turn)
async def runs_once(_: Client, take_turn: Original) -> bool:
    """Does one round, and ends."""
    await take_turn()
    return False


@variation(on=Client.has_more_events)
def stops_at_a_short_page(_: Client, has_more: Original, body: Node) -> bool:
    """Never asks for the page past the end."""
    return len(body["events"]) >= MAX_PAGE_SIZE


@variation(on=Client.send)
async def uploads_gzip(client: Client, send: Original, method: str, verb: str, order: Node, tail: str = "") -> object:
    """Publishes files in gzip."""
    files = {"file": ("order.json.gz", gzip.compress(json.dumps(order).encode()))}
    return await client.session.call(method, f"{verb}FromFile{tail}", files=files)
