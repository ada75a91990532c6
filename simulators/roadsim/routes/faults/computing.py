"""Mistakes in reading a definition and in finding its route."""

import itertools
import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from roadsim.routes.faults.model import IN_2021, IN_DRAFT_1, Draft, editing
from roadsim.routes.interface import Interface
from roadsim.routes.orders import InvalidError, Order, OrderReader
from roadsim.routes.planner import Job, Planner
from roadsim.routes.web import Web, refusal
from roadsim.routes.writer import Writer
from roadsim.runtime.deviations import Deviation, Deviations, Original, Replies
from roadsim.runtime.messages import Reply, Request

FAULTS = Deviations()
fault = FAULTS.fault


def _changed(order: Order, **changes: Any) -> Order:
    return replace(order, query=replace(order.query, **changes))


@fault(breaks="routes.compute.accepted", on=OrderReader.position)
def heights_are_refused(_: OrderReader, position: Original, numbers: list[float]) -> Any:
    """Takes a position to be exactly two numbers."""
    if len(numbers) > 2:
        raise InvalidError("A position has two numbers.")
    return position(numbers)


@fault(breaks="routes.compute.status", on=Replies("computeRoute"))
def success_has_another_status(reply: Reply) -> None:
    """Answers 202 for a route that is to come, and 201 for one that it stored at once."""
    if "location" in reply.headers:
        reply.status += 1


@fault(breaks="routes.compute.location", on=Replies("computeRoute"))
def no_location(reply: Reply) -> None:
    """Leaves the client to find its route in the list."""
    reply.headers.pop("location", None)


@fault(breaks="routes.compute.invalid", on=Replies("computeRoute", 400))
def invalid_is_422(reply: Reply) -> None:
    """Leaves its framework's status for a body that does not validate."""
    reply.status = 422


@fault(breaks="routes.compute.invalid", on=Web.handle)
def one_waypoint_crashes(_: Web, handle: Original, request: Request) -> Any:
    """Answers 500, since it does not count the waypoints."""
    return Reply(500) if "coordinates: the value has less than 2" in (request.mistake or "") else handle(request)


@fault(breaks="routes.compute.unroutable", on=Replies("computeRoute", 422))
def no_route_is_404(reply: Reply) -> None:
    """Takes a route that it cannot find as not found."""
    reply.status = 404


@fault(breaks="routes.compute.no-crash", on=Interface.get_route)
def odd_id_crashes(_: Interface, get_route: Original, request: Request) -> Any:
    """Answers 500 when the id is not in its own form."""
    return get_route(request) if len(request.parameters["routeId"]) == 12 else Reply(500)


@fault(breaks="routes.route.crs84", on=Writer.full)
def latitude_comes_first(writer: Writer, full: Original, job: Job) -> Any:
    """Writes positions as people say them."""

    def swap(route: Draft) -> None:
        for each in route.positions():
            each.reverse()

    return editing(swap)(writer, full, job)


@fault(breaks="routes.route.ends", on=Planner.compute)
def route_runs_backwards(_: Planner, compute: Original, order: Order) -> Any:
    """Gives the line as its search walks back from the end."""
    return compute(_changed(order, waypoints=order.query.waypoints[::-1]))


@fault(breaks="routes.route.name", on=OrderReader.read)
def name_loses_its_accents(_: OrderReader, read: Original, *arguments: Any) -> Order:
    """Stores the name as ASCII."""
    order: Order = read(*arguments)
    return replace(order, name=order.name and order.name.encode("ascii", "replace").decode())


@fault(breaks="routes.preference.shortest", on=Planner.compute)
def preferences_are_swapped(_: Planner, compute: Original, order: Order) -> Any:
    """Has its two costs the wrong way round."""
    return compute(_changed(order, preference="fastest" if order.query.preference == "shortest" else "shortest"))


@fault(breaks="routes.preference.default", on=OrderReader.read)
def default_is_shortest(_: OrderReader, read: Original, inputs: Mapping[str, Any], choices: Any) -> Any:
    """Has another default than it declares."""
    return read({"preference": "shortest", **inputs}, choices)


