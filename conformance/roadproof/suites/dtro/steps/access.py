"""Steps about tokens, scopes and transport, and the plain verdicts that all features use."""

import time
from datetime import timedelta

from roadproof.engine.checks import Blocked
from roadproof.engine.steps import Steps
from roadproof.suites.dtro.caller import EVERY_ORDER, Caller, lifetime_of
from roadproof.suites.dtro.orders import draft, known_orders, submit
from roadwire.dtro.api import CORRELATION, EVENTS, GET, SEARCH
from roadwire.jsontext import member
from roadwire.times import format_duration, format_time, parse_time

STEPS = Steps()
_ASKS = ("reads an order", "searches", "asks for events")


@STEPS.when("the application asks for a token")
def ask_token(caller: Caller) -> None:
    caller.keep(caller.ask_token(caller.login))


@STEPS.when("it asks for a token with {mistake}", mistake=("a wrong secret", "an unknown client id"))
def ask_wrongly(caller: Caller, mistake: str) -> None:
    (client_id, secret), invented = caller.login, caller.invent_id()
    caller.keep(caller.ask_token((client_id, invented) if "secret" in mistake else (invented, secret)))


@STEPS.when("a caller with {kind:w} token {asks}", kind=("no", "forged"), asks=_ASKS)
def ask_as_stranger(caller: Caller, kind: str, asks: str) -> None:
    token = None if kind == "no" else caller.invent_id()
    if asks == "reads an order":
        caller.keep(caller.send(GET, known_orders(caller)[0]["id"], token=token))
    elif asks == "searches":
        caller.keep(caller.send(SEARCH, body={"page": 1, "pageSize": 1, "queries": [EVERY_ORDER]}, token=token))
    else:
        caller.keep(caller.send(EVENTS, body=caller.event_query({}), token=token))


@STEPS.when("a stranger {acts}", acts=("creates an order", "updates that order", "deletes that order"))
def write_as_stranger(caller: Caller, acts: str) -> None:
    if acts.startswith("deletes"):
        caller.keep(caller.send("deleteOrder", caller.order_id, token=None))
    else:
        caller.keep(submit(caller, draft(caller), caller.order_id if acts.startswith("updates") else None, token=None))


@STEPS.when("a token is used after its time is up")
def use_expired(caller: Caller) -> None:
    caller.scene.need_writes()
    scene, exchange = caller.scene, caller.ask_token(caller.login)
    token, lifetime = caller.token_in(exchange), lifetime_of(exchange)
    before, started = parse_time(member(scene.control("GET", "/clock"), "now")), time.monotonic()
    if lifetime is None or before is None:
        raise Blocked("The token's expires_in, or the clock, cannot be read.")
    caller.expect_status(200, evidence=caller.send("listSchemaVersions", token=token))

    def set_back() -> None:
        scene.control("POST", "/clock", {"now": format_time(before + timedelta(seconds=time.monotonic() - started))})

    scene.defer(set_back)
    scene.control("POST", "/clock", {"advance": format_duration(lifetime + 300)})
    caller.keep(caller.send("listSchemaVersions", token=token))


@STEPS.when("a consumer's application publishes an order")
def publish_as_consumer(caller: Caller) -> None:
    order, need = draft(caller), caller.scene.need
    exchange = caller.ask_token((need("consumer_client_id"), need("consumer_client_secret")))
    if not exchange.is_success or member(exchange.json, "scope") in ("dsp", "cso"):
        raise Blocked("consumer_client_id and consumer_client_secret are not those of a consumer's application.")
    caller.keep(submit(caller, order, token=caller.token_in(exchange)))


@STEPS.when("the consumer sends {headers} correlation and application ids", headers=("no", "its own"))
def send_old_headers(caller: Caller, headers: str) -> None:
    labels = {} if headers == "no" else {CORRELATION: caller.invent_id(), "x-app-id": caller.invent_id()}
    caller.keep(caller.send("listSchemaVersions", headers=labels))


@STEPS.then("the caller is turned away")
def turned_away(caller: Caller) -> None:
    """Which status and body is not established. An events 404 is an answer, though."""
    reply = caller.reply
    if reply.status >= 500:
        raise Blocked(f"A caller who should be turned away got {reply.summary}")
    is_turned_away = reply.is_refusal and reply.status != 404
    caller.scene.expect(
        is_turned_away, expected="401 or 403", observed=reply.summary if reply.is_refusal else str(reply.status)
    )


@STEPS.then("the connection was encrypted")
def was_encrypted(caller: Caller) -> None:
    observed = "plain HTTP, which shows the secret and the token to the network"
    caller.scene.expect(caller.reply.url.startswith("https:"), expected="HTTPS", observed=observed)


@STEPS.then("the request is answered")
def is_answered(caller: Caller) -> None:
    caller.expect_status(200)


@STEPS.then("the request is refused as bad")
def is_bad(caller: Caller) -> None:
    caller.expect_status(400)


@STEPS.then("the answer is that there is no such thing")
def is_unknown(caller: Caller) -> None:
    caller.expect_status(404)


@STEPS.then("every reply keeps the rules")
def replies_keep_the_rules(caller: Caller) -> None:
    """The rules have judged each reply as it came. This only makes sure that there was one."""
    if not caller.replies:
        raise Blocked("No request was sent.")
