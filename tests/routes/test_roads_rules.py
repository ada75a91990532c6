"""The rules of the road, each on a made-up map. A map is a sketch: a letter is a node, and a character is 100 m."""

import itertools
import math

import pytest

from roadsim.routes.roads.model import NoRouteError, OffNetworkError, Query
from roadsim.routes.roads.network import Network
from roadsim.routes.roads.source import Map, Member, Relation, Way

# The published lengths of a degree at the equator of WGS 84.
EAST_M, NORTH_M = 111_319.49, 110_574.28
SEARCHES = list(itertools.product(("rustworkx", "heapq"), ("dijkstra", "a-star")))


def at(x, y):
    return round(x * 100 / EAST_M, 7), round(-y * 100 / NORTH_M, 7)


def box(left, top, right, bottom):
    return [at(left, top), at(right, top), at(right, bottom), at(left, bottom), at(left, top)]


def tagged(text):
    return dict(each.split("=", 1) for each in text.split("|") if each)


class Sketch:
    def __init__(self, rows, ways, nodes=None, restrictions=()):
        """`ways` maps letters to tags. A restriction is its tags, then its from, via and to, each a spaced list."""
        cells = ((letter, at(x, y)) for y, row in enumerate(rows) for x, letter in enumerate(row))
        self.places = {letter: position for letter, position in cells if letter.isalpha()}
        ids = {letters: index for index, letters in enumerate(ways)}

        def member(name, role):
            return Member("n", ord(name), role) if len(name) == 1 else Member("w", ids.get(name, 999), role)

        def relation(tags, *roles):
            named = zip(("from", "via", "to"), roles, strict=True)
            members = [member(name, role) for role, names in named for name in names.split()]
            return Relation(members, {"type": "restriction"} | tagged(tags))

        source = Map(
            {ord(letter): position for letter, position in self.places.items()},
            [Way(ids[way], list(map(ord, way)), {"highway": "primary"} | tagged(tags)) for way, tags in ways.items()],
            {ord(letter): tagged(tags) for letter, tags in (nodes or {}).items()},
            [relation(*each) for each in restrictions],
        )
        self.network = Network("sketch", source)

    def route(self, waypoints, preference="shortest", **options):
        """All four searches must agree."""
        waypoints = tuple(self.places.get(each, each) for each in waypoints)
        queries = (Query(waypoints, preference, engine=engine, algorithm=how, **options) for engine, how in SEARCHES)
        answers = set()
        for query in queries:
            try:
                answers.add(self.network.route(query))
            except NoRouteError as error:
                answers.add((type(error), str(error)))
        (answer,) = answers
        if isinstance(answer, tuple):
            raise answer[0](answer[1])
        return answer

    def path(self, waypoints, **options):
        letters = {position: letter for letter, position in self.places.items()}
        return "".join(letters.get(each, "*") for each in self.route(waypoints, **options).line)


DIRECT, ROUND = "abxcd", "abefcd"


def bypass(way="", node=None):
    rows = ["a-b-x-c-d", "  |   |", "  |   |", "  e---f"]
    return Sketch(rows, {"ab": "", "bxc": way, "cd": "", "befc": ""}, {"x": node} if node else None)


def crossing(*restrictions):
    rows = ["   n-o", "   | |", "w--x-e", *["   |"] * 4, "   s"]  # Too far to go and turn round at s.
    return Sketch(rows, dict.fromkeys(("wx", "xe", "xn", "sx", "eon"), ""), restrictions=restrictions)


def ladder(*restrictions):
    rows = ["a-b-c-d-e----f", "  |     |    |", "  |     h----i", *["  |"] * 5, "  g"]
    ways = dict.fromkeys(("ab", "bc", "edc", "eh", "efih", "gb"), "oneway=no")
    return Sketch(rows, ways, restrictions=restrictions)


def only_segment(tags, waypoints="ab", **options):
    (segment,) = Sketch(["a---------b"], {"ab": tags}).route(waypoints, **options).segments
    return segment


@pytest.mark.parametrize(
    ("tags", "forward", "backward"),
    [
        ("", True, True),
        ("oneway=yes", True, False),
        ("oneway=true", True, False),
        ("oneway=1", True, False),
        ("oneway=-1", False, True),
        ("oneway=reversible", False, False),
        ("oneway=alternating", True, True),
        ("junction=roundabout", True, False),
        ("junction=circular", True, False),
        ("junction=approach", True, True),
        ("highway=motorway", True, False),
        ("highway=motorway|oneway=no", True, True),
        ("oneway=yes|oneway:bicycle=no", True, False),
        ("oneway:hgv=yes", True, True),
        ("motor_vehicle:backward=no", True, False),
    ],
)
def test_one_way_streets(tags, forward, backward):
    sketch = bypass(tags)
    assert (sketch.path("ad") == DIRECT, sketch.path("da") == DIRECT[::-1]) == (forward, backward)


