"""Chains of requests that follow the OpenAPI's links, from schemathesis's state machine.

The machine runs against a stand-in that names each created thing by its step. A chain therefore depends on the seed
alone, and when it is replayed it can touch only what it created itself.
"""

import json
from dataclasses import dataclass
from functools import cache
from typing import Any

from roadproof.engine.corpus import recalled
from roadproof.engine.fuzz import GENERATING, FuzzCase, as_fuzz_case, fuzz_settings, schema_of
from roadwire.openapi import JSON, Api

STEPS_IN_A_WALK = 6


@dataclass(frozen=True)
class Stride:
    operation: str
    case: FuzzCase
    name: str
    """Stands for what this step creates, in the cases of later steps."""


def generate_walks(api: Api, *, count: int, seed: int, id_members: tuple[str, ...]) -> tuple[tuple[Stride, ...], ...]:
    walks = recalled(
        lambda: [[(s.operation, s.case.parts, s.name) for s in w] for w in _walks(api, count, seed, id_members)]
    )
    return tuple(tuple(Stride(operation, FuzzCase(*parts), name) for operation, parts, name in each) for each in walks)


@cache
def _walks(api: Api, count: int, seed: int, id_members: tuple[str, ...]) -> tuple[tuple[Stride, ...], ...]:
    import hypothesis
    from hypothesis.stateful import run_state_machine_as_test
    from schemathesis import Response

    walks: list[list[Stride]] = []
    operations = {(each.method, each.path): each for each in api.operations.values()}

    def call(_: Any, case: Any, **__: Any) -> Response:
        operation = operations[case.operation.method.upper(), case.operation.path]
        name = f"step-{len(walks[-1])}"
        walks[-1].append(Stride(operation.id, as_fuzz_case(case, {}), name))
        body = json.dumps(dict.fromkeys(id_members, name) if operation.method == "POST" else {}).encode()
        request: Any = None
        return Response(int(min(operation.replies)), {"content-type": [JSON]}, body, request, 0.0, verify=True)

    def ignore(*_: Any, **__: Any) -> None: ...

    members = {"setup": lambda _: walks.append([]), "call": call, "after_call": ignore, "validate_response": ignore}
    with GENERATING:
        machine = type("Walker", (schema_of(api).as_state_machine(),), members)
        settings = fuzz_settings(count, stateful_step_count=STEPS_IN_A_WALK)
        run_state_machine_as_test(hypothesis.seed(seed)(machine), settings=settings)
    return tuple(tuple(walk) for walk in walks if walk)[:count]
