"""The junction that a MAP describes, and the signals that SPATs or a log tell of."""

from collections.abc import Iterable, Iterator

from roadproof.engine.figures import Chart, Ink, Plan, Row, Shape
from roadproof.engine.redaction import printable
from roadproof.junctions.marks import HOUR, ahead, time_of
from roadwire.its.codec import Document
from roadwire.its.lanes import lane_points, near_junction

CHART_TENTHS = 1800
_MAX_ROWS = 64
_LANE_INKS: dict[str, Ink] = {"crosswalk": "third", "sidewalk": "third", "bikeLane": "amber"}
_LANE_WORDS: dict[Ink, str] = {
    "main": "lane in",
    "second": "lane out",
    "amber": "cycle lane",
    "third": "crossing",
    "faint": "connection",
    "dark": "stop line, with its signal groups",
}
_SIGNAL_WORDS: dict[Ink, str] = {"green": "green", "amber": "amber", "red": "red", "dark": "dark", "faint": "unknown"}
_STATE_INKS: dict[str, Ink] = {"dark": "dark", "stop": "red", "pre": "red", "caution": "amber"}


def name_of(junction: Document) -> str:
    return "/".join(str(junction["id"][part]) for part in ("region", "id") if part in junction["id"])


def label_of(group: int, name: str | None) -> str:
    return f"{group} ({name})" if name else str(group)


def draw_junction(fragments: list[Document]) -> Plan:
    lanes = {
        lane["laneID"]: (lane, list(lane_points(lane, part["refPoint"])))
        for part in fragments
        for lane in part["laneSet"]
    }
    links, lines, stops = [], [], []
    for lane, points in (each for each in lanes.values() if each[1]):
        use = lane["laneAttributes"]
        ink = _LANE_INKS.get(next(iter(use["laneType"])), "main" if use["directionalUse"][0] == "1" else "second")
        lines.append(Shape("line", ink, tuple(near_junction(points))))
        connections = lane.get("connectsTo", ())
        ends = (lanes.get(each["connectingLane"]["lane"]) for each in connections if "remoteIntersection" not in each)
        links += [Shape("line", "faint", (points[0], end[1][0])) for end in ends if end and end[1]]
        if groups := sorted({each["signalGroup"] for each in connections if "signalGroup" in each}):
            stops.append(Shape("point", "dark", (points[0],), ",".join(map(str, groups))))
    shapes = (*links, *lines, *stops)
    legend = {ink: words for ink, words in _LANE_WORDS.items() if any(each.ink == ink for each in shapes)}
    return Plan(f"Junction {name_of(fragments[0])} {fragments[0].get('name', '')}".strip(), shapes, legend)


def _ink_of(state: str) -> Ink:
    return (
        "green"
        if state.endswith("Allowed")
        else "amber"
        if state.endswith("clearance")
        else _STATE_INKS.get(state.partition("-")[0], "faint")
    )


class SignalChart:
    """Keeps the first three minutes. Times are tenths of a second."""

    def __init__(self) -> None:
        self._rows: dict[int, list[tuple[int, Ink]]] = {}
        self._start: int | None = None
        self._length = 0
        self._last: tuple[Document, int] | None = None
        self.labels: dict[int, str] = {}

    def reach(self, time: int) -> bool:
        """Whether that time is still on the chart."""
        self._start = time if self._start is None else self._start
        is_shown = self._length <= time - self._start <= CHART_TENTHS
        self._length = time - self._start if is_shown else self._length
        return is_shown

    def show(self, time: int, group: int, ink: Ink) -> None:
        if self.reach(time) and (group in self._rows or len(self._rows) < _MAX_ROWS):
            row = self._rows.setdefault(group, [])
            if row and row[-1][0] == self._length:
                row.pop()
            if not row or row[-1][1] != ink:
                row.append((self._length, ink))

    def take_spat(self, junction: Document, spat: Document) -> None:
        if (time := time_of(junction, spat)) is not None and self.reach(time):
            self._last = junction, time
            for state in junction["states"]:
                number = state["signalGroup"]
                self.labels[number] = label_of(number, state.get("movementName"))
                self.show(time, number, _ink_of(state["state-time-speed"][0]["eventState"]))

    def draw(self, subject: str) -> Chart | None:
        """With too little history, it shows what the last SPAT foretells."""
        if self._length < 10 and self._last:
            junction, time = self._last
            rows = [(each["signalGroup"], tuple(_forecast(each, time))) for each in junction["states"][:_MAX_ROWS]]
            return self._chart(f"What the SPAT of {subject} foretells", rows)
        return self._chart(f"Signals of {subject}", [(group, self._spans(row)) for group, row in self._rows.items()])

    def _spans(self, row: list[tuple[int, Ink]]) -> tuple[tuple[float, float, Ink], ...]:
        ends = [*(start for start, _ in row[1:]), self._length]
        return tuple((start / 10, end / 10, ink) for (start, ink), end in zip(row, ends, strict=True))

    def _chart(self, title: str, rows: Iterable[tuple[int, tuple[tuple[float, float, Ink], ...]]]) -> Chart | None:
        drawn = tuple(Row(printable(self.labels.get(n, f"index {n}")), spans) for n, spans in sorted(rows) if spans)
        inks = {ink for row in drawn for _, _, ink in row.spans}
        seconds = max((end for row in drawn for _, end, _ in row.spans), default=0)
        legend = {ink: words for ink, words in _SIGNAL_WORDS.items() if ink in inks}
        return Chart(title, seconds, drawn, legend) if seconds else None


def _forecast(state: Document, now: int) -> Iterator[tuple[float, float, Ink]]:
    start = 0
    for event in state["state-time-speed"]:
        marks = (event.get("timing", {}).get(name, HOUR) for name in ("likelyTime", "minEndTime"))
        end = ahead(next((mark for mark in marks if mark < HOUR), HOUR), now)
        if not start <= end < HOUR / 2:
            return
        yield start / 10, min(end, CHART_TENTHS) / 10, _ink_of(event["eventState"])
        start = min(end, CHART_TENTHS)
