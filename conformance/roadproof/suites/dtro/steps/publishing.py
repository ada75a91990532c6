"""Steps that publish orders, change them, and look at what became of them."""

import copy
from collections.abc import Callable
from datetime import timedelta
from functools import partial
from typing import Any

from roadproof.engine.checks import Blocked, NotApplicable
from roadproof.engine.exchange import Exchange
from roadproof.engine.steps import Steps
from roadproof.suites.dtro import orders
from roadproof.suites.dtro.caller import LONG_AGO, Caller, Row, id_of, rows_in, stamp
from roadproof.suites.dtro.orders import FORMS, created_at, draft, publish, source_of, submit
from roadproof.suites.dtro.steps.reading import READS, bounds_in
from roadwire.dtro.api import GET, SEARCH
from roadwire.dtro.recast import SAMPLE_VERSIONS
from roadwire.dtro.rules import Node
from roadwire.dtro.schemas import parse_version
from roadwire.jsontext import member

STEPS = Steps()
_EVENTS_SECONDS = 3
"""The window can end only in the past, so the newest events take a moment to come within it."""


def _holders(node: Any, name: str) -> list[Node]:
    inner = node.values() if isinstance(node, dict) else node if isinstance(node, list) else ()
    return [node] * (isinstance(node, dict) and name in node) + [x for each in inner for x in _holders(each, name)]


def _setting(name: str, value: Any) -> Callable[[Node], None]:
    return lambda order: _holders(order, name)[0].update({name: value})


def _share_reference(order: Node) -> None:
    first, second = source_of(order)["provision"]
    second["reference"] = first["reference"]


_MISTAKES: dict[str, Callable[[Node], Any]] = {
    "no section": lambda order: source_of(order).pop("section"),
    "an unlisted regulation type": _setting("regulationType", "miscRoadClosed"),
    "an unknown member": lambda order: source_of(order).update(colour="red"),
    "a line off the grid": _setting("linestring", "SRID=27700;LINESTRING(640000 900000, 640000 1300001)"),
    "a line that is no WKT": _setting("linestring", "SRID=27700;LINESTRING(banana)"),
    "two provisions with one reference": _share_reference,
    "a gazetteer update in the future": _setting("lastUpdateDate", "2999-01-01T00:00:00"),
    "a madeDate after it came into force": _setting("madeDate", "2024-03-01"),
    "an end before its start": _setting("end", "2024-01-20T18:00:00"),
    "an affected authority that does not exist": _setting("traAffected", [999_999]),
    "a version that does not exist": _setting("schemaVersion", "9.9.9"),
}


def _provisions(order: Any) -> dict[str, Any]:
    listed = source_of(order).get("provision")
    return {str(member(each, "reference")): _gist(each) for each in listed} if isinstance(listed, list) else {}


def _gist(provision: Any) -> tuple[Any, ...]:
    """What it says, where and of what kind, in a form that every version of the data model shares."""
    kinds = sorted({str(each["regulationType"]) for each in _holders(provision, "regulationType")})
    return member(provision, "provisionDescription"), bounds_in(provision), kinds


def _amended(order: Node, action: str = "amendment") -> Node:
    changed = copy.deepcopy(order)
    source = source_of(changed)
    source["actionType"] = action
    first, *others = source["provision"]
    first |= {"actionType": action, "provisionDescription": f"{first['provisionDescription']}, changed"}
    for provision in others:
        provision["actionType"] = "noChange"
    return changed


def _own_row(caller: Caller, **filters: Any) -> Row | None:
    rows = caller.found(caller.search({"troName": source_of(caller.order)["troName"], **filters}))
    return next((row for row in rows if id_of(row) == caller.order_id), None)


def _require_success(exchange: Exchange, what: str) -> None:
    if not exchange.is_success:
        raise Blocked(f"The service does not take {what}: {exchange.summary}")


@STEPS.given("the service takes a valid order")
def takes_orders(caller: Caller) -> None:
    """A refusal proves nothing of a service that refuses everything."""
    orders.require_publisher(caller)
    if not caller.memory.has_published:
        publish(caller, draft(caller))


@STEPS.given("the publisher has an order")
def has_order(caller: Caller) -> None:
    caller.order = draft(caller)
    caller.order_id = publish(caller, caller.order)


