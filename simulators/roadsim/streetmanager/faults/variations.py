"""What a service may do otherwise, and the other reading of each point that the sources leave open."""

from typing import Any

from roadsim.runtime.deviations import Deviation, Original, Replies
from roadsim.runtime.messages import Reply
from roadsim.streetmanager.areas.forward_plans import ForwardPlans
from roadsim.streetmanager.areas.lists import Listing, Lists
from roadsim.streetmanager.areas.works import Works
from roadsim.streetmanager.calls import Call, Refusal
from roadsim.streetmanager.faults import DEVIATIONS, variation
from roadsim.streetmanager.gateway import Gateway
from roadsim.streetmanager.store import Record

DEVIATIONS.add(
    Deviation(
        "other-readings",
        "variation",
        "Settles each open point the other way.",
        settings={
            "applied_change_stays_submitted": True,
            "areas_need_admin": True,
            "cut_off_is_late": True,
            "last_cursor_is_null": True,
            "refuse_unknown_fields": False,
            "refused_can_be_cancelled": False,
            "revoked_can_be_followed": False,
            "start_day_is_notice": True,
            "start_during_changes": False,
            "update_id_is_included": False,
            "v5_needs_close_footpath": True,
        },
    )
)


@variation(on=Replies())
def new_fields_and_nulls(reply: Reply) -> None:
    """Adds a member to each reply, and sends null for some that it would leave out."""
    if isinstance(reply.body, dict):
        reply.body = {"added_later": [1], "actual_stop_date": None, "assessment_status": None} | reply.body


@variation(on=Gateway.refuse)
def other_refusal_codes(_: Gateway, refuse: Original, refusal: Refusal) -> Any:
    """Answers 400, with a body of its own, where the state of a permit forbids something."""
    is_open = refusal.status in (409, 412) and "suspended" not in str(refusal)
    return Reply(400, {"errors": [str(refusal)]}) if is_open else refuse(refusal)


@variation(on=Works.new_reference)
def own_reference_gets_the_prefix(_: Works, new: Original, details: Record, stem: str) -> Any:
    """Puts the organisation's and the workstream's prefixes before a promoter's reference, as the web pages do."""
    given = details.get("work_reference_number")
    return new({"work_reference_number": stem + given} if given else {}, stem)


@variation(on=Lists.page)
def newest_last(_: Lists, page: Original, call: Call, listing: Listing) -> Any:
    """Lists the oldest first, unless it is asked otherwise."""
    call.query.setdefault("sort_direction", "asc")
    return page(call, listing)


@variation(on=ForwardPlans.get)
def plan_has_no_milliseconds(_: ForwardPlans, get: Original, call: Call) -> Any:
    """Writes a time with an offset, and to the second."""
    plan = get(call)
    return plan | {"date_created": plan["date_created"][:19] + "+00:00"}
