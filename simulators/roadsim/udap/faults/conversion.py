"""Mistakes in V-Log sessions, and in their MAP and SPAT."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from roadsim.runtime.deviations import Deviations, Original, Replies
from roadsim.runtime.messages import Reply
from roadsim.udap.autoconnect import AutoConnect
from roadsim.udap.devices import Devices, Feed
from roadsim.udap.model import RefusedError, Session
from roadsim.udap.sessions import Sessions
from roadwire.itf.topology import Topology
from roadwire.its import codec
from roadwire.its.codec import Document
from roadwire.vlog.lines import Line
from roadwire.vlog.messages import Change, Phase, Status, Subject, Timing

FAULTS = Deviations()
fault = FAULTS.fault


def _editing(edit: Callable[[Document, Any], None]) -> Callable[..., bytes]:
    """Makes a wrapper of a function that changes a decoded message, and its first intersection, in place."""

    @wraps(edit)
    def wrapper(_: Devices, original: Original, *arguments: Any) -> bytes:
        document = codec.decode(original(*arguments)).document
        edit(document, (document.get("map") or document["spat"])["intersections"][0])
        return codec.encode(document)

    return wrapper


def _misreading(change: Callable[[Phase], Phase]) -> Callable[..., None]:
    """Makes a wrapper of a function that changes each phase of a phase timing."""

    @wraps(change)
    def wrapper(_: Devices, take: Original, feed: Feed, line: Line) -> None:
        if isinstance(timing := line.message, Timing):
            groups = tuple((index, tuple(map(change, phases))) for index, phases in timing.groups)
            line = line._replace(message=timing._replace(groups=groups))
        take(feed, line)

    return wrapper


@fault(breaks="udap.vlog.auto-connect", on=AutoConnect.connect)
def auto_connect_is_only_stored(*_: Any) -> None:
    """Keeps the flag, and dials nobody."""


@fault(breaks="udap.vlog.session", on=Replies("createSession", 200))
def remote_is_called_listener(reply: Reply) -> None:
    """Describes the device as it describes a listener."""
    if "remote" in (details := reply.body["details"]):
        details["listener"] = details.pop("remote")


@fault(breaks="udap.vlog.bad-itf", on=Devices.topology)
def bad_itf_falls_back(devices: Devices, topology: Original, itf: str) -> Topology:
    """Logs a bad ITF, and carries on with the last good one."""
    try:
        vars(devices)["last"] = topology(itf)
    except RefusedError:
        if "last" not in vars(devices):
            raise
    last: Topology = vars(devices)["last"]
    return last


@fault(breaks="udap.vlog.connect-expiry", on=Sessions.expire)
def dials_for_ever(_: Sessions, expire: Original, session: Session) -> None:
    """Never gives up on a device."""
    if not session.device:
        expire(session)


@fault(breaks="udap.vlog.sends-nothing", on=Devices.begin)
def asks_for_vlog(_: Devices, begin: Original, feed: Feed, write: Callable[[bytes], None]) -> None:
    """Sends the command that starts a dump."""
    write(b"VLOGASCII\r\n")
    begin(feed, write)


@fault(breaks="udap.vlog.clock", on=Devices.check_clock)
def only_old_times_are_caught(_: Devices, check: Original, feed: Feed, ahead: float) -> None:
    """Looks for stored logs, and not for a clock that runs ahead."""
    check(feed, min(ahead, 0))


@fault(breaks="udap.map.sent", on=Devices.begin)
def sends_no_map(*_: Any) -> None:
    """Leaves the MAP to another channel."""


@fault(breaks="udap.map.header", on=Devices.mapem)
@_editing
def station_keeps_last_digit(document: Document, junction: Any) -> None:
    """Does not change the id's last digit to 0."""
    document["header"]["stationID"] += junction["id"]["id"] % 10


@fault(breaks="udap.map.fields", on=Devices.mapem)
@_editing
def bit_strings_are_reversed(_: Document, junction: Any) -> None:
    """Reads the ITF's bit strings as binary numbers."""
    for lane in junction["laneSet"]:
        lane["laneAttributes"]["directionalUse"] = lane["laneAttributes"]["directionalUse"][::-1]


@fault(breaks="udap.map.nodes", on=Devices.mapem)
@_editing
def nodes_are_from_reference_point(_: Document, junction: Any) -> None:
    """Measures every node from the reference point."""
    for lane in junction["laneSet"]:
        place = {"x": 0, "y": 0}
        for node in lane["nodeList"]["nodes"]:
            [offset] = node["delta"].values()
            place = {axis: max(-32767, min(32767, place[axis] + offset[axis])) for axis in place}
            node["delta"] = {"node-XY6": place}


