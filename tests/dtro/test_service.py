"""The simulator against what DfT's documents, and the service's published code, say that it does."""

import copy
import csv
import gzip
import io
import json

import httpx
import pytest

from dtro_orders import NOW, examples, holder, sample
from dtro_service import LONG_AGO, service
from roadsim.dtro.samples import AUTHORITIES, amended
from roadwire.dtro.order import judge_order
from roadwire.dtro.schemas import Schemas
from roadwire.errors import InputError
from support import reference


def amend(order, number=1):
    return order | {"data": amended(order["data"], number)}


def kinds(reply):
    return [(each["_links"]["self"].rpartition("/")[2], each["eventType"]) for each in reply.json()["events"]]


def test_a_token_has_the_quirks_and_lasts_half_an_hour():
    with service() as api:
        token = api.log_in()
        assert (token["token_type"], token["expires_in"], token["scope"]) == ("BearerToken", "1799", "dsp")
        assert len(token["issued_at"]) == 13
        api.control("/clock", advance="PT29M50S")
        assert api.get("/schemas/versions").status_code == 200
        api.control("/clock", advance="PT11S")
        assert api.get("/schemas/versions").status_code == 401
        assert api.post("/oauth-generator", auth=("sample-consumer", "sample-consumer-secret")).status_code == 400


@pytest.mark.parametrize("edition", ["current", "icd-2.3"])
def test_the_seeded_orders_are_valid_and_have_histories(edition):
    with service(edition, orders=130) as api:
        ids = [each for page in (1, 2, 3) for each in api.ids(page=page)]
        assert len(set(ids)) == api.search().json()["totalCount"] > 100
        assert api.ids({"deletionTime": LONG_AGO})
        now, schemas = NOW.replace(year=2100), Schemas()
        assert [f for each in ids for f in judge_order(api.get(f"/dtros/{each}").json(), schemas, now).findings] == []
        histories = [api.get(f"/dtros/sourceHistory/{each}") for each in ids[:30]]
        assert {each.status_code for each in histories} == {200, 404}


def test_dfts_examples_are_published_as_they_are():
    with service(schemas=reference("dtro/data"), active_versions="all") as api:
        assert "3.4.1" in [row["schemaVersion"] for row in api.get("/schemas/versions").json()]
        for version in ("3.4.1", "4.0.0", "5.0.0"):
            for name, order in examples(version).items():
                code = holder(order, "traCreator")["traCreator"]
                api.log_in("sample-publisher" + f"-{code}" * (code != 9001))
                order_id = api.create(order)
                assert api.get(f"/dtros/{order_id}").json()["data"] == order["data"], name
                api.delete(f"/dtros/{order_id}")


def test_each_refusal_has_its_shape_and_stores_nothing():
    sound = sample()
    misspelt, twofold = copy.deepcopy(sound), copy.deepcopy(sound)
    holder(misspelt, "mphValue")["type"] = "fastest"
    holder(twofold, "vehicleHeight")["vehicleHeight"] = 2.3
    holder(twofold, "end")["end"] = "2020-01-01T00:00:00"
    holder(twofold, "currentTraOwner")["currentTraOwner"] = 1050
    with service() as api:
        replies = [
            api.post("/dtros/createFromBody", json=each)
            for each in (misspelt, twofold, sound | {"schemaVersion": "3.2.4"}, sound | {"schemaVersion": "9.9.9"}, {})
        ]
        assert [each.status_code for each in replies] == [400, 400, 400, 404, 400]
        schema, rules, inactive, unknown, empty = (each.json() for each in replies)
        assert schema["ruleError_0"]["path"] == "root"
        assert schema["ruleError_1"].keys() == {"message", "path", "value", "errorType"}
        assert schema["ruleError_1"]["value"] == "fastest"
        # The source's stage comes before that of the conditions, and only the first is reported.
        assert [(name, each["path"]) for name, each in rules.items()] == [("ruleError_0", "Source -> currentTraOwner")]
        assert rules["ruleError_0"].keys() == {"name", "message", "path", "rule", "ruleId"}
        assert inactive["schemaVersionError"].keys() == {"error", "message"} == unknown.keys()
        assert (empty.keys(), list(empty["errors"])) == (
            {"errors", "type", "title", "status", "traceId"},
            ["schemaVersion"],
        )
        assert api.put(f"/dtros/updateFromBody/{'0' * 8}-0000-4000-8000-{'0' * 12}", json=misspelt).status_code == 400
        assert (api.ids(), api.events().status_code) == ([], 404)


