"""The endpoints that read. Each method is named for its operation."""

import csv
import io
import json
import re
from datetime import UTC, datetime
from urllib.parse import parse_qsl

from roadsim.dtro import views
from roadsim.dtro.accounts import Accounts, stable_id
from roadsim.dtro.finder import Event, Filters, Finder, seconds_of
from roadsim.dtro.logic import logic_rules
from roadsim.dtro.refusals import bad_field, refusal
from roadsim.dtro.register import Register
from roadsim.dtro.samples import AUTHORITIES
from roadsim.dtro.settings import DtroSettings
from roadsim.dtro.store import Entry
from roadsim.runtime.messages import Reply, Request
from roadwire.dtro.localtime import wall_clock
from roadwire.dtro.order import sources_of
from roadwire.dtro.rules import Node
from roadwire.dtro.schemas import parse_version

DOWNLOAD_PATH = "/downloads/dtros.csv"
LINK_SECONDS = 3600
_RULED_VERSION = "3.2.4"
_UUID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")
_NAMES = {each.code: each.name for each in AUTHORITIES}
_LEAST_ORDER_BYTES = 500


def id_in(request: Request, name: str = "id") -> str:
    if not _UUID.fullmatch(given := request.parameters[name].lower()):
        raise bad_field(name, "It is no UUID.")
    return given


