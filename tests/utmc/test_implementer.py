import json

import httpx
import pytest

from roadwire.errors import InputError
from support import control, simulator


class Caller:
    def __init__(self, host, name="NORTH", password=None):
        login = (name.lower(), password or f"{name.lower()}-sample")
        self.http, self.name = httpx.Client(base_url=host.target["url"], auth=login, trust_env=False), name

    def statuses(self):
        entries = self.http.get(f"/status/SAMPLESHIRE/{self.name}").json()["strategyStatuses"]
        return {entry["strategy"]["strategyId"]: entry for entry in entries}

    def state(self, strategy):
        return self.statuses()[strategy]["strategyStatus"]["value"]

    def trigger(self, strategy, state="enabled"):
        body = {"triggerState": {"value": state}, "serviceRequester": self.name}
        return self.http.put(f"/trigger/SAMPLESHIRE/{strategy}", json=body)


@pytest.fixture
def host():
    with simulator("utmc") as running:
        yield running


def test_each_requester_sees_only_its_own(host):
    north, south = Caller(host).statuses(), Caller(host, "SOUTH").statuses()
    assert north and south and not north.keys() & south.keys()
    assert Caller(host, "WEST").statuses() == {}


@pytest.mark.parametrize(
    ("password", "strategy", "error"),
    [
        ("wrong", "STR001", "notAuthenticated"),
        (None, "STR999", "strategyIdDoesNotExist"),
        (None, "STR006", "accessDenied"),
        (None, "STR005", "other"),
    ],
)
def test_all_four_errors(host, password, strategy, error):
    reply = Caller(host, password=password).trigger(strategy)
    assert (reply.status_code, reply.json()["triggerUpdateError"]["value"]) == (403, error)


def test_local_conditions_and_an_operator_hold_a_strategy_back(host):
    north = Caller(host)
    before = north.statuses()["STR003"]["strategyChangeStateTime"]
    assert north.trigger("STR003").status_code == 200
    assert (north.state("STR003"), north.statuses()["STR003"]["strategyChangeStateTime"]) == ("inactive", before)
    with control(host) as sim:
        sim.patch("/strategies/STR003", json={"conditions_met": True})
        assert north.state("STR003") == "active"
        assert north.statuses()["STR003"]["strategyChangeStateTime"] > before
        sim.patch("/strategies/STR003", json={"override": "inactive"})
    assert north.state("STR003") == "inactive"


def test_a_late_status_follows_the_clock():
    with simulator("utmc", status_lag_seconds=3600) as host, control(host) as sim:
        north = Caller(host)
        north.trigger("STR001")
        assert north.state("STR001") == "inactive"
        sim.post("/clock", json={"advance": "PT1H"})
        assert north.state("STR001") == "active"


OWN = {
    "implementer": "SAMPLESHIRE",
    "requesters": [{"id": "EAST", "username": "east", "password": "east-sample"}],
    "strategies": [{"id": "A 1/b", "name": "Ring road", "requester": "EAST"}],
}


def test_a_users_own_strategies(tmp_path):
    (tmp_path / "own.JSON").write_text(json.dumps(OWN), encoding="utf-16")
    with simulator("utmc", data=tmp_path / "own.JSON") as host:
        east = Caller(host, "EAST")
        east.trigger("A%201%2Fb")
        assert east.state("A 1/b") == "active"


@pytest.mark.parametrize(
    ("strategies", "cause"),
    [
        ([{"id": "A", "name": "A", "requester": "EEST"}], "unknown requester EEST"),
        ([{"id": "A", "nmae": "A", "requester": "EAST"}], "Did you mean name"),
        (OWN["strategies"] * 2, "used 2 times"),
    ],
)
def test_bad_data_names_its_cause(tmp_path, strategies, cause):
    (tmp_path / "own.json").write_text(json.dumps(OWN | {"strategies": strategies}))
    with pytest.raises(InputError, match=cause):
        simulator("utmc", data=tmp_path / "own.json")
