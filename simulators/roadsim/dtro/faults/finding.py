"""Faults of search and events."""

from collections.abc import Sequence

from roadsim.dtro.faults.means import Body, fault, misreading, queries_in
from roadsim.dtro.finder import Filters, Finder
from roadsim.dtro.index import Index, Mask
from roadsim.dtro.reading import Reading
from roadsim.runtime.deviations import Original, Replies
from roadsim.runtime.messages import Reply
from roadwire.dtro.api import CURRENT, EVENTS, MAX_PAGE_SIZE, SEARCH

RESULTS, EVENT_PAGES = Replies(SEARCH, 200), Replies(EVENTS, 200)


def _drop(body: Body, name: str) -> None:
    for query in queries_in(body):
        query.pop(name, None)


@fault(breaks="dtro.search.shape", on=RESULTS)
def codes_are_text(reply: Reply) -> None:
    """Gives an authority's code as text."""
    for row in reply.body["results"]:
        row["trafficAuthorityOwnerId"] = str(row["trafficAuthorityOwnerId"])


@fault(breaks="dtro.search.no-match", on=RESULTS)
def no_result_is_404(reply: Reply) -> None:
    """Answers an empty search as it does events."""
    if not reply.body["results"]:
        reply.status, reply.body = 404, {"message": "Not found", "error": "No D-TRO matches."}


@misreading(SEARCH, breaks="dtro.search.filters")
def vehicle_type_is_ignored(body: Body) -> None:
    """Takes the filter, and does not apply it."""
    _drop(body, "vehicleType")


@misreading(SEARCH, breaks="dtro.search.publication-time")
def publication_time_is_ignored(body: Body) -> None:
    """Takes the filter, and does not apply it."""
    _drop(body, "publicationTime")


@misreading(SEARCH, breaks="dtro.search.modification-time")
def modification_means_creation(body: Body) -> None:
    """Compares modificationTime with the time of creation."""
    for query in (each for each in queries_in(body) if "modificationTime" in each):
        query["publicationTime"] = query.pop("modificationTime")


@fault(breaks="dtro.search.deleted", on=Finder.undeleted)
def deleted_orders_are_found(_: Finder, undeleted: Original, index: Index) -> Mask:
    """Forgets that a deletion is only a mark."""
    return index.every()


@fault(breaks="dtro.search.expired", on=Finder.search)
def expired_orders_stay(_: Finder, search: Original, queries: object, page: int, size: int, at: int | None) -> object:
    """Takes includeExpired, and does not apply it."""
    return search(queries, page, size, None)


@misreading(SEARCH, breaks="dtro.search.regulation-times")
def operator_is_ignored(body: Body) -> None:
    """Always takes an end as at or after."""
    for query in (each for each in queries_in(body) if isinstance(each.get("regulationEnd"), dict)):
        query["regulationEnd"]["operator"] = ">="


@misreading(SEARCH, breaks="dtro.search.geometry")
def geometry_is_ignored(body: Body) -> None:
    """Takes the filter, and does not apply it."""
    _drop(body, "geometry")


@fault(breaks="dtro.search.logic", on=Finder.any_of)
def only_the_first_query(_: Finder, any_of: Original, masks: Sequence[Mask]) -> object:
    """Reads one query of several."""
    return any_of(masks[:1])


@fault(breaks="dtro.search.paging", on=Finder.search)
def pages_count_from_0(_: Finder, search: Original, queries: object, page: int, size: int, at: int | None) -> object:
    """Skips a page too many, unless the page is large."""
    return search(queries, page + (size < MAX_PAGE_SIZE), size, at)


@fault(breaks="dtro.search.total-count", on=RESULTS)
def total_is_of_the_page(reply: Reply) -> None:
    """Counts only the rows that it sends."""
    reply.body["totalCount"] = len(reply.body["results"])


