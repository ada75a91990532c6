"""The service's interface in each edition."""

import json
from functools import cache

from roadwire.data import data_dir
from roadwire.openapi import Api, api_of
from roadwire.yamltext import load_yaml

CURRENT, ICD = "current", "icd-2.3"
TOKEN, SEARCH, EVENTS, GET = "getToken", "search", "getEvents", "getOrder"
ORDER_WRITES = ("createFromBody", "createFromFile", "updateFromBody", "updateFromFile")
WRITES = (*ORDER_WRITES, "deleteOrder", "createProvisions", "updateProvision", "deleteProvision")
CORRELATION = "x-correlation-id"
MAX_PAGE_SIZE = 50


@cache
def api_in(edition: str) -> Api:
    # Through JSON, so that no two parts are one object.
    document = json.loads(json.dumps(load_yaml(data_dir("specs") / "dtro" / "openapi.yaml")))
    differences = document.pop(f"x-{ICD}")
    document["components"]["schemas"] |= differences if edition == ICD else {}
    document["info"]["version"] = edition
    for path, item in list(document["paths"].items()):
        if any(isinstance(each, dict) and each.get("x-edition", edition) != edition for each in item.values()):
            del document["paths"][path]
    return api_of(document)
