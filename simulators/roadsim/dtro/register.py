"""The service's core: what publishing does to the stored orders. A refused write stores nothing."""

import uuid
from dataclasses import replace

from roadsim.dtro.accounts import Application
from roadsim.dtro.refusals import refusal
from roadsim.dtro.settings import DtroSettings
from roadsim.dtro.store import Entry, Revision, Store
from roadsim.dtro.vetting import Vetter
from roadsim.runtime.clock import Clock
from roadwire.dtro.order import sources_of
from roadwire.dtro.rules import Node
from roadwire.dtro.schemas import parse_version


class Register:
    def __init__(
        self, store: Store, vetter: Vetter, clock: Clock, settings: DtroSettings, *, refuses_twins: bool
    ) -> None:
        self.store, self.vetter = store, vetter
        self._clock, self._settings, self._refuses_twins = clock, settings, refuses_twins

    def now(self) -> int:
        return int(self._clock.seconds())

    def find(self, order_id: str) -> Entry:
        entry = self.store.entry(order_id)
        if entry is None or entry.deleted is not None:
            raise refusal(404, f"D-TRO with id {order_id} not found.")
        return entry

    def revisions(self, entry: Entry) -> list[Revision]:
        """Newest first, from what it is now."""
        return [Revision(entry.updated, entry.version, self.store.data(entry)), *self.store.former(entry)]

    def create(self, caller: Application, version: str, data: Node) -> str:
        self.admit(caller, version, data)
        with self.store.transaction():
            self.refuse_twin(version, data, None)
            entry = Entry(str(uuid.uuid4()), self.store.next_number(), self.now(), self.now(), None, version)
            self.store.put(entry, data)
        return entry.id

    def update(self, caller: Application, order_id: str, version: str, data: Node) -> None:
        self.admit(caller, version, data)
        with self.store.transaction():
            entry = self.find(order_id)
            if self._settings.guards_ownership:
                self._require_owner(caller, entry)
            self.refuse_older(version, entry)
            self._revise(replace(entry, version=version), data)

    def delete(self, caller: Application, order_id: str) -> None:
        with self.store.transaction():
            entry = self.find(order_id)
            if self._settings.guards_ownership:
                self._require_owner(caller, entry)
            self.store.mark_deleted(entry, max(self.now(), entry.updated))

    def assign(self, order_id: str, tra_code: int) -> None:
        with self.store.transaction():
            entry = self.find(order_id)
            data = self.store.data(entry)
            for source, _ in sources_of(data):
                source |= {"currentTraOwner": tra_code, "actionType": "amendment"}
            self._revise(entry, data)

    def add_provisions(self, caller: Application, order_id: str, provisions: list[Node]) -> list[str]:
        with self.store.transaction():
            entry = self.find(order_id)
            data, held = self._open(caller, entry)
            held += provisions
            self._revise_provisions(entry, data)
            ids = [str(uuid.uuid4()) for _ in provisions]
            for provision_id, provision in zip(ids, provisions, strict=True):
                self.store.name_provision(provision_id, order_id, provision["reference"])
        return ids

    def replace_provision(self, caller: Application, provision_id: str, provision: Node | None) -> None:
        """With None, it is taken out."""
        unknown = refusal(404, f"Provision with id {provision_id} not found.")
        with self.store.transaction():
            if (found := self.store.provision(provision_id)) is None:
                raise unknown
            entry = self.find(found[0])
            data, held = self._open(caller, entry)
            if (index := next((n for n, each in enumerate(held) if each["reference"] == found[1]), None)) is None:
                raise unknown
            held[index : index + 1] = [] if provision is None else [provision]
            self._revise_provisions(entry, data)
            if provision is None:
                self.store.forget_provision(provision_id)
            else:
                self.store.name_provision(provision_id, entry.id, provision["reference"])

    def admit(self, caller: Application, version: str, data: Node) -> None:
        self.vetter.require_active(version)
        self.vetter.vet(version, data, caller.tra_code)

    def refuse_twin(self, version: str, data: Node, own_id: str | None) -> None:
        twins = [each for each in self.store.twins(version, data) if each != own_id] if self._refuses_twins else []
        if twins:
            raise refusal(409, f"The D-TRO with id {twins[0]} has the same content.")

    def refuse_older(self, version: str, entry: Entry) -> None:
        if (parse_version(version) or ()) < (parse_version(entry.version) or ()):
            raise refusal(400, f"An order of version {entry.version} cannot go back to {version}.")

    def _revise(self, entry: Entry, data: Node) -> None:
        # Its own content again is acknowledged, and is no change.
        if entry.id not in self.store.twins(entry.version, data):
            self.refuse_twin(entry.version, data, entry.id)
            self.store.put(replace(entry, updated=max(self.now(), entry.updated)), data)

    def _open(self, caller: Application, entry: Entry) -> tuple[Node, list[Node]]:
        """An order's data, and the list of provisions in it. Of a consultation, that of its first source."""
        self._require_owner(caller, entry)
        self.vetter.require_active(entry.version)
        data = self.store.data(entry)
        source = next(sources_of(data))[0]
        if not isinstance(source.get("provision"), list):
            raise refusal(400, "This order has no list of provisions. Update it whole.")
        return data, source["provision"]

    def _revise_provisions(self, entry: Entry, data: Node) -> None:
        self.vetter.vet(entry.version, data, None)
        self._revise(entry, data)

    def _require_owner(self, caller: Application, entry: Entry) -> None:
        if self.store.described(entry.number)[1].owner != caller.tra_code:
            raise refusal(403, "The order is another authority's.")
