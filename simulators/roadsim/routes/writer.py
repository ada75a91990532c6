"""Writes a route in the Route Exchange Model."""

from datetime import timedelta
from typing import Any

from roadsim.routes.planner import Job
from roadsim.routes.roads.model import Position, Route, Segment
from roadwire.openapi import JSON
from roadwire.routes.editions import GEOJSON, Edition
from roadwire.times import format_time

Document = dict[str, Any]


def link(href: str, relation: str, kind: str = JSON, title: str | None = None) -> Document:
    return _present({"href": href, "rel": relation, "type": kind, "title": title})


def url_of(job: Job) -> str:
    return f"{job.origin}/routes/{job.id}"


class Writer:
    def __init__(self, edition: Edition) -> None:
        self.edition = edition

    def full(self, job: Job) -> Document:
        document: Document = _present({"type": "FeatureCollection", "name": job.order.name})
        if self.edition.is_asynchronous:
            document["status"] = job.status
        if job.status == "failed":
            document["description"] = job.outcome.failure
        if links := self._links(job):
            document["links"] = links
        features = self._features(job)
        return document | {"features": [{"id": number} | each for number, each in enumerate(features, 1)]}

    def overview(self, job: Job, route: Route) -> Document:
        """The sums are those of the rounded parts, so that they agree exactly."""
        segments, query = route.segments, job.order.query
        properties = {
            "length_m": round(sum(round(each.length_m, 2) for each in segments), 2),
            "duration_s": round(sum(round(each.duration_s, 2) for each in segments), 2),
            "maxHeight_m": min((each.max_height_m for each in segments if each.max_height_m), default=None),
            self.edition.weight_key: min((each.max_weight_t for each in segments if each.max_weight_t), default=None),
            "obstacles": "Every road that touches one was closed." if query.obstacles else None,
            "processingTime": job.computed_at and format_time(job.computed_at),
            "comment": f"For a {query.mode} on {job.order.dataset}, by {query.algorithm} in {query.engine}.",
        }
        line = {"type": "LineString", "coordinates": [list(each) for each in route.line]}
        return self._feature("overview", line, properties)

    def linked_segment(self, job: Job, route: Route, number: int) -> Document:
        """`number` counts from 1."""
        neighbours = {"self": number, "prev": number - 1, "next": number + 1}
        links = [
            link(f"{url_of(job)}?resultSet=segments&segment={other}", relation, GEOJSON)
            for relation, other in neighbours.items()
            if 1 <= other <= len(route.segments)
        ]
        return self._segment(route, route.segments[number - 1]) | {"links": links}

    def _links(self, job: Job) -> list[Document]:
        relation, links = self.edition.definition_relation, []
        if job.id:
            links += [link(url_of(job), "self", GEOJSON), link(f"{url_of(job)}/definition", relation)]
        if not self.edition.is_asynchronous:
            links.append(link(f"{job.origin}/schema", relation, "application/schema+json"))
        return links

    def _features(self, job: Job) -> list[Document]:
        order, route = job.order, job.outcome.route
        if job.status != "successful" or route is None or job.computed_at is None:
            return [self._point("start", order.query.waypoints[0]), self._point("end", order.query.waypoints[-1])]
        overview = self.overview(job, route)
        travel = timedelta(seconds=round(overview["properties"]["duration_s"]))
        departure = (order.when or job.computed_at) - travel * order.is_arrival
        return [
            overview,
            self._point("start", route.line[0], timestamp=format_time(departure, "seconds")),
            *(self._segment(route, each) for each in route.segments),
            self._point("end", route.line[-1], timestamp=format_time(departure + travel, "seconds")),
        ]

    def _segment(self, route: Route, segment: Segment) -> Document:
        properties = {
            "length_m": round(segment.length_m, 2),
            "duration_s": round(segment.duration_s, 2),
            "roadName": segment.road_name,
            "speedLimit": segment.speed_limit,
            "speedLimitUnit": segment.speed_unit if segment.speed_limit is not None else None,
            "maxHeight_m": segment.max_height_m or None,
            self.edition.weight_key: segment.max_weight_t or None,
            "instructions": segment.turn,
        }
        return self._point("segment", route.line[segment.end], **properties)

    def _point(self, role: str, position: Position, **properties: Any) -> Document:
        return self._feature(role, {"type": "Point", "coordinates": list(position)}, properties)

    def _feature(self, role: str, geometry: Document, properties: Document) -> Document:
        return {
            "type": "Feature",
            "geometry": geometry,
            "properties": {self.edition.role_key: role} | _present(properties),
        }


def _present(members: Document) -> Document:
    return {name: value for name, value in members.items() if value is not None}
