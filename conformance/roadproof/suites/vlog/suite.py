"""Puts the V-Log suite together."""

from roadproof.engine.scene import Scene
from roadproof.engine.steps import steps_in
from roadproof.engine.suite import Suite
from roadproof.suites.vlog import steps
from roadproof.suites.vlog.steps.watching import watch


def preflight(scene: Scene) -> None:
    if not scene.stage.job.features:
        watch(scene)


SUITE = Suite(api=None, steps=steps_in(steps), actor=lambda scene: scene, preflight=preflight)
