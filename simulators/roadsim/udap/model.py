"""What the broker keeps. An identifier's key is its upper case."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from typing import TYPE_CHECKING, Any

from roadsim.udap.roles import ROLES, Role

if TYPE_CHECKING:
    from roadsim.udap.links import Link

SINGLEPLEX, MULTIPLEX = "TCPStreaming_Singleplex", "TCPStreaming_Multiplex"
VLOG = "VLOG"
TLS = "TLSv1.2"


class RefusedError(Exception):
    def __init__(self, status: int, message: str) -> None:
        super().__init__(message)
        self.status = status


@dataclass(eq=False)
class Authorization:
    uuid: str
    domain: str
    account: str
    role_name: str
    identifiers: list[str] | None = None
    """None for all of the account's."""

    @property
    def role(self) -> Role:
        return ROLES[self.role_name]


@dataclass(eq=False)
class Token:
    uuid: str
    secret: str
    authorization: Authorization


@dataclass(eq=False)
class Tlc:
    uuid: str
    domain: str
    account: str
    identifier: str
    type: str = "TCPStreaming"
    details: dict[str, Any] | None = None


@dataclass(frozen=True)
class ScopeChange:
    time: datetime
    change: str
    identifier: str


@dataclass(eq=False, slots=True)
class Session:
    token: str
    domain: str
    account: str
    type: str
    protocol: str
    security_mode: str
    created: datetime
    expires: datetime
    scope: dict[bytes, bytes] = field(default_factory=dict)
    """Each identifier as this session spelt it, by its key."""
    share: int = 0
    """How many identifiers' worth of the limits it has."""
    history: list[ScopeChange] = field(default_factory=list)
    link: "Link | None" = None
    device: dict[str, Any] = field(default_factory=dict)
    """The host, port and itf of a V-Log session."""
    on_end: Callable[[], object] | None = None
    connected: datetime | None = None
    remote_address: str | None = None
    ended: datetime | None = None
    end_reason: str | None = None

    @property
    def identifiers(self) -> list[str]:
        return [spelling.decode() for spelling in self.scope.values()]


def key_of(identifier: str) -> bytes:
    return identifier.encode().upper()
