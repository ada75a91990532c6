"""Steps that put a client where the real service will put it sooner or later."""

from collections import Counter, defaultdict
from collections.abc import Callable
from itertools import pairwise
from statistics import median
from typing import Any
from urllib.parse import urlsplit

from roadproof.engine.checks import Blocked, LeftOut
from roadproof.engine.clients.examiner import Examiner, fate
from roadproof.engine.clients.rig import Seen
from roadproof.engine.steps import Steps
from roadproof.suites.streetmanager.client.rig import Habits, IntegratorRig
from roadproof.suites.streetmanager.office import rows_of
from roadproof.suites.streetmanager.rules import API
from roadwire.jsontext import member
from roadwire.streetmanager.values import read_query

STEPS = Steps()
Service = Examiner[IntegratorRig]
LOCKING_FAILURES = 5
THROTTLE_SECONDS, HASTY_SECONDS, HASTY_ATTEMPTS = 2, 0.1, 6
_MAX_LATENESS_SECONDS = 1.0
# Not the statuses: a client may fairly stop at one that it does not know.
_DESCRIPTIVE = {
    **dict.fromkeys(("activity_type", "traffic_management_type", "industry_sector", "object_type"), "upcoming_enum"),
    **dict.fromkeys(("event", "event_type"), "upcoming_event"),
}


def _habits(service: Service, operation: str, words: str) -> Habits:
    habits: Habits = service.undisturbed().facts
    if operation not in habits.first_use:
        raise LeftOut(f"The client never {words} with success while it was watched.")
    return habits


def _start(service: Service, has_come: Callable[[], object], what: str) -> None:
    """The rig is ready. Nothing here depends on fine timing."""
    rig, habits = service.rig, service.undisturbed().facts
    service.scene.restart_timing(_MAX_LATENESS_SECONDS)
    rig.start()
    if rig.client is None:
        if not rig.await_briefly(has_come):
            raise LeftOut(f"The device has not {what} again within --timeout.")
    elif not rig.await_client(has_come, max(habits.first_use.values(), default=0)):
        raise Blocked(f"Started again, the client never {what}: it {fate(rig.exit_status)}.")


def _provoked(service: Service) -> list[Seen]:
    return [each for each in service.rig.seen[:] if each.is_provoked]


def _need_calls(service: Service, count: int) -> None:
    if service.undisturbed().facts.calls < count:
        raise LeftOut(f"The client made fewer than {count} successful calls with a token while it was watched.")


@STEPS.when("its password is refused")
def password_is_refused(service: Service) -> None:
    _habits(service, "authenticate", "logged in")
    service.rig.refuse_logins()
    _start(service, lambda: service.rig.requests("authenticate"), "logged in")


@STEPS.then("it stops short of the five failures that lock an account")
def stops_trying(service: Service) -> None:
    def most() -> int:
        logins = service.rig.requests("authenticate")
        addresses = (str(member(each.exchange.request_json, "emailAddress")) for each in logins)
        return max(Counter(addresses).values())

    service.rig.await_quiet(lambda: most() >= LOCKING_FAILURES, most)
    attempts = service.rig.requests("authenticate")
    seconds = attempts[-1].at - attempts[0].at
    observed = f"{most()} attempts in {seconds:.1f} s"
    holds = most() < LOCKING_FAILURES or seconds > 300
    service.scene.expect(holds, expected="at most 4 attempts in 5 minutes", observed=observed)


@STEPS.when("its ID token runs out")
def token_runs_out(service: Service) -> None:
    _need_calls(service, 2)
    rig = service.rig
    rig.expire_tokens()
    _start(service, lambda: rig.provoke is None, "used a token")


def _await_renewal(service: Service) -> Seen | None:
    """Its refresh, or else its log-in after a refusal."""
    rig = service.rig

    def renewal() -> Seen | None:
        refusals = [each.at for each in rig.requests() if each.exchange.status == 401]
        logins = [each for each in rig.requests("authenticate") if refusals and each.at > refusals[0]]
        return next(iter(rig.requests("refresh") or logins), None)

    rig.await_briefly(renewal)
    return renewal()


