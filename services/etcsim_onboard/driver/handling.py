"""The driver's hand: turns speeds to keep to, and places to slow down for, into one demand."""

import math
from typing import Final

from etcsim.braking.margins import DRIVER_TIME_S
from etcsim.units import GRAVITY_MS2
from etcsim_onboard.train.vehicle import Vehicle

_TRACTION_RESPONSE_S: Final = 1.5
_PLANNED_SHARE_OF_BRAKE: Final = 0.7
_SAFE_SHARE_OF_BRAKE: Final = 0.6
_LEAST_DECELERATION_MS2: Final = 0.05
_WORTH_STARTING_FOR_MS: Final = 0.3
_CRAWL_MS: Final = 0.15
_WALKING_MS: Final = 0.5
_CAUTIOUS_MS2: Final = 0.15


class Handling:
    """Collects the wishes of one moment, and follows the one that accelerates least."""

    def __init__(self, vehicle: Vehicle, braking_ms2: float | None) -> None:
        """With `braking_ms2`, the driver plans to brake at that rate, and from the last moment."""
        self._vehicle = vehicle
        self._braking_ms2 = braking_ms2
        self.response_s = _TRACTION_RESPONSE_S + 0.3 * vehicle.brakes.service_build_up_s
        """How long the brake takes to follow the handle; a firmer hand would make it hunt."""
        self._acceleration_ms2 = math.inf
        self._lowest_ms = math.inf

    def begin(self) -> None:
        self._acceleration_ms2 = math.inf
        self._lowest_ms = math.inf

    def keep_to(self, aim_ms: float, speed_ms: float, trend_ms2: float = 0.0) -> None:
        """Wish for a speed, which is itself changing by `trend_ms2`."""
        traction_will_do = speed_ms < aim_ms and trend_ms2 >= self._vehicle.coasting_ms2
        response_s = _TRACTION_RESPONSE_S if traction_will_do else self.response_s
        wish_ms2 = trend_ms2 + (aim_ms - speed_ms) / response_s
        self._acceleration_ms2 = min(self._acceleration_ms2, wish_ms2)
        self._lowest_ms = min(self._lowest_ms, aim_ms)

    def accelerate_at_most(self, acceleration_ms2: float) -> None:
        self._acceleration_ms2 = min(self._acceleration_ms2, acceleration_ms2)

    def expect_an_end_at(self, distance_m: float, speed_ms: float) -> None:
        """Stay below the curve of an authority that may come at any moment, and end there."""
        lead_s = self._vehicle.brakes.service_build_up_s + DRIVER_TIME_S + self.response_s
        self.keep_to(max(distance_m / lead_s, _WALKING_MS), speed_ms)
        self.accelerate_at_most(_CAUTIOUS_MS2)

    def slow_for(self, distance_m: float, target_ms: float, speed_ms: float) -> None:
        """Wish to be down to a speed within a distance."""
        if self._braking_ms2 is None:
            braking_ms2, lead_s = self._planned_braking_ms2(), self.response_s
        else:
            braking_ms2, lead_s = self._braking_ms2, 0.5
        self._brake_for(distance_m, target_ms, speed_ms, braking_ms2, lead_s)

    def slow_early_for(
        self, distance_m: float, target_ms: float, speed_ms: float, gradient_permille: float
    ) -> None:
        """As `slow_for`, but below the curve that ETCS will draw once it takes over."""
        brakes = self._vehicle.brakes
        braking_ms2 = _SAFE_SHARE_OF_BRAKE * brakes.emergency_ms2(speed_ms)
        braking_ms2 += GRAVITY_MS2 * min(gradient_permille, 0.0) / 1000
        braking_ms2 = min(max(braking_ms2, _LEAST_DECELERATION_MS2), self._planned_braking_ms2())
        lead_s = brakes.emergency_build_up_s + brakes.service_build_up_s + DRIVER_TIME_S
        self._brake_for(distance_m, target_ms, speed_ms, braking_ms2, lead_s + self.response_s)

    def _brake_for(
        self,
        distance_m: float,
        target_ms: float,
        speed_ms: float,
        braking_ms2: float,
        lead_s: float,
    ) -> None:
        """Keep to the speed from which running on for `lead_s`, and then braking, will just do."""
        if distance_m <= 0:
            self.keep_to(target_ms, speed_ms)
            return
        lost_ms = braking_ms2 * lead_s
        aim_ms = math.sqrt(lost_ms * lost_ms + target_ms * target_ms + 2 * braking_ms2 * distance_m)
        aim_ms -= lost_ms
        if aim_ms <= target_ms:
            self.keep_to(target_ms, speed_ms)
        else:
            self.keep_to(aim_ms, speed_ms, -braking_ms2 * speed_ms / (aim_ms + lost_ms))

    def handle(self) -> float:
        """The position of the handle that meets every wish."""
        vehicle = self._vehicle
        if self._lowest_ms < (_CRAWL_MS if vehicle.speed_ms else _WORTH_STARTING_FOR_MS):
            return -1.0
        effort_ms2 = self._acceleration_ms2 - vehicle.coasting_ms2
        if effort_ms2 < 0:
            return max(effort_ms2 / vehicle.brakes.service_ms2(vehicle.speed_ms), -1.0)
        full_ms2 = vehicle.full_traction_ms2()
        return effort_ms2 / full_ms2 if effort_ms2 < full_ms2 else 1.0

    def _planned_braking_ms2(self) -> float:
        vehicle = self._vehicle
        brake_ms2 = _PLANNED_SHARE_OF_BRAKE * vehicle.brakes.service_ms2(vehicle.speed_ms)
        return max(brake_ms2 - max(vehicle.coasting_ms2, 0.0), _LEAST_DECELERATION_MS2)
