"""Mistakes with stored routes, result sets, callbacks and synchronous execution."""

import json
from dataclasses import replace
from typing import Any
from weakref import WeakKeyDictionary, WeakSet

from roadsim.routes.callbacks import Callbacks
from roadsim.routes.faults.model import IN_2021
from roadsim.routes.interface import Interface
from roadsim.routes.planner import Job, Planner
from roadsim.routes.web import Web, refusal
from roadsim.routes.writer import Document, Writer, link, url_of
from roadsim.runtime.deviations import Deviations, Original, Replies
from roadsim.runtime.messages import Reply, Request

FAULTS = Deviations()
fault = FAULTS.fault
LISTS = Replies("listRoutes", 200)
_READ: WeakSet[Job] = WeakSet()
_DELETED: WeakKeyDictionary[object, list[Job]] = WeakKeyDictionary()


def is_first_read(job: Job) -> bool:
    is_first = job not in _READ
    _READ.add(job)
    return is_first


def _items(reply: Reply) -> list[Document]:
    return [each for each in reply.body["links"] if each["rel"] == "item"]


@fault(breaks="routes.list.answered", on=LISTS)
def empty_list_is_404(reply: Reply) -> None:
    """Takes no routes as not found."""
    if not _items(reply):
        reply.status = 404


@fault(breaks="routes.list.form", on=LISTS)
def list_is_bare(reply: Reply) -> None:
    """Sends the links with no object around them."""
    reply.body = reply.body["links"]


@fault(breaks="routes.list.item", on=LISTS)
def items_have_relation_route(reply: Reply) -> None:
    """Makes up its own relation."""
    for each in _items(reply):
        each["rel"] = "route"


@fault(breaks="routes.list.item", on=LISTS)
def items_lead_nowhere(reply: Reply) -> None:
    """Links to /route/, as the chapter on security spells it."""
    for each in _items(reply):
        each["href"] = each["href"].replace("/routes/", "/route/")


@fault(breaks="routes.query.unknown", on=Web.unknown_parameter)
def list_ignores_unknown_parameters(_: Web, unknown_parameter: Original, request: Request) -> Any:
    """Is strict only where its framework answers."""
    return None if request.operation == "listRoutes" else unknown_parameter(request)


@fault(breaks="routes.list.title", on=LISTS)
def titles_are_ids(reply: Reply) -> None:
    """Titles each route by its id."""
    for each in _items(reply):
        each["title"] = each["href"].rpartition("/")[2]


@fault(breaks="routes.route.answered", on=Interface.get_route)
def first_read_is_202(interface: Interface, get_route: Original, request: Request) -> Reply:
    """Tells by the HTTP status that a route is new."""
    reply: Reply = get_route(request)
    return replace(reply, status=202) if is_first_read(interface.job_of(request)) else reply


@fault(breaks="routes.rem.features", on=Interface.result, editions=IN_2021)
def running_route_has_segments(_: Interface, result: Original, job: Job, parameters: Any) -> Any:
    """Shows what it has so far."""
    document = result(job, parameters)
    return document | {"status": "running"} if job.status == "successful" and is_first_read(job) else document


@fault(breaks="routes.rem.status", on=Interface.result, editions=IN_2021)
def unfinished_is_pending(_: Interface, result: Original, job: Job, parameters: Any) -> Any:
    """Uses the word of its job queue."""
    if not is_first_read(job):
        return result(job, parameters)
    return result(replace(job, status="running"), parameters) | {"status": "pending"}


@fault(breaks="routes.rem.start", on=Interface.result, editions=IN_2021)
def running_route_starts_nowhere(_: Interface, result: Original, job: Job, parameters: Any) -> Any:
    """Has zeros for the start until there is a line."""
    if not is_first_read(job):
        return result(job, parameters)
    document = result(replace(job, status="running"), parameters)
    document["features"][0]["geometry"]["coordinates"] = [0, 0]
    return document


@fault(breaks="routes.definition.answered", on=Replies("getDefinition"))
def definition_is_missing(reply: Reply) -> None:
    """Keeps only the result."""
    reply.status, reply.body = 404, None


@fault(breaks="routes.definition.identical", on=Replies("getDefinition", 200))
def definition_gains_defaults(reply: Reply) -> None:
    """Writes out its own model of the request."""
    reply.body = json.loads(reply.body)
    reply.body.get("inputs", reply.body).setdefault("preference", "fastest")


@fault(breaks="routes.definition.identical", on=Replies("getDefinition", 200))
def definition_loses_its_obstacles(reply: Reply) -> None:
    """Stores only the small members."""
    reply.body = json.loads(reply.body)
    reply.body.get("inputs", reply.body).pop("obstacles", None)


@fault(breaks="routes.delete.answered", on=Replies("deleteRoute", 204), editions=IN_2021)
def delete_is_200(reply: Reply) -> None:
    """Confirms in words."""
    reply.status, reply.body = 200, {"deleted": True}


@fault(breaks="routes.delete.answered", on=Interface.delete_route)
def delete_is_not_allowed(*_: Any) -> Reply:
    """Declares the class, and has no such operation."""
    return refusal(405, "This path takes GET.")


