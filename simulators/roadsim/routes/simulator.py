"""Puts the routing server together for the runtime."""

from collections.abc import AsyncIterator, Mapping, Sequence
from contextlib import asynccontextmanager
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any, ClassVar

from roadsim.routes.callbacks import Callbacks
from roadsim.routes.faults import DEVIATIONS
from roadsim.routes.interface import Interface
from roadsim.routes.offer import Offer
from roadsim.routes.planner import Pace, Planner
from roadsim.routes.processes import Processes
from roadsim.routes.roads.model import Places
from roadsim.routes.roads.network import Network
from roadsim.routes.roads.town import town
from roadsim.runtime.http import HttpService
from roadsim.runtime.settings import Settings, setting
from roadsim.runtime.simulator import Simulator, Surroundings
from roadwire.errors import InputError
from roadwire.routes.editions import EDITIONS, FIRST

TOWNS = ("town", "town-planned")
shared_town = cache(town)
"""A network never changes, so simulators in one process share it."""


@dataclass(frozen=True)
class RoutesSettings(Settings):
    osm: str = setting("", "An OpenStreetMap extract to route on. By default an invented town.")
    classes: str = setting("", "The conformance classes to have, with commas between. By default all.")
    language: str = setting("en", "The Content-Language, which should be that of the road names.")
    accepted_seconds: float = setting(0.02, "How long an asynchronous route waits before it runs.")
    running_seconds: float = setting(0.03, "The least time for which it runs.")
    purge_hours: float = setting(12.0, "How long a route is kept after it was last read.")


class RoutesSimulator(Simulator):
    settings_type = RoutesSettings
    deviations = DEVIATIONS
    default_port = 8430
    console = "roadsim.routes.console:RoutesConsole"
    check_settings: ClassVar[Mapping[str, object]] = {"accepted_seconds": 0, "running_seconds": 0.005}

    def __init__(self, surroundings: Surroundings, settings: RoutesSettings) -> None:
        launch, self.settings = surroundings.launch, settings
        if launch.data:
            raise InputError("routes takes no --data. Give a road network with --osm.")
        if not (settings.language.isascii() and settings.language.replace("-", "").isalnum()):
            raise InputError("The setting language must be a language tag, such as en or de-LI.")
        networks = _networks(settings.osm)
        offer = Offer.of(EDITIONS[launch.edition or FIRST.name], settings.classes, tuple(networks))
        pace = Pace(settings.accepted_seconds, settings.running_seconds, settings.purge_hours * 3600)
        self.planner = Planner(networks, surroundings.clock, pace, launch.seed)
        self.callbacks = Callbacks(launch.allow_outbound, surroundings.journal, settings.language)
        scheme = "https" if settings.https else "http"
        self.interface = Interface(offer, self.planner, self.callbacks, settings.language, scheme)
        self.interface.others = Processes(self.interface).handlers()
        self.http = HttpService(offer.api, self.interface.web, surroundings.journal, settings)
        self.http.answers_head = True
        self.http.unrouted = lambda request, allowed: self.interface.web.unrouted(request, allowed)

    def offer(self, classes: str) -> None:
        """Has only these classes from now on."""
        self.interface.offer = Offer.of(self.interface.offer.edition, classes, tuple(self.planner.networks))
        self.http.offer(self.interface.offer.api)

    def parts(self) -> Sequence[object]:
        interface = self.interface
        return self.planner, self.callbacks, interface, interface.web, interface.reader, interface.writer

    def reset(self) -> None:
        self.planner.reset()
        self.callbacks.cancel()

    @asynccontextmanager
    async def listening(self) -> AsyncIterator[None]:
        try:
            yield
        finally:
            self.reset()
            self.planner.close()

    @cached_property
    def places(self) -> Places:
        return next(iter(self.planner.networks.values())).places()

    def target_keys(self) -> dict[str, Any]:
        places = self.places
        keys: dict[str, Any] = {"start": list(places.start), "end": list(places.end)}
        if places.via:
            keys["via"] = [list(each) for each in places.via]
        for name, limit in (("height", places.low_bridge), ("weight", places.weak_bridge)):
            if limit:
                keys |= {
                    f"{name}_start": list(limit.start),
                    f"{name}_end": list(limit.end),
                    f"{name}_limit": limit.value,
                }
        # Its places lie on its roads, and its callbacks come at once.
        return keys | {"near_metres": 50, "callback_seconds": 3}

    def remarks(self) -> Sequence[str]:
        if self.settings.osm:
            return ["Routes are made from data of the OpenStreetMap contributors, under the ODbL."]
        return ["The town is invented. It has nothing to do with the real roads at these positions."]


def _networks(osm: str) -> dict[str, Network]:
    if not osm:
        return {name: shared_town(name) for name in TOWNS}
    from roadsim.routes.roads.osm import load_osm

    return {"osm": load_osm(Path(osm))}
