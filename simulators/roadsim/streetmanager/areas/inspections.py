"""Inspections, and the dispute that may follow a failed one."""

from dataclasses import dataclass

from roadsim.runtime.settings import BaseSettings, setting
from roadsim.streetmanager import inspection_rules as rules
from roadsim.streetmanager.areas.access import Access
from roadsim.streetmanager.areas.applications import Applications
from roadsim.streetmanager.areas.files import Files
from roadsim.streetmanager.areas.history import History
from roadsim.streetmanager.areas.on_site import OnSite
from roadsim.streetmanager.areas.schedules import SCHEDULES, Schedules
from roadsim.streetmanager.areas.sites import SITES, Sites
from roadsim.streetmanager.calls import Call, invalid, not_now, restricted
from roadsim.streetmanager.service import Area, serves
from roadsim.streetmanager.store import Record, Table
from roadsim.streetmanager.tables import LATEST, WORKS
from roadsim.streetmanager.workdays import DAY, day_of, moved, working_days_after

SILENT_DAYS = 10
_TERMS = (
    *("inspection_type", "inspection_outcome", "inspection_outcome_details", "additional_comments", "username"),
    *("inspector_name", "made_safe_by_ha", "defect_fixed_on_site", "non_compliance_reference_number"),
    *("was_call_logged", "call_logged_to", "call_logged_reference", "call_logged_summary"),
    *("inspection_start_date", "reinspection_date", "reinspection_date_time"),
)


def _acceptance_due(inspection: Record) -> str | None:
    is_answered = "promoter_response_status" in inspection or inspection.get("ha_response_status") == rules.AGREED
    is_waiting = inspection["inspection_status"] == "recorded" and not is_answered
    return inspection.get("auto_acceptance_due_date") if is_waiting else None


INSPECTIONS = Table(
    "inspections",
    "inspection_reference_number",
    """inspection_type inspection_category inspection_outcome inspection_status inspection_date date_created
    promoter_response_status ha_response_status is_auto_accepted non_compliance_reference_number sample_target""",
    {"due": _acceptance_due},
    ("inspection_date", "non_compliance_reference_number", "sample_target"),
    parent=WORKS,
)


@dataclass(frozen=True)
class InspectionSettings(BaseSettings):
    inspect_before_start: bool = setting(True, "Open: works that are only planned can be inspected.")
    silence_in_working_days: bool = setting(True, "Open: the ten days to dispute a failure are working days.")
    authority_answers_first: bool = setting(True, "Open: the authority can answer a failure that is not disputed.")
    acceptance_is_final: bool = setting(False, "Open: nobody can answer a failure once it has been accepted.")


