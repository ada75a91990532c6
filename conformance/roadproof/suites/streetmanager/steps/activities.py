"""Steps about activities."""

import re
from datetime import timedelta
from typing import Any

from roadproof.engine.exchange import Exchange
from roadproof.engine.steps import Steps
from roadproof.suites.streetmanager.office import PARTIES, Office
from roadproof.suites.streetmanager.permits import REASON
from roadproof.suites.streetmanager.phrases import Deed, add_deeds, add_facts, deed, fact
from roadproof.suites.streetmanager.sightings import expect_mapped, expect_row
from roadwire.streetmanager.street_samples import sample_activity
from roadwire.times import format_time

STEPS = Steps()
ACTIVITY = "activityReferenceNumber"
_NEW_NAME = "Sample scaffolding, invented by Roadproof"
_CANCELLATION = {"cancellation_reason": REASON}


def _terms(office: Office, first_day: int = 10, last_day: int = 12) -> dict[str, Any]:
    return sample_activity(office.now() + timedelta(first_day), office.now() + timedelta(last_day))


def _adding(*days: int, **changes: str) -> Deed:
    def act(office: Office, party: str) -> Exchange:
        place = {"usrn": office.site["usrn"], "activity_coordinates": office.site["works_coordinates"]}
        exchange = office.send(party, "createActivity", _terms(office, *days) | place | changes)
        if office.hold(exchange, activityReferenceNumber="activity_reference_number").is_success:
            own = office.references[ACTIVITY]
            office.scene.defer(lambda: office.send(party, "cancelActivity", _CANCELLATION, activityReferenceNumber=own))
        return exchange

    return act


add_deeds(
    {
        "record a skip": _adding(),
        "record a skip from last week": _adding(-7, 2),
        "record a skip that goes before it comes": _adding(10, 8),
        "record another kind of activity without saying which": _adding(activity_activity_type="other"),
        "change the skip to scaffolding": lambda office, party: office.send(
            party,
            "updateActivity",
            _terms(office) | {"activity_activity_type": "scaffolding", "activity_name": _NEW_NAME},
        ),
        "cancel the activity": deed("cancelActivity", _CANCELLATION),
    }
)
add_facts(
    {
        "the activity is a skip": fact("getActivity", "activity_activity_type", "skips"),
        "the activity is scaffolding": fact("getActivity", "activity_activity_type", "scaffolding"),
        "the activity has its new name": fact("getActivity", "activity_name", _NEW_NAME),
        "the activity stands": fact("getActivity", "cancelled", False),
        "the activity is cancelled": fact("getActivity", "cancelled", True),
        "the activity shows why it was cancelled": fact("getActivity", "cancelled_reason", REASON),
    }
)


def _sought(office: Office) -> tuple[str, Any]:
    office.require_done()
    return "activity_reference_number", office.references[ACTIVITY]


@STEPS.then("the activity's reference is ARN, the authority's SWA code and a number")
def reference_has_its_form(office: Office) -> None:
    stem, reference = f"ARN-{office.site['highway_authority_swa_code']}-", str(_sought(office)[1])
    holds = re.fullmatch(stem + "[0-9]{3,}", reference)
    office.scene.expect(holds, expected=f"{stem} and at least 3 digits", observed=reference)


@STEPS.then("the {party} {finds} the activity in the list", party=PARTIES, finds=("finds", "does not find"))
def is_listed(office: Office, party: str, finds: str) -> None:
    sought = _sought(office)
    expect_row(office, party, "listActivities", {"query": sought[1]}, sought, is_wanted=finds == "finds")


@STEPS.then("the list of activities can be narrowed by type, and by authority for a promoter alone")
def can_be_narrowed(office: Office) -> None:
    sought = _sought(office)
    for party, query, is_wanted in (
        ("promoter", {"activity_activity_type": ["event", "skips"]}, True),
        ("promoter", {"activity_activity_type": "event"}, False),
        ("promoter", {"ha_organisation_name": "qqqqq"}, False),
        ("authority", {"ha_organisation_name": "qqqqq"}, True),
    ):
        expect_row(office, party, "listActivities", {"query": sought[1], **query}, sought, is_wanted=is_wanted)


@STEPS.then("the map of activities shows it at its site, and not 500 m away")
def is_mapped(office: Office) -> None:
    dates = {name: format_time(office.now() + timedelta(days)) for name, days in (("start_date", 9), ("end_date", 13))}
    expect_mapped(office, "mapActivities", dates, _sought(office))
