"""What ten times the input costs each reader, in CPU time. Start-up is left out."""

import copy
import json
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from roadproof.engine.jobs import Paper
from roadproof.standard import find_standard
from roadwire.datagrams import Payload
from roadwire.tcpstreaming import VERSION, Decoder, encode

Prepared = Callable[[], object]


def specimen(name: str, kind: str, folder: Path) -> bytes:
    standard = find_standard(name)
    return bytes(standard.load_specimens()(folder, standard.editions[0], 1, ()).content(kind))


def judging(name: str, kind: str, content: bytes, folder: Path) -> Prepared:
    standard, paper = find_standard(name), Paper(folder / kind, kind)
    paper.path.write_bytes(content)
    return lambda: standard.load_judge()(standard.editions[0], {}, [paper]).judge(paper)


def repeated_lines(kind: str, size: int, folder: Path) -> Prepared:
    return judging("vlog", kind, specimen("vlog", kind, folder) * size, folder)


def route(size: int, folder: Path) -> Prepared:
    """Along the equator, with a segment for every tenth position."""
    document = json.loads(specimen("routes", "route", folder))
    overview, start, segment, *_, end = document["features"]
    line = overview["geometry"]["coordinates"] = [[n / 10_000, 0] for n in range(2000 * size + 1)]
    segments = [copy.deepcopy(segment) | {"geometry": {"type": "Point", "coordinates": at}} for at in line[10::10]]
    document["features"] = [overview, start, *segments, end]
    return judging("routes", "route", json.dumps(document).encode(), folder)


def order(size: int, folder: Path) -> Prepared:
    document = json.loads(specimen("dtro", "dtro", folder))
    source = document.get("data", document)["source"]
    source["provision"] = [each | {"reference": f"P{n}"} for n, each in enumerate(source["provision"][:1] * 200 * size)]
    return judging("dtro", "dtro", json.dumps(document).encode(), folder)


def stream(size: int, _: Path) -> Prepared:
    data = VERSION + encode(Payload(1, 0, bytes(300))) * 20_000 * size

    def read() -> None:
        decoder = Decoder()
        for at in range(0, len(data), 1460):
            decoder.events(data[at : at + 1460])

    return read


INPUTS: dict[str, Callable[[int, Path], Prepared]] = {
    "V-Log": lambda size, folder: repeated_lines("vlog", 3 * size, folder),
    "MAP and SPAT": lambda size, folder: repeated_lines("map-spat", 20 * size, folder),
    "a route": route,
    "an order": order,
    "TCPStreaming": stream,
}


def cost(work: Prepared) -> float:
    times = []
    for _ in range(3):
        started = time.process_time()
        work()
        times.append(time.process_time() - started)
    return min(times)


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        for name, prepare in INPUTS.items():
            small, large = (cost(prepare(size, Path(folder))) for size in (1, 10))
            print(f"{name}: {small:.3f} s, and for ten times as much {large:.2f} s: {large / small:.1f} times")
    return 0


if __name__ == "__main__":
    sys.exit(main())
