"""Steps that give a client what the real service does, and an ordinary test server would not."""

import json
import time
from collections import Counter
from collections.abc import Callable
from itertools import pairwise
from typing import Any

from roadproof.engine.checks import Blocked, LeftOut
from roadproof.engine.clients.examiner import ORDERLY, Examiner, fate
from roadproof.engine.clients.rig import Seen
from roadproof.engine.steps import Steps
from roadproof.suites.dtro.client.rig import LAST_PAGE, SHORT_TOKEN_SECONDS, Habits, ServiceRig, page_of
from roadproof.suites.dtro.client.rules import bearer_of, order_in
from roadwire.dtro.api import EVENTS, GET, ORDER_WRITES, SEARCH
from roadwire.dtro.uploads import UploadError

STEPS = Steps()
Service = Examiner[ServiceRig]
TROUBLE_SECONDS = 2
MAX_REPEATS_A_SECOND = 5
"""Of one request, once the trouble has lasted a second. The whole quota is two a second."""
_NO_PAUSE_SECONDS = 0.02
_STALE_CALLS = 3
_WORDS = {EVENTS: "asked for events", SEARCH: "searched", GET: "read an order"}
_KEPT_TOKEN = "The client kept a token from an earlier run. Clear its cache at each start to test this."
_FEEDS = {"the events": EVENTS, "the results": SEARCH}


def _habits(service: Service) -> Habits:
    habits: Habits = service.undisturbed().facts
    return habits


def _provoke(service: Service, arrange: Callable[[ServiceRig], None], *operations: str) -> None:
    """Starts the client, and waits until it has met the provocation. With no operation, any call will do."""
    used = [at for name, at in _habits(service).first_use.items() if name in operations or not operations]
    what = _WORDS.get(operations[0], "sent an order") if operations else "made a call"
    if not used:
        raise (LeftOut if operations else Blocked)(f"The client never {what} with success while it was watched.")
    arrange(rig := service.rig)
    rig.start()
    if not rig.await_client(rig.provoked, min(used)):
        raise Blocked(f"Started again, the client never {what}: it {fate(rig.exit_status)}.")
    service.scene.evidence = lambda: rig.provoked()[-1].exchange


def _is_cured_by(service: Service, relief: Callable[[ServiceRig], None]) -> bool:
    """Whether a client that failed even undisturbed does well once that one quirk is gone, which proves the cause."""
    if service.subject.listen:
        return False
    relief(rig := service.rig)
    rig.start()
    rig.await_client(rig.has_used_token)
    rig.until(lambda: rig.has_exited, service.undisturbed().seconds + 1)
    service.scene.output = lambda: service.undisturbed().output
    service.scene.evidence = lambda: service.undisturbed().trace
    return rig.has_used_token() and rig.exit_status in ORDERLY


@STEPS.then("it works with a token whose expires_in is text")
def takes_text_lifetime(service: Service) -> None:
    usual, expected = service.undisturbed(), 'a client that takes "expires_in": "1799"'
    if _habits(service).used_token and not _habits(service).got_token:
        raise LeftOut(_KEPT_TOKEN)
    if _habits(service).used_token and usual.exit_status in ORDERLY:
        service.scene.expect(True, expected=expected, observed="")
    elif _is_cured_by(service, ServiceRig.give_lifetime_as_number):
        how = (
            fate(usual.exit_status)
            if _habits(service).used_token
            else f"never used its token, and {fate(usual.exit_status)}"
        )
        service.scene.fail(expected=expected, observed=f"it {how}, but works when that is a number")
    else:
        raise Blocked(f"Even undisturbed, the client did not work with its token: it {fate(usual.exit_status)}.")


@STEPS.then("it carries on when there are no events")
def takes_no_events(service: Service) -> None:
    usual, expected = service.undisturbed(), "a client that takes 404 as no events, and carries on"
    if usual.exit_status in ORDERLY or not _habits(service).met_no_events:
        _provoke(service, ServiceRig.give_no_events_once, EVENTS)
        carries_on(service, expected)
    elif _is_cured_by(service, ServiceRig.give_empty_pages_for_404):
        service.scene.fail(
            expected=expected, observed=f"it {fate(usual.exit_status)}, but works when 404 is an empty page"
        )
    else:
        raise Blocked(f"Even undisturbed the client {fate(usual.exit_status)}, so a crash would not show.")


