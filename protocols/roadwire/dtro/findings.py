"""What is found in an order."""

import json
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

JsonPath = tuple[str | int, ...]
Version = tuple[int, ...]
SCHEMA = "schema"
_SHOWN_CHARACTERS = 120


@dataclass(frozen=True)
class Finding:
    rule: str
    """The end of its requirement's id."""
    path: JsonPath
    expected: str
    observed: str
    message: str = ""
    is_doubtful: bool = False
    """The sources differ on whether the service refuses it, so it only warns."""
    members: frozenset[str] = frozenset()
    """Those of the object at `path` that it is about, if it is not about the whole."""
    keyword: str = ""
    """Of JSON Schema."""
    meant: str | None = None
    """The name that a misspelt member stands for."""

    @property
    def subject(self) -> tuple[JsonPath, frozenset[str]]:
        """Two findings with one subject tell of one mistake."""
        return self.path, frozenset(name.lower() for name in self.members)


@dataclass
class Findings:
    """Of the rules, with how often each was applied."""

    applied: dict[str, int] = field(default_factory=lambda: defaultdict(int))
    found: list[Finding] = field(default_factory=list)

    def holds(self, rule: str, is_so: object) -> bool:
        """Counts a check. Its words are made only if it does not hold."""
        self.applied[rule] += 1
        return bool(is_so)

    def add(self, rule: str, path: JsonPath, expected: str, observed: str, *, is_doubtful: bool = False) -> None:
        self.found.append(Finding(rule, path, expected, observed, is_doubtful=is_doubtful))


def shown(value: Any) -> str:
    if isinstance(value, dict):
        return f"an object with {cut(', '.join(value))}" if value else "an empty object"
    if isinstance(value, list):
        return f"a list of {len(value)}" if value else "an empty list"
    return cut(json.dumps(value, ensure_ascii=False))


def cut(text: str) -> str:
    return text if len(text) <= _SHOWN_CHARACTERS else text[: _SHOWN_CHARACTERS - 3] + "..."
