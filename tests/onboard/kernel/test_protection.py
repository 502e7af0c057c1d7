"""Roll-away, reverse and standstill protection; reversing (SUBSET-026 3.14, 3.15.4, 5.13)."""

import pytest

from etcsim.language import packets as p
from etcsim.language.national import NationalValues
from etcsim.language.states import Level, Mode
from etcsim.ports import Acknowledgement, Button, Cab, Controller
from etcsim.units import KMH
from tests.onboard.kernel.moves import brakes, end_m, permitted_kmh, tell, texts, where

FORWARD, NEUTRAL, BACKWARD = Controller


def braked_after_m(bench, way, far_m=15):
    """To within a cycle of 0.1 m."""
    from_m = bench.front_m
    if bench.drive(from_m + way * far_m, 3.6, until=lambda: brakes(bench)):
        return pytest.approx(abs(bench.front_m - from_m), abs=0.11)
    return None


@pytest.mark.parametrize(
    ("mode", "controller", "way", "after_m"),
    [
        (Mode.FS, NEUTRAL, 1, 2),
        (Mode.SH, NEUTRAL, -1, 2),
        (Mode.SH, BACKWARD, 1, 2),
        (Mode.SH, BACKWARD, -1, None),
        (Mode.FS, BACKWARD, -1, 2),
        (Mode.SR, BACKWARD, -1, 2),
        (Mode.PT, FORWARD, 1, 2),
        (Mode.RV, FORWARD, 1, 2),
        (Mode.SB, FORWARD, 1, 2),
        (Mode.NL, NEUTRAL, -1, None),
        (Mode.SL, NEUTRAL, 1, None),
    ],
)
def test_a_movement_that_is_not_meant_is_braked(bench, mode, controller, way, after_m):
    """SUBSET-026 3.14.2, 3.14.3, 3.14.4"""
    bench.start(Level.ONE, mode)
    bench.switch(controller=controller)
    assert braked_after_m(bench, way, far_m=5) == after_m
    assert ("Runaway movement" in texts(bench)) == (after_m is not None)


def test_the_brake_is_released_at_standstill_on_acknowledgement_and_counts_afresh(bench):
    """SUBSET-026 3.14.1.5, 3.14.2.7"""
    bench.start(Level.ONE, Mode.FS, national=NationalValues(roll_away_m=5))
    bench.switch(controller=NEUTRAL)
    assert braked_after_m(bench, 1) == 5 and bench.dmi.acknowledgement is None
    bench.stop()
    assert brakes(bench) and bench.dmi.acknowledgement is Acknowledgement.BRAKE_RELEASE
    bench.act(Button.ACKNOWLEDGE)
    assert not brakes(bench) and braked_after_m(bench, 1) == 5


def test_small_slips_backwards_add_up(bench):
    bench.start(Level.ONE, Mode.FS)
    assert braked_after_m(bench, -1, far_m=1.5) is None
    bench.stop()
    assert braked_after_m(bench, -1) == 0.5


def test_post_trip_allows_setting_back_so_far_and_no_further(bench):
    """SUBSET-026 4.4.14.1.3, 4.4.14.1.3.2, 3.14.1.7.4"""
    bench.start(Level.ONE, Mode.PT, national=NationalValues(post_trip_distance_m=10))
    bench.switch(controller=BACKWARD)
    assert braked_after_m(bench, -1) == 10 and "Runaway movement" in texts(bench)
    bench.stop()
    bench.act(Button.ACKNOWLEDGE)
    assert not brakes(bench) and braked_after_m(bench, -1) == 0.1


def in_reach_of_reversing(bench):
    packets = p.ReversingArea(50, 100), p.ReversingSupervision(150, 20 * KMH)
    bench.start(Level.TWO, Mode.FS, packets=packets)


def reverse(bench):
    in_reach_of_reversing(bench)
    bench.drive(60, 36)
    bench.stop()
    bench.switch(controller=BACKWARD)
    bench.act(Button.ACKNOWLEDGE)


def test_reversing_is_offered_at_standstill_in_its_area(bench):
    """SUBSET-026 3.15.4.4, 3.15.4.7"""
    in_reach_of_reversing(bench)
    offered = []
    for to_m in (49, 51, 101):
        bench.drive(to_m, 36)
        assert not bench.dmi.reversing_permitted
        bench.stop()
        offered.append(bench.dmi.reversing_permitted)
    assert offered == [False, True, False]


def test_the_reversing_distance_runs_from_the_end_of_the_area_and_may_be_extended(bench):
    """SUBSET-026 3.15.4.2, 3.15.4.8, 3.15.4.3, 3.14.1.7.1, 4.4.18.1.5"""
    reverse(bench)
    assert (permitted_kmh(bench), end_m(bench)) == (20, -50)
    assert where(bench, lambda: bench.tiu.emergency_brake, -100, kmh=18) == pytest.approx(
        -50, abs=0.5
    )
    assert texts(bench) == ["RV distance exceeded"]
    tell(bench, p.ReversingSupervision(400, 20 * KMH))
    assert not brakes(bench) and end_m(bench) == -300


def test_beyond_the_distance_any_further_movement_is_braked(bench):
    """SUBSET-026 4.4.18.1.4"""
    reverse(bench)
    bench.drive(-55, 18)
    bench.stop()
    bench.act(Button.ACKNOWLEDGE)
    assert not brakes(bench) and braked_after_m(bench, -1) == 0.1


def test_overspeed_in_reversing_gets_the_emergency_brake(bench):
    """SUBSET-026 4.4.18.1.6"""
    reverse(bench)
    bench.drive(50, 26)
    assert bench.tiu.emergency_brake and not bench.tiu.service_brake
    bench.drive(40, 18)
    assert not brakes(bench)


def test_the_emergency_brake_backs_a_service_brake_that_fails(bench):
    """SUBSET-026 3.14.1.2"""
    bench.start(Level.ONE, Mode.FS)
    bench.switch(controller=NEUTRAL, service_brake_failed=True)
    assert braked_after_m(bench, 1) == 2 and bench.tiu.emergency_brake
    assert bench.tiu.service_brake
    bench.stop()
    bench.act(Button.ACKNOWLEDGE)
    assert not brakes(bench)


def test_a_runaway_in_stand_by_is_shown_only_at_an_open_desk(bench):
    """SUBSET-026 3.14.4.5"""
    bench.start(Level.ONE, Mode.SB)
    bench.switch(cab=Cab.NONE)
    bench.drive(bench.front_m + 5, 5)
    assert brakes(bench) and texts(bench) == []
    bench.switch(cab=Cab.A)
    assert texts(bench) == ["Runaway movement"]
