"""A request as an area sees it, and the ways to refuse one."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property

from roadsim.streetmanager.store import Record
from roadwire.times import format_time

SYSTEM: Record = {"email": "Street Manager", "organisation_reference": "", "roles": [], "workstreams": {}}
"""Who acts when nobody has logged in, or when a deadline passes."""


@dataclass
class Call:
    user: Record
    now: datetime
    path: Record = field(default_factory=dict)
    query: Record = field(default_factory=dict)
    body: Record = field(default_factory=dict)
    """Valid and without nulls, with times as the service writes them. A form's file is an `Upload`."""
    version: str = "v5"
    afterwards: list[Callable[[], object]] = field(default_factory=list)
    """Run once the changes are on disk, and never after a refusal."""

    @cached_property
    def stamp(self) -> str:
        return format_time(self.now)

    @property
    def organisation(self) -> str:
        return str(self.user["organisation_reference"])

    def has_role(self, role: str) -> bool:
        return role in self.user["roles"]


@dataclass(frozen=True)
class Upload:
    name: str
    content: bytes


class Refusal(Exception):
    """Undoes whatever the request has changed."""

    def __init__(self, status: int, message: str) -> None:
        super().__init__(message)
        self.status = status

    def envelope(self) -> Record:
        return {"message": str(self), "error": {"status": self.status}}


def invalid(member: str, rule: str) -> Refusal:
    return Refusal(400, f"{member}: {rule}")


def unauthenticated() -> Refusal:
    return Refusal(401, "Authentication failed")


def restricted() -> Refusal:
    return Refusal(401, "Access restricted")


def not_found(what: str, name: object) -> Refusal:
    return Refusal(404, f"There is no {what} {str(name)[:100]}.")


def conflict(rule: str) -> Refusal:
    return Refusal(409, rule)


def not_now(rule: str) -> Refusal:
    """The request is sound, but the state of things forbids it."""
    return Refusal(412, rule)
