"""The MRSP, and what else braking curves are given (SUBSET-026 3.11, 3.18.2, 3.18.4.6).

The curves themselves are tested in tests/braking.
"""

from dataclasses import replace

import pytest

from etcsim.conformance import Bench
from etcsim.conformance.laboratory.starts import TRAIN
from etcsim.language import packets as p
from etcsim.language.national import NationalValues
from etcsim.language.packets import AxleLoad, CategoryKind, TrainCategory
from etcsim.language.states import GroupId, Level, Mode
from etcsim.ports import Button, Configuration, Controller
from etcsim.units import KMH
from tests.onboard.kernel.moves import (
    approach_level_two,
    authorise,
    brakes,
    gradients,
    level_order,
    permitted_kmh,
    rejections,
    restriction,
    signal,
    speeds,
    speeds_ahead,
    tell,
    texts,
    train,
    where,
)


def values(**kmh_by_name):
    return NationalValues(**{f"{name}_speed_ms": v * KMH for name, v in kmh_by_name.items()})


@pytest.mark.parametrize(("length_delay", "rises_m"), [(False, 900), (True, 1100)])
def test_a_higher_line_speed_may_wait_for_the_rear(bench, length_delay, rises_m):
    """SUBSET-026 3.11.3.1.3, 3.11.8: the train itself is good for 160 km/h."""
    profile = speeds((0, 100), (500, 60), (900, 200), length_delay=length_delay)
    bench.start(Level.TWO, Mode.FS, packets=(profile,))
    assert speeds_ahead(bench) == [100, (500, 60), (rises_m, 160)]


@pytest.mark.parametrize(
    ("cant_mm", "categories", "wanted"),
    [
        (100, TrainCategory.PASSENGER, 100),
        (130, TrainCategory.PASSENGER, 120),
        (165, TrainCategory.PASSENGER, 120),
        (300, TrainCategory.PASSENGER, 140),
        (100, TrainCategory.FREIGHT_P, 110),
        (300, TrainCategory.FREIGHT_G, 130),
        (100, TrainCategory.FREIGHT_G, 100),
    ],
)
def test_the_line_speed_goes_by_the_train_s_categories(bench, cant_mm, categories, wanted):
    """SUBSET-026 3.11.3.2.3, 3.11.3.2.6"""
    specific = (
        p.CategorySpeed(CategoryKind.CANT_DEFICIENCY, 180, 140 * KMH),
        p.CategorySpeed(CategoryKind.CANT_DEFICIENCY, 130, 120 * KMH),
        p.CategorySpeed(CategoryKind.REPLACING, TrainCategory.FREIGHT_P, 110 * KMH),
        p.CategorySpeed(CategoryKind.NOT_REPLACING, TrainCategory.FREIGHT_G, 130 * KMH),
    )
    profile = p.SpeedProfile((p.LineSpeed(0, 100 * KMH, categories=specific),), 9000)
    stock = train(cant_deficiency_mm=cant_mm, categories=categories)
    bench.start(Level.TWO, Mode.FS, train=stock, packets=(profile,))
    assert permitted_kmh(bench) == wanted


@pytest.mark.parametrize(
    ("load", "ahead"),
    [
        (AxleLoad.A, [160]),
        (AxleLoad.C3, [160, (500, 90), (900, 160)]),
        (AxleLoad.E5, [160, (500, 60), (900, 160)]),
    ],
)
def test_axle_load_speeds_hold_for_trains_as_heavy_or_heavier(bench, load, ahead):
    """SUBSET-026 3.11.4, 3.7.3.2 b)"""
    limits = p.AxleLoadSpeed(AxleLoad.C2, 90 * KMH), p.AxleLoadSpeed(AxleLoad.D4, 60 * KMH)
    profile = p.AxleLoadProfile((p.AxleLoadArea(500, 700, limits),))
    bench.start(Level.TWO, Mode.FS, train=train(axle_load=load), packets=(profile,))
    assert speeds_ahead(bench) == ahead
    tell(bench, p.AxleLoadProfile(clear_from_m=0))
    assert speeds_ahead(bench) == [160]


