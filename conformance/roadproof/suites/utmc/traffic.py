"""UTMC traffic, as it is recorded and replayed."""

import re
from collections.abc import Iterator
from typing import Any
from urllib.parse import unquote, urlsplit

from roadproof.engine.checks import Check
from roadproof.engine.exchange import Exchange
from roadproof.engine.target import Target
from roadproof.recording.dialect import Dialect, basic_login, basic_stand_ins, scheme_of, with_login
from roadproof.recording.model import Call, Recording
from roadproof.recording.testimony import HttpWitness, Testimony, Witness
from roadproof.suites.utmc.client.rules import CHALLENGE_SECONDS, NO_LOGIN, is_meant_for_us, judge_request
from roadproof.suites.utmc.messages import STATUS, TRIGGER
from roadproof.suites.utmc.rules import API, RULES
from roadwire.jsontext import member
from roadwire.openapi import Api

_CREDENTIALS = "utmc.client.credentials"
_STAND_IN = {"username": "any", "password": "any"}


def _names(exchange: Exchange) -> tuple[str, str]:
    """The implementer, and the requester or the strategy."""
    *_, implementer, last = ["", *urlsplit(exchange.url).path.split("/")]
    return unquote(implementer), unquote(last)


def _requester(exchange: Exchange) -> str | None:
    named = (member(exchange.request_json, name) for name in ("serviceRequester", "triggerRequester"))
    in_body = next((each for each in named if isinstance(each, str)), None)
    return _names(exchange)[1] if exchange.operation == STATUS else in_body


class UtmcWitness(HttpWitness):
    """Only the server knows the right names and login, so those of a request are taken as right."""

    def __init__(self, testimony: Testimony) -> None:
        super().__init__(testimony, API)
        self._challenged: dict[tuple[str, str], Call] = {}
        self._with_login: set[tuple[str, str]] = set()

    def judge_request(self, call: Call) -> Iterator[Check]:
        exchange = call.exchange
        if not is_meant_for_us(exchange):
            return
        if "authorization" in exchange.request_headers:
            self._with_login.add((exchange.method, exchange.url))
        elif exchange.status == 401 and self.testimony.is_own:
            self._challenged.setdefault((exchange.method, exchange.url), call)
        if scheme_of(exchange) == "basic":
            exchange = with_login(exchange, basic_login(**_STAND_IN))
        implementer = _names(exchange)[0] if exchange.operation else "IMPLEMENTER"
        agreed = _STAND_IN | {"implementer": implementer, "requester": _requester(exchange) or "REQUESTER"}
        for check in judge_request(exchange, agreed):
            # A refusal may be the mistake of either side.
            if (
                check.outcome != "held"
                or check.requirement not in (_CREDENTIALS, "utmc.client.paths")
                or exchange.is_success
            ):
                yield check

    def judge_reply(self, call: Call) -> Iterator[Check]:
        for rule in RULES:
            yield from rule(call.exchange)

    def finish(self, at: float) -> None:
        super().finish(at)
        for request, call in self._challenged.items():
            if request not in self._with_login and at - call.at > CHALLENGE_SECONDS:
                self.testimony.add([NO_LOGIN], call)


class UtmcDialect(Dialect):
    signs = re.compile(r"/utmc/|strategyStatuses|\"triggerState\"|triggerUpdateError")

    @property
    def api(self) -> Api:
        return API

    def witness(self, testimony: Testimony) -> Witness:
        return UtmcWitness(testimony)

    def stand_ins(self, recording: Recording, target: Target) -> dict[str, Any]:
        """The target's names take the places of the first that the recorded server accepted."""
        served = [each.exchange for each in recording.calls if each.exchange.operation and each.exchange.is_success]
        recorded: dict[str, list[str]] = {
            "implementer": [_names(each)[0] for each in served],
            "requester": [name for each in served if (name := _requester(each))],
        }
        if target["implementer"] not in recorded["implementer"]:
            recorded["strategy"] = [_names(each)[1] for each in served if each.operation == TRIGGER]
        own = {target.get(key) for key in (*recorded, "idle_requester")}
        new = {names[0]: target[key] for key, names in recorded.items() if names and not own.intersection(names)}
        return new | basic_stand_ins((each.exchange for each in recording.calls), lambda each: self.login(each, target))

    def login(self, recorded: Exchange, target: Target) -> str:
        is_idle = target.get("idle_password") and _requester(recorded) == target.get("idle_requester")
        prefix = "idle_" if is_idle and recorded.is_success else ""
        return basic_login(target.get(f"{prefix}username", ""), target[f"{prefix}password"])
