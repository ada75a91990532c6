"""Faults and variations. Each module here adds its own, and is found by being here."""

from collections.abc import Callable
from importlib import import_module
from pkgutil import iter_modules
from typing import Any

from roadsim.runtime.deviations import Deviations, Original
from roadsim.runtime.faults import HTTP_FAULTS
from roadsim.streetmanager.calls import Refusal

DEVIATIONS = Deviations(HTTP_FAULTS)
variation = DEVIATIONS.variation


def fault(breaks: str, on: Any) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """`breaks` is the requirement's id without the standard's name."""
    return DEVIATIONS.fault(breaks=f"streetmanager.{breaks}", on=on)


def unless_refused(original: Original, *arguments: Any, instead: Any = None) -> Any:
    try:
        return original(*arguments)
    except Refusal:
        return instead


def all_deviations() -> Deviations:
    for module in iter_modules(__path__, f"{__name__}."):
        import_module(module.name)
    return DEVIATIONS
