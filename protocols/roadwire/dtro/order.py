"""Judges a whole order: its envelope, its schema and its rules, with one finding for each mistake."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any

from roadwire.dtro.explain import nearest
from roadwire.dtro.findings import SCHEMA, Finding, JsonPath, shown
from roadwire.dtro.rules import Node, apply_rules, children
from roadwire.dtro.schemas import NoSchemaError, Schemas, parse_version

ENVELOPE = "envelope"
MAX_REQUEST_BYTES = 10 * 2**20
MAX_UNPACKED_BYTES = 25 * 2**20


@dataclass
class Judgement:
    findings: list[Finding]
    applied: dict[str, int] = field(default_factory=dict)
    unjudged: dict[str, str] = field(default_factory=dict)
    """The rules on which there is no verdict, each with the reason."""
    version: str | None = None
    """None if there is no data to judge."""
    is_version_guessed: bool = False
    origin: str | None = None
    """Of the schema."""


def sources_of(data: Any) -> Iterator[tuple[Node, JsonPath]]:
    """The one source of an order, or those of a consultation."""
    yield from children(data, "source")
    for consultation, path in children(data, "consultation"):
        yield from children(consultation, "source", path)


def provisions_of(data: Any) -> Iterator[tuple[Node, JsonPath]]:
    for source, path in sources_of(data):
        yield from children(source, "provision", path)


def guess_version(data: Node) -> str:
    """The newest version with this shape."""
    provisions = [each for each, _ in provisions_of(data)]
    if any("geometry" in place for each in provisions for place, _ in children(each, "regulatedPlace")):
        return "3.2.4"
    if any("Provision" in source for source, _ in sources_of(data)):
        return "3.3.1"
    shapes = Counter(
        "3.5.1" if isinstance(each, list) else "5.0.0" if "regulationType" in each else "4.0.0"
        for each in (provision.get("regulation") for provision in provisions)
        if isinstance(each, list | dict)
    )
    return shapes.most_common(1)[0][0] if shapes else "4.0.0"


def judge_order(document: Any, schemas: Schemas, now: datetime, version: str | None = None) -> Judgement:
    """Takes the envelope or the bare data. `version` is for an order that does not name its own."""
    if not isinstance(document, dict):
        return Judgement([Finding(ENVELOPE, (), "an object with schemaVersion and data", shown(document))])
    if "data" not in document and "schemaVersion" not in document:
        return _judge_data(document, (), schemas, now, version)
    findings, named = [], document.get("schemaVersion")
    if parse_version(named):
        version = named
    else:
        findings.append(_envelope_mistake(document, "schemaVersion", 'three numbers as text, such as "4.0.0"'))
    if not isinstance(document.get("data"), dict):
        return Judgement([*findings, _envelope_mistake(document, "data", "an object")])
    judgement = _judge_data(document["data"], ("data",), schemas, now, version)
    judgement.applied[ENVELOPE] = 1
    judgement.findings[:0] = findings
    return judgement


def _envelope_mistake(document: Node, name: str, expected: str) -> Finding:
    if name in document:
        return Finding(ENVELOPE, (name,), expected, shown(document[name]))
    if misspelt := nearest(name, tuple(document)):
        return Finding(ENVELOPE, (misspelt,), f"the member {name}", f"the unknown member {shown(misspelt)}")
    return Finding(ENVELOPE, (), f"the member {name}", shown(document))


def _judge_data(data: Node, prefix: JsonPath, schemas: Schemas, now: datetime, named: str | None) -> Judgement:
    version = named or guess_version(data)
    rules = apply_rules(data, parse_version(version) or (), now)
    unjudged: dict[str, str] = {}
    try:
        model = schemas.of(version)
    except NoSchemaError as error:
        # Nobody knows that the rules hold for a version of which nothing is known.
        findings = [replace(each, is_doubtful=True) for each in rules.found]
        origin, unjudged[SCHEMA] = None, str(error)
    else:
        rules.applied[SCHEMA] += 1
        findings, origin = _once_each(model.findings(data), rules.found, unjudged), model.origin
    placed = [replace(each, path=(*prefix, *each.path)) for each in findings]
    return Judgement(placed, rules.applied, unjudged, version, named is None, origin)


def _once_each(by_schema: list[Finding], by_rules: list[Finding], unjudged: dict[str, str]) -> list[Finding]:
    """Where both see one mistake, the rule has the better words. The other does not pass for that."""
    if not by_schema:
        return by_rules
    refused = {each.subject: each for each in by_schema}
    misspelt = {each.path[:-1] for each in by_schema if each.keyword == "additionalProperties"}
    stages_are_unknown = any(each.path[-1:] == ("orderReportingPoint",) for each in by_schema)
    kept = []
    for finding in by_rules:
        follows = (finding.members and finding.path in misspelt) or (finding.rule == "not-mixed" and stages_are_unknown)
        if follows or (finding.is_doubtful and finding.subject in refused):
            unjudged[finding.rule] = "The schema's finding comes first."
            continue
        if refused.pop(finding.subject, None):
            unjudged[SCHEMA] = f"What it refuses is reported under the rule {finding.rule}."
        kept.append(finding)
    return [*refused.values(), *kept]
