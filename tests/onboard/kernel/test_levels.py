"""Level transitions, and the transition buffer (SUBSET-026 5.10, 4.8.3, 4.8.5)."""

import pytest

from etcsim.conformance import Bench
from etcsim.conformance.laboratory.track import RBC, plain_line
from etcsim.language import messages as m
from etcsim.language import packets as p
from etcsim.language.messages import EmergencyOutcome, RequestReason
from etcsim.language.states import GroupId, Level, Mode, Validity
from etcsim.ports import Acknowledgement, Button, Configuration, EnterLevel, EnterRbc, Prompt
from tests.onboard.kernel.moves import (
    approach_level_two,
    authorise,
    brakes,
    call_order,
    end_m,
    end_order,
    idle,
    level_order,
    option,
    rejections,
    restriction,
    signal,
    speeds_ahead,
    tell,
    texts,
    where,
)

FIRST_MODES = {Level.ZERO: Mode.UN, Level.NTC: Mode.SN}


def test_an_announced_transition_is_acknowledged_ahead_and_made_at_the_border(bench):
    """SUBSET-026 5.10.1.3, 5.10.1.5, 5.10.4.1 a)"""
    bench.start(Level.ONE, Mode.FS, packets=(level_order(Level.ZERO, 200, acknowledgement_m=100),))
    assert bench.dmi.announced_level is Level.ZERO
    assert where(bench, lambda: bench.dmi.acknowledgement, 200) == 100 - 13 + 1
    bench.act(Button.ACKNOWLEDGE)
    assert where(bench, lambda: bench.dmi.level is Level.ZERO, 300) == 201
    bench.wait(6)
    assert bench.dmi.mode is Mode.UN and bench.dmi.announced_level is None and not brakes(bench)


def test_a_transition_that_is_not_acknowledged_in_five_seconds_brakes_the_train(bench):
    """SUBSET-026 5.10.4.2, 5.10.4.3"""
    bench.start(Level.ONE, Mode.FS, packets=(level_order(Level.NTC, 50),))
    assert where(bench, lambda: bench.tiu.service_brake, 200) == 51 + 50
    bench.act(Button.ACKNOWLEDGE)
    assert not brakes(bench)


@pytest.mark.parametrize("old", Level)
def test_which_transitions_are_acknowledged(old):
    """SUBSET-026 5.10.4.4"""
    asked = set()
    for new in Level:
        bench = Bench()
        bench.start(old, FIRST_MODES.get(old, Mode.SR))
        bench.pass_group(level_order(new, 100, acknowledgement_m=100))
        if bench.dmi.acknowledgement is Acknowledgement.LEVEL:
            asked.add(new)
    assert asked == (set(Level) if old is Level.NTC else {Level.ZERO, Level.NTC}) - {old}


def test_a_non_leading_engine_s_driver_is_not_asked(bench):
    """SUBSET-026 5.10.4.1.1"""
    bench.start(Level.ONE, Mode.NL)
    bench.pass_group(level_order(Level.ZERO))
    assert bench.dmi.level is Level.ZERO and bench.dmi.acknowledgement is None


@pytest.mark.parametrize("level", [Level.ZERO, Level.NTC])
def test_an_isolated_unit_changes_level_at_an_announced_border_and_does_not_brake(bench, level):
    """SUBSET-026 4.4.3.1.1, 4.5.2"""
    bench.start(Level.ONE, Mode.FS, packets=(level_order(level, 50),))
    bench.act(Button.ISOLATE)
    bench.drive(200, 36)
    assert (bench.dmi.mode, bench.dmi.level) == (Mode.IS, level) and not brakes(bench)


def test_a_failed_unit_awaits_no_acknowledgement_at_a_border(bench):
    """SUBSET-026 4.7.2"""
    bench.start(Level.ONE, Mode.FS, packets=(level_order(Level.NTC, 50),))
    bench.switch(failed=True)
    bench.drive(200, 36)
    assert bench.tiu.emergency_brake and not bench.tiu.service_brake


