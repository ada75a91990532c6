"""The command `record`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Exit, Option

from roadproof.cli import options
from roadwire.errors import InputError

if TYPE_CHECKING:
    from roadproof.engine.target import Target
    from roadproof.recording.proxy import Door
    from roadproof.recording.recorder import Recorder
    from roadproof.standard import Standard

DEFAULT_PORT = 8400
PATIENT_SECONDS = 60
"""A proxy must not give up on a reply that the client would have waited for."""


def record(
    standard: options.StandardName,
    upstream: Annotated[str | None, Option(metavar="URL", help="The real server, as the client has it.")] = None,
    target: Annotated[Path | None, Option(metavar="FILE", help="A target file, for its url and certificates.")] = None,
    output: Annotated[
        Path | None, Option("--output", "-o", metavar="FILE", help="By default STANDARD-DATE-TIME.har.")
    ] = None,
    force: Annotated[bool, Option("--force", help="Replace that file if it exists.")] = False,
    port: Annotated[int, Option(min=0, max=65535, metavar="N", help="0 picks one.")] = DEFAULT_PORT,
    host: Annotated[str, Option(metavar="ADDRESS", help="Where the proxy listens.")] = "127.0.0.1",
    stream_port: Annotated[
        int, Option(min=0, max=65535, metavar="N", help="The first port for streams that replies name.")
    ] = 0,
    https: Annotated[bool, Option("--https", help="Serve HTTPS with a generated certificate.")] = False,
    ca_file: Annotated[Path | None, Option(metavar="FILE", help="The authority of the upstream's certificate.")] = None,
    tap: Annotated[bool, Option("--tap", help="Listen to a tcp:// upstream at once, with no client.")] = False,
    duration: Annotated[str | None, Option(metavar="D", help="Stop after this long: 90, 90s, 5m.")] = None,
    hide: Annotated[
        list[str] | None, Option(metavar="NAME", help="A further header, member or parameter that is secret.")
    ] = None,
    itf: options.Itf = None,
    timezone: options.Timezone = None,
    read_only: Annotated[bool, Option("--read-only", help="Refuse the client's writes.")] = False,
    allow_writes: options.AllowWrites = False,
    report_dir: options.ReportDir = options.DEFAULT_REPORT_DIR,
    only: options.Only = None,
    edition: options.Edition = None,
    baseline: options.Baseline = None,
    write_baseline: options.WriteBaseline = None,
    strict: options.Strict = False,
) -> None:
    """Stand between a client and a server, save their traffic, and judge both."""
    from dataclasses import replace
    from datetime import datetime

    from roadproof.cli.clients import parse_seconds
    from roadproof.cli.commentary import onlooker_for
    from roadproof.cli.judging import Judging, narrow
    from roadproof.engine.target import is_read_only
    from roadproof.recording.judging import jobs_for, options_for
    from roadproof.recording.model import Recording
    from roadproof.recording.proxy import Door
    from roadproof.recording.reading import read_recordings
    from roadproof.recording.recorder import Recorder, Session
    from roadproof.standard import find_standard

    found, seconds = find_standard(standard), parse_seconds("--duration", duration) if duration else None
    loaded = _upstream(found, target, upstream, ca_file)
    if tap and not loaded.url.startswith("tcp:"):
        raise InputError(f"--tap is for a stream that needs no client, and {found.name} has none. Leave it out.")
    if https and loaded.url.startswith("tcp:"):
        raise InputError(f"--https does not apply to {found.name}. Leave it out.")
    refuses_writes = found.writes and is_read_only(loaded, read_only=read_only, allow_writes=allow_writes)
    may_leave = not found.writes or (not refuses_writes and (allow_writes or bool(loaded.get("allow_writes"))))
    path = output or Path(f"{found.name}-{datetime.now().astimezone():%Y%m%d-%H%M%S}.har")
    if path.exists() and not (force and path.is_file()):
        raise InputError(f"{path}: exists. Give another --output{', or --force to replace it' * path.is_file()}.")
    given = options_for(found, loaded, {"itf": itf, "timezone": timezone})
    edition = (edition or loaded.get("edition")) and found.edition(edition or loaded.get("edition"))
    judging = Judging(report_dir, baseline, write_baseline, strict)
    # A mistake in these is to show now, and not after an hour of traffic.
    narrow(jobs_for([Recording(path, found, found.edition(edition), loaded.url, ())], given), only)
    session = Session(found, loaded, path, edition, given, tuple(options.split_commas(hide)))
    recorder = Recorder(session, onlooker_for(found, edition))
    judging.prepare()
    _listen(recorder, Door(host, port, stream_port, https, refuses_writes, may_leave), seconds, is_tapping=tap)
    print(f"Recording: {path}", flush=True)
    obstacle = recorder.trouble.result() if recorder.trouble.done() else None
    jobs = [replace(job, obstacle=obstacle) for job in jobs_for(read_recordings(path), given)]
    raise Exit(judging.run(narrow(jobs, only)))


def _upstream(standard: "Standard", file: Path | None, url: str | None, ca_file: Path | None) -> "Target":
    """The client brings its own login, so a target file is not needed."""
    from roadproof.engine.target import keys_of, load_target, make_target
    from roadproof.engine.target_values import convert

    if file is None and url is None:
        raise InputError(f"Give the real server with --upstream, such as --upstream {standard.example_url}.")
    given: dict[str, object] = {}
    for option, key, value in (("--upstream", "url", url), ("--ca-file", "ca_file", ca_file)):
        try:
            given |= {} if value is None else {key: convert(keys_of(standard)[key], str(value), Path())}
        except ValueError as error:
            raise InputError(f"{option} {error}") from None
    written = load_target(standard, file, url).values if file else {}
    kept = {name: value for name, value in written.items() if name != "control_url"}
    return make_target(standard, {"timeout_seconds": PATIENT_SECONDS, **kept, **given})


def _listen(recorder: "Recorder", door: "Door", seconds: float | None, *, is_tapping: bool) -> None:
    import math
    from contextlib import ExitStack

    import tomli_w

    from roadproof.cli.serve import awaiting_stop
    from roadproof.recording.proxy import Proxy
    from roadsim.runtime.certificates import authority_pem
    from roadwire.files import write_whole

    session = recorder.session
    # The file is made only once the port is ours, and closed only once the proxy is.
    with awaiting_stop() as wait, ExitStack() as recording, Proxy(recorder, door) as proxy:
        recording.enter_context(recorder)
        keys = {"url": proxy.url}
        if door.is_secure or recorder.dialect.diverts:
            keys["ca_file"] = str((ca_file := session.path.with_name(f"{session.path.stem}-ca.pem")).resolve())
            write_whole(ca_file, authority_pem())
        print(f"Recording {session.target.url} in {session.path}. Give the client:")
        print("".join(f"  {line}\n" for line in tomli_w.dumps(keys).splitlines()), end="")
        print("Ready. Ctrl-C stops it.", flush=True)
        tapped = proxy.tap() if is_tapping else None
        wait(seconds or math.inf, lambda: recorder.trouble.done() or (tapped is not None and tapped.is_set()))
