"""The command `convert`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option


class Form(StrEnum):
    MAP = "map"
    SPAT = "spat"
    JSON = "json"


def convert(
    file: Annotated[Path, Argument(metavar="FILE", help="An ITF file, a V-Log, or MAPEMs and SPATEMs.")],
    itf: Annotated[Path | None, Option(metavar="FILE", help="The topology of a V-Log, to make SPATs.")] = None,
    to: Annotated[Form | None, Option(help="By default map for an ITF, spat for a log with --itf, else json.")] = None,
    output: Annotated[Path | None, Option("--output", "-o", metavar="FILE", help="By default it is printed.")] = None,
    timezone: Annotated[str, Option(metavar="NAME", help="Of the V-Log's times.")] = "Europe/Amsterdam",
) -> None:
    """Turn an ITF into a MAP, a V-Log with its ITF into SPATs, or any of these into JSON."""
    import sys

    from roadproof.conversion.lines import Conversion
    from roadproof.engine.redaction import printable
    from roadwire.errors import InputError
    from roadwire.files import write_lines

    if output and output.resolve() in (file.resolve(), itf and itf.resolve()):
        raise InputError(f"{output} is also an input. Name another --output.")
    conversion = Conversion(file, itf, timezone, lambda text: print(f"roadproof: {printable(text)}", file=sys.stderr))
    lines = conversion.lines(to and to.value)
    if output:
        write_lines(output, lines)
    else:
        sys.stdout.writelines(lines)
    raise Exit(1 if conversion.skipped else 0)
