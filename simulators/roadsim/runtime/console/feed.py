"""The data that the page asks for."""

import secrets
from collections.abc import Iterator, Mapping
from dataclasses import asdict
from datetime import UTC, datetime
from functools import partial
from pkgutil import resolve_name
from typing import Any

from roadsim.runtime.capture import Passed
from roadsim.runtime.console.briefing import Briefing
from roadsim.runtime.console.hearing import Found, Hearing
from roadsim.runtime.console.panels import Look
from roadsim.runtime.console.secrecy import Censor
from roadsim.runtime.console.traffic import line_of
from roadsim.runtime.console.view import ConsoleView
from roadsim.runtime.control import Controls
from roadsim.runtime.simulator import Simulator, Surroundings
from roadwire.times import format_time

Document = dict[str, Any]
MAX_LINES = 200
"""In one answer: so many of the newest routine lines, and as many others."""


class Feed:
    def __init__(
        self,
        simulator: Simulator,
        surroundings: Surroundings,
        controls: Controls,
        target: Mapping[str, Any],
        briefing: Briefing,
    ) -> None:
        self._simulator, self._controls, self._briefing = simulator, controls, briefing
        self._journal = surroundings.journal
        self._target = {name: value for name, value in target.items() if name != "control_token"}
        view_type = resolve_name(simulator.console) if simulator.console else ConsoleView
        self._view: ConsoleView[Any] = view_type(simulator, surroundings, self._target)
        self._censor = Censor(self._view.secrets())
        self.hearing = Hearing(self._journal, partial(briefing.judge, self._target)) if briefing.judge else None
        self._run = secrets.token_hex(8)

    def about(self) -> Document:
        """What stays the same while the simulator runs."""
        logins, briefing = self._view.logins(), self._briefing
        keys = [
            {"name": name, "value": self._censor(value), "help": briefing.key_help.get(name, "")}
            for name, value in self._target.items()
        ]
        faults = [
            each | {"is_fixed": bool(self._simulator.deviations.named(each["name"]).settings)}
            for each in self._controls.faults()["available"]
        ]
        return {
            "standard": briefing.name,
            "title": briefing.title,
            "url": self._target["url"],
            "edition": self._target.get("edition"),
            "examples": [asdict(each) for each in self._view.examples()],
            "logins": logins and asdict(logins),
            "keys": keys,
            "faults": faults,
        }

    def state(self, look: Look) -> Document:
        return {
            "run": self._run,
            "now": self._controls.clock()["now"],
            "faults": self._controls.active_faults(),
            "panels": [asdict(panel) for panel in self._view.panels(look)],
        }

    def backdrop(self, name: str) -> list[Document]:
        return [vars(shape) for shape in self._view.backdrop(name)]

    def traffic(self, era: int, after: int, seen: int) -> Document:
        """What is new since that number of the journal and that count of the capture, or all after a reset."""
        journal = self._journal
        after, seen = (after, seen) if era == journal.era else (0, 0)
        entries = journal.read(after)["entries"]
        if streamed := list(self._streamed(seen)):
            entries = sorted([*entries, *streamed], key=lambda entry: entry["time"])
        lines, room = [], {True: MAX_LINES, False: MAX_LINES}
        for entry in reversed(entries):
            routine = self._view.routine(entry)
            room[routine is None] -= 1
            if room[routine is None] >= 0:
                place = {"entry": entry.get("number"), "time": entry["time"], "routine": routine}
                lines.append(asdict(line_of(entry | self._censor(_quoted(entry)))) | place)
        return {
            "position": {"era": journal.era, "after": journal.last_number, "seen": journal.capture.count},
            "lines": lines[::-1],
        }

    def _streamed(self, seen: int) -> Iterator[Document]:
        capture = self._journal.capture
        for item in capture.since(max(seen, capture.count - MAX_LINES)):
            if isinstance(item, Passed) and item.kind == "data" and item.sender == "server":
                for entry in self._view.entries_for(item.data):
                    yield {"time": _time(item.shown_at), "connection": item.connection, **entry}

    async def findings(self, era: int, after: int) -> Document:
        """The latest for each requirement, and each one since that number."""
        if self.hearing is None:
            return {"is_judged": False}
        record = await self.hearing.catch_up()
        after = after if era == record.era else 0
        return {
            "is_judged": True,
            "position": {"era": record.era, "after": record.found},
            "judged": record.judged,
            "waiting": self.hearing.waiting,
            "notices": self._censor(self.hearing.notices()),
            "latest": [self._worded(found) | {"count": count} for found, count in record.by_requirement.values()],
            "new": [self._worded(found) for found in record.recent if found.number > after],
        }

    def _worded(self, found: Found) -> Document:
        finding = found.finding
        quoting = self._censor({name: getattr(finding, name) for name in ("message", "expected", "observed")})
        return {**vars(finding), **quoting, "time": _time(found.at)}


def _quoted(entry: Document) -> Document:
    """The members that may hold a client's text. A password such as "http" must not spoil the others."""
    return {name: value for name, value in entry.items() if name not in ("kind", "event", "time")}


def _time(seconds: float) -> str:
    return format_time(datetime.fromtimestamp(seconds, UTC))
