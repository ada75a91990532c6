"""The streets: an invented town, or the user's own from CSV or GeoJSON."""

import csv
import io
import json
import re
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any
from unicodedata import normalize

import shapely
from shapely.errors import ShapelyError

from roadsim.streetmanager.store import Record
from roadsim.streetmanager.tables import LANE_RENTAL, PRIVATE_STREET, TRAFFIC_SENSITIVE
from roadwire.errors import InputError
from roadwire.files import read_text
from roadwire.jsontext import JsonError, member, parse_json

_GRID_SIDE, _BLOCK_METRES = 6, 200
_ORIGIN = (400_000, 300_000)
_NEIGHBOUR = "9005"
_TITLE_LINES = 20
_FLAGS = dict.fromkeys(("true", "yes", "y", "1"), True) | dict.fromkeys(("false", "no", "n", "0", ""), False)
_ALIASES = {"wkt": "geometry", "street_name": "street_descriptor", "street": "street_descriptor"}


@cache
def sample_streets(seed: int) -> tuple[Record, ...]:
    """A grid. The first street is quiet, and the busiest are traffic-sensitive."""
    from faker import Faker

    names = Faker("en_GB", providers=["faker.providers.person"])
    names.seed_instance(seed)
    (east, north), length = _ORIGIN, _GRID_SIDE * _BLOCK_METRES
    streets = []
    for number in range(2 * _GRID_SIDE):
        step = (number // 2) * _BLOCK_METRES + _BLOCK_METRES // 2
        ends = ((east + step, north), (east + step, north + length))
        ends = ends if number % 2 else ((east, north + step), (east + length, north + step))
        category = (4, 3, 2, 1, 4, 9)[number % 6]
        row = {
            "usrn": 99_000_001 + number,
            "street_descriptor": f"{names.unique.last_name()} {'Road' if number % 2 else 'Street'}",
            "town": "Sampleton",
            "area": "Sample Heath" if number < _GRID_SIDE else "Sample Vale",
            "road_category": category,
            "traffic_sensitive": category <= 2,
            "lane_rental": category == 1,
            "partly_private": number % 6 == 4,
            "interested_swa_codes": _NEIGHBOUR if number < _GRID_SIDE else "",
            "geometry": {"type": "LineString", "coordinates": ends},
        }
        streets.append(_street(row))
    return tuple(streets)


def load_streets(path: Path) -> tuple[Record, ...]:
    text = read_text(path).removesuffix("\x1a")
    streets: dict[int, Record] = {}
    for place, row in _features(text, path) if text.lstrip().startswith(("{", "[")) else _csv_rows(text, path):
        try:
            street = _street({_column(name): value for name, value in row.items()})
        except ValueError as error:
            raise InputError(f"{path}: {place}: {error}") from None
        if streets.setdefault(street["usrn"], street) is not street:
            raise InputError(f"{path}: {place}: the usrn {street['usrn']} is listed twice. Give each street once.")
    if not streets:
        raise InputError(f"{path}: has no streets.")
    return tuple(streets.values())


def _column(name: str) -> str:
    plain = re.sub(r"[\s-]+", "_", name.strip().lower())
    return _ALIASES.get(plain, plain)


def _features(text: str, path: Path) -> Iterator[tuple[str, Mapping[str, Any]]]:
    try:
        features = member(parse_json(text), "features")
    except JsonError as error:
        raise InputError(f"{path}: is {error}.") from None
    if not isinstance(features, list):
        raise InputError(f"{path}: must be a GeoJSON FeatureCollection, or CSV.")
    for index, feature in enumerate(features):
        properties = member(feature, "properties")
        known = properties if isinstance(properties, dict) else {}
        yield f"features[{index}]", known | {"geometry": member(feature, "geometry")}


def _csv_rows(text: str, path: Path) -> Iterator[tuple[str, Mapping[str, Any]]]:
    lines = io.StringIO(text).readlines()
    # A title may stand above the heading, and a spreadsheet may have chosen the separator.
    headings = (
        (index, separator, heading)
        for index, line in enumerate(lines[:_TITLE_LINES])
        for separator in ",;\t|"
        if len(line) < csv.field_size_limit()
        and len(heading := next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])) > 1
        and "usrn" in map(_column, heading)
    )
    if (found := next(headings, None)) is None:
        raise InputError(f"{path}: needs a heading with the columns usrn, street_descriptor and geometry.")
    index, separator, heading = found
    reader = csv.reader(lines[index + 1 :], delimiter=separator, skipinitialspace=True)
    try:
        for cells in reader:
            place = f"line {index + 1 + reader.line_num}"
            if any(each.strip() for each in cells[len(heading) :]):
                raise InputError(f"{path}: {place} has more cells than the heading. Put the geometry in quotes.")
            if any(each.strip() for each in cells):
                yield place, dict(zip(heading, cells, strict=False))
    except csv.Error as error:
        raise InputError(f"{path}: line {index + 1 + reader.line_num}: {error}.") from None


