"""Sets a reply beside the recorded one: learns the new ids from it, and tells the differences that matter."""

import itertools
import json
import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from typing import Any

from roadproof.engine.exchange import Exchange
from roadproof.recording.carrying import Carrier, is_id, is_link, leaves, path_of
from roadproof.recording.masking import PLACEHOLDER, plain_name
from roadproof.recording.model import Call, Difference
from roadproof.recording.timeline import is_time
from roadwire.jsontext import json_path

MAX_DIFFERENCES = 200
"""Of one reply, in each of the two kinds."""
_PROSE = re.compile("message|messages|description|detail|title|reason|faultstring|.*rejectionreason|traceid")
_CARRIED_HEADERS = ("location", "etag")
_COOKIE = re.compile(r"([^=;,\s]+)=([^;,]*)")
_SHOWN_CHARACTERS = 2000
_MAX_CANDIDATES = 20
Path = tuple[str | int, ...]


@dataclass(frozen=True)
class _Pair:
    """What the two replies have in one place. None is also for what is absent."""

    path: Path
    old: Any
    new: Any
    is_borrowed: bool = False
    is_item: bool = False
    """Whether it is an item of a list, which one of the two lacks."""

    @property
    def name(self) -> str:
        return next((each for each in reversed(self.path) if isinstance(each, str)), "")


class Comparer:
    def __init__(self, carrier: Carrier, volatile: re.Pattern[str], ignored: Sequence[str]) -> None:
        self._carrier, self._volatile, self._ignored = carrier, volatile, ignored

    def learn(self, call: Call, reply: Exchange | None, *, is_write: bool, is_own: bool) -> None:
        """With no reply, what the recorded one gave is lost. `is_own` is for something that the replay made."""
        recorded = call.exchange
        if not recorded.is_success:
            return
        reply = reply if reply and reply.is_success else Exchange(recorded.method, recorded.url, 0)
        pairs = [_Pair((name,), recorded.headers.get(name), reply.headers.get(name)) for name in _CARRIED_HEADERS]
        cookies = dict(_COOKIE.findall(reply.headers.get("set-cookie", "")))
        for name, old in _COOKIE.findall(recorded.headers.get("set-cookie", "")):
            pairs += [_Pair((name,), old, cookies[name])] if name in cookies and PLACEHOLDER.fullmatch(old) else []
        body = self._pairs(_Pair((), recorded.json, reply.json), is_own=is_own or is_write)
        for pair in itertools.chain(pairs, body):
            is_plain = not isinstance(pair.old, dict | list)
            for name, old in leaves(pair.old, pair.name):
                new = pair.new if is_plain else None
                if old is not None:
                    self._carrier.learn(call, name, old, new, is_borrowed=pair.is_borrowed, is_write=is_write)

    def differences(
        self, subject: str, call: Call, reply: Exchange, *, is_own: bool, in_full: bool
    ) -> list[Difference]:
        """Unless `in_full`, only the status and the kind of body are compared."""
        recorded = call.exchange
        if recorded.status != reply.status:
            return [Difference(subject, "status", recorded.summary, reply.summary)]
        if not call.has_whole_reply:
            return []
        if "location" in recorded.headers and "location" not in reply.headers:
            return [Difference(subject, "Location", recorded.headers["location"], "none")]
        if (old := _form(recorded)) != (new := _form(reply)):
            return [Difference(subject, "body", old, new, matters=recorded.is_success or recorded.json is not None)]
        pairs = self._pairs(_Pair((), recorded.json, reply.json), is_own=is_own) if in_full else ()
        found: dict[bool, list[Difference]] = {True: [], False: []}
        for pair in (each for each in pairs if not each.is_borrowed or each.is_item):
            matters = self._weigh(pair, is_refusal=not recorded.is_success)
            if matters is not None and len(found[matters]) < MAX_DIFFERENCES:
                old, new = _shown(pair.old), _shown(pair.new)
                found[matters].append(Difference(subject, json_path(pair.path) or "body", old, new, matters))
        return found[True] + found[False]

    def _weigh(self, pair: _Pair, *, is_refusal: bool) -> bool | None:
        """Whether the difference matters. None if there is none."""
        old, new, name = pair.old, pair.new, pair.name
        expected = self._carrier.value(name, old)
        if (
            _is_same(expected if _kind(old) == _kind(new) else old, new)
            or (is_time(old) and is_time(new))
            or self._is_ignored(pair.path)
        ):
            return None
        is_volatile = any(isinstance(each, str) and self._volatile.fullmatch(plain_name(each)) for each in pair.path)
        if pair.is_item:
            # Other people's things come and go. What the recording made or named must be there.
            return not is_volatile and (not pair.is_borrowed or self._is_ours(old, name))
        if old is None or (new is None and is_volatile):
            return False
        if _kind(old) != _kind(new) or is_time(old):
            return True
        if is_link(name, old) and is_link(name, new):
            return None if path_of(expected).split("/")[-1:] == path_of(new).split("/")[-1:] else False
        if isinstance(old, str) and PLACEHOLDER.search(old):
            return None
        if is_id(name, old) and not (self._carrier.is_known(name, old) or self._carrier.is_mentioned(old)):
            return None
        return not (is_volatile or (is_refusal and _PROSE.fullmatch(plain_name(name))))

    def _is_ignored(self, path: Path) -> bool:
        names = [each for each in path if isinstance(each, str)]
        places = [*names, *(".".join(names[:count]) for count in range(2, len(names) + 1))]
        return any(fnmatchcase(place, pattern) for pattern in self._ignored for place in places)

    def _is_ours(self, item: Any, name: str) -> bool:
        found = _identity(item, name)
        if found is None:
            return False
        own = path_of(found[1]).rpartition("/")[2] if is_link(*found) else str(found[1])
        return own in self._carrier.issued or (not own.isdigit() and self._carrier.is_mentioned(own))

    def _pairs(self, pair: _Pair, *, is_own: bool) -> Iterator[_Pair]:
        old, new = pair.old, pair.new
        if isinstance(old, dict) and isinstance(new, dict):
            for key in old | new:
                inner = _Pair((*pair.path, key), old.get(key), new.get(key), pair.is_borrowed)
                yield from self._pairs(inner, is_own=is_own)
        elif isinstance(old, list) and isinstance(new, list) and not _is_numbers(old):
            yield from self._items(pair, is_own=is_own)
        else:
            yield pair

    def _items(self, pair: _Pair, *, is_own: bool) -> Iterator[_Pair]:
        """Items are paired by their ids, in whatever order they come, and the rest by their places."""
        name, waiting = pair.name, defaultdict(list)
        for index, item in reversed(list(enumerate(pair.new))):
            waiting[self._key(item, name, is_recorded=False)].append(index)
        unpaired, taken = [], set()
        for index, item in enumerate(pair.old):
            key = self._key(item, name, is_recorded=True)
            if key is not None and waiting.get(key):
                # One thing may be listed several times, as an order is with each of its events.
                other = max(waiting[key][::-1][:_MAX_CANDIDATES], key=lambda each: _likeness(item, pair.new[each]))
                waiting[key].remove(other)
                taken.add(other)
                inner = _Pair((*pair.path, index), item, pair.new[other], pair.is_borrowed)
                yield from self._pairs(inner, is_own=is_own or self._is_ours(item, name))
            else:
                unpaired.append(index)
        spare = [index for index in range(len(pair.new)) if index not in taken]
        for ours, theirs in itertools.zip_longest(unpaired, spare):
            old, new = (
                None if index is None else each[index] for each, index in ((pair.old, ours), (pair.new, theirs))
            )
            inner = _Pair((*pair.path, theirs if ours is None else ours), old, new, pair.is_borrowed)
            identity = _identity(new if old is None else old, name)
            is_strange = identity is not None and (not is_own or is_link(*identity))
            is_missing = identity is not None and old is not None and self._carrier.is_known(*identity)
            if is_strange or is_missing or ours is None or theirs is None:
                yield replace(inner, new=new if old is None else None, is_borrowed=is_strange, is_item=True)
            if ours is not None and theirs is not None and not is_missing:
                yield from self._pairs(replace(inner, is_borrowed=inner.is_borrowed or is_strange), is_own=is_own)

    def _key(self, item: Any, name: str, *, is_recorded: bool) -> object:
        found = _identity(item, name) or (None if isinstance(item, dict | list) else (name, item))
        if found is None:
            return None
        if is_link(*found):
            found = "id", path_of(found[1]).rpartition("/")[2]
        value = self._carrier.value(*found) if is_recorded else found[1]
        return str(value), str(item.get("rel")) if isinstance(item, dict) else ""


