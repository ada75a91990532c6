"""Steps that search, and ask for events. They hold the service to orders that it has itself shown."""

import re
from collections.abc import Callable
from datetime import timedelta
from itertools import pairwise
from typing import Any

import shapely

from roadproof.engine.checks import Blocked, NotApplicable
from roadproof.engine.exchange import Exchange
from roadproof.engine.steps import Steps
from roadproof.suites.dtro.caller import EVERY_ORDER, LONG_AGO, Caller, Row, id_of, rows_in, stamp
from roadproof.suites.dtro.orders import NEEDED_ORDERS, created_at, known_orders, name_of
from roadproof.suites.dtro.steps.reading import bounds_in
from roadwire.dtro.api import EVENTS, GET, MAX_PAGE_SIZE, SEARCH
from roadwire.jsontext import member
from roadwire.times import parse_iso_time

STEPS = Steps()
_ENDPOINTS = ("search", "events")
_FIELDS = {
    "troName": "troName",
    "traCreator": "trafficAuthorityCreatorId",
    "currentTraOwner": "trafficAuthorityOwnerId",
    "regulationType": "regulationType",
    "vehicleType": "vehicleType",
    "orderReportingPoint": "orderReportingPoint",
    "regulatedPlaceType": "regulatedPlaceTypes",
}
"""Each filter, which is also the member of an event, with the member of a search's row."""
_NO_CODE = 999_999
_SECOND, _DAY = timedelta(seconds=1), timedelta(days=1)


def _without(name: str) -> Callable[[Row], Row]:
    return lambda body: {key: value for key, value in body.items() if key != name}


_SPOILT: dict[str, Callable[[Row], Any]] = {
    "no page": _without("page"),
    "no pageSize": _without("pageSize"),
    "page 0": lambda body: body | {"page": 0},
    "a pageSize of 0": lambda body: body | {"pageSize": 0},
    "a pageSize of 51": lambda body: body | {"pageSize": MAX_PAGE_SIZE + 1},
    "JSON that is cut off": lambda _: b'{"page": 1, "pageSi',
    "no query": lambda body: body | {"queries": []},
    "a name of 501 characters": lambda body: body | {"queries": [{"troName": "n" * 501}]},
    "no since": _without("since"),
    "no to": _without("to"),
    "a to in the future": lambda body: body | {"to": "2999-01-01T00:00:00Z"},
    "a to before since": lambda body: body | {"since": body["to"], "to": LONG_AGO},
}


def _ask(caller: Caller, endpoint: str, filters: Row) -> Exchange:
    return caller.keep(caller.search(filters) if endpoint == "search" else caller.events(**filters))


def _expect_listed(caller: Caller, exchange: Exchange, row: Row, *, is_wanted: bool) -> None:
    rows = caller.found(exchange)
    is_listed = id_of(row) in map(id_of, rows)
    # It may be on a later page.
    holds = is_listed == is_wanted or (is_wanted and len(rows) >= MAX_PAGE_SIZE)
    expected = f"a list with{'' if is_wanted else 'out'} the order {row['id']}"
    caller.scene.expect(holds, expected=expected, observed=exchange.summary, evidence=exchange)


@STEPS.when("the consumer asks {endpoint} for every order", endpoint=_ENDPOINTS)
def ask_for_all(caller: Caller, endpoint: str) -> None:
    known_orders(caller)
    _ask(caller, endpoint, EVERY_ORDER if endpoint == "search" else {})


@STEPS.when("the consumer asks {endpoint} for a name that no order has", endpoint=_ENDPOINTS)
def ask_for_nothing(caller: Caller, endpoint: str) -> None:
    _ask(caller, endpoint, {"troName": f"no such order {caller.invent_id()}"})


@STEPS.when("the consumer sends {endpoint} a request with {mistake}", endpoint=_ENDPOINTS, mistake=_SPOILT)
def send_spoilt(caller: Caller, endpoint: str, mistake: str) -> None:
    sound = {"page": 1, "pageSize": 1, "queries": [EVERY_ORDER]} if endpoint == "search" else caller.event_query({})
    caller.keep(caller.send(SEARCH if endpoint == "search" else EVENTS, body=_SPOILT[mistake](sound)))


