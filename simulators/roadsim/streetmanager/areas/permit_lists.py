"""Permits and their alterations in the Reporting, Event and GeoJSON APIs."""

import json
from dataclasses import dataclass

from roadsim.runtime.settings import BaseSettings, setting
from roadsim.streetmanager.areas.access import Access
from roadsim.streetmanager.areas.alterations import ALTERATIONS, CHALLENGED
from roadsim.streetmanager.areas.challenges import RESPONSE, REVIEW
from roadsim.streetmanager.areas.lists import (
    OVERLAPPING,
    WORK_DATES,
    WORK_FILTERS,
    Listing,
    Lists,
    among,
    between,
    everyones,
    of_permit,
    reference_has,
    row_place,
    when_true,
)
from roadsim.streetmanager.calls import Call
from roadsim.streetmanager.service import Area, serves
from roadsim.streetmanager.store import Record
from roadsim.streetmanager.tables import PERMIT_TRAITS, PERMITS, WORKS, end_of, start_of

DEFAULT_SEARCH_ROWS = 100


def permit_row(area: Area, permit: Record) -> Record:
    row = area.store.existing(WORKS, permit["work_reference_number"]) | permit
    return {
        **row,
        **row_place(row),
        **{name: trait(permit) for name, trait in PERMIT_TRAITS.items()},
        "status": permit["permit_status"],
        "start_date": start_of(permit),
        "end_date": end_of(permit),
        "actual_end_date": permit.get("actual_stop_date"),
        "industry_sector": row.get("promoter_organisation_industry_type"),
    }


def _alteration_row(area: Area, alteration: Record) -> Record:
    row = permit_row(area, area.store.existing(PERMITS, alteration["permit_reference_number"]))
    asked = {name: alteration["proposed"].get(name) for name in _ASKED}
    # The challenge that a row tells of is the alteration's, and never the permit's.
    own = {name: value for name, value in row.items() if not name.startswith("duration_challenge_")}
    names = {"alteration_reference_number": alteration[ALTERATIONS.key], "promoter": row["promoter_organisation"]}
    return own | asked | alteration | names


_ASKED = (
    *("proposed_start_date", "proposed_start_time", "proposed_end_date", "proposed_end_time"),
    *("work_category", "reasonable_period_end_date"),
)
_LANE_RENTAL = {
    "lane_rental_assessment_outcome": among("lane_rental_assessment_outcome"),
    **{name: when_true(name) for name in PERMIT_TRAITS if name.startswith("lane_rental")},
}
_SHARED = {
    **WORK_FILTERS,
    **between("start_date_created", "end_date_created", "date_created"),
    **{name: when_true(name) for name in ("is_traffic_sensitive", "is_early_start")},
    **{name: among(f"coalesce({name}, 'no_response')") for name in (REVIEW, f"{RESPONSE}_status")},
    "work_category": among("work_category"),
}
_PERMIT_FLAGS = (
    "is_high_impact_traffic_management",
    "is_deemed",
    "ever_modification_requested",
    "is_duration_challenged",
)
PERMIT_FILTERS = {
    **_SHARED,
    **_LANE_RENTAL,
    **WORK_DATES,
    **OVERLAPPING,
    **between("reasonable_period_end_date_from", "reasonable_period_end_date_to", "reasonable_period_end_date"),
    **{name: when_true(name) for name in _PERMIT_FLAGS},
    "status": among("permit_status"),
    "permit_reference_number": reference_has(),
    "active_permit_only": when_true("is_active_permit"),
    "has_no_final_registration": when_true("has_no_final_reinstatement"),
    "has_excavation": when_true("excavation_carried_out"),
    "hs2_works_only": when_true("promoter_swa_code = '7374'"),
    "consultation_works_only": when_true("hs2_is_consultation"),
    "consent_works_only": when_true("hs2_is_consent"),
    "unacknowledged_by_ha_only": when_true("hs2_is_consultation AND NOT coalesce(hs2_acknowledged, 0)"),
}
_ALTERATION_FILTERS = {
    **_SHARED,
    **{name: of_permit(ALTERATIONS, inner) for name, inner in _LANE_RENTAL.items()},
    **between("status_update_date_from", "status_update_date_to", "status_changed_date"),
    "alteration_status": among("alteration_status"),
    "alteration_type": among("alteration_type"),
    "permit_alteration_reference_number": reference_has(),
    "is_duration_extension": when_true("is_duration_extension"),
    "is_high_impact_traffic_management": when_true("is_high_impact"),
    "is_deemed": when_true("alteration_status = 'deemed'"),
}


