"""Puts the D-TRO service together for the runtime."""

import sqlite3
from collections.abc import AsyncIterator, Mapping, Sequence
from contextlib import asynccontextmanager, suppress
from pathlib import Path
from typing import Any, ClassVar

from roadsim.dtro.accounts import Accounts
from roadsim.dtro.faults import DEVIATIONS
from roadsim.dtro.finder import Finder
from roadsim.dtro.gateway import Gateway
from roadsim.dtro.publishing import Publishing
from roadsim.dtro.reading import Reading
from roadsim.dtro.register import Register
from roadsim.dtro.samples import AUTHORITIES
from roadsim.dtro.seeding import seed_own, seed_samples
from roadsim.dtro.settings import DtroSettings, listed
from roadsim.dtro.store import Store
from roadsim.dtro.vetting import Vetter
from roadsim.runtime.http import HttpService
from roadsim.runtime.simulator import ControlCall, Simulator, Surroundings
from roadwire.dtro.api import CURRENT, api_in
from roadwire.dtro.recast import SAMPLE_VERSIONS
from roadwire.dtro.schemas import NoSchemaError, Schemas
from roadwire.errors import InputError

_ICD_VERSION = "3.2.4"
_READ_BYTES = 64 * 2**20
"""Well past the gateway's limit, so that a client that is refused has finished sending, and reads why."""


class DtroSimulator(Simulator):
    settings_type = DtroSettings
    deviations = DEVIATIONS
    default_port = 8450
    console = "roadsim.dtro.console:DtroConsole"
    check_settings: ClassVar[Mapping[str, object]] = {"https": True, "orders": 30}

    def __init__(self, surroundings: Surroundings, settings: DtroSettings) -> None:
        self._launch, self._settings, clock = surroundings.launch, settings, surroundings.clock
        edition = self._launch.edition or CURRENT
        self._is_current, self._clock = edition == CURRENT, clock
        schemas = Schemas.given(Path(settings.schemas)) if settings.schemas else Schemas()
        rule_id_name = settings.rule_id_name if self._is_current else ""
        self.vetter = Vetter(schemas, *self._versions(schemas), clock, rule_id_name)
        state = Path(settings.state) if settings.state else None
        self.store = Store(state, edition, index_condition_sets=settings.index_condition_sets)
        self._skipped: list[Path] = []
        if self.store.is_new:
            self._seed()
        self._learn_codes()
        # So that the first search is as quick as the rest.
        self.store.index()
        self.accounts = Accounts(clock, settings.tra_code, settings.token_seconds)
        self.register = Register(self.store, self.vetter, clock, settings, refuses_twins=self._is_current)
        self.finder = Finder(self.store, is_within=settings.geometry_match == "within")
        self.reading = Reading(self.register, self.finder, self.accounts, settings, is_current=self._is_current)
        self.publishing = Publishing(self.register, self.accounts, settings)
        self.gateway = Gateway(self.accounts, self.reading, self.publishing, settings)
        self.http = HttpService(api_in(edition), self.gateway, surroundings.journal, settings)
        self.http.unrouted, self.http.max_request_bytes = self.gateway.unrouted, _READ_BYTES

    def _versions(self, schemas: Schemas) -> tuple[list[str], list[str]]:
        """Those that it knows, and those that it takes."""
        usable = []
        for version in schemas.versions():
            with suppress(NoSchemaError):
                schemas.of(version)
                usable.append(version)
        active = listed(self._settings.active_versions) or (usable[-3:] if self._is_current else [_ICD_VERSION])
        active = usable if active == ["all"] else active
        if unknown := [each for each in active if each not in usable]:
            raise InputError(f"active_versions: there is no schema for {unknown[0]}. Give --schemas DIR.")
        return [each for each in usable if self._is_current or each in (_ICD_VERSION, *active)], active

    def _seed(self) -> None:
        now, data = int(self._clock.seconds()), self._launch.data
        versions = ["4.0.0", "4.0.0", "4.0.0", "3.5.1"] if self._is_current else [_ICD_VERSION]
        active = [each for each in self.vetter.active if each in SAMPLE_VERSIONS]
        try:
            with self.store.transaction():
                self.store.clear()
                codes: set[int] = set()
                if data:
                    codes, self._skipped = seed_own(self.store, data, self.vetter.schemas, now)
                else:
                    versions = [each for each in versions if each in active] or active or versions
                    seed_samples(self.store, self._launch.seed, self._settings.orders, now, versions)
                self.store.note("codes", ",".join(map(str, sorted(codes))))
        except sqlite3.OperationalError as error:
            raise InputError(f"{self._settings.state}: cannot be written: {error}.") from None

    def _learn_codes(self) -> None:
        named = listed(f"{self._settings.other_tra_codes},{self.store.fact('codes')}")
        self.vetter.codes = {self._settings.tra_code, *(each.code for each in AUTHORITIES), *map(int, named)}

    def parts(self) -> Sequence[object]:
        return self.accounts, self.vetter, self.register, self.finder, self.reading, self.publishing, self.gateway

    def reset(self) -> None:
        self._seed()
        self._learn_codes()
        self.gateway.reset()

    def target_keys(self) -> dict[str, Any]:
        publisher, consumer = self.accounts.publisher, self.accounts.consumer
        return {
            "client_id": publisher.client_id,
            "client_secret": publisher.secret,
            "tra_code": publisher.tra_code,
            "foreign_tra_code": next(each.code for each in AUTHORITIES if each.code != publisher.tra_code),
            "consumer_client_id": consumer.client_id,
            "consumer_client_secret": consumer.secret,
        }

    def remarks(self) -> Sequence[str]:
        count = self.finder.undeleted(self.store.index()).sum()
        remarks = [f"It holds {count} live orders, and takes the versions {', '.join(self.vetter.active)}."]
        if self._launch.data and not self.store.is_new:
            remarks.append(f"{self._settings.state} already had its orders, so --data was not loaded.")
        return remarks + [f"{str(path)!a} is skipped: it is no order." for path in self._skipped]

    def control_calls(self) -> Sequence[ControlCall]:
        return (ControlCall("GET", "/applications", self._applications),)

    def _applications(self) -> list[dict[str, Any]]:
        return [
            vars(each) | {"client_secret": each.secret, "user_id": each.user_id} for each in self.accounts.applications
        ]

    @asynccontextmanager
    async def listening(self) -> AsyncIterator[None]:
        try:
            yield
        finally:
            self.store.close()
