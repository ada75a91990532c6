"""Checks an order by the validator's schemas and rules. As in the service, only the first failing stage shows."""

from collections.abc import Iterator
from typing import Any

from roadsim.dtro.refusals import RefusalError, bad_field, refusal
from roadsim.dtro.store import as_text
from roadsim.runtime.clock import Clock
from roadwire.dtro.findings import Finding, JsonPath, shown
from roadwire.dtro.order import sources_of
from roadwire.dtro.rules import Node, apply_rules, capital
from roadwire.dtro.schemas import Schemas, parse_version
from roadwire.jsontext import json_path

MAX_ERRORS = 100
_STAGES = (
    ("consultation",),
    ("source",),
    ("provision",),
    ("regulatedplace",),
    ("geometry", "pointgeometry", "lineargeometry", "directedlinear", "polygon"),
    ("externalreference", "origin", "intermediatelocation", "destination"),
    ("regulation",),
    ("condition", "conditionset", "timevalidity"),
    ("ratetable",),
)
"""In the service's order, each by the objects that it looks into."""
_STAGE_OF = {name: number for number, names in enumerate(_STAGES) for name in names}


def codes_in(data: Node) -> Iterator[tuple[Any, JsonPath]]:
    for source, path in sources_of(data):
        yield from ((source[name], (*path, name)) for name in ("traCreator", "currentTraOwner"))
        affected = source["traAffected"]
        yield from ((each, (*path, "traAffected")) for each in (affected if isinstance(affected, list) else [affected]))


class Vetter:
    def __init__(self, schemas: Schemas, known: list[str], active: list[str], clock: Clock, rule_id_name: str) -> None:
        self.schemas, self.known, self.active = schemas, known, active
        self.codes: set[int] = set()
        """Of the authorities that it knows."""
        self._clock, self._rule_id_name = clock, rule_id_name

    def vet(self, version: str, data: Node, caller: int | None) -> None:
        """With no `caller`, whose order it is does not matter."""
        if findings := self.schema_findings(version, data):
            raise RefusalError(400, _numbered([_ROOT_ERROR, *(_schema_error(each, data) for each in findings)]))
        try:
            as_text(data)
        except ValueError:
            raise bad_field("data", "A number is too large.") from None
        if findings := self.authority_findings(data, caller) + self.rule_findings(version, data):
            first = min(map(_stage, findings))
            raise RefusalError(400, _numbered([self._rule_error(each) for each in findings if _stage(each) == first]))

    def require_active(self, version: str) -> None:
        if version not in self.known:
            raise refusal(404, f"Schema version {version} is not known.")
        if version not in self.active:
            words = f"Version {version} is not active. These are: {', '.join(self.active)}."
            raise RefusalError(400, {"schemaVersionError": {"error": "Inactive schema version", "message": words}})

    def schema_findings(self, version: str, data: Node) -> list[Finding]:
        return self.schemas.of(version).findings(data)

    def rule_findings(self, version: str, data: Node) -> list[Finding]:
        found = apply_rules(data, parse_version(version) or (), self._clock.now()).found
        return [each for each in found if not each.is_doubtful]

    def authority_findings(self, data: Node, caller: int | None) -> list[Finding]:
        findings = []
        for code, path in codes_in(data):
            if code not in self.codes:
                findings.append(Finding("known-authorities", path, "the code of a known authority", shown(code)))
            elif caller not in (None, code) and path[-1] != "traAffected":
                findings.append(Finding("own-authority", path, f"the caller's authority, {caller}", shown(code)))
        return findings

    def _rule_error(self, finding: Finding) -> dict[str, Any]:
        *owners, name = (step for step in finding.path if isinstance(step, str))
        error = {
            "name": f"Invalid '{name}'",
            "message": f"{json_path(finding.path)} is {finding.observed}.",
            "path": " -> ".join([*map(capital, owners), name]),
            "rule": f"Expected {finding.expected}.",
        }
        return error | ({self._rule_id_name: finding.rule} if self._rule_id_name else {})


_ROOT_ERROR = {"message": "The data does not fit the schema.", "path": "root", "value": "", "errorType": "OneOf"}


def _schema_error(finding: Finding, data: Node) -> dict[str, Any]:
    value: Any = data
    for step in finding.path:
        value = value[step if isinstance(value, list) else str(step)]
    return {
        "message": f"{finding.message} Expected {finding.expected}, and found {finding.observed}.".strip(),
        "path": json_path(finding.path) or "root",
        "value": value if isinstance(value, str | int) else shown(value),
        "errorType": capital(finding.keyword or "type"),
    }


def _stage(finding: Finding) -> int:
    return max(_STAGE_OF.get(str(step).lower(), 0) for step in finding.path)


def _numbered(errors: list[dict[str, Any]]) -> dict[str, Any]:
    return {f"ruleError_{number}": error for number, error in enumerate(errors[:MAX_ERRORS])}
