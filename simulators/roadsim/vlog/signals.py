"""A junction's signal groups as a controller holds them. Times are tenths of a second."""

from dataclasses import dataclass, field

from roadwire.errors import InputError
from roadwire.itf.topology import Intersection, Topology
from roadwire.vlog.messages import Colour

MAX_INDEX = 255
"""The highest that a change message can name."""
LONG_AGO = -(10**6)


@dataclass(frozen=True)
class Rival:
    """A conflicting group, and how long after its red, or else its green, ours may start."""

    signal: "Signal"
    clearance: int
    counts_from_green: bool


@dataclass(eq=False)
class Signal:
    index: int
    number: int
    is_for_walkers: bool
    detectors: tuple[int, ...]
    rivals: list[Rival] = field(default_factory=list)
    colour: Colour = Colour.RED
    green_ended: int = LONG_AGO
    red_began: int = LONG_AGO
    """During amber it lies ahead."""
    wanted_since: int | None = None
    starts: int | None = None
    """Set once its next green is certain."""
    earliest_end: int = 0
    likely_end: int = 0
    latest_end: int = 0
    priority: int = 0
    """The wait reasons that it gives its rivals."""


def signals_of(topology: Topology) -> list[Signal]:
    found: dict[int, Signal] = {}
    for intersection in topology.intersections:
        by_number = {}
        for group in intersection.groups:
            if group.vlog_index is not None and group.vlog_index <= MAX_INDEX:
                signal = _signal(topology, intersection, group.number, group.vlog_index)
                by_number[group.number] = found.setdefault(group.vlog_index, signal)
        given = {(each.leaving, each.entering): each for each in intersection.conflicts}
        # A conflict that the file gives one way holds both ways.
        for leaving, entering in sorted({*given, *(pair[::-1] for pair in given)}):
            if leaving in by_number and entering in by_number and by_number[leaving] is not by_number[entering]:
                conflict = given.get((leaving, entering))
                clearance, from_green = (
                    (conflict.clearance or 0, conflict.counts_from_green) if conflict else (0, False)
                )
                by_number[entering].rivals.append(Rival(by_number[leaving], clearance, from_green))
    if not found:
        raise InputError(f"The ITF has no signal group with a vlogIdx up to {MAX_INDEX}, so there is nothing to log.")
    return list(found.values())


def _signal(topology: Topology, intersection: Intersection, number: int, index: int) -> Signal:
    lanes = [
        lane
        for lane in topology.geometry_of(intersection)["laneSet"]
        if any(each.get("signalGroup") == number for each in lane.get("connectsTo", ()))
    ]
    ids = {lane["laneID"] for lane in lanes}
    placed = zip(intersection.detectors, intersection.detector_lanes, strict=True)
    detectors = tuple(detector for detector, on in placed if ids.intersection(on) and detector <= MAX_INDEX)
    is_for_walkers = bool(lanes) and all("crosswalk" in lane["laneAttributes"]["laneType"] for lane in lanes)
    return Signal(index, number, is_for_walkers, detectors)
