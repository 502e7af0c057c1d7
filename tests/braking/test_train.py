from dataclasses import replace
from math import nan

import pytest

from etcsim.braking.nominal import NominalBrakes
from etcsim.braking.train import (
    BrakeModel,
    BrakePosition,
    BrakingData,
    EmergencyStep,
    GammaBrakes,
    LambdaBrakes,
    NormalService,
    SpecialBrake,
)
from etcsim.errors import InputError
from etcsim.language.national import NationalValues
from etcsim.units import KMH


def lambda_train(percent=100, length_m=400, kmh=160, position="passenger_p"):
    return BrakingData(length_m, kmh * KMH, BrakePosition(position), LambdaBrakes(percent))


def model(service=((0, 0.8),), special=SpecialBrake.NONE):
    return BrakeModel((EmergencyStep(0, 1.0),), service, 2, 3, special)


def test_the_service_brake_gains_nothing_above_135_percent():
    """SUBSET-026 A.3.7.1"""
    low, high = (NominalBrakes(lambda_train(percent), NationalValues()) for percent in (135, 150))
    assert low.service_ms2(10) == high.service_ms2(10) == pytest.approx(1.0885)
    assert low.service_ms2(190 * KMH) == high.service_ms2(190 * KMH)
    assert (low.emergency_ms2(10), high.emergency_ms2(10)) == pytest.approx((1.0885, 1.201))


@pytest.mark.parametrize(
    ("fitted", "permitted", "allowed_for"),
    [(True, True, True), (True, False, False), (False, True, False)],
)
def test_curves_allow_for_a_service_brake_that_etcs_can_and_may_apply(
    fitted, permitted, allowed_for
):
    """SUBSET-026 3.13.2.3.7.1, 3.13.9.3.3.5"""
    train = replace(lambda_train(), service_brake_command=fitted)
    brakes = NominalBrakes(train, NationalValues(service_brake_to_target=permitted))
    assert brakes.curves_allow_for_service is allowed_for


@pytest.mark.parametrize(
    ("inside", "outside", "cause"),
    [
        ({"percent": 30}, {"percent": 29}, "brake percentage of 29"),
        ({"percent": 250}, {"percent": 251}, "brake percentage of 251"),
        ({}, {"percent": nan}, "brake percentage of nan"),
        ({"kmh": 200}, {"kmh": 205}, "maximum speed of 205 km/h"),
        ({"length_m": 900}, {"length_m": 901}, "length of 901 m"),
        (
            {"length_m": 1500, "position": "freight_g"},
            {"length_m": 1501, "position": "freight_g"},
            "length of 1501 m",
        ),
    ],
)
def test_the_conversion_model_has_limits(inside, outside, cause):
    """SUBSET-026 3.13.3.2.1"""
    lambda_train(**inside)
    with pytest.raises(InputError, match=f"{cause} is outside the conversion model"):
        lambda_train(**outside)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: model(()), "has 0 steps"),
        (lambda: model(tuple((speed, 1) for speed in range(8))), "has 8 steps"),
        (lambda: model(((5, 1),)), "must begin at 0 km/h"),
        (lambda: model(((0, 1), (9, 1), (9, 1))), "rise in speed"),
        (lambda: model(((0, 0),)), "deceleration of the service brake is 0"),
        (lambda: EmergencyStep(0, 1, kdry=(1, 0.9)), "Kdry_rst has 2 values"),
        (lambda: EmergencyStep(0, 1, kwet=nan), "Kwet_rst is nan"),
        (lambda: GammaBrakes((model(special=SpecialBrake.REGENERATIVE),)), "no special brake"),
        (lambda: GammaBrakes((model(), model())), "same combination"),
        (lambda: NormalService((((0, 0.5),),) * 3), "three and two pivots"),
    ],
)
def test_a_faulty_brake_model_is_refused(make, cause):
    with pytest.raises(InputError, match=cause):
        make()
