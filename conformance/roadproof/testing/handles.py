"""A running simulator's clock, faults and journal, as a test holds them."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime, timedelta
from typing import Any, Protocol, overload

from roadproof.engine.redaction import printable
from roadsim.runtime.console.traffic import line_of
from roadwire.errors import InputError, suggestion

Entry = dict[str, Any]
_POLL_SECONDS = 0.01
_LINES_SHOWN = 20


class Control(Protocol):
    def __call__(self, method: str, path: str, body: Any = None) -> Any: ...


class Clock:
    """It runs on at the real rate from wherever it is put. What fell due has happened when a move returns."""

    def __init__(self, control: Control) -> None:
        self._control = control

    def now(self) -> datetime:
        return datetime.fromisoformat(self._control("GET", "/clock")["now"])

    def set(self, moment: datetime | str) -> datetime:
        """Forward or back, to a datetime with a time zone or an RFC 3339 time."""
        if isinstance(moment, datetime) and moment.utcoffset() is None:
            raise InputError(f"{moment} has no time zone. Give it one, such as tzinfo=datetime.UTC.")
        return self._move(now=moment.isoformat() if isinstance(moment, datetime) else moment)

    def advance(self, step: timedelta | float | str) -> datetime:
        """By a timedelta, a number of seconds or an ISO 8601 duration."""
        if isinstance(step, timedelta):
            step = step.total_seconds()
        if isinstance(step, int | float):
            step = f"{'-' if step < 0 else ''}PT{abs(step):f}S"
        return self._move(advance=step)

    def _move(self, **body: str) -> datetime:
        return datetime.fromisoformat(self._control("POST", "/clock", body)["now"])


class Faults:
    """Faults, variations and disturbances, by the names that `roadproof serve STANDARD --list` gives."""

    def __init__(self, control: Control) -> None:
        self._control = control

    @property
    def active(self) -> list[str]:
        return list(self._control("GET", "/faults")["active"])

    @property
    def available(self) -> list[dict[str, Any]]:
        """Each has its `name`, `kind` and `summary`, and the requirement that it `breaks`."""
        return list(self._control("GET", "/faults")["available"])

    def on(self, *names: str) -> None:
        self._switch([*self.active, *names])

    def off(self, *names: str) -> None:
        """With no name, all that can be switched while it runs."""
        unwanted = {name.replace("_", "-") for name in names}
        before = self.active
        self._require_known(unwanted)
        self._switch([name for name in before if names and name not in unwanted])

    @contextmanager
    def during(self, *names: str) -> Iterator[None]:
        """Has these on as well for the length of a `with` block."""
        before = self.active
        self.on(*names)
        try:
            yield
        finally:
            self._switch(before)

    def _require_known(self, names: set[str]) -> None:
        known = {each["name"] for each in self.available}
        if unknown := sorted(names - known):
            raise InputError(f"There is no fault or variation {unknown[0]}. {suggestion(unknown[0], known)}")

    def _switch(self, names: list[str]) -> None:
        self._control("PUT", "/faults", {"active": names})


class Journal(Sequence[Entry]):
    """What the simulator received and answered, oldest first, as `GET /_sim/journal` gives it. Each use reads anew."""

    def __init__(self, read: Callable[[], dict[str, Any]]) -> None:
        self._read = read

    @property
    def dropped(self) -> int:
        """How many older entries it no longer holds."""
        return int(self._read()["dropped"])

    def matching(self, test: Callable[[Entry], object] | None = None, /, **members: object) -> list[Entry]:
        """The entries that have these members, and pass the test if there is one."""
        return [
            entry
            for entry in self._read()["entries"]
            if members.items() <= entry.items() and (test is None or test(entry))
        ]

    def wait_for(
        self, test: Callable[[Entry], object] | None = None, /, *, timeout: float = 10, **members: object
    ) -> Entry:
        """The first such entry, as soon as there is one. The timeout is in real seconds."""
        deadline = time.monotonic() + timeout
        while not (found := self.matching(test, **members)):
            if time.monotonic() >= deadline:
                wanted = [f"{name}={value!r}" for name, value in members.items()] + ["your test"] * (test is not None)
                raise TimeoutError(f"No entry with {', '.join(wanted) or 'anything'} came in {timeout:g} s.\n{self}")
            time.sleep(_POLL_SECONDS)
        return found[0]

    @overload
    def __getitem__(self, index: int) -> Entry: ...
    @overload
    def __getitem__(self, index: slice) -> list[Entry]: ...
    def __getitem__(self, index: int | slice) -> Entry | list[Entry]:
        return self.matching()[index]

    def __iter__(self) -> Iterator[Entry]:
        return iter(self.matching())

    def __reversed__(self) -> Iterator[Entry]:
        return reversed(self.matching())

    def __len__(self) -> int:
        return len(self.matching())

    def __repr__(self) -> str:
        entries = self.matching()
        lines = [f"{entry['number']:>4}  {entry['time']}  {line_of(entry)}" for entry in entries[-_LINES_SHOWN:]]
        return "\n".join(map(printable, lines)) or "The journal is empty."
