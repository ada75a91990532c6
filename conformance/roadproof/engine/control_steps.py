"""Steps that every standard has: the clock, the faults, and any other call of the control API."""

import re
import time
from datetime import UTC, datetime, timedelta

from roadproof.engine.checks import Blocked
from roadproof.engine.scene import Scene
from roadproof.engine.steps import Steps
from roadwire.errors import InputError
from roadwire.jsontext import JsonError, member, parse_json
from roadwire.times import format_time, parse_duration, parse_time

STEPS = Steps()
"""Their actor is the scene itself. A suite's step of the same words comes first."""
MAX_WAIT_SECONDS = 3600
_UNITS = {"second": 1, "minute": 60, "hour": 3600, "day": 86_400, "week": 604_800}


def _seconds(text: str, start: datetime) -> float:
    if plain := re.fullmatch(r"(\d{1,9}(?:\.\d+)?|an?) (second|minute|hour|day|week)s?", text, re.ASCII):
        return (1.0 if plain[1] in ("a", "an") else float(plain[1])) * _UNITS[plain[2]]
    if (length := parse_duration(text.upper(), start)) is None:
        raise InputError(f'"{text}" is no length of time. Write one such as 90 seconds, 2 days or PT90S.')
    return length.total_seconds()


def _clock(scene: Scene) -> datetime:
    """Reads it, and sees to it that it is put back."""
    scene.need_writes()
    if (before := parse_time(member(scene.control("GET", "/clock"), "now"))) is None:
        raise Blocked("The control API's clock gives no time. Check control_url.")
    since = time.monotonic()

    def put_back() -> None:
        scene.control("POST", "/clock", {"now": format_time(before + timedelta(seconds=time.monotonic() - since))})

    scene.defer(put_back)
    return before


@STEPS.given("the clock is set to {moment}")
@STEPS.when("the clock is set to {moment}")
def set_clock(scene: Scene, moment: str) -> None:
    """Such as 2030-01-31T08:00:00Z. The clock is put back when the scenario ends."""
    if parse_time(text := moment.strip('"')) is None:
        raise InputError(f'"{text}" is no time. Write one with its offset, such as 2030-01-31T08:00:00Z.')
    _clock(scene)
    scene.control("POST", "/clock", {"now": text})


@STEPS.given("the clock advances by {duration}")
@STEPS.when("the clock advances by {duration}")
def advance_clock(scene: Scene, duration: str) -> None:
    """Such as 90 seconds, 2 days or P1M. What fell due happens."""
    scene.control("POST", "/clock", {"advance": f"PT{_seconds(duration.strip(chr(34)), _clock(scene)):.3f}S"})


@STEPS.given("we wait for {duration}")
@STEPS.when("we wait for {duration}")
def wait(scene: Scene, duration: str) -> None:
    """In real time, so it needs no control API. At most an hour."""
    if (seconds := _seconds(duration.strip('"'), datetime.now(UTC))) > MAX_WAIT_SECONDS:
        raise InputError(f'"{duration}" is more than an hour. Advance the clock instead.')
    scene.wait(seconds)


@STEPS.given("the fault {name} is switched on")
@STEPS.when("the fault {name} is switched on")
def switch_fault_on(scene: Scene, name: str) -> None:
    """Until the scenario ends. `roadproof serve STANDARD --list` has their names."""
    before = member(scene.control("GET", "/faults"), "active") or []
    scene.control("PUT", "/faults", {"active": [*before, name.strip('"')]})
    scene.defer(lambda: scene.control("PUT", "/faults", {"active": before}))


@STEPS.given("the control API gets {method} /{path} with {body}", method=("POST", "PUT", "PATCH"))
@STEPS.when("the control API gets {method} /{path} with {body}", method=("POST", "PUT", "PATCH"))
def call_control(scene: Scene, method: str, path: str, body: str) -> None:
    """The body is JSON. What it changes is not put back."""
    try:
        document = parse_json(body)
    except JsonError as error:
        raise InputError(f"{body} is {error}.") from None
    scene.control(method, "/" + path.removeprefix("_sim/"), document)
