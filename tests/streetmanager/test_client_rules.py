"""How far the simulator's refusals are held against a client."""

import pytest

from roadproof.engine.exchange import Exchange
from roadproof.suites.streetmanager.client import rules
from streetmanager_users import GRANT

REASON = {"permit_alteration_reason": "Sample."}


def seen(reply, operation):
    request = reply.request
    return Exchange(request.method, str(request.url), reply.status_code, body=reply.content, operation=operation)


def test_only_a_refusal_that_a_source_backs_fails_a_client(users):
    def outcomes(operation, *request):
        return [each.outcome for each in rules.judge_transition(seen(users.send(*request), operation))]

    work, permit = users.apply(work_type="immediate", immediate_risk=True)
    marking = "markUnderAssessment", "PUT", f"{permit}/under-assessment", {}, "authority"
    imposing = "imposeChange", "POST", f"{permit}/alterations/impose", REASON, "authority"
    applying = "createPermit", "POST", f"{work}/permits", users.restated()
    assert outcomes(*marking) + outcomes(*marking) == ["held", "caution"]
    assert outcomes(*imposing) + outcomes(*applying) == ["broken", "broken"]
    users.do("PUT", f"{permit}/assessment", GRANT, "authority")
    users.do("POST", f"{permit}/alterations", users.restated(work_type="immediate", immediate_risk=True) | REASON)
    assert outcomes(*imposing) == ["caution"]
    users.do("PUT", f"{permit}/assessment", {"assessment_status": "revoked", "revoke_reason": "Sample."}, "authority")
    assert outcomes(*applying) == ["caution"]


@pytest.mark.parametrize(
    ("operation", "path", "outcome"),
    [
        ("listPlans", "v5/reporting/forward-plans?forward_plan_status=closed", "caution"),
        ("listPlans", "v6/reporting/forward-plans?forward_plan_status=closed", "broken"),
        ("listPlans", "v5/reporting/forward-plans?forward_plan_status=shut", "broken"),
        ("listPermitChallenges", "v5/reporting/permits/duration-challenges?sort_column=date_created", "caution"),
        ("listPermitChallenges", "v6/reporting/permits/duration-challenges?sort_column=date_created", "broken"),
        ("pollUpdates", "v5/event/works/updates?update_id=1&page_size=251", "broken"),
        ("pollUpdates", "v5/event/works/updates", "caution"),
    ],
)
def test_a_refused_query_fails_only_by_what_is_known_of_its_version(users, operation, path, outcome):
    reply = users.send("GET", users.target["url"].removesuffix("v5") + path)
    checks = rules.judge_request(seen(reply, operation))
    assert [each.outcome for each in checks if each.requirement == rules.QUERIES] == [outcome]
