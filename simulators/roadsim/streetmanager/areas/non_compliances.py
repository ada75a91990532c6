"""Non-compliances: opened by a failed inspection of a reinstatement, and closed by a passed one."""

from dataclasses import dataclass

from roadsim.streetmanager.areas.access import Access
from roadsim.streetmanager.areas.applications import Applications
from roadsim.streetmanager.areas.history import History
from roadsim.streetmanager.areas.inspections import INSPECTIONS, Inspections
from roadsim.streetmanager.areas.permits import Permits
from roadsim.streetmanager.calls import Call, invalid, not_now, restricted
from roadsim.streetmanager.inspection_rules import GRADED_FAILURES
from roadsim.streetmanager.service import Area, serves
from roadsim.streetmanager.store import Record, Table
from roadsim.streetmanager.tables import PERMITS, WORKS
from roadsim.streetmanager.workdays import day_of

RECENT = {
    "most_recent_inspection_type": "inspection_type",
    "most_recent_inspection_outcome": "inspection_outcome",
    "most_recent_inspection_promoter_response_status": "promoter_response_status",
    "most_recent_inspection_ha_response_status": "ha_response_status",
}
"""What a non-compliance copies from its latest inspection, so that a list can filter by it."""
NON_COMPLIANCES = Table(
    "non_compliances",
    "non_compliance_reference_number",
    f"non_compliance_status date_created ha_response_status promoter_response_status {' '.join(RECENT)}",
    parent=WORKS,
)
_KEY = NON_COMPLIANCES.key
_TYPES = ("reinstatement", "non_compliance_follow_up")


@dataclass(frozen=True)
class Answer:
    parties: tuple[str, ...] = ("promoter", "ha")
    meeting_becomes: str | None = None
    from_requester: bool | None = None
    """For an answer that agrees to the other's date: whether it is for the party that first asked to meet."""


ANSWERS = {
    "joint_site_meeting_suggested": Answer(meeting_becomes="awaiting_agreement"),
    "will_attend_joint_site_meeting": Answer(meeting_becomes="date_and_time_agreed", from_requester=False),
    "accept_suggestion": Answer(meeting_becomes="date_and_time_agreed", from_requester=True),
    "joint_site_meeting_not_needed": Answer(meeting_becomes="jsm_not_needed"),
    "works_complete_ready_for_inspection": Answer(("promoter",)),
    "withdrawn": Answer(("ha",)),
}


