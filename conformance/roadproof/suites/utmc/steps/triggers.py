"""Steps that update a trigger and judge the answer."""

import json
from collections.abc import Callable
from typing import Any

from roadproof.engine.steps import Steps
from roadproof.suites.utmc.messages import error_of, readings
from roadproof.suites.utmc.requester import DECLINED, Requester
from roadwire.jsontext import member

STEPS = Steps()
STATES = {"enables": "enabled", "disables": "disabled"}

Update = dict[str, Any]


def _without(update: Update, *names: str) -> Update:
    return {name: value for name, value in update.items() if name not in names}


_SPOILT: dict[str, Callable[[Update], Any]] = {
    "an empty body": lambda _: b"",
    "JSON that is cut off": lambda update: json.dumps(update).encode()[:20],
    "a list for a body": lambda _: [],
    "no trigger state": lambda update: _without(update, "triggerState"),
    "null for the trigger state": lambda update: update | {"triggerState": None},
    "a trigger state that has no value": lambda update: update | {"triggerState": {}},
    "a trigger state that is not listed": lambda update: update | {"triggerState": {"value": "paused"}},
    "a bare trigger state": lambda update: update | {"triggerState": update["triggerState"]["value"]},
    "no requester": lambda update: _without(update, "serviceRequester", "triggerRequester"),
    "another strategy in its body": lambda update: update | {"strategyId": "no-such-strategy"},
    "an extension member": lambda update: update | {"_strategyTriggerExtension": {"roadproof": {"test": True}}},
    "an extended trigger state": lambda update: (
        update | {"triggerState": {"value": "_extended", "_extendedValue": "x"}}
    ),
}
# The standard gives no order among errors, and accessDenied describes an unknown requester too.
_ALSO_TRUE = {"notAuthenticated": "accessDenied"}


@STEPS.given("the target accepts updates")
def accepts_updates(requester: Requester) -> None:
    """A refusal proves nothing of a target that refuses everything."""
    requester.require_accepted(requester.memory.acceptance or requester.set_trigger(requester.resting_trigger))


@STEPS.given("the requester has {state} the trigger", state=STATES.values())
def has_set_trigger(requester: Requester, state: str) -> None:
    requester.require_accepted(requester.set_trigger(state))


@STEPS.when("the requester {verb} the trigger", verb=STATES)
@STEPS.when("the requester {verb} the trigger again", verb=STATES)
def set_trigger(requester: Requester, verb: str) -> None:
    requester.replies.append(requester.set_trigger(STATES[verb]))


@STEPS.when("the requester sends an update with {oddity}", oddity=_SPOILT)
def send_spoilt(requester: Requester, oddity: str) -> None:
    requester.replies.append(requester.put(_SPOILT[oddity](requester.update(requester.resting_trigger))))


@STEPS.when("the requester sends an update labelled {media_type}")
def send_mislabelled(requester: Requester, media_type: str) -> None:
    requester.replies.append(requester.put(requester.update(requester.resting_trigger), content_type=media_type))


@STEPS.when("the requester enables a strategy that does not exist")
def enable_unknown(requester: Requester) -> None:
    strategy = requester.invent()
    requester.replies.append(requester.put(requester.update("enabled", strategy), strategy))


@STEPS.when("the requester disables another requester's strategy")
def disable_foreign(requester: Requester) -> None:
    strategy = requester.scene.need("foreign_strategy")
    requester.replies.append(requester.put(requester.update("disabled", strategy), strategy))
    if requester.reply.is_success:
        requester.scene.notice(f"The target let us disable the trigger of {strategy}, whose earlier state is unknown.")


@STEPS.when("a requester that does not exist {verb} the trigger", verb=STATES)
def set_as_unknown(requester: Requester, verb: str) -> None:
    requester.replies.append(requester.put(requester.update(STATES[verb], requester=requester.invent())))


@STEPS.then("the update is accepted")
def update_is_accepted(requester: Requester) -> None:
    reply = requester.reply
    if reply.status == 403 and _is_excused(requester):
        requester.require_accepted(reply)
    requester.scene.expect(reply.status == 200, expected="200", observed=reply.summary, evidence=reply)


def _is_excused(requester: Requester) -> bool:
    """An implementer may decline, and is right to refuse a strategy that it does not list."""
    if error_of(requester.reply) == "strategyIdDoesNotExist":
        return all(each.id != requester.strategy for each in readings(requester.get_status()) or ())
    return error_of(requester.reply) in (*DECLINED, None)


@STEPS.then("that update is accepted too")
def accepted_too(requester: Requester) -> None:
    reply = requester.reply
    requester.scene.expect(reply.is_success, expected="200, as for the plain update", observed=reply.summary)


@STEPS.then("the update is refused")
def update_is_refused(requester: Requester) -> None:
    reply = requester.reply
    requester.scene.expect(reply.is_refusal, expected="403 or another 4xx", observed=reply.summary)


@STEPS.then('the update is refused as "{error}"', error=("strategyIdDoesNotExist", "accessDenied", "notAuthenticated"))
def update_is_refused_as(requester: Requester, error: str) -> None:
    scene, reply, given = requester.scene, requester.reply, error_of(requester.reply)
    expected = f'403 with triggerUpdateError.value "{error}"'
    if reply.status == 403 and given is None and member(reply.json, "triggerUpdateStatus") is not None:
        scene.caution(
            "The refusal names no error, which only the published schema allows.",
            expected=expected,
            observed=reply.summary,
        )
    elif reply.status == 403 and given is not None and given == _ALSO_TRUE.get(error):
        scene.caution(
            f"{given} is true as well, but {error} is the error for this case.",
            expected=expected,
            observed=reply.summary,
        )
    else:
        scene.expect(reply.status == 403 and given == error, expected=expected, observed=reply.summary)
