"""Faults of publishing."""

import re
from contextlib import suppress

from roadsim.dtro.accounts import Application
from roadsim.dtro.faults.means import fault
from roadsim.dtro.publishing import Publishing
from roadsim.dtro.refusals import RefusalError, refusal
from roadsim.dtro.register import Register
from roadsim.dtro.store import Entry
from roadsim.dtro.summary import objects
from roadsim.dtro.vetting import Vetter
from roadsim.runtime.deviations import Original, Replies
from roadsim.runtime.messages import Reply, Request
from roadwire.dtro.findings import Finding
from roadwire.dtro.order import sources_of
from roadwire.dtro.reading import GZIP_MARK
from roadwire.dtro.rules import Node

CREATED = Replies("createFromBody", 201)


@fault(breaks="dtro.publish.shape", on=CREATED)
def id_has_no_hyphens(reply: Reply) -> None:
    """Writes the id as 32 digits."""
    reply.body["id"] = reply.body["id"].replace("-", "")


@fault(breaks="dtro.publish.create", on=Replies("createFromFile", 201))
def upload_is_200(reply: Reply) -> None:
    """Does not say that it created something."""
    reply.status = 200


@fault(breaks="dtro.publish.create", on=Register.create)
def lines_are_coarsened(_: Register, create: Original, caller: Application, version: str, data: Node) -> object:
    """Stores a line in whole hundreds of metres."""
    for part in (each for each in objects(data) if isinstance(each.get("linestring"), str)):
        part["linestring"] = re.sub(r"(?<=[( ])(\d+)\d\d\b", r"\g<1>00", part["linestring"])
    return create(caller, version, data)


@fault(breaks="dtro.publish.gzip", on=Publishing.uploaded)
def gzip_is_not_unpacked(_: Publishing, uploaded: Original, request: Request) -> object:
    """Reads every file as JSON."""
    if GZIP_MARK in request.body:
        raise refusal(400, "The file is not JSON.")
    return uploaded(request)


@fault(breaks="dtro.publish.location", on=CREATED)
def no_location(reply: Reply) -> None:
    """Gives the id only in the body."""
    del reply.headers["location"]


@fault(breaks="dtro.publish.update", on=Register.update)
def update_merges(
    register: Register, update: Original, caller: Application, order_id: str, version: str, data: Node
) -> None:
    """Keeps the provisions that an update leaves out."""
    stored = register.store.data(register.find(order_id))
    for (new, _), (old, _) in zip(sources_of(data), sources_of(stored), strict=False):
        new["provision"] += old["provision"][len(new["provision"]) :]
    update(caller, order_id, version, data)


@fault(breaks="dtro.publish.update-unknown", on=Replies("updateFromBody", 404))
def unknown_update_is_400(reply: Reply) -> None:
    """Takes an unknown id for a bad request."""
    reply.status = 400


@fault(breaks="dtro.publish.delete", on=Replies("deleteOrder", 404))
def deleting_twice_is_204(reply: Reply) -> None:
    """Says that it deleted what is not there."""
    reply.status, reply.body = 204, None


@fault(breaks="dtro.publish.repeat", on=Register.update)
def order_is_its_own_duplicate(
    register: Register, update: Original, caller: Application, order_id: str, version: str, data: Node
) -> None:
    """Refuses an update that changes nothing, as the service did before API 1.7.0."""
    register.refuse_twin(version, data, None)
    update(caller, order_id, version, data)


@fault(breaks="dtro.provisions.add", on=Register.add_provisions)
def provisions_are_lost(_: Register, add: Original, caller: Application, order_id: str, new: list[Node]) -> list[str]:
    """Acknowledges provisions, and stores none."""
    return [order_id for _ in new]


@fault(breaks="dtro.provisions.change", on=Register.replace_provision)
def provisions_stay(_: Register, replace: Original, caller: Application, key: str, provision: Node | None) -> None:
    """Acknowledges a removal, and keeps the provision."""
    if provision is not None:
        replace(caller, key, provision)


@fault(breaks="dtro.refuse.schema", on=Vetter.schema_findings)
def unknown_members_pass(_: Vetter, findings: Original, version: str, data: Node) -> list[Finding]:
    """Lets through members that the schema does not have."""
    return [each for each in findings(version, data) if each.keyword != "additionalProperties"]


@fault(breaks="dtro.refuse.rules", on=Vetter.rule_findings)
def grid_is_not_checked(_: Vetter, findings: Original, version: str, data: Node) -> list[Finding]:
    """Takes geometry anywhere."""
    return [each for each in findings(version, data) if each.rule != "grid"]


@fault(breaks="dtro.refuse.numbered-errors", on=Replies("createFromBody", 400))
def refusal_says_nothing(reply: Reply) -> None:
    """Says only that the order is invalid."""
    reply.body = {"message": "Bad Request", "error": "The order is invalid."}


@fault(breaks="dtro.refuse.unreadable", on=Replies("createFromFile", 400))
def empty_file_crashes(reply: Reply) -> None:
    """Answers 500 to a file that it cannot read."""
    reply.status = 500


@fault(breaks="dtro.refuse.other-authority", on=Vetter.authority_findings)
def any_authority_will_do(_: Vetter, findings: Original, data: Node, caller: int | None) -> object:
    """Does not compare an order's authority with the caller's."""
    return findings(data, None)


@fault(breaks="dtro.refuse.unknown-version", on=Replies("createFromBody", 404))
def unknown_version_crashes(reply: Reply) -> None:
    """Answers 500 when it finds no schema."""
    reply.status = 500


@fault(breaks="dtro.refuse.inactive-version", on=Vetter.require_active)
def inactive_versions_pass(vetter: Vetter, require_active: Original, version: str) -> None:
    """Takes any version of which it has the schema."""
    if version not in vetter.known:
        require_active(version)


@fault(breaks="dtro.refuse.older-version", on=Register.refuse_older)
def versions_go_back(_: Register, refuse: Original, version: str, entry: Entry) -> None:
    """Does not compare an update's version with the stored one."""


@fault(breaks="dtro.refuse.duplicate", on=Register.refuse_twin)
def duplicates_pass(_: Register, refuse: Original, version: str, data: Node, own_id: str | None) -> None:
    """Stores the same order twice."""


@fault(breaks="dtro.refuse.stores-nothing", on=Register.admit)
def stores_before_checking(register: Register, admit: Original, caller: Application, version: str, data: Node) -> None:
    """Stores an order that breaks a rule, and then refuses it."""
    try:
        admit(caller, version, data)
    except RefusalError:
        with suppress(LookupError, StopIteration, TypeError, ValueError), register.store.transaction():
            number, now = register.store.next_number(), register.now()
            register.store.put(Entry(f"{number:08x}-0000-4000-8000-{0:012x}", number, now, now, None, version), data)
        raise
