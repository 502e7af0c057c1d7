"""The monitor on a train whose figures can be checked by hand.

It brakes at 1 m/s2 in emergency after 2 s, and at 0.5 m/s2 in service after 5 s. At 72 km/h
(20 m/s) its SBD is 400 m long, and SBI1, W, P and I lie 500, 540, 580 and 680 m before the EOA.
"""

from dataclasses import replace
from math import inf

import pytest

from etcsim.braking.distances import approach_distance_m, emergency_distance_m
from etcsim.braking.monitor import SpeedMonitor
from etcsim.braking.supervision import Monitoring, Status
from etcsim.braking.track import (
    Authority,
    BrakingDistanceLimit,
    ReleaseSpeed,
    Restriction,
    RestrictionKind,
)
from etcsim.braking.train import (
    BrakeModel,
    BrakePosition,
    BrakingData,
    EmergencyStep,
    GammaBrakes,
    NormalService,
)
from etcsim.errors import InputError
from etcsim.language.national import NationalValues
from etcsim.units import KMH

BRAKES = GammaBrakes((BrakeModel((EmergencyStep(0, 1.0),), ((0, 0.5),), 2, 5),))
TRAIN = BrakingData(
    200, 200 * KMH, BrakePosition.PASSENGER_P, BRAKES, traction_cut_off_s=0, antenna_to_front_m=10
)
NATIONAL = NationalValues(inhibit_speed_inaccuracy=True)


class Run:
    def __init__(self, kmh=72, train=TRAIN, **national):
        self.monitor = SpeedMonitor(train, replace(NATIONAL, **national))
        self.line = Restriction(-1000, inf, kmh * KMH)
        self.restrict()

    def restrict(self, *restrictions):
        self.monitor.set_restrictions([self.line, *restrictions])

    def authorise(self, end_m, overlap_m=0, **rest):
        self.monitor.set_authority(Authority(end_m, end_m + overlap_m, **rest))
        return self

    def at(self, front_m, kmh, error_m=0):
        return self.monitor.supervise(
            front_m, front_m + error_m, front_m - error_m, kmh * KMH, 0, 0
        )


def commands(shown):
    names = ("traction_cut_off", "service_brake", "emergency_brake")
    return {name for name in names if getattr(shown, name)}


def test_ceiling_monitoring_escalates_and_holds_the_emergency_brake_until_standstill():
    """SUBSET-026 3.13.10.3.3, Tables 5 to 7"""
    run = Run(100)
    for kmh, status, given in [
        (100, Status.NORMAL, set()),
        (103.9, Status.OVERSPEED, set()),
        (104.1, Status.WARNING, set()),
        (101, Status.WARNING, set()),
        (105.6, Status.INTERVENTION, {"service_brake"}),
        (100.1, Status.INTERVENTION, {"service_brake"}),
        (100, Status.NORMAL, set()),
        (107.6, Status.INTERVENTION, {"service_brake", "emergency_brake"}),
        (1, Status.INTERVENTION, {"emergency_brake"}),
        (0, Status.NORMAL, set()),
    ]:
        shown = run.at(0, kmh)
        assert (shown.status, commands(shown)) == (status, given), kmh
    assert shown.cause == "108 km/h is too fast for the line speed of 100 km/h"
    assert shown.clause == "SUBSET-026 3.13.10.3.3"


def test_an_approach_to_an_end_of_authority_meets_each_limit_in_turn():
    """SUBSET-026 3.13.9.3, 3.13.9.5, 3.13.10.4.11"""
    run = Run().authorise(1000)
    seen = {}
    for front_m in range(1000):
        shown = run.at(front_m + 0.5, 72)
        seen.setdefault((shown.monitoring, shown.status, shown.emergency_brake), 1000 - front_m)
    assert seen == {
        (Monitoring.CEILING, Status.NORMAL, False): 1000,
        (Monitoring.PRE_INDICATION, Status.NORMAL, False): 820,
        (Monitoring.TARGET, Status.INDICATION, False): 680,
        (Monitoring.TARGET, Status.OVERSPEED, False): 580,
        (Monitoring.TARGET, Status.WARNING, False): 540,
        (Monitoring.TARGET, Status.INTERVENTION, False): 500,
        (Monitoring.TARGET, Status.INTERVENTION, True): 240,
    }
    assert shown.cause == "72 km/h is too fast for the supervised location, 240 m ahead"


