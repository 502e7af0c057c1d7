"""Movements for which the driver answers (SUBSET-026 4.4.8, 4.4.11, 4.4.20, 5.6, 5.8)."""

import math

import pytest

from etcsim.conformance.laboratory.track import plain_line
from etcsim.language import messages as m
from etcsim.language import packets as p
from etcsim.language.national import NationalValues
from etcsim.language.states import GroupId, Level, Mode, Version
from etcsim.ports import Button, Cab, EnterStaffResponsibleLimits, Prompt
from tests.onboard.kernel.moves import (
    BOTH,
    area,
    authorise,
    end_m,
    idle,
    level_order,
    permitted_kmh,
    signal,
    texts,
    where,
)

LISTED = GroupId(1, 80)


def ask_to_shunt(bench):
    bench.start(Level.TWO, Mode.FS)
    bench.rbc.ignores.add(m.ShuntingRequest)
    bench.act(Button.SHUNTING)
    assert (bench.dmi.mode, bench.dmi.prompt) == (Mode.FS, Prompt.WAITING)
    return bench.rbc.heard(m.ShuntingRequest)[0].time_ms


def test_shunting_ends_the_mission_and_keeps_to_the_listed_groups(bench):
    """SUBSET-026 5.6.2.2, 5.5.2.3, 4.4.8.1.1 b)"""
    bench.send(m.ShuntingAuthorised, ask_to_shunt(bench), packets=(p.ShuntingGroups((LISTED,)),))
    assert bench.rbc.heard(m.EndOfMission) and not bench.rbc.connected
    bench.pass_group(group=LISTED)
    assert bench.dmi.mode is Mode.SH
    bench.pass_group()
    assert bench.dmi.mode is Mode.TR and texts(bench) == ["SH stop order"]


def test_the_driver_hears_of_a_refusal(bench):
    """SUBSET-026 5.6.2.2 A220"""
    bench.send(m.ShuntingRefused, ask_to_shunt(bench))
    assert "SH refused" in texts(bench)
    assert (bench.dmi.mode, bench.dmi.prompt) == (Mode.FS, Prompt.NONE)


def test_an_authorisation_that_answers_no_request_is_not_used(bench):
    """SUBSET-026 4.6.3 [6]"""
    bench.send(m.ShuntingAuthorised, ask_to_shunt(bench) + 10)
    assert bench.dmi.mode is Mode.FS


def test_an_unanswered_request_is_repeated_and_then_fails(bench):
    """SUBSET-026 5.6.4.1"""
    ask_to_shunt(bench)
    idle(bench, 65)
    assert len(bench.rbc.heard(m.ShuntingRequest)) == 4 and not bench.rbc.connected
    assert "SH request failed" in texts(bench)


def test_a_trip_ends_the_request(bench):
    ask_to_shunt(bench)
    bench.send(m.UnconditionalEmergencyStop, 1)
    idle(bench, 65)
    assert len(bench.rbc.heard(m.ShuntingRequest)) == 1 and bench.rbc.connected


def test_shunting_from_stand_by_is_reported_without_an_end_of_mission(bench):
    """SUBSET-026 5.6.2.2 A095, S100"""
    bench.start_of_mission(Level.TWO)
    bench.act(Button.SHUNTING)
    assert bench.rbc.position.mode is Mode.SH
    assert not bench.rbc.heard(m.EndOfMission) and not bench.rbc.connected


def test_a_shortened_authority_loses_its_list_for_shunting(bench):
    """SUBSET-026 A.3.4.1.3"""
    bench.start(Level.TWO, Mode.FS)
    authorise(bench, 1000, area(Mode.SH, 50), p.ShuntingGroups(()))
    bench.send(m.ConditionalEmergencyStop, 1, 900)
    bench.drive(45, 10)
    bench.pass_group()
    assert bench.dmi.mode is Mode.SH


def test_the_driver_changes_cabs_and_shunts_on_once(bench):
    """SUBSET-026 5.12.4, 4.4.20.1.7"""
    bench.start(Level.ONE, Mode.PS)
    bench.switch(cab=Cab.B)
    assert bench.dmi.mode is Mode.SH
    bench.switch(cab=Cab.NONE)
    assert bench.dmi.mode is Mode.SB


@pytest.mark.parametrize(("with_order", "mode"), [(True, Mode.TR), (False, Mode.SH)])
def test_in_level_zero_danger_for_shunting_counts_only_at_a_border(bench, with_order, mode):
    """SUBSET-026 4.8.3 [13]"""
    bench.start(Level.ZERO, Mode.SH)
    bench.pass_group(p.DangerForShunting(), *[level_order(Level.ONE)] * with_order)
    assert bench.dmi.mode is mode


def test_the_national_distance_runs_from_the_entry_into_staff_responsible(bench):
    """SUBSET-026 4.4.11.1.3.1 a), 3.18.2.11: the mission began at -40 m."""
    bench.start(Level.ONE, Mode.SR, national=NationalValues(staff_responsible_distance_m=150))
    assert where(bench, lambda: bench.dmi.mode is Mode.TR, 200) == pytest.approx(110, abs=1)
    assert texts(bench) == ["SR distance exceeded"]


