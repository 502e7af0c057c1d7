"""SUBSET-026 3.10"""

import pytest

from etcsim.language import messages as m
from etcsim.language import packets as p
from etcsim.language.messages import EmergencyOutcome
from etcsim.language.states import Level, Mode
from etcsim.ports import Button, Prompt
from tests.onboard.kernel.moves import authorise, authority, end_m, texts


def answers(bench):
    return [(a.identity, a.outcome) for a in bench.rbc.heard(m.EmergencyStopAcknowledgement)]


@pytest.mark.parametrize(
    ("at_m", "outcome", "new_end_m"),
    [
        (6, EmergencyOutcome.REJECTED, 5000),
        (8, EmergencyOutcome.ACCEPTED_WITH_NEW_END, 8),
        (900, EmergencyOutcome.ACCEPTED_WITH_NEW_END, 900),
        (5001, EmergencyOutcome.ACCEPTED_WITH_SAME_END, 5000),
    ],
)
def test_a_conditional_stop_counts_unless_it_has_been_passed(bench, at_m, outcome, new_end_m):
    """SUBSET-026 3.10.2.2, 3.10.1.4, 3.10.2.6: the min safe front end is at 7 m."""
    bench.start(Level.TWO, Mode.FS)
    bench.send(m.ConditionalEmergencyStop, 3, at_m)
    assert answers(bench) == [(3, outcome)] and end_m(bench) == new_end_m
    assert ("Emergency stop" in texts(bench)) == (outcome is not EmergencyOutcome.REJECTED)


def test_the_new_end_has_neither_overlap_nor_release_speed(bench):
    bench.start(Level.TWO, Mode.FS)
    authorise(bench, authority(150, danger_point=p.DangerPoint(300, 10.0)))
    bench.send(m.ConditionalEmergencyStop, 3, 120)
    assert bench.dmi.supervision.release_speed_ms is None
    assert bench.dmi.supervision.target_distance_m == pytest.approx(120 - 33)


def test_no_authority_is_taken_until_every_stop_is_revoked(bench):
    """SUBSET-026 3.10.2.4, 3.10.3.3"""
    bench.start(Level.TWO, Mode.FS)
    bench.send(m.ConditionalEmergencyStop, 1, 900)
    bench.send(m.ConditionalEmergencyStop, 2, 800)
    ends = []
    for identity in (2, 7, 1):
        bench.send(m.EmergencyStopRevocation, identity)
        authorise(bench, 3000)
        ends.append(end_m(bench))
    assert ends == [800, 800, 3000] and "Emergency stop" not in texts(bench)


def test_after_an_unconditional_stop_start_waits_for_its_revocation(bench):
    """SUBSET-026 3.10.2.3, 5.11.2.2 S130"""
    bench.start(Level.TWO, Mode.FS)
    bench.send(m.UnconditionalEmergencyStop, 4)
    assert answers(bench) == [(4, EmergencyOutcome.UNCONDITIONAL_ACCEPTED)]
    assert bench.rbc.position.mode is Mode.TR and texts(bench) == ["Emergency stop"]
    bench.act(Button.ACKNOWLEDGE)
    assert (bench.dmi.mode, bench.dmi.prompt) == (Mode.PT, Prompt.WAITING)
    bench.send(m.EmergencyStopRevocation, 4)
    assert bench.dmi.prompt is Prompt.START


def test_override_revokes_the_stops(bench):
    """SUBSET-026 5.8.3.4"""
    bench.start(Level.TWO, Mode.FS)
    bench.send(m.ConditionalEmergencyStop, 1, 900)
    bench.act(Button.OVERRIDE)
    authorise(bench, 3000)
    assert (bench.dmi.mode, end_m(bench)) == (Mode.FS, 3000)


@pytest.mark.parametrize(("stop_m", "kept_m"), [(1500, 1500), (1050, 1100)])
def test_a_stop_beyond_the_end_deletes_the_description_beyond_it(bench, stop_m, kept_m):
    """SUBSET-026 A.3.4.1.3 [1]. What the supervised location rests on is kept."""
    bench.start(Level.TWO, Mode.SR)
    authorise(bench, authority(1000, danger_point=p.DangerPoint(1100)))
    bench.send(m.ConditionalEmergencyStop, 1, stop_m)
    bench.send(m.EmergencyStopRevocation, 1)
    bench.send(m.MovementAuthority, authority(kept_m + 1))
    assert end_m(bench) == 1000
    bench.send(m.MovementAuthority, authority(kept_m))
    assert end_m(bench) == kept_m
