"""Times the SPAT packer beside asn1tools and V-Log decoding beside pyvlog. Needs ROADPROOF_REFERENCE."""

import itertools
import os
import statistics
import sys
import time
from collections import deque
from collections.abc import Callable
from pathlib import Path

import asn1tools
from pyvlog.parsers import VLogParser

from roadwire.data import data_dir
from roadwire.its.packer import Event, Junction, SpatPacker
from roadwire.vlog.lines import read_log

GROUPS, CHANGED, ROUNDS = 24, 3, 7


def rate(work: Callable[[], object], count: int) -> float:
    started = time.process_time()
    for _ in range(count):
        work()
    return count / (time.process_time() - started)


def compare(name: str, unit: str, ours: Callable[[], float], peer_name: str, peer: Callable[[], float]) -> None:
    pairs = [(ours(), peer()) for _ in range(ROUNDS)]
    own, other = map(statistics.median, zip(*pairs, strict=True))
    ratio = statistics.median(a / b for a, b in pairs)
    print(f"{name}: {own:,.0f} {unit}/s; {peer_name}: {other:,.0f} {unit}/s; ratio {ratio:.1f}")


def events(group: int, mark: int) -> list[Event]:
    """Two or three timed events, and a reason on every fourth group."""
    times = (mark, mark + 90, mark + 40, 12, None)
    return [(3 + n, times, 1 if group % 4 == n == 0 else None) for n in range(2 + group % 2)]


def compare_spat() -> None:
    packer = SpatPacker(1, [Junction("Sample", 1, 1, 0, tuple((n + 1, f"sg{n:02}") for n in range(GROUPS)))])
    changes = itertools.cycle([(n % GROUPS, events(n % GROUPS, n)) for n in range(10 * GROUPS)])

    def pack(changed: int = CHANGED) -> bytes:
        for group, phases in itertools.islice(changes, changed):
            packer.set_events(0, group, phases)
        return packer.pack(0x0200, 1000, 2000)

    module = asn1tools.compile_files(str(data_dir("specs") / "vlog" / "messages.asn"), "uper")
    value = module.decode("Spatem", pack(GROUPS))
    compare(
        "SPAT packer",
        "SPATs",
        lambda: rate(pack, 10_000),
        "asn1tools",
        lambda: rate(lambda: module.encode("Spatem", value), 200),
    )


def compare_vlog(path: Path) -> None:
    lines = path.read_text().split()

    def by_pyvlog() -> None:
        parser = VLogParser(logged_types=[])
        for line in lines:
            parser.parse_message(line)

    def ours() -> None:
        deque(read_log(lines), maxlen=0)

    compare(
        "V-Log decoding", "lines", lambda: len(lines) * rate(ours, 5), "pyvlog", lambda: len(lines) * rate(by_pyvlog, 2)
    )


if __name__ == "__main__":
    compare_spat()
    if not (folder := os.environ.get("ROADPROOF_REFERENCE")):
        sys.exit("Set ROADPROOF_REFERENCE to time V-Log decoding.")
    compare_vlog(Path(folder, "udap-vlog-itf/data/vlog-field/2111_20180911.vlg"))
