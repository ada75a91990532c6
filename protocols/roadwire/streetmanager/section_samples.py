"""Invented notices under sections 58, 74 and 81, valid for any target that `site` describes."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

from roadwire.times import format_time

_WORDS = "A sample, invented by Roadproof."
_PLACE = {"location_description": "Outside the sample house", "location_types": ["footway"]}


def sample_restriction(site: Mapping[str, Any], start: datetime) -> dict[str, Any]:
    easting, northing = site["works_coordinates"]["coordinates"]
    return {
        "highway_authority_swa_code": site["highway_authority_swa_code"],
        "usrn": site["usrn"],
        "section_58_coordinates": {"type": "LineString", "coordinates": [[easting, northing], [easting + 2, northing]]},
        "start_date": format_time(start),
        "restriction_duration": "six_months",
        "restriction_extent": "part_of_the_road",
        "location_types": ["carriageway"],
        "additional_information": _WORDS,
    }


def sample_overrun(permit_reference: str, seen: datetime) -> dict[str, Any]:
    return {
        **_PLACE,
        "permit_reference_number": permit_reference,
        "inspection_date": format_time(seen),
        "overrun_warning_reasons": ["spoil_left_on_site"],
        "overrun_warning_details": _WORDS,
        "officer_name": "Sample officer",
        "officer_contact_details": "01632 960002",
        "schedule_follow_up_inspection": False,
        "section_74_evidence": False,
    }


def sample_defective_apparatus(site: Mapping[str, Any], seen: datetime) -> dict[str, Any]:
    return {
        **{name: value for name, value in site.items() if name != "workstream_prefix"},
        **_PLACE,
        "inspection_date": format_time(seen),
        "section_81_type": "cabinet",
        "section_81_severity": "low",
        "made_safe_by_ha": False,
        "additional_details": _WORDS,
        "section_81_evidence": False,
    }
