"""A consumer that keeps up with the service, and a publisher that takes invented orders through their lives."""

import asyncio
import itertools
import secrets
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from typing import Any

import httpx

from roadsim.dtro.client.session import ServiceError, Session, content_of
from roadsim.dtro.samples import AUTHORITIES, Draughtsman, amended
from roadsim.runtime.clients import ReferenceClient
from roadwire.dtro.api import ICD, MAX_PAGE_SIZE
from roadwire.dtro.recast import envelope
from roadwire.dtro.rules import Node
from roadwire.errors import InputError
from roadwire.jsontext import JsonError, member
from roadwire.times import format_time

ROUND_SECONDS = 0.5
_BEGINNING = "2020-01-01T00:00:00Z"
_READ_IN_FULL = 3
_CLOCK_SLACK = timedelta(seconds=2)


class Client(ReferenceClient):
    def __init__(self, values: Mapping[str, str], role: str, faults: Iterable[str] = ()) -> None:
        self.session, self.is_current = Session(values), values.get("edition") != ICD
        self._cursor: str | None = None
        super().__init__(values, role, faults)
        if role == "publisher" and not values["tra_code"].isdecimal():
            raise InputError("tra_code must be a whole number.")

    def needed_keys(self) -> Iterable[str]:
        return "client_id", "client_secret", *["tra_code"] * (self.role == "publisher")

    def parts(self) -> Sequence[object]:
        return (self.session,)

    async def run(self) -> None:
        async with self.http_client() as self.session.http:
            while await self.take_turn():
                await asyncio.sleep(ROUND_SECONDS)

    async def take_turn(self) -> bool:
        """Whether to go on."""
        try:
            await (self.publish() if self.role == "publisher" else self.consume())
        except (httpx.HTTPError, JsonError, ServiceError) as error:
            self.say(f"No luck this time: {error}")
        return True

    async def consume(self) -> None:
        to = format_time(datetime.now(UTC) - _CLOCK_SLACK, "seconds")
        if self._cursor is None:
            self.say(f"{len(await self.search({'publicationTime': _BEGINNING}))} orders are live")
        events = [each for window in self.windows(self._cursor or _BEGINNING, to) for each in await self.events(window)]
        self._cursor = to
        self.say(f"{len(events)} events up to {to}")
        for event in [each for each in events if each.get("eventType") != "delete"][:_READ_IN_FULL]:
            # By its link, which an event has in both editions.
            order_id = str(member(event, "_links", "self")).rpartition("/")[2]
            if (reply := await self.session.call("GET", f"/dtros/{order_id}")).status_code != 404:
                self.take_order(content_of(reply, "data"))

    def windows(self, since: str, to: str) -> list[Node]:
        """Today since and to select by creation, so what happened to older orders takes two other filters."""
        if not self.is_current:
            return [{"since": since}]
        ever = {"since": _BEGINNING, "to": to}
        return [ever | {"modifiedFrom": since}, ever | {"deletedFrom": since, "eventType": "delete"}]

    async def events(self, window: Node) -> list[Node]:
        events: list[Node] = []
        for page in itertools.count(1):
            reply = await self.session.call("POST", "/events", json=window | {"page": page, "pageSize": MAX_PAGE_SIZE})
            body = self.events_in(reply)
            events += body["events"]
            if not self.has_more_events(body):
                break
        return events

    def events_in(self, reply: httpx.Response) -> Any:
        return {"events": []} if reply.status_code == 404 else content_of(reply, "events")

    def has_more_events(self, body: Node) -> bool:
        return bool(body["events"])

    async def search(self, query: Node) -> list[Node]:
        rows: list[Node] = []
        for page in itertools.count(1):
            request = {"page": page, "pageSize": MAX_PAGE_SIZE, "queries": [query]}
            body = content_of(await self.session.call("POST", "/search", json=request), "results", "totalCount")
            rows += body["results"]
            if not body["results"] or not self.has_more_results(body, len(rows)):
                break
        return rows

    def has_more_results(self, body: Node, read: int) -> bool:
        return bool(read < body["totalCount"])

    def take_order(self, order: Node) -> None:
        source = member(order, "data", "source") or member(order, "data", "Source")
        self.say(f"  {member(source, 'troName') or 'a consultation'}")

    async def publish(self) -> None:
        data = self.draft()
        order_id = content_of(await self.send("POST", "/dtros/create", self.wrap(data)), "id")["id"]
        try:
            content_of(await self.send("PUT", "/dtros/update", self.wrap(amended(data, 1)), f"/{order_id}"), "id")
        finally:
            status = (await self.session.call("DELETE", f"/dtros/{order_id}")).status_code
        self.say(f"Created, amended and deleted ({status}) {order_id}")

    def draft(self) -> Node:
        authority = replace(AUTHORITIES[0], code=int(self.values["tra_code"]))
        return Draughtsman(1, secrets.token_hex(8)).order(authority, datetime.now(UTC) - timedelta(days=1))

    def wrap(self, data: Node) -> Node:
        return envelope(data, "4.0.0" if self.is_current else "3.2.4")

    async def send(self, method: str, verb: str, order: Node, tail: str = "") -> httpx.Response:
        return await self.session.call(method, f"{verb}FromBody{tail}", json=order)
