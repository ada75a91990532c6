"""Steps about fixed penalty notices, and the historic works that a penalty or an inspection brings in."""

from collections.abc import Callable
from datetime import datetime, timedelta
from typing import Any

from roadproof.engine.exchange import Exchange
from roadproof.engine.steps import Steps
from roadproof.suites.streetmanager.office import Office
from roadproof.suites.streetmanager.permits import KINDS, REASON, WORK, application, apply_again, without
from roadproof.suites.streetmanager.phrases import Deed, add_deeds, add_facts, deed, expect_member, fact
from roadproof.suites.streetmanager.sequels import INSPECTION, PENALTY, WHILE_ON_SITE, record
from roadwire.streetmanager.site_samples import sample_inspection, sample_penalty

STEPS = Steps()
_STATUSES = {
    "accept the penalty": "accepted",
    "dispute the penalty": "disputed",
    "withdraw the penalty": "withdrawn",
    "mark the penalty as paid": "paid",
    "mark the penalty as paid with a discount": "paid_discounted",
}


def _penalising(ago: timedelta) -> Deed:
    return lambda office, party: record(office, party, "createPenalty", sample_penalty(office.now() - ago), PENALTY)


def _historic(operation: str, sample: Callable[[datetime], dict[str, Any]], thing: str) -> Deed:
    def act(office: Office, party: str) -> Exchange:
        work = without(office.site, "workstream_prefix") | {
            "historical_permit_reference": office.kept.setdefault("reference", office.unique()),
            "works_location_description": REASON,
        }
        return record(office, party, operation, work | sample(office.now() - WHILE_ON_SITE), WORK, thing)

    return act


add_deeds(
    {
        **{
            words: deed("updatePenalty", {"fpn_status": status, "status_reason": REASON})
            for words, status in _STATUSES.items()
        },
        "issue a penalty": _penalising(WHILE_ON_SITE),
        "issue a penalty for an offence next week": _penalising(timedelta(days=-7)),
        "dispute the penalty without a reason": deed("updatePenalty", {"fpn_status": "disputed"}),
        "delete the penalty": deed("deletePenalty"),
        "penalise works from before Street Manager": _historic("createHistoricPenalty", sample_penalty, PENALTY),
        "inspect works from before Street Manager": _historic(
            "createHistoricInspection", sample_inspection, INSPECTION
        ),
        "apply for their first permit, in its own workstream": lambda office, party: apply_again(
            office, party, application(office, KINDS[0]), workstream_prefix=office.site["workstream_prefix"]
        ),
    }
)
add_facts(
    {
        **{
            f"the penalty is {each.replace('_discounted', ' with a discount')}": fact("getPenalty", "fpn_status", each)
            for each in ("issued", *_STATUSES.values())
        },
        "the works are historical": fact("getWork", "work_status", "historical"),
        "the record is held in the default workstream": fact("getWork", "workstream_prefix", "000"),
    }
)


@STEPS.then("the record has moved to that workstream")
def has_moved(office: Office) -> None:
    expect_member(office, office.read("getWork"), "workstream_prefix", office.site["workstream_prefix"])