def test_temporary_restrictions_overlap_and_are_replaced_and_revoked_by_identity(bench):
    """SUBSET-026 3.11.5.2 to 3.11.5.9"""
    bench.start(Level.TWO, Mode.FS)
    tell(bench, restriction(130, 500, 900, 80), restriction(131, 700, 1000, 40, length_delay=True))
    assert speeds_ahead(bench) == [160, (500, 80), (700, 40), (1200, 160)]
    tell(bench, restriction(131, 600, 650, 60))
    assert speeds_ahead(bench) == [160, (500, 80), (600, 60), (650, 80), (900, 160)]
    tell(bench, p.RestrictionRevocation(130))
    assert speeds_ahead(bench) == [160, (600, 60), (650, 160)]


def test_restrictions_that_cannot_be_revoked_add_up(bench):
    """SUBSET-026 3.11.5.9"""
    bench.start(Level.TWO, Mode.FS)
    tell(bench, restriction(255, 500, 600, 80))
    tell(bench, restriction(255, 700, 800, 40))
    assert speeds_ahead(bench) == [160, (500, 80), (600, 160), (700, 40), (800, 160)]


def test_the_rbc_may_inhibit_revocable_restrictions_from_balises(bench):
    """SUBSET-026 3.11.5.12, 3.11.5.13, 4.9.1.3.1"""
    bench.start(Level.TWO, Mode.FS)
    tell(bench, p.InhibitBaliseRestrictions())
    bench.pass_group(restriction(1, 0, 900, 40), restriction(255, 0, 900, 80))
    assert permitted_kmh(bench) == 80
    bench.pass_group(level_order(Level.ONE))
    bench.pass_group(level_order(Level.TWO))
    bench.pass_group(restriction(1, 0, 900, 40))
    assert permitted_kmh(bench) == 40


@pytest.mark.parametrize(("level", "mode"), [(Level.ZERO, Mode.UN), (Level.ONE, Mode.SR)])
def test_a_temporary_restriction_holds_without_an_authority(bench, level, mode):
    """SUBSET-026 4.5.2"""
    bench.start(level, mode, packets=(restriction(1, 0, 900, 20),))
    assert permitted_kmh(bench) == 20


def test_the_signalled_speed_holds_at_once_and_until_an_rbc_gives_an_authority(bench):
    """SUBSET-026 3.11.6.2, 3.11.6.3.1"""
    bench.start(Level.ONE, Mode.FS, packets=(signal(5000, kmh=60),))
    bench.drive(approach_level_two(bench, 20) + 5, 36)
    assert (bench.dmi.level, permitted_kmh(bench)) == (Level.TWO, 60)
    authorise(bench, 5000)
    assert permitted_kmh(bench) == 160


@pytest.mark.parametrize(
    ("level", "mode", "default", "name"),
    [
        (Level.ONE, Mode.SH, 30, "shunting"),
        (Level.ONE, Mode.SR, 40, "staff_responsible"),
        (Level.ONE, Mode.OS, 30, "on_sight"),
        (Level.ONE, Mode.LS, 100, "limited_supervision"),
        (Level.ZERO, Mode.UN, 100, "unfitted"),
    ],
)
def test_each_mode_has_its_national_speed(bench, level, mode, default, name):
    """SUBSET-026 3.11.7.1, A.3.2"""
    bench.start(level, mode)
    assert permitted_kmh(bench) == default
    bench.pass_group(p.NationalValuesOrder(values(**{name: 55}), (1,)))
    assert permitted_kmh(bench) == 55


def test_a_permitted_braking_distance_becomes_a_speed(bench):
    """SUBSET-026 3.11.11, 3.7.3.2 a)"""
    bench.start(Level.TWO, Mode.FS)
    areas = (
        p.BrakingDistanceArea(1000, 1500, 400, 0, by_service_brake=False),
        p.BrakingDistanceArea(1500, 2000, 400, -25, by_service_brake=False),
    )
    tell(bench, p.PermittedBrakingDistance(areas))
    here, (first_m, level_kmh), (second_m, falling_kmh), after = speeds_ahead(bench)
    assert (here, first_m, second_m, after) == (160, 1000, 1500, (2000, 160))
    assert 0 < falling_kmh < level_kmh < 80 and level_kmh % 5 == 0
    tell(bench, p.PermittedBrakingDistance(clear_from_m=0))
    assert speeds_ahead(bench) == [160]


