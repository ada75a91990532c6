"""Turns the errors of JSON Schema, ours or DfT's, into one finding for each mistake."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import lru_cache
from typing import Any

from jsonschema_rs import ValidationError

from roadwire.dtro.findings import SCHEMA, Finding, JsonPath, cut, shown
from roadwire.openapi import Schema

_LISTED_NAMES = 12
_TYPES = {
    "object": "an object",
    "array": "a list",
    "string": "text",
    "integer": "a whole number",
    "boolean": "true or false",
}
_BOUNDS = {
    "minimum": "at least {}",
    "maximum": "at most {}",
    "exclusiveMinimum": "more than {}",
    "exclusiveMaximum": "less than {}",
    "multipleOf": "a multiple of {}",
    "minItems": "a list of at least {}",
    "maxItems": "a list of at most {}",
    "minLength": "text with a length of at least {}",
    "maxLength": "text with a length of at most {}",
    "uniqueItems": "a list with no repeats",
    "pattern": "text that matches {}",
}


@dataclass(frozen=True)
class _Lead:
    """A finding that may only follow from another."""

    finding: Finding
    lacks: frozenset[str] = frozenset()
    """Any of these members would put it right."""
    deciders: frozenset[str] = frozenset()
    """The members whose values made the schema demand it."""
    scope: JsonPath = ()
    """Where those are."""


class Explainer:
    def __init__(self, schema: Schema, document: Any) -> None:
        self._schema, self._document = schema, document

    def findings(self, errors: Iterable[ValidationError]) -> list[Finding]:
        return [lead.finding for lead in _causes([lead for error in errors for lead in self._leads(error)])]

    def _leads(self, error: ValidationError) -> Iterator[_Lead]:
        path, where = tuple(error.instance_path), error.schema_path
        trail = list(_trail(self._schema, where))
        keyword = error.kind.name
        # DfT's schema has closed objects with no members, of which the validator speaks as a false schema.
        if where and where[-1] == "additionalProperties":
            keyword = "additionalProperties"
        node = trail[len(where) - 1] if 0 < len(where) <= len(trail) else {}
        value = _value_at(self._document, path)
        if keyword in ("anyOf", "oneOf") and keyword in node and not _choices(node[keyword]):
            leads = self._nearest_branch(error, path, value)
        else:
            title = next((each["title"] for each in reversed(trail[-4:]) if _is_titled_text(each)), None)
            leads = list(_plain(error, keyword, node, path, value, title))
        yield from (_conditioned(lead, trail, where, path) for lead in leads)

    def _nearest_branch(self, error: ValidationError, path: JsonPath, value: Any) -> list[_Lead]:
        """The form that was meant is the one with the least wrong at its own level."""
        contexts = error.kind.as_dict().get("context") or ()
        branches = [_causes([lead for each in errors for lead in self._leads(each)]) for errors in contexts]
        if not branches or not all(branches):
            return [_Lead(Finding(SCHEMA, path, "exactly one of the forms allowed", shown(value), keyword="oneOf"))]

        def distance(leads: list[_Lead]) -> tuple[int, int]:
            own = [each.finding for each in leads if each.finding.path == path or _is_unknown(each.finding, path)]
            return sum(1 if each.meant else 2 for each in own), len(leads)

        return min(branches, key=distance)


def _is_titled_text(node: Any) -> bool:
    return isinstance(node, dict) and "pattern" in node and isinstance(node.get("title"), str)


def _is_unknown(finding: Finding, parent: JsonPath) -> bool:
    return finding.keyword == "additionalProperties" and finding.path[:-1] == parent


def _trail(node: Any, steps: Sequence[str | int]) -> Iterator[Any]:
    """The schema, and each part of it on the way to a keyword."""
    yield node
    for step in steps:
        try:
            node = node[step if isinstance(node, list) else str(step)]
        except (LookupError, TypeError):
            return
        yield node


def _value_at(value: Any, path: JsonPath) -> Any:
    for step in path:
        # The validator gives a member named "7" as a number.
        value = value[step if isinstance(value, list) else str(step)]
    return value


def _choices(branches: Any) -> list[str]:
    """The members to choose among, if that is all the branches ask for."""
    is_plain = all(isinstance(each, dict) and each.keys() == {"required"} for each in branches)
    return [name for each in branches for name in each["required"]] if is_plain else []


def _plain(
    error: ValidationError, keyword: str, node: Schema, path: JsonPath, value: Any, title: str | None
) -> Iterator[_Lead]:
    def found(expected: str, observed: str | None = None, at: JsonPath = path, **more: Any) -> Finding:
        return Finding(SCHEMA, at, expected, observed or shown(value), keyword=keyword, **more)

    rule = node.get(keyword)
    if keyword == "additionalProperties" and isinstance(value, dict):
        known = node.get("properties", {})
        for name in (each for each in value if each not in known):
            meant = nearest(name, tuple(each for each in known if each not in value))
            expected = f"the member {meant}" if meant else _only(list(known))
            yield _Lead(found(expected, f"the unknown member {shown(name)}", (*path, name), meant=meant))
    elif keyword == "required":
        lacking = frozenset([str(error.kind.as_dict()["property"])])
        yield _Lead(found(_needs(lacking), members=lacking), lacking)
    elif keyword in ("anyOf", "oneOf") and rule and isinstance(value, dict):
        names = _choices(rule)
        given = [name for name in names if name in value]
        expected = f"{'exactly' if keyword == 'oneOf' else 'at least'} one of {', '.join(names)}"
        finding = found(expected, " and ".join(given), members=frozenset(names))
        yield _Lead(finding, frozenset(() if given else names))
    elif keyword == "not" and isinstance(value, dict) and (names := _forbidden(rule)):
        given = [name for name in names if name in value]
        expected = f"no {' or '.join(given)}" if len(given) == 1 or "anyOf" in node["not"] else "not both"
        yield _Lead(found(expected, " and ".join(given), (*path, given[0]), members=frozenset(given)))
    elif keyword in ("enum", "const", "type") and (options := node.get("enum") or _constant(node)):
        yield _Lead(replace(found(_among(options, value)), keyword="enum"))
    elif keyword == "type" and rule:
        names = [rule] if isinstance(rule, str) else rule
        yield _Lead(found(" or ".join(_TYPES.get(name, f"a {name}") for name in names)))
    elif keyword == "pattern" and title:
        yield _Lead(found(title))
    else:
        yield _Lead(found(_BOUNDS[keyword].format(rule) if keyword in _BOUNDS else cut(error.message)))


def _constant(node: Schema) -> list[Any]:
    return [node["const"]] if "const" in node else []


def _forbidden(rule: Any) -> list[str]:
    return _choices(rule.get("anyOf", [rule])) if isinstance(rule, dict) else []


def _needs(names: Iterable[str]) -> str:
    listed = sorted(names)
    return f"the member{'s' * (len(listed) > 1)} {', '.join(listed)}"


def _only(names: list[str]) -> str:
    return f"only the members {', '.join(names)}" if names else "an object with no member"


def _among(options: list[Any], value: Any) -> str:
    words = tuple(map(str, options))
    if len(options) == 1:
        return shown(options[0])
    if isinstance(value, str) and (near := nearest(value, words)):
        return f"{shown(options[words.index(near)])}, the nearest of the {len(options)} values allowed"
    more = f" and {len(words) - _LISTED_NAMES} more" if len(words) > _LISTED_NAMES else ""
    return f"one of {', '.join(words[:_LISTED_NAMES])}{more}"


@lru_cache(maxsize=1024)
def nearest(name: str, known: tuple[str, ...]) -> str | None:
    folded = {each.lower(): each for each in known}
    wanted = cut(name).lower()
    close = get_close_matches(wanted, folded, n=1, cutoff=0.7)
    close = close or sorted((each for each in folded if len(wanted) > 3 and wanted in each), key=len)
    return folded[close[0]] if close else None


def _conditioned(lead: _Lead, trail: list[Any], where: Sequence[str | int], path: JsonPath) -> _Lead:
    branches = [n for n, step in enumerate(where[: len(trail)]) if step in ("then", "else") and "if" in trail[n]]
    if not branches or not (deciders := list(_mentioned(trail[branches[-1]]["if"]))):
        return lead
    rule, steps = trail[branches[-1]], where[branches[-1] :]
    depth = sum(step in ("properties", "items") for step in steps)
    message = rule.get("description") or f"What is needed or allowed here depends on {deciders[-1]}."
    return _Lead(replace(lead.finding, message=message), lead.lacks, frozenset(deciders), path[: len(path) - depth])


def _mentioned(condition: Any) -> Iterator[str]:
    if isinstance(condition, dict):
        yield from condition.get("properties", ())
    for part in condition.values() if isinstance(condition, dict) else condition if isinstance(condition, list) else ():
        yield from _mentioned(part)


def _causes(leads: list[_Lead]) -> list[_Lead]:
    """Leaves out what repeats another finding, or only follows from it."""
    plain = [each.finding for each in leads if not each.deciders]
    mistyped = {each.path for each in plain if each.keyword == "type"}
    meant = {(*each.path[:-1], each.meant) for each in plain if each.meant}
    lacking = {(*each.finding.path, name) for each in leads if not each.deciders for name in each.lacks}
    unsound = {
        (path[:depth], next((step for step in reversed(path) if isinstance(step, str)), ""))
        for path in {each.path for each in plain if not each.members} | meant | lacking
        for depth in range(len(path))
    }
    unknown = {each.path[:-1] for each in plain if each.keyword == "additionalProperties"}
    kept: dict[object, _Lead] = {}
    for lead in leads:
        finding, path = lead.finding, lead.finding.path
        if (
            (path in mistyped and (finding.keyword != "type" or lead.deciders))
            or any((*path, name) in meant for name in lead.lacks)
            or (len(lead.lacks) > 1 and path in unknown)
            or any((lead.scope, name) in unsound for name in lead.deciders)
        ):
            continue
        if finding.keyword != "required":
            kept.setdefault(finding.subject, lead)
        elif earlier := kept.setdefault((path, finding.message), lead):
            names = earlier.lacks | lead.lacks
            joined = replace(finding, expected=_needs(names), members=names)
            kept[path, finding.message] = replace(lead, finding=joined, lacks=names)
    return list(kept.values())
