"""The town and real extracts, against Valhalla's recorded answers and networkx."""

import itertools
import json
import math
import random
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import cache

import networkx
import pytest
import shapely

from roadsim.routes.roads.model import NoRouteError, Query
from roadsim.routes.roads.osm import load_osm
from roadsim.routes.roads.town import ISLAND, town
from support import reference

EXTRACTS = ("liechtenstein-2021", "london-city-2020", "rutland-2018")
EXAMPLE = ((-77.037722, 38.851444), (-77.009003, 38.889931))
PREFERENCES = ("fastest", "shortest")
SEARCHES = list(itertools.product(("rustworkx", "heapq"), ("dijkstra", "a-star")))
everywhere = pytest.mark.parametrize("name", ["town", *EXTRACTS])


@cache
def network(name):
    return load_osm(reference(f"routes/data/osm/{name}.osm.pbf")) if name in EXTRACTS else town(name)


def recorded(key):
    return json.loads(reference("routes/data/osm/reference-distances.json").read_text(encoding="utf-8"))[key]


def length(route):
    return sum(each.length_m for each in route.segments)


def cost(route, preference):
    return length(route) if preference == "shortest" else sum(each.duration_s for each in route.segments)


def metres(start, end):
    """By the published series for the length of a degree on WGS 84."""
    lat = math.radians((start[1] + end[1]) / 2)
    north = 111132.92 - 559.82 * math.cos(2 * lat) + 1.175 * math.cos(4 * lat)
    east = 111412.84 * math.cos(lat) - 93.5 * math.cos(3 * lat)
    return math.hypot((end[0] - start[0]) * east, (end[1] - start[1]) * north)


def obstacle(*bounds):
    return ([list(shapely.box(*bounds).exterior.coords)],)


def junctions(name, count):
    """Pairs of junctions in the main part: their nodes, and their positions."""
    graph, chance = network(name).graphs["car"], random.Random(1)
    links = [graph.links.all[each] for each in sorted(graph.main_links)]
    pairs = (chance.sample(links, 2) for _ in range(count))
    return [((first.ends[0], second.ends[0]), (first.line[0], second.line[0])) for first, second in pairs]


def test_the_standards_example_takes_the_ring_road_or_cuts_through_the_town():
    places = town().places()
    fastest, shortest = (town().route(Query(EXAMPLE, each)) for each in PREFERENCES)
    assert (places.start, places.end) == EXAMPLE == (fastest.line[0], fastest.line[-1])
    assert "Ring Road" in {each.road_name for each in fastest.segments}
    assert {"Railway Arch", "Old Bridge"} <= {each.road_name for each in shortest.segments}
    assert "invented" in town().name


@pytest.mark.parametrize("change", [{"height_m": 4.5}, {"weight_t": 10}, {"mode": "truck"}])
def test_a_large_vehicle_cannot_take_the_towns_shortest_route(change):
    query = Query(EXAMPLE, "shortest")
    assert length(town().route(replace(query, **change))) > length(town().route(query)) + 100


@pytest.mark.parametrize("preference", PREFERENCES)
def test_the_planned_town_has_a_better_route(preference):
    now, planned = (network(name).route(Query(EXAMPLE, preference)) for name in ("town", "town-planned"))
    assert cost(planned, preference) < 0.99 * cost(now, preference)


def test_the_island_is_on_a_road_that_cannot_be_reached():
    town().check([ISLAND])
    with pytest.raises(NoRouteError, match="no route"):
        town().route(Query((EXAMPLE[0], ISLAND)))


@pytest.mark.parametrize(("module", "library"), [("town", "osmium"), ("model", "numpy")])
def test_a_module_does_not_import_what_it_does_not_need(module, library):
    code = f"import sys, roadsim.routes.roads.{module}; print({library!r} in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "False\n"


def test_threads_do_not_share_their_closures():
    queries = [Query(EXAMPLE, "shortest", height_m=height, engine=e) for height in (None, 4) for e, _ in SEARCHES] * 25
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(town().route, queries)) == [town().route(each) for each in queries]


@everywhere
def test_the_ends_are_apart_and_have_two_routes_and_a_way_round_each(name):
    places = network(name).places()
    queries = [Query((places.start, places.end), each) for each in PREFERENCES]
    fastest, shortest = routes = [network(name).route(each) for each in queries]
    assert 1500 < metres(places.start, places.end) < 6000
    assert length(shortest) < length(fastest)
    assert cost(fastest, "fastest") < cost(shortest, "fastest")
    for query, route in zip(queries, routes, strict=True):
        lon, lat = shapely.LineString(route.line).interpolate(0.5, normalized=True).coords[0]
        bounds = (lon - 0.0006, lat - 0.00045, lon + 0.0006, lat + 0.00045)
        detour = network(name).route(replace(query, obstacles=obstacle(*bounds)))
        assert shapely.LineString(detour.line).disjoint(shapely.box(*bounds))


