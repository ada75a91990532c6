"""What the suite cannot show of fees, lane rental and HS2."""

import csv
import io
from zipfile import ZipFile

import pytest

from streetmanager_users import GRANT

DAYS = "2031-09-01T08:00Z", "2031-09-03T08:00Z"
AUGUST = {"start_date": "2031-08-01", "end_date": "2031-08-31", "fee_report_format": "all_orgs_one_csv"}
HIGHWAY = {"promoter_swa_code": "7374", "work_type": "hs2_highway_works", "hs2_in_act_limits": False}


def report(users, party="authority", **changes):
    number = users.do("POST", "/export/fees/csv", AUGUST | changes, party)["csv_id"]
    return users.send("GET", f"/export/csv/{number}", party=party)


def rows(content):
    return list(csv.DictReader(io.StringIO(content.decode())))


def apply_as(users, party, **changes):
    made = users.do("POST", "/work/works", users.terms(*DAYS, **changes), party)
    return f"/work/works/{made['work_reference_number']}/permits/{made['permit_reference_number']}"


@pytest.fixture
def rail(users):
    users.target = users.target | {"rail_email": "rail@sample.example", "rail_password": "rail-sample"}
    users.set_clock("2031-08-01T09:00:00Z")
    return users


def test_the_business_rules_example_gives_three_rows_that_are_all_major(users):
    users.set_clock("2031-08-04T09:00:00Z")
    work, permit = users.apply("2031-08-04T08:00Z", "2031-08-08T08:00Z")
    users.do("PUT", f"{permit}/assessment", GRANT, "authority")
    users.do("PUT", f"{work}/start", {"actual_start_date": "2031-08-04T08:00Z"})
    longer = users.restated("2031-08-04T08:00Z", "2031-08-29T08:00Z", permit_alteration_reason="More")
    change = users.do("POST", f"{permit}/alterations", longer)["permit_alteration_reference_number"]
    grant = {"alteration_status": "granted", "assessment_discount": 10}
    users.do("PUT", f"{permit}/alterations/{change}/status", grant, "authority")
    discount = {"assessment_discount": 30, "assessment_discount_reason": "=cmd"}
    users.do("PUT", f"{permit}/permit-discount", discount, "authority")
    found = rows(report(users).content)
    assert [(row["transaction"], row["work_category"], row["assessment_discount"]) for row in found] == [
        ("Permit granted", "major", "30"),
        ("Change granted", "major", "10"),
        ("Work category changed", "major", "30"),
    ]
    assert found[0]["assessment_discount_reason"] == "'=cmd"
    assert rows(report(users, "contractor", swa_code="9001").content) == found
    assert [rows(report(users, party).content) for party in ("outsider", "stranger", "neighbour")] == [[], [], []]


def test_a_report_is_of_whole_days_in_london_and_leaves_out_what_deemed(users):
    granted = []
    for moment in ("2031-07-31T22:59:00Z", "2031-07-31T23:01:00Z", "2031-08-31T22:59:00Z", "2031-08-31T23:01:00Z"):
        users.set_clock(moment)
        users.apply(*DAYS)
        users.do("PUT", f"{(permit := users.apply(*DAYS)[1])}/assessment", GRANT, "authority")
        granted.append(permit.rpartition("/")[2])
    assert [row["permit_reference_number"] for row in rows(report(users).content)] == granted[1:3]
    refusal = users.send("POST", "/export/fees/csv", AUGUST | {"end_date": "2031-09-01"})
    assert (refusal.status_code, refusal.json()["message"].partition(":")[0]) == (400, "end_date")


def test_the_zip_has_a_file_for_each_promoter(users):
    users.set_clock("2031-08-01T09:00:00Z")
    for party, code in (("promoter", "9001"), ("stranger", "9004")):
        users.do("PUT", f"{apply_as(users, party, promoter_swa_code=code)}/assessment", GRANT, "authority")
    reply = report(users, fee_report_format="all_orgs_multiple_csvs")
    assert reply.headers["content-type"] == "application/zip"
    with ZipFile(io.BytesIO(reply.content)) as archive:
        found = {name: [row["promoter_swa_code"] for row in rows(archive.read(name))] for name in archive.namelist()}
    assert found == {"FEE_9001.csv": ["9001"], "FEE_9004.csv": ["9004"]}


