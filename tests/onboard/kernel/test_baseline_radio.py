"""Sessions and handover, where SRS 3.6.0 differs from 3.4.0."""

import pytest

from etcsim.language import messages as m
from etcsim.language import packets as p
from etcsim.language.states import Level, Mode, RbcId
from etcsim.ports import Button, Cab, EnterLevel, Prompt, RadioStatus
from tests.onboard.kernel.moves import (
    call_order,
    end_order,
    errors,
    option,
    rejections,
    tell,
)
from tests.onboard.kernel.test_baselines import either, is_3_6_0  # noqa: F401

# ruff: noqa: F811
OTHER = RbcId(1, 2)


def without_a_session(bench, mode=Mode.FS):
    bench.start(Level.TWO, mode)
    tell(bench, end_order())
    bench.rbc.reachable, bench.rbc.calls = False, 0


def test_a_call_that_is_only_to_report_a_mode_change(either):
    """3.5.3.7 a), 3.5.7.5 [3]"""
    without_a_session(either)
    either.act(Button.OVERRIDE)
    either.wait(1)
    assert either.dmi.mode is Mode.SR and either.dmi.radio is RadioStatus.NONE
    assert either.rbc.calls == 3 if is_3_6_0(either) else either.rbc.calls > 20


def test_a_mode_change_does_not_limit_a_call_that_was_ordered(either):
    """3.5.3.4.1"""
    without_a_session(either)
    either.pass_group(call_order())
    either.stop()
    either.act(Button.OVERRIDE)
    either.rbc.reachable = True
    either.wait(1)
    assert either.rbc.in_session


def test_a_mission_that_starts_without_a_session_calls_without_limit(either):
    """3.5.3.4 g)"""
    either.rbc.reachable = False
    either.start_of_mission(Level.TWO)
    either.act(Button.START, Button.ACKNOWLEDGE)
    assert either.dmi.mode is Mode.SR and either.rbc.calls > 20


def test_a_radio_hole_while_the_system_version_is_awaited(either):
    """3.5.3.8 g)"""
    hole = p.TrackConditions((p.Condition(60, 500, p.ConditionKind.RADIO_HOLE),))
    either.start(Level.ONE, Mode.FS, packets=(hole,))
    either.rbc.ignores.add(m.SessionInitiation)
    either.pass_group(call_order())
    assert either.rbc.connected
    either.drive(70, 36)
    assert either.rbc.connected != is_3_6_0(either)


@pytest.mark.parametrize("offered", [(Level.ONE,), (Level.ONE, Level.TWO)])
def test_a_call_at_a_border_to_level_1(either, offered):
    """3.5.3.8 d)"""
    without_a_session(either, Mode.SR)
    either.pass_group(call_order())
    either.pass_group(p.LevelTransition(None, tuple(map(option, offered))))
    either.rbc.calls = 0
    either.wait(1)
    assert either.dmi.level is Level.ONE
    assert bool(either.rbc.calls) == (is_3_6_0(either) and Level.TWO in offered)


@pytest.mark.parametrize(("front_m", "by_estimate"), [(95, False), (101, True)])
def test_the_stored_rbc_changes_at_the_border(either, front_m, by_estimate):
    """3.15.1.3.7. The max safe front end is 13 m ahead."""
    either.start(Level.TWO, Mode.FS)
    tell(either, p.RbcTransition(100, OTHER))
    either.drive(front_m, 36)
    either.stop()
    either.switch(cab=Cab.NONE)
    for centre in either.rbc, either.centre(OTHER):
        centre.calls = 0
    either.switch(cab=Cab.A)
    either.start_of_mission(Level.TWO)
    is_other = by_estimate or not is_3_6_0(either)
    assert (either.rbc.calls, either.centre(OTHER).calls) == ((0, 1) if is_other else (1, 0))


def test_the_handing_over_rbc_is_called_again_until_the_rear_has_passed(either):
    """3.15.1.3.8"""
    either.start(Level.TWO, Mode.FS)
    tell(either, p.RbcTransition(100, OTHER))
    either.drive(150, 36)
    either.rbc.drop()
    either.settle()
    assert either.rbc.connected and either.centre(OTHER).in_session


@pytest.mark.parametrize("together", [False, True])
def test_a_balise_orders_a_session_with_the_accepting_rbc(either, together):
    """4.8.3 [14]"""
    either.start(Level.TWO, Mode.FS)
    transition = p.RbcTransition(500, OTHER)
    if not together:
        tell(either, transition)
    either.pass_group(call_order(OTHER), *[transition] * together)
    assert ("4.8.3 [14]" in rejections(either)) == is_3_6_0(either)
    assert either.rbc.in_session or not is_3_6_0(either)


@pytest.mark.parametrize("level", [Level.ZERO, Level.NTC])
def test_the_stored_rbc_in_un_and_sn(either, level):
    """4.10"""
    either.start(Level.TWO, Mode.SR)
    either.pass_group(p.LevelTransition(None, (option(level), option(Level.TWO))))
    either.stop()
    either.act(Button.ACKNOWLEDGE, Button.OVERRIDE, EnterLevel(Level.TWO))
    assert either.dmi.level is Level.TWO
    assert (either.dmi.prompt is Prompt.RBC) != is_3_6_0(either)


def test_a_balise_error_in_shunting(either):
    """4.5.2"""
    either.start(Level.TWO, Mode.SB)
    either.rbc.ignores.add(m.TrainPositionReport)
    either.act(Button.SHUNTING)
    assert either.dmi.mode is Mode.SH and either.rbc.in_session
    either.lay_group(either.antenna_m + 1)
    either.balises.pop()
    either.drive(either.front_m + 30, 20)
    assert bool(errors(either.rbc)) != is_3_6_0(either)
