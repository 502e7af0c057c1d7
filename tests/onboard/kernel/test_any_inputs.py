"""What must hold whatever comes through the ports."""

import random

import pytest

from etcsim.baselines import SRS_3_4_0, SRS_3_6_0
from etcsim.conformance import Bench
from etcsim.language.states import Level, Mode
from etcsim.ports import Configuration, TrainInputs
from etcsim_onboard.kernel import Kernel
from tests.onboard.kernel.random_inputs import play

STARTS = [(Level.TWO, Mode.FS), (Level.ONE, Mode.FS), (Level.TWO, Mode.SR), (Level.ZERO, Mode.UN)]


SUPERVISION = ["monitoring", "status", "permitted_speed_ms", "target_speed_ms", "target_distance_m"]


def attributes(port):
    """Unlike `vars`, this works on compiled classes too."""
    return {name: getattr(port, name) for name in dir(port) if not name.startswith("_")}


def outputs(bench):
    shown = {name: value for name, value in attributes(bench.dmi).items() if name != "revision"}
    shown["supervision"] = {name: getattr(bench.dmi.supervision, name) for name in SUPERVISION}
    return bench.now_ms, shown, attributes(bench.tiu), len(bench.rbc.received)


def check(bench):
    mode, shown = bench.dmi.mode, bench.dmi
    if mode in (Mode.NP, Mode.TR, Mode.SF):
        assert bench.tiu.emergency_brake
    if mode in (Mode.SL, Mode.NL, Mode.PS):
        assert not (bench.tiu.emergency_brake or bench.tiu.service_brake)
    if mode in (Mode.FS, Mode.LS, Mode.OS):
        assert shown.supervised and shown.planning.end_m < 1e6
    if mode in (Mode.FS, Mode.LS, Mode.OS, Mode.SR, Mode.RV):
        assert shown.level in (Level.ONE, Level.TWO, Level.THREE)
    assert mode is not Mode.UN or shown.level is Level.ZERO
    assert mode is not Mode.SN or shown.level is Level.NTC


class Prodded:
    """A unit that gets its unchanged inputs anew in each cycle, and so reconsiders everything."""

    def __init__(self, configuration):
        self._unit = Kernel(configuration)
        self._inputs = TrainInputs(powered=False)

    def __getattr__(self, name):
        return getattr(self._unit, name)

    def set_inputs(self, inputs):
        self._inputs = inputs

    def cycle(self, now_ms, odometry):
        self._unit.set_inputs(self._inputs)
        self._unit.cycle(now_ms, odometry)


def trace(seed, unit):
    baseline = SRS_3_6_0 if seed % 3 == 1 else SRS_3_4_0
    bench, seen = Bench(Configuration(baseline=baseline), unit), []
    bench.start(*STARTS[seed % len(STARTS)])
    bench.cycle_ms, bench.odometer_doubt = 500, 0.03

    def after_each_cycle():
        check(bench)
        seen.append(outputs(bench))

    play(bench, random.Random(seed), 25, after_each_cycle)
    assert bench.jru
    return seen


@pytest.mark.parametrize(
    "seed", [pytest.param(n, marks=[pytest.mark.slow] if n >= 2 else []) for n in range(100)]
)
def test_the_unit_copes_and_sleeps_through_nothing(seed):
    for lazy, eager in zip(trace(seed, Kernel), trace(seed, Prodded), strict=True):
        assert lazy == eager
