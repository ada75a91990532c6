"""The routing server on the console."""

import heapq
import math
from collections.abc import Iterator, Sequence

from roadsim.routes.planner import Job
from roadsim.routes.roads import earth
from roadsim.routes.roads.links import Link
from roadsim.routes.roads.model import Position
from roadsim.routes.simulator import RoutesSimulator
from roadsim.runtime.console.examples import Example, HttpExample
from roadsim.runtime.console.panels import (
    Code,
    Details,
    Drawing,
    Ink,
    Look,
    Panel,
    Point,
    Row,
    Shape,
    Table,
    Tag,
    Tone,
    rows_of,
    when,
)
from roadsim.runtime.console.view import ConsoleView
from roadwire.routes.editions import waypoints

MAX_ROADS = 6000
"""Of a larger network, the major roads and then those nearest to the sample places are drawn."""
_MAX_POINTS = 2000
_MAX_STEPS = 200
_MAJOR = ("motorway", "trunk", "primary", "secondary")
_TONES: dict[str, Tone] = {"accepted": "plain", "running": "info", "successful": "good", "failed": "bad"}
_LEGEND: dict[Ink, str] = {
    "main": "route",
    "second": "major road",
    "amber": "height or weight limit",
    "red": "obstacle",
}


class RoutesConsole(ConsoleView[RoutesSimulator]):
    def examples(self) -> Sequence[Example]:
        target, edition = self.target, self.simulator.interface.offer.edition
        body = edition.definition({"name": "First route", "waypoints": waypoints(target["start"], target["end"])})
        return (
            HttpExample("POST", f"{target['url']}/routes", body=body).titled("Ask for a route", target),
            HttpExample("GET", f"{target['url']}/").titled("Read the landing page", target),
        )

    def panels(self, look: Look) -> Sequence[Panel]:
        jobs = self.simulator.planner.jobs()[::-1]
        chosen = next((each for each in jobs if each.id == look.chosen), None)
        columns = "Route", "Name", "Status", "Length", "Time", "Computed"
        empty = "None is stored. Ask for one with the request above. A synchronous route of 2021 is never stored."
        panels: list[Panel] = [self._map(chosen or next(iter(jobs), None))]
        panels.append(Table("Routes", columns, *rows_of(jobs, _row, look), empty))
        return [*panels, _details(chosen)] if chosen else panels

    def _map(self, job: Job | None) -> Drawing:
        is_osm, dataset = bool(self.simulator.settings.osm), next(iter(self.simulator.planner.networks))
        note = "© OpenStreetMap contributors, ODbL" if is_osm else "The town is invented."
        if job is None:
            shapes = [Shape("point", "dark", self._points([self.target[key]]), key) for key in ("start", "end")]
            title = "Roads"
        else:
            shapes, title, dataset = list(self._route(job)), f"Route {job.id}", job.order.dataset
        frame = [point for shape in shapes if shape.form != "area" for point in shape.points] if is_osm else []
        return Drawing(title, shapes, _LEGEND, note, dataset, frame)

    def _route(self, job: Job) -> Iterator[Shape]:
        query, route = job.order.query, job.outcome.route
        for polygon in query.obstacles[:_MAX_STEPS]:
            yield Shape("area", "red", self._points(polygon[0]))
        if route:
            yield Shape("line", "main", self._points(route.line))
        for number, waypoint in enumerate(query.waypoints):
            label = "start" if number == 0 else "end" if number == len(query.waypoints) - 1 else f"via {number}"
            yield Shape("point", "dark", self._points([waypoint]), label)

    def backdrop(self, name: str) -> Sequence[Shape]:
        if name not in self.simulator.planner.networks:
            return super().backdrop(name)
        links, start = self.simulator.planner.networks[name].graphs["car"].links.all, self.target["start"]
        drawn = heapq.nsmallest(MAX_ROADS, links, lambda each: (not _is_major(each), math.dist(each.line[0], start)))
        return [Shape("line", _ink(link), self._points(link.line), "") for link in reversed(drawn)]

    def _points(self, line: Sequence[Position]) -> list[Point]:
        origin = self.target["start"]
        east, north = earth.metres_per_degree(origin)
        step = len(line) // _MAX_POINTS + 1
        thinned = [*line[:-1:step], line[-1]]
        return [(round((lon - origin[0]) * east), round((lat - origin[1]) * north)) for lon, lat in thinned]


def _is_major(link: Link) -> bool:
    return link.way.tags.get("highway", "").startswith(_MAJOR)


def _ink(link: Link) -> Ink:
    is_limited = any(link.way.tags.get(key, "")[:1].isdigit() for key in ("maxheight", "maxweight"))
    return "amber" if is_limited else "second" if _is_major(link) else "faint"


def _row(job: Job) -> Row:
    segments = job.outcome.route.segments if job.outcome.route else ()
    length = f"{sum(each.length_m for each in segments) / 1000:.2f} km" if segments else ""
    duration = f"{sum(each.duration_s for each in segments) / 60:.1f} min" if segments else ""
    name, status = (job.order.name or "")[:200], Tag(job.status, _TONES[job.status])
    return Row((Code(job.id or ""), name, status, length, duration, when(job.computed_at)), job.id)


def _details(job: Job) -> Details:
    query, route = job.order.query, job.outcome.route
    facts = {
        "Failure": job.outcome.failure,
        "Preference": query.preference,
        "Mode": query.mode,
        "Height": query.height_m and f"{query.height_m:g} m",
        "Weight": query.weight_t and f"{query.weight_t:g} t",
        "Dataset": job.order.dataset,
        "Arrival" if job.order.is_arrival else "Departure": when(job.order.when),
        "Subscriber": job.order.subscriber,
    }
    steps = (
        f"{each.length_m:7.0f} m  {each.road_name or 'unnamed road'}" + (f", then {each.turn}" if each.turn else "")
        for each in (route.segments[:_MAX_STEPS] if route else ())
    )
    return Details(f"Route {job.id}", [(name, str(value)) for name, value in facts.items() if value], "\n".join(steps))
