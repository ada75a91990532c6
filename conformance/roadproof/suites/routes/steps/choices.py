"""Steps for the inputs whose values a server declares: preference, mode, engine, algorithm and dataset."""

from roadproof.engine.checks import Blocked, NotApplicable
from roadproof.engine.steps import Steps
from roadproof.suites.routes.description import listed_values
from roadproof.suites.routes.rem.drawing import draw
from roadproof.suites.routes.rem.geometry import metres
from roadproof.suites.routes.rem.reading import Reading
from roadproof.suites.routes.rem.verdicts import shown
from roadproof.suites.routes.traveller import Traveller
from roadwire.jsontext import member
from roadwire.routes.editions import CHOICES

STEPS = Steps()
MAX_VALUES = 10
STANDARD_PREFERENCES = ("fastest", "shortest")
"""Every server of 2021 has them."""
_SAME_WAY_METRES = 25


def _values(traveller: Traveller, choice: str) -> list[str]:
    fixed = STANDARD_PREFERENCES if choice == "preference" and traveller.edition.is_asynchronous else ()
    if not (values := list(dict.fromkeys([*traveller.values(choice), *fixed]))):
        raise Blocked(f"The conformance declaration lists no {choice}.")
    return values[:MAX_VALUES]


@STEPS.then("it lists each {choice}", choice=CHOICES)
def lists_values(traveller: Traveller, choice: str) -> None:
    document, path = traveller.replies[-1].json, traveller.edition.values_path(choice)
    if not traveller.edition.capabilities(document):
        raise Blocked("The conformance declaration has no class of this edition.")
    given, place = member(document, *path), " > ".join(path)
    holds = given and given == traveller.edition.values(document, choice)
    traveller.scene.expect(
        holds, expected=f"a list of text under {place}", observed="none" if given is None else shown(given)
    )
    if choice == "preference" and traveller.edition.is_asynchronous:
        holds = set(STANDARD_PREFERENCES) <= set(given)
        traveller.scene.expect(holds, expected="at least fastest and shortest", observed=shown(given))


@STEPS.then("the API definition has the same {choice} values, and a default", choice=CHOICES)
def definition_has_values(traveller: Traveller, choice: str) -> None:
    values, schemas = traveller.values(choice), traveller.description().inputs(traveller.edition)
    if schemas is None or (
        choice in schemas and not member(schemas[choice], "type") and not member(schemas[choice], "enum")
    ):
        raise NotApplicable("The server links to no OpenAPI document in JSON that holds the schema of a definition.")
    if not values:
        raise Blocked(f"The conformance declaration lists no {choice}.")
    default = member(schemas.get(choice), "default")
    holds = set(listed_values(schemas.get(choice)) or ()) == set(values)
    traveller.scene.expect(
        holds, expected=f"{choice} with the enum {shown(values)}", observed=shown(schemas.get(choice))
    )
    defaults = values if traveller.edition.is_asynchronous else values[:1]
    traveller.scene.expect(
        default in defaults, expected=f"the default {' or '.join(defaults)}", observed=shown(default)
    )


@STEPS.when("a route is asked for with each declared {choice}", choice=CHOICES)
def ask_with_each(traveller: Traveller, choice: str) -> None:
    traveller.route_of(traveller.ask())
    for value in _values(traveller, choice):
        if (
            attempt := traveller.post(traveller.edition.definition(traveller.plain() | {choice: value}))
        ).reply.is_success:
            traveller.finish(attempt)


@STEPS.then("none of them is refused as invalid")
def none_is_invalid(traveller: Traveller) -> None:
    """A dataset or a mode need not have a route between the target's places."""
    for reply in (each.reply for each in traveller.attempts):
        traveller.scene.expect(
            reply.is_success or reply.status == 422,
            expected="a success, or 422",
            observed=reply.summary,
            evidence=reply,
        )


@STEPS.when("a route is asked for with an undeclared {choice}", choice=CHOICES)
def ask_with_undeclared(traveller: Traveller, choice: str) -> None:
    traveller.post(traveller.edition.definition(traveller.plain() | {choice: "roadproof-nonsense"}))


@STEPS.then("the route with no {choice} is that of the default", choice=CHOICES)
def default_is_used(traveller: Traveller, choice: str) -> None:
    default = _values(traveller, choice)[0]
    if traveller.edition.is_asynchronous:
        default = member(traveller.description().inputs(traveller.edition), choice, "default") or "fastest"
    plain = traveller.route_of(traveller.attempts[0])
    routes = {
        each.inputs[choice]: each.reading for each in traveller.attempts[1:] if each.reading and each.reading.line
    }
    alike = [value for value, each in routes.items() if _is_same(plain, each)]
    # A route that is like none of them may come of a change in the traffic.
    if not alike or str(default) not in routes:
        raise NotApplicable(f"The route with no {choice} is like that of no declared one.")
    traveller.scene.expect(default in alike, expected=f"the route for {default}", observed=f"the route for {alike[0]}")


def _is_same(one: Reading, other: Reading) -> bool:
    """Two modes may take one way at different speeds."""
    durations = {each.overview.amount("duration_s") for each in (one, other) if each.overview}
    return bool(one.line and other.line and one.line.follows(other.line, _SAME_WAY_METRES)) and len(durations) == 1


@STEPS.when("the fastest and the shortest route are asked for")
def ask_for_both(traveller: Traveller) -> None:
    if not set(STANDARD_PREFERENCES) <= set(_values(traveller, "preference")):
        raise NotApplicable("The server does not declare both fastest and shortest.")
    traveller.kept = {each: traveller.route_of(traveller.ask(preference=each)) for each in STANDARD_PREFERENCES}


@STEPS.then("the shortest is not the longer")
def shortest_is_not_longer(traveller: Traveller) -> None:
    routes: dict[str, Reading] = traveller.kept
    fastest, shortest = (routes[each].length for each in STANDARD_PREFERENCES)
    traveller.scene.figures += draw("The two preferences", routes, traveller.attempt.waypoints)
    expected = f"at most the fastest route's {metres(fastest)}"
    traveller.scene.expect(shortest <= 1.01 * fastest + 10, expected=expected, observed=metres(shortest))
