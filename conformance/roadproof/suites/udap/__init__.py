"""UDAP TLC: the suite that judges a platform, and in client/ the one for its clients."""

from roadproof.standard import Clients, Key, Standard
from roadwire.data import data_dir

DEFAULT_SETTLE_SECONDS = 5
DEFAULT_TOLERANCE_SECONDS = 2
DEFAULT_TIMESTAMPS_SECONDS = 15


def _token(name: str, words: str, *, needed: bool = False) -> Key:
    example = f"sample-{name.replace('_', '-')}"
    return Key(name, words, example, needed=needed, secret=True, form=("[!-~]+", "printable ASCII without spaces"))


STANDARD = Standard(
    name="udap",
    title="UDAP TLC",
    editions=("1.0",),
    example_url="http://127.0.0.1:8420/api/v1",
    keys=(
        Key("domain", "The domain of the tokens.", "test", needed=True),
        _token("tlc_token", "A TLC_SYSTEM token. ${UDAP_TLC_TOKEN} keeps it out of this file.", needed=True),
        Key(
            "tlc_identifiers",
            "Registered TLCs that the suite may have to itself. Two test everything; more let the waits overlap.",
            ["SAMP0001", "SAMP0002", "SAMP0003", "SAMP0004", "SAMP0005", "SAMP0006"],
            "texts",
            needed=True,
            form=("[ -~]{8}", "a list of identifiers of exactly 8 ASCII characters each"),
        ),
        _token("admin_token", "A TLC_ADMIN token. The suite registers TLCs and tokens with it, and deletes them."),
        _token("broker_token", "A token that may create Broker sessions."),
        _token("monitor_token", "A token that may create Monitor sessions."),
        _token("foreign_admin_token", "A TLC_ADMIN token of another account in the same domain."),
        _token("foreign_broker_token", "A Broker token of another account than broker_token."),
        _token("foreign_monitor_token", "A Monitor token of another account than monitor_token."),
        Key("other_domain", "A second domain.", "elsewhere"),
        _token("other_domain_admin_token", "A TLC_ADMIN token in that domain."),
        Key(
            "security_mode",
            "The mode of all but the TLS scenarios.",
            "NONE",
            form=(r"NONE|TLSv1\.2", "NONE or TLSv1.2"),
        ),
        Key("timezone", "In which the service reads V-Log's times.", "Europe/Amsterdam"),
        Key("timestamps_seconds", "The time between timestamps requests.", DEFAULT_TIMESTAMPS_SECONDS, "number"),
        Key("tolerance_seconds", "How far off a timer may be.", DEFAULT_TOLERANCE_SECONDS, "number"),
        Key(
            "settle_seconds", "The longest that a payload or a change takes to show.", DEFAULT_SETTLE_SECONDS, "number"
        ),
    ),
    specs=data_dir("specs") / "udap",
    features=data_dir("features") / "udap",
    simulator="roadsim.udap.simulator:UdapSimulator",
    suite="roadproof.suites.udap.suite:SUITE",
    traffic="roadproof.suites.udap.traffic:UdapDialect",
    clients=Clients(
        roles=("tlc", "broker", "monitor"),
        tasks=(("stay-connected", "creates a new session whenever it loses one"),),
        suite="roadproof.suites.udap.client.suite:SUITE",
        reference="roadsim.udap.client:UdapClient",
    ),
)
