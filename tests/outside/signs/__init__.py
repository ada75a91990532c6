"""An invented standard for a message sign, in a package of its own."""

from pathlib import Path

from roadproof.standard import Key, Standard

HERE = Path(__file__).parent
STANDARD = Standard(
    name="signs",
    title="Sample Signs",
    editions=("1",),
    example_url="http://127.0.0.1:8499/signs",
    keys=(Key("sign", "The id of a sign.", "A1", needed=True),),
    specs=HERE / "specs",
    features=HERE / "features",
    simulator="signs.simulator:SignSimulator",
    suite="signs.suite:SUITE",
)
