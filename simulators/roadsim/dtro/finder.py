"""Search and events. Each filter of a request is a mask over the index."""

import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import reduce
from typing import Any, Literal

import numpy
import shapely

from roadsim.dtro.index import Index, Mask
from roadsim.dtro.refusals import bad_field, refusal
from roadsim.dtro.store import Entry, Store
from roadsim.dtro.summary import Summary
from roadwire.dtro.geometry import parse_shapes

MAX_QUERIES = 500
Filters = Mapping[str, Any]
EventType = Literal["create", "update", "delete"]

_OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "=": operator.eq,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_EQUAL = {"traCreator": "creator", "currentTraOwner": "owner"}
_LISTED = {
    "regulationType": "regulation_types",
    "vehicleType": "vehicle_types",
    "orderReportingPoint": "reporting_points",
    "regulatedPlaceType": "place_types",
}
_COMPARED = {"regulationStart": "first_start", "regulationEnd": "first_end"}
_CHANGE_TIMES = {"modificationTime": ("updated", ">="), "deletionTime": ("deleted", ">=")}
_SEARCH_TIMES = _CHANGE_TIMES | {"publicationTime": ("created", ">=")}
_EVENT_TIMES = _CHANGE_TIMES | {
    "modifiedFrom": ("updated", ">="),
    "modifiedTo": ("updated", "<="),
    "deletedFrom": ("deleted", ">="),
    "deletedTo": ("deleted", "<="),
}
_ROW_BITS = 27


@dataclass(frozen=True)
class Event:
    kind: EventType
    seconds: int
    entry: Entry
    summary: Summary


def seconds_of(field: str, text: str) -> int:
    try:
        moment = datetime.fromisoformat(text)
        return int(moment.replace(tzinfo=moment.tzinfo or UTC, microsecond=0).timestamp())
    except (ValueError, OverflowError):
        raise bad_field(field, "It is no date and time in ISO 8601.") from None


def _masks(index: Index, filters: Filters, times: Mapping[str, tuple[str, str]]) -> Iterator[Mask]:
    for name, value in filters.items():
        if value in (None, ""):
            continue
        if name in _EQUAL:
            yield index[_EQUAL[name]] == value
        elif name in times:
            yield _OPERATORS[times[name][1]](index[times[name][0]], seconds_of(name, value))
        elif name in _COMPARED:
            yield _OPERATORS[value["operator"]](index[_COMPARED[name]], seconds_of(name, value["value"]))
        elif name in _LISTED:
            yield index.containing(_LISTED[name], value)
        elif name == "troName":
            yield index.containing("name", value.casefold())


def _all(*masks: Mask) -> Mask:
    return reduce(operator.and_, masks)


def _between(seconds: Any, first: float, last: float) -> Mask:
    within: Mask = (seconds >= first) & (seconds <= last)
    return within


def _event_times(index: Index, wanted: object = None) -> dict[EventType, Any]:
    """Events are not logged, but read off an order's three times. NaN where there is none."""
    updated = numpy.where(index["updated"] > index["created"], index["updated"], numpy.nan)
    times: dict[EventType, Any] = {"create": index["created"], "update": updated, "delete": index["deleted"]}
    return {kind: each for kind, each in times.items() if wanted in (None, kind)}


def _page(seconds: Any, mask: Mask, page: int, size: int, *, newest_first: bool = False) -> list[int]:
    """Of the rows in the mask, by time and then by row. One whole number holds both, which sorts fastest."""
    rows = numpy.flatnonzero(mask)
    keys = numpy.sort(seconds[rows].astype(numpy.int64) << _ROW_BITS | rows)[:: -1 if newest_first else 1]
    return [key % 2**_ROW_BITS for key in keys[(page - 1) * size : page * size].tolist()]


