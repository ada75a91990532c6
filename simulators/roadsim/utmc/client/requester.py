"""Polls the status, and sets the agreed strategy's trigger to its opposite."""

import asyncio
from collections.abc import Iterable
from typing import Any
from urllib.parse import quote

import httpx

from roadsim.runtime.clients import ReferenceClient
from roadwire.jsontext import JsonError, member, parse_json

POLL_SECONDS = 0.5


class Requester(ReferenceClient):
    def needed_keys(self) -> Iterable[str]:
        return "username", "password", "implementer", "requester", "strategy"

    async def run(self) -> None:
        async with self.http_client() as http:
            while await self.poll(http):
                await asyncio.sleep(POLL_SECONDS)

    async def poll(self, http: httpx.AsyncClient) -> bool:
        """Whether to go on."""
        try:
            reply = await self.send(http, "GET", self.path("status", self.values["requester"]))
            if reply.status_code != 200:
                return await self.take_refusal(reply)
            state = self.state_of(parse_json(reply.content))
            self.say(f"{self.values['strategy']} is {state or 'not listed'}")
            if state in ("active", "inactive"):
                body = self.update("disabled" if state == "active" else "enabled")
                reply = await self.send(http, "PUT", self.path("trigger", self.values["strategy"]), json=body)
                return reply.status_code == 200 or await self.take_refusal(reply)
        except (httpx.HTTPError, JsonError) as error:
            self.say(f"No answer: {error}")
        return True

    def path(self, resource: str, name: str) -> str:
        return f"/{resource}/{quote(self.values['implementer'], safe='')}/{quote(name, safe='')}"

    async def send(self, http: httpx.AsyncClient, method: str, path: str, **options: Any) -> httpx.Response:
        options.setdefault("auth", (self.values["username"], self.values["password"]))
        return await http.request(method, path, **options)

    def update(self, state: str) -> dict[str, Any]:
        return {"triggerState": {"value": state}, "serviceRequester": self.values["requester"]}

    def state_of(self, publication: Any) -> Any:
        statuses = member(publication, "strategyStatuses")
        for status in statuses if isinstance(statuses, list) else ():
            if member(status, "strategy", "strategyId") == self.values["strategy"]:
                return member(status, "strategyStatus", "value")
        return None

    async def take_refusal(self, reply: httpx.Response) -> bool:
        self.say(f"{reply.request.method} was answered with {reply.status_code} {reply.text[:200]!r}")
        return True
