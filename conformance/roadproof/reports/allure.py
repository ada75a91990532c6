"""Allure results for documents: one test for each requirement."""

import json
import uuid
from collections.abc import Iterator

from roadproof.engine.results import Result
from roadproof.reports import wording

_STATUSES = {"pass": "passed", "warn": "passed", "fail": "failed"}


def render_allure(result: Result) -> Iterator[tuple[str, str]]:
    """Each file's name and text."""
    for run in result.runs:
        for each in run.requirements:
            identity = str(uuid.uuid5(uuid.NAMESPACE_OID, f"{run.edition} {each.id}"))
            test = {
                "uuid": identity,
                "historyId": identity,
                "name": each.id,
                "fullName": f"{run.standard} {run.side}: {each.id}",
                "description": each.summary,
                "status": _STATUSES.get(each.verdict, "broken" if each.gap == "blocked" else "skipped"),
                "statusDetails": {"message": each.reason or "\n".join(map(wording.placed_line, each.findings))},
                "labels": [{"name": name, "value": run.title} for name in ("epic", "parentSuite")],
            }
            yield f"{identity}-result.json", json.dumps(test)
