"""What must hold for any train on any line, as seen from the monitor's commands."""

import copy
import random
from math import inf

import pytest

from etcsim.braking.nominal import NominalBrakes
from etcsim.braking.supervision import Status
from etcsim.units import KMH
from tests.braking.calculator import Calculator
from tests.braking.situations import braking_data, monitor_for, national_values, random_situation

SEEDS = range(40)
END_M = 8000
LIMITS = {
    "indication": lambda shown: shown.status >= Status.INDICATION,
    "permitted": lambda shown: shown.status >= Status.OVERSPEED,
    "warning": lambda shown: shown.status >= Status.WARNING,
    "sbi": lambda shown: shown.status is Status.INTERVENTION,
    "ebi": lambda shown: shown.emergency_brake,
}


def approach(seed):
    """A random train and track with one EOA; a speed, and an acceleration."""
    situation, chance = random_situation(seed), random.Random(seed)
    situation.restrictions = [(-inf, inf, 200, False, False)]
    situation.end |= {"kind": "eoa", "kmh": 0, "release": None, "location_m": END_M}
    situation.end["svl_m"] = END_M + chance.choice([0, 50, 300])
    return (
        situation,
        chance.uniform(10, situation.train["max_speed_kmh"]),
        chance.uniform(-0.3, 0.8),
    )


def location_of(limit, situation, kmh, acceleration):
    """Where a limit is first exceeded, to a centimetre."""
    monitor, rear_m, front_m = monitor_for(situation), -30000.0, END_M + 400.0
    while front_m - rear_m > 0.01:
        at_m = (rear_m + front_m) / 2
        monitor.reset()
        if LIMITS[limit](monitor.supervise(at_m, at_m, at_m, kmh * KMH, 2 * KMH, acceleration)):
            front_m = at_m
        else:
            rear_m = at_m
    return rear_m


def stopping_place_m(situation, from_m, kmh, acceleration):
    """A train that is as bad as the safe model allows, after an emergency brake command."""
    calculator, step_s = situation.calculator(), 0.02
    svl = calculator.target("svl", situation.end["svl_m"])
    gain_kmh, build_up_m, _ = svl.motion(kmh, acceleration, under_reading=2)
    front_m, speed_ms = from_m + build_up_m, (kmh + gain_kmh) * KMH
    while speed_ms > 0 and front_m < END_M + 1000:
        after_ms = speed_ms - calculator.a_safe(speed_ms / KMH, front_m) * step_s
        front_m, speed_ms = front_m + (speed_ms + after_ms) / 2 * step_s, after_ms
    return front_m


@pytest.mark.parametrize("seed", SEEDS)
def test_the_limits_keep_their_order(seed):
    situation, kmh, acceleration = approach(seed)
    indication, permitted, warning, sbi, ebi = (
        location_of(limit, situation, kmh, acceleration) for limit in LIMITS
    )
    assert indication < permitted < warning < sbi <= ebi < situation.end["svl_m"]

    at_m = (permitted + warning) / 2
    shown = monitor_for(situation).supervise(at_m, at_m, at_m, kmh * KMH, 2 * KMH, acceleration)
    assert shown.permitted_speed_ms < kmh * KMH < shown.warning_speed_ms
    assert shown.warning_speed_ms <= shown.intervention_speed_ms


def steeper(situation):
    for step in situation.track["gradients"]:
        step["gradient_permille"] -= 4


def weaker(situation):
    train = situation.train
    if train["type"] == "lambda":
        train["brake_percentage"] -= 10
    for model in [train, *train["special"]] if train["type"] == "gamma" else []:
        for step in model["emergency_brake"] + model["service_brake"]:
            step["a_ms2"] -= 0.05


def slippery(situation):
    situation.track["slippery"] = True


@pytest.mark.parametrize("worsen", [steeper, weaker, slippery])
def test_a_steeper_descent_or_a_worse_brake_never_permits_more(worsen):
    shortened = 0
    for seed in SEEDS:
        situation, kmh, acceleration = approach(seed)
        # Kn and an interpolated Kv exist to offset the gradient and the brake, and can overdo it.
        for step in situation.train["normal_service_brake"]:
            step["kn_plus"] = step["kn_minus"] = 5
        situation.national["A_NVP12"] = situation.national["A_NVP23"] = 5
        worse = copy.deepcopy(situation)
        worsen(worse)
        for limit in ("permitted", "ebi"):
            before_m = location_of(limit, situation, kmh, acceleration)
            after_m = location_of(limit, worse, kmh, acceleration)
            assert after_m <= before_m, (seed, limit)
            shortened += after_m < before_m - 1
    assert shortened > len(SEEDS) / 2


@pytest.mark.parametrize("seed", SEEDS)
def test_braking_at_the_ebi_stops_the_train_at_the_supervised_location(seed):
    situation, kmh, acceleration = approach(seed)
    situation.train["service_brake_command"] = situation.national["Q_NVSBTSMPERM"] = True
    ebi_m = location_of("ebi", situation, kmh, acceleration)
    # The margin is for the time step of the simulation.
    assert stopping_place_m(situation, ebi_m, kmh, acceleration) == pytest.approx(
        situation.end["svl_m"], abs=0.5
    )


@pytest.mark.parametrize("seed", range(20))
def test_a_slope_that_cancels_the_brake_still_stops_the_train_in_time(seed):
    situation, kmh, acceleration = approach(seed)
    from_m = random.Random(seed).randrange(6000, 7700, 10)
    situation.track["gradients"] = [
        {"from_m": 0, "gradient_permille": 0},
        {"from_m": from_m, "gradient_permille": -40 - 5 * seed},
        {"from_m": from_m + 200, "gradient_permille": 0},
    ]
    situation.national["Q_NVGUIPERM"] = False
    monitor, front_m = monitor_for(situation), -15000.0
    while not monitor.supervise(
        front_m + 5, front_m + 5, front_m, kmh * KMH, 2 * KMH, acceleration
    ).emergency_brake:
        front_m += 5
    assert stopping_place_m(situation, front_m, kmh, acceleration) < situation.end["svl_m"] + 0.5


@pytest.mark.parametrize("seed", SEEDS)
def test_a_sound_train_brakes_at_least_as_well_as_its_curves_assume(seed):
    situation = random_situation(seed)
    if seed % 2:
        situation.national["M_NVKRINT"] = [{"from_m": 0, "k": 1.55}]
    calculator = Calculator(situation.train, situation.national)
    nominal = NominalBrakes(braking_data(situation.train), national_values(situation.national))
    for kmh in range(1, 200, 10):
        assert nominal.emergency_ms2(kmh * KMH) >= calculator.a_safe(kmh, 0) - 1e-9
        assert nominal.service_ms2(kmh * KMH) == pytest.approx(calculator.a_expected(kmh, 0))
    emergency_s, service_s = calculator.build_up_times(0)
    kt = situation.national["M_NVKTINT"] if calculator.is_lambda else 1
    assert nominal.emergency_build_up_s == pytest.approx(min(kt, 1) * emergency_s)
    assert nominal.service_build_up_s == pytest.approx(service_s)
