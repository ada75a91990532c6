"""Follows ids and tokens from a recording into its replay, in which the server gives out other ones."""

import json
import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import parse_qsl, quote, unquote, urlencode, urlsplit

from roadproof.engine.exchange import Exchange
from roadproof.recording.dialect import StandIns
from roadproof.recording.har import FORM
from roadproof.recording.masking import PLACEHOLDER, plain_name
from roadproof.recording.model import Call
from roadproof.recording.timeline import Timeline
from roadwire.openapi import media_type

_ID_NAME = re.compile(
    r"(^|[_-])(ids?|uuids?|token|reference(_numbers?)?)$|[a-z](Ids?|IDs?|Uuid|Token|Reference(Number)?)$"
)
_LINK_NAME = re.compile(r"href|self|url|uri|location", re.IGNORECASE)
_WORD = re.compile(r"[\w-]+", re.ASCII)
_UNMISTAKABLE = 8
"""An id of this length is known wherever it stands. A shorter one, such as 7, only under a name like its own."""


def is_id(name: str, value: Any) -> bool:
    if isinstance(value, str) and PLACEHOLDER.fullmatch(value):
        return True
    return type(value) in (str, int) and value != "" and bool(_ID_NAME.search(name))


def is_link(name: str, value: Any) -> bool:
    return isinstance(value, str) and bool(
        re.match("https?://", value) or (_LINK_NAME.fullmatch(name) and "/" in value)
    )


def leaves(document: Any, name: str = "") -> Iterator[tuple[str, Any]]:
    """Each plain value, with the name of the member that holds it."""
    if isinstance(document, dict):
        for key, child in document.items():
            yield from leaves(child, key)
    elif isinstance(document, list):
        for child in document:
            yield from leaves(child, name)
    else:
        yield name, document


def _with_stems(word: str) -> list[str]:
    """A permit's reference is that of its work, with a suffix. The longest comes first."""
    parts = word.split("-")
    return ["-".join(parts[:count]) for count in range(len(parts), 0, -1)] if len(parts) < 20 else [word]


def _texts_of(exchange: Exchange) -> Iterator[str]:
    parts = urlsplit(exchange.url)
    yield from map(unquote, parts.path.split("/"))
    yield from (value for _, value in parse_qsl(parts.query))
    yield from exchange.request_headers.values()
    if exchange.request_json_error:
        yield exchange.request_body[: 2**20].decode(errors="replace")
    else:
        yield from (value for _, value in leaves(exchange.request_json) if isinstance(value, str))


def mentions(exchange: Exchange) -> set[str]:
    """All in a request that could be an id."""
    texts = set(_texts_of(exchange))
    return texts | {stem for text in texts for word in _WORD.findall(text) for stem in _with_stems(word)}


@dataclass(frozen=True)
class Swap:
    name: str
    new: Any
    is_borrowed: bool = False
    """Whether it only has the same place in some list. It is another thing then, so no write may use it."""


@dataclass(frozen=True)
class Prepared:
    path: str
    headers: dict[str, str]
    body: bytes
    has_borrowed: bool
    has_issued: bool
    """Whether it names something that this replay made."""
    lacks: tuple[str, ...]
    """Placeholders for which there is nothing."""