class Finder:
    def __init__(self, store: Store, *, is_within: bool) -> None:
        self._store, self._is_within = store, is_within

    def search(
        self, queries: Sequence[Filters], page: int, size: int, unexpired_at: int | None = None
    ) -> tuple[list[tuple[Entry, Summary]], int]:
        """A page, oldest first, and how many match in all."""
        if len(queries) > MAX_QUERIES:
            raise bad_field("queries", f"The simulator takes at most {MAX_QUERIES}.")
        index = self._store.index()
        found = self.any_of([self._matching(index, each) for each in queries])
        if unexpired_at is not None:
            found = found & ~(index["expires"] <= unexpired_at)
        return [self._store.described(row + 1) for row in _page(index["created"], found, page, size)], int(found.sum())

    def any_of(self, masks: Sequence[Mask]) -> Mask:
        return reduce(operator.or_, masks)

    def undeleted(self, index: Index) -> Mask:
        return ~index.having("deleted")

    def _matching(self, index: Index, query: Filters) -> Mask:
        live = index.every() if query.get("deletionTime") else self.undeleted(index)
        found = _all(live, *_masks(index, query, _SEARCH_TIMES))
        return self._meeting(index, found, query["geometry"]) if query.get("geometry") else found

    def _meeting(self, index: Index, among: Mask, text: str) -> Mask:
        [area] = parse_shapes([text])
        if area is None or area.is_empty or not (abs(shapely.get_coordinates(area)) < 1e9).all():
            raise refusal(400, "The geometry is no point, line or polygon in WKT.")
        rows, area = numpy.flatnonzero(among & index.near(*area.bounds)), shapely.make_valid(area)
        shapely.prepare(area)
        # One point of an order settles most cases, without its shapes being read.
        has_point = shapely.intersects_xy(area, index["x"][rows], index["y"][rows])
        found, doubtful = ~index.every(), rows[has_point == self._is_within]
        found[rows[has_point]] = True
        # Part by part, since an order's shapes may overlap or be invalid, which a test of the whole would refuse.
        shapes = shapely.from_wkb(numpy.array(self._store.shapes((doubtful + 1).tolist()), object))
        parts, owners = shapely.get_parts(shapes, return_index=True)
        if self._is_within:
            found[doubtful[owners[~shapely.covers(area, parts)]]] = False
        else:
            found[doubtful[owners[shapely.intersects(area, parts)]]] = True
        return found

    def listed(self, tra_code: int | None, start: int | None, end: int | None, most: int | None) -> list[Entry]:
        index = self._store.index()
        during = _between(index["created"], start or 0, numpy.inf if end is None else end)
        found = _all(self.undeleted(index), during, *_masks(index, {"currentTraOwner": tra_code}, {}))
        return [self._store.described(row + 1)[0] for row in _page(index["created"], found, 1, most or index.size)]

    def events_by_order(self, filters: Filters, since: int, to: int, page: int, size: int) -> list[Event]:
        """A page of the orders that were created in the window, each with all its events."""
        index = self._store.index()
        times = _event_times(index, filters.get("eventType"))
        latest = reduce(numpy.fmax, times.values())
        found = _all(_between(index["created"], since, to), ~numpy.isnan(latest), *_masks(index, filters, _EVENT_TIMES))
        events = []
        for row in _page(latest, found, page, size, newest_first=True):
            order = self._store.described(row + 1)
            events += [Event(kind, int(at[row]), *order) for kind, at in reversed(times.items()) if at[row] >= 0]
        return sorted(events, key=lambda each: -each.seconds)

    def events_by_change(self, filters: Filters, since: int, to: int, page: int, size: int) -> tuple[list[Event], int]:
        """A page of the events from `since` on, of the orders that changed in the window, and how many there are."""
        index = self._store.index()
        changed = reduce(operator.or_, (_between(each, since, to) for each in _event_times(index).values()))
        orders = _all(changed, *_masks(index, filters, _EVENT_TIMES))
        times = _event_times(index, filters.get("eventType"))
        kinds, seconds = list(times), numpy.concatenate(list(times.values()))
        found = numpy.tile(orders, len(kinds)) & (seconds >= since)
        events = [
            Event(kinds[place // index.size], int(seconds[place]), *self._store.described(place % index.size + 1))
            for place in _page(seconds, found, page, size, newest_first=True)
        ]
        return events, int(found.sum())
