"""Puts a placeholder where a secret was. One secret always gets the same one, so a replay can follow it."""

import json
import re
import threading
import zlib
from base64 import b64decode
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from urllib.parse import unquote, unquote_plus

from roadproof.engine.exchange import Exchange
from roadproof.engine.http import MAX_REPLY_BYTES
from roadproof.engine.redaction import spellings
from roadproof.engine.target import Target, keys_of
from roadproof.standard import Standard

PLACEHOLDER = re.compile(r"hidden-(\w+)-secret")
MAX_ECHOED = 5000
"""How many spellings of the latest secrets are looked for outside their usual places."""

_SECRET_NAME = re.compile(
    r"(password|passwd|passphrase|pwd|secret|token|apikey|privatekey|signature|credential|verificationcode)s?$"
)
_SECRET_PARAMETER = re.compile(r"key|sig|auth|j?sessionid")
_SECRET_HEADER = re.compile(r"authori[sz]ation$|(^|-)auth(entication)?(-|$)|(api|subscription|access|functions)-key$")
_LOGIN_COOKIE = re.compile(r"sess|sid|token|auth|jwt|srf", re.IGNORECASE)
_SCHEME = re.compile(r"(?i:basic|bearer|token|digest|negotiate|ntlm|apikey) +")
_MEMBER = re.compile(r'"([^"\\\n]{1,100})"\s*:\s*(?:"((?:[^"\\]+|\\.)*+)(?="|$)|(\d+)(?=\s*[,}]))')
_PARAMETER = re.compile(r"(?:^|(?<=[?&;])|(?<=\\u0026))([\w.%-]{1,100})=([^&\s\"'<>#\\]+)")
_FIELD = re.compile(r'; name="([^"\r\n]{1,100})"\r\n(?:[^\r\n]+\r\n)*\r\n([^\r\n]+)')
_URL_LOGIN = re.compile(r"(://[^/\s:@\"]{0,200}:)([^/\s@\"]{1,500})(?=@)")
_COOKIE = re.compile(r"(?:^|(?<=[;,]))(\s*[^=;,\s]+)=([^;]*?)(?=;|$|, [^=;,\s]+=)")
_COOKIE_ATTRIBUTES = ("path", "domain", "expires", "max-age", "samesite", "priority")
_JWT = re.compile(r"\beyJ[\w-]{8,}\.[\w-]{8,}\.[\w-]*", re.ASCII)
_PLAIN_HEADERS = ("accept", "accept-language", "content-type", "user-agent")
_UNMISTAKABLE, _UNMISTAKABLE_PASSWORD = 12, 6


@lru_cache(maxsize=4096)
def plain_name(name: str) -> str:
    """Makes file_id, fileId and File-ID the same."""
    return re.sub(r"[\W_]", "", name).lower()