class Carrier:
    def __init__(self, calls: Sequence[Call], stand_ins: StandIns) -> None:
        self.lost: dict[str, int] = {}
        """What a reply was to give and did not, with the number of its request."""
        self.present = 0.0
        """The moment of the recording that the replay has reached."""
        self.issued: set[str] = set()
        self._stand_ins = {
            (plain_name(key[0]), str(key[1])) if isinstance(key, tuple) else key: new for key, new in stand_ins.items()
        }
        self._swaps: dict[str, list[Swap]] = {}
        self._first_mentions: dict[str, float] = {}
        for call in calls:
            for text in mentions(call.exchange):
                self._first_mentions.setdefault(text, call.at)

    def is_mentioned(self, value: Any) -> bool:
        """Whether the client has named it by now, and so knew it without being told."""
        return self._first_mentions.get(str(value), math.inf) <= self.present

    def was_given(self, text: str) -> bool:
        """Whether it came in a reply."""
        return text in self._swaps

    def is_known(self, name: str, value: Any) -> bool:
        return str(value) in self._stand_ins or self._swap_for(name, str(value), may_borrow=False) is not None

    def learn(self, call: Call, name: str, old: Any, new: Any, *, is_borrowed: bool, is_write: bool) -> None:
        """Takes note of a value of a recorded reply, and of what now stands in its place."""
        if is_link(name, old):
            was, now = (unquote(path_of(each).rpartition("/")[2]) for each in (old, new if is_link(name, new) else ""))
            if "/" not in was and (name == "location" or re.search(r"\d", was)):
                self.learn(call, "id", was, now, is_borrowed=is_borrowed, is_write=is_write)
            return
        text = str(old)
        is_long, is_secret = len(text) >= _UNMISTAKABLE, bool(PLACEHOLDER.fullmatch(text))
        first_mention = self._first_mentions.get(text)
        if is_long and not is_secret and first_mention is not None and first_mention <= call.at:
            return
        # A cursor or an entity tag is known by the client sending it back.
        is_sent_back = isinstance(old, str) and is_long and first_mention and re.fullmatch(r"\S*\d\S*", text)
        if not (is_id(name, old) or is_sent_back) or (self.is_known(name, old) and (is_borrowed or not is_secret)):
            return
        if type(new) not in (str, int) or new == "":
            if is_write and is_id(name, old):
                self.lost.setdefault(text, call.number)
            return
        self.lost.pop(text, None)
        self._swaps.setdefault(text, []).insert(0, Swap(plain_name(name), new, is_borrowed and is_id(name, old)))
        if is_write:
            self.issued.add(text)

    def needs_lost(self, exchange: Exchange) -> int | None:
        """The number of the request that was to give what this one names."""
        if not self.lost:
            return None
        segments = urlsplit(exchange.url).path.split("/")
        named = (each for each in mentions(exchange) if len(each) >= _UNMISTAKABLE or each in segments)
        return min((self.lost[each] for each in named if each in self.lost), default=None)

    def value(self, name: str, old: Any, *, may_borrow: bool = False, used: list[Swap] | None = None) -> Any:
        """What stands for a recorded value now."""
        if type(old) not in (str, int):
            return old
        text = str(old)
        if (new := self._stand_ins.get(text, self._stand_ins.get((plain_name(name), text)))) is not None:
            return int(new) if isinstance(old, int) and str(new).isdecimal() else str(new)
        if swap := self._swap_for(name, text, may_borrow=may_borrow):
            used.append(swap) if used is not None else None
            return swap.new if isinstance(old, int) else str(swap.new)
        return _WORD.sub(lambda word: self._word(word[0], may_borrow, used), old) if isinstance(old, str) else old

    def _word(self, word: str, may_borrow: bool, used: list[Swap] | None) -> str:
        for stem in _with_stems(word) if len(word) >= _UNMISTAKABLE else ():
            if len(stem) >= _UNMISTAKABLE and stem in self._stand_ins:
                return f"{self._stand_ins[stem]}{word[len(stem) :]}"
            if len(stem) >= _UNMISTAKABLE and (swap := self._swap_for("", stem, may_borrow=may_borrow)):
                used.append(swap) if used is not None else None
                return f"{swap.new}{word[len(stem) :]}"
        return word

    def _swap_for(self, name: str, text: str, *, may_borrow: bool) -> Swap | None:
        swaps = [each for each in self._swaps.get(text, ()) if may_borrow or not each.is_borrowed]
        if swaps and len(text) < _UNMISTAKABLE:
            plain = plain_name(name).removesuffix("s")
            exact = [each for each in swaps if each.name.removesuffix("s") == plain]
            swaps = exact or [e for e in swaps if plain and (plain.endswith(e.name) or e.name.endswith(plain))]
        return min(swaps, key=lambda each: each.is_borrowed, default=None)

    def prepare(
        self, exchange: Exchange, rest: str, path_values: Mapping[str, str], *, is_reading: bool, timeline: Timeline
    ) -> Prepared:
        """`rest` is the URL after its base."""
        used: list[Swap] = []

        def new(name: str, old: Any) -> Any:
            swapped = self.value(name, old, may_borrow=is_reading, used=used)
            return timeline.value(name, old) if swapped == old else swapped

        def new_form(text: str) -> str:
            pairs = parse_qsl(text, keep_blank_values=True, errors="surrogateescape")
            swapped = [(name, new(name, value)) for name, value in pairs]
            return text if swapped == pairs else urlencode(swapped, errors="surrogateescape")

        def new_segment(segment: str) -> str:
            if segment not in names and path_values:
                return segment
            swapped = new(names.get(segment, ""), old := unquote(segment))
            return segment if swapped == old else quote(swapped, safe="").replace("..", "%2E%2E")

        names = {value: name for name, value in path_values.items()}
        path, _, query = rest.partition("?")
        has_issued = any(unquote(each) in self.issued for each in path.split("/")) or any(
            stem in self.issued for each in path_values.values() for stem in _with_stems(each)
        )
        path = "/".join(map(new_segment, path.split("/"))) + (f"?{new_form(query)}" if query else "")
        body, text = exchange.request_body, exchange.request_body.decode(errors="surrogateescape")
        if exchange.request_json_error is None:
            document = _mapped(exchange.request_json, "", new)
            body = body if document == exchange.request_json else json.dumps(document).encode()
        elif body:
            is_form = media_type(exchange.request_headers.get("content-type")) == FORM
            body = (new_form(text) if is_form else new("", text)).encode(errors="surrogateescape")
        has_borrowed = any(each.is_borrowed for each in used)
        headers = {name: new(name, value) for name, value in exchange.request_headers.items()}
        lacks = tuple(each[0] for each in PLACEHOLDER.finditer(f"{path} {body.decode(errors='replace')}"))
        return Prepared(path, headers, body, has_borrowed, has_issued, lacks)


def _mapped(document: Any, name: str, new: Callable[[str, Any], Any]) -> Any:
    if isinstance(document, dict):
        return {key: _mapped(child, key, new) for key, child in document.items()}
    return [_mapped(each, name, new) for each in document] if isinstance(document, list) else new(name, document)


def path_of(link: str) -> str:
    return re.sub(r"^https?://[^/]*|[?#].*", "", link).rstrip("/")
