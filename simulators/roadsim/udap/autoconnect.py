"""Keeps a session going for each V-Log TLC that asks for one, and its ITF in step with a folder."""

from base64 import b64encode
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from roadsim.udap.devices import Devices
from roadsim.udap.model import VLOG, Authorization, RefusedError, Session, Tlc, key_of
from roadsim.udap.registry import Registry
from roadwire.errors import InputError
from roadwire.files import read_bytes

Create = Callable[[Authorization, dict[str, Any]], Session]


class AutoConnect:
    def __init__(self, registry: Registry, devices: Devices, create: Create) -> None:
        self._registry, self._devices, self._create = registry, devices, create
        self._settings, self._sessions = devices.settings, devices.sessions
        self._folder = Path(self._settings.topology_folder) if self._settings.topology_folder else None
        if self._folder and not self._folder.is_dir():
            raise InputError(f"topology_folder: {self._folder} is not a folder.")
        self._own: dict[Tlc, Session] = {}
        self._complaints: dict[Tlc, str] = {}

    def reset(self) -> None:
        self._own.clear()
        self._complaints.clear()
        self._round()

    def _round(self) -> None:
        self._sessions.clock.call_later(self._settings.auto_connect_seconds, self._round)
        files = (
            {key_of(p.stem): p for p in self._folder.glob("*") if p.suffix.lower() == ".xml"} if self._folder else {}
        )
        complaints: dict[Tlc, str] = {}
        for tlc in [each for each in self._registry.tlcs.values() if each.details]:
            for task in (partial(self._synchronise, files.get(key_of(tlc.identifier))), self.connect):
                try:
                    task(tlc, tlc.details or {})
                except (RefusedError, InputError) as error:
                    complaints.setdefault(tlc, str(error))
        for tlc, complaint in complaints.items() - self._complaints.items():
            self._devices.streams.journal.add(partial(dict, kind="vlog", tlc=tlc.identifier, detail=complaint))
        self._complaints = complaints
        self._own = {tlc: session for tlc, session in self._own.items() if not session.ended}

    def _synchronise(self, path: Path | None, tlc: Tlc, details: dict[str, Any]) -> None:
        """A file that is no valid ITF leaves the last good one in place."""
        if (
            path
            and details["itfSynchronization"]
            and (itf := b64encode(read_bytes(path)).decode()) != details.get("itf")
        ):
            details |= {"itfVersion": self._devices.topology(itf).version or "", "itf": itf}
            if tlc in self._own:
                self._sessions.end(self._own[tlc], "The TLC has a new ITF")

    def connect(self, tlc: Tlc, details: dict[str, Any]) -> None:
        holders = self._sessions.holders.get((tlc.domain, key_of(tlc.identifier)), ())
        if not details["autoConnect"] or any(each.type == "TLC" for each in holders):
            return
        if not details.get("itf"):
            raise RefusedError(400, f"topology_folder has no {tlc.identifier}.xml.")
        self._registry.require_authorized(tlc, details["authorization"])
        device = {"tlcIdentifier": tlc.identifier, **{name: details[name] for name in ("host", "port", "itf")}}
        body = {"domain": tlc.domain, "type": "TLC", "protocol": VLOG, "details": device}
        self._own[tlc] = self._create(self._registry.authorizations[details["authorization"]], body)
