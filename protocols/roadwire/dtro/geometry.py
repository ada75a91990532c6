"""The rules for an order's geometry. All its shapes are parsed in one call, which is much the faster way."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy
import shapely

from roadwire.dtro.findings import Findings, JsonPath, cut, shown

PREFIX = "SRID=27700;"
MAX_EASTING, MAX_NORTHING = 700_000, 1_300_000
KINDS = {"point": "POINT", "linestring": "LINESTRING", "directedLineString": "LINESTRING", "polygon": "POLYGON"}
"""What each member holds, alone or with MULTI before it."""
_NEEDS = {
    "POINT": "one pair of coordinates",
    "LINESTRING": "at least two pairs of coordinates",
    "POLYGON": "closed rings of at least four pairs of coordinates",
}
_RING = re.compile(r"\([^()]*\)")
_START = re.compile(r"\s*(?:SRID=\d+\s*;)?\s*(?:MULTI)?(POINT|LINESTRING|POLYGON)\b", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Drawing:
    path: JsonPath
    kind: str
    text: str


def parse_shapes(texts: Sequence[str]) -> Any:
    """An array with None for each text that is no point, line or area in WKT. Any SRID is passed over."""
    # The parser would stop at a NUL, and knows kinds of shape that shapely cannot hold.
    bodies = [
        text.split(";", 1)[-1] if _START.match(text) and text.isascii() and "\0" not in text else None for text in texts
    ]
    # A coordinate that is no finite number gets a finding, and needs no warning as well.
    with numpy.errstate(all="ignore"):
        return shapely.from_wkt(bodies or [None], on_invalid="ignore")[: len(bodies)]


def judge_drawings(drawings: Sequence[Drawing], findings: Findings) -> None:
    shapes = parse_shapes([each.text for each in drawings])
    for drawing, shape, box in zip(drawings, shapes, shapely.bounds(shapes).tolist(), strict=True):
        mistake = _mistake(drawing, shape, box)
        if findings.holds("geometry", not mistake):
            _judge_bounds(drawing, box, findings)
        elif mistake:
            findings.add("geometry", drawing.path, *mistake)


def _mistake(drawing: Drawing, shape: Any, box: list[float]) -> tuple[str, str] | None:
    text, kind = drawing.text, drawing.kind
    if not text.startswith(PREFIX):
        return f"text that starts with {PREFIX}", shown(text)
    if not (start := _START.match(text)) or start[1].upper() != kind:
        return f"a {kind} or a MULTI{kind}", shown(text)
    expected = f"a {kind} in WKT, with {_NEEDS[kind]}"
    if shape is None:
        return expected, f"{shown(text)}{_complaint(text)}"
    # An empty shape has no bounds.
    if box[0] != box[0] or (kind == "POLYGON" and _shortest_ring(text) < 4) or "nan" in text.lower():
        return expected, shown(text)
    return None


def _shortest_ring(text: str) -> int:
    """Of WKT that parses. Counting commas is many times faster than taking the shape apart."""
    return min((ring.count(",") + 1 for ring in _RING.findall(text)), default=0)


def _complaint(text: str) -> str:
    try:
        shapely.from_wkt(text.removeprefix(PREFIX).encode("ascii", "replace").decode())
    except shapely.errors.GEOSException as error:
        return f" ({cut(str(error).partition(': ')[2].strip())})"
    return ""


def _judge_bounds(drawing: Drawing, box: list[float], findings: Findings) -> None:
    west, south, east, north = box
    is_on_grid = west >= 0 and south >= 0 and east <= MAX_EASTING and north <= MAX_NORTHING
    # The grid's first 180 m are open sea.
    is_in_degrees = west >= -180 and south >= -180 and east <= 180 and north <= 180
    if not findings.holds("grid", is_on_grid and not is_in_degrees):
        expected = f"eastings from 0 to {MAX_EASTING} m and northings from 0 to {MAX_NORTHING} m"
        observed = f"eastings {west:.10g} to {east:.10g} and northings {south:.10g} to {north:.10g}"
        observed += ", which look like degrees" * is_in_degrees
        findings.add("grid", drawing.path, expected, observed, is_doubtful=is_on_grid)
