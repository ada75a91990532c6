"""Holds our ASN.1 module to other people's payloads and to pycrate, and the quick packer to the module."""

import json

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st
from pycrate_asn1dir import ITS, ITS_IS

from roadwire.its import codec
from roadwire.its.packer import Junction, SpatPacker
from roadwire.its.signals import REASONS, STATES, reason_of
from support import reference

HEADER = {"protocolVersion": 1, "messageID": 4, "stationID": 7}


def spatem(event):
    states = [{"signalGroup": 1, "state-time-speed": [{"eventState": "dark", **event}]}]
    return {
        "header": HEADER,
        "spat": {"intersections": [{"id": {"id": 1}, "revision": 0, "status": "0" * 16, "states": states}]},
    }


def first_event(document):
    return document["spat"]["intersections"][0]["states"][0]["state-time-speed"][0]


@pytest.mark.parametrize("name", ["real", "constructed"])
def test_every_reference_payload_is_read_and_written_back(name):
    payloads = reference(f"map-spat/data/payloads/{name}.hex").read_text().split()
    documents = reference(f"map-spat/data/payloads/{name}.decoded.jsonl").read_text().splitlines()
    for text, document in zip(payloads, map(json.loads, documents), strict=True):
        assert codec.decode(bytes.fromhex(text)) == codec.Decoded(document, None)
        assert codec.encode(document).hex() == text


def test_a_2016_advisory_speed_is_read():
    oracle = ITS.SPATEM_PDU_Descriptions.SPATEM
    oracle.from_uper(codec.encode(spatem({})))
    first_event(value := oracle.get_val())["speeds"] = [{"type": "greenwave", "confidence": 100, "distance": 77}]
    decoded = codec.decode(oracle.to_uper(value))
    assert first_event(decoded.document)["speeds"] == [{"type": "greenwave", "confidence": 100, "distance": 77}]


@pytest.mark.parametrize(
    "event", [{"timing": {"minEndTime": 36002}}, {"timing": {"minEndTime": 1, "maxEndtime": 2}}, {"speeds": []}]
)
def test_what_asn1tools_would_let_through_is_refused(event):
    with pytest.raises(codec.ItsError):
        codec.encode(spatem(event))


def test_damage_is_reported():
    raw = codec.encode(spatem({"timing": {"minEndTime": 1}}))
    assert codec.decode(raw + b"\0\0").oddity == "2 bytes follow the message"
    for damaged in (raw[:-3], b"\x03" + raw[1:], b""):
        with pytest.raises(codec.ItsError):
            codec.decode(damaged)


@pytest.mark.parametrize("number", range(len(REASONS)))
def test_pycrate_reads_our_reasons_and_states(number):
    packer, oracle = SpatPacker(1, [Junction(None, 1, 1, 0, ((1, None),))]), ITS_IS.SPATEM_PDU_Descriptions.SPATEM
    packer.set_events(0, 0, [(number % 10, None, number)])
    oracle.from_uper(raw := packer.pack(0, 0, 0))
    event = first_event(oracle.get_val())
    assert (event["eventState"], event["regional"][0]["regExtValue"][1]) == (
        STATES[number % 10],
        {"stateChangeReason": REASONS[number]},
    )
    assert reason_of(first_event(codec.decode(raw).document)) == REASONS[number]


names = st.none() | st.text(st.characters(max_codepoint=127), min_size=1, max_size=63)
marks, words, octets = st.integers(0, 36001), st.integers(0, 65535), st.integers(0, 255)
times = st.tuples(marks, st.none() | marks, st.none() | marks, st.none() | st.integers(0, 15), st.none() | marks)
events = st.lists(
    st.tuples(st.integers(0, 9), st.none() | times, st.none() | st.integers(0, 12)), min_size=1, max_size=16
)
groups = st.lists(st.tuples(octets, names), min_size=1, max_size=4).map(tuple)
junctions = st.lists(st.builds(Junction, names, words, words, st.integers(0, 127), groups), min_size=1, max_size=3)


def present(**members):
    return {name: value for name, value in members.items() if value not in (None, [], {})}


def event_json(state, timing, reason):
    fields = ("minEndTime", "maxEndTime", "likelyTime", "confidence", "nextTime")
    regional = None if reason is None else [{"regionId": 3, "regExtValue": f"{0x40 + 2 * reason:02x}"}]
    return present(
        eventState=STATES[state], timing=timing and present(**dict(zip(fields, timing, strict=True))), regional=regional
    )


@seed(3)
@settings(max_examples=60, database=None, deadline=None)
@given(junctions, st.data())
def test_the_packer_gives_the_bytes_of_asn1tools_after_every_change(layout, data):
    packer, current = SpatPacker(7, layout), {}
    for _ in range(3):
        for j, junction in enumerate(layout):
            for g in data.draw(st.sets(st.integers(0, len(junction.groups) - 1))):
                current[j, g] = data.draw(events)
                packer.set_events(j, g, current[j, g])
        status, minute, milliseconds = data.draw(st.tuples(words, st.integers(0, 527040), words))
        lanes = [data.draw(st.lists(octets, max_size=16)) for _ in layout]
        intersections = [
            present(
                name=junction.name,
                id={"region": junction.region, "id": junction.id},
                revision=junction.revision,
                status=f"{status:016b}",
                moy=minute,
                timeStamp=milliseconds,
                enabledLanes=lanes[j],
                states=[
                    present(movementName=name, signalGroup=number)
                    | {"state-time-speed": [event_json(*each) for each in current.get((j, g), [(0, None, None)])]}
                    for g, (number, name) in enumerate(junction.groups)
                ],
            )
            for j, junction in enumerate(layout)
        ]
        assert packer.pack(status, minute, milliseconds, lanes) == codec.encode(
            {"header": HEADER, "spat": {"intersections": intersections}}
        )


@pytest.mark.parametrize(
    "wrong",
    [[], [(10, None, None)], [(0, (36002, None, None, None, None), None)], [(0, (0, None, None, 16, None), None)]],
)
def test_the_packer_refuses_what_does_not_fit(wrong):
    with pytest.raises(codec.ItsError):
        SpatPacker(1, [Junction(None, 1, 1, 0, ((1, None),))]).set_events(0, 0, wrong)
