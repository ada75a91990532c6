"""The command `fetch`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from roadproof.cli import options
from roadwire.errors import InputError


def fetch(
    standard: options.StandardName,
    versions: Annotated[list[str] | None, Argument(metavar="[VERSION]...", help="By default, all it knows of.")] = None,
    url: Annotated[str | None, Option("--url", metavar="URL", help="A mirror of the publisher's repository.")] = None,
    to: Annotated[Path | None, Option(metavar="DIR", help="By default your cache, where `validate` looks.")] = None,
) -> None:
    """Download a standard's official schemas, for `validate` to go by."""
    from pkgutil import resolve_name

    from roadproof.engine.downloads import Downloader, UnreachableError, cache_dir
    from roadproof.engine.redaction import printable
    from roadproof.standard import find_standard

    found = find_standard(standard)
    if not (found.documents and found.documents.fetch):
        raise InputError(f"{found.name} has nothing to fetch.")
    is_whole = True
    try:
        with Downloader() as downloader:
            fetching = resolve_name(found.documents.fetch)
            for is_fetched, words in fetching(downloader, url, versions or (), to or cache_dir(found.name)):
                print(printable(words), flush=True)
                is_whole &= is_fetched
    except UnreachableError as error:
        print(printable(f"Stopped: {error}"))
        is_whole = False
    raise Exit(0 if is_whole else 3)