def test_duplicates_as_of_api_1_7_0():
    order = sample("Taxi Rank")
    with service() as api:
        first = api.create(order)
        assert (
            api.post(
                "/dtros/createFromBody",
                content=json.dumps(order, sort_keys=True),
                headers={"content-type": "application/json"},
            ).status_code
            == 409
        )
        assert api.put(f"/dtros/updateFromBody/{first}", json=order).status_code == 200
        assert api.get(f"/dtros/sourceHistory/{first}").status_code == 404
        api.delete(f"/dtros/{first}")
        assert api.create(order) != first


def lives(api, version="4.0.0"):
    """Orders of 1, 2 and 3 March. The first is amended on the 10th and the 11th, and deleted on the 12th."""
    orders, ids = [sample("Taxi Rank", seed=seed, version=version) for seed in range(3)], []
    for day, order in enumerate(orders, start=1):
        api.at(f"2027-03-0{day}T09:00:00Z")
        ids.append(api.create(order))
    for number in (1, 2):
        api.at(f"2027-03-{9 + number}T09:00:00Z")
        changed = copy.deepcopy(orders[0])
        holder(changed, "troName").update(actionType="amendment", section=f"Part {number}")
        assert api.put(f"/dtros/updateFromBody/{ids[0]}", json=changed).status_code == 200
    api.at("2027-03-12T09:00:00Z")
    api.delete(f"/dtros/{ids[0]}")
    api.at("2027-03-20T09:00:00Z")
    return ids


def test_events_today_select_by_creation_and_page_by_order():
    with service() as api:
        a, b, c = lives(api)
        page = api.events(pageSize=1)
        assert (kinds(page), page.json()["totalCount"]) == ([(a, "delete"), (a, "update"), (a, "create")], -1)
        assert (
            page.json()["events"][1]["eventTime"]
            == page.json()["events"][2]["publicationTime"]
            == "2027-03-11T09:00:00Z"
        )
        assert [kinds(api.events(pageSize=1, page=n)) for n in (2, 3)] == [[(c, "create")], [(b, "create")]]
        assert api.events(pageSize=1, page=4).status_code == 404
        assert api.events(since="2027-03-05T00:00:00").status_code == 404
        assert {each for each, _ in kinds(api.events(modifiedFrom="2027-03-05T00:00:00"))} == {a}
        assert kinds(api.events(deletedFrom="2027-03-12T10:00:00+01:00", eventType="delete")) == [(a, "delete")]
        assert api.events(to="2027-03-21T00:00:00Z").status_code == 400


def test_events_of_icd_2_3_select_by_change_and_page_by_event():
    with service("icd-2.3", past_last_page="empty") as api:
        a, _, c = lives(api, "3.2.4")
        window = {"since": "2027-03-03T00:00:00", "to": "2027-03-11T12:00:00", "pageSize": 2}
        first = api.events(**window)
        assert (kinds(first), first.json()["totalCount"]) == ([(a, "delete"), (a, "update")], 3)
        assert [kinds(api.events(**window, page=n)) for n in (2, 3)] == [[(c, "create")], []]
        assert api.post("/events", json={"page": 1, "pageSize": 1, "since": LONG_AGO}).status_code == 200


def test_an_update_in_the_second_of_creation_is_no_event():
    with service() as api:
        api.at("2027-03-01T09:00:00Z")
        order_id = api.create(order := sample("Taxi Rank"))
        api.at("2027-03-01T09:00:00Z")
        api.put(f"/dtros/updateFromBody/{order_id}", json=amend(order))
        assert kinds(api.events()) == [(order_id, "create")]


@pytest.mark.parametrize("is_indexed", [False, True])
def test_search_filters(is_indexed):
    closure, zone, speed = sample("Temporary Road Closure"), sample("Clean Air Zone"), sample("Speed Limit")
    holder(closure, "troName")["troName"] = "100% Ŵ_closed' OR 1=1"
    holder(zone, "polygon")["polygon"]["polygon"] = "SRID=27700;POLYGON((1000 1000, 2000 1000, 2000 2000, 1000 1000))"
    with service(index_condition_sets=is_indexed, geometry_match="within" if is_indexed else "intersects") as api:
        a, b, c = map(api.create, (closure, zone, speed))
        assert api.ids({"troName": "% ŵ_CLOSED' or"}) == [a] == api.ids({"regulatedPlaceType": "diversionRoute"})
        assert api.ids({"troName": "1%0"}) == [] == api.ids({"regulationType": "miscRoad"})
        assert api.ids({"vehicleType": "car"}) == [b] * is_indexed
        assert api.ids({"orderReportingPoint": "speedLimitValueBased", "troName": None}) == [c]
        assert api.ids(includeExpired="false") == [b, c]
        assert api.ids({"regulationStart": {"operator": "=", "value": "2026-03-02T07:00:00"}}) == [
            a,
            *[b] * is_indexed,
            c,
        ]
        assert api.ids({"geometry": "SRID=4326;POLYGON((0 0, 3000 0, 3000 3000, 0 3000, 0 0))"}) == [b]
        assert api.ids({"geometry": "POLYGON((0 0, 1500 0, 1500 1500, 0 1500, 0 0))"}) == [b] * (not is_indexed)
        # Inside the triangle's box, and outside the triangle.
        assert api.ids({"geometry": "POINT(1100 1900)"}) == []
        assert api.search({"geometry": "POLYGON((banana))"}).status_code == 400
        for page, rows in ((1, 2), (2, 1), (3, 0)):
            body = api.search(page=page, size=2).json()
            assert (body["pageSize"], body["totalCount"]) == (rows, 3)


