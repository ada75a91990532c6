"""The tables that most areas read. Each other table is beside the area that writes it."""

from collections.abc import Callable
from typing import Any

from roadsim.streetmanager.store import Record, Table

AWAITING = ("submitted", "under_assessment")
HIGH_IMPACT = {"road_closure", "contra_flow", "lane_closure", "convoy_workings", "multi_way_signals", "two_way_signals"}
LATEST = 50
"""How many of its permits, comments and so on a work shows."""
TRAFFIC_SENSITIVE, LANE_RENTAL = 2, 16
"""Codes of special designations."""
PRIVATE_STREET = 9
"""As a road category, and as a type of reinstatement."""


def place_of(work: Record) -> str:
    return "\n".join(work.get(name, "") for name in ("street_name", "town", "area_name")).casefold()


def _edge(pick: Callable[..., float], axis: int) -> Callable[[Record], float]:
    return lambda work: pick(position[axis] for position in positions(work["works_coordinates"]["coordinates"]))


def positions(coordinates: list[Any]) -> list[list[float]]:
    if not isinstance(coordinates[0], list):
        return [coordinates]
    return [position for part in coordinates for position in positions(part)]


def start_of(permit: Record) -> str:
    return str(permit.get("actual_start_date") or permit["proposed_start_date"])


def end_of(permit: Record) -> str:
    return str(permit.get("actual_stop_date") or permit["proposed_end_date"])


def _charges_may_apply(permit: Record) -> bool:
    outcome = permit.get("lane_rental_assessment_outcome")
    return bool(permit["is_lane_rental"] or outcome in ("chargeable", "potentially_chargeable"))


def _charges_not_agreed(permit: Record) -> bool:
    is_chargeable = permit.get("lane_rental_assessment_outcome") == "chargeable"
    return is_chargeable and not permit.get("lane_rental_assessment_charges_agreed")


BOUNDS = {"west": _edge(min, 0), "south": _edge(min, 1), "east": _edge(max, 0), "north": _edge(max, 1)}
"""Columns for a record with `works_coordinates`."""
PERMIT_TRAITS: dict[str, Callable[[Record], bool]] = {
    "is_high_impact_traffic_management": lambda permit: permit["traffic_management_type"] in HIGH_IMPACT,
    "has_no_final_reinstatement": lambda permit: not permit["final_reinstatement"],
    "lane_rental_charges_potentially_apply": _charges_may_apply,
    "lane_rental_charges_not_agreed": _charges_not_agreed,
}

ORGANISATIONS = Table(
    "organisations", "organisation_reference", "organisation_type", {"name": lambda each: each["name"].casefold()}
)
USERS = Table("users", "email")
WORKSTREAMS = Table("workstreams", "name_in_store", "organisation_reference prefix status")
WORKS = Table(
    "works",
    "work_reference_number",
    "promoter_swa_code highway_authority_swa_code workstream_prefix usrn work_status",
    {"place": place_of},
    shared="promoter_swa_code highway_authority_swa_code workstream_prefix usrn work_status place",
)
PERMITS = Table(
    "permits",
    "permit_reference_number",
    """permit_status work_category date_created deadline_date status_changed_date actual_start_date is_active_permit
    is_traffic_sensitive is_early_start is_deemed excavation_carried_out ever_modification_requested
    is_duration_challenged was_granted_with_challenge reasonable_period_end_date assessment_status_changed_date
    duration_challenge_review_status
    duration_challenge_non_acceptance_response_status lane_rental_assessment_outcome hs2_in_act_limits
    hs2_is_consultation hs2_is_consent hs2_acknowledged""",
    {
        "start_date": start_of,
        "end_date": end_of,
        "due": lambda permit: permit["deadline_date"] if permit["permit_status"] in AWAITING else None,
        **PERMIT_TRAITS,
        **BOUNDS,
    },
    ("date_created", "permit_status, date_created", "deadline_date", "status_changed_date", "start_date", "end_date"),
    parent=WORKS,
)
