"""Which categories, outcomes and answers go with each type of inspection, as tables."""

from collections.abc import Mapping

from roadsim.streetmanager.calls import invalid

UNABLE = "unable_to_complete_inspection"
GRADED_FAILURES = ("failed_low", "failed_high")
FAILURES = (*GRADED_FAILURES, "failed")
DISPUTABLE = (*FAILURES, "non_compliant_with_conditions")
_GRADED = ("passed", *GRADED_FAILURES, UNABLE)
_OCCUPANCY = (
    *("works_in_progress", "works_in_progress_no_carriageway_incursion"),
    *("works_stopped", "works_stopped_apparatus_remaining", UNABLE),
)
_INVESTIGATIONS = ("core_sample", "trial_hole", "skid_resistance", "surface_regularity", "texture_depth")
OUTCOMES: Mapping[str, Mapping[str | None, tuple[str, ...]]] = {
    "live_site": {
        **dict.fromkeys(("a", "routine", "third_party"), _GRADED),
        "site_occupancy": _OCCUPANCY,
        "conditions": ("passed", "non_compliant_with_conditions", UNABLE),
    },
    "reinstatement": dict.fromkeys(("b", "c", "routine", "third_party"), _GRADED),
    "non_compliance_follow_up": {
        **dict.fromkeys(("follow_up", "follow_up_completion"), _GRADED),
        "joint_site_visit": ("further_inspections_required", "agreed_site_compliance", UNABLE),
    },
    "section_81": {None: _GRADED},
    "investigatory_works": dict.fromkeys(_INVESTIGATIONS, (*_GRADED, "failed")),
}
"""By type, and then by category."""
DEFECT_PREFIXES = {
    "live_site": "live_site_",
    "reinstatement": "reinstatement_",
    "investigatory_works": "investigatory_",
    "non_compliance_follow_up": "",
}
"""The types whose failures must name defects, and how the names start."""
EVENTS = {
    **dict.fromkeys(FAILURES, "inspection_failed"),
    UNABLE: "inspection_unable_to_carry_out",
    "further_inspections_required": "inspection_further_required",
}
"""For each outcome whose event is not simply named after it."""

ACCEPTED, AGREED = "inspection_outcome_accepted", "inspection_outcome_promoter_accepts_failed_inspection"
DISPUTES = ("inspection_outcome_disputed", "joint_site_meeting_needed")
ANSWERED_BY = {
    **dict.fromkeys((ACCEPTED, *DISPUTES), "promoter"),
    **dict.fromkeys((AGREED, "reviewing_dispute", "no_agreement"), "ha"),
}


def checked_category(kind: str, category: str | None, member: str) -> str | None:
    """A type that has no categories ignores one."""
    if None in OUTCOMES[kind]:
        return None
    if category not in OUTCOMES[kind]:
        raise invalid(member, f"must be one of {', '.join(map(str, OUTCOMES[kind]))} for the type {kind}.")
    return category
