"""The error that a user can mend, and words for one that is ours."""

import traceback
from collections.abc import Iterable
from difflib import get_close_matches
from pathlib import Path


class InputError(Exception):
    """Wrong usage or a bad file. The message names the cause and the cure, and is shown without a traceback."""


def suggestion(name: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known name, or all of them if they are few."""
    names = sorted(known)
    if nearest := get_close_matches(name.lower(), names, n=1):
        return f"Did you mean {nearest[0]}?"
    shown = ", ".join(names[:20]) + (", ..." if len(names) > 20 else "")
    return f"Choose from: {shown}." if names else "There is none to choose from."


def describe_crash(error: BaseException) -> str:
    frames = traceback.extract_tb(error.__traceback__)[-3:]
    trail = " < ".join(f"{Path(frame.filename).name}:{frame.lineno}" for frame in reversed(frames))
    return f"Roadproof itself crashed, which is a bug in Roadproof: {type(error).__name__} at {trail}: {error}"
