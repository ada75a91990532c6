"""Believable mistakes in replies, comments, files, history and lists."""

from typing import Any

from roadsim.runtime.deviations import Original, Replies
from roadsim.runtime.messages import Reply
from roadsim.streetmanager.areas.comments import Comments
from roadsim.streetmanager.areas.files import Files
from roadsim.streetmanager.areas.history import EVENTS, History
from roadsim.streetmanager.areas.lists import COUNT_CAP, PAGE_ROWS, Listing, Lists
from roadsim.streetmanager.areas.permit_lists import PermitLists
from roadsim.streetmanager.calls import Call
from roadsim.streetmanager.faults import fault


def _ignoring(original: Original, call: Call, listing: Listing, *parameters: str) -> Any:
    query = {name: value for name, value in call.query.items() if name not in parameters}
    return original(Call(call.user, call.now, call.path, query), listing)


@fault("reply.schema", Replies("listOrganisations", 200))
def swa_code_is_a_number(reply: Reply) -> None:
    """Loses the zeros, and the quotes."""
    reply.body.append({"name": "Sample", "organisation_reference": 10})


@fault("reply.success-status", Replies("createWork", 201))
def creation_is_200(reply: Reply) -> None:
    """Answers every success alike."""
    reply.status = 200


@fault("reply.unauthorised-body", Replies(status=401))
def unauthorised_in_other_words(reply: Reply) -> None:
    """Leaves the body to its framework."""
    reply.body = {"detail": "Not authenticated"}


@fault("reply.no-server-error", Replies(status=400))
def bad_input_crashes(reply: Reply) -> None:
    """Lets a failed validation escape as an exception."""
    reply.status = 500


@fault("comment.shared", Comments.mark_read)
def anyone_marks_as_read(*_: Any) -> None:
    """Acknowledges it from either party."""


@fault("comment.internal", Comments.is_internal)
def internal_comments_leak(*_: Any) -> bool:
    """Shows every comment to both parties."""
    return False


@fault("comment.by-reference", Replies("getComment", 200))
def comment_is_escaped(reply: Reply) -> None:
    """Escapes text for HTML in its JSON."""
    reply.body["detail"] = reply.body["detail"].replace("<", "&lt;")


@fault("file.kept", Replies("getFile", 200))
def file_is_taken_for_text(reply: Reply) -> None:
    """Changes the line ends of a file."""
    reply.body = reply.body.replace(b"\r\n", b"\n")


@fault("file.kept", Files.require_own)
def anyone_deletes_a_file(*_: Any) -> None:
    """Does not ask who uploaded it."""


@fault("file.linked", Files.require_unlinked)
def linked_file_is_deleted(*_: Any) -> None:
    """Deletes evidence."""


@fault("history.events", Replies("getHistory", 200))
def history_lacks_references(reply: Reply) -> None:
    """Says what happened, and not to what."""
    for row in reply.body["rows"]:
        del row["object_reference"]


@fault("history.delegated-user", History.delegation)
def delegate_is_forgotten(*_: Any) -> Any:
    """Records the API's account alone."""
    return {}


@fault("list.permit-filters", Lists.condition)
def status_filter_is_ignored(_: Lists, condition: Original, call: Call, listing: Listing) -> Any:
    """Lists permits of every status."""
    return _ignoring(condition, call, listing, "status")


@fault("list.others", Lists.condition)
def plan_filter_is_ignored(_: Lists, condition: Original, call: Call, listing: Listing) -> Any:
    """Lists forward plans of every status."""
    return _ignoring(condition, call, listing, "forward_plan_status")


@fault("list.sorting", Lists.order)
def always_descending(_: Lists, order: Original, call: Call, listing: Listing) -> Any:
    """Ignores sort_direction."""
    return _ignoring(order, call, listing, "sort_direction")


@fault("list.paging", Lists.page)
def offset_counts_from_one(_: Lists, page: Original, call: Call, listing: Listing) -> Any:
    """Repeats the last row of the page before."""
    call.query["offset"] = max(0, call.query.get("offset", 0) - 1)
    return page(call, listing)


@fault("list.count-cap", Lists.page)
def rows_end_at_the_cap(_: Lists, page: Original, call: Call, listing: Listing) -> Any:
    """Works out has_next_page from the capped count."""
    found = page(call, listing)
    found["pagination"]["has_next_page"] &= call.query.get("offset", 0) + len(found["rows"]) < COUNT_CAP
    return found


@fault("updates.polling", Lists.condition)
def own_updates_come_back(_: Lists, condition: Original, call: Call, listing: Listing) -> Any:
    """Ignores exclude_events_from."""
    return _ignoring(condition, call, listing, "exclude_events_from")


@fault("updates.polling", Lists.condition)
def poll_has_no_end(_: Lists, condition: Original, call: Call, listing: Listing) -> Any:
    """Ignores a poll's end_date."""
    return _ignoring(condition, call, listing, "end_date") if listing.table is EVENTS else condition(call, listing)


@fault("updates.paging", History.poll_updates)
def polls_have_25_rows(_: History, poll: Original, call: Call) -> Any:
    """Takes its default from the Reporting API."""
    call.query.setdefault("page_size", PAGE_ROWS)
    return poll(call)


@fault("updates.paging", Replies("pollUpdates", 200))
def next_update_is_always_null(reply: Reply) -> None:
    """Never says that there is more."""
    reply.body["next_update"] = None


@fault("updates.permit-search", PermitLists.search_permits)
def search_ignores_references(_: PermitLists, search: Original, call: Call) -> Any:
    """Returns all of the organisation's permits."""
    call.body.pop("work_reference_numbers", None)
    return search(call)


@fault("map.bounding-box", Lists.layer)
def box_has_no_west_edge(_: Lists, layer: Original, call: Call, listing: Listing) -> Any:
    """Ignores minEasting."""
    call.query["minEasting"] = 0
    return layer(call, listing)
