"""Mistakes in publishing the status."""

import time
from datetime import datetime, timedelta
from typing import Any
from weakref import WeakKeyDictionary

from roadsim.runtime.deviations import Deviations, Original, Replies
from roadsim.runtime.messages import Reply, Request
from roadsim.utmc.faults.variations import PUBLICATIONS, statuses
from roadsim.utmc.implementer import Implementer, Strategy
from roadsim.utmc.interface import Interface

FAULTS = Deviations()
fault = FAULTS.fault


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
