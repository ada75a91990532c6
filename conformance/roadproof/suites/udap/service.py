"""Calls the REST API. Whatever a call creates is removed when the scenario ends, and no token is ever shown."""

import json
import math
import re
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from email.utils import parsedate_to_datetime
from typing import Any

from roadproof.engine.checks import Blocked
from roadproof.engine.exchange import Exchange
from roadproof.engine.scene import NO_BODY, Scene
from roadproof.engine.trace import Trace
from roadproof.suites.udap import DEFAULT_SETTLE_SECONDS
from roadproof.suites.udap.rules import API
from roadwire.jsontext import member

_TOKENS = re.compile(rb'"token"\s*:\s*"((?:[^"\\]|\\.){6,})"')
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


class Existing(set[str]):
    """The uuids that were there before the run. They are never changed or deleted."""


class Service:
    def __init__(self, scene: Scene, trace: Trace) -> None:
        self.scene = scene
        self.clock = scene.stage.memory(ServiceClock)
        self.settle_seconds: float = scene.target.get("settle_seconds", DEFAULT_SETTLE_SECONDS)
        self._trace = trace
        self._deleted: set[str] = set()
        self._removed: set[str] = set()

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
            with suppress(ValueError):
                self.scene.stage.redactor.hide(json.loads(b'"%s"' % secret).encode(errors="replace").decode())
        self._trace.add("API", "sent", f"{described.method} {described.path}", f"answered {exchange.status}")
        if exchange.is_success and described.method == "DELETE" and name:
            self._deleted.add(f"{operation} {name} {token}")
        uuid = member(exchange.json, "uuid") if exchange.is_success and described.method == "POST" else None
        if uuid and isinstance(uuid, str):
            if uuid in self.scene.stage.memory(Existing):
                raise Blocked(f"POST {described.path} gave a record that was there before the run, and is not ours.")
            self.scene.defer(lambda: self._remove(token, operation.replace("create", "delete"), uuid))
        return exchange

    def eventually(self, call: Callable[[], Exchange], is_done: Callable[[Exchange], object]) -> Exchange:
        return self.scene.poll(call, is_done, self.settle_seconds)

    def insist(self, token: str | None, operation: str, name: str | None = None, *, body: Any) -> Exchange:
        """Repeats a refused request for a while, since what it names may have been created only just now."""
        return self.eventually(lambda: self.call(token, operation, name, body=body), lambda r: not r.is_refusal)

    def _remove(self, creator: str | None, operation: str, uuid: str) -> None:
        if f"{operation} {uuid} {creator}" in self._deleted:
            return
        # One who was wrongly allowed to create it may not be allowed to delete it.
        logins = list(dict.fromkeys(filter(None, (creator, self.scene.target.get("admin_token")))))
        # If no step deleted anything, a refusal means that it is too new to be found, not that it is gone.
        may_be_gone = bool(self._deleted - self._removed)
        self._removed.update(f"{operation} {uuid} {login}" for login in logins)

        def delete() -> bool:
            return any(self.call(login, operation, uuid).is_success for login in logins)

        if not logins or self.scene.poll(delete, bool, 0 if may_be_gone else self.settle_seconds):
            return
        if not (read := self.call(logins[-1], operation.replace("delete", "read"), uuid)).is_refusal:
            raise Blocked(f"{read.url} could not be deleted.")


def succeeded(exchange: Exchange) -> bool:
    return exchange.is_success


def refused(exchange: Exchange) -> bool:
    return exchange.is_refusal


def entries(exchange: Exchange) -> list[Any]:
    return exchange.json if exchange.is_success and isinstance(exchange.json, list) else []


def require_list(exchange: Exchange) -> Exchange:
    """A list that fails leaves everything out, which proves nothing."""
    if not (exchange.is_success and isinstance(exchange.json, list)):
        raise Blocked(f"The scenario needs a list from {exchange.url}, and got {exchange.summary}")
    return exchange
