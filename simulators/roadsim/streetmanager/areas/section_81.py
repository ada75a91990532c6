"""Section 81: an authority tells a promoter of defective apparatus, or of works that nobody has claimed."""

from roadsim.streetmanager.areas.access import DEFAULT_WORKSTREAM, Access
from roadsim.streetmanager.areas.exports import Exports
from roadsim.streetmanager.areas.files import Files
from roadsim.streetmanager.areas.history import History
from roadsim.streetmanager.areas.lists import WORK_FILTERS, Listing, Lists, among, between, reference_has, row_with_work
from roadsim.streetmanager.areas.permits import Case, Permits
from roadsim.streetmanager.areas.schedules import Schedules
from roadsim.streetmanager.areas.timing import require_not_after_today
from roadsim.streetmanager.areas.works import Works
from roadsim.streetmanager.calls import Call, conflict, invalid, not_now, restricted
from roadsim.streetmanager.service import Area, serves
from roadsim.streetmanager.store import Record, Table
from roadsim.streetmanager.tables import ORGANISATIONS, PERMITS, WORKS

STATUS = "section_81_status"
NOTICES = Table(
    "apparatus_notices",
    "section_81_reference_number",
    f"{STATUS} section_81_severity section_81_type date_created status_changed_date",
    {"permit": lambda notice: (notice.get("linked_permit") or {}).get(PERMITS.key)},
    indexes=("permit",),
    parent=WORKS,
)
_OPEN = "issued acknowledged accepted accepted_fixed rejected"
AUTHORITYS_MOVES = {"resolved_by_ha": _OPEN, "cancelled": _OPEN}
PROMOTERS_MOVES = {
    "acknowledged": "issued",
    "accepted": "issued acknowledged rejected",
    "rejected": "issued acknowledged accepted",
    "accepted_fixed": "accepted",
}
"""Each status, and those that it may follow."""
_STATED = (
    *("location_description", "location_types", "inspection_date", "section_81_type", "other_type_details"),
    *("additional_details", "inspector_name", "inspector_contact_number"),
)
_OF_APPARATUS = ("section_81_severity", "made_safe_by_ha")
_PROMOTERS_SAY = ("promoter_status", "promoter_status_changed_date", "promoter_response", "section_81_work_type")
_CHOICES = {name: f"section_81_{name}" for name in ("status", "severity", "type")}
_LIST = Listing(
    NOTICES,
    {
        **WORK_FILTERS,
        **between("issue_date_from", "issue_date_to", "date_created"),
        **between("status_changed_date_from", "status_changed_date_to", "status_changed_date"),
        **{name: among(name) for name in _CHOICES.values()},
        NOTICES.key: reference_has(),
    },
    {"status_changed_date": "status_changed_date"},
    lambda area, notice: row_with_work(area, notice) | {"issue_date": notice["date_created"]},
)


