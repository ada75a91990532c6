"""Steps about the Reporting lists, the updates and the map."""

import json
from datetime import timedelta
from typing import Any

from roadproof.engine.checks import Blocked
from roadproof.engine.exchange import Exchange
from roadproof.engine.steps import Steps, Table
from roadproof.suites.streetmanager.office import PARTIES, Office, rows_of
from roadproof.suites.streetmanager.permits import ALTERATION, PERMIT, WORK
from roadproof.suites.streetmanager.phrases import add_deeds, deed, expect_member
from roadwire.jsontext import member
from roadwire.times import format_time, parse_iso_time

STEPS = Steps()
PAGE_ROWS = 25
_MAX_POLLS = 50
_LISTS = {
    "permits": ("listPermits", "work_reference_number", WORK),
    "works": ("findWorks", "work_reference_number", WORK),
    "alterations": ("listAlterations", "permit_alteration_reference_number", ALTERATION),
    "challenged permits": ("listPermitChallenges", "permit_reference_number", PERMIT),
    "challenged alterations": ("listAlterationChallenges", "permit_alteration_reference_number", ALTERATION),
    "forward plans": ("listPlans", "forward_plan_reference_number", "forwardPlanReferenceNumber"),
}
"""For each: its operation, the filter that finds the thing in hand, and that thing."""

add_deeds(
    {
        "list the permits": deed("listPermits"),
        "list another promoter's permits": lambda office, party: office.send(
            party, "listPermits", query={"swa_code": office.session("stranger").organisation}
        ),
    },
)


def _has_work(office: Office, rows: list[dict[str, Any]]) -> bool:
    return any(row.get("work_reference_number") == office.references[WORK] for row in rows)


def expect_listed(office: Office, party: str, operation: str, query: dict[str, Any], *, is_wanted: bool) -> None:
    """Whether a list, so filtered, has a row of the work in hand."""
    office.require_done()
    query = query | ({"swa_code": office.site["promoter_swa_code"]} if party == "contractor" else {})

    def read() -> bool:
        return _has_work(office, rows_of(office.answer(office.send(party, operation, query=query))))

    found = office.settled(read, lambda is_listed: is_listed == is_wanted)
    expected = f"{'a' if is_wanted else 'no'} row of {office.references[WORK]} for {json.dumps(query)}"
    office.scene.expect(found == is_wanted, expected=expected, observed="such a row" if found else "none")


@STEPS.then("the {party} {finds} it among the {kind}", party=PARTIES, finds=("finds", "does not find"), kind=_LISTS)
def finds_it(office: Office, party: str, finds: str, kind: str) -> None:
    operation, name, thing = _LISTS[kind]
    office.require_done()
    expect_listed(office, party, operation, {name: office.references[thing]}, is_wanted=finds == "finds")


def filter_value(office: Office, words: str) -> Any:
    days = {"last month": -30, "next year": 365}
    if words in days:
        return format_time(office.now() + timedelta(days[words]))
    return office.site["usrn"] if words == "its street" else words.split(" or ")


@STEPS.then("the list of {kind} can be filtered:", kind=_LISTS)
def can_be_filtered(office: Office, kind: str, table: Table) -> None:
    operation, name, thing = _LISTS[kind]
    office.require_done()
    for row in table:
        for column, is_wanted in (("keeps it", True), ("drops it", False)):
            if row[column]:
                query = {name: office.references[thing], row["filter"]: filter_value(office, row[column])}
                expect_listed(office, "promoter", operation, query, is_wanted=is_wanted)


@STEPS.then("the permits can be sorted both ways by {column}")
def can_be_sorted(office: Office, column: str) -> None:
    finds_it(office, "promoter", "finds", "permits")
    for direction in ("asc", "desc"):
        page = office.send("promoter", "listPermits", query={"sort_column": column, "sort_direction": direction})
        times = [moment for row in rows_of(office.answer(page)) if (moment := parse_iso_time(row.get(column)))]
        holds = len(times) > 1 and times == sorted(times, reverse=direction == "desc")
        observed = ", ".join(map(format_time, times))
        office.scene.expect(holds, expected=f"rows in {direction} order of {column}", observed=observed)


@STEPS.given("the newcomer has {count:d} permits")
def has_many(office: Office, count: int) -> None:
    office.scene.control("POST", "/works", {"count": count, "email": office.login_of("newcomer")[0]})


def _page(office: Office, party: str, offset: int) -> Any:
    return office.answer(office.send(party, "listPermits", query={"offset": offset}))


@STEPS.then("the newcomer's pages are:")
def pages_are(office: Office, table: Table) -> None:
    seen: list[Any] = []
    for row in table:
        page = _page(office, "newcomer", int(row["offset"]))
        references = [each.get("permit_reference_number") for each in rows_of(page)]
        office.scene.expect(
            len(references) == int(row["rows"]), expected=f"{row['rows']} rows", observed=str(len(references))
        )
        expect_member(office, page, "pagination.has_next_page", row["more"] == "yes")
        expect_member(office, page, "pagination.total_rows", int(row["total"]), row["total"])
        repeated = [each for each in references if each in seen]
        office.scene.expect(not repeated, expected="no row of an earlier page", observed=json.dumps(repeated))
        seen += references


@STEPS.then("the promoter's first page is full unless it is the last")
def first_page_is_whole(office: Office) -> None:
    page = _page(office, "promoter", 0)
    count, has_more = len(rows_of(page)), member(page, "pagination", "has_next_page")
    observed = f"{count} rows, and has_next_page {json.dumps(has_more)}"
    holds = count == PAGE_ROWS if has_more else count <= PAGE_ROWS
    office.scene.expect(holds, expected=f"{PAGE_ROWS} rows, or fewer on the last page", observed=observed)


