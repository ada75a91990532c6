"""Orders an export, waits for it and reads it. No source gives its columns, so only its cells are judged."""

import csv
import io
from collections.abc import Mapping
from typing import Any

from roadproof.engine.checks import Blocked
from roadproof.engine.exchange import Exchange
from roadproof.suites.streetmanager.office import Office

EXPORT_SECONDS = 120


def fetch_export(office: Office, party: str, operation: str, body: Mapping[str, Any]) -> Exchange:
    office.require_done()
    office.answer(office.hold(office.send(party, operation, body), csvId="csv_id"))
    seconds = EXPORT_SECONDS * bool(office.scene.target.get("settle_seconds", True))
    exchange = office.scene.poll(lambda: office.send(party, "getExport"), lambda each: each.is_success, seconds)
    if exchange.status == 404:
        raise Blocked(f"The export {office.references['csvId']} was not ready within {seconds} s.")
    office.answer(exchange)
    return exchange


def rows_in(office: Office, content: bytes) -> list[list[str]]:
    try:
        return list(csv.reader(io.StringIO(content.decode("utf-8-sig", errors="replace"), newline="")))
    except csv.Error as error:
        office.scene.fail(expected="a CSV file", observed=str(error))


def exported(office: Office, party: str, operation: str, body: Mapping[str, Any]) -> list[list[str]]:
    return rows_in(office, fetch_export(office, party, operation, body).body)


def rows_naming(rows: list[list[str]], reference: str) -> list[list[str]]:
    return [row for row in rows if any(reference in cell for cell in row)]


def expect_exported(
    office: Office, party: str, operation: str, body: Mapping[str, Any], reference: str, *, is_wanted: bool = True
) -> None:
    """Whether the export, so filtered, has a row with that reference."""
    rows = office.settled(
        lambda: exported(office, party, operation, body), lambda found: bool(rows_naming(found, reference)) == is_wanted
    )
    found = rows_naming(rows, reference)
    expected = f"a CSV with {'a' if is_wanted else 'no'} row of {reference}"
    office.scene.expect(bool(found) == is_wanted, expected=expected, observed=f"{len(found)} of {len(rows)} rows")
