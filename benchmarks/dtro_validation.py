"""Times the validation of orders beside the streetworks library's, which checks only their structure.

python benchmarks/dtro_validation.py    # needs the extra `benchmarks`, and ROADPROOF_REFERENCE for DfT's examples
"""

import gc
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from datetime import UTC, datetime
from pathlib import Path

from streetworks.dtro import DTROClient

from roadsim.dtro.samples import AUTHORITIES, SUBJECTS, Draughtsman
from roadwire.dtro.order import MAX_UNPACKED_BYTES, judge_order
from roadwire.dtro.recast import envelope
from roadwire.dtro.schemas import Schemas

ROUNDS = 7
SCHEMAS, NOW = Schemas(), datetime.now(UTC)
WAYS = {
    "streetworks": lambda order: DTROClient.validate_payload(order["data"]),
    "our schema alone": lambda order: SCHEMAS.of("4.0.0").findings(order["data"]),
    "our schema and rules": lambda order: judge_order(order, SCHEMAS, NOW),
}


def compare(title, orders, repeats):
    assert not any(judge_order(each, SCHEMAS, NOW).findings for each in orders)
    WAYS["streetworks"](orders[0])
    seconds = {name: [] for name in WAYS}
    for _ in range(ROUNDS):
        for name, validate in WAYS.items():
            gc.collect()
            started = time.process_time()
            for order in orders * repeats:
                validate(order)
            seconds[name].append((time.process_time() - started) / len(orders) / repeats)
    print(title)
    peer = statistics.median(seconds["streetworks"])
    for name, median in ((name, statistics.median(each)) for name, each in seconds.items()):
        print(f"  {name:22} {1000 * median:10.3f} ms an order   {peer / median:6.1f} times")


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
        compare(f"DfT's {len(paths)} examples of 4.0.0", [json.loads(path.read_bytes()) for path in paths], 10)
    draughtsman = Draughtsman(1)
    compare("200 invented orders", [envelope(draughtsman.order(AUTHORITIES[0], NOW), "4.0.0") for _ in range(200)], 1)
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