def _orders(*columns: str) -> dict[str, str]:
    return {column: column for column in columns}


PERMIT_LIST = Listing(
    PERMITS,
    PERMIT_FILTERS,
    _orders("date_created", "deadline_date", "status_changed_date", "start_date", "end_date"),
    permit_row,
)
ALTERATION_LIST = Listing(
    ALTERATIONS,
    _ALTERATION_FILTERS,
    _orders("date_created", "status_changed_date", "proposed_start_date", "proposed_end_date"),
    _alteration_row,
)
_PERMIT_CHALLENGES = Listing(
    PERMITS, PERMIT_FILTERS, _orders("assessment_status_changed_date"), permit_row, only="was_granted_with_challenge"
)
_ALTERATION_CHALLENGES = Listing(
    ALTERATIONS,
    _ALTERATION_FILTERS,
    _orders("status_changed_date"),
    _alteration_row,
    only=f"alteration_status = '{CHALLENGED}'",
)
_MAP = Listing(
    PERMITS,
    PERMIT_FILTERS,
    {},
    permit_row,
    everyones,
    only="is_active_permit AND (work_status != 'planned' OR permit_status NOT IN ('refused', 'revoked'))"
    " AND work_status != 'cancelled'",
)


@dataclass(frozen=True)
class SearchSettings(BaseSettings):
    last_cursor_is_null: bool = setting(False, "Open: a permit search ends with next_cursor null, and not 0.")


class PermitLists(Area):
    settings_type = SearchSettings

    @serves("listPermits")
    def list_permits(self, call: Call) -> Record:
        return self[Lists].page(call, PERMIT_LIST)

    @serves("listAlterations")
    def list_alterations(self, call: Call) -> Record:
        return self[Lists].page(call, ALTERATION_LIST)

    @serves("listPermitChallenges")
    def list_permit_challenges(self, call: Call) -> Record:
        return self[Lists].page(call, _PERMIT_CHALLENGES)

    @serves("listAlterationChallenges")
    def list_alteration_challenges(self, call: Call) -> Record:
        return self[Lists].page(call, _ALTERATION_CHALLENGES)

    @serves("mapWorks")
    def map_works(self, call: Call) -> Record:
        return self[Lists].layer(call, _MAP)

    @serves("searchPermits")
    def search_permits(self, call: Call) -> Record:
        """It has no `swa_code`, so a contractor gets the works of all its clients."""
        promoters = [each for each in call.user["workstreams"] if self[Access].works_for(call, each)]
        asked = [Call(call.user, call.now, query={"swa_code": each}) for each in promoters or [call.organisation]]
        scopes = [self[Access].scope(each) for each in asked]
        where = f"id >= ? AND ({' OR '.join(f'({text})' for text, _ in scopes)})"
        values = [call.body.get("next_cursor", 0), *(value for _, own in scopes for value in own)]
        if references := call.body.get("work_reference_numbers"):
            where += " AND work_reference_number IN (SELECT value FROM json_each(?))"
            values.append(json.dumps([each.upper() for each in references]))
        size = call.body.get("page_size", DEFAULT_SEARCH_ROWS)
        found = self.store.rows(f"SELECT id, key FROM permits WHERE {where} ORDER BY id LIMIT ?", [*values, size + 1])
        rows = [permit_row(self, self.store.existing(PERMITS, key)) for _, key in found[:size]]
        end = None if self.settings.last_cursor_is_null else 0
        return {"rows": rows, "next_cursor": found[size][0] if found[size:] else end}
