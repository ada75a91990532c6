"""Reads the links of a document, whatever shape it is in."""

from dataclasses import dataclass
from typing import Any
from urllib.parse import urljoin, urlsplit

from roadwire.jsontext import member


@dataclass(frozen=True)
class Link:
    url: str
    relation: str
    """In lower case, since RFC 8288 compares them so."""
    type: str
    title: str | None

    @property
    def path(self) -> str:
        return path_of(self.url)


def path_of(url: str) -> str:
    return urlsplit(url).path.rstrip("/")


def resolve(base: str, reference: object) -> str | None:
    """The absolute HTTP URL, if it is one."""
    if not isinstance(reference, str) or not reference.isprintable():
        return None
    try:
        parts = urlsplit(urljoin(base, reference.strip()))
        (parts.hostname or "").encode("idna")
        is_whole = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0 and "@" not in parts.netloc
    except ValueError:
        return None
    return parts._replace(fragment="").geturl() if is_whole else None


def links_of(document: Any, base: str, *relations: str) -> list[Link]:
    """Those that can be followed. With relations, only those that have one of them."""
    entries, wanted, found = member(document, "links"), {each.lower() for each in relations}, []
    for entry in entries if isinstance(entries, list) else ():
        relation, kind, title = (member(entry, key) for key in ("rel", "type", "title"))
        if (url := resolve(base, member(entry, "href"))) and (not wanted or str(relation).lower() in wanted):
            kind, title = kind if isinstance(kind, str) else "", title if isinstance(title, str) else None
            found.append(Link(url, str(relation or "").lower(), kind, title))
    return found
