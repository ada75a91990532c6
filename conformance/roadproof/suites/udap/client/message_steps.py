"""Holds the MAPs and SPATs among a client's payloads to the rules that `validate` has."""

import threading
from collections.abc import Iterator, Sequence
from typing import Any

from roadproof.engine.checks import NotApplicable
from roadproof.engine.clients.examiner import Examiner
from roadproof.engine.results import Place
from roadproof.engine.steps import Steps
from roadproof.engine.tally import Tally
from roadproof.junctions.message_rules import Maps, MessageRules
from roadwire.its.codec import is_message

STEPS = Steps()
MAX_MESSAGES = 2000


def judge_messages(payloads: Sequence[bytes], earlier: Maps | None = None) -> Tally | None:
    tally, maps = Tally("udap.client.message."), earlier or Maps()
    messages = list(_messages(payloads))[:MAX_MESSAGES]
    for _, raw in messages:
        maps.learn(raw)
    rules = MessageRules(tally, maps)
    for number, raw in messages:
        rules.take(raw, Place("its payloads", number, text=raw[:150].hex().upper()))
    rules.finish()
    return tally if messages else None


def _messages(payloads: Sequence[bytes]) -> Iterator[tuple[int, bytes]]:
    return ((number, raw) for number, raw in enumerate(payloads, start=1) if is_message(raw))


class _Judged:
    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.tallies: list[Tally | None] = []


@STEPS.then("its MAPs and SPATs keep the rule")
def keep_the_rule(examiner: Examiner[Any]) -> None:
    scene = examiner.scene
    judged = scene.stage.memory(_Judged)
    with judged.lock:
        if not judged.tallies:
            judged.tallies.append(judge_messages(examiner.undisturbed().facts.contents))
    if (tally := judged.tallies[0]) is None:
        raise NotApplicable("The client sent no payload with the header of a MAPEM or a SPATEM.")
    scene.adopt(tally)
    scene.figures += tally.figures
