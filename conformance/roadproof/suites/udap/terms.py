"""Reads a session's listener, timers and limits from its JSON."""

from dataclasses import dataclass
from typing import Any

from roadproof.engine.checks import Blocked
from roadwire.jsontext import member
from roadwire.times import parse_duration, parse_iso_time

SINGLEPLEX, MULTIPLEX = "TCPStreaming_Singleplex", "TCPStreaming_Multiplex"
TLS = "TLSv1.2"


@dataclass(frozen=True)
class Listener:
    token: str
    host: str
    port: int


@dataclass(frozen=True)
class Terms:
    """A term that cannot be read blocks only the scenarios that need it. The rules blame its shape."""

    session: Any

    @property
    def listener(self) -> Listener:
        token = member(self.session, "token")
        host, port = (member(self.session, "details", "listener", name) for name in ("host", "port"))
        has_token = isinstance(token, str) and token.isascii() and 0 < len(token) < 60_000
        if not (has_token and host and isinstance(host, str) and type(port) is int and 0 < port < 65536):
            raise Blocked("The session has no token, listener.host and listener.port that can be used.")
        return Listener(token, host, port)

    @property
    def expiration(self) -> float:
        if (moment := parse_iso_time(member(self.session, "details", "listener", "expiration"))) is None:
            raise Blocked("The session has no listener.expiration that can be read.")
        return moment.timestamp()

    def seconds(self, name: str) -> float:
        duration = parse_duration(member(self.session, "details", name))
        if duration is None or duration.total_seconds() <= 0:
            raise Blocked(f"The session has no {name} that can be read.")
        return duration.total_seconds()

    def limit(self, name: str) -> tuple[float, float]:
        """The limit for one second, and the seconds of its window."""
        value = member(self.session, "details", name)
        if type(value) not in (int, float) or not 0 < value < 1e15:
            raise Blocked(f"The session has no {name} that can be read.")
        return value, self.seconds(f"{name}Duration")


def scope_of(details: Any) -> set[str]:
    """The identifiers of a session's details, in upper case."""
    names = member(details, "tlcIdentifiers") or [member(details, "tlcIdentifier")]
    return {name.upper() for name in names if isinstance(name, str)} if isinstance(names, list) else set()
