"""The consumer, and publisher, that the harness plays."""

import math
import time
import uuid
from base64 import b64encode
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from email.utils import parsedate_to_datetime
from statistics import mode
from typing import Any

from roadproof.engine.checks import Blocked, Halt
from roadproof.engine.exchange import Exchange
from roadproof.engine.scene import NO_BODY, Scene
from roadwire.dtro.api import CORRELATION, CURRENT, EVENTS, MAX_PAGE_SIZE, SEARCH, TOKEN, WRITES
from roadwire.jsontext import member
from roadwire.times import format_time

Row = dict[str, Any]
LONG_AGO = "2000-01-01T00:00:00Z"
EVERY_ORDER = {"publicationTime": LONG_AGO}
"""ICD 2.3 wants a filter in each query."""
OWN_TOKEN: Any = object()
_RENEWAL_MARGIN_SECONDS = 60
_CLOCK_JUMP = timedelta(seconds=3)


@dataclass
class Memory:
    """What the run knows of the service."""

    token: str = ""
    renew_at: float = 0.0
    scope: Any = None
    clock_offset: timedelta = timedelta()
    """How far its clock is ahead of ours, at least."""
    known: list[Row] = field(default_factory=list)
    """Its oldest orders, as a search gives them."""
    versions: dict[str, bool] | None = None
    """Of the data model, each with whether it is active."""
    has_published: bool = False


def stamp(moment: datetime) -> str:
    return format_time(moment, "seconds")


def rows_in(exchange: Exchange, name: str | None = None) -> list[Row] | None:
    """The objects in a success's list, or None if it has no list."""
    found = (member(exchange.json, name) if name else exchange.json) if exchange.is_success else None
    return [each for each in found if isinstance(each, dict)] if isinstance(found, list) else None


def id_of(row: Row) -> str:
    """An event of ICD 2.3's date has it only in its link."""
    link = member(row, "_links", "self") or member(row, "links", "self")
    return str(row.get("id") or str(link).rpartition("/")[2]).lower()


def lifetime_of(exchange: Exchange) -> float | None:
    try:
        seconds = float(member(exchange.json, "expires_in"))
    except (TypeError, ValueError, OverflowError):
        return None
    return seconds if 0 < seconds < 1e9 else None


