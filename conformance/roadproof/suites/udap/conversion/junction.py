"""The invented junction of the conversion scenarios. The features hold what must become of it."""

from base64 import b64encode
from functools import cache

from jinja2 import Environment

from roadproof.suites.udap import STANDARD

GROUPS = 16
"""Signal group n has the V-Log index GROUPS - n, so that a service which confuses the two shows."""


@cache
def itf_text(*, has_variants: bool = False, groups: int = GROUPS) -> str:
    template = (STANDARD.features / "junction.xml.j2").read_text(encoding="utf-8")
    return Environment(autoescape=True).from_string(template).render(has_variants=has_variants, groups=groups)


def in_base64(text: str) -> str:
    return b64encode(text.encode()).decode()


def index_of(group: int) -> int:
    return GROUPS - group
