"""Sites, inspections, non-compliances and samples: what the suite may not demand of a real service."""

from datetime import datetime

import pytest

from roadproof.engine.exchange import Exchange
from roadproof.suites.streetmanager import rules
from roadwire.streetmanager.samples import site_of
from roadwire.streetmanager.site_samples import (
    sample_excavation,
    sample_failure,
    sample_holes,
    sample_inspection,
    sample_target,
)
from streetmanager_users import Users
from support import simulator

START = "2025-06-02T09:00:00.000Z"
WITHDRAWAL = {"reason_for_withdrawal": "other", "withdrawal_details": "A mistake."}
TARGETS, QUARTER = "/sampling/sample-inspection-targets", "/sampling/sample-inspections"


def started(users, moment=START):
    users.set_clock(moment)
    work, _ = users.apply(moment)
    users.do("PUT", f"{work}/start", {"actual_start_date": moment})
    return work


def stop(users, work, moment):
    users.set_clock(moment)
    users.do("PUT", f"{work}/stop", {"actual_stop_date": moment})


def patch(users, moment=START, **changes):
    return sample_excavation(site_of(users.target)["works_coordinates"], datetime.fromisoformat(moment)) | changes


def reinstate(users, work, moment=START, **changes):
    return users.do("POST", f"{work}/sites", patch(users, moment, **changes))["site_reference_number"]


def inspect(users, work, **changes):
    body = sample_inspection(datetime.fromisoformat(START)) | changes
    made = users.do("POST", f"{work}/inspections", body, "authority")
    return f"{work}/inspections/{made['inspection_reference_number']}", made.get("non_compliance_reference_number")


def listed(users, path, work, **query):
    return users.get(f"/reporting/{path}", "authority", work_reference_number=work.rpartition("/")[2], **query)["rows"]


@pytest.mark.parametrize(("day", "units"), [("06-20", 1), ("06-23", 2), ("07-11", 2), ("07-14", 3), ("12-01", 3)])
def test_a_unit_is_each_fifteen_working_days_begun(users, day, units):
    stop(users, work := started(users), f"2025-{day}T10:00:00Z")
    assert users.get(work)["inspection_units"] == units


def test_a_reinstatement_is_due_again_when_it_is_deleted_and_not_if_nothing_was_dug(users):
    stop(users, work := started(users), "2025-06-03T10:00:00Z")
    made = users.do("POST", f"{work}/sites", patch(users))

    def due():
        rows = listed(users, "permits/reinstatements-due", work, registration_due_date_from=START)
        return [row["registration_due_date"][:10] for row in rows]

    assert due() == []
    site = f"{work}/sites/{made['site_reference_number']}"
    users.do("DELETE", f"{site}/reinstatements/{made['reinstatement_reference_number']}", None)
    assert due() == ["2025-06-17"]
    users.do("PUT", f"{work}/excavation-carried-out", {"excavation_carried_out": False})
    assert due() == []


def test_a_site_is_dated_within_its_works_and_may_follow_the_next_application(users):
    stop(users, work := started(users), "2025-06-03T10:00:00Z")
    users.set_clock("2025-06-05T09:00:00Z")
    late = users.send("POST", f"{work}/sites", patch(users, "2025-06-04T09:00:00Z"))
    assert late.json()["message"].startswith("reinstatement_date: must not be after")
    first = users.get(work)["active_permit"]["permit_reference_number"]
    users.do("POST", f"{work}/permits", users.restated("2025-07-01T09:00:00Z"))
    assert users.send("POST", f"{work}/sites", patch(users)).status_code == 412
    site = reinstate(users, work, permit_reference_number=first)
    assert users.get(f"{work}/sites/{site}")["permit_reference_number"] == first
    assert users.get(work)["work_status"] == "planned"


def test_an_interim_expires_from_the_next_day_until_the_day_after_it_is_subsumed(users):
    work = started(users, "2025-08-31T09:00:00Z")
    site = reinstate(users, work, "2025-08-31T09:00:00Z", reinstatement_status="interim")

    def ends():
        return [row["end_date"][:10] for row in listed(users, "reinstatements/expiring-interims", work)]

    assert ends() == []
    users.set_clock("2025-09-01T09:00:00Z")
    users.do("PUT", f"{work}/sites/{site}/subsume", {"subsume_reason": "Dug up again."})
    assert ends() == ["2026-02-27"]
    users.set_clock("2025-09-02T09:00:00Z")
    assert ends() == []


def test_a_work_shows_its_latest_fifty_sites_and_the_list_has_all(users):
    work = started(users)
    made = [reinstate(users, work) for _ in range(51)]
    assert [each["site_reference_number"] for each in users.get(work)["sites"]] == made[:0:-1]
    assert len(listed(users, "reinstatements", work, offset=50)) == 1


