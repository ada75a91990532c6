"""Steps that the notices under sections 58, 74 and 81 share: their lists, exports, files and history."""

import json
from typing import Any

from roadproof.engine.steps import Steps, Table
from roadproof.suites.streetmanager.office import PARTIES, Office, rows_of
from roadproof.suites.streetmanager.sightings import expect_row
from roadproof.suites.streetmanager.spreadsheets import expect_exported
from roadproof.suites.streetmanager.steps.lists import filter_value
from roadwire.jsontext import member

STEPS = Steps()
_SECTIONS = ("58", "74", "81")


def _own(office: Office, section: str) -> dict[str, Any]:
    """The filter that finds the notice in hand."""
    office.require_done()
    return {f"section_{section}_reference_number": office.references[f"section{section}ReferenceNumber"]}


def _expect_row(office: Office, party: str, section: str, filters: dict[str, Any], *, is_wanted: bool) -> None:
    [sought] = (own := _own(office, section)).items()
    expect_row(office, party, f"listSection{section}s", own | filters, sought, is_wanted=is_wanted)


@STEPS.then("the {party}'s list {has} the section {section}", party=PARTIES, has=("has", "lacks"), section=_SECTIONS)
def list_has(office: Office, party: str, has: str, section: str) -> None:
    _expect_row(office, party, section, {}, is_wanted=has == "has")


@STEPS.then("these filters keep or drop the section {section}:", section=_SECTIONS)
def can_be_filtered(office: Office, section: str, table: Table) -> None:
    for row in table:
        for column in (each for each in ("keeps it", "drops it") if row[each]):
            filters = {row["filter"]: filter_value(office, row[column])}
            _expect_row(office, "promoter", section, filters, is_wanted=column == "keeps it")


@STEPS.then("the section {section} is in the CSV, unless {name} is {value}", section=_SECTIONS)
def is_exported(office: Office, section: str, name: str, value: str) -> None:
    [reference] = (own := _own(office, section)).values()
    for body, is_wanted in ((own, True), (own | {name: [value]}, False)):
        expect_exported(office, "authority", f"exportSection{section}s", body, reference, is_wanted=is_wanted)


@STEPS.then("the section {section} has that file as its evidence", section=_SECTIONS[1:])
def has_evidence(office: Office, section: str) -> None:
    own, wanted = _own(office, section), [office.references["fileId"]]

    def listed() -> list[dict[str, Any]]:
        return rows_of(office.answer(office.send("promoter", f"listSection{section}Files", query=own)))

    for files in (rows_of(office.read(f"getSection{section}"), "files"), office.settled(listed, bool)):
        found = [each.get("file_id") for each in files]
        office.scene.expect(found == wanted, expected=f"the file {wanted[0]}", observed=json.dumps(found))


@STEPS.then("the work shows the section {section}, and its history has {events}", section=_SECTIONS[1:])
def work_shows(office: Office, section: str, events: str) -> None:
    [(name, reference)] = _own(office, section).items()
    work = office.read("getWork")
    summaries = rows_of(work, "section74s") if section == "74" else [member(work, "section_81")]
    shown = [member(each, name) for each in summaries]
    office.scene.expect(reference in shown, expected=reference, observed=json.dumps(shown))
    logged = [row.get("event") for row in rows_of(office.read("getHistory"))]
    for words in events.replace(" and ", ", ").split(", "):
        event = f"section_{section}_{words.replace(' ', '_')}"
        office.scene.expect(event in logged, expected=event, observed=json.dumps(logged))
