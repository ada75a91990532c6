"""The messages of an invented junction, where one road crosses another by turns."""

from datetime import UTC, datetime

from roadwire.its import codec
from roadwire.its.codec import MAPEM, SPATEM, Document

_ID = {"region": 31000, "id": 201}
_REVISION, _STATION = 1, 31000 * 65536 + 200
_CYCLE = ((40, "protected-Movement-Allowed"), (70, "protected-clearance"), (160, "stop-And-Remain"))
"""When each state ends, in tenths of a second."""


def _lane(number: int, east: int, north: int, to: int | None = None) -> Document:
    nodes = [{"delta": {"node-XY2": {"x": east * 1000, "y": north * 1000}}}] * 4
    kind = {"vehicle": "10000000" if number == 3 else "00000000"}
    use = {"directionalUse": "10" if to else "01", "sharedWith": "0001000000", "laneType": kind}
    links = {"connectsTo": [{"connectingLane": {"lane": to}, "signalGroup": to // 2}]} if to else {}
    return {"laneID": number, "laneAttributes": use, "nodeList": {"nodes": nodes}, **links}


def _state(group: int, now: int) -> Document:
    into = (now + 80 * group) % _CYCLE[-1][0]
    end, state = next(each for each in _CYCLE if into < each[0])
    mark = (now + end - into) % 36_000
    timing = {"minEndTime": mark, "maxEndTime": (mark + 5) % 36_000, "likelyTime": mark, "confidence": 15}
    return {"signalGroup": group, "state-time-speed": [{"eventState": state, "timing": timing}]}


class Samples:
    def layout(self) -> Document:
        lanes = [_lane(1, 0, -1, 2), _lane(2, 0, 1), _lane(3, -1, 0, 4), _lane(4, 1, 0)]
        place = {"lat": 524_500_000, "long": 56_000_000}
        return {"name": "SAMPLE", "id": _ID, "revision": _REVISION, "refPoint": place, "laneSet": lanes}

    def signals(self, seconds: float) -> Document:
        year = datetime(datetime.fromtimestamp(seconds, UTC).year, 1, 1, tzinfo=UTC)
        now = int(10 * (seconds - year.timestamp()))
        time = {"moy": now // 600, "timeStamp": now % 600 * 100}
        states = [_state(group, now) for group in (1, 2)]
        return {
            "id": _ID,
            "revision": _REVISION,
            "status": "0000010000000000",
            **time,
            "enabledLanes": [3],
            "states": states,
        }

    def mapem(self) -> bytes:
        return self.encode(MAPEM, {"map": {"msgIssueRevision": 0, "intersections": [self.layout()]}})

    def spatem(self, seconds: float) -> bytes:
        return self.encode(SPATEM, {"spat": {"intersections": [self.signals(seconds)]}})

    def encode(self, message_id: int, body: Document) -> bytes:
        return codec.encode({"header": {"protocolVersion": 2, "messageID": message_id, "stationID": _STATION}, **body})
