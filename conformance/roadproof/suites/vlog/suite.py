"""Puts the V-Log suite together. A controller is watched once, and every scenario reads that watch."""

from roadproof.engine.scene import Scene
from roadproof.engine.steps import Steps
from roadproof.engine.suite import Suite
from roadproof.engine.tally import Tally
from roadproof.suites.vlog.watch import Watch

STEPS = Steps()


class _Watched:
    tally: Tally | None = None


@STEPS.when("the controller is watched")
def watch(scene: Scene) -> None:
    watched = scene.stage.memory(_Watched)
    if watched.tally is None:
        watching = Watch(scene.stage)
        scene.stage.waiter.run(watching.run())
        watched.tally = watching.tally


@STEPS.then("its stream keeps the rule")
def keeps_the_rule(scene: Scene) -> None:
    """Records what the watch showed of the scenario's requirement."""
    tally = scene.stage.memory(_Watched).tally or Tally()
    scene.adopt(tally)
    scene.figures += tally.figures


SUITE = Suite(api=None, steps=STEPS, actor=lambda scene: scene, preflight=watch)