class NonCompliances(Area):
    tables = (NON_COMPLIANCES,)

    @serves("getNonCompliance")
    def get(self, call: Call) -> Record:
        work = self[Access].readable_work(call)
        case = self._named(call, work)
        linked = self.inspections_of(case)
        return case | {
            "latest_inspection": self[Inspections].shown(work, linked[0]),
            "linked_inspections": linked,
            "linked_permits": [self.store.existing(PERMITS, each) for each in case["permits"]],
        }

    @serves("answerNonCompliance")
    def answer(self, call: Call) -> None:
        work, status = self[Access].writable_work(call), call.body["non_compliance_response_status"]
        case, details = _issued(self._named(call, work)), call.body.get("response_details")
        party = "ha" if call.has_role("HighwayAuthority") else "promoter"
        self.require_party(status, party)
        case |= self.meeting(call, work, case, party, ANSWERS.get(status, Answer()))
        case |= _answered(call, party, status, details)
        if status == "withdrawn":
            case["non_compliance_status"] = "withdrawn"
        self._save(call, work, case, f"non_compliance_{status}", details or "")
        if status == "withdrawn":
            self.withdraw_inspections(call, case, str(details))

    def require_party(self, status: str, party: str) -> None:
        if status not in ANSWERS:
            raise invalid("non_compliance_response_status", f"only an inspection can bring about {status}.")
        if party not in ANSWERS[status].parties:
            raise restricted()

    def meeting(self, call: Call, work: Record, case: Record, party: str, answer: Answer) -> Record:
        """What the answer changes about the joint site meeting."""
        changes: Record = {"jsm_status": answer.meeting_becomes} if answer.meeting_becomes else {}
        if answer.meeting_becomes == "awaiting_agreement":
            if day_of(moment := call.body["jsm_suggested_date"]) < day_of(call.now):
                raise invalid("jsm_suggested_date", "must be today or later.")
            if "requester" not in case:
                name = work["highway_authority" if party == "ha" else "promoter_organisation"]
                changes |= {"requester": party, "jsm_requested_by": name}
            changes |= {"suggester": party, f"{party}_response_jsm_date": moment, "jsm_suggested_time": None}
        elif answer.from_requester is not None:
            if case.get("jsm_status") != "awaiting_agreement" or case["suggester"] == party:
                raise not_now("No date that the other party suggested awaits agreement.")
            if answer.from_requester != (case["requester"] == party):
                rule = "is accept_suggestion from whoever first asked to meet, or else will_attend_joint_site_meeting."
                raise invalid("non_compliance_response_status", rule)
            changes["jsm_suggested_time"] = case[f"{case['suggester']}_response_jsm_date"]
        elif answer.meeting_becomes:
            changes["jsm_suggested_time"] = None
        return changes

    def withdraw_inspections(self, call: Call, case: Record, details: str) -> None:
        for inspection in self.inspections_of(case):
            if inspection["inspection_status"] == "recorded":
                self[Inspections].withdraw(call, inspection, "other", details)

    @serves("linkNonCompliance")
    def link(self, call: Call) -> None:
        permit = self[Permits].writable(call)
        self.link_permit(call, permit.work, permit.reference)

    def link_permit(self, call: Call, work: Record, permit: str) -> None:
        case = _issued(self.cited(NON_COMPLIANCES, _KEY, call.body[_KEY], work))
        if permit in case["permits"]:
            raise invalid(_KEY, "the permit is linked to that non-compliance already.")
        self.store.put(NON_COMPLIANCES, case | {"permits": [*case["permits"], permit]})
        self[History].log(call, work, "permit_linked_to_non_compliance", "Permit", permit, f"Linked to {case[_KEY]}")

    def inspections_of(self, case: Record) -> list[Record]:
        """The latest first."""
        return self.store.find(INSPECTIONS, f"{_KEY} = ?", [case[_KEY]], order="id DESC")

    def work_members(self, call: Call, work: Record) -> Record:
        found = self.latest_of(NON_COMPLIANCES, work)
        return {"non_compliances": [each | {"non_compliance_date": each["date_created"]} for each in found]}

    def on_event(self, call: Call, work: Record, event: Record) -> None:
        if event["event"] in ("permit_submitted", "paa_submitted") and _KEY in call.body:
            self.link_permit(call, work, event["object_reference"])
        elif event["topic"] == "Inspection":
            if event.get("is_new"):
                self.take_in(call, work, self.store.existing(INSPECTIONS, event["object_reference"]))
            for case in self.store.find(NON_COMPLIANCES, "work_reference_number = ?", [work[WORKS.key]]):
                self._keep_up(call, work, case)

    def take_in(self, call: Call, work: Record, inspection: Record) -> None:
        """A new inspection joins the non-compliance that it names, or by failing opens one."""
        has_failed = inspection["inspection_outcome"] in GRADED_FAILURES
        is_eligible = inspection["inspection_type"] in _TYPES
        if _KEY in inspection:
            if not is_eligible:
                raise invalid(_KEY, f"goes only with the types {' and '.join(_TYPES)}.")
            case = _issued(self.cited(NON_COMPLIANCES, _KEY, inspection[_KEY], work))
        elif has_failed and is_eligible:
            reference = self[Applications].numbered(work[WORKS.key], "-NC-")
            case = {_KEY: reference, WORKS.key: work[WORKS.key], "date_created": call.stamp, "permits": []}
        else:
            return
        self.store.put(INSPECTIONS, inspection | {_KEY: case[_KEY]})
        if has_failed:
            self._issue(call, work, case)
        elif self.resolves(inspection):
            passed = _answered(call, "ha", "works_completed_and_passed", None)
            self._save(call, work, case | passed | {"non_compliance_status": "resolved"}, "non_compliance_resolved")
        if _KEY in inspection:
            link = ("inspection_linked_to_non_compliance", "Inspection", inspection[INSPECTIONS.key])
            self[History].log(call, work, *link, f"Linked to {case[_KEY]}")

    def resolves(self, inspection: Record) -> bool:
        found = inspection["inspection_category"], inspection["inspection_outcome"]
        return found == ("follow_up_completion", "passed")

    def _keep_up(self, call: Call, work: Record, case: Record) -> None:
        """With its inspections, any of which may have been answered, withdrawn or deleted."""
        if not (linked := self.inspections_of(case)):
            self.store.delete(NON_COMPLIANCES, case[_KEY])
            return
        case |= {name: linked[0].get(own) for name, own in RECENT.items()} | {"associated_inspections": len(linked)}
        self.store.put(NON_COMPLIANCES, case)
        status = case["non_compliance_status"]
        standing = [each for each in linked if each["inspection_status"] == "recorded"]
        if status == "resolved" and not any(map(self.resolves, standing)):
            status = "issued"
            self._issue(call, work, case)
        if status == "issued" and not any(each["inspection_outcome"] in GRADED_FAILURES for each in standing):
            withdrawn = _answered(call, "ha", "withdrawn", None) | {"non_compliance_status": "withdrawn"}
            self._save(call, work, case | withdrawn, "non_compliance_withdrawn")

    def _issue(self, call: Call, work: Record, case: Record) -> None:
        """Afresh: with no answers, and no meeting."""
        lasting = (_KEY, WORKS.key, "date_created", "permits", "associated_inspections", *RECENT)
        fresh = {name: case.get(name) for name in lasting} | _answered(call, "ha", "issued", None)
        self._save(call, work, fresh | {"non_compliance_status": "issued"}, "non_compliance_issued")

    def _save(self, call: Call, work: Record, case: Record, event: str, details: str = "") -> None:
        self.store.put(NON_COMPLIANCES, case)
        self[History].log(call, work, event, "NonCompliance", case[_KEY], details)

    def _named(self, call: Call, work: Record) -> Record:
        return self.stored(NON_COMPLIANCES, "non-compliance", call.path["nonComplianceReferenceNumber"], work)


def _issued(case: Record) -> Record:
    if case["non_compliance_status"] != "issued":
        raise not_now(f"The non-compliance is {case['non_compliance_status']}.")
    return case


def _answered(call: Call, party: str, status: str, details: str | None) -> Record:
    stem = f"{party}_response"
    return {f"{stem}_status": status, f"{stem}_update_date": call.stamp, f"{stem}_additional_details": details}