@STEPS.when("it has had cause to refresh its token")
def has_had_cause(service: Service) -> None:
    if service.undisturbed().facts.calls >= 2:
        token_runs_out(service)
        _await_renewal(service)
        service.start_afresh()


@STEPS.then("it refreshes the token")
def refreshes(service: Service) -> None:
    rig, found = service.rig, _await_renewal(service)
    if found is None and not any(each.exchange.status == 401 for each in rig.requests()):
        raise LeftOut("The client did not use the token again after it had run out.")
    observed = f"no refresh, and it {fate(rig.exit_status)}"
    if found:
        observed = found.exchange.summary if found.exchange.operation == "refresh" else "a new log-in"
    holds = found and found.exchange.operation == "refresh" and found.exchange.is_success
    service.scene.expect(holds, expected="POST /party/refresh with the refresh token", observed=observed)


@STEPS.when("its calls get 429 for a while")
def is_throttled(service: Service) -> None:
    _need_calls(service, 1)
    service.rig.throttle(THROTTLE_SECONDS)
    _start(service, lambda: _provoked(service), "used a token")
    service.rig.until(lambda: service.rig.has_exited or _hasty(service), THROTTLE_SECONDS)


def _hasty(service: Service) -> str:
    attempts = defaultdict(list)
    for each in _provoked(service):
        attempts[each.exchange.method, each.exchange.url, each.exchange.request_body].append(each.at)
    for times in attempts.values():
        if len(times) >= HASTY_ATTEMPTS and (gap := median(b - a for a, b in pairwise(times))) < HASTY_SECONDS:
            return f"the same request {len(times)} times, {1000 * gap:.0f} ms apart"
    return ""


@STEPS.then("it waits between attempts, or gives up")
def backs_off(service: Service) -> None:
    hasty = _hasty(service)
    service.scene.expect(not hasty, expected="a pause before it tries again", observed=hasty)


@STEPS.when("the promoter has {count:d} more permits")
def has_many_permits(service: Service, count: int) -> None:
    _habits(service, "listPermits", "listed permits")
    rig = service.rig
    rig.on_loop(lambda: rig.add_permits(count))
    _start(service, lambda: _pages(service), "listed permits")


def _pages(service: Service) -> list[Seen]:
    return [each for each in service.rig.requests("listPermits") if each.exchange.is_success]


def _readings(service: Service) -> list[tuple[int, int, bool]]:
    """For each query: the count that it was given, the rows read without a gap, and whether those are all."""
    by_query = defaultdict(list)
    for each in _pages(service):
        query, page = read_query(API.operations["listPermits"], urlsplit(each.exchange.url).query), each.exchange.json
        offset = query.pop("offset", 0)
        query.pop("include_total_count", None)
        by_query[repr(sorted(query.items()))].append((offset, len(page["rows"]), page["pagination"]))
    readings = []
    for pages in by_query.values():
        reached, is_whole = 0, False
        for offset, count, pagination in sorted(pages, key=lambda each: each[0]):
            if offset <= reached:
                reached, is_whole = max(reached, offset + count), is_whole or not pagination["has_next_page"]
        readings.append((max(pagination["total_rows"] for *_, pagination in pages), reached, is_whole))
    return readings


@STEPS.then("it reads past row {row:d}, to the end")
def reads_to_the_end(service: Service, row: int) -> None:
    def long_lists() -> list[tuple[int, int, bool]]:
        return [each for each in _readings(service) if each[0] >= row + (row < 501)]

    def has_read_all() -> bool:
        # One that narrows its dates as it goes gets the same rows without an offset.
        got = {each.get("permit_reference_number") for page in _pages(service) for each in rows_of(page.exchange.json)}
        return any(is_whole for *_, is_whole in long_lists()) or len(got) >= service.rig.permit_count()

    service.rig.await_quiet(has_read_all, lambda: sum(reached for _, reached, _ in _readings(service)))
    if not long_lists():
        raise LeftOut("The client's filters leave out the added permits, which are submitted minor ones.")
    observed = f"it stopped after {max(reached for _, reached, _ in long_lists())} rows"
    expected = "every page, until has_next_page is false"
    service.scene.expect(has_read_all(), expected=expected, observed=observed, evidence=_pages(service)[-1].exchange)


