"""The routing server, as its clients see it."""

import json
import math
import threading
from contextlib import contextmanager
from datetime import datetime
from queue import Queue

import httpx
import pytest
from openapi_spec_validator import validate

from roadsim.routes.roads.town import END, ISLAND, START
from roadwire.errors import InputError
from support import control, http_reply, raw_server, simulator

BASE = "http://www.opengis.net/spec/ogcapi-routes-1/1.0/conf/"
EXAMPLE = {
    "name": "Reagan Airport to Capitol",
    "waypoints": {"type": "MultiPoint", "coordinates": [[-77.037722, 38.851444], [-77.009003, 38.889931]]},
    "preference": "fastest",
}
WRAPPED = {"inputs": EXAMPLE | {"waypoints": {"value": EXAMPLE["waypoints"]}}}


@contextmanager
def serving(**settings):
    with simulator("routes", **settings) as host, httpx.Client(base_url=host.target["url"], trust_env=False) as http:
        http.host = host
        yield http


@pytest.fixture(scope="module")
def http():
    with serving(accepted_seconds=0, running_seconds=0) as client:
        yield client


def finished(http, url, key="status"):
    while (document := http.get(url).json())[key] in ("accepted", "running"):
        pass
    return document


def overview(http, **changes):
    return http.post("/routes?mode=sync", json=EXAMPLE | changes).raise_for_status().json()["features"][0]


def between(*places):
    return {"type": "MultiPoint", "coordinates": places}


def test_it_declares_all_thirteen_classes(http):
    names = "core delete-route callback result-set sync-mode intermediate-waypoints max-height max-weight obstacles"
    names += " time routing-engine routing-algorithm source-dataset"
    assert {BASE + name for name in names.split()} <= set(http.get("/conformance").json()["conformsTo"])


@pytest.mark.parametrize(("edition", "classes"), [("2021", ""), ("2021", "core"), ("draft.1", ""), ("draft.1", "core")])
def test_its_api_definition_is_valid_openapi_3_0(edition, classes):
    with serving(edition=edition, classes=classes) as client:
        document = client.get("/api").json()
    validate(document)
    assert document["openapi"].startswith("3.0")
    assert ("delete" in document["paths"].get("/routes/{routeId}", {})) == (not classes)


def test_a_route_is_accepted_then_running_then_successful_and_purged_by_the_clock():
    with serving(accepted_seconds=600, running_seconds=600) as client, control(client.host) as sim:
        url = client.post("/routes", json=EXAMPLE).headers["location"]
        assert client.get(url).json()["status"] == "accepted"
        sim.post("/clock", json={"advance": "PT11M"})
        assert client.get(url).json()["status"] == "running"
        sim.post("/clock", json={"advance": "PT11M"})
        assert finished(client, url)["status"] == "successful"
        for hours, status in ((11, 200), (11, 200), (13, 404)):
            sim.post("/clock", json={"advance": f"PT{hours}H"})
            assert client.get(url).status_code == status


def test_a_route_to_an_island_fails(http):
    definition = {"waypoints": between(START, ISLAND)}
    route = finished(http, http.post("/routes", json=definition).headers["location"])
    assert route["status"] == "failed"
    assert [each["geometry"]["coordinates"] for each in route["features"]] == [list(START), list(ISLAND)]
    assert http.post("/routes?mode=sync", json=definition).status_code == 422


@pytest.mark.parametrize("path", ["/routes", "/routes?mode=sync"])
def test_other_requests_are_served_while_a_route_is_computed(path):
    with serving(accepted_seconds=0) as client:
        planner, has_started, may_end = client.host.simulator.planner, threading.Event(), threading.Event()
        compute, replies = planner.compute, Queue()
        planner.compute = lambda order: (has_started.set(), may_end.wait(), compute(order))[-1]
        url = f"{client.host.target['url']}{path}"
        threading.Thread(target=lambda: replies.put(httpx.post(url, json=EXAMPLE, trust_env=False))).start()
        assert has_started.wait(30)
        try:
            assert client.get("/conformance").status_code == 200
        finally:
            may_end.set()
        assert replies.get(timeout=30).is_success


def test_a_deleted_route_is_cancelled_and_calls_nobody_back():
    calls = Queue()
    with (
        raw_server(lambda request: calls.put(request) or [http_reply(204)]) as hook,
        serving(accepted_seconds=600, running_seconds=0) as client,
        control(client.host) as sim,
    ):
        first, _ = (client.post("/routes", json=EXAMPLE | {"subscriber": f"{hook}/{n}"}) for n in (1, 2))
        assert client.delete(first.headers["location"]).status_code == 204
        sim.post("/clock", json={"advance": "PT11M"})
        head, _, body = calls.get(timeout=30).partition(b"\r\n\r\n")
        assert head.startswith(b"POST /2 ")
        assert json.loads(body)["status"] == "successful"
        assert calls.empty()


@pytest.mark.parametrize("subscriber", ["https://hooks.invalid/x", "http://127.0.0.1:1/_sim/reset"])
def test_a_subscriber_that_it_may_not_call_is_refused(http, subscriber):
    before = http.get("/routes").json()
    assert http.post("/routes", json=EXAMPLE | {"subscriber": subscriber}).status_code == 422
    assert http.get("/routes").json() == before


def test_each_declared_value_selects_something(http):
    usual = overview(http)
    assert overview(http, preference="shortest")["properties"]["length_m"] < usual["properties"]["length_m"]
    assert overview(http, dataset="town-planned")["geometry"] != usual["geometry"]
    for choice in ({"engine": "heapq"}, {"algorithm": "a-star"}):
        other = overview(http, **choice)
        assert other["geometry"] == usual["geometry"]
        assert next(iter(choice.values())) in other["properties"]["comment"]


