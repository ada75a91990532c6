"""Street Lookup."""

from collections.abc import Mapping
from typing import Any

import shapely
from shapely.geometry import shape

from roadsim.streetmanager.areas.enrolment import AUTHORITY
from roadsim.streetmanager.calls import Call, invalid, not_found
from roadsim.streetmanager.gazetteer import load_streets, sample_streets
from roadsim.streetmanager.service import Area, Service, serves
from roadsim.streetmanager.store import Record, Table
from roadsim.streetmanager.tables import ORGANISATIONS, PRIVATE_STREET

NEAR_METRES, MAX_MATCHES = 25, 100


def _how_private(street: Record) -> str | None:
    if street["road_category"] == PRIVATE_STREET:
        return "wholly"
    return "partly" if {"reinstatement_type_code": PRIVATE_STREET} in street["reinstatement_types"] else None


STREETS = Table(
    "streets",
    "usrn",
    derived={
        "words": lambda street: " ".join(street[name] for name in ("street_descriptor", "area", "town")).casefold(),
        "west": lambda street: street["bounds"][0],
        "south": lambda street: street["bounds"][1],
        "east": lambda street: street["bounds"][2],
        "north": lambda street: street["bounds"][3],
        "private": _how_private,
        "interested": lambda street: " ".join(street.get("interested", ())),
    },
)


class Streets(Area):
    tables = (STREETS,)
    seeding_order = 20

    def __init__(self, service: Service) -> None:
        super().__init__(service)
        data = service.surroundings.launch.data
        self._given = load_streets(data) if data else ()

    def seed(self, call: Call) -> None:
        streets = self._given or sample_streets(self.service.surroundings.launch.seed)
        for street in streets:
            self.store.put(STREETS, street)

    def resume(self) -> None:
        if self._given:
            self.store.empty(STREETS)
            for street in self._given:
                self.store.put(STREETS, street)

    def target_keys(self) -> Mapping[str, Any]:
        street = self.first()
        return {"usrn": street["usrn"], "coordinates": street["street_centre_point"]["coordinates"]}

    def first(self) -> Record:
        return self.store.find(STREETS, limit=1)[0]

    def known(self, usrn: int, member: str = "usrn") -> Record:
        """The street that a member of a body names."""
        if (street := self.store.get(STREETS, usrn)) is None:
            raise invalid(member, f"the gazetteer has no street {usrn}.")
        return street

    def interested_in(self, street: Record) -> list[Record]:
        found = filter(None, (self.store.get(ORGANISATIONS, code) for code in street.get("interested", ())))
        return [
            {"swa_code": each[ORGANISATIONS.key], "name": each["name"], "location_description": "All of it"}
            for each in found
        ]

    @serves("getStreet")
    def get_street(self, call: Call) -> Record:
        if (street := self.store.get(STREETS, call.path["usrn"])) is None:
            raise not_found("street", call.path["usrn"])
        return self._shown(street)

    @serves("findStreetsNear")
    def find_near(self, call: Call) -> list[Record]:
        found: dict[int, Record] = {}
        for point in call.body["coordinates"]:
            if max(abs(point["easting"]), abs(point["northing"])) < 1e7:
                found |= {street["usrn"]: street for street in self.near(point["easting"], point["northing"])}
        return [self._shown(street) for street in found.values()]

    def near(self, easting: float, northing: float, metres: float = NEAR_METRES) -> list[Record]:
        """The nearest first."""
        box = [easting - metres, northing - metres, easting + metres, northing + metres]
        candidates = self.store.find(STREETS, "east >= ? AND north >= ? AND west <= ? AND south <= ?", box)
        distances = [
            (shape(each["street_line"]).distance(shapely.Point(easting, northing)), each) for each in candidates
        ]
        return [street for distance, street in sorted(distances, key=lambda each: each[0]) if distance <= metres]

    @serves("findStreetsNamed")
    def find_named(self, call: Call) -> list[Record]:
        words = call.query["query"].casefold().replace(",", " ").split()[:20] or [call.query["query"]]
        authority = self.store.existing(ORGANISATIONS, AUTHORITY)["name"]
        where = " AND ".join(["instr(words || ?, ?)"] * len(words))
        values = [value for word in words for value in (f" {authority.casefold()}", word)]
        found = self.store.find(STREETS, where, values, order="words", limit=MAX_MATCHES)
        return [street | {"administrative_area": authority} for street in found]

    def _shown(self, street: Record) -> Record:
        name = self.store.existing(ORGANISATIONS, AUTHORITY)["name"]
        return street | {
            "authority": name,
            "authority_swa_code": AUTHORITY,
            "primary_notice_authorities": [{"swa_code": AUTHORITY, "name": name, "location_description": "All of it"}],
            "interest_authorities": self.interested_in(street),
        }
