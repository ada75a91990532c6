"""Data Export: any list as a file, which its user fetches once it is ready."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from itertools import chain

from roadsim.runtime.messages import Reply
from roadsim.runtime.settings import BaseSettings, setting
from roadsim.streetmanager.areas.access import Access
from roadsim.streetmanager.areas.comments import COMMENT_LIST
from roadsim.streetmanager.areas.forward_plans import PLAN_LIST
from roadsim.streetmanager.areas.lists import Condition, Listing, Lists
from roadsim.streetmanager.areas.permit_lists import ALTERATION_LIST, PERMIT_LIST
from roadsim.streetmanager.calls import Call, invalid, not_found, not_now, restricted
from roadsim.streetmanager.service import Area, serves
from roadsim.streetmanager.spreadsheets import as_csv, cells, defused
from roadsim.streetmanager.store import Record, Table
from roadsim.streetmanager.workdays import LONDON
from roadwire.streetmanager.interface import load_interface
from roadwire.times import format_time

_LEAVES_AT = {"queued": "begins_at", "in_progress": "ready_at"}
EXPORTS = Table(
    "exports",
    "csv_export_id",
    "username swa_code",
    {"due": lambda export: export.get(_LEAVES_AT.get(export["csv_export_status"], ""))},
    indexes=("username",),
)
_NO_FILTERS = ("export_description", "csv_export_prefix")
_MEDIA_TYPES = {"csv": "text/csv; charset=utf-8", "zip": "application/zip"}


def _own(area: Area, call: Call) -> Condition:
    if call.has_role("Contractor") and "swa_code" in call.query:
        return "username = ? AND swa_code = ?", [call.user["email"], area[Access].acting_for(call)]
    return "username = ?", [call.user["email"]]


_OWN = Listing(EXPORTS, {}, {"age": "id"}, scope=_own)


@dataclass(frozen=True)
class ExportSettings(BaseSettings):
    export_seconds: float = setting(0.0, "How long a CSV takes to make. Until then it is not found.", most=10**6)
    export_queue_seconds: float = setting(
        0.0, "How long an export is queued before that. Its user can order no other meanwhile.", most=10**6
    )


def columns_of(row: str) -> list[str]:
    """The members of a reply in our OpenAPI, without the twins of enums."""
    members = load_interface().document["components"]["schemas"][row]["properties"]
    return [name for name in members if not name.endswith("_string")]


def attachment(name: str, content: bytes | None) -> Reply:
    headers = {"content-disposition": f'attachment; filename="{name}"'}
    return Reply(200, content, headers, _MEDIA_TYPES[name.rpartition(".")[2]])


class Exports(Area):
    tables = (EXPORTS,)
    settings_type = ExportSettings

    def of_list(
        self, call: Call, kind: str, listing: Listing, row: str, renamed: Mapping[str, str] | None = None
    ) -> Record:
        """The body filters the list. `row` names the reply whose members are the columns.

        `renamed` gives the list's name for each filter that the body calls otherwise.
        """
        rows = self[Lists].rows(replace(call, query=self.query_of(call.body, renamed or {})), listing)
        return self.keep(call, kind, self.table(columns_of(row), rows))

    def query_of(self, body: Record, renamed: Mapping[str, str]) -> Record:
        for first in body:
            last = first.removesuffix("_from") + "_to" if first.endswith("_from") else first.replace("start_", "end_")
            if last != first and not first.endswith("_to") and body.get(last, body[first]) < body[first]:
                raise invalid(last, f"must be on or after {first}.")
        asked = {name: value for name, value in body.items() if name not in _NO_FILTERS and value not in ("", [])}
        return {renamed.get(name, name): value for name, value in asked.items()}

    def table(self, columns: Sequence[str], rows: Iterable[Record]) -> bytes:
        return as_csv(chain([columns], ([self.escaped(each) for each in cells(columns, row)] for row in rows)))

    def escaped(self, text: str) -> str:
        return defused(text)

    def keep(self, call: Call, kind: str, content: bytes, suffix: str = "csv") -> Record:
        begins = call.now + timedelta(seconds=self.settings.export_queue_seconds)
        number, ready = self.store.next_number("exports"), begins + timedelta(seconds=self.settings.export_seconds)
        if begins > call.now:
            self.require_none_queued(call)
        stem = call.body.get("csv_export_prefix", kind)
        export = {
            "csv_export_id": number,
            "filename": f"{stem}_{call.now.astimezone(LONDON):%Y-%m-%d_%H-%M-%S}.{suffix}",
            "csv_export_type": kind,
            "csv_export_status": "queued" if begins > call.now else "in_progress" if ready > call.now else "ready",
            "begins_at": format_time(begins),
            "ready_at": format_time(ready),
            "date_created": call.stamp,
            "username": call.user["email"],
            "swa_code": call.body.get("swa_code") if call.has_role("Contractor") else None,
            "export_description": call.body.get("export_description"),
        }
        self.store.put(EXPORTS, export)
        self.store.keep_content(f"export {number}", content)
        return {"csv_id": number}

    def require_none_queued(self, call: Call) -> None:
        for earlier in self.store.find(EXPORTS, "username = ? AND due IS NOT NULL", [call.user["email"]]):
            if earlier["csv_export_status"] == "queued":
                raise not_now(f"The export {earlier[EXPORTS.key]} is still queued, and a user can queue only one.")

    def fall_due(self, call: Call, table: Table, record: Record) -> None:
        is_unfinished = record["csv_export_status"] == "queued" and record["ready_at"] > record["begins_at"]
        self.store.put(EXPORTS, record | {"csv_export_status": "in_progress" if is_unfinished else "ready"})

    @serves("getExport")
    def download(self, call: Call) -> Reply:
        if (export := self.store.get(EXPORTS, number := call.path["csvId"])) is None:
            raise not_found("export", number)
        self.require_own(call, export)
        if export["csv_export_status"] != "ready":
            raise not_found("finished export", number)
        return attachment(export["filename"], self.store.content(f"export {number}"))

    def require_own(self, call: Call, export: Record) -> None:
        """Even a colleague may have other workstreams."""
        if export["username"] != call.user["email"]:
            raise restricted()

    @serves("listExports")
    def list_exports(self, call: Call) -> Record:
        return self[Lists].page(call, _OWN)

    @serves("exportPermits")
    def export_permits(self, call: Call) -> Record:
        return self.of_list(call, "PERMIT", PERMIT_LIST, "PermitRow")

    @serves("exportAlterations")
    def export_alterations(self, call: Call) -> Record:
        return self.of_list(call, "PERMIT_ALTERATION", ALTERATION_LIST, "AlterationRow")

    @serves("exportPlans")
    def export_plans(self, call: Call) -> Record:
        return self.of_list(call, "FORWARD_PLAN", PLAN_LIST, "PlanRow")

    @serves("exportComments")
    def export_comments(self, call: Call) -> Record:
        return self.of_list(call, "COMMENT", COMMENT_LIST, "CommentRow")
