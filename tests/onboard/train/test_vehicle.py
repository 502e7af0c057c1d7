"""The vehicle against closed-form mechanics."""

import pytest

from etcsim.braking.nominal import NominalBrakes
from etcsim.language.national import NationalValues
from etcsim.ports import TrainCommands
from etcsim.railway.traction import Dynamics
from etcsim.scenario.braking_data import braking_data
from etcsim.scenario.model.stock import RollingStock, Traction
from etcsim_onboard.train.vehicle import Vehicle
from tests.onboard.short_line import EMU

GAMMA = {
    "model": "gamma",
    "emergency": [{"from_kmh": 0, "a_ms2": 1.2}],
    "service": [{"from_kmh": 0, "a_ms2": 0.8}],
    "emergency_build_up_s": 4,
    "service_build_up_s": 6,
}


def rolling(speed_ms, **keys):
    """A vehicle whose brakes are off, at a speed."""
    stock = RollingStock.model_validate({**EMU, "brakes": GAMMA, **keys})
    vehicle = Vehicle(stock, NominalBrakes(braking_data(stock), NationalValues()))
    vehicle.handle = 0.0
    run(vehicle, 10)
    vehicle.speed_ms = speed_ms
    return vehicle


def run(vehicle, seconds, permille=0.0, **commanded):
    commands = TrainCommands()
    commands.emergency_brake = False
    for name, value in commanded.items():
        setattr(commands, name, value)
    return sum(vehicle.move(commands, permille) for _ in range(round(seconds * 10)))


def test_below_the_power_limit_force_over_inert_mass_is_the_acceleration():
    vehicle = rolling(0, rotating_mass_percent=25)
    vehicle.handle = 1.0
    run(vehicle, 10)
    assert vehicle.acceleration_ms2 == pytest.approx(200 / (400 * 1.25))


def test_at_full_power_kinetic_energy_grows_by_that_power():
    vehicle = rolling(25)
    vehicle.handle = 1.0
    run(vehicle, 3)
    before = vehicle.speed_ms
    run(vehicle, 20)
    assert 400e3 * (vehicle.speed_ms**2 - before**2) / 2 == pytest.approx(4e6 * 20, rel=0.002)


def test_a_coasting_train_holds_the_speed_at_which_resistance_balances_the_gradient():
    # 400 t on 10 per mille pull with 39,240 N = 3,240 + 300 * 30 + 30 * 30**2.
    vehicle = rolling(30, resistance={"a_n": 3240, "b_n_per_ms": 300, "c_n_per_ms2": 30})
    assert run(vehicle, 60, permille=-10) == pytest.approx(1800)


@pytest.mark.parametrize(
    ("command", "factor", "deceleration", "build_up_s"),
    [
        ("emergency_brake", 1, 1.2, 4),
        ("service_brake", 1, 0.8, 6),
        ("emergency_brake", 0.5, 0.6, 4),
    ],
)
def test_a_brake_builds_up_evenly(command, factor, deceleration, build_up_s):
    vehicle = rolling(30)
    vehicle.brake_factor = factor
    exact_m = 30 * build_up_s / 2 + 30**2 / (2 * deceleration) - deceleration * build_up_s**2 / 24
    assert run(vehicle, 90, **{command: True}) == pytest.approx(exact_m, abs=2)
    assert vehicle.speed_ms == 0


def test_a_brake_command_takes_traction_away_within_the_cut_off_time():
    vehicle = rolling(10, traction_cut_off_s=2)
    vehicle.handle = 1.0
    vehicle.brake_factor = 0
    run(vehicle, 3)
    run(vehicle, 1, service_brake=True)
    assert vehicle.acceleration_ms2 == pytest.approx(0.25)
    run(vehicle, 1, service_brake=True)
    assert vehicle.acceleration_ms2 == pytest.approx(0)


def test_a_train_does_not_roll_back():
    assert run(rolling(0), 10, permille=30) == 0


@pytest.mark.parametrize(("kmh", "kn"), [(0, 300), (36, 300), (54, 200), (72, 100), (200, 100)])
def test_a_table_of_effort_is_straight_between_points_and_level_beyond(kmh, kn):
    table = Traction(effort=[{"kmh": 36, "kn": 300}, {"kmh": 72, "kn": 100}])
    dynamics = Dynamics(RollingStock.model_validate(EMU | {"traction": table}))
    assert dynamics.traction_ms2(kmh / 3.6) == pytest.approx(kn / EMU["mass_t"])
