"""Finds, moves, stores and shows permits, for every area that acts on one."""

from dataclasses import dataclass

from roadsim.runtime.settings import BaseSettings, setting
from roadsim.streetmanager.areas.access import Access
from roadsim.streetmanager.areas.history import History
from roadsim.streetmanager.calls import Call, Refusal, not_now
from roadsim.streetmanager.service import Area, serves
from roadsim.streetmanager.store import Record, Table
from roadsim.streetmanager.tables import LATEST, PERMITS, WORKS, end_of, start_of
from roadsim.streetmanager.transitions import MOVES, UNDECIDED, Move

_DECISIONS = ("granted", "granted_auto", "refused", "refused_auto", "revoked")
_SHOWN_ON_WORK = ("works_coordinates", "works_location_description", "description_of_work")


@dataclass(frozen=True)
class PermitSettings(BaseSettings):
    refused_can_be_cancelled: bool = setting(True, "Open: a refused permit can be cancelled.")
    start_during_changes: bool = setting(True, "Open: works can start while a modification request stands.")
    revoked_can_be_followed: bool = setting(True, "Open: a new permit can follow a revoked one that is not cancelled.")


@dataclass(frozen=True)
class Case:
    """A permit with its work. Both are changed in place, and then saved."""

    work: Record
    permit: Record

    @property
    def reference(self) -> str:
        return str(self.permit["permit_reference_number"])

    @property
    def kind(self) -> str:
        if self.permit["work_category"] == "paa":
            return "paa"
        return "immediate" if self.permit["work_type"] == "immediate" else "planned"

    @property
    def is_decided(self) -> bool:
        return self.permit.get("assessment_status") in _DECISIONS

    @property
    def state(self) -> str:
        status = str(self.permit["permit_status"])
        return UNDECIDED if status == "closed" and not self.is_decided else status

    def event(self, what: str) -> str:
        return f"{'paa' if self.kind == 'paa' else 'permit'}_{what}"


class Permits(Area):
    tables = (PERMITS,)
    settings_type = PermitSettings

    def named(self, call: Call, work: Record) -> Case:
        return Case(work, self.stored(PERMITS, "permit", call.path["permitReferenceNumber"], work))

    def writable(self, call: Call) -> Case:
        """The permit in the path, or with none there the work's active one."""
        work = self[Access].writable_work(call)
        if "permitReferenceNumber" in call.path:
            return self.named(call, work)
        if (case := self.active(work)) is None:
            raise not_now("The work has no permit.")
        return case

    def active(self, work: Record) -> Case | None:
        permit = self.store.get(PERMITS, work.get("active_permit_reference"))
        return Case(work, permit) if permit else None

    def in_body(self, call: Call, work: Record) -> Case | None:
        reference = call.body.get(PERMITS.key)
        return Case(work, self.cited(PERMITS, PERMITS.key, reference, work)) if reference else None

    def case_of(self, permit: Record) -> Case:
        return Case(self.store.existing(WORKS, permit["work_reference_number"]), permit)

    def allowed(self, case: Case, action: str) -> Move:
        if not case.permit["is_active_permit"]:
            raise not_now(f"Only the latest permit of a work can be {action}.")
        state = (case.kind, case.state, case.work["work_status"])
        for move in MOVES:
            if move.fits(action, *state) and (move.setting is None or getattr(self.settings, move.setting)):
                return move
        what = {"paa": "A PAA", "immediate": "An immediate permit", "planned": "A planned permit"}[case.kind]
        raise not_now(f"{what} cannot be {action} while it is {case.permit['permit_status']} and its works {state[2]}.")

    def move(self, call: Call, case: Case, action: str) -> None:
        move = self.allowed(case, action)
        if move.permit_becomes:
            case.permit.update(permit_status=move.permit_becomes, status_changed_date=call.stamp)
        case.work["work_status"] = move.works_become or case.work["work_status"]

    def save(self, call: Call, case: Case, event: str | None = None, details: str = "", topic: str = "") -> None:
        """Stores both, and with an event logs it."""
        work, permit = case.work, case.permit
        permit["date_modified"] = call.stamp
        if permit["is_active_permit"]:
            work.update({name: permit[name] for name in _SHOWN_ON_WORK}, active_permit_reference=case.reference)
            work.update(work_start_date=start_of(permit), work_end_date=end_of(permit))
            work["work_start_time"] = permit.get("actual_start_date") or permit.get("proposed_start_time")
            work["work_end_time"] = permit.get("actual_stop_date") or permit.get("proposed_end_time")
            self.store.put(WORKS, work)
        self.store.put(PERMITS, permit)
        if event:
            topic = topic or ("PAA" if case.kind == "paa" else "Permit" if case.is_decided else "Application")
            self[History].log(call, work, event, topic, case.reference, details)

    def shown(self, call: Call, case: Case) -> Record:
        shown = case.work | case.permit
        for area in self.service.areas.values():
            shown |= area.permit_members(call, case.permit)
        return shown

    def work_members(self, call: Call, work: Record) -> Record:
        permits = self.store.find(
            PERMITS, "work_reference_number = ?", [work[WORKS.key]], order="id DESC", limit=LATEST
        )
        return {"permits": permits, "active_permit": self.shown(call, Case(work, permits[0])) if permits else None}

    def fall_due(self, call: Call, table: Table, record: Record) -> None:
        self.deem(call, self.case_of(record))

    def deem(self, call: Call, case: Case) -> None:
        self.move(call, case, "deemed")
        case.permit.update(is_deemed=True, assessment_status="granted", assessment_status_changed_date=call.stamp)
        self.save(call, case, case.event("deemed"))

    @serves("getPermit")
    def get_permit(self, call: Call) -> Record:
        """Even those who are shut out of the workstream may see a permit."""
        return self.shown(call, self.named(call, self[Access].named_work(call)))

    @serves("getEarliestPermit")
    def get_earliest_permit(self, call: Call) -> Record:
        where = "work_reference_number = ? AND actual_start_date IS NOT NULL"
        work = self[Access].readable_work(call)
        if not (found := self.store.find(PERMITS, where, [work[WORKS.key]], order="actual_start_date", limit=1)):
            raise Refusal(404, "No permit of this work has been started.")
        return found[0]
