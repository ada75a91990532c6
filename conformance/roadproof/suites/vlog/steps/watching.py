"""A controller is watched once, and every scenario reads that watch."""

from roadproof.engine.scene import Scene
from roadproof.engine.steps import Steps
from roadproof.engine.tally import Tally
from roadproof.suites.vlog.watch import Watch

STEPS = Steps()


class _Watched:
    tally: Tally | None = None


@STEPS.when("the controller is watched")
def watch(scene: Scene) -> None:
    """For watch_seconds."""
    watched = scene.stage.memory(_Watched)
    # A tester's earlier steps may have changed the controller.
    if watched.tally is None or scene.stage.job.features:
        watching = Watch(scene.stage)
        scene.stage.waiter.run(watching.run())
        watched.tally = watching.tally


@STEPS.then("its stream keeps the rule")
def keeps_the_rule(scene: Scene) -> None:
    """Records what the watch showed of the scenario's requirement."""
    tally = scene.stage.memory(_Watched).tally or Tally()
    scene.adopt(tally)
    scene.figures += tally.figures


@STEPS.then("its stream keeps every rule")
def keeps_every_rule(scene: Scene) -> None:
    tally = scene.stage.memory(_Watched).tally or Tally()
    scene.record(each for each in tally.checks if each.outcome in ("broken", "caution"))
    scene.held.update(tally.held)
    scene.figures += tally.figures
