"""What must hold of any reply, whichever scenario asked for it."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from datetime import timedelta

from roadproof.engine.checks import Check, check
from roadproof.engine.contract import Contract, Mistake
from roadproof.engine.exchange import Exchange
from roadproof.suites.utmc import STANDARD
from roadproof.suites.utmc.messages import STATUS, TRIGGER, Reading, error_of, readings
from roadwire.jsontext import member
from roadwire.openapi import load_api

API = load_api(STANDARD.specs / "openapi.yaml")
_CONTRACT = Contract(API)
# The two times may come from two machines, or be rounded differently.
_CLOCK_SLACK = timedelta(minutes=1)
_GRID_METRES = (700_000, 1_300_000)

RULED = frozenset(
    [f"utmc.status.{name}" for name in ("codes", "json", "publication", "entry", "definition", "refusal-has-no-body")]
    + [f"utmc.status.{name}" for name in ("change-time-past", "identifiable", "language-and-country", "coordinates")]
    + [f"utmc.trigger.{name}" for name in ("codes", "acceptance-has-no-body", "feedback", "other-has-reason")]
    + ["utmc.auth.challenge"]
)
CONDITIONAL = {
    "utmc.status.refusal-has-no-body": "No status request was refused with 403.",
    "utmc.status.coordinates": "No strategy has coordinates.",
    "utmc.trigger.other-has-reason": 'No update was refused with the error "other".',
    "utmc.auth.challenge": "The target never answered 401.",
}


def status_codes(exchange: Exchange) -> Iterator[Check]:
    # The standard is silent on redirects, and web servers issue them for odd paths.
    if not 300 <= exchange.status < 400:
        requirement = "utmc.status.codes" if exchange.operation == STATUS else "utmc.trigger.codes"
        is_listed = exchange.status == 200 or exchange.is_refusal
        yield check(requirement, is_listed, expected="200, 403 or another 4xx", observed=exchange.summary)


def empty_bodies(exchange: Exchange) -> Iterator[Check]:
    requirements = {
        (STATUS, 403): "utmc.status.refusal-has-no-body",
        (TRIGGER, 200): "utmc.trigger.acceptance-has-no-body",
    }
    if requirement := requirements.get((exchange.operation or "", exchange.status)):
        expected = f"{exchange.status} with an empty body"
        yield check(requirement, not exchange.body.strip(), expected=expected, observed=exchange.summary)


def challenge(exchange: Exchange) -> Iterator[Check]:
    if exchange.status == 401:
        offer = exchange.headers.get("www-authenticate")
        yield check(
            "utmc.auth.challenge",
            re.search(r"(^|,)\s*basic\b", offer or "", re.IGNORECASE),
            expected="401 with WWW-Authenticate: Basic",
            observed=f"401 with WWW-Authenticate: {offer}" if offer else "401 without that header",
        )


def publication(exchange: Exchange) -> Iterator[Check]:
    if (exchange.operation, exchange.status) != (STATUS, 200):
        return
    yield _CONTRACT.judge_json("utmc.status.json", exchange)
    if exchange.json_error:
        return
    entries = readings(exchange) or []
    has_strategies = any(member(each.entry, "strategy") is not None for each in entries)
    mistakes = [mistake.breaking(_requirement_for(mistake)) for mistake in _CONTRACT.mistakes(exchange)]
    yield from mistakes
    for part, is_present in (("publication", True), ("entry", entries), ("definition", has_strategies)):
        if is_present and all(mistake.requirement != f"utmc.status.{part}" for mistake in mistakes):
            yield Check(f"utmc.status.{part}", "held")
    if has_strategies:
        yield _identifiable(entries)
    yield from _codes(exchange)
    for reading in entries:
        yield from _change_time(reading)
        yield from _coordinates(reading)


def feedback(exchange: Exchange) -> Iterator[Check]:
    if (exchange.operation, exchange.status) != (TRIGGER, 403):
        return
    requirement = "utmc.trigger.feedback"
    envelope = _CONTRACT.judge_json(requirement, exchange)
    mistakes = [] if exchange.json_error else _CONTRACT.mistakes(exchange)
    if envelope.outcome != "held" or not mistakes:
        yield envelope
    yield from (mistake.breaking(requirement) for mistake in mistakes)
    if error_of(exchange) == "other":
        reason = member(exchange.json, "triggerUpdateRejectionReason")
        has_reason = isinstance(reason, str) and reason.strip()
        expected = "words in triggerUpdateRejectionReason"
        yield check("utmc.trigger.other-has-reason", has_reason, expected=expected, observed=exchange.summary)


def _requirement_for(mistake: Mistake) -> str:
    if mistake.path[:1] != ("strategyStatuses",) or len(mistake.path) == 1:
        return "utmc.status.publication"
    return "utmc.status.definition" if mistake.path[2:3] == ("strategy",) else "utmc.status.entry"


def _identifiable(entries: list[Reading]) -> Check:
    ids = Counter(each.id for each in entries if isinstance(each.id, str))
    names = (member(each.entry, "strategy", "strategyName") for each in entries)
    oddities = [f"the id {json.dumps(name)} {count} times" for name, count in ids.items() if count > 1]
    oddities += ["a blank id" for name in ids if not name.strip()]
    oddities += ["a blank name" for name in names if isinstance(name, str) and not name.strip()]
    expected = "unique ids, and no blank id or name"
    return check("utmc.status.identifiable", not oddities, expected=expected, observed=", ".join(oddities[:5]))


def _codes(exchange: Exchange) -> Iterator[Check]:
    for path in (("lang",), ("publicationCreator", "country")):
        if isinstance(code := member(exchange.json, *path), str):
            yield check(
                "utmc.status.language-and-country",
                re.fullmatch("[A-Za-z]{2}", code),
                expected=f"{'.'.join(path)}: two letters",
                observed=json.dumps(code),
            )


def _change_time(reading: Reading) -> Iterator[Check]:
    if reading.changed_at and reading.published_at:
        yield check(
            "utmc.status.change-time-past",
            reading.changed_at - reading.published_at <= _CLOCK_SLACK,
            expected="a change time at most a minute after publicationTime",
            observed=f"{reading.id} changed {reading.changed_at - reading.published_at} after it",
        )


def _coordinates(reading: Reading) -> Iterator[Check]:
    pair = [member(reading.entry, "strategy", name) for name in ("easting", "northing")]
    numbers = [value for value in pair if type(value) in (int, float)]
    if not numbers:
        return
    is_on_grid = len(numbers) == 2 and all(0 <= n <= top for n, top in zip(numbers, _GRID_METRES, strict=True))
    # The first 180 m of the grid are open sea, so such a pair is degrees or a placeholder.
    yield check(
        "utmc.status.coordinates",
        is_on_grid and max(numbers) > 180,
        expected="an easting up to 700000 m and a northing up to 1300000 m",
        observed=f"{reading.id} at easting {json.dumps(pair[0])}, northing {json.dumps(pair[1])}",
    )


RULES = (status_codes, empty_bodies, challenge, publication, feedback)
