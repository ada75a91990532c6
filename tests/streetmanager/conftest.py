import pytest

from streetmanager_users import Users
from support import simulator


@pytest.fixture(scope="module")
def host():
    with simulator("streetmanager") as running:
        yield running


@pytest.fixture
def users(host):
    found = Users(host.target)
    with found.http:
        found.control("POST", "/reset").raise_for_status()
        yield found
