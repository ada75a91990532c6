"""Legal oddities of a UDAP platform, which must fail nothing."""

from datetime import datetime, timedelta, timezone
from functools import partial
from typing import Any

from roadsim.runtime.deviations import Deviations, Original, Replies
from roadsim.runtime.messages import Reply, Request
from roadsim.udap.devices import Devices, Feed
from roadsim.udap.interface import Interface
from roadsim.udap.links import Link
from roadsim.udap.model import Session
from roadsim.udap.sessions import Sessions
from roadsim.udap.streams import Streams
from roadsim.udap.supervision import Supervisor
from roadsim.udap.views import Views
from roadwire import datagrams
from roadwire.its import codec
from roadwire.jsontext import member
from roadwire.tcpstreaming import VERSION

VARIATIONS = Deviations()
variation = VARIATIONS.variation
LAG_SECONDS = 0.015


@variation(on=Interface.handle)
def other_refusals(_: Interface, handle: Original, request: Request) -> Any:
    """Refuses with 409, 422 or 403 and a page of HTML, and says 204 to the deletion of what it cannot find."""
    reply = handle(request)
    if (request.method, reply.status) == ("DELETE", 404):
        return Reply(204)
    status = {400: 409 if "in use" in str(reply.body) else 422, 401: 403, 403: 403, 404: 403}.get(reply.status)
    return Reply(status, b"<h1>No</h1>", media_type="text/html") if status else reply


def _restyled(value: Any, name: str = "") -> Any:
    if isinstance(value, list):
        return [_restyled(each, name) for each in reversed(value)]
    if isinstance(value, dict):
        optional = ("ended", "endReason", "connected") if "created" in value else ("details",) * ("identifier" in value)
        return dict.fromkeys(optional) | {key: _restyled(each, key) for key, each in value.items()} | {"revision": 3}
    return value.lower() if name.lower().rstrip("s").endswith("identifier") else value


@variation(on=Replies(status=200))
def other_json(reply: Reply) -> None:
    """Has extra members, null for absent ones, identifiers in lower case, lists backwards, and a charset."""
    reply.body, reply.media_type = _restyled(reply.body), "application/json;charset=UTF-8"


@variation(on=Replies("updateSession", 200))
def update_gives_details_only(reply: Reply) -> None:
    """Answers a PUT with the protocol details, as the text has it."""
    reply.body = reply.body["details"]


@variation(on=Views.time)
def dutch_times(_: Views, __: Original, moment: datetime) -> str:
    """Gives times with an offset and microseconds."""
    return moment.astimezone(timezone(timedelta(hours=2))).isoformat()


@variation(on=Streams.say_bye)
def closes_without_bye(*_: Any) -> None:
    """Never says Bye."""


@variation(on=Streams.greet)
def version_after_token(streams: Streams, _: Original, link: Link) -> None:
    """Says nothing, not even its version, until it has something else to send."""
    link.wire = _Prefixed(link.wire, VERSION)


class _Prefixed:
    def __init__(self, wire: Any, first: bytes) -> None:
        self._wire, self._first, self.hang_up = wire, first, wire.hang_up

    def write(self, data: bytes) -> None:
        self._wire.write(self._first + data)
        self._first = b""


@variation(on=Supervisor.ask_time)
def asks_time_later(supervisor: Supervisor, ask: Original, link: Link) -> None:
    """Sends its first timestamps request after a whole interval."""
    if supervisor.clock.ticks() - link.opened < supervisor.interval() / 2:
        supervisor.clock.call_later(supervisor.interval(), partial(ask, link))
    else:
        ask(link)


@variation(on=Supervisor.weigh_difference)
def judges_clock_at_once(_: Supervisor, weigh: Original, link: Link, milliseconds: int) -> None:
    """Averages the responses that it has, without waiting for a whole window."""
    opened, link.opened = link.opened, link.opened - link.clock_differences.seconds
    weigh(link, milliseconds)
    link.opened = opened


@variation(on=Supervisor.count)
def strictest_kilobyte(supervisor: Supervisor, count: Original, link: Link, session: Session, size: int) -> Any:
    """Counts whole frames, at 1000 bytes to the KB."""
    return count(link, session, round((size + 22) * supervisor.settings.kilobyte / 1000))


@variation(on=Streams.deliver)
def slow_bus(
    streams: Streams, deliver: Original, link: Link, receiver: Session, sender: Session, name: bytes, body: bytes
) -> None:
    """Delivers a moment later, with identifiers in lower case."""
    streams.clock.call_later(LAG_SECONDS, partial(deliver, link, receiver, sender, name.lower(), body))


@variation(on=Sessions.retire)
def slow_to_let_go(sessions: Sessions, retire: Original, session: Session) -> None:
    """Frees an ended session's identifiers a moment later."""
    sessions.clock.call_later(LAG_SECONDS, partial(retire, session))


@variation(on=Streams.admit)
def resends_on_connect(streams: Streams, admit: Original, link: Link, session: Session) -> None:
    """Greets a subscriber with a stored payload, which for a Monitor has no publisher."""
    admit(link, session)
    now, data = streams.milliseconds(), b"stored"
    if session.type == "Monitor":
        data = datagrams.encode_monitor_payload(datagrams.MonitorPayload("", now, now, 0, data))
    if session.type != "TLC":
        payload_type = datagrams.MONITOR_TYPE if session.type == "Monitor" else 0
        streams.send(link, datagrams.Payload(payload_type, now, data, session.identifiers[0]))


@variation(on=Interface.handle)
def new_things_show_late(interface: Interface, handle: Original, request: Request) -> Any:
    """Knows a new authorization or token only a moment after it was created."""
    born, now = vars(interface).setdefault("born", {}), interface.sessions.clock.ticks()
    names = (
        request.parameters.get("uuid"),
        member(request.json, "authorization"),
        request.headers.get("x-authorization"),
    )
    if any(isinstance(name, str) and now < born.get(name, 0) + LAG_SECONDS for name in names):
        return Reply(404)
    reply = handle(request)
    if request.operation in ("createAuthorization", "createToken") and reply.status == 200:
        born |= {reply.body[name]: now for name in ("uuid", "token") if name in reply.body}
    return reply


@variation(on=Devices.mapem)
def map_on_a_sphere(_: Devices, mapem: Original, feed: Feed) -> bytes:
    """Takes the earth for a sphere, and gives every node in the widest form."""
    document = codec.decode(mapem(feed)).document
    for lane in (each for junction in document["map"]["intersections"] for each in junction["laneSet"]):
        for node in lane["nodeList"]["nodes"]:
            [offset] = node["delta"].values()
            node["delta"] = {"node-XY6": {"x": round(0.9968 * offset["x"]), "y": round(0.9993 * offset["y"])}}
    return codec.encode(document)


@variation(on=Devices.publish)
def other_payload_types(devices: Devices, publish: Original, feed: Feed, payload_type: int, data: bytes) -> None:
    """Has its own payload types for MAP and SPAT, and sends the MAP twice."""
    for _ in range(2 if data[1] == codec.MAPEM else 1):
        publish(feed, (0x21 - payload_type) % 0xF0, data)


@variation(on=Devices.trigger)
def merges_before_sending(devices: Devices, trigger: Original, feed: Feed, spatem: bytes) -> None:
    """Holds every SPAT for the whole of its tenth of a second."""
    if feed.waiting is None:
        feed.published = devices.clock.ticks()
    trigger(feed, spatem)
