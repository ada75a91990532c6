"""The Street Manager service on the console."""

from collections.abc import Collection, Iterator, Sequence
from datetime import datetime

from roadsim.runtime.console.examples import Example, HttpExample
from roadsim.runtime.console.panels import MAX_ROWS, Code, Details, Look, Panel, Row, Table, Tag, Tone, rows_of, when
from roadsim.runtime.console.view import ConsoleView
from roadsim.streetmanager.areas.history import EVENTS
from roadsim.streetmanager.areas.logins import MAIL, Logins
from roadsim.streetmanager.calls import SYSTEM, Call
from roadsim.streetmanager.simulator import StreetManagerSimulator
from roadsim.streetmanager.store import Record
from roadsim.streetmanager.tables import ORGANISATIONS, PERMITS, USERS, WORKS

_TONES: dict[str, Tone] = {
    "granted": "good",
    "submitted": "info",
    "under_assessment": "info",
    "permit_modification_request": "warn",
    "refused": "bad",
    "revoked": "bad",
}
_LETTERS = 5


def _time(text: str) -> str:
    return when(datetime.fromisoformat(text))


class StreetManagerConsole(ConsoleView[StreetManagerSimulator]):
    def secrets(self) -> Collection[str]:
        """A user's own data is only streets. The logins are always the invented ones."""
        return ()

    def examples(self) -> Sequence[Example]:
        target, service = self.target, self.simulator.service
        login = {"emailAddress": target["promoter_email"], "password": target["promoter_password"]}
        user = service.store.existing(USERS, target["promoter_email"])
        token = {"token": service[Logins].token(Call(SYSTEM, self.clock.now()), user, "id")}
        permits = HttpExample("GET", f"{target['url']}/reporting/permits?status=submitted", token)
        return (
            HttpExample("POST", f"{target['url']}/work/authenticate", body=login).titled("Log in", target),
            permits.titled("List permits, with a token that will expire", target),
        )

    def logins(self) -> Table:
        store = self.simulator.service.store

        def login(party: str) -> Row:
            user = store.existing(USERS, self.target[f"{party}_email"])
            name = store.existing(ORGANISATIONS, user["organisation_reference"])["name"]
            return Row((Code(user["email"]), Code(self.target[f"{party}_password"]), name, ", ".join(user["roles"])))

        parties = [key.removesuffix("_email") for key in self.target if key.endswith("_email")]
        return Table("Users", ("Address", "Password", "Organisation", "Roles"), *rows_of(parties, login, Look()))

    def panels(self, look: Look) -> Sequence[Panel]:
        store, words = self.simulator.service.store, look.search.encode(errors="replace").decode().casefold().split()
        text = "lower(key || ' ' || permit_status || ' ' || work_status || ' ' || work_category) || ' ' || place"
        where = " AND ".join(["1", *[f"instr({text}, ?)"] * len(words[:20])])
        rows = [self._row(each) for each in store.find(PERMITS, where, words[:20], order="id DESC", limit=MAX_ROWS)]
        columns = ("Permit", "Street", "Category", "Status", "Works", "Deadline")
        letters = [Row((each["to"], each["text"])) for each in store.find(MAIL, order="id DESC", limit=_LETTERS)]
        return [
            Table("Permits", columns, rows, store.count(PERMITS)),
            *self._in_full(look.chosen),
            *([Table("Mail", ("To", "Says"), letters, store.count(MAIL))] if letters else []),
        ]

    def _row(self, permit: Record) -> Row:
        work = self.simulator.service.store.existing(WORKS, permit[WORKS.key])
        status = Tag(permit["permit_status"], _TONES.get(permit["permit_status"], "plain"))
        cells = (work["street_name"], permit["work_category"], status, work["work_status"])
        return Row((Code(permit[PERMITS.key]), *cells, _time(permit["deadline_date"])), permit[PERMITS.key])

    def _in_full(self, reference: str | None) -> Iterator[Panel]:
        store = self.simulator.service.store
        if reference and reference.isascii() and (permit := store.get(PERMITS, reference)):
            events = store.find(EVENTS, f"{WORKS.key} = ?", [permit[WORKS.key]], order="id DESC", limit=MAX_ROWS)
            history = [(_time(each["action_date"]), f"{each['event']}, by {each['username']}") for each in events]
            yield Details(f"The history of {permit[WORKS.key]}", history, permit["description_of_work"])
