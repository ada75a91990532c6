"""Believable mistakes in Data Export."""

from dataclasses import replace
from datetime import datetime
from typing import Any

from roadsim.runtime.deviations import Original
from roadsim.streetmanager.areas.exports import EXPORTS, Exports
from roadsim.streetmanager.areas.hourly_export import HOUR, HourlyExport
from roadsim.streetmanager.areas.lists import Listing, Lists, everyones
from roadsim.streetmanager.calls import Call
from roadsim.streetmanager.faults import fault
from roadsim.streetmanager.store import Record


@fault("export.lists", Exports.query_of)
def export_ignores_choices(_: Exports, query_of: Original, body: Record, renamed: Any) -> Any:
    """Drops each filter that is a list."""
    return query_of({name: value for name, value in body.items() if not isinstance(value, list)}, renamed)


@fault("export.own-organisation", Exports.of_list)
def export_is_of_everyone(_: Exports, of_list: Original, call: Call, kind: str, listing: Listing, *more: Any) -> Any:
    """Forgets whose works they are."""
    return of_list(call, kind, replace(listing, scope=everyones), *more)


@fault("export.own-files", Exports.require_own)
def any_export_is_served(*_: Any) -> None:
    """Gives a file to whoever guesses its number."""


@fault("export.listed", Lists.page)
def exports_of_all_users(_: Lists, page: Original, call: Call, listing: Listing) -> Any:
    """Lists every user's exports."""
    return page(call, replace(listing, scope=everyones) if listing.table is EXPORTS else listing)


@fault("export.formulas", Exports.escaped)
def only_the_start_is_escaped(_: Exports, escaped: Original, text: str) -> Any:
    """Overlooks a formula after a comma or a semicolon."""
    return escaped(text[:1]) + text[1:]


@fault("export.hourly", HourlyExport.changed_in)
def hourly_export_is_of_this_hour(_: HourlyExport, changed_in: Original, hour: datetime) -> Any:
    """Takes the time in a file's name for the start of its hour, and not the end."""
    return changed_in(hour + HOUR)