class ApparatusNotices(Area):
    tables = (NOTICES,)

    @serves("createSection81")
    def create(self, call: Call) -> Record:
        body = call.body
        require_not_after_today(call, "inspection_date")
        work = self.open_work(call)
        notice: Record = {name: body.get(name) for name in (*_STATED, *self.graded(body["section_81_type"]))}
        notice |= {NOTICES.key: f"{work[WORKS.key]}-S81", WORKS.key: work[WORKS.key], "date_created": call.stamp}
        self[Files].link(call, work, "section_81", notice[NOTICES.key])
        self._save(call, work, notice | {STATUS: "issued", "status_changed_date": call.stamp}, "submitted")
        self[Schedules].follow(call, work, {"inspection_type": "section_81", "inspection_category": None})
        return notice

    def open_work(self, call: Call) -> Record:
        if call.body["highway_authority_swa_code"] != call.organisation:
            raise restricted()
        details = {
            "workstream_prefix": DEFAULT_WORKSTREAM,
            "work_status": "section_81",
            "works_location_description": call.body["location_description"],
            **dict.fromkeys(("work_start_date", "work_end_date"), call.body["inspection_date"]),
        }
        stem = self.store.existing(ORGANISATIONS, call.organisation)["prefix"] + "S81"
        work = self[Works].open(call, call.body | details, stem)
        self[History].log(call, work, "section_81_works_record_created", "Work", work[WORKS.key])
        return work

    def graded(self, kind: str) -> tuple[str, ...]:
        """The members that unattributed works lack."""
        return () if kind.startswith("unattributed_works") else _OF_APPARATUS

    @serves("getSection81")
    def get(self, call: Call) -> Record:
        notice = self._named(call, self[Access].readable_work(call))
        return row_with_work(self, notice) | {"files": self[Files].of("section_81", notice[NOTICES.key])}

    @serves("updateSection81")
    def update(self, call: Call) -> None:
        work, status, reason = self[Access].writable_work(call), call.body[STATUS], call.body.get("status_reason")
        notice = self._named(call, work)
        if status == "issued":
            raise invalid(STATUS, "a section 81 is issued again only by reassigning it.")
        self.require_own_move(call, status)
        self.require_after(notice, status, (PROMOTERS_MOVES | AUTHORITYS_MOVES)[status])
        if status in PROMOTERS_MOVES:
            remedies = {"accepted": call.body.get("work_type"), "accepted_fixed": notice.get("section_81_work_type")}
            notice.update(zip(_PROMOTERS_SAY, (status, call.stamp, reason, remedies.get(status)), strict=True))
        self._save(call, work, notice | {STATUS: status, "status_changed_date": call.stamp}, status, reason or "")

    def require_own_move(self, call: Call, status: str) -> None:
        if (status in AUTHORITYS_MOVES) != call.has_role("HighwayAuthority"):
            raise restricted()

    def require_after(self, notice: Record, what: str, statuses: str) -> None:
        if notice[STATUS] not in statuses.split():
            raise not_now(f"A section 81 that is {notice[STATUS]} cannot be {what}.")

    @serves("reassignSection81")
    def reassign(self, call: Call) -> None:
        work, name = self[Access].writable_work(call), "new_organisation_reference"
        notice, promoter = self._named(call, work), self[Works].organisation(call.body, name, "PROMOTER", "HA")
        self.require_after(notice, "reassigned", "rejected cancelled")
        if call.body[name] == work["promoter_swa_code"]:
            raise invalid(name, "must be another promoter than the present one.")
        if link := notice.get("linked_permit"):
            case = self[Permits].case_of(self.store.existing(PERMITS, link[PERMITS.key]))
            self._relink(call, case, notice, None, "The section 81 was reassigned.")
        details = f"From {work['promoter_organisation']} to {promoter['name']}"
        self.store.put(WORKS, work := work | self[Works].promoter_details(promoter))
        notice |= dict.fromkeys(_PROMOTERS_SAY) | {STATUS: "issued", "status_changed_date": call.stamp}
        self._save(call, work, notice, "reassigned", details)

    @serves("linkSection81")
    def link(self, call: Call) -> Record:
        case = self[Permits].writable(call)
        notice = self._in_body(call, case)
        self.require_unlinked(case, notice)
        self._relink(call, case, notice, {name: case.permit[name] for name in (WORKS.key, PERMITS.key)})
        return notice | {"section_81_work_reference_number": notice[WORKS.key]}

    def require_unlinked(self, case: Case, notice: Record) -> None:
        if link := notice.get("linked_permit"):
            raise conflict(f"{NOTICES.key}: it is linked to {link[PERMITS.key]} already.")
        if other := self._linked_to(case.permit):
            raise conflict(f"The permit is linked to {other[NOTICES.key]} already.")

    @serves("unlinkSection81")
    def unlink(self, call: Call) -> None:
        case = self[Permits].writable(call)
        notice = self._in_body(call, case)
        if notice != self._linked_to(case.permit):
            raise not_now(f"The permit is not linked to {notice[NOTICES.key]}.")
        self._relink(call, case, notice, None, call.body["unlink_reason"])

    def work_members(self, call: Call, work: Record) -> Record:
        return {"section_81": self.store.get(NOTICES, f"{work[WORKS.key]}-S81")}

    def permit_members(self, call: Call, permit: Record) -> Record:
        return {"linked_section_81": self._linked_to(permit)}

    @serves("listSection81s")
    def list_notices(self, call: Call) -> Record:
        return self[Lists].page(call, _LIST)

    @serves("listSection81Files")
    def list_files(self, call: Call) -> Record:
        return self[Files].listed(call, "section_81", call.query[NOTICES.key])

    @serves("exportSection81s")
    def export(self, call: Call) -> Record:
        return self[Exports].of_list(call, "SECTION_81", _LIST, "ApparatusRow", _CHOICES)

    def _named(self, call: Call, work: Record) -> Record:
        return self.stored(NOTICES, "section 81", call.path["section81ReferenceNumber"], work)

    def _in_body(self, call: Call, case: Case) -> Record:
        """One promoter must have both. Its users can all write in the default workstream, where the notice is."""
        if (notice := self.store.get(NOTICES, reference := call.body[NOTICES.key].upper())) is None:
            raise invalid(NOTICES.key, f"there is no section 81 {reference}.")
        if self.store.existing(WORKS, notice[WORKS.key])["promoter_swa_code"] != case.work["promoter_swa_code"]:
            raise invalid(NOTICES.key, "it is assigned to another promoter than the permit's.")
        return notice

    def _linked_to(self, permit: Record) -> Record | None:
        return next(iter(self.store.find(NOTICES, "permit = ?", [permit[PERMITS.key]])), None)

    def _relink(self, call: Call, case: Case, notice: Record, link: Record | None, reason: str = "") -> None:
        """It is in the history of both works."""
        notice["linked_permit"], event = link, "linked_to_permit" if link else "unlinked_from_permit"
        self._save(call, self.store.existing(WORKS, notice[WORKS.key]), notice, event, reason)
        self[History].log(call, case.work, f"section_81_{event}", "Section81", notice[NOTICES.key], reason)

    def _save(self, call: Call, work: Record, notice: Record, event: str, details: str = "") -> None:
        self.store.put(NOTICES, notice)
        self[History].log(call, work, f"section_81_{event}", "Section81", notice[NOTICES.key], details)