def test_the_locations_that_others_ask_for():
    """SUBSET-026 3.13.9.3.5.12, 3.13.9.5"""
    run = Run().authorise(10000)
    run.at(0, 72)
    assert run.monitor.pre_indication_location_m() == pytest.approx(10000 - 820)
    assert run.monitor.permitted_location_m(10) == pytest.approx(10000 - 100 - 90)
    assert run.at(10000 - 819, 72).monitoring is Monitoring.PRE_INDICATION
    assert run.at(10000 - 681, 72).monitoring is Monitoring.PRE_INDICATION
    assert run.at(10000 - 679, 72).monitoring is Monitoring.TARGET
    run.monitor.set_authority(None)
    assert run.monitor.pre_indication_location_m() == inf


def test_distances_for_engineering():
    assert approach_distance_m(TRAIN, NATIONAL, 20, 0) == pytest.approx(680)
    assert emergency_distance_m(TRAIN, NATIONAL, 20, 0) == pytest.approx(240)
    assert emergency_distance_m(TRAIN, NATIONAL, 20, -10.2) == pytest.approx(40 + 200 / 0.9019)
    with pytest.raises(InputError, match=r"-60 per mille cancels .* the service brake"):
        approach_distance_m(TRAIN, NATIONAL, 20, -60)


def test_a_longer_authority_ends_the_intervention():
    """SUBSET-026 3.13.10.6.1 [3], 3.13.10.6.3"""
    run = Run().authorise(1000)
    assert commands(run.at(510, 72)) == {"traction_cut_off", "service_brake"}
    shown = run.authorise(5000).at(510, 72)
    assert (shown.monitoring, shown.status) == (Monitoring.CEILING, Status.NORMAL)
    assert (commands(shown), shown.target_distance_m) == (set(), None)


def test_the_indication_of_a_stop_lasts_until_the_target_changes():
    """SUBSET-026 3.13.10.4.14"""
    run = Run().authorise(1000)
    assert run.at(400, 72).status is Status.INDICATION
    run.restrict(Restriction(3000, 3100, 10))
    assert run.at(410, 0).status is Status.INDICATION
    shown = run.authorise(1100).at(410, 0)
    assert (shown.monitoring, shown.status) == (Monitoring.PRE_INDICATION, Status.NORMAL)


def test_the_emergency_brake_stands_in_for_a_forbidden_service_brake_and_is_revoked_like_it():
    """SUBSET-026 3.13.10.2.3, 3.13.10.2.4"""
    run = Run(service_brake_to_target=False).authorise(1000)
    assert commands(run.at(601, 72)) == {"traction_cut_off", "emergency_brake"}
    assert commands(run.at(650, 36)) == set()


def test_release_speed_monitoring_revokes_the_service_brake_and_watches_the_release_speed():
    """SUBSET-026 3.13.9.4.6, 3.13.10.5, 3.13.10.6.4"""
    run = Run().authorise(1000, 200, release_speed=10.0)
    assert "service_brake" in commands(run.at(849, 45))
    shown = run.at(851, 36)
    assert (shown.monitoring, shown.status) == (Monitoring.RELEASE, Status.INDICATION)
    assert (commands(shown), shown.release_speed_ms, shown.target_distance_m) == (set(), 10, 149)
    assert commands(run.at(900, 36.1)) == commands(run.at(920, 1)) == {"emergency_brake"}
    assert run.at(921, 0).status is Status.INDICATION


