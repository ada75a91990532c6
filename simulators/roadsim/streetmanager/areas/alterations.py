"""Changes to a permit: those that apply at once, and those that wait for the authority."""

from dataclasses import dataclass

from roadsim.runtime.settings import BaseSettings, setting
from roadsim.streetmanager.areas.access import Access
from roadsim.streetmanager.areas.applications import TERMS, Applications
from roadsim.streetmanager.areas.files import Files
from roadsim.streetmanager.areas.history import History
from roadsim.streetmanager.areas.hs2 import HighSpeedRail
from roadsim.streetmanager.areas.permits import Case, Permits
from roadsim.streetmanager.areas.timing import CHANGE, Timing
from roadsim.streetmanager.calls import Call, conflict, invalid, not_found, not_now
from roadsim.streetmanager.service import Area, serves
from roadsim.streetmanager.store import Record, Table
from roadsim.streetmanager.tables import LATEST, PERMIT_TRAITS, PERMITS, WORKS
from roadsim.streetmanager.workdays import day_of

CHALLENGED = "granted_with_duration_challenge"
ALTERATIONS = Table(
    "alterations",
    "permit_alteration_reference_number",
    """permit_reference_number alteration_status alteration_type date_created status_changed_date is_duration_extension
    duration_challenge_review_status duration_challenge_non_acceptance_response_status""",
    {
        "due": lambda each: each["deadline_date"] if each["is_pending"] else None,
        "proposed_start_date": lambda each: each["proposed"]["proposed_start_date"],
        "proposed_end_date": lambda each: each["proposed"]["proposed_end_date"],
        "work_category": lambda each: each["proposed"]["work_category"],
        "is_early_start": lambda each: each["proposed"]["is_early_start"],
        "is_traffic_sensitive": lambda each: each["proposed"]["is_traffic_sensitive"],
        "is_high_impact": lambda each: PERMIT_TRAITS["is_high_impact_traffic_management"](each["proposed"]),
    },
    ("permit_reference_number", "date_created"),
    parent=WORKS,
)
_TYPES = {
    "submitted": "PROMOTER_IMPOSED_CHANGE",
    "under_assessment": "PROMOTER_IMPOSED_CHANGE",
    "permit_modification_request": "MODIFIED_PERMIT",
    "granted": "PROMOTER_CHANGE_REQUEST",
    "revoked": "PROMOTER_CHANGE_REQUEST",
}
_ASSESSED_TYPES = ("PROMOTER_CHANGE_REQUEST", "WORK_EXTENSION")
_APPLYING = ("granted", CHALLENGED, "deemed")
_ENDED_BY = {"permit_cancelled": "cancelled", "work_stop_logged": "cancelled", "permit_revoked": "revoked"}


@dataclass(frozen=True)
class AlterationSettings(BaseSettings):
    applied_change_stays_submitted: bool = setting(
        False, "Open: a change that applies at once shows as submitted, and not as auto_applied."
    )


def _changed(permit: Record, alteration: Record) -> Record:
    """A promoter states all the terms, so one that is left out is gone."""
    replaced = () if alteration["alteration_type"] == "HA_IMPOSED_CHANGE" else TERMS
    return {name: value for name, value in permit.items() if name not in replaced} | dict(alteration["changes"])


