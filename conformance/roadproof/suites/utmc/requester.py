"""The requester that the harness plays."""

import time
from base64 import b64encode
from dataclasses import dataclass
from typing import Any

from roadproof.engine.checks import Blocked
from roadproof.engine.exchange import Exchange
from roadproof.engine.scene import Scene
from roadproof.suites.utmc import DEFAULT_SETTLE_SECONDS
from roadproof.suites.utmc.messages import STATUS, TRIGGER, Reading, error_of, readings

Login = tuple[str, str] | None
OWN_LOGIN: Any = object()
DECLINED = ("other", "accessDenied", "_extended")


@dataclass
class Memory:
    """What the run knows of the agreed strategy."""

    found_as: Any = None
    was_touched: bool = False
    acceptance: Exchange | None = None
    """The reply to the first valid update."""
    moving_until: float = 0.0
    """Until when an earlier update may still change the status."""
    settled_trigger: str | None = None
    """The trigger's state, while the status is known to have followed it."""


class Requester:
    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self.id: str = scene.target["requester"]
        self.strategy: str = scene.target["strategy"]
        self.login: tuple[str, str] = (scene.target["username"], scene.target["password"])
        self.settle_seconds: float = scene.target.get("settle_seconds", DEFAULT_SETTLE_SECONDS)
        self.memory = scene.stage.memory(Memory)
        self.replies: list[Exchange] = []
        """Of the When steps."""
        self.noted: Reading | None = None

    @property
    def reply(self) -> Exchange:
        return self.replies[-1]

    @property
    def resting_trigger(self) -> str:
        """A trigger cannot be read, so the status at the start stands for it."""
        return "enabled" if self.memory.found_as == "active" else "disabled"

    def invent(self) -> str:
        return f"no-such-{self.scene.random.getrandbits(16):04x}"

    def get_status(self, requester: str | None = None, login: Login = OWN_LOGIN) -> Exchange:
        path = {"serviceImplementer": self.scene.target["implementer"], "serviceRequester": requester or self.id}
        return self.scene.send(STATUS, path, headers=self._authorization(login))

    def read(self) -> Reading:
        exchange = self.get_status()
        for reading in readings(exchange) or ():
            if reading.id == self.strategy:
                return reading
        raise Blocked(f"The status of {self.strategy} cannot be read: {exchange.summary}")

    def update(self, state: str, strategy: str | None = None, requester: str | None = None) -> dict[str, Any]:
        """A body that satisfies both the standard's example and its schema."""
        names = dict.fromkeys(("serviceRequester", "triggerRequester"), requester or self.id)
        return {"triggerState": {"value": state}, **names, "strategyId": strategy or self.strategy}

    def put(self, body: Any, strategy: str | None = None, login: Login = OWN_LOGIN, **headers: str) -> Exchange:
        self.scene.need_writes()
        is_own = strategy in (None, self.strategy)
        if is_own and not self.memory.was_touched:
            self.memory.was_touched = True
            self.scene.stage.cleanups.append(self._restore)
        path = {"serviceImplementer": self.scene.target["implementer"], "strategyId": strategy or self.strategy}
        labels = {name.replace("_", "-"): value for name, value in headers.items()}
        try:
            return self.scene.send(TRIGGER, path, body=body, headers=self._authorization(login) | labels)
        finally:
            if is_own and body != self.update(self.memory.settled_trigger or ""):
                self.memory.settled_trigger = None
                self.memory.moving_until = time.monotonic() + self.settle_seconds

    def set_trigger(self, state: str) -> Exchange:
        exchange = self.put(self.update(state))
        if self.memory.acceptance is None or exchange.is_success:
            self.memory.acceptance = exchange
        return exchange

    def require_accepted(self, exchange: Exchange) -> None:
        if not exchange.is_success:
            verb = "declines" if exchange.status == 403 and error_of(exchange) in DECLINED else "does not accept"
            raise Blocked(f"The target {verb} a valid update of {self.strategy}: {exchange.summary}")

    def await_calm(self) -> None:
        """Waits until no earlier update can still move the status."""
        self.scene.wait(self.memory.moving_until - time.monotonic())

    def await_state(self, state: str) -> Reading:
        return self.scene.poll(self.read, lambda reading: reading.state == state, self.settle_seconds)

    def _restore(self) -> None:
        exchange = self.put(self.update(self.resting_trigger))
        if self.memory.acceptance is None or not self.memory.acceptance.is_success:
            return
        if not exchange.is_success:
            raise Blocked(f"Setting the trigger of {self.strategy} to {self.resting_trigger} got {exchange.summary}")
        if self.memory.found_as not in ("active", "inactive"):
            self.scene.notice(f"The first status of {self.strategy} was not plain, so its trigger was left disabled.")
        elif self.scene.target.get("activates"):
            # So that whoever looks next, a second run included, finds the status at rest.
            self.await_state(self.memory.found_as)

    def _authorization(self, login: Login) -> dict[str, str | None]:
        login = self.login if login is OWN_LOGIN else login
        if login is None:
            return {"authorization": None}
        encoded = b64encode(":".join(login).encode()).decode()
        self.scene.stage.redactor.hide(encoded)
        return {"authorization": f"Basic {encoded}"}