class Inspections(Area):
    tables = (INSPECTIONS,)
    settings_type = InspectionSettings

    @serves("createInspection")
    def create(self, call: Call) -> Record:
        work = self[Access].writable_work(call)
        if work["work_status"] == "planned" and not self.settings.inspect_before_start:
            raise not_now("The works have not started.")
        return self.record(call, work)

    def record(self, call: Call, work: Record) -> Record:
        """Its event has `is_new`, by which non-compliances and samples know it."""
        body, reference = call.body, self[Applications].numbered(work[WORKS.key], "-INSP-")
        outcome = body["inspection_outcome"]
        inspection = {
            INSPECTIONS.key: reference,
            WORKS.key: work[WORKS.key],
            **{name: body[name] for name in _TERMS if name in body},
            "inspection_category": self.checked_category(body),
            "inspection_date": self[OnSite].past_time(call, "inspection_start_date"),
            "failure_reason_details": self.defects(body, work) if outcome in rules.FAILURES else None,
            "inspection_response_type": "inspection",
            "inspection_status": "recorded",
            "auto_acceptance_due_date": self.silence_ends(call) if outcome in rules.DISPUTABLE else None,
            "is_auto_accepted": False,
            "date_created": call.stamp,
        }
        self[Files].link(call, work, "inspection", reference)
        self.save(call, inspection, rules.EVENTS.get(outcome, f"inspection_{outcome}"), is_new=True)
        self[Schedules].follow(call, work, inspection)
        return self.store.existing(INSPECTIONS, reference)

    def checked_category(self, body: Record) -> str | None:
        kind = body["inspection_type"]
        category = rules.checked_category(kind, body.get("inspection_category"), "inspection_category")
        if body["inspection_outcome"] not in (outcomes := rules.OUTCOMES[kind][category]):
            raise invalid("inspection_outcome", f"must be one of {', '.join(outcomes)} for this type and category.")
        return category

    def defects(self, body: Record, work: Record) -> list[Record]:
        found, prefix = body.get("failure_reason_details", []), rules.DEFECT_PREFIXES.get(body["inspection_type"])
        if prefix is not None and not found:
            raise invalid("failure_reason_details", "must name at least one defect when an inspection fails.")
        if not all(each["failure_reason"].startswith(prefix or "") for each in found):
            raise invalid("failure_reason_details", f"each failure_reason of this type starts with {prefix}.")
        return [each | {"sites": self._sites(work, each.get("site_reference_numbers", []))} for each in found]

    def silence_ends(self, call: Call) -> str:
        today = day_of(call.now)
        is_working = self.settings.silence_in_working_days
        return moved(call.stamp, working_days_after(today, SILENT_DAYS) if is_working else today + SILENT_DAYS * DAY)

    @serves("getInspection")
    def get(self, call: Call) -> Record:
        work = self[Access].readable_work(call)
        return self.shown(work, self._named(call, work))

    def shown(self, work: Record, inspection: Record) -> Record:
        return work | inspection | {"files": self[Files].of("inspection", inspection[INSPECTIONS.key])}

    @serves("answerInspection")
    def answer(self, call: Call) -> None:
        inspection, answer = self._recorded(call), call.body["inspection_response_type"]
        party, reason = rules.ANSWERED_BY[answer], call.body.get("inspection_response_reason")
        if (party == "ha") != call.has_role("HighwayAuthority"):
            raise restricted()
        self.require_open_dispute(inspection, party)
        event = f"inspection_outcome_{answer.removeprefix('inspection_outcome_')}"
        if party == "promoter":
            inspection["is_auto_accepted"] = False
        self.save(call, inspection | _answered(call, party, answer, reason), event, reason or "")

    def require_open_dispute(self, inspection: Record, party: str) -> None:
        promoters = inspection.get("promoter_response_status")
        if inspection["inspection_outcome"] not in rules.DISPUTABLE:
            raise not_now("Only a failed inspection can be accepted or disputed.")
        is_accepted = promoters == rules.ACCEPTED or inspection.get("ha_response_status") == rules.AGREED
        if is_accepted and self.settings.acceptance_is_final:
            raise not_now("The outcome has been accepted.")
        if party == "ha" and promoters is None and not self.settings.authority_answers_first:
            raise not_now("The promoter has not disputed the outcome.")

    def fall_due(self, call: Call, table: Table, record: Record) -> None:
        accepted = _answered(call, "promoter", rules.ACCEPTED, None) | {"is_auto_accepted": True}
        self.save(call, record | accepted, "inspection_auto_accepted")

    @serves("withdrawInspection")
    def withdraw_named(self, call: Call) -> None:
        self.withdraw(call, self._recorded(call), call.body["reason_for_withdrawal"], call.body["withdrawal_details"])

    def withdraw(self, call: Call, inspection: Record, reason: str, details: str) -> None:
        changes = {"inspection_status": "withdrawn", "inspection_reason_for_withdrawal": reason}
        if inspection["inspection_outcome"] in rules.DISPUTABLE:
            changes |= _answered(call, "ha", "inspection_withdrawn", details)
        self.save(call, inspection | changes | {"withdrawal_details": details}, "inspection_withdrawn", details)

    @serves("deleteInspection")
    def delete(self, call: Call) -> None:
        work = self[Access].writable_work(call)
        reference = self._named(call, work)[INSPECTIONS.key]
        self.store.delete(INSPECTIONS, reference)
        self[Files].remove_all("inspection", reference)
        self[History].log(call, work, "inspection_deleted", "Inspection", reference)

    def save(self, call: Call, inspection: Record, event: str, details: str = "", **more: object) -> None:
        self.store.put(INSPECTIONS, inspection | {"date_modified": call.stamp})
        work = self.store.existing(WORKS, inspection[WORKS.key])
        self[History].log(call, work, event, "Inspection", inspection[INSPECTIONS.key], details, **more)

    def work_members(self, call: Call, work: Record) -> Record:
        return {"inspections": (self.latest_of(SCHEDULES, work) + self.latest_of(INSPECTIONS, work))[:LATEST]}

    def _named(self, call: Call, work: Record) -> Record:
        return self.stored(INSPECTIONS, "inspection", call.path["inspectionReferenceNumber"], work)

    def _recorded(self, call: Call) -> Record:
        inspection = self._named(call, self[Access].writable_work(call))
        if inspection["inspection_status"] != "recorded":
            raise not_now("The inspection has been withdrawn.")
        return inspection

    def _sites(self, work: Record, references: list[str]) -> list[Record]:
        if not references and self.latest_of(SITES, work):
            raise invalid("site_reference_numbers", "must name a site for each defect, because the work has sites.")
        found = [self.cited(SITES, "site_reference_numbers", each, work) for each in references]
        return [{name: self[Sites].shown(site)[name] for name in (SITES.key, "site_description")} for site in found]


def _answered(call: Call, party: str, answer: str, reason: str | None) -> Record:
    stem = f"{party}_response"
    return {f"{stem}_status": answer, f"{stem}_status_change_date": call.stamp, f"{stem}_details": reason}
