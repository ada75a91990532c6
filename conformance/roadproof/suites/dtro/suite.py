"""Puts the D-TRO suite together, once for each edition."""

from roadproof.engine.checks import Blocked, Halt
from roadproof.engine.preflight import require_answer
from roadproof.engine.steps import steps_in
from roadproof.engine.suite import Suite
from roadproof.suites.dtro import STANDARD, rules, steps
from roadproof.suites.dtro.caller import Caller
from roadwire.dtro.api import EVENTS, SEARCH, TOKEN, api_in


def preflight(caller: Caller) -> None:
    exchange = caller.ask_token(caller.login)
    # OAuth lets a server answer a wrong client with 400.
    if exchange.status == 400:
        raise Halt(f"The login was refused with {exchange.summary}. Check client_id and client_secret.")
    require_answer(exchange, login_keys="client_id and client_secret")
    try:
        caller.adopt_token(exchange)
    except Blocked:
        raise Halt(f"{exchange.url} gave no access_token. Check url.") from None
    if (first := caller.send("listSchemaVersions")).status == 403:
        raise Halt(f"The application may not read: {first.summary}. Check client_id.")


SUITES = {
    edition: Suite(
        api=api_in(edition),
        steps=steps_in(steps),
        actor=Caller,
        preflight=preflight,
        rules=rules.rules_in(edition),
        ruled=rules.RULED,
        reading_posts=frozenset([TOKEN, SEARCH, EVENTS]),
    )
    for edition in STANDARD.editions
}
