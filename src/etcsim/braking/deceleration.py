"""A train's decelerations and build-up times under a set of national values (SUBSET-026 3.13.6)."""

from collections.abc import Callable, Iterable
from functools import lru_cache
from math import inf

from etcsim.baselines import SRS_3_4_0, Baseline
from etcsim.braking import conversion
from etcsim.braking.margins import ROTATING_MASS_MAX_PERCENT, ROTATING_MASS_MIN_PERCENT
from etcsim.braking.train import (
    BrakeModel,
    BrakePosition,
    BrakingData,
    GammaBrakes,
    SpecialBrake,
    Steps,
)
from etcsim.language.national import NationalValues, NoAdhesionLimit, PassengerKv
from etcsim.units import GRAVITY_MS2


def value_at(steps: Steps, argument: float) -> float:
    """A step function; a step includes its upper end (SUBSET-026 3.13.2.2.3.1.3)."""
    for start, value in reversed(steps):
        if start < argument:
            return value
    return steps[0][1]


class Deceleration:
    """A brake's deceleration on level track, by steps of speed, in the form that curves use."""

    def __init__(
        self, steps: Steps, kn_plus: Steps = ((0.0, 0.0),), kn_minus: Steps = ((0.0, 0.0),)
    ) -> None:
        bounds_ms = _bounds_ms(steps, kn_plus, kn_minus)
        self.squares = [speed_ms * speed_ms for speed_ms in bounds_ms]
        """The squared speeds that bound the steps, from zero to infinity."""
        self.values_ms2 = [value_at(steps, top_ms) for top_ms in bounds_ms[1:]]
        self.kn_plus = [value_at(kn_plus, top_ms) / 1000 for top_ms in bounds_ms[1:]]
        """Kn+ for a gradient of one per mille."""
        self.kn_minus = [value_at(kn_minus, top_ms) / 1000 for top_ms in bounds_ms[1:]]


