from itertools import pairwise

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from roadwire import datagrams as d
from roadwire.tcpstreaming import PREFIX, VERSION, Decoder, OutOfSync, Version, describe, encode, frame

QUICK = settings(max_examples=150, database=None, deadline=None)
TIME = 0x0102030405060708
TIME_HEX = "01 02 03 04 05 06 07 08"

times = st.integers(0, 2**64 - 1)
text = st.text(st.characters(min_codepoint=0, max_codepoint=127), max_size=50)
identifiers = st.text(st.characters(min_codepoint=32, max_codepoint=126), min_size=8, max_size=8)
datagrams = st.one_of(
    st.just(d.KeepAlive()),
    st.just(d.Reconnect()),
    st.builds(d.Token, text),
    st.builds(d.Bye, text),
    st.builds(d.Payload, st.integers(0, 255), times, st.binary(max_size=300), st.none() | identifiers),
    st.builds(d.TimestampsRequest, times),
    st.builds(d.TimestampsResponse, times, times, times),
)


def decode(*pieces):
    decoder = Decoder()
    return [event for piece in pieces for event in decoder.events(piece)]


# Laid out from the tables of part 2, 3.3.4.
@pytest.mark.parametrize(
    ("datagram", "wire"),
    [
        (d.KeepAlive(), "AA BB 00 01 00"),
        (d.Token("ab"), "AA BB 00 03 01 61 62"),
        (d.Bye(), "AA BB 00 01 02"),
        (d.Bye("no"), "AA BB 00 03 02 6E 6F"),
        (d.Reconnect(), "AA BB 00 01 03"),
        (d.Payload(0x10, TIME, b"\xff"), f"AA BB 00 0B 04 10 {TIME_HEX} FF"),
        (d.Payload(0x10, TIME, b"\xff", "AAAA0001"), f"AA BB 00 13 05 41 41 41 41 30 30 30 31 10 {TIME_HEX} FF"),
        (d.TimestampsRequest(TIME), f"AA BB 00 09 06 {TIME_HEX}"),
        (d.TimestampsResponse(TIME, 1, 2), f"AA BB 00 19 07 {TIME_HEX} {'00 ' * 7}01 {'00 ' * 7}02"),
    ],
)
def test_the_standards_layouts(datagram, wire):
    assert encode(datagram) == bytes.fromhex(wire)
    assert decode(VERSION + bytes.fromhex(wire)) == [Version(1), datagram]


def test_the_monitor_layout():
    wire = bytes.fromhex(f"00 00 00 02 61 62 {TIME_HEX} {'00 ' * 7}09 10 FF")
    payload = d.MonitorPayload("ab", TIME, 9, 0x10, b"\xff")
    assert (d.encode_monitor_payload(payload), d.decode_monitor_payload(wire)) == (wire, payload)
    assert isinstance(d.decode_monitor_payload(wire[:-2]), d.Malformed)


@seed(1)
@QUICK
@given(st.lists(datagrams, max_size=6))
def test_what_is_encoded_is_decoded(sent):
    assert decode(VERSION + b"".join(map(encode, sent))) == [Version(1), *sent]


@seed(2)
@QUICK
@given(
    st.lists(datagrams.map(encode) | st.binary(min_size=1, max_size=30).map(frame) | st.binary(max_size=5), max_size=6),
    st.sampled_from([VERSION, VERSION, b""]),
    st.lists(st.integers(0, 400)),
)
def test_any_bytes_give_the_same_events_however_they_are_split(parts, start, cuts):
    data = start + b"".join(parts)
    whole = decode(data)
    assert decode(*(data[a:b] for a, b in pairwise([0, *sorted(cuts), len(data) + 400]))) == whole
    assert decode(*(bytes([byte]) for byte in data)) == whole
    assert all(describe(event)[0] for event in whole)


@pytest.mark.parametrize("wrong", [b"\xab", b"\xaa\xba", PREFIX + b"\x00\x00"])
def test_nothing_is_read_after_a_framing_error(wrong):
    [_, error] = decode(VERSION + wrong)
    assert isinstance(error, OutOfSync)
    assert decode(VERSION + wrong, encode(d.KeepAlive())) == [Version(1), error]


def test_the_standards_sample_frame_is_too_short_for_its_type():
    assert isinstance(decode(bytes.fromhex("01 AA BB 00 04 04 01 03 23"))[1], d.Malformed)


def test_the_largest_frame():
    payload = d.Payload(0, 0, bytes(65535 - 10))
    assert decode(VERSION, encode(payload))[1] == payload
    with pytest.raises(ValueError, match="1 to 65535"):
        encode(d.Payload(0, 0, bytes(65535 - 9)))


@pytest.mark.parametrize("datagram", [d.Payload(0, 0, b"", "short"), d.Payload(256, 0, b""), d.Bye("ü")])
def test_what_does_not_fit_is_not_encoded(datagram):
    with pytest.raises(ValueError):
        encode(datagram)
