"""Steps that send generated requests: schemathesis's, and a sound application with one thing spoilt."""

import re
from typing import Any

from roadproof.engine.checks import Blocked
from roadproof.engine.exchange import Exchange
from roadproof.engine.fuzz import draw, generate
from roadproof.engine.scene import NO_BODY
from roadproof.engine.steps import Steps, Table
from roadproof.suites.streetmanager.office import Office
from roadproof.suites.streetmanager.permits import KINDS, application, apply
from roadproof.suites.streetmanager.rules import API

STEPS = Steps()
_WHO_AND_WHERE = ("promoter_swa_code", "highway_authority_swa_code", "workstream_prefix", "usrn")


@STEPS.when("these get {count:d} generated requests that {verb} the schema:", verb=("keep", "break"))
def generated(office: Office, count: int, verb: str, table: Table) -> None:
    """Paths are pinned to the things in hand, so that nothing of anyone else's is touched."""
    for row in table:
        operation = API.operations[row["operation"]]
        pinned = tuple((name, "") for name in re.findall(r"{(\w+)}", operation.path))
        seed = office.scene.stage.job.seed
        for case in generate(API, operation.id, valid=verb == "keep", count=count, seed=seed, pinned=pinned):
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
