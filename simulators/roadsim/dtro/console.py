"""The D-TRO service on the console."""

import json
from collections.abc import Collection, Iterator, Sequence
from typing import Any

import shapely

from roadsim.dtro.accounts import Application
from roadsim.dtro.finder import Event
from roadsim.dtro.simulator import DtroSimulator
from roadsim.dtro.store import Entry
from roadsim.dtro.views import utc
from roadsim.runtime.console.examples import Example, HttpExample
from roadsim.runtime.console.panels import (
    MAX_ROWS,
    Code,
    Details,
    Drawing,
    Look,
    Panel,
    Row,
    Shape,
    Table,
    Tag,
    rows_of,
    shortened,
)
from roadsim.runtime.console.view import ConsoleView

_SHOWN_CHARACTERS = 20_000
_DRAWN_SHAPES = 200
_SCOPES = {"dc": "Reads", "dsp": "Reads and publishes", "cso": "Reads and hands orders over"}
_STATES = {"create": Tag("created", "good"), "update": Tag("updated", "info"), "delete": Tag("deleted")}


class DtroConsole(ConsoleView[DtroSimulator]):
    def secrets(self) -> Collection[str]:
        """A user's own data is only orders. The logins are always the invented ones."""
        return ()

    def examples(self) -> Sequence[Example]:
        target, accounts = self.target, self.simulator.accounts
        login = target["client_id"], target["client_secret"]
        token = HttpExample(
            "POST", f"{target['url']}/oauth-generator", login=login, form={"grant_type": "client_credentials"}
        )
        bearer = {"Authorization": f"Bearer {accounts.issue(accounts.consumer)}"}
        search = HttpExample(
            "POST", f"{target['url']}/search", bearer, body={"page": 1, "pageSize": 5, "queries": [{}]}
        )
        return token.titled("Get a token", target), search.titled("Search, with a token that will expire", target)

    def logins(self) -> Table:
        rows = rows_of(self.simulator.accounts.applications, _login, Look())
        return Table("Applications", ("Client id", "Secret", "May", "Authority"), *rows)

    def panels(self, look: Look) -> Sequence[Panel]:
        store = self.simulator.store
        events = self.simulator.finder.events_by_order({"troName": look.search}, 0, 2**40, 1, MAX_ROWS)
        latest = {event.entry.id: event for event in reversed(events)}
        rows = [_row(event) for event in events if latest[event.entry.id] is event]
        orders = Table("Orders", ("Name", "Owner", "Version", "Regulates", "Last", "At"), rows, store.index().size)
        chosen = store.entry(look.chosen) if look.chosen and look.chosen.isascii() else None
        return [orders, *self._in_full(chosen)] if chosen else [orders]

    def _in_full(self, entry: Entry) -> Iterator[Panel]:
        store = self.simulator.store
        parts = shapely.get_parts(shapely.get_parts(shapely.from_wkb(store.shapes([entry.number]))))
        yield Drawing("Where it holds", [_shape(each) for each in parts[:_DRAWN_SHAPES] if not each.is_empty])
        facts = [("Id", Code(entry.id)), ("Created", Code(utc(entry.created))), ("Updated", Code(utc(entry.updated)))]
        yield Details("The order", facts, json.dumps(store.data(entry), indent=1)[:_SHOWN_CHARACTERS])


def _login(application: Application) -> Row:
    may = _SCOPES[application.scope]
    return Row((Code(application.client_id), Code(application.secret), may, str(application.tra_code or "")))


def _row(event: Event) -> Row:
    entry, summary = event.entry, event.summary
    kinds = shortened(summary.regulation_types, 2)
    return Row(
        (summary.name, str(summary.owner), entry.version, kinds, _STATES[event.kind], utc(event.seconds)), entry.id
    )


def _shape(part: Any) -> Shape:
    if part.geom_type == "Polygon":
        return Shape("area", "second", shapely.get_coordinates(part.exterior).tolist())
    return Shape("point" if part.geom_type == "Point" else "line", "main", shapely.get_coordinates(part).tolist())
