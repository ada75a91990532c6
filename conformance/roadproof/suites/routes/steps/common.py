"""Steps for what Routes inherits from OGC API - Common."""

from functools import cache

from roadproof.engine.checks import Blocked, NotApplicable
from roadproof.engine.contract import Contract
from roadproof.engine.steps import Steps
from roadproof.suites.routes.service import CONFORMANCE_RELATIONS, below, with_query
from roadproof.suites.routes.traveller import Traveller
from roadwire.jsontext import member
from roadwire.openapi import JSON, media_type
from roadwire.routes.editions import Edition, declared_classes
from roadwire.routes.links import Link, links_of

STEPS = Steps()
_RESOURCES = {
    "landing page": ("getLanding", "/"),
    "conformance declaration": ("getConformance", "/conformance"),
    "list of routes": ("listRoutes", "/routes"),
}
_NONSENSE = "roadproof-nonsense"
_LANGUAGE_PARAMETERS = ("lang", "language", "locale")
"""They stand in for Accept-Language, for which the standard demands a fallback."""
_OTHER_SITE = "https://roadproof.invalid"


@cache
def contract_of(edition: Edition) -> Contract:
    return Contract(edition.api)


def _url(traveller: Traveller, resource: str) -> str:
    if resource == "list of routes":
        traveller.need("store")
        return traveller.routes_url
    return (traveller.service.landing if resource == "landing page" else traveller.service.conformance).url


def _links(traveller: Traveller, *relations: str) -> list[Link]:
    return links_of(traveller.replies[-1].json, traveller.replies[-1].url, *relations)


@STEPS.when("the {resource} is read", resource=_RESOURCES)
def read(traveller: Traveller, resource: str) -> None:
    traveller.replies.append(traveller.get(_url(traveller, resource), _RESOURCES[resource][0]))


@STEPS.then("the reply is {status:d}")
def reply_is(traveller: Traveller, status: int) -> None:
    for reply in traveller.replies:
        traveller.scene.expect(reply.status == status, expected=str(status), observed=reply.summary, evidence=reply)


@STEPS.then("it has the form that the standard gives")
def has_its_form(traveller: Traveller) -> None:
    reply, scene = traveller.replies[-1], traveller.scene
    if reply.status != 200:
        raise Blocked(f"The scenario needs 200, and got {reply.summary}")
    scene.expect(not reply.json_error, expected="JSON", observed=f"a body that is {reply.json_error}")
    for mistake in contract_of(traveller.edition).mistakes(reply)[:1]:
        scene.fail(expected=f"{mistake.place}: {mistake.expected}", observed=mistake.observed)


@STEPS.then("it links to the API definition and to the conformance declaration")
def links_to_basics(traveller: Traveller) -> None:
    scene, relation = traveller.scene, traveller.edition.conformance_relation
    observed = f"the relations {', '.join(dict.fromkeys(each.relation for each in _links(traveller))) or 'of no link'}"
    scene.expect(
        _links(traveller, "service-desc", "service-doc"), expected="service-desc or service-doc", observed=observed
    )
    scene.expect(_links(traveller, *CONFORMANCE_RELATIONS), expected=f"the relation {relation}", observed=observed)
    if not _links(traveller, relation):
        scene.caution("It has the other edition's relation.", expected=f"the relation {relation}", observed=observed)


@STEPS.then("it links to the routes")
def links_to_routes(traveller: Traveller) -> None:
    links = _links(traveller, relation := traveller.edition.routes_relation)
    observed = f"one to {links[0].url}" if links else "no link with that relation"
    holds = any(each.path.endswith("/routes") for each in links)
    traveller.scene.expect(holds, expected=f"a link to /routes with the relation {relation}", observed=observed)


@STEPS.then("it lists the class Core of this edition")
def lists_core(traveller: Traveller) -> None:
    declared, core = declared_classes(traveller.replies[-1].json), traveller.edition.uri("core")
    if not isinstance(member(traveller.replies[-1].json, "conformsTo"), list):
        raise Blocked("The scenario needs a conformance declaration with conformsTo.")
    traveller.scene.expect(core in declared, expected=core, observed=f"{len(declared)} other classes")


@STEPS.then("each API definition that it links to comes in the link's media type")
def definitions_answer(traveller: Traveller) -> None:
    scene, links = traveller.scene, _links(traveller, "service-desc", "service-doc")
    if not links:
        raise Blocked("The landing page links to no API definition.")
    for link in links[:10]:
        expected = f"200 with {link.type or 'the definition'}"
        try:
            reply = traveller.get(link.url, headers={"accept": link.type or "*/*"})
        except Blocked as end:
            scene.caution("It may be readable from elsewhere, or with a login.", expected=expected, observed=str(end))
            continue
        scene.expect(reply.status == 200 and reply.body, expected=expected, observed=reply.summary)
        wanted, observed = (
            media_type(link.type) or reply.media_type,
            f"200 with {reply.media_type or 'no Content-Type'}",
        )
        if wanted != reply.media_type and any(s in wanted and s in reply.media_type for s in ("json", "yaml")):
            scene.caution("The syntax is right, but the label is another.", expected=expected, observed=observed)
        else:
            scene.expect(wanted == reply.media_type, expected=expected, observed=observed)


