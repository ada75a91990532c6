"""A record as a notification tells of it: with labels, Yes and No, and WKT, unlike the rest of the service."""

from typing import Any

import shapely

from roadsim.streetmanager.areas.lists import flat_shape
from roadsim.streetmanager.spreadsheets import cell
from roadsim.streetmanager.store import Record

_LABELS = {
    "paa": "Major(PAA)",
    "immediate_urgent": "Immediate - urgent",
    "immediate_emergency": "Immediate - emergency",
    "hs2_highway": "HS2 (Highway)",
    "contra_flow": "Contra-flow",
    "multi_way_signals": "Multi-way signals",
    "two_way_signals": "Two-way signals",
    "stop_go_boards": "Stop/go boards",
    "core_sampling": "Core Sampling",
    "statutory_infrastructure_works": "Statutory Infrastructure Works",
    "works_for_rail_purposes": "Works for Rail Purposes",
    "optional_permit_no_fee": "Optional permit (no fee) e.g. for traffic management etc",
    "yes_provide_pedestrian_walkway": "Yes, a pedestrian walkway will be provided",
    "yes_provide_alternative_route": "Yes, an alternative route will be provided",
}
"""Where a label is not simply its value in words."""
_PLACE = "highway_authority_swa_code street_name area_name town"
_LABELLED = "work_category traffic_management_type current_traffic_management_type collaboration_type close_footway"


def permit_data(permit: Record) -> Record:
    """From a permit together with its work."""
    ttro = permit.get("is_ttro_required")
    return {
        **_as_they_are(permit, f"{_PLACE} highway_authority work_reference_number permit_reference_number"),
        **_as_they_are(permit, "promoter_swa_code promoter_organisation current_traffic_management_update_date"),
        **_as_they_are(permit, "proposed_start_date proposed_start_time proposed_end_date proposed_end_time"),
        **_as_text(permit, "usrn road_category"),
        **_yes_or_no(permit, "is_covid_19_response is_traffic_sensitive is_deemed collaborative_working"),
        **{name: permit.get(name) and _label(permit[name]) for name in _LABELLED.split()},
        **{f"{name}_ref": permit.get(name) for name in (*_LABELLED.split(), "work_status")},
        "work_status": _label(f"works_{permit['work_status']}"),
        "permit_status": permit["permit_status"].replace("under_assessment", "submitted"),
        "activity_type": _label(permit["activity_type"]),
        "works_location_coordinates": _wkt(permit["works_coordinates"]),
        "works_location_type": _labels(permit["location_types"]),
        "actual_start_date_time": permit.get("actual_start_date"),
        "actual_end_date_time": permit.get("actual_stop_date"),
        "is_ttro_required": "Not provided" if ttro is None else cell(ttro),
        "permit_conditions": cell([each["condition"] for each in permit.get("permit_conditions") or ()]),
    }


def activity_data(activity: Record) -> Record:
    return {
        **_as_they_are(activity, f"{_PLACE} activity_reference_number activity_name activity_location_description"),
        **_as_they_are(activity, "start_date start_time end_date end_time traffic_management_type"),
        **_as_text(activity, "usrn road_category activity_type_details"),
        **_yes_or_no(activity, "traffic_management_required collaborative_working cancelled"),
        "highway_authority": activity["ha_organisation_name"],
        "activity_type": activity["activity_activity_type"],
        "activity_coordinates": _wkt(activity["activity_coordinates"]),
        "activity_location_type": _labels(activity["location_types"]),
    }


def section_58_data(restriction: Record) -> Record:
    return {
        **_as_they_are(restriction, f"{_PLACE} section_58_reference_number section_58_status"),
        **_as_they_are(restriction, "start_date end_date status_change_date"),
        **_as_text(restriction, "usrn"),
        "highway_authority": restriction["ha_organisation_name"],
        "section_58_coordinates": _wkt(restriction["section_58_coordinates"]),
        "section_58_duration": restriction["restriction_duration"],
        "section_58_extent": restriction["restriction_extent"],
        "section_58_location_type": _labels(restriction["location_types"]),
    }


def _as_they_are(record: Record, names: str) -> Record:
    return {name: record.get(name) for name in names.split()}


def _as_text(record: Record, names: str) -> Record:
    return {name: cell(record.get(name)) for name in names.split()}


def _yes_or_no(record: Record, names: str) -> Record:
    return {name: cell(bool(record.get(name))) for name in names.split()}


def _label(value: str) -> str:
    return _LABELS.get(value) or value.replace("_", " ").capitalize()


def _labels(values: list[str]) -> str:
    return ", ".join(map(_label, values))


def _wkt(geometry: Any) -> str:
    return str(shapely.to_wkt(flat_shape(geometry))).replace(" (", "(").replace(", ", ",")
