from roadproof.engine.preflight import require_answer
from roadproof.engine.steps import Steps
from roadproof.engine.suite import Suite
from roadwire.openapi import load_api
from signs import STANDARD

STEPS = Steps()


def read(scene):
    return scene.send("readSign", {"sign": scene.target["sign"]})


@STEPS.then("the sign's text is in capitals")
def is_in_capitals(scene):
    text = read(scene).json["text"]
    scene.expect(text.isupper(), expected="capitals", observed=text)


SUITE = Suite(
    api=load_api(STANDARD.specs / "openapi.yaml"),
    steps=STEPS,
    actor=lambda scene: scene,
    preflight=lambda scene: require_answer(read(scene), login_keys="headers"),
)
