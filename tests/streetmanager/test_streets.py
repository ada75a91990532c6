"""Activities, private streets, materials, ancillary information and interested parties, beyond the suite."""

from datetime import UTC, datetime, timedelta

import pytest

from roadwire.streetmanager.interface import load_interface
from roadwire.streetmanager.samples import site_of
from roadwire.streetmanager.street_samples import (
    sample_activity,
    sample_ancillary,
    sample_material,
    sample_private_notice,
)
from streetmanager_users import Users
from support import simulator

SOON = datetime.now(UTC) + timedelta(3)
POINT = {"type": "Point", "coordinates": [5000, 5000]}
BOX = {"minEasting": 4990, "minNorthing": 4990, "maxEasting": 5010, "maxNorthing": 5010}
ACTIVITY = sample_activity(SOON, SOON) | {"usrn": 99000002, "activity_coordinates": POINT}
MATERIAL = sample_material("9002", 99000001, POINT, SOON - timedelta(9))
JUNK = (None, "", "x" * 600, -1, 2**70, 1.5, True, [], [None], {}, "3099-12-31T23:59:59Z", "1900-01-01T00:00:00Z")


def notice(users):
    return sample_private_notice(site_of(users.target) | {"usrn": users.target["private_usrn"]}, SOON, SOON)


def test_an_activity_that_has_begun_can_be_extended_and_is_found_by_its_street(users):
    reference = users.do("POST", "/work/activity", ACTIVITY, "authority")["activity_reference_number"]
    assert reference == "ARN-9002-002"
    users.set_clock((SOON + timedelta(2)).isoformat())
    users.do("PUT", f"/work/activity/{reference}", sample_activity(SOON, SOON + timedelta(9)), "authority")
    street = users.get("/lookup/nsg/streets/99000002")["street_descriptor"]
    for query in (street.upper(), "99000002", "9002-002"):
        assert [
            row["activity_reference_number"] for row in users.get("/reporting/activities", query=query)["rows"]
        ] == [reference]
    found = [users.get("/geojson/activities", start_date=(SOON + timedelta(n)).isoformat(), **BOX) for n in (8, 10)]
    assert [len(each["features"]) for each in found] == [1, 0]


def test_a_private_street_notice_is_in_its_works_history_and_takes_no_permit(users):
    made = users.do("POST", "/work/private-street-notices", notice(users), "contractor")
    work = f"/work/works/{made['work_reference_number']}"
    cancel = f"{work}/private-street-notices/{made['private_street_reference_number']}/cancel"
    assert users.send("POST", f"{work}/permits", users.restated()).status_code == 412
    assert users.send("PUT", cancel, {"cancellation_reason": "No"}, "neighbour").status_code == 401
    users.do("PUT", cancel, {"cancellation_reason": "No"}, "authority")
    shown = users.get(work)
    assert (shown["work_status"], shown["private_street_notice"]["private_street_status"]) == ("cancelled", "cancelled")
    assert [each["event"] for each in shown["history"][:2]] == [
        *("private_street_notice_cancelled", "private_street_notice_issued")
    ]


def test_a_hazard_shows_on_the_permits_of_its_street_with_its_file(users):
    _, permit = users.apply()
    assert users.get(permit)["usrn_contains_hazardous_material"] is False
    file = users.send("POST", "/work/files", party="stranger", files={"file": ("lab.pdf", b"x")}).json()
    hazard = {"material_classification_classification": "hazardous", "hazardous_material_type": ["asbestos"]}
    made = users.do(
        "POST", "/work/material-classifications", MATERIAL | hazard | {"file_id": file["file_id"]}, "stranger"
    )
    shown = users.get(f"/work/material-classifications/{made['material_classification_reference_number']}")
    assert (shown["file"], shown["raised_by_swa_code"]) == (file, "9004")
    assert users.get(permit)["usrn_contains_hazardous_material"] is True
    assert len(users.get("/geojson/material-classifications", usrn=99000001)["features"]) == 2
    assert users.send("GET", "/reporting/material-classifications").status_code == 400
    assert len(users.get(users.target["url"].replace("/v5", "/v6/reporting/material-classifications"))["rows"]) == 2


def test_removed_ancillaries_make_room_and_a_permit_shows_the_latest_50(users):
    work, permit = users.apply()
    path, body = f"{permit}/ancillary-informations", sample_ancillary(99000001, POINT)
    for _ in range(51):
        reference = users.do("POST", path, body)["ancillary_info_reference_number"]
        users.do("PUT", f"{path}/{reference}/remove", {"ancillary_info_removal_reason": "Gone"})
    assert users.send("PUT", f"{path}/{reference}/remove", {"ancillary_info_removal_reason": ""}).status_code == 412
    shown = users.get(permit)["ancillary_informations"]
    assert (len(shown), shown[0]["ancillary_info_reference_number"]) == (50, reference)
    assert users.get(work)["history"][0]["event"] == "ancillary_info_removed"
    body["ancillary_info_coordinates"].append({"type": "Point", "coordinates": [7000, 5000]})
    users.do("POST", path, body)
    [feature] = users.get("/geojson/ancillary-informations", **BOX)["features"]
    assert feature["geometry"]["coordinates"] == [6000, 5000]
    assert users.get("/geojson/ancillary-informations", start_date=SOON.isoformat(), **BOX)["features"] == []


def test_a_users_streets_say_who_has_an_interest_and_what_is_private(tmp_path):
    line = '"LINESTRING (500000 200000, 500100 200000)"'
    rows = f"1000001,A,{line},no,9005 16\n1000002,B,{line},yes,\n"
    (data := tmp_path / "streets.csv").write_text(f"usrn,street,geometry,partly_private,interested_swa_codes\n{rows}")
    with simulator("streetmanager", data=data) as host:
        users = Users(host.target)
        assert (host.target["partly_private_usrn"], host.target.get("private_usrn")) == (1000002, None)
        assert [each["swa_code"] for each in users.get(users.apply()[1])["interested_parties"]] == ["9005"]
        assert {row["usrn"] for row in users.get("/reporting/interested-party-permits", "neighbour")["rows"]} == {
            1000001
        }
        assert users.get("/reporting/interested-party-permits", "authority")["rows"] == []


@pytest.mark.parametrize(
    "name", ["createActivity", "createPrivateStreetNotice", "createMaterial", "addAncillary", "exportMaterials"]
)
def test_a_sound_body_with_one_field_spoilt_gets_an_orderly_answer(users, name):
    api = load_interface()
    operation, party = api.operations[name], "authority" if name == "createActivity" else "promoter"
    path, sound = {
        "createActivity": (operation.path, ACTIVITY),
        "createPrivateStreetNotice": (operation.path, notice(users)),
        "createMaterial": (operation.path, MATERIAL),
        "addAncillary": (f"{users.apply()[1]}/ancillary-informations", sample_ancillary(99000001, POINT)),
        "exportMaterials": (operation.path, {"material_classification_classification": "hazardous"}),
    }[name]
    fields = api.document["components"]["schemas"][operation.body["$ref"].rpartition("/")[2]]["properties"]
    statuses = {users.send("POST", path, sound | {field: junk}, party).status_code for field in fields for junk in JUNK}
    assert 400 in statuses
    assert min(statuses) < 300
    assert max(statuses) < 500
