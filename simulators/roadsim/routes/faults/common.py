"""Mistakes in what a server says of itself, and in its manners."""

from typing import Any

from roadsim.routes.interface import Interface
from roadsim.routes.web import Web, refusal
from roadsim.runtime.deviations import Deviation, Deviations, Original, Replies
from roadsim.runtime.messages import Reply, Request
from roadwire.jsontext import member
from roadwire.routes.editions import CHOICES, EDITIONS

FAULTS = Deviations()
fault = FAULTS.fault
LANDING, CONFORMANCE = Replies("getLanding", 200), Replies("getConformance", 200)


@fault(breaks="routes.landing.answered", on=LANDING)
def link_has_url_for_href(reply: Reply) -> None:
    """Adds a link in the form of its content system."""
    reply.body["links"].append({"url": "/licence", "rel": "license"})


@fault(breaks="routes.landing.links", on=LANDING)
def no_link_to_definition(reply: Reply) -> None:
    """Publishes no API definition."""
    reply.body["links"] = [each for each in reply.body["links"] if each["rel"] != "service-desc"]


@fault(breaks="routes.landing.routes-link", on=LANDING)
def routes_link_has_short_relation(reply: Reply) -> None:
    """Calls the relation routes."""
    for each in reply.body["links"]:
        if each["href"].endswith("/routes"):
            each["rel"] = "routes"


@fault(breaks="routes.api-definition.answered", on=Replies("getApi", 200))
def definition_is_a_page(reply: Reply) -> None:
    """Serves its documentation where the link promises OpenAPI."""
    reply.body, reply.media_type = b"<!doctype html><title>API</title>", "text/html"


@fault(breaks="routes.api-definition.oas30", on=CONFORMANCE)
def oas30_is_not_declared(reply: Reply) -> None:
    """Lists only the classes of Routes."""
    reply.body["conformsTo"] = [each for each in reply.body["conformsTo"] if "ogcapi-routes" in each]


@fault(breaks="routes.conformance.answered", on=CONFORMANCE)
def classes_are_links(reply: Reply) -> None:
    """Lists one class as an object."""
    reply.body["conformsTo"].append({"href": reply.body["conformsTo"][0]})


@fault(breaks="routes.conformance.core", on=CONFORMANCE)
def classes_are_requirement_classes(reply: Reply) -> None:
    """Lists /req/ where /conf/ is due."""
    reply.body["conformsTo"] = [each.replace("/conf/", "/req/") for each in reply.body["conformsTo"]]


@fault(breaks="routes.http.methods", on=Replies(status=405))
def refusal_has_no_allow(reply: Reply) -> None:
    """Answers 405 without saying what would do."""
    del reply.headers["allow"]


@fault(breaks="routes.http.head", on=Web.handle)
def head_is_refused(_: Web, handle: Original, request: Request) -> Any:
    """Routes only GET."""
    return Reply(405, headers={"allow": "GET"}) if request.method == "HEAD" else handle(request)


@fault(breaks="routes.http.etag", on=Web.dressed)
def if_none_match_is_ignored(_: Web, dressed: Original, request: Request, reply: Reply) -> Any:
    """Sends an ETag, and never looks at one."""
    request.headers.pop("if-none-match", None)
    return dressed(request, reply)


@fault(breaks="routes.query.unknown", on=Web.unknown_parameter)
def unknown_parameters_are_ignored(*_: Any) -> None:
    """Does as most web frameworks do."""


@fault(breaks="routes.query.invalid", on=Web.mistake)
def invalid_values_are_ignored(_: Web, mistake: Original, request: Request) -> Any:
    """Falls back on the default."""
    return None if request.parameters.get("f", "json") != "json" else mistake(request)


@fault(breaks="routes.route.accept-language", on=Interface.answer)
def unknown_language_is_406(_: Interface, answer: Original, request: Request) -> Any:
    """Negotiates the language strictly."""
    return answer(request) if "en" in request.headers.get("accept-language", "en") else Reply(406)


@fault(breaks="routes.route.media-type", on=Replies(status=200))
def routes_are_plain_json(reply: Reply) -> None:
    """Leaves its framework's media type."""
    reply.media_type = reply.media_type.replace("geo+json", "json")


def _without(header: str, breaks: str, name: str | None = None) -> None:
    def drop(reply: Reply) -> None:
        reply.headers.pop(header, None)

    drop.__name__, drop.__doc__ = name or f"no_{header}", f"Sends no {header.title()}."
    fault(breaks=breaks, on=Replies("getLanding") if breaks.startswith("routes.http") else Replies())(drop)


_without("etag", "routes.http.etag")
_without("access-control-allow-origin", "routes.http.cross-origin", "no_cors")
_without("link", "routes.http.link-header", "no_link_header")
_without("content-language", "routes.http.language", "landing_has_no_language")
_without("content-language", "routes.route.language", "no_content_language")


def _faults_of_choice(choice: str) -> None:
    def undeclare(interface: Interface, answer: Original, request: Request) -> Reply:
        reply: Reply = answer(request)
        if request.operation == "getConformance" and choice in interface.offer.inputs:
            *path, last = interface.offer.edition.values_path(choice)
            member(reply.body, *path)[last] = []
        return reply

    def undefine(interface: Interface, answer: Original, request: Request) -> Reply:
        reply: Reply = answer(request)
        if request.operation == "getApi" and choice in interface.offer.inputs:
            schemas = reply.body["components"]["schemas"]
            schemas.get("Inputs", schemas["Definition"])["properties"][choice] = {"type": "string"}
        return reply

    def refuse_last(interface: Interface, compute_route: Original, request: Request) -> Any:
        is_last = interface.offer.edition.inputs_of(request.json).get(choice) == interface.offer.choices[choice][-1]
        return refusal(400, f"Unknown {choice}.") if is_last else compute_route(request)

    def take_any(web: Web, mistake: Original, request: Request) -> Any:
        if f"{choice}: " not in (request.mistake or ""):
            return mistake(request)
        next(
            filter(None, (each.members(request.json) for each in EDITIONS.values() if each.inputs_of(request.json)))
        ).pop(choice, None)
        return None

    for name, summary, part, method, wrapper in (
        ("list-is-empty", "Declares the class, and none of its values.", "declared", Interface.answer, undeclare),
        ("has-no-enum", "Defines it as any text.", "defined", Interface.answer, undefine),
        (
            "is-declared-but-refused",
            "Declares a value that it does not have.",
            "input",
            Interface.compute_route,
            refuse_last,
        ),
        ("can-be-anything", "Takes an unknown value as the default.", "input", Web.mistake, take_any),
    ):
        FAULTS.add(Deviation(f"{choice}-{name}", "fault", summary, f"routes.{choice}.{part}", method, wrapper))


for _choice in CHOICES:
    _faults_of_choice(_choice)
