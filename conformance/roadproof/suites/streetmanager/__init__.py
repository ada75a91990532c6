"""DfT Street Manager: the suite that judges the service, and in client/ the one for systems that use it."""

from roadproof.standard import Clients, Key, Standard
from roadwire.data import data_dir

DEFAULT_SETTLE_SECONDS = 10
OTHER_PARTIES = {
    "authority": "A HighwayAuthority user of that authority, who assesses.",
    "contractor": "A Contractor user who works for the promoter, with full write in the workstream.",
    "stranger": "A Planner of another promoter, for whom the contractor does not work.",
    "neighbour": "A HighwayAuthority user of another authority.",
    "reader": "A Planner of the promoter with read-only access to the workstream.",
    "outsider": "A Planner of the promoter with no access to the workstream.",
    "administrator": "An Admin of the promoter, with no other role.",
    "exporter": "A DataExport user.",
    "promoter_finance": "A Planner of the promoter who is a StreetWorksAdmin too.",
    "authority_finance": "A HighwayAuthority user of the authority who is a StreetWorksAdmin too.",
    "authority_administrator": "A HighwayAuthority user of the authority who is an Admin too.",
}
_SWA_CODE = ("[0-9]{4}", "4 digits, padded with zeros")


def _login(party: str, words: str, *, needed: bool = False) -> tuple[Key, Key]:
    return (
        Key(f"{party}_email", words, f"{party.replace('_', '-')}@sample.example", needed=needed),
        Key(f"{party}_password", "Its password.", f"{party.replace('_', '-')}-sample", needed=needed, secret=True),
    )


STANDARD = Standard(
    name="streetmanager",
    title="Street Manager",
    editions=("5.25.1",),
    example_url="http://127.0.0.1:8460/v5",
    keys=(
        *_login("promoter", "A Planner of the promoter, with API access.", needed=True),
        Key("promoter_swa_code", "The promoter's SWA code.", "9001", needed=True, form=_SWA_CODE),
        Key("authority_swa_code", "The SWA code of the street's authority.", "9002", needed=True, form=_SWA_CODE),
        Key("usrn", "The street on which the suite applies for works.", 99000001, "whole", needed=True),
        Key("coordinates", "[easting, northing] of a point on that street.", [400600, 300100], "grid", needed=True),
        Key(
            "workstream_prefix",
            "A workstream in which the Planner has full write.",
            "001",
            needed=True,
            form=("(?!000)[0-9]{3}", "3 digits, and not 000"),
        ),
        Key("private_usrn", "A private street of that authority.", 99000006, "whole"),
        Key("partly_private_usrn", "One of its streets of which a part is private.", 99000005, "whole"),
        *(key for party, words in OTHER_PARTIES.items() for key in _login(party, words)),
        Key("sns_url", "For a receiver: where a signing certificate must come from.", "http://127.0.0.1:8460/sns/"),
        Key(
            "topic_arn",
            "For a receiver: the topic of true messages.",
            "arn:aws:sns:eu-west-2:000000000000:sample-topic",
        ),
        Key("receiver_url", "For a receiver: where check-client posts to it.", "http://127.0.0.1:9000/"),
        Key("receiver_port", "For a receiver: the port of that URL.", 9000, "whole"),
        Key("settle_seconds", "The longest until a change shows in the lists.", DEFAULT_SETTLE_SECONDS, "number"),
    ),
    specs=data_dir("specs") / "streetmanager",
    features=data_dir("features") / "streetmanager",
    simulator="roadsim.streetmanager.simulator:StreetManagerSimulator",
    suite="roadproof.suites.streetmanager.suite:SUITE",
    traffic="roadproof.suites.streetmanager.traffic:StreetManagerDialect",
    clients=Clients(
        roles=("integrator", "receiver"),
        tasks=(
            ("read-all-permits", "reads the list of permits to its end"),
            ("poll-updates", "fetches every update from the Event API"),
            ("take-activities", "takes notifications of activities too, as a receiver"),
        ),
        suite="roadproof.suites.streetmanager.client.suite:SUITE",
        reference="roadsim.streetmanager.client:StreetManagerClient",
    ),
)
