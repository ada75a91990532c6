"""Looks for one thing, by its reference, in a list or on a map."""

import json
from collections.abc import Callable, Mapping
from typing import Any

from roadproof.engine.checks import Blocked
from roadproof.suites.streetmanager.office import Office, rows_of

Sought = tuple[str, object]
"""A member of a row, and its value."""


def expect_row(
    office: Office, party: str, operation: str, query: Mapping[str, Any], sought: Sought, *, is_wanted: bool = True
) -> dict[str, Any]:
    def read() -> list[dict[str, Any]]:
        return rows_of(office.answer(office.send(party, operation, query=query)))

    return _expect(office, read, sought, f"for {json.dumps(query)}", is_wanted=is_wanted)


def expect_feature(
    office: Office, operation: str, query: Mapping[str, Any], sought: Sought, *, metres: int = 0, is_wanted: bool = True
) -> None:
    """In a small box, that far east of the site."""
    easting, northing = office.scene.target["coordinates"]
    box = {"minEasting": easting + metres - 5, "maxEasting": easting + metres + 5}
    box |= {"minNorthing": northing - 5, "maxNorthing": northing + 5}

    def read() -> list[dict[str, Any]]:
        exchange = office.send("promoter", operation, query={**box, **query})
        if exchange.status == 403:
            raise Blocked("The map has too many results at the site to show any. Choose other coordinates.")
        return rows_of([each.get("properties") for each in rows_of(office.answer(exchange), "features")], "")

    _expect(office, read, sought, f"on the map, {metres} m from the site", is_wanted=is_wanted)


def expect_mapped(office: Office, operation: str, query: Mapping[str, Any], sought: Sought) -> None:
    expect_feature(office, operation, query, sought)
    expect_feature(office, operation, query, sought, metres=500, is_wanted=False)


def _expect(
    office: Office, read: Callable[[], list[dict[str, Any]]], sought: Sought, where: str, *, is_wanted: bool
) -> dict[str, Any]:
    office.require_done()
    name, value = sought
    found = office.settled(
        lambda: [row for row in read() if row.get(name) == value], lambda rows: bool(rows) == is_wanted
    )
    expected = f"{'a' if is_wanted else 'no'} row of {value} {where}"
    office.scene.expect(bool(found) == is_wanted, expected=expected, observed="such a row" if found else "none")
    return found[0] if found else {}
