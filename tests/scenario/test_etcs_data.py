"""What a scenario says of brakes and national values reaches ETCS in SI units."""

import pytest

from etcsim.braking.train import SpecialBrake
from etcsim.language.national import NationalValues
from etcsim.language.states import Reaction
from etcsim.scenario.braking_data import braking_data
from etcsim.scenario.model import national
from etcsim.scenario.national_values import national_values
from tests.scenario.samples import LINE, edited, load

GAMMA = """
      model: gamma
      emergency:
        - {from_kmh: 0, a_ms2: 1.1, kdry_rst: 0.8}
        - {from_kmh: 180, a_ms2: 0.9, kwet_rst: 0.7}
      service: [{from_kmh: 0, a_ms2: 0.7}]
      emergency_build_up_s: 2
      service_build_up_s: 3
      special:
        - using: [regenerative, eddy_current]
          emergency: [{from_kmh: 0, a_ms2: 1.4}]
          service: [{from_kmh: 0, a_ms2: 1.0}]
          emergency_build_up_s: 1
          service_build_up_s: 2
"""


def test_gamma_brakes(tmp_path):
    scenario = load(tmp_path, edited(LINE, {"{model: lambda, percent: 150}": GAMMA}))
    brakes = braking_data(scenario.rolling_stock["emu"]).brakes
    low, high = brakes.model(SpecialBrake.REGENERATIVE).emergency
    assert (low.deceleration_ms2, low.kdry, low.kwet) == (1.1, (0.8,) * 10, 1)
    assert (high.from_speed_ms, high.kwet) == (pytest.approx(50), 0.7)
    assert brakes.model(SpecialBrake.ALL).service == ((0, 1.0),)


def test_the_defaults_are_those_of_the_kernel(tmp_path):
    """SUBSET-026 A.3.2"""
    assert national_values(load(tmp_path, LINE).national_values) == NationalValues()


@pytest.mark.parametrize(
    ("setting", "field", "expected"),
    [
        ("V_NVREL=90", "release_speed_ms", pytest.approx(25)),
        ("T_NVCONTACT=20", "contact_timeout_ms", 20_000),
        ("M_NVCONTACT=1", "contact_reaction", Reaction.SERVICE_BRAKE),
        ("M_NVCONTACT=trip", "contact_reaction", Reaction.TRIP),
        ("M_NVEBCL=0.999", "confidence_level", 3),
        ("Q_NVGUIPERM=1", "guidance_curve", True),
        ("D_NVROLL=null", "roll_away_m", float("inf")),
    ],
)
def test_national_values_in_the_units_of_the_file(tmp_path, setting, field, expected):
    scenario = load(tmp_path, LINE, settings=[f"national_values.{setting}"])
    assert getattr(national_values(scenario.national_values), field) == expected


@pytest.mark.parametrize("name", national.NationalValues.model_fields)
def test_every_national_value_has_an_effect(tmp_path, name):
    other = {"V": 5, "D": 7, "T": 7, "A": 0.5, "M": 1, "Q": 1}[name[0]]
    other = 0 if name in ("Q_NVSBTSMPERM", "M_NVDERUN") else other
    room = ["national_values.A_NVP23=1"]
    scenario = load(tmp_path, LINE, settings=[*room, f"national_values.{name}={other}"])
    assert national_values(scenario.national_values) != national_values(
        load(tmp_path, LINE, settings=room).national_values
    )