def _identity(item: Any, name: str) -> tuple[str, Any] | None:
    """The item's first id, its own or that of a part, or else its link."""
    if not isinstance(item, dict):
        return (name, item) if is_id(name, item) else None
    members = sorted(item.items(), key=lambda each: (each[0] not in ("id", "uuid", "token"), each[0]))
    members += [member for _, part in members if isinstance(part, dict) for member in sorted(part.items())]
    found = next((each for each in members if is_id(*each)), None)
    return found or next((each for each in members if each[0] in ("href", "self") and is_link(*each)), None)


def _likeness(old: Any, new: Any) -> int:
    if not (isinstance(old, dict) and isinstance(new, dict)):
        return 0
    return sum(value == new.get(name) for name, value in old.items() if not is_time(value))


def _is_numbers(items: list[Any]) -> bool:
    """A line of a thousand positions is to be one difference."""
    return bool(items) and (_is_numbers(items[0]) if isinstance(items[0], list) else isinstance(items[0], float))


def _is_same(old: Any, new: Any) -> bool:
    if isinstance(old, list) and isinstance(new, list):
        return len(old) == len(new) and all(map(_is_same, old, new))
    if isinstance(old, float) and isinstance(new, float):
        return math.isclose(old, new, rel_tol=1e-9)
    return bool(old == new and _kind(old) == _kind(new)) or (old in (None, []) and new in (None, []))


def _kind(value: Any) -> type:
    return float if type(value) is int else type(value)


def _form(exchange: Exchange) -> str:
    if not exchange.body.strip():
        return "an empty body"
    label = exchange.media_type or "no Content-Type"
    return f"{label}, which is not JSON" if "json" in label and exchange.json_error else label


def _shown(value: Any) -> str:
    return "nothing" if value is None else json.dumps(value, ensure_ascii=False)[:_SHOWN_CHARACTERS]