@pytest.mark.parametrize(
    ("fitted", "offered", "chosen"),
    [
        ({}, (Level.TWO, Level.NTC, Level.ONE), Level.TWO),
        ({"levels": (Level.NTC,)}, (Level.TWO, Level.NTC, Level.ONE), Level.NTC),
        ({"levels": (), "national_systems": (7,)}, (Level.TWO, Level.NTC, Level.ZERO), Level.ZERO),
        ({"levels": ()}, (Level.THREE, Level.TWO), Level.TWO),
    ],
)
def test_the_first_level_that_the_unit_has_is_chosen_or_else_the_last(fitted, offered, chosen):
    """SUBSET-026 5.10.2.4, 5.10.2.7"""
    bench = Bench(Configuration(**fitted))
    bench.start(Level.ONE, Mode.SR)
    bench.pass_group(p.LevelTransition(None, tuple(map(option, offered))))
    assert bench.dmi.level is chosen


def test_a_new_order_replaces_the_last(bench):
    """SUBSET-026 5.10.1.6"""
    bench.start(Level.ONE, Mode.FS, packets=(level_order(Level.ZERO, 100, 60),))
    bench.drive(30, 36)
    assert bench.dmi.acknowledgement is Acknowledgement.LEVEL
    bench.pass_group(level_order(Level.ONE, 70))
    bench.drive(150, 36)
    assert (bench.dmi.level, bench.dmi.acknowledgement) == (Level.ONE, None)


@pytest.mark.parametrize(
    ("offered", "level"), [((Level.TWO, Level.ONE), Level.ONE), ((Level.TWO,), Level.TWO)]
)
def test_a_conditional_order_changes_only_a_level_that_it_does_not_list(bench, offered, level):
    """SUBSET-026 5.10.3.14"""
    bench.start(Level.ONE, Mode.SR)
    bench.pass_group(p.ConditionalLevelTransition(tuple(map(option, offered))))
    assert bench.dmi.level is level


def test_an_announcement_outranks_a_conditional_order(bench):
    """SUBSET-026 4.8.3 [11]"""
    bench.start(Level.ONE, Mode.SR, packets=(level_order(Level.TWO, 900),))
    bench.pass_group(p.ConditionalLevelTransition((option(Level.ZERO),)))
    assert (bench.dmi.level, bench.dmi.announced_level) == (Level.ONE, Level.TWO)


def test_an_order_met_while_shunting_waits_for_the_end_of_it(bench):
    """SUBSET-026 4.4.8.1.5"""
    bench.start(Level.ONE, Mode.SH)
    bench.pass_group(level_order(Level.TWO))
    bench.stop()
    assert bench.dmi.level is Level.ONE
    bench.act(Button.EXIT_SHUNTING)
    assert bench.dmi.level is Level.TWO


def test_a_sleeping_engine_that_runs_backwards_finds_the_border(bench):
    """SUBSET-026 3.6.3.1.3"""
    bench.start(Level.ONE, Mode.SL)
    bench.lay_group(-20, p.LevelTransition(50, (option(Level.ZERO),), validity=Validity.REVERSE))
    assert where(bench, lambda: bench.dmi.level is Level.ZERO, -100) == -71


def test_the_driver_may_choose_only_what_the_trackside_offers(bench):
    """SUBSET-026 3.18.4.2.5, 5.10.3.15.2 b)"""
    table = p.LevelTransition(None, (option(Level.ONE), option(Level.TWO)))
    bench.start(Level.ONE, Mode.SR, packets=(table,))
    bench.act(EnterLevel(Level.ZERO))
    assert bench.dmi.level is Level.ONE
    bench.act(EnterLevel(Level.TWO))
    assert bench.dmi.prompt is Prompt.RBC
    bench.act(EnterRbc(RBC))
    assert bench.rbc.position.level is Level.TWO


def test_the_rbc_hears_that_the_driver_has_left_its_level(bench):
    """SUBSET-026 5.10.3.15.3"""
    bench.start(Level.TWO, Mode.FS)
    bench.act(EnterLevel(Level.ZERO))
    assert (bench.rbc.position.level, bench.rbc.position.mode) == (Level.ZERO, Mode.UN)


def test_the_rbc_s_authority_waits_for_the_border(bench):
    """SUBSET-026 5.10.1.7, 5.10.3.1.5, 5.10.1.8"""
    bench.start(Level.ONE, Mode.FS, authority_m=900)
    border_m = approach_level_two(bench)
    authorise(bench, 3000 - 18)
    bench.drive(border_m - 1, 36)
    assert end_m(bench) == 900
    bench.drive(border_m + 1, 36)
    assert end_m(bench) == 3000 and bench.rbc.position.level is Level.TWO
    bench.pass_group(signal(10, kmh=0))
    assert bench.dmi.mode is Mode.FS


