"""The scenarios of a feature folder, one case for each row of an outline, and the choice among them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path
from typing import Any, Literal

from gherkin import Compiler, Parser
from gherkin.errors import ParserError

from roadwire.errors import InputError, suggestion

_KINDS: dict[str, Literal["given", "when", "then"]] = {"Context": "given", "Action": "when", "Outcome": "then"}


class FeatureError(Exception):
    """A feature file is wrong. That is never the target's fault."""


@dataclass(frozen=True)
class Step:
    kind: Literal["given", "when", "then"]
    keyword: str
    text: str
    table: tuple[tuple[str, ...], ...] = ()
    """Its heading, then its rows."""
    line: int = 0


@dataclass(frozen=True)
class Case:
    path: Path
    line: int
    feature: str
    scenario: str
    """The name as written. `name` adds the row."""
    name: str
    row: int
    tags: tuple[str, ...]
    steps: tuple[Step, ...]

    def tagged(self, prefix: str) -> tuple[str, ...]:
        return tuple(dict.fromkeys(tag.removeprefix(prefix) for tag in self.tags if tag.startswith(prefix)))

    @property
    def requirements(self) -> tuple[str, ...]:
        return self.tagged("req:")


@cache
def load_cases(folder: Path) -> tuple[Case, ...]:
    return tuple(
        case
        for path in sorted(folder.rglob("*.feature"))
        for case in parse_cases(path, path.read_text(encoding="utf-8"))
    )


def parse_cases(path: Path, text: str) -> Iterator[Case]:
    try:
        document: Any = Parser().parse(text)
    except ParserError as error:
        first = getattr(error, "errors", [error])[0]
        line = getattr(first, "location", {}).get("line", 1)
        detail = " ".join(re.sub(r"^\(\d+:\d+\): |#", "", str(first)).split())
        raise FeatureError(f"{path.name}:{line}: is not Gherkin: {detail}") from None
    nodes = {node["id"]: node for node in _nodes(document)}
    rows: dict[str, int] = {}
    pickles: list[Any] = Compiler().compile(document | {"uri": path.name})
    for pickle in pickles:
        scenario, *example = (nodes[each] for each in pickle["astNodeIds"])
        rows[scenario["id"]] = row = rows.get(scenario["id"], -1) + 1
        name = pickle["name"]
        if example and name == scenario["name"]:
            name += f" [{', '.join(cell['value'] for cell in example[0]['cells'])}]"
        steps = tuple(
            Step(
                _KINDS.get(step["type"], "given"),
                nodes[step["astNodeIds"][0]]["keyword"].strip(),
                step["text"],
                _table(step),
                nodes[step["astNodeIds"][0]]["location"]["line"],
            )
            for step in pickle["steps"]
        )
        tags = tuple(tag["name"].removeprefix("@") for tag in pickle["tags"])
        feature, line = document["feature"]["name"], scenario["location"]["line"]
        yield Case(path, line, feature, scenario["name"], name, row, tags, steps)
    for node in nodes.values():
        if "examples" in node and node["id"] not in rows:
            raise FeatureError(f"{path.name}:{node['location']['line']}: the outline has no rows, so it never runs")


def _table(step: Any) -> tuple[tuple[str, ...], ...]:
    rows = step.get("argument", {}).get("dataTable", {}).get("rows", ())
    return tuple(tuple(cell["value"] for cell in row["cells"]) for row in rows)


def _nodes(tree: Any) -> Iterator[dict[str, Any]]:
    if isinstance(tree, dict) and "id" in tree:
        yield tree
    for child in tree.values() if isinstance(tree, dict) else tree if isinstance(tree, list) else ():
        yield from _nodes(child)


def select(patterns: Iterable[str], requirements: Sequence[str], cases: Sequence[Case]) -> frozenset[str]:
    """The requirements that `--only` names, by id, glob or tag."""
    chosen: set[str] = set()
    for pattern in patterns:
        name = pattern.removeprefix("@").removeprefix("req:")
        found = {each for each in requirements if fnmatchcase(each, name)}
        found.update(each for case in cases if name in case.tags for each in case.requirements)
        if not found:
            known = {*requirements, *(tag for case in cases for tag in case.tags if ":" not in tag)}
            raise InputError(f"--only {pattern} matches no requirement or tag. {suggestion(name, known)}")
        chosen |= found
    return frozenset(chosen)
