from contextlib import ExitStack

import pytest

from udap_peers import Broker


@pytest.fixture
def start():
    with ExitStack() as stack:
        yield lambda **settings: Broker(stack, **settings)
