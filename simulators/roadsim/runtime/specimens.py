"""Sample documents, sound or with a fault, by which the selftest proves `validate`."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import ClassVar

from roadsim.runtime.deviations import Deviations, Switchboard


class Specimens(ABC):
    deviations: ClassVar[Deviations]

    def __init__(self, folder: Path, edition: str, seed: int, faults: Sequence[str]) -> None:
        self.folder, self.edition, self.seed = folder, edition, seed
        Switchboard([self, *self.parts()]).switch(map(self.deviations.named, faults))

    def parts(self) -> Sequence[object]:
        """What faults wrap, besides its own methods."""
        return ()

    @abstractmethod
    def content(self, kind: str) -> bytes: ...

    def options(self) -> Mapping[str, object]:
        """Those of `validate` that leave nothing out."""
        return {}

    def write(self, kind: str) -> Path:
        path = self.folder / kind
        path.write_bytes(self.content(kind))
        return path
