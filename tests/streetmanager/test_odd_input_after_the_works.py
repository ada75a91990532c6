"""Each field of a sound request is spoilt in turn. Generated bodies seldom get past a business rule, and these do."""

from datetime import UTC, datetime, timedelta

import pytest

from roadproof.suites.streetmanager.rules import API
from roadwire.streetmanager import site_samples as samples
from roadwire.streetmanager.interface import SPECS, described
from roadwire.streetmanager.samples import site_of
from roadwire.yamltext import load_yaml

PARTS = ("sites", "inspections", "non-compliances", "penalties", "sampling", "site-exports")
OPERATIONS = [API.operations[name] for part in PARTS for name in load_yaml(SPECS / f"api/{part}.yaml")["operations"]]
EDGES = {
    "date-time": ["1900-01-01T00:00:00Z", "3099-12-31T23:59:59Z"],
    "string": ["", "\x00'%\N{POUND SIGN}"],
    "integer": [0, 2**53],
    "number": [0, 1e-300],
    "boolean": [True, False],
    "array": [[]],
    "object": [{}, {"type": "Polygon", "coordinates": [[[1, 1], [1, 2], [2, 2], [3, 3]]]}],
}


def odd_values(schema):
    kind = schema.get("format") or (schema["type"] if isinstance(schema["type"], str) else schema["type"][0])
    inner = [[each] for each in odd_values(schema["items"])] if kind == "array" else []
    return [*schema.get("enum", EDGES[kind]), *inner]


def in_path(member):
    return member[0] + member.title().replace("_", "")[1:]


def seeded(users):
    """The references of the sample work that has one of everything, by the names that paths have for them."""
    [row] = users.get("/reporting/non-compliances")["rows"]
    work = users.get(f"/work/works/{row['work_reference_number']}")
    [target] = users.get("/reporting/pbi-sample-inspection-targets", "authority")["rows"]
    found = row | work["active_permit"] | work["sites"][0] | work["inspections"][-1] | work["fpns"][0]
    found["sample_inspection_target_reference_number"] = target["pbi_sample_inspection_target_reference_number"]
    return {in_path(name): value for name, value in found.items()}


def sound(users, path, fields):
    """The members of every sample, cut to those of one request. A list needs none."""
    if "organisation" in fields and "registration_due_date_from" not in fields:
        return {}
    site, now = site_of(users.target), datetime.now(UTC) - timedelta(minutes=10)
    later, words = (now + timedelta(7)).isoformat(), "Sample."
    every = {
        **samples.sample_excavation(site["works_coordinates"], now),
        **(samples.sample_holes(site["works_coordinates"], now) if "depth" not in fields else {}),
        **samples.sample_inspection(now),
        **samples.sample_penalty(now),
        **samples.sample_target("9004"),
        **(site if "works_coordinates" in fields else {}),
        **dict.fromkeys(("subsume_reason", "withdrawal_details", "status_reason", "response_details"), words),
        **dict.fromkeys(("works_location_description", "inspection_response_reason"), words),
        **dict.fromkeys(("scheduled_inspection_date", "jsm_suggested_date", "date_from", "date_to"), later),
        "scheduled_inspection_type": "section_81",
        "historical_permit_reference": "OLD",
        "inspection_response_type": "inspection_outcome_disputed",
        "reason_for_withdrawal": "other",
        "fpn_status": "disputed",
        "non_compliance_response_status": "joint_site_meeting_suggested",
        "sample_inspection_rate": 100,
        "inspection_units": [400],
        "registration_due_date_from": now.isoformat(),
        "start_date": later,
    }
    if "file_type" in fields or list(fields) == ["non_compliance_reference_number"]:
        every |= {name: path.get(in_path(name)) for name in fields}
    return {name: value for name, value in every.items() if name in fields and value is not None}


@pytest.mark.parametrize("operation", OPERATIONS, ids=lambda each: each.id)
def test_no_odd_field_causes_a_server_error(users, operation):
    path, roles = seeded(users), described(operation)["x-roles"]
    party = "promoter" if "Planner" in roles and "answerNon" not in operation.id else "authority_finance"
    query = {each.name: each.schema for each in operation.parameters if each.location == "query"}
    name = (operation.body or {}).get("$ref", "").rpartition("/")[2]
    fields = API.document["components"]["schemas"][name]["properties"] if name else query
    terms, work = sound(users, path, fields), f"/work/works/{path['workReferenceNumber']}"
    # What can be done only once is undone, so that each request gets as far as the first.
    before = {
        "scheduleInspection": ("DELETE", f"{work}/scheduled-inspections"),
        "startQuarter": ("POST", "/sampling/sample-inspections/end-quarter"),
        "revertEndQuarter": ("POST", "/sampling/sample-inspections/end-quarter"),
    }
    changes = [{field: value} for field, schema in fields.items() for value in (None, *odd_values(schema))]
    statuses = set()
    for number, change in enumerate([{}, *changes]):
        if operation.id in before:
            users.send(*before[operation.id], party="authority")
        fresh = {"historical_permit_reference": f"OLD-{number}"} if "historical_permit_reference" in terms else {}
        sent = {field: value for field, value in (terms | fresh | change).items() if value is not None}
        body, params = (sent, None) if name else (None, sent)
        reply = users.send(operation.method, operation.path.format(**path), body, party, params=params)
        assert reply.status_code < 500, change
        statuses.add(reply.status_code)
    # No quarter but the one that has run can be started today.
    assert min(statuses) < 300 or operation.id == "startQuarter"
    for listed in ("reinstatements", "inspections", "reinspections", "non-compliances", "fixed-penalty-notices"):
        users.get(f"/reporting/{listed}")
    users.get(work)
