"""Runs every benchmark in turn, or those that are named. The soak is left out unless it is."""

import os
import platform
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).parent
NOT_BY_DEFAULT = ("run", "bare_relay", "soak")


def main() -> int:
    names = sys.argv[1:] or sorted(each.stem for each in HERE.glob("*.py") if each.stem not in NOT_BY_DEFAULT)
    print(f"{os.cpu_count()} cores, {platform.system()} {platform.machine()}, Python {platform.python_version()}")
    failed = []
    for name in names:
        print(f"\n== {name}", flush=True)
        if subprocess.run([sys.executable, HERE / f"{name}.py"], check=False).returncode:
            failed.append(name)
    if failed:
        print(f"\nThese did not finish: {', '.join(failed)}. docs/measurements.md says what each needs.")
    return int(bool(failed))


if __name__ == "__main__":
    sys.exit(main())
