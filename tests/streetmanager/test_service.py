"""The service's rules, where the suite may not insist on them or does not go so deep."""

from datetime import UTC, date, datetime, timedelta

import numpy as np
import pytest

from roadproof.suites.streetmanager import model
from roadproof.suites.streetmanager.permits import DEEDS
from roadsim.streetmanager.workdays import working_days
from roadwire.streetmanager.interface import described, load_interface
from roadwire.streetmanager.site_samples import sample_holes
from streetmanager_users import GRANT, Users
from support import simulator

REASON = {"permit_alteration_reason": "Sample."}
# As gov.uk lists them for England and Wales.
HOLIDAYS = [f"2025-{each}" for each in ("01-01", "04-18", "04-21", "05-05", "05-26", "08-25", "12-25", "12-26")] + [
    f"2026-{each}" for each in ("01-01", "04-03", "04-06", "05-04", "05-25", "08-31", "12-25", "12-28")
]


def test_working_days_agree_with_numpy():
    for first in (date(2025, 1, 1) + timedelta(each) for each in range(0, 690, 3)):
        for last in (first + timedelta(each) for each in (0, 1, 5, 6, 7, 13, 30)):
            assert working_days(first, last) == np.busday_count(first, last + timedelta(1), holidays=HOLIDAYS)


def test_the_samples_have_works_in_each_state(users):
    rows = users.get("/reporting/permits")["rows"]
    statuses = load_interface().document["components"]["schemas"]["PermitStatusChange"]["properties"]["permit_status"]
    assert {row["status"] for row in rows} == set(statuses["enum"])
    assert {row["work_status"] for row in rows} == {"planned", "in_progress", "completed", "cancelled"}
    assert sum(row["is_deemed"] for row in rows) == 1


def test_every_move_from_every_state_is_as_the_model_says(users):
    """The suite samples this graph. Here each edge is walked."""

    class Office:
        now = staticmethod(lambda: datetime.now(UTC))

        def send(self, party, operation, body, query=None):
            described = load_interface().operations[operation]
            names = {"workReferenceNumber": self.work.rpartition("/")[2], "permitReferenceNumber": self.permit[-16:]}
            return users.send(described.method, described.path_for(names), body, party)

    def act(office, name):
        if name == "apply for a further permit":
            return users.send("POST", f"{office.work}/permits", users.restated())
        return DEEDS[name](office, model.ACTS[name])

    def arrive(life, story):
        office, urgent = Office(), {"work_type": "immediate", "immediate_risk": True}
        office.work, office.permit = users.apply(**urgent if life.is_immediate else {})
        assert all(act(office, name).is_success for name in story)
        return office

    stories = {model.Life(): (), model.Life(True, is_started=True): ()}
    queue = list(stories)
    for life in queue:
        office = arrive(life, stories[life])
        for name in model.ACTS:
            if (outcome := model.after(life, name)) == "refused":
                assert act(office, name).status_code == 412, (stories[life], name)
            elif outcome != "open":
                moved = arrive(life, (*stories[life], name))
                permit = users.get(moved.work)["active_permit"]
                assert (permit["permit_status"], permit["work_status"]) == (outcome.permit_status, outcome.work_status)
                if outcome not in stories:
                    stories[outcome] = (*stories[life], name)
                    queue.append(outcome)
    assert len(stories) > 20


@pytest.mark.parametrize(
    ("changes", "status", "named"),
    [
        ({"usrn": 99999998}, 400, "usrn"),
        ({"usrn": "99000001"}, 400, "usrn"),
        ({"promoter_swa_code": "10"}, 400, "padded"),
        ({"highway_authority_swa_code": "9004"}, 400, "highway_authority_swa_code"),
        ({"workstream_prefix": "777"}, 400, "workstream_prefix"),
        ({"descripton_of_work": "x"}, 400, "Did you mean description_of_work"),
        ({"proposed_end_date": "next week"}, 400, "proposed_end_date"),
        ({"proposed_end_date": "2999-01-01T00:00:00Z"}, 400, "within 5 years"),
        ({"proposed_start_date": "2020-01-01", "proposed_end_date": "2020-01-02"}, 400, "proposed_end_time"),
        ({"traffic_management_type": "two_way_signals"}, 400, "emergency_contact_name"),
        ({"early_start_reason": None}, 400, "early_start_reason"),
        ({"location_types": ["verge", "verge"]}, 400, "location_types"),
        ({"works_coordinates": {"type": "Point", "coordinates": [-0.1, 51.5]}}, 400, "works_coordinates"),
        ({"works_coordinates": {"type": "Polygon", "coordinates": [[[1, 1], [2, 1], [2, 2], [1, 2]]]}}, 400, "ring"),
        ({"work_type": "hs2_highway_works"}, 400, "work_type"),
        ({"file_ids": [404]}, 400, "file_ids"),
    ],
)
def test_a_refusal_names_its_cause_and_changes_nothing(users, changes, status, named):
    before = users.get("/event/works/updates", update_id=0), users.get("/reporting/works")
    reply = users.send("POST", "/work/works", users.terms(**changes))
    assert (reply.status_code, reply.json()["error"]) == (status, {"status": status})
    assert named in reply.json()["message"]
    assert (users.get("/event/works/updates", update_id=0), users.get("/reporting/works")) == before