def test_a_refused_non_notifiable_site_leaves_no_work(users):
    site = site_of(users.target) | {"work_reference_number": "HOLES"}
    body = site | sample_holes(site["works_coordinates"], datetime.fromisoformat("2999-01-01T09:00:00Z"))
    assert users.send("POST", "/work/non-notifiable-works/sites", body).status_code == 400
    assert users.send("GET", "/work/works/HOLES").status_code == 404


def test_a_non_compliance_follows_its_inspections_as_they_are_undone(users):
    work = started(users)
    failure = sample_failure("reinstatement_depression", reinstate(users, work))
    failed, reference = inspect(users, work, inspection_type="reinstatement", **failure)
    completion = {"inspection_type": "non_compliance_follow_up", "inspection_category": "follow_up_completion"}
    passed, _ = inspect(users, work, non_compliance_reference_number=reference.lower(), **completion)

    def statuses():
        return [each["non_compliance_status"] for each in users.get(work)["non_compliances"]]

    assert statuses() == ["resolved"]
    users.do("DELETE", passed, None, "authority")
    assert statuses() == ["issued"]
    users.do("PUT", f"{failed}/withdraw", WITHDRAWAL, "authority")
    assert statuses() == ["withdrawn"]
    users.do("DELETE", failed, None, "authority")
    assert statuses() == []


def test_only_an_unanswered_failure_is_accepted_by_silence(users):
    work = started(users)
    silent, disputed, withdrawn = (inspect(users, work, **sample_failure("live_site_signage"))[0] for _ in range(3))
    dispute = {"inspection_response_type": "inspection_outcome_disputed", "inspection_response_reason": "It stood."}
    users.do("PUT", f"{disputed}/status", dispute)
    users.do("PUT", f"{withdrawn}/withdraw", WITHDRAWAL, "authority")
    users.set_clock("2025-06-16T08:59:00Z")
    assert listed(users, "inspections", work, is_auto_accepted=True) == []
    users.set_clock("2025-06-16T09:05:00Z")
    [row] = listed(users, "inspections", work, is_auto_accepted=True)
    assert silent.endswith(row["inspection_reference_number"])


def sampling(users, moment, quarter):
    users.set_clock(moment)
    made = users.do("POST", TARGETS, sample_target("9001"), "authority")
    users.do("POST", f"{QUARTER}/start-quarter", {"start_date": quarter}, "authority")
    return f"{TARGETS}/{made['sample_inspection_target_reference_number']}"


@pytest.fixture
def neighbours(users):
    """The users, with the authority that has never sampled."""
    logins = {f"authority_{name}": users.target[f"neighbour_{name}"] for name in ("email", "password")}
    users.target = users.target | logins | {"authority_swa_code": "9005"}
    return users


@pytest.mark.parametrize(
    ("day", "quarter", "drawn"),
    [
        ("2025-12-01", "2025-10-01", [("b", "2025-12-02")]),
        ("2025-12-03", "2025-10-01", []),
        ("2027-02-27", "2027-01-01", []),
        ("2027-03-02", "2027-01-01", [("c", "2027-06-01")]),
    ],
)
def test_a_site_is_drawn_in_its_first_six_months_and_its_last_three(neighbours, day, quarter, drawn):
    reinstate(neighbours, work := started(neighbours))
    sampling(neighbours, f"{day}T09:00:00Z", f"{quarter}T00:00:00Z")
    for _ in range(2):
        neighbours.do("POST", QUARTER, {"sample_inspection_rate": 100}, "authority")
    rows = listed(neighbours, "pbi-sample-inspections", work)
    assert [(row["inspection_category"], row["sample_expiry_date"][:10]) for row in rows] == drawn


def test_a_sample_returns_when_its_inspection_is_withdrawn_and_expires_with_its_quarter(neighbours):
    reinstate(neighbours, work := started(neighbours))
    target = sampling(neighbours, "2025-06-03T09:00:00Z", "2025-04-01T00:00:00Z")
    neighbours.do("POST", QUARTER, {"sample_inspection_rate": 100}, "authority")
    inspection, _ = inspect(neighbours, work, inspection_type="reinstatement", inspection_category="b")

    def progress():
        found = neighbours.get(target, "authority")
        return found["generated_b"], found["completed_b"]

    assert progress() == (0, 1)
    neighbours.do("PUT", f"{inspection}/withdraw", WITHDRAWAL, "authority")
    assert progress() == (1, 0)
    neighbours.do("POST", f"{QUARTER}/end-quarter", None, "authority")
    assert progress() == (0, 0)


