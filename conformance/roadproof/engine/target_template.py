"""Words the commented target file of `roadproof init`."""

import json
import textwrap
from typing import Any

from roadproof.engine.target import keys_of
from roadproof.standard import Key, Standard


def target_template(standard: Standard) -> str:
    keys = keys_of(standard).values()
    needed = [key for key in keys if key.needed or key.name in ("standard", "format")]
    parts = [
        f"# A Roadproof target: {standard.title}. The values are invented examples.\n"
        "# ${NAME} in a value reads the environment. Paths start at this file's folder.",
        *(_entry(key, "") for key in needed),
        "# --- Optional. A requirement that needs a missing key is reported as not tested. ---",
        *(_entry(key, "# ") for key in keys if key not in needed),
    ]
    return "\n\n".join(parts) + "\n"


def _entry(key: Key, prefix: str) -> str:
    comment = textwrap.fill(key.help, 110, initial_indent="# ", subsequent_indent="# ")
    return f"{comment}\n{prefix}{key.name} = {_inline(key.example)}"


def _inline(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{json.dumps(name)} = {json.dumps(each)}" for name, each in value.items()) + " }"
    return json.dumps(value)
