"""Steps for what shapes a route: waypoints, the vehicle's size, obstacles and times."""

from collections.abc import Sequence
from datetime import UTC, datetime, timedelta, timezone

from roadproof.engine.checks import Blocked, NotApplicable
from roadproof.engine.steps import Steps
from roadproof.suites.routes.rem.drawing import draw
from roadproof.suites.routes.rem.geometry import Line, Position, metres, square
from roadproof.suites.routes.rem.reading import Reading
from roadproof.suites.routes.rem.rules import CLOCK_SLACK
from roadproof.suites.routes.rem.verdicts import shown
from roadproof.suites.routes.traveller import Traveller, now_of
from roadwire.routes.editions import waypoints
from roadwire.times import format_time, parse_time

STEPS = Steps()
MAX_VIA = 3
"""With the ends that makes five, the most that any server must take."""
_SIZES = {"height": "m", "weight": "t"}
_MARGIN = 0.5
_OBSTACLE_HALF_METRES = 50
_OBSTACLE_SPOTS = (0.5, 0.35, 0.65)
_MINUTE = timedelta(minutes=1)


def _line(route: Reading) -> Line:
    if route.line is None:
        raise Blocked("The scenario needs a route with an overview.")
    return route.line


@STEPS.when("it is asked for again through {count:d} waypoints on its own line")
def ask_through_own_line(traveller: Traveller, count: int) -> None:
    line, target = traveller.placed_line(traveller.attempt), traveller.scene.target
    between = ([round(each, 7) for each in line.at(line.length * n / (count - 1))] for n in range(1, count - 1))
    traveller.ask(waypoints=waypoints(target["start"], *between, target["end"]))


@STEPS.when("a route is asked for by way of the target's places")
def ask_via(traveller: Traveller) -> None:
    target = traveller.scene.target
    via = traveller.scene.need("via")[:MAX_VIA]
    attempt = traveller.ask(waypoints=waypoints(target["start"], *via, target["end"]))
    # In 2021, three waypoints in all are enough for the class.
    while attempt.reply.status == 400 and traveller.edition.is_asynchronous and (via := via[:-1]):
        attempt = traveller.ask(waypoints=waypoints(target["start"], *via, target["end"]))


@STEPS.when("it is asked for again through two places on its own line, the later one first")
def ask_to_double_back(traveller: Traveller) -> None:
    line, target = traveller.placed_line(traveller.attempt), traveller.scene.target
    between = ([round(each, 7) for each in line.at(line.length * share)] for share in (0.8, 0.2))
    attempt = traveller.ask(waypoints=waypoints(target["start"], *between, target["end"]))
    if attempt.reply.status == 400 or traveller.finish(attempt).is_unroutable:
        raise NotApplicable("The server takes no four waypoints, or has no way back.")
    if _first_missed(line, attempt.waypoints, traveller.near_metres) is None:
        raise NotApplicable("The route is too short for the order to show.")


def _first_missed(line: Line, places: Sequence[Position], near: float) -> int | None:
    reached = 0.0
    for index, place in enumerate(places):
        if (along := line.first_pass(place, near, reached)) is None:
            return index
        reached = along
    return None


@STEPS.then("it passes them in order")
def passes_in_order(traveller: Traveller) -> None:
    attempt, near = traveller.attempt, traveller.near_metres
    line, places = traveller.placed_line(attempt, "via"), attempt.waypoints
    traveller.scene.figures += draw(
        "Through intermediate waypoints", {"the route": traveller.route_of(attempt)}, places
    )
    missed = _first_missed(line, places, near)
    index = missed or 0
    gap = line.distance_to(places[index])
    traveller.scene.expect(
        missed is None,
        expected=f"a pass within {near:g} m of waypoint {index + 1}, {shown(places[index])}",
        observed=f"it comes no nearer than {metres(gap)}" if gap > near else f"only one before waypoint {index}",
    )


@STEPS.then("the direct route does not")
def direct_route_differs(traveller: Traveller) -> None:
    """Otherwise a server that ignores them would pass."""
    places, near = traveller.attempt.waypoints, traveller.near_metres
    if _first_missed(traveller.placed_line(traveller.ask()), places, near) is None:
        raise Blocked(f"The direct route passes within {near:g} m of via too. Move via, or lower near_metres.")


@STEPS.when("vehicles under and over the target's {size} limit ask for a route past it", size=_SIZES)
def ask_under_and_over(traveller: Traveller, size: str) -> None:
    start, end, limit = (traveller.scene.need(f"{size}_{name}") for name in ("start", "end", "limit"))
    for amount in (max(limit - _MARGIN, limit / 2), limit + _MARGIN):
        traveller.post(
            traveller.edition.definition(traveller.plain() | {"waypoints": waypoints(start, end), size: amount})
        )


@STEPS.then("the one over the {size} limit goes another way", size=_SIZES)
def goes_another_way(traveller: Traveller, size: str) -> None:
    under, over = (
        traveller.route_of(each, f"{size}_start, {size}_end and {size}_limit") for each in traveller.attempts
    )
    names = [f"at {each.inputs[size]:g} {_SIZES[size]}" for each in traveller.attempts]
    traveller.scene.figures += draw(
        f"Past a {size} limit", dict(zip(names, (under, over), strict=True)), traveller.attempt.waypoints
    )
    holds, expected = not _line(over).follows(_line(under), 5), f"another route {names[1]} than {names[0]}"
    traveller.scene.expect(holds, expected=expected, observed=f"the same, of {metres(over.length)}")
    has_no_lower_limit(traveller, size)


