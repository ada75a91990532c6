"""The rules that /rules serves: those of ours that JsonLogic's standard operators can state, for data model 3.2.4."""

from typing import Any

from roadwire.dtro.rules import DIMENSIONS, Node, capital

_REGULATION = ("provision", "regulation")
_WAYS = (("condition",), ("conditionSet", "conditions"), ("condition", "conditionSet", "conditions"))
"""From a regulation to its conditions. JsonLogic has no recursion, so sets within sets are not reached."""


def _never(steps: tuple[str, ...], wrong: Node) -> Node:
    """True unless something at the end of the steps is wrong. Each step may be a list, an object or absent."""
    for step in reversed(steps):
        found = {"merge": [{"var": [step, []]}, {"var": [capital(step), []]}]}
        wrong = {"some": [found, wrong]}
    return {"!": [wrong]}


def _given(*names: str) -> Node:
    return {"!": [{"missing": list(names)}]}


def _not_before(first: str, second: str) -> Node:
    # Times of one form compare as text.
    return {"and": [_given(first, second), {">=": [{"var": first}, {"var": second}]}]}


def _outside(name: str, above: int, most: int) -> Node:
    return {"and": [_given(name), {"or": [{"<=": [{"var": name}, above]}, {">": [{"var": name}, most]}]}]}


def logic_rules(year: int) -> list[dict[str, Any]]:
    validity, vehicle = ("timeValidity",), ("vehicleCharacteristics",)
    rules: list[tuple[str, str, tuple[str, ...], Node]] = [
        ("ValidityEndsAfterStart", "A time of validity ends after it starts.", validity, _not_before("start", "end"))
    ]
    for name in ("validPeriod", "exceptionPeriod"):
        span, hours = _not_before("startOfPeriod", "endOfPeriod"), _not_before("startTimeOfPeriod", "endTimeOfPeriod")
        of_day = (*validity, name, "recurringTimePeriodOfDay")
        rules.append((f"{capital(name)}EndsAfterStart", "A period ends after it starts.", (*validity, name), span))
        rules.append((f"{capital(name)}HoursEndAfterStart", "A period of the day ends after it starts.", of_day, hours))
    for holder, (name, most, unit) in DIMENSIONS.items():
        words = f"{name} is above 0 and at most {most} {unit}."
        rules.append((f"{capital(name)}InRange", words, (*vehicle, holder), _outside(name, 0, most)))
    words, wrong = f"The year is from 1901 to {year}.", _outside("yearOfFirstRegistration", 1900, year)
    rules.append(("RegistrationYearInRange", words, vehicle, wrong))
    return [
        {
            "id": number,
            "name": name,
            "message": message,
            "path": ".".join(("Source", *_REGULATION, "condition", *steps)),
            "rule": {"and": [_never(("source", *_REGULATION, *way, *steps), wrong) for way in _WAYS]},
        }
        for number, (name, message, steps, wrong) in enumerate(rules, start=1)
    ]
