"""Downloads DfT's schemas from its public repository."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from urllib.parse import quote

from roadproof.engine.downloads import Downloader
from roadwire.dtro.schemas import SCHEMA_FILE, parse_version
from roadwire.errors import InputError
from roadwire.files import write_whole
from roadwire.jsontext import JsonError, member, parse_json

REPOSITORY = "https://raw.githubusercontent.com/department-for-transport-public/D-TRO"
_STAGES = ("Latest", "Supported", "Candidate")
_MAY_2026 = "210e3de1755473e8656b237797dc908eb55b87c9"
_LAST_SEEN = {
    "3.4.0": (_MAY_2026, "Supported"),
    "3.4.1": (_MAY_2026, "Supported"),
    "3.5.0": (_MAY_2026, "Supported"),
    "3.5.1": (_MAY_2026, "Supported"),
    "4.0.0": (_MAY_2026, "Latest"),
    "5.0.0": ("b6e0609eae414750e3611fbe1f3b7a8f6184d80a", "Candidate"),
}
"""DfT moves a version from folder to folder and then removes it, but a commit stays. Earlier schemas check nothing."""


def fetch_schemas(
    downloader: Downloader, url: str | None, versions: Sequence[str], folder: Path
) -> Iterator[tuple[bool, str]]:
    """For each version, whether it was fetched, and the words to say so."""
    if malformed := [each for each in versions if not parse_version(each)]:
        raise InputError(f"{malformed[0]} is no version. Give three numbers, such as 4.0.0.")
    for version in versions or _LAST_SEEN:
        yield _fetch(downloader, (url or REPOSITORY).rstrip("/"), version, folder / version / SCHEMA_FILE)


def _fetch(downloader: Downloader, repository: str, version: str, path: Path) -> tuple[bool, str]:
    places = [("HEAD", stage) for stage in _STAGES] + ([_LAST_SEEN[version]] if version in _LAST_SEEN else [])
    for commit, stage in places:
        name = f"{stage} version (v{version})/D-TRO-v{version}-schema.json"
        if (raw := downloader.get(f"{repository}/{commit}/{quote(name)}")) is None:
            continue
        try:
            is_schema = member(parse_json(raw), "$defs") is not None
        except JsonError:
            is_schema = False
        if not is_schema:
            return False, f"{version}: not fetched. What came as {name} is no schema."
        write_whole(path, raw.decode("utf-8-sig"))
        return True, f"{version}: {path}, from {name} at {commit[:8]}"
    return False, f"{version}: not fetched. The repository has no schema for it."
