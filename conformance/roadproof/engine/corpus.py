"""Keeps the cases that fuzzing generates, so that a replay can send them again without generating anything."""

import math
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, TypeVar, cast

from roadproof.engine.checks import Blocked

Value = TypeVar("Value")
NO_BODY: Any = object()
_THREAD = threading.local()


@dataclass
class Corpus:
    """Of one scenario: an entry for each time that it asked for cases."""

    saved: Sequence[Any] = ()
    used: list[Any] = field(default_factory=list)

    @contextmanager
    def in_use(self) -> Iterator[None]:
        _THREAD.corpus = self
        try:
            yield
        finally:
            _THREAD.corpus = None


def recalled(generate: Callable[[], Value]) -> Value:
    """What the running scenario got at this point of the run that is replayed, or else fresh values."""
    corpus: Corpus | None = getattr(_THREAD, "corpus", None)
    if corpus is None:
        return generate()
    if len(corpus.used) < len(corpus.saved):
        corpus.used.append(entry := corpus.saved[len(corpus.used)])
        try:
            return cast(Value, _decoded(entry))
        except (TypeError, ValueError):
            raise Blocked("A saved fuzz case in replay.json is damaged.") from None
    corpus.used.append(_encoded(value := generate()))
    return value


def _encoded(value: Any) -> Any:
    """As JSON. Each object has one member, which names a type that JSON lacks or would blur."""
    if value is NO_BODY:
        return {"absent": True}
    if isinstance(value, bytes):
        return {"bytes": value.hex()}
    if isinstance(value, float) and not math.isfinite(value):
        return {"float": repr(value)}
    if isinstance(value, dict):
        return {"pairs": [[_encoded(key), _encoded(each)] for key, each in value.items()]}
    if isinstance(value, tuple):
        return {"tuple": list(map(_encoded, value))}
    if isinstance(value, list):
        return list(map(_encoded, value))
    if value is None or isinstance(value, str | int | float):
        return value
    raise TypeError(f"a fuzz case cannot hold a {type(value).__name__}")


def _decoded(value: Any) -> Any:
    match value:
        case list():
            return list(map(_decoded, value))
        case {"absent": True}:
            return NO_BODY
        case {"bytes": text}:
            return bytes.fromhex(text)
        case {"float": text}:
            return float(text)
        case {"pairs": pairs}:
            return {_decoded(key): _decoded(each) for key, each in pairs}
        case {"tuple": items}:
            return tuple(map(_decoded, items))
        case dict():
            raise ValueError(value)
    return value
