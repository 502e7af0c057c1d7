"""What speed and distance monitoring knows of the train (SUBSET-026 3.13.2.2).

Each class checks itself when it is made, and raises InputError with the cause.
"""

import math
from dataclasses import dataclass
from enum import Enum, IntFlag
from itertools import pairwise
from typing import Final

from etcsim.errors import InputError
from etcsim.units import KMH

Steps = tuple[tuple[float, float], ...]
"""A step function of speed: (from this speed in m/s, value), the first from 0 and the last open."""

CONFIDENCE_LEVELS: Final = 10
"""M_NVEBCL runs from 0 (50 %) to 9 (99.9999999 %)."""


class BrakePosition(Enum):
    """SUBSET-026 3.13.2.2.4"""

    PASSENGER_P = "passenger_p"
    FREIGHT_P = "freight_p"
    FREIGHT_G = "freight_g"


class SpecialBrake(IntFlag):
    """SUBSET-026 3.13.2.2.6. ADDITIONAL is the brake that is independent of adhesion."""

    NONE = 0
    REGENERATIVE = 1
    EDDY_CURRENT = 2
    MAGNETIC_SHOE = 4
    ELECTRO_PNEUMATIC = 8
    ADDITIONAL = 16
    ALL = 31


@dataclass(frozen=True)
class LambdaBrakes:
    """A brake percentage, from which the conversion model derives the rest (3.13.3)."""

    percent: float

    def __post_init__(self) -> None:
        if not 30 <= self.percent <= 250:
            raise _outside_conversion_model(f"a brake percentage of {self.percent:g}", "30 to 250")


@dataclass(frozen=True)
class EmergencyStep:
    """One step of A_brake_emergency, with its correction factors (3.13.2.2.9.1).

    `kdry` holds one factor for every confidence level, or ten: one for each value of M_NVEBCL.
    """

    from_speed_ms: float
    deceleration_ms2: float
    kdry: tuple[float, ...] = (1.0,)
    kwet: float = 1.0

    def __post_init__(self) -> None:
        if len(self.kdry) not in (1, CONFIDENCE_LEVELS):
            raise InputError(
                f"Kdry_rst has {len(self.kdry)} values; give one, or one for each of the "
                f"{CONFIDENCE_LEVELS} confidence levels of M_NVEBCL"
            )
        for factor in self.kdry:
            _check_range("Kdry_rst", factor, 0.01, 1.55)
        _check_range("Kwet_rst", self.kwet, 0.01, 1.55)


@dataclass(frozen=True)
class BrakeModel:
    """Decelerations and build-up times with one combination of special brakes (3.13.2.2.3)."""

    emergency: tuple[EmergencyStep, ...]
    service: Steps
    emergency_build_up_s: float
    service_build_up_s: float
    special_brakes: SpecialBrake = SpecialBrake.NONE

    def __post_init__(self) -> None:
        emergency = tuple((step.from_speed_ms, step.deceleration_ms2) for step in self.emergency)
        _check_deceleration("the emergency brake", emergency)
        _check_deceleration("the service brake", self.service)
        _check_range("the emergency brake's build-up time", self.emergency_build_up_s, 0, 200, "s")
        _check_range("the service brake's build-up time", self.service_build_up_s, 0, 200, "s")


@dataclass(frozen=True)
class GammaBrakes:
    """Brake models given as train data, one of them without any special brake.

    The model in force is the one with the most special brakes, all of which must be usable;
    among equals, the first.
    """

    models: tuple[BrakeModel, ...]

    def __post_init__(self) -> None:
        combinations = [model.special_brakes for model in self.models]
        if SpecialBrake.NONE not in combinations:
            raise InputError("a gamma train needs a brake model that uses no special brake")
        if len(set(combinations)) < len(combinations):
            raise InputError("two brake models are for the same combination of special brakes")

    def model(self, usable: int) -> BrakeModel:
        """The model in force while the special brakes `usable` can contribute."""
        fitting = (each for each in self.models if not int(each.special_brakes) & ~int(usable))
        return max(fitting, key=lambda each: each.special_brakes.bit_count())


