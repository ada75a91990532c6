"""First requests to copy, for a POSIX shell and for Python, which is on every machine that has Roadproof."""

import json
import re
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

TOKEN = "<token>"
"""Ends a header of an example that comes `after` a login."""
_PRINT = "print(reply.status_code, reply.text)"


@dataclass(frozen=True)
class Example:
    title: str
    forms: Mapping[str, str]
    """Its text in each language."""


@dataclass(frozen=True)
class HttpExample:
    method: str
    url: str
    headers: Mapping[str, str] = field(default_factory=dict)
    login: tuple[str, str] | None = None
    """Basic."""
    body: Any = None
    """Sent as JSON."""
    form: Mapping[str, str] | None = None

    def titled(self, title: str, target: Mapping[str, Any]) -> Example:
        ca_file = _authority_of(target)
        python = f"{_imports(ca_file)}reply = {self._python(ca_file)}\n{_PRINT}"
        return Example(title, {"Shell": self._curl("-i", ca_file), "Python": python})

    def after(self, login: "HttpExample", member: str, title: str, target: Mapping[str, Any]) -> Example:
        """With the login first. That member of its reply takes the place of `TOKEN` in this one's headers."""
        ca_file = _authority_of(target)
        pick = shlex.join(["sed", "-E", rf's/.*"{member}": *"([^"]*)".*/\1/'])
        shell = re.sub(rf"'([\w :-]*){TOKEN}'", r'"\1$TOKEN"', self._curl("-i", ca_file))
        shell = f"TOKEN=$({login._curl('-s', ca_file)} \\\n  | {pick})\n{shell}"
        python = self._python(ca_file).replace(f"{TOKEN}'", "' + token").replace("'' + token", "token")
        python = f"{_imports(ca_file)}token = {login._python(ca_file)}.json()[{member!r}]\nreply = {python}\n{_PRINT}"
        return Example(title, {"Shell": shell, "Python": python})

    def _curl(self, flag: str, ca_file: str | None) -> str:
        is_implied = self.method == ("GET" if self.body is None and self.form is None else "POST")
        lines = [["curl", flag, *(() if is_implied else ("-X", self.method)), self.url]]
        lines += [["--cacert", ca_file]] if ca_file else []
        lines += [["-u", ":".join(self.login)]] if self.login else []
        lines += [["-H", f"{name}: {value}"] for name, value in self.headers.items()]
        lines += [["--data-urlencode", f"{name}={value}"] for name, value in (self.form or {}).items()]
        if self.body is not None:
            lines += [["-H", "Content-Type: application/json"], ["-d", json.dumps(self.body)]]
        return " \\\n  ".join(map(shlex.join, lines))

    def _python(self, ca_file: str | None) -> str:
        given = {"auth": self.login, "headers": dict(self.headers) or None, "json": self.body, "data": self.form}
        arguments = [repr(self.url), *(f"{name}={value!r}" for name, value in given.items() if value is not None)]
        arguments += [f"verify=ssl.create_default_context(cafile={ca_file!r})"] if ca_file else []
        lines = "".join(f"    {each},\n" for each in arguments)
        return f"httpx.{self.method.lower()}(\n{lines})"


def _authority_of(target: Mapping[str, Any]) -> str | None:
    return target.get("ca_file") if target["url"].startswith("https:") else None


def _imports(ca_file: str | None) -> str:
    return "import httpx, ssl\n" if ca_file else "import httpx\n"


def command_example(title: str, keys: Mapping[str, str], arguments: Sequence[str]) -> Example:
    """A command of Roadproof's that reads these keys from its `ROADPROOF_*` variables."""
    variables = {f"ROADPROOF_{name.upper()}": value for name, value in keys.items()}
    shell = [
        *(f"{name}={shlex.quote(value)}" for name, value in variables.items()),
        shlex.join(["roadproof", *arguments]),
    ]
    settings = "".join(f"os.environ[{name!r}] = {value!r}\n" for name, value in variables.items())
    python = f"import os, subprocess\n{settings}subprocess.run({['roadproof', *arguments]!r})"
    return Example(title, {"Shell": " \\\n  ".join(shell), "Python": python})
