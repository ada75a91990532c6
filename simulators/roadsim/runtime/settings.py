"""What `--set NAME=VALUE` can change in a simulator."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Self, TypeVar

from roadwire.errors import InputError, suggestion

Value = TypeVar("Value", bool, int, float, str)


def setting(default: Value, description: str, *, least: float = 0, most: float = 1e9) -> Value:
    return field(default=default, metadata={"description": description, "range": (least, most)})


@dataclass(frozen=True)
class BaseSettings:
    @classmethod
    def parse(cls, values: Mapping[str, object]) -> Self:
        known = {entry.name: entry for entry in fields(cls)}
        parsed = {}
        for name, value in values.items():
            if name not in known:
                raise InputError(f"There is no setting {name}. {suggestion(name, known)}")
            parsed[name] = _convert(name, str(value), type(known[name].default), *known[name].metadata["range"])
        return cls(**parsed)

    @classmethod
    def described(cls) -> list[tuple[str, object, str]]:
        """Each setting's name, default and description."""
        return [(entry.name, entry.default, entry.metadata["description"]) for entry in fields(cls)]


@dataclass(frozen=True)
class Settings(BaseSettings):
    """Those of every HTTP simulator."""

    https: bool = setting(False, "Serve HTTPS with a generated certificate.")
    delay_seconds: float = setting(1.0, "How long the fault `delay` holds a reply.")
    retry_after_seconds: int = setting(1, "The Retry-After of the faults `http-429` and `http-503`.")
    disturb_every: int = setting(1, "The four general HTTP faults hit every nth request.", least=1)


def _convert(name: str, text: str, kind: type, least: float, most: float) -> Any:
    if kind is str:
        return text
    if kind is bool:
        if text.lower() not in ("true", "false"):
            raise InputError(f"The setting {name} must be true or false, not {text}.")
        return text.lower() == "true"
    try:
        number = kind(text)
    except ValueError:
        number = math.nan
    if not least <= number <= most:
        sort = "a whole number" if kind is int else "a number"
        raise InputError(f"The setting {name} must be {sort} from {least:g} to {most:.0f}, not {text}.")
    return number
