"""What must hold of every reply that carries a route."""

from collections.abc import Iterator

from roadproof.engine.checks import Check, check
from roadproof.engine.exchange import Exchange
from roadproof.suites.routes import STANDARD
from roadproof.suites.routes.rem import rules
from roadproof.suites.routes.rem.reading import Reading
from roadwire.routes.editions import GEOJSON

PREFIX = "routes.rem."
LANGUAGE, MEDIA_TYPE = "routes.route.language", "routes.route.media-type"
RULED = frozenset(
    {LANGUAGE, MEDIA_TYPE, *(each for each in STANDARD.catalogue().requirements if each.startswith(PREFIX))}
)
CONDITIONAL = {PREFIX + name: reason for name, reason in rules.CONDITIONAL.items()}


def judge_reply(exchange: Exchange, route: Reading, context: rules.Context, *, is_part: bool) -> Iterator[Check]:
    label = exchange.media_type or "none"
    yield check(MEDIA_TYPE, label == GEOJSON, expected=f"Content-Type: {GEOJSON}", observed=label)
    language = exchange.headers.get("content-language", "").strip()
    # A synchronous reply must have the content of a GET, not its headers. Only a road's name demands this one.
    is_synchronous = route.edition.is_asynchronous and exchange.method == "POST"
    if not is_synchronous or any("roadName" in each.properties for each in route.segments):
        yield check(LANGUAGE, language, expected="a Content-Language header", observed="none")
    if exchange.json_error:
        yield Check(PREFIX + "geojson", "broken", "", "a route in GeoJSON", f"a body that is {exchange.json_error}")
    else:
        yield from rules.judge_route(route, context, is_part=is_part).checks(PREFIX)