@STEPS.given("the publisher has an order of the newer of two active versions")
def has_newer_order(caller: Caller) -> None:
    orders.require_publisher(caller)
    # Ours of 5.0.0 is provisional, so its refusal would prove nothing.
    versions = sorted(set(orders.writable_versions(caller)) - {"5.0.0"}, key=lambda each: parse_version(each) or ())
    if len(versions) < 2:
        raise NotApplicable("Fewer than two of the versions that the suite writes are active.")
    caller.order, caller.noted = draft(caller, versions[-1]), versions[-2]
    caller.order_id = publish(caller, caller.order)


@STEPS.given("the publisher has amended it")
def has_amended(caller: Caller) -> None:
    caller.order = _amended(caller.order)
    _require_success(submit(caller, caller.order, caller.order_id), "a valid update")


@STEPS.given("the publisher has sent it again with the action noChange")
def has_resent(caller: Caller) -> None:
    _require_success(submit(caller, _amended(caller.order, "noChange"), caller.order_id), "a valid update")


@STEPS.given("the publisher has deleted it")
def has_deleted(caller: Caller) -> None:
    _require_success(caller.send("deleteOrder", caller.order_id), "a deletion")


@STEPS.given("a second has passed since its publication")
def second_passes(caller: Caller) -> None:
    if (row := _own_row(caller)) is None:
        raise Blocked("A search by its name does not find the order that was just published.")
    caller.noted = created_at(row)
    caller.scene.wait(1.05)


@STEPS.when("the publisher creates an order from {form}", form=FORMS)
def create(caller: Caller, form: str) -> None:
    caller.order = draft(caller)
    orders.require_allowed(caller, caller.keep(submit(caller, caller.order, form=form)))
    caller.order_id = str(member(caller.reply.json, "id") or "")


@STEPS.when("the publisher creates an order with {mistake}", mistake=_MISTAKES)
def create_spoilt(caller: Caller, mistake: str) -> None:
    caller.order = draft(caller)
    _MISTAKES[mistake](caller.order)
    caller.keep(submit(caller, caller.order))


@STEPS.when("the publisher creates an order for another authority")
def create_foreign(caller: Caller) -> None:
    caller.order, code = draft(caller), caller.scene.need("foreign_tra_code")
    if code == caller.scene.target["tra_code"]:
        raise Blocked("foreign_tra_code is the same as tra_code. Name another authority.")
    source_of(caller.order).update(traCreator=code, currentTraOwner=code)
    caller.keep(submit(caller, caller.order))


@STEPS.when("the publisher creates an order of an inactive version")
def create_inactive(caller: Caller) -> None:
    if not (inactive := [version for version, is_active in caller.versions().items() if not is_active]):
        raise NotApplicable("Every version is active.")
    version = next((each for each in inactive if each in SAMPLE_VERSIONS), None)
    caller.order = draft(caller, version) | {"schemaVersion": version or inactive[0]}
    caller.keep(submit(caller, caller.order))


@STEPS.when("the publisher sends {what}", what=("an empty file", "an order that is cut off"))
def send_broken(caller: Caller, what: str) -> None:
    is_file = what == "an empty file"
    caller.keep(submit(caller, b"" if is_file else b'{"schemaVersion": "4.0', form=FORMS[is_file]))


@STEPS.when("the publisher creates it again")
def create_again(caller: Caller) -> None:
    caller.keep(submit(caller, caller.order))
    caller.order_id = str(member(caller.reply.json, "id") or "")


@STEPS.when("the publisher updates it with its own content")
def update_in_vain(caller: Caller) -> None:
    caller.keep(submit(caller, caller.order, caller.order_id))


@STEPS.when("the publisher gives a second order the same content")
def update_to_twin(caller: Caller) -> None:
    caller.keep(submit(caller, caller.order, publish(caller, draft(caller))))


@STEPS.when("the publisher updates it from {form}, with one provision changed and one left out", form=FORMS)
def update(caller: Caller, form: str) -> None:
    caller.order = _amended(caller.order)
    source_of(caller.order)["provision"].pop()
    caller.keep(submit(caller, caller.order, caller.order_id, form))


@STEPS.when("the publisher updates it with {mistake}", mistake=_MISTAKES)
def update_spoilt(caller: Caller, mistake: str) -> None:
    _MISTAKES[mistake](spoilt := _amended(caller.order))
    caller.keep(submit(caller, spoilt, caller.order_id))


@STEPS.when("the publisher updates it to the older version")
def update_backwards(caller: Caller) -> None:
    caller.keep(submit(caller, _amended(draft(caller, caller.noted)), caller.order_id))


