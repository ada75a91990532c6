"""Puts the controllers together for the runtime."""

import asyncio
import random
import socket
from collections.abc import AsyncIterator, Mapping, Sequence
from contextlib import ExitStack, asynccontextmanager
from pathlib import Path
from typing import Any, ClassVar

from roadsim.runtime.simulator import ControlCall, SocketSimulator, Surroundings
from roadsim.runtime.sockets import allow_many_connections, listen
from roadsim.vlog.controller import Controller
from roadsim.vlog.faults import DEVIATIONS
from roadsim.vlog.junction import junction_itf
from roadsim.vlog.orders import calls_for
from roadsim.vlog.output import Output, Scribe
from roadsim.vlog.policy import Policy
from roadsim.vlog.replay import Replay, require_log
from roadsim.vlog.settings import QUICK_PLAN, VlogSettings
from roadsim.vlog.station import Connection, Station
from roadwire.errors import InputError
from roadwire.hosts import authority
from roadwire.itf.topology import load_topology, read_topology
from roadwire.vlog.timeline import find_timezone

MAX_CATCH_UP = 50
"""Tenths of a second. After a longer hold-up, or a jump of the clock, the plan goes on where it was."""
_WATCHED_SECONDS = 40
_PHASES = 50


class VlogSimulator(SocketSimulator):
    settings_type = VlogSettings
    deviations = DEVIATIONS
    default_port = 7070
    console = "roadsim.vlog.console:VlogConsole"
    check_settings: ClassVar[Mapping[str, object]] = QUICK_PLAN

    def __init__(self, surroundings: Surroundings, settings: VlogSettings) -> None:
        if surroundings.launch.data:
            raise InputError("vlog takes no --data. Give your junction with --itf, or a log with --replay.")
        if settings.speed != 1 and not settings.replay:
            raise InputError("--speed is for --replay. A plan runs faster with --set time_scale=0.5.")
        if settings.replay:
            require_log(Path(settings.replay))
        self.settings, self.control_port, self._surroundings = settings, settings.control_port, surroundings
        self._own_itf = None if settings.itf or settings.replay else junction_itf(settings.time_scale)
        self.topology = read_topology(Path(settings.itf)) if settings.itf else None
        if self._own_itf:
            self.topology = load_topology(self._own_itf.encode())
        self.policy = Policy(settings.time_scale)
        self.scribe = Scribe(find_timezone(settings.timezone), round(10 * settings.heartbeat_seconds))
        self._block = round(10 * settings.reference_seconds)
        new_replay = self._new_replay if settings.replay else None
        self.stations = [Station(number + 1, surroundings.journal, new_replay) for number in range(settings.count)]
        self._listeners: list[socket.socket] = []
        self.reset()

    def _new_replay(self) -> Replay:
        return Replay(Path(self.settings.replay), self.settings.speed, Output(self.scribe), self._block)

    def parts(self) -> Sequence[object]:
        return self.policy, self.scribe

    def reset(self) -> None:
        topology = None if self.settings.replay else self.topology
        for station in self.stations:
            chance = random.Random(f"{self._surroundings.launch.seed}/{station.number}")
            output = Output(self.scribe)
            station.restart(Controller(topology, self.policy, output, self._block, chance) if topology else None)

    def take(self, listener: socket.socket, cleanup: ExitStack) -> None:
        launch = self._surroundings.launch
        if launch.port + len(self.stations) > 65536:
            raise InputError(f"--port {launch.port} leaves no room for {len(self.stations)} controllers.")
        allow_many_connections()
        ports = (launch.port and launch.port + step for step in range(1, len(self.stations)))
        self._listeners = [listener, *(cleanup.enter_context(listen(launch.host, port)) for port in ports)]
        for station, each in zip(self.stations, self._listeners, strict=True):
            station.url = f"tcp://{authority(self._surroundings.public_host, each.getsockname()[1])}"

    @asynccontextmanager
    async def listening(self) -> AsyncIterator[None]:
        loop = asyncio.get_running_loop()
        servers = [
            await loop.create_server(lambda station=station: Connection(station), sock=listener)  # type: ignore[misc]
            for station, listener in zip(self.stations, self._listeners, strict=True)
        ]
        # Real controllers do not all speak in the same instant.
        crews = min(len(self.stations), _PHASES)
        ticking = [loop.create_task(self._tick(self.stations[n::crews], n / crews / 10)) for n in range(crews)]
        try:
            yield
        finally:
            for task in ticking:
                task.cancel()
            for server, station in zip(servers, self.stations, strict=True):
                server.close()
                station.restart(None)

    async def _tick(self, stations: Sequence[Station], lag: float) -> None:
        def seconds() -> float:
            return self._surroundings.clock.seconds() - lag

        last = int(10 * seconds())
        while True:
            is_behind = int(10 * seconds()) != last
            await asyncio.sleep(0 if is_behind else 0.101 - seconds() % 0.1)
            now = int(10 * seconds())
            tenths = range(last + 1 if 0 <= now - last <= MAX_CATCH_UP else now, now + 1)
            for station in stations:
                station.live(tenths)
            last = now

    def target_keys(self) -> dict[str, Any]:
        settings = self.settings
        keys: dict[str, Any] = {"timezone": settings.timezone}
        if settings.itf:
            keys["itf"] = str(Path(settings.itf).resolve())
        if settings.time_scale < 1:
            keys["watch_seconds"] = round(_WATCHED_SECONDS * settings.time_scale, 1)
        return keys | {"reference_seconds": settings.reference_seconds}

    def side_files(self) -> Mapping[str, tuple[str, str]]:
        return {"itf": ("itf.xml", self._own_itf)} if self._own_itf else {}

    def remarks(self) -> Sequence[str]:
        others = [f"Controller {each.number} is at {each.url}" for each in self.stations[1:]]
        return others if len(others) <= 10 else [*others[:10], f"GET /_sim/controllers lists all {len(self.stations)}"]

    def control_calls(self) -> Sequence[ControlCall]:
        return calls_for(self.stations)
