"""How a train moves under traction, resistance, gravity and its brakes."""

import math
from typing import Final

from etcsim.braking.nominal import NominalBrakes
from etcsim.ports import TrainCommands
from etcsim.railway.traction import Dynamics
from etcsim.scenario.model.stock import RollingStock
from etcsim.units import KMH

CYCLE_MS: Final = 100
CYCLE_S: Final = CYCLE_MS / 1000

_TRACTION_RISE_S: Final = 2.0
_STEP_MS: Final = 5 * KMH


class Derating:
    """The most that the brakes give where some may not be used, or the rail is slippery."""

    def __init__(
        self, service: NominalBrakes, emergency: NominalBrakes, adhesion_ms2: float
    ) -> None:
        self._service = service
        self._emergency = emergency
        self.adhesion_ms2 = adhesion_ms2

    def service_ms2(self, speed_ms: float) -> float:
        return min(self._service.service_ms2(speed_ms), self.adhesion_ms2)

    def emergency_ms2(self, speed_ms: float) -> float:
        return min(self._emergency.emergency_ms2(speed_ms), self.adhesion_ms2)


class Vehicle:
    """A rigid train that never rolls against the direction of its course.

    Each brake rises evenly to full force in its build-up time, and releases in half that time.
    ETCS assumes no force at all until the build-up time is over, so a sound train has a margin.
    """

    def __init__(self, stock: RollingStock, brakes: NominalBrakes) -> None:
        self.brakes = brakes
        self.speed_ms = 0.0
        self.acceleration_ms2 = 0.0
        self.coasting_ms2 = 0.0
        """The acceleration that gravity and resistance alone would give."""
        self.handle = -1.0
        """The driver's demand, from -1 (full service brake) to 1 (full traction)."""
        self.emergency_handle = False
        """Whether the driver applies the emergency brake."""
        self.brake_factor = 1.0
        """The share of their force that the brakes really give."""
        self.derating: Derating | None = None
        self.most_pull_ms2 = math.inf
        """What the supply and the rail let traction give."""
        self.counted_on_ms2 = math.inf
        """The most that the driver expects of the service brake on the way ahead."""
        self.energy_j = 0.0
        """The work that traction has done at the wheel."""

        self._dynamics = dynamics = Dynamics(stock)
        self.gravity_ms2_per_permille = dynamics.gravity_ms2_per_permille

        steps = range(int(stock.max_speed_kmh * KMH / _STEP_MS) + 1)
        self._service_ms2 = [brakes.service_ms2((n + 0.5) * _STEP_MS) for n in steps]
        self._fades = self._service_ms2 != sorted(self._service_ms2, reverse=True)
        """Whether the service brake is anywhere weaker at a lower speed."""
        self._fading_ms2: dict[tuple[int, int, float], tuple[float, float]] = {}

        self._traction = 0.0
        self._service = 1.0
        self._emergency = 0.0
        self._traction_rise = _per_cycle(_TRACTION_RISE_S)
        self._traction_fall = _per_cycle(stock.traction_cut_off_s)
        self._service_rise = _per_cycle(brakes.service_build_up_s)
        self._emergency_rise = _per_cycle(brakes.emergency_build_up_s)

    def full_traction_ms2(self) -> float:
        """What full traction adds to the acceleration at the present speed."""
        return self._dynamics.traction_ms2(self.speed_ms)

    def traction_ms2(self, speed_ms: float) -> float:
        """The same at any speed."""
        return self._dynamics.traction_ms2(speed_ms)

    def resistance_ms2(self, speed_ms: float) -> float:
        return self._dynamics.resistance_ms2(speed_ms)

    def service_left_ms2(self, target_ms: float, pull_ms2: float) -> float:
        """The full service brake's mean deceleration down to a speed, against gravity's pull.

        On a descent, a brake that fades is taken at its weakest: it may be so on the steepest part.
        """
        now_ms2 = self.brakes.service_ms2(self.speed_ms)
        if not self._fades:
            return min(now_ms2, self.counted_on_ms2) - pull_ms2
        low, high = int(target_ms / _STEP_MS), int(self.speed_ms / _STEP_MS)
        if (fading := self._fading_ms2.get((low, high, now_ms2))) is None:
            rates_ms2 = [*self._service_ms2[low:high], now_ms2]
            fading = self._fading_ms2[low, high, now_ms2] = _mean_and_weakest(low, rates_ms2)
        mean_ms2, weakest_ms2 = fading
        steepness = min(2 * pull_ms2 / weakest_ms2, 1.0)
        return min(mean_ms2 + steepness * (weakest_ms2 - mean_ms2), self.counted_on_ms2) - pull_ms2

    def move(self, commands: TrainCommands, gradient_permille: float) -> float:
        """Run for one cycle, and return the distance covered."""
        speed_ms, dynamics = self.speed_ms, self._dynamics
        self.coasting_ms2 = (
            -gradient_permille * self.gravity_ms2_per_permille
            - dynamics.resistance_a
            - speed_ms * (dynamics.resistance_b + speed_ms * dynamics.resistance_c)
        )
        pull_ms2 = self._pull_ms2(commands)
        acceleration_ms2 = self.coasting_ms2 + pull_ms2 - self._brake_ms2(commands)
        after_ms = speed_ms + acceleration_ms2 * CYCLE_S
        if after_ms > 0.0:
            self.speed_ms = after_ms
            self.acceleration_ms2 = acceleration_ms2
            distance_m = (speed_ms + after_ms) / 2 * CYCLE_S
            self.energy_j += pull_ms2 * dynamics.inert_mass_kg * distance_m
            return distance_m
        self.halt()
        return speed_ms * speed_ms / (-2 * acceleration_ms2) if speed_ms > 0.0 else 0.0

    def set_going(self, speed_ms: float) -> None:
        """Have a speed at once, with the brakes released."""
        self.speed_ms = speed_ms
        if speed_ms > 0:
            self.handle = self._service = self._emergency = 0.0

    def halt(self) -> None:
        self.speed_ms = 0.0
        self.acceleration_ms2 = 0.0

    def _pull_ms2(self, commands: TrainCommands) -> float:
        cut_off = commands.traction_cut_off or commands.service_brake or commands.emergency_brake
        demand = 0.0 if cut_off or self.handle < 0.0 else self.handle
        if demand != self._traction:
            self._traction = _follow(
                self._traction, demand, self._traction_rise, self._traction_fall
            )
        if self._traction <= 0.0:
            return 0.0
        return min(self._traction * self.full_traction_ms2(), self.most_pull_ms2)

    def _brake_ms2(self, commands: TrainCommands) -> float:
        service = 1.0 if commands.service_brake else -self.handle if self.handle < 0.0 else 0.0
        if service != self._service:
            rise = self._service_rise
            self._service = _follow(self._service, service, rise, 2 * rise)
        emergency = 1.0 if commands.emergency_brake or self.emergency_handle else 0.0
        if emergency != self._emergency:
            rise = self._emergency_rise
            self._emergency = _follow(self._emergency, emergency, rise, 2 * rise)
        if self._service == 0.0 and self._emergency == 0.0:
            return 0.0
        service_ms2 = self._service * self.brakes.service_ms2(self.speed_ms)
        emergency_ms2 = self._emergency * self.brakes.emergency_ms2(self.speed_ms)
        if self.derating is not None:
            service_ms2 = min(service_ms2, self.derating.service_ms2(self.speed_ms))
            emergency_ms2 = min(emergency_ms2, self.derating.emergency_ms2(self.speed_ms))
        return self.brake_factor * max(service_ms2, emergency_ms2)


def _mean_and_weakest(low: int, rates_ms2: list[float]) -> tuple[float, float]:
    """Of the decelerations in the steps of speed from `low` up. The mean is by distance."""
    weights = [low + n + 0.5 for n in range(len(rates_ms2))]
    times = [w / a for w, a in zip(weights, rates_ms2, strict=True)]
    return math.fsum(weights) / math.fsum(times), min(rates_ms2)


def _per_cycle(whole_way_s: float) -> float:
    return CYCLE_S / max(whole_way_s, CYCLE_S)


def _follow(level: float, demand: float, rise: float, fall: float) -> float:
    return min(level + rise, demand) if demand > level else max(level - fall, demand)
