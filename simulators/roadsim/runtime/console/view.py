"""What a standard gives the console."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, Generic, TypeVar

from roadsim.runtime.console.examples import Example
from roadsim.runtime.console.panels import Look, Panel, Shape, Table
from roadsim.runtime.simulator import NotFoundError, Simulator, Surroundings

Shown = TypeVar("Shown", bound=Simulator)
HIDDEN = "[hidden]"
YOUR_PASSWORD = "YOUR-PASSWORD"


class ConsoleView(Generic[Shown]):
    """Made when the page is first opened. Its methods run on the simulator's thread, and must change nothing."""

    def __init__(self, simulator: Shown, surroundings: Surroundings, target: Mapping[str, Any]) -> None:
        self.simulator, self.target, self.clock = simulator, target, surroundings.clock
        self.has_own_data = surroundings.launch.data is not None

    def secrets(self) -> Collection[str]:
        """The user's own passwords. The page shows them neither in the target's keys nor in the traffic."""
        keys = self.target.items() if self.has_own_data else ()
        return [str(value) for name, value in keys if re.search("password|secret|token", name)]

    def examples(self) -> Sequence[Example]:
        """The first must work as it is, on a simulator that has just started."""
        return ()

    def logins(self) -> Table | None:
        return None

    def panels(self, look: Look) -> Sequence[Panel]:
        """The state, asked for a few times a second."""
        return ()

    def backdrop(self, name: str) -> Sequence[Shape]:
        raise NotFoundError(f"There is no backdrop {name}.")

    def entries_for(self, sent: bytes) -> Iterable[dict[str, Any]]:
        """Entries, in the journal's form, for what it wrote to a stream and left out of the journal."""
        return ()

    def routine(self, entry: Mapping[str, Any]) -> str | None:
        """For an entry of the journal that comes so often that it would crowd out the rest, the name of its kind."""
        return None
