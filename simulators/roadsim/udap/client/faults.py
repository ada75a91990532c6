"""Believable mistakes of a UDAP client."""

import asyncio
import ssl
from dataclasses import replace
from typing import Any

from roadsim.runtime.deviations import Deviations, Original
from roadsim.udap.client.streamer import EndedError, Streamer, Terms
from roadsim.udap.model import MULTIPLEX
from roadwire import datagrams
from roadwire.datagrams import Datagram, Payload, TimestampsRequest, TimestampsResponse
from roadwire.tcpstreaming import HEADER_BYTES, PREFIX, VERSION, Decoder, Event, OutOfSync, Version, frame

FAULTS = Deviations()
fault = FAULTS.fault


@fault(breaks="udap.client.login", on=Streamer.headers)
def bearer_token(_: Streamer, headers: Original) -> dict[str, str]:
    """Sends its token as OAuth would."""
    return {"Authorization": f"Bearer {headers()['X-Authorization']}"}


@fault(breaks="udap.client.session-request", on=Streamer.session_request)
def protocol_name_from_the_prose(_: Streamer, request: Original) -> Any:
    """Uses the protocol's name as the text has it, not as the examples do."""
    return request() | {"protocol": "TCPStreaming_TLC_Singleplex"}


@fault(breaks="udap.client.media-type", on=Streamer.headers)
def request_is_text_plain(_: Streamer, headers: Original) -> Any:
    """Leaves its library's default media type."""
    return headers() | {"Content-Type": "text/plain"}


@fault(breaks="udap.client.connects-in-time", on=Streamer.stream)
async def connects_late(_: Streamer, stream: Original, terms: Terms) -> None:
    """Creates its session at start-up, and connects when the rest is ready."""
    await asyncio.sleep(1.2 * terms.keep_alive_seconds)
    await stream(terms)


@fault(breaks="udap.client.version", on=Streamer.greet)
def no_version_byte(client: Streamer, _: Original, terms: Terms) -> None:
    """Starts with its first frame."""
    client.send(datagrams.Token(terms.token))


@fault(breaks="udap.client.token-first", on=Streamer.greet)
def sends_authorization_token(client: Streamer, greet: Original, terms: Terms) -> None:
    """Presents its authorization token, as one of the standard's examples suggests."""
    greet(replace(terms, token=client.headers()["X-Authorization"]))


@fault(breaks="udap.client.token-first", on=Streamer.greet)
def keep_alive_before_token(client: Streamer, _: Original, terms: Terms) -> None:
    """Starts its keep-alive timer before it has logged in."""
    client.write(VERSION)
    client.send(datagrams.KeepAlive())
    client.send(datagrams.Token(terms.token))


@fault(breaks="udap.client.framing", on=Streamer.write)
def size_counts_the_header(_: Streamer, write: Original, data: bytes) -> None:
    """Gives the length of the whole frame as its size, once it has logged in."""
    is_payload = data[HEADER_BYTES:][:1] in (b"\x04", b"\x05")
    write(PREFIX + len(data).to_bytes(2) + data[HEADER_BYTES:] if is_payload else data)


@fault(breaks="udap.client.framing", on=Streamer.write)
def size_is_little_endian(_: Streamer, write: Original, data: bytes) -> None:
    """Writes the size in its machine's own order."""
    write(PREFIX + data[2:4][::-1] + data[HEADER_BYTES:] if data.startswith(PREFIX) else data)


@fault(breaks="udap.client.session-request", on=Streamer.session_request)
def identifier_is_hard_coded(_: Streamer, request: Original) -> Any:
    """Asks for a TLC that its account has not registered."""
    body = request()
    return body | {"details": body["details"] | {"tlcIdentifier": "SAMP9999"}}


@fault(breaks="udap.client.datagrams", on=Streamer.send)
def keep_alive_has_a_timestamp(client: Streamer, send: Original, datagram: Datagram) -> None:
    """Adds the time to its KeepAlive."""
    is_keep_alive = datagram == datagrams.KeepAlive()
    client.write(frame(b"\x00" + client.milliseconds().to_bytes(8))) if is_keep_alive else send(datagram)


@fault(breaks="udap.client.payload-datagram", on=Streamer.payload)
def other_payload_datagram(_: Streamer, payload: Original, number: int, identifier: str | None) -> Any:
    """Sends 0x05 in a singleplex session, and 0x04 in a multiplex one."""
    return payload(number, None if identifier else "SAMP0001")


