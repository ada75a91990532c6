"""A permit's life as the business rules tell it, and walks through it from a hypothesis state machine.

The model is written from the rules' conditions, and shares nothing with the simulator's table. Where the sources
disagree or are silent it has no opinion, and a walk does not go there.
"""

from dataclasses import dataclass, replace
from functools import cache
from typing import Any, Literal

from roadproof.engine.corpus import recalled
from roadproof.engine.fuzz import GENERATING, fuzz_settings

STEPS_IN_A_WALK = 10
ACTS = {
    "grant the permit": "authority",
    "refuse the permit": "authority",
    "request a modification": "authority",
    "revoke the permit": "authority",
    "cancel the permit": "promoter",
    "start the works": "promoter",
    "stop the works": "promoter",
    "revert the start": "promoter",
    "revert the stop": "promoter",
    "apply for a further permit": "promoter",
}
"""Each with who does it."""


@dataclass(frozen=True)
class Life:
    is_immediate: bool = False
    decision: str | None = None
    is_started: bool = False
    is_stopped: bool = False
    is_cancelled: bool = False

    @property
    def permit_status(self) -> str:
        return "cancelled" if self.is_cancelled else "closed" if self.is_stopped else self.decision or "submitted"

    @property
    def work_status(self) -> str:
        if self.is_cancelled:
            return "cancelled"
        return "completed" if self.is_stopped else "in_progress" if self.is_started else "planned"


Outcome = Life | Literal["refused", "open"]
_SENT_BACK = "permit_modification_request"


def after(life: Life, act: str) -> Outcome:
    is_over = life.is_cancelled or life.is_stopped
    is_on_site = life.is_started and not is_over

    def only_if(condition: object, changed: Life, *, unless_open: object = False) -> Outcome:
        return "open" if unless_open else changed if condition else "refused"

    match act:
        case "grant the permit" | "refuse the permit":
            is_undecided = life.decision in (None, _SENT_BACK) and not life.is_cancelled
            decided = replace(life, decision="granted" if act.startswith("grant") else "refused")
            is_unclear = is_undecided and (life.is_stopped or (life.is_started and decided.decision == "refused"))
            return only_if(is_undecided, decided, unless_open=is_unclear)
        case "request a modification":
            return only_if(life.decision is None and not is_over, replace(life, decision=_SENT_BACK))
        case "revoke the permit":
            return only_if(life.decision == "granted" and not is_over, replace(life, decision="revoked"))
        case "cancel the permit":
            may = (life.is_immediate and life.decision != "revoked") or not life.is_started
            is_unclear = not life.is_started and life.decision in ("refused", "revoked") and not is_over
            return only_if(may and not is_over, replace(life, is_cancelled=True), unless_open=is_unclear)
        case "start the works":
            is_ready = not life.is_started and not is_over
            started = replace(life, is_started=True)
            is_unclear = is_ready and life.decision == _SENT_BACK
            return only_if(is_ready and life.decision in (None, "granted"), started, unless_open=is_unclear)
        case "stop the works":
            # Whether an automatic grant outlives a reverted stop, no source says.
            decision = "granted_auto" if life.is_immediate and life.decision is None else life.decision
            return only_if(is_on_site, replace(life, is_stopped=True, decision=decision))
        case "revert the start":
            may = is_on_site and not life.is_immediate and life.decision != "revoked"
            return only_if(may, replace(life, is_started=False))
        case "revert the stop":
            is_unclear = life.is_stopped and life.decision != "granted"
            return only_if(life.is_stopped, replace(life, is_stopped=False), unless_open=is_unclear)
    is_unclear = not is_over and life.decision == "revoked"
    return only_if(is_over or life.decision == "refused", Life(), unless_open=is_unclear)


Walk = tuple[bool, list[str]]
"""Whether the works are immediate, and what is then tried."""


def at_first(is_immediate: bool) -> Life:
    return Life(is_immediate, is_started=is_immediate)


def walks(count: int, seed: int) -> list[Walk]:
    """They depend on the seed alone, so they are made first and then played."""
    return recalled(lambda: _walks(count, seed))


@cache
def _walks(count: int, seed: int) -> list[Walk]:
    import hypothesis
    from hypothesis import strategies
    from hypothesis.stateful import RuleBasedStateMachine, initialize, rule, run_state_machine_as_test

    found: list[Walk] = []

    class PermitLife(RuleBasedStateMachine):
        @initialize(is_immediate=strategies.sampled_from((False, False, True)))
        def apply(self, is_immediate: bool) -> None:
            self.life, self.acts = at_first(is_immediate), list[str]()
            found.append((is_immediate, self.acts))

        @rule(data=strategies.data())
        def act(self, data: Any) -> None:
            # Every other act is one that must be refused, so that each state is both reached and probed.
            is_legal = len(self.acts) % 2 == 0
            outcomes = {act: after(self.life, act) for act in ACTS}
            fitting = [act for act, to in outcomes.items() if (isinstance(to, Life) if is_legal else to == "refused")]
            if fitting:
                self.acts.append(act := data.draw(strategies.sampled_from(fitting)))
                self.life = outcome if isinstance(outcome := outcomes[act], Life) else self.life

    with GENERATING:
        settings = fuzz_settings(2 * count, stateful_step_count=STEPS_IN_A_WALK + 1)
        run_state_machine_as_test(hypothesis.seed(seed)(PermitLife), settings=settings)
    return sorted(found, key=lambda walk: -len(walk[1]))[:count]
