"""The rules of an order that its schema cannot state. They take any JSON, and pass over what has the wrong type."""

import re
from collections.abc import Callable, Iterator
from datetime import datetime
from datetime import time as time_of_day
from functools import cache
from typing import Any, TypeGuard

from roadwire.dtro.findings import Finding, Findings, JsonPath, Version, shown
from roadwire.dtro.geometry import KINDS, Drawing, judge_drawings
from roadwire.dtro.localtime import is_plain, read_clock, read_local, read_plain, wall_clock
from roadwire.jsontext import json_path

RULES = (
    *("one-authority", "unique-references", "not-mixed", "regulation-kind", "speed", "dimensions", "registration-year"),
    *("geometry", "grid", "geometry-version", "usrn", "usrn-once"),
    *("dates", "local-time", "not-future", "made-before-force", "consultation-order", "validity-order", "hours-order"),
    *("rate-sequence", "rate-range", "rate-duration", "links"),
)
MAX_USRN = 99_999_999
DIMENSIONS = {
    "maximumHeightCharacteristic": ("vehicleHeight", 6, "m"),
    "maximumWidthCharacteristic": ("vehicleWidth", 6, "m"),
    "maximumLengthCharacteristic": ("vehicleLength", 40, "m"),
    "maximumGrossWeightCharacteristic": ("grossVehicleWeight", 50, "t"),
    "heaviestAxleWeightCharacteristic": ("heaviestAxleWeight", 50, "t"),
}
REGULATION_KINDS = ("generalRegulation", "offListRegulation", "speedLimitValueBased", "speedLimitProfileBased")
_UNMADE = ("permanentNoticeOfProposal", "troOnRoadActiveStatus")
_SPEEDS = range(10, 71, 10)
_URL = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:\S+")
_EMAIL = re.compile(r"[^@\s]+@[^@\s]+")
_CAMEL_CASE = (3, 4, 0)
"""Before it, the service checked no schema, and DfT's own examples write times in several ways."""
_RULES_IN_CODE = (3, 5, 1)

Node = dict[str, Any]
Visit = Callable[["_Reading", Node, JsonPath], None]
_VISITS: dict[str, Visit] = {}


def capital(name: str) -> str:
    return name[0].upper() + name[1:]


@cache
def _spellings(*names: str) -> tuple[str, ...]:
    return tuple(spelling for name in names for spelling in (name, capital(name)))


def children(node: Any, name: str, path: JsonPath = ()) -> Iterator[tuple[Node, JsonPath]]:
    """The objects under a name, with or without the capital of old versions, in a list or alone."""
    for key in _spellings(name) if isinstance(node, dict) else ():
        if key not in node:
            continue
        if isinstance(value := node[key], dict):
            yield value, (*path, key)
        elif isinstance(value, list):
            for index, each in enumerate(value):
                if isinstance(each, dict):
                    yield each, (*path, key, index)


def apply_rules(data: Node, version: Version, now: datetime) -> Findings:
    reading = _Reading(version, wall_clock(now))
    reading.walk(data, ())
    judge_drawings(reading.drawings, reading)
    return reading


def _is_number(value: Any) -> TypeGuard[float]:
    return type(value) in (int, float)


def _visits(*names: str) -> Callable[[Visit], Visit]:
    def register(visit: Visit) -> Visit:
        _VISITS.update(dict.fromkeys(_spellings(*names), visit))
        return visit

    return register


