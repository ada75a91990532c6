from roadsim.runtime.deviations import Deviations, Replies
from roadsim.runtime.http import HttpService
from roadsim.runtime.messages import Reply
from roadsim.runtime.simulator import Simulator
from roadwire.openapi import load_api
from signs import STANDARD


class SignSimulator(Simulator):
    deviations = Deviations()
    default_port = 8499

    def __init__(self, surroundings, settings):
        self.http = HttpService(load_api(STANDARD.specs / "openapi.yaml"), self, surroundings.journal, settings)

    def handle(self, request):
        return Reply(200, {"text": "QUEUE AHEAD"}) if request.parameters["sign"] == "A1" else Reply(404)

    def parts(self):
        return ()

    def reset(self):
        pass

    def target_keys(self):
        return {"sign": "A1"}


@SignSimulator.deviations.fault(breaks="signs.text.capitals", on=Replies("readSign", 200))
def text_is_lower_case(reply):
    """Shows the text as it was typed."""
    reply.body["text"] = reply.body["text"].lower()
