"""What the console cannot know by itself, and whoever starts a simulator hands in."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Briefing:
    name: str = ""
    title: str = "Roadproof"
    key_help: Mapping[str, str] = field(default_factory=dict)
