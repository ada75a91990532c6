"""The data that the page asks for."""

import secrets
from collections.abc import Mapping
from dataclasses import asdict
from pkgutil import resolve_name
from typing import Any

from roadsim.runtime.console.briefing import Briefing
from roadsim.runtime.console.panels import Look
from roadsim.runtime.console.secrecy import Censor
from roadsim.runtime.console.traffic import line_of
from roadsim.runtime.console.view import ConsoleView
from roadsim.runtime.control import Controls
from roadsim.runtime.simulator import Simulator, Surroundings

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

    def traffic(self, era: int, after: int) -> Document:
        """The entries since that number, or all if the journal was cleared since that era."""
        after = after if era == self._journal.era else 0
        entries = self._journal.read(after)["entries"]
        kept: dict[bool, list[Document]] = {True: [], False: []}
        for entry in reversed(entries):
            routine = self._view.routine(entry)
            if len(lines := kept[routine is None]) < MAX_LINES:
                line = asdict(line_of(self._censor(entry)))
                lines.append(line | {"number": entry["number"], "time": entry["time"], "routine": routine})
        return {
            "era": self._journal.era,
            "last": entries[-1]["number"] if entries else after,
            "lines": sorted([*kept[True], *kept[False]], key=lambda line: line["number"]),
        }
