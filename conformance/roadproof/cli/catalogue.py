"""The commands `init` and `requirements`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from roadproof.cli import options
from roadwire.errors import InputError, suggestion


def init(
    standard: options.StandardName,
    output: Annotated[
        Path | None, Option("--output", "-o", metavar="FILE", help="By default STANDARD.toml. - prints it.")
    ] = None,
    force: Annotated[bool, Option("--force", help="Replace a file that exists.")] = False,
) -> None:
    """Write a commented target file."""
    import shlex

    from roadproof.engine.target_template import target_template
    from roadproof.standard import find_standard
    from roadwire.files import write_whole

    found = find_standard(standard)
    path = output or Path(f"{found.name}.toml")
    if str(path) == "-":
        print(target_template(found), end="")
        return
    if path.exists() and not force:
        raise InputError(f"{path} exists. Name another with --output, or replace it with --force.")
    write_whole(path, target_template(found), private=True)
    print(f"Wrote {path}. Fill it in, then run: roadproof check {found.name} --target {shlex.quote(str(path))}")


def requirements(
    standard: Annotated[str | None, Argument(metavar="[STANDARD]", help="Without it, lists the standards.")] = None,
    name: Annotated[str | None, Argument(metavar="[ID]", help="An id to explain, or a glob.")] = None,
    as_json: Annotated[bool, Option("--json", help="An array of the entries, each with its faults.")] = False,
    edition: options.Edition = None,
) -> None:
    """List a standard's requirements, or explain one."""
    from fnmatch import fnmatchcase

    from roadproof.cli import listings
    from roadproof.standard import find_standard, standard_names

    if standard is None:
        listings.print_standards([find_standard(each) for each in standard_names()], as_json=as_json)
        return
    if name is None and "." in standard:
        standard, name = standard.partition(".")[0], standard
    found = find_standard(standard)
    known = found.catalogue().requirements
    chosen = [each for each in known.values() if fnmatchcase(each.id, name or "*")]
    if not chosen:
        raise InputError(f"{found.name} has no requirement {name}. {suggestion(name or '', known)}")
    if edition:
        chosen = [r.as_of(edition) for r in chosen if found.edition(edition) in (r.editions or found.editions)]
    if as_json:
        listings.print_json(found, chosen)
    elif chosen and name in known:
        listings.explain(found, chosen[0])
    else:
        listings.print_requirements(chosen)
