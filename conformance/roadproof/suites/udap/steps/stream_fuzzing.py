"""Steps that send what hypothesis generates on a stream."""

from itertools import pairwise

from roadproof.engine.checks import Blocked
from roadproof.engine.fuzz import draw
from roadproof.engine.steps import Steps
from roadproof.suites.udap.steps.routing import arrived, await_all, states
from roadproof.suites.udap.tester import NAMES, Tester
from roadwire.datagrams import FIRST_RESERVED_TYPE, KeepAlive, Payload
from roadwire.tcpstreaming import PREFIX, describe, encode, frame

STEPS = Steps()


def _payloads(count: int, seed: int) -> list[tuple[int, bytes, list[float]]]:
    """Each one's type and data, and where its frame is cut."""
    from hypothesis import strategies as st

    awkward = st.sampled_from([PREFIX, encode(KeepAlive()), b"\x00", b"\r\n", b"\xff\xfe", b"\x02"])
    data = st.lists(st.binary(max_size=200) | awkward, max_size=4).map(b"".join)
    drawn = draw(
        st.tuples(st.integers(0, FIRST_RESERVED_TYPE - 1), data, st.lists(st.floats(0, 1), max_size=2)), count, seed
    )
    # Two cases that chance may miss.
    return [(FIRST_RESERVED_TYPE - 1, bytes(range(256)), []), (0x80, b" \x00", []), *drawn][:count]


def _garbage(count: int, seed: int) -> list[bytes]:
    from hypothesis import strategies as st

    noise = st.binary(min_size=1, max_size=40)
    # Never 0x04 or 0x05 long enough to be a payload, which would be no garbage.
    stump = st.builds(lambda kind, rest: frame(bytes([kind]) + rest), st.integers(0, 9), st.binary(max_size=7))
    return [
        b"GET / HTTP/1.1\r\n\r\n",
        PREFIX + b"\x00\x00",
        *draw(noise | stump | noise.map(PREFIX.__add__), count, seed),
    ][:count]


@STEPS.when("the {name} sends {count:d} generated payloads, cut at generated places", name=NAMES)
def send_generated(tester: Tester, name: str, count: int) -> None:
    party = tester.party(name)
    for index, (payload_type, data, cuts) in enumerate(_payloads(count, tester.scene.stage.job.seed)):
        party.make_room(1, len(data))
        # A little old, so that a service which stamps its own time shows.
        tester.sent.append(sent := party.compose(tester.identifier("A"), data, payload_type, age=100 + index))
        whole = encode(sent.payload)
        places = sorted({0, len(whole), *(int(cut * len(whole)) for cut in cuts)})
        pieces = [whole[start:end] for start, end in pairwise(places)]
        tester.scene.stage.waiter.run(party.connection.trickle(pieces, *describe(sent.payload)))


def _received(tester: Tester, name: str) -> list[tuple[Payload, Payload]]:
    """Each payload as it was sent and as it first arrived."""
    receiver = tester.party(name)
    if await_all(receiver, tester.sent, tester.settle_seconds):
        raise Blocked(f"Not all payloads reached the {name}.")
    return [(each.payload, arrived(receiver, each)[0]) for each in tester.sent]


@STEPS.then("the {name} gets them only once", name=NAMES)
def arrive_once(tester: Tester, name: str) -> None:
    _received(tester, name)
    await_all(tester.party(name), [tester.sent[0].party.send(tester.identifier("A"))], tester.settle_seconds)
    most = max(len(arrived(tester.party(name), each)) for each in tester.sent)
    tester.expect(most == 1, expected="each payload once", observed=f"one {most} times")


@STEPS.then("the {name} gets them under their own identifiers", name=NAMES)
def keep_identifier(tester: Tester, name: str) -> None:
    for sent, (_, got) in zip(tester.sent, _received(tester, name), strict=True):
        # 0x04 on a multiplex session is another requirement's business.
        label = (got.identifier or sent.identifier).upper()
        tester.expect(label == sent.identifier.upper(), expected=f"a payload for {sent.identifier}", observed=label)


@STEPS.then("the {name} gets them unchanged", name=NAMES)
def arrive_intact(tester: Tester, name: str) -> None:
    receiver, sender = tester.party(name), tester.sent[0].party
    await_all(receiver, tester.sent, tester.settle_seconds)
    for sent in tester.sent:
        copies, subject = arrived(receiver, sent), _words(sent.payload, sent.identifier)
        tester.expect(copies, expected=subject, observed=f"nothing{states(sender, receiver)}")
        got = _words(copies[0], copies[0].identifier or sent.identifier)
        is_same = got == subject and copies[0].data == sent.payload.data
        tester.expect(is_same, expected=subject, observed=got if got != subject else "other bytes of that length")


def _words(payload: Payload, identifier: str) -> str:
    return f"{identifier.upper()}, type 0x{payload.type:02X}, {len(payload.data)} bytes"


@STEPS.then("the {name} gets them with their origin timestamps", name=NAMES)
def keep_origin(tester: Tester, name: str) -> None:
    for sent, got in _received(tester, name):
        tester.expect(got.origin == sent.origin, expected=f"origin {sent.origin}", observed=f"origin {got.origin}")


@STEPS.then("the {name} gets them in order", name=NAMES)
def keep_order(tester: Tester, name: str) -> None:
    _received(tester, name)
    numbers = {each.marker: number for number, each in enumerate(tester.sent, start=1)}
    order = [numbers[marker] for marker in list(tester.party(name).connection.marked) if marker in numbers]
    tester.expect(order == sorted(order), expected=f"1 to {len(order)}", observed=", ".join(map(str, order)))


@STEPS.when("{count:d} sessions for B send generated garbage")
def send_garbage(tester: Tester, count: int) -> None:
    sound = tester.party("TLC")
    for garbage in _garbage(count, tester.scene.stage.job.seed):
        party = tester.open_session("singleplex TLC", tester.scope("B"))
        party.name = "vandal"
        party.connect()
        tester.scene.stage.waiter.run(party.connection.trickle([garbage], "Garbage", garbage[:16].hex(" ").upper()))
        party.leave(with_bye=False)
    tester.parties["TLC"] = sound
