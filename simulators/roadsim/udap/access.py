"""What a caller may do and see. An account administers only its own."""

from collections.abc import Iterable

from roadsim.udap.model import Authorization, RefusedError, Session, Tlc, Token
from roadsim.udap.registry import Registry, covers


class Access:
    def __init__(self, registry: Registry) -> None:
        self.registry = registry

    def require_operation(self, caller: Authorization, operation: str) -> None:
        if operation not in caller.role.operations:
            raise RefusedError(403, f"The role {caller.role_name} may not do this.")

    def require_domain(self, caller: Authorization, domain: str) -> None:
        if domain != caller.domain:
            raise RefusedError(403, f"This token is for the domain {caller.domain}.")

    def require_type(self, caller: Authorization, session_type: str) -> None:
        if session_type != caller.role.session_type:
            raise RefusedError(403, f"The role {caller.role_name} may not create a {session_type} session.")

    def require_identifiers(self, caller: Authorization, identifiers: Iterable[str]) -> None:
        for identifier in identifiers:
            if caller.role.session_type == "TLC" and not self.has_registered(caller, identifier):
                raise RefusedError(403, f"This account has registered no TLC {identifier}.")
            if not self.in_scope(caller, identifier):
                raise RefusedError(403, f"{identifier} is outside the scope of this authorization.")

    def require_grant(self, caller: Authorization, role: str) -> None:
        if role not in caller.role.grants:
            raise RefusedError(403, f"The role {caller.role_name} grants only {' and '.join(caller.role.grants)}.")

    def has_registered(self, caller: Authorization, identifier: str) -> bool:
        tlc = self.registry.registered(caller.domain, identifier)
        return tlc is not None and self.owns(caller, tlc)

    def in_scope(self, caller: Authorization, identifier: str) -> bool:
        return covers(caller, identifier)

    def owns(self, caller: Authorization, thing: Tlc | Session | Authorization) -> bool:
        return (thing.domain, thing.account) == (caller.domain, caller.account)

    def sees_session(self, caller: Authorization, session: Session) -> bool:
        in_scope = all(self.in_scope(caller, identifier) for identifier in session.identifiers)
        return self.owns(caller, session) and session.type == caller.role.session_type and in_scope

    def sees_log(self, caller: Authorization, session: Session) -> bool:
        in_scope = any(self.in_scope(caller, change.identifier) for change in session.history)
        return self.owns(caller, session) and session.type == caller.role.session_type and in_scope

    def sees_tlc(self, caller: Authorization, tlc: Tlc) -> bool:
        spans_domain = caller.role.session_type != "TLC" and tlc.domain == caller.domain
        return (spans_domain or self.owns(caller, tlc)) and self.in_scope(caller, tlc.identifier)

    def sees_authorization(self, caller: Authorization, authorization: Authorization) -> bool:
        return self.owns(caller, authorization) and authorization.role_name in caller.role.grants

    def sees_token(self, caller: Authorization, token: Token) -> bool:
        return self.sees_authorization(caller, token.authorization)