def test_the_fourth_quarter_is_not_carried_over_and_a_long_gap_resets_the_rate(neighbours):
    sampling(neighbours, "2026-03-02T09:00:00Z", "2026-01-01T00:00:00Z")
    neighbours.do("POST", f"{QUARTER}/end-quarter", None, "authority")
    assert neighbours.get("/reporting/pbi-sample-inspection-targets", "authority")["rows"] == []
    neighbours.set_clock("2029-05-01T09:00:00Z")
    higher = neighbours.send("POST", TARGETS, sample_target("9001") | {"inspection_rate": 35}, "authority")
    assert higher.json()["message"].startswith("inspection_rate: must be one of 30 ")


def test_two_stated_years_stand_in_for_a_baseline(neighbours):
    neighbours.set_clock(START)
    years = [
        {"financial_year_start_date": f"{year}-04-01T00:00:00Z", "annual_inspection_units": units}
        | {"is_auto_calculated": False}
        for year, units in ((2023, 300), (2024, 500))
    ]
    terms = sample_target("9001") | {"inspection_units_baseline": None}
    assert neighbours.send("POST", TARGETS, terms | {"annual_inspection_units": years[:1]}, "authority").is_error
    [made] = neighbours.do("POST", TARGETS, terms | {"annual_inspection_units": years}, "authority").values()
    assert neighbours.get(f"{TARGETS}/{made}", "authority")["yearly_inspection_units"] == 400
    known = neighbours.get("/sampling/previous-annual-inspection-units", "authority", promoter_org_ref="9001")
    assert [each.get("annual_inspection_units") for each in known["annual_inspection_units"]] == [None, 300, 500]


@pytest.mark.parametrize(
    "path", ["reinstatements", "inspections", "reinspections", "non-compliances", "fixed-penalty-notices"]
)
def test_a_list_has_a_sample_for_its_parties_alone(users, path):
    counts = [len(users.get(f"/reporting/{path}", party)["rows"]) for party in ("promoter", "authority", "stranger")]
    assert counts == [1, 1, 0]


@pytest.mark.parametrize(("version", "outcome"), [("v5", "caution"), ("v6", "broken")])
def test_an_empty_reply_to_a_reinstatement_only_warns_on_v5(version, outcome):
    exchange = Exchange("POST", f"http://localhost/{version}/work", 201, operation="createReinstatement")
    assert {each.outcome for each in rules.success(exchange)} == {"held", outcome}


def test_the_reinstatements_due_can_be_read_past_their_first_page(users):
    users.set_clock(START)
    for _ in range(26):
        work, _ = users.apply(START)
        users.do("PUT", f"{work}/start", {"actual_start_date": START})
        users.do("PUT", f"{work}/stop", {"actual_stop_date": START})
    query = {"registration_due_date_from": START, "registration_due_date_to": "2025-07-01T00:00:00Z"}
    pages = [users.get("/reporting/permits/reinstatements-due", **query, offset=each) for each in (0, 25)]
    assert [(len(each["rows"]), each["pagination"]["has_next_page"]) for each in pages] == [(25, True), (1, False)]


def test_a_site_may_need_second_coordinates_and_a_work_has_only_so_many():
    with simulator("streetmanager", long_site_needs_two_places=True, most_sites=2) as host:
        users = Users(host.target)
        with users.http:
            work = started(users)
            short = users.send("POST", f"{work}/sites", long := patch(users, length=10.01))
            assert "secondary_reinstatement_coordinates" in short.json()["message"]
            reinstate(users, work, length=10)
            reinstate(users, work, length=10.01, secondary_reinstatement_coordinates=long["reinstatement_coordinates"])
            assert users.send("POST", f"{work}/sites", patch(users)).json()["message"] == "A work can have 2 sites."


def test_the_earlier_lists_show_the_same_targets_and_samples(users):
    [new], [old] = (
        users.get(f"/reporting/{each}sample-inspection-targets", "authority")["rows"] for each in ("pbi-", "")
    )
    for category in "abc":
        assert old[f"agreed_category_{category}"] == new[f"target_{category}"]
        assert old[f"actual_category_{category}"] == new[f"completed_{category}"]
    [sample] = users.get("/reporting/pbi-sample-inspections", "authority")["rows"]
    for query, count in ((sample["street"][1:], 1), (sample["promoter_organisation"], 1), ("no such thing", 0)):
        rows = users.get("/reporting/sample-inspections", "authority", query=query)["rows"]
        assert [row["expiry_date"] for row in rows] == [sample["sample_expiry_date"]] * count