@STEPS.when("an order has placeholders from an upgrade")
def gets_placeholders(service: Service) -> None:
    _provoke(service, ServiceRig.give_placeholders, GET)


@STEPS.then("the client carries on")
def carries_on(service: Service, expected: str = "a client that carries on as it did undisturbed") -> None:
    rig, at = service.rig, service.rig.provoked()[0].at
    if rig.client is None:
        # A device's process cannot be seen, and only its next request shows that it lives.
        rig.await_client(lambda: rig.seen[-1].at > at)
    change = service.change_of_fate()
    if change and rig.exit_status is None:
        service.scene.caution("The client runs on, which may be its way to retry.", expected=expected, observed=change)
    else:
        service.scene.expect(change is None, expected=expected, observed=change or "")


@STEPS.given("the client keeps calling")
def keeps_calling(service: Service) -> None:
    if _habits(service).longest_pause is None:
        service.need_task("keep-running")
        how = fate(service.undisturbed().exit_status)
        raise Blocked(f"Even undisturbed, the client did not keep calling: it {how}. If it is slow, raise --timeout.")


def _patience(service: Service) -> float:
    return 3 * (_habits(service).longest_pause or 0)


@STEPS.when("its token expires")
def token_expires(service: Service) -> None:
    try:
        _provoke(service, ServiceRig.give_short_token)
    except Blocked:
        if service.rig.has_used_token() and not service.rig.has_got_token():
            raise LeftOut(_KEPT_TOKEN) from None
        raise


@STEPS.then("the client goes on with a new token")
def renews_token(service: Service) -> None:
    """Before it expires, or after a 401."""
    rig, expected = service.rig, "a new token, before the old one expires or after a 401"
    issue = rig.provoked()[0]
    old = issue.exchange.json["access_token"]

    def has_renewed() -> bool:
        return any(bearer_of(each.exchange) != old for each in rig.served())

    def is_stuck() -> bool:
        # Calls that were under way together may all be refused, so it takes several, over some time.
        refused = rig.provoked()[1:]
        return len(refused) >= _STALE_CALLS and refused[-1].at - refused[0].at >= SHORT_TOKEN_SECONDS

    rig.await_client(lambda: has_renewed() or is_stuck(), 2 * SHORT_TOKEN_SECONDS + 2 * _patience(service))
    if not (has_renewed() or is_stuck() or rig.has_exited):
        raise Blocked("After its token expired the client made too few calls to tell. Raise --timeout.")
    refusals = len(rig.provoked()) - 1
    observed = f"it sent the expired token {refusals} time{'s' * (refusals != 1)}, and {fate(rig.exit_status)}"
    service.scene.expect(has_renewed(), expected=expected, observed=observed)


@STEPS.when("{feed} come in three pages", feed=_FEEDS)
@STEPS.when("{feed} come in three pages {manner}", feed=_FEEDS, manner=("that overflow",))
def come_in_pages(service: Service, feed: str, manner: str = "") -> None:
    operation = _FEEDS[feed]
    if operation in _habits(service).first_use and operation not in _habits(service).paged:
        service.need_task("read-all")
    _provoke(service, lambda rig: rig.give_three_pages(operation, overflows=bool(manner)), operation)


