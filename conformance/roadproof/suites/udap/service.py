"""Calls the REST API. Whatever a call creates is removed when the scenario ends, and no token is ever shown."""

import math
import re
import time
from collections.abc import Callable, Mapping
from email.utils import parsedate_to_datetime
from typing import Any

from roadproof.engine.checks import Blocked
from roadproof.engine.exchange import Exchange
from roadproof.engine.scene import NO_BODY, Scene
from roadproof.engine.trace import Trace
from roadproof.suites.udap import DEFAULT_SETTLE_SECONDS
from roadproof.suites.udap.rules import API
from roadwire.jsontext import member

_TOKENS = re.compile(rb'"token"\s*:\s*"([^"\\]{6,500})"')
_DATE_LAG_SECONDS = 2
"""A Date header is cut to the second, and servers renew it once a second."""


class ServiceClock:
    """How far the service's clock is ahead of ours: at least `least`, and at most `most`."""

    def __init__(self) -> None:
        self.least, self.most = -math.inf, math.inf

    def learn(self, exchange: Exchange) -> None:
        try:
            ahead = parsedate_to_datetime(exchange.headers["date"]).timestamp() - time.time()
        except (KeyError, ValueError, OverflowError):
            return
        self.least = max(self.least, ahead)
        self.most = max(self.least, min(self.most, ahead + exchange.seconds + _DATE_LAG_SECONDS))

    def earliest(self) -> float:
        return time.time() + (0.0 if math.isinf(self.least) else self.least)

    def now(self) -> float:
        """Our own time, unless the service has shown that its own differs."""
        return time.time() + (0.0 if self.least <= 0 <= self.most else (self.least + self.most) / 2)


class Service:
    def __init__(self, scene: Scene, trace: Trace) -> None:
        self.scene = scene
        self.clock = scene.stage.memory(ServiceClock)
        self.settle_seconds: float = scene.target.get("settle_seconds", DEFAULT_SETTLE_SECONDS)
        self._trace = trace
        self._deleted: set[str] = set()

    def call(
        self,
        token: str | None,
        operation: str,
        name: str | None = None,
        *,
        body: Any = NO_BODY,
        query: Mapping[str, str] | None = None,
    ) -> Exchange:
        described = API.operations[operation]
        path = {each.name: name or "" for each in described.parameters if each.location == "path"}
        exchange = self.scene.send(operation, path, query=query, body=body, headers={"x-authorization": token})
        self.clock.learn(exchange)
        for secret in _TOKENS.findall(exchange.body):
            self.scene.stage.redactor.hide(secret.decode(errors="replace"))
        self._trace.add("API", "sent", f"{described.method} {described.path}", f"answered {exchange.status}")
        if exchange.is_success and described.method == "DELETE" and name:
            self._deleted.add(f"{operation} {name} {token}")
        if (
            exchange.is_success
            and described.method == "POST"
            and isinstance(uuid := member(exchange.json, "uuid"), str)
        ):
            self.scene.defer(lambda: self._remove(token, operation.replace("create", "delete"), uuid))
        return exchange

    def eventually(self, call: Callable[[], Exchange], is_done: Callable[[Exchange], object]) -> Exchange:
        return self.scene.poll(call, is_done, self.settle_seconds)

    def _remove(self, creator: str | None, operation: str, uuid: str) -> None:
        if not uuid or f"{operation} {uuid} {creator}" in self._deleted:
            return
        replies = []
        # One who was wrongly allowed to create it may not be allowed to delete it.
        for token in dict.fromkeys(filter(None, (creator, self.scene.target.get("admin_token")))):
            replies.append(self.call(token, operation, uuid))
            if replies[-1].is_success:
                return
        if replies and not self.call(token, operation.replace("delete", "read"), uuid).is_refusal:
            raise Blocked(f"DELETE {replies[0].url} got {replies[0].summary}")


def succeeded(exchange: Exchange) -> bool:
    return exchange.is_success


def refused(exchange: Exchange) -> bool:
    return exchange.is_refusal


def entries(exchange: Exchange) -> list[Any]:
    return exchange.json if exchange.is_success and isinstance(exchange.json, list) else []