@pytest.mark.parametrize("body", [b"", b"null", b"[]", b"{", b'{"usrn": 1e999}', b'{"town": "\\ud800"}', b"\xff"])
def test_a_body_that_is_no_application_is_a_bad_request(users, body):
    headers = {"token": users.log_in("promoter").json()["idToken"], "content-type": "application/json"}
    assert users.http.post("/work/works", content=body, headers=headers).status_code == 400


def test_each_version_is_served_and_only_v5_does_without_close_footpath(users):
    origin, terms = users.target["url"].removesuffix("/v5"), users.terms(close_footpath=None)
    versions = ("v5", "v6", "latest", "v4")
    assert [users.send("POST", f"{origin}/{each}/work/works", terms).status_code for each in versions] == [
        *(201, 400, 400, 404)
    ]
    assert users.send("POST", f"{origin}/latest/work/works", users.terms()).status_code == 201


@pytest.mark.parametrize(
    ("settings", "deadline", "is_early"),
    [
        ({}, "2025-06-05T15:30:00.000Z", False),
        ({"cut_off_is_late": True}, "2025-06-06T15:30:00.000Z", True),
        ({"cut_off_is_late": True, "start_day_is_notice": True}, "2025-06-06T15:30:00.000Z", False),
    ],
)
def test_the_open_boundaries_are_settings(settings, deadline, is_early):
    with simulator("streetmanager", **settings) as host:
        host.surroundings.clock.now = lambda: datetime(2025, 6, 3, 15, 30, tzinfo=UTC)
        host.surroundings.clock.seconds = lambda: host.surroundings.clock.now().timestamp()
        users = Users(host.target)
        permit = users.get(users.apply("2025-06-06T08:00Z")[1])
    assert (permit["deadline_date"], permit["is_early_start"]) == (deadline, is_early)


def test_what_fell_due_stays_done_when_the_clock_goes_back(users):
    users.set_clock("2025-06-03T09:00:00Z")
    work, permit = users.apply("2025-07-01T08:00Z")
    users.set_clock("2025-06-10T09:00:00Z")
    users.set_clock("2025-06-03T10:00:00Z")
    latest = users.get(f"{work}/history")["rows"][0]
    assert (latest["event"], latest["action_date"]) == ("permit_deemed", "2025-06-05T15:30:00.000Z")
    assert users.get(permit)["is_deemed"]


def test_a_modified_permit_has_two_working_days_and_then_deems(users):
    users.set_clock("2025-06-03T09:00:00Z")
    dates = "2025-08-04T08:00Z", "2025-08-08T08:00Z"
    _, permit = users.apply(*dates)
    query = {"assessment_status": "permit_modification_request", "pending_change_details": "Sample."}
    users.do("PUT", f"{permit}/assessment", query, "authority")
    users.set_clock("2025-06-23T09:00:00Z")
    users.do("POST", f"{permit}/alterations", users.restated(*dates, **REASON))
    assert users.get(permit)["deadline_date"] == "2025-06-25T15:30:00.000Z"
    users.set_clock("2025-06-26T09:00:00Z")
    assert users.get(permit)["is_deemed"]


def test_a_paa_follows_its_permit_and_is_needed_again_after_a_refusal(users):
    dates = "2031-09-01T08:00Z", "2031-09-30T08:00Z"
    work, paa = users.apply(*dates)
    users.do("POST", f"{work}/permits", users.restated(*dates))
    refusal = {"assessment_status": "refused", "reasons_for_refusal": ["RC10"], "additional_comments": "Sample."}
    users.do("PUT", f"{paa[:-2]}02/assessment", refusal, "authority")
    assert users.get(paa)["assessment_status"] == "refused_auto"
    users.do("POST", f"{work}/permits", users.restated(*dates))
    assert [each["work_category"] for each in users.get(work)["permits"]] == ["paa", "major", "paa"]


def test_a_slid_end_comes_back_with_the_start_and_sensitive_works_never_slide(users):
    users.set_clock("2025-06-05T12:00:00Z")
    dates, start = ("2025-06-04T08:00Z", "2025-06-06T08:00Z"), {"actual_start_date": "2025-06-05T09:00:00+01:00"}
    ends = []
    for changes in ({}, {"permit_asds": [{"street_special_desig_code": 2}]}, {"road_category": 2}):
        work, permit = users.apply(*dates, **changes)
        users.do("PUT", f"{work}/start", start)
        ends.append(users.get(permit)["proposed_end_date"][:10])
        users.do("PUT", f"{work}/revert-start", {"revert_reason": "Sample."})
        assert users.get(permit)["proposed_end_date"][:10] == "2025-06-06"
    assert ends == ["2025-06-09", "2025-06-06", "2025-06-06"]


