"""High Speed 2, whose Act lets it consult an authority where others need consent."""

import json
from dataclasses import dataclass, replace

import shapely
from shapely.geometry import shape

from roadsim.runtime.settings import BaseSettings, setting
from roadsim.streetmanager.areas.lists import Listing, Lists, compared, everyones
from roadsim.streetmanager.areas.logins import Logins
from roadsim.streetmanager.areas.permits import Case, Permits
from roadsim.streetmanager.areas.streets import STREETS
from roadsim.streetmanager.areas.timing import PERIODS, Timing
from roadsim.streetmanager.calls import Call, invalid, not_now
from roadsim.streetmanager.service import Area, serves
from roadsim.streetmanager.store import Record, Table
from roadsim.streetmanager.tables import BOUNDS
from roadsim.streetmanager.workdays import day_of

HS2_PROMOTER, HIGHWAY_WORKS = "7374", "hs2_highway_works"
ACT_LIMITS = Table("act_limits", "phase", derived=BOUNDS)
_LAYER = Listing(ACT_LIMITS, {"phase": compared("key")}, {}, scope=everyones)
_FIXED = ("hs2_in_act_limits", "hs2_highway_exemption", "hs2_additional_usrns")
_ANSWER_BY = "hs2_consultation_requested_response_date"
_LONDON_PERIODS = replace(PERIODS["hs2_highway"], response=42)
_SAMPLE_LIMIT_METRES = 30


@dataclass(frozen=True)
class RailSettings(BaseSettings):
    tfl_swa_code: str = setting(
        "0020", "Open: Transport for London, which has 42 days for HS2's highway works. The default code is assumed."
    )


def is_under_the_act(permit: Record) -> bool:
    """Whether it is beyond the authority's conditions, changes and charges."""
    return bool(permit["work_type"] == HIGHWAY_WORKS or permit.get("hs2_in_act_limits"))


class HighSpeedRail(Area):
    tables = (ACT_LIMITS,)
    settings_type = RailSettings

    def seed(self, call: Call) -> None:
        """Invented limits, along the first street and the last."""
        for phase, order in (("phase_1", "id"), ("phase_2a", "id DESC")):
            line = shape(self.store.find(STREETS, order=order, limit=1)[0]["street_line"])
            outline = line.buffer(_SAMPLE_LIMIT_METRES, cap_style="square").convex_hull
            self.store.put(ACT_LIMITS, {"phase": phase, "works_coordinates": json.loads(shapely.to_geojson(outline))})

    def adapted(self, call: Call, work: Record, terms: Record, standing: Record | None) -> Record:
        """The terms of an application or a change. Another promoter's members of HS2 are ignored."""
        if work["promoter_swa_code"] != HS2_PROMOTER:
            if terms["work_type"] == HIGHWAY_WORKS:
                raise invalid("work_type", f"{HIGHWAY_WORKS} is for the promoter {HS2_PROMOTER} alone.")
            return {name: value for name, value in terms.items() if not name.startswith("hs2_")}
        if standing is None and "hs2_in_act_limits" not in call.body:
            raise invalid("hs2_in_act_limits", f"is needed from the promoter {HS2_PROMOTER}.")
        asked = terms.get(_ANSWER_BY)
        if asked and asked != (standing or {}).get(_ANSWER_BY) and day_of(asked) < day_of(call.now):
            raise invalid(_ANSWER_BY, "must be today or later.")
        fixed = standing or call.body
        terms = terms | {name: fixed[name] for name in _FIXED if name in fixed}
        terms |= {"sliding_end_date_candidate": False, "validity_period_end_date": terms["proposed_start_date"]}
        if is_under_the_act(terms):
            terms |= {"permit_conditions": [], "permit_asds": [], "is_traffic_sensitive": False}
            terms["permit_not_selected_asds"] = work["designations"]
        is_consultation = self.is_consultation(terms)
        return terms | {"hs2_is_consultation": is_consultation, "hs2_is_consent": not is_consultation}

    def is_consultation(self, terms: Record) -> bool:
        is_protected = terms["work_type"] == HIGHWAY_WORKS and terms.get("hs2_highway_exemption") != "none_applicable"
        return bool(terms.get("hs2_in_act_limits")) and not is_protected

    def receive(self, call: Call, case: Case) -> None:
        """Follows each application, once it is stored."""
        permit = case.permit
        for address in permit.get("hs2_highway_emails", ()):
            self[Logins].send_mail(call, address, "An HS2 application", "HS2 has applied for", case.reference)
        if permit.get("hs2_is_consultation"):
            self[Permits].move(call, case, "granted")
            permit.update(assessment_status="granted_auto", assessment_status_changed_date=call.stamp)
            permit["hs2_acknowledged"] = False
            self[Permits].save(call, case, case.event("granted"), "Granted automatically, within the Act's limits")
        elif permit["work_type"] == HIGHWAY_WORKS and (
            case.work["highway_authority_swa_code"] == self.settings.tfl_swa_code
        ):
            permit["deadline_date"] = self[Timing].deadline(call.now, _LONDON_PERIODS)
            self[Permits].save(call, case)

    def require_ordinary(self, case: Case, what: str) -> None:
        if is_under_the_act(case.permit):
            raise not_now(f"HS2's highway works, and its works within the Act's limits, can have no {what}.")

    def require_assessable(self, case: Case, assessment: Record) -> None:
        if case.permit.get("hs2_is_consultation"):
            raise not_now("An HS2 consultation can only be acknowledged.")
        if assessment.get("assessment_discount"):
            self.require_ordinary(case, "discount")

    def changes_apply_at_once(self, permit: Record) -> bool:
        return is_under_the_act(permit)

    @serves("acknowledgeConsultation")
    def acknowledge(self, call: Call) -> None:
        case = self[Permits].writable(call)
        if not case.permit.get("hs2_is_consultation"):
            raise not_now("Only an HS2 consultation can be acknowledged.")
        if not case.permit.get("hs2_acknowledged"):
            case.permit.update(hs2_acknowledged=True, hs2_acknowledged_date_time=call.stamp)
            self[Permits].save(call, case, "permit_hs2_acknowledged")

    @serves("mapActLimits")
    def map_limits(self, call: Call) -> Record:
        return self[Lists].layer(call, _LAYER)
