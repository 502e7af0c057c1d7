"""Erratic drives over random lines: the monitor against the calculator, cycle by cycle.

This covers what the ERA figures leave out: acceleration, guidance curves, service brake feedback,
special brakes, several targets at once, and everything that is commanded and displayed.
"""

import random

import pytest

from etcsim.braking.supervision import Monitoring
from etcsim.units import KMH
from tests.braking.situations import monitor_for, random_situation
from tests.braking.tables import Tables
from tests.braking.tables_3_6_0 import Tables360

TYPES = {
    Monitoring.CEILING: "CSM",
    Monitoring.PRE_INDICATION: "TSM",
    Monitoring.TARGET: "TSM",
    Monitoring.RELEASE: "RSM",
}


def near(expected, tolerance, unit=1.0):
    return None if expected is None else pytest.approx(expected * unit, abs=tolerance * unit)


def drive(seed, srs="3.4.0"):
    """Compares every cycle of one drive, and returns the types and statuses that it met."""
    situation, chance = random_situation(seed), random.Random(-seed)
    # Just short of the steps to which the monitor rounds these up for the release speed.
    over_m, under_m = chance.randint(1, 40), chance.randint(1, 40) - 0.001
    under_reading = chance.choice([0.9, 2.9999, 3.9999])
    situation.national["srs"] = srs
    if srs == "3.6.0" and seed % 4:
        special = (3.05, 3.1, 3.15)[seed % 4 - 1]
        situation.national |= {f"A_NVMAXREDADH{number}": special for number in (1, 2, 3)}
    rules = Tables if srs == "3.4.0" else Tables360
    monitor, tables = monitor_for(situation), rules(situation, over_m + under_m, under_reading)
    for now_ms in (0, 3000):
        monitor.sense_brake_pressure(now_ms, 500)
    front_m, kmh, excess, drop, met = 0.0, 60.0, 0.0, 0, set()
    while front_m < situation.end["location_m"] + 20:
        acceleration = chance.choice([-0.5, 0, 0.2, 0.7])
        if chance.random() < 0.1:
            excess, drop = chance.uniform(-20, 16), chance.choice([0, 0, 0, 35, 50, 80])
        monitor.sense_brake_pressure(3000, 500 - drop)
        position = front_m, front_m + over_m, front_m - under_m
        shown = monitor.supervise(*position, kmh * KMH, under_reading * KMH, acceleration)
        tables.cycle(*position, kmh, acceleration, drop)

        where = f"seed {seed}, {front_m:.1f} m, {kmh:.2f} km/h"
        assert (TYPES[shown.monitoring], shown.status) == (tables.type, tables.status), where
        assert shown.emergency_brake == (tables.emergency or tables.substitute), where
        assert (shown.service_brake, shown.traction_cut_off) == (tables.service, tables.cut_off), (
            where
        )
        assert shown.mrsp_speed_ms == near(tables.ceiling, 1e-9, KMH), where
        assert shown.permitted_speed_ms == near(tables.permitted, 0.02, KMH), where
        assert shown.intervention_speed_ms == near(tables.sbi, 0.02, KMH), where
        assert shown.target_speed_ms == near(tables.target_kmh, 1e-9, KMH), where
        assert shown.target_distance_m == near(tables.distance_m, 0.02), where
        assert shown.release_speed_ms == near(tables.shown_release, 0.02, KMH), where
        assert shown.indication_distance_m == near(tables.indication_m, 0.05), where
        assert shown.time_to_indication_s == near(tables.time_to_indication_s, 0.02), where

        met.add((tables.type, tables.status))
        wanted = max(tables.permitted, tables.shown_release or 0) + excess
        kmh = max(kmh + min(max(wanted - kmh, -4), 3) * chance.uniform(0.5, 1), 0)
        front_m += max(kmh * KMH, 2) * chance.uniform(0.7, 1.3)
    return met


@pytest.mark.parametrize("srs", ["3.4.0", "3.6.0"])
def test_a_few_drives(srs):
    met = set().union(*(drive(seed, srs) for seed in range(6)))
    assert {kind for kind, _ in met} == {"CSM", "TSM", "RSM"}


@pytest.mark.slow
def test_many_drives_meet_every_status_of_every_type():
    met = set().union(*map(drive, range(6, 120)))
    assert met == {
        *(("CSM", status) for status in (0, 2, 3, 4)),
        *(("TSM", status) for status in range(5)),
        ("RSM", 1),
        ("RSM", 4),
    }


@pytest.mark.slow
def test_many_drives_of_srs_3_6_0_meet_every_status_but_normal_in_target_speed_monitoring():
    met = set().union(*(drive(seed, "3.6.0") for seed in range(6, 60)))
    assert {status for kind, status in met if kind == "TSM"} == {1, 2, 3, 4}


@pytest.mark.parametrize("seed", range(12))
def test_the_perturbation_location(seed):
    """SUBSET-026 3.6.0, 3.13.11"""
    situation = random_situation(seed)
    situation.national["srs"], situation.end["kind"], situation.end["kmh"] = "3.6.0", "eoa", 0
    monitor, tables = monitor_for(situation), Tables360(situation, 0, 0)
    monitor.supervise(0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    expected_m = min(each.perturbation_m(tables.mrsp) for each in tables.ends)
    start_m = tables.mrsp[0][0]  # Anywhere in rear of this is "already passed" (3.13.11.9).
    found_m = max(monitor.pre_indication_location_m(), start_m)
    assert found_m == pytest.approx(max(expected_m, start_m), abs=0.05)
