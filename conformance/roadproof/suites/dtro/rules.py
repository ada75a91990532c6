"""What must hold of any reply, whichever scenario asked for it."""

from collections.abc import Iterator

from roadproof.engine.checks import Check, check
from roadproof.engine.contract import Contract
from roadproof.engine.exchange import Exchange
from roadproof.engine.suite import Rule
from roadwire.dtro.api import CORRELATION, EVENTS, GET, ICD, ORDER_WRITES, SEARCH, TOKEN, api_in

_SHAPES = {
    TOKEN: "dtro.token.shape",
    **dict.fromkeys((GET, "listOrders"), "dtro.get.shape"),
    **dict.fromkeys(("getSourceHistory", "getProvisionHistory"), "dtro.history.shape"),
    SEARCH: "dtro.search.shape",
    EVENTS: "dtro.events.shape",
    **dict.fromkeys(("listSchemas", "listSchemaVersions", "getSchema"), "dtro.schemas.shape"),
    **dict.fromkeys(("listRules", "listRuleVersions", "getRules"), "dtro.rules.shape"),
    **dict.fromkeys((*ORDER_WRITES, "createProvisions"), "dtro.publish.shape"),
}
_ERROR_MEMBERS = {"message", "errors", "ruleError_0", "schemaVersionError", "fault"}
RULED = frozenset([*_SHAPES.values(), "dtro.replies.orderly", "dtro.replies.error-body", "dtro.correlation.echoed"])


def rules_in(edition: str) -> tuple[Rule, ...]:
    contract = Contract(api := api_in(edition))

    def shape(exchange: Exchange) -> Iterator[Check]:
        requirement = _SHAPES.get(exchange.operation or "")
        if not (requirement and exchange.is_success):
            return
        if api.operations[exchange.operation or ""].reply_schema(exchange.status):
            envelope = contract.judge_json(requirement, exchange)
            mistakes = [] if exchange.json_error else contract.mistakes(exchange)
            if envelope.outcome != "held" or not mistakes:
                yield envelope
            yield from (mistake.breaking(requirement) for mistake in mistakes)

    return (shape, _orderly, _error_body, *([_correlation] if edition == ICD else []))


def _orderly(exchange: Exchange) -> Iterator[Check]:
    if exchange.operation:
        expected = "a success, or a refusal with 4xx"
        yield check("dtro.replies.orderly", exchange.status < 500, expected=expected, observed=exchange.summary)


def _error_body(exchange: Exchange) -> Iterator[Check]:
    if exchange.status in (400, 404, 409) and exchange.operation not in (TOKEN, None):
        says_why = isinstance(exchange.json, dict) and _ERROR_MEMBERS & exchange.json.keys()
        expected = "a JSON object with message, errors or ruleError_0"
        yield check("dtro.replies.error-body", says_why, expected=expected, observed=exchange.summary)


def _correlation(exchange: Exchange) -> Iterator[Check]:
    """What the gateway answers by itself never meets the service."""
    sent, echoed = exchange.request_headers.get(CORRELATION), exchange.headers.get(CORRELATION)
    if sent and exchange.is_success and exchange.operation != TOKEN:
        observed = "another id" if echoed else "no such header"
        yield check(
            "dtro.correlation.echoed", echoed == sent, expected="the request's X-Correlation-ID", observed=observed
        )
