"""Wall time of whole commands. The peer is a bare interpreter's start."""

import statistics
import subprocess
import sys
import tempfile
import time

from roadproof.standard import standard_names

ROADPROOF = [sys.executable, "-P", "-m", "roadproof"]


def seconds(command: list[str], runs: int) -> float:
    times = []
    for _ in range(runs):
        with tempfile.TemporaryDirectory() as folder:
            started = time.perf_counter()
            subprocess.run(command, cwd=folder, capture_output=True, check=True)
            times.append(time.perf_counter() - started)
    return statistics.median(times)


def main() -> None:
    bare = seconds([sys.executable, "-c", ""], 9)
    for arguments, runs in (("--help", 9), *((f"check {name}", 1) for name in standard_names()), ("demo", 1)):
        took = seconds([*ROADPROOF, *arguments.split()], runs)
        print(
            f"roadproof {arguments}: {took:.2f} s, {took / bare:,.0f} times a bare interpreter's {bare:.3f} s",
            flush=True,
        )


if __name__ == "__main__":
    main()
