"""Judges stored routes."""

import re
from pathlib import Path
from typing import Any

from roadproof.engine.documents import Judge
from roadproof.engine.jobs import Paper
from roadproof.engine.results import Place
from roadproof.engine.tally import Tally
from roadproof.suites.routes import STANDARD
from roadproof.suites.routes.rem import reading, rules
from roadproof.suites.routes.rem.drawing import draw
from roadproof.suites.routes.rem.reading import Reading
from roadwire.errors import InputError
from roadwire.files import read_start, read_text
from roadwire.jsonplaces import locate
from roadwire.jsontext import JsonError, JsonLimitError, json_path, member, parse_json
from roadwire.routes.editions import DRAFT_1, EDITIONS, FIRST

PREFIX = "routes.document."
_START_BYTES = 2**22
_OPENING = re.compile(rb"[\xef\xbb\xbf\xff\xfe\s]*\{")
_ROLE = re.compile(rb'"(featureType|type)"\s*:\s*"((route )?overview|start|segment|end)"', re.IGNORECASE)
_RECORDED = ("response", "body")
"""Where a recorded exchange has its route."""


class RouteJudge(Judge):
    @staticmethod
    def recognise(path: Path) -> str | None:
        start = read_start(path, _START_BYTES).replace(b"\0", b"")
        is_route = _ROLE.search(start) or (b'"length_m"' in start and b'"Feature' in start)
        return "route" if _OPENING.match(start) and is_route else None

    @staticmethod
    def edition_of(path: Path) -> str | None:
        try:
            return edition_of_route(_route_in(parse_json(read_text(path)))[0])
        except JsonError:
            return None

    def judge(self, paper: Paper) -> Tally:
        tally, text, file = Tally(PREFIX), read_text(paper.path), str(paper.path)
        names = [each.id.removeprefix(PREFIX) for each in STANDARD.catalogue().of("document", self.edition)]
        try:
            document, root = _route_in(parse_json(text))
        except JsonLimitError as error:
            raise InputError(f"{file}: is {error}.") from None
        except JsonError as error:
            tally.fail("geojson", "JSON", f"text that is {error}", Place(file, error.line, error.column))
        else:

            def place(path: reading.Path) -> Place:
                [(line, column)] = locate(text, [(*root, *path)])
                return Place(file, line, column, json_path((*root, *path)) or None)

            route = Reading(document, EDITIONS[self.edition])
            is_part = route.is_single and route.edition.is_asynchronous
            tally.add(rules.judge_route(route, rules.Context(), is_part=is_part).checks(locate=place))
            tally.figures += draw(paper.path.name, {"the route": route})
        if tally.broken["geojson"]:
            tally.excuse(names, "blocked", "It is not valid GeoJSON.")
        for name in names:
            tally.excuse([name], "not-applicable", rules.CONDITIONAL.get(name, "No route has such a part."))
        return tally


def edition_of_route(document: Any) -> str:
    """The role's key does not settle it: servers of draft.1 are known to use that of 2021."""
    route = Reading(document, FIRST)
    keys = [each.role_key for each in route.features if each.role]
    if route.is_single or (route.status is not None and keys.count(FIRST.role_key) > len(keys) / 2):
        return FIRST.name
    links = member(route.document, "links")
    signs = [
        DRAFT_1.role_key in keys,
        isinstance(links, list) and any(member(each, "rel") == DRAFT_1.definition_relation for each in links),
        any(DRAFT_1.weight_key in each.properties for each in route.features),
    ]
    return DRAFT_1.name if any(signs) else FIRST.name


def _route_in(document: Any) -> tuple[Any, reading.Path]:
    recorded = None if member(document, "type") else member(document, *_RECORDED)
    return (recorded, _RECORDED) if isinstance(recorded, dict) else (document, ())
