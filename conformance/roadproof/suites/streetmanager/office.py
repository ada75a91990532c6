"""The people of a scenario: their sessions, the time by the target's clock, and the work in hand."""

import re
import secrets
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from email.utils import parsedate_to_datetime
from typing import Any, TypeVar

from roadproof.engine.checks import Blocked, LeftOut
from roadproof.engine.exchange import Exchange
from roadproof.engine.http import Headers
from roadproof.engine.scene import NO_BODY, Scene
from roadproof.suites.streetmanager import DEFAULT_SETTLE_SECONDS, OTHER_PARTIES
from roadproof.suites.streetmanager.rules import API, ONLY_V6, is_unsettled
from roadwire.errors import InputError
from roadwire.jsontext import member
from roadwire.streetmanager.samples import site_of
from roadwire.times import parse_time

Value = TypeVar("Value")
PARTIES = ("promoter", *OTHER_PARTIES, "newcomer")
"""The newcomer is made for one scenario, through the control API."""
_RENEW_AFTER = timedelta(minutes=50)
_TOKENS = ("idToken", "accessToken", "refreshToken", "sessionToken", "id_token", "access_token")


@dataclass(frozen=True)
class Session:
    id_token: str
    access_token: Any
    refresh_token: Any
    organisation: Any
    began: datetime


class _InHand(dict[str, Any]):
    def __missing__(self, name: str) -> Any:
        raise InputError(f"A step needs what no earlier step of its scenario has made: {name}.")


class _Shared:
    def __init__(self) -> None:
        self.sessions: dict[str, Session] = {}
        self.time = datetime.now(UTC)
        """By the target's clock, at its last reply."""


class Office:
    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self.site = site_of(scene.target.values)
        self.references = _InHand()
        """Of the things in hand, by the names that paths have for them."""
        self.kept = _InHand()
        """What one step leaves for a later one."""
        self.logins: dict[str, tuple[str, str]] = {}
        self.last: Exchange | None = None
        self._is_judged = True
        self._read: dict[str, Exchange] = {}
        self._shared = scene.stage.memory(_Shared)

    def parties(self) -> list[str]:
        return [each for each in PARTIES if self.scene.target.get(f"{each}_email")]

    def login_of(self, party: str) -> tuple[str, str]:
        if party == "newcomer" and party not in self.logins:
            raise InputError("A step needs the newcomer, whom no earlier step of its scenario has made.")
        return self.logins.get(party) or (self.scene.need(f"{party}_email"), self.scene.need(f"{party}_password"))

    def log_in(self, party: str, password: str | None = None) -> Exchange:
        address, own = self.login_of(party)
        exchange = self.send(None, "authenticate", {"emailAddress": address, "password": password or own})
        token = member(exchange.json, "idToken")
        if exchange.is_success and isinstance(token, str) and re.fullmatch("[!-~]+", token):
            others = (member(exchange.json, name) for name in ("accessToken", "refreshToken", "organisationReference"))
            access, refresh, organisation = others
            self._shared.sessions[address] = Session(token, access, refresh, organisation, self.now())
        return exchange

    def session(self, party: str) -> Session:
        address, sessions = self.login_of(party)[0], self._shared.sessions
        if address in sessions and not abs(self.now() - sessions[address].began) < _RENEW_AFTER:
            del sessions[address]
        if address not in sessions:
            exchange = self.log_in(party)
            if address not in sessions:
                raise Blocked(f"The {party} got no ID token: {exchange.summary}")
        return sessions[address]

    def send(
        self,
        party: str | None,
        operation: str,
        body: Any = NO_BODY,
        query: Mapping[str, Any] | None = None,
        headers: Headers | None = None,
        **path: Any,
    ) -> Exchange:
        """As that party, about the things in hand. With no party it carries no token."""
        token = {"token": self.session(party).id_token} if party else {}
        wanted = (each.name for each in API.operations[operation].parameters if each.location == "path")
        names = {name: str(path[name] if name in path else self.references[name]) for name in wanted}
        query = {
            name: str(value).lower() if isinstance(value, bool) else value for name, value in (query or {}).items()
        }
        if API.operations[operation].method != "GET":
            self._read.clear()
        exchange = self.scene.send(operation, names, query=query, body=body, headers={**token, **(headers or {})})
        for secret in (member(exchange.json, name) for name in _TOKENS):
            if isinstance(secret, str):
                self.scene.stage.redactor.hide(secret)
        with suppress(KeyError, TypeError, ValueError):
            self._shared.time = parsedate_to_datetime(exchange.headers["date"]).astimezone(UTC)
        return exchange

    def did(self, exchange: Exchange) -> None:
        """Keeps the outcome of a When step for the Then steps."""
        self.last, self._is_judged = exchange, False

    def outcome(self) -> Exchange:
        if self.last is None:
            raise InputError("A step judges what was done, and no earlier step of its scenario has done anything.")
        self._is_judged = True
        last = self.last
        self.scene.evidence = lambda: last
        return last

    def require_done(self) -> None:
        """What was last done, and not judged since, must have been accepted."""
        if not self._is_judged:
            self.answer(self.outcome())

    def answer(self, exchange: Exchange) -> Any:
        """The JSON of a reply that has to be a success."""
        if not exchange.is_success:
            expected = f"a success for {exchange.method} {API.operations[exchange.operation or ''].path}"
            if exchange.status == 400 and exchange.request_body and is_unsettled(exchange) and self.scene.is_judging:
                self.scene.caution(ONLY_V6, expected=expected, observed=exchange.summary, evidence=exchange)
                raise LeftOut("The target takes other fields for this than we know of.")
            self.scene.fail(expected=expected, observed=exchange.summary, evidence=exchange)
        return exchange.json

    def read(self, operation: str) -> Any:
        """A thing in hand, as the promoter sees it now."""
        self.require_done()
        if operation not in self._read:
            self._read[operation] = self.send("promoter", operation)
        exchange = self._read[operation]
        self.scene.evidence = lambda: exchange
        return self.answer(exchange)

    def hold(self, exchange: Exchange, **names: str) -> Exchange:
        """Takes in hand what a success created. Each argument is a parameter of paths, and the member that has it."""
        for parameter, name in names.items() if exchange.is_success else ():
            if not isinstance(value := member(exchange.json, name), str | int):
                raise Blocked(f"The reply lacks {name}: {exchange.summary}")
            self.references[parameter] = value
        return exchange

    def settled(self, read: Callable[[], Value], is_done: Callable[[Value], object]) -> Value:
        """The lists may lag behind the Work API."""
        return self.scene.poll(read, is_done, self.scene.target.get("settle_seconds", DEFAULT_SETTLE_SECONDS))

    def now(self) -> datetime:
        """By the target's clock, and never ahead of it."""
        return self._shared.time

    def move_clock(self, move: Callable[[Scene, str], None], how: str) -> None:
        """With one of the engine's steps, which put it back when the scenario ends."""
        self.require_done()
        self.scene.need_writes()
        self.scene.need("control_url")
        self.scene.defer(self._read_clock)
        move(self.scene, how)
        self._read_clock()

    def _read_clock(self) -> None:
        self._shared.time = parse_time(member(self.scene.control("GET", "/clock"), "now")) or self._shared.time
        self._read.clear()

    def unique(self) -> str:
        """Not from the seed: nothing can be deleted from the service, so a second run needs other names."""
        return f"RP{secrets.token_hex(6).upper()}"


def rows_of(document: Any, name: str = "rows") -> list[dict[str, Any]]:
    rows = member(document, name) if name else document
    return [row for row in rows if isinstance(row, dict)] if isinstance(rows, list) else []