@STEPS.then("an OpenAPI 3.0 definition goes with the class oas30")
def declares_oas30(traveller: Traveller) -> None:
    if not traveller.description().version.startswith("3.0"):
        raise NotApplicable("The server links to no OpenAPI 3.0 document in JSON.")
    holds = any(each.endswith("/oas30") for each in declared_classes(traveller.replies[-1].json))
    traveller.scene.expect(
        holds, expected="a class that ends in /oas30", observed="none", evidence=traveller.replies[-1]
    )


@STEPS.when("the conformance declaration is posted to")
def post_to_conformance(traveller: Traveller) -> None:
    traveller.replies.append(
        traveller.scene.call("POST", below(traveller.service.landing.url, "conformance"), None, body={})
    )


@STEPS.then("the method is refused as HTTP has it")
def method_is_refused(traveller: Traveller) -> None:
    reply, scene, expected = traveller.replies[-1], traveller.scene, "405 with an Allow header"
    if reply.status == 405:
        scene.expect("allow" in reply.headers, expected=expected, observed="405 with none")
    elif reply.is_refusal or reply.status == 501:
        raise NotApplicable(f"It is refused with {reply.status}, of which HTTP asks nothing more.")
    else:
        scene.caution("HTTP only advises 405.", expected=expected, observed=reply.summary)


@STEPS.when("the {resource} is read with a parameter that the API definition lacks", resource=_RESOURCES)
def read_with_unknown(traveller: Traveller, resource: str) -> None:
    url, schemas = _url(traveller, resource), traveller.description().query_parameters(_RESOURCES[resource][1]).values()
    if any(member(each, "type") == "object" and member(each, "additionalProperties") is not False for each in schemas):
        raise NotApplicable("The API definition allows parameters of any name.")
    if not traveller.get(url).is_success:
        raise Blocked(f"The scenario needs the {resource}, which cannot be read.")
    traveller.replies.append(traveller.get(with_query(url, roadproofUnknown="1")))


@STEPS.when("the {resource} is read with values that the API definition does not list", resource=_RESOURCES)
def read_with_invalid(traveller: Traveller, resource: str) -> None:
    url, parameters = _url(traveller, resource), traveller.description().query_parameters(_RESOURCES[resource][1])
    listed = [name for name, schema in parameters.items() if member(schema, "enum")]
    if not (names := [name for name in listed if name.lower() not in _LANGUAGE_PARAMETERS][:5]):
        raise NotApplicable("The API definition gives it no parameter with a list of values.")
    traveller.replies += [traveller.get(with_query(url.partition("?")[0], **{name: _NONSENSE})) for name in names]


@STEPS.when("the head of the {resource} is read", resource=_RESOURCES)
def read_head(traveller: Traveller, resource: str) -> None:
    traveller.replies.append(traveller.scene.call("HEAD", _url(traveller, resource), None))


@STEPS.when("a page of another site reads the landing page")
def read_cross_origin(traveller: Traveller) -> None:
    traveller.replies.append(
        traveller.scene.call("GET", _url(traveller, "landing page"), None, headers={"origin": _OTHER_SITE})
    )


@STEPS.then("the reply allows that site")
def allows_origin(traveller: Traveller) -> None:
    allowed = traveller.replies[-1].headers.get("access-control-allow-origin")
    traveller.scene.expect(
        allowed in ("*", _OTHER_SITE), expected="Access-Control-Allow-Origin", observed=allowed or "none"
    )


@STEPS.then("the reply has the header {name}", name=("ETag", "Link", "Content-Language"))
def has_header(traveller: Traveller, name: str) -> None:
    traveller.scene.expect(
        traveller.replies[-1].headers.get(name.lower()), expected=f"the header {name}", observed="none"
    )


@STEPS.then("it is not sent again to a client that has it")
def is_not_modified(traveller: Traveller) -> None:
    first = traveller.replies[-1]
    again = traveller.get(first.url, headers={"accept": JSON, "if-none-match": first.headers["etag"]})
    has_changed = again.status == 200 and again.headers.get("etag") != first.headers["etag"]
    traveller.scene.expect(
        again.status == 304 or has_changed, expected="304", observed=f"{again.status} with the same ETag"
    )
