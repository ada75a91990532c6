"""What has happened to each work: its history, and the updates that systems poll."""

import re
from dataclasses import dataclass

from roadsim.runtime.settings import BaseSettings, setting
from roadsim.streetmanager.areas.access import Access
from roadsim.streetmanager.areas.lists import Condition, Listing, Lists, among, between, compared
from roadsim.streetmanager.calls import Call, invalid
from roadsim.streetmanager.service import Area, serves
from roadsim.streetmanager.store import Record, Table
from roadsim.streetmanager.tables import WORKS

EVENTS = Table("events", "update_id", "action_date username private_to", indexes=("action_date",), parent=WORKS)
DEFAULT_UPDATES = 100
NOT_ANOTHERS = "(private_to IS NULL OR private_to = ?)"


@dataclass(frozen=True)
class HistorySettings(BaseSettings):
    update_id_is_included: bool = setting(
        True, "Open: a poll starts at update_id, so that next_update skips nothing. Otherwise, after it."
    )


def _from_update(area: Area, _: Call, number: int) -> Condition:
    return "key >= ?" if area.settings.update_id_is_included else "key > ?", [number]


def own_and_not_private(area: Area, call: Call) -> Condition:
    """The scope of a table with the column `private_to`."""
    where, values = area[Access].scope(call)
    return f"{where} AND {NOT_ANOTHERS}", [*values, area[Access].acting_for(call)]


def of_named_work(area: Area, call: Call) -> Condition:
    work = area[Access].readable_work(call)
    return f"work_reference_number = ? AND {NOT_ANOTHERS}", [work[WORKS.key], area[Access].side(call, work)]


_HISTORY = Listing(EVENTS, {}, {"update_id": "key"}, scope=of_named_work)
_UPDATES = Listing(
    EVENTS,
    {
        **between("start_date", "end_date", "action_date"),
        "update_id": _from_update,
        "workstream_prefix": among("workstream_prefix"),
        "exclude_events_from": compared("username", "!="),
        "page_size": lambda *_: ("1", []),
    },
    {"update_id": "key"},
    row=lambda _, event: event | {"update_date_time": event["action_date"], "event_type": event["event"]},
    scope=own_and_not_private,
    direction="asc",
)


class History(Area):
    tables = (EVENTS,)
    settings_type = HistorySettings

    def log(
        self, call: Call, work: Record, event: str, topic: str, reference: object, details: str = "", **more: object
    ) -> None:
        """Call it once the change is stored. `more` may give `private_to`, or an `object_type` unlike the topic."""
        entry = {
            "update_id": self.store.next_number("events"),
            "work_reference_number": work["work_reference_number"],
            "action_date": call.stamp,
            "event": event,
            "topic": topic,
            "object_type": re.sub(r"(?<=[a-z])(?=[A-Z0-9])", "_", topic).lower(),
            "object_reference": str(reference),
            "details": details or event.replace("_", " ").capitalize(),
            "username": call.user["email"],
            **self.delegation(call),
            **more,
        }
        self.store.put(EVENTS, entry)
        for area in self.service.areas.values():
            area.on_event(call, work, entry)

    def delegation(self, call: Call) -> Record:
        return {name: call.body.get(name) for name in ("internal_user_identifier", "internal_user_name")}

    def work_members(self, call: Call, work: Record) -> Record:
        return {"history": self.store.find(EVENTS, *of_named_work(self, call), order="id DESC")}

    @serves("getHistory")
    def get_history(self, call: Call) -> Record:
        return self[Lists].page(call, _HISTORY)

    @serves("pollUpdates")
    def poll_updates(self, call: Call) -> Record:
        if "update_id" not in call.query and "start_date" not in call.query:
            raise invalid("start_date", "is needed unless update_id is given.")
        size = call.query.get("page_size", DEFAULT_UPDATES)
        rows = self[Lists].rows(call, _UPDATES, limit=size + 1)
        return {"rows": rows[:size], "next_update": rows[size]["update_id"] if rows[size:] else None}
