"""An RBC that heeds neither the interlocking nor the dispatcher fails, as a user would run it."""

from pathlib import Path

import pytest

from etcsim.language import decode_track_message, messages
from etcsim.recording import Recording, read_summary
from tests.language.command_line import etcsim  # noqa: F401

# ruff: noqa: F811

pytestmark = pytest.mark.slow

HERE = Path(__file__).parent
GREEDY = f"--core=rbc={HERE / 'careless_rbcs.py'}:Greedy"


@pytest.fixture
def violations(etcsim, tmp_path):
    def run(name, *options):
        code, _, _ = etcsim("run", HERE / f"{name}.yaml", "--inline", "--out=out", *options)
        found = read_summary(tmp_path / "out").violations
        assert code == (1 if found else 0)
        return found

    return run


def test_it_drops_a_restriction_and_an_emergency_stop(violations):
    found = violations("restriction-and-stop", GREEDY)
    assert [(it.kind, it.at_fault) for it in found] == [
        ("authority_beyond_route", "rbc"),
        ("emergency_stop_not_sent", "rbc"),
        ("restriction_not_sent", "rbc"),
    ]


def test_it_sends_a_train_through_a_signal_at_stop(violations, tmp_path):
    sent, passed, *_ = violations("signal-at-stop", GREEDY)
    assert (sent.kind, passed.kind) == ("authority_beyond_route", "danger_point_passed")
    assert "main-3" in sent.detail and "main-3" in passed.detail
    assert {sent.at_fault, passed.at_fault} == {"rbc"}
    with Recording(tmp_path / "out") as run:
        [(t_s, data)] = run.query("SELECT t_s, data FROM messages WHERE id = ?", sent.message_id)
    assert isinstance(decode_track_message(data), messages.MovementAuthority)
    assert 0.5 <= t_s - sent.t_s < 1  # The radio's latency, jitter and bit rate.


@pytest.mark.parametrize("name", ["restriction-and-stop", "signal-at-stop"])
def test_our_own_rbc_passes_both(violations, name):
    assert violations(name) == []


def test_a_reckless_driver_passes_a_signal_at_stop_in_level_0(violations):
    first = violations("signal-at-stop-level0")[0]
    assert (first.kind, first.detail) == ("danger_point_passed", "T1 passed signal main-2 at stop")
    assert (first.at_fault, first.culprit) == ("fault", "reckless_driver")
