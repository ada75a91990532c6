"""Invented bodies of requests about what follows works on site."""

from datetime import datetime
from typing import Any

from roadwire.times import format_time


def sample_holes(coordinates: Any, day: datetime) -> dict[str, Any]:
    """A permanent reinstatement of bar holes, which needs no excavation."""
    return _reinstatement(coordinates, day) | {"reinstatement_type": "bar_holes", "number_of_holes": 3}


def sample_excavation(coordinates: Any, day: datetime) -> dict[str, Any]:
    size = {"depth": 0.6, "length": 2.25, "width": 1}
    return _reinstatement(coordinates, day) | size | {"reinstatement_type": "excavation", "final_reinstatement": False}


def _reinstatement(coordinates: Any, day: datetime) -> dict[str, Any]:
    return {
        "reinstatement_status": "permanent",
        "reinstatement_date": format_time(day),
        "reinstatement_coordinates": coordinates,
        "location_description": "A sample patch, invented by Roadproof",
        "location_types": ["footway"],
        "reinstatement_evidence": False,
    }


def sample_inspection(moment: datetime) -> dict[str, Any]:
    """Of a live site, which passes."""
    return {
        "inspection_type": "live_site",
        "inspection_category": "routine",
        "inspection_outcome": "passed",
        "inspection_start_date": format_time(moment),
        "inspection_evidence": False,
        "username": "Sample inspector",
    }


def sample_failure(reason: str, *sites: str) -> dict[str, Any]:
    """What makes an inspection a failed one."""
    defect = {"failure_reason": reason, "details": "A sample defect, invented by Roadproof."}
    where = {"site_reference_numbers": list(sites)} if sites else {}
    return {"inspection_outcome": "failed_low", "failure_reason_details": [defect | where]}


def sample_penalty(moment: datetime) -> dict[str, Any]:
    return {
        "offence_code": "offence_code_08",
        "offence_date": format_time(moment),
        "offence_details": "A sample offence, invented by Roadproof. Nothing is owed.",
        "authorised_officer": "Sample officer",
        "officer_contact_details": "01632 960002",
        "officer_address": "1 Sample Street, Sampleton",
        "representations_contact": "Sample office",
        "representations_contact_address": "2 Sample Street, Sampleton",
        "payment_methods": ["bank_transfer"],
        "fpn_evidence": False,
    }


def sample_target(promoter: str) -> dict[str, Any]:
    """A first one, which fills its quota of 30."""
    counts = {"target_a": 10, "target_b": 10, "target_c": 10}
    return {"promoter_org_ref": promoter, "inspection_units_baseline": 400, "inspection_rate": 30, **counts}
