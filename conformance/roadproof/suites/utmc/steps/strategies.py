"""Steps that watch a strategy's status and its change time."""

from datetime import datetime, timedelta
from urllib.parse import quote

from roadproof.engine.checks import Blocked
from roadproof.engine.steps import Steps
from roadproof.suites.utmc.messages import Reading
from roadproof.suites.utmc.requester import Requester
from roadwire.jsontext import member

STEPS = Steps()
_TRIGGER_FOR = {"active": "enabled", "inactive": "disabled"}


def _changed_at(reading: Reading | None) -> datetime:
    if reading is None or reading.changed_at is None:
        raise Blocked("The strategy has no change time that can be read.")
    return reading.changed_at


def _tick_seconds(reading: Reading) -> float:
    """How long to wait so that a new change time would differ, however coarse the target's times are."""
    moment = _changed_at(reading)
    is_recent = reading.published_at and abs(reading.published_at - moment) < timedelta(days=1)
    return 0.05 if moment.microsecond else 61.0 if moment.second == 0 and is_recent else 1.05


def _drive(requester: Requester, state: str) -> Reading:
    requester.require_accepted(requester.set_trigger(_TRIGGER_FOR[state]))
    reading = requester.await_state(state)
    if reading.state != state:
        raise Blocked(f"{requester.strategy} did not become {state} within settle_seconds. Check that and activates.")
    requester.memory.settled_trigger, requester.memory.moving_until = _TRIGGER_FOR[state], 0.0
    return reading


@STEPS.given("the trigger has made the strategy {state}", state=_TRIGGER_FOR)
def make_strategy(requester: Requester, state: str) -> None:
    requester.scene.need("activates")
    requester.scene.need_writes()
    requester.await_calm()
    requester.noted = _drive(requester, state)


@STEPS.given("the strategy's change time is noted")
def note_change_time(requester: Requester) -> None:
    requester.await_calm()
    requester.noted = requester.read()


@STEPS.when("a moment passes")
def moment_passes(requester: Requester) -> None:
    if requester.noted:
        requester.scene.wait(min(_tick_seconds(requester.noted), 1.05))


@STEPS.when("the trigger makes the strategy {state}", state=_TRIGGER_FOR)
def trigger_makes(requester: Requester, state: str) -> None:
    _drive(requester, state)


@STEPS.when("an operator holds the strategy inactive")
def operator_overrides(requester: Requester) -> None:
    scene, path = requester.scene, f"/strategies/{quote(requester.strategy, safe='')}"
    before = member(scene.control("GET", path), "override")
    scene.defer(lambda: scene.control("PATCH", path, {"override": before}))
    scene.control("PATCH", path, {"override": "inactive"})
    requester.memory.settled_trigger = None


@STEPS.then("the strategy becomes {state}", state=_TRIGGER_FOR)
def strategy_becomes(requester: Requester, state: str) -> None:
    requester.require_accepted(requester.reply)
    reading = requester.await_state(state)
    if reading.state == "_extended" or (reading.state != state and member(reading.entry, "errorMessage")):
        raise Blocked(f"Something other than the trigger holds {requester.strategy}: {reading.entry}. Check activates.")
    expected = f"{state} within {requester.settle_seconds:g} s (settle_seconds)"
    requester.scene.expect(reading.state == state, expected=expected, observed=f"still {reading.state}")
    requester.memory.settled_trigger, requester.memory.moving_until = _TRIGGER_FOR[state], 0.0


@STEPS.then("the strategy is no longer reported as active")
def no_longer_active(requester: Requester) -> None:
    reading = requester.scene.poll(requester.read, lambda each: each.state != "active", requester.settle_seconds)
    requester.scene.expect(reading.state != "active", expected="inactive", observed="active, like its trigger")


@STEPS.then("the strategy stays {state}", state=_TRIGGER_FOR)
def strategy_stays(requester: Requester, state: str) -> None:
    if accepted := [reply for reply in requester.replies if not reply.is_refusal]:
        raise Blocked(f"An update that should be refused got {accepted[0].status}.")
    reading = requester.scene.poll(requester.read, lambda each: each.state != state, requester.settle_seconds)
    observed = (
        f"{reading.state} after the update was refused with {requester.reply.status}"
        if requester.replies
        else str(reading.state)
    )
    requester.scene.expect(reading.state == state, expected=f"still {state}", observed=observed)
    requester.memory.moving_until = 0.0


@STEPS.then("the change time has moved forward")
def change_time_moved(requester: Requester) -> None:
    before, reading = _changed_at(requester.noted), requester.read()
    if _changed_at(reading) == before:
        # Both changes may have fallen within one tick of a coarse clock.
        requester.scene.wait(_tick_seconds(reading))
        reading = _drive(requester, "inactive" if reading.state == "active" else "active")
    observed = f"{reading.change_text} after the strategy became {reading.state}"
    requester.scene.expect(
        _changed_at(reading) > before, expected=f"a time after {before.isoformat()}", observed=observed
    )


@STEPS.then("the change time has stayed the same")
def change_time_stayed(requester: Requester) -> None:
    noted = requester.noted
    before = _changed_at(noted)
    wait = requester.settle_seconds if requester.replies else 0
    reading = requester.scene.poll(requester.read, lambda each: each.changed_at != before, wait)
    if noted is None or reading.state != noted.state:
        raise Blocked(f"{requester.strategy} changed its status by itself while its change time was watched.")
    expected = f"still {noted.change_text}, as the strategy stayed {reading.state}"
    requester.scene.expect(_changed_at(reading) == before, expected=expected, observed=str(reading.change_text))
