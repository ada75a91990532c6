"""Believable mistakes of a UTMC implementer."""

import time
from datetime import datetime, timedelta
from typing import Any
from weakref import WeakKeyDictionary

from roadsim.runtime.deviations import Deviation, Deviations, Original, Replies
from roadsim.runtime.faults import HTTP_FAULTS
from roadsim.runtime.messages import Reply, Request
from roadsim.utmc.estate import Requester
from roadsim.utmc.implementer import Implementer, RefusedError, Strategy
from roadsim.utmc.interface import Interface
from roadsim.utmc.variations import ACCEPTANCES, FEEDBACK, PUBLICATIONS, VARIATIONS, error_of, statuses
from roadwire.jsontext import member

DEVIATIONS = Deviations([*VARIATIONS, *HTTP_FAULTS])
fault = DEVIATIONS.fault

DEVIATIONS.add(
    Deviation("plain-http", "fault", "Serves without TLS.", "utmc.transport.https", settings={"https": False})
)


# Reading the status


@fault(breaks="utmc.status.answered", on=PUBLICATIONS)
def status_is_206(reply: Reply) -> None:
    """Marks the list as partial content, as some paging libraries do."""
    reply.status = 206


@fault(breaks="utmc.status.codes", on=Interface.get_status)
def crashes_on_non_ascii_requester(_: Interface, get_status: Original, request: Request) -> Reply:
    """Answers 500 when the requester's id is not ASCII."""
    return get_status(request) if request.parameters["serviceRequester"].isascii() else Reply(500)


@fault(breaks="utmc.status.json", on=PUBLICATIONS)
def publication_is_text_plain(reply: Reply) -> None:
    """Writes the JSON by hand and leaves the default media type."""
    reply.media_type = "text/plain"


@fault(breaks="utmc.status.json", on=PUBLICATIONS)
def publication_is_xml(reply: Reply) -> None:
    """Falls back on DATEX II's XML."""
    reply.body, reply.media_type = b'<strategyStatusPublication lang="en"/>', "application/xml"


@fault(breaks="utmc.status.publication", on=PUBLICATIONS)
def publication_has_no_creator(reply: Reply) -> None:
    """Leaves out a member that the publication inherits."""
    del reply.body["publicationCreator"]


@fault(breaks="utmc.status.publication", on=PUBLICATIONS)
def publication_is_bare_list(reply: Reply) -> None:
    """Sends the statuses with no publication around them."""
    reply.body = statuses(reply)


@fault(breaks="utmc.status.entry", on=PUBLICATIONS)
def status_is_bare_string(reply: Reply) -> None:
    """Sends "active" without its wrapper."""
    for status in statuses(reply):
        status["strategyStatus"] = status["strategyStatus"]["value"]


@fault(breaks="utmc.status.entry", on=PUBLICATIONS)
def change_time_has_no_offset(reply: Reply) -> None:
    """Serialises a local date-time."""
    for status in statuses(reply):
        status["strategyChangeStateTime"] = status["strategyChangeStateTime"].removesuffix("Z")


@fault(breaks="utmc.status.entry", on=PUBLICATIONS)
def absent_messages_are_null(reply: Reply) -> None:
    """Writes null for a member that should be left out."""
    for status in statuses(reply):
        status.setdefault("errorMessage", None)


@fault(breaks="utmc.status.definition", on=PUBLICATIONS)
def coordinates_are_text(reply: Reply) -> None:
    """Quotes the numbers."""
    for status in statuses(reply):
        status["strategy"] |= {name: str(status["strategy"].get(name, "")) for name in ("easting", "northing")}


@fault(breaks="utmc.status.lists-agreed", on=Implementer.strategies_of)
def lists_only_active(_: Implementer, strategies_of: Original, requester_id: str) -> list[Strategy]:
    """Takes "status" to mean the strategies that are running."""
    return [strategy for strategy in strategies_of(requester_id) if strategy.active]


@fault(breaks="utmc.status.own-only", on=Implementer.strategies_of)
def lists_every_strategy(implementer: Implementer, strategies_of: Original, requester_id: str) -> list[Strategy]:
    """Shows everything to any requester who has a strategy."""
    return list(implementer.strategies.values()) if strategies_of(requester_id) else []


@fault(breaks="utmc.status.empty", on=PUBLICATIONS)
def no_strategies_is_404(reply: Reply) -> None:
    """Treats an empty result as not found."""
    if not statuses(reply):
        reply.status, reply.body = 404, None


@fault(breaks="utmc.status.empty", on=PUBLICATIONS)
def empty_list_is_left_out(reply: Reply) -> None:
    """Uses a serialiser that omits empty collections."""
    if not statuses(reply):
        del reply.body["strategyStatuses"]


