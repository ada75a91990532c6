"""Faults of orders, histories, schemas, rules and the download."""

import json
from collections.abc import Callable

from roadsim.dtro.faults.means import fault
from roadsim.dtro.finder import Finder
from roadsim.dtro.reading import Reading
from roadsim.dtro.refusals import refusal
from roadsim.dtro.register import Register
from roadsim.dtro.store import Entry, Revision
from roadsim.runtime.deviations import Original, Replies
from roadsim.runtime.messages import Reply, Request
from roadwire.dtro.api import GET
from roadwire.dtro.rules import Node


@fault(breaks="dtro.get.shape", on=Replies(GET, 200))
def data_is_text(reply: Reply) -> None:
    """Encodes the order's data twice."""
    reply.body["data"] = json.dumps(reply.body["data"])


@fault(breaks="dtro.get.found", on=Reading.get_order)
def stale_cache(reading: Reading, get_order: Original, request: Request) -> object:
    """Answers any id with the newest order."""
    request.parameters["id"] = reading.finder.listed(None, None, None, None)[-1].id
    return get_order(request)


@fault(breaks="dtro.get.unknown", on=Replies(GET, 404))
def unknown_order_is_204(reply: Reply) -> None:
    """Answers as a framework does when a handler returns null."""
    reply.status, reply.body = 204, None


@fault(breaks="dtro.get.srid", on=Reading.get_order)
def srid_is_ignored(_: Reading, get_order: Original, request: Request) -> object:
    """Always gives the national grid."""
    request.parameters.pop("srid", None)
    return get_order(request)


@fault(breaks="dtro.get.list", on=Finder.listed)
def list_has_everyone(_: Finder, listed: Original, tra_code: int, start: int, end: int, most: int) -> object:
    """Ignores the authority and the dates."""
    return listed(None, None, None, most)


@fault(breaks="dtro.bulk.download", on=Reading.table)
def download_has_no_heading(_: Reading, table: Original) -> object:
    """Leaves out the names of the columns."""
    return table().partition(b"\n")[2]


@fault(breaks="dtro.history.shape", on=Replies("getProvisionHistory", 200))
def history_is_wrapped(reply: Reply) -> None:
    """Puts the list in an object."""
    reply.body = {"history": reply.body}


@fault(breaks="dtro.history.provisions", on=Replies("getProvisionHistory", 200))
def history_is_empty(reply: Reply) -> None:
    """Has no history of provisions."""
    reply.body = []


@fault(breaks="dtro.history.unknown", on=Replies("getSourceHistory", 404))
def unknown_history_is_empty(reply: Reply) -> None:
    """Gives an empty list for any id."""
    reply.status, reply.body = 200, []


@fault(breaks="dtro.history.newest-first", on=Register.revisions)
def history_is_oldest_first(_: Register, revisions: Original, entry: Entry) -> list[Revision]:
    """Lists a history as it happened."""
    return list(reversed(revisions(entry)))


@fault(breaks="dtro.history.only-changes", on=Reading.changes)
def history_has_no_change(_: Reading, changes: Original, rows: list[Node]) -> list[Node]:
    """Lists what did not change too."""
    return rows


@fault(breaks="dtro.history.deleted", on=Register.find)
def deleted_orders_have_history(register: Register, find: Original, order_id: str) -> object:
    """Does not look whether an order is deleted."""
    return register.store.entry(order_id) or find(order_id)


@fault(breaks="dtro.schemas.shape", on=Replies("listSchemaVersions", 200))
def active_in_words(reply: Reply) -> None:
    """Gives isActive as text."""
    reply.body = [row | {"isActive": str(row["isActive"])} for row in reply.body]


@fault(breaks="dtro.schemas.listed", on=Replies("listSchemas", 200))
def a_schema_is_missing(reply: Reply) -> None:
    """Lists a version whose schema it lacks."""
    reply.body.pop()


@fault(breaks="dtro.rules.listed", on=Replies("listRules", 200))
def rules_are_missing(reply: Reply) -> None:
    """Lists a version whose rules it lacks."""
    reply.body.pop()


@fault(breaks="dtro.rules.shape", on=Replies("listRules", 200))
def rules_have_no_logic(reply: Reply) -> None:
    """Gives only the names of the rules."""
    reply.body = [row | {"template": [{"name": "ValidityEndsAfterStart"}]} for row in reply.body]


@fault(breaks="dtro.schemas.unknown", on=Replies("getSchema", 404))
def unknown_schema_is_400(reply: Reply) -> None:
    """Takes an unknown version for a bad request."""
    reply.status = 400


@fault(breaks="dtro.rules.unknown", on=Replies("getRules", 404))
def unknown_rules_are_400(reply: Reply) -> None:
    """Takes an unknown version for a bad request."""
    reply.status = 400


def _only_by(kind: str, read: Callable[[Request], Reply], request: Request) -> Reply:
    if ("." in request.parameters["key"]) != (kind == "version"):
        raise refusal(400, f"That is no {kind}.")
    return read(request)


@fault(breaks="dtro.schemas.by-version", on=Reading.get_schema)
def schema_only_by_id(_: Reading, get_schema: Original, request: Request) -> Reply:
    """Has the route for an id hide the one for a version."""
    return _only_by("id", get_schema, request)


@fault(breaks="dtro.schemas.by-id", on=Reading.get_schema)
def schema_only_by_version(_: Reading, get_schema: Original, request: Request) -> Reply:
    """Has the route for a version hide the one for an id."""
    return _only_by("version", get_schema, request)


@fault(breaks="dtro.rules.by-version", on=Reading.get_rules)
def rules_only_by_id(_: Reading, get_rules: Original, request: Request) -> Reply:
    """Has the route for an id hide the one for a version."""
    return _only_by("id", get_rules, request)


@fault(breaks="dtro.rules.by-id", on=Reading.get_rules)
def rules_only_by_version(_: Reading, get_rules: Original, request: Request) -> Reply:
    """Has the route for a version hide the one for an id."""
    return _only_by("version", get_rules, request)
