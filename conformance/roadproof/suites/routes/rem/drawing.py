"""Draws routes for the report."""

import math
from collections.abc import Mapping, Sequence

from roadproof.engine.figures import Ink, Plan, Shape
from roadproof.suites.routes.rem.geometry import metres_in_a_degree, offset
from roadproof.suites.routes.rem.reading import Reading

MAX_POINTS = 2000
_MAX_SEGMENTS = 200
Places = Sequence[Sequence[float]]


def draw(
    title: str, routes: Mapping[str, Reading], waypoints: Places = (), obstacles: Sequence[Places] = ()
) -> list[Plan]:
    """One or two routes, each under its name. The last is the one that matters. Nothing, if it has no line."""
    *others, (name, route) = routes.items()
    if route.line is None:
        return []
    origin = route.line.positions[0]
    scale = metres_in_a_degree(route.line.at(route.line.length / 2)[1])

    def flat(places: Places) -> tuple[tuple[float, float], ...]:
        kept = [*places[:-1][:: math.ceil(len(places) / MAX_POINTS)], places[-1]]
        return tuple((round(x, 1), round(y, 1)) for x, y in (offset(origin, each, scale) for each in kept))

    legend: dict[Ink, str] = {"main": name}
    shapes = [Shape("area", "red", flat(ring)) for ring in obstacles]
    for other_name, other in others:
        if other.line:
            legend["second"] = other_name
            shapes.append(Shape("line", "second", flat(other.line.positions)))
    shapes.append(Shape("line", "main", flat(route.line.positions)))
    if ends := [each.point for each in route.segments[:_MAX_SEGMENTS] if each.point]:
        legend["faint"] = "a segment's end"
        shapes += [Shape("point", "faint", flat([each])) for each in ends]
    if waypoints:
        legend["dark"] = "a waypoint that was asked for"
        shapes += [Shape("point", "dark", flat([each]), str(n)) for n, each in enumerate(waypoints, 1)]
    else:
        termini = (("start", route.start), ("end", route.end))
        shapes += [Shape("point", "dark", flat([each.point]), role) for role, each in termini if each and each.point]
    return [Plan(title, tuple(shapes), legend | ({"red": "an obstacle"} if obstacles else {}))]
