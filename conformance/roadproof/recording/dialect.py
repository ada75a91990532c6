"""What a standard tells the recorder about its traffic. Only `witness` is needed; the rest has plain defaults."""

import re
from abc import ABC, abstractmethod
from base64 import b64decode, b64encode
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Protocol

from roadproof.engine.exchange import Exchange
from roadproof.engine.target import Target
from roadproof.recording.masking import Masker
from roadproof.recording.model import Endpoint, Recording, Sender
from roadwire.openapi import Api

if TYPE_CHECKING:
    from roadproof.recording.players import Player, Rehearsal
    from roadproof.recording.testimony import Testimony, Witness

StandIns = Mapping[Any, Any]
"""For a value or placeholder of the recording, what the target has in its place.

A key that is a pair, of a member's name and a value, holds only under that name.
"""
NOTHING = re.compile("(?!)")


def basic_login(username: str, password: str) -> str:
    return f"Basic {b64encode(f'{username}:{password}'.encode()).decode()}"


def scheme_of(exchange: Exchange) -> str:
    """Of its Authorization header, in lower case."""
    return exchange.request_headers.get("authorization", "").partition(" ")[0].lower()


def basic_stand_ins(exchanges: Iterable[Exchange], login: Callable[[Exchange], str | None]) -> dict[str, str]:
    """A Basic login that was accepted becomes the target's. One that never was gets a wrong password."""
    right: dict[str, str] = {}
    wrong: dict[str, str] = {}
    for exchange in exchanges:
        if scheme_of(exchange) == "basic" and (new := login(exchange)):
            placeholder, encoded = exchange.request_headers["authorization"].split()[-1], new.split()[-1]
            if exchange.status in (401, 403):
                username = b64decode(encoded).decode().partition(":")[0]
                wrong.setdefault(placeholder, basic_login(username, placeholder).split()[-1])
            else:
                right.setdefault(placeholder, encoded)
    return wrong | right


def with_login(exchange: Exchange, authorization: str) -> Exchange:
    return replace(exchange, request_headers={**exchange.request_headers, "authorization": authorization})


class Cutter(Protocol):
    """Says what to keep of one direction of a stream."""

    def feed(self, data: bytes) -> bytes: ...

    def flush(self) -> bytes:
        """What it still holds when the stream ends."""


class _Uncut:
    def feed(self, data: bytes) -> bytes:
        return data

    def flush(self) -> bytes:
        return b""


class Dialect(ABC):
    """Patterns for names are matched whole, against a name in lower case and without _ and -."""

    signs: ClassVar[re.Pattern[str]] = NOTHING
    """Found in the URL, a header's name or a body of this standard's traffic, and in no other."""
    sides: ClassVar[tuple[Sender, ...]] = ("server", "client")
    options: ClassVar[tuple[str, ...]] = ()
    """Those of `record` and `validate` that its witness takes. A target file's keys of these names count too."""
    reading_posts: ClassVar[frozenset[str]] = frozenset()
    """Operations that change nothing, though their method is POST."""
    diverts: ClassVar[bool] = False
    """Whether its replies name streams, which may use TLS."""
    volatile: ClassVar[re.Pattern[str]] = NOTHING
    """Members whose values may differ between two sound runs. Times, ids and links always may."""
    moving_times: ClassVar[re.Pattern[str]] = NOTHING
    """Members and parameters of requests that are moved on by the age of the recording."""
    sets_clock: ClassVar[bool] = False
    """Whether a replay sets the clock of a target with a control API, instead of moving those times."""

    def __init__(self, edition: str, options: Mapping[str, str]) -> None:
        self.edition, self.given = edition, options

    @property
    def api(self) -> Api | None:
        """None for a standard with no HTTP."""
        return None

    @abstractmethod
    def witness(self, testimony: "Testimony") -> "Witness": ...

    @staticmethod
    def edition_of(exchanges: Sequence[Exchange]) -> str | None:
        """None if these do not tell. Raises `Halt` for one that cannot be judged."""
        return None

    def is_reading(self, exchange: Exchange) -> bool:
        return exchange.method in ("GET", "HEAD", "OPTIONS") or exchange.operation in self.reading_posts

    def diverted(self, exchange: Exchange, relay: Callable[[Endpoint], Endpoint]) -> bytes:
        """The reply's body, with each stream that it names led through the proxy."""
        return exchange.body

    def cutter(self, masker: Masker) -> Cutter:
        return _Uncut()

    def stand_ins(self, recording: Recording, target: Target) -> StandIns:
        """A replay asks this first."""
        return {}

    def adapted(self, recorded: Exchange, target: Target) -> Exchange:
        """The request, with what stand-ins cannot change."""
        return recorded

    def prelude(self, recording: Recording, target: Target) -> list[Exchange]:
        """Logins that took place before the recording began, with the placeholders that they gave."""
        return []

    def login(self, recorded: Exchange, target: Target) -> str | None:
        """The Authorization header of a request of the prelude, or of one from which a browser dropped it."""
        return None

    def is_unfinished(self, exchange: Exchange) -> bool:
        """Whether the reply shows work under way, which a replay may find further on."""
        return False

    def is_empty_window(self, exchange: Exchange) -> bool:
        """Whether a refusal only says that nothing happened between two times. A replay's window may be wider."""
        return False

    def player(self, rehearsal: "Rehearsal") -> "Player | None":
        """Plays the clients' part in the streams."""
        return None

    def broadcast(self, recording: Recording, speed: float, folder: Path) -> dict[str, object] | None:
        """The settings with which its simulator plays the server's part to any reader, if it can."""
        return None
