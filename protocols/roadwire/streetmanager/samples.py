"""Invented bodies of requests, valid for any target that `site` describes."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

from roadwire.times import format_time

_WORDS = {
    "description_of_work": "Sample works, invented by Roadproof. Nothing will be dug.",
    "works_location_description": "Outside the sample house",
}


def site_of(keys: Mapping[str, Any]) -> dict[str, Any]:
    """The members that only a work's first request has, from the keys of a target file."""
    return {
        "promoter_swa_code": keys["promoter_swa_code"],
        "highway_authority_swa_code": keys["authority_swa_code"],
        "workstream_prefix": keys["workstream_prefix"],
        "usrn": int(keys["usrn"]),
        "works_coordinates": {"type": "Point", "coordinates": list(keys["coordinates"])},
    }


def sample_application(site: Mapping[str, Any], start: datetime, end: datetime) -> dict[str, Any]:
    """For planned works. It gives a reason for an early start, in case it is one."""
    return {
        **site,
        **_WORDS,
        "work_type": "planned",
        "activity_type": "utility_repair_and_maintenance_works",
        "application_type": "permit",
        "is_ttro_required": False,
        "proposed_start_date": format_time(start),
        "proposed_start_time": format_time(start),
        "proposed_end_date": format_time(end),
        "early_start_pre_approval": False,
        "early_start_reason": "A sample reason.",
        "excavation": True,
        "location_types": ["footway"],
        "traffic_management_type": "no_carriageway_incursion",
        "traffic_management_plan": False,
        "close_footway": "no",
        "close_footpath": "no",
        "lane_rental_applicable": False,
        "collaborative_working": False,
        "secondary_contact": "Sample contact",
        "secondary_contact_number": "01632 960001",
    }


def sample_plan(site: Mapping[str, Any], start: datetime, end: datetime) -> dict[str, Any]:
    return {**site, **_WORDS, "start_date": format_time(start), "end_date": format_time(end)}
