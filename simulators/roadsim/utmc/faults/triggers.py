"""Mistakes in updating a trigger."""

from typing import Any

from roadsim.runtime.deviations import Deviations, Original
from roadsim.runtime.messages import Reply, Request
from roadsim.utmc.faults.variations import ACCEPTANCES, FEEDBACK, error_of
from roadsim.utmc.implementer import Implementer, RefusedError, Strategy
from roadsim.utmc.interface import Interface
from roadwire.jsontext import member

FAULTS = Deviations()
fault = FAULTS.fault


@fault(breaks="utmc.trigger.accepted", on=ACCEPTANCES)
def acceptance_is_204(reply: Reply) -> None:
    """Answers No Content, as REST habit has it."""
    reply.status = 204


@fault(breaks="utmc.trigger.accepted", on=Interface.update_trigger)
def trigger_wants_post(_: Interface, __: Original, ___: Request) -> Reply:
    """Has the update on the wrong method."""
    return Reply(405, headers={"allow": "POST"})


@fault(breaks="utmc.trigger.codes", on=Interface.update_trigger)
def crashes_on_wrong_type(_: Interface, update: Original, request: Request) -> Any:
    """Answers 500 when the body is JSON of an unexpected shape."""
    return Reply(500) if request.json is not None and request.mistake else update(request)


@fault(breaks="utmc.trigger.acceptance-has-no-body", on=ACCEPTANCES)
def acceptance_has_body(reply: Reply) -> None:
    """Confirms in words."""
    reply.body = {"result": "OK"}


@fault(breaks="utmc.trigger.extensions", on=Interface.read_update)
def refuses_extensions(_: Interface, read_update: Original, request: Request) -> Any:
    """Binds the body to a class that lacks the extension member."""
    if member(request.json, "_strategyTriggerExtension") is not None:
        raise RefusedError("other", "Unrecognised field _strategyTriggerExtension.")
    return read_update(request)


@fault(breaks="utmc.trigger.repeatable", on=Implementer.set_trigger)
def refuses_repeats(_: Implementer, set_trigger: Original, strategy: Strategy, enabled: bool) -> None:
    """Refuses to enable a trigger that is already enabled."""
    if enabled and strategy.enabled:
        raise RefusedError("other", "The trigger is already enabled.")
    set_trigger(strategy, enabled)


@fault(breaks="utmc.trigger.drives-status", on=Implementer.set_trigger)
def trigger_does_nothing(_: Implementer, __: Original, ___: Strategy, ____: bool) -> None:
    """Accepts updates and forgets them."""


@fault(breaks="utmc.trigger.drives-status", on=Implementer.set_trigger)
def trigger_latches(_: Implementer, set_trigger: Original, strategy: Strategy, enabled: bool) -> None:
    """Starts a strategy, but never stops it."""
    set_trigger(strategy, enabled or strategy.enabled)


@fault(breaks="utmc.trigger.unknown-strategy", on=FEEDBACK)
def unknown_strategy_is_404(reply: Reply) -> None:
    """Answers as most REST frameworks would."""
    if error_of(reply) == "strategyIdDoesNotExist":
        reply.status, reply.body = 404, None


@fault(breaks="utmc.trigger.unknown-strategy", on=FEEDBACK)
def unknown_strategy_is_denied(reply: Reply) -> None:
    """Looks only among the requester's own strategies, and denies the rest."""
    if error_of(reply) == "strategyIdDoesNotExist":
        reply.body["triggerUpdateError"]["value"] = "accessDenied"


@fault(breaks="utmc.trigger.foreign-strategy", on=Implementer.strategy_for)
def anyone_may_trigger(implementer: Implementer, strategy_for: Original, requester_id: str, strategy_id: str) -> Any:
    """Never asks whose strategy it is."""
    return implementer.strategies.get(strategy_id) or strategy_for(requester_id, strategy_id)


@fault(breaks="utmc.trigger.unknown-requester", on=Interface.read_update)
def trigger_ignores_requester(interface: Interface, read_update: Original, request: Request) -> tuple[str, bool]:
    """Goes by the login, whatever requester the body names."""
    return interface.caller(request).id, read_update(request)[1]


@fault(breaks="utmc.trigger.no-state", on=Interface.read_update)
def missing_state_means_disabled(interface: Interface, read_update: Original, request: Request) -> Any:
    """Lets a missing trigger state default to false."""
    if isinstance(request.json, dict) and "triggerState" not in request.json:
        return interface.caller(request).id, False
    return read_update(request)


@fault(breaks="utmc.trigger.doubtful-update", on=Interface.read_update)
def ignores_strategy_in_body(_: Interface, read_update: Original, request: Request) -> Any:
    """Acts on the URL although the body names another strategy."""
    if isinstance(request.json, dict):
        request.json.pop("strategyId", None)
    return read_update(request)


@fault(breaks="utmc.trigger.refusal-changes-nothing", on=Interface.update_trigger)
def applies_before_checking(interface: Interface, update: Original, request: Request) -> Any:
    """Stores the trigger first, and then finds that the caller may not."""
    strategy = interface.implementer.strategies.get(request.parameters["strategyId"])
    if strategy and not request.mistake and not strategy.locked:
        interface.implementer.set_trigger(strategy, request.json["triggerState"]["value"] == "enabled")
    return update(request)


@fault(breaks="utmc.trigger.feedback", on=FEEDBACK)
def refusal_has_no_feedback(reply: Reply) -> None:
    """Refuses an update as it refuses a status request."""
    reply.body = None


@fault(breaks="utmc.trigger.feedback", on=FEEDBACK)
def error_is_bare_string(reply: Reply) -> None:
    """Sends the error without its wrapper."""
    reply.body["triggerUpdateError"] = error_of(reply)


@fault(breaks="utmc.trigger.other-has-reason", on=FEEDBACK)
def other_has_no_reason(reply: Reply) -> None:
    """Takes the optional reason to be optional always."""
    del reply.body["triggerUpdateRejectionReason"]