class _Reading(Findings):
    def __init__(self, version: Version, now: datetime) -> None:
        super().__init__()
        self.version, self.now = version, now
        self.drawings: list[Drawing] = []
        # DfT lists the rules of dimension, year and time order as switched off between these versions.
        self.is_lax = _CAMEL_CASE <= version < _RULES_IN_CODE

    def walk(self, node: Node, path: JsonPath, visit: Visit | None = None) -> None:
        if visit:
            visit(self, node, path)
        for key, value in node.items():
            if (kind := type(value)) is dict:
                self.walk(value, (*path, key), _VISITS.get(key))
            elif kind is list:
                for index, item in enumerate(value):
                    if type(item) is dict:
                        self.walk(item, (*path, key, index), _VISITS.get(key))

    def time(self, node: Node, path: JsonPath, name: str, *, is_date: bool = False) -> datetime | None:
        """Judges how a date or a time is written, and gives it if it can be read."""
        if not isinstance(text := node.get(name), str):
            return None
        self.applied["dates"] += 1
        if local := read_plain(text, is_date=is_date):
            self.applied["local-time"] += 1
            return local
        form = "a date, as 2026-03-01" if is_date else "a London time with no offset, as 2026-03-01T08:30:00"
        if (local := read_local(text)) is None:
            self.add("dates", (*path, name), form, shown(text), is_doubtful=self.version < _CAMEL_CASE)
        else:
            self.applied["local-time"] += 1
            remark = ", which the clocks skip" if is_plain(text) and not is_date else ""
            self.add("local-time", (*path, name), form, shown(text) + remark, is_doubtful=True)
        return local

    def clock(self, node: Node, path: JsonPath, name: str) -> time_of_day | None:
        """Only the schemas from 3.5.1 on check its form, and DfT's earlier examples get it wrong."""
        if not isinstance(text := node.get(name), str):
            return None
        if not self.holds("dates", clock := read_clock(text)):
            self.add("dates", (*path, name), "a time of day, as 08:30:00", shown(text), is_doubtful=True)
        return clock

    def past(self, node: Node, path: JsonPath, name: str, *, is_date: bool = False) -> None:
        local = self.time(node, path, name, is_date=is_date)
        if local and not self.holds("not-future", local <= self.now):
            expected = f"no later than now, which in London is {self.now:%Y-%m-%dT%H:%M}"
            self.add("not-future", (*path, name), expected, shown(node[name]))

    def order(
        self, rule: str, node: Node, path: JsonPath, names: tuple[str, str], is_kept: bool, words: str = "after"
    ) -> None:
        if not self.holds(rule, is_kept):
            first, second = names
            is_doubtful = self.is_lax and rule in ("validity-order", "hours-order")
            expected = f"{second} {words} {first}, which is {shown(node[first])}"
            expected += ". Split a span that passes midnight" * (rule == "hours-order")
            self.add(rule, (*path, second), expected, shown(node[second]), is_doubtful=is_doubtful)

    def link(self, node: Node, path: JsonPath, name: str, form: re.Pattern[str] = _URL) -> None:
        if isinstance(text := node.get(name), str) and not self.holds("links", form.fullmatch(text)):
            expected = "an absolute URL" if form is _URL else "an email address"
            self.add("links", (*path, name), expected, shown(text), is_doubtful=True)

    def sequence(self, node: Node, path: JsonPath, name: str) -> None:
        last = None
        for each, at in children(node, name, path):
            if _is_number(number := each.get("sequence")):
                if not self.holds("rate-sequence", last is None or number > last):
                    self.add("rate-sequence", (*at, "sequence"), f"more than the one before, {last}", shown(number))
                last = number


@_visits("consultation")
def _consultation(reading: _Reading, node: Node, path: JsonPath) -> None:
    tail = "consultation" if "endOfconsultation" in node and reading.version < _CAMEL_CASE else "Consultation"
    names = f"startOf{tail}", f"endOf{tail}"
    start, end = (reading.time(node, path, name) for name in names)
    if start and end:
        reading.order("consultation-order", node, path, names, start <= end, "at or after")
    reading.link(node, path, "urlAdditionalInformation")
    reading.link(node, path, "pointOfContactEmail", _EMAIL)


