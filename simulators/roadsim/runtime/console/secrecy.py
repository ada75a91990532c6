"""Keeps a user's own passwords off the page."""

import json
import re
from base64 import b64encode
from collections.abc import Iterable
from typing import Any
from urllib.parse import quote, quote_plus

from roadsim.runtime.console.view import HIDDEN

_SHORT = 6
"""A shorter secret is hidden only as a whole word, or it would riddle everything."""
_PASSWORD_MEMBER = re.compile(r'("\w{0,40}password"\s*:\s*")(?:[^"\\]|\\.?)+', re.IGNORECASE)
"""It also finds one that the simulator knows only as a hash, or not at all, or that the journal has cut."""


class Censor:
    def __init__(self, secrets: Iterable[str]) -> None:
        forms = sorted({form for secret in secrets if secret for form in _forms(secret)}, key=len, reverse=True)
        words = [re.escape(f) if len(f) >= _SHORT else rf"(?<![^\W_]){re.escape(f)}(?![^\W_])" for f in forms]
        self._pattern = re.compile("|".join(words)) if words else None

    def __call__(self, value: Any) -> Any:
        """A copy of JSON data, without the secrets in its texts."""
        if isinstance(value, dict):
            return {name: self(each) for name, each in value.items()}
        if isinstance(value, list | tuple):
            return [self(each) for each in value]
        if not isinstance(value, str):
            return value
        text = _PASSWORD_MEMBER.sub(lambda match: match[1] + HIDDEN, value)
        return self._pattern.sub(HIDDEN, text) if self._pattern else text


def _forms(secret: str) -> set[str]:
    """The spellings in which a client might send it."""
    in_json = {json.dumps(secret, ensure_ascii=is_ascii)[1:-1] for is_ascii in (True, False)}
    encoded = {b64encode(secret.encode()).decode().rstrip("=")} if len(secret) >= _SHORT else set()
    in_urls = {quote(secret), quote(secret, safe=""), quote_plus(secret)}
    return {secret, secret.encode().decode("latin-1"), *in_json, *encoded, *in_urls}
