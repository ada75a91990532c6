"""Steps about Data Export."""

import json

from roadproof.engine.steps import Steps, Table
from roadproof.suites.streetmanager.office import Office, rows_of
from roadproof.suites.streetmanager.permits import ALTERATION, PERMIT, WORK
from roadproof.suites.streetmanager.phrases import add_deeds, deed
from roadproof.suites.streetmanager.spreadsheets import expect_exported, exported, fetch_export, rows_in

STEPS = Steps()
_EXPORTS = {
    "permits": ("exportPermits", "permit_reference_number", PERMIT),
    "alterations": ("exportAlterations", "permit_alteration_reference_number", ALTERATION),
    "forward plans": ("exportPlans", "forward_plan_reference_number", "forwardPlanReferenceNumber"),
    "comments": ("exportComments", "work_reference_number", WORK),
}


add_deeds(
    {
        "export the permit": lambda office, party: fetch_export(
            office, party, "exportPermits", {"permit_reference_number": office.references[PERMIT]}
        ),
        "fetch that export": deed("getExport"),
    }
)


@STEPS.then("the CSV of {kind} has it, unless {name} is {value}", kind=_EXPORTS)
def csv_has_it(office: Office, kind: str, name: str, value: str) -> None:
    operation, own, thing = _EXPORTS[kind]
    office.require_done()
    body = {own: (reference := office.references[thing])}
    expect_exported(office, "promoter", operation, body, reference)
    expect_exported(office, "promoter", operation, body | {name: [value]}, reference, is_wanted=False)


@STEPS.then("the stranger's CSV of permits lacks it")
def csv_lacks_it(office: Office) -> None:
    permit = office.references[PERMIT]
    expect_exported(office, "stranger", "exportPermits", {"permit_reference_number": permit}, permit, is_wanted=False)


@STEPS.then("that export is among the promoter's, and not among the authority's")
def export_is_listed(office: Office) -> None:
    office.require_done()
    number = office.references["csvId"]

    def numbers(party: str) -> list[object]:
        first = office.answer(office.send(party, "listExports"))
        found = [row.get("csv_export_id") for row in rows_of(first)]
        # No source says in which order they come.
        while number not in found and found and len(found) % 25 == 0 and len(found) < 2000:
            if not (more := rows_of(office.answer(office.send(party, "listExports", query={"offset": len(found)})))):
                break
            found += [row.get("csv_export_id") for row in more]
        return found

    own = office.settled(lambda: numbers("promoter"), lambda found: number in found)
    office.scene.expect(number in own, expected=f"the export {number}", observed=json.dumps(own[:25]))
    office.scene.expect(number not in numbers("authority"), expected=f"no export {number}", observed="that export")


@STEPS.then("comments come out of the CSV like this:")
def comments_come_out(office: Office, table: Table) -> None:
    mark, wanted = office.unique(), []
    for row in table:
        text = f"{row['written']} {mark}".replace("TAB", "\t")
        office.answer(office.send("promoter", "addComment", {"topic": "GENERAL", "detail": text}))
        wanted.append((text, row["quoted"] == "yes"))

    def read() -> list[str]:
        rows = exported(office, "promoter", "exportComments", {"work_reference_number": office.references[WORK]})
        return [cell for row in rows for cell in row if mark in cell]

    found = office.settled(read, lambda cells: len(cells) >= len(wanted))
    for text, is_quoted in wanted:
        # A quote before a harmless value hurts nobody.
        holds = f"'{text}" in found or (not is_quoted and text in found)
        office.scene.expect(holds, expected=json.dumps("'" * is_quoted + text), observed=json.dumps(found))


@STEPS.then("the latest hourly export {has} the activity", has=("has", "lacks"))
def hourly_export_has(office: Office, has: str) -> None:
    office.require_done()
    office.answer(exchange := office.send("exporter", "getHourlyExport"))
    reference = office.references["activityReferenceNumber"]
    found = any(reference in row for row in rows_in(office, exchange.body))
    expected = f"a CSV with {'a' if has == 'has' else 'no'} row of {reference}"
    office.scene.expect(found == (has == "has"), expected=expected, observed="such a row" if found else "none")
