"""The commands `check-client` and `client`."""

import math
import os
import re
import shutil
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from roadproof.cli import options
from roadproof.cli.serve import parse_settings
from roadwire.errors import InputError

Role = Annotated[str | None, Option("--role", metavar="ROLE", help="By default the standard's first.")]
ClientFaults = Annotated[
    list[str] | None, Option("--fault", metavar="NAME", help="Switch on a fault or variation of the bundled client.")
]
_UNITS = {"": 1, "s": 1, "m": 60, "h": 3600}


def check_client(
    standard: options.StandardName,
    command: Annotated[
        list[str] | None,
        Argument(metavar="[-- COMMAND...]", help="Gets the ROADPROOF_* variables, and {url} and the like."),
    ] = None,
    role: Role = None,
    does: Annotated[list[str] | None, Option(metavar="TASK", help="Declare what the client sets out to do.")] = None,
    listen: Annotated[str | None, Option(metavar="HOST:PORT", help="Wait for a device instead of a command.")] = None,
    duration: Annotated[
        str | None, Option(metavar="D", help="How long to listen, or to watch a command undisturbed: 90, 90s, 5m.")
    ] = None,
    timeout: Annotated[str, Option(metavar="D", help="The longest wait for the client to do something.")] = "15s",
    write_target: Annotated[Path | None, Option(metavar="FILE", help="With --listen: write the details here.")] = None,
    setting: Annotated[list[str] | None, Option("--set", metavar="NAME=VALUE", help="Of the simulator.")] = None,
    fault: ClientFaults = None,
    report_dir: options.ReportDir = options.DEFAULT_REPORT_DIR,
    only: options.Only = None,
    edition: options.Edition = None,
    seed: options.Seed = 1,
    baseline: options.Baseline = None,
    write_baseline: options.WriteBaseline = None,
    strict: options.Strict = False,
) -> None:
    """Play the server, run a client, provoke it and judge it. With no command, the bundled client."""
    from roadproof.cli.judging import Judging, narrow
    from roadproof.engine.clients.processes import stop_marked
    from roadproof.engine.clients.subject import Subject
    from roadproof.engine.jobs import Job
    from roadproof.standard import find_standard

    found, faults, tasks = find_standard(standard), options.split_commas(fault), options.split_commas(does)
    clients, settings = found.require_clients(), parse_settings(setting or [])
    _check_choices(command or [], listen, duration, write_target, faults)
    _check_tasks(tasks, dict(clients.tasks))
    found.load_simulator().settings_type.parse(settings)
    for name in faults:
        found.load_client().deviations.named(name)
    ca_file = write_target.with_name(f"{write_target.stem}-ca.pem") if write_target else report_dir / "ca.pem"
    subject = Subject(
        role=clients.role(role),
        command=tuple(command or ()),
        listen=parse_address(listen) if listen else None,
        does=frozenset(tasks if command or listen or tasks or faults else dict(clients.tasks)),
        duration=parse_seconds("--duration", duration) if duration else None,
        timeout=parse_seconds("--timeout", timeout),
        folder=Path.cwd(),
        environment=dict(os.environ),
        target_file=write_target and write_target.resolve(),
        ca_file=ca_file.resolve() if listen else None,
    )
    repeated = [("--role", role), ("--does", ",".join(tasks)), ("--listen", listen), ("--duration", duration)]
    repeated += [("--timeout", (timeout != "15s" and timeout) or None), ("--fault", ",".join(faults))]
    repeated += [("--edition", edition), *(("--set", each) for each in setting or ())]
    line = (
        "roadproof",
        "check-client",
        found.name,
        *(part for name, value in repeated if value for part in (name, value)),
    )
    job = Job(
        found, found.edition(edition), seed, faults=tuple(faults), settings=settings, command=line, client=subject
    )
    try:
        raise Exit(Judging(report_dir, baseline, write_baseline, strict).run(narrow([job], only)))
    finally:
        # The worker stops each client, unless it was killed itself.
        stop_marked(subject.mark)


