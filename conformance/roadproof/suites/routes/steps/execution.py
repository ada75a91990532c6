"""Steps for callbacks and synchronous execution."""

from roadproof.engine.checks import Blocked
from roadproof.engine.exchange import Exchange
from roadproof.engine.steps import Steps
from roadproof.engine.webhook import Webhook
from roadproof.suites.routes import DEFAULT_CALLBACK_SECONDS
from roadproof.suites.routes.rem.geometry import metres
from roadproof.suites.routes.rem.reading import UNFINISHED, Reading
from roadproof.suites.routes.rem.rules import Context, judge_route
from roadproof.suites.routes.rem.verdicts import shown
from roadproof.suites.routes.rules import PREFIX
from roadproof.suites.routes.traveller import Attempt, Traveller, now_of
from roadwire.hosts import is_loopback
from roadwire.jsontext import member

STEPS = Steps()


def _webhook(traveller: Traveller) -> Webhook:
    webhook: Webhook = traveller.kept or Webhook(traveller.scene)
    traveller.kept = webhook
    return webhook


def _ends_with_result(calls: list[Exchange]) -> bool:
    """A server may report its progress first."""
    return bool(calls) and member(calls[-1].request_json, "status") not in UNFINISHED


def _await_call(traveller: Traveller, attempt: Attempt) -> tuple[Exchange | None, float]:
    traveller.route_of(attempt)
    webhook, seconds = _webhook(traveller), traveller.scene.target.get("callback_seconds", DEFAULT_CALLBACK_SECONDS)
    calls = traveller.scene.poll(lambda: webhook.calls[attempt.inputs["subscriber"]], _ends_with_result, seconds)
    if not calls and not is_loopback(webhook.host):
        raise Blocked(f"No callback reached {webhook.origin}. Check harness_host, and any firewall.")
    return (calls[-1] if calls else None), seconds


@STEPS.when("a route is asked for with a subscriber")
def ask_with_subscriber(traveller: Traveller) -> None:
    traveller.ask(subscriber=_webhook(traveller).new_url())


@STEPS.then("the subscriber gets a POST")
def is_called(traveller: Traveller) -> None:
    call, seconds = _await_call(traveller, traveller.attempt)
    expected = f"a POST to {traveller.attempt.inputs['subscriber']} within {seconds:g} s (callback_seconds)"
    observed = call.method if call else "none. If the server runs in a container, set harness_host"
    traveller.scene.expect(call and call.method == "POST", expected=expected, observed=observed, evidence=call)


@STEPS.then("the subscriber gets the whole, finished route")
def gets_the_route(traveller: Traveller) -> None:
    attempt, scene, expected = traveller.attempt, traveller.scene, "the whole route, with the status successful"
    if (call := _await_call(traveller, attempt)[0]) is None:
        raise Blocked("The scenario needs a callback, and got none.")
    sent, line = Reading(call.request_json, traveller.edition), traveller.route_of(attempt).line
    observed = shown(call.request_json) if call.request_json else f"a body that is {call.request_json_error or 'empty'}"
    scene.expect(
        sent.status == "successful" and sent.line and sent.segments, expected=expected, observed=observed, evidence=call
    )
    context = Context(attempt.waypoints, is_stored=True, now=now_of(attempt.last or attempt.reply))
    scene.record(judge_route(sent, context).checks(PREFIX), call)
    holds = line and sent.line and line.follows(sent.line, 25)
    scene.expect(holds, expected=expected, observed=f"another route, of {metres(sent.length)}", evidence=call)


@STEPS.when("a route is asked for in the mode {mode}")
def ask_in_mode(traveller: Traveller, mode: str) -> None:
    traveller.replies.append(traveller.ask({"mode": mode}).reply)


@STEPS.then("it is answered as it is with no mode")
def is_as_usual(traveller: Traveller) -> None:
    reply = traveller.attempt.reply
    traveller.route_of(usual := traveller.ask())
    traveller.scene.expect(
        reply.status == usual.reply.status, expected=str(usual.reply.status), observed=reply.summary, evidence=reply
    )


@STEPS.then("the reply is the successful route")
def is_the_route(traveller: Traveller) -> None:
    attempt, scene = traveller.attempt, traveller.scene
    if attempt.reply.status == 422:
        traveller.route_of(attempt)
    reading = Reading(attempt.reply.json, traveller.edition)
    holds = attempt.reply.status == 200 and reading.status == "successful" and reading.line
    scene.expect(holds, expected="200 with the whole route, and the status successful", observed=attempt.reply.summary)
    traveller.route_of(attempt)
    usual = traveller.route_of(traveller.ask())
    if reading.line and usual.line and not reading.line.follows(usual.line, 25):
        expected, observed = f"the route of {metres(usual.length)}", f"one of {metres(reading.length)}"
        message = "It differs from the asynchronous route, which a change in the traffic could explain."
        scene.caution(message, expected=expected, observed=observed, evidence=attempt.reply)


@STEPS.then("the route is not stored")
def is_not_stored(traveller: Traveller) -> None:
    attempt, scene = traveller.attempt, traveller.scene
    if attempt.reply.status != 200:
        raise Blocked(f"The scenario needs a synchronous route, and got {attempt.reply.summary}")
    if not (routes := traveller.get(traveller.routes_url, "listRoutes")).is_success:
        raise Blocked(f"The scenario needs the list of routes, and got {routes.summary}")
    if link := traveller.listed(attempt, routes):
        attempt.url = link.url
    scene.expect(link is None, expected="no link to it in the list", observed=f"a link to {attempt.url}")
    holds = attempt.url is None or not traveller.fetch(attempt).is_success
    scene.expect(holds, expected="no route id", observed=f"a Location, {attempt.url}, that has the route")


@STEPS.when("a synchronous route is asked for with a subscriber")
def ask_now_with_subscriber(traveller: Traveller) -> None:
    if (reply := traveller.ask({"mode": "sync"}, subscriber=_webhook(traveller).new_url()).reply).status != 200:
        raise Blocked(f"The scenario needs a synchronous route, and got {reply.summary}")


@STEPS.then("only the later subscriber is called")
def only_later_is_called(traveller: Traveller) -> None:
    """The later call shows that there was time for the first."""
    if _await_call(traveller, traveller.attempt)[0] is None:
        raise Blocked("The scenario needs a callback, and got none.")
    calls = _webhook(traveller).calls[traveller.attempts[0].inputs["subscriber"]]
    traveller.scene.expect(not calls, expected="no callback", observed="one", evidence=calls[0] if calls else None)
