"""How a sound train really brakes: the figures for a vehicle model."""

from math import inf

from etcsim.braking.deceleration import brakes_of, combine, value_at
from etcsim.braking.train import BrakingData, SpecialBrake, Steps
from etcsim.language.national import NationalValues


class _BySpeed:
    """A step function that remembers its last step, which a train keeps for many cycles."""

    def __init__(self, steps: Steps) -> None:
        self._steps = steps
        self._above_ms = self._up_to_ms = self._value = 0.0

    def at(self, speed_ms: float) -> float:
        if not self._above_ms < speed_ms <= self._up_to_ms:
            self._value = value_at(self._steps, speed_ms)
            self._above_ms, self._up_to_ms = -inf, inf
            for start_ms, _ in self._steps:
                if start_ms < speed_ms:
                    self._above_ms = max(self._above_ms, start_ms)
                else:
                    self._up_to_ms = min(self._up_to_ms, start_ms)
        return self._value


class NominalBrakes:
    """Decelerations on level track, and equivalent build-up times (SUBSET-026 3.13.2.2.3).

    They are the uncorrected figures of the train data, with the special brakes that are `working`.
    Where a correction factor promises more than those, the promise is kept: the train is never
    worse than its safe curves assume.
    """

    def __init__(
        self, train: BrakingData, national: NationalValues, working: int = int(SpecialBrake.ALL)
    ) -> None:
        brakes = brakes_of(train, national, working)
        self.slippery_ms2 = brakes.slippery_ms2
        """The most that ETCS counts on where adhesion is low."""
        usable = brakes.active
        emergency = combine(brakes.emergency_steps(usable), brakes.safe_steps(usable), max)
        self._emergency = _BySpeed(emergency)
        self._service = _BySpeed(brakes.service_steps(usable))
        self.emergency_build_up_s = min(
            brakes.emergency_build_up_s(stopping=True), brakes.safe_build_up_s(stopping=True)
        )
        self.service_build_up_s = brakes.service_build_up_s(stopping=True)
        self.curves_allow_for_service = brakes.service_available
        """Whether ETCS can and may apply the service brake for a target (3.13.9.3.3.5)."""

    def emergency_ms2(self, speed_ms: float) -> float:
        return self._emergency.at(speed_ms)

    def service_ms2(self, speed_ms: float) -> float:
        return self._service.at(speed_ms)
