"""What filters look at, in memory and by column, so that any search is a few passes over arrays."""

from array import array
from collections.abc import Mapping
from typing import Any

import numpy
from numpy.typing import NDArray

Mask = NDArray[numpy.bool_]
NUMBERS = ("created", "updated", "deleted", "creator", "owner", "first_start", "first_end", "expires", "x", "y")
"""An absent one is NaN, of which no comparison holds."""
TEXTS = ("name", "regulation_types", "vehicle_types", "reporting_points", "place_types")
"""Each is text, or a tuple of names. Orders that share a value share its code."""


class Index:
    """Row n is the order with the number n + 1."""

    def __init__(self) -> None:
        self.size = 0
        self._numbers: NDArray[numpy.float64] = numpy.empty((len(NUMBERS), 0))
        self._codes: NDArray[numpy.intp] = numpy.empty((len(TEXTS), 0), numpy.intp)
        self._values: list[dict[Any, int]] = [{} for _ in TEXTS]
        self._boxes = array("d")

    def put(self, number: int, values: Mapping[str, Any]) -> None:
        if number > self._numbers.shape[1]:
            room = (0, 0), (0, number)
            self._numbers, self._codes = numpy.pad(self._numbers, room), numpy.pad(self._codes, room)
        self.size = max(self.size, number)
        self._numbers[:, number - 1] = [values[name] for name in NUMBERS]
        pairs = zip(TEXTS, self._values, strict=True)
        self._codes[:, number - 1] = [known.setdefault(values[name], len(known)) for name, known in pairs]
        for box in values["boxes"]:
            self._boxes.extend((number - 1, *box))

    def __getitem__(self, name: str) -> NDArray[numpy.float64]:
        column: NDArray[numpy.float64] = self._numbers[NUMBERS.index(name), : self.size]
        return column

    def every(self) -> Mask:
        return numpy.ones(self.size, numpy.bool_)

    def having(self, name: str) -> Mask:
        return ~numpy.isnan(self[name])

    def containing(self, name: str, part: str) -> Mask:
        column = TEXTS.index(name)
        matches = numpy.array([part in value for value in self._values[column]], numpy.bool_)
        return matches[self._codes[column, : self.size]]

    def near(self, west: float, south: float, east: float, north: float) -> Mask:
        """The orders that may have a shape in the box. The shapes that an update replaced still count."""
        rows, wests, souths, easts, norths = numpy.frombuffer(self._boxes).reshape(-1, 5).T
        found = ~self.every()
        found[rows[(easts >= west) & (norths >= south) & (wests <= east) & (souths <= north)].astype(int)] = True
        return found
