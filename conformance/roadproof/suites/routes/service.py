"""Finds a server's resources by its links, and its edition by its conformance declaration."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode, urlsplit

from roadproof.engine.checks import Blocked, Halt
from roadproof.engine.exchange import Exchange
from roadproof.engine.http import HttpClient
from roadproof.engine.preflight import require_answer
from roadproof.engine.target import Target, origin_of
from roadwire.openapi import JSON
from roadwire.routes.editions import DRAFT_1, EDITIONS, EDITORS_CLASSES, FIRST, Edition, declared_classes
from roadwire.routes.links import links_of, path_of, resolve

MAX_REDIRECTS = 3
CONFORMANCE_RELATIONS = tuple(each.conformance_relation for each in EDITIONS.values())
Get = Callable[[str], Exchange]


@dataclass(frozen=True)
class Service:
    landing: Exchange
    conformance: Exchange

    def routes_url(self, edition: Edition) -> str:
        """Without its link, the path that the standard fixes: one mistake is to be one failure."""
        linked = (each for each in links_of(self.landing.json, self.landing.url) if each.path.endswith("/routes"))
        best = min(linked, key=lambda each: each.relation != edition.routes_relation, default=None)
        return best.url if best else below(self.landing.url, "routes")


def below(url: str, name: str) -> str:
    return urlsplit(url)._replace(path=f"{path_of(url)}/{name}").geturl()


def with_query(url: str, **parameters: str) -> str:
    parts = urlsplit(url)
    return parts._replace(query="&".join(filter(None, (parts.query, urlencode(parameters))))).geturl()


def follow(get: Get, url: str, home: str) -> Exchange:
    """Follows redirects. Another site that does not answer says nothing about the target."""
    for _ in range(MAX_REDIRECTS + 1):
        try:
            exchange = get(url)
        except Halt as halt:
            if origin_of(url) == origin_of(home):
                raise
            raise Blocked(f"The server's link leads to {url}, on another origin. {halt}") from None
        location = resolve(url, exchange.headers.get("location"))
        if exchange.status not in (301, 302, 303, 307, 308) or location is None:
            break
        url = location
    return exchange


def discover(get: Get, url: str) -> Service:
    def at_home(each: str) -> Exchange:
        if origin_of(each) != origin_of(url):
            raise Blocked(f"{url} is redirected to {each}, and credentials follow no redirect there. Check url.")
        return get(each)

    landing = follow(at_home, url if path_of(url) else url + "/", url)
    # A target's url loses its last slash, which some servers need.
    if landing.status == 404 and path_of(url) and (again := follow(at_home, url + "/", url)).is_success:
        landing = again
    require_answer(landing, login_keys="headers")
    if not isinstance(landing.json, dict):
        raise Halt(f"GET {landing.url} got {landing.summary[:200]}, which is no landing page. Check url.")
    linked = links_of(landing.json, landing.url, *CONFORMANCE_RELATIONS)
    best = min(linked, key=lambda each: each.type not in (JSON, ""), default=None)
    conformance = follow(get, best.url if best else below(landing.url, "conformance"), url)
    if conformance.status in (401, 403) or conformance.status >= 500:
        require_answer(conformance, login_keys="headers")
    return Service(landing, conformance)


def refuse_editors_text(conformance: Any) -> None:
    declared = declared_classes(conformance)
    if newer := [name for name in EDITORS_CLASSES if DRAFT_1.base + name in declared]:
        raise Halt(
            f"The server declares the class {newer[0]}, so it follows the editors' newer text, which reuses the URIs "
            "of draft.1 but is not compatible with it. Roadproof does not judge that text. --edition draft.1 forces it."
        )


def detect_edition(http: HttpClient, target: Target) -> str:
    service = discover(lambda url: http.send("GET", url, {"accept": JSON}), target.url)
    declared, named = declared_classes(service.conformance.json), target.get("edition")
    speaks = [each for each in EDITIONS.values() if each.uri("core") in declared]
    edition = EDITIONS[named] if named else next(iter(speaks), None)
    if edition is not FIRST:
        refuse_editors_text(service.conformance.json)
    if edition is None:
        what = "declares the Core of no edition of OGC API - Routes" if declared else "has no conformance declaration"
        raise Halt(f"{service.conformance.url} {what}. Check url, or force one with --edition {' or '.join(EDITIONS)}.")
    return edition.name
