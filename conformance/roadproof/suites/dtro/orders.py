"""The orders that the suite publishes, and those that it finds."""

import gzip
import json
import re
import secrets
from datetime import datetime, timedelta
from functools import partial
from typing import Any

from roadproof.engine.checks import Blocked, LeftOut
from roadproof.engine.exchange import Exchange
from roadproof.suites.dtro.caller import EVERY_ORDER, OWN_TOKEN, Caller, Row
from roadwire.dtro.order import sources_of
from roadwire.dtro.recast import envelope
from roadwire.dtro.rules import Node
from roadwire.dtro.uploads import as_form
from roadwire.jsontext import member
from roadwire.times import parse_iso_time

FORMS = ("a body", "a file", "a file in gzip")
NEEDED_ORDERS = 3
_PREFERRED_VERSIONS = ("4.0.0", "3.5.1", "5.0.0", "3.2.4")
_SETTLED_SECONDS = 3


def provision(reference: str) -> Node:
    """It ended long ago and lies in the North Sea, so it misleads nobody who reads it meanwhile."""
    line = {
        "version": 1,
        "linestring": "SRID=27700;LINESTRING(640000 900000, 640100 900050)",
        "direction": "bidirectional",
        "lateralPosition": "centreline",
        "representation": "linear",
        "externalReference": [
            {"lastUpdateDate": "2024-01-01T00:00:00", "uniqueStreetReferenceNumber": [{"usrn": 99999990}]}
        ],
    }
    attributes = dict.fromkeys(("assignment", "busRoute", "concession", "tramcar"), False) | {"bywayType": "road"}
    validity = {"start": "2024-02-01T08:00:00", "end": "2024-02-02T18:00:00", "isPlaceholderTro": False}
    return {
        "reference": reference,
        "provisionDescription": "A test closure",
        "actionType": "new",
        "orderReportingPoint": "ttroTtmoNoticeAfterMaking",
        "regulatedPlace": [
            {"description": "No street", "type": "regulationLocation", "linearGeometry": line} | attributes
        ],
        "regulation": {
            "isDynamic": False,
            "timeZone": "Europe/London",
            "generalRegulation": {"regulationType": "miscRoadClosure"},
            "condition": {"timeValidity": validity},
        },
    }


def draft(caller: Caller, version: str | None = None, *, provisions: int = 2) -> Node:
    """Its name is never that of another run's order, which the service would refuse as a duplicate."""
    code, mark = require_publisher(caller), secrets.token_hex(6)
    source = {
        "troName": f"Roadproof test order {mark}",
        "reference": f"roadproof-{mark}",
        "section": "All sections",
        "statementDescription": "A conformance test. It has no legal force.",
        "actionType": "new",
        "traCreator": code,
        "currentTraOwner": code,
        "traAffected": [code],
        "madeDate": "2024-01-15",
        "comingIntoForceDate": "2024-02-01",
        "provision": [provision(f"roadproof-{secrets.token_hex(6)}") for _ in range(provisions)],
    }
    return envelope({"source": source}, version or writable_versions(caller)[0])


def source_of(order: Any) -> Node:
    """Empty if it has none."""
    return next((source for source, _ in sources_of(member(order, "data"))), {})


def require_publisher(caller: Caller) -> int:
    caller.scene.need_writes()
    if caller.memory.scope == "dc":
        raise LeftOut("The credentials are a consumer's, so the run only reads.")
    return int(caller.scene.need("tra_code"))


def writable_versions(caller: Caller) -> list[str]:
    if not (usable := [each for each in _PREFERRED_VERSIONS if caller.versions().get(each)]):
        raise Blocked(f"The suite writes the versions {', '.join(sorted(_PREFERRED_VERSIONS))}, and none is active.")
    return usable


