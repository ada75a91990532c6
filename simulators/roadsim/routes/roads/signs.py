"""Reads the values of OpenStreetMap's limits. One that gives no figure, such as `none` or `default`, is None."""

import re
from dataclasses import dataclass

_NUMBER = r"(\d{1,6}(?:[.,]\d+)?)"
_METRES = re.compile(rf"{_NUMBER} ?m?")
_FEET = re.compile(rf"{_NUMBER} ?(?:'|ft)(?: ?{_NUMBER} ?(?:\"|''|in)?)?")
_WEIGHT = re.compile(rf"{_NUMBER} ?(t|kg|st|lt|lbs?)?")
_THOUSANDS = re.compile(r"(?<=\d),(?=\d{3} ?(?:kg|lb))")
_TONNES = {"t": 1.0, "kg": 0.001, "st": 0.90718474, "lt": 1.0160469088, "lb": 0.00045359237, "lbs": 0.00045359237}
_SPEED = re.compile(rf"{_NUMBER} ?(mph|km/h|kmh|kph|kmph)?")
_ZONE = re.compile(r"([a-z]{2})(?:-[a-z]+)?[:_](.+)")
_NUMBERED_ZONE = re.compile(r"(?:zone_?)?([1-9]\d{0,2})")
_ALIASES = {"uk": "gb", "fl": "li"}
_IN_MILES = {"gb", "us"}
_IMPLIED = {
    "at": {"urban": 50, "rural": 100, "motorway": 130},
    "ch": {"urban": 50, "rural": 80, "trunk": 100, "motorway": 120},
    "de": {"urban": 50, "rural": 100},
    "fr": {"urban": 50, "rural": 80, "motorway": 130},
    "gb": {"urban": 30, "nsl_restricted": 30, "nsl_single": 60, "national": 60, "nsl_dual": 70, "motorway": 70},
    "li": {"urban": 50, "rural": 80},
    "nl": {"urban": 50, "rural": 80, "trunk": 100, "motorway": 130},
}


@dataclass(frozen=True)
class Speed:
    value: int
    unit: str  # "kmph" or "mph".

    @property
    def kmph(self) -> float:
        return self.value * 1.609344 if self.unit == "mph" else self.value


def _number(text: str | None) -> float:
    return float(text.replace(",", ".")) if text else 0.0


def height_m(text: str) -> float | None:
    text = text.strip().lower()
    if found := _METRES.fullmatch(text):
        return _number(found[1]) or None
    if found := _FEET.fullmatch(text):
        return round(_number(found[1]) * 0.3048 + _number(found[2]) * 0.0254, 4) or None
    return None


def weight_t(text: str) -> float | None:
    if found := _WEIGHT.fullmatch(_THOUSANDS.sub("", text.strip().lower())):
        return round(_number(found[1]) * _TONNES[found[2] or "t"], 4) or None
    return None


def speed(text: str) -> Speed | None:
    """A figure, or a zone that implies one."""
    text = text.strip().lower()
    if found := _SPEED.fullmatch(text):
        value = round(_number(found[1]))
        return Speed(value, "mph" if found[2] == "mph" else "kmph") if value else None
    return zone_speed(text)


def zone_speed(text: str) -> Speed | None:
    if not (found := _ZONE.fullmatch(text.strip().lower())):
        return None
    country, zone = _ALIASES.get(found[1], found[1]), found[2].replace(":", "_")
    numbered = _NUMBERED_ZONE.fullmatch(zone)
    value = int(numbered[1]) if numbered else _IMPLIED.get(country, {}).get(zone)
    return Speed(value, "mph" if country in _IN_MILES else "kmph") if value else None
