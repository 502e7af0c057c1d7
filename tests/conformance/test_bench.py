"""The laboratory reaches every level and mode, and moves the train as it is told to."""

import pytest

from etcsim.conformance import COMBINATIONS, Bench
from etcsim.conformance.laboratory.track import ORIGIN
from etcsim.language.messages import TrainPositionReport
from etcsim.language.states import Level, Mode


@pytest.mark.parametrize(("level", "mode"), COMBINATIONS, ids=lambda each: each.name)
def test_each_level_and_mode_is_reached_by_inputs(level, mode):
    bench = Bench()
    bench.start(level, mode)
    bench.wait(10)
    assert (bench.dmi.level, bench.dmi.mode) == (level, mode)
    assert bench.tiu.emergency_brake == (mode in (Mode.TR, Mode.SF))
    assert not bench.tiu.service_brake


def test_passing_the_end_of_authority_trips_the_train():
    """SUBSET-026 4.6.3 [12]"""
    bench = Bench()
    bench.start(Level.ONE, Mode.FS, authority_m=500)
    bench.drive(to_m=540, kmh=20)
    assert bench.dmi.mode is Mode.TR
    assert bench.tiu.emergency_brake


def test_balises_crossed_in_one_cycle_are_each_located_where_they_lie():
    bench = Bench()
    bench.start(Level.TWO, Mode.FS)
    assert bench.rbc.position.lrbg == ORIGIN
    bench.lay_group(100)
    last = bench.lay_group(130)
    bench.cycle_ms = 10_000
    bench.drive(to_m=200, kmh=100)
    report = bench.rbc.heard(TrainPositionReport)[-1].position
    assert (report.lrbg, report.distance_m) == (last, pytest.approx(70, abs=0.5))
