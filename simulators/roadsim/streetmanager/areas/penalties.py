"""Fixed penalty notices."""

from dataclasses import dataclass

from roadsim.runtime.settings import BaseSettings, setting
from roadsim.streetmanager.areas.access import Access
from roadsim.streetmanager.areas.applications import Applications
from roadsim.streetmanager.areas.exports import Exports
from roadsim.streetmanager.areas.files import Files
from roadsim.streetmanager.areas.history import History
from roadsim.streetmanager.areas.lists import WORK_FILTERS, Listing, Lists, among, between, row_with_work
from roadsim.streetmanager.areas.on_site import OnSite
from roadsim.streetmanager.areas.permits import Permits
from roadsim.streetmanager.calls import Call, invalid, not_now, restricted
from roadsim.streetmanager.service import Area, serves
from roadsim.streetmanager.store import Record, Table
from roadsim.streetmanager.tables import PERMITS, WORKS

PENALTIES = Table(
    "penalties",
    "fpn_reference_number",
    "fpn_status fpn_offence_type issue_date_time status_changed_date",
    indexes=("issue_date_time",),
    parent=WORKS,
)
_TERMS = (
    *("offence_details", "authorised_officer", "officer_contact_details", "officer_address"),
    *("representations_contact", "representations_contact_address", "payment_methods"),
)


@dataclass(frozen=True)
class PenaltyMove:
    by_authority: bool
    follows: tuple[str, ...]
    event: str


_PAYMENT = PenaltyMove(True, ("issued", "accepted", "disputed"), "fpn_paid")
MOVES = {
    "accepted": PenaltyMove(False, ("issued", "disputed"), "fpn_accepted"),
    "disputed": PenaltyMove(False, ("issued",), "fpn_disputed"),
    "withdrawn": PenaltyMove(True, ("issued", "disputed"), "fpn_withdrawn"),
    "paid": _PAYMENT,
    "paid_discounted": _PAYMENT,
}


@dataclass(frozen=True)
class PenaltySettings(BaseSettings):
    disputed_can_be_paid: bool = setting(True, "Open: a disputed penalty can be marked as paid.")


def _shown(area: Area, penalty: Record) -> Record:
    row = row_with_work(area, penalty)
    return row | {
        "promoter": row["promoter_organisation"],
        "ha_organisation": row["highway_authority"],
        "location": row["location_description"],
        "offence_code": penalty["fpn_offence_type"],
        "issue_date": penalty["issue_date_time"],
        "status": penalty["fpn_status"],
    }


PENALTY_LIST = Listing(
    PENALTIES,
    {
        **WORK_FILTERS,
        **between("start_date", "end_date", "issue_date_time"),
        **between("status_changed_date_from", "status_changed_date_to", "status_changed_date"),
        "status": among("fpn_status"),
        "offence_code": among("fpn_offence_type"),
    },
    {"issue_date_time": "issue_date_time", "status_changed_date": "status_changed_date"},
    _shown,
)


class Penalties(Area):
    tables = (PENALTIES,)
    settings_type = PenaltySettings

    @serves("createPenalty")
    def create(self, call: Call) -> Record:
        return self.issue(call, self[Access].writable_work(call))

    def issue(self, call: Call, work: Record) -> Record:
        case, reference = self[Permits].in_body(call, work), self[Applications].numbered(work[WORKS.key], "-FPN-")
        penalty = {
            PENALTIES.key: reference,
            WORKS.key: work[WORKS.key],
            PERMITS.key: case and case.reference,
            "fpn_status": "issued",
            "fpn_offence_type": call.body["offence_code"],
            "offence_date": self[OnSite].past_time(call, "offence_date"),
            "issue_date_time": call.stamp,
            "status_changed_date": call.stamp,
            **{name: call.body[name] for name in _TERMS},
        }
        self.store.put(PENALTIES, penalty)
        self[Files].link(call, work, "penalty", reference)
        self[History].log(call, work, "fpn_submitted", "FPN", reference)
        return penalty

    @serves("getPenalty")
    def get(self, call: Call) -> Record:
        penalty = self._named(call, self[Access].readable_work(call))
        return _shown(self, penalty) | {"files": self[Files].of("penalty", penalty[PENALTIES.key])}

    @serves("updatePenalty")
    def update(self, call: Call) -> None:
        work, status = self[Access].writable_work(call), call.body["fpn_status"]
        penalty = self._named(call, work)
        if (move := MOVES.get(status)) is None:
            raise invalid("fpn_status", "a penalty is issued only when it is created.")
        self.require_party(call, move)
        self.require_state(penalty["fpn_status"], status)
        self.store.put(PENALTIES, penalty | {"fpn_status": status, "status_changed_date": call.stamp})
        self[History].log(call, work, move.event, "FPN", penalty[PENALTIES.key], call.body.get("status_reason", ""))

    def require_party(self, call: Call, move: PenaltyMove) -> None:
        if move.by_authority != call.has_role("HighwayAuthority"):
            raise restricted()

    def require_state(self, before: str, after: str) -> None:
        is_barred = before == "disputed" and MOVES[after] is _PAYMENT and not self.settings.disputed_can_be_paid
        if is_barred or before not in MOVES[after].follows:
            raise not_now(f"A penalty that is {before} cannot become {after}.")

    @serves("deletePenalty")
    def delete(self, call: Call) -> None:
        work = self[Access].writable_work(call)
        reference = self._named(call, work)[PENALTIES.key]
        self.store.delete(PENALTIES, reference)
        self[Files].remove_all("penalty", reference)
        self[History].log(call, work, "fpn_deleted", "FPN", reference)

    @serves("listPenalties")
    def list_penalties(self, call: Call) -> Record:
        return self[Lists].page(call, PENALTY_LIST)

    @serves("listPenaltyFiles")
    def list_files(self, call: Call) -> Record:
        return self[Files].listed(call, "penalty", call.query[PENALTIES.key])

    @serves("exportPenalties")
    def export(self, call: Call) -> Record:
        return self[Exports].of_list(call, "FPN", PENALTY_LIST, "PenaltyRow")

    def work_members(self, call: Call, work: Record) -> Record:
        return {"fpns": self.latest_of(PENALTIES, work)}

    def _named(self, call: Call, work: Record) -> Record:
        return self.stored(PENALTIES, "fixed penalty notice", call.path["fpnReferenceNumber"], work)
