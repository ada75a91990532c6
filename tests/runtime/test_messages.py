import json

import pytest

from roadsim.runtime.messages import Reply


@pytest.mark.parametrize(
    "text",
    [
        r'{"name":"Tr\u00e9ganna \ud83d\udea7","lanes":[1,2.5,null,true]}',
        r'{"name":"half a pair \ud83d"}',
        "[" * 400 + "]" * 400,
        "123456789012345678901234567890",
    ],
    ids=["beyond ASCII", "lone surrogate", "deep", "long integer"],
)
def test_a_reply_can_echo_any_json_that_a_client_sent(text):
    assert Reply(200, json.loads(text)).content() == text.encode()
