"""Lends the target's identifiers to scenarios, so that those which overlap never share one."""

import threading
from collections.abc import Sequence

from roadproof.engine.checks import Halt, LeftOut
from roadproof.engine.scene import Scene


class IdentifierPool:
    def __init__(self) -> None:
        self._free: list[str] | None = None
        self._returned = threading.Condition()

    def borrow(self, scene: Scene, count: int) -> list[str]:
        """Waits for that many, and gives them back when the scenario ends."""
        names = distinct(scene.target["tlc_identifiers"])
        if len(names) < count:
            raise LeftOut(f"The target file has fewer than {count} tlc_identifiers.")
        with self._returned:
            if self._free is None:
                self._free = names
            while len(self._free) < count:
                if cause := scene.stage.waiter.stop_cause:
                    raise Halt(cause)
                self._returned.wait(0.2)
            lent, self._free = self._free[:count], self._free[count:]
        scene.defer(lambda: self._give_back(lent))
        return lent

    def _give_back(self, names: list[str]) -> None:
        with self._returned:
            # At the back, which gives a service the most time to let go of them.
            self._free = [*(self._free or ()), *names]
            self._returned.notify_all()


def distinct(identifiers: Sequence[str]) -> list[str]:
    return list({name.upper(): name for name in identifiers}.values())