@STEPS.when("a route is asked for with a vehicle {size} of {amount:g}", size=_SIZES)
def ask_for_large_vehicle(traveller: Traveller, size: str, amount: float) -> None:
    # The shortest way takes small roads, where the limits are.
    wish = {"preference": "shortest"} if "shortest" in traveller.values("preference") else {}
    if traveller.finish(
        traveller.post(traveller.edition.definition(traveller.plain() | wish | {size: amount}))
    ).is_unroutable:
        raise NotApplicable("The server has no route for so large a vehicle.")


@STEPS.then("the route names no lower {size} limit", size=_SIZES)
def has_no_lower_limit(traveller: Traveller, size: str) -> None:
    route, amount = traveller.route_of(traveller.attempt), traveller.attempt.inputs[size]
    key = "maxHeight_m" if size == "height" else traveller.edition.weight_key
    # Some servers write 0 where they know of no limit.
    lowest = min((limit for each in route.features if (limit := each.amount(key))), default=amount)
    traveller.scene.expect(lowest >= amount, expected=f"no {key} below {amount:g}", observed=f"{lowest:g}")


@STEPS.when("it is asked for again with an obstacle laid across it")
def ask_with_obstacle(traveller: Traveller) -> None:
    line = traveller.placed_line(traveller.attempt)
    half = min(_OBSTACLE_HALF_METRES, line.length / 10)
    for share in _OBSTACLE_SPOTS:
        centre = line.at(line.length * share)
        # A second one, well off to a side, shows a server that heeds only the first.
        aside = square([centre[0], centre[1] + (0.02 if centre[1] < 0 else -0.02)], 1)
        traveller.kept = centre, half
        obstacles = {"type": "MultiPolygon", "coordinates": [[aside], [square(centre, half)]]}
        if not traveller.finish(traveller.ask(obstacles=obstacles)).is_unroutable:
            return
    raise Blocked(
        "The server finds no way round an obstacle. Choose a start and an end with several ways between them."
    )


@STEPS.then("the route keeps out of the obstacle")
def keeps_out(traveller: Traveller) -> None:
    (centre, half), route = traveller.kept, traveller.route_of(traveller.attempt)
    routes = {"without the obstacle": traveller.route_of(traveller.attempts[0]), "with the obstacle": route}
    traveller.scene.figures += draw("Round an obstacle", routes, traveller.attempt.waypoints, [square(centre, half)])
    # A simplified line may cut a corner that the road does not.
    holds, place = not _line(route).enters(centre, 0.8 * half), shown([round(each, 6) for each in centre])
    traveller.scene.expect(
        holds, expected=f"a way round the {2 * half:.0f} m square at {place}", observed="a line through it"
    )


@STEPS.when("a route is asked for with its {kind} in three days", kind=("departure", "arrival", "time"))
def ask_with_time(traveller: Traveller, kind: str) -> None:
    moment = (
        (now_of(traveller.service.landing) + timedelta(days=3))
        .astimezone(UTC)
        .replace(hour=11, minute=17, second=0, microsecond=0)
    )
    local = moment.astimezone(timezone(timedelta(hours=2))).isoformat()
    when = {"timestamp": local if traveller.edition.is_asynchronous else format_time(moment, "seconds")}
    traveller.kept = moment
    traveller.ask(when=when | ({} if kind == "time" else {"type": kind}))


def _times(traveller: Traveller) -> tuple[datetime | None, datetime | None]:
    route = traveller.route_of(traveller.attempt)
    departure, arrival = (parse_time(each and each.properties.get("timestamp")) for each in (route.start, route.end))
    return departure, arrival


def _expect_time(traveller: Traveller, name: str, earliest: datetime, latest: datetime) -> None:
    """With only the other end's time, the duration gives this one."""
    (departure, arrival), overview = _times(traveller), traveller.route_of(traveller.attempt).overview
    seconds = overview.amount("duration_s") if overview else None
    travel = timedelta(seconds=seconds) if seconds is not None and 0 <= seconds < 1e8 else None
    found, other, sign = (departure, arrival, -1) if name == "departure" else (arrival, departure, 1)
    if found is None and other and travel is not None and 1900 < other.year < 9000:
        found = other + sign * travel
    if found is None:
        raise NotApplicable("The route has no times.")
    expected = f"its {name} from {format_time(earliest, 'seconds')} to {format_time(latest, 'seconds')}"
    traveller.scene.expect(earliest <= found <= latest, expected=expected, observed=found.isoformat())
    if departure and arrival and travel is not None:
        holds = abs(arrival - departure - travel) <= _MINUTE + travel / 20
        observed = f"{(arrival - departure).total_seconds():.0f} s"
        traveller.scene.expect(holds, expected=f"{seconds:.0f} s from departure to arrival", observed=observed)


@STEPS.then("it departs then")
def departs_then(traveller: Traveller) -> None:
    _expect_time(traveller, "departure", traveller.kept - _MINUTE, traveller.kept + _MINUTE)


@STEPS.then("it arrives then")
def arrives_then(traveller: Traveller) -> None:
    """A search backwards in time may land a little early."""
    _expect_time(traveller, "arrival", traveller.kept - CLOCK_SLACK, traveller.kept + _MINUTE)


@STEPS.then("it departs at once")
def departs_at_once(traveller: Traveller) -> None:
    now = now_of(traveller.attempt.reply)
    _expect_time(traveller, "departure", now - CLOCK_SLACK, now + CLOCK_SLACK)


@STEPS.then("it has its times and its durations")
def has_times(traveller: Traveller) -> None:
    route = traveller.route_of(traveller.attempt)
    needs = [(each, "timestamp") for each in (route.start, route.end)]
    for feature, key in (*needs, *((each, "duration_s") for each in (route.overview, *route.segments))):
        if feature:
            traveller.scene.expect(key in feature.properties, expected=f"{key} on the {feature.role}", observed="none")