@pytest.mark.parametrize(("version", "status"), [("v5", 200), ("v6", 400)])
def test_only_v6_demands_a_report_format_and_a_phase(users, version, status):
    url = users.target["url"].replace("/v5", f"/{version}")
    box = {"minEasting": 0, "minNorthing": 0, "maxEasting": 700_000, "maxNorthing": 1_300_000}
    assert users.send("POST", f"{url}/export/fees/csv", AUGUST | {"fee_report_format": None}).status_code == status
    assert users.send("GET", f"{url}/geojson/hs2-act-limits", params=box).status_code == status


def test_a_fee_matrix_is_found_once_it_is_filled_in(users):
    assert users.send("GET", "/work/fee-matrix/9005").status_code == 404
    matrix = users.get("/work/fee-matrix/9002") | {"major_paa_fee_traffic_sensitive": 12.5}
    assert users.control("PUT", "/organisations/9001/fee-matrix", matrix).status_code == 404
    users.control("PUT", "/organisations/9005/fee-matrix", matrix).raise_for_status()
    assert users.get("/work/fee-matrix/9005", "stranger") == matrix


def test_a_lane_rental_assessment_replaces_the_one_before(users):
    permit = users.apply()[1]
    charge = {"outcome": "chargeable", "chargeable_days": 2, "charges_agreed": True}
    for body in (charge, charge | {"outcome": "charges_waived"}):
        users.do("PUT", f"{permit}/lane-rental-assessments", body, "authority")
    shown = {name for name in users.get(permit) if name.startswith("lane_rental_assessment")}
    assert shown == {"lane_rental_assessment_outcome", "lane_rental_assessment_outcome_string"}


@pytest.mark.parametrize(("authority", "deadline"), [("9002", "2031-08-29"), ("0020", "2031-09-12")])
def test_highway_works_deem_after_28_days_and_in_london_after_42(rail, authority, deadline):
    rail.control("POST", "/organisations", {"organisation_reference": "0020", "organisation_type": "HA"})
    permit = apply_as(rail, "rail", **HIGHWAY, highway_authority_swa_code=authority)
    rail.set_clock(f"{deadline}T15:29:00Z")
    assert not rail.get(permit)["is_deemed"]
    rail.set_clock(f"{deadline}T15:31:00Z")
    assert rail.get(permit)["is_deemed"]


def test_a_consultation_has_no_conditions_and_is_mailed_and_cannot_be_revoked(rail):
    extras = {"permit_conditions": [{"condition": "NCT12a"}], "hs2_highway_emails": ["roads@sample.example"]}
    permit = apply_as(rail, "rail", promoter_swa_code="7374", hs2_in_act_limits=True, **extras)
    shown = rail.get(permit)
    assert (shown["assessment_status"], shown["permit_conditions"]) == ("granted_auto", [])
    assert not shown["sliding_end_date_candidate"]
    [letter] = rail.control("GET", "/mail").json()
    assert (letter["to"], letter["code"]) == ("roads@sample.example", shown["permit_reference_number"])
    revocation = {"assessment_status": "revoked", "revoke_reason": "No"}
    assert rail.send("PUT", f"{permit}/assessment", revocation, "authority").status_code == 412


def test_another_promoter_gains_nothing_by_claiming_the_act(users):
    shown = users.get(users.apply(hs2_in_act_limits=True, hs2_additional_usrns=[99000002])[1])
    assert (shown["permit_status"], [name for name in shown if name.startswith("hs2")]) == ("submitted", [])
    assert users.send("POST", "/work/works", users.terms(**HIGHWAY | {"promoter_swa_code": "9001"})).status_code == 400
