"""V-Log: the suite that judges a controller's stream, and the judge of logs, ITF files, MAPs and SPATs."""

from roadproof.standard import Documents, Key, Standard
from roadwire.data import data_dir

DEFAULT_WATCH_SECONDS = 30
DEFAULT_REFERENCE_SECONDS = 410
"""A delta reaches no further."""

STANDARD = Standard(
    name="vlog",
    title="V-Log",
    editions=("3",),
    example_url="tcp://127.0.0.1:7070",
    keys=(
        Key("itf", "The controller's topology, for its indexes and conflicts.", "junction.xml", "path"),
        Key("timezone", "In which the controller writes its times.", "Europe/Amsterdam"),
        Key("watch_seconds", "How long the stream is watched.", DEFAULT_WATCH_SECONDS, "number"),
        Key(
            "reference_seconds",
            "The longest time between time references. The watch goes on this long if none has come.",
            DEFAULT_REFERENCE_SECONDS,
            "number",
        ),
    ),
    specs=data_dir("specs") / "vlog",
    features=data_dir("features") / "vlog",
    simulator="roadsim.vlog.simulator:VlogSimulator",
    suite="roadproof.suites.vlog.suite:SUITE",
    traffic="roadproof.suites.vlog.traffic:VlogDialect",
    documents=Documents(
        kinds=(
            ("vlog", "a V-Log in ASCII, also as the last column of a CSV"),
            ("itf", "an ITF 2.1 topology"),
            ("map-spat", "MAPEMs and SPATEMs: one in binary, or one on each line in hex"),
        ),
        judge="roadproof.suites.vlog.documents:VlogJudge",
        specimens="roadsim.vlog.specimens:VlogSpecimens",
        options=("itf", "timezone"),
    ),
    writes=False,
)
