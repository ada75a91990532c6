"""Orders, rows and events as the service sends them."""

from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from functools import cache
from typing import Any

import shapely

from roadsim.dtro.finder import Event
from roadsim.dtro.store import Entry, Revision
from roadsim.dtro.summary import Summary, objects
from roadwire.dtro.geometry import KINDS, parse_shapes
from roadwire.dtro.order import provisions_of, sources_of
from roadwire.dtro.rules import Node

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def _with_offset(seconds: int) -> str:
    return (_EPOCH + timedelta(seconds=seconds)).isoformat()


def utc(seconds: int) -> str:
    return _with_offset(seconds).replace("+00:00", "Z")


def _lists(summary: Summary) -> Node:
    return {
        "troName": summary.name,
        "regulationType": summary.regulation_types,
        "vehicleType": summary.vehicle_types,
        "orderReportingPoint": summary.reporting_points,
        "regulationStart": list(map(_with_offset, summary.starts)),
        "regulationEnd": list(map(_with_offset, summary.ends)),
    }


def result_row(entry: Entry, summary: Summary, *, is_current: bool) -> Node:
    row = {
        "id": entry.id,
        "publicationTime": utc(entry.created),
        "trafficAuthorityCreatorId": summary.creator,
        "trafficAuthorityOwnerId": summary.owner,
    }
    return row | _lists(summary) | ({"regulatedPlaceTypes": summary.place_types} if is_current else {})


def event_row(event: Event, *, is_current: bool) -> Node:
    entry, summary = event.entry, event.summary
    row = {
        "eventType": event.kind,
        "eventTime": utc(event.seconds),
        "publicationTime": utc(entry.updated),
        "traCreator": summary.creator,
        "currentTraOwner": summary.owner,
        "_links": {"self": f"/dtros/{entry.id}"},
    }
    return ({"id": entry.id, "regulatedPlaceType": summary.place_types} if is_current else {}) | row | _lists(summary)


def _history_row(entry: Entry, revision: Revision, part: Node) -> Node:
    return {
        "actionType": part["actionType"],
        "reference": part["reference"],
        "created": utc(entry.created),
        "lastUpdated": utc(revision.updated),
        "schemaVersion": revision.version,
    }


def source_rows(entry: Entry, revisions: Sequence[Revision]) -> list[Node]:
    return [
        _history_row(entry, revision, source)
        | {name: source[name] for name in ("section", "troName")}
        | {"trafficAuthorityCreatorId": source["traCreator"], "trafficAuthorityOwnerId": source["currentTraOwner"]}
        for revision in revisions
        for source, _ in sources_of(revision.data)
    ]


def provision_rows(entry: Entry, revisions: Sequence[Revision]) -> list[Node]:
    by_reference: dict[str, list[Node]] = {}
    for revision in revisions:
        for provision, _ in provisions_of(revision.data):
            row = _history_row(entry, revision, provision) | {"data": provision}
            by_reference.setdefault(provision["reference"], []).append(row)
    return [row for rows in by_reference.values() for row in rows]


@cache
def _to_degrees() -> Any:
    # Slow to import, and seldom needed.
    from pyproj import Transformer

    return Transformer.from_crs(27700, 4326, always_xy=True).transform


def in_degrees(data: Node) -> None:
    """Rewrites an order's geometry as longitude and latitude."""
    places = [(part, name) for part in objects(data) for name in KINDS if isinstance(part.get(name), str)]
    shapes = shapely.transform(parse_shapes([part[name] for part, name in places]), _to_degrees(), interleaved=False)
    for (part, name), text in zip(places, shapely.to_wkt(shapes, rounding_precision=7), strict=True):
        part[name] = f"SRID=4326;{text.replace(' (', '(', 1)}" if text else part[name]