def test_the_old_authority_holds_on_if_the_new_level_gives_none(bench):
    """SUBSET-026 5.10.3.3.2"""
    bench.start(Level.TWO, Mode.FS)
    bench.pass_group(level_order(Level.ONE))
    assert (bench.dmi.level, bench.dmi.mode, end_m(bench)) == (Level.ONE, Mode.FS, 5000)


def test_a_balise_s_authority_waits_for_the_border_too(bench):
    """SUBSET-026 4.8.3 [1]"""
    bench.start(
        Level.ZERO, Mode.UN, packets=(level_order(Level.ONE, 80), signal(900), *plain_line())
    )
    assert where(bench, lambda: bench.dmi.mode is Mode.FS, 100) == 81 and end_m(bench) == 900


def test_without_an_announcement_nothing_is_kept_for_another_level(bench):
    """SUBSET-026 4.8.3, 5.10.3.2.3"""
    bench.start(Level.ZERO, Mode.UN, packets=(call_order(),))
    authorise(bench, 3000)
    assert set(rejections(bench)) == {"4.8.3"}
    bench.pass_group(level_order(Level.TWO))
    assert bench.dmi.mode is Mode.TR and texts(bench) == ["No MA received at level transition"]


def test_the_buffer_keeps_the_last_three_messages(bench):
    """SUBSET-026 4.8.5.1, 4.8.5.3, 4.8.5.5"""
    bench.start(Level.ONE, Mode.FS)
    border_m = approach_level_two(bench, 30)
    for index in range(4):
        tell(bench, restriction(130 + index, 482 + 100 * index, 582 + 100 * index, 40 + 10 * index))
        tell(bench)
    bench.drive(border_m + 1, 36)
    assert speeds_ahead(bench) == [160, (600, 50), (700, 60), (800, 70), (900, 160)]


@pytest.mark.parametrize("packet", [end_order(), level_order(Level.THREE, 30)])
def test_the_buffer_goes_with_its_session_or_its_order(bench, packet):
    """SUBSET-026 4.8.5.4"""
    bench.start(Level.ZERO, Mode.UN)
    border_m = approach_level_two(bench, 30)
    authorise(bench, 3000)
    tell(bench, packet)
    bench.drive(border_m + 1, 36)
    assert bench.dmi.mode is Mode.TR


def test_a_buffered_emergency_stop_is_judged_by_where_the_train_was(bench):
    """SUBSET-026 4.8.5.7, 4.8.5.8"""
    bench.start(Level.ZERO, Mode.UN)
    border_m = approach_level_two(bench)
    authorise(bench, 3000)
    bench.send(m.ConditionalEmergencyStop, 1, 50)
    assert not bench.rbc.heard(m.EmergencyStopAcknowledgement)
    bench.drive(border_m + 1, 36)
    [answer] = bench.rbc.heard(m.EmergencyStopAcknowledgement)
    assert answer.outcome is EmergencyOutcome.ACCEPTED_WITH_NEW_END and bench.dmi.mode is Mode.TR


def test_a_free_track_up_to_the_border_is_passed_on_to_the_rbc(bench):
    """SUBSET-026 3.8.2.7.1, 3.8.2.7.2"""
    bench.start(Level.ONE, Mode.FS)
    approach_level_two(bench)
    bench.pass_group(p.TrackAheadFreeToBorder(GroupId(1, 99)))
    [request] = bench.rbc.heard(m.AuthorityRequest)
    assert request.reasons == RequestReason.TRACK_AHEAD_FREE
    assert request.packets == (p.BorderGroup(GroupId(1, 99)),)


def test_the_rbc_is_told_when_the_rear_has_left_and_is_then_given_up(bench):
    """SUBSET-026 5.10.3.3.3, 3.5.5.1 e)"""
    bench.start(Level.TWO, Mode.FS)
    tell(bench, level_order(Level.ONE, 50))
    bench.rbc.received.clear()
    bench.drive(270, 36)
    assert [each.position.distance_m for each in bench.rbc.received] == [51, 50 + 200 + 13 + 1]
    idle(bench, 65)
    assert len(bench.rbc.heard(m.TrainPositionReport)) == 5 and not bench.rbc.connected
