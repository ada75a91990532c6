"""Applying for a permit: the first of a new work, or a further one."""

from roadsim.streetmanager.areas.access import DEFAULT_WORKSTREAM, Access
from roadsim.streetmanager.areas.files import Files
from roadsim.streetmanager.areas.hs2 import HighSpeedRail
from roadsim.streetmanager.areas.permits import Case, Permits
from roadsim.streetmanager.areas.timing import PERIODS, Timing, require_order
from roadsim.streetmanager.areas.works import Works, require_closed_rings
from roadsim.streetmanager.calls import Call, invalid, not_now
from roadsim.streetmanager.service import Area, serves
from roadsim.streetmanager.store import Record
from roadsim.streetmanager.tables import LANE_RENTAL, TRAFFIC_SENSITIVE, WORKSTREAMS
from roadsim.streetmanager.workdays import day_of
from roadwire.streetmanager.interface import load_interface

_SCHEMAS = load_interface().document["components"]["schemas"]
_NOT_TERMS = {"internal_user_identifier", "internal_user_name", "file_ids", "permit_alteration_reason"}
TERMS = frozenset(_SCHEMAS["ChangeRequest"]["properties"]) - _NOT_TERMS
"""The members of a permit that its promoter states, and can later change."""
_FIXED = ("non_compliance_reference_number",)
_OPEN_TO_A_FIRST_PERMIT = ("planned", "cancelled", "historical", "non_notifiable")
_QUIET_ROADS = (3, 4)


class Applications(Area):
    @serves("createWork")
    def create_work(self, call: Call) -> Record:
        status = "in_progress" if call.body["work_type"] == "immediate" else "planned"
        dates = call.body["proposed_start_date"], call.body["proposed_end_date"]
        return self.apply(call, self[Works].open_for_promoter(call, status, *dates), None)

    @serves("createPermit")
    def create_permit(self, call: Call) -> Record:
        work = self[Access].writable_work(call)
        earlier = self[Permits].active(work)
        if earlier is None and work["work_status"] not in _OPEN_TO_A_FIRST_PERMIT:
            raise not_now(f"A work that is {work['work_status']} can have no permit.")
        if work["workstream_prefix"] == DEFAULT_WORKSTREAM:
            work["workstream_prefix"] = self[Access].chosen_workstream(call, work["promoter_swa_code"])
        return self.apply(call, work, earlier)

    def apply(self, call: Call, work: Record, earlier: Case | None) -> Record:
        reference = work["work_reference_number"]
        follows_a_permit = self[Timing].follows_a_permit(reference)
        if earlier:
            self[Permits].move(call, earlier, "followed by another")
            earlier.permit["is_active_permit"] = False
            self[Permits].save(call, earlier)
        terms = self.terms(call, work, follows_a_permit)
        self.require_notice(terms)
        permit = terms | self._particulars(call, work) | {name: call.body[name] for name in _FIXED if name in call.body}
        permit["permit_reference_number"] = self.numbered(reference, "-")
        permit["follows_a_permit"] = follows_a_permit
        permit["excavation_carried_out"] = terms["excavation"]
        permit["deadline_date"] = self[Timing].deadline(call.now, PERIODS[terms["work_category"]])
        if earlier and earlier.permit["permit_status"] == "progressed":
            permit["paa_reference"] = earlier.reference
            permit["deadline_date"] = self.deadline_after_paa(permit["deadline_date"], earlier.permit)
        case = Case(work, permit)
        work["work_status"] = "in_progress" if case.kind == "immediate" else "planned"
        if case.kind == "immediate":
            permit["actual_start_date"] = min(
                call.stamp, terms.get("proposed_start_time") or terms["proposed_start_date"]
            )
        self[Files].link(call, work, "permit", case.reference)
        self[Permits].save(call, case, case.event("submitted"))
        self[HighSpeedRail].receive(call, case)
        return permit

    def numbered(self, stem: str, joint: str) -> str:
        """The next reference of a series, such as a work's permits."""
        return f"{stem}{joint}{self.store.next_number(f'{stem}/{joint}'):02}"

    def deadline_after_paa(self, own: str, paa: Record) -> str:
        return max(own, str(paa["deadline_date"]))

    def terms(self, call: Call, work: Record, follows_a_permit: bool, standing: Record | None = None) -> Record:
        """The body's terms, checked, with all that follows from them. `standing` is the permit that they change."""
        terms = {name: value for name, value in call.body.items() if name in TERMS}
        terms.setdefault("works_coordinates", work["works_coordinates"])
        self.check_dates(call, terms, standing or {})
        require_closed_rings(terms)
        if not terms["collaborative_working"]:
            terms.pop("collaborative_works", None)
        timing, start, end = self[Timing], terms["proposed_start_date"], terms["proposed_end_date"]
        category, duration = timing.category(terms, follows_a_permit), timing.duration(start, end)
        chosen = {each["street_special_desig_code"] for each in terms.setdefault("permit_asds", [])}
        on_street = {each["street_special_desig_code"]: each for each in work["designations"]}
        is_quiet = work["road_category"] in _QUIET_ROADS and TRAFFIC_SENSITIVE not in chosen
        keeps_start = standing and day_of(standing["proposed_start_date"]) == day_of(start)
        is_early = (
            standing["is_early_start"] if standing and keeps_start else timing.is_early(call.now, start, category)
        )
        terms |= {
            "work_category": category,
            "calendar_day_duration": duration["calendar_days"],
            "working_day_duration": duration["working_days"],
            "is_early_start": is_early,
            "reasonable_period_end_date": end,
            "validity_period_end_date": timing.validity_end(start, category),
            "sliding_end_date_candidate": is_quiet and PERIODS[category].validity > 0,
            "permit_not_selected_asds": [each for code, each in on_street.items() if code not in chosen],
            "is_traffic_sensitive": TRAFFIC_SENSITIVE in chosen,
            "is_lane_rental": LANE_RENTAL in on_street,
        }
        return self[HighSpeedRail].adapted(call, work, terms, standing)

    def check_dates(self, call: Call, terms: Record, standing: Record) -> None:
        require_order(terms, "proposed_start_date", "proposed_end_date", is_limited=terms["work_type"] == "planned")
        for day, clock_time in (
            ("proposed_start_date", "proposed_start_time"),
            ("proposed_end_date", "proposed_end_time"),
        ):
            is_new = standing.get(day) != terms[day]
            if is_new and day_of(terms[day]) < day_of(call.now) and clock_time not in terms:
                raise invalid(clock_time, f"is needed when {day} is in the past.")
        if terms.get("proposed_end_time", "9") <= terms.get("proposed_start_time", ""):
            raise invalid("proposed_end_time", "must be after proposed_start_time.")

    def require_notice(self, terms: Record) -> None:
        if terms["is_early_start"] and "early_start_pre_approval" not in terms:
            rule = f"is needed, because this is less notice than a {terms['work_category']} permit must give."
            raise invalid("early_start_pre_approval", rule)

    def _particulars(self, call: Call, work: Record) -> Record:
        workstream = self.store.existing(WORKSTREAMS, f"{work['promoter_swa_code']}/{work['workstream_prefix']}")
        return {
            "work_reference_number": work["work_reference_number"],
            "permit_status": "submitted",
            "is_active_permit": True,
            "date_created": call.stamp,
            "status_changed_date": call.stamp,
            "is_deemed": False,
            "ever_modification_requested": False,
            "final_reinstatement": False,
            "primary_contact": workstream.get("contact_name"),
            "primary_contact_number": workstream.get("contact_number"),
            "primary_contact_email": workstream.get("contact_email"),
        }