def test_histories_drop_what_did_not_change():
    order = sample("Taxi Rank", "One Way")
    first, second = (each["reference"] for each in order["data"]["source"]["provision"])
    with service() as api:
        order_id = api.create(order)
        for number in (1, 2):
            api.put(f"/dtros/updateFromBody/{order_id}", json=amend(order, number))
        rows = api.get(f"/dtros/provisionHistory/{order_id}").json()
        assert [(row["reference"], row["actionType"]) for row in rows] == [
            *[(first, "amendment")] * 2,
            (first, "new"),
            (second, "new"),
        ]
        assert rows[0]["data"]["provisionDescription"].endswith("(amendment 2)")


def test_an_operator_hands_an_order_over():
    with service() as api:
        order_id = api.create(sample("Taxi Rank"))
        user = next(each["user_id"] for each in api.control("/applications") if each["tra_code"] == 1050)
        assert api.post(f"/dtros/ownership/{order_id}/{user}").status_code == 403
        api.log_in("sample-operator")
        assert api.post(f"/dtros/ownership/{order_id}/1050").status_code == 400
        assert api.post(f"/dtros/ownership/{order_id}/{user}").status_code == 204
        history = api.get(f"/dtros/sourceHistory/{order_id}").json()
        assert [(row["actionType"], row["trafficAuthorityOwnerId"]) for row in history] == [
            ("amendment", 1050),
            ("new", 9001),
        ]
        assert api.ids({"currentTraOwner": 1050, "traCreator": 9001}) == [order_id]
        api.log_in()
        provisions = sample("One Way", seed=2)["data"]["source"]["provision"]
        assert api.post("/provisions/createFromBody", params={"dtroId": order_id}, json=provisions).status_code == 403


@pytest.mark.parametrize(("is_guarded", "status"), [(False, 204), (True, 403)])
def test_whether_a_stranger_may_delete_is_a_setting(is_guarded, status):
    with service(guards_ownership=is_guarded) as api:
        order_id = api.create(sample("Taxi Rank"))
        api.log_in("sample-publisher-1050")
        assert api.delete(f"/dtros/{order_id}").status_code == status


def test_a_refused_provision_leaves_the_order_alone():
    order = sample("Taxi Rank")
    fresh, taken = sample("One Way", seed=2)["data"]["source"]["provision"], order["data"]["source"]["provision"]
    with service() as api:
        order_id = api.create(order)
        for provisions in (fresh + taken, [{"reference": 7}]):
            assert (
                api.post("/provisions/createFromBody", params={"dtroId": order_id}, json=provisions).status_code == 400
            )
        assert api.get(f"/dtros/{order_id}").json()["data"] == order["data"]


def test_degrees_agree_with_the_ordnance_surveys_worked_example():
    order = sample("Height Restriction")
    holder(order, "point")["point"] = "SRID=27700;POINT(651409.903 313177.270)"
    with service() as api:
        text = holder(api.get(f"/dtros/{api.create(order)}", params={"srid": 4326}).json(), "point")["point"]
    # Caister water tower, at 52°39'28.8"N 1°42'57.8"E in ETRS89.
    assert [float(each) for each in text.removeprefix("SRID=4326;POINT(")[:-1].split()] == pytest.approx(
        [1.71607, 52.65801], abs=1e-4
    )


def test_the_download_needs_no_token_and_expires():
    order = sample("Taxi Rank")
    holder(order, "troName")["troName"] = '=1+1,"x"\n'
    with service() as api, httpx.Client(trust_env=False) as anyone:
        order_id, link = api.create(order), api.get("/dtros/all").json()
        [row] = csv.DictReader(io.StringIO(anyone.get(link).text))
        assert (row["Id"], row["SchemaVersion"], json.loads(row["Data"])) == (order_id, "4.0.0", order["data"])
        assert anyone.get(link.replace("expires=", "expires=9")).status_code == 403
        api.control("/clock", advance="PT61M")
        assert anyone.get(link).status_code == 403


