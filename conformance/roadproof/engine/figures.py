"""What a report draws, as data. It is part of result.json."""

from dataclasses import dataclass, field
from typing import Literal

Ink = Literal["main", "second", "third", "faint", "red", "amber", "green", "dark"]
MAX_FIGURES = 8
"""In one run."""


@dataclass(frozen=True)
class Shape:
    form: Literal["line", "area", "point"]
    ink: Ink
    points: tuple[tuple[float, float], ...]
    """Metres east and north."""
    label: str = ""


@dataclass(frozen=True)
class Plan:
    """Seen from above, with north at the top."""

    title: str
    shapes: tuple[Shape, ...]
    legend: dict[Ink, str] = field(default_factory=dict)
    kind: Literal["plan"] = "plan"


@dataclass(frozen=True)
class Row:
    label: str
    spans: tuple[tuple[float, float, Ink], ...]
    """Each from and to, in seconds."""


@dataclass(frozen=True)
class Chart:
    """States over time."""

    title: str
    seconds: float
    rows: tuple[Row, ...]
    legend: dict[Ink, str] = field(default_factory=dict)
    kind: Literal["chart"] = "chart"


Figure = Plan | Chart
