"""An invented order with something for every rule, and the mistakes and oddities that publishers' files have."""

import gzip
import json
from collections.abc import Callable, Iterator, Mapping
from datetime import UTC, datetime, timedelta
from functools import partial
from typing import Any

from roadsim.dtro.samples import AUTHORITIES, SUBJECTS, Draughtsman
from roadsim.runtime.deviations import Deviation, Deviations, Original
from roadsim.runtime.specimens import Specimens
from roadwire.dtro.localtime import wall_clock
from roadwire.dtro.notation import own_schema
from roadwire.dtro.order import MAX_UNPACKED_BYTES
from roadwire.dtro.recast import envelope
from roadwire.dtro.rules import Node
from roadwire.dtro.schemas import SCHEMA_FILE
from roadwire.files import write_whole


class OrderSpecimens(Specimens):
    deviations = Deviations()

    def content(self, kind: str) -> bytes:
        return json.dumps(self.document(self.data()), indent=2).encode()

    def options(self) -> Mapping[str, object]:
        # Otherwise what the user has fetched would judge.
        write_whole(self.folder / "schemas" / "4.0.0" / SCHEMA_FILE, json.dumps(own_schema("4.0.0")))
        return {"schemas": self.folder / "schemas"}

    def data(self) -> Node:
        return Draughtsman(self.seed).order(AUTHORITIES[0], datetime.now(UTC), *SUBJECTS)

    def document(self, data: Node) -> Any:
        return envelope(data, "4.0.0")


def _holders(node: Any, name: str) -> Iterator[Node]:
    if isinstance(node, dict) and name in node:
        yield node
    for child in node.values() if isinstance(node, dict) else node if isinstance(node, list) else ():
        yield from _holders(child, name)


def _add(name: str, rule: str | None, summary: str, method: Callable[..., Any], change: Callable[[Any], Any]) -> None:
    def wrapper(_: OrderSpecimens, original: Original, *arguments: Any) -> Any:
        return change(original(*arguments))

    breaks = rule and f"dtro.order.{rule}"
    OrderSpecimens.deviations.add(
        Deviation(f"order-{name}", "fault" if rule else "variation", summary, breaks, method, wrapper)
    )


def _edit(name: str, rule: str | None, summary: str, beside: str, /, **members: Any) -> None:
    """Sets members of the first object that has the one `beside`. A function gets that object, and None removes."""

    def change(data: Node) -> Node:
        holder = next(_holders(data, beside))
        for key, value in members.items():
            holder[key] = value(holder) if callable(value) else value
            if holder[key] is None:
                del holder[key]
        return data

    _add(name, rule, summary, OrderSpecimens.data, change)


def _consultation(**members: Any) -> Callable[[Node], Node]:
    def change(_: Node) -> Node:
        data = Draughtsman(1).consultation(AUTHORITIES[0], datetime.now(UTC))
        return {"consultation": data["consultation"] | members}

    return change


def _in_london(minutes: int) -> Callable[[Node], str]:
    return lambda _: f"{wall_clock(datetime.now(UTC)) + timedelta(minutes=minutes):%Y-%m-%dT%H:%M:%S}"


def _recast(version: str, document: Node) -> Node:
    return envelope(document["data"], version)


def _line(pairs: str) -> str:
    return f"SRID=27700;LINESTRING({pairs})"


_CONTENT, _DOCUMENT, _DATA = OrderSpecimens.content, OrderSpecimens.document, OrderSpecimens.data
_OFF_LIST = {"regulationShortName": "No idling", "regulationFullText": "Engines are switched off while waiting."}