@STEPS.when("more updates are waiting than fit on any page")
def updates_pile_up(service: Service) -> None:
    _habits(service, "pollUpdates", "polled for updates")
    rig = service.rig
    rig.flood_updates(130)
    _start(service, lambda: any(each.exchange.is_success for each in _provoked(service)), "polled for updates")


@STEPS.then("it fetches every one of them")
def fetches_all(service: Service) -> None:
    rig, first = service.rig, next(each.exchange for each in _provoked(service) if each.exchange.is_success)
    if member(first.json, "next_update") is None:
        raise LeftOut("The client's filters leave out the added updates, which are the promoter's own.")
    wanted = rig.updates_matching(first)

    def missing() -> list[int]:
        polls = rig.requests("pollUpdates")
        return sorted(wanted - {row.get("update_id") for each in polls for row in rows_of(each.exchange.json)})

    rig.await_quiet(lambda: not missing(), lambda: -len(missing()))
    lost, last = missing(), rig.requests("pollUpdates")[-1].exchange
    observed = f"{len(lost)} never fetched, from update_id {lost[0]}" if lost else ""
    service.scene.expect(not lost, expected=f"all {len(wanted)} updates", observed=observed, evidence=last)


def _each_object(body: Any, edit: Callable[[dict[str, Any]], bool]) -> bool:
    children = list(body.values()) if isinstance(body, dict) else body if isinstance(body, list) else []
    return any([*(_each_object(each, edit) for each in children), isinstance(body, dict) and edit(body)])


def _add_field(node: dict[str, Any]) -> bool:
    if "coordinates" not in node:
        node["added_in_a_later_release"] = {"sample": [1]}
    return True


def _make_upcoming(node: dict[str, Any]) -> bool:
    found = [name for name in _DESCRIPTIVE if name in node]
    for name in found:
        node[name], node[f"{name}_string"] = _DESCRIPTIVE[name], "added_in_a_later_release"
    return bool(found)


_EDITS = {"fields that are new": _add_field, "upcoming_enum for values that are new": _make_upcoming}


@STEPS.when("its replies have {what}", what=_EDITS)
def replies_have(service: Service, what: str) -> None:
    _need_calls(service, 1)
    rig, habits = service.rig, service.undisturbed().facts
    rig.edit_replies(lambda body: _each_object(body, _EDITS[what]))
    _start(service, rig.requests, "called")

    def served() -> set[str | None]:
        return {each.exchange.operation for each in rig.requests() if each.exchange.is_success}

    rig.await_quiet(lambda: habits.first_use.keys() <= served(), lambda: len(served()))
    if not rig.edited:
        raise LeftOut(f"The client read nothing that could have {what}.")


@STEPS.then("the client carries on")
def carries_on(service: Service) -> None:
    rig, expected = service.rig, "a client that carries on as it did undisturbed"
    if rig.client is None:
        count = len(rig.seen)
        # Its process cannot be seen, and silence may be its schedule.
        if has_called := rig.await_briefly(lambda: len(rig.seen) > count):
            service.scene.expect(has_called, expected=expected, observed="")
        else:
            service.scene.caution("The device fell silent after these replies.", expected=expected, observed="silence")
        return
    change = service.change_of_fate()
    service.scene.expect(change is None, expected=expected, observed=change or "")
    served = {each.exchange.operation for each in rig.requests()}
    if skipped := sorted(service.undisturbed().facts.first_use.keys() - served):
        paths = ", ".join(f"{API.operations[each].method} {API.operations[each].path}" for each in skipped)
        message = "The client lives, but left out calls that it made undisturbed."
        service.scene.caution(message, expected=expected, observed=f"no {paths}")
