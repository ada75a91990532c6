"""Steps that sites, inspections and penalties share: numbers, evidence, deletion, lists and CSVs."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from roadproof.engine.steps import Steps, Table
from roadproof.suites.streetmanager.office import Office, rows_of
from roadproof.suites.streetmanager.permits import WORK
from roadproof.suites.streetmanager.phrases import Deed, add_deeds, deed, expect_member
from roadproof.suites.streetmanager.sequels import INSPECTION, PENALTY, SITE, WHILE_ON_SITE, excavation, record
from roadproof.suites.streetmanager.spreadsheets import expect_exported
from roadproof.suites.streetmanager.steps.lists import expect_listed, filter_value
from roadwire.jsontext import member
from roadwire.streetmanager.site_samples import sample_inspection, sample_penalty
from roadwire.times import format_time

STEPS = Steps()


@dataclass(frozen=True)
class _Thing:
    parameter: str
    on_work: str
    stem: str
    """Of the members for its evidence and its reference."""
    files: str
    sample: Callable[[Office], dict[str, Any]]


def _recent(sample: Callable[..., dict[str, Any]]) -> Callable[[Office], dict[str, Any]]:
    return lambda office: sample(office.now() - WHILE_ON_SITE)


_THINGS = {
    "site": _Thing(SITE, "sites", "reinstatement", "listReinstatementFiles", excavation),
    "inspection": _Thing(INSPECTION, "inspections", "inspection", "listInspectionFiles", _recent(sample_inspection)),
    "penalty": _Thing(PENALTY, "fpns", "fpn", "listPenaltyFiles", _recent(sample_penalty)),
}
_LISTS = {
    "reinstatements": "Reinstatements",
    "expiring interims": "ExpiringInterims",
    "reinstatements due": "RegistrationsDue",
    "inspections": "Inspections",
    "reinspections": "Reinspections",
    "non-compliances": "NonCompliances",
    "penalties": "Penalties",
    "samples": "Samples",
}
"""How the operations of each list and of its CSV end."""


def _with_evidence(name: str) -> Deed:
    thing = _THINGS[name]
    return lambda office, party: record(
        office,
        party,
        f"create{name.title()}",
        thing.sample(office) | {f"{thing.stem}_evidence": True, "file_ids": [office.references["fileId"]]},
        thing.parameter,
    )


add_deeds(
    {
        **{f"give that file as evidence for a new {name}": _with_evidence(name) for name in _THINGS},
        "ask for the reinstatements due with no due date": deed("listRegistrationsDue"),
    }
)


@STEPS.then("the work shows {count} {name}", count=("that", "no"), name=_THINGS)
def work_shows(office: Office, count: str, name: str) -> None:
    found, wanted = len(rows_of(office.read("getWork"), _THINGS[name].on_work)), int(count == "that")
    office.scene.expect(found == wanted, expected=f"{wanted} in {_THINGS[name].on_work}", observed=str(found))


@STEPS.then("the {name} is numbered {suffix} after the work", name=_THINGS)
def is_numbered(office: Office, name: str, suffix: str) -> None:
    office.require_done()
    expect_member(office, office.references, _THINGS[name].parameter, f"{office.references[WORK]}{suffix}")


@STEPS.then("the {name} is gone, and the history tells of its deletion", name=_THINGS)
def is_gone(office: Office, name: str) -> None:
    work_shows(office, "no", name)
    exchange = office.send("promoter", f"get{name.title()}")
    office.scene.expect(exchange.is_refusal, expected=f"no such {name}", observed=exchange.summary)
    # The guide does not name these events.
    events = [str(row.get("event")) for row in rows_of(office.read("getHistory"))]
    office.scene.expect("delet" in str(events), expected="an event of deletion", observed=json.dumps(events))


@STEPS.then("the files of the {name} are that one", name=_THINGS)
def has_evidence(office: Office, name: str) -> None:
    thing, own = _THINGS[name], f"{_THINGS[name].stem}_reference_number"
    query = {own: member(office.read(f"get{name.title()}"), own)}

    def listed() -> list[object]:
        return [row.get("file_id") for row in rows_of(office.answer(office.send("promoter", thing.files, query=query)))]

    found, number = office.settled(listed, bool), office.references["fileId"]
    office.scene.expect(found == [number], expected=f"the file {number}", observed=json.dumps(found))


@STEPS.then("that evidence is gone too")
def evidence_is_gone(office: Office) -> None:
    office.require_done()
    exchange = office.settled(lambda: office.send("authority", "getFile"), lambda each: each.is_refusal)
    office.scene.expect(exchange.is_refusal, expected="no such file", observed=exchange.summary)


def _expect(office: Office, form: str, kind: str, filters: dict[str, Any], *, is_wanted: bool) -> None:
    office.require_done()
    party, work = "authority" if kind == "samples" else "promoter", office.references[WORK]
    own = {"non_compliance_reference_number" if kind == "non-compliances" else "work_reference_number": work}
    if kind == "reinstatements due":
        own["registration_due_date_from"] = format_time(office.now())
    if form == "list":
        expect_listed(office, party, f"list{_LISTS[kind]}", own | filters, is_wanted=is_wanted)
    else:
        expect_exported(office, party, f"export{_LISTS[kind]}", own | filters, work, is_wanted=is_wanted)


@STEPS.then("the work is {where} the {form} of {kind}", where=("in", "outside"), form=("list", "CSV"), kind=_LISTS)
def is_listed(office: Office, where: str, form: str, kind: str) -> None:
    _expect(office, form, kind, {}, is_wanted=where == "in")


@STEPS.then("each {form} keeps or drops the work by its filters:", form=("list", "CSV"))
def are_filtered(office: Office, form: str, table: Table) -> None:
    for row in table:
        for column, is_wanted in (("keeps it", True), ("drops it", False)):
            _expect(office, form, row["of"], {row["filter"]: filter_value(office, row[column])}, is_wanted=is_wanted)