@fault(breaks="utmc.status.unknown-requester", on=Interface.get_status)
def status_ignores_requester(interface: Interface, get_status: Original, request: Request) -> Any:
    """Goes by the login, whatever requester the URL names."""
    username, _ = request.basic_login() or ("", "")
    for requester in interface.implementer.estate.requesters:
        if requester.username == username:
            request.parameters["serviceRequester"] = requester.id
    return get_status(request)


@fault(breaks="utmc.status.refusal-has-no-body", on=Replies("getStatus", 403))
def status_refusal_has_body(reply: Reply) -> None:
    """Lets the framework's error document through."""
    reply.body = {"status": 403, "error": "Forbidden"}


_last_poll: WeakKeyDictionary[Interface, float] = WeakKeyDictionary()


@fault(breaks="utmc.status.frequent-polling", on=Interface.get_status)
def one_poll_a_minute(interface: Interface, get_status: Original, request: Request) -> Any:
    """Refuses a status request that comes within a minute of the last one answered."""
    if time.monotonic() - _last_poll.get(interface, -60.0) < 60:
        return Reply(403)
    _last_poll[interface] = time.monotonic()
    return get_status(request)


@fault(breaks="utmc.status.reflects-strategy", on=Interface.status)
def status_echoes_trigger(_: Interface, status: Original, strategy: Strategy) -> Any:
    """Reports the trigger as the status, whatever holds the strategy back."""
    return status(strategy) | {"strategyStatus": {"value": "active" if strategy.enabled else "inactive"}}


@fault(breaks="utmc.status.change-time-moves", on=Implementer.evaluate)
def change_time_is_frozen(_: Implementer, evaluate: Original, strategy: Strategy, moment: datetime) -> None:
    """Reports when the strategy was last edited."""
    evaluate(strategy, strategy.changed_at)


@fault(breaks="utmc.status.change-time-stays", on=PUBLICATIONS)
def change_time_is_now(reply: Reply) -> None:
    """Copies the publication's time."""
    for status in statuses(reply):
        status["strategyChangeStateTime"] = reply.body["publicationTime"]


@fault(breaks="utmc.status.change-time-stays", on=Implementer.set_trigger)
def change_time_follows_trigger(
    implementer: Implementer, set_trigger: Original, strategy: Strategy, enabled: bool
) -> None:
    """Stamps every update, even one that changes no status."""
    set_trigger(strategy, enabled)
    strategy.changed_at = implementer.clock.now()


@fault(breaks="utmc.status.change-time-past", on=Interface.status)
def change_time_is_local_as_utc(interface: Interface, status: Original, strategy: Strategy) -> Any:
    """Labels as UTC a time from a database that runs two hours ahead."""
    return status(strategy) | {"strategyChangeStateTime": interface.time(strategy.changed_at + timedelta(hours=2))}


@fault(breaks="utmc.status.identifiable", on=PUBLICATIONS)
def strategies_are_repeated(reply: Reply) -> None:
    """Lists each strategy twice, as a careless join would."""
    reply.body["strategyStatuses"] *= 2


@fault(breaks="utmc.status.language-and-country", on=PUBLICATIONS)
def country_is_spelt_out(reply: Reply) -> None:
    """Gives the country's name instead of its code."""
    reply.body["publicationCreator"]["country"] = "United Kingdom"


@fault(breaks="utmc.status.coordinates", on=PUBLICATIONS)
def coordinates_are_degrees(reply: Reply) -> None:
    """Gives longitude and latitude."""
    for status in statuses(reply):
        status["strategy"] |= {"easting": 0.52, "northing": 51.27}


# Updating a trigger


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


# Security


def _requester_named(interface: Interface, requester_id: object) -> Requester | None:
    return next((each for each in interface.implementer.estate.requesters if each.id == requester_id), None)


@fault(breaks="utmc.auth.status", on=Interface.caller)
def status_is_public(interface: Interface, caller: Original, request: Request) -> Any:
    """Protects only what changes something."""
    named = _requester_named(interface, request.parameters.get("serviceRequester"))
    return named or caller(request)


@fault(breaks="utmc.auth.trigger", on=Implementer.log_in)
def any_password_will_do(implementer: Implementer, log_in: Original, login: tuple[str, str] | None) -> Any:
    """Looks up the username and never compares the password."""
    passwords = {requester.username: requester.password for requester in implementer.estate.requesters}
    return log_in(login and (login[0], passwords.get(login[0], "")))


@fault(breaks="utmc.auth.challenge", on=Interface.get_status)
def challenge_is_missing(_: Interface, get_status: Original, request: Request) -> Any:
    """Answers 401 without saying how to log in."""
    return get_status(request) if request.basic_login() else Reply(401)


@fault(breaks="utmc.auth.login-matches-requester", on=Implementer.confirm_requester)
def any_login_is_any_requester(
    implementer: Implementer, confirm: Original, caller: Requester, requester_id: str
) -> None:
    """Checks the login and the requester's id, but not that they belong together."""
    if all(requester.id != requester_id for requester in implementer.estate.requesters):
        confirm(caller, requester_id)
