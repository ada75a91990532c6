"""What a routing server is free to do."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from roadsim.routes.faults.model import IN_2021, IN_DRAFT_1
from roadsim.routes.faults.stored import is_first_read
from roadsim.routes.interface import Interface
from roadsim.routes.orders import InvalidError, Order, OrderReader
from roadsim.routes.planner import Job, Planner
from roadsim.routes.web import Web
from roadsim.runtime.deviations import Deviation, Deviations, Original, Replies
from roadsim.runtime.messages import Reply, Request
from roadwire.jsontext import member
from roadwire.routes.editions import CHOICES

VARIATIONS = Deviations()
variation = VARIATIONS.variation

for _edition, _classes in ((IN_2021, "delete-route"), (IN_DRAFT_1, "core")):
    _name, _summary = f"few-classes-{_edition[0].replace('.', '-')}", "Has as few classes as can leave nothing behind."
    VARIATIONS.add(Deviation(_name, "variation", _summary, settings={"classes": _classes}, editions=_edition))


@variation(on=Web.dressed)
def links_are_relative(web: Web, dressed: Original, request: Request, reply: Reply) -> Any:
    """Gives links and Location as paths, and spells OGC's relations in capitals."""
    origin = web.origin(request)
    for each in member(reply.body, "links") or ():
        each |= {"href": each["href"].removeprefix(origin), "rel": each["rel"].replace("/ogc/", "/OGC/")}
    if "location" in reply.headers:
        reply.headers["location"] = reply.headers["location"].removeprefix(origin)
    return dressed(request, reply)


@variation(on=Interface.answer)
def links_name_the_format(_: Interface, answer: Original, request: Request) -> Reply:
    """Adds f=json to its links, links to its data twice, and ends each media type with a charset."""
    reply: Reply = answer(request)
    for each in member(reply.body, "links") or ():
        each["href"] += "&f=json" if "?" in each["href"] else "?f=json"
    if request.operation == "getLanding":
        reply.body["links"].insert(0, {"href": "/collections", "rel": "data", "type": "application/json"})
    return replace(reply, media_type=f"{reply.media_type}; charset=utf-8")


@variation(on=Planner.admit, editions=IN_2021)
def unroutable_fails_later(planner: Planner, _: Original, order: Order, definition: bytes, origin: str) -> Job:
    """Accepts a route off the network, which then fails."""
    return Job(order, definition, origin, planner.clock.ticks())


@variation(on=Interface.result, editions=IN_2021)
def first_read_is_accepted(_: Interface, result: Original, job: Job, parameters: Any) -> Any:
    """Is never done when it is first asked."""
    return result(replace(job, status="accepted") if is_first_read(job) else job, parameters)


@variation(on=OrderReader.read, editions=IN_2021)
def at_most_three_waypoints(_: OrderReader, read: Original, inputs: Mapping[str, Any], choices: Any) -> Any:
    """Takes as few as the class allows."""
    if len(inputs["waypoints"]["coordinates"]) > 3:
        raise InvalidError("A route has at most 3 waypoints.")
    return read(inputs, choices)


@variation(on=Interface.delete_route, editions=IN_DRAFT_1)
def delete_is_queued(interface: Interface, _: Original, request: Request) -> Reply:
    """Answers 202, and deletes a moment later."""
    job = interface.job_of(request)
    interface.planner.clock.call_later(0.05, lambda: interface.planner.delete(job))
    return Reply(202)


@variation(on=Replies("getDefinition", 200))
def definition_is_reformatted(reply: Reply) -> None:
    """Gives the same JSON with other white space."""
    reply.body = reply.body.replace(b'{"', b'{\n  "', 1)


@variation(on=Replies("getApi", 200))
def api_definition_is_generated(reply: Reply) -> None:
    """Has each enum, with null in it, behind a reference that the default stands beside, and nests allOf."""
    schemas = reply.body["components"]["schemas"]
    name = "Inputs" if "Inputs" in schemas else "Definition"
    members = schemas[name]["properties"]
    for choice in members.keys() & CHOICES:
        schemas[choice] = {"type": "string", "nullable": True, "enum": [*members[choice]["enum"], None]}
        members[choice] = {"$ref": f"#/components/schemas/{choice}", "default": members[choice]["default"]}
    waypoints = {"waypoints": members.pop("waypoints")}
    schemas[name] = {"properties": waypoints, "allOf": [{"allOf": [schemas[name]]}]}


@variation(on=Web.handle)
def posts_are_redirected(_: Web, handle: Original, request: Request) -> Any:
    """Answers 307 until a definition is posted to the URL that names the format."""
    if request.operation != "computeRoute" or "f" in request.parameters:
        return handle(request)
    return Reply(307, headers={"location": f"/routes?f=json&{request.query_string}".rstrip("&")})


@variation(on=Replies("computeRoute", 200), editions=IN_2021)
def synchronous_route_has_no_words(reply: Reply) -> None:
    """Names no road there, and so no language."""
    del reply.headers["content-language"]
    for feature in reply.body["features"]:
        feature["properties"].pop("roadName", None)


@variation(on=Interface.call_back, editions=IN_2021)
def progress_is_called_back(interface: Interface, call_back: Original, job: Job) -> None:
    """Tells the subscriber that the route is running, and a moment later sends it."""
    call_back(replace(job, status="running"))
    interface.planner.clock.call_later(0.1, lambda: call_back(job))