class Reading:
    def __init__(
        self, register: Register, finder: Finder, accounts: Accounts, settings: DtroSettings, *, is_current: bool
    ) -> None:
        self.register, self.finder, self.is_current = register, finder, is_current
        self._accounts, self._settings, self._vetter = accounts, settings, register.vetter

    def get_order(self, request: Request) -> Reply:
        srid = request.parameters.get("srid", "27700") if self.is_current else "27700"
        if srid not in ("27700", "4326"):
            raise refusal(400, "The srid must be 27700 or 4326.")
        order = self._order(self.register.find(id_in(request)))
        if srid == "4326":
            views.in_degrees(order["data"])
        return Reply(200, order)

    def list_orders(self, request: Request) -> Reply:
        given = request.parameters
        start, end = (seconds_of(name, given[name]) if given.get(name) else None for name in ("StartDate", "EndDate"))
        # More than this would be too long for the gateway in any case.
        most = self._settings.max_reply_bytes // _LEAST_ORDER_BYTES + 1 if "x-compress" not in request.headers else None
        if not (entries := self.finder.listed(int(given["TraCode"]) if "TraCode" in given else None, start, end, most)):
            raise refusal(404, "No D-TRO matches.")
        return Reply(200, list(map(self._order, entries)))

    def _order(self, entry: Entry) -> Node:
        order: Node = {"id": entry.id, "schemaVersion": entry.version, "data": self.register.store.data(entry)}
        if self.is_current:
            owner = next(sources_of(order["data"]))[0]["currentTraOwner"]
            order["traName"] = _NAMES.get(owner, f"Authority {owner}")
            order |= {"created": views.utc(entry.created), "lastUpdated": views.utc(entry.updated)}
        return order

    def get_source_history(self, request: Request) -> Reply:
        entry = self._with_history(request)
        if len(revisions := self.register.revisions(entry)) == 1:
            raise refusal(404, f"D-TRO with id {entry.id} has no history.")
        return Reply(200, self.changes(views.source_rows(entry, revisions)))

    def get_provision_history(self, request: Request) -> Reply:
        entry = self._with_history(request)
        return Reply(200, self.changes(views.provision_rows(entry, self.register.revisions(entry))))

    def changes(self, rows: list[Node]) -> list[Node]:
        return [row for row in rows if row["actionType"] != "noChange"]

    def _with_history(self, request: Request) -> Entry:
        if not self._settings.serves_history:
            raise refusal(404, "History is not served.")
        return self.register.find(id_in(request))

    def search(self, request: Request) -> Reply:
        body, unexpired_at = request.json, None
        queries = body["queries"] if self.is_current else [each | {"geometry": None} for each in body["queries"]]
        if self.is_current and request.parameters.get("includeExpired", "").lower() == "false":
            local = wall_clock(datetime.fromtimestamp(self.register.now(), UTC))
            unexpired_at = int(local.replace(tzinfo=UTC).timestamp())
        found, total = self.finder.search(queries, int(body["page"]), int(body["pageSize"]), unexpired_at)
        rows = [views.result_row(entry, summary, is_current=self.is_current) for entry, summary in found]
        return Reply(200, {"results": rows, "page": int(body["page"]), "pageSize": len(rows), "totalCount": total})

    def get_events(self, request: Request) -> Reply:
        body = request.json
        page, size, (since, to) = int(body["page"]), int(body["pageSize"]), self.window(body)
        events, total = self.events(body, since, to, page, size)
        if not events and (self._settings.past_last_page == "404" or not self.events(body, since, to, 1, 1)[0]):
            raise refusal(404, "No event matches.")
        rows = [views.event_row(each, is_current=self.is_current) for each in events]
        return Reply(200, {"events": rows, "page": page, "pageSize": size, "totalCount": total})

    def window(self, body: Filters) -> tuple[int, int]:
        now = self.register.now()
        since, to = seconds_of("since", body["since"]), seconds_of("to", body["to"]) if "to" in body else now
        if max(since, to) > now:
            raise refusal(400, f"Neither since nor to may be in the future. It is now {views.utc(now)}.")
        if to < since:
            raise refusal(400, "to is before since.")
        return since, to

    def events(self, filters: Filters, since: int, to: int, page: int, size: int) -> tuple[list[Event], int]:
        if (self._settings.event_window or ("created" if self.is_current else "changed")) == "created":
            return self.finder.events_by_order(filters, since, to, page, size), -1
        return self.finder.events_by_change(filters, since, to, page, size)

    def list_schema_versions(self, _: Request) -> Reply:
        rows = [
            {"schemaVersion": each, "isActive": each in self._vetter.active, "rulesExist": each in self._ruled()}
            for each in self._vetter.known
        ]
        return Reply(200, rows)

    def list_schemas(self, _: Request) -> Reply:
        return Reply(200, list(map(self._schema, self._vetter.known)))

    def get_schema(self, request: Request) -> Reply:
        return Reply(200, self._schema(self._version_in(request, "schema", self._vetter.known)))

    def _schema(self, version: str) -> Node:
        template, is_active = self._vetter.schemas.of(version).document, version in self._vetter.active
        schema = {"schemaVersion": version, "template": template, "isActive": is_active}
        return schema if self.is_current else {"id": stable_id("schema", version)} | schema

    def list_rule_versions(self, _: Request) -> Reply:
        return Reply(200, [{"schemaVersion": each} for each in self._ruled()])

    def list_rules(self, _: Request) -> Reply:
        return Reply(200, list(map(self._rules, self._ruled())))

    def get_rules(self, request: Request) -> Reply:
        return Reply(200, self._rules(self._version_in(request, "rules", self._ruled())))

    def _ruled(self) -> list[str]:
        return [] if self.is_current else [_RULED_VERSION]

    def _rules(self, version: str) -> Node:
        rules = logic_rules(datetime.fromtimestamp(self.register.now(), UTC).year)
        template = json.dumps(rules) if self._settings.rules_as_text else rules
        return {"id": stable_id("rules", version), "schemaVersion": version, "template": template}

    def _version_in(self, request: Request, what: str, versions: list[str]) -> str:
        key = request.parameters["key"].lower()
        if not (parse_version(key) or _UUID.fullmatch(key)):
            raise refusal(400, "A version is three numbers, such as 4.0.0.")
        for version in versions:
            if key == version or (key == stable_id(what, version) and not self.is_current):
                return version
        raise refusal(404, f"No {what} found for {key}.")

    def get_download_link(self, request: Request) -> Reply:
        origin = f"{'https' if self._settings.https else 'http'}://{request.headers.get('host', 'localhost')}"
        expires = str(self.register.now() + LINK_SECONDS)
        return Reply(200, f"{origin}{DOWNLOAD_PATH}?expires={expires}&signature={self._accounts.sign(expires)}")

    def download(self, request: Request) -> Reply:
        """It stands for the storage that the real link leads to, so it takes no token."""
        query = dict(parse_qsl(request.query_string))
        expires = query.get("expires", "")
        if not (expires.isdecimal() and self._accounts.has_signed(expires, query.get("signature", ""))):
            raise refusal(403, "The link is not one that was issued.")
        if self.register.now() > int(expires):
            raise refusal(403, "The link has expired.")
        content = self.table()
        wanted = re.fullmatch(r"bytes=([0-9]{1,15})-([0-9]{0,15})", request.headers.get("range", ""))
        if wanted and (first := int(wanted[1])) <= (last := min(int(wanted[2] or len(content)), len(content) - 1)):
            return Reply(
                206, content[first : last + 1], {"content-range": f"bytes {first}-{last}/{len(content)}"}, "text/csv"
            )
        return Reply(200, content, media_type="text/csv")

    def table(self) -> bytes:
        text = io.StringIO()
        writer = csv.writer(text)
        writer.writerow(("Id", "SchemaVersion", "Created", "LastUpdated", "Data"))
        for entry, data in self.register.store.live():
            writer.writerow((entry.id, entry.version, views.utc(entry.created), views.utc(entry.updated), data))
        return text.getvalue().encode()