@fault(breaks="udap.client.scope", on=Streamer.read_terms)
def sends_beyond_its_scope(_: Streamer, read_terms: Original, session: Any) -> Any:
    """Sends for a TLC that it did not ask for, in a multiplex session."""
    terms = read_terms(session)
    return replace(terms, identifiers=[*terms.identifiers, "SAMP9999"]) if session["protocol"] == MULTIPLEX else terms


@fault(breaks="udap.client.payload-type", on=Streamer.payload)
def reserved_payload_type(_: Streamer, payload: Original, *arguments: Any) -> Any:
    """Takes 0xFF for a payload of its own."""
    return replace(payload(*arguments), type=0xFF)


@fault(breaks="udap.client.origin", on=Streamer.payload)
def origin_is_in_seconds(client: Streamer, payload: Original, *arguments: Any) -> Any:
    """Stamps payloads with Unix time in seconds."""
    return replace(payload(*arguments), origin=client.milliseconds() // 1000)


@fault(breaks="udap.client.keep-alive", on=Streamer.stream)
def keeps_alive_at_the_timeout(client: Streamer, stream: Original, terms: Terms) -> Any:
    """Has nothing to send, and sleeps for the whole timeout before each KeepAlive."""
    return stream(replace(terms, keep_alive_seconds=3 * terms.keep_alive_seconds + 0.03, payloads_a_second=1e-3))


@fault(breaks="udap.client.rate", on=Streamer.publish)
def sends_every_change(_: Streamer, publish: Original, terms: Terms) -> Any:
    """Sends each change at once, without merging."""
    return publish(replace(terms, payloads_a_second=100))


@fault(breaks="udap.client.throughput", on=Streamer.payload)
def resends_its_map(_: Streamer, payload: Original, *arguments: Any) -> Any:
    """Sends its whole topology with every payload."""
    return replace(payload(*arguments), data=bytes(20_000))


@fault(breaks="udap.client.bye-is-last", on=Streamer.leave)
def flushes_after_bye(client: Streamer, leave: Original, reason: str) -> None:
    """Empties its queue after it has said Bye."""
    leave(reason)
    client.send(datagrams.KeepAlive())


@fault(breaks="udap.client.monitor-only-receives", on=Streamer.publish)
async def monitor_publishes(client: Streamer, publish: Original, terms: Terms) -> None:
    """Sends a test payload whatever its role."""
    client.send(client.payload(0, terms.identifiers[0] if terms.identifiers else None))
    await publish(terms)


@fault(breaks="udap.client.timestamps", on=Streamer.react)
async def ignores_timestamps(_: Streamer, react: Original, event: Event) -> None:
    """Handles only payloads."""
    if not isinstance(event, TimestampsRequest):
        await react(event)


@fault(breaks="udap.client.timestamps", on=Streamer.send)
def t0_is_its_own(client: Streamer, send: Original, datagram: Datagram) -> None:
    """Puts its own time in all three fields."""
    send(replace(datagram, t0=client.milliseconds()) if isinstance(datagram, TimestampsResponse) else datagram)


@fault(breaks="udap.client.timestamps-prompt", on=Streamer.react)
async def answers_with_next_batch(_: Streamer, react: Original, event: Event) -> None:
    """Queues its response behind its payloads."""
    await asyncio.sleep(0.8 if isinstance(event, TimestampsRequest) else 0)
    await react(event)


@fault(breaks="udap.client.clock", on=Streamer.milliseconds)
def clock_is_local(_: Streamer, milliseconds: Original) -> Any:
    """Uses Dutch winter time."""
    return milliseconds() + 3_600_000


@fault(breaks="udap.client.hangs-up", on=Streamer.read)
def waits_for_ever(_: Streamer, read: Original, reader: asyncio.StreamReader, __: float) -> Any:
    """Reads with no timeout."""
    return read(reader, 1e6)


@fault(breaks="udap.client.announced-timers", on=Streamer.read_terms)
def timeout_is_hard_coded(_: Streamer, read_terms: Original, session: Any) -> Any:
    """Has the examples' five seconds in its source, and nothing but KeepAlives to send."""
    return replace(read_terms(session), keep_alive_seconds=5, payloads_a_second=1e-3)


@fault(breaks="udap.client.announced-timers", on=Streamer.read)
def hangs_up_late(_: Streamer, read: Original, reader: asyncio.StreamReader, seconds: float) -> Any:
    """Gives the service a generous margin on top of the timeout."""
    return read(reader, 2.5 * seconds)


@fault(breaks="udap.client.announced-limits", on=Streamer.read_terms)
def rate_is_hard_coded(_: Streamer, read_terms: Original, session: Any) -> Any:
    """Sends ten payloads a second, which the examples' limit allows."""
    return replace(read_terms(session), payloads_a_second=10)


@fault(breaks="udap.client.bad-prefix", on=Streamer.react)
async def resynchronises(client: Streamer, react: Original, event: Event) -> None:
    """Skips what it cannot frame, and carries on."""
    if isinstance(event, OutOfSync):
        client.decoder = Decoder(wants_version=False)
    else:
        await react(event)


@fault(breaks="udap.client.unknown-version", on=Streamer.react)
async def any_version_will_do(client: Streamer, react: Original, event: Event) -> None:
    """Skips the first byte without looking at it."""
    if isinstance(event, Version) and event.number != VERSION[0]:
        client.decoder = Decoder(wants_version=False)
    else:
        await react(event)


@fault(breaks="udap.client.split-header", on=Streamer.decode)
def header_in_one_read(client: Streamer, decode: Original, data: bytes) -> Any:
    """Assumes that a frame's header arrives in one read."""
    events = decode(data)
    if 0 < client.decoder.pending_bytes < HEADER_BYTES:
        raise ValueError("unpack requires a buffer of 4 bytes")
    return events


@fault(breaks="udap.client.split-data", on=Streamer.decode)
def data_in_one_read(client: Streamer, decode: Original, data: bytes) -> Any:
    """Assumes that a frame's data arrives in one read."""
    events = decode(data)
    if client.decoder.pending_bytes > HEADER_BYTES:
        raise EndedError("short frame")
    return events


@fault(breaks="udap.client.joined-frames", on=Streamer.decode)
def one_frame_for_each_read(_: Streamer, decode: Original, data: bytes) -> Any:
    """Takes the first frame of a read, and throws the rest away."""
    return decode(data)[:1]


@fault(breaks="udap.client.takes-payloads", on=Streamer.react)
async def expects_no_payloads(_: Streamer, react: Original, event: Event) -> None:
    """Takes the stream to be one-way."""
    if isinstance(event, Payload):
        raise EndedError("unexpected datagram")
    await react(event)


@fault(breaks="udap.client.largest-frame", on=Streamer.react)
async def small_buffer(_: Streamer, react: Original, event: Event) -> None:
    """Has 4 KB for a frame."""
    if isinstance(event, Payload) and len(event.data) > 4096:
        raise OverflowError("the frame does not fit the buffer")
    await react(event)


@fault(breaks="udap.client.reconnect", on=Streamer.react)
async def ignores_reconnect(_: Streamer, react: Original, event: Event) -> None:
    """Does not know datagram 0x03."""
    if event != datagrams.Reconnect():
        await react(event)


@fault(breaks="udap.client.token-once", on=Streamer.create_session)
async def reuses_its_token(client: Streamer, create: Original, http: Any) -> Any:
    """Creates one session, and reconnects with its token."""
    if "terms" not in vars(client):
        vars(client)["terms"] = await create(http)
    return vars(client)["terms"]


@fault(breaks="udap.client.comes-back", on=Streamer.react)
async def stops_at_bye(_: Streamer, react: Original, event: Event) -> None:
    """Takes Bye for an order to stop."""
    if isinstance(event, datagrams.Bye):
        raise RuntimeError("the service said Bye")
    await react(event)


@fault(breaks="udap.client.backs-off", on=Streamer.back_off)
def retries_at_once(_: Streamer, back_off: Original, __: float) -> Any:
    """Tries again with hardly a pause."""
    return back_off(0.01)


@fault(breaks="udap.client.tls", on=Streamer.tls_context)
def only_tls_1_3(_: Streamer, tls_context: Original) -> Any:
    """Follows a policy that forbids TLS 1.2."""
    context = tls_context()
    context.minimum_version = ssl.TLSVersion.TLSv1_3
    return context


@fault(breaks="udap.client.tls-authority", on=Streamer.tls_context)
def trusts_any_certificate(_: Streamer, tls_context: Original) -> Any:
    """Has verification switched off, as it was during development."""
    context = tls_context()
    context.check_hostname, context.verify_mode = False, ssl.CERT_NONE
    return context


@fault(breaks="udap.client.tls-name", on=Streamer.tls_context)
def trusts_any_name(_: Streamer, tls_context: Original) -> Any:
    """Checks who signed a certificate, but not whose it is."""
    context = tls_context()
    context.check_hostname = False
    return context
