"""Steps about section 58, which restricts works in a street."""

import json
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from roadproof.engine.exchange import Exchange
from roadproof.engine.steps import Steps
from roadproof.suites.streetmanager.office import Office
from roadproof.suites.streetmanager.permits import REASON
from roadproof.suites.streetmanager.phrases import Deed, add_deeds, add_facts, day_in_london, deed, fact
from roadproof.suites.streetmanager.sightings import expect_feature
from roadwire.jsontext import member
from roadwire.streetmanager.section_samples import sample_restriction
from roadwire.times import format_time

STEPS = Steps()
_HELD, _NAME = "section58ReferenceNumber", "section_58_reference_number"
_CANCEL = {"status": "cancelled", "cancellation_reason": REASON}
_DAYS = {"six months": (181, 184), "one year": (365, 366), "two years": (730, 731), "three years": (1095, 1096)}
"""The fewest and the most that each can have."""


def _propose(change: Callable[[Office], dict[str, Any]]) -> Deed:
    def act(office: Office, party: str) -> Exchange:
        body = sample_restriction(office.site, office.now() + timedelta(30)) | change(office)
        if (exchange := office.hold(office.send(party, "createSection58", body), **{_HELD: _NAME})).is_success:
            reference = office.references[_HELD]
            office.scene.defer(
                lambda: office.send(party, "updateSection58", _CANCEL, section58ReferenceNumber=reference)
            )
        return exchange

    return act


def _lasting(words: str) -> Deed:
    return _propose(lambda _: {"restriction_duration": words.replace(" ", "_")})


def _put_in_force(office: Office, party: str) -> Exchange:
    office.kept["in force from"] = format_time(office.now())
    return office.send(party, "updateSection58", {"status": "in_force", "start_date": office.kept["in force from"]})


add_deeds(
    {
        **{f"propose a section 58 of {words}": _lasting(words) for words in _DAYS},
        "propose a section 58 from last week": _propose(
            lambda office: {"start_date": format_time(office.now() - timedelta(7))}
        ),
        "propose a section 58 at a single point": _propose(
            lambda office: {"section_58_coordinates": office.site["works_coordinates"]}
        ),
        "put the section 58 in force today": _put_in_force,
        "put the section 58 in force with no date": deed("updateSection58", {"status": "in_force"}),
        "cancel the section 58": deed("updateSection58", _CANCEL),
    }
)
add_facts(
    {
        f"the section 58 is {each}": fact("getSection58", "section_58_status", each.replace(" ", "_"))
        for each in ("proposed", "in force", "cancelled", "closed")
    }
)


@STEPS.then("the restriction runs for {words} from today", words=_DAYS)
def runs_for(office: Office, words: str) -> None:
    """No source says whether the end date is its last day, or the day after."""
    restriction, (fewest, most) = office.read("getSection58"), _DAYS[words]
    dates = [member(restriction, name) for name in ("start_date", "end_date")]
    start, end = map(day_in_london, dates)
    today = day_in_london(office.kept["in force from"])
    holds = start and end and start == today and fewest - 1 <= (end - start).days <= most
    office.scene.expect(holds, expected=f"{words} from {today}", observed=json.dumps(dates))


@STEPS.then("the map {shows} the section 58", shows=("shows", "no longer shows"))
def map_shows(office: Office, shows: str) -> None:
    office.require_done()
    sought = _NAME, office.references[_HELD]
    query = dict([sought], end_date=format_time(office.now() + timedelta(365)))
    expect_feature(office, "mapSection58s", query, sought, is_wanted=shows == "shows")
