"""Steps that read session logs."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

from roadproof.engine.exchange import Exchange
from roadproof.engine.steps import Steps
from roadproof.suites.udap.service import require_list
from roadproof.suites.udap.stream_rules import MAX_T0_ERROR_SECONDS
from roadproof.suites.udap.tester import Tester
from roadproof.suites.udap.things import attempt, shows, time_range
from roadwire.jsontext import member
from roadwire.times import parse_iso_time

STEPS = Steps()
_SHIFTS = {"earlier": -3600, "later": 3600}
_TIMES = ("created", "connected", "ended")


def _read_log(tester: Tester, is_complete: Callable[[Any], object]) -> Exchange:
    service = tester.service
    return service.eventually(
        lambda: service.call(tester.admin, "readLog", tester.it.name), lambda r: is_complete(r.json)
    )


def _missing(log: Any) -> list[str]:
    return [name for name in (*_TIMES, "remoteAddress", "endReason") if not member(log, name)]


@STEPS.then("its log says when it was created, connected and ended, from where and why")
def log_tells_life(tester: Tester) -> None:
    reply = _read_log(tester, lambda log: not _missing(log))
    observed = f"a log without {', '.join(_missing(reply.json))}" if reply.is_success else reply.summary
    tester.scene.expect(not _missing(reply.json), expected="a log with all of those", observed=observed)
    # Times that cannot be read are a matter of shape.
    times = [moment.timestamp() for name in _TIMES if (moment := parse_iso_time(reply.json[name]))]
    is_recent = all(abs(each - tester.service.clock.now()) <= MAX_T0_ERROR_SECONDS for each in times)
    is_in_order = all(early <= late + tester.tolerance for early, late in pairwise(times))
    observed = ", ".join(f"{name} {reply.json[name]}" for name in _TIMES)
    tester.scene.expect(is_recent and is_in_order, expected="times of just now, in that order", observed=observed)


@STEPS.given("the logs of the minutes around it include it")
@STEPS.then("the logs of the minutes around it include it")
def log_is_listed(tester: Tester) -> None:
    thing = tester.it
    reply = tester.service.eventually(lambda: attempt(tester, tester.admin, "list", thing), lambda r: shows(thing, r))
    tester.scene.expect(shows(thing, reply), expected="a list with the session's log", observed=reply.summary)


@STEPS.then("the logs of an hour {off} leave it out", off=_SHIFTS)
def log_is_not_listed(tester: Tester, off: str) -> None:
    reply = tester.service.call(tester.admin, "listLogs", query=time_range(tester, _SHIFTS[off]))
    # A service may refuse to look into the future.
    if not (reply.is_refusal and off == "later"):
        require_list(reply)
    tester.scene.expect(
        not shows(tester.it, reply), expected="a list without the session's log", observed="one with it"
    )


@STEPS.when("the administrator asks for logs with no time range")
def ask_without_range(tester: Tester) -> None:
    tester.replies.append(tester.service.call(tester.admin, "listLogs"))


def _history(log: Any) -> list[str]:
    changes = member(log, "tlcScopeHistory")
    listed = changes if isinstance(changes, list) else []
    return [f"{str(member(each, 'tlcIdentifier')).upper()} {member(each, 'scope')}" for each in listed]


@STEPS.then("its log shows A added, B added and A removed")
def log_tells_scope(tester: Tester) -> None:
    """A service may also record the rest as removed when the session ends."""
    first, second = (name.upper() for name in tester.scope("A and B"))
    wanted = [f"{first} ADDED", f"{second} ADDED", f"{first} REMOVED"]
    reply = _read_log(tester, lambda log: set(wanted) <= set(_history(log)))
    observed = ", ".join(_history(reply.json)) or reply.summary
    tester.scene.expect(set(wanted) <= set(_history(reply.json)), expected=", ".join(wanted), observed=observed)
