"""Turns tables of deeds and of facts into steps."""

import json
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any
from zoneinfo import ZoneInfo

from roadproof.engine.exchange import Exchange
from roadproof.engine.steps import Steps
from roadproof.suites.streetmanager.office import PARTIES, Office
from roadproof.suites.streetmanager.rules import ONLY_V6, is_new_in_v6, is_v5
from roadwire.jsontext import member
from roadwire.times import parse_iso_time

Deed = Callable[[Office, str], Exchange]
"""What a party does."""
LONDON = ZoneInfo("Europe/London")


@dataclass(frozen=True)
class Fact:
    operation: str
    path: str
    """Of members, joined by dots."""
    allowed: tuple[Any, ...]
    """Any of these will do."""


def fact(operation: str, path: str, *allowed: Any) -> Fact:
    return Fact(operation, path, allowed)


def deed(operation: str, body: Mapping[str, Any] | None = None, **query: Any) -> Deed:
    """One whose request is always the same."""
    if body is None:
        return lambda office, party: office.send(party, operation, query=query)
    return lambda office, party: office.send(party, operation, body, query)


_DEEDS: dict[str, Deed] = {}
_FACTS: dict[str, Fact] = {}


def add_deeds(deeds: Mapping[str, Deed]) -> None:
    """`grant the permit` gives `the authority grants the permit`, and `the stranger tries to grant the permit`."""
    _add(_DEEDS, deeds)


def add_facts(facts: Mapping[str, Fact]) -> None:
    """Each phrase is a Then step."""
    _add(_FACTS, facts)


def _add(known: dict[str, Any], more: Mapping[str, Any]) -> None:
    if twice := known.keys() & more.keys():
        raise ValueError(f"the phrase {min(twice)} is defined twice")
    known.update(more)


def phrase_steps() -> Steps:
    """Once every module has added its phrases."""
    steps, conjugated = Steps(), {_third_person(phrase): each for phrase, each in _DEEDS.items()}

    @steps.when("the {party} {act}", party=PARTIES, act=conjugated)
    def does(office: Office, party: str, act: str) -> None:
        office.require_done()
        office.did(conjugated[act](office, party))

    @steps.given("the {party} {act}", party=PARTIES, act=conjugated)
    def has_done(office: Office, party: str, act: str) -> None:
        does(office, party, act)
        office.require_done()

    steps.when("the {party} tries to {act}", party=PARTIES, act=_DEEDS)(_tries)
    steps.then("{words}", words=_FACTS)(_holds)
    return steps


def _tries(office: Office, party: str, act: str) -> None:
    """It notes the work first, for the step `the work has not changed`."""
    office.require_done()
    office.session(party)
    if "workReferenceNumber" in office.references:
        office.kept["before"] = office.references["workReferenceNumber"], office.read("getWork")
    office.did(_DEEDS[act](office, party))


def _holds(office: Office, words: str) -> None:
    wanted = _FACTS[words]
    document, path = office.read(wanted.operation), wanted.path
    is_doubtful = is_v5(office.scene.target.url) and is_new_in_v6(wanted.operation, path)
    if is_doubtful and (found := member(document, path)) not in wanted.allowed:
        office.scene.caution(ONLY_V6, expected=f"{path} {json.dumps(wanted.allowed[0])}", observed=json.dumps(found))
    else:
        expect_member(office, document, path, *wanted.allowed)


def expect_member(office: Office, document: Any, path: str, *allowed: Any) -> None:
    found = member(document, *path.split("."))
    expected = f"{path} {' or '.join(map(json.dumps, allowed))}"
    office.scene.expect(found in allowed, expected=expected, observed=json.dumps(found))


def day_in_london(text: object) -> date | None:
    moment = parse_iso_time(text)
    return moment.astimezone(LONDON).date() if moment and 1 < moment.year < 9999 else None


def _third_person(phrase: str) -> str:
    verb, space, rest = phrase.partition(" ")
    return re.sub(r"(?<=[^aeiou])y$", "ie", verb) + ("es" if verb.endswith(("ch", "sh", "ss")) else "s") + space + rest
