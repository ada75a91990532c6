"""Mistakes in where a payload goes, and in what becomes of it on the way."""

from functools import partial
from typing import Any

from roadsim.runtime.deviations import Deviations, Original
from roadsim.udap.links import Link
from roadsim.udap.model import MULTIPLEX, SINGLEPLEX, Session
from roadsim.udap.sessions import Sessions
from roadsim.udap.streams import Streams

FAULTS = Deviations()
fault = FAULTS.fault


@fault(breaks="udap.routing.to-broker", on=Streams.route)
def multiplex_tlcs_are_not_heard(_: Streams, route: Original, sender: Session, key: bytes, body: bytes) -> None:
    """Takes every multiplex session for a subscriber."""
    if (sender.type, sender.protocol) != ("TLC", MULTIPLEX):
        route(sender, key, body)


@fault(breaks="udap.routing.to-tlc", on=Streams.deliver)
def singleplex_is_one_way(_: Streams, deliver: Original, link: Link, receiver: Session, *rest: Any) -> None:
    """Sends nothing down to a singleplex TLC."""
    if receiver.protocol != SINGLEPLEX:
        deliver(link, receiver, *rest)


@fault(breaks="udap.routing.every-account", on=Sessions.excludes)
def one_broker_in_all(_: Sessions, __: Original, holder: Session, session: Session) -> bool:
    """Allows an identifier one Broker, whichever the account."""
    return holder.type == session.type


@fault(breaks="udap.routing.every-account", on=Streams.deliver)
def first_subscriber_takes_all(streams: Streams, deliver: Original, link: Link, receiver: Session, *rest: Any) -> None:
    """Treats subscribers as a work queue, so that only one gets each payload."""
    holders = streams.sessions.holders.get((receiver.domain, rest[1].upper()), ())
    if receiver is next((each for each in holders if each.type == receiver.type), None):
        deliver(link, receiver, *rest)


@fault(breaks="udap.routing.intact", on=Streams.route)
def trailing_zeros_are_cut(_: Streams, route: Original, sender: Session, key: bytes, body: bytes) -> None:
    """Handles a payload as a C string."""
    route(sender, key, body[:9] + body[9:].rstrip(b"\x00"))


@fault(breaks="udap.routing.intact", on=Streams.route)
def payload_type_is_signed(_: Streams, route: Original, sender: Session, key: bytes, body: bytes) -> None:
    """Loses the top bit of the payload type."""
    route(sender, key, bytes([body[0] & 0x7F]) + body[1:])


@fault(breaks="udap.routing.once", on=Streams.route)
def payloads_come_twice(_: Streams, route: Original, *arguments: Any) -> None:
    """Has subscribed twice to its own message bus."""
    route(*arguments)
    route(*arguments)


@fault(breaks="udap.routing.intact", on=Streams.deliver)
def labelled_with_first_identifier(
    _: Streams, deliver: Original, link: Link, receiver: Session, sender: Session, __: bytes, body: bytes
) -> None:
    """Labels every payload with the receiver's first identifier."""
    deliver(link, receiver, sender, next(iter(receiver.scope.values())), body)


@fault(breaks="udap.routing.origin", on=Streams.route)
def origin_is_restamped(streams: Streams, route: Original, sender: Session, key: bytes, body: bytes) -> None:
    """Puts its own time in the origin timestamp."""
    route(sender, key, body[:1] + streams.milliseconds().to_bytes(8) + body[9:])


@fault(breaks="udap.routing.order", on=Streams.route)
def large_payloads_are_overtaken(streams: Streams, route: Original, sender: Session, key: bytes, body: bytes) -> None:
    """Hands payloads to a pool of workers, of which the quickest wins."""
    streams.clock.call_later(0.3 if len(body) > 200 else 0, partial(route, sender, key, body))


@fault(breaks="udap.routing.receiver-scope", on=Streams.route)
def brokers_get_the_whole_domain(streams: Streams, route: Original, sender: Session, key: bytes, body: bytes) -> None:
    """Ignores which identifiers a Broker asked for."""
    route(sender, key, body)
    for each in list(streams.sessions.active.values()):
        is_broker = (sender.type, each.type, each.domain) == ("TLC", "Broker", sender.domain)
        if is_broker and each.link and key not in each.scope:
            streams.deliver(each.link, each, sender, key, body)


@fault(breaks="udap.routing.sender-scope", on=Streams.publish)
def sender_scope_is_not_checked(
    streams: Streams, publish: Original, link: Link, sender: Session, key: bytes, body: bytes
) -> None:
    """Relays a payload for any identifier."""
    publish(link, sender, key, body) if key in sender.scope else streams.route(sender, key, body)


@fault(breaks="udap.routing.sender-scope", on=Streams.publish)
def out_of_scope_ends_session(
    streams: Streams, publish: Original, link: Link, sender: Session, key: bytes, body: bytes
) -> None:
    """Disconnects where it should only drop."""
    publish(link, sender, key, body) if key in sender.scope else streams.close(link, "Unknown identifier")


@fault(breaks="udap.routing.any-case", on=Streams.deliver)
def routing_minds_case(
    _: Streams, deliver: Original, link: Link, receiver: Session, sender: Session, name: bytes, body: bytes
) -> None:
    """Matches sessions by their own spelling of an identifier."""
    if name in sender.scope.values():
        deliver(link, receiver, sender, name, body)


@fault(breaks="udap.routing.no-echo", on=Streams.route)
def brokers_hear_themselves(streams: Streams, route: Original, sender: Session, key: bytes, body: bytes) -> None:
    """Publishes on the topic that the sender has subscribed to."""
    route(sender, key, body)
    if sender.type == "Broker" and sender.link:
        streams.deliver(sender.link, sender, sender, key, body)


@fault(breaks="udap.routing.domains", on=Streams.route)
def domains_share_topics(streams: Streams, route: Original, sender: Session, key: bytes, body: bytes) -> None:
    """Routes by identifier alone."""
    route(sender, key, body)
    for each in list(streams.sessions.active.values()):
        if each.link and each.domain != sender.domain and each.type != sender.type and key in each.scope:
            streams.deliver(each.link, each, sender, key, body)


@fault(breaks="udap.monitor.receives", on=Streams.deliver)
def monitors_miss_brokers(
    _: Streams, deliver: Original, link: Link, receiver: Session, sender: Session, *rest: Any
) -> None:
    """Treats a Monitor as one more Broker."""
    if (receiver.type, sender.type) != ("Monitor", "Broker"):
        deliver(link, receiver, sender, *rest)


@fault(breaks="udap.monitor.encoding", on=Streams.wrap)
def monitor_payload_is_bare(_: Streams, __: Original, ___: Session, body: bytes) -> bytes:
    """Sends a Monitor the payload as it came."""
    return body


@fault(breaks="udap.monitor.encoding", on=Streams.wrap)
def token_length_has_two_bytes(_: Streams, wrap: Original, sender: Session, body: bytes) -> Any:
    """Writes the length of the publisher's token as it writes a frame's."""
    wrapped = wrap(sender, body)
    return wrapped[:9] + wrapped[11:]


@fault(breaks="udap.monitor.only-receives", on=Streams.publish)
def monitors_can_publish(
    streams: Streams, publish: Original, link: Link, sender: Session, key: bytes, body: bytes
) -> None:
    """Relays whatever any session sends."""
    streams.route(sender, key, body) if sender.type == "Monitor" else publish(link, sender, key, body)
