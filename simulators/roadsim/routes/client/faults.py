"""Believable mistakes of a client, and legal oddities."""

from dataclasses import replace
from typing import Any

import httpx

from roadsim.routes.client.traveller import Server, Traveller
from roadsim.runtime.deviations import Deviations, Original

DEVIATIONS = Deviations()
fault, variation = DEVIATIONS.fault, DEVIATIONS.variation


@fault(breaks="routes.client.definition", on=Traveller.inputs)
def multipoint_in_wrong_case(_: Traveller, inputs: Original, server: Server) -> Any:
    """Writes Multipoint, as a public client does."""
    found = inputs(server)
    return found | {"waypoints": found["waypoints"] | {"type": "Multipoint"}}


@fault(breaks="routes.client.definition", on=Traveller.inputs)
def height_is_text(_: Traveller, inputs: Original, server: Server) -> Any:
    """Sends a form field as it was typed."""
    return inputs(server) | {"height": "2.5"}


@fault(breaks="routes.client.positions", on=Traveller.position)
def latitude_comes_first(_: Traveller, position: Original, key: str) -> Any:
    """Sends positions as its map library has them."""
    return position(key)[::-1]


@fault(breaks="routes.client.media-type", on=Traveller.send)
def definition_is_a_form(_: Traveller, send: Original, *arguments: Any, **options: Any) -> Any:
    """Leaves the media type that curl gives a body."""
    return send(*arguments, headers={"content-type": "application/x-www-form-urlencoded"}, **options)


@fault(breaks="routes.client.parameters", on=Traveller.send)
def cache_is_busted(_: Traveller, send: Original, *arguments: Any, **options: Any) -> Any:
    """Adds a parameter of its own, to get past caches."""
    return send(*arguments, params={"_": "1"}, **options)


@fault(breaks="routes.client.declared-values", on=Traveller.inputs)
def preference_is_its_own(_: Traveller, inputs: Original, server: Server) -> Any:
    """Asks for what another server had."""
    return inputs(server) | {"preference": "scenic"}


@fault(breaks="routes.client.declared-classes", on=Traveller.inputs)
def always_sends_height(_: Traveller, inputs: Original, server: Server) -> Any:
    """Trusts that any server heeds the vehicle's height."""
    return inputs(server) | {"height": 2.5}


@fault(breaks="routes.client.declared-classes", on=Traveller.travel)
def always_deletes(_: Traveller, travel: Original, server: Server) -> Any:
    """Trusts that any server can delete."""
    return travel(replace(server, capabilities=server.capabilities | {"delete"}))


@fault(breaks="routes.client.location", on=Traveller.location)
def id_is_guessed(_: Traveller, __: Original, reply: httpx.Response) -> str:
    """Takes the first route to have the id 1."""
    return f"{reply.url}/1"


@fault(breaks="routes.client.relative-location", on=Traveller.location)
def location_must_be_absolute(_: Traveller, location: Original, reply: httpx.Response) -> Any:
    """Hands the header to its HTTP library as it is."""
    return location(reply) if reply.headers.get("location", "").startswith("http") else None


@fault(breaks="routes.client.polls", on=Traveller.is_finished)
def only_accepted_is_unfinished(_: Traveller, __: Original, route: Any) -> Any:
    """Has never seen the status running."""
    return route["status"] != "accepted"


@fault(breaks="routes.client.example-overview", on=Traveller.is_finished)
def overview_means_finished(_: Traveller, is_finished: Original, route: Any) -> Any:
    """Looks for an overview instead of at the status."""
    return is_finished(route) or len(route["features"]) > 2


@fault(breaks="routes.client.failed", on=Traveller.is_finished)
def waits_for_success(_: Traveller, __: Original, route: Any) -> Any:
    """Polls until the route is successful, which a failed one never is."""
    return route["status"] == "successful"


@fault(breaks="routes.client.failed", on=Traveller.show)
def failed_route_crashes(client: Traveller, _: Original, route: Any, edition: Any) -> None:
    """Takes for granted that a finished route has a length."""
    client.say(
        str(max(each["properties"]["length_m"] for each in route["features"] if "length_m" in each["properties"]))
    )


@fault(breaks="routes.client.unroutable", on=Traveller.take_refusal)
def refusal_crashes(_: Traveller, __: Original, reply: httpx.Response) -> None:
    """Has no case for an error."""
    raise RuntimeError(f"unexpected status {reply.status_code}")


@fault(breaks="routes.client.any-route", on=Traveller.show)
def overview_must_be_first(client: Traveller, show: Original, route: Any, edition: Any) -> None:
    """Takes the first feature as the overview."""
    client.say(str(route["features"][0]["properties"]["length_m"])) if len(route["features"]) > 2 else show(
        route, edition
    )


@variation(on=Traveller.travel)
def prefers_synchronous(_: Traveller, travel: Original, server: Server) -> Any:
    """Asks for the route in the reply wherever the server offers that."""
    return travel(replace(server, routes_url=server.routes_url + "?mode=sync" * ("sync" in server.capabilities)))


@variation(on=Traveller.inputs)
def sends_extras(_: Traveller, inputs: Original, server: Server) -> Any:
    """Gives its waypoints a height, and adds a member of its own."""
    found = inputs(server)
    places = [[*each, 20.0] for each in found["waypoints"]["coordinates"]]
    return found | {"waypoints": found["waypoints"] | {"coordinates": places}, "fleet": "samples"}