@STEPS.then("the result is empty")
def result_is_empty(caller: Caller) -> None:
    reply = caller.expect_status(200)
    holds = [member(reply.json, name) for name in ("results", "pageSize", "totalCount")] == [[], 0, 0]
    caller.scene.expect(holds, expected="no results, and a pageSize and totalCount of 0", observed=reply.summary)


@STEPS.then("the answer is that there are no events")
def no_events(caller: Caller) -> None:
    """ICD 2.3 does not say which."""
    if caller.is_current or rows_in(caller.reply, "events") != []:
        caller.expect_status(404)
    else:
        caller.expect_status(200)


@STEPS.when("the consumer asks {endpoint} by the {field:w} of a known order", endpoint=_ENDPOINTS, field=_FIELDS)
def ask_by_field(caller: Caller, endpoint: str, field: str) -> None:
    if (row := next((each for each in known_orders(caller) if each.get(_FIELDS[field])), None)) is None:
        raise NotApplicable(f"No known order has a {field}.")
    value = row[_FIELDS[field]][0] if isinstance(row[_FIELDS[field]], list) else row[_FIELDS[field]]
    if field == "troName" and caller.is_current:
        # Plain letters only, since what case means for others depends on the database.
        value = max(re.findall("[A-Za-z0-9 ]+", name_of(row)[1:]), key=len, default="").swapcase().strip() or value
    caller.noted = row, field, value
    _ask(caller, endpoint, {field: value})
    _ask(caller, endpoint, {"troName": name_of(row), field: value})
    _ask(caller, endpoint, {field: _NO_CODE if isinstance(value, int) else f"noSuch{caller.invent_id()[:8]}"})


@STEPS.then("that order is found, and only such as match, and none for a value that no order has")
def filter_is_applied(caller: Caller) -> None:
    (row, field, value), (wide, narrow, empty) = caller.noted, caller.replies
    _expect_listed(caller, narrow, row, is_wanted=True)
    for each in caller.found(wide):
        shown = each.get(_FIELDS[field] if wide.operation == SEARCH else field)
        is_name = field == "troName" and str(value).casefold() in str(shown).casefold()
        holds = shown is None or is_name or value in (shown if isinstance(shown, list) else [shown])
        caller.scene.expect(holds, expected=f"only the {field} {value}", observed=f"one with {shown}", evidence=wide)
    holds = empty.status == 400 or not caller.found(empty)
    caller.scene.expect(holds, expected="no match", observed=empty.summary, evidence=empty)


@STEPS.when("the consumer searches from a known order's publication, and from a second later")
def search_by_publication(caller: Caller) -> None:
    caller.noted = row = known_orders(caller)[0]
    for moment in (created_at(row), created_at(row) + _SECOND):
        _ask(caller, "search", {"troName": name_of(row), "publicationTime": stamp(moment)})


@STEPS.when(
    "the consumer asks {endpoint} for a {field:w} {operator:S} a day to either side of a known order's",
    endpoint=_ENDPOINTS,
    field=("regulationStart", "regulationEnd"),
    operator=("<", "<=", ">", ">="),
)
def ask_by_regulation_time(caller: Caller, endpoint: str, field: str, operator: str) -> None:
    """A day, because the service takes local times for UTC. One time only, because it compares just the first."""
    for row in known_orders(caller):
        times = row.get(field)
        moment = parse_iso_time(times[0]) if isinstance(times, list) and len(times) == 1 else None
        if moment and 1900 < moment.year < 9000:
            caller.noted, step = row, _DAY if "<" in operator else -_DAY
            for value in (moment + step, moment - step):
                _ask(caller, endpoint, {"troName": name_of(row), field: {"operator": operator, "value": stamp(value)}})
            return
    raise NotApplicable(f"No known order has exactly one {field}.")


