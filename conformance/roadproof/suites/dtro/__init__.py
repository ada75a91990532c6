"""D-TRO: the judge of orders, the suite that judges the service, and in client/ the one for its clients."""

from roadproof.standard import Clients, Documents, Key, Standard
from roadwire.data import data_dir

STANDARD = Standard(
    name="dtro",
    title="D-TRO",
    editions=("current", "icd-2.3"),
    example_url="http://127.0.0.1:8450/v1",
    keys=(
        Key("client_id", "Of a consumer's or a publisher's application.", "sample-publisher", needed=True),
        Key(
            "client_secret",
            "Its secret. ${DTRO_SECRET} keeps it out of this file.",
            "sample-publisher-secret",
            needed=True,
            secret=True,
        ),
        Key(
            "tra_code",
            "The authority that the application publishes for. With it the suite creates, updates and deletes orders.",
            9001,
            "whole",
        ),
        Key("foreign_tra_code", "Another authority that the service knows.", 1050, "whole"),
        Key("consumer_client_id", "Of an application that may only read.", "sample-consumer"),
        Key("consumer_client_secret", "Its secret.", "sample-consumer-secret", secret=True),
    ),
    specs=data_dir("specs") / "dtro",
    features=data_dir("features") / "dtro",
    simulator="roadsim.dtro.simulator:DtroSimulator",
    suite="roadproof.suites.dtro.suite:SUITES",
    traffic="roadproof.suites.dtro.traffic:DtroDialect",
    clients=Clients(
        roles=("consumer", "publisher"),
        tasks=(
            ("keep-running", "goes on polling or publishing for as long as it runs"),
            ("read-all", "reads every page of what it asks for"),
        ),
        suite="roadproof.suites.dtro.client.suite:SUITES",
        reference="roadsim.dtro.client:DtroClient",
    ),
    documents=Documents(
        kinds=(("dtro", "a D-TRO order in JSON, with or without its envelope, also in gzip"),),
        judge="roadproof.suites.dtro.documents:OrderJudge",
        specimens="roadsim.dtro.specimens:OrderSpecimens",
        options=("schemas", "schema-version"),
        fetch="roadproof.suites.dtro.fetching:fetch_schemas",
    ),
)
