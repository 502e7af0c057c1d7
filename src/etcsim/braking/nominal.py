"""How a sound train really brakes: the figures for a vehicle model."""

from etcsim.braking.deceleration import brakes_of, combine, value_at
from etcsim.braking.train import BrakingData, SpecialBrake
from etcsim.language.national import NationalValues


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
        self._emergency = combine(brakes.emergency_steps(usable), brakes.safe_steps(usable), max)
        self._service = brakes.service_steps(usable)
        self.emergency_build_up_s = min(
            brakes.emergency_build_up_s(stopping=True), brakes.safe_build_up_s(stopping=True)
        )
        self.service_build_up_s = brakes.service_build_up_s(stopping=True)

    def emergency_ms2(self, speed_ms: float) -> float:
        return value_at(self._emergency, speed_ms)

    def service_ms2(self, speed_ms: float) -> float:
        return value_at(self._service, speed_ms)
