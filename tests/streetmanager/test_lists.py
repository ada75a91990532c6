"""Every filter and order that the OpenAPI has, against the rows that they should pick."""

from datetime import UTC, datetime

import pytest

from roadwire.streetmanager.interface import load_interface
from streetmanager_users import GRANT

LISTS = [
    each
    for each in load_interface().operations.values()
    if each.method == "GET" and each.path.startswith(("/reporting", "/geojson", "/event"))
]
BOX = {"minEasting": 0, "minNorthing": 0, "maxEasting": 700_000, "maxNorthing": 1_300_000}


def examples(name, schema):
    schema = schema.get("items", schema)
    if name == "geographical_area_reference_number":
        return ["GA-9002-001"]
    if schema.get("format") == "date-time":
        return ["2030-01-01T00:00:00Z"]
    return schema.get("enum") or {"boolean": ["true"], "string": ["'%\"; --"]}.get(schema["type"], [BOX.get(name, 1)])


@pytest.mark.parametrize("operation", LISTS, ids=lambda each: each.id)
def test_each_parameter_is_understood(users, operation):
    party = "administrator" if operation.id == "listWorkstreams" else "authority"
    needed = {each.name: examples(each.name, each.schema)[0] for each in operation.parameters if each.required}
    needed |= {"update_id": 0} if operation.id == "pollUpdates" else {}
    needed |= {"registration_due_date_to": datetime.now(UTC).isoformat()} if "RegistrationsDue" in operation.id else {}
    needed |= {"material_classification_classification": "hazardous"} if operation.id == "listMaterials" else {}
    for parameter in operation.parameters:
        for value in examples(parameter.name, parameter.schema):
            reply = users.send("GET", operation.path, party=party, params=needed | {parameter.name: value})
            assert reply.status_code == 200, (parameter.name, reply.text)


@pytest.mark.parametrize(
    ("query", "keeps"),
    [
        ({"active_permit_only": True}, lambda row: row["is_active_permit"]),
        ({"ever_modification_requested": True}, lambda row: row["status"] == "permit_modification_request"),
        ({"is_traffic_sensitive": True}, lambda row: row["is_traffic_sensitive"]),
        ({"is_high_impact_traffic_management": True}, lambda row: row["traffic_management_type"] == "road_closure"),
        ({"has_excavation": True}, lambda row: row["excavation_carried_out"]),
        ({"lane_rental_charges_potentially_apply": True}, lambda row: row["is_lane_rental"]),
        ({"geographical_area_reference_number": "GA-9002-001"}, lambda row: row["usrn"] == 99000001),
        ({"organisation": "GAS"}, lambda row: row["promoter_organisation"] == "Sample Gas"),
        ({"street_descriptor": "vale"}, lambda row: row["area"] == "Sample Vale"),
        ({"permit_reference_number": "-02"}, lambda row: row["work_category"] == "major"),
        ({"start_date": "2031-09-02", "end_date": "2031-09-02"}, lambda row: row["proposed_end_date"] > "2031"),
        ({"reasonable_period_end_date_from": "2031-01-01"}, lambda row: row["proposed_end_date"] > "2031"),
    ],
)
def test_a_filter_picks_some_permits_and_not_all(users, query, keeps):
    users.set_clock("2026-06-01T09:00:00Z")
    odd = {"traffic_management_type": "road_closure", "permit_asds": [{"street_special_desig_code": 2}]}
    users.apply("2031-09-01T08:00Z", "2031-09-03T08:00Z", excavation=False, **odd)
    every = users.get("/reporting/permits", "authority")["rows"]
    found = users.get("/reporting/permits", "authority", **query)["rows"]
    assert found == [row for row in every if keeps(row)]
    assert 0 < len(found) < len(every)


def test_comments_are_filtered_by_their_direction(users):
    work, _ = users.apply()
    for party in ("contractor", "authority"):
        users.do("POST", f"{work}/comments", {"topic": "GENERAL", "detail": party}, party)
    for flag, author in (("is_outgoing", "contractor"), ("is_incoming", "authority")):
        rows = users.get("/reporting/comments", work_reference_number=work.rpartition("/")[2], **{flag: True})["rows"]
        assert [row["detail"] for row in rows] == [author]


def test_an_internal_comment_is_nowhere_in_the_other_partys_view(users):
    work, _ = users.apply()
    users.do("POST", f"{work}/comments", {"topic": "GENERAL", "detail": "between us", "is_internal": True})
    for path in (work, f"{work}/history"):
        assert ["between us" in str(users.get(path, party)) for party in ("promoter", "authority", "stranger")] == [
            *(True, False, False)
        ]
    assert "internal" not in str(users.get("/event/works/updates", "authority", update_id=0))


def test_following_next_update_gives_every_update_once(users):
    users.control("POST", "/works", {"count": 130})
    ids, cursor = [], 0
    while cursor is not None:
        page = users.get("/event/works/updates", "authority", update_id=cursor)
        ids, cursor = ids + [row["update_id"] for row in page["rows"]], page["next_update"]
    assert ids == list(range(1, len(ids) + 1))
    assert len(ids) > 260
    first = users.do("POST", "/event/permits/search", {}, "contractor")
    rest = users.do("POST", "/event/permits/search", {"next_cursor": first["next_cursor"]}, "contractor")
    assert (len(first["rows"]), rest["next_cursor"]) == (100, 0)
    assert 100 + len(rest["rows"]) == users.get("/reporting/permits")["pagination"]["total_rows"]
    assert users.send("GET", "/geojson/works", params=BOX).status_code == 403


def test_the_map_goes_by_the_shape_and_not_by_its_box(users):
    line = {"type": "LineString", "coordinates": [[1000, 1000], [2000, 2000, 5]]}
    users.do("PUT", f"{users.apply(works_coordinates=line)[1]}/assessment", GRANT, "authority")

    def features(easting, northing):
        box = {"minEasting": easting, "minNorthing": northing, "maxEasting": easting + 9, "maxNorthing": northing + 9}
        return users.get("/geojson/works", "stranger", **box)["features"]

    assert features(1900, 1100) == []
    assert features(1500, 1500)[0]["properties"]["work_centre_point"]["coordinates"] == [1500, 1500]
