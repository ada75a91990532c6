"""Orders an export, waits for it and reads it. No source gives its columns, so only its cells are judged."""

import csv
import io
import operator
from collections.abc import Mapping
from typing import Any

from roadproof.engine.checks import Blocked
from roadproof.engine.exchange import Exchange
from roadproof.suites.streetmanager.office import Office, rows_of
from roadproof.suites.streetmanager.rules import API, ONLY_V6, is_v5
from roadwire.streetmanager.interface import described

EXPORT_SECONDS = 120


def _patience(office: Office) -> int:
    return EXPORT_SECONDS * bool(office.scene.target.get("settle_seconds", True))


def order_export(office: Office, party: str, operation: str, body: Mapping[str, Any]) -> Exchange:
    """A user may have one export in the queue, so a refusal counts only once that is empty."""
    if not (exchange := office.send(party, operation, body)).is_refusal:
        return exchange

    def is_queued() -> bool:
        return any(row.get("csv_export_status") == "queued" for row in rows_of(office.send(party, "listExports").json))

    if office.scene.poll(is_queued, operator.not_, _patience(office)):
        raise Blocked(f"An earlier export of the {party} was still queued after {_patience(office)} s.")
    return office.send(party, operation, body)


def fetch_export(office: Office, party: str, operation: str, body: Mapping[str, Any]) -> Exchange:
    office.require_done()
    office.answer(office.hold(order_export(office, party, operation, body), csvId="csv_id"))
    seconds = _patience(office)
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
    observed = f"{len(found)} of {len(rows)} rows"
    # The guide names no filter of a CSV, so those of one that V3.6 lacks are known from V6.0 alone.
    if (
        found
        and not is_wanted
        and is_v5(office.scene.target.url)
        and described(API.operations[operation])["x-inferred"]
    ):
        office.scene.caution(ONLY_V6, expected=expected, observed=observed)
    else:
        office.scene.expect(bool(found) == is_wanted, expected=expected, observed=observed)