@STEPS.when("the consumer searches an area round a known order, and one far from it")
def search_by_area(caller: Caller) -> None:
    caller.noted = row = known_orders(caller)[0]
    if (box := bounds_in(caller.send(GET, row["id"]).json)) is None:
        raise Blocked("The known order has no geometry that can be read.")
    west, south, east, north = box
    far = (0, 0, 10, 10) if west > 100 else (east + 100, north + 100, east + 110, north + 110)
    for area in (shapely.box(west - 10, south - 10, east + 10, north + 10), shapely.box(*far)):
        _ask(caller, "search", {"troName": name_of(row), "geometry": area.wkt})


@STEPS.when("the consumer asks for the events around a known order's creation, and for those after it")
def ask_by_window(caller: Caller) -> None:
    caller.noted = row = known_orders(caller)[0]
    for since, to in (
        (created_at(row) - _SECOND, created_at(row) + _SECOND),
        (created_at(row) + 2 * _SECOND, caller.now()),
    ):
        _ask(caller, "events", {"troName": name_of(row), "since": stamp(since), "to": stamp(max(since, to))})


@STEPS.when("the consumer asks for the events around a known order's creation, and for those before it")
def ask_by_earlier_window(caller: Caller) -> None:
    caller.noted = row = known_orders(caller)[0]
    for to in (created_at(row) + _SECOND, created_at(row) - 2 * _SECOND):
        _ask(caller, "events", {"troName": name_of(row), "since": stamp(created_at(row) - _DAY), "to": stamp(to)})


@STEPS.when("the consumer asks for a known order's events, and again with {field:w} before the service began")
def ask_by_change(caller: Caller, field: str) -> None:
    caller.noted = row = known_orders(caller)[0]
    for more in ({}, {field: LONG_AGO}):
        _ask(caller, "events", {"troName": name_of(row), **more})


@STEPS.then("only the first finds that order")
def only_the_first_finds(caller: Caller) -> None:
    for exchange, is_wanted in zip(caller.replies, (True, False), strict=True):
        _expect_listed(caller, exchange, caller.noted, is_wanted=is_wanted)


@STEPS.then("only the first has its creation")
def only_the_first_has_creation(caller: Caller) -> None:
    for exchange, is_wanted in zip(caller.replies, (True, False), strict=True):
        events = caller.found(exchange)
        has = any(id_of(each) == id_of(caller.noted) and each.get("eventType") == "create" for each in events)
        expected = f"{'a' if is_wanted else 'no'} create event of {caller.noted['id']}"
        holds = has == is_wanted or (is_wanted and len(events) >= MAX_PAGE_SIZE)
        caller.scene.expect(holds, expected=expected, observed=exchange.summary, evidence=exchange)


@STEPS.when("the consumer asks for events of the type {kind:w}")
def ask_by_type(caller: Caller, kind: str) -> None:
    known_orders(caller)
    caller.noted = kind
    _ask(caller, "events", {"eventType": kind})


@STEPS.then("all are of that type")
def all_are_of_type(caller: Caller) -> None:
    kinds = {str(each.get("eventType")) for each in caller.found(caller.reply)}
    holds = kinds == {caller.noted} or (not kinds and caller.noted != "create")
    caller.scene.expect(holds, expected=f"only {caller.noted}", observed=", ".join(sorted(kinds)) or "no event")


@STEPS.when("the consumer searches with two queries for two known orders, and with one that contradicts itself")
def search_with_logic(caller: Caller) -> None:
    first, *others = known_orders(caller)
    apart = (each for each in others if name_of(first).casefold() not in name_of(each).casefold())
    if (second := next(apart, None)) is None:
        raise NotApplicable("The known orders all have one name.")
    caller.noted = first, second
    caller.keep(caller.search({"troName": name_of(first)}, {"troName": name_of(second)}))
    caller.keep(caller.search({"troName": name_of(first), "traCreator": _NO_CODE}))


@STEPS.then("the first finds both, and the second neither")
def logic_is_kept(caller: Caller) -> None:
    for row in caller.noted:
        _expect_listed(caller, caller.replies[0], row, is_wanted=True)
    _expect_listed(caller, caller.replies[1], caller.noted[0], is_wanted=False)


