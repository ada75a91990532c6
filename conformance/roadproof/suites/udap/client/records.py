"""What was seen of a client's sessions and connections."""

import re
import time
from dataclasses import dataclass, field
from typing import Any

from roadproof.suites.udap.stream_rules import Arrival
from roadproof.suites.udap.terms import Terms
from roadwire import datagrams
from roadwire.tcpstreaming import Decoder

SESSION_TYPES = {"tlc": "TLC", "broker": "Broker", "monitor": "Monitor"}
_HTTP_REQUEST = re.compile(rb"[A-Z]{3,7} [/*]")


@dataclass(eq=False)
class Granted:
    """A session as its reply described it."""

    terms: Terms
    type: str
    is_multiplex: bool
    scope: set[str]
    """Every identifier that it has had."""
    removed: dict[str, float] = field(default_factory=dict)
    """When each of those was taken out again."""
    at: float = field(default_factory=time.monotonic)
    streams: list["Stream"] = field(default_factory=list)
    saw_certificate: bool = False
    """Whether a TLS handshake got as far as our certificate while it was waiting."""


@dataclass(eq=False)
class Stream:
    """Times are on the monotonic clock."""

    name: str
    link: Any
    is_tls: bool
    likely: Granted | None
    """The session that was waiting when it opened."""
    named: Granted | None = None
    """The session whose token it showed."""
    opened: float = field(default_factory=time.monotonic)
    opened_time: float = field(default_factory=time.time)
    start: bytes = b""
    decoder: Decoder | None = None
    arrivals: list[Arrival] = field(default_factory=list)
    heard: float = field(default_factory=time.monotonic)
    told: float = field(default_factory=time.monotonic)
    longest_silence: float = 0.0
    closed: float | None = None
    """When the client closed it, or said Bye."""
    cut: float | None = None
    """When we did."""
    is_muted: bool = False
    is_spoilt: bool = False
    held: list[bytes] | None = None

    @property
    def session(self) -> Granted | None:
        return self.named or self.likely

    @property
    def is_anonymous_http(self) -> bool:
        return self.named is None and _HTTP_REQUEST.match(self.start) is not None

    @property
    def is_live(self) -> bool:
        return self.closed is None and self.cut is None

    @property
    def is_admitted(self) -> bool:
        return self.link.session is not None

    @property
    def has_said_bye(self) -> bool:
        return any(isinstance(each.event, datagrams.Bye) for each in self.arrivals[:])

    @property
    def silence(self) -> float:
        ended = min(each for each in (self.closed, self.cut, time.monotonic()) if each is not None)
        return max(self.longest_silence, ended - self.heard)

    def payloads(self) -> list[tuple[float, int]]:
        """The time and the size of each."""
        return [(a.at, len(a.event.data)) for a in self.arrivals[:] if isinstance(a.event, datagrams.Payload)]
