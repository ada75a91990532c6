"""Asks for a route again and again, with whatever the server declares."""

import asyncio
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import httpx

from roadsim.runtime.clients import ReferenceClient
from roadwire.errors import InputError
from roadwire.jsontext import JsonError, member, parse_json
from roadwire.routes.editions import EDITIONS, Edition, waypoints
from roadwire.routes.links import links_of, resolve

PAUSE_SECONDS = 0.5
POLL_SECONDS = 0.1
MAX_POLLS = 600


class NoAnswerError(Exception):
    """The server gave nothing to go on with."""


@dataclass(frozen=True)
class Server:
    edition: Edition
    routes_url: str
    capabilities: frozenset[str]
    preferences: list[str]


class Traveller(ReferenceClient):
    def needed_keys(self) -> Iterable[str]:
        return "start", "end"

    async def run(self) -> None:
        self._ends = [self.position(key) for key in ("start", "end")]
        async with self.http_client() as self._http:
            while True:
                try:
                    await self.travel(await self.discover())
                except (httpx.HTTPError, JsonError, NoAnswerError) as error:
                    self.say(f"No route: {error}")
                await asyncio.sleep(PAUSE_SECONDS)

    def position(self, key: str) -> list[float]:
        try:
            longitude, latitude = map(float, self.values[key].split(","))
        except ValueError:
            raise InputError(f"{key} must be a longitude and a latitude, with a comma between.") from None
        return [longitude, latitude]

    async def send(self, method: str, url: str, **options: Any) -> httpx.Response:
        """It stays on its own server, whatever the links say."""
        if httpx.URL(url).host != self._http.base_url.host:
            raise NoAnswerError(f"a link leads to another host, at {url}")
        return await self._http.request(method, url, **options)

    async def discover(self) -> Server:
        url = self.values["url"]
        landing = parse_json((await self.send("GET", url)).content)
        for link in links_of(landing, url, *(each.conformance_relation for each in EDITIONS.values()))[:1]:
            conformance = parse_json((await self.send("GET", link.url)).content)
            for edition in (each for each in EDITIONS.values() if "core" in each.capabilities(conformance)):
                for routes in links_of(landing, url, edition.routes_relation):
                    if routes.path.endswith("/routes"):
                        preferences = edition.values(conformance, "preference")
                        return Server(edition, routes.url, edition.capabilities(conformance), preferences)
        raise NoAnswerError(f"{url} is no landing page of OGC API - Routes")

    def inputs(self, server: Server) -> dict[str, Any]:
        inputs: dict[str, Any] = {"name": "A sample route", "waypoints": waypoints(*self._ends)}
        if server.preferences:
            inputs["preference"] = server.preferences[-1]
        return inputs | ({"height": 2.5} if "height" in server.capabilities else {})

    async def travel(self, server: Server) -> None:
        reply = await self.send("POST", server.routes_url, json=server.edition.definition(self.inputs(server)))
        if not reply.is_success:
            self.take_refusal(reply)
            return
        url = self.location(reply)
        route = await self.await_route(url) if reply.status_code == 201 and url else parse_json(reply.content)
        self.show(route, server.edition)
        if url and "delete" in server.capabilities and "/routes/" in url:
            await self.send("DELETE", url)

    def location(self, reply: httpx.Response) -> str | None:
        return resolve(str(reply.url), reply.headers.get("location"))

    async def await_route(self, url: str) -> Any:
        for _ in range(MAX_POLLS):
            if self.is_finished(route := parse_json((await self.send("GET", url)).content)):
                return route
            await asyncio.sleep(POLL_SECONDS)
        raise NoAnswerError("it is still not finished")

    def is_finished(self, route: Any) -> bool:
        return member(route, "status") not in ("accepted", "running")

    def take_refusal(self, reply: httpx.Response) -> None:
        self.say(f"No route: {reply.status_code} {reply.text[:200]!r}")

    def show(self, route: Any, edition: Edition) -> None:
        features = member(route, "features")
        listed = (member(each, "properties") for each in (features if isinstance(features, list) else ()))
        overview = next(
            (each for each in listed if member(each, edition.role_key) in ("overview", "route overview")), None
        )
        if member(route, "status") == "failed" or overview is None:
            self.say(f"No route: its status is {member(route, 'status')}")
        else:
            self.say(f"A route of {overview.get('length_m')} m and {overview.get('duration_s')} s")
