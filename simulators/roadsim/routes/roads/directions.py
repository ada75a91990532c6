"""Describes a path as a line and its segments."""

from collections.abc import Sequence
from dataclasses import replace

from roadsim.routes.roads import earth
from roadsim.routes.roads.graph import Graph
from roadsim.routes.roads.legs import Piece
from roadsim.routes.roads.model import Position, Route, Segment

_TURN_DEGREES = 40
_ROUND_DEGREES = 179
"""Beyond this, rounding would decide the side. Turning round is to the left."""


def describe(graph: Graph, legs: Sequence[Sequence[Piece]], congestion: float) -> Route:
    line = [legs[0][0].line[0]]
    segments: list[Segment] = []
    for leg in legs:
        earlier = len(segments)
        for piece in leg:
            joint = len(line) - 1
            for position in piece.line:
                if position != line[-1]:
                    line.append(position)
            if len(line) - 1 == joint:
                continue
            segment = _segment(graph, piece, len(line) - 1, congestion)
            if segments:
                turn = _turn(*line[joint - 1 : joint + 2])
                if len(segments) > earlier and turn == "continue" and _signs(segments[-1]) == _signs(segment):
                    segment = _joined(segments.pop(), segment)
                else:
                    segments[-1] = replace(segments[-1], turn=turn)
            segments.append(segment)
    if not segments:
        return Route((line[0], line[0]), (_segment(graph, legs[0][0], 1, congestion),))
    return Route(tuple(line), tuple(segments))


def _segment(graph: Graph, piece: Piece, end: int, congestion: float) -> Segment:
    road = graph.roads[piece.arc]
    assert road is not None
    length, limit = earth.length(piece.line), road.speed_limit
    clearance = graph.clearance(piece.arc, passes_head=piece.passes_head)
    return Segment(
        end=end,
        length_m=length,
        duration_s=length * road.seconds_per_metre(congestion),
        road_name=road.name,
        speed_limit=limit.value if limit else None,
        speed_unit=limit.unit if limit else None,
        max_height_m=clearance.height_m,
        max_weight_t=clearance.weight_t,
        turn=None,
    )


def _signs(segment: Segment) -> tuple[object, ...]:
    return segment.road_name, segment.speed_limit, segment.speed_unit, segment.max_height_m, segment.max_weight_t


def _joined(first: Segment, second: Segment) -> Segment:
    return replace(second, length_m=first.length_m + second.length_m, duration_s=first.duration_s + second.duration_s)


def _turn(before: Position, at: Position, after: Position) -> str:
    degrees = earth.deflection(before, at, after)
    if abs(degrees) < _TURN_DEGREES:
        return "continue"
    return "right" if -_ROUND_DEGREES < degrees < 0 else "left"
