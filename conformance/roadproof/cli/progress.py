"""Progress on stderr: a bar in a terminal, and a line for each new stage in a log."""

from typing import Self

from rich import progress

from roadproof.reports.console import new_console


class Progress:
    def __init__(self, total: int, unit: str) -> None:
        self._console = new_console(stderr=True)
        self._bar = progress.Progress(
            progress.SpinnerColumn("line"),
            progress.BarColumn(24),
            progress.MofNCompleteColumn(),
            progress.TimeElapsedColumn(),
            progress.TextColumn("{task.description}", markup=False),
            console=self._console,
            transient=True,
            disable=not self._console.is_terminal,
        )
        self._task = self._bar.add_task("Starting", total=total)
        self._total, self._unit, self._done = total, unit, 0
        self._stages: set[str] = set()

    def __enter__(self) -> Self:
        if self._bar.disable:
            self._console.print(f"Running {self._total} {self._unit}")
        else:
            self._bar.start()
        return self

    def __exit__(self, *_: object) -> None:
        if not self._bar.disable:
            self._bar.stop()

    def advance(self, stage: str) -> None:
        self._done += 1
        self._bar.update(self._task, advance=1, description=stage)
        if self._bar.disable and stage not in self._stages:
            self._stages.add(stage)
            self._console.print(f"[{self._done:{len(str(self._total))}}/{self._total}] {stage}")
