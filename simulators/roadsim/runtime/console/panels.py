"""What the page can draw of a simulator's state. All of it is data, and every text stays text."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from itertools import islice
from typing import Any, Literal, TypeVar

Item = TypeVar("Item")
Tone = Literal["plain", "good", "bad", "warn", "info"]
Ink = Literal["main", "second", "third", "faint", "road", "dark", "red", "amber", "green", "flashing"]
Point = tuple[float, float]
"""Metres east and north, from any origin."""

MAX_ROWS = 50


@dataclass(frozen=True)
class Look:
    """What the reader has asked to see."""

    chosen: str | None = None
    """The key of a row that was clicked. Its thing may be gone."""
    search: str = ""


@dataclass(frozen=True)
class Tag:
    text: str
    tone: Tone = "plain"
    kind: Literal["tag"] = "tag"


@dataclass(frozen=True)
class Code:
    text: str
    kind: Literal["code"] = "code"


Cell = str | Tag | Code


@dataclass(frozen=True)
class Action:
    """A button that makes a control call."""

    label: str
    method: str
    path: str
    """After /_sim, and percent-encoded."""
    body: Mapping[str, Any] | None = None
    is_on: bool | None = None
    """For a button that is a switch, or one of several choices."""
    hint: str = ""


@dataclass(frozen=True)
class Row:
    cells: Sequence[Cell]
    key: str | None = None
    """With one, a click chooses the row."""
    actions: Sequence[Action] = ()

    def mentions(self, words: str) -> bool:
        text = " ".join(cell if isinstance(cell, str) else cell.text for cell in self.cells).lower()
        return all(word in text for word in words.lower().split())


@dataclass(frozen=True)
class Table:
    title: str
    columns: Sequence[str]
    rows: Sequence[Row]
    total: int
    """Including those that the limit or the search left out."""
    empty: str = "None."
    actions: Sequence[Action] = ()
    kind: Literal["table"] = "table"


@dataclass(frozen=True)
class Shape:
    form: Literal["line", "area", "point", "light"]
    ink: Ink
    points: Sequence[Point]
    label: str = ""


@dataclass(frozen=True)
class Drawing:
    """Seen from above, with north at the top."""

    title: str
    shapes: Sequence[Shape]
    legend: Mapping[Ink, str] = field(default_factory=dict)
    note: str = ""
    backdrop: str | None = None
    """Names shapes that never change, which the page gets once from `ConsoleView.backdrop`."""
    frame: Sequence[Point] = ()
    """What must be in view. By default everything."""
    actions: Sequence[Action] = ()
    kind: Literal["drawing"] = "drawing"


@dataclass(frozen=True)
class Details:
    """One thing in full."""

    title: str
    facts: Sequence[tuple[str, Cell]]
    text: str = ""
    kind: Literal["details"] = "details"


Panel = Table | Drawing | Details


def rows_of(items: Collection[Item], row: Callable[[Item], Row], look: Look) -> tuple[list[Row], int]:
    """A table's `rows` and `total`. It makes no more rows than it must, since the simulator waits meanwhile."""
    return list(islice((each for each in map(row, items) if each.mentions(look.search)), MAX_ROWS)), len(items)


def when(moment: datetime | None) -> str:
    return f"{moment.astimezone(UTC):%Y-%m-%d %H:%M:%S}" if moment else ""


def shortened(names: Sequence[str], most: int = 3) -> str:
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")