def test_a_calculated_release_speed_rises_at_a_nearer_balise_and_falls_with_a_poor_position():
    """SUBSET-026 3.13.9.4.8.2: 10 m/s needs 70 m, 8 m/s 48 m, and 4 m/s 16 m."""
    run = Run().authorise(1000, 110, release_speed=ReleaseSpeed.ON_BOARD, level_one=True)
    run.monitor.set_reference(620, 2)
    assert run.at(700, 30).release_speed_ms == pytest.approx(8)
    run.monitor.set_reference(840, 2)
    assert run.at(700, 30).release_speed_ms == pytest.approx(10)
    assert run.at(900, 10, error_m=42).release_speed_ms == pytest.approx(4)


def test_the_release_speed_is_no_higher_than_the_mrsp_near_the_end():
    """SUBSET-026 3.13.9.4.9"""
    run = Run().authorise(1000, 200, release_speed=ReleaseSpeed.NATIONAL)
    run.restrict(Restriction(1005, 1010, 20 * KMH))
    assert run.at(990, 5).release_speed_ms == 20 * KMH


def test_an_end_of_authority_just_beyond_a_speed_decrease_is_displayed_from_the_start():
    """SUBSET-026 3.13.10.4.2"""
    run = Run(160).authorise(6100)
    run.restrict(Restriction(6000, inf, 140 * KMH))
    first = next(
        m for m in range(0, 6000, 4) if run.at(m, 160).monitoring is not Monitoring.CEILING
    )
    shown = run.at(first, 160)
    assert (shown.target_speed_ms, shown.target_distance_m) == (0, 6100 - first)


def test_a_spike_in_the_speed_profile_is_never_permitted():
    run = Run(300)
    run.restrict(Restriction(0, 1000, 30 * KMH), Restriction(1001, inf, 100 * KMH))
    permitted = {run.at(990 + step / 4, 30).permitted_speed_ms for step in range(80)}
    assert permitted == {30 * KMH, 100 * KMH}


def test_the_mrsp_takes_the_lowest_restriction_and_waits_for_the_rear():
    """SUBSET-026 3.13.7.2, 3.13.10.2.8"""
    run = Run(300)
    run.restrict(
        Restriction(100, 500, 20, length_delay=True),
        Restriction(400, 450, 10, RestrictionKind.TEMPORARY),
        Restriction(600, 900, 30),
    )
    top = 200 * KMH
    assert run.monitor.mrsp() == [
        (-inf, top),
        (100, 20),
        (400, 10),
        (450, 20),
        (700, 30),
        (900, top),
    ]
    assert run.at(705, 0, error_m=6).mrsp_speed_ms == 20
    assert run.at(707, 0, error_m=6).mrsp_speed_ms == 30


def test_a_relocation_brings_back_a_target_that_seemed_passed():
    """SUBSET-026 3.13.8.2.1 a"""
    run = Run()
    run.restrict(Restriction(1000, 2000, 10))
    assert run.at(980, 30, error_m=30).monitoring is Monitoring.CEILING
    shown = run.at(981, 30, error_m=2)
    assert (shown.target_speed_ms, shown.permitted_speed_ms) == (10, 10)


def test_a_question_between_cycles_loses_no_target_when_the_coordinate_moves():
    run = Run().authorise(9000)
    run.at(5000, 72)
    run.restrict(Restriction(100, 200, 5))
    run.authorise(4000).monitor.pre_indication_location_m()
    assert run.at(0, 72).target_speed_ms == 5


@pytest.mark.parametrize(("by_service_brake", "kmh"), [(False, 90), (True, 50)])
def test_the_speed_for_a_permitted_braking_distance(by_service_brake, kmh):
    """SUBSET-026 3.11.11: of 470 m, 97.5 km/h needs 458 m in emergency, and 102.5 km/h 501 m.

    In service, 55.5 km/h needs 340 m, and 60.5 km/h 393 m of 390 m.
    """
    run = Run(200)
    distance_m = 390 if by_service_brake else 470
    limit = BrakingDistanceLimit(1000, 2000, distance_m, 0, by_service_brake)
    run.monitor.set_braking_distance_limits([limit])
    assert run.at(1500, 0).mrsp_speed_ms == pytest.approx(kmh * KMH)
    run.monitor.set_braking_distance_limits([replace(limit, gradient_permille=-200)])
    assert run.at(1500, 0).mrsp_speed_ms == 0


