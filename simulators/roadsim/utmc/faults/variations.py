"""Legal oddities of a UTMC implementer, which must fail nothing."""

from datetime import datetime, timedelta, timezone
from typing import Any

from roadsim.runtime.deviations import Deviations, Original, Replies
from roadsim.runtime.messages import Reply, Request
from roadsim.utmc.implementer import Implementer, RefusedError
from roadsim.utmc.interface import Interface
from roadwire.jsontext import member

VARIATIONS = Deviations()
variation = VARIATIONS.variation

LATE_SECONDS = 0.1
PUBLICATIONS = Replies("getStatus", 200)
ACCEPTANCES = Replies("updateTrigger", 200)
FEEDBACK = Replies("updateTrigger", 403)


def statuses(reply: Reply) -> list[Any]:
    return member(reply.body, "strategyStatuses") or []


def error_of(reply: Reply) -> Any:
    return member(reply.body, "triggerUpdateError", "value")


@variation(on=Interface.caller)
def any_implementer_name(interface: Interface, caller: Original, request: Request) -> Any:
    """Has no use for the implementer's name in the URL."""
    request.parameters["serviceImplementer"] = interface.implementer.estate.implementer
    return caller(request)


def _is_logged_in(interface: Interface, request: Request) -> bool:
    try:
        interface.implementer.log_in(request.basic_login())
    except RefusedError:
        return False
    return True


@variation(on=Interface.handle)
def wrong_password_is_401(interface: Interface, handle: Original, request: Request) -> Any:
    """Refuses a bad login as HTTP does, with 401 and a challenge."""
    if _is_logged_in(interface, request):
        return handle(request)
    return Reply(401, b"<h1>Unauthorized</h1>", {"www-authenticate": 'Basic realm="utmc"'}, "text/html")


@variation(on=Interface.update_trigger)
def broken_body_is_400(_: Interface, update: Original, request: Request) -> Any:
    """Refuses an unreadable update as its framework does, with 400 and a document of its own."""
    return (
        Reply(400, {"title": "Bad Request"}, media_type="application/problem+json")
        if request.mistake
        else update(request)
    )


@variation(on=Interface.read_update)
def follows_published_schema(_: Interface, read_update: Original, request: Request) -> Any:
    """Demands strategyId and triggerRequester in an update, as the published schema does."""
    if not request.mistake and not {"strategyId", "triggerRequester"} <= request.json.keys():
        raise RefusedError("other", "strategyId and triggerRequester are required.")
    return read_update(request)


@variation(on=Interface.read_update)
def follows_example(_: Interface, read_update: Original, request: Request) -> Any:
    """Demands serviceRequester in an update, as the example has it."""
    if not request.mistake and "serviceRequester" not in request.json:
        raise RefusedError("other", "serviceRequester is required.")
    return read_update(request)


@variation(on=FEEDBACK)
def feedback_has_update_status(reply: Reply) -> None:
    """Adds the member that the published schema requires and never defines."""
    reply.body["triggerUpdateStatus"] = "rejected"


@variation(on=FEEDBACK)
def reason_only_for_other(reply: Reply) -> None:
    """Gives a reason in words only where the error does not speak for itself."""
    if error_of(reply) != "other":
        del reply.body["triggerUpdateRejectionReason"]


@variation(on=Replies())
def extension_members(reply: Reply) -> None:
    """Adds extension members, and members of its own, wherever the schema allows them."""
    extension = {"supplier": {"build": 7}}
    if error_of(reply):
        reply.body["_triggerUpdateFeedbackExtension"] = extension
    elif member(reply.body, "publicationCreator"):
        reply.body |= {"_payloadPublicationExtension": extension, "_strategyStatusPublicationExtension": {}}
        reply.body |= {"feedType": "strategies", "feedDescription": {"values": [{"lang": "cy", "value": "Statws"}]}}
        reply.body["publicationCreator"]["_internationalIdentifierExtension"] = extension
    for status in statuses(reply):
        status |= {"_strategyStatusExtension": extension, "priority": 3}
        status["strategy"]["_strategyDefinitionExtension"] = extension


@variation(on=PUBLICATIONS)
def extended_status(reply: Reply) -> None:
    """Reports a strategy under operator override with an extended value."""
    for status in statuses(reply):
        if "errorMessage" in status:
            status["strategyStatus"] = {"value": "_extended", "_extendedValue": "overridden"}


@variation(on=Interface.time)
def other_offsets(interface: Interface, _: Original, moment: datetime) -> str:
    """Writes the same moment with a different offset from one reply to the next, to seven decimals."""
    offset = timedelta(minutes=(60, -210, 345, 0)[int(interface.implementer.clock.seconds() * 50) % 4])
    text = moment.astimezone(timezone(offset)).isoformat(timespec="microseconds")
    return f"{text[:-6]}0{text[-6:]}"


@variation(on=Interface.time)
def whole_second_times(_: Interface, time: Original, moment: datetime) -> str:
    """Keeps times to the second, so two quick changes can share one."""
    return str(time(moment.replace(microsecond=0))).replace(".000", "")


@variation(on=Implementer.status_lag)
def late_status(_: Implementer, lag: Original) -> Any:
    """Lets the status follow its trigger a moment later."""
    return lag() + LATE_SECONDS


@variation(on=PUBLICATIONS)
def only_required_members(reply: Reply) -> None:
    """Leaves out everything optional, gives all strategies one name, and lists them backwards."""
    for status in statuses(reply):
        status.pop("statusMessage", None)
        status.pop("errorMessage", None)
        status["strategy"] = {"strategyId": status["strategy"]["strategyId"], "strategyName": "Strategy"}
    statuses(reply).reverse()


@variation(on=Interface.get_status)
def unknown_requester_is_empty(interface: Interface, get_status: Original, request: Request) -> Any:
    """Takes a query for an unknown requester as valid, with no results."""
    reply = get_status(request)
    is_unknown = reply.status == 403 and _is_logged_in(interface, request)
    return Reply(200, interface.publication([])) if is_unknown else reply


@variation(on=Replies())
def charset_and_no_keep_alive(reply: Reply) -> None:
    """Names the charset, in capitals, and closes the connection after each reply."""
    reply.media_type = f"{reply.media_type.upper()}; Charset=UTF-8"
    reply.headers["connection"] = "close"