@fault(breaks="routes.delete.unlisted", on=Interface.answer)
def list_is_stale(interface: Interface, answer: Original, request: Request) -> Reply:
    """Keeps its list apart from its routes, and deletes only the route."""
    deleted = _DELETED.setdefault(interface, [])
    if request.operation == "deleteRoute" and (job := interface.planner.find(request.parameters["routeId"])):
        deleted[:] = [*deleted[-100:], job]
    reply: Reply = answer(request)
    if request.operation == "listRoutes":
        reply.body["links"] += [link(url_of(each), "item") for each in deleted]
    return reply


@fault(breaks="routes.delete.gone", on=Replies("getRoute", 404))
def deleted_route_is_410(reply: Reply) -> None:
    """Says that it is gone."""
    reply.status = 410


@fault(breaks="routes.delete.cancels", on=Interface.answer)
def worker_stores_a_deleted_route(interface: Interface, answer: Original, request: Request) -> Any:
    """Does not stop the computation of a route that nobody has read, which then stores it again."""
    planner = interface.planner
    job, waiting = planner.find(request.parameters.get("routeId", "")), _DELETED.setdefault(planner, [])
    if job and is_first_read(job) and request.operation == "deleteRoute":
        waiting.append(job)
    elif request.operation == "computeRoute":
        while waiting:
            planner.enqueue(waiting.pop())
    return answer(request)


@fault(breaks="routes.delete.cancels", on=Interface.answer)
def running_route_cannot_be_deleted(interface: Interface, answer: Original, request: Request) -> Any:
    """Takes a route as running until it is first read, and cannot stop it."""
    job = interface.planner.find(request.parameters.get("routeId", ""))
    return Reply(409) if job and is_first_read(job) and request.operation == "deleteRoute" else answer(request)


@fault(breaks="routes.callback.sent", on=Callbacks.send)
def no_callback(*_: Any) -> None:
    """Accepts a subscriber, and forgets it."""


@fault(breaks="routes.callback.route", on=Callbacks.send)
def callback_is_a_notice(_: Callbacks, send: Original, url: str, route: Document) -> None:
    """Tells only that the route is ready."""
    send(url, {"status": route["status"], "links": route["links"]})


@fault(breaks="routes.result-set.full", on=Interface.result)
def any_result_set_is_overview(_: Interface, result: Original, job: Job, parameters: dict[str, str]) -> Any:
    """Looks only at whether the parameter is there."""
    return result(job, {"resultSet": "overview"} if "resultSet" in parameters else parameters)


@fault(breaks="routes.result-set.overview", on=Interface.result)
def overview_is_a_collection(_: Interface, result: Original, job: Job, parameters: dict[str, str]) -> Any:
    """Filters the collection, where one Feature is due."""
    document = result(job, parameters)
    return (
        {"type": "FeatureCollection", "features": [document]} if parameters.get("resultSet") == "overview" else document
    )


@fault(breaks="routes.result-set.segments", on=Interface.result)
def segments_start_at_the_second(_: Interface, result: Original, job: Job, parameters: dict[str, str]) -> Any:
    """Counts from 1 in a list that counts from 0."""
    return result(job, {"segment": "2"} | parameters)


@fault(breaks="routes.result-set.chain", on=Writer.linked_segment)
def segments_have_no_prev(_: Writer, linked_segment: Original, *arguments: Any) -> Document:
    """Links only forwards."""
    segment: Document = linked_segment(*arguments)
    return segment | {"links": [each for each in segment["links"] if each["rel"] != "prev"]}


@fault(breaks="routes.result-set.chain", on=Writer.linked_segment)
def prev_leads_to_the_first(_: Writer, linked_segment: Original, job: Job, *arguments: Any) -> Document:
    """Leaves the segment's number out of that link."""
    segment: Document = linked_segment(job, *arguments)
    for each in segment["links"]:
        if each["rel"] == "prev":
            each["href"] = f"{url_of(job)}?resultSet=segments"
    return segment


@fault(breaks="routes.result-set.overview", on=Interface.result)
def lone_overview_has_minutes(_: Interface, result: Original, job: Job, parameters: dict[str, str]) -> Any:
    """Writes the overview a second way, in another unit."""
    document = result(job, parameters)
    if document["type"] == "Feature" and parameters.get("resultSet") == "overview":
        document["properties"]["duration_s"] /= 60
    return document


@fault(breaks="routes.sync.input", on=Interface.compute_route)
def async_cannot_be_named(_: Interface, compute_route: Original, request: Request) -> Any:
    """Knows only the value sync."""
    return (
        refusal(422, "Only sync is supported.") if request.parameters.get("mode") == "async" else compute_route(request)
    )


@fault(breaks="routes.sync.answered", on=Interface.is_synchronous)
def sync_is_ignored(interface: Interface, *_: Any) -> bool:
    """Declares the class, and queues every route."""
    return not interface.offer.edition.is_asynchronous


@fault(breaks="routes.sync.not-stored", on=Planner.settle)
def sync_route_is_stored(planner: Planner, settle: Original, job: Job, outcome: Any) -> None:
    """Runs the usual job, and waits for it."""
    settle(job, outcome)
    if job.id is None:
        planner.store(job)


@fault(breaks="routes.sync.no-callback", on=Interface.deliver)
def sync_route_calls_back(interface: Interface, deliver: Original, job: Job) -> Any:
    """Calls the subscriber whatever the mode."""
    if job.order.subscriber:
        interface.callbacks.allow(job.order.subscriber)
        interface.call_back(job)
    return deliver(job)