@pytest.mark.parametrize(
    ("way", "node", "car", "truck"),
    [
        ("access=no", None, False, False),
        ("access=private", None, False, False),
        ("access=destination", None, True, True),
        ("access=no|motor_vehicle=yes", None, True, True),
        ("vehicle=no", None, False, False),
        ("motor_vehicle=agricultural;forestry", None, False, False),
        ("motorcar=no|hgv=designated", None, False, True),
        ("hgv=no", None, True, False),
        ("maxweight:hgv=3.5|bicycle=no", None, True, True),
        ("highway=footway", None, False, False),
        ("highway=construction", None, False, False),
        ("highway=service|area=yes", None, False, False),
        ("", "barrier=bollard", False, False),
        ("", "barrier=bollard|motor_vehicle=yes", True, True),
        ("", "barrier=gate", True, True),
        ("", "barrier=gate|locked=yes", False, False),
        ("", "barrier=lift_gate|access=private", False, False),
        ("", "barrier=gate|hgv=no", True, False),
        ("", "barrier=cattle_grid", True, True),
    ],
)
def test_access_and_barriers(way, node, car, truck):
    sketch = bypass(way, node)
    assert [sketch.path("ad", mode=mode) for mode in ("car", "truck")] == [DIRECT if x else ROUND for x in (car, truck)]


@pytest.mark.parametrize("place", ["way", "node"])
@pytest.mark.parametrize(
    ("tags", "field", "limit"),
    [
        ("maxheight=4.26", "height_m", 4.26),
        ("maxheight=5", "height_m", 5),
        ("maxheight=3.5 m", "height_m", 3.5),
        ("maxheight=3,5", "height_m", 3.5),
        ("maxheight=6'3\"", "height_m", 1.905),
        ("maxheight=10'8\"", "height_m", 3.2512),
        ("maxheight=12'", "height_m", 3.6576),
        ("maxheight=12 ft 6 in", "height_m", 3.81),
        ("maxheight=default|maxheight:physical=4.4", "height_m", 4.4),
        ("maxweight=7.5", "weight_t", 7.5),
        ("maxweight=18", "weight_t", 18),
        ("maxweight=3.5 t", "weight_t", 3.5),
        ("maxweight=3500 kg", "weight_t", 3.5),
        ("maxweight=10 st", "weight_t", 9.0718),
        ("maxweight=10 lt", "weight_t", 10.1605),
        ("maxweight=10000 lbs", "weight_t", 4.5359),
        ("maxweight=10,000 lbs", "weight_t", 4.5359),
    ],
)
def test_a_vehicle_at_the_limit_passes_and_one_above_goes_round(place, tags, field, limit):
    sketch = bypass(**{place: tags})
    assert sketch.path("ad", **{field: limit}) == DIRECT
    assert sketch.path("ad", **{field: limit + 0.001}) == ROUND
    assert sketch.path("da", **{field: limit + 0.001}) == ROUND[::-1]
    assert {getattr(each, f"max_{field}") for each in sketch.route("ad").segments} == {None, limit}


@pytest.mark.parametrize(
    "tags", ["maxheight=default", "maxheight=below_default", "maxheight=none", "maxweight:signed=no", "maxweight=nan"]
)
def test_a_limit_without_a_figure_stops_nobody(tags):
    assert bypass(tags).path("ad", height_m=9, weight_t=99) == DIRECT


def test_a_limit_may_be_for_one_mode_or_one_direction():
    assert [bypass("maxweight:hgv=3.5").path("ad", mode=mode, weight_t=5) for mode in ("car", "truck")] == [
        DIRECT,
        ROUND,
    ]
    assert [bypass("maxheight:backward=3").path(ends, height_m=4) for ends in ("ad", "da")] == [DIRECT, ROUND[::-1]]


def test_a_vehicle_may_stop_short_of_a_low_node_or_a_bollard():
    assert bypass(node="maxheight=3").path(["a", at(3, 0)], height_m=4) == "ab*"
    assert bypass(node="barrier=bollard").path([at(3, 0), at(5, 0)]) == "*befc*"