@dataclass(frozen=True)
class NormalService:
    """The normal service brake, on which guidance curves rest (3.13.2.2.3.1.9, 3.13.2.2.9.2).

    `decelerations` holds one model, or three with the two pivots A_SB01 and A_SB12.
    """

    decelerations: tuple[Steps, ...]
    pivots_ms2: tuple[float, ...] = ()
    kn_plus: Steps = ((0.0, 0.0),)
    kn_minus: Steps = ((0.0, 0.0),)

    def __post_init__(self) -> None:
        if (len(self.decelerations), len(self.pivots_ms2)) not in ((1, 0), (3, 2)):
            raise InputError("the normal service brake needs one model, or three and two pivots")
        if self.pivots_ms2 and not 0 <= self.pivots_ms2[0] <= self.pivots_ms2[1]:
            raise InputError("the pivots A_SB01 and A_SB12 must be positive, and in rising order")
        for steps in self.decelerations:
            _check_deceleration("the normal service brake", steps)
        for name, steps in (("Kn+", self.kn_plus), ("Kn-", self.kn_minus)):
            _check_steps(name, steps, most=5)
            for _, factor in steps:
                _check_range(name, factor, 0, 10, "m/s2")

    def model(self, full_service_at_rest_ms2: float) -> Steps:
        """SUBSET-026 3.13.2.2.3.1.10"""
        return self.decelerations[sum(full_service_at_rest_ms2 > each for each in self.pivots_ms2)]


@dataclass(frozen=True)
class BrakingData:
    """The train data and on-board configuration that braking depends on (3.13.2.2.1.1).

    A rotating mass of None is unknown. Without `normal_service` there is no guidance curve.
    """

    length_m: float
    max_speed_ms: float
    position: BrakePosition
    brakes: LambdaBrakes | GammaBrakes
    rotating_mass_percent: float | None = None
    traction_cut_off_s: float = 1.0
    traction_cut_off_command: bool = True
    service_brake_command: bool = True
    service_brake_feedback: bool = False
    adhesion_independent_brake: bool = False
    antenna_to_front_m: float = 3.0
    normal_service: NormalService | None = None

    def __post_init__(self) -> None:
        _check_range("the train's length", self.length_m, 0, 4095, "m")
        _check_range("the train's maximum speed", round(self.max_speed_ms / KMH, 6), 1, 600, "km/h")
        _check_range("the traction cut-off time", self.traction_cut_off_s, 0, 60, "s")
        _check_range("the distance from antenna to front", self.antenna_to_front_m, 0, 4095, "m")
        if self.rotating_mass_percent is not None:
            _check_range("the rotating mass", self.rotating_mass_percent, 0, 100, "%")
        if isinstance(self.brakes, LambdaBrakes):
            self._check_conversion_model_applies()

    def _check_conversion_model_applies(self) -> None:
        """SUBSET-026 3.13.3.2.1"""
        kmh = round(self.max_speed_ms / KMH, 6)
        if kmh > 200:
            raise _outside_conversion_model(f"a maximum speed of {kmh:g} km/h", "up to 200 km/h")
        longest_m = 900 if self.position is BrakePosition.PASSENGER_P else 1500
        if self.length_m > longest_m:
            raise _outside_conversion_model(
                f"a length of {self.length_m:g} m",
                f"up to {longest_m} m in brake position {self.position.value}",
            )


def _outside_conversion_model(what: str, limits: str) -> InputError:
    return InputError(
        f"{what} is outside the conversion model for lambda trains, which holds for {limits} "
        "(SUBSET-026 3.13.3.2.1); describe the brakes with a gamma model"
    )


def _check_range(what: str, value: float, least: float, most: float, unit: str = "") -> None:
    if not least <= value <= most:
        unit = f" {unit}" if unit else ""
        raise InputError(f"{what} is {value:g}{unit}, but must be from {least:g} to {most:g}{unit}")


def _check_steps(what: str, steps: Steps, most: int) -> None:
    speeds = [speed for speed, _ in steps]
    if not 1 <= len(speeds) <= most:
        raise InputError(f"{what} has {len(speeds)} steps, but must have from 1 to {most}")
    if speeds[0] != 0 or not all(low < high < math.inf for low, high in pairwise(speeds)):
        raise InputError(f"the steps of {what} must begin at 0 km/h and rise in speed")


def _check_deceleration(what: str, steps: Steps) -> None:
    _check_steps(what, steps, most=7)
    for _, deceleration in steps:
        _check_range(f"the deceleration of {what}", deceleration, 0.01, 10, "m/s2")
