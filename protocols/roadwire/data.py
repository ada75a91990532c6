"""Finds the data folders: specs, features and reports."""

from pathlib import Path


def data_dir(name: str) -> Path:
    """The folder inside the wheel, or else at the root of the checkout."""
    package = Path(__file__).resolve().parent
    packaged = package / "_data" / name
    return packaged if packaged.is_dir() else package.parents[1] / name
