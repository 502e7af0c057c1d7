"""What an unlinked group gives has that group's confidence interval (SUBSET-026 3.6.4.7).

At an unlinked group it is 13 m either way: Q_NVLOCACC, and 1 m for finding the balise.
"""

import pytest

from etcsim.language import packets as p
from etcsim.language.states import Level, Mode
from etcsim.ports import Acknowledgement
from etcsim.units import KMH
from tests.onboard.kernel.moves import kmh, level_order, restriction, tell, where


def start_well_located(bench):
    """From 30 m on, the LRBG's interval is 2 m either way."""
    bench.start(Level.TWO, Mode.FS)
    tell(bench, p.Linking((p.Link(bench.lay_group(30), 30, accuracy_m=1),)))


def limited_to(bench, speed_kmh):
    return lambda: kmh(bench.dmi.supervision.mrsp_speed_ms) == speed_kmh


def test_a_level_crossing_holds_until_its_own_min_safe_front_end_has_passed(bench):
    start_well_located(bench)
    bench.lay_group(50, p.LevelCrossing(1, 250, 270, p.UnprotectedCrossing(20 * KMH)), linked=False)
    slow = limited_to(bench, 20)
    where(bench, slow, 300, kmh=18)
    assert where(bench, lambda: not slow(), 400, kmh=18) == pytest.approx(320 + 13, abs=1)


def test_the_stop_before_a_level_crossing_is_for_its_own_max_safe_front_end(bench):
    start_well_located(bench)
    crossing = p.LevelCrossing(1, 250, 270, p.UnprotectedCrossing(20 * KMH, 50))
    bench.lay_group(50, crossing, linked=False)
    bench.drive(200, 18)
    assert bench.dmi.supervision.target_distance_m == pytest.approx(300 - 200 - 13, abs=1)


def test_a_level_is_acknowledged_by_its_own_max_safe_front_end(bench):
    start_well_located(bench)
    bench.lay_group(50, level_order(Level.ZERO, 250, 100), linked=False)
    asked_m = where(bench, lambda: bench.dmi.acknowledgement is Acknowledgement.LEVEL, 300)
    assert asked_m == pytest.approx(200 - 13, abs=1)
    assert where(bench, lambda: bench.dmi.level is Level.ZERO, 400) == pytest.approx(300, abs=1)


def test_a_short_restriction_far_from_the_lrbg(bench):
    """The LRBG's interval is over 100 m either way, and the restriction 10 m long."""
    bench.start(Level.TWO, Mode.FS, authority_m=5000)
    bench.odometer_doubt = 0.05
    bench.lay_group(2000, restriction(1, 100, 110, 40), linked=False)
    bench.drive(1990, 150)
    slow = limited_to(bench, 40)
    assert where(bench, slow, 2200) == pytest.approx(2003 + (97 - 13) / 1.05, abs=1.5)
    assert where(bench, lambda: not slow(), 2400) == pytest.approx(2003 + 120 / 0.95, abs=1.5)


def test_the_next_unlinked_group_resets_the_interval(bench):
    """3.6.4.7.2"""
    bench.start(Level.TWO, Mode.FS, authority_m=5000)
    bench.odometer_doubt = 0.05
    bench.lay_group(50, restriction(1, 1050, 1150, 40), linked=False)
    bench.lay_group(1000, linked=False)
    bench.drive(990, 100)
    assert where(bench, limited_to(bench, 40), 1200) == pytest.approx(1003 + 84 / 1.05, abs=1.5)
