"""Finds the operation that a request is for, and the address under which an interface is served."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from urllib.parse import urlsplit

from roadproof.engine.exchange import Exchange
from roadproof.engine.target import origin_of
from roadwire.openapi import Api, Operation


def origin_text(url: str) -> str:
    parts = urlsplit(url)
    return f"{parts.scheme}://{parts.netloc}"


def below(url: str, base: str) -> str | None:
    """What follows the base, with the query. None if the URL is not under it."""
    parts, root = urlsplit(url), urlsplit(base).path
    if origin_of(url) != origin_of(base) or not f"{parts.path}/".startswith(f"{root}/"):
        return None
    return parts.path.removeprefix(root) + (f"?{parts.query}" if parts.query else "")


def identify(api: Api | None, base: str, method: str, url: str) -> tuple[str | None, dict[str, str]]:
    """The operation, and the values of its path as they are spelt in it. A wrong method still gives the values."""
    values: dict[str, str] = {}
    if api is not None and (rest := below(url, base)) is not None:
        for pattern, operation in _patterns(api):
            if match := pattern.fullmatch(rest.partition("?")[0] or "/"):
                values = dict(zip(re.findall(r"\{(.*?)\}", operation.path), match.groups(), strict=True))
                if operation.method == method:
                    return operation.id, values
    return None, values


def base_for(api: Api | None, upstream: str, urls: Sequence[str]) -> str:
    """An upstream that is only an origin serves the interface at one of its usual paths: that of most of the URLs."""
    if api is None or urlsplit(upstream).path:
        return upstream
    bases = [upstream + str(each["url"]).rstrip("/") for each in api.document["servers"]]
    served = [each for each in bases if any(below(url, each) is not None for url in urls)]
    # Or a server has dropped that path, as a mock server does.
    return max(served, key=lambda base: sum(below(url, base) is not None for url in urls), default=upstream)


def bases_in(api: Api, exchanges: Iterable[Exchange]) -> list[str]:
    """Those under which the requests are operations, the busiest first. None lies under another."""
    votes = Counter(base for each in exchanges for base in set(_bases_of(api, each)))
    found: list[str] = []
    for base in sorted(votes, key=lambda each: (-votes[each], len(each))):
        if all(below(base, each) is None and below(each, base) is None for each in found):
            found.append(base)
    return found


def _bases_of(api: Api, exchange: Exchange) -> Iterator[str]:
    path = urlsplit(exchange.url).path
    for pattern, operation in _patterns(api):
        if operation.method == exchange.method and operation.path != "/" and (match := pattern.search(path)):
            yield origin_text(exchange.url) + path[: match.start()]


@cache
def _patterns(api: Api) -> list[tuple[re.Pattern[str], Operation]]:
    def pattern(template: str) -> re.Pattern[str]:
        return re.compile("([^/]+)".join(map(re.escape, re.split(r"\{.*?\}", template))) + "$")

    operations = sorted(api.operations.values(), key=lambda each: each.path.count("{"))
    return [(pattern(each.path), each) for each in operations]
