"""Puts the UDAP suite together."""

from roadproof.engine.checks import Blocked, Halt
from roadproof.engine.preflight import require_answer
from roadproof.engine.steps import steps_in
from roadproof.engine.suite import Suite
from roadproof.suites.udap import STANDARD, rules, steps, stream_rules
from roadproof.suites.udap.identifiers import distinct
from roadproof.suites.udap.parties import UnreachedError
from roadproof.suites.udap.service import Existing, entries
from roadproof.suites.udap.terms import scope_of
from roadproof.suites.udap.tester import Tester
from roadwire.jsontext import member
from roadwire.vlog.timeline import DEFAULT_TIMEZONE, find_timezone


def preflight(tester: Tester) -> None:
    target = tester.scene.target
    find_timezone(target.get("timezone", DEFAULT_TIMEZONE))
    if tester.scene.stage.job.read_only:
        require_answer(tester.service.call(target["tlc_token"], "listSessions"), login_keys="tlc_token")
    else:
        _require_sessions(tester)
    for key in (each.name for each in STANDARD.keys if each.secret and each.name != "tlc_token"):
        if login := target.get(key):
            _require_login(tester, key, login)


def _require_login(tester: Tester, key: str, login: str) -> None:
    reply, scene, is_admin = tester.service.call(login, "listSessions"), tester.scene, "admin" in key
    # Only an administrator is sure to be allowed the list.
    if reply.status == 401 or (reply.status == 403 and is_admin):
        require_answer(reply, login_keys=key)
    if scene.stage.job.read_only:
        return
    if is_admin:
        lists = (tester.service.call(login, name) for name in ("listTlcs", "listAuthorizations", "listTokens"))
        scene.stage.memory(Existing).update(str(member(each, "uuid")) for found in lists for each in entries(found))
        return
    held = {
        name for each in entries(reply) if member(each, "type") != "TLC" for name in scope_of(member(each, "details"))
    }
    if busy := held & {name.upper() for name in scene.target["tlc_identifiers"]}:
        raise Halt(f"The account of {key} has a session for {min(busy)}. End it, or choose other tlc_identifiers.")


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


SUITE = Suite(
    api=rules.API,
    steps=steps_in(steps),
    actor=Tester,
    preflight=preflight,
    rules=rules.RULES,
    ruled=rules.RULED | stream_rules.RULED,
    conditional=stream_rules.CONDITIONAL,
)
