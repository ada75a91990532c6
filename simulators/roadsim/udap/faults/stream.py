"""Mistakes in the handshake, the framing and TLS."""

import ssl
from typing import Any

from roadsim.runtime.deviations import Deviations, Original
from roadsim.udap.links import Link
from roadsim.udap.listeners import CIPHER, Listeners
from roadsim.udap.model import Session
from roadsim.udap.sessions import Sessions
from roadsim.udap.streams import Streams
from roadwire import datagrams
from roadwire.tcpstreaming import HEADER_BYTES, PREFIX, Deframer, OutOfSync, frame

FAULTS = Deviations()
fault = FAULTS.fault


@fault(breaks="udap.stream.version", on=Streams.greet)
def no_version_byte(*_: Any) -> None:
    """Takes the version byte to be the client's alone."""


@fault(breaks="udap.stream.unknown-version", on=Streams.receive)
def any_version_will_do(_: Streams, receive: Original, link: Link, data: bytes) -> None:
    """Skips the first byte without looking at it."""
    receive(link, b"\x01" + data[1:] if link.heard == link.opened else data)


@fault(breaks="udap.stream.framing", on=Streams.write)
def prefix_is_little_endian(_: Streams, write: Original, link: Link, data: bytes) -> None:
    """Writes the prefix as a 16-bit number in the machine's own order."""
    write(link, PREFIX[::-1] + data[2:] if data.startswith(PREFIX) else data)


@fault(breaks="udap.stream.datagrams", on=Streams.send)
def t0_has_four_bytes(streams: Streams, send: Original, link: Link, datagram: datagrams.Datagram) -> None:
    """Writes t0 as a 32-bit number."""
    if isinstance(datagram, datagrams.TimestampsRequest):
        streams.write(link, frame(b"\x06" + (datagram.t0 % 2**32).to_bytes(4)))
    else:
        send(link, datagram)


@fault(breaks="udap.stream.payload-datagram", on=Streams.deliver)
def singleplex_gets_0x05(
    streams: Streams, _: Original, link: Link, __: Any, ___: Any, name: bytes, body: bytes
) -> None:
    """Passes a Broker's datagram on without turning it into 0x04."""
    streams.write(link, frame(b"\x05" + name + body))


@fault(breaks="udap.stream.bye-is-last", on=Streams.say_bye)
def keep_alive_after_bye(streams: Streams, say_bye: Original, link: Link, reason: str) -> None:
    """Lets a queued KeepAlive out after Bye."""
    say_bye(link, reason)
    streams.send(link, datagrams.KeepAlive())


@fault(breaks="udap.stream.any-split", on=Streams.receive)
def header_in_one_read(streams: Streams, receive: Original, link: Link, data: bytes) -> None:
    """Assumes that a frame's header arrives in one piece."""
    receive(link, data)
    if 0 < link.deframer.pending_bytes < HEADER_BYTES:
        streams.close(link, "Short header")


@fault(breaks="udap.stream.any-split", on=Streams.receive)
def one_frame_for_each_read(streams: Streams, receive: Original, link: Link, data: bytes) -> None:
    """Takes the first frame of a read, and throws the rest away."""
    is_at_frame = link.session and not link.deframer.pending_bytes and data.startswith(PREFIX)
    receive(link, data[: HEADER_BYTES + int.from_bytes(data[2:4])] if is_at_frame else data)


@fault(breaks="udap.stream.largest-frame", on=Streams.take)
def size_is_signed(streams: Streams, take: Original, link: Link, raw: bytes) -> None:
    """Reads the size as a signed number, so that a large frame looks negative."""
    if len(raw) > 0x7FFF:
        streams.close(link, "Negative frame size")
    else:
        take(link, raw)


@fault(breaks="udap.stream.bad-prefix", on=Streams.lose_sync)
def resynchronises(_: Streams, __: Original, link: Link, ___: OutOfSync) -> None:
    """Skips what it cannot frame, and carries on."""
    link.deframer = Deframer(wants_version=False)


@fault(breaks="udap.stream.garbage", on=Streams.lose_sync)
def garbage_ends_every_session(streams: Streams, _: Original, __: Link, ___: OutOfSync) -> None:
    """Lets a framing error take the whole node down."""
    for link in list(streams.links):
        streams.lose(link, "The node restarted")


@fault(breaks="udap.stream.plain-on-multiplex", on=Streams.take_plain)
def plain_payload_goes_to_first(streams: Streams, _: Original, link: Link, session: Session, body: bytes) -> None:
    """Takes 0x04 on a multiplex session to mean its first identifier."""
    if streams.supervisor.count(link, session, len(body)):
        streams.publish(link, session, next(iter(session.scope)), body)


@fault(breaks="udap.stream.token-required", on=Sessions.claim)
def token_is_not_compared(sessions: Sessions, claim: Original, token: str, link: Link) -> Any:
    """Gives a connection to whichever session is waiting."""
    return claim(token, link) or next((each for each in sessions.active.values() if not each.connected), None)


@fault(breaks="udap.stream.token-once", on=Sessions.claim)
def token_works_again(sessions: Sessions, claim: Original, token: str, link: Link) -> Any:
    """Takes a used token, as if to help a client reconnect."""
    used = sessions.logs.get(token)
    return used if used and used.connected else claim(token, link)


@fault(breaks="udap.stream.reconnect", on=Streams.order_reconnect)
def reconnect_is_bye(streams: Streams, _: Original, link: Link) -> None:
    """Says Bye where it should say Reconnect."""
    streams.close(link, "Please reconnect")


@fault(breaks="udap.timestamps.answered", on=Streams.take_control)
def ignores_timestamps_requests(_: Streams, take: Original, link: Link, datagram: datagrams.Datagram) -> None:
    """Asks for the time, but never tells it."""
    if not isinstance(datagram, datagrams.TimestampsRequest):
        take(link, datagram)


@fault(breaks="udap.tls.offered", on=Listeners.secure)
def other_cipher_suite(_: Listeners, __: Original, context: ssl.SSLContext) -> None:
    """Offers only the 256-bit sibling of the named suite."""
    context.set_ciphers("ECDHE-RSA-AES256-GCM-SHA384")


@fault(breaks="udap.tls.offered", on=Listeners.secure)
def wants_client_certificate(_: Listeners, secure: Original, context: ssl.SSLContext) -> None:
    """Demands mutual TLS."""
    secure(context)
    context.verify_mode = ssl.CERT_REQUIRED


@fault(breaks="udap.tls.offered", on=Streams.admit)
def tls_listener_is_mute(_: Streams, admit: Original, link: Link, session: Session) -> None:
    """Ends TLS in a proxy that passes nothing on."""
    if link.is_tls:
        link.is_open = False
    else:
        admit(link, session)


@fault(breaks="udap.tls.only-suite", on=Listeners.secure)
def any_cipher_suite(_: Listeners, secure: Original, context: ssl.SSLContext) -> None:
    """Prefers the named suite, and takes others too."""
    secure(context)
    context.set_ciphers(f"{CIPHER}:HIGH")


@fault(breaks="udap.tls.only-suite", on=Listeners.secure)
def tls_1_3_too(_: Listeners, secure: Original, context: ssl.SSLContext) -> None:
    """Sets the lowest version of TLS, but not the highest."""
    secure(context)
    context.maximum_version = ssl.TLSVersion.MAXIMUM_SUPPORTED


@fault(breaks="udap.tls.required", on=Sessions.needs_tls)
def tls_mode_is_ignored(*_: Any) -> bool:
    """Repeats the security mode in its reply, and listens in the clear."""
    return False
