"""The actor of a server scenario: asks for routes, waits for them, and deletes them afterwards."""

import secrets
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from posixpath import basename
from typing import Any

from roadproof.engine.checks import Blocked, NotApplicable
from roadproof.engine.exchange import Exchange
from roadproof.engine.http import Headers
from roadproof.engine.scene import Scene
from roadproof.engine.target import origin_of
from roadproof.suites.routes import DEFAULT_NEAR_METRES, DEFAULT_ROUTE_SECONDS
from roadproof.suites.routes.description import Description
from roadproof.suites.routes.rem.geometry import Line, is_swapped
from roadproof.suites.routes.rem.reading import UNFINISHED, Reading, position
from roadproof.suites.routes.rem.rules import Context
from roadproof.suites.routes.rules import judge_reply
from roadproof.suites.routes.service import MAX_REDIRECTS, Service, discover, follow, with_query
from roadwire.hosts import is_loopback
from roadwire.jsontext import JsonLimitError, member
from roadwire.openapi import JSON
from roadwire.routes.editions import EDITIONS, GEOJSON, waypoints
from roadwire.routes.links import Link, links_of, path_of, resolve

ROUTE_HEADERS = {"accept": f"{GEOJSON}, {JSON};q=0.9"}
_WAITING = (*UNFINISHED, "pending", "queued", "processing")
"""A wrong word fails the rule on the status. Waiting on lets the rest be judged."""


@dataclass
class Attempt:
    inputs: dict[str, Any]
    reply: Exchange
    is_stored: bool
    url: str | None = None
    last: Exchange | None = None
    """The latest reply with the route in it."""
    reading: Reading | None = None
    is_deleted: bool = False

    @property
    def is_unroutable(self) -> bool:
        return self.reply.status == 422 or (self.reading is not None and self.reading.status == "failed")

    @property
    def waypoints(self) -> list[tuple[float, ...]]:
        given = member(self.inputs, "waypoints", "coordinates")
        return [found for each in (given if isinstance(given, list) else ()) if (found := position(each))]


@dataclass
class Memory:
    service: Service | None = None
    descriptions: list[Description] = field(default_factory=list)


