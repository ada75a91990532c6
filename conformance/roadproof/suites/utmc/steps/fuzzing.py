"""Steps that send what schemathesis generates, with the real ids pinned."""

from typing import Any

from roadproof.engine.checks import Blocked
from roadproof.engine.fuzz import FuzzCase, generate
from roadproof.engine.scene import NO_BODY
from roadproof.engine.steps import Steps
from roadproof.suites.utmc.messages import STATUS, TRIGGER
from roadproof.suites.utmc.requester import Requester
from roadproof.suites.utmc.rules import API
from roadwire.jsontext import member

STEPS = Steps()


def _cases(requester: Requester, operation: str, count: int, *, valid: bool) -> tuple[FuzzCase, ...]:
    pinned = {"serviceImplementer": requester.scene.target["implementer"]}
    if operation == TRIGGER:
        pinned["strategyId"] = requester.strategy
    seed = requester.scene.stage.job.seed
    return generate(API, operation, valid=valid, count=count, seed=seed, pinned=tuple(pinned.items()))


def _pinned(requester: Requester, body: Any, *, valid: bool) -> Any:
    """Puts in the real ids, so that the request gets past the first check, and the resting state, so nothing flaps."""
    if not isinstance(body, dict):
        return b"" if body is NO_BODY else body
    real = requester.update(requester.resting_trigger)
    state = real.pop("triggerState")
    body = body | {name: value for name, value in real.items() if valid or isinstance(body.get(name), str)}
    if member(body, "triggerState", "value") in ("enabled", "disabled"):
        body["triggerState"] = body["triggerState"] | state
    return body


@STEPS.when("the status is read for {count:d} generated requesters")
def fuzz_status(requester: Requester, count: int) -> None:
    names = [requester.id, *(case.path["serviceRequester"] for case in _cases(requester, STATUS, count, valid=True))]
    requester.replies += [requester.get_status(name) for name in names]


@STEPS.when("the requester sends {count:d} generated updates that {verb} the schema", verb=("keep", "break"))
def fuzz_trigger(requester: Requester, count: int, verb: str) -> None:
    valid = verb == "keep"
    for case in _cases(requester, TRIGGER, count, valid=valid):
        requester.replies.append(requester.put(_pinned(requester, case.body, valid=valid)))


@STEPS.then("at least one of them succeeded")
def one_succeeded(requester: Requester) -> None:
    """Fuzzing that never gets past the front door proves nothing."""
    if not any(reply.is_success for reply in requester.replies):
        raise Blocked(f"No generated request succeeded. The first got {requester.replies[0].summary}")


@STEPS.then("those with no trigger state are refused")
def stateless_are_refused(requester: Requester) -> None:
    for reply in requester.replies:
        if member(reply.request_json, "triggerState") is None:
            requester.scene.expect(
                reply.is_refusal, expected="403 or another 4xx", observed=reply.summary, evidence=reply
            )
