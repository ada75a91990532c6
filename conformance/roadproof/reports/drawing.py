"""Scales a figure to the page."""

import math
from dataclasses import dataclass

from roadproof.engine.figures import Plan

WIDTH, MAX_HEIGHT, MARGIN = 900, 640, 36


def round_step(extent: float) -> float:
    """The greatest of 1, 2, 5, 10 and so on that is within it."""
    power = 10.0 ** math.floor(math.log10(max(extent, 0.001)))
    return max(step * power for step in (1, 2, 5) if step == 1 or step * power <= extent)


@dataclass(frozen=True)
class Frame:
    left: float
    top: float
    scale: float
    """Pixels to the metre."""
    height: int

    @classmethod
    def around(cls, plan: Plan) -> "Frame":
        xs, ys = zip(*([point for shape in plan.shapes for point in shape.points] or [(0, 0)]), strict=True)
        across, up = max(max(xs) - min(xs), 10), max(max(ys) - min(ys), 10)
        scale = min((WIDTH - 2 * MARGIN) / across, (MAX_HEIGHT - 2 * MARGIN) / up)
        left = (min(xs) + max(xs)) / 2 - WIDTH / 2 / scale
        return cls(left, max(ys) + MARGIN / scale, scale, round(up * scale) + 2 * MARGIN)

    def at(self, point: tuple[float, float]) -> tuple[float, float]:
        return round((point[0] - self.left) * self.scale, 1), round((self.top - point[1]) * self.scale, 1)

    def path(self, points: tuple[tuple[float, float], ...]) -> str:
        return " ".join("{},{}".format(*self.at(point)) for point in points)

    @property
    def bar_metres(self) -> float:
        return round_step(WIDTH / 5 / self.scale)