@fault(breaks="routes.mode.default", on=OrderReader.read)
def default_is_truck(_: OrderReader, read: Original, inputs: Mapping[str, Any], choices: Any) -> Any:
    """Has another default than it lists first."""
    return read({"mode": "truck", **inputs}, choices)


@fault(breaks="routes.waypoints.input", on=OrderReader.read, editions=IN_DRAFT_1)
def at_most_four_waypoints(_: OrderReader, read: Original, inputs: Mapping[str, Any], choices: Any) -> Any:
    """Takes fewer than draft.1 demands."""
    if len(inputs["waypoints"]["coordinates"]) > 4:
        raise InvalidError("A route has at most 4 waypoints.")
    return read(inputs, choices)


@fault(breaks="routes.waypoints.input", on=OrderReader.read)
def only_two_waypoints(_: OrderReader, read: Original, inputs: Mapping[str, Any], choices: Any) -> Any:
    """Declares the class, and leaves maxItems in its schema."""
    if len(inputs["waypoints"]["coordinates"]) > 2:
        raise InvalidError("A route has 2 waypoints.")
    return read(inputs, choices)


@fault(breaks="routes.waypoints.order", on=Planner.compute)
def waypoints_are_ignored(_: Planner, compute: Original, order: Order) -> Any:
    """Routes from the first to the last."""
    return compute(_changed(order, waypoints=(order.query.waypoints[0], order.query.waypoints[-1])))


@fault(breaks="routes.waypoints.order", on=Planner.compute)
def waypoints_are_reordered(_: Planner, compute: Original, order: Order) -> Any:
    """Finds the cheapest order, as a delivery planner would."""
    start, *via, end = order.query.waypoints
    tours = ((start, *each, *via[5:], end) for each in itertools.permutations(via[:5]))
    return compute(_changed(order, waypoints=min(tours, key=lambda t: sum(map(math.dist, t, t[1:])))))


@fault(breaks="routes.height.passable", on=Planner.compute)
def height_is_ignored(_: Planner, compute: Original, order: Order) -> Any:
    """Accepts the height, and never uses it."""
    return compute(_changed(order, height_m=None))


@fault(breaks="routes.weight.passable", on=Planner.compute)
def weight_is_in_kilograms(_: Planner, compute: Original, order: Order) -> Any:
    """Reads tonnes as kilograms."""
    return compute(_changed(order, weight_t=order.query.weight_t and order.query.weight_t / 1000))


@fault(breaks="routes.obstacles.avoided", on=OrderReader.obstacles)
def only_first_obstacle_counts(_: OrderReader, obstacles: Original, polygons: list[Any]) -> Any:
    """Reads a MultiPolygon as a Polygon."""
    return obstacles(polygons[:1])


@fault(breaks="routes.time.followed", on=OrderReader.read)
def arrival_is_departure(_: OrderReader, read: Original, *arguments: Any) -> Order:
    """Ignores the type of the time."""
    order: Order = read(*arguments)
    return replace(order, is_arrival=False)


@fault(breaks="routes.time.followed", on=OrderReader.moment, editions=IN_2021)
def offset_is_dropped(_: OrderReader, moment: Original, text: str) -> Any:
    """Reads every time as UTC."""
    return moment(text[:19] + "Z")


@fault(breaks="routes.time.stated", on=Writer.full)
def ends_have_no_timestamps(writer: Writer, full: Original, job: Job) -> Any:
    """Plans for the time, and does not show it."""

    def strip(route: Draft) -> None:
        del route.start["properties"]["timestamp"], route.end["properties"]["timestamp"]

    return editing(strip)(writer, full, job)


def _refusing(name: str, capability: str) -> None:
    def refuse(interface: Interface, compute_route: Original, request: Request) -> Any:
        is_given = name in interface.offer.edition.inputs_of(request.json)
        return refusal(400, "The definition has an unknown member.") if is_given else compute_route(request)

    summary = "Declares the class, and has left the member out of a closed schema."
    FAULTS.add(
        Deviation(f"{name}-is-refused", "fault", summary, f"routes.{capability}.input", Interface.compute_route, refuse)
    )


for _name, _capability in {
    "height": "height",
    "weight": "weight",
    "obstacles": "obstacles",
    "when": "time",
    "subscriber": "callback",
}.items():
    _refusing(_name, _capability)