def _poll(office: Office, **query: Any) -> Exchange:
    exchange = office.send("promoter", "pollUpdates", query=query)
    office.answer(exchange)
    return exchange


def _window(office: Office) -> dict[str, Any]:
    """From the work's creation on, and as large a page as there is."""
    created = parse_iso_time(member(office.read("getPermit"), "date_created")) or office.now()
    start, end = created - timedelta(seconds=1), office.now() + timedelta(minutes=5)
    return {"start_date": format_time(start), "end_date": format_time(end), "page_size": 250}


def _updates(office: Office, query: dict[str, Any]) -> list[dict[str, Any]]:
    """The work's. Each page is asked for from the last row of the one before, which is right by either reading."""
    found: dict[str, dict[str, Any]] = {}
    for _ in range(_MAX_POLLS):
        page = _poll(office, **query).json
        found |= {str(row.get("update_id")): row for row in rows_of(page)}
        if member(page, "next_update") is None or not rows_of(page):
            break
        query = query | {"update_id": rows_of(page)[-1].get("update_id")}
    return [row for row in found.values() if _has_work(office, [row])]


@STEPS.then("polling finds the work's updates, unless the promoter's own are excluded")
def polling_finds(office: Office) -> None:
    window = _window(office)
    found = office.settled(lambda: _updates(office, window), bool)
    office.scene.expect(found, expected=f"an update of {office.references[WORK]}", observed="none")
    others = _updates(office, window | {"exclude_events_from": office.login_of("promoter")[0]})
    # The service may have added updates in its own name.
    office.scene.expect(len(others) < len(found), expected="none of the promoter's own", observed=json.dumps(others))


@STEPS.then("a poll of an hour last month does not find them")
def polling_keeps_to_its_period(office: Office) -> None:
    end = office.now() - timedelta(30)
    period = {"start_date": format_time(end - timedelta(hours=1)), "end_date": format_time(end), "page_size": 250}
    found = _updates(office, period)
    office.scene.expect(not found, expected=f"no update of {office.references[WORK]}", observed=json.dumps(found))


@STEPS.then("the newcomer's poll gives {count:d} updates, and more with a page_size of {size:d}")
def poll_has_its_default_size(office: Office, count: int, size: int) -> None:
    start, end = (format_time(office.now() + timedelta(hours=each)) for each in (-1, 1))

    def length(**more: int) -> int:
        query = {"start_date": start, "end_date": end, **more}
        return len(rows_of(office.answer(office.send("newcomer", "pollUpdates", query=query))))

    large = office.settled(lambda: length(page_size=size), lambda found: found > count)
    office.scene.expect(count < large <= size, expected=f"{count + 1} to {size} updates", observed=str(large))
    office.scene.expect((found := length()) == count, expected=f"{count} updates", observed=str(found))


@STEPS.then("a page of one update points to the next")
def pages_point_on(office: Office) -> None:
    window = _window(office)
    whole = office.settled(lambda: rows_of(_poll(office, **window).json), lambda rows: len(rows) > 2)
    ids = [row.get("update_id") for row in whole]
    office.scene.expect(len(ids) > 2, expected="at least 3 updates", observed=json.dumps(ids))
    first = _poll(office, **window | {"page_size": 1}).json
    observed = [row.get("update_id") for row in rows_of(first)]
    office.scene.expect(observed == ids[:1], expected=f"the update {ids[0]} alone", observed=json.dumps(observed))
    expect_member(office, first, "next_update", ids[1])
    # Whether update_id itself is included, the guide leaves open.
    rest = [
        row.get("update_id") for row in rows_of(_poll(office, **window | {"update_id": ids[1], "page_size": 1}).json)
    ]
    expected = f"the update {ids[1]} or {ids[2]}"
    office.scene.expect(rest in (ids[1:2], ids[2:3]), expected=expected, observed=json.dumps(rest))


@STEPS.then("a search of the Event API finds its permit")
def search_finds(office: Office) -> None:
    office.require_done()
    body = {"work_reference_numbers": [office.references[WORK]]}
    rows = office.settled(lambda: rows_of(office.answer(office.send("promoter", "searchPermits", body))), bool)
    found = [row.get("permit_reference_number") for row in rows]
    office.scene.expect(found == [office.references[PERMIT]], expected=office.references[PERMIT], observed=str(found))


@STEPS.then("the map of {kind} shows it at its site, and not 500 m away", kind=("works", "forward plans"))
def map_shows(office: Office, kind: str) -> None:
    office.require_done()
    operation = "mapWorks" if kind == "works" else "mapPlans"
    name, thing = ("work_reference_number", WORK) if kind == "works" else _LISTS[kind][1:]
    easting, northing = office.scene.target["coordinates"]
    dates = {"start_date": filter_value(office, "last month"), "end_date": filter_value(office, "next year")}

    def shows(shift: int) -> bool:
        box = {"minEasting": easting + shift - 5, "maxEasting": easting + shift + 5}
        box |= {"minNorthing": northing - 5, "maxNorthing": northing + 5}
        exchange = office.send("promoter", operation, query=box | dates | {name: office.references[thing]})
        if exchange.status == 403:
            raise Blocked("The map has too many results at the site to show any. Choose other coordinates.")
        layer = office.answer(exchange)
        return _has_work(office, rows_of([each.get("properties") for each in rows_of(layer, "features")], ""))

    work = office.references[WORK]
    office.scene.expect(office.settled(lambda: shows(0), bool), expected=f"a feature of {work}", observed="none")
    office.scene.expect(not shows(500), expected=f"no feature of {work}", observed="one")