def test_the_latest_limits_count_and_override_resets_them(bench):
    """SUBSET-026 4.4.11.1.6.3 to 4.4.11.1.6.5"""
    bench.start(Level.TWO, Mode.SR)
    bench.act(EnterStaffResponsibleLimits(5, 900))
    assert (permitted_kmh(bench), end_m(bench)) == (18, 920)
    bench.act(Button.START)
    bench.send(m.StaffResponsibleAuthorisation, 500)
    assert (permitted_kmh(bench), end_m(bench)) == (18, 520)
    bench.act(Button.OVERRIDE)
    assert (permitted_kmh(bench), end_m(bench)) == (30, math.inf)


@pytest.mark.parametrize(("version", "mode"), [(Version(2, 0), Mode.SR), (Version(1, 0), Mode.TR)])
def test_a_listed_group_s_stop_order_is_excused_from_version_2_on(bench, version, mode):
    """SUBSET-026 4.4.11.1.3 d), 6.6.2.2.1, 3.17.2.8"""
    bench.rbc.version = version
    bench.start(Level.TWO, Mode.SR)
    listed = p.StaffResponsibleGroups((LISTED,), validity=BOTH)
    bench.send(m.StaffResponsibleAuthorisation, 900, packets=(listed,))
    bench.pass_group(p.StopIfInStaffResponsible(), group=LISTED)
    assert bench.dmi.mode is mode


def override(bench, level=Level.ONE, authority_m=5000):
    bench.start(level, Mode.FS, authority_m=authority_m)
    bench.act(Button.OVERRIDE)
    assert bench.dmi.override and permitted_kmh(bench) == 30


def test_override_passes_one_signal_at_stop(bench):
    """SUBSET-026 5.8.3.6, 5.8.4.1 d), 5.8.3.1.3"""
    override(bench, authority_m=30)
    bench.pass_group(signal(10, kmh=0), p.StopIfInStaffResponsible())
    bench.drive(80, 25)
    assert (bench.dmi.mode, bench.dmi.override, permitted_kmh(bench)) == (Mode.SR, False, 40)
    bench.pass_group(signal(10, kmh=0))
    assert bench.dmi.mode is Mode.TR


@pytest.mark.parametrize(("authority_m", "ends_m"), [(5000, 20 + 200 + 1), (50, 50 + 16 + 1)])
def test_override_ends_after_its_distance_or_past_the_former_end(bench, authority_m, ends_m):
    """SUBSET-026 5.8.4.1 b), c)"""
    override(bench, authority_m=authority_m)
    assert where(bench, lambda: not bench.dmi.override, 300) == ends_m
    assert bench.dmi.mode is Mode.SR


def test_override_ends_a_minute_after_it_was_last_selected(bench):
    """SUBSET-026 5.8.4.1 a), 5.8.3.9"""
    override(bench)
    idle(bench, 50)
    bench.act(Button.OVERRIDE)
    idle(bench, 59)
    assert bench.dmi.override
    idle(bench, 1)
    assert not bench.dmi.override


def test_an_authority_ends_override(bench):
    """SUBSET-026 5.8.4.1 e)"""
    override(bench)
    bench.pass_group(signal(900), *plain_line())
    assert (bench.dmi.mode, bench.dmi.override) == (Mode.FS, False)


def test_override_ends_past_the_distance_that_it_replaced(bench):
    """SUBSET-026 5.8.4.1 h)"""
    bench.start(Level.ONE, Mode.SR)
    bench.act(EnterStaffResponsibleLimits(10, 30), Button.OVERRIDE)
    assert where(bench, lambda: not bench.dmi.override, 100) == 51
    assert bench.dmi.mode is Mode.SR


def test_override_passes_one_stop_order_in_shunting(bench):
    """SUBSET-026 5.8.3.1 b), 5.8.1.7 c)"""
    bench.start(Level.ONE, Mode.SH)
    bench.act(Button.OVERRIDE)
    bench.pass_group(p.DangerForShunting())
    assert bench.dmi.mode is Mode.SH
    bench.pass_group(p.DangerForShunting())
    assert bench.dmi.mode is Mode.TR


@pytest.mark.parametrize("mode", [Mode.OS, Mode.LS, Mode.SH])
@pytest.mark.parametrize("overridden", [True, False])
def test_a_trip_order_with_a_mode_profile(bench, mode, overridden):
    """SUBSET-026 4.6.3 [40], [51], [72]; SUBSET-040 4.2.4.6.2"""
    bench.start(Level.ONE, Mode.SR)
    if overridden:
        bench.act(Button.OVERRIDE)
    bench.pass_group(signal(500, kmh=0), area(mode, 0, 500), *plain_line())
    assert bench.dmi.mode is (mode if overridden else Mode.TR)
