"""Steps that give a client a reply which is valid, but which it may not have met."""

import itertools
import re
from collections.abc import Callable
from typing import Any

from roadproof.engine.checks import Blocked, LeftOut, NotApplicable
from roadproof.engine.clients.examiner import LINGER_SECONDS, Examiner, fate
from roadproof.engine.clients.rig import Seen
from roadproof.engine.steps import Steps
from roadproof.suites.routes.client.rig import ASK, READ, Habits, TravellerRig
from roadproof.suites.routes.client.rules import needs_of
from roadwire.jsontext import member
from roadwire.routes.links import path_of

STEPS = Steps()
Server = Examiner[TravellerRig]
MAX_READS_OF_FAILED = 3
_STACK_TRACE = re.compile(
    r"Traceback \(most recent call last\)|Exception in thread|Unhandled exception|^panic: |panicked at|^\s+at .+:\d+",
    re.MULTILINE,
)


def _habits(server: Server) -> Habits:
    """A client that tries and never gets a route has left nothing out by choice."""
    habits: Habits = server.undisturbed().facts
    if habits.refusal:
        raise Blocked(f"The client never got a route. Its last definition got {habits.refusal}")
    return habits


def _provoke(server: Server, operation: str, prepare: Callable[[TravellerRig], None]) -> None:
    habits = _habits(server)
    if operation == READ and habits.is_synchronous and READ not in habits.first_use:
        raise NotApplicable("The client asks for its routes synchronously.")
    if operation not in habits.first_use:
        what = "asked for" if operation == ASK else "read"
        raise LeftOut(f"The client never {what} a route with success while it was watched.")
    prepare(rig := server.rig)
    rig.start()
    if not rig.await_client(rig.provoked, habits.first_use[operation]):
        raise Blocked(f"Started again, the client never got as far: it {fate(rig.exit_status)}.")
    server.scene.evidence = lambda: rig.provoked()[-1].exchange


@STEPS.when("its route is first {statuses}", statuses=("accepted, then running", "running, as the example shows it"))
def route_takes_time(server: Server, statuses: str) -> None:
    if server.undisturbed().facts.is_called_back:
        raise NotApplicable("The client is called back, so it need not poll.")
    due = ["accepted", "running"] if statuses.startswith("accepted") else ["running"]
    _provoke(server, READ, lambda rig: rig.show_first_route_as(iter(due), as_example="example" in statuses))


@STEPS.then("the client reads it until it is successful")
def polls_to_the_end(server: Server) -> None:
    rig, path = server.rig, path_of(server.rig.provoked()[0].exchange.url)

    def reads() -> list[Seen]:
        return [each for each in rig.served(READ) if path_of(each.exchange.url) == path]

    while (so_far := reads()) and all(each.is_provoked for each in so_far):
        count = len(so_far)
        has_read_again = rig.await_client(lambda count=count: len(reads()) > count)  # type: ignore[misc]
        observed = f"none after the status {member(so_far[-1].exchange.json, 'status')}"
        observed += f", and it {fate(rig.exit_status)}" if rig.client else ""
        server.scene.expect(has_read_again, expected="another GET of the route", observed=observed)
    # A later read may find that the client has deleted it.
    finished = next(each.exchange for each in so_far if not each.is_provoked)
    server.scene.expect(finished.is_success, expected="the finished route", observed=finished.summary)


@STEPS.when("its route fails")
def route_fails(server: Server) -> None:
    _provoke(server, READ, lambda rig: rig.show_first_route_as(itertools.repeat("failed")))


@STEPS.then("the client stops reading it")
def stops_reading(server: Server) -> None:
    rig = server.rig

    def is_stuck() -> bool:
        return len(rig.provoked()) > MAX_READS_OF_FAILED

    def has_moved_on() -> bool:
        return rig.has_exited or rig.served(ASK)[-1].at > rig.provoked()[0].at

    rig.until(lambda: is_stuck() or has_moved_on(), server.subject.timeout / 3 + LINGER_SECONDS)
    observed = f"{len(rig.provoked())} reads of a route that has failed"
    server.scene.expect(not is_stuck(), expected="an end to the polling", observed=observed)


@STEPS.when("its definition gets 422")
def definition_is_unroutable(server: Server) -> None:
    _provoke(server, ASK, TravellerRig.refuse_once)