class Masker:
    """Secrets are known by their place. Once known, they are also hidden wherever they are echoed.

    A secret such as "test" would riddle the data and cause false findings, so one that could be an ordinary word is
    looked for only in error replies.
    """

    def __init__(self, names: Iterable[str] = ()) -> None:
        self._names = {plain_name(each) for each in names}
        self._placeholders: dict[str, str] = {}
        self._echoed: dict[str, str] = {}
        self._words: dict[str, str] = {}
        self._lock = threading.RLock()
        self._count = 0

    def know(self, standard: Standard, target: Target) -> None:
        """A target's secrets get the names of their keys."""
        for name, key in keys_of(standard).items():
            if key.secret and isinstance(secret := target.get(name), str):
                self.hide(secret, label=name, is_password=True)
        for name, value in target.get("headers", {}).items():
            if name not in _PLAIN_HEADERS:
                self._names.add(plain_name(name))
                self._credential(value)

    def hide(self, secret: str, *, label: str = "", is_password: bool = False, is_echoed: bool = True) -> str:
        if not secret.strip() or PLACEHOLDER.fullmatch(secret):
            return secret
        with self._lock:
            if secret not in self._placeholders:
                self._count += not label
                self._placeholders[secret] = f"hidden-{label or self._count}-secret"
            placeholder = self._placeholders[secret]
            is_mixed = is_password and not (secret.isalpha() or secret.isdigit())
            is_unmistakable = len(secret) >= (_UNMISTAKABLE_PASSWORD if is_mixed else _UNMISTAKABLE)
            sought = self._echoed if is_unmistakable else self._words
            if is_echoed and secret not in sought:
                with suppress(UnicodeError):
                    sought.update(dict.fromkeys(spellings(secret), placeholder))
                while len(sought) > MAX_ECHOED:
                    del sought[next((form for form, each in sought.items() if each[7].isdigit()), next(iter(sought)))]
            return placeholder

    def exchange(self, exchange: Exchange, path_values: Mapping[str, str]) -> Exchange:
        """`path_values` are the path's parameters, as they are spelt in it."""
        for name, value in path_values.items():
            if self._is_secret(name):
                placeholder = self.hide(unquote(value))
                exchange = replace(
                    exchange, url=re.sub(rf"/{re.escape(value)}(?=[/?]|$)", f"/{placeholder}", exchange.url)
                )
        sent, request_headers = _inflated(exchange.request_body, exchange.request_headers)
        # A secret may be echoed before its own place, so every place is seen to first.
        asked, answered = self._headers(request_headers), self._headers(exchange.headers)
        url, request, reply = (self._in_place(each) for each in (exchange.url, _text(sent), _text(exchange.body)))
        return replace(
            exchange,
            url=self.echoes(url),
            request_headers={name: self.echoes(value) for name, value in asked.items()},
            request_body=_bytes(self.echoes(request)),
            headers={name: self.echoes(value) for name, value in answered.items()},
            body=_bytes(self.echoes(reply, with_words=exchange.status >= 400)),
        )

    def text(self, text: str) -> str:
        return self.echoes(self._in_place(text), with_words=True)

    def data(self, data: bytes) -> bytes:
        return _bytes(self.echoes(_text(data)))

    def echoes(self, text: str, *, with_words: bool = False) -> str:
        with self._lock:
            found = {form: each for form, each in self._echoed.items() if form in text}
            words = {form: each for form, each in self._words.items() if form in text} if with_words else {}
        if not (found or words):
            return text
        patterns = [re.escape(each) for each in sorted(found, key=len, reverse=True)]
        patterns += [rf'(?<![\w-]){re.escape(each)}(?![\w-]|"\s*:)' for each in words]
        known = words | found
        return re.sub("|".join([PLACEHOLDER.pattern, *patterns]), lambda match: known.get(match[0], match[0]), text)

    def _is_secret(self, name: str) -> bool:
        plain = plain_name(name)
        return plain in self._names or bool(_SECRET_NAME.search(plain))

    def _in_place(self, text: str) -> str:
        text = _MEMBER.sub(self._member, text)
        text = _FIELD.sub(lambda match: self._named(match, match[2]), text)
        text = _PARAMETER.sub(self._parameter, text)
        text = _URL_LOGIN.sub(lambda match: match[1] + self.hide(unquote(match[2]), is_password=True), text)
        return _JWT.sub(lambda match: self.hide(match[0]), text)

    def _member(self, match: re.Match[str]) -> str:
        if not self._is_secret(match[1]):
            return match[0]
        if match[3]:
            # It stays a number, so that a wrong type is still seen.
            return _ending_in(match, 3, "0")
        try:
            return self._named(match, json.loads(f'"{match[2]}"', strict=False))
        except ValueError:
            return self._named(match, match[2])

    def _parameter(self, match: re.Match[str]) -> str:
        if _SECRET_PARAMETER.fullmatch(match[1].lower()):
            return _ending_in(match, 2, self.hide(unquote_plus(match[2])))
        return self._named(match, unquote_plus(match[2]))

    def _named(self, match: re.Match[str], value: str) -> str:
        if not (self._is_secret(match[1]) and value.strip()):
            return match[0]
        return _ending_in(match, 2, self.hide(value, is_password="token" not in match[1].lower()))

    def _headers(self, headers: Mapping[str, str]) -> dict[str, str]:
        def masked(name: str, value: str) -> str:
            if name in ("cookie", "set-cookie"):
                return _COOKIE.sub(self._cookie, value) if "=" in value else self.hide(value)
            if not name.startswith("access-control-") and (self._is_secret(name) or _SECRET_HEADER.search(name)):
                return self._credential(value)
            return self._in_place(value)

        return {name: masked(name, value) for name, value in headers.items()}

    def _cookie(self, match: re.Match[str]) -> str:
        if match[1].strip().lower() in _COOKIE_ATTRIBUTES:
            return match[0]
        return _ending_in(match, 2, self.hide(match[2], is_echoed=bool(_LOGIN_COOKIE.search(match[1]))))

    def _credential(self, value: str) -> str:
        scheme = found[0] if (found := _SCHEME.match(value)) else ""
        secret = value.removeprefix(scheme).strip()
        placeholder = self.hide(secret)
        if scheme.lower().startswith("basic"):
            with suppress(ValueError):
                self.hide(b64decode(secret, validate=True).decode().partition(":")[2], is_password=True)
        return scheme + placeholder


def _ending_in(match: re.Match[str], group: int, text: str) -> str:
    return match[0][: match.start(group) - match.start()] + text


def _inflated(body: bytes, headers: Mapping[str, str]) -> tuple[bytes, Mapping[str, str]]:
    if headers.get("content-encoding", "").lower() in ("gzip", "x-gzip", "deflate"):
        with suppress(zlib.error):
            plain = zlib.decompressobj(zlib.MAX_WBITS | 32).decompress(body, MAX_REPLY_BYTES)
            return plain, {name: value for name, value in headers.items() if name != "content-encoding"}
    return body, headers


def _text(data: bytes) -> str:
    return data.decode(errors="surrogateescape")


def _bytes(text: str) -> bytes:
    return text.encode(errors="surrogateescape")
