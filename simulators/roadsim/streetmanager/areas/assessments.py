"""What an authority decides of a permit, and a promoter's cancelling of it."""

from roadsim.streetmanager.areas.hs2 import HighSpeedRail
from roadsim.streetmanager.areas.permits import Case, Permits
from roadsim.streetmanager.areas.sites import REINSTATEMENTS
from roadsim.streetmanager.calls import Call, invalid, not_now
from roadsim.streetmanager.service import Area, serves
from roadsim.streetmanager.store import Record
from roadsim.streetmanager.tables import PERMITS, WORKS
from roadsim.streetmanager.workdays import day_of, working_days

_DECISIONS = {
    "granted": ("granted", "granted", ("assessment_discount",)),
    "refused": ("refused", "refused", ("reasons_for_refusal",)),
    "revoked": ("revoked", "revoked", ("revoke_reason",)),
    "permit_modification_request": ("sent back for modification", "modification_request", ("pending_change_details",)),
}
"""For each: the move, the end of the event's name, and the members of the body that the permit keeps."""
_SHORTEST_REASONABLE_DAYS = 2


class Assessments(Area):
    @serves("markUnderAssessment")
    def mark_under_assessment(self, call: Call) -> None:
        case = self[Permits].writable(call)
        self[Permits].move(call, case, "marked as under assessment")
        self[Permits].save(call, case, "permit_under_assessment")

    @serves("assessPermit")
    def assess(self, call: Call) -> None:
        case, body = self[Permits].writable(call), call.body
        if (decision := body["assessment_status"]) not in _DECISIONS:
            raise invalid("assessment_status", f"only the service itself gives {decision}.")
        if (
            decision == "granted"
            and "assessment_discount" not in body
            and case.permit["work_category"] != "hs2_highway"
        ):
            raise invalid("assessment_discount", "is needed to grant a permit.")
        self[HighSpeedRail].require_assessable(case, body)
        action, ending, kept = _DECISIONS[decision]
        self[Permits].move(call, case, action)
        if decision == "permit_modification_request":
            self.note_modification_request(case)
        case.permit.update({name: body[name] for name in kept if name in body})
        case.permit.update(assessment_status=decision, assessment_status_changed_date=call.stamp)
        case.permit["assessment_comments"] = body.get("additional_comments")
        if body.get("is_duration_challenged"):
            self.challenge(case, body)
            ending = "granted_with_duration_challenge"
        if decision in ("granted", "refused"):
            self.decide_paa(call, case, decision)
        self[Permits].save(call, case, case.event(ending))

    def note_modification_request(self, case: Case) -> None:
        if case.permit["ever_modification_requested"]:
            raise not_now("A modification can be requested only once. Grant or refuse the permit.")
        case.permit["ever_modification_requested"] = True

    def challenge(self, case: Case, body: Record) -> None:
        if case.kind != "immediate" or body["assessment_status"] != "granted":
            raise invalid("is_duration_challenged", "goes only with the granting of an immediate permit.")
        period = day_of(case.permit["proposed_start_date"]), day_of(body["reasonable_period_end_date"])
        if working_days(*period) < _SHORTEST_REASONABLE_DAYS:
            raise invalid("reasonable_period_end_date", "must allow at least 2 working days from the start.")
        case.permit.update(is_duration_challenged=True, reasonable_period_end_date=body["reasonable_period_end_date"])
        case.permit["was_granted_with_challenge"] = True

    @serves("cancelPermit")
    def cancel(self, call: Call) -> None:
        case = self[Permits].writable(call)
        if call.body["permit_status"] != "cancelled":
            raise invalid("permit_status", "can only be cancelled. An authority decides at /assessment.")
        self[Permits].move(call, case, "cancelled")
        own = [case.work[WORKS.key], case.reference]
        if self.store.count(REINSTATEMENTS, f"{WORKS.key} = ? AND {PERMITS.key} = ?", own, most=1):
            raise not_now("A permit cannot be cancelled once it has a reinstatement.")
        names = ("permit_cancellation_reason", "permit_cancellation_reason_other")
        case.permit.update({name: call.body.get(name) for name in names})
        self[Permits].save(call, case, case.event("cancelled"), call.body.get("additional_comments", ""))

    def decide_paa(self, call: Call, case: Case, decision: str) -> None:
        """A PAA that was progressed before it was assessed follows its permit."""
        paa = self.store.get(PERMITS, case.permit.get("paa_reference"))
        if paa and "assessment_status" not in paa:
            self[Permits].save(call, Case(case.work, paa | {"assessment_status": f"{decision}_auto"}))