@STEPS.when("its Location is relative")
def location_is_relative(server: Server) -> None:
    _provoke(server, READ, TravellerRig.give_relative_location_once)


@STEPS.then("the client reads the route")
def reads_the_route(server: Server) -> None:
    rig, path = server.rig, server.rig.provoked()[0].exchange.headers.get("location")
    holds = rig.await_client(lambda: any(path_of(each.exchange.url) == path for each in rig.served(READ)))
    server.scene.expect(
        holds, expected=f"GET {path}", observed=f"none, and it {fate(rig.exit_status)}" if rig.client else "none"
    )


def _with_extras(route: Any) -> None:
    route["supplier"] = {"build": 7}
    for feature in route["features"]:
        feature["properties"]["levelOfDetail"] = "full"


def _with_heights(route: Any) -> None:
    for geometry in (each["geometry"] for each in route["features"]):
        for each in geometry["coordinates"] if geometry["type"] == "LineString" else [geometry["coordinates"]]:
            each.append(12.5)


def _bare(route: Any) -> None:
    for feature in route["features"]:
        for key in ("roadName", "instructions", "speedLimit", "speedLimitUnit", "processingTime", "comment"):
            feature["properties"].pop(key, None)


def _reordered(route: Any) -> None:
    overview, start, *segments, end = route["features"]
    route["features"] = [start, end, *segments, overview]


_ODD_ROUTES = {
    "further members": _with_extras,
    "heights": _with_heights,
    "no optional properties": _bare,
    "its overview last": _reordered,
}


@STEPS.when("its route comes with {oddity}", oddity=_ODD_ROUTES)
def route_is_odd(server: Server, oddity: str) -> None:
    operation = ASK if server.undisturbed().facts.is_synchronous else READ
    _provoke(server, operation, lambda rig: rig.edit_route_once(operation, _ODD_ROUTES[oddity]))


@STEPS.then("the client carries on")
def carries_on(server: Server, *, may_report: bool = False) -> None:
    rig, expected = server.rig, "a client that carries on" + (", or that reports it and ends" if may_report else "")
    if rig.client is None:
        at = rig.provoked()[0].at
        server.scene.expect(
            rig.await_client(lambda: rig.seen[-1].at > at), expected=expected, observed="no further request"
        )
        return
    change = server.change_of_fate()
    # A program that asks for one route may well end with an error status when it gets none, or try again.
    is_report = may_report and server.undisturbed().exit_status is not None and (rig.exit_status or 0) >= 0
    if change and is_report:
        change = f"{change}, with a stack trace" if rig.has_exited and _STACK_TRACE.search(rig.output) else None
    server.scene.expect(change is None, expected=expected, observed=change or "")


@STEPS.then("the client carries on, or reports it")
def carries_on_or_reports(server: Server) -> None:
    carries_on(server, may_report=True)


@STEPS.when("the server declares only Core")
def declares_only_core(server: Server) -> None:
    if ASK not in _habits(server).first_use:
        raise LeftOut("The client never asked for a route with success while it was watched.")
    rig = server.rig
    rig.on_loop(lambda: rig.simulator.offer("core"))
    rig.start()
    rig.await_client(lambda: rig.served(ASK), server.undisturbed().facts.first_use[ASK])
    rig.until(lambda: rig.has_exited or len(rig.served(ASK)) > 1, server.undisturbed().seconds)


@STEPS.then("the client uses nothing else")
def uses_only_core(server: Server) -> None:
    rig, scene = server.rig, server.scene
    if not rig.seen:
        raise Blocked(f"Started again, the client made no request: it {fate(rig.exit_status)}.")
    # A device may hold a declaration from before.
    if (
        rig.client is None
        and not rig.served("getConformance")
        and "getConformance" in server.undisturbed().facts.first_use
    ):
        raise LeftOut("The device did not read the conformance declaration again.")
    for exchange in (each.exchange for each in rig.seen[:]):
        needs = [
            f"{words}, of the class {rig.edition.classes[name]}"
            for name, words in needs_of(exchange, rig.edition).items()
        ]
        scene.expect(not needs, expected="only what Core has", observed="; ".join(needs), evidence=exchange)
