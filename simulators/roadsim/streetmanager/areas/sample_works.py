"""Invented works: one in each state at the start, and as many more as the control API asks for."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Any

from roadsim.runtime.simulator import ControlCall
from roadsim.streetmanager.areas.enrolment import AUTHORITY, control_body, sample_address
from roadsim.streetmanager.areas.streets import STREETS, Streets
from roadsim.streetmanager.calls import Call, Refusal
from roadsim.streetmanager.service import Area
from roadsim.streetmanager.store import Record
from roadsim.streetmanager.tables import USERS
from roadwire.errors import InputError
from roadwire.streetmanager.samples import sample_application, sample_plan
from roadwire.times import format_time

MAX_AT_ONCE = 10_000
_GRANT = ("authority", "assessPermit", {"assessment_status": "granted", "assessment_discount": 0})
ACTS: dict[str, tuple[str, str, Record]] = {
    "examine": ("authority", "markUnderAssessment", {}),
    "grant": _GRANT,
    "refuse": (*_GRANT[:2], {"assessment_status": "refused", "reasons_for_refusal": ["RC10"]}),
    "revoke": (*_GRANT[:2], {"assessment_status": "revoked", "revoke_reason": "A sample reason."}),
    "query": (*_GRANT[:2], {"assessment_status": "permit_modification_request", "pending_change_details": "Sample."}),
    "cancel": ("promoter", "cancelPermit", {"permit_status": "cancelled"}),
    "comment": ("authority", "addComment", {"topic": "GENERAL", "detail": "A sample comment."}),
    "start": ("promoter", "startWorks", {}),
    "stop": ("promoter", "stopWorks", {}),
    "change": ("promoter", "requestChange", {"permit_alteration_reason": "A sample reason."}),
    "progress": ("promoter", "createPermit", {}),
}
_IN_PATHS = {
    "workReferenceNumber": "work_reference_number",
    "permitReferenceNumber": "permit_reference_number",
    "permitAlterationReferenceNumber": "permit_alteration_reference_number",
    "activityReferenceNumber": "activity_reference_number",
}
_STORIES = (
    # Days since it was applied for, days until it starts, days that it lasts, and what then happened.
    (0, 30, 1, ""),
    (0, 30, 9, "examine"),
    (0, 30, 1, "query comment"),
    (0, 20, 1, "grant"),
    (0, 20, 9, "grant change"),
    (0, 20, 1, "refuse"),
    (0, 20, 1, "grant revoke"),
    (0, 20, 1, "cancel"),
    (14, 20, 1, ""),
    (0, 0, 2, "grant start"),
    (0, 0, 2, "grant start stop"),
    (0, 120, 30, ""),
    (0, 120, 30, "grant progress"),
)


class SampleWorks(Area):
    seeding_order = 30

    def seed(self, call: Call) -> None:
        streets = self.store.find(STREETS, limit=len(_STORIES))
        earlier = call.now - timedelta(minutes=10)
        for number, (age, wait, length, acts) in enumerate(_STORIES):
            moment = earlier - timedelta(days=age)
            terms = self.application("promoter", streets[number % len(streets)], earlier + timedelta(wait), length)
            made = self.act("promoter", "createWork", moment, terms)
            terms |= dict.fromkeys(("actual_start_date", "actual_stop_date"), format_time(moment))
            for part, operation, body in map(ACTS.__getitem__, acts.split()):
                self.act(part, operation, moment, terms | body, made)
        urgent = {"work_type": "immediate", "immediate_risk": False}
        self.act("promoter", "createWork", earlier, self.application("promoter", streets[0], earlier, 2) | urgent)
        self.act("stranger", "createWork", earlier, self.application("stranger", streets[0], earlier, 2))
        plan = sample_plan(self._site("promoter", streets[0]), earlier + timedelta(200), earlier + timedelta(230))
        self.act("promoter", "createPlan", earlier, plan)
        self.service.settle(call)

    def control_calls(self) -> Sequence[ControlCall]:
        members = {"count": {"type": "integer", "minimum": 1, "maximum": MAX_AT_ONCE}, "email": {"type": "string"}}
        return [ControlCall("POST", "/works", self._add_works, control_body(members, "count"))]

    def act(self, who: str, operation: str, moment: datetime, body: Record, permit: Record | None = None) -> Any:
        """Does what a user would, within the caller's transaction. `who` is a sample's part, or an address."""
        path = {parameter: permit[name] for parameter, name in _IN_PATHS.items() if permit and name in permit}
        call = Call(self._user(who), moment, path, body=body, afterwards=self.service.afterwards)
        return self.service.perform(operation, call)

    def application(self, who: str, street: Record, start: datetime, days: int) -> Record:
        return sample_application(self._site(who, street), start, start + timedelta(days))

    def add_many(self, who: str, count: int, moment: datetime) -> list[str]:
        terms = self.application(who, self[Streets].first(), moment + timedelta(30), 1)
        return [self.act(who, "createWork", moment, terms)["work_reference_number"] for _ in range(count)]

    def _add_works(self, order: Record) -> Record:
        try:
            with self.service.acting() as call:
                return {"works": self.add_many(order.get("email", "promoter"), int(order["count"]), call.now)}
        except Refusal as refusal:
            raise InputError(f"The user cannot apply: {refusal}") from None

    def _site(self, who: str, street: Record) -> Record:
        return {
            "promoter_swa_code": self._user(who)["organisation_reference"],
            "highway_authority_swa_code": AUTHORITY,
            "usrn": street["usrn"],
            "works_coordinates": street["street_centre_point"],
        }

    def _user(self, who: str) -> Record:
        if (user := self.store.get(USERS, who if "@" in who else sample_address(who))) is None:
            raise InputError(f"There is no user {who}.")
        return user