class BrakePerformance:
    """All that follows from the train, the national values and the active special brakes.

    It never changes, so that like trains share one; get it from `brakes_of`.
    """

    def __init__(
        self, train: BrakingData, national: NationalValues, active: int, baseline: Baseline
    ) -> None:
        self.baseline = baseline
        self.train = train
        self.national = national
        self.active = active
        self.service_available = train.service_brake_command and national.service_brake_to_target
        """In target speed monitoring (3.13.10.4.9)."""
        self.feedback_available = train.service_brake_feedback and national.service_brake_feedback
        self.compensates_inaccuracy = not national.inhibit_speed_inaccuracy
        self.releases_emergency_early = national.early_emergency_release
        self.guided = national.guidance_curve and train.normal_service is not None

        limit_ms2 = self._slippery_limit_ms2()
        special = NoAdhesionLimit.of(limit_ms2) if baseline.special_adhesion_values else None
        self.adhesion_advice = special
        """What A_MAXREDADH asks ceiling speed monitoring to show, in place of a limit."""
        self.slippery_ms2 = limit_ms2 if special is None else inf
        self._safe: dict[tuple[int, bool], Deceleration] = {}
        self._expected: dict[int, Deceleration] = {}
        self._normal: dict[int, Deceleration] = {}
        self._least_ms2 = min(value for steps in self._all_models() for _, value in steps)

    def emergency_steps(self, usable: int) -> Steps:
        """A_brake_emergency, the nominal deceleration."""
        brakes = self.train.brakes
        if isinstance(brakes, GammaBrakes):
            steps = brakes.model(usable).emergency
            return tuple((step.from_speed_ms, step.deceleration_ms2) for step in steps)
        return conversion.emergency_deceleration(brakes.percent)

    def safe_steps(self, usable: int) -> Steps:
        """A_brake_safe (3.13.6.2.1.4)."""
        if isinstance(self.train.brakes, GammaBrakes):
            return self._corrected_for_rolling_stock(self.train.brakes.model(usable))
        kr = value_at(self.national.correction.kr, self.train.length_m)
        nominal = self.emergency_steps(usable)
        return combine(nominal, self._kv_steps(nominal), lambda value, kv: kv * kr * value)

    def service_steps(self, usable: int) -> Steps:
        """A_brake_service (3.13.6.3.1.4)."""
        brakes = self.train.brakes
        if isinstance(brakes, GammaBrakes):
            return brakes.model(usable).service
        return conversion.service_deceleration(brakes.percent)

    def safe(self, usable: int, slippery: bool) -> Deceleration:
        """The braking part of A_safe (3.13.6.2.1.3)."""
        if (usable, slippery) not in self._safe:
            most_ms2 = self.slippery_ms2 if slippery else inf
            steps = tuple((speed, min(value, most_ms2)) for speed, value in self.safe_steps(usable))
            self._safe[usable, slippery] = Deceleration(steps)
        return self._safe[usable, slippery]

    def expected(self, usable: int) -> Deceleration:
        if usable not in self._expected:
            self._expected[usable] = Deceleration(self.service_steps(usable))
        return self._expected[usable]

    def normal(self, usable: int) -> Deceleration:
        """A_brake_normal_service with its factors for the gradient (3.13.6.4.4)."""
        if usable not in self._normal:
            normal = self.train.normal_service
            assert normal is not None, "guidance curves are built only for a train with this model"
            steps = normal.model(self.service_steps(usable)[0][1])
            self._normal[usable] = Deceleration(steps, normal.kn_plus, normal.kn_minus)
        return self._normal[usable]

    def least_ms2(self, slippery: bool, gradients_permille: Iterable[float]) -> float:
        """No curve has a lower deceleration on these gradients or on the level."""
        permilles = [0.0, *gradients_permille]
        least_ms2 = min(self._least_ms2, self.slippery_ms2) if slippery else self._least_ms2
        least_ms2 += self.gradient_ms2(min(permilles))
        if self.guided and self.train.normal_service is not None:
            kn_plus = max(factor for _, factor in self.train.normal_service.kn_plus)
            least_ms2 -= max(kn_plus / 1000 - self.gradient_ms2(1.0), 0.0) * max(permilles)
        return least_ms2

    def gradient_ms2(self, permille: float) -> float:
        """A_gradient, compensated for the rotating mass (3.13.4.3.2)."""
        percent = self.train.rotating_mass_percent
        if percent is None:
            percent = ROTATING_MASS_MAX_PERCENT if permille > 0 else ROTATING_MASS_MIN_PERCENT
        return GRAVITY_MS2 * permille / (1000 + 10 * percent)

    def emergency_build_up_s(self, stopping: bool) -> float:
        """T_brake_emergency, for a target speed of zero or above it (A.3.8.4)."""
        train = self.train
        if isinstance(train.brakes, GammaBrakes):
            return train.brakes.model(self.active).emergency_build_up_s
        return conversion.emergency_build_up_s(train.position, train.length_m) * self._kto(stopping)

    def safe_build_up_s(self, stopping: bool) -> float:
        """T_be (3.13.6.2.2.3)."""
        kt = 1.0 if isinstance(self.train.brakes, GammaBrakes) else self.national.correction.kt
        return kt * self.emergency_build_up_s(stopping)

    def service_build_up_s(self, stopping: bool) -> float:
        """T_bs (3.13.6.3.2.4, A.3.9.4)."""
        train = self.train
        if isinstance(train.brakes, GammaBrakes):
            return train.brakes.model(self.active).service_build_up_s
        return conversion.service_build_up_s(train.position, train.length_m) * self._kto(stopping)

    def _kto(self, stopping: bool) -> float:
        return 1.0 if stopping else conversion.slowing_factor(self.train.position)

    def _corrected_for_rolling_stock(self, model: BrakeModel) -> Steps:
        steps = []
        for step in model.emergency:
            kdry = step.kdry[self.national.confidence_level if len(step.kdry) > 1 else 0]
            kwet = step.kwet + self.national.adhesion_weight * (1 - step.kwet)
            steps.append((step.from_speed_ms, kdry * kwet * step.deceleration_ms2))
        return tuple(steps)

    def _kv_steps(self, nominal: Steps) -> Steps:
        """3.13.6.2.1.8"""
        if self.train.position is not BrakePosition.PASSENGER_P:
            return self.national.correction.freight_kv
        highest_ms2 = max(value for speed, value in nominal if speed < self.train.max_speed_ms)
        return _passenger_kv_steps(self.national.correction.passenger_kv, highest_ms2)

    def _slippery_limit_ms2(self) -> float:
        """A_MAXREDADH (3.13.6.2.1.6)."""
        if self.train.position is not BrakePosition.PASSENGER_P:
            return self.national.slippery_freight_ms2
        if self.train.adhesion_independent_brake and self.active & SpecialBrake.ADDITIONAL:
            return self.national.slippery_passenger_special_ms2
        return self.national.slippery_passenger_ms2

    def _all_models(self) -> list[Steps]:
        combinations = [0]
        if isinstance(self.train.brakes, GammaBrakes):
            combinations = [int(model.special_brakes) for model in self.train.brakes.models]
        models = [self.safe_steps(each) for each in combinations]
        models += [self.service_steps(each) for each in combinations]
        if self.guided and self.train.normal_service is not None:
            models += self.train.normal_service.decelerations
        return models


@lru_cache(maxsize=1024)
def brakes_of(
    train: BrakingData,
    national: NationalValues,
    active: int = int(SpecialBrake.ALL),
    baseline: Baseline = SRS_3_4_0,
) -> BrakePerformance:
    return BrakePerformance(train, national, active, baseline)


def combine(first: Steps, second: Steps, operation: Callable[[float, float], float]) -> Steps:
    """Two step functions joined into one."""
    bounds_ms = _bounds_ms(first, second)
    return tuple(
        (bounds_ms[step], operation(value_at(first, top_ms), value_at(second, top_ms)))
        for step, top_ms in enumerate(bounds_ms[1:])
    )


def _bounds_ms(*functions: Steps) -> list[float]:
    return sorted({0.0, inf, *(speed_ms for steps in functions for speed_ms, _ in steps)})


def _passenger_kv_steps(kv: PassengerKv, highest_ms2: float) -> Steps:
    """3.13.6.2.1.8.1"""
    if highest_ms2 <= kv.a_up_to_ms2:
        share = 0.0
    elif highest_ms2 >= kv.b_from_ms2:
        share = 1.0
    else:
        share = (highest_ms2 - kv.a_up_to_ms2) / (kv.b_from_ms2 - kv.a_up_to_ms2)
    return tuple((speed_ms, a + share * (b - a)) for speed_ms, a, b in kv.steps)
