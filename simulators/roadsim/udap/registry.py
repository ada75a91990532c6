"""TLC registrations, authorizations and their tokens."""

import random
from base64 import urlsafe_b64encode
from typing import Any
from uuid import UUID

from roadsim.udap.devices import topology_of
from roadsim.udap.model import Authorization, RefusedError, Tlc, Token, key_of

_VLOG_DETAILS = (
    *("host", "port", "itf", "authorization"),
    *("autoConnect", "itfSynchronization", "vlogVersion", "itfVersion"),
)


class Registry:
    def __init__(self, randomness: random.Random) -> None:
        self._random = randomness
        self.tlcs: dict[str, Tlc] = {}
        self.authorizations: dict[str, Authorization] = {}
        self.tokens: dict[str, Token] = {}
        self._by_identifier: dict[tuple[str, bytes], Tlc] = {}
        self._by_secret: dict[str, Token] = {}

    def clear(self) -> None:
        for table in (self.tlcs, self.authorizations, self.tokens, self._by_identifier, self._by_secret):
            table.clear()

    def new_uuid(self) -> str:
        return str(UUID(int=self._random.getrandbits(128), version=4))

    def new_secret(self) -> str:
        return urlsafe_b64encode(self._random.randbytes(32)).decode().rstrip("=")

    def authenticate(self, secret: str | None) -> Authorization:
        if not secret:
            raise RefusedError(401, "Send an authorization token in the header X-Authorization.")
        if secret not in self._by_secret:
            raise RefusedError(401, "The authorization token is not known.")
        return self._by_secret[secret].authorization

    def registered(self, domain: str, identifier: str) -> Tlc | None:
        return self._by_identifier.get((domain, key_of(identifier)))

    def add_tlc(self, caller: Authorization, body: dict[str, Any]) -> Tlc:
        self.require_free(caller.domain, body["identifier"])
        tlc = Tlc(self.new_uuid(), caller.domain, caller.account, body["identifier"])
        self.describe_tlc(tlc, body)
        self.tlcs[tlc.uuid] = self._by_identifier[tlc.domain, key_of(tlc.identifier)] = tlc
        return tlc

    def require_free(self, domain: str, identifier: str) -> None:
        if self.registered(domain, identifier):
            raise RefusedError(400, f"The identifier {identifier} is already registered in this domain.")

    def change_tlc(self, tlc: Tlc, body: dict[str, Any]) -> None:
        if key_of(body["identifier"]) != key_of(tlc.identifier):
            raise RefusedError(400, "Only the type and the details of a TLC can be changed.")
        self.describe_tlc(tlc, body)

    def describe_tlc(self, tlc: Tlc, body: dict[str, Any]) -> None:
        details = None
        if body.get("type") == "VLOG":
            given = {name: value for name in _VLOG_DETAILS if (value := body["details"].get(name)) is not None}
            details = {"autoConnect": False, "itfSynchronization": False} | given
            if given.get("itf"):
                topology_of(given["itf"])
            if "authorization" in given:
                self.require_authorized(tlc, given["authorization"])
            if details["autoConnect"]:
                self.require_connectable(tlc, details)
        tlc.type, tlc.details = body.get("type", "TCPStreaming"), details

    def require_connectable(self, tlc: Tlc, details: dict[str, Any]) -> None:
        if not details.get("itf") and not details["itfSynchronization"]:
            raise RefusedError(400, "autoConnect needs an itf, or itfSynchronization.")
        if "authorization" not in details:
            raise RefusedError(400, "autoConnect needs an authorization.")

    def require_authorized(self, tlc: Tlc, uuid: str) -> None:
        chosen = self.authorizations.get(uuid)
        if chosen is None or (chosen.domain, chosen.account) != (tlc.domain, tlc.account):
            raise RefusedError(400, "This account has no such authorization.")
        may_create = "createSession" in chosen.role.operations and chosen.role.session_type == "TLC"
        if not may_create or not covers(chosen, tlc.identifier):
            raise RefusedError(400, f"The authorization may not create a session for {tlc.identifier}.")
        if not self.tokens_of(chosen):
            raise RefusedError(400, "The authorization has no token.")

    def remove_tlc(self, tlc: Tlc) -> None:
        del self.tlcs[tlc.uuid]
        self._by_identifier.pop((tlc.domain, key_of(tlc.identifier)), None)

    def add_authorization(self, domain: str, account: str, role: str, identifiers: list[str] | None) -> Authorization:
        authorization = Authorization(self.new_uuid(), domain, account, role, identifiers)
        self.authorizations[authorization.uuid] = authorization
        return authorization

    def change_authorization(self, authorization: Authorization, body: dict[str, Any]) -> None:
        for name in ("domain", "account"):
            if body.get(name, getattr(authorization, name)) != getattr(authorization, name):
                raise RefusedError(400, f"The {name} of an authorization cannot be changed.")
        authorization.role_name, authorization.identifiers = body["role"], body.get("tlcIdentifiers")

    def remove_authorization(self, authorization: Authorization) -> None:
        for token in self.tokens_of(authorization):
            self.remove_token(token)
        del self.authorizations[authorization.uuid]

    def tokens_of(self, authorization: Authorization) -> list[Token]:
        return [token for token in self.tokens.values() if token.authorization is authorization]

    def add_token(self, authorization: Authorization, secret: str | None = None) -> Token:
        token = Token(self.new_uuid(), secret or self.new_secret(), authorization)
        self.tokens[token.uuid] = self._by_secret[token.secret] = token
        return token

    def move_token(self, token: Token, authorization: Authorization) -> None:
        token.authorization = authorization

    def remove_token(self, token: Token) -> None:
        del self.tokens[token.uuid]
        self._by_secret.pop(token.secret, None)


def covers(authorization: Authorization, identifier: str) -> bool:
    return authorization.identifiers is None or key_of(identifier) in map(key_of, authorization.identifiers)