@pytest.mark.parametrize(
    ("tags", "limit", "unit"),
    [
        ("maxspeed=58", 58, "kmph"),
        ("maxspeed=10", 10, "kmph"),
        ("maxspeed=20 mph", 20, "mph"),
        ("maxspeed=20mph", 20, "mph"),
        ("maxspeed=50 km/h", 50, "kmph"),
        ("maxspeed=NL:urban", 50, "kmph"),
        ("maxspeed=none|source:maxspeed=DE:rural", None, None),
        ("maxspeed=walk", None, None),
        ("maxspeed=0", None, None),
        ("maxspeed:proposed=30", None, None),
        ("maxspeed=100|maxspeed:conditional=60 @ wet", 100, "kmph"),
        ("maxspeed=30|source:maxspeed=LI:urban", 30, "kmph"),
        ("source:maxspeed=LI:urban", 50, "kmph"),
        ("source:maxspeed=FL:zone:30", 30, "kmph"),
        ("maxspeed:type=DE:zone30", 30, "kmph"),
        ("maxspeed:type=GB:zone20", 20, "mph"),
        ("maxspeed:type=GB:nsl_single", 60, "mph"),
        ("maxspeed:type=GB_nsl:single", 60, "mph"),
        ("source:maxspeed=gb:national", 60, "mph"),
        ("source:maxspeed=UK:nsl_dual", 70, "mph"),
        ("source:maxspeed=sign", None, None),
    ],
)
def test_speed_limits(tags, limit, unit):
    segment = only_segment(tags)
    assert (segment.speed_limit, segment.speed_unit) == (limit, unit)
    if limit:
        kmph = limit * (1.609344 if unit == "mph" else 1)
        assert kmph / 2 < 3.6 * segment.length_m / segment.duration_s <= kmph


def test_a_speed_limit_may_be_for_one_direction_or_one_mode():
    tags = "maxspeed=50|maxspeed:forward=70|maxspeed:backward=30"
    assert [only_segment(tags, ends).speed_limit for ends in ("ab", "ba")] == [70, 30]
    assert [only_segment("maxspeed=80|maxspeed:hgv=60", mode=each).speed_limit for each in ("car", "truck")] == [80, 60]


def test_a_truck_is_slower_and_congestion_slows_only_major_roads():
    assert only_segment("", mode="truck").duration_s > only_segment("").duration_s
    assert only_segment("", congestion=2).duration_s == pytest.approx(2 * only_segment("").duration_s)
    assert only_segment("highway=residential", congestion=2) == only_segment("highway=residential")


def test_preference_and_congestion_choose_the_road():
    sketch = bypass("highway=residential|maxspeed=20")
    assert sketch.path("ad", preference="shortest") == DIRECT
    assert sketch.path("ad", preference="fastest") == ROUND
    assert sketch.path("ad", preference="fastest", congestion=3) == DIRECT


@pytest.mark.parametrize(
    ("restriction", "car", "truck"),
    [
        (("restriction=no_left_turn", "wx", "x", "xn"), False, False),
        (("restriction=only_straight_on", "wx", "x", "xe"), False, False),
        (("restriction=only_left_turn", "wx", "x", "xn"), True, True),
        (("restriction=no_entry", "wx sx", "x", "xn"), False, False),
        (("restriction=no_exit", "wx", "x", "xn sx"), False, False),
        (("restriction=no_left_turn|except=bus", "wx", "x", "xn"), False, False),
        (("restriction=no_left_turn|except=psv;bicycle", "wx", "x", "xn"), False, False),
        (("restriction=no_left_turn|except=psv; hgv", "wx", "x", "xn"), False, True),
        (("restriction=no_left_turn|except=motorcar", "wx", "x", "xn"), True, False),
        (("restriction:hgv=no_left_turn", "wx", "x", "xn"), True, False),
        (("type=restriction:hgv|restriction=no_left_turn", "wx", "x", "xn"), True, False),
        (("restriction:bicycle=no_left_turn", "wx", "x", "xn"), True, True),
        (("restriction=no_left_turn_on_red", "wx", "x", "xn"), True, True),
        (("restriction=no_right_turn", "xe", "x", "xn"), True, True),
    ],
)
def test_restrictions_at_a_node(restriction, car, truck):
    sketch = crossing(restriction)
    paths = [sketch.path("wn", mode=mode) for mode in ("car", "truck")]
    assert paths == ["wxn" if each else "wxeon" for each in (car, truck)]


