"""Steps that ask for a route, with a valid definition or a broken one."""

from collections.abc import Callable
from datetime import timedelta
from typing import Any

from roadproof.engine.checks import NotApplicable
from roadproof.engine.steps import Steps
from roadproof.suites.routes.rem.drawing import draw
from roadproof.suites.routes.rem.geometry import distance, is_swapped, metres, square
from roadproof.suites.routes.rem.verdicts import shown
from roadproof.suites.routes.traveller import Traveller, now_of
from roadwire.routes.editions import CAPABILITY_OF, EDITIONS, waypoints
from roadwire.routes.links import path_of, resolve
from roadwire.times import format_time

STEPS = Steps()
CAPABILITIES = {
    "routing": "core",
    "stored routes": "store",
    "deleting": "delete",
    "callbacks": "callback",
    "result sets": "result-set",
    "synchronous execution": "sync",
    "intermediate waypoints": "waypoints",
    "height restrictions": "height",
    "weight restrictions": "weight",
    "obstacles": "obstacles",
    "times": "time",
    "a choice of preference": "core",
    "a choice of engine": "engine",
    "a choice of algorithm": "algorithm",
    "a choice of dataset": "dataset",
    "a choice of mode": "mode",
}
POINT_NEMO = (-123.393, -48.877)
"""No place is farther from land."""

Inputs = Callable[[list[float], list[float]], dict[str, Any]]
"""Of the target's start and end."""
_VALID: dict[str, Inputs] = {
    "a name in several scripts": lambda *_: {"name": 'Roadproof test: Zürich → 東京 <&> "quoted"'},
    "waypoints that have a height": lambda start, end: {"waypoints": waypoints([*start, 20.5], [*end, 20.5])},
    "a vehicle of 1.5 m": lambda *_: {"height": 1.5},
    "a vehicle of 1 t": lambda *_: {"weight": 1},
    "an obstacle far away": lambda *_: {
        "obstacles": {"type": "MultiPolygon", "coordinates": [[square(POINT_NEMO, 50)]]}
    },
}
_INVALID: dict[str, Inputs] = {
    "no waypoints": lambda *_: {"waypoints": None},
    "one waypoint": lambda start, _: {"waypoints": waypoints(start)},
    "a LineString for waypoints": lambda *ends: {"waypoints": waypoints(*ends) | {"type": "LineString"}},
    "a position of one number": lambda start, end: {"waypoints": waypoints(start, end[:1])},
    "words for a position": lambda start, _: {"waypoints": waypoints(start, ["east", "north"])},
    "a latitude of 95": lambda start, end: {"waypoints": waypoints(start, [end[0], 95])},
    "a word for a height": lambda *_: {"height": "tall"},
    "a word for a weight": lambda *_: {"weight": "heavy"},
    "a negative height": lambda *_: {"height": -1},
    "a negative weight": lambda *_: {"weight": -1},
    "a Point for obstacles": lambda start, _: {"obstacles": {"type": "Point", "coordinates": start}},
    "a word for a time": lambda *_: {"when": {"timestamp": "tomorrow"}},
    "a list for a subscriber": lambda *_: {"subscriber": [7]},
}


@STEPS.given("the server offers {what}", what=CAPABILITIES)
def offers(traveller: Traveller, what: str) -> None:
    traveller.need(CAPABILITIES[what])


@STEPS.when("a route is asked for")
def ask(traveller: Traveller) -> None:
    traveller.ask()


@STEPS.given("a finished route")
@STEPS.when("another route is asked for, and awaited")
def ask_and_await(traveller: Traveller) -> None:
    traveller.route_of(traveller.ask())


@STEPS.when("it is awaited")
def await_it(traveller: Traveller) -> None:
    traveller.route_of(traveller.attempt)


@STEPS.when("a route is asked for with {what}", what=_VALID | _INVALID)
def ask_with(traveller: Traveller, what: str) -> None:
    plain, target = traveller.plain(), traveller.scene.target
    inputs = plain | (_VALID | _INVALID)[what](target["start"], target["end"])
    if inputs["name"] != plain["name"]:
        inputs["name"] = f"{plain['name']} {inputs['name']}"
    traveller.post(traveller.edition.definition({name: each for name, each in inputs.items() if each is not None}))


@STEPS.when("a route is asked for with the optional inputs")
def ask_with_options(traveller: Traveller) -> None:
    target, moment = traveller.scene.target, now_of(traveller.service.landing) + timedelta(days=3)
    inputs: dict[str, Any] = {"when": {"timestamp": format_time(moment, "seconds"), "type": "departure"}}
    for what in ("a vehicle of 1.5 m", "a vehicle of 1 t", "an obstacle far away"):
        inputs |= _VALID[what](target["start"], target["end"])
    if "shortest" in traveller.values("preference"):
        inputs["preference"] = "shortest"
    traveller.ask(**{name: each for name, each in inputs.items() if CAPABILITY_OF[name] in traveller.capabilities})


@STEPS.when("a route is asked for with a body that is not JSON")
def ask_with_garbage(traveller: Traveller) -> None:
    traveller.post(b'{"waypoints": ')


@STEPS.when("a route is asked for with the other edition's body")
def ask_in_other_edition(traveller: Traveller) -> None:
    [other] = (each for each in EDITIONS.values() if each is not traveller.edition)
    if other.capabilities(traveller.service.conformance.json):
        raise NotApplicable("The server speaks both editions.")
    traveller.post(other.definition(traveller.plain()))


@STEPS.when("a route is asked for with a member that the standard does not know")
def ask_with_extra(traveller: Traveller) -> None:
    traveller.ask(roadproofExtra={"ignore": True})


