"""UTMC Strategy Interface: the suite that judges an implementer, and in client/ the one for requesters."""

from roadproof.standard import Clients, Key, Standard
from roadwire.data import data_dir

DEFAULT_SETTLE_SECONDS = 5

STANDARD = Standard(
    name="utmc",
    title="UTMC Strategy",
    editions=("1.1",),
    example_url="http://127.0.0.1:8410/api/utmc/strategy",
    keys=(
        Key("username", "The Basic login of a requester.", "north", needed=True),
        Key(
            "password",
            "Its password. ${UTMC_PASSWORD} keeps it out of this file.",
            "north-sample",
            needed=True,
            secret=True,
        ),
        Key("implementer", "The serviceImplementer in the URLs.", "SAMPLESHIRE", needed=True),
        Key("requester", "The serviceRequester that belongs to the login.", "NORTH", needed=True),
        Key("strategy", "A strategy agreed for that requester. The suite switches its trigger.", "STR001", needed=True),
        Key("activates", "True if it was agreed that the trigger alone drives that strategy's status.", True, "flag"),
        Key(
            "settle_seconds", "The longest that a status takes to follow its trigger.", DEFAULT_SETTLE_SECONDS, "number"
        ),
        Key("foreign_strategy", "A strategy that exists, but is another requester's.", "STR006"),
        Key("foreign_requester", "Another requester, who has strategies and a different login.", "SOUTH"),
        Key("idle_requester", "A requester who has no strategies.", "WEST"),
        Key("idle_username", "The login of idle_requester, if it has its own.", "west"),
        Key("idle_password", "Its password.", "west-sample", secret=True),
    ),
    specs=data_dir("specs") / "utmc",
    features=data_dir("features") / "utmc",
    simulator="roadsim.utmc.simulator:UtmcSimulator",
    suite="roadproof.suites.utmc.suite:SUITE",
    traffic="roadproof.suites.utmc.traffic:UtmcDialect",
    clients=Clients(
        roles=("requester",),
        tasks=(("keep-polling", "reads the status again and again, for as long as it runs"),),
        suite="roadproof.suites.utmc.client.suite:SUITE",
        reference="roadsim.utmc.client:UtmcClient",
    ),
)