def submit(
    caller: Caller,
    order: Any,
    order_id: str | None = None,
    form: str = "a body",
    *,
    token: str | None = OWN_TOKEN,
    lasts: bool = False,
) -> Exchange:
    """Creates, or with an id updates. What it creates is deleted after the scenario, or if it `lasts` after the run."""
    require_publisher(caller)
    operation, headers = f"{'update' if order_id else 'create'}From{'Body' if form == 'a body' else 'File'}", {}
    if form != "a body":
        content = order if isinstance(order, bytes) else json.dumps(order).encode()
        packed = (gzip.compress(content), "order.json.gz") if "gzip" in form else (content, "order.json")
        order, headers["content-type"] = as_form(*packed)
    exchange = caller.send(operation, order_id, body=order, headers=headers, token=token)
    created = member(exchange.json, "id") if exchange.is_success else None
    if isinstance(created, str) and order_id is None:
        (caller.scene.stage.cleanups if lasts else caller.scene.cleanups).append(partial(remove, caller, created))
    elif exchange.is_success and order_id is None:
        caller.scene.notice("The service took a test order and gave no id, so it could not be deleted.")
    return exchange


def remove(caller: Caller, order_id: str) -> None:
    if not (exchange := caller.send("deleteOrder", order_id)).is_success and exchange.status != 404:
        raise Blocked(f"Deleting the test order {order_id} got {exchange.summary}")


def require_allowed(caller: Caller, exchange: Exchange) -> None:
    """A wrong target file, or our provisional schema, is not the service's fault."""
    if exchange.is_success or caller.memory.has_published:
        return
    is_about_authority = re.search(rb"traCreator|currentTraOwner|traAffected|\bTRA\b", exchange.body)
    if exchange.status == 403 or (exchange.status == 400 and is_about_authority):
        raise Blocked(f"The service does not let this application publish. Check tra_code. It said {exchange.summary}")
    if exchange.status == 400 and writable_versions(caller)[0] == "5.0.0":
        raise Blocked(f"Our order follows the candidate of 5.0.0, which the service refused: {exchange.summary}")


def publish(caller: Caller, order: Node, *, lasts: bool = False) -> str:
    require_allowed(caller, exchange := submit(caller, order, lasts=lasts))
    if not (exchange.is_success and isinstance(order_id := member(exchange.json, "id"), str)):
        raise Blocked(f"The service does not take a valid order: {exchange.summary}")
    caller.memory.has_published = True
    return order_id.lower()


def created_at(row: Row) -> datetime:
    if (moment := parse_iso_time(row.get("publicationTime"))) is None or not 1971 < moment.year < 3000:
        raise Blocked("A search gave an order with no publicationTime that can be read.")
    return moment.replace(microsecond=0)


def known_orders(caller: Caller) -> list[Row]:
    """The first that a search gives. A service with too few gets some of ours for the run."""
    memory = caller.memory
    if not memory.known:
        rows = caller.found(caller.search(EVERY_ORDER))
        if len(rows) < NEEDED_ORDERS:
            try:
                for _ in range(NEEDED_ORDERS):
                    publish(caller, draft(caller), lasts=True)
            except LeftOut as reason:
                raise Blocked(
                    f"The service has fewer than {NEEDED_ORDERS} orders, and none can be added. {reason}"
                ) from None
            rows = caller.found(caller.search(EVERY_ORDER))
        if len(rows := [row for row in rows if row.get("troName") and row.get("id")]) < NEEDED_ORDERS:
            raise Blocked(f"A search for every order gives fewer than {NEEDED_ORDERS} with a name and an id.")
        # A window of events around them must not reach the future.
        settled = max(map(created_at, rows[:NEEDED_ORDERS])) + timedelta(seconds=_SETTLED_SECONDS)
        caller.scene.wait(min((settled - caller.now()).total_seconds(), _SETTLED_SECONDS + 3))
        memory.known = rows
    return memory.known


def name_of(row: Row) -> str:
    """As long as a filter may be."""
    return str(row["troName"])[:500]