@STEPS.when("a route to the middle of the ocean is asked for")
def ask_off_network(traveller: Traveller) -> None:
    # Otherwise a server with no routes at all would be blamed for this too.
    traveller.route_of(traveller.ask())
    traveller.ask(waypoints=waypoints(traveller.scene.target["start"], POINT_NEMO))


@STEPS.then("the definition is accepted")
def is_accepted(traveller: Traveller) -> None:
    reply = traveller.attempt.reply
    traveller.scene.expect(reply.is_success or reply.status == 422, expected="a success", observed=reply.summary)
    traveller.route_of(traveller.attempt)


@STEPS.then("the definition is accepted, or a warning is due")
def is_accepted_or_warns(traveller: Traveller) -> None:
    if (reply := traveller.attempt.reply).status == 400:
        message = "The schema allows further members, but the text says only that they can be ignored."
        traveller.scene.caution(message, expected="a success", observed=reply.summary)
    else:
        is_accepted(traveller)


@STEPS.then("the reply to it is {status:d}")
def reply_to_it_is(traveller: Traveller, status: int) -> None:
    reply = traveller.attempt.reply
    if status < 300 and not reply.is_success:
        traveller.route_of(traveller.attempt)
    traveller.scene.expect(reply.status == status, expected=str(status), observed=reply.summary, evidence=reply)


@STEPS.then("it is refused as invalid")
def is_invalid(traveller: Traveller) -> None:
    if (reply := traveller.attempt.reply).status in (404, 405):
        traveller.route_of(traveller.ask())
    traveller.scene.expect(reply.status == 400, expected="400", observed=reply.summary, evidence=reply)


@STEPS.then("it is refused as invalid, or has no route")
def is_invalid_or_unroutable(traveller: Traveller) -> None:
    if traveller.attempt.reply.is_success:
        traveller.finish(traveller.attempt)
    if traveller.attempt.is_unroutable:
        raise NotApplicable("The server takes the definition as valid, which its schema allows.")
    is_invalid(traveller)


@STEPS.then("the server says that it has no route")
def is_unroutable(traveller: Traveller) -> None:
    attempt, is_asynchronous = traveller.attempt, traveller.edition.is_asynchronous
    if attempt.reply.is_success:
        reading = traveller.finish(attempt).reading
        if reading and reading.line and not attempt.is_unroutable:
            raise NotApplicable("The server finds a route even to the middle of the ocean.")
    holds = attempt.reply.status == 422 or (is_asynchronous and attempt.is_unroutable)
    expected = "422, or later the status failed" if is_asynchronous else "422"
    traveller.scene.expect(holds, expected=expected, observed=(attempt.last or attempt.reply).summary)


@STEPS.then("its Location names the new route")
def has_location(traveller: Traveller) -> None:
    attempt, scene = traveller.attempt, traveller.scene
    if not attempt.reply.is_success:
        traveller.route_of(attempt)
    url = resolve(attempt.reply.url, text := attempt.reply.headers.get("location"))
    holds = text and url and "/routes/" in path_of(url)
    scene.expect(holds, expected="a Location below /routes", observed=text or "none", evidence=attempt.reply)
    reply = traveller.fetch(attempt)
    scene.expect(reply.status != 404, expected="the route at its Location", observed=reply.summary)


@STEPS.then("they keep the rules of the Route Exchange Model")
def keeps_the_model(traveller: Traveller) -> None:
    """The rules have judged them, as they do every route. This draws the first."""
    attempt = traveller.attempts[0]
    traveller.scene.figures += draw("From start to end", {"the route": traveller.route_of(attempt)}, attempt.waypoints)


@STEPS.then("its positions have the longitude first")
def has_longitude_first(traveller: Traveller) -> None:
    line, start = traveller.route_of(traveller.attempt).line, traveller.scene.target["start"]
    first = line.positions[0] if line else ()
    holds = not is_swapped(first, start, traveller.near_metres)
    traveller.scene.expect(holds, expected=f"a start near {shown(start)}", observed=shown(first))


@STEPS.then("it leads from the start to the end")
def joins_the_ends(traveller: Traveller) -> None:
    line, near = traveller.placed_line(traveller.attempt), traveller.near_metres
    for key, index in (("start", 0), ("end", -1)):
        place, asked = line.positions[index], traveller.scene.target[key]
        gap = distance(place, asked)
        expected = f"its {key} within {near:g} m of {shown(asked)} (near_metres)"
        traveller.scene.expect(gap <= near, expected=expected, observed=f"{shown(place)}, {metres(gap)} away")


@STEPS.then("it has the name that was given")
def has_its_name(traveller: Traveller) -> None:
    name, given = traveller.route_of(traveller.attempt).document.get("name"), traveller.attempt.inputs["name"]
    traveller.scene.expect(name == given, expected=shown(given), observed=shown(name))


@STEPS.when("a route is asked for and read in a language that no server has")
def ask_in_klingon(traveller: Traveller) -> None:
    headers = {"accept-language": "tlh"}
    traveller.route_of(traveller.ask())
    attempt = traveller.ask(headers=headers)
    is_later = traveller.edition.is_asynchronous and attempt.reply.is_success
    traveller.replies.append(traveller.fetch(traveller.finish(attempt), headers) if is_later else attempt.reply)


@STEPS.then("the reply is a success")
def reply_is_a_success(traveller: Traveller) -> None:
    reply = traveller.replies[-1]
    traveller.scene.expect(reply.is_success, expected="a success", observed=reply.summary, evidence=reply)