@pytest.mark.parametrize(
    ("speed", "service", "emergency"), [(105, False, False), (106, True, False), (108, True, True)]
)
def test_overspeed_commands_the_brakes(bench, speed, service, emergency):
    """SUBSET-026 3.13.10.3.3: the margins at 100 km/h are 5.5 and 7.5 km/h."""
    bench.start(Level.TWO, Mode.FS, line_kmh=100)
    bench.drive(30, speed)
    assert (bench.tiu.service_brake, bench.tiu.emergency_brake) == (service, emergency)
    bench.drive(40, 99)
    assert (bench.tiu.service_brake, bench.tiu.emergency_brake) == (False, emergency)
    bench.stop()
    assert not brakes(bench)


def test_without_a_service_brake_command_the_emergency_brake_stands_in(bench):
    """SUBSET-026 3.13.10.2.3"""
    stock = replace(TRAIN, braking=replace(TRAIN.braking, service_brake_command=False))
    bench.start(Level.ONE, Mode.FS, train=stock)
    bench.switch(controller=Controller.NEUTRAL)
    bench.drive(25, 5)
    assert bench.tiu.emergency_brake and not bench.tiu.service_brake


def test_national_values_take_effect_at_their_location_and_only_once(bench):
    """SUBSET-026 3.18.2.3, A.3.5.1"""
    order = p.NationalValuesOrder(values(shunting=50), (1,), start_m=100)
    bench.start(Level.ONE, Mode.SH, packets=(order,))
    assert where(bench, lambda: permitted_kmh(bench) == 50, 150) == 101
    bench.drive(50, 36)
    assert permitted_kmh(bench) == 50


def test_a_new_set_replaces_one_that_is_still_to_come(bench):
    """SUBSET-026 3.18.2.9"""
    order = p.NationalValuesOrder(values(shunting=50), (1,), start_m=60)
    bench.start(Level.ONE, Mode.SH, packets=(order,))
    bench.pass_group(p.NationalValuesOrder(values(shunting=20), (1,), start_m=900))
    bench.drive(100, 36)
    assert permitted_kmh(bench) == 30


def test_a_group_of_another_country_brings_back_the_defaults(bench):
    """SUBSET-026 3.18.2.5, 3.18.2.10"""
    order = p.NationalValuesOrder(values(shunting=50), (1, 2))
    bench.start(Level.ONE, Mode.SH, packets=(order,))
    seen = []
    for country in (2, 3, 1):
        bench.pass_group(group=GroupId(country, 9))
        seen.append(permitted_kmh(bench))
    assert seen == [50, 30, 30]


def test_national_values_outlast_a_loss_of_power(bench):
    """SUBSET-026 3.18.2.7"""
    bench.start(Level.ONE, Mode.SR, national=values(shunting=50))
    bench.switch(powered=False)
    bench.start_of_mission(Level.ONE)
    bench.act(Button.SHUNTING)
    assert permitted_kmh(bench) == 50


def test_a_unit_may_remember_national_values_from_its_last_journey():
    bench = Bench(Configuration(national_values=values(staff_responsible=15)))
    bench.start(Level.ONE, Mode.SR)
    assert permitted_kmh(bench) == 15


SLIPPERY = NationalValues(driver_may_set_adhesion=True, slippery_passenger_ms2=0.3)


def towards_the_end(*packets, action=None):
    """The permitted speed 1 km before the end of authority."""
    bench = Bench()
    bench.start(Level.TWO, Mode.FS, authority_m=1020, national=SLIPPERY, packets=packets)
    if action:
        bench.act(action)
    return permitted_kmh(bench)


def test_a_slippery_rail_lowers_the_curve_whoever_reports_it():
    """SUBSET-026 3.13.5.3 to 3.13.5.5: 0.3 m/s2 stop no more than 88 km/h within 1 km."""
    dry, by_driver = towards_the_end(), towards_the_end(action=Button.SLIPPERY_RAIL)
    assert by_driver < 88 < dry
    assert towards_the_end(p.Adhesion(0, 2000)) == by_driver
    assert by_driver < towards_the_end(p.Adhesion(800, 2000)) < dry


