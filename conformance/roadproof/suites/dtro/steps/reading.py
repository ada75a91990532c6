"""Steps that read orders, histories, schemas, rules and the bulk download."""

import csv
import re
from datetime import timedelta
from typing import Any
from urllib.parse import parse_qsl, urlsplit

import shapely

from roadproof.engine.checks import Blocked, Halt, NotApplicable
from roadproof.engine.exchange import Exchange
from roadproof.engine.steps import Steps
from roadproof.suites.dtro.caller import Caller, Row, id_of, rows_in, stamp
from roadproof.suites.dtro.orders import created_at, known_orders, source_of
from roadwire.dtro.api import GET
from roadwire.dtro.geometry import KINDS, parse_shapes
from roadwire.dtro.order import provisions_of
from roadwire.hosts import is_loopback
from roadwire.jsontext import member

STEPS = Steps()
READS = {"order": GET, "source history": "getSourceHistory", "provision history": "getProvisionHistory"}
_TEMPLATES = {
    "schema": ("listSchemaVersions", "listSchemas", "getSchema"),
    "rules": ("listRuleVersions", "listRules", "getRules"),
}
_COLUMNS = ["Id", "SchemaVersion", "Created", "LastUpdated", "Data"]
_UNSERVED = (403, 404, 405, 410)


def geometry_texts(node: Any) -> list[str]:
    if isinstance(node, dict):
        return [node[name] for name in KINDS if isinstance(node.get(name), str)] + geometry_texts(list(node.values()))
    return [text for each in node for text in geometry_texts(each)] if isinstance(node, list) else []


def bounds_in(node: Any) -> list[float] | None:
    shapes = [each for each in parse_shapes(geometry_texts(node)) if each is not None and not each.is_empty]
    return shapely.total_bounds(shapes).tolist() if shapes else None


@STEPS.given("the service has orders")
def has_orders(caller: Caller) -> None:
    known_orders(caller)


@STEPS.given("history is served")
def history_is_served(caller: Caller) -> None:
    """DfT's newest documents leave it out, and do not say that it is gone."""
    if caller.is_current and caller.send("getProvisionHistory", known_orders(caller)[0]["id"]).status in _UNSERVED:
        raise NotApplicable("The service serves no history, and no source says that it still must.")


@STEPS.when("the consumer reads the {what} of a known id", what=READS)
def read_known(caller: Caller, what: str) -> None:
    caller.keep(caller.send(READS[what], known_orders(caller)[0]["id"]))


@STEPS.when("the consumer reads the {what} of an unknown id", what=READS)
def read_unknown(caller: Caller, what: str) -> None:
    caller.keep(caller.send(READS[what], caller.invent_id()))


@STEPS.when("the consumer reads a known order with the SRID {srid:d}")
def read_with_srid(caller: Caller, srid: int) -> None:
    caller.keep(caller.send(GET, known_orders(caller)[0]["id"], query={"srid": srid}))


@STEPS.then("it is the order that the search named")
def is_the_known_order(caller: Caller) -> None:
    row, reply = known_orders(caller)[0], caller.expect_status(200)
    name = source_of(reply.json).get("troName")
    is_same = name == row["troName"] and str(member(reply.json, "id") or row["id"]).lower() == id_of(row)
    caller.scene.expect(is_same, expected=f"the order {row['id']}, {row['troName']!r}", observed=f"{name!r}")


@STEPS.then("its geometry is in degrees")
def is_in_degrees(caller: Caller) -> None:
    box = bounds_in(caller.expect_status(200).json)
    holds = box and box[0] >= -10 and box[1] >= 49 and box[2] <= 4 and box[3] <= 62
    caller.scene.expect(holds, expected="longitudes and latitudes of Great Britain", observed=f"the bounds {box}")


@STEPS.then("each of its provisions is in the history")
def provisions_are_listed(caller: Caller) -> None:
    reply, order = caller.reply, caller.send(GET, known_orders(caller)[0]["id"])
    provisions = [each for each, _ in provisions_of(member(order.json, "data"))]
    if not (changed := {str(e.get("reference")) for e in provisions if e.get("actionType") != "noChange"}):
        raise NotApplicable("The known order has no provision that a history would show.")
    lacking = changed - {str(row.get("reference")) for row in rows_in(reply) or ()}
    expected = f"200 with a row for {', '.join(sorted(lacking)[:3])}"
    caller.scene.expect(not lacking, expected=expected, observed=reply.summary, evidence=reply)


