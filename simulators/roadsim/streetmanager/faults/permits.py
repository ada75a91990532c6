"""Believable mistakes in the life of a permit."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta
from typing import Any

from roadsim.runtime.deviations import Original, Replies
from roadsim.runtime.messages import Reply
from roadsim.streetmanager.areas.alterations import Alterations
from roadsim.streetmanager.areas.applications import Applications
from roadsim.streetmanager.areas.assessments import Assessments
from roadsim.streetmanager.areas.challenges import Challenges
from roadsim.streetmanager.areas.forward_plans import ForwardPlans
from roadsim.streetmanager.areas.on_site import OnSite
from roadsim.streetmanager.areas.permits import Case, Permits
from roadsim.streetmanager.areas.timing import Timing
from roadsim.streetmanager.areas.works import Works
from roadsim.streetmanager.calls import Call
from roadsim.streetmanager.faults import fault, unless_refused
from roadsim.streetmanager.gateway import Gateway
from roadsim.streetmanager.store import Record
from roadsim.streetmanager.transitions import MOVES, Move
from roadsim.streetmanager.workdays import first_working_day
from roadwire.jsontext import member
from roadwire.openapi import Operation


def _unguarded(allowed: Original, case: Case, action: str, *lax: str) -> Any:
    """Makes the usual move from any state, for these actions."""
    usual = next(move for move in MOVES if move.action == action)
    return unless_refused(allowed, case, action, instead=usual) if action in lax else allowed(case, action)


def _altered(allowed: Original, case: Case, action: str, which: str, **changes: Any) -> Move:
    move: Move = allowed(case, action)
    return replace(move, **changes) if action == which else move


@fault("work.created", Works.street_details)
def street_name_is_not_filled_in(_: Works, details: Original, street: Record) -> Any:
    """Leaves the name empty unless it is given."""
    return details(street) | {"street_name": ""}


@fault("work.references", Works.new_reference)
def reference_lacks_workstream(_: Works, new: Original, details: Record, stem: str) -> Any:
    """Goes from the prefix straight to the digits."""
    return new(details, stem[:2])


@fault("work.own-reference", Works.new_reference)
def taken_reference_is_replaced(_: Works, new: Original, details: Record, stem: str) -> Any:
    """Makes up another reference when the promoter's is taken."""
    return unless_refused(new, details, stem) or new({}, stem)


@fault("work.validation", Gateway.checked_body)
def long_text_is_cut(_: Gateway, checked: Original, operation: Operation, body: Any, version: str) -> Any:
    """Cuts a description to length instead of refusing it."""
    if isinstance(body, dict) and isinstance(body.get("description_of_work"), str):
        body = body | {"description_of_work": body["description_of_work"][:500]}
    return checked(operation, body, version)


@fault("work.immediate", Timing.category)
def emergencies_are_urgent(_: Timing, category: Original, terms: Record, follows_a_permit: bool) -> Any:
    """Ignores the risk to people or property."""
    return category(terms | {"immediate_risk": False}, follows_a_permit)


@fault("time.category", Timing.duration)
def holidays_are_worked(_: Timing, duration: Original, start: str, end: str) -> Any:
    """Counts every weekday."""
    days, first = duration(start, end)["calendar_days"], datetime.fromisoformat(start).weekday()
    return {"calendar_days": days, "working_days": sum((first + each) % 7 < 5 for each in range(days))}


@fault("time.deadline", Timing.effective_day)
def cut_off_is_in_utc(_: Timing, __: Original, sent: datetime) -> Any:
    """Is an hour late all summer."""
    return first_working_day((sent.astimezone(UTC) + timedelta(hours=7, minutes=30)).date())


@fault("time.deadline-after-paa", Applications.deadline_after_paa)
def paa_deadline_is_forgotten(_: Applications, __: Original, own: str, paa: Record) -> str:
    """Gives the permit its own five days."""
    return own


@fault("time.deeming", Permits.deem)
def deems_when_it_notices(permits: Permits, deem: Original, call: Call, case: Case) -> None:
    """Dates the deeming by its own run, and not by the deadline."""
    deem(Call(call.user, permits.service.clock.now()), case)


@fault("time.no-deeming-when-sent-back", Permits.shown)
def sent_back_permits_deem(_: Permits, shown: Original, call: Call, case: Case) -> Any:
    """Deems whatever has no decision at its deadline."""
    is_overdue = case.state == "permit_modification_request" and case.permit["deadline_date"] < call.stamp
    return shown(call, case) | ({"permit_status": "granted", "is_deemed": True} if is_overdue else {})


@fault("time.early-start", Timing.is_early)
def nothing_is_early(*_: Any) -> bool:
    """Never flags an early start."""
    return False


@fault("time.early-start-reason", Applications.require_notice)
def early_start_needs_no_reason(*_: Any) -> None:
    """Takes short notice without a word."""


@fault("time.validity", Timing.slide)
def end_never_slides(*_: Any) -> Record:
    """Keeps the end date after a late start."""
    return {}


@fault("permit.assessment", Permits.allowed)
def decisions_can_be_changed(_: Permits, allowed: Original, case: Case, action: str) -> Any:
    """Lets an authority decide again."""
    return _unguarded(allowed, case, action, "granted", "refused")


@fault("permit.refusal-reasons", Gateway.checked_body)
def refusal_needs_no_reason(_: Gateway, checked: Original, operation: Operation, body: Any, version: str) -> Any:
    """Checks the types of fields, and not which are needed when."""
    is_refusal = isinstance(body, dict) and body.get("assessment_status") == "refused"
    return body if is_refusal else checked(operation, body, version)


