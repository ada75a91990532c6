"""The implementer's state and rules, free of HTTP."""

import hmac
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Literal

from roadsim.runtime.clock import Clock
from roadsim.utmc.estate import Definition, Estate, Requester

Error = Literal["strategyIdDoesNotExist", "accessDenied", "notAuthenticated", "other"]


class RefusedError(Exception):
    def __init__(self, error: Error, reason: str) -> None:
        super().__init__(reason)
        self.error = error
        self.reason = reason


@dataclass
class Strategy:
    definition: Definition
    enabled: bool
    conditions_met: bool
    override: str | None
    locked: bool
    changed_at: datetime
    active: bool = False

    @property
    def should_be_active(self) -> bool:
        return self.override == "active" if self.override else self.enabled and self.conditions_met


class Implementer:
    def __init__(self, estate: Estate, clock: Clock, status_lag_seconds: float = 0.0) -> None:
        self.estate = estate
        self.clock = clock
        self._lag = status_lag_seconds
        self._by_username = {requester.username: requester for requester in estate.requesters}
        self.strategies: dict[str, Strategy] = {}
        self.reset()

    def reset(self) -> None:
        an_hour_ago = self.clock.now() - timedelta(hours=1)
        self.strategies = {
            d.id: Strategy(d, d.trigger == "enabled", d.conditions_met, d.override, d.locked, an_hour_ago)
            for d in self.estate.strategies
        }
        for strategy in self.strategies.values():
            strategy.active = strategy.should_be_active

    def log_in(self, login: tuple[str, str] | None) -> Requester:
        username, password = login or ("", "")
        requester = self._by_username.get(username)
        if requester is None or not hmac.compare_digest(password.encode(), requester.password.encode()):
            raise RefusedError("notAuthenticated", "The username or password is missing or wrong.")
        return requester

    def confirm_requester(self, caller: Requester, requester_id: str) -> None:
        if requester_id != caller.id:
            raise RefusedError("notAuthenticated", "That requester id does not belong to this login.")

    def strategies_of(self, requester_id: str) -> list[Strategy]:
        return [strategy for strategy in self.strategies.values() if strategy.definition.requester == requester_id]

    def strategy_for(self, requester_id: str, strategy_id: str) -> Strategy:
        strategy = self.strategies.get(strategy_id)
        if strategy is None:
            raise RefusedError("strategyIdDoesNotExist", "No strategy has that id.")
        if strategy.definition.requester != requester_id:
            raise RefusedError("accessDenied", "That strategy is agreed for another requester.")
        return strategy

    def set_trigger(self, strategy: Strategy, enabled: bool) -> None:
        if strategy.locked:
            raise RefusedError("other", "The strategy is locked against remote requests.")
        strategy.enabled = enabled
        if lag := self.status_lag():
            due = self.clock.seconds() + lag
            self.clock.call_at(due, lambda: self.evaluate(strategy, datetime.fromtimestamp(due, UTC)))
        else:
            self.evaluate(strategy, self.clock.now())

    def status_lag(self) -> float:
        return self._lag

    def evaluate(self, strategy: Strategy, moment: datetime) -> None:
        if strategy.active != strategy.should_be_active:
            strategy.active = strategy.should_be_active
            strategy.changed_at = moment
