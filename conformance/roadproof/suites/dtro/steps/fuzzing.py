"""Steps that send what schemathesis generates."""

from typing import Any

from roadproof.engine.checks import Blocked
from roadproof.engine.fuzz import FuzzCase, generate
from roadproof.engine.scene import NO_BODY
from roadproof.engine.steps import Steps
from roadproof.suites.dtro.caller import EVERY_ORDER, Caller
from roadproof.suites.dtro.orders import submit, writable_versions
from roadwire.dtro.api import EVENTS, MAX_PAGE_SIZE, SEARCH, api_in
from roadwire.jsontext import member

STEPS = Steps()
_OPERATIONS = {"search": SEARCH, "events": EVENTS}


def _cases(caller: Caller, operation: str, count: int, *, valid: bool) -> tuple[FuzzCase, ...]:
    job = caller.scene.stage.job
    return generate(api_in(job.edition), operation, valid=valid, count=count, seed=job.seed)


def _body(case: FuzzCase) -> Any:
    return b"" if case.body is NO_BODY else case.body


@STEPS.when(
    "the consumer sends {endpoint} {count:d} generated requests that {verb} the schema",
    endpoint=_OPERATIONS,
    verb=("keep", "break"),
)
def fuzz_queries(caller: Caller, endpoint: str, count: int, verb: str) -> None:
    for number, case in enumerate(_cases(caller, _OPERATIONS[endpoint], count, valid=verb == "keep")):
        body = _body(case)
        # A generated window is seldom a real one, and a query may be empty, so every other request gets past that.
        if verb == "keep" and number % 2 == 0 and endpoint == "events":
            body = {name: value for name, value in body.items() if name != "to"} | caller.event_query({})
        elif verb == "keep" and number % 2 == 0:
            body = body | {"queries": [each | EVERY_ORDER for each in body["queries"]]}
        caller.keep(caller.send(_OPERATIONS[endpoint], body=body))


@STEPS.when("the publisher creates {count:d} orders of generated data")
def fuzz_orders(caller: Caller, count: int) -> None:
    for case in _cases(caller, "createFromBody", count, valid=True):
        caller.keep(submit(caller, _body(case) | {"schemaVersion": writable_versions(caller)[0]}))


@STEPS.then("at least one of them was answered")
def one_was_answered(caller: Caller) -> None:
    """Fuzzing that never gets past the front door proves nothing."""
    if not any(each.is_success or (each.operation, each.status) == (EVENTS, 404) for each in caller.replies):
        raise Blocked(f"No generated request was answered. The first got {caller.replies[0].summary}")


@STEPS.then("those with no page of 1 to 50 are refused")
def unpaged_are_refused(caller: Caller) -> None:
    """A web framework may read text or a fraction as a number, so only plain cases count."""
    for reply in caller.replies:
        page, size = member(reply.request_json, "page"), member(reply.request_json, "pageSize")
        is_beyond = any(type(each) is int and each < 1 for each in (page, size))
        is_beyond |= type(size) is int and size > MAX_PAGE_SIZE
        if page is None or size is None or (is_beyond and caller.is_current):
            caller.scene.expect(reply.is_refusal, expected="400", observed=reply.summary, evidence=reply)


@STEPS.then("each is refused")
def each_is_refused(caller: Caller) -> None:
    for reply in caller.replies:
        caller.scene.expect(not reply.is_success, expected="400", observed=reply.summary, evidence=reply)
