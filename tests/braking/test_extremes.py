"""Anything that the ETCS language can carry, in any order: no failure, NaN or endless loop."""

import random
from dataclasses import replace
from math import inf, isfinite, isnan

import pytest

from etcsim.braking.track import Authority, BrakingDistanceLimit, ReleaseSpeed, Restriction
from etcsim.language.national import CorrectionFactors, PassengerKv
from tests.braking.situations import monitor_for, national_values, random_situation


def disturb(monitor, situation, front_m, chance):
    def place():
        return front_m + chance.choice([-400, -1, 0, 1, 30, 200, 900, 4000])

    def factor():
        return chance.choice([0, 0.02, 0.7, 0.7, 1.5])

    def correction():
        freight = ((0, factor()), (chance.choice([0, 20]), factor()))
        passenger = PassengerKv(((0, factor(), factor()), (25, factor(), factor())), 1.2, 1.2)
        return CorrectionFactors(freight, passenger, ((0, factor()),), factor())

    slopes = [-254, -90, -60, -40, 0, 0, 10, 254]
    release = chance.choice([None, 0.0, 160.0, *ReleaseSpeed])
    chance.choice(
        [
            lambda: monitor.set_restrictions(
                Restriction(place(), place(), chance.choice([0, 1.4, 20, 166])) for _ in range(5)
            ),
            lambda: monitor.set_gradients(
                sorted((place(), chance.choice(slopes)) for _ in range(4)), place()
            ),
            lambda: monitor.set_authority(
                Authority(
                    place(), chance.choice([place(), inf]), chance.choice([0, 0, 90]), release
                )
            ),
            lambda: monitor.set_national_values(
                replace(
                    national_values(situation.national),
                    correction=correction(),
                    slippery_freight_ms2=factor(),
                )
            ),
            lambda: monitor.set_braking_distance_limits(
                [BrakingDistanceLimit(place(), place(), 300, chance.choice(slopes), True)]
            ),
            lambda: monitor.set_default_gradient(chance.choice(slopes)),
            lambda: monitor.set_adhesion([(place(), place())], chance.random() < 0.3),
            lambda: monitor.set_staff_responsible_end(chance.choice([None, inf, place()])),
            lambda: monitor.set_reference(place(), 63),
            lambda: monitor.set_authority(None),
            monitor.reset,
        ]
    )()


def run_with_extremes(seed):
    situation, chance = random_situation(seed), random.Random(seed)
    monitor, front_m = monitor_for(situation), 6000.0
    for now_ms in range(0, 150_000, 1000):
        if chance.random() < 0.5:
            disturb(monitor, situation, front_m, chance)
        if chance.random() < 0.2:
            assert not isnan(monitor.pre_indication_location_m())
            assert not isnan(monitor.permitted_location_m(10))
        front_m += chance.choice([-50, 0, 1, 1, 30, 200])
        error_m, speed_ms = chance.choice([0, 5, 900]), chance.choice([0, 0.1, 10, 40, 170])
        monitor.sense_brake_pressure(now_ms, chance.choice([500] * 6 + [0, 460, 900]))
        shown = monitor.supervise(
            front_m, front_m + error_m, front_m - error_m, speed_ms, 1, chance.choice([-3, 0, 3])
        )
        assert 0 <= shown.permitted_speed_ms <= shown.mrsp_speed_ms
        for name in ("intervention_speed_ms", "target_distance_m", "release_speed_ms"):
            value = getattr(shown, name)
            assert value is None or (isfinite(value) and value >= 0), (seed, name)


@pytest.mark.parametrize("seed", range(25))
def test_extreme_inputs_give_finite_figures(seed):
    run_with_extremes(seed)