_add("trailing-comma", "json", "Has a comma too many.", _CONTENT, lambda raw: raw[:-2] + b",\n}")
_add("short-version", "envelope", "Gives its version as 4.", _DOCUMENT, lambda each: each | {"schemaVersion": 4})
_add(
    "consultation-backwards",
    "consultation-order",
    "Ends before it starts.",
    _DATA,
    _consultation(endOfConsultation="2020-01-01T00:00:00"),
)
_edit("oversized", "size", "Embeds a scan.", "section", section=lambda _: "A" * MAX_UNPACKED_BYTES)
_edit("misspelt-member", "schema", "Misspells a member.", "troName", troName=None, troname="A sample order")
_edit("misspelt-value", "schema", "Misspells a type.", "regulationType", regulationType="kerbsideNoWating")
_edit(
    "copied-provision",
    "unique-references",
    "Has a provision twice.",
    "provision",
    provision=lambda s: s["provision"] * 2,
)
_edit(
    "proposal-within",
    "not-mixed",
    "Has a proposal in it.",
    "orderReportingPoint",
    orderReportingPoint="permanentNoticeOfProposal",
)
_edit(
    "two-kinds", "regulation-kind", "Is both listed and off the list.", "generalRegulation", offListRegulation=_OFF_LIST
)
_edit("two-authorities", "one-authority", "Keeps an example's creator.", "traCreator", traCreator=1050)
_edit("speed-in-kmh", "speed", "Gives a speed in km/h.", "mphValue", mphValue=48)
_edit("height-in-feet", "dimensions", "Gives a height in feet.", "vehicleHeight", vehicleHeight=13.5)
_edit(
    "next-years-cars",
    "registration-year",
    "Names a year to come.",
    "yearOfFirstRegistration",
    yearOfFirstRegistration=2999,
)
_edit("one-point-line", "geometry", "Has a line of one point.", "linestring", linestring=_line("323000 124500"))
_edit("no-srid", "geometry", "Leaves out the SRID.", "point", point="POINT(323000 124500)")
_edit("in-degrees", "grid", "Is in longitude and latitude.", "linestring", linestring=_line("-3.1 51.01, -3.09 51.02"))
_edit("version-zero", "geometry-version", "Counts versions from 0.", "version", version=0)
_edit("uprn-for-usrn", "usrn", "Gives a property's number for the street's.", "usrn", usrn=100_023_336_956)
_edit(
    "street-twice",
    "usrn-once",
    "Lists a street twice.",
    "lastUpdateDate",
    uniqueStreetReferenceNumber=[{"usrn": 90010001}] * 2,
)
_edit("british-date", "dates", "Writes the day first.", "madeDate", madeDate="01/02/2025")
_edit("in-utc", "local-time", "Writes a time in UTC.", "start", start="2025-06-01T06:00:00Z")
_edit("planned-start", "not-future", "Gives a planned start as the actual one.", "eventAt", eventAt=_in_london(90))
_edit("made-late", "made-before-force", "Is made after it came into force.", "madeDate", madeDate="2999-01-01")
_edit("ends-at-start", "validity-order", "Ends as it starts.", "end", end=lambda validity: validity["start"])
_edit(
    "overnight",
    "hours-order",
    "Runs past midnight.",
    "endTimeOfPeriod",
    startTimeOfPeriod="22:00:00",
    endTimeOfPeriod="06:00:00",
)
_edit(
    "rates-reversed", "rate-sequence", "Lists its rates backwards.", "rateLine", rateLine=lambda t: t["rateLine"][::-1]
)
_edit("cap-below-floor", "rate-range", "Caps a rate below its least.", "maxValue", maxValue=0.5)
_edit("tier-of-no-length", "rate-duration", "Has a tier that ends as it starts.", "durationEnd", durationEnd="00:00:00")
_edit("bare-link", "links", "Has words for a link.", "additionalInformation", additionalInformation="see our website")

_add("bare", None, "Has no envelope.", _DOCUMENT, lambda each: each["data"])
_add("as-downloaded", None, "Has the members of a reply.", _DOCUMENT, lambda each: {"id": "1", "traName": "A"} | each)
_add("in-gzip", None, "Is packed.", _CONTENT, gzip.compress)
_add(
    "in-utf-16", None, "Is UTF-16 with CRLF.", _CONTENT, lambda raw: raw.decode().replace("\n", "\r\n").encode("utf-16")
)
_add("consultation", None, "Is a consultation that has yet to end.", _DATA, _consultation())
_edit(
    "zero-length-line", None, "Has a line of no length.", "linestring", linestring=_line("323000 124500, 323000 124500")
)
_edit(
    "multiline",
    None,
    "Has a line in two parts.",
    "linestring",
    linestring="SRID=27700;MULTILINESTRING ((1000 1000, 2000 2000), (0 0, 700000 1300000))",
)
_edit("just-started", None, "Started a minute ago, by London's clock.", "eventAt", eventAt=_in_london(-1))
_edit("in-force-later", None, "Comes into force in years to come.", "madeDate", comingIntoForceDate="2999-01-01")
_edit("tallest", None, "Has the greatest height allowed.", "vehicleHeight", vehicleHeight=6)
for _version in ("3.2.4", "3.5.1", "5.0.0"):
    _add(f"of-{_version}", None, f"Is of data model {_version}.", _DOCUMENT, partial(_recast, _version))
