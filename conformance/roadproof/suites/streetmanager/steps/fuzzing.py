"""Steps that send generated requests: schemathesis's, and a sound application with one thing spoilt."""

import re
from functools import cache
from typing import Any

from roadproof.engine.checks import Blocked
from roadproof.engine.exchange import Exchange
from roadproof.engine.fuzz import FuzzCase, draw, generate
from roadproof.engine.scene import NO_BODY
from roadproof.engine.steps import Steps, Table
from roadproof.suites.streetmanager.office import Office
from roadproof.suites.streetmanager.permits import KINDS, application, apply
from roadproof.suites.streetmanager.rules import API
from roadwire.jsontext import member
from roadwire.openapi import Api, Schema, api_of

STEPS = Steps()
_WHO_AND_WHERE = ("promoter_swa_code", "highway_authority_swa_code", "workstream_prefix", "usrn")
_TANGLED = 4
"""Schemathesis gives up on a body whose conditions depend on this many members."""


def _is_tangled(schema: Schema) -> bool:
    return len({name for each in schema.get("allOf", ()) for name in member(each, "if", "required") or ()}) >= _TANGLED


def _untangled(schema: Schema) -> Schema:
    """With every member that any condition demands, a body meets them all."""
    needed = {name for each in schema["allOf"] for name in each["then"]["required"]}
    return {name: value for name, value in schema.items() if name != "allOf"} | {
        "required": sorted({*schema.get("required", ()), *needed}),
        "properties": schema["properties"]
        | {name: {"allOf": [schema["properties"][name]], "not": {"type": "null"}} for name in sorted(needed)},
    }


@cache
def _untangled_api() -> Api:
    components = API.document["components"]
    schemas = {name: _untangled(each) if _is_tangled(each) else each for name, each in components["schemas"].items()}
    return api_of(API.document | {"components": components | {"schemas": schemas}})


def generated_cases(name: str, *, valid: bool, count: int, seed: int) -> tuple[FuzzCase, ...]:
    """Paths are left to the things in hand, so that nothing of anyone else's is touched."""
    operation = API.operations[name]
    body = member(API.document, *str(member(operation.body, "$ref")).split("/")[1:]) if operation.body else {}
    pinned = tuple((each, "") for each in re.findall(r"{(\w+)}", operation.path))
    api = _untangled_api() if _is_tangled(body or {}) else API
    return generate(api, name, valid=valid, count=count, seed=seed, pinned=pinned)


@STEPS.when("these get {count:d} generated requests that {verb} the schema:", verb=("keep", "break"))
def generated(office: Office, count: int, verb: str, table: Table) -> None:
    for row in table:
        operation = API.operations[row["operation"]]
        for case in generated_cases(operation.id, valid=verb == "keep", count=count, seed=office.scene.stage.job.seed):
            body = b"" if operation.body and case.body is NO_BODY else case.body
            _note(office, office.send(row["from"], operation.id, body, _sendable(case.query)))


def _sendable(query: dict[str, Any]) -> dict[str, Any]:
    def text(value: Any) -> Any:
        if isinstance(value, list):
            return [text(each) for each in value]
        return value.encode(errors="replace").decode() if isinstance(value, str) else value

    return {text(name): text(value) for name, value in query.items()}


def _spoilings(count: int, seed: int) -> list[tuple[str, Any]]:
    from hypothesis import strategies as st

    fields = API.document["components"]["schemas"]["WorkApplication"]["properties"]
    times = st.datetimes().map(lambda moment: f"{moment.isoformat()}Z")
    plain = st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False, allow_infinity=False) | st.text()
    junk = st.recursive(plain | times, lambda each: st.lists(each) | st.dictionaries(st.text(), each), max_leaves=4)
    return draw(st.tuples(st.sampled_from([each for each in fields if each not in _WHO_AND_WHERE]), junk), count, seed)


@STEPS.when("the promoter sends {count:d} applications, each with one field spoilt")
def spoilt(office: Office, count: int) -> None:
    sound = application(office, KINDS[0])
    for changes in ({}, *({name: value} for name, value in _spoilings(count, office.scene.stage.job.seed))):
        _note(office, apply(office, "promoter", sound | changes))


def _note(office: Office, exchange: Exchange) -> None:
    office.kept.setdefault("generated", []).append(exchange)


@STEPS.then("at least one of them succeeded")
def one_succeeded(office: Office) -> None:
    """Fuzzing that never gets past the front door proves nothing."""
    if not any(each.is_success for each in office.kept["generated"]):
        raise Blocked(f"No generated request succeeded. The first got {office.kept['generated'][0].summary}")
