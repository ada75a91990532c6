"""Steps about inspections: recorded, scheduled and disputed."""

import json
from datetime import timedelta
from typing import Any

from roadproof.engine.exchange import Exchange
from roadproof.engine.steps import Steps
from roadproof.suites.streetmanager.office import Office, rows_of
from roadproof.suites.streetmanager.permits import REASON, WORK
from roadproof.suites.streetmanager.phrases import Deed, add_deeds, add_facts, day_in_london, deed, fact
from roadproof.suites.streetmanager.sequels import inspect
from roadwire.streetmanager.site_samples import sample_failure
from roadwire.times import format_time

STEPS = Steps()
_FAILURE = sample_failure("live_site_signage")
_INSPECTIONS: dict[str, dict[str, Any]] = {
    "pass the live site": {},
    "fail the live site": _FAILURE,
    "fail the live site without naming a defect": _FAILURE | {"failure_reason_details": []},
    "inspect the live site in category C": {"inspection_category": "c"},
    "pass the live site for occupancy": {"inspection_category": "site_occupancy"},
    "give up on an inspection without saying why": {"inspection_outcome": "unable_to_complete_inspection"},
}


def _inspecting(changes: dict[str, Any]) -> Deed:
    return lambda office, party: inspect(office, party, changes)


def _day(office: Office, days: int) -> str:
    return format_time(office.now() + timedelta(days))


def _to_be_cancelled(office: Office, party: str, exchange: Exchange, day: str) -> Exchange:
    if exchange.is_success:
        office.kept["scheduled"], work = day, office.references[WORK]
        office.scene.defer(lambda: office.send(party, "cancelScheduledInspection", workReferenceNumber=work))
    return exchange


def _scheduling(days: int) -> Deed:
    def act(office: Office, party: str) -> Exchange:
        terms = {"type": "live_site", "category": "routine", "date": _day(office, days)}
        body = {f"scheduled_inspection_{name}": value for name, value in terms.items()}
        return _to_be_cancelled(office, party, office.send(party, "scheduleInspection", body), terms["date"])

    return act


def _fail_and_return(office: Office, party: str) -> Exchange:
    day = _day(office, 14)
    return _to_be_cancelled(office, party, inspect(office, party, _FAILURE | {"reinspection_date": day}), day)


def _answering(answer: str) -> Deed:
    return deed("answerInspection", {"inspection_response_type": answer, "inspection_response_reason": REASON})


add_deeds(
    {
        **{words: _inspecting(changes) for words, changes in _INSPECTIONS.items()},
        "record an inspection for next week": lambda office, party: inspect(
            office, party, {"inspection_start_date": _day(office, 7)}
        ),
        "fail the live site with a date to return": _fail_and_return,
        "schedule an inspection for next week": _scheduling(7),
        "schedule an inspection for last week": _scheduling(-7),
        "cancel the scheduled inspection": deed("cancelScheduledInspection"),
        "accept the outcome": _answering("inspection_outcome_accepted"),
        "dispute the outcome": _answering("inspection_outcome_disputed"),
        "record that the promoter gave way": _answering("inspection_outcome_promoter_accepts_failed_inspection"),
        "withdraw the inspection": deed(
            "withdrawInspection", {"reason_for_withdrawal": "other", "withdrawal_details": REASON}
        ),
        "delete the inspection": deed("deleteInspection"),
    }
)
add_facts(
    {
        **{
            f"the inspection is {each}": fact("getInspection", "inspection_status", each)
            for each in ("recorded", "withdrawn")
        },
        **{
            f"the outcome is {each}": fact("getInspection", "promoter_response_status", f"inspection_outcome_{each}")
            for each in ("accepted", "disputed")
        },
        "the inspection has passed": fact("getInspection", "inspection_outcome", "passed"),
        "the inspection has failed": fact("getInspection", "inspection_outcome", "failed_low"),
        "the dispute is settled": fact(
            "getInspection", "ha_response_status", "inspection_outcome_promoter_accepts_failed_inspection"
        ),
        "silence has accepted the outcome": fact("getInspection", "is_auto_accepted", True),
        "silence has not accepted the outcome": fact("getInspection", "is_auto_accepted", False, None),
    }
)


@STEPS.then("{what} inspection is scheduled", what=("that", "no"))
def is_scheduled(office: Office, what: str) -> None:
    rows = rows_of(office.read("getWork"), "inspections")
    found = [row.get("inspection_date") for row in rows if row.get("inspection_response_type") == "reinspection"]
    wanted = [day_in_london(office.kept["scheduled"])] if what == "that" else []
    expected = f"a reinspection on {wanted[0]}" if wanted else "no reinspection"
    office.scene.expect(list(map(day_in_london, found)) == wanted, expected=expected, observed=json.dumps(found))
