"""Reads UTMC messages of any shape without raising."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from roadproof.engine.exchange import Exchange
from roadwire.jsontext import member
from roadwire.times import parse_time

STATUS, TRIGGER = "getStatus", "updateTrigger"


@dataclass(frozen=True)
class Reading:
    """One strategy's entry in a publication."""

    entry: Any
    exchange: Exchange

    @property
    def id(self) -> Any:
        return member(self.entry, "strategy", "strategyId")

    @property
    def state(self) -> Any:
        """Also from a bare string: the rules blame that shape, and the behaviour can still be judged."""
        status = member(self.entry, "strategyStatus")
        return status if isinstance(status, str) else member(status, "value")

    @property
    def change_text(self) -> Any:
        return member(self.entry, "strategyChangeStateTime")

    @property
    def changed_at(self) -> datetime | None:
        return parse_time(self.change_text)

    @property
    def published_at(self) -> datetime | None:
        return parse_time(member(self.exchange.json, "publicationTime"))


def readings(exchange: Exchange) -> list[Reading] | None:
    """None if the reply holds no list of statuses."""
    entries = member(exchange.json, "strategyStatuses") if exchange.is_success else None
    return [Reading(entry, exchange) for entry in entries] if isinstance(entries, list) else None


def error_of(exchange: Exchange) -> Any:
    """Also from a bare string, as in `Reading.state`."""
    error = member(exchange.json, "triggerUpdateError")
    return error if isinstance(error, str) else member(error, "value")
