"""Faults and variations: named wrappers around a method of the reference simulator."""

import inspect
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Literal, TypeVar

from roadsim.runtime.http import HttpService
from roadsim.runtime.messages import Reply, Request
from roadwire.errors import InputError, suggestion

Kind = Literal["fault", "variation", "disturbance"]
"""A fault breaks a requirement. A variation is legal. A disturbance is trouble on the way, which is nobody's fault."""

Function = TypeVar("Function", bound=Callable[..., Any])
Original = Callable[..., Any]
"""The method that a wrapper stands in for, already bound."""


@dataclass(frozen=True)
class Replies:
    """Aims a function `(reply) -> None` at the HTTP replies of one operation or status, which it edits in place."""

    operation: str | None = None
    status: int | None = None

    def wrapper(self, edit: Callable[[Reply], None]) -> Callable[..., Reply]:
        def respond(_: HttpService, original: Original, request: Request) -> Reply:
            reply: Reply = original(request)
            if self.operation in (None, request.operation) and self.status in (None, reply.status):
                edit(reply)
            return reply

        return respond


@dataclass(frozen=True)
class Deviation:
    name: str
    kind: Kind
    summary: str
    breaks: str | None = None
    method: Callable[..., Any] | None = None
    wrapper: Callable[..., Any] | None = None
    settings: Mapping[str, object] = field(default_factory=dict)
    """Set at start-up, so a deviation that has any cannot be switched while running."""
    editions: tuple[str, ...] = ()
    """Those in which it means something. Empty for all."""


class Deviations:
    """A simulator's list. A wrapper takes the part, the original method, and then that method's arguments."""

    def __init__(self, inherited: Iterable[Deviation] = ()) -> None:
        self._by_name = {deviation.name: deviation for deviation in inherited}

    def __iter__(self) -> Iterator[Deviation]:
        return iter(self._by_name.values())

    def named(self, name: str) -> Deviation:
        # Accept the function's spelling too.
        found = self._by_name.get(name.replace("_", "-"))
        if found is None:
            raise InputError(f"There is no fault or variation {name}. {suggestion(name, self._by_name)}")
        return found

    def add(self, deviation: Deviation) -> None:
        if deviation.name in self._by_name:
            raise ValueError(f"{deviation.name} is defined twice")
        self._by_name[deviation.name] = deviation

    def fault(
        self, *, breaks: str, on: Callable[..., Any] | Replies, editions: tuple[str, ...] = ()
    ) -> Callable[[Function], Function]:
        return partial(self._register, "fault", breaks, on, editions)

    def variation(
        self, *, on: Callable[..., Any] | Replies, editions: tuple[str, ...] = ()
    ) -> Callable[[Function], Function]:
        return partial(self._register, "variation", None, on, editions)

    def disturbance(self, *, on: Callable[..., Any] | Replies) -> Callable[[Function], Function]:
        return partial(self._register, "disturbance", None, on, ())

    def _register(
        self,
        kind: Kind,
        breaks: str | None,
        on: Callable[..., Any] | Replies,
        editions: tuple[str, ...],
        function: Function,
    ) -> Function:
        method, wrapper = (HttpService.respond, on.wrapper(function)) if isinstance(on, Replies) else (on, function)
        name = function.__name__.replace("_", "-")
        self.add(Deviation(name, kind, inspect.getdoc(function) or "", breaks, method, wrapper, editions=editions))
        return function


class Switchboard:
    """Lays the active deviations over a simulator's parts. With none active, the parts are untouched."""

    def __init__(self, parts: Sequence[object]) -> None:
        self._parts = parts
        self._wrapped: set[tuple[int, str]] = set()
        self.active: tuple[Deviation, ...] = ()

    def switch(self, deviations: Iterable[Deviation]) -> None:
        for index, name in self._wrapped:
            delattr(self._parts[index], name)
        self._wrapped.clear()
        self.active = tuple({deviation.name: deviation for deviation in deviations}.values())
        for deviation in self.active:
            if deviation.method and deviation.wrapper:
                self._wrap(deviation.method, deviation.wrapper)

    def _wrap(self, method: Callable[..., Any], wrapper: Callable[..., Any]) -> None:
        name = method.__name__
        for index, part in enumerate(self._parts):
            if getattr(type(part), name, None) is method:
                setattr(part, name, partial(wrapper, part, getattr(part, name)))
                self._wrapped.add((index, name))
                return
        raise LookupError(f"no part of the simulator has {method.__qualname__}")
