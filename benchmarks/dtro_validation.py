"""Times the validation of orders beside the streetworks library's, which checks only their structure.

python benchmarks/dtro_validation.py    # needs the extra `benchmarks`, and ROADPROOF_REFERENCE for DfT's examples
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
import timeit
from datetime import UTC, datetime
from functools import partial
from pathlib import Path

from streetworks.dtro import DTROClient

from roadsim.dtro.samples import AUTHORITIES, SUBJECTS, Draughtsman
from roadwire.dtro.order import MAX_UNPACKED_BYTES, judge_order
from roadwire.dtro.recast import envelope
from roadwire.dtro.schemas import Schemas

ROUNDS, REPEATS = 7, 5
SCHEMAS, NOW = Schemas(), datetime.now(UTC)
WAYS = {
    "streetworks": lambda order: DTROClient.validate_payload(order["data"]),
    "our schema alone": lambda order: SCHEMAS.of("4.0.0").findings(order["data"]),
    "our schema and rules": lambda order: judge_order(order, SCHEMAS, NOW),
}


def compare(title, orders):
    """Order by order, because the peer is very slow on a few, and a total would flatter us."""
    assert not any(judge_order(each, SCHEMAS, NOW).findings for each in orders)
    seconds = {name: [] for name in WAYS}
    for order in orders:
        for name, validate in WAYS.items():
            seconds[name].append(min(timeit.repeat(partial(validate, order), number=REPEATS, repeat=ROUNDS)) / REPEATS)
    print(title)
    for name, own in seconds.items():
        ratios = [peer / each for peer, each in zip(seconds["streetworks"], own, strict=True)]
        speeds = f"median {statistics.median(ratios):.1f}, least {min(ratios):.1f}"
        total = sum(seconds["streetworks"]) / sum(own)
        print(f"  {name:22} {1000 * statistics.median(own):.3f} ms; times as fast: {speeds}, in total {total:.1f}")


def largest_order():
    """As close to 25 MB as it gets, with no white space."""
    draughtsman = Draughtsman(1)
    data = draughtsman.order(AUTHORITIES[0], NOW, *SUBJECTS)
    provisions, size = data["source"]["provision"], len(compact(data))
    while size < MAX_UNPACKED_BYTES - 20_000:
        provisions += (more := draughtsman.order(AUTHORITIES[0], NOW, *SUBJECTS)["source"]["provision"])
        size += len(compact(more))
    return envelope(data, "4.0.0")


def compact(value):
    return json.dumps(value, separators=(",", ":"))


def time_command(title, order, status):
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "order.json")).write_text(compact(order))
        command, seconds = [sys.executable, "-m", "roadproof", "validate", path.name], []
        for _ in range(3):
            started = time.perf_counter()
            done = subprocess.run(
                command, cwd=folder, env=os.environ | {"ROADPROOF_CACHE": folder}, capture_output=True
            )
            seconds.append(time.perf_counter() - started)
            assert done.returncode == status, done.stdout
        print(
            f"`roadproof validate` on {path.stat().st_size / 2**20:.1f} MB, {title}: {statistics.median(seconds):.1f} s"
        )


def main():
    if reference := os.environ.get("ROADPROOF_REFERENCE"):
        paths = sorted(Path(reference, "dtro/data/4.0.0/examples").glob("*.json"))
        compare(f"DfT's {len(paths)} examples of 4.0.0", [json.loads(path.read_bytes()) for path in paths])
    draughtsman = Draughtsman(1)
    compare("200 invented orders", [envelope(draughtsman.order(AUTHORITIES[0], NOW), "4.0.0") for _ in range(200)])
    order = largest_order()
    provisions = order["data"]["source"]["provision"]
    time_command(f"{len(provisions)} provisions", order, 0)
    provisions[-1]["actionType"], provisions[-2]["reference"] = "neww", provisions[0]["reference"]
    time_command("with two mistakes at its end", order, 1)
    for provision in provisions:
        provision["actionType"] = "neww"
    time_command("with a mistake in every provision", order, 1)


if __name__ == "__main__":
    main()
