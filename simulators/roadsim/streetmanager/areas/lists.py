"""Lists and map layers, each from one description: its filters, its orders and its rows."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import shapely
from shapely.geometry import shape
from shapely.geometry.base import BaseGeometry

from roadsim.streetmanager.areas.access import Access
from roadsim.streetmanager.calls import Call, Refusal, invalid
from roadsim.streetmanager.service import Area
from roadsim.streetmanager.store import Record, Table
from roadsim.streetmanager.tables import ORGANISATIONS, WORKS

PAGE_ROWS, COUNT_CAP, MAX_FEATURES = 25, 501, 100
MAX_FILTERED_USRNS = 60_000
GEOGRAPHICAL_AREAS = Table("geographical_areas", "geographical_area_reference_number", "organisation_reference")
"""A record lists its streets in `usrns`."""

Condition = tuple[str, list[Any]]
Filter = Callable[[Area, Call, Any], Condition]
"""From the value of a parameter to SQL."""
_NO_FILTERS = {"offset", "sort_column", "sort_direction", "swa_code", "include_total_count"}
_WINDOW = ("minEasting", "minNorthing", "maxEasting", "maxNorthing")


def among(column: str) -> Filter:
    return lambda _, __, values: (f"{column} IN (SELECT value FROM json_each(?))", [json.dumps(values)])


def compared(column: str, operator: str = "=") -> Filter:
    return lambda _, __, value: (f"{column} {operator} ?", [value])


def between(earliest: str, latest: str, column: str) -> dict[str, Filter]:
    return {earliest: compared(column, ">="), latest: compared(column, "<=")}


def when_true(condition: str) -> Filter:
    """False asks for nothing."""
    return lambda _, __, value: (condition if value else "1", [])


def reference_has(column: str = "key") -> Filter:
    return lambda _, __, text: (f"instr({column}, ?)", [text.strip().upper()])


def organisation_named(column: str) -> Filter:
    condition = f"{column} IN (SELECT key FROM {ORGANISATIONS.name} WHERE instr(name, ?))"
    return lambda _, __, name: (condition, [name.casefold()])


def of_permit(table: Table, inner: Filter) -> Filter:
    """A filter of permits, for a table whose rows each name one."""

    def condition(area: Area, call: Call, value: object) -> Condition:
        where, values = inner(area, call, value)
        return f"EXISTS (SELECT 1 FROM permits WHERE key = {table.name}.permit_reference_number AND {where})", values

    return condition


def _other_party(area: Area, call: Call, name: str) -> Condition:
    column = "promoter_swa_code" if call.has_role("HighwayAuthority") else "highway_authority_swa_code"
    return organisation_named(column)(area, call, name)


def _in_areas(area: Area, call: Call, references: list[str]) -> Condition:
    if not call.has_role("HighwayAuthority"):
        return "1", []
    usrns = []
    for reference in dict.fromkeys(map(str.upper, references)):
        found = area.store.get(GEOGRAPHICAL_AREAS, reference)
        if found is None or found["organisation_reference"] != call.organisation:
            raise invalid("geographical_area_reference_number", f"the authority has no area {reference[:100]}.")
        usrns += found["usrns"]
    if len(usrns) > MAX_FILTERED_USRNS:
        raise invalid("geographical_area_reference_number", f"the areas have over {MAX_FILTERED_USRNS:,} USRNs in all.")
    return among("usrn")(area, call, usrns)


WORK_FILTERS: Mapping[str, Filter] = {
    "work_status": among("work_status"),
    "work_reference_number": reference_has("work_reference_number"),
    "organisation": _other_party,
    "street_descriptor": lambda _, __, text: ("instr(place, ?)", [text.casefold()]),
    "usrn": lambda _, __, text: ("usrn = ?", [int(text) if text.isdecimal() and len(text) < 10 else -1]),
    "geographical_area_reference_number": _in_areas,
}
"""For any table whose parent is the works."""
WORK_DATES = between("work_start_date_from", "work_start_date_to", "start_date") | between(
    "work_end_date_from", "work_end_date_to", "end_date"
)
OVERLAPPING = {"start_date": compared("end_date", ">="), "end_date": compared("start_date", "<=")}


def row_place(work: Record) -> Record:
    """Where a work is, under the names that lists use."""
    return {
        "street": work["street_name"],
        "town": work.get("town", ""),
        "area": work.get("area_name", ""),
        "location_description": work["works_location_description"],
    }


def row_with_work(area: Area, record: Record) -> Record:
    work = area.store.existing(WORKS, record["work_reference_number"])
    return work | row_place(work) | record


@dataclass(frozen=True)
class Listing:
    table: Table
    filters: Mapping[str, Filter]
    orders: Mapping[str, str]
    """The column for each `sort_column`. The first is the default."""
    row: Callable[[Area, Record], Record] = lambda _, record: record
    scope: Callable[[Area, Call], Condition] = lambda area, call: area[Access].scope(call)
    only: str = "1"
    direction: str = "desc"


class Lists(Area):
    tables = (GEOGRAPHICAL_AREAS,)

    def condition(self, call: Call, listing: Listing) -> Condition:
        asked = [listing.filters[name](self, call, value) for name, value in call.query.items() if _filters(name)]
        # SQLite tests them in this order, and most rows are within the scope.
        parts = [*asked, (listing.only, []), listing.scope(self, call)]
        return " AND ".join(f"({text})" for text, _ in parts), [value for _, values in parts for value in values]

    def order(self, call: Call, listing: Listing) -> str:
        column = listing.orders[call.query.get("sort_column", next(iter(listing.orders)))]
        direction = "ASC" if call.query.get("sort_direction", listing.direction) == "asc" else "DESC"
        return f"{column} {direction}, id {direction}"

    def rows(self, call: Call, listing: Listing, *, limit: int = -1, offset: int = 0) -> list[Record]:
        """Filtered and sorted as the call's query asks."""
        return self._sorted(call, listing, self.condition(call, listing), limit, offset)

    def _sorted(self, call: Call, listing: Listing, condition: Condition, limit: int, offset: int) -> list[Record]:
        found = self.store.find(listing.table, *condition, order=self.order(call, listing), limit=limit, offset=offset)
        return [listing.row(self, record) for record in found]

    def page(self, call: Call, listing: Listing) -> Record:
        where, values = condition = self.condition(call, listing)
        first = self.store.rows(f"SELECT id FROM {listing.table.name} WHERE {where} LIMIT ?", [*values, COUNT_CAP])
        if len(first) < COUNT_CAP:
            # These are all there are. To find so few in order, SQLite would look up every row from the order's index.
            condition = among("id")(self, call, [number for (number,) in first])
        rows = self._sorted(call, listing, condition, PAGE_ROWS + 1, call.query.get("offset", 0))
        pagination = {"has_next_page": len(rows) > PAGE_ROWS, "total_rows": len(first)}
        return {"pagination": pagination, "rows": rows[:PAGE_ROWS]}

    def layer(self, call: Call, listing: Listing, *, centre_name: str = "work_centre_point") -> Record:
        """The rows whose `works_coordinates` touch the query's box. The table has the columns of `BOUNDS`."""
        west, south, east, north = (call.query[name] for name in _WINDOW)
        if west > east or south > north:
            raise invalid("minEasting" if west > east else "minNorthing", "must not be above the maximum.")
        where, values = self.condition(call, listing)
        box = [float(each) for each in (west, south, east, north)]
        where += " AND east >= ? AND north >= ? AND west <= ? AND south <= ?"
        window, features = shapely.make_valid(shapely.box(box[0], box[1], box[2], box[3])), []
        for (key,) in self.store.rows(f"SELECT key FROM {listing.table.name} WHERE {where}", [*values, *box]):
            record = self.store.existing(listing.table, key)
            geometry = flat_shape(record["works_coordinates"])
            if shapely.make_valid(geometry).intersects(window):
                centre = {"type": "Point", "coordinates": list(geometry.centroid.coords[0])}
                properties = listing.row(self, record) | {centre_name: centre}
                features.append({"type": "Feature", "geometry": record["works_coordinates"], "properties": properties})
            if len(features) > MAX_FEATURES:
                raise Refusal(403, f"More than {MAX_FEATURES} results. Narrow the area or the dates.")
        return {"type": "FeatureCollection", "features": features}


def _filters(parameter: str) -> bool:
    return parameter not in _NO_FILTERS and parameter not in _WINDOW


def flat_shape(geometry: Record) -> BaseGeometry:
    def without_height(part: list[Any]) -> list[Any]:
        return [without_height(each) for each in part] if isinstance(part[0], list) else part[:2]

    return shape(geometry | {"coordinates": without_height(geometry["coordinates"])})


def everyones(_: Area, __: Call) -> Condition:
    """The scope of a map."""
    return "1", []
