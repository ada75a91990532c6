"""The arguments that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

DEFAULT_REPORT_DIR = Path("reports", "latest")

StandardName = Annotated[str, Argument(metavar="STANDARD", help="`roadproof requirements` lists the standards.")]
ReportDir = Annotated[Path, Option(metavar="DIR", help="Where the reports go.")]
Only = Annotated[
    list[str] | None,
    Option(metavar="PATTERN", help="Judge only these requirements: ids, globs or tags. Repeat it, or use commas."),
]
Edition = Annotated[str | None, Option(metavar="NAME", help="The edition of the standard.")]
Seed = Annotated[int, Option(metavar="N", help="Fixes the fuzzing and the sample data.")]
Baseline = Annotated[Path | None, Option(metavar="FILE", help="Known failures. The exit status then follows the gate.")]
WriteBaseline = Annotated[Path | None, Option(metavar="FILE", help="Write this run's failures as a baseline.")]
Strict = Annotated[bool, Option("--strict", help="Exit 3 if a mandatory requirement was left out.")]
ReadOnly = Annotated[bool, Option("--read-only", help="Change nothing on the target.")]
AllowWrites = Annotated[bool, Option("--allow-writes", help="Allow writes to another machine.")]
Jobs = Annotated[int | None, Option("--jobs", "-j", min=1, max=64, metavar="N", help="Run in N processes.")]
Gateways = Annotated[
    list[str] | None, Option("--tx", metavar="SPEC", help="Also run behind a gateway of pytest-xdist: ssh=HOST.")
]
Shard = Annotated[str | None, Option(metavar="I/N", help="Run the Ith of N parts. `roadproof merge` joins them.")]
Itf = Annotated[Path | None, Option(metavar="FILE", help="The topology that a V-Log or SPATs belong to.")]
HarStandard = Annotated[
    str | None,
    Option("--standard", metavar="NAME", help="Of another tool's HAR. By default it is told from the traffic."),
]
Timezone = Annotated[str | None, Option(metavar="NAME", help="Of V-Log's times. By default Europe/Amsterdam.")]
Faults = Annotated[
    list[str] | None,
    Option("--fault", metavar="NAME", help="Switch on a fault or variation of the simulator. Repeat it for more."),
]


def split_commas(values: list[str] | None) -> list[str]:
    return [part.strip() for value in values or () for part in value.split(",") if part.strip()]
