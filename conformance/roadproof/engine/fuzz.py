"""The one adapter to schemathesis. It only generates: our own client sends, so every safety rule holds."""

import gzip
import json
import threading
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import Any

from roadproof.engine.corpus import NO_BODY, recalled
from roadwire.openapi import Api

Parts = tuple[dict[str, str], dict[str, Any], Any]
GENERATING = threading.RLock()
"""Hypothesis keeps global state, so threads take turns."""


@dataclass(frozen=True)
class FuzzCase:
    path: dict[str, str]
    query: dict[str, Any]
    body: Any

    @property
    def parts(self) -> Parts:
        return self.path, self.query, self.body


@cache
def _tabulate_utf_8() -> None:
    """Hypothesis takes a second to find what UTF-8 can encode, and a worker starts with no cache of it."""
    with suppress(ImportError, OSError):
        from hypothesis.internal.charmap import charmap_file

        path = charmap_file("codec-v2-utf-8")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(gzip.compress(json.dumps([[(0, 0xD7FF), (0xE000, 0x10FFFF)], []]).encode()))


@cache
def schema_of(api: Api) -> Any:
    import schemathesis

    _tabulate_utf_8()
    generation = {"with-security-parameters": False, "database": "none", "mode": "positive"}
    # Inferred links would lead from a list to things that are not ours.
    phases: dict[str, Any] = {"stateful": {"inference": {"algorithms": []}}}
    config = schemathesis.Config.from_dict({"generation": generation, "phases": phases})
    return schemathesis.openapi.from_dict(api.document, config=config)


def fuzz_settings(count: int, **more: Any) -> Any:
    from hypothesis import HealthCheck, Phase, Verbosity, settings

    return settings(
        max_examples=count,
        database=None,
        deadline=None,
        derandomize=False,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
        **more,
    )


def draw(strategy: Any, count: int, seed: int) -> list[Any]:
    """Up to `count` values of a hypothesis strategy, the same ones for the same seed. A replay gets the saved ones."""
    return recalled(lambda: _draw(strategy, count, seed))


def _draw(strategy: Any, count: int, seed: int) -> list[Any]:
    import hypothesis

    values: list[Any] = []

    def keep(value: Any) -> None:
        values.append(value)

    with GENERATING:
        _tabulate_utf_8()
        hypothesis.seed(seed)(fuzz_settings(count)(hypothesis.given(strategy)(keep)))()  # type: ignore[no-untyped-call]
    return values


def generate(
    api: Api, operation_id: str, *, valid: bool, count: int, seed: int, pinned: tuple[tuple[str, str], ...] = ()
) -> tuple[FuzzCase, ...]:
    """Requests that keep, or break, the OpenAPI. `pinned` fixes path parameters to real ids."""
    names = tuple(name for name, _ in pinned)
    parts = recalled(lambda: _generate(api, operation_id, valid, count, seed, names))
    return tuple(FuzzCase(path | dict(pinned), query, body) for path, query, body in parts)


@cache
def _generate(api: Api, operation_id: str, valid: bool, count: int, seed: int, pinned: tuple[str, ...]) -> list[Parts]:
    import schemathesis

    operation = api.operations[operation_id]
    mode = schemathesis.GenerationMode.POSITIVE if valid else schemathesis.GenerationMode.NEGATIVE
    with GENERATING:
        # Stand-ins, so that the cases depend on the seed alone and not on a target's ids.
        fixed = {"path_parameters": dict.fromkeys(pinned, "pinned")} if pinned else {}
        strategy = schema_of(api)[operation.path][operation.method].as_strategy(generation_mode=mode, **fixed)
        return [as_fuzz_case(case, {}).parts for case in _draw(strategy, count, seed)]


def as_fuzz_case(case: Any, pinned: dict[str, str]) -> FuzzCase:
    from urllib.parse import unquote

    from schemathesis.core import NotSet

    path = {name: unquote(str(value)) for name, value in (case.path_parameters or {}).items()}
    return FuzzCase(path | pinned, dict(case.query or {}), NO_BODY if isinstance(case.body, NotSet) else case.body)
