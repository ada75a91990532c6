"""V-Log sessions: the broker dials a controller, and publishes its MAP and SPATs."""

import asyncio
from base64 import b64decode
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial

from roadsim.udap.links import Link, Window
from roadsim.udap.model import RefusedError, Session
from roadsim.udap.streams import Streams
from roadwire.hosts import authority, is_loopback
from roadwire.itf.document import ItfError
from roadwire.itf.spat import SpatConverter
from roadwire.itf.topology import Topology, load_topology
from roadwire.vlog.codec import RunningCrc
from roadwire.vlog.lines import BrokenLine, Line, read_log
from roadwire.vlog.messages import Check, TimeReference
from roadwire.vlog.timeline import find_timezone

MAX_CLOCK_ERROR_SECONDS = 3
MERGE_SECONDS = 0.1
REDIAL_SECONDS = 0.25
MAX_LINE_BYTES = 2**18
LIMIT, LIMIT_SECONDS = 45, 5
"""Payloads and KB a second, and their window, as in the standard's example."""


@lru_cache(maxsize=64)
def topology_of(itf: str) -> Topology:
    try:
        return load_topology(b64decode("".join(itf.split()), validate=True))
    except ItfError as error:
        raise RefusedError(400, f"The itf is not valid: {str(error)[:600]}") from None
    except ValueError:
        raise RefusedError(400, "The itf is not Base64.") from None


@dataclass(eq=False)
class Feed:
    session: Session
    topology: Topology
    converter: SpatConverter
    crc: RunningCrc = field(default_factory=lambda: RunningCrc(None))
    throughput: Window = field(default_factory=lambda: Window(LIMIT_SECONDS))
    rest: bytes = b""
    waiting: bytes | None = None
    """The newest SPAT that has not been published."""
    published: float = 0.0


class Devices:
    def __init__(self, streams: Streams, allowed_hosts: tuple[str, ...]) -> None:
        self.streams, self.clock, self.sessions = streams, streams.clock, streams.sessions
        self.settings = streams.sessions.settings
        self.zone = find_timezone(self.settings.timezone)
        self._allowed = {host.lower() for host in allowed_hosts}
        self._feeds: dict[Session, Feed] = {}
        streams.on_admit = self.resend_maps

    def may_dial(self, host: str) -> bool:
        return is_loopback(host) or host.lower() in self._allowed

    def topology(self, itf: str) -> Topology:
        return topology_of(itf)

    def start(self, session: Session, topology: Topology) -> None:
        feed = Feed(session, topology, SpatConverter(topology, self.zone))
        task = asyncio.get_running_loop().create_task(self._run(feed))
        session.on_end = task.cancel

    async def _run(self, feed: Feed) -> None:
        session = feed.session
        host, port = session.device["host"], session.device["port"]
        while True:
            try:
                reader, writer = await asyncio.open_connection(host.strip("[]"), port)
                break
            except (OSError, ValueError):
                # Until the session expires, which cancels this.
                await asyncio.sleep(REDIAL_SECONDS)
        try:
            session.connected, session.remote_address = self.clock.now(), f"/{authority(host, port)}"
            self._feeds[session] = feed
            self.begin(feed, writer.write)
            while not session.ended and (data := await reader.read(65536)):
                self.receive(feed, data)
        except OSError:
            pass
        finally:
            del self._feeds[session]
            writer.close()
            self.sessions.end(session, "The device closed the connection")

    def begin(self, feed: Feed, write: Callable[[bytes], None]) -> None:
        """The device streams unasked, so nothing is written to it."""
        self.publish(feed, self.settings.map_type, self.mapem(feed))

    def mapem(self, feed: Feed) -> bytes:
        return feed.topology.mapem

    def resend_maps(self, link: Link, receiver: Session) -> None:
        """A SPAT is of no use without its MAP, so a subscriber that comes late gets that too."""
        for session, feed in self._feeds.items() if receiver.type != "TLC" else ():
            key = next(iter(session.scope))
            if session.domain == receiver.domain and key in receiver.scope:
                body = self._body(self.settings.map_type, self.mapem(feed))
                self.streams.deliver(link, receiver, replace(session, token=""), receiver.scope[key], body)

    def receive(self, feed: Feed, data: bytes) -> None:
        *lines, feed.rest = (feed.rest + data).replace(b"\r", b"\n").split(b"\n")
        for line in read_log(each.decode("latin-1") for each in lines):
            if isinstance(line, BrokenLine):
                self._note(feed, f"A line is skipped: {line.reason}")
            elif not feed.session.ended:
                self.take(feed, line)
        if len(feed.rest) > MAX_LINE_BYTES:
            self.sessions.end(feed.session, f"The device sent a line of over {MAX_LINE_BYTES} bytes")

    def take(self, feed: Feed, line: Line) -> None:
        message, now = line.message, self.clock.seconds()
        feed.crc.add(line.raw)
        time = feed.converter.take(message, round(now * 10))
        if isinstance(message, TimeReference) and time is not None:
            self.check_clock(feed, time / 10 - now)
        elif isinstance(message, Check) and message.delta is not None:
            if feed.crc.verify(message) is False:
                self._note(feed, "A check message does not match the lines before it")
            if time is not None:
                self.trigger(feed, self.spatem(feed, time))

    def check_clock(self, feed: Feed, ahead: float) -> None:
        if abs(ahead) > MAX_CLOCK_ERROR_SECONDS:
            self.sessions.end(feed.session, f"The V-Log time reference is {ahead:+.1f} s off, read as {self.zone.key}")

    def spatem(self, feed: Feed, time: int) -> bytes:
        return feed.converter.spat(time)

    def trigger(self, feed: Feed, spatem: bytes) -> None:
        is_planned, feed.waiting = feed.waiting is not None, spatem
        if not is_planned:
            early = feed.published + MERGE_SECONDS - self.clock.ticks()
            self.clock.call_later(early, partial(self._flush, feed)) if early > 0 else self._flush(feed)

    def _flush(self, feed: Feed) -> None:
        spatem, feed.waiting, feed.published = feed.waiting, None, self.clock.ticks()
        if spatem:
            self.publish(feed, self.settings.spat_type, spatem)

    def publish(self, feed: Feed, payload_type: int, data: bytes) -> None:
        """Merging keeps it below the rate limit, but a large junction can break that of throughput."""
        session = feed.session
        if feed.throughput.add(self.clock.ticks(), len(data)) > LIMIT * LIMIT_SECONDS * self.settings.kilobyte:
            self.sessions.end(session, f"The average payload throughput over {LIMIT_SECONDS} s is above the limit")
        if not session.ended:
            self.streams.route(session, next(iter(session.scope)), self._body(payload_type, data))

    def _body(self, payload_type: int, data: bytes) -> bytes:
        return bytes([payload_type]) + self.streams.milliseconds().to_bytes(8) + data

    def _note(self, feed: Feed, detail: str) -> None:
        self.streams.journal.add(partial(dict, kind="vlog", tlc=feed.session.identifiers[0], detail=detail))