def test_new_national_values_take_effect_in_the_next_cycle():
    """SUBSET-026 3.13.9.3.5.6: guidance at 0.25 m/s2 permits 20 m/s 800 m before the EOA."""
    train = replace(TRAIN, normal_service=NormalService((((0, 0.25),),)))
    run = Run(100, train).authorise(1000)
    assert run.at(200, 36).permitted_speed_ms == pytest.approx(710**0.5)
    run.monitor.set_national_values(replace(NATIONAL, guidance_curve=True))
    assert run.at(200, 36).permitted_speed_ms == pytest.approx(20)


@pytest.mark.parametrize(("kmh", "before_m"), [(18, 70), (32.4, 162), (72, 800)])
def test_the_permitted_limit_is_the_nearer_of_two_curves_that_cross(kmh, before_m):
    """SUBSET-026 3.13.9.3.5.4: guidance takes 2 v^2 metres, and the service brake v^2 + 9 v."""
    train = replace(TRAIN, normal_service=NormalService((((0, 0.25),),)))
    run = Run(100, train, guidance_curve=True).authorise(1000, overlap_m=500)
    assert run.at(1000 - before_m - 0.1, kmh).status is Status.INDICATION
    assert run.at(1000 - before_m + 0.1, kmh).status is Status.OVERSPEED


@pytest.mark.parametrize(
    ("pivots", "speed_ms"), [((0.5, 1), 8), ((0.2, 0.5), 12), ((0.2, 0.4), 16)]
)
def test_the_full_service_brake_selects_the_normal_service_model(pivots, speed_ms):
    """SUBSET-026 3.13.2.2.3.1.10"""
    models = (((0, 0.04),), ((0, 0.09),), ((0, 0.16),))
    train = replace(TRAIN, normal_service=NormalService(models, pivots))
    run = Run(train=train, guidance_curve=True).authorise(1000)
    assert run.at(200, 10).permitted_speed_ms == pytest.approx(speed_ms)


def brakes_with_feedback(pressures_kpa, braking_kpa):
    """Whether the service brake is commanded 450 m before the EOA, after a pressure each second."""
    run = Run(train=replace(TRAIN, service_brake_feedback=True), service_brake_feedback=True)
    for second, kpa in enumerate(pressures_kpa):
        run.monitor.sense_brake_pressure(1000 * second, kpa)
    run.authorise(1000).at(400, 72)
    run.monitor.sense_brake_pressure(1000 * len(pressures_kpa), braking_kpa)
    return run.at(550, 72).service_brake


def test_feedback_counts_from_a_reference_pressure_that_is_stable_and_then_adapts():
    """SUBSET-026 A.3.10"""
    assert not brakes_with_feedback([500] * 4, 440)
    assert brakes_with_feedback([500] * 4, 445)
    assert brakes_with_feedback([500] * 3, 300)
    assert brakes_with_feedback([500, 500, 450, 500, 500], 300)
    assert brakes_with_feedback([500] * 4 + [480] * 20, 435)
    assert not brakes_with_feedback([500] * 4 + [515] * 10, 455)


def test_a_slope_on_which_the_train_cannot_stop_is_named_and_not_entered():
    run = Run().authorise(3000)
    run.monitor.set_gradients([(0, 0), (2000, -120)], inf)
    shown = run.at(1990, 0)
    assert shown.permitted_speed_ms == pytest.approx(10**0.5)
    assert shown.problem == (
        "a gradient of -120 per mille cancels the deceleration of the service brake, "
        "before the end of authority"
    )


def test_a_steep_slope_that_the_train_has_left_is_no_problem():
    run = Run().authorise(3000)
    run.monitor.set_gradients([(0, -120), (2500, 0)], inf)
    shown = run.at(2900, 0)
    assert (shown.permitted_speed_ms, shown.problem) == (pytest.approx(10), "")


def test_a_reset_withdraws_the_commands():
    run = Run()
    shown = run.at(0, 100)
    assert shown.emergency_brake
    run.monitor.reset()
    assert (commands(shown), run.at(0, 50).status) == (set(), Status.NORMAL)