def _check_choices(
    command: list[str], listen: str | None, duration: str | None, write_target: Path | None, faults: list[str]
) -> None:
    if command and listen:
        raise InputError("Give a command or --listen, not both.")
    if listen and not duration:
        raise InputError("--listen needs --duration, such as --duration 5m.")
    if write_target and not listen:
        raise InputError("--write-target is for --listen. A command gets the ROADPROOF_* variables.")
    if faults and (command or listen):
        raise InputError("--fault is for the bundled client. Leave out the command and --listen.")
    if command and not shutil.which(command[0]):
        cure = "Give the program and each argument apart, or use sh -c." if " " in command[0] else "Check its path."
        raise InputError(f"{command[0]} is no program that can be run. {cure}")


def _check_tasks(tasks: list[str], known: dict[str, str]) -> None:
    if unknown := [task for task in tasks if task not in known]:
        choices = "; ".join(f"{name} ({meaning})" for name, meaning in known.items())
        raise InputError(f"--does has no task {unknown[0]}. Choose from: {choices}.")


def parse_address(text: str) -> tuple[str, int]:
    host, _, port = text.rpartition(":")
    if not host or not re.fullmatch(r"\d{1,5}", port, re.ASCII) or int(port) > 65535:
        raise InputError(f"--listen {text} must be a host and a port, such as 192.0.2.7:8420.")
    return host.strip("[]"), int(port)


def parse_seconds(option: str, text: str) -> float:
    from roadwire.times import parse_duration

    seconds = math.nan
    if plain := re.fullmatch(r"(\d+(?:\.\d+)?) ?([smh]?)", text.strip().lower(), re.ASCII):
        seconds = float(plain[1]) * _UNITS[plain[2]]
    elif length := parse_duration(text.upper()):
        seconds = length.total_seconds()
    if not 0 < seconds <= 86_400:
        raise InputError(f"{option} {text} must be a time of up to a day, such as 90, 90s, 5m or PT5M.")
    return seconds


def client(
    standard: options.StandardName,
    role: Role = None,
    target: Annotated[Path | None, Option(metavar="FILE", help="By default, the ROADPROOF_* variables.")] = None,
    duration: Annotated[str | None, Option(metavar="D", help="Stop after this long: 90, 90s, 5m.")] = None,
    allow_writes: Annotated[bool, Option("--allow-writes", help="Allow traffic to another machine.")] = False,
    fault: ClientFaults = None,
    list_switches: Annotated[bool, Option("--list", help="List the faults and variations, and stop.")] = False,
) -> None:
    """Run a reference client, as a source of traffic."""
    import asyncio
    import contextlib
    import signal

    from roadproof.engine.clients.processes import as_text
    from roadproof.engine.redaction import printable
    from roadproof.engine.target import load_target, origin_of
    from roadproof.engine.target_values import convert
    from roadproof.standard import Key, find_standard
    from roadwire.hosts import is_loopback

    found = find_standard(standard)
    if list_switches:
        from roadproof.cli.listings import print_deviations

        print_deviations(f"{found.name} client", found.load_client().deviations)
        return
    if target:
        values = as_text(load_target(found, target).values)
    else:
        values = {name[10:].lower(): value for name, value in os.environ.items() if name.startswith("ROADPROOF_")}
    running = found.load_client()(values, found.require_clients().role(role), options.split_commas(fault))
    try:
        host = origin_of(convert(Key("url", "", "", "url"), values["url"], Path()))[1]
    except ValueError as error:
        raise InputError(f"ROADPROOF_URL {error}") from None
    if values.get("read_only") == "true" and not allow_writes:
        raise InputError("The target is read_only, and a client writes. Give --allow-writes to run it all the same.")
    if not (is_loopback(host) or allow_writes or values.get("allow_writes") == "true"):
        raise InputError(f"{host} is not this machine, and a client can move real traffic. Give --allow-writes.")
    running.say = lambda line: print(printable(line), flush=True)
    seconds = parse_seconds("--duration", duration) if duration else None
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with contextlib.suppress(KeyboardInterrupt, TimeoutError):
        asyncio.run(asyncio.wait_for(running.run(), seconds))
