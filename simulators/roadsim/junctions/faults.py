"""Believable mistakes in MAPs and SPATs, and legal oddities."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from roadsim.junctions.samples import Samples
from roadsim.runtime.deviations import Deviation, Deviations, Original
from roadwire.its.codec import Document

_ALL = Deviations()
Edit = Callable[[Document], None]


def message_deviations(prefix: str) -> Iterator[Deviation]:
    """`prefix` is that of the side's requirements."""
    return (replace(each, breaks=each.breaks and prefix + each.breaks) for each in _ALL)


def _edits(method: Callable[..., Any], breaks: str | None) -> Callable[[Edit], object]:
    def register(edit: Edit) -> object:
        def wrapper(_: Samples, original: Original, *arguments: Any) -> Any:
            edit(junction := original(*arguments))
            return junction

        wrapper.__name__, wrapper.__doc__ = edit.__name__, edit.__doc__
        return (_ALL.fault(breaks=breaks, on=method) if breaks else _ALL.variation(on=method))(wrapper)

    return register


def _timings(junction: Document) -> list[Document]:
    return [state["state-time-speed"][0]["timing"] for state in junction["states"]]


@_ALL.fault(breaks="decodes", on=Samples.encode)
def message_is_cut_short(_: Samples, encode: Original, *arguments: Any) -> Any:
    """Takes the length of a message without its header."""
    return encode(*arguments)[:-6]


@_ALL.fault(breaks="exact", on=Samples.encode)
def message_is_padded(_: Samples, encode: Original, *arguments: Any) -> Any:
    """Sends its whole buffer."""
    return encode(*arguments).ljust(256, b"\0")


@_edits(Samples.layout, "lane-ids")
def lanes_numbered_by_arm(junction: Document) -> None:
    """Numbers the lanes of each road from 1."""
    for lane in junction["laneSet"]:
        lane["laneID"] = 2 - lane["laneID"] % 2


@_edits(Samples.layout, "connections")
def no_lanes_out(junction: Document) -> None:
    """Leaves out the lanes that lead away."""
    junction["laneSet"] = junction["laneSet"][::2]


@_edits(Samples.layout, "node-form")
def widest_nodes(junction: Document) -> None:
    """Gives every node in the widest form."""
    for nodes in (lane["nodeList"] for lane in junction["laneSet"]):
        nodes["nodes"] = [{"delta": {"node-XY6": node["delta"]["node-XY2"]}} for node in nodes["nodes"]]


@_edits(Samples.signals, "time-stamp")
def unknown_time_is_65534(junction: Document) -> None:
    """Marks its time stamp as unknown with a reserved value."""
    junction["timeStamp"] = 65534


@_edits(Samples.signals, "end-times")
def end_times_swapped(junction: Document) -> None:
    """Swaps minEndTime and maxEndTime."""
    for timing in _timings(junction):
        timing["minEndTime"], timing["maxEndTime"] = timing["maxEndTime"], timing["minEndTime"]


@_edits(Samples.signals, "groups-once")
def a_state_for_each_lane(junction: Document) -> None:
    """Repeats a signal group for each of its lanes."""
    junction["states"] *= 2


@_edits(Samples.signals, "revision")
def revision_counts_spats(junction: Document) -> None:
    """Counts its revision up with time, as in North America."""
    junction["revision"] = 2 + junction["timeStamp"] // 1000


@_edits(Samples.signals, "enabled-lanes")
def enables_every_lane(junction: Document) -> None:
    """Lists all its lanes as enabled."""
    junction["enabledLanes"] = [1, 2, 3, 4]


@_edits(Samples.signals, None)
def odd_end_times(junction: Document) -> None:
    """Has a minimum that is minutes past, one that is unknown, a maximum over an hour away, and no time stamp."""
    first, second = _timings(junction)
    first["minEndTime"], junction["timeStamp"] = (first["minEndTime"] - 2400) % 36_000, 65535
    second |= {"minEndTime": 36_001, "maxEndTime": 36_000}
