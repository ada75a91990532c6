"""The implementer on the console."""

from collections.abc import Collection, Sequence
from functools import partial
from urllib.parse import quote

from roadsim.runtime.console.examples import Example, HttpExample
from roadsim.runtime.console.panels import Action, Code, Look, Panel, Row, Table, Tag, rows_of, when
from roadsim.runtime.console.view import HIDDEN, YOUR_PASSWORD, ConsoleView
from roadsim.utmc.estate import Requester
from roadsim.utmc.implementer import Strategy
from roadsim.utmc.simulator import UtmcSimulator


class UtmcConsole(ConsoleView[UtmcSimulator]):
    def secrets(self) -> Collection[str]:
        return [each.password for each in self.simulator.implementer.estate.requesters if self.has_own_data]

    def examples(self) -> Sequence[Example]:
        target = self.target
        login = target["username"], YOUR_PASSWORD if self.has_own_data else target["password"]
        implementer, requester, strategy = (quote(target[key], "") for key in ("implementer", "requester", "strategy"))
        update = {"serviceRequester": target["requester"], "triggerState": {"value": "enabled"}}
        read = HttpExample("GET", f"{target['url']}/status/{implementer}/{requester}", login=login)
        enable = HttpExample("PUT", f"{target['url']}/trigger/{implementer}/{strategy}", login=login, body=update)
        return read.titled("Read the status", target), enable.titled(f"Enable {target['strategy']}", target)

    def logins(self) -> Table:
        rows = rows_of(self.simulator.implementer.estate.requesters, self._login, Look())
        return Table("Basic logins", ("Requester", "Username", "Password"), *rows)

    def _login(self, requester: Requester) -> Row:
        password = HIDDEN if self.has_own_data else Code(requester.password)
        return Row((requester.id, Code(requester.username), password))

    def panels(self, look: Look) -> Sequence[Panel]:
        columns = "Strategy", "Name", "Requester", "Trigger", "Status", "Since"
        return [Table("Strategies", columns, *rows_of(self.simulator.implementer.strategies.values(), _row, look))]


def _row(strategy: Strategy) -> Row:
    definition = strategy.definition
    cells = (
        Code(definition.id),
        definition.name,
        definition.requester,
        Tag("enabled", "info") if strategy.enabled else Tag("disabled"),
        Tag("active", "good") if strategy.active else Tag("inactive"),
        when(strategy.changed_at),
    )
    switch = partial(Action, method="PATCH", path=f"/strategies/{quote(definition.id, '')}")
    is_met, is_held, is_locked = strategy.conditions_met, strategy.override is not None, strategy.locked
    override = None if is_held else "inactive" if strategy.active else "active"
    switches = (
        switch("Unmet", body={"conditions_met": not is_met}, is_on=not is_met, hint="Its local conditions are not met"),
        switch("Held", body={"override": override}, is_on=is_held, hint="An operator overrides its status"),
        switch("Locked", body={"locked": not is_locked}, is_on=is_locked, hint="It refuses updates"),
    )
    return Row(cells, actions=switches)