@_visits("source")
def _source(reading: _Reading, node: Node, path: JsonPath) -> None:
    names = "madeDate", "comingIntoForceDate"
    made, in_force = (reading.time(node, path, name, is_date=True) for name in names)
    if made and in_force:
        reading.order("made-before-force", node, path, names, made <= in_force, "on or after")
    creator, owner = node.get("traCreator"), node.get("currentTraOwner")
    are_codes = _is_number(creator) and _is_number(owner) and min(creator, owner) > 0
    if are_codes and not reading.holds("one-authority", creator == owner):
        expected = f"{creator}, as in traCreator, if the order is to be uploaded"
        reading.add("one-authority", (*path, "currentTraOwner"), expected, shown(owner), is_doubtful=True)
    references: dict[str, JsonPath] = {}
    stages: dict[bool, list[tuple[str, JsonPath]]] = {True: [], False: []}
    for provision, at in children(node, "provision", path):
        if isinstance(reference := provision.get("reference"), str):
            first = references.setdefault(reference, at)
            if not reading.holds("unique-references", first == at):
                observed = f"{shown(reference)}, as in {json_path(first[len(path) :])}"
                reading.add("unique-references", (*at, "reference"), "a reference of its own", observed)
        if isinstance(point := provision.get("orderReportingPoint"), str):
            stages[point in _UNMADE].append((point, (*at, "orderReportingPoint")))
    fewer, more = sorted(stages.values(), key=len)
    if more and not reading.holds("not-mixed", not fewer):
        expected = f"an order of its own for this provision, since another is {shown(more[0][0])}"
        is_doubtful = reading.version < _RULES_IN_CODE
        reading.add("not-mixed", fewer[0][1], expected, shown(fewer[0][0]), is_doubtful=is_doubtful)


@_visits("provision")
def _provision(reading: _Reading, node: Node, path: JsonPath) -> None:
    reading.time(node, path, "comingIntoForceDate", is_date=True)
    kinds = _spellings(*REGULATION_KINDS)
    for regulation, at in children(node, "regulation", path):
        given = [key for key in regulation if key in kinds]
        # From 5.0.0 a listed kind is only a regulationType, which the schema ties to the other three.
        if reading.version >= (5,):
            reading.holds("regulation-kind", True)
        elif not reading.holds("regulation-kind", len(given) == 1):
            expected, observed = f"exactly one of {', '.join(REGULATION_KINDS)}", " and ".join(given) or "none"
            reading.found.append(
                Finding("regulation-kind", at, expected, observed, members=frozenset(REGULATION_KINDS))
            )


@_visits("actualStartOrStop")
def _event(reading: _Reading, node: Node, path: JsonPath) -> None:
    reading.past(node, path, "eventAt")


@_visits("experimentalCessation")
def _cessation(reading: _Reading, node: Node, path: JsonPath) -> None:
    reading.past(node, path, "actualDateOfCessation", is_date=True)


@_visits("geometry", "pointGeometry", "linearGeometry", "directedLinear", "polygon")
def _geometry(reading: _Reading, node: Node, path: JsonPath) -> None:
    for name, kind in KINDS.items():
        if isinstance(text := node.get(name), str):
            reading.drawings.append(Drawing((*path, name), kind, text))
    if "version" in node:
        version = node["version"]
        if not reading.holds("geometry-version", _is_number(version) and version % 1 == 0 and version != 0):
            reading.add("geometry-version", (*path, "version"), "a whole number other than 0", shown(version))


@_visits("externalReference", "origin", "intermediateLocation", "destination")
def _gazetteer_link(reading: _Reading, node: Node, path: JsonPath) -> None:
    # Old schemas ask for a date here, and old examples give a time.
    is_date = reading.version < _CAMEL_CASE and len(str(node.get("lastUpdateDate"))) == 10
    reading.past(node, path, "lastUpdateDate", is_date=is_date)
    seen = set()
    for street, at in children(node, "uniqueStreetReferenceNumber", path):
        if not _is_number(usrn := street.get("usrn")):
            continue
        if not reading.holds("usrn", 0 < usrn <= MAX_USRN):
            reading.add("usrn", (*at, "usrn"), f"a USRN from 1 to {MAX_USRN}", shown(usrn), is_doubtful=usrn == 0)
        elif not reading.holds("usrn-once", usrn not in seen):
            reading.add("usrn-once", (*at, "usrn"), "each street once", f"{usrn} again", is_doubtful=True)
        seen.add(usrn)