@pytest.mark.parametrize("kind", ["no_left_turn", "only_straight_on"])
@pytest.mark.parametrize(
    "members",
    [("", "x", "xe"), ("wx", "", "xe"), ("wx", "x", ""), ("wx sx", "x", "xe xn"), ("wx", "o", "xe"), ("wx", "x", "zz")],
)
def test_a_malformed_restriction_is_skipped(kind, members):
    sketch = crossing((f"restriction={kind}", *members))
    assert [sketch.path(ends) for ends in ("wn", "we", "sn")] == ["wxn", "wxe", "sxn"]


def test_a_restriction_holds_between_the_links_of_the_two_waypoints():
    assert crossing(("restriction=no_left_turn", "wx", "x", "xn")).path([at(2, 2), at(3, 1)]) == "*xeon*"


def test_a_vehicle_turns_round_only_at_a_dead_end_or_where_it_must():
    assert crossing(("restriction=only_right_turn", "wx", "x", "sx")).path("wn") == "wxsxn"
    sketch = crossing(("restriction=only_right_turn", "wx", "x", "sx"), ("restriction=no_u_turn", "sx", "s", "sx"))
    with pytest.raises(NoRouteError):
        sketch.path("wn")
    sketch = crossing(("restriction=only_u_turn", "xe", "x", "xe"))
    assert sketch.path([at(4, 2), "w"]) == "*eonxw"


@pytest.mark.parametrize("via", ["bc edc", "edc bc"])
def test_a_ban_over_ways_binds_only_those_who_came_that_way(via):
    sketch = ladder(("restriction=no_right_turn", "ab", via, "eh"))
    assert [sketch.path(ends) for ends in ("ah", "gh", "af", "ad")] == ["abcdefih", "gbcdeh", "abcdef", "abcd"]
    assert sketch.path(["a", at(8, 1)]) == "abcdefih*"


def test_an_order_over_ways_must_be_followed_to_its_end():
    sketch = ladder(("restriction=only_straight_on", "ab", "bc edc", "efih"))
    assert [sketch.path(ends) for ends in ("ah", "gh", "ag")] == ["abcdefih", "gbcdeh", "abcdefihedcbg"]


def test_restrictions_that_overlap_both_hold():
    sketch = ladder(("restriction=no_straight_on", "ab", "bc edc", "efih"), ("restriction=no_entry", "bc", "edc", "eh"))
    assert sketch.path("gh") == "gbcdefih"
    assert sketch.path("ah") == "abgbcdefih"


def test_via_ways_that_do_not_join_are_skipped():
    assert ladder(("restriction=only_straight_on", "ab", "edc", "efih")).path("ah") == "abcdeh"


@pytest.mark.parametrize(
    ("polygons", "expected"),
    [
        ([[box(3, -1, 3.5, 1)]], ROUND),
        ([[box(3, -1, 3.5, 0)]], ROUND),
        ([[box(3, -1, 3.5, -0.01)]], DIRECT),
        ([[box(-2, -2, 10, 2), box(-1, -1, 9, 1)]], DIRECT),
        ([[box(3, -1, 5, 1)], [box(3.5, -1, 4.5, 1)]], ROUND),
        ([[[at(3, -1), at(5, 1), at(3, 1), at(5, -1), at(3, -1)]]], ROUND),
        ([[[at(3, -1), at(3, 1), at(3, 1), at(3, -1)]]], ROUND),
        ([[box(3, -1, 3.5, 1)[:4]]], ROUND),
        ([[[(*each, 10.0) for each in box(3, -1, 3.5, 1)]]], ROUND),
        ([[]], DIRECT),
    ],
    ids=["across", "touching", "beside", "hole", "overlapping", "crossed", "flat", "open", "3d", "empty"],
)
def test_obstacles(polygons, expected):
    sketch = bypass()
    assert sketch.path("ad", obstacles=tuple(polygons)) == expected
    assert sketch.path("ad") == DIRECT


def test_the_free_part_of_a_blocked_road_can_be_driven():
    sketch, obstacles = bypass(), ([box(3.9, -1, 4.1, 1)],)
    assert sketch.path([at(3, 0), at(5, 0)], obstacles=obstacles) == "*befc*"
    assert sketch.path([at(2.5, 0), at(3.5, 0)], obstacles=obstacles) == "**"


def test_a_refusal_says_why():
    with pytest.raises(NoRouteError, match=r"waypoint 2 .* lies within an obstacle"):
        bypass().route("ad", obstacles=([box(7, -1, 9, 1)],))
    with pytest.raises(NoRouteError, match=r"no route for a car from waypoint 2 .* avoids the obstacles"):
        bypass().route("abd", obstacles=([box(3, -1, 5, 9)],))
    with pytest.raises(OffNetworkError, match="any road that a truck of 4 m may use"):
        only_segment("maxheight=3", mode="truck", height_m=4)


