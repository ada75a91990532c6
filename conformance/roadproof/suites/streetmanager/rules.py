"""What must hold of every reply, and how far a mistake in a message can be blamed."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from urllib.parse import urlsplit

from roadproof.engine.checks import Check, check
from roadproof.engine.contract import Contract, Mistake
from roadproof.engine.exchange import Exchange
from roadwire.jsontext import member
from roadwire.streetmanager.interface import described, load_interface, success_of

API = load_interface()
CONTRACT, _SETTLED = Contract(API), Contract(load_interface(settled=True))
SCHEMA, STATUS, ENVELOPE, ORDERLY = (
    f"streetmanager.reply.{name}" for name in ("schema", "success-status", "unauthorised-body", "no-server-error")
)
RULED = frozenset({SCHEMA, STATUS, ENVELOPE, ORDERLY})
READING_POSTS = frozenset({"authenticate", "refresh", "findStreetsNear", "searchPermits"})
UNAUTHORISED = ("Authentication failed", "Access restricted")
ONLY_V6 = "No official file says this of the version in use. We have it from a reconstruction of V6.0, or the guide."
_EMPTY_IN_V3 = frozenset({"createReinstatement"})


def is_v5(url: str) -> bool:
    return not {"v6", "latest"} & set(urlsplit(url).path.split("/"))


def is_unsettled(exchange: Exchange) -> bool:
    """Whether the fields of its operation are a guess, for that version."""
    entry = described(API.operations[exchange.operation or ""])
    return bool(entry["x-guide-only"] or (is_v5(exchange.url) and entry["x-inferred"]))


def is_new_in_v6(operation: str, name: str) -> bool:
    """Of a member of the operation's reply."""
    served = API.operations[operation]
    reference = str(member(served.reply_schema(success_of(served)), "$ref"))
    return bool(member(_SETTLED.api.document, *reference.split("/")[1:], "properties", name) == {})


def graded(
    requirement: str,
    exchange: Exchange,
    find: Callable[[Contract], list[Mistake]],
    excuse: Callable[[Mistake], str | None],
) -> Iterator[Check]:
    """A mistake only warns if it has an excuse, or if the fact that it breaks may not hold of version 5."""
    if not (mistakes := find(CONTRACT)):
        yield Check(requirement, "held")
        return
    settled = [] if is_unsettled(exchange) else find(_SETTLED) if is_v5(exchange.url) else mistakes
    for mistake in dict.fromkeys([*settled, *mistakes]):
        reason = excuse(mistake) or (None if mistake in settled else ONLY_V6)
        found = mistake.breaking(requirement)
        yield replace(found, outcome="caution", message=reason) if reason else found


def _new_value(mistake: Mistake) -> str | None:
    is_new = mistake.expected.startswith("one of") and mistake.observed != "null"
    return "The value is not in V6.0, and may be newer." if is_new else None


def success(exchange: Exchange) -> Iterator[Check]:
    if not (exchange.operation and exchange.is_success):
        return
    operation = API.operations[exchange.operation]
    wanted = success_of(operation)
    found = check(STATUS, exchange.status == wanted, expected=str(wanted), observed=str(exchange.status))
    if found.outcome == "broken" and described(operation)["x-inferred"]:
        found = replace(found, outcome="caution", message="No official file gives this code. It is inferred.")
    yield found
    if operation.reply_schema(wanted):
        as_declared = exchange if exchange.status == wanted else replace(exchange, status=wanted)
        label = CONTRACT.judge_json(SCHEMA, as_declared)
        if not exchange.body and operation.id in _EMPTY_IN_V3 and is_v5(exchange.url):
            yield replace(label, outcome="caution", message=ONLY_V6)
            return
        yield label
        if label.outcome in ("held", "caution"):
            yield from graded(SCHEMA, exchange, lambda contract: contract.mistakes(as_declared), _new_value)


def failure(exchange: Exchange) -> Iterator[Check]:
    yield check(ORDERLY, exchange.status < 500, expected="a success or a 4xx", observed=exchange.summary)
    if exchange.status == 401:
        holds = member(exchange.json, "message") in UNAUTHORISED and member(exchange.json, "error", "status") == 401
        expected = f"a message, {' or '.join(UNAUTHORISED)}, and error.status 401"
        yield check(ENVELOPE, holds, expected=expected, observed=exchange.summary)


RULES = (success, failure)
