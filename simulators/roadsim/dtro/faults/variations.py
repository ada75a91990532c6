"""What a service may do: the sources allow it, differ on it, or do not establish it."""

import re
from typing import Any

from roadsim.dtro.faults.means import DEVIATIONS, queries_in, variation
from roadsim.dtro.gateway import Gateway
from roadsim.dtro.reading import Reading
from roadsim.dtro.refusals import RefusalError, bad_field, refusal
from roadsim.runtime.deviations import Deviation, Original, Replies
from roadsim.runtime.messages import Reply, Request
from roadwire.dtro.api import CORRELATION, CURRENT, ICD


def _by_settings(name: str, summary: str, edition: str, **settings: object) -> None:
    DEVIATIONS.add(Deviation(name, "variation", summary, settings=settings, editions=(edition,)))


_by_settings(
    "as-in-april-2025",
    "Pages by event with a true count, selects by any change, and ends with an empty page.",
    CURRENT,
    event_window="changed",
    past_last_page="empty",
    refusal_body="message",
    rule_id_name="",
)
_by_settings(
    "pared-down",
    "Starts empty, serves no history, takes one version, and is strict about areas and owners.",
    CURRENT,
    orders=0,
    serves_history=False,
    active_versions="3.5.1",
    geometry_match="within",
    guards_ownership=True,
    index_condition_sets=True,
    refusal_body="empty",
)
_by_settings("rules-as-text", "Gives the list of rules as text, as the service did.", ICD, rules_as_text=True)


@variation(on=Gateway.token)
def plain_oauth(_: Gateway, token: Original, request: Request) -> Reply:
    """Has none of the token's quirks, and refuses a wrong client with 400."""
    try:
        given = token(request).body
    except RefusalError:
        return Reply(400, {"message": "invalid_client", "error": "invalid_client"})
    return Reply(
        200, {"access_token": given["access_token"], "token_type": "Bearer", "expires_in": int(given["expires_in"])}
    )


@variation(on=Gateway.caller)
def strangers_get_403(_: Gateway, caller: Original, request: Request) -> object:
    """Answers 403 to a missing token, since ICD 2.3 lists no 401."""
    try:
        return caller(request)
    except RefusalError:
        raise refusal(403, "Access denied.") from None


@variation(on=Reading.get_download_link, editions=(CURRENT,))
def link_is_plain_text(_: Reading, get_link: Original, request: Request) -> Reply:
    """Gives the link as text/plain."""
    return Reply(200, get_link(request).body.encode(), media_type="text/plain")


def _embellished(node: Any) -> Any:
    if isinstance(node, list):
        return list(map(_embellished, node))
    if isinstance(node, dict):
        kept = {name: value if name in ("data", "template") else _embellished(value) for name, value in node.items()}
        return kept | {"serverNote": "A member of a later release."}
    return (
        f"{node[:-1]}.0000000+00:00" if isinstance(node, str) and re.fullmatch(r"[-\d]{10}T[:\d]{8}Z", node) else node
    )


@variation(on=Replies())
def embellished(reply: Reply) -> None:
    """Adds members and a charset, and writes times with seven decimals and an offset."""
    if isinstance(reply.body, dict | list):
        reply.body, reply.media_type = _embellished(reply.body), "application/json; charset=utf-8"


@variation(on=Reading.get_events, editions=(ICD,))
def whole_names_only(_: Reading, get_events: Original, request: Request) -> Reply:
    """Finds no event by part of a name, since ICD 2.3 does not say how a name matches."""
    reply: Reply = get_events(request)
    if name := request.json.get("troName"):
        reply.body["events"] = [each for each in reply.body["events"] if each["troName"] == name]
    return reply


@variation(on=Gateway.handle, editions=(ICD,))
def to_the_letter(_: Gateway, handle: Original, request: Request) -> Reply:
    """As ICD 2.3 prints: demands a correlation id and a filter, and has no ids, no to and no 404 for events."""
    body = request.json if isinstance(request.json, dict) else {}
    is_unfiltered = {
        "search": not all(queries_in(body)),
        "getEvents": body.keys() <= {"page", "pageSize", "since"},
    }
    if CORRELATION not in request.headers or (is_unfiltered.get(request.operation or "") and not request.mistake):
        refused = bad_field("request", "It needs X-Correlation-ID, and a filter.")
        return Reply(refused.status, refused.body)
    if request.operation == "getEvents" and "to" in body:
        refused = bad_field("to", "There is no such member.")
        return Reply(refused.status, refused.body)
    reply: Reply = handle(request)
    if (request.operation, reply.status) == ("getEvents", 404):
        reply.status, reply.body = 200, {"events": [], "page": body["page"], "pageSize": 0, "totalCount": 0}
    elif reply.status != 200:
        if isinstance(reply.body, dict):
            reply.body.pop("error", None)
    elif request.operation in ("listSchemas", "listRules"):
        reply.body = [{name: value for name, value in row.items() if name != "id"} for row in reply.body]
    elif request.operation == "getSourceHistory":
        reply.body = [{"Source": row} for row in reply.body]
    elif request.operation == "getProvisionHistory":
        reply.body = [row["data"] for row in reply.body]
    elif request.operation == "getOrder":
        del reply.body["id"]
    return reply