@pytest.mark.parametrize(
    ("ring", "cause"), [([(0, 0), (1e308, 0), (0, 1), (0, 0)], "outside the range"), ([(0, 0)], "not a usable polygon")]
)
def test_an_obstacle_that_is_no_area_on_earth_is_refused(ring, cause):
    with pytest.raises(NoRouteError, match=cause):
        bypass().route("ad", obstacles=([ring],))


def test_a_waypoint_snaps_to_the_nearest_point_of_a_road_that_it_may_use():
    route = bypass().route([at(0.5, -2), at(7.25, 0.3)])
    assert (route.line[0], route.line[-1]) == (at(0.5, 0), at(7.25, 0))
    assert math.fsum(each.length_m for each in route.segments) == pytest.approx(675, abs=0.05)
    assert bypass("hgv=no").route(["a", at(3.5, 1)], mode="truck").line[-1] == at(2, 1)


def test_two_waypoints_on_a_one_way_street_in_the_wrong_order_need_a_circuit():
    assert bypass("oneway=yes").path([at(5, 0), at(3, 0)]) == "*cfeb*"


def test_a_bridge_is_no_junction():
    sketch = Sketch([" n-o", "w--e", " s"], dict.fromkeys(("we", "ns", "eon"), ""))
    assert sketch.path("ws") == "weons"


@pytest.mark.parametrize("waypoint", [at(0, -10.1), at(-7.2, -7.2), (0, 90), (200, 0), (math.nan, 0), (1e308, 1e308)])
def test_a_waypoint_over_a_kilometre_from_a_road_is_refused(waypoint):
    sketch = bypass()
    sketch.network.check([at(0, -9.9), at(-7, -7)])
    with pytest.raises(OffNetworkError, match="Waypoint 2 "):
        sketch.network.check([at(0, 0), waypoint])
    with pytest.raises(OffNetworkError, match="Waypoint 2 "):
        sketch.route(["a", waypoint])


def test_the_main_part_is_preferred_unless_the_waypoint_is_on_an_island():
    sketch = Sketch(["a-------b", "", "", "", "  i-j"], {"ab": "", "ij": ""})
    assert sketch.route(["a", at(3, 3)]).line[-1] == at(3, 0)
    assert sketch.path("ij") == "ij"
    with pytest.raises(NoRouteError, match="no route"):
        sketch.route(["a", at(3, 3.9)])


def test_a_missing_node_breaks_its_way():
    assert Sketch(["a-b-c-d", "", "  e-f"], {"abZcd": "", "befc": ""}).path("ad") == "abefcd"


def test_segments_end_at_turns_changes_and_waypoints():
    rows = ["a-b-c-d-e", "        |", "        f-g-h"]
    ways = {"ab": "name=High", "bc": "name=High", "cd": "name=High|maxspeed=30", "de": "ref=B1", "ef": "ref=B1"}
    route = Sketch(rows, ways | {"fgh": ""}).route("agh")
    assert [(each.end, round(each.length_m), each.road_name, each.turn) for each in route.segments] == [
        (2, 400, "High", "continue"),
        (3, 200, "High", "continue"),
        (4, 200, "B1", "right"),
        (5, 200, "B1", "left"),
        (6, 200, None, "continue"),
        (7, 200, None, None),
    ]


def test_waypoints_are_passed_in_the_order_given():
    assert bypass().path("acbbd") == "abxcxbxcd"


@pytest.mark.parametrize("waypoint", [at(0, 0), at(2, 0), at(3, 0)])
def test_a_route_to_its_own_start_has_no_length(waypoint):
    route = bypass("oneway=yes").route([waypoint, waypoint])
    assert route.line == (waypoint, waypoint)
    assert [(each.end, each.length_m, each.duration_s, each.turn) for each in route.segments] == [(1, 0, 0, None)]


@pytest.mark.parametrize("field", ["preference", "mode", "engine", "algorithm"])
def test_an_unknown_choice_is_not_taken_for_the_default(field):
    with pytest.raises(ValueError, match=field):
        bypass().network.route(Query((at(0, 0), at(1, 0)), **{field: "other"}))


@pytest.mark.parametrize("tags", ["", "oneway=yes", "maxheight=3"])
def test_even_a_single_road_has_places(tags):
    sketch = Sketch(["a---------b"], {"ab": tags})
    places = sketch.network.places()
    assert sketch.route([places.start, places.end]).segments[0].length_m > 500
    assert (len(places.via), places.low_bridge, places.weak_bridge) == (3, None, None)
