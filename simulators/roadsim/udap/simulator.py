"""Puts the UDAP broker together for the runtime."""

import random
import threading
from collections.abc import Mapping, Sequence
from contextlib import AbstractAsyncContextManager
from typing import Any, ClassVar

from roadsim.runtime.http import HttpService
from roadsim.runtime.simulator import ControlCall, NotFoundError, Simulator, Surroundings
from roadsim.udap.access import Access
from roadsim.udap.autoconnect import AutoConnect
from roadsim.udap.devices import Devices
from roadsim.udap.faults import DEVIATIONS
from roadsim.udap.interface import Interface
from roadsim.udap.listeners import Listeners
from roadsim.udap.registry import Registry
from roadsim.udap.samples import add_samples, sample_keys
from roadsim.udap.sessions import Sessions
from roadsim.udap.settings import SHORT_TIMERS, UdapSettings
from roadsim.udap.streams import Streams
from roadsim.udap.views import Views
from roadwire.data import data_dir
from roadwire.errors import InputError
from roadwire.its import codec
from roadwire.openapi import load_api


class UdapSimulator(Simulator):
    settings_type = UdapSettings
    deviations = DEVIATIONS
    default_port = 8420
    console = "roadsim.udap.console:UdapConsole"
    check_settings: ClassVar[Mapping[str, object]] = SHORT_TIMERS
    has_own_tls = True

    def __init__(self, surroundings: Surroundings, settings: UdapSettings) -> None:
        if surroundings.launch.data:
            raise InputError("udap takes no --data. Register your own TLCs with POST /tlcs and the admin token.")
        self.settings = settings
        self._seed = surroundings.launch.seed
        self._random = random.Random()
        self.registry = Registry(self._random)
        self.sessions = Sessions(surroundings.clock, settings, self.registry.new_secret)
        self.streams = Streams(self.sessions, surroundings.journal)
        self.listeners = Listeners(self.streams, surroundings)
        self.devices = Devices(self.streams, surroundings.launch.allow_outbound)
        self.interface = Interface(Access(self.registry), self.devices, Views(self.listeners))
        self._auto_connect = AutoConnect(self.registry, self.devices, self.interface.open_session)
        api = load_api(data_dir("specs") / "udap" / "openapi.yaml")
        self.http = HttpService(api, self.interface, surroundings.journal, settings)
        self.reset()

    def parts(self) -> Sequence[object]:
        interface, streams = self.interface, self.streams
        administration = interface, interface.access, interface.views, self.registry
        return (
            *administration,
            self.sessions,
            streams,
            streams.supervisor,
            self.listeners,
            self.devices,
            self._auto_connect,
        )

    def reset(self) -> None:
        self.sessions.clear()
        for link in list(self.streams.links):
            self.streams.close(link, "The service was reset")
        self._random.seed(self._seed)
        self.registry.clear()
        add_samples(self.registry, self.settings.tlcs)
        self._auto_connect.reset()

    def listening(self) -> AbstractAsyncContextManager[None]:
        # Otherwise the first V-Log session would hold up every stream while the ASN.1 is compiled.
        threading.Thread(target=codec.prepare, daemon=True).start()
        return self.listeners.open()

    def target_keys(self) -> dict[str, Any]:
        tolerance = min(2.0, self.settings.keep_alive_seconds / 2)
        return sample_keys(self.settings.tlcs) | {
            "timezone": self.settings.timezone,
            "timestamps_seconds": self.settings.timestamps_seconds,
            "tolerance_seconds": tolerance,
            "settle_seconds": max(1.0, 2 * tolerance),
        }

    def control_calls(self) -> Sequence[ControlCall]:
        return (
            ControlCall("GET", "/sessions", self._active),
            ControlCall("POST", "/reconnect", self._reconnect_all),
            ControlCall("POST", "/sessions/{token}/reconnect", self._reconnect),
        )

    def _active(self) -> list[dict[str, Any]]:
        return [self.interface.views.log(session) for session in self.sessions.active.values()]

    def _reconnect_all(self) -> dict[str, int]:
        tokens = [token for token, session in self.sessions.active.items() if session.link]
        return {"ordered": sum(self._reconnect(token)["ordered"] for token in tokens)}

    def _reconnect(self, token: str) -> dict[str, int]:
        session = self.sessions.active.get(token)
        if session is None or session.link is None:
            raise NotFoundError("No connected session has that token.")
        self.streams.order_reconnect(session.link)
        return {"ordered": 1}
