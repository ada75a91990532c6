"""Believable mistakes in discounts, lane rental, fees and the rules of HS2, and other ways to be right."""

from dataclasses import replace
from typing import Any

from roadsim.runtime.deviations import Deviation, Original
from roadsim.streetmanager.areas.charges import Charges
from roadsim.streetmanager.areas.exports import Exports
from roadsim.streetmanager.areas.fee_report import NEW_CATEGORY, FeeReport
from roadsim.streetmanager.areas.hs2 import HighSpeedRail
from roadsim.streetmanager.calls import Call, restricted
from roadsim.streetmanager.faults import DEVIATIONS, fault, unless_refused, variation
from roadsim.streetmanager.store import Record


@fault("discount.changed", Charges.update_discount)
def discount_loses_its_reason(_: Charges, update: Original, call: Call) -> Any:
    """Keeps the number alone."""
    call.body.pop("assessment_discount_reason", None)
    return update(call)


@fault("discount.needs-a-grant", Charges.require_granted)
def refused_permit_is_discounted(*_: Any) -> None:
    """Never looks at the assessment."""


@fault("lane-rental.assessed", Charges.assess_lane_rental)
def lane_rental_is_never_agreed(_: Charges, assess: Original, call: Call) -> Any:
    """Drops charges_agreed."""
    call.body.pop("charges_agreed", None)
    return assess(call)


@fault("fees.matrix", Charges.get_matrix)
def fee_matrix_is_private(_: Charges, get: Original, call: Call) -> Any:
    """Shows it to the authority alone."""
    if call.organisation != call.path["organisationReference"]:
        raise restricted()
    return get(call)


@fault("fees.transactions", FeeReport.chargeable)
def new_category_is_free(_: FeeReport, chargeable: Original, event: str, reference: str) -> Any:
    """Charges for the change, and not for the category that it leads to."""
    return [each for each in chargeable(event, reference) if each["transaction"] != NEW_CATEGORY]


@fault("fees.period", FeeReport.period)
def fee_report_runs_until_now(_: FeeReport, period: Original, body: Record) -> Any:
    """Ignores end_date."""
    return {"from": period(body)["from"]}


@fault("fees.formats", FeeReport.export)
def fee_report_is_always_whole(_: FeeReport, export: Original, call: Call) -> Any:
    """Ignores fee_report_format."""
    return export(replace(call, body=call.body | {"fee_report_format": "all_orgs_one_csv"}))


@fault("hs2.consultation", HighSpeedRail.is_consultation)
def protective_provisions_are_overlooked(_: HighSpeedRail, __: Original, terms: Record) -> bool:
    """Grants all that is within the Act's limits."""
    return bool(terms.get("hs2_in_act_limits"))


@fault("hs2.acknowledgement", HighSpeedRail.acknowledge)
def any_permit_is_acknowledged(_: HighSpeedRail, acknowledge: Original, call: Call) -> Any:
    """Answers 204, whatever the application."""
    return unless_refused(acknowledge, call)


@fault("hs2.exemptions", HighSpeedRail.require_ordinary)
def hs2_is_charged_like_others(*_: Any) -> None:
    """Lets the authority impose and charge within the Act's limits."""


@fault("hs2.changes", HighSpeedRail.changes_apply_at_once)
def hs2_changes_await_assessment(*_: Any) -> bool:
    """Treats them as any promoter's."""
    return False


@fault("hs2.act-limits", HighSpeedRail.map_limits)
def act_limits_ignore_the_box(_: HighSpeedRail, layer: Original, call: Call) -> Any:
    """Sends the whole line."""
    return layer(replace(call, query=call.query | {"maxEasting": 700_000, "maxNorthing": 1_300_000}))


DEVIATIONS.add(
    Deviation(
        "other-readings-of-charges",
        "variation",
        "Settles each open point of the fee report and of sections 58 and 74 the other way.",
        settings={
            "automatic_grants_are_charged": True,
            "fees_await_the_end": True,
            "in_force_can_be_cancelled": False,
            "section_74_keeps_order": True,
        },
    )
)


@variation(on=Exports.table)
def csv_for_excel(_: Exports, table: Original, columns: list[str], rows: Any) -> Any:
    """Starts each CSV with a byte order mark, and has its columns in another order."""
    return b"\xef\xbb\xbf" + table(columns[::-1], rows)
