"""Section 74: a warning that works have overrun. Each party has its own status, and few may see the money."""

from dataclasses import dataclass
from decimal import Decimal

from roadsim.runtime.settings import BaseSettings, setting
from roadsim.streetmanager.areas.access import Access
from roadsim.streetmanager.areas.applications import Applications
from roadsim.streetmanager.areas.exports import Exports
from roadsim.streetmanager.areas.files import Files
from roadsim.streetmanager.areas.history import History
from roadsim.streetmanager.areas.lists import WORK_FILTERS, Listing, Lists, among, between, reference_has
from roadsim.streetmanager.areas.schedules import Schedules
from roadsim.streetmanager.areas.timing import require_not_after_today
from roadsim.streetmanager.calls import Call, conflict, invalid, not_now
from roadsim.streetmanager.service import Area, serves
from roadsim.streetmanager.store import Record, Table
from roadsim.streetmanager.tables import PERMITS, WORKS
from roadsim.streetmanager.workdays import day_of, moved, working_days_after

OVERRUNS = Table(
    "overruns", "section_74_reference_number", "permit_reference_number ha_status date_created", parent=WORKS
)


@dataclass(frozen=True)
class Stage:
    event: str
    after: str
    """The authority's statuses at which it comes, where the order is kept."""
    public: str = ""
    sensitive: str = ""
    """Members that show at this stage: to all, and to a StreetWorksAdmin alone."""


_WARNED, _INVOICED = "warning_issued warning_disputed", "draft_invoice_issued"
_NOTE, _PROMOTERS_NOTE = "latest_ha_additional_details", "latest_promoter_additional_details"
_CHARGE = f"{_NOTE} ha_response_number_of_days_overrun draft_invoice_amount"
STAGES = {
    "ha": {
        "warning_issued": Stage("warning_issued", ""),
        "warning_disputed": Stage("warning_disputed", _WARNED, "ha_reason_for_dispute"),
        "charges_ended": Stage("charges_ended", _WARNED, f"site_cleared_date {_NOTE}"),
        _INVOICED: Stage(_INVOICED, f"charges_ended {_INVOICED}", "", f"{_CHARGE} draft_invoice_reference"),
        "resolved": Stage("resolved", _INVOICED, "", f"{_CHARGE} invoice_reference final_agreed_amount"),
        "withdrawn": Stage("withdrawn", f"{_WARNED} charges_ended {_INVOICED}", "", _NOTE),
    },
    "promoter": {
        "acknowledge_overrun_warning": Stage("warning_acknowledged", _WARNED, _PROMOTERS_NOTE),
        "site_visited_and_rectified": Stage(
            "site_visited_and_rectified", _WARNED, f"site_visited_date {_PROMOTERS_NOTE}"
        ),
        "warning_disputed": Stage("warning_disputed", _WARNED, "promoter_reason_for_dispute"),
        "acknowledge_draft_invoice": Stage("draft_invoice_acknowledged", _INVOICED, "", _PROMOTERS_NOTE),
        "charge_under_review": Stage("charge_under_review", _INVOICED, "", _PROMOTERS_NOTE),
        "charge_agreed": Stage("charge_agreed", _INVOICED, "", _PROMOTERS_NOTE),
    },
}
"""By party, as the names of members spell it, and then by that party's status."""
STAGED = {
    name for own in STAGES.values() for each in own.values() for name in f"{each.public} {each.sensitive}".split()
}
_SENT_AS = {
    **dict.fromkeys((_NOTE, _PROMOTERS_NOTE), "additional_details"),
    **dict.fromkeys(("ha_reason_for_dispute", "promoter_reason_for_dispute"), "reason_for_dispute"),
    "ha_response_number_of_days_overrun": "number_of_days_overrun",
}
_FOLLOW_UP = {"reinspection_type": "live_site", "reinspection_category": "site_occupancy"}


@dataclass(frozen=True)
class OverrunSettings(BaseSettings):
    section_74_keeps_order: bool = setting(
        False, "Open: a section 74 goes from warning to clear site, draft invoice and resolution, and skips none."
    )


def _row(area: Area, overrun: Record) -> Record:
    work = area.store.existing(WORKS, overrun[WORKS.key])
    names = {"promoter_organisation_name": "promoter_organisation", "ha_organisation_name": "highway_authority"}
    return overrun | {name: work[own] for name, own in names.items()}


_LIST = Listing(
    OVERRUNS,
    {
        **WORK_FILTERS,
        **between("issue_date_from", "issue_date_to", "date_created"),
        **between("date_created_from", "date_created_to", "date_created"),
        "section_74_ha_status": among("ha_status"),
        OVERRUNS.key: reference_has(),
    },
    {"date_created": "date_created"},
    _row,
)


