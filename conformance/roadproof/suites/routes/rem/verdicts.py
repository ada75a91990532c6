"""Gathers what the rules say of one route. A mistake that many features repeat is one finding."""

import json
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from roadproof.engine.checks import Check, Outcome
from roadproof.engine.results import Place
from roadproof.suites.routes.rem.reading import Path
from roadwire.jsontext import json_path

EXAMPLE = "The standard's own example does this, but its requirements do not allow it."


@dataclass
class _Mistake:
    path: Path
    observed: str
    message: str
    count: int = 1


class Verdicts:
    def __init__(self) -> None:
        self._held: Counter[str] = Counter()
        self._mistakes: dict[tuple[str, Outcome, str], _Mistake] = {}

    def hold(self, rule: str) -> None:
        self._held[rule] += 1

    def fail(self, rule: str, path: Path, expected: str, observed: str, message: str = "") -> None:
        self._note((rule, "broken", expected), _Mistake(path, observed, message))

    def warn(self, rule: str, path: Path, expected: str, observed: str, message: str = "") -> None:
        self._note((rule, "caution", expected), _Mistake(path, observed, message))

    def expect(self, rule: str, holds: object, path: Path, expected: str, observed: str) -> bool:
        self.hold(rule) if holds else self.fail(rule, path, expected, observed)
        return bool(holds)

    def has_faulted(self, *rules: str) -> bool:
        return any(rule in rules and outcome == "broken" for rule, outcome, _ in self._mistakes)

    def checks(self, prefix: str = "", locate: Callable[[Path], Place] | None = None) -> Iterator[Check]:
        """With no file to point into, the path opens what was expected."""
        yield from (Check(prefix + rule, "held") for rule in self._held)
        for (rule, outcome, expected), found in self._mistakes.items():
            observed = found.observed + (f" (and {found.count - 1} more like it)" if found.count > 1 else "")
            shown = expected if locate or not found.path else f"{json_path(found.path)}: {expected}"
            yield Check(prefix + rule, outcome, found.message, shown, observed, locate(found.path) if locate else None)

    def _note(self, key: tuple[str, Outcome, str], mistake: _Mistake) -> None:
        if self._mistakes.setdefault(key, mistake) is not mistake:
            self._mistakes[key].count += 1


def shown(value: Any) -> str:
    text = json.dumps(value, ensure_ascii=False)
    return text if len(text) <= 1000 else f"{text[:1000]}..."
