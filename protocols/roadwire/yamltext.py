"""Reads the YAML files of specs/."""

from pathlib import Path
from typing import Any

import yaml


def load_yaml(path: Path) -> Any:
    loader = yaml.CSafeLoader if yaml.__with_libyaml__ else yaml.SafeLoader
    return yaml.load(path.read_text(encoding="utf-8"), Loader=loader)
