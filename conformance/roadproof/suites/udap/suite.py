"""Puts the UDAP suite together."""

from roadproof.engine.checks import Blocked, Halt
from roadproof.engine.preflight import require_answer
from roadproof.engine.steps import Steps
from roadproof.engine.suite import Suite
from roadproof.suites.udap import (
    STANDARD,
    access_steps,
    admin_steps,
    api_fuzzing,
    log_steps,
    routing_steps,
    rules,
    session_steps,
    stream_fuzzing,
    stream_rules,
    stream_steps,
    timer_steps,
)
from roadproof.suites.udap.identifiers import distinct
from roadproof.suites.udap.parties import UnreachedError
from roadproof.suites.udap.tester import Tester


def preflight(tester: Tester) -> None:
    target = tester.scene.target
    if tester.scene.stage.job.read_only:
        require_answer(tester.service.call(target["tlc_token"], "listSessions"), login_keys="tlc_token")
    else:
        _require_sessions(tester)
    for key in (each.name for each in STANDARD.keys if each.secret and each.name != "tlc_token"):
        # Only an administrator is sure to be allowed the list.
        refusals = (401, 403) if "admin" in key else (401,)
        if target.get(key) and (reply := tester.service.call(target[key], "listSessions")).status in refusals:
            require_answer(reply, login_keys=key)


def _require_sessions(tester: Tester) -> None:
    """An identifier that is not ours to use must not look like the service's mistake."""
    login, identifiers = tester.scene.target["tlc_token"], distinct(tester.scene.target["tlc_identifiers"])
    reply = tester.request_session(login, tester.session_request("multiplex TLC", identifiers))
    for identifier in identifiers if reply.is_refusal or reply.status >= 500 else ():
        reply = tester.request_session(login, tester.session_request("singleplex TLC", [identifier]))
        if reply.is_refusal and reply.status not in (401, 404, 405) and not reply.is_html:
            raise Halt(
                f"The login was refused a session for {identifier}: {reply.summary}. Check tlc_token and domain, "
                "and that each of tlc_identifiers is registered and not in use."
            )
        require_answer(reply, login_keys="tlc_token")
    require_answer(reply, login_keys="tlc_token")
    try:
        tester.history[-1].connect()
    except UnreachedError as error:
        raise Halt(str(error)) from None
    except Blocked:
        # The scenarios will blame the session's shape.
        pass


_MODULES = (
    *(session_steps, routing_steps, stream_steps, timer_steps),
    *(admin_steps, log_steps, access_steps, api_fuzzing, stream_fuzzing),
)
SUITE = Suite(
    api=rules.API,
    steps=Steps(*(module.STEPS for module in _MODULES)),
    actor=Tester,
    preflight=preflight,
    rules=rules.RULES,
    ruled=rules.RULED | stream_rules.RULED,
    conditional=stream_rules.CONDITIONAL,
)