def _text(row: Mapping[str, Any], name: str) -> str:
    # One spelling of accents and spaces, so that a search finds the name as it is typed.
    text = "" if row.get(name) is None else normalize("NFKC", str(row[name])).strip()
    if len(text) > 100 or text.encode(errors="replace").decode() != text:
        raise ValueError(f"{name} must be plain text of at most 100 characters.")
    return text


def _whole(row: Mapping[str, Any], name: str, least: int, most: int, default: str = "") -> int:
    digits = re.fullmatch(r"([0-9]{1,12})(?:[.,]0{1,2})?", text := _text(row, name) or default)
    if not digits or not least <= int(digits[1]) <= most:
        raise ValueError(f"{name} must be a whole number from {least} to {most}, not {text!r}.")
    return int(digits[1])


def _flag(row: Mapping[str, Any], name: str) -> bool:
    if (text := _text(row, name).lower()) not in _FLAGS:
        raise ValueError(f"{name} must be true or false, not {text!r}.")
    return _FLAGS[text]


def _swa_codes(row: Mapping[str, Any], name: str) -> list[str]:
    """A spreadsheet drops the zeros before a code."""
    text = " ".join(map(str, row[name])) if isinstance(row.get(name), list) else _text(row, name)
    codes = re.findall(r"[^\s,;]+", text)
    if not all(re.fullmatch("[0-9]{1,4}", code) for code in codes):
        raise ValueError(f"{name} must be SWA codes with spaces between them, not {text[:100]!r}.")
    return [code.zfill(4) for code in codes]


def _lines(written: Any) -> shapely.MultiLineString:
    try:
        geometry = shapely.from_wkt(written) if isinstance(written, str) else shapely.from_geojson(json.dumps(written))
    except ShapelyError:
        geometry = None
    if not isinstance(geometry, shapely.LineString | shapely.MultiLineString) or not geometry.length > 0:
        raise ValueError("geometry must be a LineString or a MultiLineString, as WKT or GeoJSON.")
    west, south, east, north = geometry.bounds
    if not (west >= 0 and south >= 0 and 180 < east <= 700_000 and north <= 1_300_000):
        raise ValueError("geometry must be in metres on the British National Grid (EPSG:27700). Reproject it.")
    return shapely.MultiLineString(list(shapely.get_parts(shapely.force_2d(geometry))))


def _street(row: Mapping[str, Any]) -> Record:
    usrn = _whole(row, "usrn", 100_001, 99_999_999)
    if not (name := _text(row, "street_descriptor")):
        raise ValueError("street_descriptor is missing.")
    lines = _lines(row.get("geometry"))
    centre = lines.interpolate(0.5, normalized=True)
    category = _whole(row, "road_category", 0, 10, "4")
    surfaces = [category or 5, *[PRIVATE_STREET] * _flag(row, "partly_private")]
    codes = {TRAFFIC_SENSITIVE: "traffic_sensitive", LANE_RENTAL: "lane_rental"}
    return {
        "usrn": usrn,
        "street_descriptor": name,
        "town": _text(row, "town"),
        "area": _text(row, "area"),
        "road_category": category,
        "traffic_sensitive": _flag(row, "traffic_sensitive"),
        "reinstatement_types": [{"reinstatement_type_code": code} for code in dict.fromkeys(surfaces)],
        "interested": _swa_codes(row, "interested_swa_codes"),
        "additional_special_designations_response": [
            {"street_special_desig_code": code, "special_desig_description": flag.replace("_", " "), "whole_road": True}
            for code, flag in codes.items()
            if _flag(row, flag)
        ],
        "street_line": json.loads(shapely.to_geojson(lines)),
        "street_centre_point": {"type": "Point", "coordinates": [round(centre.x, 2), round(centre.y, 2)]},
        "bounds": list(lines.bounds),
    }