@STEPS.when("the consumer searches for pages 1 and 2 of one order each, and for a page of two")
def search_pages(caller: Caller) -> None:
    known_orders(caller)
    for page, size in ((1, 1), (2, 1), (1, 2)):
        caller.keep(caller.search(EVERY_ORDER, page=page, size=size))


@STEPS.then("the two small pages make up the larger")
def pages_agree(caller: Caller) -> None:
    first, second, both = ([id_of(row) for row in caller.found(each)] for each in caller.replies)
    expected, observed = "one order each, and then those two", f"{first}, {second} and {both}"
    caller.scene.expect([len(first), len(second), len(both)] == [1, 1, 2], expected=expected, observed=observed)
    is_tied = len({created_at(row) for row in known_orders(caller)[:NEEDED_ORDERS]}) < NEEDED_ORDERS
    if first + second != both and is_tied:
        caller.scene.caution("Orders of one second come in no fixed order.", expected=expected, observed=observed)
    else:
        caller.scene.expect(first + second == both, expected=expected, observed=observed)


@STEPS.then("each page gives its number, and the count of all matches")
def pages_are_counted(caller: Caller) -> None:
    for exchange in caller.replies:
        page, total = member(exchange.json, "page"), member(exchange.json, "totalCount")
        holds = page == exchange.request_json["page"] and isinstance(total, int) and total >= NEEDED_ORDERS
        expected = f"page {exchange.request_json['page']} and a totalCount of at least {NEEDED_ORDERS}"
        caller.scene.expect(holds, expected=expected, observed=f"page {page} and {total}", evidence=exchange)


@STEPS.when("the consumer searches for a known order's name")
def search_by_name(caller: Caller) -> None:
    _ask(caller, "search", {"troName": name_of(known_orders(caller)[0])})


@STEPS.then("the pageSize is the number of rows")
def size_is_rows(caller: Caller) -> None:
    count, size = len(caller.found(caller.reply)), member(caller.reply.json, "pageSize")
    caller.scene.expect(size == count, expected=f"a pageSize of {count}", observed=str(size))


@STEPS.then("they come {direction} first", direction=("oldest", "newest"))
def come_in_order(caller: Caller, direction: str) -> None:
    name = "publicationTime" if direction == "oldest" else "eventTime"
    times = [moment for row in caller.found(caller.reply) if (moment := parse_iso_time(row.get(name)))]
    if len(set(times)) < 2:
        raise NotApplicable(f"All have the same {name}.")
    for before, after in pairwise(times):
        holds = before <= after if direction == "oldest" else before >= after
        caller.scene.expect(holds, expected=f"the {direction} first", observed=f"{stamp(before)}, then {stamp(after)}")


@STEPS.when("the consumer asks for the first, the second and a far page of old events")
def ask_event_pages(caller: Caller) -> None:
    """Nobody's new order may shift an event onto both pages. ICD 2.3 has no `to`, so the second is read first."""
    to = stamp(max(map(created_at, known_orders(caller)[:NEEDED_ORDERS])) + _SECOND)
    for page in (2, 1, 1_000_000):
        _ask(caller, "events", {"to": to, "page": page, "pageSize": 1})


@STEPS.then("the first two hold other events, of one order each, and the far one holds none")
def event_pages_agree(caller: Caller) -> None:
    """True whether it pages by event or by order, and whether the end is 404 or an empty page."""
    pages = [{(id_of(each), str(each.get("eventType"))) for each in caller.found(reply)} for reply in caller.replies]
    for exchange, events, wanted in zip(caller.replies, pages, (1, 1, 0), strict=True):
        count = len({order_id for order_id, _ in events})
        expected = "the events of one order" if wanted else "404, or no event"
        caller.scene.expect(count == wanted, expected=expected, observed=exchange.summary, evidence=exchange)
    observed = "an event that is on both"
    caller.scene.expect(not pages[0] & pages[1], expected="two pages", observed=observed, evidence=caller.replies[1])
