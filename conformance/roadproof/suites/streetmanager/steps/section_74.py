"""Steps about section 74, the warning that works have overrun."""

from collections.abc import Callable
from datetime import timedelta
from typing import Any

from roadproof.engine.checks import LeftOut
from roadproof.engine.exchange import Exchange
from roadproof.engine.steps import Steps
from roadproof.suites.streetmanager.office import PARTIES, Office
from roadproof.suites.streetmanager.permits import DEEDS, PERMIT, REASON, apply, between, logged
from roadproof.suites.streetmanager.phrases import Deed, add_deeds, add_facts, deed, expect_member, fact
from roadwire.jsontext import member
from roadwire.streetmanager.section_samples import sample_overrun
from roadwire.streetmanager.values import encode_user
from roadwire.times import format_time

STEPS = Steps()
_MONEY_NOTE = "A sample note about the money."
_DRAFT = {"draft_invoice_amount": 750.25, "draft_invoice_reference": "RP-DRAFT"}
_FINAL = {"final_agreed_amount": 500.5, "invoice_reference": "RP-FINAL"}
_CHARGE = {"number_of_days_overrun": 2, "additional_details": _MONEY_NOTE}
_SHOWN = {"ha_response_number_of_days_overrun": 2, "latest_ha_additional_details": _MONEY_NOTE}
_MONEY: dict[str, dict[str, Any]] = {
    "draft invoice": _SHOWN | _DRAFT,
    "final charge": _SHOWN | _FINAL | {"draft_invoice_amount": _DRAFT["draft_invoice_amount"]},
    "promoter's note on the charge": {"latest_promoter_additional_details": _MONEY_NOTE},
}


def _warn(change: Callable[[Office], dict[str, Any]]) -> Deed:
    def act(office: Office, party: str) -> Exchange:
        body = sample_overrun(office.references[PERMIT], office.now()) | change(office)
        exchange = office.send(party, "createSection74", body)
        if office.hold(exchange, section74ReferenceNumber="section_74_reference_number").is_success:
            names = dict(office.references)
            office.scene.defer(lambda: office.send(party, "updateSection74", _WITHDRAW, **names))
        return exchange

    return act


def _dated(operation: str, status: str, name: str, days: int = 0) -> Deed:
    def act(office: Office, party: str) -> Exchange:
        return office.send(party, operation, {"status": status, name: format_time(office.now() + timedelta(days))})

    return act


def _answer(status: str, **more: str) -> Deed:
    return deed("answerSection74", {"status": status, **more})


_WITHDRAW = {"status": "withdrawn", "additional_details": REASON}
_INVOICE = {"status": "draft_invoice_issued", **_CHARGE, **_DRAFT}
add_deeds(
    {
        "issue an overrun warning": _warn(lambda _: {}),
        "issue an overrun warning with that file": _warn(
            lambda office: {"section_74_evidence": True, "file_ids": [office.references["fileId"]]}
        ),
        "withdraw the overrun warning": deed("updateSection74", _WITHDRAW),
        "record that the site is clear": _dated("updateSection74", "charges_ended", "site_cleared_date"),
        "record that the site is clear next week": _dated("updateSection74", "charges_ended", "site_cleared_date", 7),
        "issue a draft invoice": deed("updateSection74", _INVOICE),
        "issue a draft invoice with no amount": deed("updateSection74", {"status": _INVOICE["status"], **_CHARGE}),
        "resolve the overrun charge": deed("updateSection74", {"status": "resolved", **_CHARGE, **_FINAL}),
        "acknowledge the overrun warning": _answer("acknowledge_overrun_warning"),
        "dispute the overrun warning": _answer("warning_disputed", reason_for_dispute=REASON),
        "report that the site is put right": _dated(
            "answerSection74", "site_visited_and_rectified", "site_visited_date"
        ),
        "acknowledge the draft invoice": _answer("acknowledge_draft_invoice"),
        "review the overrun charge": _answer("charge_under_review"),
        "agree the overrun charge": _answer("charge_agreed", additional_details=_MONEY_NOTE),
    }
)
_STATUSES = {
    ("ha_status", "the authority"): "warning_issued charges_ended draft_invoice_issued resolved withdrawn",
    ("promoter_status", "the promoter"): """acknowledge_overrun_warning warning_disputed site_visited_and_rectified
        acknowledge_draft_invoice charge_under_review charge_agreed""",
}
add_facts(
    {
        **{
            f'{who} has the section 74 as "{each.replace("_", " ")}"': fact("getSection74", name, each)
            for (name, who), statuses in _STATUSES.items()
            for each in statuses.split()
        },
        "the section 74 shows why it is disputed": fact("getSection74", "promoter_reason_for_dispute", REASON),
        "the section 74 shows no dispute": fact("getSection74", "promoter_reason_for_dispute", None),
    }
)


@STEPS.given("works that should have ended two days ago")
def overrunning_works(office: Office) -> None:
    office.login_of("authority")
    start, end = office.now() - timedelta(3), office.now() - timedelta(2)
    office.answer(apply(office, "promoter", between(office, start, end) | {"proposed_end_time": format_time(end)}))
    office.answer(DEEDS["grant the permit"](office, "authority"))
    office.answer(logged("startWorks", "actual_start_date", timedelta(3))(office, "promoter"))


def _is_street_works_admin(office: Office, party: str) -> bool:
    user = office.send(party, "getUser", email=encode_user(office.login_of(party)[0]))
    roles = member(user.json, "roles")
    return isinstance(roles, list) and "StreetWorksAdmin" in roles


@STEPS.then("the {party} {sees} the {what}", party=PARTIES, sees=("is shown", "is not shown"), what=_MONEY)
def sees_money(office: Office, party: str, sees: str, what: str) -> None:
    office.require_done()
    overrun = office.answer(office.send(party, "getSection74"))
    is_leaked = sees != "is shown" and any(member(overrun, name) is not None for name in _MONEY[what])
    if is_leaked and _is_street_works_admin(office, party):
        raise LeftOut(f"The user in {party}_email is a StreetWorksAdmin, and may see the money. Name one who is not.")
    for name, value in _MONEY[what].items():
        expect_member(office, overrun, name, value if sees == "is shown" else None)
