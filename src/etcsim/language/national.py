"""National values, with their defaults (SUBSET-026 3.18.2, A.3.2)."""

import math
from dataclasses import dataclass
from enum import Enum

from etcsim.language.states import Reaction
from etcsim.units import KMH


class NoAdhesionLimit(Enum):
    """The special values of A_NVMAXREDADH1 to 3 (SUBSET-026 3.6.0, 7.5.0.1), by their codes.

    None limits the deceleration; they differ in what ceiling speed monitoring displays. To a
    unit of 3.4.0 the same bits are 3.05 to 3.15 m/s2, and so `NationalValues` holds them.
    """

    TARGET_INFORMATION = 61
    TIME_TO_INDICATION = 62
    NO_DISPLAY = 63

    @property
    def as_ms2(self) -> float:
        """What stands for it in `NationalValues`."""
        return self.value * 5 / 100

    @classmethod
    def of(cls, deceleration_ms2: float) -> "NoAdhesionLimit | None":
        """What a unit of 3.6.0 makes of a value in `NationalValues`. None is a real limit."""
        return next((each for each in cls if math.isclose(each.as_ms2, deceleration_ms2)), None)


@dataclass(frozen=True, slots=True)
class PassengerKv:
    """Kv_int for passenger trains (SUBSET-026 3.13.2.3.7.11.4).

    A step is (from this speed in m/s, factor a, factor b). Factor a holds for an emergency
    deceleration up to `a_up_to_ms2` (A_NVP12), factor b from `b_from_ms2` (A_NVP23).
    """

    steps: tuple[tuple[float, float, float], ...] = ((0.0, 0.7, 0.7),)
    a_up_to_ms2: float = 0.0
    b_from_ms2: float = 0.0


@dataclass(frozen=True, slots=True)
class CorrectionFactors:
    """The integrated correction factors for lambda trains (SUBSET-026 3.13.2.3.7.11 to 14)."""

    freight_kv: tuple[tuple[float, float], ...] = ((0.0, 0.7),)
    """Steps of (from this speed in m/s, factor)."""
    passenger_kv: PassengerKv = PassengerKv()
    kr: tuple[tuple[float, float], ...] = ((0.0, 0.9),)
    """Steps of (from this train length in m, factor)."""
    kt: float = 1.1


@dataclass(frozen=True, slots=True)
class NationalValues:
    """A whole set. `NationalValues()` is the default set of A.3.2.

    An unlimited distance is `math.inf`, an unlimited time None.
    """

    shunting_speed_ms: float = 30 * KMH  # V_NVSHUNT
    staff_responsible_speed_ms: float = 40 * KMH  # V_NVSTFF
    on_sight_speed_ms: float = 30 * KMH  # V_NVONSIGHT
    limited_supervision_speed_ms: float = 100 * KMH  # V_NVLIMSUPERV
    unfitted_speed_ms: float = 100 * KMH  # V_NVUNFIT
    release_speed_ms: float = 40 * KMH  # V_NVREL
    roll_away_m: float = 2.0  # D_NVROLL
    service_brake_to_target: bool = True  # Q_NVSBTSMPERM
    early_emergency_release: bool = False  # Q_NVEMRRLS
    guidance_curve: bool = False  # Q_NVGUIPERM
    service_brake_feedback: bool = False  # Q_NVSBFBPERM
    inhibit_speed_inaccuracy: bool = False  # Q_NVINHSMICPERM
    override_selection_speed_ms: float = 0.0  # V_NVALLOWOVTRP
    override_speed_ms: float = 30 * KMH  # V_NVSUPOVTRP
    override_distance_m: float = 200.0  # D_NVOVTRP
    override_timeout_ms: int = 60_000  # T_NVOVTRP
    post_trip_distance_m: float = 200.0  # D_NVPOTRP
    contact_reaction: Reaction = Reaction.NONE  # M_NVCONTACT
    contact_timeout_ms: int | None = None  # T_NVCONTACT
    driver_id_while_running: bool = True  # M_NVDERUN
    staff_responsible_distance_m: float = math.inf  # D_NVSTFF
    driver_may_set_adhesion: bool = False  # Q_NVDRIVER_ADHES
    slippery_passenger_special_ms2: float = 1.0  # A_NVMAXREDADH1
    slippery_passenger_ms2: float = 0.7  # A_NVMAXREDADH2
    slippery_freight_ms2: float = 0.7  # A_NVMAXREDADH3
    location_accuracy_m: float = 12.0  # Q_NVLOCACC
    adhesion_weight: float = 0.0  # M_NVAVADH
    confidence_level: int = 9  # M_NVEBCL: 0 is 50 %, 1 is 90 %, 2 is 99 % ... 9 is 99.9999999 %
    correction: CorrectionFactors = CorrectionFactors()