@STEPS.when("the publisher updates an order that does not exist")
def update_unknown(caller: Caller) -> None:
    caller.keep(submit(caller, _amended(draft(caller)), caller.invent_id()))


@STEPS.when("the publisher deletes it")
def delete(caller: Caller) -> None:
    caller.keep(caller.send("deleteOrder", caller.order_id))


@STEPS.when("the consumer reads its {what}", what=READS)
def read_own(caller: Caller, what: str) -> None:
    caller.keep(caller.send(READS[what], caller.order_id))


@STEPS.then("it is {verb}, and reads back as it was sent", verb=("created", "updated"))
def is_stored(caller: Caller, verb: str) -> None:
    reply = caller.expect_status(201 if verb == "created" else 200)
    given = str(member(reply.json, "id")).lower()
    caller.scene.expect(given == caller.order_id.lower(), expected="the order's id", observed=reply.summary)
    reads_back(caller)


@STEPS.then("the order is as it was")
def reads_back(caller: Caller) -> None:
    """By its name and provisions, since the service may rewrite dates and upgrade the version."""
    reply = caller.expect_status(200, evidence=caller.send(GET, caller.order_id))
    sent, stored = ((source_of(each).get("troName"), _provisions(each)) for each in (caller.order, reply.json))
    caller.scene.expect(sent == stored, expected=f"{sent[0]} with {sent[1]}", observed=f"{stored[0]} with {stored[1]}")


@STEPS.then("the Location names it")
def location_names_it(caller: Caller) -> None:
    _require_success(caller.reply, "a valid order")
    location = caller.reply.headers.get("location", "")
    holds = caller.order_id and caller.order_id.lower() in location.lower()
    caller.scene.expect(holds, expected="a Location with the order's id", observed=location or "no Location")


@STEPS.then("the order is refused with {status:d}")
def is_refused(caller: Caller, status: int) -> None:
    caller.expect_status(status)


@STEPS.then("the order is refused")
def is_refused_somehow(caller: Caller) -> None:
    caller.scene.expect(caller.reply.is_refusal, expected="400 or another 4xx", observed=caller.reply.summary)


@STEPS.when("that is refused")
def was_refused(caller: Caller) -> None:
    if not caller.reply.is_refusal:
        raise Blocked(f"An order that should be refused got {caller.reply.status}.")


@STEPS.then("no order has its name")
def nothing_is_stored(caller: Caller) -> None:
    name = source_of(caller.order)["troName"]
    stored = [row for row in caller.found(caller.search({"troName": name})) if row.get("troName") == name]
    for row in stored:
        caller.scene.defer(partial(orders.remove, caller, id_of(row)))
    caller.scene.expect(not stored, expected="no such order", observed="the order that was refused")


@STEPS.then("the refusal has numbered errors, each with {members}")
def has_numbered_errors(caller: Caller, members: str) -> None:
    was_refused(caller)
    wanted, first = members.replace(" and ", ", ").split(", "), member(caller.reply.json, "ruleError_0")
    holds = isinstance(first, dict) and all(name in first for name in wanted)
    caller.scene.expect(holds, expected=f"ruleError_0 with {members}", observed=caller.reply.summary)


@STEPS.then("it is gone, and cannot be deleted again")
def is_gone(caller: Caller) -> None:
    caller.expect_status(204)
    for operation in (GET, "deleteOrder"):
        caller.expect_status(404, evidence=caller.send(operation, caller.order_id))


def _actions(caller: Caller, reference: str | None = None) -> list[Any]:
    rows = [row.get("Source", row) for row in rows_in(caller.expect_status(200)) or ()]
    return [member(row, "actionType") for row in rows if reference in (None, member(row, "reference"))]


@STEPS.then("the history of the {part} has the amendment, and then the new one", part=("source", "provision"))
def history_is_in_order(caller: Caller, part: str) -> None:
    reference = next(iter(_provisions(caller.order))) if part == "provision" else None
    actions = _actions(caller, reference)
    caller.scene.expect(
        actions == ["amendment", "new"], expected="amendment, new", observed=", ".join(map(str, actions))
    )


@STEPS.then("no entry has the action noChange")
def history_has_only_changes(caller: Caller) -> None:
    caller.scene.expect("noChange" not in _actions(caller), expected="only changes", observed="a noChange entry")