def test_an_immediate_permit_under_assessment_can_be_decided_once_closed(users):
    work, permit = users.apply(work_type="immediate", immediate_risk=False)
    users.do("PUT", f"{permit}/under-assessment", {}, "authority")
    users.do("PUT", f"{work}/stop", {"actual_stop_date": (datetime.now(UTC) - timedelta(minutes=1)).isoformat()})
    assert "assessment_status" not in users.get(permit)
    users.do("PUT", f"{permit}/assessment", GRANT, "authority")
    assert [users.get(permit)[name] for name in ("permit_status", "assessment_status")] == ["closed", "granted"]


def test_files_have_a_limit_an_owner_and_any_name(users):
    def upload(content, party="promoter", **query):
        files = {"file": ('plan "a"\r\n\u00e9.png', content)}
        return users.send("POST", "/work/files", party=party, files=files, params=query)

    assert "10 MB" in upload(bytes(10 * 2**20 + 1)).json()["message"]
    assert "swaCode" in upload(b"x", "contractor").json()["message"]
    assert upload(b"x", "contractor", swaCode="9004").status_code == 401
    number = upload(bytes(10 * 2**20), "contractor", swaCode="9001").json()["file_id"]
    assert len(users.send("GET", f"/work/files/{number}").content) == 10 * 2**20
    assert users.send("DELETE", f"/work/files/{number}", party="stranger").status_code == 401
    work, _ = users.apply(file_ids=[number])
    assert users.send("POST", f"{work}/files", {"file_ids": [number]}).status_code == 400
    query = {"permit_reference_number": f"{work.rpartition('/')[2]}-01"}
    counts = [
        len(users.get("/reporting/permits/files", file_type=each, **query)["rows"]) for each in ("images", "documents")
    ]
    assert counts == [1, 0]


def test_rights_follow_the_control_api(users):
    _, permit = users.apply()
    cancel = ("PUT", f"{permit}/status", {"permit_status": "cancelled"})
    users.control("PATCH", "/organisations/9001", {"contractors": []}).raise_for_status()
    assert users.send(*cancel, "contractor").status_code == 401
    users.control("PATCH", "/users/reader@sample.example", {"workstreams": {"9001": {"001": "full_write"}}})
    assert users.send(*cancel, "reader").status_code == 204
    users.control("PATCH", "/organisations/9001", {"deactivated_workstreams": ["001"]})
    assert "no active workstream 001" in users.send("POST", "/work/works", users.terms()).text
    users.control("PATCH", "/users/reader@sample.example", {"roles": ["Planner", "UI"]})
    assert users.log_in("reader").json()["message"] == "Access restricted"
    clash = users.control("POST", "/users", {"organisation_reference": "9001", "roles": ["Planner", "Contractor"]})
    assert "exclude each other" in clash.json()["message"]


def test_the_limits_that_are_settings():
    with simulator("streetmanager", requests_per_minute=4, dormant_days=183, virus_scan_seconds=30) as host:
        users = Users(host.target)
        number = users.send("POST", "/work/files", files={"file": ("a.pdf", b"x")}).json()["file_id"]
        assert [users.send("GET", f"/work/files/{number}").status_code for _ in range(3)] == [404, 404, 429]
        users.control("POST", "/clock", {"advance": "PT61S"})
        assert users.send("GET", f"/work/files/{number}").content == b"x"
        users.control("POST", "/clock", {"advance": "P184D"})
        assert users.log_in("promoter").status_code == 401


def test_a_user_without_the_role_is_restricted_before_anything_else(users):
    parties = {"promoter": "Planner", "contractor": "Contractor", "authority": "HighwayAuthority"}
    parties["exporter"] = "DataExport"
    for operation in load_interface().operations.values():
        roles = described(operation)["x-roles"]
        for party in (each for each, role in parties.items() if roles and role not in roles):
            reply = users.send(operation.method, operation.path, party=party)
            assert reply.json() == {"message": "Access restricted", "error": {"status": 401}}, (operation.id, party)


def test_immediate_works_with_a_reinstatement_cannot_be_cancelled(users):
    work, permit = users.apply(work_type="immediate", immediate_risk=True)
    users.do("POST", f"{work}/sites", sample_holes(users.terms()["works_coordinates"], datetime.now(UTC)))
    reply = users.send("PUT", f"{permit}/status", {"permit_status": "cancelled"})
    assert (reply.status_code, users.get(work)["work_status"]) == (412, "in_progress")
    assert "reinstatement" in reply.json()["message"]


def test_the_road_category_0_is_taken_as_5(users):
    assert users.get(users.apply(road_category=0)[1])["road_category"] == 5


def test_a_user_with_no_access_to_the_workstream_lists_none_of_its_works_files(users):
    work, _ = users.apply()
    file = users.send("POST", "/work/files", files={"file": ("plan.pdf", b"%PDF")}).json()
    users.do("POST", f"{work}/files", {"file_ids": [file["file_id"]]})
    query = {"work_reference_number": work.rpartition("/")[2]}
    assert [len(users.get("/reporting/works/files", each, **query)["rows"]) for each in ("reader", "outsider")] == [
        1,
        0,
    ]