@STEPS.when("the consumer lists a known order's authority around its day")
def list_orders(caller: Caller) -> None:
    row, day = known_orders(caller)[0], timedelta(days=1)
    window = {"StartDate": stamp(created_at(row) - day), "EndDate": stamp(created_at(row) + day)}
    caller.noted = {row.get("trafficAuthorityOwnerId"), row.get("trafficAuthorityCreatorId")} - {None}
    try:
        reply = caller.keep(caller.send("listOrders", query={"TraCode": row.get("trafficAuthorityOwnerId"), **window}))
    except Blocked as trouble:
        raise NotApplicable(f"The list may be too long to be sent. {trouble}") from None
    if reply.status in _UNSERVED:
        raise NotApplicable("The service lists no orders, and no source says that it still must.")


@STEPS.then("the list has that order, and only that authority's")
def list_is_right(caller: Caller) -> None:
    rows, wanted = rows_in(caller.expect_status(200)) or [], id_of(known_orders(caller)[0])
    caller.scene.expect(wanted in map(id_of, rows), expected=f"the order {wanted}", observed=f"{len(rows)} others")
    for source in map(source_of, rows):
        codes = [source.get("currentTraOwner"), source.get("traCreator")]
        is_theirs = any(code == each for code in codes for each in caller.noted)
        caller.scene.expect(is_theirs, expected="only that authority's orders", observed=f"one of {codes[0]}")


@STEPS.when("the consumer lists the versions of the {what}, and all of them in full", what=_TEMPLATES)
def list_templates(caller: Caller, what: str) -> None:
    for operation in _TEMPLATES[what][:2]:
        caller.keep(caller.send(operation))


def _versions(exchange: Exchange) -> list[str]:
    return sorted({str(row.get("schemaVersion")) for row in rows_in(exchange) or ()})


@STEPS.then("both lists have the same versions")
def lists_agree(caller: Caller) -> None:
    short, full = (_versions(caller.expect_status(200, evidence=each)) for each in caller.replies)
    expected = f"the versions {', '.join(short)}" if short else "at least one version"
    caller.scene.expect(short and short == full, expected=expected, observed=", ".join(full) or "none")


@STEPS.when("the consumer reads the {what} by {key}", what=_TEMPLATES, key=("version", "id"))
def read_template(caller: Caller, what: str, key: str) -> None:
    listing = caller.send(_TEMPLATES[what][key == "id"])
    if not (rows := rows_in(listing)):
        raise Blocked(f"The list of the {what} cannot be read: {listing.summary}")
    name = "id" if key == "id" else "schemaVersion"
    row: Row = min(rows, key=lambda each: each.get("isActive") is False)
    if not isinstance(row.get(name), str):
        raise (NotApplicable if key == "id" else Blocked)(f"No reply gives the {key} of the {what}.")
    caller.noted = row.get("schemaVersion")
    caller.keep(caller.send(_TEMPLATES[what][2], row[name]))


@STEPS.when("the consumer reads the {what} of a version that does not exist", what=_TEMPLATES)
def read_unknown_template(caller: Caller, what: str) -> None:
    caller.keep(caller.send(_TEMPLATES[what][2], "0.0.1"))


@STEPS.then("it is of that version")
def is_of_version(caller: Caller) -> None:
    version = member(caller.expect_status(200).json, "schemaVersion")
    caller.scene.expect(version == caller.noted, expected=f"version {caller.noted}", observed=f"version {version}")


@STEPS.when("the consumer asks for the link to all orders")
def ask_link(caller: Caller) -> None:
    reply = caller.keep(caller.send("getDownloadLink"))
    link = reply.json if isinstance(reply.json, str) else reply.body.decode(errors="replace").strip()
    caller.noted = link if re.fullmatch(r"https?://[A-Za-z0-9.:\[\]-]+/[!-~]*", link) else None
    for name, value in parse_qsl(link.partition("?")[2]):
        if "signature" in name.lower():
            caller.scene.stage.redactor.hide(value)


@STEPS.then("the link leads, with no token, to a CSV of orders")
def link_leads_to_csv(caller: Caller) -> None:
    scene, link = caller.scene, caller.noted
    scene.expect(caller.reply.status == 200 and link, expected="200 with a URL", observed=caller.reply.summary)
    try:
        hosts = [urlsplit(each).hostname or "" for each in (link, scene.target.url) if urlsplit(each).port != 0]
        if len(hosts) < 2 or is_loopback(hosts[0]) != is_loopback(hosts[1]):
            raise NotApplicable("The link leads between this machine and another, so it is not followed.")
        # The whole of it can be gigabytes.
        headers = {"range": "bytes=0-65535", "accept": "*/*", "accept-encoding": "identity", "authorization": None}
        reply = scene.call("GET", link, None, headers=headers)
    except (Halt, ValueError) as trouble:
        raise Blocked(f"The link could not be read. {trouble}") from None
    caller.expect_status(200, 206, evidence=reply)
    heading = next(csv.reader(reply.body[:1000].decode("utf-8-sig", "replace").splitlines()[:1]), [])
    scene.expect(
        set(_COLUMNS) <= set(heading), expected=f"the columns {', '.join(_COLUMNS)}", observed=", ".join(heading)
    )