@STEPS.then("a search by modificationTime finds it only once it is amended")
def modification_is_found(caller: Caller) -> None:
    since = stamp(caller.noted + timedelta(seconds=1))
    caller.scene.expect(not _own_row(caller, modificationTime=since), expected="no match yet", observed="the order")
    has_amended(caller)
    caller.scene.expect(_own_row(caller, modificationTime=since), expected="the amended order", observed="no match")


@STEPS.then("only a search by deletionTime finds it")
def deletion_is_found(caller: Caller) -> None:
    caller.scene.expect(not _own_row(caller), expected="no match", observed="the deleted order")
    caller.scene.expect(_own_row(caller, deletionTime=LONG_AGO), expected="the deleted order", observed="no match")


@STEPS.then("a search finds it, but not with includeExpired=false")
def expired_is_left_out(caller: Caller) -> None:
    caller.scene.expect(_own_row(caller), expected="the order, which ended in 2024", observed="no match")
    body = {"page": 1, "pageSize": 1, "queries": [{"troName": source_of(caller.order)["troName"]}]}
    reply = caller.expect_status(200, evidence=caller.send(SEARCH, body=body, query={"includeExpired": "false"}))
    caller.scene.expect(not caller.found(reply), expected="no match", observed="the order, which ended in 2024")


def _own_events(caller: Caller, **filters: Any) -> list[Row]:
    since = stamp(caller.noted - timedelta(seconds=5))
    exchange = caller.events(troName=source_of(caller.order)["troName"], since=since, **filters)
    return [each for each in caller.found(exchange) if id_of(each) == caller.order_id]


@STEPS.then("modifiedFrom finds its events only once it is amended, and deletedFrom only once it is deleted")
def changes_can_be_polled(caller: Caller) -> None:
    scene, since = caller.scene, stamp(caller.noted + timedelta(seconds=1))
    if not scene.poll(partial(_own_events, caller), bool, _EVENTS_SECONDS):
        raise Blocked("The order that was just published has no event.")
    for field, change in (("modifiedFrom", has_amended), ("deletedFrom", has_deleted)):
        events = partial(_own_events, caller, **{field: since})
        scene.expect(not events(), expected=f"no match for {field} yet", observed="the order's events")
        change(caller)
        scene.expect(scene.poll(events, bool, _EVENTS_SECONDS), expected=f"a match for {field}", observed="no event")


@STEPS.then("the events show its creation, its update and its deletion")
def events_show_life(caller: Caller) -> None:
    wanted = ["create", "delete", "update"]

    def kinds() -> list[str]:
        return sorted({str(each.get("eventType")) for each in _own_events(caller)})

    seen = caller.scene.poll(kinds, wanted.__eq__, _EVENTS_SECONDS)
    caller.scene.expect(seen == wanted, expected=", ".join(wanted), observed=", ".join(seen) or "no event")


def _send_provision(caller: Caller, operation: str, key: str | None = None, **options: Any) -> Exchange:
    """Only these endpoints document the header App-Id, so only they get it."""
    application = member(caller.ask_token(caller.login).json, "application_name")
    is_usable = isinstance(application, str) and application.isascii() and application.isprintable()
    return caller.keep(caller.send(operation, key, headers={"app-id": application} if is_usable else {}, **options))


@STEPS.when("the publisher adds a provision")
def add_provision(caller: Caller) -> None:
    added = source_of(draft(caller, caller.order["schemaVersion"], provisions=1))["provision"]
    source_of(caller.order)["provision"] += added
    reply = _send_provision(caller, "createProvisions", body=added, query={"dtroId": caller.order_id})
    ids = member(reply.json, "provisionIds")
    caller.noted = str(ids[0]) if isinstance(ids, list) and len(ids) == 1 else None


@STEPS.when("the publisher {verb} that provision", verb=("replaces", "removes"))
def change_provision(caller: Caller, verb: str) -> None:
    if not (caller.reply.is_success and caller.noted):
        raise Blocked(f"The service gave no id for a provision that was added: {caller.reply.summary}")
    held = source_of(caller.order)["provision"]
    if verb == "replaces":
        held[-1] = held[-1] | {"provisionDescription": "A test closure, replaced"}
        _send_provision(caller, "updateProvision", caller.noted, body=held[-1])
    else:
        held.pop()
        _send_provision(caller, "deleteProvision", caller.noted)


@STEPS.then("that is answered with {status:d}, and the order shows it")
def order_shows_it(caller: Caller, status: int) -> None:
    caller.expect_status(status)
    reads_back(caller)
