"""Puts the Street Manager service together for the runtime."""

from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager
from dataclasses import dataclass, make_dataclass
from typing import Any

from roadsim.runtime.settings import Settings, setting
from roadsim.runtime.simulator import ControlCall, Simulator, Surroundings
from roadsim.streetmanager.areas.courier import Courier
from roadsim.streetmanager.areas.notifications import Notifications
from roadsim.streetmanager.faults import all_deviations
from roadsim.streetmanager.gateway import Gateway, VersionedService
from roadsim.streetmanager.service import Service, area_types
from roadwire.streetmanager.interface import load_interface


@dataclass(frozen=True)
class GatewaySettings(Settings):
    state: str = setting("", "An SQLite file that keeps everything across restarts.")
    refuse_unknown_fields: bool = setting(True, "Refuse a body with a field that the interface lacks.")
    v5_needs_close_footpath: bool = setting(False, "Open: demand close_footpath under /v5, as under /v6.")
    requests_per_minute: int = setting(0, "Open: answer 429 beyond this many. 0 for no limit.", most=10**6)


_SETTINGS = (*(kind.settings_type for kind in area_types() if kind.settings_type), GatewaySettings)


class StreetManagerSimulator(Simulator):
    settings_type = make_dataclass("StreetManagerSettings", (), bases=_SETTINGS, frozen=True)
    deviations = all_deviations()
    default_port = 8460
    console = "roadsim.streetmanager.console:StreetManagerConsole"

    def __init__(self, surroundings: Surroundings, settings: Any) -> None:
        self.service = Service(surroundings, settings)
        self.gateway = Gateway(self.service)
        self.http = VersionedService(load_interface(), self.gateway, surroundings.journal, settings)
        self.http.unrouted = self.gateway.unrouted

    def parts(self) -> Sequence[object]:
        return self.gateway, self.service, self.service.store, *self.service.areas.values()

    def reset(self) -> None:
        self.service[Courier].cancel()
        self.service.reset()
        self.service[Notifications].subscribe_receiver()

    def locate(self, origin: str) -> None:
        self.service[Courier].origin = origin

    def target_keys(self) -> dict[str, Any]:
        keys = {name: value for area in self.service.areas.values() for name, value in area.target_keys().items()}
        return keys | {"settle_seconds": 0}

    def remarks(self) -> Sequence[str]:
        return ("The organisations, people and works are invented. /v6 and /latest are served too.",)

    def control_calls(self) -> Sequence[ControlCall]:
        calls = [call for area in self.service.areas.values() for call in area.control_calls()]
        return [ControlCall("GET", "/openapi.json", lambda: load_interface().document), *calls]

    @asynccontextmanager
    async def listening(self) -> AsyncIterator[None]:
        try:
            self.service[Notifications].subscribe_receiver()
            yield
        finally:
            self.service[Courier].cancel()
            self.service.store.close()
