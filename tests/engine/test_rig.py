from threading import Event

from roadproof.engine.clients.rig import Rig
from roadproof.standard import find_standard
from roadsim.runtime.host import Host
from roadsim.runtime.simulator import Launch


class BareRig(Rig):
    absence = watch = judge = None

    def __init__(self, host):
        self.host = host


def test_a_request_still_being_answered_when_time_runs_out_counts():
    is_answering, has_timed_out, answered = Event(), Event(), []

    def answer_slowly():
        is_answering.set()
        has_timed_out.wait(30)
        answered.append("poll")

    def has_polled():
        seen = list(answered)
        has_timed_out.set()
        return seen

    with Host(find_standard("utmc").load_simulator(), Launch()) as host:
        host.loop.call_soon_threadsafe(answer_slowly)
        assert is_answering.wait(30)
        assert BareRig(host).until(has_polled, seconds=0)
        assert not BareRig(host).until(list, seconds=0)