@_visits("speedLimitValueBased")
def _speed(reading: _Reading, node: Node, path: JsonPath) -> None:
    if _is_number(mph := node.get("mphValue")) and not reading.holds("speed", mph in _SPEEDS):
        reading.add("speed", (*path, "mphValue"), f"one of {', '.join(map(str, _SPEEDS))}", shown(mph))


@_visits(*DIMENSIONS)
def _limit(reading: _Reading, node: Node, path: JsonPath) -> None:
    for name, most, unit in DIMENSIONS.values():
        if name in node and _is_number(size := node[name]) and not reading.holds("dimensions", 0 < size <= most):
            expected = f"more than 0 and at most {most} {unit}"
            reading.add("dimensions", (*path, name), expected, shown(size), is_doubtful=reading.is_lax)


@_visits("vehicleCharacteristics")
def _vehicle(reading: _Reading, node: Node, path: JsonPath) -> None:
    year, this_year = node.get("yearOfFirstRegistration", ""), reading.now.year
    if _is_number(year) and not reading.holds("registration-year", 1900 < year <= this_year):
        at, expected = (*path, "yearOfFirstRegistration"), f"a year from 1901 to {this_year}"
        reading.add("registration-year", at, expected, shown(year), is_doubtful=reading.is_lax)


@_visits("timeValidity")
def _validity(reading: _Reading, node: Node, path: JsonPath) -> None:
    start, end = reading.time(node, path, "start"), reading.time(node, path, "end")
    if start and end:
        reading.order("validity-order", node, path, ("start", "end"), start < end)


@_visits("validPeriod", "exceptionPeriod")
def _period(reading: _Reading, node: Node, path: JsonPath) -> None:
    start, end = reading.time(node, path, "startOfPeriod"), reading.time(node, path, "endOfPeriod")
    # Only the JsonLogic of old versions names this rule.
    if start and end and not reading.holds("validity-order", start < end):
        expected = f"endOfPeriod after startOfPeriod, which is {shown(node['startOfPeriod'])}"
        at, is_doubtful = (*path, "endOfPeriod"), reading.version >= _CAMEL_CASE
        reading.add("validity-order", at, expected, shown(node["endOfPeriod"]), is_doubtful=is_doubtful)


@_visits("recurringTimePeriodOfDay")
def _hours(reading: _Reading, node: Node, path: JsonPath) -> None:
    names = "startTimeOfPeriod", "endTimeOfPeriod"
    start, end = reading.clock(node, path, names[0]), reading.clock(node, path, names[1])
    if start and end:
        reading.order("hours-order", node, path, names, start < end)


@_visits("changeableTimePeriodEntry", "changeableTimePeriodSource")
def _moving_time(reading: _Reading, node: Node, path: JsonPath) -> None:
    reading.time(node, path, "entry")
    reading.link(node, path, "sourceLocator")


@_visits("permitCondition")
def _permit(reading: _Reading, node: Node, path: JsonPath) -> None:
    reading.link(node, path, "whereToApplyForPermit")


@_visits("permitSubjectToFee")
def _fee(reading: _Reading, node: Node, path: JsonPath) -> None:
    if reading.version >= (5,):
        reading.link(node, path, "paymentInformation")


@_visits("rateTable")
def _rate_table(reading: _Reading, node: Node, path: JsonPath) -> None:
    reading.sequence(node, path, "rateLineCollection")
    reading.link(node, path, "additionalInformation")


@_visits("rateLineCollection")
def _tariff(reading: _Reading, node: Node, path: JsonPath) -> None:
    reading.sequence(node, path, "rateLine")
    reading.time(node, path, "startValidUsagePeriod")
    reading.time(node, path, "endValidUsagePeriod")
    reading.clock(node, path, "resetTime")


@_visits("rateLine")
def _rate(reading: _Reading, node: Node, path: JsonPath) -> None:
    if _is_number(node.get("minValue")) and _is_number(node.get("maxValue")):
        reading.order("rate-range", node, path, ("minValue", "maxValue"), node["minValue"] < node["maxValue"], "above")
    names = "durationStart", "durationEnd"
    start, end = reading.clock(node, path, names[0]), reading.clock(node, path, names[1])
    if start and end:
        reading.order("rate-duration", node, path, names, start < end)