@fault("permit.under-assessment", Permits.allowed)
def looking_changes_nothing(_: Permits, allowed: Original, case: Case, action: str) -> Any:
    """Logs that a permit is under assessment, and leaves it submitted."""
    return _altered(allowed, case, action, "marked as under assessment", permit_becomes=None)


@fault("permit.modification", Assessments.note_modification_request)
def endless_modification_requests(*_: Any) -> None:
    """Lets a permit be sent back again and again."""


@fault("permit.cancel", Permits.allowed)
def started_works_can_be_cancelled(_: Permits, allowed: Original, case: Case, action: str) -> Any:
    """Cancels in any state."""
    return _unguarded(allowed, case, action, "cancelled")


@fault("permit.revoke", Permits.allowed)
def revoked_works_can_start(_: Permits, allowed: Original, case: Case, action: str) -> Any:
    """Starts works whatever their permit says."""
    return _unguarded(allowed, case, action, "started")


@fault("permit.start-and-stop", Permits.allowed)
def stop_leaves_permit_open(_: Permits, allowed: Original, case: Case, action: str) -> Any:
    """Completes the works, and does not close the permit."""
    return _altered(allowed, case, action, "stopped", permit_becomes=None)


@fault("permit.actual-dates", OnSite.past_time)
def future_start_is_taken(_: OnSite, __: Original, call: Call, name: str) -> Any:
    """Lets a start be logged ahead."""
    return call.body[name]


@fault("permit.reverts", Permits.allowed)
def reverted_stop_stays_completed(_: Permits, allowed: Original, case: Case, action: str) -> Any:
    """Clears the date, and not the status of the works."""
    return _altered(allowed, case, action, "returned to progress", works_become=None)


@fault("permit.granted-auto", Replies("getPermit", 200))
def automatic_grant_looks_manual(reply: Reply) -> None:
    """Shows granted_auto as granted."""
    if reply.body.get("assessment_status") == "granted_auto":
        reply.body.update(assessment_status="granted", assessment_status_string="granted")


@fault("permit.on-site", OnSite.update_excavation)
def excavation_answer_is_lost(*_: Any) -> None:
    """Acknowledges a change, and loses it."""


@fault("permit.on-site", Gateway.checked_body)
def signals_need_no_contact(_: Gateway, checked: Original, operation: Operation, body: Any, version: str) -> Any:
    """Asks for an emergency contact only in an application."""
    is_lax = member(body, "current_traffic_management_type") == "two_way_signals"
    return body if is_lax else checked(operation, body, version)


@fault("permit.further", Permits.allowed)
def two_live_permits(_: Permits, allowed: Original, case: Case, action: str) -> Any:
    """Takes a new permit while works are in progress."""
    return _unguarded(allowed, case, action, "followed by another")


@fault("permit.paa", Timing.follows_a_permit)
def paa_follows_paa(*_: Any) -> bool:
    """Classes all major works as a PAA."""
    return False


@fault("permit.paa-decided-with-permit", Assessments.decide_paa)
def paa_stays_unassessed(*_: Any) -> None:
    """Decides the permit alone."""


@fault("permit.transitions", Permits.allowed)
def any_move_is_allowed(_: Permits, allowed: Original, case: Case, action: str) -> Any:
    """Has no state machine."""
    return _unguarded(allowed, case, action, action)


@fault("permit.duration-challenge", Challenges.change_period)
def new_period_is_ignored(*_: Any) -> None:
    """Notes the authority's answer, and keeps the old period."""


@fault("plan.life", ForwardPlans.on_event)
def plan_stays_raised(*_: Any) -> None:
    """Does not progress a plan when its permit comes."""


@fault("alteration.before-assessment", Alterations.type_of)
def every_change_is_a_request(*_: Any) -> str:
    """Has a change assessed even before its permit is."""
    return "PROMOTER_CHANGE_REQUEST"


@fault("alteration.request", Alterations.conclude)
def refused_change_is_applied(
    alterations: Alterations, conclude: Original, call: Call, case: Case, alteration: Record, status: str
) -> None:
    """Applies a change on any decision."""
    alterations.apply(call, case, alteration)
    conclude(call, case, alteration, status)


@fault("alteration.one-at-a-time", Alterations.require_none_pending)
def changes_pile_up(*_: Any) -> None:
    """Takes a second change while one waits."""


@fault("alteration.limits", Alterations.check_limits)
def change_dodges_the_paa(*_: Any) -> None:
    """Lets small works grow into major ones."""


@fault("alteration.ends-with-permit", Alterations.on_event)
def change_outlives_permit(*_: Any) -> None:
    """Leaves a change waiting when its permit ends."""


@fault("alteration.imposed", Permits.allowed)
def imposes_before_granting(_: Permits, allowed: Original, case: Case, action: str) -> Any:
    """Lets an authority change a permit that it has not granted."""
    return _unguarded(allowed, case, action, "changed by the authority")


@fault("alteration.extension", Alterations.type_of)
def extension_is_a_plain_request(_: Alterations, type_of: Original, permit: Record, terms: Record, __: bool) -> Any:
    """Does not notice that the works have started."""
    return type_of(permit, terms, False)


@fault("alteration.deeming", Alterations.conclude)
def deemed_change_is_refused(_: Alterations, conclude: Original, *arguments: Any) -> None:
    """Takes silence for a refusal."""
    conclude(*arguments[:-1], "refused" if arguments[-1] == "deemed" else arguments[-1])
