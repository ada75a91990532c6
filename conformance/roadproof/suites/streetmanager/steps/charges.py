"""Steps about discounts, lane rental, an authority's fees and the fee report."""

import io
import json
from datetime import timedelta
from typing import Any
from zipfile import BadZipFile, ZipFile
from zlib import error as ZlibError

from roadproof.engine.checks import LeftOut
from roadproof.engine.steps import Steps
from roadproof.suites.streetmanager.office import PARTIES, Office
from roadproof.suites.streetmanager.permits import PERMIT, REASON, request_change, term_moved
from roadproof.suites.streetmanager.phrases import Deed, add_deeds, add_facts, deed, fact
from roadproof.suites.streetmanager.spreadsheets import (
    expect_exported,
    exported,
    fetch_export,
    order_export,
    rows_in,
    rows_naming,
)
from roadproof.suites.streetmanager.steps.lists import expect_listed
from roadwire.times import format_time

STEPS = Steps()
_CHARGEABLE = {"outcome": "chargeable", "charge_band": "charge_band_2", "chargeable_days": 3}
_MAX_ARCHIVED_BYTES = 200 * 2**20


def _report(office: Office, first: int = -1, last: int = 1, **more: Any) -> dict[str, Any]:
    """Over those days from today."""
    start, end = (format_time(office.now() + timedelta(days)) for days in (first, last))
    return {"start_date": start, "end_date": end, "fee_report_format": "all_orgs_one_csv", **more}


def _order_report(days: int) -> Deed:
    return lambda office, party: order_export(office, party, "exportFees", _report(office, -days, 0))


add_deeds(
    {
        "raise the discount to 30%": deed(
            "updateDiscount", {"assessment_discount": 30, "assessment_discount_reason": REASON}
        ),
        "raise the discount to 101%": deed("updateDiscount", {"assessment_discount": 101}),
        "assess lane rental as chargeable for 3 days": deed(
            "assessLaneRental", _CHARGEABLE | {"charges_agreed": False}
        ),
        "record that the lane rental is agreed": deed("assessLaneRental", _CHARGEABLE | {"charges_agreed": True}),
        "charge lane rental without saying if it is agreed": deed("assessLaneRental", _CHARGEABLE),
        "extend the works to 13 days": lambda office, party: request_change(
            office, party, proposed_end_date=term_moved(office, "proposed_start_date", 12)
        ),
        "order a fee report of four weeks": _order_report(28),
        "order a fee report of five weeks": _order_report(35),
    }
)
add_facts(
    {
        "the discount is 30%": fact("getPermit", "assessment_discount", 30),
        "the permit shows the reason for the discount": fact("getPermit", "assessment_discount_reason", REASON),
        "lane rental is chargeable": fact("getPermit", "lane_rental_assessment_outcome", "chargeable"),
        "it is charged for 3 days": fact("getPermit", "lane_rental_assessment_chargeable_days", 3),
    }
)


@STEPS.then("it {is_} listed among the lane rental charges that are not agreed", is_=("is", "is not"))
def is_unagreed(office: Office, is_: str) -> None:
    query = {"permit_reference_number": office.references[PERMIT], "lane_rental_charges_not_agreed": True}
    expect_listed(office, "authority", "listPermits", query, is_wanted=is_ == "is")


@STEPS.then("the {party} reads the same fees as the authority does", party=PARTIES)
def reads_fees(office: Office, party: str) -> None:
    code = office.site["highway_authority_swa_code"]
    if (own := office.send("authority", "getFeeMatrix", organisationReference=code)).status == 404 or (
        own.is_success and not own.json
    ):
        raise LeftOut("The authority has not filled in its fee matrix.")
    wanted = office.answer(own)
    found = office.answer(office.send(party, "getFeeMatrix", organisationReference=code))
    office.scene.expect(found == wanted, expected=json.dumps(wanted), observed=json.dumps(found))


@STEPS.then(
    "the {party}'s fee report has {count:d} {rows} for the {thing}",
    party=PARTIES,
    rows=("row", "rows"),
    thing=("permit", "PAA"),
)
def report_has(office: Office, party: str, count: int, rows: str, thing: str) -> None:
    """No source says whether a PAA's fee is put down to it or to the permit that follows it."""
    office.require_done()
    names = [office.references[PERMIT], *([office.kept["earlier"]] if thing == "PAA" else [])]

    def read() -> int:
        report = exported(office, party, "exportFees", _report(office))
        return sum(any(rows_naming([row], name) for name in names) for row in report)

    found = office.settled(read, lambda number: number == count)
    office.scene.expect(found == count, expected=f"{count} {rows} of {' or '.join(names)}", observed=str(found))


@STEPS.then("the fee report of last week lacks the permit")
def earlier_report_lacks(office: Office) -> None:
    report = _report(office, -9, -3)
    expect_exported(office, "promoter", "exportFees", report, office.references[PERMIT], is_wanted=False)


@STEPS.then("the authority's fee report for the {party} alone {has} the permit", party=PARTIES, has=("has", "lacks"))
def single_report(office: Office, party: str, has: str) -> None:
    code = office.site["promoter_swa_code"] if party == "promoter" else office.session(party).organisation
    report = _report(office, fee_report_format="single_org_one_csv", swa_code_filter=code)
    expect_exported(office, "authority", "exportFees", report, office.references[PERMIT], is_wanted=has == "has")


def _archived(office: Office, content: bytes) -> list[bytes]:
    try:
        with ZipFile(io.BytesIO(content)) as archive:
            if sum(each.file_size for each in archive.infolist()) > _MAX_ARCHIVED_BYTES:
                raise LeftOut("The fee report is over 200 MB when it is unpacked.")
            return [archive.read(name) for name in archive.namelist() if name.lower().endswith(".csv")]
    except (BadZipFile, ZlibError, EOFError, ValueError, RuntimeError, OSError) as error:
        office.scene.fail(expected="a ZIP file", observed=f"{error}: {content[:40]!r}")


@STEPS.then("the authority's fee report comes as a ZIP too, with the permit in one of its CSVs")
def report_is_zipped(office: Office) -> None:
    report, permit = _report(office, fee_report_format="all_orgs_multiple_csvs"), office.references[PERMIT]

    def read() -> int:
        files = _archived(office, fetch_export(office, "authority", "exportFees", report).body)
        return sum(bool(rows_naming(rows_in(office, each), permit)) for each in files)

    found = office.settled(read, bool)
    office.scene.expect(found == 1, expected=f"one CSV with {permit}", observed=str(found))
