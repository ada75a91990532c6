"""The Street Manager service on the console."""

from collections.abc import Collection, Iterator, Sequence
from datetime import datetime

from roadsim.runtime.console.examples import TOKEN, Example, HttpExample
from roadsim.runtime.console.panels import (
    MAX_ROWS,
    Cell,
    Code,
    Details,
    Drawing,
    Ink,
    Look,
    Panel,
    Row,
    Shape,
    Table,
    Tag,
    Tone,
    when,
)
from roadsim.runtime.console.view import ConsoleView
from roadsim.streetmanager.areas.history import EVENTS
from roadsim.streetmanager.areas.logins import MAIL
from roadsim.streetmanager.areas.streets import STREETS
from roadsim.streetmanager.simulator import StreetManagerSimulator
from roadsim.streetmanager.store import Record
from roadsim.streetmanager.tables import AWAITING, PERMITS, USERS, WORKS, end_of, positions, start_of

_TONES: dict[str, Tone] = {
    **dict.fromkeys(AWAITING, "info"),
    "granted": "good",
    "permit_modification_request": "warn",
    "refused": "bad",
    "revoked": "bad",
}
_INKS: dict[Tone, Ink] = {"info": "main", "good": "green", "warn": "amber", "bad": "red", "plain": "dark"}
_LEGEND: dict[Ink, str] = {
    "main": "awaits assessment",
    "green": "granted",
    "amber": "to be modified",
    "red": "refused or revoked",
    "dark": "other",
}
_SEARCHED = "lower(key || ' ' || permit_status || ' ' || work_status || ' ' || work_category || ' ' || usrn) || place"
_MAX_STREETS = 6000
_MAX_WORDS = _MAX_MAIL = 10
_MAX_POINTS = 500


class StreetManagerConsole(ConsoleView[StreetManagerSimulator]):
    def secrets(self) -> Collection[str]:
        """Own data is streets. The logins stay the samples."""
        return ()

    def examples(self) -> Sequence[Example]:
        target, url, headers = self.target, self.target["url"], {"token": TOKEN}
        user = {"emailAddress": target["promoter_email"], "password": target["promoter_password"]}
        login = HttpExample("POST", f"{url}/work/authenticate", body=user)
        permits = HttpExample("GET", f"{url}/reporting/permits", headers)
        return permits.after(login, "idToken", "Log in and list the permits", target), login.titled("Log in", target)

    def logins(self) -> Table:
        store, rows = self.simulator.service.store, []
        for key in (each for each in self.target if each.endswith("_email")):
            user = store.existing(USERS, self.target[key])
            login = Code(user["email"]), Code(self.target[key.replace("_email", "_password")])
            rows.append(Row((*login, user["organisation_reference"], ", ".join(user["roles"]))))
        return Table("Sample users", ("Email", "Password", "SWA code", "Roles"), rows, len(rows))

    def panels(self, look: Look) -> Sequence[Panel]:
        store, words = self.simulator.service.store, look.search.lower().split()[:_MAX_WORDS]
        where = " AND ".join([f"instr(replace({_SEARCHED}, '_', ' '), replace(?, '_', ' '))"] * len(words)) or "1"
        permits = store.find(PERMITS, where, words, order="id DESC", limit=MAX_ROWS)
        columns = "Permit", "Street", "Category", "Status", "Works", "Deadline"
        panels: list[Panel] = [Table("Permits", columns, [self._row(each) for each in permits], store.count(PERMITS))]
        if chosen := store.get(PERMITS, look.chosen):
            panels += [self._details(chosen), self._history(chosen)]
        panels.append(self._map(permits, chosen))
        if letters := store.find(MAIL, order="id DESC", limit=_MAX_MAIL):
            rows = [Row((each["to"], each["subject"], each["text"], _time(each["time"]))) for each in letters]
            panels.append(Table("Mail", ("To", "Subject", "Text", "Sent"), rows, store.count(MAIL)))
        return panels

    def _work_of(self, permit: Record) -> Record:
        return self.simulator.service.store.existing(WORKS, permit[WORKS.key])

    def _row(self, permit: Record) -> Row:
        work, status = self._work_of(permit), permit["permit_status"]
        cells = (
            Code(permit[PERMITS.key]),
            work["street_name"],
            _words(permit["work_category"]),
            Tag(_words(status).removeprefix("permit ") + ", deemed" * permit["is_deemed"], _tone(permit)),
            _words(work["work_status"]),
            _time(permit["deadline_date"]) if status in AWAITING else "",
        )
        return Row(cells, permit[PERMITS.key])

    def _details(self, permit: Record) -> Details:
        work = self._work_of(permit)
        facts: list[tuple[str, Cell]] = [
            ("Promoter", work["promoter_organisation"]),
            ("Authority", work["highway_authority"]),
            ("USRN", str(work["usrn"])),
            ("From", _time(start_of(permit))),
            ("To", _time(end_of(permit))),
            ("Traffic management", _words(permit["traffic_management_type"])),
            ("Description", permit["description_of_work"]),
        ]
        return Details(f"Permit {permit[PERMITS.key]}", facts)

    def _history(self, permit: Record) -> Table:
        store, of_work = self.simulator.service.store, (f"{WORKS.key} = ?", [permit[WORKS.key]])
        rows = [
            Row((_time(each["action_date"]), _words(each["event"]), each["username"], each["details"]))
            for each in store.find(EVENTS, *of_work, order="id DESC", limit=MAX_ROWS)
        ]
        return Table("History of its works", ("When", "Event", "By", "Details"), rows, store.count(EVENTS, *of_work))

    def _map(self, permits: Sequence[Record], chosen: Record | None) -> Drawing:
        shapes = [shape for each in reversed(permits) if each != chosen for shape in _shapes(each, "")]
        shapes += _shapes(chosen, chosen[PERMITS.key]) if chosen else ()
        frame = [point for shape in shapes for point in shape.points] if self.has_own_data else []
        note = "" if self.has_own_data else "The streets are invented."
        return Drawing("Where the listed permits are", shapes, _LEGEND, note, "streets", frame)

    def backdrop(self, name: str) -> Sequence[Shape]:
        if name != "streets":
            return super().backdrop(name)
        streets = self.simulator.service.store.find(STREETS, limit=_MAX_STREETS)
        lines = (line for street in streets for line in street["street_line"]["coordinates"])
        return [Shape("line", "second", [(x, y) for x, y, *_ in line]) for line in lines]


def _tone(permit: Record) -> Tone:
    return _TONES.get(permit["permit_status"], "plain")


def _shapes(permit: Record, label: str) -> Iterator[Shape]:
    """Works are a few metres long, so each also gets a dot."""
    geometry, ink = permit["works_coordinates"], _INKS[_tone(permit)]
    points = [(x, y) for x, y, *_ in positions(geometry["coordinates"])[:_MAX_POINTS]]
    if geometry["type"] != "Point":
        yield Shape("area" if geometry["type"] == "Polygon" else "line", ink, points)
    yield Shape("point", ink, points[:1], label)


def _words(name: str) -> str:
    return name.replace("_", " ")


def _time(text: str) -> str:
    return when(datetime.fromisoformat(text))
