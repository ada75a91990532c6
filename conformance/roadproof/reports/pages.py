"""report.html and summary.md, from the templates."""

import hashlib
import re
from base64 import b64encode
from http import HTTPStatus

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from roadproof.engine.results import Result
from roadproof.reports import drawing, wording
from roadwire.data import data_dir

_TEMPLATES = data_dir("reports/templates")
_PHRASES = {status.value: status.phrase for status in HTTPStatus}


def render_html(result: Result) -> str:
    style, script = ((_TEMPLATES / name).read_text(encoding="utf-8") for name in ("report.css", "report.js"))
    digest = b64encode(hashlib.sha256(script.encode()).digest()).decode()
    template = _environment(autoescape=True).get_template("report.html.j2")
    return template.render(result=result, style=Markup(style), script=Markup(script), script_digest=digest)


def render_markdown(result: Result) -> str:
    return _environment(autoescape=False).get_template("summary.md.j2").render(result=result)


def _environment(*, autoescape: bool) -> Environment:
    environment = Environment(
        loader=FileSystemLoader(_TEMPLATES),
        autoescape=autoescape,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.globals |= {"wording": wording, "drawing": drawing, "phrases": _PHRASES}
    environment.filters |= {"code": _code_span}
    return environment


def _code_span(text: str) -> str:
    """Markdown takes nothing in a code span as a link, a tag or a mention."""
    fence = "`" * (1 + max(map(len, re.findall(r"`+", text)), default=0))
    line = " ".join(text.split())
    return f"{fence} {line} {fence}" if "`" in line or not line else f"`{line}`"
