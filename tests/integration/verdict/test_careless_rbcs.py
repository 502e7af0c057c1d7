"""The verdict fails an RBC that ignores the interlocking or the dispatcher, and names it."""

import json
from pathlib import Path

import pytest

from etcsim.language import decode_track_message, messages
from etcsim.recording import Recording
from tests.language.command_line import etcsim  # noqa: F401

pytestmark = pytest.mark.slow

HERE = Path(__file__).parent


@pytest.fixture
def violations(etcsim):  # noqa: F811
    def run(name):
        greedy = f"--core=rbc={HERE / 'careless_rbcs.py'}:Greedy"
        words = (HERE / name, greedy, "--inline", "--json", "--out=out", "--set=max_duration_s=240")
        code, output, _ = etcsim("run", *words)
        found = json.loads(output)["violations"]
        assert code == 1
        assert {(it["at_fault"], it["culprit"]) for it in found} == {("rbc", "rbc")}
        assert all(it["rule"] for it in found)
        return found

    return run


def test_an_authority_past_a_signal_at_stop(violations):
    sent, passed, *_ = violations("signal-at-stop.yaml")
    assert (sent["kind"], passed["kind"]) == ("authority_beyond_route", "danger_point_passed")
    with Recording("out") as recording:
        [(data,)] = recording.query("SELECT data FROM messages WHERE id = ?", sent["message_id"])
    assert isinstance(decode_track_message(data), messages.MovementAuthority)


def test_a_restriction_and_an_emergency_stop_that_are_dropped(violations):
    kinds = {it["kind"] for it in violations("restriction-and-stop.yaml")}
    assert kinds >= {"restriction_not_sent", "emergency_stop_not_sent"}
