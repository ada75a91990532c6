"""Mistakes in who may do what."""

from typing import Any

from roadsim.runtime.deviations import Deviations, Original, Replies
from roadsim.runtime.messages import Reply, Request
from roadsim.udap.access import Access
from roadsim.udap.interface import Interface
from roadsim.udap.model import Authorization, RefusedError, Session, Tlc, Token
from roadsim.udap.registry import Registry

FAULTS = Deviations()
fault = FAULTS.fault
Caller = Authorization


@fault(breaks="udap.access.admin-lists", on=Replies("listTokens", 200))
def list_is_wrapped(reply: Reply) -> None:
    """Puts a list in its framework's page object."""
    reply.body = {"content": reply.body, "totalElements": len(reply.body)}


@fault(breaks="udap.auth.lists", on=Interface.caller)
def tlc_list_is_public(interface: Interface, caller: Original, request: Request) -> Any:
    """Has left one route outside its login filter."""
    if request.operation == "listTlcs" and "x-authorization" not in request.headers:
        return next(each for each in interface.registry.authorizations.values() if each.role_name == "TLC_ADMIN")
    return caller(request)


@fault(breaks="udap.auth.required", on=Registry.authenticate)
def any_token_will_do(registry: Registry, authenticate: Original, secret: str | None) -> Any:
    """Takes an unknown token for its default system."""
    is_unknown = secret and all(token.secret != secret for token in registry.tokens.values())
    return next(iter(registry.authorizations.values())) if is_unknown else authenticate(secret)


@fault(breaks="udap.auth.deleted-token", on=Registry.remove_token)
def deleted_token_works_on(registry: Registry, _: Original, token: Token) -> None:
    """Takes the token off the list, but not out of the login cache."""
    del registry.tokens[token.uuid]


@fault(breaks="udap.auth.deleted-authorization", on=Registry.remove_authorization)
def tokens_outlive_authorization(registry: Registry, _: Original, authorization: Authorization) -> None:
    """Does not cascade the deletion."""
    del registry.authorizations[authorization.uuid]


def _deny(caller: Caller, operation: str, role: str, denied: str) -> None:
    if (caller.role_name, operation) == (role, denied):
        raise RefusedError(403, "Forbidden.")


@fault(breaks="udap.access.system", on=Access.require_operation)
def system_may_not_update(_: Access, require: Original, caller: Caller, operation: str) -> None:
    """Keeps PUT for the administrator."""
    _deny(caller, operation, "TLC_SYSTEM", "updateSession")
    require(caller, operation)


@fault(breaks="udap.access.analyst", on=Access.require_operation)
def analyst_may_not_read_logs(_: Access, require: Original, caller: Caller, operation: str) -> None:
    """Keeps single logs for the administrator."""
    _deny(caller, operation, "TLC_ANALYST", "readLog")
    require(caller, operation)


@fault(breaks="udap.access.system-denied", on=Access.require_operation)
def system_may_delete_sessions(_: Access, require: Original, caller: Caller, operation: str) -> None:
    """Grants a role a whole path, whatever the method."""
    require(caller, "readSession" if operation == "deleteSession" else operation)


@fault(breaks="udap.access.analyst-denied", on=Access.require_operation)
def analyst_may_change_tlcs(_: Access, require: Original, caller: Caller, operation: str) -> None:
    """Lets whoever may read a TLC update it."""
    require(caller, "readTlc" if operation == "updateTlc" else operation)


@fault(breaks="udap.access.system-scope", on=Access.in_scope)
def system_scope_is_ignored(_: Access, in_scope: Original, caller: Caller, identifier: str) -> Any:
    """Gives a TLC system its whole account."""
    return caller.role_name == "TLC_SYSTEM" or in_scope(caller, identifier)


@fault(breaks="udap.access.analyst-scope", on=Access.sees_log)
def analyst_sees_every_log(access: Access, _: Original, caller: Caller, session: Session) -> bool:
    """Filters logs by account alone."""
    return access.owns(caller, session)


@fault(breaks="udap.access.unscoped", on=Access.require_identifiers)
def no_list_means_no_tlcs(_: Access, require: Original, caller: Caller, identifiers: list[str]) -> None:
    """Gives an authorization without a list only the TLCs that it had at start-up."""
    if (
        caller.role_name == "TLC_SYSTEM"
        and caller.identifiers is None
        and not identifiers[0].upper().startswith("SAMP")
    ):
        raise RefusedError(403, "Outside the scope.")
    require(caller, identifiers)


@fault(breaks="udap.access.own-account", on=Access.sees_tlc)
def administrators_share_tlcs(_: Access, sees: Original, caller: Caller, tlc: Tlc) -> Any:
    """Filters TLCs by domain alone."""
    return sees(caller, tlc) or (caller.role_name == "TLC_ADMIN" and caller.domain == tlc.domain)


@fault(breaks="udap.access.own-account", on=Interface.session)
def any_session_can_be_updated(interface: Interface, find: Original, caller: Caller, request: Request) -> Any:
    """Checks the new identifiers of a PUT, but not whose session it is."""
    found = interface.sessions.active.get(request.parameters["token"])
    return found if found and request.method == "PUT" else find(caller, request)


@fault(breaks="udap.access.own-domain", on=Access.require_domain)
def any_domain_will_do(*_: Any) -> None:
    """Takes the domain from the request."""


@fault(breaks="udap.access.own-domain", on=Access.owns)
def account_spans_domains(_: Access, __: Original, caller: Caller, thing: Tlc | Session | Authorization) -> bool:
    """Filters by account alone."""
    return caller.account == thing.account


@fault(breaks="udap.access.own-tlc", on=Access.has_registered)
def registration_is_optional(*_: Any) -> bool:
    """Gives a session for any identifier."""
    return True


@fault(breaks="udap.access.session-type", on=Access.require_type)
def any_session_type(*_: Any) -> None:
    """Lets a TLC's token subscribe as a Broker."""
