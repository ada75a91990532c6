"""Invented orders in data model 4.0.0. The authorities, streets and places are made up, though the grid is real."""

import copy
import random
import uuid
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cache
from typing import Any

from faker import Faker

from roadwire.dtro.localtime import wall_clock
from roadwire.dtro.rules import Node

_WEEKDAYS = ["monday", "tuesday", "wednesday", "thursday", "friday"]
_STREET_KINDS = ("Road", "Street", "Lane", "Avenue", "Close", "Hill", "Way")
_WORKS = ("gas main renewal", "carriageway resurfacing", "water main repair", "tree works", "bridge inspection")


@dataclass(frozen=True)
class Authority:
    code: int
    name: str
    easting: int
    northing: int


# DfT's own examples use these codes, so they can be published here as they are.
AUTHORITIES = (
    Authority(9001, "Sampleshire County Council", 323_000, 124_500),
    Authority(1050, "Mockford Borough Council", 444_000, 333_000),
    Authority(3300, "Exampleton City Council", 430_000, 434_000),
    Authority(1000, "London Borough of Testham", 529_000, 178_500),
)


@cache
def _names(seed: int) -> tuple[list[str], list[str]]:
    """Faker is slow to start and to call, so a stock of streets and districts is drawn once."""
    fake = Faker("en_GB", providers=["faker.providers.address", "faker.providers.person"], use_weighting=False)
    fake.seed_instance(seed)
    streets = [f"{fake.last_name()} {fake.random_element(_STREET_KINDS)}" for _ in range(300)]
    return streets, [fake.city() for _ in range(40)]


class Draughtsman:
    """Draws up orders, the same ones for the same seed."""

    def __init__(self, seed: int, variant: object = "") -> None:
        self.random = random.Random(f"{seed}/{variant}")
        self._streets, self._districts = _names(seed)

    def uuid(self) -> str:
        return str(uuid.UUID(int=self.random.getrandbits(128), version=4))

    def order(self, authority: Authority, moment: datetime, *subjects: str) -> Node:
        """The data of an order that is published at that moment. By default its subject is drawn by lot."""
        subjects = subjects or (self.random.choice(list(SUBJECTS)),) * self.random.choice((1, 1, 1, 2, 3))
        day = wall_clock(moment).replace(hour=0, minute=0, second=0, microsecond=0)
        sites = [_Site(self, authority, day, self.random.choice(self._streets)) for _ in subjects]
        streets = " and ".join(dict.fromkeys(site.street for site in sites[:2]))
        title = f"({streets}, {self.random.choice(self._districts)}) ({subjects[0]}) Order {day.year}"
        source = {
            "troName": f"The {authority.name} {title}",
            "reference": self.uuid(),
            "section": "All sections",
            "statementDescription": "Invented sample data. It has no legal force.",
            "actionType": "new",
            "traCreator": authority.code,
            "currentTraOwner": authority.code,
            "traAffected": [authority.code],
            "madeDate": f"{day - timedelta(days=self.random.randint(1, 6)):%Y-%m-%d}",
            "comingIntoForceDate": f"{day:%Y-%m-%d}",
            "provision": [SUBJECTS[subject](site) for subject, site in zip(subjects, sites, strict=True)],
        }
        return {"source": source}

    def consultation(self, authority: Authority, moment: datetime) -> Node:
        source = self.order(authority, moment, "Prohibition of Waiting")["source"]
        del source["madeDate"], source["comingIntoForceDate"]
        source["provision"][0]["orderReportingPoint"] = "permanentNoticeOfProposal"
        consultation = {
            "consultationName": f"Proposal: {source['troName']}",
            "statementOfReason": "To keep the junction clear of parked vehicles.",
            "startOfConsultation": f"{moment:%Y-%m-%d}T09:00:00",
            "endOfConsultation": f"{moment + timedelta(days=21):%Y-%m-%d}T17:00:00",
            "pointOfContactEmail": "orders@council.example",
            "source": [source],
        }
        return {"consultation": consultation}


