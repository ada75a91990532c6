import json

import pytest

from support import UTMC_KEYS, http_reply, raw_server, roadproof, write_target


@pytest.fixture(scope="session")
def hostile(tmp_path_factory):
    """A run at a server that echoes our login among markup and terminal codes."""
    folder = tmp_path_factory.mktemp("hostile")

    def answer(request):
        text = f"<script>document.title='ran'</script><img src=x> ]]> \x1b[2J `[a](b)` tide-pool-77 {request.decode()}"
        body = text if request.startswith(b"PUT") else json.dumps({"strategyStatuses": text})
        return [http_reply(200, body.encode())]

    with raw_server(answer) as url:
        values = UTMC_KEYS | {"url": url, "password": "tide-pool-77", "headers": {"X-Key": "key-of-the-gate"}}
        only = "utmc.status.publication,utmc.status.answered,utmc.transport.https,utmc.trigger.acceptance-*"
        return roadproof(folder, "check", "utmc", "--target", write_target(folder, values), "--only", only)