def test_a_vehicle_at_a_limit_passes_and_one_above_it_does_not(http):
    assert overview(http, preference="shortest", maxHeight=3.5, maxWeight=7.5)["properties"]["maxLoad_t"] == 7.5
    assert "maxHeight_m" not in overview(http, preference="shortest", maxHeight=3.51)["properties"]
    assert "maxLoad_t" not in overview(http, preference="shortest", maxWeight=7.51)["properties"]


def test_the_rush_hour_is_slower_and_an_arrival_is_met(http):
    night, rush = (overview(http, when={"timestamp": f"2030-01-08T{hour}:00:00-05:00"}) for hour in ("03", "08"))
    assert rush["properties"]["duration_s"] > night["properties"]["duration_s"]
    when = {"timestamp": "2030-01-08T03:00:00Z", "type": "arrival"}
    route = http.post("/routes?mode=sync", json=EXAMPLE | {"when": when}).json()["features"]
    departure, arrival = (datetime.fromisoformat(route[n]["properties"]["timestamp"]) for n in (1, -1))
    assert arrival == datetime.fromisoformat(when["timestamp"])
    assert (arrival - departure).total_seconds() == pytest.approx(route[0]["properties"]["duration_s"], abs=1)


@pytest.mark.parametrize(
    ("members", "status"),
    [
        ('"maxHeight": 1e999', 400),
        ('"maxWeight": 1' + "0" * 400, 400),
        ('"when": {"timestamp": "0001-01-01T00:00:00+12:00"}', 422),
        ('"subscriber": "mailto:nobody@example.invalid"', 400),
        ('"obstacles": {"type": "MultiPolygon", "coordinates": [[[[0,0],[1,0],[1,1],[0,1]]]]}', 400),
        ('"obstacles": {"type": "MultiPolygon", "coordinates": [[], [[[0,0],[1,1],[1,0],[0,1],[0,0]]]]}', 200),
        ('"obstacles": {"type": "MultiPolygon", "coordinates": [[[[-78,38],[-76,38],[-77,40],[-78,38]]]]}', 422),
        ('"name": "\\u0000\\r\\n<b>"', 200),
        (f'"waypoints": {json.dumps(between(*[START, END] * 26))}', 400),
        (f'"waypoints": {json.dumps(between(START, START))}', 200),
    ],
)
def test_an_odd_definition_gets_a_clear_answer(http, members, status):
    body = f"{json.dumps(EXAMPLE)[:-1]}, {members}}}"
    reply = http.post("/routes?mode=sync", content=body, headers={"content-type": "application/json"})
    assert reply.status_code == status
    assert status == 200 or reply.json()["description"]


def test_head_etag_and_cors(http):
    url = http.post("/routes", json=EXAMPLE).headers["location"]
    finished(http, url)
    got, head = http.get(url), http.head(url)
    assert (head.content, head.headers["content-length"]) == (b"", str(len(got.content)))
    assert http.get(url, headers={"if-none-match": head.headers["etag"]}).status_code == 304
    preflight = http.options(url, headers={"origin": "https://a.invalid", "access-control-request-method": "DELETE"})
    assert "DELETE" in preflight.headers["access-control-allow-methods"]
    assert "location" in got.headers["access-control-expose-headers"]


def test_a_process_computes_the_same_route(http):
    assert [each["id"] for each in http.get("/processes").json()["processes"]] == ["routing"]
    assert {"waypoints", "maxHeight", "deparr"} <= {e["id"] for e in http.get("/processes/routing").json()["inputs"]}
    values = {"waypoints": {"inlineValue": EXAMPLE["waypoints"]}, "preference": "shortest", "maxHeight": "4.5"}
    inputs = [{"id": name, "input": {"value": value}} for name, value in values.items()]
    url = http.post("/processes/routing/jobs", json={"inputs": inputs}).headers["location"]
    assert finished(http, url)["status"] == "successful"
    assert url.rpartition("/")[2] in http.get("/processes/routing/jobs").json()["jobs"]
    route = http.get(f"{url}/result").json()["outputs"][0]["value"]["inlineValue"]
    assert route["features"][0]["geometry"] == overview(http, preference="shortest", maxHeight=4.5)["geometry"]
    wrong = http.post("/processes/routing/jobs", json={"inputs": [{"id": "waypoint", "input": {"value": 1}}]})
    assert "Did you mean waypoints?" in wrong.json()["description"]


def test_draft_1_answers_at_once_and_a_truck_is_slower():
    with serving(edition="draft.1") as client:
        car, truck = (
            client.post("/routes", json={"inputs": WRAPPED["inputs"] | {"mode": m}}) for m in ("car", "truck")
        )
        assert client.get(car.headers["location"]).json() == car.json()
        assert client.post("/routes", json=EXAMPLE).status_code == 400
    assert (
        truck.json()["features"][0]["properties"]["duration_s"] > car.json()["features"][0]["properties"]["duration_s"]
    )


def test_an_unknown_class_is_named():
    with pytest.raises(InputError, match="Did you mean max-height"):
        simulator("routes", classes="height")


def test_a_scribble_for_an_obstacle_is_refused_instead_of_mended(http):
    ring = [[math.cos(3 * n), math.sin(3 * n)] for n in range(400)]
    obstacles = {"type": "MultiPolygon", "coordinates": [[[*ring, ring[0]]]]}
    reply = http.post("/routes?mode=sync", json=EXAMPLE | {"obstacles": obstacles})
    assert reply.status_code == 422
    assert "cross themselves" in reply.json()["description"]
