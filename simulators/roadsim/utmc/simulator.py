"""Puts the UTMC implementer together for the runtime."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from roadsim.runtime.http import HttpService
from roadsim.runtime.settings import Settings, setting
from roadsim.runtime.simulator import ControlCall, NotFoundError, Simulator, Surroundings
from roadsim.utmc.estate import SPECS, load_estate, sample_estate
from roadsim.utmc.faults import DEVIATIONS
from roadsim.utmc.faults.variations import LATE_SECONDS
from roadsim.utmc.implementer import Implementer, Strategy
from roadsim.utmc.interface import Interface
from roadwire.openapi import load_api
from roadwire.times import format_time

_LOCAL_CHANGE = {
    "type": "object",
    "additionalProperties": False,
    "properties": {
        "conditions_met": {"type": "boolean"},
        "override": {"enum": ["active", "inactive", None]},
        "locked": {"type": "boolean"},
    },
}


@dataclass(frozen=True)
class UtmcSettings(Settings):
    status_lag_seconds: float = setting(0.0, "How long a status takes to follow its trigger.")


class UtmcSimulator(Simulator):
    settings_type = UtmcSettings
    deviations = DEVIATIONS
    default_port = 8410
    console = "roadsim.utmc.console:UtmcConsole"
    check_settings: ClassVar[Mapping[str, object]] = {"https": True}

    def __init__(self, surroundings: Surroundings, settings: UtmcSettings) -> None:
        launch = surroundings.launch
        estate = load_estate(launch.data) if launch.data else sample_estate(launch.seed)
        self.settings = settings
        self.implementer = Implementer(estate, surroundings.clock, settings.status_lag_seconds)
        self.interface = Interface(self.implementer)
        self.http = HttpService(load_api(SPECS / "openapi.yaml"), self.interface, surroundings.journal, settings)

    def parts(self) -> Sequence[object]:
        return self.implementer, self.interface

    def reset(self) -> None:
        self.implementer.reset()

    def target_keys(self) -> dict[str, Any]:
        estate = self.implementer.estate
        strategy = min(estate.strategies, key=lambda each: (not each.follows_trigger, each.locked))
        requester = next(each for each in estate.requesters if each.id == strategy.requester)
        keys = {
            "username": requester.username,
            "password": requester.password,
            "implementer": estate.implementer,
            "requester": requester.id,
            "strategy": strategy.id,
            "activates": strategy.follows_trigger,
            # Room for the variation late-status, which can be switched on after this is written.
            "settle_seconds": round(self.settings.status_lag_seconds + 2 * LATE_SECONDS, 3),
        }
        if foreign := next((each for each in estate.strategies if each.requester != requester.id), None):
            keys |= {"foreign_strategy": foreign.id, "foreign_requester": foreign.requester}
        if idle := next((each for each in estate.requesters if not self.implementer.strategies_of(each.id)), None):
            keys |= {"idle_requester": idle.id, "idle_username": idle.username, "idle_password": idle.password}
        return keys

    def control_calls(self) -> Sequence[ControlCall]:
        return (
            ControlCall("GET", "/strategies", lambda: [_view(each) for each in self.implementer.strategies.values()]),
            ControlCall("GET", "/strategies/{strategy_id:path}", lambda strategy_id: _view(self._named(strategy_id))),
            ControlCall("PATCH", "/strategies/{strategy_id:path}", self._change_locally, _LOCAL_CHANGE),
        )

    def _named(self, strategy_id: str) -> Strategy:
        if strategy_id not in self.implementer.strategies:
            raise NotFoundError(f"There is no strategy {strategy_id}.")
        return self.implementer.strategies[strategy_id]

    def _change_locally(self, changes: dict[str, Any], strategy_id: str) -> dict[str, Any]:
        strategy = self._named(strategy_id)
        for name, value in changes.items():
            setattr(strategy, name, value)
        self.implementer.evaluate(strategy, self.implementer.clock.now())
        return _view(strategy)


def _view(strategy: Strategy) -> dict[str, Any]:
    return {
        "id": strategy.definition.id,
        "name": strategy.definition.name,
        "requester": strategy.definition.requester,
        "trigger": "enabled" if strategy.enabled else "disabled",
        "conditions_met": strategy.conditions_met,
        "override": strategy.override,
        "locked": strategy.locked,
        "status": "active" if strategy.active else "inactive",
        "changed_at": format_time(strategy.changed_at),
    }