def amended(data: Node, number: int) -> Node:
    """The order with its first provision amended, and the others as they were."""
    changed = copy.deepcopy(data)
    source = changed.get("source") or changed["consultation"]["source"][0]
    source["actionType"] = "amendment"
    for provision in source["provision"]:
        provision["actionType"] = "noChange"
    first = source["provision"][0]
    description = first["provisionDescription"].partition(" (amendment")[0]
    first |= {"actionType": "amendment", "provisionDescription": f"{description} (amendment {number})"}
    return changed


class _Site:
    """A stretch of street, and the parts of a provision there."""

    def __init__(self, draughtsman: Draughtsman, authority: Authority, day: datetime, street: str) -> None:
        self.random, self.day, self.street = draughtsman.random, day, street
        self._reference = draughtsman.uuid()
        self._east = authority.easting + self.random.randint(-4000, 4000)
        self._north = authority.northing + self.random.randint(-4000, 4000)
        self._usrn = authority.code * 10_000 + self.random.randint(1, 9999)

    def _pairs(self, *offsets: tuple[int, int]) -> str:
        return ", ".join(f"{self._east + east} {self._north + north}" for east, north in offsets)

    def _line(self, length: int) -> str:
        bend = self.random.randint(-length // 4, length // 4)
        return f"SRID=27700;LINESTRING({self._pairs((0, 0), (length // 2, bend), (length, bend))})"

    def place(self, shape: str, kind: str = "regulationLocation") -> Node:
        checked = f"{self.day - timedelta(days=60):%Y-%m}-01T00:00:00"
        links = [{"lastUpdateDate": checked, "uniqueStreetReferenceNumber": [{"usrn": self._usrn}]}]
        drawn: Node = {"version": 1, "origin" if shape == "directedLinear" else "externalReference": links}
        length = self.random.randint(30, 200) * (5 if kind == "diversionRoute" else 1)
        if shape == "pointGeometry":
            drawn |= {"point": f"SRID=27700;POINT({self._pairs((0, 0))})", "representation": "centreLinePoint"}
        elif shape == "polygon":
            corners = (0, 0), (length, 0), (length, length), (0, length), (0, 0)
            drawn["polygon"] = f"SRID=27700;POLYGON(({self._pairs(*corners)}))"
        elif shape == "directedLinear":
            drawn["directedLineString"] = self._line(length)
        else:
            manner = {"direction": "bidirectional", "lateralPosition": "centreline", "representation": "linear"}
            drawn |= {"linestring": self._line(length), **manner}
        attributes = dict.fromkeys(("assignment", "concession", "tramcar"), False)
        attributes["busRoute"] = self.random.random() < 0.3
        description = f"Diversion round {self.street}" if kind == "diversionRoute" else self.street
        return {"description": description, "type": kind, "bywayType": "road", **attributes, shape: drawn}

    def validity(self, *, days: int = 0, hours: tuple[int, int] | None = None) -> Node:
        validity: Node = {"start": f"{self.day:%Y-%m-%d}T07:00:00", "isPlaceholderTro": False}
        if days:
            validity["end"] = f"{self.day + timedelta(days=days):%Y-%m-%d}T19:00:00"
        if hours:
            span = {"startTimeOfPeriod": f"{hours[0]:02}:00:00", "endTimeOfPeriod": f"{hours[1]:02}:00:00"}
            week = {"applicableDay": list(_WEEKDAYS)}
            validity["validPeriod"] = [{"recurringTimePeriodOfDay": [span], "recurringDayWeekMonthPeriod": [week]}]
        return {"timeValidity": validity}

    def provision(self, words: str, kind: str | Node, shape: str, *conditions: Node) -> Node:
        regulation: Node = {"generalRegulation": {"regulationType": kind}} if isinstance(kind, str) else kind
        if len(conditions) > 1:
            regulation["conditionSet"] = {"operator": "and", "conditions": list(conditions)}
        else:
            regulation["condition"] = conditions[0] if conditions else self.validity()
        return {
            "reference": self._reference,
            "provisionDescription": f"{words} on {self.street}",
            "actionType": "new",
            "orderReportingPoint": "permanentNoticeOfMaking",
            "regulatedPlace": [self.place(shape)],
            "regulation": {"isDynamic": False, "timeZone": "Europe/London", **regulation},
        }


def _vehicles(**characteristics: Any) -> Node:
    return {"vehicleCharacteristics": characteristics}


def _no_waiting(site: _Site) -> Node:
    hours = site.random.choice(((8, 18), (7, 19), (8, 10)))
    return site.provision("No waiting on weekdays", "kerbsideNoWaiting", "linearGeometry", site.validity(hours=hours))


def _closure(site: _Site) -> Node:
    words, validity = f"Road closed for {site.random.choice(_WORKS)}", site.validity(days=site.random.randint(2, 90))
    provision = site.provision(words, "miscRoadClosure", "linearGeometry", validity)
    provision["regulatedPlace"].append(site.place("linearGeometry", "diversionRoute"))
    started = {"eventAt": f"{site.day:%Y-%m-%d}T00:00:00", "eventType": "start"}
    return provision | {"orderReportingPoint": "ttroTtmoNoticeAfterMaking", "actualStartOrStop": [started]}


def _paid_parking(site: _Site) -> Node:
    hourly = site.random.choice((0.8, 1.2, 2.3))
    lines = [
        {"sequence": hour, "type": "flatRateTier", "value": round(hourly * hour, 2)}
        | {"durationStart": f"{hour - 1:02}:00:00", "durationEnd": f"{hour - 1:02}:59:59"}
        for hour in (1, 2, 3)
    ]
    lines.append({"sequence": 4, "type": "incrementingRate", "value": hourly, "minValue": hourly, "maxValue": 20})
    since = f"{site.day:%Y-%m-%d}T07:00:00"
    tariff = {"sequence": 1, "applicableCurrency": "GBP", "startValidUsagePeriod": since, "rateLine": lines}
    rates = {
        "type": "hourly",
        "additionalInformation": "https://council.example/parking",
        "rateLineCollection": [tariff],
    }
    condition = site.validity(hours=(8, 18)) | {"rateTable": rates}
    return site.provision("Pay and display", "kerbsidePaymentParkingPlace", "linearGeometry", condition)


def _height_limit(site: _Site) -> Node:
    height = site.random.choice((2.3, 3.8, 4.1, 4.6))
    vehicles = _vehicles(maximumHeightCharacteristic={"vehicleHeight": height})
    words, kind = f"Height limit of {height} m", "dimensionMaximumHeightStructural"
    return site.provision(words, kind, "pointGeometry", site.validity(), vehicles)


def _weight_limit(site: _Site) -> Node:
    limit = {"grossVehicleWeight": site.random.choice((3.5, 7.5, 18)), "typeOfWeight": "maximumPermitted"}
    vehicles = _vehicles(vehicleType="goodsVehicle", maximumGrossWeightCharacteristic=limit)
    words, kind = "Weight limit for goods vehicles", "dimensionMaximumWeightEnvironmental"
    return site.provision(words, kind, "linearGeometry", site.validity() | vehicles)


def _speed_limit(site: _Site) -> Node:
    limit = {"mphValue": site.random.choice((20, 20, 30, 40)), "nature": "permanent", "type": "maximumSpeedLimit"}
    return site.provision(f"{limit['mphValue']} mph", {"speedLimitValueBased": limit}, "linearGeometry")


def _clean_air(site: _Site) -> Node:
    vehicles = _vehicles(vehicleType="car", fuelType=["diesel"], yearOfFirstRegistration=min(2015, site.day.year))
    return site.provision("Clean air zone", "miscCongestionLowEmissionZone", "polygon", site.validity(), vehicles)


SUBJECTS: dict[str, Callable[[_Site], Node]] = {
    "Prohibition of Waiting": _no_waiting,
    "Temporary Road Closure": _closure,
    "On-Street Parking Places": _paid_parking,
    "Height Restriction": _height_limit,
    "Weight Restriction": _weight_limit,
    "Speed Limit": _speed_limit,
    "Clean Air Zone": _clean_air,
    "One Way": lambda site: site.provision("One-way traffic", "mandatoryDirectionOneWay", "directedLinear"),
    "Taxi Rank": lambda site: site.provision(
        "Taxi rank", "kerbsideTaxiRank", "linearGeometry", site.validity() | _vehicles(vehicleType="taxi")
    ),
    "Residents' Parking": lambda site: site.provision(
        "Permit holders only",
        "kerbsidePermitParkingArea",
        "polygon",
        site.validity(hours=(9, 17)),
        {"permitCondition": {"type": "resident"}},
    ),
}
