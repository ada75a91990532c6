"""Believable mistakes and legal oddities in geographical areas, and at the guide's limits."""

from dataclasses import replace
from typing import Any

from roadsim.runtime.deviations import Original
from roadsim.streetmanager.areas.files import Files
from roadsim.streetmanager.areas.geographical_areas import GeographicalAreas
from roadsim.streetmanager.areas.lists import Listing, Lists
from roadsim.streetmanager.areas.permits import Permits
from roadsim.streetmanager.calls import Call, Refusal, Upload
from roadsim.streetmanager.faults import fault, unless_refused, variation
from roadsim.streetmanager.store import Record
from roadsim.streetmanager.tables import PERMITS, WORKS
from roadsim.streetmanager.usrn_lists import MAX_USRNS


def _with_lines(upload: Upload, lines: Any) -> Upload:
    return replace(upload, content=b"\n".join(lines))


@fault("area.uploaded", GeographicalAreas.usrns_in)
def first_row_is_a_heading(_: GeographicalAreas, usrns_in: Original, upload: Upload) -> Any:
    """Skips the first USRN of a longer file."""
    return (usrns := usrns_in(upload))[1:] or usrns


@fault("area.filters-lists", Lists.condition)
def area_filter_is_ignored(_: Lists, condition: Original, call: Call, listing: Listing) -> Any:
    """Lists the works of every street."""
    query = {name: value for name, value in call.query.items() if name != "geographical_area_reference_number"}
    return condition(replace(call, query=query), listing)


@fault("area.valid-file", GeographicalAreas.usrns_in)
def repeated_usrns_are_dropped(_: GeographicalAreas, usrns_in: Original, upload: Upload) -> Any:
    """Takes a file that has a street twice."""
    return usrns_in(_with_lines(upload, dict.fromkeys(upload.content.splitlines())))


@fault("area.own", GeographicalAreas.require_own)
def any_authority_replaces_an_area(*_: Any) -> None:
    """Checks the role, and not the organisation."""


@fault("area.most-usrns", GeographicalAreas.usrns_in)
def long_area_is_cut_short(_: GeographicalAreas, usrns_in: Original, upload: Upload) -> Any:
    """Silently drops the rows after the limit."""
    return usrns_in(_with_lines(upload, upload.content.splitlines()[:MAX_USRNS]))


@fault("area.most-areas", GeographicalAreas.require_room)
def one_area_too_many(_: GeographicalAreas, require: Original, count: int) -> None:
    """Counts the areas before the new one."""
    require(count - 1)


@fault("file.size", Files.require_size)
def files_have_any_size(*_: Any) -> None:
    """Leaves the limit to the web server, whose own is higher."""


@fault("file.count", Files.link)
def files_are_counted_by_request(_: Files, link: Original, *arguments: Any, **more: Any) -> Any:
    """Limits the files of one request, and not those of a work."""
    return unless_refused(lambda: link(*arguments, **more), instead=[])


@fault("work.latest-50", Permits.work_members)
def work_shows_its_first_50(area: Permits, members: Original, call: Call, work: Record) -> Any:
    """Cuts the list of permits at the wrong end."""
    first = area.store.find(PERMITS, "work_reference_number = ?", [work[WORKS.key]], limit=50)
    return members(call, work) | {"permits": first}


@variation(on=Files.require_size)
def megabyte_is_decimal(_: Files, require: Original, upload: Upload) -> None:
    """Refuses a file of over 10,000,000 bytes, and with 413."""
    if len(upload.content) > 10**7:
        raise Refusal(413, "File too large")
    require(upload)
