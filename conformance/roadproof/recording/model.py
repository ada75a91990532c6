"""What a recording holds. Times are seconds since 1970, on the recording machine's clock."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from pathlib import Path
from typing import Literal

from roadproof.engine.exchange import Exchange
from roadproof.standard import Standard

Sender = Literal["client", "server"]
Kind = Literal["open", "data", "close", "fail"]
MAX_RECORDING_BYTES = 256 * 2**20


@dataclass(frozen=True)
class Call:
    """A request and its reply. The status is 0 if none came."""

    exchange: Exchange
    at: float
    number: int = 0
    """Its place among the entries of the HAR, from 1."""
    failure: str | None = None
    """Why the proxy got no reply."""
    has_whole_request: bool = True
    has_whole_reply: bool = True
    """A browser may leave a body out, or cut it."""

    @property
    def is_answered(self) -> bool:
        """Whether the server itself gave its mind, and no gateway, cache or rate limit spoke in its place."""
        return self.exchange.status not in (0, 304, 429, 502, 503, 504)

    @property
    def moment(self) -> datetime | None:
        """When the reply came, by the server's clock. None if the file gives no times."""
        seconds = self.at + self.exchange.seconds + (self.clock_offset or 0.0)
        return datetime.fromtimestamp(seconds, UTC) if 1e6 < seconds < 1e11 else None

    @property
    def clock_offset(self) -> float | None:
        """How far the server's clock is ahead, at least. None if it does not say."""
        try:
            dated = parsedate_to_datetime(self.exchange.headers.get("date", ""))
        except (ValueError, OverflowError):
            return None
        is_usable = dated.tzinfo and 1970 < dated.year < 3000
        return dated.timestamp() - self.at - self.exchange.seconds if is_usable else None


@dataclass(frozen=True, slots=True)
class Passage:
    """Something that happened on a stream. A `fail` means that the sender's end never came about."""

    at: float
    connection: int
    kind: Kind
    sender: Sender
    data: bytes = b""
    note: str = ""
    """The address that was opened, or why it failed."""
    late: float = 0.0
    """How long the recorder itself may have held it up."""


Event = Call | Passage


@dataclass(frozen=True)
class Recording:
    """The traffic of one standard at one address, in the order in which it began, and without secrets."""

    path: Path
    standard: Standard
    edition: str
    url: str
    events: tuple[Event, ...]
    options: Mapping[str, str] = field(default_factory=dict)
    is_own: bool = True
    """Whether Roadproof made it. Other tools see no streams, and some drop the login."""
    notices: tuple[str, ...] = ()
    obstacle: str | None = None
    """Why it cannot be judged."""

    @property
    def calls(self) -> list[Call]:
        return [each for each in self.events if isinstance(each, Call)]

    @property
    def passages(self) -> list[Passage]:
        return [each for each in self.events if isinstance(each, Passage)]


@dataclass(frozen=True)
class Endpoint:
    host: str
    port: int
    is_secure: bool = False


@dataclass(frozen=True)
class Difference:
    subject: str
    """The request or the stream."""
    place: str
    recorded: str
    replayed: str
    matters: bool = True
