"""Invented bodies of requests about what is on a street besides a permit's works."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

from roadwire.streetmanager.samples import sample_application
from roadwire.times import format_time

_PLACE = "Outside the sample house"
_OF_A_PERMIT = (
    *("work_type", "activity_type", "application_type", "is_ttro_required", "early_start_pre_approval"),
    *("early_start_reason", "lane_rental_applicable", "collaborative_working"),
)


def sample_activity(start: datetime, end: datetime) -> dict[str, Any]:
    """Without its street and its coordinates, which cannot change."""
    return {
        "activity_name": "Sample skip, invented by Roadproof",
        "activity_activity_type": "skips",
        "start_date": format_time(start),
        "end_date": format_time(end),
        "location_types": ["verge"],
        "activity_location_description": _PLACE,
        "traffic_management_type": "no_carriageway_incursion",
        "collaborative_working": False,
    }


def sample_private_notice(site: Mapping[str, Any], start: datetime, end: datetime) -> dict[str, Any]:
    return {name: value for name, value in sample_application(site, start, end).items() if name not in _OF_A_PERMIT}


def sample_material(authority: str, usrn: int, point: Mapping[str, Any], taken: datetime) -> dict[str, Any]:
    """A harmless one."""
    return {
        "highway_authority_swa_code": authority,
        "usrn": usrn,
        "material_classification_coordinates": point,
        "material_classification_classification": "non_hazardous",
        "location_description": "A sample invented by Roadproof. Nothing was found here.",
        "location_types": ["carriageway"],
        "layer_affected": ["surface_course"],
        "sample_date": format_time(taken),
    }


def sample_ancillary(usrn: int, point: Mapping[str, Any]) -> dict[str, Any]:
    return {
        "ancillary_info_type": "site_welfare_facilities",
        "ancillary_info_description": "A sample cabin, invented by Roadproof.",
        "location_description": _PLACE,
        "ancillary_info_coordinates": [point],
        "usrns": [usrn],
    }