class Traveller:
    def __init__(self, scene: Scene) -> None:
        self.scene, self.edition = scene, EDITIONS[scene.stage.job.edition]
        self.memory = scene.stage.memory(Memory)
        self.service = self.memory.service = self.memory.service or discover(self._send_get, scene.target.url)
        self.capabilities = self.edition.capabilities(self.service.conformance.json) | {
            name for name, each in self.edition.classes.items() if each == "core"
        }
        self.routes_url = self.service.routes_url(self.edition)
        self.near_metres = scene.target.get("near_metres", DEFAULT_NEAR_METRES)
        self.route_seconds = scene.target.get("route_seconds", DEFAULT_ROUTE_SECONDS)
        self.attempts: list[Attempt] = []
        self.replies: list[Exchange] = []
        self.kept: Any = None
        """What a When step leaves for its Then, besides attempts and replies."""

    @property
    def attempt(self) -> Attempt:
        return self.attempts[-1]

    def need(self, capability: str) -> None:
        if capability not in self.capabilities:
            name = self.edition.classes.get(capability)
            raise NotApplicable(f"The server does not declare the class {name}." if name else "The edition lacks it.")

    def values(self, choice: str) -> list[str]:
        return self.edition.values(self.service.conformance.json, choice)

    def get(self, url: str, operation: str | None = None, headers: Headers | None = None) -> Exchange:
        return _usable(follow(lambda each: self._send_get(each, operation, headers), url, self.scene.target.url))

    def write(self, method: str, url: str, operation: str | None, **options: Any) -> Exchange:
        """Follows the redirects that keep the method, if they keep the resource's name too."""
        for _ in range(MAX_REDIRECTS + 1):
            reply = self._write_once(method, url, operation, **options)
            moved = resolve(url, reply.headers.get("location")) if reply.status in (307, 308) else None
            if moved is None or basename(path_of(moved)) != basename(path_of(url)):
                break
            url = moved
        return reply

    def _write_once(self, method: str, url: str, operation: str | None, **options: Any) -> Exchange:
        """Leave to write to the target does not cover wherever its links lead."""
        host, own = origin_of(url)[1], origin_of(self.scene.target.url)[1]
        if host != own and not (is_loopback(host) and is_loopback(own)):
            raise Blocked(f"The server's link leads to {url}, and Roadproof writes only to the target's own host.")
        return _usable(self.scene.call(method, url, operation, **options))

    def description(self) -> Description:
        """The first OpenAPI document in JSON that the landing page links to, or an empty one."""
        if not self.memory.descriptions:
            landing, found = self.service.landing, None
            for link in links_of(landing.json, landing.url, "service-desc"):
                if found is None and ("json" in link.type or not link.type):
                    try:
                        found = self.get(link.url, headers={"accept": link.type or JSON}).json
                    except Blocked:
                        continue
            self.memory.descriptions.append(Description(found))
        return self.memory.descriptions[0]

    def plain(self) -> dict[str, Any]:
        """The name is never used twice, since some servers take a route's id from it."""
        target = self.scene.target
        return {
            "name": f"Roadproof test {secrets.token_hex(4)}",
            "waypoints": waypoints(target["start"], target["end"]),
        }

    def ask(self, query: Mapping[str, str] | None = None, headers: Headers | None = None, **inputs: Any) -> Attempt:
        return self.post(self.edition.definition(self.plain() | inputs), query, headers)

    def post(self, body: Any, query: Mapping[str, str] | None = None, headers: Headers | None = None) -> Attempt:
        url, headers = with_query(self.routes_url, **(query or {})), {**ROUTE_HEADERS, **(headers or {})}
        reply = self.write("POST", url, "computeRoute", body=body, headers=headers)
        is_stored = "store" in self.capabilities and (query or {}).get("mode") != "sync"
        self.attempts.append(attempt := Attempt(self.edition.inputs_of(body), reply, is_stored))
        if reply.is_success:
            own_links = [each.url for each in links_of(reply.json, reply.url, "self")] * is_stored
            attempt.url = next(filter(None, [resolve(reply.url, reply.headers.get("location")), *own_links]), None)
            self.scene.defer(lambda: self._clean_up(attempt))
        return attempt

    def listed(self, attempt: Attempt, reply: Exchange) -> Link | None:
        items = links_of(reply.json, reply.url, "item")
        by_url = [each for each in items if attempt.url and each.path == path_of(attempt.url)]
        name = attempt.inputs.get("name")
        is_ours = isinstance(name, str) and name.startswith("Roadproof test ")
        return next(iter(by_url or [each for each in items if is_ours and str(name) in (each.title or "")]), None)

    def url_of(self, attempt: Attempt) -> str:
        if not self._locate(attempt):
            raise Blocked("The new route cannot be found: it has no Location, no self link, and is not listed.")
        return attempt.url or ""

    def fetch(self, attempt: Attempt, headers: Headers | None = None, **query: str) -> Exchange:
        return self.get(with_query(self.url_of(attempt), **query), "getRoute", {**ROUTE_HEADERS, **(headers or {})})

    def read(self, exchange: Exchange, attempt: Attempt, *, is_part: bool = False) -> Reading:
        """Holds the reply to the rules for a route."""
        reading = Reading(exchange.json, self.edition)
        context = Context(attempt.waypoints, bool(attempt.inputs.get("name")), attempt.is_stored, now_of(exchange))
        self.scene.record(judge_reply(exchange, reading, context, is_part=is_part), exchange)
        return reading

    def finish(self, attempt: Attempt) -> Attempt:
        """Waits until it is successful or unroutable."""
        if attempt.reply.status == 422:
            return attempt
        if not attempt.reply.is_success:
            raise Blocked(f"The scenario needs a route, and a valid definition got {attempt.reply.summary}")
        if attempt.reply.body and (attempt.reply.status == 200 or self._is_inline(attempt.reply)):
            attempt.last, attempt.reading = attempt.reply, self.read(attempt.reply, attempt)
        if not _is_finished(attempt) and not self.scene.poll(lambda: self._poll(attempt), bool, self.route_seconds):
            raise Blocked(f"A route was not finished within {self.route_seconds:g} s (route_seconds).")
        self.scene.evidence = lambda: attempt.last or attempt.reply
        return attempt

    def route_of(self, attempt: Attempt, keys: str = "start and end") -> Reading:
        """The successful route, with a line."""
        if self.finish(attempt).is_unroutable:
            raise Blocked(
                f"The server finds no route. Check {keys}. It said: {(attempt.last or attempt.reply).summary}"
            )
        if attempt.reading is None or attempt.reading.line is None:
            raise Blocked("The scenario needs a route with an overview, and the reply has none that can be read.")
        return attempt.reading

    def placed_line(self, attempt: Attempt, keys: str = "start and end") -> Line:
        """The route's line, to be compared with places on the earth."""
        line, start = self.route_of(attempt, keys).line, attempt.waypoints[0]
        if line is None or is_swapped(line.positions[0], start, self.near_metres):
            raise Blocked("The route's positions have the latitude first.")
        return line

    def delete(self, attempt: Attempt) -> Exchange:
        url, routes = self.url_of(attempt), path_of(self.routes_url)
        # A wrong Location must not make us delete what is not ours.
        if "/routes/" not in path_of(url) or path_of(url) == routes:
            raise Blocked(f"The new route is said to be at {url}, which is not below /routes, so it is not deleted.")
        reply = self.write("DELETE", url, "deleteRoute")
        attempt.is_deleted = reply.is_success or reply.status == 404
        return reply

    def _send_get(self, url: str, operation: str | None = None, headers: Headers | None = None) -> Exchange:
        return self.scene.call("GET", url, operation, headers=headers)

    def _is_inline(self, reply: Exchange) -> bool:
        """Whether a route that is due in the reply is there, whatever the status."""
        return not self.edition.is_asynchronous and member(reply.json, "features") is not None

    def _locate(self, attempt: Attempt) -> bool:
        if attempt.url is None and "store" in self.capabilities:
            link = self.listed(attempt, self.get(self.routes_url, "listRoutes"))
            attempt.url = link.url if link else None
        return attempt.url is not None

    def _poll(self, attempt: Attempt) -> bool:
        if not (reply := self.fetch(attempt)).is_success:
            raise Blocked(f"The scenario needs the new route, and got {reply.summary}")
        attempt.last, attempt.reading = reply, self.read(reply, attempt)
        return _is_finished(attempt)

    def _clean_up(self, attempt: Attempt) -> None:
        if attempt.is_deleted or not (attempt.is_stored or attempt.url):
            return
        if "delete" not in self.capabilities:
            self.scene.notice(
                "The server declares no way to delete a route, so the test routes stay until it purges them."
            )
        elif not (self._locate(attempt) and self.delete(attempt) and attempt.is_deleted):
            self.scene.notice('Some test routes could not be deleted. Most are named "Roadproof test".')


def _is_finished(attempt: Attempt) -> bool:
    return attempt.reading is not None and str(attempt.reading.status).lower() not in _WAITING


def _usable(exchange: Exchange) -> Exchange:
    if exchange.status in (401, 403):
        raise Blocked(f"The login was refused: {exchange.method} got {exchange.status}. Check headers.")
    if isinstance(exchange.json_error, JsonLimitError):
        raise Blocked(f"A reply is {exchange.json_error}.")
    return exchange


def now_of(exchange: Exchange) -> datetime:
    """By the server's clock, which need not agree with ours."""
    try:
        moment = parsedate_to_datetime(exchange.headers.get("date", ""))
    except (ValueError, OverflowError):
        return datetime.now(UTC)
    return moment.replace(tzinfo=moment.tzinfo or UTC) if 1970 < moment.year < 8000 else datetime.now(UTC)
