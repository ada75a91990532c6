"""Applications of each kind, and what the parties can do with one."""

from collections.abc import Mapping
from datetime import UTC, date, datetime, time, timedelta
from functools import cache
from typing import Any

from holidays import country_holidays

from roadproof.engine.exchange import Exchange
from roadproof.suites.streetmanager.office import Office
from roadproof.suites.streetmanager.phrases import Deed, deed
from roadwire.streetmanager.samples import sample_application
from roadwire.times import format_time

WORK, PERMIT, ALTERATION = "workReferenceNumber", "permitReferenceNumber", "permitAlterationReferenceNumber"
KINDS = ("a minor permit", "a standard permit", "a PAA", "an emergency permit", "an urgent permit")
REASON = "A test by Roadproof."
_FIRST_ONLY = ("promoter_swa_code", "highway_authority_swa_code", "workstream_prefix", "usrn", "work_reference_number")
_FIXED = ("hs2_in_act_limits", "hs2_highway_exemption")
_WITHDRAWAL = {"permit_status": "cancelled", "additional_comments": REASON}


@cache
def clear_monday(after: date) -> datetime:
    """One with no bank holiday in the three weeks that it opens, so that working days are weekdays."""
    holidays, day = country_holidays("GB", subdiv="ENG"), after + timedelta(7 - after.weekday())
    while any(day + timedelta(each) in holidays for each in range(21)):
        day += timedelta(7)
    return datetime.combine(day, time(9), UTC)


def application(office: Office, kind: str) -> dict[str, Any]:
    """A minor or an immediate one has just begun, so that its works can be started and stopped at once."""
    now = office.now()
    if kind in ("a standard permit", "a PAA"):
        wait, length = (100, 18) if kind == "a PAA" else (28, 4)
        start = clear_monday(now.date() + timedelta(wait))
        return without(
            between(office, start, start + timedelta(length)), "early_start_pre_approval", "early_start_reason"
        )
    start = now - timedelta(minutes=30)
    if kind == "a minor permit":
        return between(office, start, start + timedelta(1))
    terms = between(office, start, start + timedelta(14))
    terms = without(terms, "is_ttro_required", "early_start_pre_approval", "early_start_reason")
    return terms | {"work_type": "immediate", "immediate_risk": kind == "an emergency permit"}


def between(office: Office, start: datetime, end: datetime) -> dict[str, Any]:
    return sample_application(office.site, start, end)


def without(terms: Mapping[str, Any], *names: str) -> dict[str, Any]:
    return {name: value for name, value in terms.items() if name not in names}


def apply(office: Office, party: str, terms: Mapping[str, Any]) -> Exchange:
    """For a new work."""
    return _take(office, party, office.send(party, "createWork", terms), terms)


def apply_again(office: Office, party: str, terms: Mapping[str, Any], **more: Any) -> Exchange:
    return _take(office, party, office.send(party, "createPermit", without(terms, *_FIRST_ONLY) | more), terms)


def _take(office: Office, party: str, exchange: Exchange, terms: Mapping[str, Any]) -> Exchange:
    if exchange.is_success:
        office.kept["earlier"], office.kept["terms"] = office.references.get(PERMIT), dict(terms)
        new_work = {WORK: "work_reference_number"} if exchange.operation == "createWork" else {}
        office.hold(exchange, permitReferenceNumber="permit_reference_number", **new_work)
        names = {name: office.references[name] for name in (WORK, PERMIT)}
        owner = party if party in ("newcomer", "stranger") else "promoter"
        office.scene.defer(lambda: _withdraw(office, owner, names))
    return exchange


def _withdraw(office: Office, party: str, names: dict[str, Any]) -> None:
    """Nothing can be deleted, but nothing is left open. Both are refused if the works have ended already."""
    if not office.send(party, "cancelPermit", _WITHDRAWAL, **names).is_success:
        office.send(party, "stopWorks", {"actual_stop_date": format_time(office.now())}, **names)


def request_change(office: Office, party: str, **changes: Any) -> Exchange:
    body = without(office.kept["terms"], *_FIRST_ONLY, *_FIXED) | changes | {"permit_alteration_reason": REASON}
    exchange = office.send(party, "requestChange", body)
    return office.hold(exchange, permitAlterationReferenceNumber="permit_alteration_reference_number")


def term_moved(office: Office, name: str, days: int) -> str:
    return format_time(datetime.fromisoformat(office.kept["terms"][name]) + timedelta(days))


def logged(operation: str, name: str, ago: timedelta) -> Deed:
    return lambda office, party: office.send(party, operation, {name: format_time(office.now() - ago)})


def _assess(status: str, **more: Any) -> Deed:
    return deed("assessPermit", {"assessment_status": status, **more})


DEEDS: Mapping[str, Deed] = {
    "mark the permit as under assessment": deed("markUnderAssessment", {}),
    "grant the permit": _assess("granted", assessment_discount=0),
    "refuse the permit": _assess("refused", reasons_for_refusal=["RC10"], additional_comments=REASON),
    "request a modification": _assess("permit_modification_request", pending_change_details=REASON),
    "revoke the permit": _assess("revoked", revoke_reason=REASON),
    "cancel the permit": deed("cancelPermit", _WITHDRAWAL),
    "start the works": logged("startWorks", "actual_start_date", timedelta(minutes=10)),
    "stop the works": logged("stopWorks", "actual_stop_date", timedelta(minutes=5)),
    "revert the start": deed("revertStart", {"revert_reason": REASON}),
    "revert the stop": deed("revertStop", {"revert_reason": REASON}),
    "apply for a further permit": lambda office, party: apply_again(office, party, application(office, KINDS[0])),
}
STORIES: Mapping[str, tuple[tuple[str, str], ...]] = {
    "submitted": (),
    "granted": (granted := (("authority", "grant the permit"),)),
    "refused": (("authority", "refuse the permit"),),
    "sent back": (("authority", "request a modification"),),
    "cancelled": (("promoter", "cancel the permit"),),
    "revoked": (*granted, ("authority", "revoke the permit")),
    "in progress": (started := (*granted, ("promoter", "start the works"))),
    "closed": (*started, ("promoter", "stop the works")),
}
"""How a permit comes to be in each state."""
