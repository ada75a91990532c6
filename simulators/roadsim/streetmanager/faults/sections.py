"""Believable mistakes in sections 58, 74 and 81, and other ways to be right."""

from dataclasses import replace
from typing import Any

from roadsim.runtime.deviations import Original, Replies
from roadsim.runtime.messages import Reply
from roadsim.streetmanager.areas.access import Access
from roadsim.streetmanager.areas.section_58 import Restrictions
from roadsim.streetmanager.areas.section_74 import STAGED, Overruns
from roadsim.streetmanager.areas.section_81 import ApparatusNotices
from roadsim.streetmanager.areas.works import Works
from roadsim.streetmanager.calls import Call, restricted
from roadsim.streetmanager.faults import fault, variation
from roadsim.streetmanager.store import Record
from roadsim.streetmanager.workdays import DAY, day_of, moved


def _unfiltered(original: Original, call: Call, name: str) -> Any:
    call.query.pop(name, None)
    return original(call)


@fault("section-58.life", Restrictions.create)
def restriction_skips_its_proposal(area: Restrictions, create: Original, call: Call) -> Any:
    """Puts a new one in force at once."""
    return area.save(call, create(call), "in_force")


@fault("section-58.cancelled-stays", Restrictions.require_open)
def cancelled_restriction_revives(*_: Any) -> None:
    """Takes any status after any other."""


@fault("section-58.issuer", Restrictions.require_issuer)
def any_authority_lifts_a_restriction(*_: Any) -> None:
    """Checks the role, and not the organisation."""


@fault("section-58.validation", Restrictions.create)
def restriction_is_backdated(_: Restrictions, create: Original, call: Call) -> Any:
    """Moves a start in the past to today, and does not refuse it."""
    call.body["start_date"] = max(call.body["start_date"], call.stamp)
    return create(call)


@fault("section-58.duration", Restrictions.end_of)
def restriction_months_have_28_days(_: Restrictions, end_of: Original, start: str, duration: str) -> Any:
    """Counts six months as it does for a PAA."""
    return moved(start, day_of(start) + 6 * 28 * DAY) if duration == "six_months" else end_of(start, duration)


@fault("section-58.closes", Restrictions.get)
def restriction_never_closes(_: Restrictions, get: Original, call: Call) -> Any:
    """Still shows it as in force."""
    restriction = get(call)
    return restriction | {"section_58_status": restriction["section_58_status"].replace("closed", "in_force")}


@fault("section-58.lists", Restrictions.list_restrictions)
def restrictions_of_every_authority(_: Restrictions, page: Original, call: Call) -> Any:
    """Answers an authority as it does a promoter."""
    return page(replace(call, user=call.user | {"roles": ["Planner"]}))


@fault("section-58.map", Replies("mapSection58s", 200))
def map_lacks_proposed_restrictions(reply: Reply) -> None:
    """Shows only those in force."""
    features = reply.body["features"]
    reply.body["features"] = [each for each in features if each["properties"]["section_58_status"] != "proposed"]


@fault("section-74.warning", Overruns.work_members)
def work_lacks_its_overruns(*_: Any) -> Any:
    """Leaves section74s empty."""
    return {"section74s": []}


@fault("section-74.one-per-permit", Overruns.require_first)
def overrun_is_warned_twice(*_: Any) -> None:
    """Does not look for an earlier section 74."""


@fault("section-74.statuses", Overruns.require_due)
def invoiced_overrun_stays_open(_: Overruns, require: Original, standing: str, party: str, status: str) -> Any:
    """Takes the draft invoice for the last status."""
    return require("resolved" if status == "resolved" else standing, party, status)


@fault("section-74.parties", Access.writable_work)
def anyone_moves_an_overrun(area: Access, writable: Original, call: Call) -> Any:
    """Checks the role, and not whose work it is."""
    return area.named_work(call) if "section74ReferenceNumber" in call.path else writable(call)


@fault("section-74.validation", Overruns.move)
def site_is_cleared_in_the_future(_: Overruns, move: Original, call: Call) -> Any:
    """Takes any date."""
    return move(replace(call, body=call.body | {"site_cleared_date": call.stamp}))


@fault("section-74.current-fields", Overruns.visible)
def old_dispute_stays_in_view(_: Overruns, visible: Original, overrun: Record, with_money: bool) -> Any:
    """Shows a reason for dispute at every later status."""
    return visible(overrun, with_money) | {name for name in STAGED if name.endswith("dispute")}


@fault("section-74.money", Overruns.sees_money)
def overrun_charges_are_public(*_: Any) -> bool:
    """Does not ask for StreetWorksAdmin."""
    return True


@fault("section-74.lists", Overruns.list_overruns)
def overrun_filter_is_ignored(_: Overruns, page: Original, call: Call) -> Any:
    """Lists section 74s of every status."""
    return _unfiltered(page, call, "section_74_ha_status")


@fault("section-81.issued", Works.open)
def section_81_is_named_after_the_promoter(_: Works, open_work: Original, call: Call, details: Record, *__: str) -> Any:
    """Forms the reference as for any other work."""
    return open_work(call, details)


@fault("section-81.unattributed", Replies("getSection81", 200))
def unattributed_works_are_low(reply: Reply) -> None:
    """Fills in a severity where there is none."""
    reply.body.setdefault("section_81_severity", "low")


@fault("section-81.statuses", ApparatusNotices.require_after)
def resolved_notice_is_cancelled(_: ApparatusNotices, require: Original, notice: Record, what: str, after: str) -> Any:
    """Lets the authority cancel at any status."""
    return None if what == "cancelled" else require(notice, what, after)


@fault("section-81.statuses", ApparatusNotices.require_after)
def rejected_notice_is_fixed(_: ApparatusNotices, require: Original, notice: Record, what: str, after: str) -> Any:
    """Lets a promoter report a repair without accepting the notice."""
    return None if what == "accepted_fixed" else require(notice, what, after)


@fault("section-81.parties", ApparatusNotices.require_own_move)
def promoter_cancels_a_notice(*_: Any) -> None:
    """Takes any status from either party."""


@fault("section-81.reassigned", ApparatusNotices.require_after)
def open_notice_is_reassigned(_: ApparatusNotices, require: Original, notice: Record, what: str, after: str) -> Any:
    """Does not wait for a rejection."""
    return None if what == "reassigned" else require(notice, what, after)


@fault("section-81.linked", ApparatusNotices.require_unlinked)
def second_link_replaces_the_first(*_: Any) -> None:
    """Overwrites a link in silence."""


@fault("section-81.lists", ApparatusNotices.list_notices)
def severity_filter_is_ignored(_: ApparatusNotices, page: Original, call: Call) -> Any:
    """Lists section 81s of either severity."""
    return _unfiltered(page, call, "section_81_severity")


@variation(on=Restrictions.end_of)
def restriction_ends_on_its_last_day(_: Restrictions, end_of: Original, start: str, duration: str) -> Any:
    """Gives the day before the anniversary, as for a guarantee."""
    return moved(start, day_of(end_of(start, duration)) - DAY)


@variation(on=Overruns.move)
def only_admins_handle_invoices(_: Overruns, move: Original, call: Call) -> Any:
    """Keeps the statuses that concern money for a StreetWorksAdmin."""
    status = call.body["status"]
    is_of_money = status.startswith(("charge_", "resolved")) or "invoice" in status
    if is_of_money and not call.has_role("StreetWorksAdmin"):
        raise restricted()
    return move(call)
