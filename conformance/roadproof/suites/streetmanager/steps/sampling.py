"""Steps about Sampling. A quarter binds a whole authority, so whatever writes is done by one made for the purpose."""

import json
import secrets
from typing import Any

from roadproof.engine.checks import Blocked
from roadproof.engine.exchange import Exchange
from roadproof.engine.steps import Steps, Table
from roadproof.suites.streetmanager.office import Office, rows_of
from roadproof.suites.streetmanager.permits import WORK, without
from roadproof.suites.streetmanager.phrases import Deed, add_deeds, day_in_london, deed, expect_member
from roadproof.suites.streetmanager.sequels import inspect
from roadproof.suites.streetmanager.sightings import expect_row
from roadproof.suites.streetmanager.spreadsheets import expect_exported
from roadwire.jsontext import member
from roadwire.streetmanager.site_samples import sample_target

STEPS = Steps()
_TARGET = "sampleInspectionTargetReferenceNumber"
_SMALL = {"target_a": 5, "target_b": 5, "target_c": 5}
_TARGETS: dict[str, dict[str, Any]] = {
    "a target": {},
    "a target above the quota": {"target_a": 11},
    "a target with a category under 5% of the quota": {"target_c": 1},
    "a target with no estimate of units": {"inspection_units_baseline": None},
    **{f"a target at {rate}%": _SMALL | {"inspection_rate": rate} for rate in (20, 35, 40, 50)},
}
_QUARTERS = {"April": "04-01", "July": "07-01", "mid-April": "04-15"}


def _terms(office: Office, changes: dict[str, Any]) -> dict[str, Any]:
    terms = sample_target(office.site["promoter_swa_code"]) | changes
    return {name: value for name, value in terms.items() if value is not None}


def _setting(changes: dict[str, Any]) -> Deed:
    def act(office: Office, party: str) -> Exchange:
        exchange = office.send(party, "createSampleTarget", _terms(office, changes))
        return office.hold(exchange, **{_TARGET: "sample_inspection_target_reference_number"})

    return act


def _changing(changes: dict[str, Any]) -> Deed:
    return lambda office, party: office.send(
        party, "updateSampleTarget", without(_terms(office, changes), "promoter_org_ref")
    )


def _starting(day: str) -> Deed:
    return lambda office, party: office.send(
        party, "startQuarter", {"start_date": f"{office.now().year}-{day}T00:00:00Z"}
    )


add_deeds(
    {
        **{f"set {words}": _setting(changes) for words, changes in _TARGETS.items()},
        **{f"change it to {words}": _changing(changes) for words, changes in _TARGETS.items() if changes},
        **{f"start a quarter from {month}": _starting(day) for month, day in _QUARTERS.items()},
        "delete the target": deed("deleteSampleTarget"),
        "end the quarter": deed("endQuarter"),
        "revert the end of the quarter": deed("revertEndQuarter"),
        "generate samples": deed("generateSamples", {"sample_inspection_rate": 100}),
        "pass the reinstatement in category B": lambda office, party: inspect(
            office, party, {"inspection_type": "reinstatement", "inspection_category": "b"}
        ),
    }
)


@STEPS.given("the authority is a new one, which has never sampled")
def a_new_authority(office: Office) -> None:
    office.scene.need_writes()
    code = member(office.scene.control("POST", "/organisations", {"organisation_type": "HA"}), "organisation_reference")
    login = {"email": f"{office.unique().lower()}@sample.example", "password": f"Rp-{secrets.token_urlsafe(12)}-7a"}
    office.scene.stage.redactor.hide(login["password"])
    roles = ["HighwayAuthority", "StreetWorksAdmin", "API"]
    office.scene.control("POST", "/users", login | {"organisation_reference": code, "roles": roles})
    office.logins["authority"], office.site["highway_authority_swa_code"] = (login["email"], login["password"]), code


def _read(office: Office, operation: str, **query: Any) -> Any:
    office.require_done()
    return office.answer(office.send("authority", operation, query=query))


@STEPS.then("the quarterly quotas are:")
def quotas_are(office: Office, table: Table) -> None:
    for row in table:
        query = {"inspection_units": row["yearly units"].split(", "), "inspection_rate": row["rate"]}
        expect_member(office, _read(office, "calculateQuota", **query), "quota", int(row["quota"]))


@STEPS.then("the target has {name} {count:d}")
def target_has(office: Office, name: str, count: int) -> None:
    expect_member(office, _read(office, "getSampleTarget"), name, count)


def _targets(office: Office, count: int) -> list[dict[str, Any]]:
    return office.settled(lambda: rows_of(_read(office, "listSampleTargets")), lambda rows: len(rows) == count)


@STEPS.then("the authority lists {what} target", what=("that", "no", "another"))
def lists_target(office: Office, what: str) -> None:
    own, name = office.references[_TARGET], "pbi_sample_inspection_target_reference_number"
    found = [row.get(name) for row in _targets(office, int(what != "no"))]
    holds = {"that": found == [own], "no": not found, "another": len(found) == 1 and found != [own]}[what]
    expected = {"that": f"the target {own}", "no": "no target", "another": f"one target, and not {own}"}[what]
    office.scene.expect(holds, expected=expected, observed=json.dumps(found))


@STEPS.given("the next quarter's target is in hand")
def take_next_target(office: Office) -> None:
    if not (rows := _targets(office, 1)):
        raise Blocked("The authority lists no target for the next quarter.")
    office.references[_TARGET] = rows[0].get("pbi_sample_inspection_target_reference_number")


@STEPS.then("the earlier lists have the target and the work")
def earlier_lists_have(office: Office) -> None:
    target, work = office.references[_TARGET], office.references[WORK]
    expect_row(office, "authority", "listEarlierTargets", {}, ("sample_inspection_target_reference_number", target))
    expect_row(office, "authority", "listEarlierSamples", {"query": work}, ("work_reference_number", work))


@STEPS.then("the authority lists a job of generation")
def lists_job(office: Office) -> None:
    jobs = office.settled(lambda: rows_of(_read(office, "listSamplingJobs")), bool)
    office.scene.expect(len(jobs) == 1, expected="1 job", observed=str(len(jobs)))


@STEPS.then("the CSV of this year's targets names the promoter")
def targets_are_exported(office: Office) -> None:
    name, year = str(member(_read(office, "getSampleTarget"), "organisation_name")), office.now().year
    dates = {"date_from": f"{year}-01-01T00:00:00Z", "date_to": f"{year}-12-31T00:00:00Z"}
    expect_exported(office, "authority", "exportSampleTargets", dates, name)


@STEPS.then("the promoter's units are given for the three years to {year:d}, and counted for the last")
def units_are_counted(office: Office, year: int) -> None:
    query = {
        "promoter_org_ref": office.site["promoter_swa_code"],
        "financial_year_start_date": f"{year}-04-01T00:00:00Z",
    }
    rows = rows_of(_read(office, "getAnnualUnits", **query), "annual_inspection_units")
    found = [str(day_in_london(row.get("financial_year_start_date"))) for row in rows]
    wanted = [f"{each}-04-01" for each in range(year - 2, year + 1)]
    office.scene.expect(found == wanted, expected=f"years from {', '.join(wanted)}", observed=", ".join(found))
    expect_member(office, rows[-1], "is_auto_calculated", True)
