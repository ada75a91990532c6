"""What the suite cannot show of sections 58, 74 and 81."""

from datetime import UTC, datetime

import pytest

from roadwire.streetmanager.samples import site_of
from roadwire.streetmanager.section_samples import sample_defective_apparatus, sample_overrun, sample_restriction

DRAFT = {"status": "draft_invoice_issued", "number_of_days_overrun": 2, "draft_invoice_amount": 987.65}
LATER = "2040-01-02T09:00:00Z"


def overrun(users, **changes):
    work, permit = users.apply()
    body = sample_overrun(permit.rpartition("/")[2], datetime.now(UTC)) | changes
    made = users.do("POST", f"{work}/section-74s", body, "authority")
    return work, f"{work}/section-74s/{made['section_74_reference_number']}"


def apparatus(users, **changes):
    body = sample_defective_apparatus(site_of(users.target), datetime.now(UTC)) | changes
    made = users.do("POST", "/work/section-81-works/section-81s", body, "authority")
    work = f"/work/works/{made['work_reference_number']}"
    return work, f"{work}/section-81s/{made['section_81_reference_number']}"


def naming(notice):
    return {"section_81_reference_number": notice.rpartition("/")[2]}


@pytest.mark.parametrize(
    ("start", "duration", "end"),
    [
        ("2031-08-31T08:00:00Z", "six_months", "2032-02-29T09:00:00.000Z"),
        ("2032-02-29T09:00:00Z", "one_year", "2033-02-28T09:00:00.000Z"),
        ("2031-06-01T08:00:00Z", "two_years", "2033-06-01T08:00:00.000Z"),
    ],
)
def test_a_restriction_closes_as_of_its_end(users, start, duration, end):
    body = sample_restriction(site_of(users.target), datetime.fromisoformat(LATER))
    made = users.do("POST", "/work/section-58s", body | {"restriction_duration": duration}, "authority")
    path = f"/work/section-58s/{made['section_58_reference_number']}"
    users.do("PUT", f"{path}/status", {"status": "in_force", "start_date": start}, "authority")
    users.set_clock(LATER)
    shown = users.get(path)
    assert (shown["section_58_status"], shown["end_date"], shown["status_change_date"]) == ("closed", end, end)


def test_only_a_promoter_can_pick_restrictions_by_authority(users):
    def count(party, name):
        return len(users.get("/reporting/section-58s", party, ha_organisation_name=name)["rows"])

    assert [count("contractor", "COUNTY"), count("promoter", "borough"), count("authority", "borough")] == [1, 0, 1]


def test_an_overrun_charge_is_nowhere_but_in_its_parties_admins_view(users):
    work, notice = overrun(users)
    users.do("PUT", f"{notice}/highway-authority-status", DRAFT | {"additional_details": "987.65 due"}, "authority")
    users.control("PATCH", "/users/stranger@sample.example", {"roles": ["Planner", "StreetWorksAdmin"]})
    assert users.get(notice, "promoter_finance")["draft_invoice_amount"] == 987.65
    export = f"/export/csv/{users.do('POST', '/export/section-74s/csv', {})['csv_id']}"
    views = [(notice, "stranger"), *((each, "promoter") for each in (notice, work, "/reporting/section-74s", export))]
    for path, party in views:
        text = users.send("GET", path, party=party).text
        assert ("draft_invoice_issued" in text, "987.65" in text) == (True, False), path


@pytest.mark.parametrize(
    ("side", "body", "status", "words"),
    [
        ("highway-authority", DRAFT | {"draft_invoice_amount": 1.005}, 400, "draft_invoice_amount"),
        ("highway-authority", DRAFT | {"draft_invoice_amount": 0}, 400, "draft_invoice_amount"),
        ("highway-authority", {"status": "warning_issued"}, 400, "status"),
        ("promoter", {"status": "charge_agreed"}, 412, "warning_issued"),
    ],
)
def test_a_refused_status_names_its_cause(users, side, body, status, words):
    _, notice = overrun(users)
    before = users.get(notice, "promoter_finance")
    reply = users.send("PUT", f"{notice}/{side}-status", body, side.removeprefix("highway-"))
    assert (reply.status_code, words in reply.json()["message"]) == (status, True)
    assert users.get(notice, "promoter_finance") == before


def test_an_authoritys_dispute_shows_until_it_withdraws(users):
    _, notice = overrun(users)
    path = f"{notice}/highway-authority-status"
    users.do("PUT", path, {"status": "warning_disputed", "reason_for_dispute": "Still there"}, "authority")
    assert users.get(notice)["ha_reason_for_dispute"] == "Still there"
    users.do("PUT", path, {"status": "withdrawn", "additional_details": "In error"}, "authority")
    assert not {"ha_reason_for_dispute", "latest_ha_additional_details"} & users.get(notice).keys()
    assert users.get(notice, "authority_finance")["latest_ha_additional_details"] == "In error"
    assert users.send("PUT", path, DRAFT, "authority").status_code == 412


def test_a_notice_schedules_its_follow_up(users):
    works = overrun(users, schedule_follow_up_inspection=True)[0], apparatus(users, reinspection_date=LATER)[0]
    for work, kind in zip(works, ("live_site", "section_81"), strict=True):
        page = users.get("/reporting/reinspections", "authority", work_reference_number=work.rpartition("/")[2])
        assert [row["inspection_type"] for row in page["rows"]] == [kind]


def test_unattributed_works_drop_a_severity_that_is_sent(users):
    shown = users.get(apparatus(users, section_81_type="unattributed_works_live_site")[1])
    assert not {"section_81_severity", "made_safe_by_ha"} & shown.keys()


def test_reassigning_leaves_nothing_of_the_former_promoter(users):
    (work, notice), permit = apparatus(users), users.apply()[1]
    users.do("POST", f"{permit}/link-section-81", naming(notice))
    users.do("PUT", f"{notice}/status", {"section_81_status": "rejected", "status_reason": "Not ours"})
    assert users.get(notice)["promoter_response"] == "Not ours"
    for code, status in (("9001", 400), ("9003", 400), ("9004", 204)):
        reply = users.send("PUT", f"{notice}/reassign-section-81", {"new_organisation_reference": code}, "authority")
        assert reply.status_code == status
    assert not {"promoter_response", "promoter_status", "linked_permit"} & users.get(notice).keys()
    assert "linked_section_81" not in users.get(permit)
    assert users.get(work)["history"][0]["details"] == "From Sample Water to Sample Gas"
    assert users.send("POST", f"{permit}/link-section-81", naming(notice)).status_code == 400
    assert users.send("PUT", f"{notice}/status", {"section_81_status": "acknowledged"}).status_code == 401
    users.do("PUT", f"{notice}/status", {"section_81_status": "acknowledged"}, "stranger")


def test_a_permit_takes_one_section_81(users):
    permit, first, second = users.apply()[1], apparatus(users)[1], apparatus(users)[1]
    users.do("POST", f"{permit}/link-section-81", naming(first), "contractor")
    assert users.send("POST", f"{permit}/link-section-81", naming(second)).status_code == 409
    assert (
        users.send("POST", f"{permit}/unlink-section-81", naming(second) | {"unlink_reason": "No"}).status_code == 412
    )
