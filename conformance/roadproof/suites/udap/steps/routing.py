"""Steps that send payloads and see where they arrive."""

import time

from roadproof.engine.checks import Blocked
from roadproof.engine.steps import Steps
from roadproof.suites.udap.parties import Party, Sent
from roadproof.suites.udap.stream_rules import MAX_T0_ERROR_SECONDS
from roadproof.suites.udap.tester import NAMES, Tester
from roadwire.datagrams import MONITOR_TYPE, Malformed, Payload, decode_monitor_payload
from roadwire.jsontext import member

STEPS = Steps()
LETTERS = ("A", "B")


def arrived(receiver: Party, sent: Sent) -> list[Payload]:
    arrivals = receiver.connection.marked.get(sent.marker, ())
    return [each.event for each in arrivals if isinstance(each.event, Payload)]


def await_all(receiver: Party, payloads: list[Sent], seconds: float) -> list[Sent]:
    """Returns those that have not arrived."""
    receiver.until(lambda: all(arrived(receiver, each) for each in payloads), seconds)
    return [each for each in payloads if not arrived(receiver, each)]


def states(*parties: Party) -> str:
    return "".join(f"; the {p.name}'s connection was {p.connection.ending}" for p in parties if p.connection.is_closed)


def _reach(tester: Tester, sender: Party, receiver: Party, identifier: str) -> bool:
    """Sends until one arrives. A payload may be lost while either session is still being set up."""
    deadline, pause = time.monotonic() + tester.settle_seconds, 0.05
    probes: list[Sent] = []
    while not (sender.connection.is_closed or receiver.connection.is_closed):
        is_last = time.monotonic() >= deadline
        probes.append(sender.send(identifier))
        wait = tester.tolerance if is_last else min(pause, deadline - time.monotonic())
        if receiver.until(lambda: any(arrived(receiver, each) for each in probes), wait):
            return True
        if is_last:
            break
        pause *= 2
    return False


@STEPS.given("payloads for {letter} flow from the {source} to the {sink}", letter=LETTERS, source=NAMES, sink=NAMES)
@STEPS.then("payloads for {letter} flow from the {source} to the {sink}", letter=LETTERS, source=NAMES, sink=NAMES)
def payloads_flow(tester: Tester, letter: str, source: str, sink: str) -> None:
    sender, receiver, identifier = tester.party(source), tester.party(sink), tester.identifier(letter)
    expected = f"the {source}'s payloads for {identifier} at the {sink} within {tester.settle_seconds:g} s"
    is_reached = _reach(tester, sender, receiver, identifier)
    tester.expect(is_reached, expected=expected, observed=f"none{states(sender, receiver)}")
    if tester.scene.is_judging:
        lost = await_all(receiver, [sender.send(identifier) for _ in range(3)], tester.settle_seconds)
        tester.expect(not lost, expected=expected, observed=f"{len(lost)} of 3 lost{states(sender, receiver)}")


@STEPS.when("the {name} sends a payload for {letter}", name=NAMES, letter=LETTERS)
def send_one(tester: Tester, name: str, letter: str) -> None:
    tester.sent.append(tester.party(name).send(tester.identifier(letter)))


@STEPS.when("the {name} has received it", name=NAMES)
def has_received(tester: Tester, name: str) -> None:
    lost = await_all(tester.party(name), tester.sent[-1:], tester.settle_seconds)
    tester.expect(not lost, expected=f"the payload at the {name}", observed="nothing")


@STEPS.when("a TLC called A in another domain sends a payload and leaves")
def send_from_elsewhere(tester: Tester) -> None:
    login, identifier = tester.scene.need("other_domain_admin_token"), tester.identifier("A")
    body = tester.session_request("singleplex TLC", [identifier]) | {"domain": tester.scene.need("other_domain")}
    reply = tester.service.eventually(lambda: tester.request_session(login, body, "other TLC"), lambda r: r.is_success)
    tester.scene.expect(reply.is_success, expected="a session in other_domain", observed=reply.summary)
    stranger = tester.history[-1]
    stranger.connect()
    stranger.until(lambda: stranger.connection.has_datagrams, tester.tolerance)
    tester.sent.append(stranger.send(identifier))
    stranger.leave()


