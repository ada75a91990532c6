"""Translates between HTTP and the implementer."""

from datetime import datetime
from functools import lru_cache
from typing import Any

from roadsim.runtime.messages import Reply, Request
from roadsim.utmc.estate import Requester
from roadsim.utmc.implementer import Implementer, RefusedError, Strategy
from roadwire.times import format_time

_recent_time = lru_cache(maxsize=256)(format_time)
"""Every publication repeats the times of the last changes."""


class Interface:
    def __init__(self, implementer: Implementer) -> None:
        self.implementer = implementer

    def handle(self, request: Request) -> Reply:
        return self.get_status(request) if request.operation == "getStatus" else self.update_trigger(request)

    def get_status(self, request: Request) -> Reply:
        requester_id = request.parameters["serviceRequester"]
        try:
            self.implementer.confirm_requester(self.caller(request), requester_id)
        except RefusedError:
            return Reply(403)
        self.implementer.clock.run_due()
        return Reply(200, self.publication(self.implementer.strategies_of(requester_id)))

    def update_trigger(self, request: Request) -> Reply:
        try:
            caller = self.caller(request)
            requester_id, enabled = self.read_update(request)
            self.implementer.confirm_requester(caller, requester_id)
            strategy = self.implementer.strategy_for(requester_id, request.parameters["strategyId"])
            self.implementer.set_trigger(strategy, enabled)
        except RefusedError as refusal:
            feedback = {"triggerUpdateError": {"value": refusal.error}, "triggerUpdateRejectionReason": refusal.reason}
            return Reply(403, feedback)
        return Reply(200)

    def caller(self, request: Request) -> Requester:
        requester = self.implementer.log_in(request.basic_login())
        if request.parameters["serviceImplementer"] != self.implementer.estate.implementer:
            raise RefusedError("other", f"This implementer is {self.implementer.estate.implementer}.")
        return requester

    def read_update(self, request: Request) -> tuple[str, bool]:
        """The requester's id, and whether the trigger is to be enabled."""
        if request.mistake:
            raise RefusedError("other", request.mistake)
        body, strategy_id = request.json, request.parameters["strategyId"]
        names = {body[name] for name in ("serviceRequester", "triggerRequester") if name in body}
        if len(names) > 1:
            raise RefusedError("other", "serviceRequester and triggerRequester differ.")
        if body.get("strategyId", strategy_id) != strategy_id:
            raise RefusedError("other", "The strategyId in the body differs from the one in the URL.")
        if body["triggerState"]["value"] == "_extended":
            raise RefusedError("other", "No extended trigger state has been agreed.")
        return names.pop(), body["triggerState"]["value"] == "enabled"

    def publication(self, strategies: list[Strategy]) -> dict[str, Any]:
        return {
            "lang": "en",
            "publicationTime": self.time(self.implementer.clock.now()),
            "publicationCreator": {"country": "GB", "nationalIdentifier": self.implementer.estate.implementer},
            "strategyStatuses": [self.status(strategy) for strategy in strategies],
        }

    def status(self, strategy: Strategy) -> dict[str, Any]:
        definition = strategy.definition
        described: dict[str, Any] = {"strategyId": definition.id, "strategyName": definition.name}
        if definition.description is not None:
            described["strategyDescription"] = definition.description
        if definition.easting is not None:
            described |= {"easting": definition.easting, "northing": definition.northing}
        status = {
            "strategyStatus": {"value": "active" if strategy.active else "inactive"},
            "strategyChangeStateTime": self.time(strategy.changed_at),
            "strategy": described,
        }
        if strategy.override:
            status["errorMessage"] = f"An operator holds the strategy {strategy.override}."
        elif strategy.enabled and not strategy.conditions_met:
            status["statusMessage"] = "Triggered, and waiting for local conditions."
        return status

    def time(self, moment: datetime) -> str:
        return _recent_time(moment)
