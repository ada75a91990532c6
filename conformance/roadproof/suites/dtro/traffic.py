"""D-TRO traffic, as it is recorded and replayed."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

from roadproof.engine.checks import Check
from roadproof.engine.downloads import cache_dir
from roadproof.engine.exchange import Exchange
from roadproof.engine.target import Target
from roadproof.recording.dialect import Dialect, StandIns, basic_login, basic_stand_ins, scheme_of, with_login
from roadproof.recording.har import FORM
from roadproof.recording.model import Call, Recording
from roadproof.recording.testimony import HttpWitness, Testimony, Witness
from roadproof.suites.dtro.client import rules
from roadproof.suites.dtro.rules import rules_in
from roadwire.dtro.api import EVENTS, ICD, ORDER_WRITES, SEARCH, TOKEN, api_in
from roadwire.dtro.order import sources_of
from roadwire.dtro.schemas import Schemas
from roadwire.jsontext import member
from roadwire.openapi import JSON, Api

_STAND_IN = {"client_id": "any", "client_secret": "any"}
_ANY_AUTHORITY = -1
_AUTHORITY_NAMES = ("traCreator", "currentTraOwner", "traAffected")
_UNSEEN_TOKEN = "hidden-unseen-secret"
_CLOCK_SLACK = timedelta(seconds=2)


class DtroWitness(HttpWitness):
    def __init__(self, testimony: Testimony, edition: str, schemas: Schemas) -> None:
        super().__init__(testimony, api_in(edition))
        self._edition, self._schemas, self._rules = edition, schemas, rules_in(edition)
        self._calls: dict[int, tuple[Exchange, Call]] = {}
        """By the identity of the exchange, as the rules for a whole run see it."""
        self._issued: set[str] = set()

    def judge_request(self, call: Call) -> Iterator[Check]:
        exchange = call.exchange
        if not rules.is_meant_for_us(exchange):
            return
        self._keep(call)
        is_asked_well = exchange.operation and exchange.operation not in ORDER_WRITES and self.is_valid(exchange)
        for check in rules.judge_request(
            exchange, self._schemas, _ANY_AUTHORITY, call.moment and call.moment + _CLOCK_SLACK
        ):
            # The rules take the service's 400 as right, which holds only of our simulator.
            if check.requirement != "dtro.client.own-authority" and (check.outcome == "held" or not is_asked_well):
                yield replace(check, message=check.message.replace("--set schemas=DIR", "give --schemas DIR"))

    def _keep(self, call: Call) -> None:
        exchange = call.exchange
        if exchange.operation == TOKEN:
            self._issued.add(str(member(exchange.json, "access_token")))
            exchange = with_login(exchange, basic_login("any", "any")) if scheme_of(exchange) == "basic" else exchange
        elif exchange.is_success and scheme_of(exchange):
            # It may have been issued before the recording began.
            self._issued.add(rules.bearer_of(exchange))
        self._calls[id(exchange)] = exchange, call

    def judge_reply(self, call: Call) -> Iterator[Check]:
        for rule in self._rules:
            yield from rule(call.exchange)

    def finish(self, at: float) -> None:
        super().finish(at)
        every = [exchange for exchange, _ in self._calls.values()]
        shown = [each for each in every if self._shows_login(each)]
        judged = list(rules.judge_access(shown, _STAND_IN, self._issued.__contains__))
        # Each run of a short program rightly gets a token of its own, and a recording cannot tell runs apart.
        judged += [each for each in rules.judge_reuse([e for e in shown if scheme_of(e)]) if each[0].outcome == "held"]
        judged += rules.judge_correlation(every) if self._edition == ICD else ()
        for check, exchange in judged:
            self.testimony.add([check], self._calls[id(exchange)][1])

    def _shows_login(self, exchange: Exchange) -> bool:
        """A well-formed login that is refused may be the mistake of either side, and a browser drops the header."""
        if not (scheme := scheme_of(exchange)):
            return self.testimony.is_own and exchange.is_refusal
        if exchange.operation == TOKEN:
            return scheme != "basic" or exchange.status != 401
        return scheme != "bearer" or rules.bearer_of(exchange) in self._issued


class DtroDialect(Dialect):
    signs = re.compile(r"/dtros\b|/oauth-generator\b|\"(traCreator|troName|currentTraOwner)\"", re.IGNORECASE)
    options = ("schemas",)
    reading_posts = frozenset([TOKEN, SEARCH, EVENTS])
    volatile = re.compile(
        "expiresin|issuedat|scope|clientid|applicationname|developeremail|apiproductlist.*|organizationname|links"
        "|totalcount|pagesize|traname|refresh.*"
    )
    moving_times = re.compile(
        "since|to|(created|modified|deleted)(from|to)|(publication|modification|deletion)time|(start|end)date"
    )

    @property
    def api(self) -> Api:
        return api_in(self.edition)

    def witness(self, testimony: Testimony) -> Witness:
        folder = self.given.get("schemas")
        schemas = Schemas.given(Path(folder)) if folder else Schemas([cache_dir("dtro")])
        return DtroWitness(testimony, self.edition, schemas)

    def is_empty_window(self, exchange: Exchange) -> bool:
        return exchange.operation == EVENTS and exchange.status == 404

    def stand_ins(self, recording: Recording, target: Target) -> StandIns:
        """The target's authority takes the place of the first that published."""
        published = (each.exchange for each in recording.calls if each.exchange.operation in ORDER_WRITES)
        orders = (member(each.request_json, "data") for each in published if each.is_success)
        code = next((source.get("currentTraOwner") for order in orders for source, _ in sources_of(order)), None)
        new = {(name, code): target["tra_code"] for name in _AUTHORITY_NAMES if code and target.get("tra_code")}
        asks = (each.exchange for each in recording.calls if each.exchange.operation == TOKEN)
        return new | basic_stand_ins(asks, lambda each: self.login(each, target))

    def prelude(self, recording: Recording, target: Target) -> list[Exchange]:
        exchanges = [each.exchange for each in recording.calls]
        issued = {str(member(each.json, "access_token")) for each in exchanges if each.operation == TOKEN}
        calls = [each for each in exchanges if rules.is_call(each) and each.status != 401]
        used = [rules.bearer_of(each) for each in calls if scheme_of(each)] or [_UNSEEN_TOKEN] * bool(calls)
        return [
            Exchange(
                "POST",
                recording.url + self.api.operations[TOKEN].path,
                200,
                body=json.dumps({"access_token": token}).encode(),
                request_headers={"content-type": FORM, "accept": JSON},
                request_body=b"grant_type=client_credentials",
                operation=TOKEN,
            )
            for token in dict.fromkeys(used)
            if token not in issued
        ]

    def login(self, recorded: Exchange, target: Target) -> str | None:
        if recorded.operation != TOKEN:
            return f"Bearer {_UNSEEN_TOKEN}" if recorded.operation else None
        is_consumer = member(recorded.json, "scope") == "dc" and target.get("consumer_client_secret")
        prefix = "consumer_" if is_consumer else ""
        return basic_login(target.get(f"{prefix}client_id", ""), target[f"{prefix}client_secret"])
