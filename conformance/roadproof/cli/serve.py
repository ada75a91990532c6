"""The command `serve`."""

import gc
import math
import signal
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from roadproof.cli import options
from roadwire.errors import InputError, suggestion

if TYPE_CHECKING:
    from roadproof.standard import Standard


def serve(
    standards: Annotated[list[str], Argument(metavar="STANDARD...", help="The simulators to run.")],
    port: Annotated[
        int | None, Option(min=0, max=65535, metavar="N", help="0 picks one. Further standards take the next ports.")
    ] = None,
    host: Annotated[str, Option(metavar="ADDRESS", help="Off loopback, the control API needs a token.")] = "127.0.0.1",
    fault: options.Faults = None,
    seed: options.Seed = 1,
    write_target: Annotated[
        Path | None, Option(metavar="FILE", help="Write a target file once ready. {standard} stands for the name.")
    ] = None,
    https: Annotated[bool, Option("--https", help="Serve HTTPS with a generated certificate.")] = False,
    data: Annotated[Path | None, Option(metavar="PATH", help="Your own data instead of the samples.")] = None,
    setting: Annotated[list[str] | None, Option("--set", metavar="NAME=VALUE", help="Change a setting.")] = None,
    allow_outbound: Annotated[
        list[str] | None, Option(metavar="HOST", help="A host that a simulator may dial besides loopback.")
    ] = None,
    itf: Annotated[Path | None, Option(metavar="FILE", help="The junction that a controller runs.")] = None,
    count: Annotated[int | None, Option(metavar="N", help="Run this many controllers, each on a port.")] = None,
    replay: Annotated[Path | None, Option(metavar="LOG", help="Stream this V-Log instead of a plan.")] = None,
    speed: Annotated[float | None, Option(metavar="X", help="Replay this many times as fast.")] = None,
    timezone: options.Timezone = None,
    list_switches: Annotated[bool, Option("--list", help="List the faults and settings, and stop.")] = False,
    edition: options.Edition = None,
    osm: Annotated[Path | None, Option(metavar="FILE", help="Route on this OpenStreetMap extract.")] = None,
    state: Annotated[Path | None, Option(metavar="FILE", help="Keep the state in this SQLite file.")] = None,
    schemas: Annotated[Path | None, Option(metavar="DIR", help="Official schemas of orders to go by.")] = None,
) -> None:
    """Run simulators until interrupted."""
    from roadproof.engine.briefing import briefing_of
    from roadproof.standard import find_standard
    from roadsim.runtime.host import Host
    from roadsim.runtime.simulator import Launch

    found = [find_standard(name) for name in dict.fromkeys(name.lower() for name in standards)]
    if list_switches:
        from roadproof.cli.listings import print_switches

        for standard in found:
            print_switches(standard)
        return
    _check_several(len(found), port, write_target, data)
    editions = _editions(found, edition)
    simulators = [standard.load_simulator() for standard in found]
    faults = dict.fromkeys(name.replace("_", "-") for name in options.split_commas(fault))
    own_faults = _share_out(faults, [[d.name for d in each.deviations] for each in simulators], "fault or variation")
    known = [[name for name, *_ in each.settings_type.described()] for each in simulators]
    # These options are short for settings.
    short = {"https": https or None, "itf": itf, "count": count, "replay": replay, "speed": speed, "timezone": timezone}
    paths = {"osm": osm, "state": state, "schemas": schemas}
    given = {name: str(value) for name, value in (short | paths).items() if value is not None}
    if unused := [name for name in given if not any(name in names for names in known)]:
        raise InputError(f"--{unused[0]} does not apply to {' or '.join(each.name for each in found)}. Leave it out.")
    own_settings = _share_out(parse_settings(setting or []) | given, known, "setting")
    outbound = tuple(options.split_commas(allow_outbound))
    with awaiting_stop() as wait, ExitStack() as running:
        targets = []
        for index, (standard, simulator) in enumerate(zip(found, simulators, strict=True)):
            path = write_target and Path(str(write_target).replace("{standard}", standard.name))
            own_port = simulator.default_port if port is None else port and port + index
            launch = Launch(
                host, own_port, seed, tuple(own_faults[index]), own_settings[index], data, None, outbound, path
            )
            launch = replace(launch, edition=editions[index])
            targets.append((standard, running.enter_context(Host(simulator, launch, briefing_of(standard))), path))
        for standard, started, path in targets:
            _announce(standard, started.target, path, shows_secrets=data is None)
            for remark in started.simulator.remarks():
                print(f"  # {remark}")
            print(f"  # Console: {started.target['control_url']}/")
        # Otherwise each full collection walks all that was loaded, and holds up the streams meanwhile.
        gc.freeze()
        print("Ready. Ctrl-C stops it.", flush=True)
        wait(math.inf, bool)


@contextmanager
def awaiting_stop() -> Iterator[Callable[[float, Callable[[], object]], None]]:
    """Gives a wait that lasts until SIGINT or SIGTERM comes, the seconds are over, or the condition holds."""
    stops: list[int] = []

    def wait(seconds: float, is_over: Callable[[], object]) -> None:
        end = time.monotonic() + seconds
        while not (stops or is_over()) and time.monotonic() < end:
            time.sleep(0.1)

    numbers = (signal.SIGINT, signal.SIGTERM)
    before = [signal.signal(number, lambda received, _: stops.append(received)) for number in numbers]
    try:
        yield wait
    finally:
        for number, handler in zip(numbers, before, strict=True):
            signal.signal(number, handler)


def _check_several(count: int, port: int | None, write_target: Path | None, data: Path | None) -> None:
    if count > 1 and write_target and "{standard}" not in str(write_target):
        raise InputError("Each standard needs its own target file. Put {standard} in the name of --write-target.")
    if count > 1 and data:
        raise InputError("--data is for one standard. Serve the others in a second command.")
    if port and port + count - 1 > 65535:
        raise InputError(f"--port {port} leaves no room for {count} standards. Choose a lower one.")


def _editions(standards: list["Standard"], wanted: str | None) -> list[str | None]:
    """Of several standards, those that lack the edition keep their default."""
    is_known = any(wanted in each.editions for each in standards)
    return [each.launched_edition(None if is_known and wanted not in each.editions else wanted) for each in standards]


def parse_settings(pairs: list[str]) -> dict[str, str]:
    if malformed := [pair for pair in pairs if "=" not in pair]:
        raise InputError(f"--set {malformed[0]} lacks a value. Write NAME=VALUE.")
    return dict(pair.split("=", 1) for pair in pairs)


def _share_out(wanted: dict[str, Any], known: list[list[str]], what: str) -> list[dict[str, Any]]:
    """Gives each simulator the names that it knows."""
    every = {name for names in known for name in names}
    if unknown := [name for name in wanted if name not in every]:
        raise InputError(f"There is no {what} {unknown[0]}. {suggestion(unknown[0], every)} --list shows them all.")
    return [{name: value for name, value in wanted.items() if name in names} for names in known]


def _announce(standard: "Standard", target: dict[str, Any], path: Path | None, *, shows_secrets: bool) -> None:
    import tomli_w

    from roadproof.engine.target import write_target

    if path:
        write_target(path, standard, target)
    hidden = set() if shows_secrets else {key.name for key in standard.keys if key.secret}
    print(f"{standard.title} simulator" + (f", described in {path}" if path else ""))
    for line in tomli_w.dumps({key: "[hidden]" if key in hidden else v for key, v in target.items()}).splitlines():
        print(f"  {line}")