class Alterations(Area):
    tables = (ALTERATIONS,)
    settings_type = AlterationSettings

    @serves("requestChange")
    def request_change(self, call: Call) -> Record:
        case = self[Permits].writable(call)
        permit, original = case.permit, dict(case.permit)
        self[Permits].move(call, case, "changed")
        if call.body["work_type"] != permit["work_type"]:
            raise invalid("work_type", f"cannot change from {permit['work_type']}.")
        is_started = case.work["work_status"] == "in_progress"
        is_major = permit["follows_a_permit"] or permit["work_category"] == "major" or is_started
        terms = self[Applications].terms(call, case.work, is_major, permit)
        self.check_limits(case, terms)
        if day_of(terms["proposed_start_date"]) != day_of(permit["proposed_start_date"]):
            self[Applications].require_notice(terms)
        if day_of(terms["proposed_end_date"]) == day_of(permit["proposed_end_date"]):
            # A challenge to the duration stands.
            del terms["reasonable_period_end_date"]
        if terms["excavation"] != permit["excavation"]:
            terms["excavation_carried_out"] = terms["excavation"]
        kind = self.type_of(original, terms, is_started)
        if kind == "MODIFIED_PERMIT":
            permit["deadline_date"] = self[Timing].deadline(call.now, CHANGE)
        return self._record(call, case, original, kind, terms)

    def type_of(self, permit: Record, terms: Record, is_started: bool) -> str:
        kind = _TYPES[permit["permit_status"]]
        is_longer = day_of(terms["proposed_end_date"]) > day_of(permit["proposed_end_date"])
        return "WORK_EXTENSION" if kind == "PROMOTER_CHANGE_REQUEST" and is_started and is_longer else kind

    def check_limits(self, case: Case, terms: Record) -> None:
        permit, is_started = case.permit, case.work["work_status"] == "in_progress"
        if is_started and day_of(terms["proposed_start_date"]) != day_of(permit["proposed_start_date"]):
            raise invalid("proposed_start_date", "cannot change once the works have started.")
        was_small = permit["work_category"] in ("minor", "standard")
        if was_small and terms["work_category"] in ("major", "paa") and not is_started:
            raise not_now("A change cannot turn minor or standard works into major ones. Apply afresh.")

    @serves("imposeChange")
    def impose_change(self, call: Call) -> Record:
        case = self[Permits].writable(call)
        self[HighSpeedRail].require_ordinary(case, "imposed change")
        self[Permits].move(call, case, "changed by the authority")
        changes = {"permit_conditions": call.body.get("permit_conditions", [])}
        return self._record(call, case, dict(case.permit), "HA_IMPOSED_CHANGE", changes)

    @serves("assessAlteration")
    def assess(self, call: Call) -> None:
        case, body = self[Permits].writable(call), call.body
        alteration, status = self.named(call, case), body["alteration_status"]
        if status not in ("granted", "refused", CHALLENGED):
            raise invalid("alteration_status", f"must be granted, refused or {CHALLENGED}.")
        if not alteration["is_pending"]:
            raise not_now(f"The alteration is {alteration['alteration_status']}, and awaits no assessment.")
        if status == CHALLENGED:
            if alteration["alteration_type"] != "WORK_EXTENSION":
                raise not_now("Only the extension of works in progress can have its duration challenged.")
            self.require_reasonable(alteration, body, "reasonable_period_end_date")
            challenge = {"reasonable_period_end_date": body["reasonable_period_end_date"]}
            alteration["changes"] |= challenge | {"is_duration_challenged": True}
            alteration["proposed"] |= challenge
            alteration["alteration_type"] = "DURATION_CHALLENGE"
        alteration.update({name: body.get(name) for name in ("assessment_comments", "assessment_discount")})
        self.conclude(call, case, alteration, status)

    def require_reasonable(self, alteration: Record, body: Record, name: str) -> None:
        before, asked = (day_of(alteration[each]["proposed_end_date"]) for each in ("original", "proposed"))
        if not before <= day_of(body[name]) < asked:
            raise invalid(name, "must be on or after the permit's end date, and before the one that was asked for.")

    def conclude(self, call: Call, case: Case, alteration: Record, status: str) -> None:
        alteration.update(alteration_status=status, status_changed_date=call.stamp, is_pending=False)
        if status in _APPLYING:
            self.apply(call, case, alteration)
        self.save(call, case, alteration, "alteration_" + status.replace("revoked", "cancelled"))

    def apply(self, call: Call, case: Case, alteration: Record) -> None:
        changed = _changed(case.permit, alteration)
        case.permit.clear()
        case.permit.update(changed)
        self[Files].pass_on(alteration[ALTERATIONS.key], "permit", case.reference)
        self[Permits].save(call, case)

    def save(self, call: Call, case: Case, alteration: Record, event: str) -> None:
        self.store.put(ALTERATIONS, alteration)
        self[History].log(call, case.work, event, "ChangeRequest", alteration[ALTERATIONS.key])

    def pending(self, permit_reference: str) -> list[Record]:
        return self.store.find(ALTERATIONS, "permit_reference_number = ? AND due IS NOT NULL", [permit_reference])

    def require_none_pending(self, case: Case) -> None:
        if pending := self.pending(case.reference):
            raise conflict(
                f"{pending[0][ALTERATIONS.key]} awaits assessment, and a permit can have only one that does."
            )

    def named(self, call: Call, case: Case) -> Record:
        reference = call.path["permitAlterationReferenceNumber"]
        alteration = self.stored(ALTERATIONS, "alteration", reference)
        if alteration["permit_reference_number"] != case.reference:
            raise not_found("alteration", reference)
        return alteration

    @serves("getAlteration")
    def get_alteration(self, call: Call) -> Record:
        case = self[Permits].named(call, self[Access].readable_work(call))
        alteration = self.named(call, case)
        versions = {name: case.work | alteration[name] for name in ("original", "proposed")}
        return alteration | versions | {"permit_status": case.permit["permit_status"]}

    def permit_members(self, call: Call, permit: Record) -> Record:
        where, values = "permit_reference_number = ?", [permit[PERMITS.key]]
        return {"permit_alterations": self.store.find(ALTERATIONS, where, values, order="id DESC", limit=LATEST)}

    def fall_due(self, call: Call, table: Table, record: Record) -> None:
        permit = self.store.existing(PERMITS, record["permit_reference_number"])
        self.conclude(call, self[Permits].case_of(permit), record, "deemed")

    def on_event(self, call: Call, work: Record, event: Record) -> None:
        for alteration in self.pending(event["object_reference"]) if event["event"] in _ENDED_BY else ():
            case = Case(work, self.store.existing(PERMITS, event["object_reference"]))
            self.conclude(call, case, alteration, _ENDED_BY[event["event"]])

    def _record(self, call: Call, case: Case, original: Record, kind: str, changes: Record) -> Record:
        self.require_none_pending(case)
        is_pending = kind in _ASSESSED_TYPES and not self[HighSpeedRail].changes_apply_at_once(original)
        is_submitted = is_pending or self.settings.applied_change_stays_submitted
        reference = self[Applications].numbered(case.reference, "-CR-")
        alteration = {
            "permit_alteration_reference_number": reference,
            "permit_reference_number": case.reference,
            "work_reference_number": case.work["work_reference_number"],
            "permit_alteration_reason": call.body["permit_alteration_reason"],
            "alteration_type": kind,
            "alteration_status": "submitted" if is_submitted else "auto_applied",
            "is_pending": is_pending,
            "is_duration_extension": kind == "WORK_EXTENSION",
            "date_created": call.stamp,
            "status_changed_date": call.stamp,
            "deadline_date": self[Timing].deadline(call.now, CHANGE),
            "changes": changes,
            "original": original,
        }
        alteration["proposed"] = _changed(case.permit, alteration)
        self[Files].link(call, case.work, "alteration", reference, already_of=case.reference)
        if not is_pending:
            self.apply(call, case, alteration)
        self.save(call, case, alteration, "alteration_submitted" if is_pending else "alteration_applied_auto")
        return alteration