@STEPS.then("the client reads them all")
def reads_all_pages(service: Service) -> None:
    rig = service.rig

    def lacking() -> list[int]:
        return sorted(set(range(1, LAST_PAGE + 1)) - set(map(page_of, rig.provoked())))

    def progress() -> int:
        """It may read each order of a page before it asks for the next."""
        return len({(each.exchange.url, str(page_of(each))) for each in rig.served()})

    before = -1
    while lacking() and before < (before := progress()):
        rig.await_client(lambda: not lacking() or progress() > before)
    first = rig.provoked()[0].exchange
    rows = len(first.json.get("events") or first.json.get("results") or ())
    size, total = first.json.get("pageSize"), first.json.get("totalCount")
    shown = f"the first had {rows} rows, pageSize {size} and totalCount {total}"
    observed = f"no request for page {' or '.join(map(str, lacking()))}; {shown}"
    service.scene.expect(
        not lacking(), expected=f"requests for pages 1 to {LAST_PAGE}", observed=observed, evidence=first
    )


@STEPS.when("every call gets {status:d} for two seconds")
def gets_lasting_trouble(service: Service, status: int) -> None:
    _provoke(service, lambda rig: rig.give_trouble(status, TROUBLE_SECONDS))
    rig = service.rig
    rig.until(lambda: rig.has_exited, rig.provoked()[0].at + TROUBLE_SECONDS - time.monotonic())


def _request_of(seen: Seen) -> tuple[str, str, str]:
    """A window that moves with the clock does not make it another request, nor does a form's new boundary."""
    exchange, body = seen.exchange, seen.exchange.request_json
    kept = (
        {name: value for name, value in body.items() if name not in ("since", "to")} if isinstance(body, dict) else None
    )
    return exchange.method, exchange.url, json.dumps(kept) if kept else str(len(exchange.request_body))


@STEPS.then("the client does not keep repeating itself")
def backs_off(service: Service) -> None:
    refused, expected = service.rig.provoked(), "a pause before each new try, or no new try"
    late = Counter(_request_of(each) for each in refused if each.at - refused[0].at >= TROUBLE_SECONDS - 1)
    repeats = max(late.values(), default=0)
    observed = f"one request {repeats} times in a second, after a second of {refused[0].exchange.status}"
    service.scene.expect(repeats <= MAX_REPEATS_A_SECOND, expected=expected, observed=observed)
    tries = [each.at for each in refused if _request_of(each) == _request_of(refused[0])]
    if len(tries) > 2 and all(after - before < _NO_PAUSE_SECONDS for before, after in pairwise(tries)):
        observed = f"{len(tries)} tries at once"
        service.scene.caution("The client gives up in the end, but never pauses.", expected=expected, observed=observed)


@STEPS.when("one call gets {status:d}")
def gets_trouble_once(service: Service, status: int) -> None:
    _provoke(service, lambda rig: rig.give_trouble(status, 0))


@STEPS.then("the client calls again")
def calls_again(service: Service) -> None:
    rig, expected = service.rig, "a client that lives on, and calls again"
    at = rig.provoked()[0].at
    # A call that was already under way shows nothing, so it must also outlive the refusal.
    has_called = rig.await_client(lambda: any(each.at > at for each in rig.served()), _patience(service))
    if change := service.change_of_fate():
        service.scene.fail(expected=expected, observed=change)
    if has_called:
        service.scene.expect(True, expected=expected, observed="")
    else:
        message = "The client fell silent, which may be a long pause. Raise --timeout to see."
        service.scene.caution(message, expected=expected, observed=f"no call for {time.monotonic() - at:.0f} s")


@STEPS.when("one order gets {status:d}")
def order_gets_trouble(service: Service, status: int) -> None:
    _provoke(service, lambda rig: rig.give_trouble(status, 0, to_orders=True), *ORDER_WRITES)


def _order_of(seen: Seen) -> Any:
    try:
        return order_in(seen.exchange) if seen.exchange.operation in ORDER_WRITES else None
    except UploadError:
        return None


@STEPS.then("the client sends it again, or reports that it failed")
def sends_again(service: Service) -> None:
    rig, lost = service.rig, _order_of(service.rig.provoked()[0])
    is_sent = rig.await_client(lambda: any(_order_of(each) == lost for each in rig.served()))
    holds, observed = is_sent or rig.exit_status not in ORDERLY, f"it {fate(rig.exit_status)} without it"
    service.scene.expect(holds, expected="the order again, or an exit status other than 0", observed=observed)
