"""The command `steps`."""

from typing import Annotated

from typer import Option

from roadproof.cli import options
from roadwire.errors import InputError


def steps(
    standard: options.StandardName,
    example: Annotated[bool, Option("--example", help="Print a feature to start from.")] = False,
    as_json: Annotated[bool, Option("--json", help="An array of the steps.")] = False,
    edition: options.Edition = None,
) -> None:
    """List the steps that your own scenarios can use."""
    import json

    from roadproof.engine import control_steps
    from roadproof.standard import find_standard

    found = find_standard(standard)
    if example:
        if not (path := found.features / "example" / f"{found.name}.feature").is_file():
            raise InputError(f"{found.name} has no example.")
        print(path.read_text(encoding="utf-8"), end="")
        return
    known = {
        (each.kind, each.pattern): each for each in (*control_steps.STEPS, *found.load_suite("server", edition).steps)
    }
    listed = sorted(known.values(), key=lambda each: (("given", "when", "then").index(each.kind), each.pattern.lower()))
    if as_json:
        entries = [{"keyword": e.kind.title(), "text": e.pattern, "choices": e.choices, "help": e.help} for e in listed]
        print(json.dumps(entries, indent=2))
        return
    for each in listed:
        print(f"{each.kind.title()} {each.pattern}")
        for name, words in each.choices.items():
            print(f"    {name}: {' | '.join(map(str, words))}")
        if each.help:
            print(f"    {each.help}")
