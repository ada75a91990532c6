"""Believable mistakes about inspections, non-compliances, penalties and historic works."""

from typing import Any

from roadsim.runtime.deviations import Original, Replies
from roadsim.runtime.messages import Reply
from roadsim.streetmanager.areas.access import DEFAULT_WORKSTREAM, Access
from roadsim.streetmanager.areas.applications import Applications
from roadsim.streetmanager.areas.files import Files
from roadsim.streetmanager.areas.inspections import Inspections
from roadsim.streetmanager.areas.non_compliances import NonCompliances
from roadsim.streetmanager.areas.penalties import Penalties
from roadsim.streetmanager.areas.schedules import Schedules
from roadsim.streetmanager.calls import Call, restricted
from roadsim.streetmanager.faults import fault
from roadsim.streetmanager.store import Record, Table


@fault("inspection.recorded", Applications.numbered)
def inspection_has_no_infix(_: Applications, numbered: Original, stem: str, joint: str) -> Any:
    """Numbers an inspection as if it were a permit."""
    return numbered(stem, joint.replace("-INSP-", "-"))


@fault("inspection.parties", Inspections.create)
def any_authority_inspects(area: Inspections, _: Original, call: Call) -> Any:
    """Checks the role, and not whose street it is."""
    return area.record(call, area[Access].named_work(call))


@fault("inspection.validation", Inspections.checked_category)
def any_category_fits(_: Inspections, __: Original, body: Record) -> Any:
    """Checks each field alone."""
    return body.get("inspection_category")


@fault("inspection.scheduled", Schedules.follow)
def schedule_outlives_inspection(_: Schedules, follow: Original, call: Call, *more: Record) -> None:
    """Clears what was scheduled only to schedule another."""
    if "reinspection_date" in call.body:
        follow(call, *more)


@fault("inspection.dispute", Inspections.answer)
def promoter_cannot_answer(_: Inspections, answer: Original, call: Call) -> None:
    """Keeps all that concerns an inspection to the authority."""
    if not call.has_role("HighwayAuthority"):
        raise restricted()
    answer(call)


@fault("inspection.silence", Inspections.fall_due)
def silence_accepts_nothing(area: Inspections, _: Original, __: Call, table: Table, record: Record) -> None:
    """Waits for the promoter for ever."""
    area.store.put(table, record | {"auto_acceptance_due_date": None})


@fault("inspection.withdrawal", Inspections.withdraw_named)
def withdrawing_deletes(area: Inspections, _: Original, call: Call) -> None:
    """Knows no difference between the two."""
    area.delete(call)


def _keeping_files_of(kept: str, remove_all: Original, kind: str, owner: str) -> None:
    if kind != kept:
        remove_all(kind, owner)


@fault("inspection.deletion", Files.remove_all)
def inspection_leaves_its_files(_: Files, remove_all: Original, kind: str, owner: str) -> None:
    """Deletes an inspection, and still serves its photographs."""
    _keeping_files_of("inspection", remove_all, kind, owner)


@fault("non-compliance.opened", NonCompliances.take_in)
def only_high_risk_is_non_compliant(
    _: NonCompliances, take_in: Original, call: Call, work: Record, found: Record
) -> None:
    """Opens none for a failure of low risk."""
    if found["inspection_outcome"] != "failed_low":
        take_in(call, work, found)


@fault("non-compliance.follow-up", NonCompliances.resolves)
def any_pass_resolves(_: NonCompliances, __: Original, inspection: Record) -> Any:
    """Takes a passed follow-up for the completion."""
    return inspection["inspection_outcome"] == "passed"


@fault("non-compliance.parties", NonCompliances.require_party)
def anyone_gives_any_answer(*_: Any) -> None:
    """Lets a promoter withdraw its own non-compliance."""


@fault("non-compliance.meeting", Replies("getNonCompliance", 200))
def meeting_keeps_the_first_date(reply: Reply) -> None:
    """Agrees on the promoter's date, whatever was suggested since."""
    reply.body["jsm_suggested_time"] = reply.body.get("promoter_response_jsm_date")


@fault("non-compliance.withdrawal", NonCompliances.withdraw_inspections)
def failures_outlive_withdrawal(*_: Any) -> None:
    """Withdraws the non-compliance alone."""


@fault("non-compliance.permit", NonCompliances.link_permit)
def remedy_is_not_linked(*_: Any) -> None:
    """Takes the reference, and does nothing with it."""


@fault("penalty.issued", Replies("getWork", 200))
def work_hides_its_penalties(reply: Reply) -> None:
    """Shows them only in the list."""
    reply.body["fpns"] = []


@fault("penalty.statuses", Penalties.require_state)
def paid_penalty_is_disputed(*_: Any) -> None:
    """Lets any status follow any other."""


@fault("penalty.statuses", Penalties.require_state)
def disputed_penalty_cannot_be_withdrawn(_: Penalties, require: Original, before: str, after: str) -> None:
    """Withdraws a penalty only until the promoter has answered."""
    require("accepted" if (before, after) == ("disputed", "withdrawn") else before, after)


@fault("penalty.parties", Penalties.require_party)
def promoter_withdraws_penalty(*_: Any) -> None:
    """Lets either party set any status."""


@fault("penalty.deletion", Files.remove_all)
def penalty_leaves_its_files(_: Files, remove_all: Original, kind: str, owner: str) -> None:
    """Deletes a penalty, and still serves its evidence."""
    _keeping_files_of("penalty", remove_all, kind, owner)


@fault("historic.record", Replies("getWork", 200))
def historical_is_completed(reply: Reply) -> None:
    """Has no status for works from before its time."""
    reply.body["work_status"] = reply.body["work_status"].replace("historical", "completed")


@fault("historic.first-permit", Access.chosen_workstream)
def historic_work_stays_in_default(_: Access, chosen: Original, call: Call, promoter: str) -> Any:
    """Ignores the workstream of a permit for a work that exists."""
    return DEFAULT_WORKSTREAM if call.path else chosen(call, promoter)