def test_the_driver_sees_where_the_rail_is_slippery(bench):
    """SUBSET-026 3.18.4.6.2.3"""
    bench.start(Level.TWO, Mode.FS, packets=(p.Adhesion(100, 150),))
    assert where(bench, lambda: bench.dmi.slippery_rail, 200) == 100 - 13 + 1
    assert where(bench, lambda: not bench.dmi.slippery_rail, 400) == 150 + 200 + 13 + 1


def test_the_driver_sets_adhesion_only_while_the_national_values_allow(bench):
    """SUBSET-026 3.18.4.6.2.1"""
    bench.start(Level.TWO, Mode.FS, national=SLIPPERY)
    bench.act(Button.SLIPPERY_RAIL)
    assert bench.dmi.slippery_rail
    tell(bench, p.NationalValuesOrder(NationalValues(), (1,)))
    bench.act(Button.SLIPPERY_RAIL)
    assert not bench.dmi.slippery_rail and rejections(bench) == ["4.7.2"]


def test_a_falling_gradient_lowers_the_curve():
    """SUBSET-026 3.11.12"""
    assert towards_the_end(gradients((0, -20))) < towards_the_end() - 10


def test_the_way_ahead_is_shown_up_to_the_end_of_authority(bench):
    """SUBSET-026 3.15.10.4"""
    line = speeds((0, 100), (500, 60), (1500, 40)), gradients((0, 5), (700, -8), (1200, 3))
    bench.start(Level.TWO, Mode.FS, authority_m=1000, packets=line)
    assert speeds_ahead(bench) == [100, (500, 60)]
    assert [permille for _, permille in bench.dmi.planning.gradients] == [5, -8]


def test_the_default_gradient_serves_a_restriction_where_there_is_no_profile(bench):
    """SUBSET-026 3.11.12.5, 3.13.4.1.3"""
    bench.start(Level.ZERO, Mode.UN, packets=(restriction(1, 500, 600, 20),))
    bench.pass_group()
    bench.stop()
    on_the_level = permitted_kmh(bench)
    bench.pass_group(p.DefaultGradient(-25))
    bench.stop()
    assert permitted_kmh(bench) < on_the_level - 5


@pytest.mark.parametrize(("mode", "text"), [(Mode.FS, "Entering FS"), (Mode.OS, "Entering OS")])
def test_the_driver_is_told_while_the_rear_is_on_unknown_track(bench, mode, text):
    """SUBSET-026 4.4.9.1.4, 4.4.12.1.7"""
    bench.start(Level.TWO, mode)
    assert where(bench, lambda: text not in texts(bench), 300) == 200 + 13 + 1


def test_speeds_are_shown_on_request_where_the_driver_is_responsible(bench):
    """SUBSET-026 4.4.11.1.7"""
    bench.start(Level.ONE, Mode.SR)
    shown = [bench.dmi.speeds_shown]
    for button in (Button.SHOW_SPEEDS, Button.HIDE_SPEEDS):
        bench.act(button)
        shown.append(bench.dmi.speeds_shown)
    assert shown == [False, True, False]


def test_restrictions_from_balises_count_again_once_the_inhibiting_session_is_lost(bench):
    """SUBSET-026 3.11.5.14, 3.5.4.2.1"""
    bench.start(Level.TWO, Mode.FS)
    tell(bench, p.InhibitBaliseRestrictions())
    bench.rbc.reachable = False
    bench.rbc.drop()
    bench.step()
    bench.step(301_000)
    bench.pass_group(restriction(1, 0, 900, 40))
    assert permitted_kmh(bench) == 40


def test_a_line_speed_of_no_length_still_counts(bench):
    """SUBSET-026 3.6.3.2.2 e)"""
    bench.start(Level.TWO, Mode.FS, packets=(speeds((0, 160), (100, 40), (100, 160)),))
    assert where(bench, lambda: permitted_kmh(bench) == 160, 200) == 100 + 13 + 1
