"""The areas together, over one store and one clock."""

import random
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import datetime
from functools import cache
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules
from typing import Any, ClassVar, TypeVar, cast

from roadsim.runtime.settings import BaseSettings
from roadsim.runtime.simulator import ControlCall, Surroundings
from roadsim.streetmanager import areas
from roadsim.streetmanager.calls import SYSTEM, Call, invalid, not_found
from roadsim.streetmanager.store import Record, Store, Table
from roadsim.streetmanager.tables import LATEST
from roadwire.streetmanager.interface import load_interface
from roadwire.times import format_time

AnyArea = TypeVar("AnyArea", bound="Area")
Method = TypeVar("Method", bound=Callable[..., Any])


def serves(*operations: str) -> Callable[[Method], Method]:
    """Marks a method `(call)`. What it returns is cut to the reply's schema, unless it is a `Reply`."""

    def mark(method: Method) -> Method:
        method.__dict__["operations"] = operations
        return method

    return mark


class Area:
    """Some operations, with their tables. Every other member is a hook that does nothing until it is overridden."""

    tables: ClassVar[tuple[Table, ...]] = ()
    settings_type: ClassVar[type[BaseSettings] | None] = None
    seeding_order: ClassVar[int] = 50

    def __init__(self, service: "Service") -> None:
        self.service, self.store, self.settings = service, service.store, service.settings

    def __getitem__(self, kind: type[AnyArea]) -> AnyArea:
        return self.service[kind]

    def stored(self, table: Table, what: str, reference: str, work: Record | None = None) -> Record:
        """The record that a user names, in any case, and of that work if one is given."""
        record = self.store.get(table, reference.upper())
        if record is None or (work and record["work_reference_number"] != work["work_reference_number"]):
            raise not_found(what, reference)
        return record

    def cited(self, table: Table, member: str, reference: str, work: Record) -> Record:
        """As `stored`, for a record of the work that a member of the body names."""
        record = self.store.get(table, reference.upper())
        if record is None or record["work_reference_number"] != work["work_reference_number"]:
            raise invalid(member, f"the work has no {reference[:110]}.")
        return record

    def latest_of(self, table: Table, work: Record) -> list[Record]:
        """As many of its records as a work shows, the newest first."""
        own = "work_reference_number = ?", [work["work_reference_number"]]
        return self.store.find(table, *own, order="id DESC", limit=LATEST)

    def seed(self, call: Call) -> None:
        """Fills a new state with invented samples."""

    def resume(self) -> None:
        """An earlier state has been opened."""

    def fall_due(self, call: Call, table: Table, record: Record) -> None:
        """The time in `due` has come for a record of one of its tables. It must store the record with another."""

    def on_event(self, call: Call, work: Record, event: Record) -> None:
        """Told of each entry in a work's history, after the change is stored. A `Refusal` still undoes it all."""

    def work_members(self, call: Call, work: Record) -> Record:
        """What it adds to a work as the Work API shows it."""
        return {}

    def permit_members(self, call: Call, permit: Record) -> Record:
        return {}

    def control_calls(self) -> Sequence[ControlCall]:
        return ()

    def target_keys(self) -> Mapping[str, Any]:
        return {}


@cache
def area_types() -> list[type[Area]]:
    for module in iter_modules(areas.__path__, f"{areas.__name__}."):
        import_module(module.name)
    return sorted(Area.__subclasses__(), key=lambda kind: (kind.seeding_order, kind.__name__))


class Service:
    def __init__(self, surroundings: Surroundings, settings: Any) -> None:
        self.surroundings, self.clock, self.settings = surroundings, surroundings.clock, settings
        tables = [table for kind in area_types() for table in kind.tables]
        self.store = Store(Path(settings.state) if settings.state else None, tables)
        self._alarm: str | None = None
        self.afterwards: list[Callable[[], object]] = []
        """That of the open transaction."""
        try:
            self._open()
        except BaseException:
            self.store.close()
            raise

    def _open(self) -> None:
        self.areas = {kind: kind(self) for kind in area_types()}
        self._handlers = {
            operation: (area, name)
            for kind, area in self.areas.items()
            for name, method in vars(kind).items()
            for operation in getattr(method, "operations", ())
        }
        if strays := self._handlers.keys() ^ load_interface().operations.keys():
            raise LookupError(f"described but not served, or the reverse: {', '.join(sorted(strays))}")
        self._timed = [(area, table) for area in self.areas.values() for table in area.tables if "due" in table.derived]
        with self.acting() as call:
            self.store.prepare()
            for area in self.areas.values():
                area.seed(call) if self.store.is_new else area.resume()

    def __getitem__(self, kind: type[AnyArea]) -> AnyArea:
        return cast(AnyArea, self.areas[kind])

    def reset(self) -> None:
        self._alarm = None
        with self.acting() as call:
            self.store.clear()
            for area in self.areas.values():
                area.seed(call)

    @contextmanager
    def acting(self, call: Call | None = None) -> Iterator[Call]:
        """One transaction."""
        call = call or Call(SYSTEM, self.clock.now())
        before, self.afterwards = self.store.changes, call.afterwards
        with self.store.transaction():
            yield call
        if self.store.changes != before:
            self._set_alarm()
        for action in call.afterwards:
            action()

    def perform(self, operation: str, call: Call) -> Any:
        # By name, so that a fault which wraps the method is found.
        area, name = self._handlers[operation]
        return getattr(area, name)(call)

    def catch_up(self) -> None:
        """Lets all that has fallen due happen, in order, and each as of its own time."""
        now = format_time(self.clock.now())
        if self._alarm is None or self._alarm > now:
            return
        self._alarm = None
        with self.acting() as whole:
            self.settle(whole)
        self._set_alarm()

    def settle(self, call: Call) -> None:
        while (due := self._next_due()) and due[0] <= call.stamp:
            moment, key, area, table = due
            then = Call(SYSTEM, datetime.fromisoformat(moment), afterwards=call.afterwards)
            area.fall_due(then, table, self.store.existing(table, key))

    def digits(self, count: int) -> str:
        """Random, but the same for the same seed and history."""
        chance = random.Random(f"{self.surroundings.launch.seed}/{self.store.next_number('draws')}")
        return f"{chance.randrange(10**count):0{count}}"

    def _next_due(self) -> tuple[str, Any, Area, Table] | None:
        found = [
            (moment, key, area, table)
            for area, table in self._timed
            for moment, key in self.store.rows(
                f"SELECT due, key FROM {table.name} WHERE due IS NOT NULL ORDER BY due LIMIT 1"
            )
        ]
        return min(found, key=lambda each: each[0], default=None)

    def _set_alarm(self) -> None:
        if (due := self._next_due()) and (self._alarm is None or due[0] < self._alarm):
            self._alarm = due[0]
            self.clock.call_at(datetime.fromisoformat(due[0]).timestamp() + 0.001, self.catch_up)
