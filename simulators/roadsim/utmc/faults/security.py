"""Mistakes of security."""

from typing import Any

from roadsim.runtime.deviations import Deviation, Deviations, Original
from roadsim.runtime.messages import Reply, Request
from roadsim.utmc.estate import Requester
from roadsim.utmc.implementer import Implementer
from roadsim.utmc.interface import Interface

FAULTS = Deviations()
fault = FAULTS.fault


FAULTS.add(Deviation("plain-http", "fault", "Serves without TLS.", "utmc.transport.https", settings={"https": False}))


def _requester_named(interface: Interface, requester_id: object) -> Requester | None:
    return next((each for each in interface.implementer.estate.requesters if each.id == requester_id), None)


@fault(breaks="utmc.auth.status", on=Interface.caller)
def status_is_public(interface: Interface, caller: Original, request: Request) -> Any:
    """Protects only what changes something."""
    named = _requester_named(interface, request.parameters.get("serviceRequester"))
    return named or caller(request)


@fault(breaks="utmc.auth.trigger", on=Implementer.log_in)
def any_password_will_do(implementer: Implementer, log_in: Original, login: tuple[str, str] | None) -> Any:
    """Looks up the username and never compares the password."""
    passwords = {requester.username: requester.password for requester in implementer.estate.requesters}
    return log_in(login and (login[0], passwords.get(login[0], "")))


@fault(breaks="utmc.auth.challenge", on=Interface.get_status)
def challenge_is_missing(_: Interface, get_status: Original, request: Request) -> Any:
    """Answers 401 without saying how to log in."""
    return get_status(request) if request.basic_login() else Reply(401)


@fault(breaks="utmc.auth.login-matches-requester", on=Implementer.confirm_requester)
def any_login_is_any_requester(
    implementer: Implementer, confirm: Original, caller: Requester, requester_id: str
) -> None:
    """Checks the login and the requester's id, but not that they belong together."""
    if all(requester.id != requester_id for requester in implementer.estate.requesters):
        confirm(caller, requester_id)
