"""An outside unit's train occupies the track as a simulated one does, from its reports alone."""

from functools import partial

import pytest

from etcsim.federation.inline import InlineRun
from etcsim.federation.outbox import Outbox
from etcsim.federation.radio.outside import Outside
from etcsim.federation.reactive import ReactiveCore
from etcsim.federation.roster import Roster
from etcsim.railway.engineering import engineer
from etcsim.railway.loading import load_plan
from etcsim.recording import Recording
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.radio_pb2 import RadioFrame
from tests.simulation import CONFIG

pytestmark = pytest.mark.slow


class Playback(ReactiveCore):
    """In the listener's place, hands on what a train said in an earlier run."""

    def __init__(self, said, assignment):
        super().__init__()
        outbox = Outbox(f"rbc/{assignment.names[0]}", assignment.latencies, self.sent)
        for t_ms, train, data in said:
            copy = Envelope(radio=RadioFrame(kind=RadioFrame.KIND_DATA, data=data))
            self.timers.at(t_ms, partial(outbox.send, receiver=f"onboard/{train}", envelope=copy))

    def receive(self, envelope):
        pass


def story(out):
    """Each section's changes, and the train's stops."""
    with Recording(out) as recording:
        sections = recording.events("section")
        stops = recording.events("entered", "stopped", "changed_ends", "arrived", "left")
    return (
        [it.detail["section"] for it in sections if it.detail["occupied"]],
        sorted(it.detail["section"] for it in sections if not it.detail["occupied"]),
        [(it.kind, it.detail.get("stop")) for it in stops],
    )


@pytest.mark.parametrize("name", ["terminus", "junction", "overtaking"])
def test_it_takes_the_same_sections_and_makes_the_same_stops(tmp_path, name):
    scenario = load_plan(
        CONFIG / f"{name}.yaml", level=2, settings=["radio.euroradio=true"]
    ).scenario
    first = scenario.trains[0].model_copy(update={"repeat": None})
    plan = engineer(scenario.model_copy(update={"trains": (first,), "expect": ()}))
    InlineRun(Roster(plan), tmp_path / "simulated", report=False).run()
    with Recording(tmp_path / "simulated") as recording:
        said = recording.query("select t_ms, sender, data from messages where sender = ?", first.id)

    outside = Outside({}, {}, frozenset({first.id}), {})
    cores = {"rbc": partial(Playback, said)}
    InlineRun(Roster(plan), tmp_path / "outside", cores=cores, outside=outside, report=False).run()
    assert story(tmp_path / "outside") == story(tmp_path / "simulated")
    assert story(tmp_path / "outside")[2][-1] == ("left", None)