@fault(breaks="udap.map.ignored", on=Devices.mapem)
@_editing
def nominal_speed_is_unknown_limit(_: Document, junction: Any) -> None:
    """Keeps a speed whose type a MAP lacks, under the type unknown."""
    junction.setdefault("speedLimits", []).append({"type": "unknown", "speed": 486})


@fault(breaks="udap.spat.trigger", on=Devices.take)
def timing_triggers_spat(devices: Devices, take: Original, feed: Feed, line: Line) -> None:
    """Sends a SPAT at each phase timing."""
    take(feed, line)
    if isinstance(line.message, Timing) and (time := feed.converter.timeline.at(line.message.delta)):
        devices.trigger(feed, devices.spatem(feed, time))


@fault(breaks="udap.spat.identity", on=Devices.spatem)
@_editing
def revision_counts_spats(_: Document, junction: Any) -> None:
    """Raises the revision with the SPAT, as some American stacks do."""
    junction["revision"] = (junction["revision"] + 1) % 128


@fault(breaks="udap.spat.time", on=Devices.spatem)
@_editing
def moy_is_local(_: Document, junction: Any) -> None:
    """Counts the minutes of the year in Dutch winter time."""
    junction["moy"] = (junction["moy"] + 60) % 527040


@fault(breaks="udap.spat.program-state", on=Devices.spatem)
@_editing
def all_red_is_stop_then_proceed(_: Document, junction: Any) -> None:
    """Takes the first red of the enumeration."""
    for event in (each for state in junction["states"] for each in state["state-time-speed"]):
        event["eventState"] = event["eventState"].replace("stop-And-Remain", "stop-Then-Proceed")


@fault(breaks="udap.spat.status", on=Devices.take)
def program_source_is_ignored(_: Devices, take: Original, feed: Feed, line: Line) -> None:
    """Reads only the status, so that a failure looks like standby."""
    if isinstance(status := line.message, Status) and status.subject is Subject.PROGRAM:
        line = line._replace(message=status._replace(values=status.values[:1]))
    take(feed, line)


@fault(breaks="udap.spat.phase-states", on=Devices.take)
@_misreading
def flashing_green_is_green(phase: Phase) -> Phase:
    """Shows flashing green as green, not as clearance."""
    return phase._replace(state={10: 5, 11: 6}.get(phase.state, phase.state))


@fault(breaks="udap.spat.time-marks", on=Devices.take)
@_misreading
def unknown_maximum_is_now(phase: Phase) -> Phase:
    """Clamps -1 to 0."""
    return phase._replace(maximum=phase.maximum and max(0, phase.maximum))


@fault(breaks="udap.spat.confidence", on=Devices.take)
@_misreading
def confidence_bounds_are_open(phase: Phase) -> Phase:
    """Puts the upper end of each range in the next class."""
    return phase._replace(confidence=phase.confidence and min(100, phase.confidence + 1))


@fault(breaks="udap.spat.reason", on=Devices.take)
def lowest_wait_bit_wins(_: Devices, take: Original, feed: Feed, line: Line) -> None:
    """Takes the first bit that is set, whatever its priority."""
    if isinstance(change := line.message, Change) and change.subject is Subject.WAIT_REASONS:
        line = line._replace(message=change._replace(items=tuple((i, bits & -bits) for i, bits in change.items)))
    take(feed, line)


@fault(breaks="udap.spat.register", on=Devices.take)
def program_changes_are_skipped(_: Devices, take: Original, feed: Feed, line: Line) -> None:
    """Reads the program's status messages, but not its change messages."""
    if not (isinstance(line.message, Change) and line.message.subject is Subject.PROGRAM):
        take(feed, line)


@fault(breaks="udap.spat.variants", on=Devices.take)
def indicators_are_not_read(_: Devices, take: Original, feed: Feed, line: Line) -> None:
    """Goes by the periods alone."""
    if getattr(line.message, "subject", None) is not Subject.OUTPUTS:
        take(feed, line)


@fault(breaks="udap.spat.merging", on=Devices.trigger)
def spats_are_not_merged(devices: Devices, _: Original, feed: Feed, spatem: bytes) -> None:
    """Publishes at every check message."""
    devices.publish(feed, devices.settings.spat_type, spatem)