def test_size_limits():
    def of_size(megabytes):
        order = sample("Taxi Rank")
        holder(order, "section")["section"] = "A" * int(megabytes * 2**20)
        return json.dumps(order).encode()

    with service() as api:
        assert api.post("/dtros/createFromFile", files={"file": of_size(10.1)}).status_code == 413
        assert api.post("/dtros/createFromFile", files={"file": gzip.compress(of_size(25.1), 1)}).status_code == 413
        order_id = api.post("/dtros/createFromFile", files={"file": gzip.compress(of_size(11), 1)}).json()["id"]
        reply = api.get(f"/dtros/{order_id}")
        assert (reply.status_code, reply.json()["fault"]["detail"]) == (502, {"errorcode": "protocol.http.TooBigBody"})
        assert api.get(f"/dtros/{order_id}", headers={"x-compress": "true"}).json()["id"] == order_id


def test_the_rate_limit_and_gateway_errors_can_be_switched_on():
    with service(rate_limit=3) as api:
        replies = [api.get("/schemas/versions") for _ in range(4)]
        assert [each.status_code for each in replies] == [200, 200, 200, 429]
        assert replies[3].json()["fault"]["detail"]["errorcode"] == "policies.ratelimit.SpikeArrestViolation"
        api.control("/clock", advance="PT61S")
        assert api.get("/schemas/versions").status_code == 200
    with service(gateway_error_every=2) as api:
        assert [api.get("/schemas/versions").status_code for _ in range(5)] == [502, 200, 503, 200, 504]


def test_each_edition_has_its_own_endpoints_and_headers():
    mark = {"x-correlation-id": "3fa85f64-5717-4562-b3fc-2c963f66afa6"}
    with service() as api:
        assert api.get("/rules").status_code == 404
        assert "x-correlation-id" not in api.get("/schemas", headers=mark).headers
    with service("icd-2.3") as api:
        assert api.get("/schemas/versions").json() == [{"schemaVersion": "3.2.4", "isActive": True, "rulesExist": True}]
        missing = api.get("/rules/9.9.9", headers=mark)
        assert (missing.headers["x-correlation-id"], len(missing.json()["errors"])) == (mark["x-correlation-id"], 1)
        assert len(api.get("/rules").headers["x-correlation-id"]) == 36
        assert api.post("/provisions/createFromBody").status_code == 404


def test_a_users_own_orders_are_loaded_whole_or_not_at_all(tmp_path):
    own = sample("Taxi Rank", authority=AUTHORITIES[1])
    holder(own, "traAffected")["traAffected"] = [4242]
    kept = {"id": "3fa85f64-5717-4562-b3fc-2c963f66afa6", "created": "2026-03-03T10:00:00Z"}
    (tmp_path / "a.json").write_text(json.dumps(kept | own), encoding="utf-16")
    (tmp_path / "b.json.gz").write_bytes(gzip.compress(json.dumps(sample("One Way", version="3.5.1")["data"]).encode()))
    (tmp_path / "notes.txt").write_text("Not an order")
    with service(data=tmp_path, orders=50) as api:
        first, second = api.search().json()["results"]
        assert (first["id"], first["publicationTime"]) == tuple(kept.values())
        assert api.get(f"/dtros/{second['id']}").json()["schemaVersion"] == "3.5.1"
        holder(order := sample("Taxi Rank", seed=2), "traAffected")["traAffected"] = [4242]
        api.create(order)
        api.post(api.target["control_url"] + "/reset")
        assert api.ids() == [first["id"], second["id"]]
    holder(own, "usrn")["usrn"] = "x"
    (tmp_path / "c.json").write_text(json.dumps(own))
    with pytest.raises(InputError, match=r"c\.json: .*usrn: expected a whole number"), service(data=tmp_path):
        pass


def test_the_console_finds_an_order_by_name_and_draws_it():
    with service(orders=60) as api:
        order_id = api.create(order := sample())
        look = {"search": holder(order, "troName")["troName"], "chosen": order_id}
        table, drawing, _ = api.get(api.target["control_url"] + "/console/state", params=look).json()["panels"]
        assert ([row["key"] for row in table["rows"]], table["total"]) == ([order_id], 61)
        assert {shape["form"] for shape in drawing["shapes"]} == {"point", "line", "area"}
