"""Fuzzes every parser that Roadproof has with atheris, each for a bounded time.

Any input must give a finding or an InputError. What crashes or hangs is left in --keep, to become a test.
"""

import argparse
import json
import random
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import atheris

if "--one" in sys.argv:
    atheris.instrument_imports(include=["roadwire", "roadproof"]).__enter__()

from roadproof.conversion.lines import Conversion
from roadproof.engine.baseline import load_baseline
from roadproof.engine.clients.processes import as_text
from roadproof.engine.documents import sort_out
from roadproof.engine.jobs import Job, Paper
from roadproof.engine.ledger import Ledger
from roadproof.engine.own import read_features
from roadproof.engine.recipes import load_result
from roadproof.engine.results import combine
from roadproof.engine.target import load_target
from roadproof.engine.target_template import target_template
from roadproof.recording.judging import jobs_for, judge_recordings
from roadproof.recording.reading import find_recordings
from roadproof.standard import Standard, find_standard, standard_names
from roadsim.runtime.clients import BackgroundClient
from roadsim.runtime.host import Host
from roadsim.runtime.simulator import Launch
from roadwire import datagrams, tcpstreaming
from roadwire.errors import InputError

HANG_SECONDS = 20
ODD_VALUES = (None, True, 0, -1, 0.5, 1e308, 10**30, "", "x", "\ud800", [], {}, [[]], [None], {"": {}})
STORED = Path(__file__).resolve().parents[1] / "tests" / "stored"


@dataclass(frozen=True)
class Parser:
    read: Callable[[Path], object]
    seeds: Callable[[Path], Iterable[bytes]]
    """Given a scratch folder."""


def read_stream(path: Path) -> None:
    data = path.read_bytes()
    whole, decoder, cut = tcpstreaming.Decoder().events(data), tcpstreaming.Decoder(), sum(data[:3]) % 7 + 1
    assert whole == [each for at in range(0, len(data), cut) for each in decoder.events(data[at : at + cut])]
    for event in whole:
        tcpstreaming.describe(event)
    datagrams.decode_monitor_payload(data)


def stream_seeds(_: Path) -> Iterator[bytes]:
    for kind in range(10):
        yield tcpstreaming.VERSION + tcpstreaming.frame(bytes([kind]) + b"A" * 24) + tcpstreaming.frame(b"\0")


def validate(standard: Standard, kind: str, path: Path) -> None:
    with suppress(InputError):
        sort_out([path], STANDARDS, None, print)
    judge, paper = standard.load_judge(), Paper(path, kind)
    judge(standard.edition(judge.edition_of(path)), {}, [paper]).judge(paper)
    if standard.name == "vlog":
        list(Conversion(path, None, "UTC", lambda _: None).lines("json"))


def specimens(standard: Standard, kind: str, folder: Path) -> Iterator[bytes]:
    made = standard.load_specimens()
    for edition in standard.editions:
        yield made(folder, edition, 1, ()).content(kind)[:60_000]


def validate_recording(path: Path) -> None:
    for job in jobs_for(find_recordings([path], None, None, None), {}, repeated=[]):
        judge_recordings(job, (ledger := Ledger(job)).add)
        assert "crashed" not in (cause := ledger.run().cause or ""), cause


def recording_seeds(folder: Path) -> Iterator[bytes]:
    """The stored ones, and a moment of each reference client's traffic."""
    yield from files(STORED, "*.har")(folder)
    for standard in (each for each in STANDARDS if each.clients):
        path = folder / f"{standard.name}.har"
        with Host(standard.load_simulator(), Launch()) as host:
            command = [sys.executable, "-m", "roadproof", "record", standard.name, "--upstream", host.target["url"]]
            with subprocess.Popen(
                [*command, "--port=0", "--duration=1", "-o", path], cwd=folder, stdout=subprocess.PIPE, text=True
            ) as proxy:
                url = next(found[1] for line in proxy.stdout or () if (found := re.search(r'url = "(.*)"', line)))
                client = BackgroundClient(
                    standard.load_client()(as_text(host.target | {"url": url}), standard.clients.roles[0])
                )
                proxy.communicate()
                client.stop()
        yield path.read_bytes()


