"""Believable mistakes about sites and reinstatements, and legal oddities."""

from dataclasses import replace
from typing import Any

from roadsim.runtime.deviations import Deviation, Original, Replies
from roadsim.runtime.messages import Reply
from roadsim.streetmanager.areas.access import Access
from roadsim.streetmanager.areas.applications import Applications
from roadsim.streetmanager.areas.assessments import Assessments
from roadsim.streetmanager.areas.exports import Exports
from roadsim.streetmanager.areas.files import Files
from roadsim.streetmanager.areas.lists import Listing, Lists
from roadsim.streetmanager.areas.site_lists import SiteLists
from roadsim.streetmanager.areas.sites import REINSTATEMENTS, Sites
from roadsim.streetmanager.areas.stops import Stops
from roadsim.streetmanager.calls import Call, Refusal
from roadsim.streetmanager.faults import DEVIATIONS, fault, variation
from roadsim.streetmanager.store import Record


@fault("site.registered", Replies("getSite", 200))
def site_keeps_its_first_depth(reply: Reply) -> None:
    """Never brings a site up to date with its reinstatements."""
    reply.body["depth"] = reply.body["reinstatements"][-1].get("depth")


@fault("site.needs-works", Sites.require_started)
def planned_works_are_reinstated(*_: Any) -> None:
    """Takes a site at any stage."""


@fault("site.parties", Access.writable_work)
def any_promoter_registers_a_site(area: Access, writable: Original, call: Call) -> Any:
    """Checks the role, and not whose work it is."""
    return area.named_work(call) if "reinstatement_type" in call.body else writable(call)


@fault("site.validation", Sites.check_date)
def any_reinstatement_date(*_: Any) -> None:
    """Takes a date in the future, or from before the works."""


@fault("site.guarantee", Sites.months_guaranteed)
def deep_from_the_boundary(_: Sites, months: Original, terms: Record) -> Any:
    """Gives three years to a depth of exactly 1.5 m."""
    return months(terms | {"depth": terms.get("depth", 0) + 0.001})


@fault("site.remedial", Sites.end_date)
def every_patch_renews_the_guarantee(_: Sites, end_date: Original, terms: Record, __: Record | None) -> Any:
    """Ignores what is said of the remedy."""
    return end_date(terms, None)


@fault("site.interim-needs-permit", Sites.check_succession)
def interim_is_simply_overwritten(*_: Any) -> None:
    """Makes a site permanent under the same permit."""


@fault("site.deletion", Replies("getHistory", 200))
def deletions_are_not_audited(reply: Reply) -> None:
    """Leaves no trace of what was deleted."""
    reply.body["rows"] = [row for row in reply.body["rows"] if not row["event"].endswith("_deleted")]


@fault("site.deletion", Sites.delete)
def only_the_latest_is_deleted(area: Sites, delete: Original, call: Call) -> None:
    """Deletes a site's latest reinstatement, whichever is named."""
    latest = area.get(call)[REINSTATEMENTS.key]
    delete(replace(call, path={**call.path, "reinstatementReferenceNumber": latest}))


@fault("site.final", Sites.require_excavation_site)
def final_site_of_none(*_: Any) -> None:
    """Lets a work with no site be declared finally registered."""


@fault("site.binds-the-work", Sites.on_event)
def sites_bind_nothing(*_: Any) -> None:
    """Reverts the start of works that have been reinstated."""


@fault("site.binds-the-work", Assessments.cancel)
def reinstated_works_are_cancelled(_: Assessments, cancel: Original, call: Call) -> None:
    """Acknowledges the cancellation of an immediate permit, whatever has been reinstated under it."""
    try:
        cancel(call)
    except Refusal as refusal:
        if "reinstatement" not in str(refusal):
            raise


@fault("site.subsumed", Sites.subsume)
def subsuming_is_forgotten(*_: Any) -> None:
    """Acknowledges it, and stores nothing."""


@fault("site.non-notifiable", Replies("getWork", 200))
def non_notifiable_is_completed(reply: Reply) -> None:
    """Has no status for works without a permit."""
    reply.body["work_status"] = reply.body["work_status"].replace("non_notifiable", "completed")


@fault("site.inspection-units", Stops.on_event)
def units_outlive_their_stop(_: Stops, on_event: Original, call: Call, work: Record, event: Record) -> None:
    """Keeps the units of a stop that was reverted."""
    if event["event"] != "work_stop_reverted":
        on_event(call, work, event)


@fault("site.due", Stops.on_event)
def registered_stays_due(_: Stops, on_event: Original, call: Call, work: Record, event: Record) -> None:
    """Does not notice the reinstatement."""
    if event["topic"] != "Reinstatement":
        on_event(call, work, event)


@fault("site.expiring", SiteLists.list_interims)
def interims_only_once_expired(_: SiteLists, listed: Original, call: Call) -> Any:
    """Lists an interim site when it is too late."""
    return listed(replace(call, query=call.query | {"end_date_to": call.stamp}))


@fault("file.evidence", Files.link)
def evidence_goes_to_the_work(
    _: Files, link: Original, call: Call, work: Record, kind: str, *more: Any, **of: Any
) -> Any:
    """Files a reinstatement's evidence as the work's."""
    return link(call, work, "work" if kind == "reinstatement" else kind, *more, **of)


@fault("list.after-works", Lists.condition)
def offence_filter_is_ignored(_: Lists, condition: Original, call: Call, listing: Listing) -> Any:
    """Lists penalties for every offence."""
    query = {name: value for name, value in call.query.items() if name != "offence_code"}
    return condition(replace(call, query=query), listing)


@fault("export.after-works", Exports.of_list)
def reinstatement_csv_is_interim(
    _: Exports, of_list: Original, call: Call, kind: str, listing: Listing, *more: Any
) -> Any:
    """Exports the interim reinstatements, whatever is asked for."""
    interims = replace(listing, only="reinstatement_status = 'interim'")
    return of_list(call, kind, interims if listing.table is REINSTATEMENTS else listing, *more)


DEVIATIONS.add(
    Deviation(
        "other-readings-on-site",
        "variation",
        "Settles each open point about sites, inspections, penalties and samples the other way.",
        settings={
            "acceptance_is_final": True,
            "authority_answers_first": False,
            "disputed_can_be_paid": False,
            "inspect_before_start": False,
            "long_site_needs_two_places": True,
            "month_end_overflows": True,
            "quota_rounds_up": False,
            "registration_working_days": 5,
            "silence_in_working_days": False,
            "subsumed_site_is_closed": True,
            "working_days_per_unit": 1,
        },
    )
)


@variation(on=Applications.numbered)
def other_site_references(_: Applications, numbered: Original, stem: str, joint: str) -> Any:
    """Numbers sites, reinstatements and non-compliances in another form."""
    return numbered(stem, {"-SITE-": "_S", "-RE-": "_", "-NC-": "-NONC-0"}.get(joint, joint))


@variation(on=Sites.get)
def oldest_reinstatement_first(_: Sites, get: Original, call: Call) -> Any:
    """Shows a site's reinstatements in the order in which they were made."""
    site = get(call)
    return site | {"reinstatements": site["reinstatements"][::-1]}
