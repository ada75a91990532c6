"""A suite's steps. They are plain functions of an actor, so that they can be listed, linted and run on a thread."""

import inspect
import itertools
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from importlib import import_module
from pkgutil import iter_modules
from types import ModuleType
from typing import Any, Literal, TypeVar

from pytest_bdd import parsers

StepKind = Literal["given", "when", "then"]
Table = list[dict[str, str]]
"""A step's data table, which it gets as the argument `table`."""
Function = TypeVar("Function", bound=Callable[..., None])


@dataclass(frozen=True)
class Definition:
    kind: StepKind
    pattern: str
    function: Callable[..., None]
    parser: parsers.StepParser
    choices: dict[str, tuple[str, ...]]

    def arguments(self, text: str) -> dict[str, Any] | None:
        if not self.parser.is_matching(text):
            return None
        values = self.parser.parse_arguments(text) or {}
        return values if all(values[name] in allowed for name, allowed in self.choices.items()) else None

    def wordings(self) -> Iterator[str]:
        """Its pattern with each choice of words filled in, up to a bound."""
        for words in itertools.islice(itertools.product(*self.choices.values()), 200):
            text = self.pattern
            for name, word in zip(self.choices, words, strict=True):
                text = re.sub(rf"\{{{name}(:\w+)?\}}", str(word).replace("\\", r"\\"), text)
            yield text

    @property
    def takes_table(self) -> bool:
        return "table" in inspect.signature(self.function).parameters

    @property
    def help(self) -> str:
        return inspect.getdoc(self.function) or ""


class Steps:
    """`{name}` in a pattern is an argument. `name=[...]` limits it to those words, so the linter sees a typo."""

    def __init__(self, *included: "Steps") -> None:
        self._definitions: list[Definition] = [definition for steps in included for definition in steps]

    def __iter__(self) -> Iterator[Definition]:
        return iter(self._definitions)

    def given(self, pattern: str, **choices: Any) -> Callable[[Function], Function]:
        return self._adder("given", pattern, choices)

    def when(self, pattern: str, **choices: Any) -> Callable[[Function], Function]:
        return self._adder("when", pattern, choices)

    def then(self, pattern: str, **choices: Any) -> Callable[[Function], Function]:
        return self._adder("then", pattern, choices)

    def matches(self, kind: StepKind, text: str) -> list[tuple[Definition, dict[str, Any]]]:
        candidates = ((each, each.arguments(text)) for each in self._definitions if each.kind == kind)
        return [(definition, arguments) for definition, arguments in candidates if arguments is not None]

    def _adder(self, kind: StepKind, pattern: str, choices: dict[str, Any]) -> Callable[[Function], Function]:
        def add(function: Function) -> Function:
            allowed = {name: tuple(words) for name, words in choices.items()}
            self._definitions.append(Definition(kind, pattern, function, parsers.parse(pattern), allowed))
            return function

        return add


def steps_in(package: ModuleType) -> Steps:
    """The `STEPS` of every module in a package."""
    return Steps(*(import_module(each.name).STEPS for each in iter_modules(package.__path__, f"{package.__name__}.")))