@fault(breaks="dtro.search.page-size", on=RESULTS)
def page_size_is_fixed(reply: Reply) -> None:
    """Always says that a page has 50 rows."""
    reply.body["pageSize"] = MAX_PAGE_SIZE


@fault(breaks="dtro.search.oldest-first", on=RESULTS)
def results_by_name(reply: Reply) -> None:
    """Sorts a page by name."""
    reply.body["results"].sort(key=lambda row: row["troName"])


@misreading(SEARCH, breaks="dtro.search.invalid")
def page_is_optional(body: Body) -> None:
    """Takes a search with no page for the first."""
    body.setdefault("page", 1)


@fault(breaks="dtro.events.shape", on=EVENT_PAGES)
def events_in_the_past_tense(reply: Reply) -> None:
    """Calls an event "created", as one of DfT's samples does."""
    for event in reply.body["events"]:
        event["eventType"] += "d"


@fault(breaks="dtro.events.no-match", on=Replies(EVENTS, 404), editions=(CURRENT,))
def no_events_is_200(reply: Reply) -> None:
    """Answers as it does an empty search."""
    reply.status, reply.body = 200, {"events": [], "page": 1, "pageSize": 0, "totalCount": 0}


@fault(breaks="dtro.events.no-match", on=Replies(EVENTS, 404))
def no_events_is_400(reply: Reply) -> None:
    """Blames the request when nothing matches."""
    reply.status = 400


@fault(breaks="dtro.events.window", on=Reading.window)
def since_is_ignored(_: Reading, window: Original, body: Filters) -> tuple[int, int]:
    """Gives every event up to the window's end."""
    return 0, window(body)[1]


@fault(breaks="dtro.events.window", on=Reading.window, editions=(CURRENT,))
def to_is_ignored(reading: Reading, window: Original, body: Filters) -> tuple[int, int]:
    """Gives every event from the window's start."""
    return window(body)[0], reading.register.now()


@fault(breaks="dtro.events.changes", on=EVENT_PAGES)
def updates_are_missed(reply: Reply) -> None:
    """Has no event for an update."""
    reply.body["events"] = [each for each in reply.body["events"] if each["eventType"] != "update"]


@misreading(EVENTS, breaks="dtro.events.filters")
def owner_is_ignored(body: Body) -> None:
    """Takes the filter, and does not apply it."""
    body.pop("currentTraOwner", None)


@misreading(EVENTS, breaks="dtro.events.by-type")
def event_type_is_ignored(body: Body) -> None:
    """Takes the filter, and does not apply it."""
    body.pop("eventType", None)


@misreading(EVENTS, breaks="dtro.events.by-change")
def modified_to_is_ignored(body: Body) -> None:
    """Takes the filter, and does not apply it."""
    body.pop("modifiedTo", None)


@misreading(EVENTS, breaks="dtro.events.by-change")
def modified_from_means_creation(body: Body) -> None:
    """Compares modifiedFrom with the time of creation, so that a consumer misses every amendment."""
    if "modifiedFrom" in body:
        body["since"] = min(body.pop("modifiedFrom"), body.get("to", ""), key=str)


@misreading(EVENTS, breaks="dtro.events.by-change")
def deleted_from_is_ignored(body: Body) -> None:
    """Takes the filter, and does not apply it."""
    body.pop("deletedFrom", None)


@fault(breaks="dtro.events.newest-first", on=EVENT_PAGES)
def events_are_oldest_first(reply: Reply) -> None:
    """Lists a page's events as they happened."""
    reply.body["events"].reverse()


@misreading(EVENTS, breaks="dtro.events.paging")
def always_the_first_page(body: Body) -> None:
    """Ignores the page, so that a consumer never comes to the end."""
    body["page"] = 1


@misreading(EVENTS, breaks="dtro.events.invalid")
def since_is_optional(body: Body) -> None:
    """Takes a request with no since for all time."""
    body.setdefault("since", "2000-01-01T00:00:00Z")