class Caller:
    def __init__(self, scene: Scene) -> None:
        self.scene, self.memory = scene, scene.stage.memory(Memory)
        self.is_current = scene.stage.job.edition == CURRENT
        self.login: tuple[str, str] = (scene.target["client_id"], scene.target["client_secret"])
        self.replies: list[Exchange] = []
        """Of the When steps."""
        self.order: Any = None
        """What this scenario last sent."""
        self.order_id = ""
        self.noted: Any = None

    @property
    def reply(self) -> Exchange:
        return self.replies[-1]

    def keep(self, exchange: Exchange) -> Exchange:
        self.replies.append(exchange)
        return exchange

    def invent_id(self) -> str:
        return str(uuid.UUID(int=self.scene.random.getrandbits(128), version=4))

    def now(self) -> datetime:
        """A moment that has surely passed on the service, which refuses a window that reaches the future."""
        return (datetime.now(UTC) + self.memory.clock_offset - timedelta(seconds=1)).replace(microsecond=0)

    def ask_token(self, login: tuple[str, str]) -> Exchange:
        basic, redactor = b64encode(":".join(login).encode()).decode(), self.scene.stage.redactor
        redactor.hide(basic)
        headers = {"authorization": f"Basic {basic}", "content-type": "application/x-www-form-urlencoded"}
        exchange = self.scene.send(TOKEN, body=b"grant_type=client_credentials", headers=headers | self._correlation())
        for name in ("access_token", "accessToken", "token", "refresh_token", "id_token"):
            if isinstance(token := member(exchange.json, name), str):
                redactor.hide(token)
        return exchange

    def token_in(self, exchange: Exchange) -> str:
        token = member(exchange.json, "access_token") if exchange.is_success else None
        if not (isinstance(token, str) and token and token.isascii() and token.isprintable()):
            raise Blocked(f"No token was given, but {exchange.status}.")
        return token

    def adopt_token(self, exchange: Exchange) -> None:
        lifetime = lifetime_of(exchange) or math.inf
        self.memory.token, self.memory.scope = self.token_in(exchange), member(exchange.json, "scope")
        self.memory.renew_at = time.monotonic() + lifetime - min(_RENEWAL_MARGIN_SECONDS, lifetime / 2)

    def send(
        self,
        operation: str,
        key: str | None = None,
        *,
        body: Any = NO_BODY,
        query: Mapping[str, Any] | None = None,
        token: str | None = OWN_TOKEN,
        headers: Mapping[str, str] | None = None,
    ) -> Exchange:
        """`key` is the id or the version in the path."""

        def send_with(bearer: str | None) -> Exchange:
            labels = {"authorization": bearer and f"Bearer {bearer}", **self._correlation(), **(headers or {})}
            return self.scene.send(
                operation, dict.fromkeys(("id", "key"), key or ""), query=query, body=body, headers=labels
            )

        if token is not OWN_TOKEN:
            return send_with(token)
        # The service's clock may have been moved, so a token can expire before its time.
        if time.monotonic() >= self.memory.renew_at or (exchange := send_with(self.memory.token)).status == 401:
            self.adopt_token(self.ask_token(self.login))
            if (exchange := send_with(self.memory.token)).status == 401:
                raise (Blocked if operation in WRITES else Halt)(f"A new token was refused: {exchange.summary}")
        with suppress(TypeError, ValueError, OverflowError):
            self.memory.clock_offset = parsedate_to_datetime(exchange.headers.get("date", "")) - datetime.now(UTC)
        return exchange

    def search(self, *queries: Row, page: int = 1, size: int = MAX_PAGE_SIZE) -> Exchange:
        return self.send(SEARCH, body={"page": page, "pageSize": size, "queries": list(queries)})

    def event_query(self, filters: Row) -> Row:
        is_filtered = filters.keys() - {"since", "to", "page", "pageSize"}
        further = {} if self.is_current or is_filtered else self._wide_filter()
        query = {"page": 1, "pageSize": MAX_PAGE_SIZE, "since": LONG_AGO, "to": stamp(self.now())} | further | filters
        # The window of ICD 2.3 has no end, and a service may refuse a member that it does not know.
        return {name: value for name, value in query.items() if self.is_current or name != "to"}

    def _wide_filter(self) -> Row:
        """ICD 2.3 wants a further filter, and does not say that part of a name matches. Known orders pass this one."""
        owners = [code for row in self.memory.known if type(code := row.get("trafficAuthorityOwnerId")) is int]
        if owners and owners.count(commonest := mode(owners)) > 1:
            return {"currentTraOwner": commonest}
        names = [str(row.get("troName", "")) for row in self.memory.known[:3]]
        return {"troName": next((each for each in "eaorit" if names and all(each in name for name in names)), "")}

    def events(self, **filters: Any) -> Exchange:
        offset, exchange = self.memory.clock_offset, self.send(EVENTS, body=self.event_query(filters))
        has_clock_moved = abs(self.memory.clock_offset - offset) > _CLOCK_JUMP
        return self.send(EVENTS, body=self.event_query(filters)) if has_clock_moved else exchange

    def found(self, exchange: Exchange) -> list[Row]:
        """The rows of a search, or the events. Whatever else came blocks the scenario, and has its own requirement."""
        is_events = exchange.operation == EVENTS
        rows = [] if is_events and exchange.status == 404 else rows_in(exchange, "events" if is_events else "results")
        if rows is None:
            raise Blocked(f"A valid request to {'events' if is_events else 'search'} got {exchange.summary}")
        return rows

    def versions(self) -> dict[str, bool]:
        if self.memory.versions is None:
            if not (rows := rows_in(exchange := self.send("listSchemaVersions"))):
                raise Blocked(f"The schema versions cannot be read: {exchange.summary}")
            self.memory.versions = {str(row.get("schemaVersion")): row.get("isActive") is True for row in rows}
        return self.memory.versions

    def expect_status(self, *statuses: int, evidence: Exchange | None = None) -> Exchange:
        reply = evidence or self.reply
        expected = " or ".join(map(str, statuses))
        self.scene.expect(reply.status in statuses, expected=expected, observed=reply.summary, evidence=reply)
        return reply

    def _correlation(self) -> dict[str, str]:
        return {} if self.is_current else {CORRELATION: str(uuid.uuid4())}
