"""The report folder."""

import tempfile
from collections.abc import Mapping
from pathlib import Path

from roadproof.engine.recipes import REPLAY, SHARD
from roadproof.engine.results import Result
from roadproof.reports.allure import render_allure
from roadproof.reports.junit import render_junit
from roadproof.reports.pages import render_html, render_markdown
from roadwire.errors import InputError
from roadwire.files import read_text, write_whole

DIFFERENCES = "differences.json"
_VIEWS = {
    "result.json": Result.to_json,
    "junit.xml": render_junit,
    "summary.md": render_markdown,
    "report.html": render_html,
}
_ALLURE_FILES = ("*-result.json", "*-container.json", "*-attachment.*")


class ReportFolder:
    def __init__(self, path: Path) -> None:
        self.page = path / "report.html"
        self.allure_dir = path.resolve() / "allure-results"
        self._path = path

    def clear(self) -> None:
        """Removes our own earlier files and no others, so that a run which dies leaves no old pass behind."""
        try:
            self.allure_dir.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=self._path).close()
            for name in (*_VIEWS, REPLAY, SHARD, DIFFERENCES):
                (self._path / name).unlink(missing_ok=True)
            for pattern in _ALLURE_FILES:
                self._remove_allure(pattern)
        except OSError as error:
            raise InputError(f"{self._path}: cannot hold the report: {error.strerror}. Set --report-dir.") from None

    def write(self, result: Result) -> None:
        # Containers list pytest's fixtures, which tell a reader nothing.
        self._remove_allure("*-container.json")
        for name, render in _VIEWS.items():
            write_whole(self._path / name, render(result))

    def keep(self, files: Mapping[str, str]) -> None:
        for name, text in files.items():
            write_whole(self._path / name, text)

    def adopt_allure(self, other: Path) -> None:
        """Copies the Allure results of another report folder."""
        for path in (each for pattern in _ALLURE_FILES for each in (other / self.allure_dir.name).glob(pattern)):
            write_whole(self.allure_dir / path.name, read_text(path))

    def write_allure(self, result: Result) -> None:
        """For a run with no scenarios, which allure-pytest never sees."""
        for name, text in render_allure(result):
            write_whole(self.allure_dir / name, text)

    def _remove_allure(self, pattern: str) -> None:
        for path in self.allure_dir.glob(pattern):
            path.unlink()
