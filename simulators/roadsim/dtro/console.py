"""The D-TRO service on the console."""

import json
import math
from collections.abc import Collection, Iterator, Sequence
from datetime import UTC, datetime
from typing import Literal

import numpy
import shapely

from roadsim.dtro.accounts import Application
from roadsim.dtro.samples import AUTHORITIES
from roadsim.dtro.simulator import DtroSimulator
from roadsim.dtro.store import Entry
from roadsim.dtro.summary import Summary
from roadsim.runtime.console.examples import TOKEN, Example, HttpExample
from roadsim.runtime.console.panels import (
    MAX_ROWS,
    Cell,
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
    when,
)
from roadsim.runtime.console.view import ConsoleView
from roadwire.dtro.api import CORRELATION, ICD

_ROLES = {"dsp": "publisher", "dc": "consumer", "cso": "operator"}
_NAMES = {each.code: each.name for each in AUTHORITIES}
_FORMS: dict[str, Literal["line", "area", "point"]] = {"Point": "point", "Polygon": "area"}
_MAX_SHAPES = 200
_MAX_POINTS = 500
_MAX_WORDS = 30
_MAX_TEXT, _MAX_INDENTED = 20_000, 200_000
_SEARCHED = 5000
"""The search reads this many of the latest orders, since the service waits meanwhile."""


class DtroConsole(ConsoleView[DtroSimulator]):
    def secrets(self) -> Collection[str]:
        """Own data is orders. The logins stay the samples."""
        return ()

    def examples(self) -> Sequence[Example]:
        target, url = self.target, self.target["url"]
        headers = {"Authorization": f"Bearer {TOKEN}"}
        traced = {CORRELATION: "00000000-0000-4000-8000-000000000001"} if target.get("edition") == ICD else {}
        client = target["client_id"], target["client_secret"]
        login = HttpExample("POST", f"{url}/oauth-generator", traced, client, form={"grant_type": "client_credentials"})
        query = {"page": 1, "pageSize": 5, "queries": [{"currentTraOwner": target["tra_code"]}]}
        search = HttpExample("POST", f"{url}/search", headers | traced, body=query)
        return search.after(login, "access_token", "Log in and search", target), login.titled("Get a token", target)

    def logins(self) -> Table:
        rows = rows_of(self.simulator.accounts.applications, _login, Look())
        return Table("Applications", ("Client id", "Secret", "Role", "Authority"), *rows)

    def panels(self, look: Look) -> Sequence[Panel]:
        store = self.simulator.store
        rows = [_row(*store.described(number)) for number in self._latest(look.search)]
        columns = "Order", "Name", "Owner", "Version", "State", "Changed"
        panels: list[Panel] = [Table("Orders, last changed first", columns, rows, store.next_number() - 1)]
        if entry := store.entry(look.chosen or ""):
            panels += [self._drawing(entry), self._details(entry)]
        return panels

    def _latest(self, search: str) -> list[int]:
        store = self.simulator.store
        index, words = store.index(), search.lower().split()[:_MAX_WORDS]
        changed = numpy.fmax(index["updated"], index["deleted"])
        latest = numpy.argsort(changed, kind="stable")[::-1][: _SEARCHED if words else MAX_ROWS] + 1
        mentions = " AND instr(lower(orders.id || ' ' || version || ' ' || summary), ?)" * len(words)
        query = f"SELECT number FROM json_each(?) JOIN orders ON number = value WHERE 1{mentions} ORDER BY key LIMIT ?"
        return [
            number for (number,) in store.rows(query, [json.dumps(latest.tolist()), *map(_as_stored, words), MAX_ROWS])
        ]

    def _drawing(self, entry: Entry) -> Drawing:
        [packed] = self.simulator.store.shapes([entry.number])
        shapes = list(_shapes(shapely.from_wkb(packed)))
        note = "British National Grid, near {:.0f} {:.0f}".format(*shapes[0].points[0]) if shapes else ""
        return Drawing("Its regulated places", shapes, note=note)

    def _details(self, entry: Entry) -> Details:
        store = self.simulator.store
        _, summary = store.described(entry.number)
        facts: dict[str, Cell] = {
            "Id": Code(entry.id),
            "Owner": _authority(summary.owner),
            "Created": _time(entry.created),
            "Regulations": shortened(summary.regulation_types, 6),
            "Reporting points": shortened(summary.reporting_points, 6),
            "Vehicles": shortened(summary.vehicle_types, 6),
        }
        text = store.value("SELECT substr(data, 1, ?) FROM orders WHERE number = ?", [_MAX_INDENTED, entry.number])
        text = json.dumps(json.loads(text), indent=2, ensure_ascii=False) if len(text) < _MAX_INDENTED else text
        text = text if len(text) <= _MAX_TEXT else f"{text[:_MAX_TEXT]}\n[cut]"
        return Details(summary.name[:300], [(name, value) for name, value in facts.items() if value], text)


def _as_stored(word: str) -> str:
    return json.dumps(word)[1:-1]


def _authority(code: int | None) -> str:
    return f"{code} {_NAMES.get(code, '')}".strip() if code else ""


def _time(seconds: int) -> str:
    return when(datetime.fromtimestamp(seconds, UTC))


def _login(application: Application) -> Row:
    login = Code(application.client_id), Code(application.secret)
    return Row((*login, _ROLES[application.scope], str(application.tra_code or "")))


def _row(entry: Entry, summary: Summary) -> Row:
    state = Tag("updated", "info") if entry.updated > entry.created else Tag("published", "good")
    state = Tag("deleted", "bad") if entry.deleted else state
    changed = _time(entry.deleted or entry.updated)
    return Row((Code(entry.id[:8]), summary.name[:200], str(summary.owner), entry.version, state, changed), entry.id)


def _shapes(geometry: shapely.Geometry) -> Iterator[Shape]:
    for part in shapely.get_parts(shapely.get_parts(geometry))[:_MAX_SHAPES]:
        outline = part.exterior if isinstance(part, shapely.Polygon) else part
        points = [(x, y) for x, y in shapely.get_coordinates(outline).round(1).tolist() if math.isfinite(x + y)]
        if points:
            form = _FORMS.get(part.geom_type, "line")
            yield Shape(form, "main", [*points[: -1 : len(points) // _MAX_POINTS + 1], points[-1]])
