"""SUBSET-026 4.6: every transition, by every one of its conditions."""

import csv

import pytest

from etcsim.language import messages as m
from etcsim.language import packets as p
from etcsim.language.states import Level, Mode
from etcsim.ports import Button, Cab, HappeningKind, TrainInputs
from tests.onboard.kernel.conditions import TRANSITIONS
from tests.onboard.kernel.moves import level_order, rejections, signal


def modes_entered(bench):
    return [each for each in bench.unit.happenings if each.kind is HappeningKind.MODE]


@pytest.mark.parametrize(
    "transition", TRANSITIONS, ids=lambda t: f"{t.source.name}-{t.target.name}-{t.condition}"
)
def test_the_mode_changes(bench, transition):
    if transition.first is not Mode.NP:
        bench.start(transition.level, transition.first)
    transition.provoke(bench)
    assert bench.dmi.mode is transition.target
    *earlier, last = modes_entered(bench)
    assert (earlier[-1].subject if earlier else "NP") == transition.source.name
    assert last.clause == f"SUBSET-026 4.6.3 [{transition.condition}]"
    if transition.target in (Mode.NP, Mode.TR, Mode.SF):
        assert bench.tiu.emergency_brake


def test_those_are_all_129_transitions_with_all_their_conditions(spec):
    with (spec / "subset026-4.6.2-mode-transitions-v330.tsv").open() as file:
        _, *rows = csv.reader(file, delimiter="\t")
    assert len(rows) == 129
    wanted = {(a, b, int(n)) for a, b, _, numbers in rows for n in numbers.split(",")}
    assert {(t.source.name, t.target.name, t.condition) for t in TRANSITIONS} == wanted


def test_a_trip_outranks_a_change_of_level(bench):
    """SUBSET-026 4.6.1.4"""
    bench.start(Level.ONE, Mode.FS)
    bench.pass_group(level_order(Level.ZERO), signal(10, kmh=0))
    assert (bench.dmi.mode, bench.dmi.level) == (Mode.TR, Level.ZERO)


def test_losing_power_outranks_a_failure_and_a_closed_desk(bench):
    bench.start(Level.ONE, Mode.FS)
    bench.unit.happenings.clear()
    bench.unit.set_inputs(TrainInputs(powered=False, failed=True))
    bench.step()
    assert [each.subject for each in modes_entered(bench)] == ["NP"]


def test_nothing_ends_isolation(bench):
    """SUBSET-026 4.4.3.1.1, 4.4.3.1.3"""
    bench.start(Level.ONE, Mode.TR)
    bench.act(Button.ISOLATE)
    bench.switch(powered=False)
    bench.switch(powered=True, failed=True)
    assert bench.dmi.mode is Mode.IS
    assert bench.tiu.isolated and not bench.tiu.emergency_brake


@pytest.mark.parametrize("button", [Button.SHUNTING, Button.NON_LEADING, Button.OVERRIDE])
def test_a_moving_train_may_not_select_a_mode(bench, button):
    """SUBSET-026 4.6.3 [5], [37], [46]"""
    bench.start(Level.ONE, Mode.FS)
    bench.switch(non_leading=True)
    bench.drive(25, 5)
    bench.act(button)
    assert bench.dmi.mode is Mode.FS
    assert rejections(bench) == ["4.7.2"]


@pytest.mark.parametrize(("mode", "wire"), [(Mode.SL, "sleeping"), (Mode.NL, "non_leading")])
def test_a_slave_engine_leaves_its_mode_only_at_standstill(bench, mode, wire):
    """SUBSET-026 4.4.6.1.8, 4.4.15.1.1.3"""
    bench.start(Level.ONE, mode)
    bench.drive(30, 50)
    bench.switch(**{wire: False})
    assert bench.dmi.mode is mode
    bench.stop()
    assert bench.dmi.mode is Mode.SB


@pytest.mark.parametrize("mode", [Mode.SL, Mode.NL])
def test_a_slave_engine_reports_a_failure_and_acts_on_it_later(bench, mode):
    """SUBSET-026 4.4.6.1.6, 4.4.15.1.5"""
    bench.start(Level.TWO, mode)
    bench.switch(failed=True)
    assert bench.dmi.mode is mode and not bench.tiu.emergency_brake
    report = bench.rbc.heard(m.TrainPositionReport)[-1]
    assert report.packets == (p.ErrorReport(p.OnboardError.SAFETY_CRITICAL_FAILURE),)
    bench.switch(sleeping=False, non_leading=False)
    assert bench.dmi.mode is Mode.SF


def test_closing_the_desk_does_not_end_a_trip(bench):
    """SUBSET-026 4.4.13.1.6"""
    bench.start(Level.ONE, Mode.TR)
    bench.switch(cab=Cab.NONE)
    bench.act(Button.ACKNOWLEDGE)
    assert bench.dmi.mode is Mode.TR and bench.dmi.acknowledgement is None