class Overruns(Area):
    tables = (OVERRUNS,)
    settings_type = OverrunSettings

    @serves("createSection74")
    def create(self, call: Call) -> Record:
        work, body = self[Access].writable_work(call), call.body
        permit = self.cited(PERMITS, PERMITS.key, body[PERMITS.key], work)[PERMITS.key]
        require_not_after_today(call, "inspection_date")
        self.require_first(permit)
        reference = self[Applications].numbered(work[WORKS.key], "-S74-")
        overrun = body | {OVERRUNS.key: reference, WORKS.key: work[WORKS.key], PERMITS.key: permit}
        overrun |= {"ha_status": "warning_issued", "date_created": call.stamp}
        self[Files].link(call, work, "section_74", reference)
        self._save(call, work, overrun, "warning_issued")
        if body["schedule_follow_up_inspection"]:
            soon = body.get("reinspection_date_time") or moved(call.stamp, working_days_after(day_of(call.now), 1))
            self[Schedules].schedule(call, work, {"reinspection_date": soon} | body | _FOLLOW_UP, "reinspection")
        return overrun

    def require_first(self, permit: str) -> None:
        if standing := self.store.find(OVERRUNS, f"{PERMITS.key} = ? AND ha_status != 'withdrawn'", [permit]):
            raise conflict(f"{PERMITS.key}: the permit has {standing[0][OVERRUNS.key]} already. Withdraw that first.")

    @serves("getSection74")
    def get(self, call: Call) -> Record:
        overrun = self._named(call, self[Access].readable_work(call))
        hidden = STAGED - self.visible(overrun, self.sees_money(call, overrun))
        shown = {name: value for name, value in overrun.items() if name not in hidden}
        return shown | {"files": self[Files].of("section_74", overrun[OVERRUNS.key])}

    def sees_money(self, call: Call, overrun: Record) -> bool:
        is_party = self[Access].side(call, self.store.existing(WORKS, overrun[WORKS.key])) is not None
        return is_party and call.has_role("StreetWorksAdmin")

    def visible(self, overrun: Record, with_money: bool) -> set[str]:
        stages = [own[status] for party, own in STAGES.items() if (status := overrun.get(f"{party}_status"))]
        return {name for each in stages for name in f"{each.public} {each.sensitive * with_money}".split()}

    @serves("updateSection74", "answerSection74")
    def move(self, call: Call) -> None:
        work, body = self[Access].writable_work(call), call.body
        overrun, party = self._named(call, work), "ha" if call.has_role("HighwayAuthority") else "promoter"
        stage = STAGES[party][status := body["status"]]
        self.require_due(overrun["ha_status"], party, status)
        require_not_after_today(call, "site_cleared_date", "site_visited_date")
        for name in ("draft_invoice_amount", "final_agreed_amount"):
            if int(Decimal(str(body.get(name, 0))).as_tuple().exponent) < -2:
                raise invalid(name, "must have at most two decimal places.")
        given = {name: body.get(_SENT_AS.get(name, name)) for name in f"{stage.public} {stage.sensitive}".split()}
        if status == "resolved":
            # The draft's amount shows beside the final one, and is not stated again.
            del given["draft_invoice_amount"]
        overrun |= given | {f"{party}_status": status, f"latest_{party}_response_date": call.stamp}
        self._save(call, work, overrun, stage.event)

    def require_due(self, standing: str, party: str, status: str) -> None:
        after = STAGES[party][status].after.split()
        if not after:
            raise invalid("status", "warning_issued is only ever the first.")
        answers_an_invoice = party == "promoter" and after == [_INVOICED]
        is_ordered = self.settings.section_74_keeps_order or answers_an_invoice
        if standing in ("resolved", "withdrawn") or (is_ordered and standing not in after):
            raise not_now(f"A section 74 that is {standing} cannot become {status}.")

    def work_members(self, call: Call, work: Record) -> Record:
        return {"section74s": self.latest_of(OVERRUNS, work)}

    @serves("listSection74s")
    def list_overruns(self, call: Call) -> Record:
        return self[Lists].page(call, _LIST)

    @serves("listSection74Files")
    def list_files(self, call: Call) -> Record:
        return self[Files].listed(call, "section_74", call.query[OVERRUNS.key])

    @serves("exportSection74s")
    def export(self, call: Call) -> Record:
        return self[Exports].of_list(call, "SECTION_74", _LIST, "OverrunRow")

    def _named(self, call: Call, work: Record) -> Record:
        return self.stored(OVERRUNS, "section 74", call.path["section74ReferenceNumber"], work)

    def _save(self, call: Call, work: Record, overrun: Record, event: str) -> None:
        """Anyone may read the history, so it gets none of the details."""
        self.store.put(OVERRUNS, overrun)
        self[History].log(call, work, f"section_74_{event}", "Section74", overrun[OVERRUNS.key])
