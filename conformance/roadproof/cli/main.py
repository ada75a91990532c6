"""The entry point, and the rule that a crash is never green."""

import io
import sys
import traceback

import typer

from roadproof.cli import (
    catalogue,
    clients,
    convert,
    fetch,
    judge,
    record,
    replay,
    reports,
    selftest,
    serve,
    steps,
    validate,
)
from roadwire.errors import InputError

app = typer.Typer(
    help="Conformance tests and reference simulators for road-traffic standards.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)
for command in (
    *(judge.demo, judge.check, clients.check_client, validate.validate, serve.serve, clients.client),
    *(record.record, replay.replay, reports.diff, reports.merge),
    *(catalogue.init, catalogue.requirements, steps.steps, convert.convert, fetch.fetch, selftest.selftest),
):
    app.command()(command)


def _print_version(is_wanted: bool) -> None:
    if is_wanted:
        from importlib.metadata import version

        print(f"roadproof {version('roadproof')}")
        raise typer.Exit


@app.callback()
def _options(
    version: bool = typer.Option(False, "--version", help="Show the version.", callback=_print_version, is_eager=True),
) -> None: ...


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="roadproof")
    except InputError as error:
        from roadproof.engine.redaction import printable

        print(f"roadproof: {printable(str(error))}", file=sys.stderr)
        sys.exit(2)
    except Exception:
        traceback.print_exc()
        print("Inconclusive: Roadproof itself crashed. This is a bug in Roadproof.", file=sys.stderr)
        sys.exit(3)