@STEPS.then("the {sink} gets the {source}'s next payload for A, but not that one", sink=NAMES, source=NAMES)
def gets_only_the_next(tester: Tester, sink: str, source: str) -> None:
    """Silence is proved by a later payload that does arrive."""
    sender, receiver, unwanted = tester.party(source), tester.party(sink), tester.sent[-1]
    is_lost = await_all(receiver, [sender.send(tester.identifier("A"))], tester.settle_seconds)
    # The two may take different ways through a service.
    is_leaked = receiver.until(lambda: arrived(receiver, unwanted), tester.tolerance / 10)
    if is_lost and not is_leaked and not sender.connection.is_closed:
        raise Blocked(f"Silence cannot be proved: the {source}'s next payload did not reach the {sink} either.")
    subject = f"the {unwanted.party.name}'s payload for {unwanted.identifier}"
    observed = f"the {sink} got it" if is_leaked else states(sender).removeprefix("; ")
    tester.expect(not (is_leaked or is_lost), expected=f"{subject} dropped, and the stream going on", observed=observed)


@STEPS.then("payloads for B stop between the Broker and the TLC, while those for A go on")
def payloads_stop(tester: Tester) -> None:
    kept, removed = tester.scope("A and B")
    for sender, receiver in (map(tester.party, pair) for pair in (("Broker", "TLC"), ("TLC", "Broker"))):
        deadline = time.monotonic() + tester.settle_seconds
        while True:
            is_last = time.monotonic() >= deadline
            unwanted = sender.send(removed)
            lost = await_all(receiver, [sender.send(kept)], tester.settle_seconds)
            tester.expect(
                not lost, expected=f"payloads for {kept} to go on", observed=f"none{states(sender, receiver)}"
            )
            if not arrived(receiver, unwanted) or is_last:
                break
            tester.scene.wait(tester.settle_seconds / 4)
        expected = f"no payload for {removed} at the {receiver.name} after {tester.settle_seconds:g} s"
        tester.expect(not arrived(receiver, unwanted), expected=expected, observed="they still arrive")


@STEPS.then("the Monitor gets the {source}'s payloads wrapped, as 0xF0", source=NAMES)
def monitor_unwraps(tester: Tester, source: str) -> None:
    sender, monitor, identifier = tester.party(source), tester.party("Monitor"), tester.identifier("A")
    is_reached = _reach(tester, sender, monitor, identifier)
    if not is_reached or await_all(monitor, [sent := sender.send(identifier, b"watched")], tester.settle_seconds):
        raise Blocked(f"The {source}'s payloads do not reach the Monitor.")
    outer = arrived(monitor, sent)[0]
    tester.expect(outer.type == MONITOR_TYPE, expected="payload type 0xF0", observed=f"type 0x{outer.type:02X}")
    inner = decode_monitor_payload(outer.data)
    if isinstance(inner, Malformed):
        tester.scene.fail(expected="a monitor payload", observed=inner.reason, evidence=tester.trace.events())
    is_own = inner.publisher == member(sender.terms.session, "token")
    tester.expect(
        is_own, expected=f"the {source}'s session token", observed=f"another, of {len(inner.publisher)} bytes"
    )
    for name, moment in (("publishing", inner.published), ("sent", inner.sent)):
        is_near = abs(moment - sent.payload.origin) <= MAX_T0_ERROR_SECONDS * 1000
        tester.expect(is_near, expected=f"a {name} timestamp near {sent.payload.origin}", observed=str(moment))
    tester.expect(
        (inner.type, inner.data) == (sent.payload.type, sent.payload.data),
        expected=f"type 0x{sent.payload.type:02X} and the {len(sent.payload.data)} bytes sent",
        observed=f"type 0x{inner.type:02X} and {len(inner.data)} bytes",
    )


@STEPS.then("the {sink} gets them all", sink=NAMES)
def gets_all(tester: Tester, sink: str) -> None:
    receiver = tester.party(sink)
    await_all(receiver, tester.sent, tester.settle_seconds)
    whole = [each for each in tester.sent if any(got.data == each.payload.data for got in arrived(receiver, each))]
    observed = f"{len(whole)}{states(tester.sent[0].party, receiver)}"
    tester.expect(len(whole) == len(tester.sent), expected=f"{len(tester.sent)} whole at the {sink}", observed=observed)