@everywhere
@pytest.mark.parametrize("preference", PREFERENCES)
def test_the_via_points_are_passed_in_an_order_that_is_not_the_cheapest(name, preference):
    places = network(name).places()
    orders = itertools.permutations(places.via)
    given, *others = (network(name).route(Query((places.start, *via, places.end), preference)) for via in orders)
    assert len(set(places.via)) == 3
    assert cost(given, preference) > 1.05 * min(cost(each, preference) for each in others)
    ends = iter(given.line[each.end] for each in given.segments)
    assert all(any(metres(waypoint, end) < 0.2 for end in ends) for waypoint in places.via)


@pytest.mark.parametrize(
    ("name", "bridge", "field"),
    [
        ("town", "low_bridge", "height_m"),
        ("town", "weak_bridge", "weight_t"),
        ("liechtenstein-2021", "low_bridge", "height_m"),
        ("london-city-2020", "low_bridge", "height_m"),
        ("london-city-2020", "weak_bridge", "weight_t"),
        ("rutland-2018", "weak_bridge", "weight_t"),
    ],
)
@pytest.mark.parametrize("preference", PREFERENCES)
def test_a_bridge_sends_a_larger_vehicle_round(name, bridge, field, preference):
    limit = getattr(network(name).places(), bridge)
    query = Query((limit.start, limit.end), preference)
    at_limit, above = (network(name).route(replace(query, **{field: limit.value + more})) for more in (0, 0.5))
    assert at_limit == network(name).route(query)
    assert limit.value in {getattr(each, f"max_{field}") for each in at_limit.segments}
    assert all((getattr(each, f"max_{field}") or math.inf) > limit.value for each in above.segments)
    assert (above.line[0], above.line[-1]) == (at_limit.line[0], at_limit.line[-1])


def test_places_are_the_same_each_time_a_file_is_read():
    assert network.__wrapped__("london-city-2020").places() == network("london-city-2020").places()


@everywhere
def test_segments_cover_the_line_and_measure_it(name):
    for _, waypoints in junctions(name, 15):
        route = network(name).route(Query(waypoints))
        bounds = list(itertools.pairwise([0, *(each.end for each in route.segments)]))
        assert all(first < last for first, last in bounds)
        assert bounds[-1][1] == len(route.line) - 1
        assert (route.line[0], route.line[-1]) == waypoints
        assert all(value == round(value, 7) for position in route.line for value in position)
        assert [each.turn is None for each in route.segments] == [False] * (len(bounds) - 1) + [True]
        for segment, (first, last) in zip(route.segments, bounds, strict=True):
            measured = sum(itertools.starmap(metres, itertools.pairwise(route.line[first : last + 1])))
            assert segment.length_m == pytest.approx(measured, rel=1e-4)


@everywhere
@pytest.mark.parametrize("preference", PREFERENCES)
def test_every_search_finds_the_cost_that_networkx_finds(name, preference):
    graph = network(name).graphs["car"]
    links, costs = graph.links, graph.tariff(preference, 1.0).per_state
    peer = networkx.DiGraph()
    peer.add_weighted_edges_from((state, to, costs[to]) for state, each in enumerate(graph.successors) for to in each)
    for state, arc in enumerate(graph.arcs):
        peer.add_edge(state, ("to", links.head(arc)), weight=0)
        if state == arc and graph.roads[arc]:
            peer.add_edge(("from", links.tail(arc)), state, weight=costs[state])
    for (start, end), waypoints in junctions(name, 15):
        expected = 0 if start == end else networkx.dijkstra_path_length(peer, ("from", start), ("to", end))
        queries = (Query(waypoints, preference, engine=engine, algorithm=how) for engine, how in SEARCHES)
        assert [cost(network(name).route(each), preference) for each in queries] == pytest.approx([expected] * 4)


def test_shortest_lengths_in_liechtenstein_are_valhallas():
    cases, liechtenstein = recorded("liechtenstein-2021"), network("liechtenstein-2021")
    routes = (liechtenstein.route(Query((tuple(each["from"]), tuple(each["to"])), "shortest")) for each in cases)
    ratios = [length(route) / case["valhalla_shortest_m"] for route, case in zip(routes, cases, strict=True)]
    assert len(ratios) == 40
    assert sum(abs(each - 1) <= 0.05 for each in ratios) >= 38


@pytest.mark.parametrize("index", range(8))
def test_heights_weights_and_obstacles_have_the_effect_that_they_have_in_valhalla(index):
    case = recorded("restricted")[index]
    sizes = {key: case[key] for key in ("height_m", "weight_t") if key in case}
    obstacles = obstacle(*case["obstacle_bbox"]) if "obstacle_bbox" in case else ()
    waypoints = tuple(case["from"]), tuple(case["to"])
    query = Query(waypoints, "shortest", "truck" if sizes else "car", obstacles=obstacles, **sizes)
    assert length(network(case["extract"]).route(query)) == pytest.approx(case["valhalla_shortest_m"], rel=0.05)