def mutate(data: bytes, max_size: int, seed: int) -> bytes:
    """Changing bytes mostly breaks JSON at once, so JSON has its values changed too."""
    chance = random.Random(seed)
    try:
        node = holder = [json.loads(data)]
    except (ValueError, RecursionError):
        return bytes(atheris.Mutate(data, max_size))
    if chance.random() < 0.15:
        return bytes(atheris.Mutate(data, max_size))
    while True:
        key = chance.choice(list(node) if isinstance(node, dict) else range(len(node)))
        if not (isinstance(node[key], dict | list) and node[key]) or chance.random() < 0.1:
            break
        node = node[key]
    if isinstance(node[key], str) and chance.random() < 0.7:
        text = node[key].encode(errors="replace")
        node[key] = mutate(text, len(text) + 40, seed + 1).decode(errors="replace")
    elif isinstance(node, dict) and chance.random() < 0.3:
        del node[key]
    else:
        node[key] = chance.choice(ODD_VALUES)
    return json.dumps(holder[0]).encode()[:max_size]


def target_seeds(standard: Standard, _: Path) -> list[bytes]:
    lines = (line for line in target_template(standard).splitlines() if " = " in line and "${" not in line)
    return ["\n".join(line.removeprefix("# ") for line in lines if "pem" not in line and ".key" not in line).encode()]


def result_seeds(_: Path) -> list[bytes]:
    run = Ledger(Job(STANDARDS[0], STANDARDS[0].editions[0])).run()
    document = json.loads(combine([run]).to_json())
    del document["runs"][0]["requirements"][2:]
    return [json.dumps(document).encode()]


def files(folder: Path, pattern: str) -> Callable[[Path], list[bytes]]:
    return lambda _: [each.read_bytes() for each in folder.rglob(pattern)]


STANDARDS = [find_standard(name) for name in standard_names()]
PARSERS = {
    "tcpstreaming": Parser(read_stream, stream_seeds),
    "recording": Parser(validate_recording, recording_seeds),
    "baseline": Parser(load_baseline, files(STORED, "baseline*.toml")),
    "result": Parser(load_result, result_seeds),
    "feature": Parser(read_features, files(STANDARDS[0].features.parent, "example/*.feature")),
    **{f"target-{s.name}": Parser(partial(load_target, s), partial(target_seeds, s)) for s in STANDARDS},
    **{
        kind: Parser(partial(validate, each, kind), partial(specimens, each, kind))
        for each in STANDARDS
        for kind, _ in (each.documents.kinds if each.documents else ())
    },
}


def fuzz(name: str, seconds: int, keep: Path, scratch: Path) -> None:
    parser, path, corpus = PARSERS[name], scratch / "input", scratch / "corpus"
    corpus.mkdir()

    def try_one(data: bytes) -> None:
        path.write_bytes(data)
        with suppress(InputError):
            parser.read(path)

    for number, seed in enumerate(parser.seeds(scratch)):
        (corpus / str(number)).write_bytes(seed)
        try_one(seed)
    options = [f"-max_total_time={seconds}", f"-timeout={HANG_SECONDS}", f"-artifact_prefix={keep}/{name}-"]
    atheris.Setup([name, str(corpus), *options, "-print_final_stats=1"], try_one, custom_mutator=mutate)
    atheris.Fuzz()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="PARSER", help=f"By default all: {', '.join(PARSERS)}.")
    parser.add_argument("--seconds", type=int, default=60)
    parser.add_argument("--keep", type=Path, default=Path("reports", "fuzzing"))
    parser.add_argument("--one", type=Path, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if unknown := set(options.names) - PARSERS.keys():
        parser.error(f"there is no parser {min(unknown)}")
    options.keep.mkdir(parents=True, exist_ok=True)
    if options.one:
        fuzz(options.names[0], options.seconds, options.keep, options.one)
    failures = 0
    for name in options.names or PARSERS:
        # libFuzzer ends its process.
        with tempfile.TemporaryDirectory() as scratch:
            arguments = [name, f"--seconds={options.seconds}", f"--keep={options.keep}", f"--one={scratch}"]
            done = subprocess.run(
                [sys.executable, __file__, *arguments], capture_output=True, text=True, errors="replace"
            )
        runs = next((line.split()[-1] for line in done.stderr.splitlines() if "executed_units" in line), "no")
        print(f"{name}: {runs} inputs, {'FAILED' if done.returncode else 'no crash and no hang'}", flush=True)
        if done.returncode:
            failures += 1
            print(done.stdout[-2500:], done.stderr[-500:])
    return int(bool(failures))


if __name__ == "__main__":
    sys.exit(main())
