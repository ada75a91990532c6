"""Invented goings-on, which between them give each type of notification."""

from collections.abc import Sequence
from datetime import timedelta

from roadsim.runtime.simulator import ControlCall
from roadsim.streetmanager.areas.enrolment import control_body
from roadsim.streetmanager.areas.sample_works import ACTS, SampleWorks
from roadsim.streetmanager.areas.streets import Streets
from roadsim.streetmanager.calls import Call, Refusal
from roadsim.streetmanager.service import Area
from roadsim.streetmanager.store import Record
from roadwire.errors import InputError
from roadwire.streetmanager.street_samples import sample_activity

_REASON = "A sample reason."
_ACTS: dict[str, tuple[str, str, Record]] = ACTS | {
    "unstart": ("promoter", "revertStart", {"revert_reason": _REASON}),
    "unstop": ("promoter", "revertStop", {"revert_reason": _REASON}),
    "allow": ("authority", "assessAlteration", {"alteration_status": "granted", "assessment_discount": 0}),
}
_LIVES = {
    "works": ("grant start stop",),
    "permits": ("grant change allow start unstart start stop unstop", "refuse", "grant revoke cancel"),
}
# Not ASCII, as a Welsh street's name is not: a receiver must check a signature over UTF-8.
_STREET = {"street_name": "Ffordd T\u0177 Sampl"}


class SampleEvents(Area):
    def control_calls(self) -> Sequence[ControlCall]:
        body = control_body({"story": {"enum": [*_LIVES, "activities"]}}, "story")
        return [ControlCall("POST", "/events", self._tell_now, body)]

    def tell(self, call: Call, story: str) -> list[str]:
        """The references of what it made."""
        return [self._activity(call)] if story == "activities" else [self._permit(call, each) for each in _LIVES[story]]

    def _permit(self, call: Call, acts: str) -> str:
        samples = self[SampleWorks]
        terms = samples.application("promoter", self[Streets].first(), call.now, 1) | _STREET
        made: Record = samples.act("promoter", "createWork", call.now, terms)
        terms |= dict.fromkeys(("actual_start_date", "actual_stop_date"), call.stamp)
        for who, operation, body in map(_ACTS.__getitem__, acts.split()):
            made = made | (samples.act(who, operation, call.now, terms | body, made) or {})
        return str(made["permit_reference_number"])

    def _activity(self, call: Call) -> str:
        street, terms = self[Streets].first(), sample_activity(call.now + timedelta(1), call.now + timedelta(2))
        terms |= {"usrn": street["usrn"], "activity_coordinates": street["street_centre_point"]}
        made = self[SampleWorks].act("authority", "createActivity", call.now, terms)
        for operation in ("updateActivity", "cancelActivity"):
            self[SampleWorks].act("authority", operation, call.now, terms, made)
        return str(made["activity_reference_number"])

    def _tell_now(self, order: Record) -> Record:
        try:
            with self.service.acting() as call:
                return {"references": self.tell(call, order["story"])}
        except Refusal as refusal:
            raise InputError(f"The sample users cannot do that: {refusal}") from None
