"""The driver's hand: turns speeds to keep to, and places to slow down for, into one demand."""

import math
from typing import Final

from etcsim.braking.margins import DRIVER_TIME_S, speed_inaccuracy_ms
from etcsim.units import GRAVITY_MS2
from etcsim_onboard.driver.descents import Descents
from etcsim_onboard.train.vehicle import Vehicle

_TRACTION_RESPONSE_S: Final = 1.5
_PLANNED_SHARE_OF_BRAKE: Final = 0.7
_LEAST_SAFE_SHARE_OF_BRAKE: Final = 0.6
"""The least of the emergency brake that ETCS is taken to count on, for a curve not yet shown."""
_LEAST_DECELERATION_MS2: Final = 0.05
_WORTH_STARTING_FOR_MS: Final = 0.3
_CRAWL_MS: Final = 0.15
_WALKING_MS: Final = 0.5
_CAUTIOUS_MS2: Final = 0.15
_CAUTIOUS_GAIN_MS: Final = 1.5
"""What ETCS may take a cautious train to gain while its brake builds up."""
_CAUTIOUS_WITHIN_M: Final = 300.0
_CAUTIOUS_M_PER_S: Final = 40.0
_REACTION_S: Final = 0.5


class Handling:
    """Collects the wishes of one moment, and follows the one that accelerates least."""

    def __init__(self, vehicle: Vehicle, descents: Descents, braking_ms2: float | None) -> None:
        """With `braking_ms2`, the driver plans to brake at that rate, and from the last moment."""
        self._vehicle = vehicle
        self._descents = descents
        self._braking_ms2 = braking_ms2
        self.response_s = _TRACTION_RESPONSE_S + 0.3 * vehicle.brakes.service_build_up_s
        """How long the brake takes to follow the handle; a firmer hand would make it hunt."""
        self.cautious_within_m = max(
            _CAUTIOUS_WITHIN_M, _CAUTIOUS_M_PER_S * vehicle.brakes.emergency_build_up_s
        )
        """An end of authority that is nearer could brake a train that sets off at full power."""
        self._acceleration_ms2 = math.inf
        self._lowest_ms = math.inf

    def begin(self) -> None:
        self._acceleration_ms2 = math.inf
        self._lowest_ms = math.inf

    def keep_to(self, aim_ms: float, speed_ms: float, trend_ms2: float = 0.0) -> None:
        """Wish for a speed, which is itself changing by `trend_ms2`."""
        self.accelerate_at_most(self._wish_ms2(aim_ms, speed_ms, trend_ms2))
        self._lowest_ms = min(self._lowest_ms, aim_ms)

    def accelerate_at_most(self, acceleration_ms2: float) -> None:
        self._acceleration_ms2 = min(self._acceleration_ms2, acceleration_ms2)

    def expect_an_end_at(self, distance_m: float, speed_ms: float) -> None:
        """Stay below the curve of an authority that may come at any moment, and end there."""
        self.keep_short_of(distance_m, speed_ms)
        self.accelerate_at_most(
            min(_CAUTIOUS_MS2, _CAUTIOUS_GAIN_MS / self._vehicle.brakes.emergency_build_up_s)
        )

    def keep_short_of(self, distance_m: float, speed_ms: float) -> None:
        """Keep to a speed at which an end that far ahead would bring no intervention."""
        brakes = self._vehicle.brakes
        # ETCS counts on the speedometer's error for as long as the emergency brake builds up.
        distance_m -= speed_inaccuracy_ms(speed_ms) * brakes.emergency_build_up_s
        build_up_s = brakes.service_build_up_s + max(self.response_s, brakes.emergency_build_up_s)
        self.keep_to(max(distance_m / (build_up_s + DRIVER_TIME_S), _WALKING_MS), speed_ms)

    def slow_for(self, distance_m: float, target_ms: float, speed_ms: float) -> None:
        """Wish to be down to a speed within a distance, easing the brake towards the end."""
        self._slow(distance_m, target_ms, speed_ms, eases=True)

    def stop_at(self, distance_m: float, speed_ms: float) -> None:
        """Wish to stop at a platform: once the brake is on, at an even rate right to the end."""
        self._slow(distance_m, 0.0, speed_ms, eases=False)

    def needs_emergency_brake(self, distance_m: float, speed_ms: float) -> bool:
        """Whether the full service brake would not stop the train within a distance."""
        full_ms2 = self._service_left_ms2(distance_m, 0.0)
        lost_m = speed_ms * (_REACTION_S + self._lag_s(full_ms2))
        return speed_ms > 0 and speed_ms * speed_ms > 2 * full_ms2 * (distance_m - lost_m)

    def _slow(self, distance_m: float, target_ms: float, speed_ms: float, *, eases: bool) -> None:
        if self._braking_ms2 is not None or distance_m <= 0:
            self._brake_for(distance_m, target_ms, speed_ms, self._braking_ms2 or 0.0, _REACTION_S)
            return
        here_ms2 = self._planned_braking_ms2()
        mean_ms2 = _planned(self._service_left_ms2(distance_m, target_ms))
        lost_ms = mean_ms2 * self.response_s
        aim_ms = _curve_ms(distance_m, target_ms, mean_ms2, lost_ms)
        if aim_ms <= target_ms:
            self.keep_to(target_ms, speed_ms)
            return
        wish_ms2 = self._wish_ms2(aim_ms, speed_ms, -here_ms2 * speed_ms / (aim_ms + lost_ms))
        if wish_ms2 < 0:
            # The rate that just does it, shared out over the way as brake and gradients allow.
            to_shed = (speed_ms * speed_ms - target_ms * target_ms) / 2 * here_ms2 / mean_ms2
            left_m = distance_m - speed_ms * self._lag_s(to_shed / distance_m)
            even_ms2 = -to_shed / max(left_m, distance_m / 2)
            if speed_ms > aim_ms:
                wish_ms2 = min(wish_ms2, even_ms2) if eases else even_ms2
            elif not eases:
                wish_ms2 = max(wish_ms2, even_ms2)
        self.accelerate_at_most(wish_ms2)
        self._lowest_ms = min(self._lowest_ms, aim_ms)

    def slow_early_for(
        self, distance_m: float, target_ms: float, speed_ms: float, gradient_permille: float
    ) -> None:
        """As `slow_for`, but below the curve that ETCS will draw once it takes over."""
        brakes = self._vehicle.brakes
        braking_ms2 = _LEAST_SAFE_SHARE_OF_BRAKE * brakes.emergency_ms2(speed_ms)
        braking_ms2 += GRAVITY_MS2 * min(gradient_permille, 0.0) / 1000
        braking_ms2 = min(max(braking_ms2, _LEAST_DECELERATION_MS2), self._planned_braking_ms2())
        lead_s = brakes.emergency_build_up_s + brakes.service_build_up_s + DRIVER_TIME_S
        self._brake_for(distance_m, target_ms, speed_ms, braking_ms2, lead_s + self.response_s)
        # ETCS will take the train to go on gaining speed until its brake has built up.
        aim_ms = _curve_ms(max(distance_m, 0.0), target_ms, braking_ms2, braking_ms2 * lead_s)
        room_ms = max(aim_ms, target_ms) - speed_ms
        self.accelerate_at_most(max(room_ms, 0.0) / (2 * lead_s))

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
        aim_ms = _curve_ms(distance_m, target_ms, braking_ms2, lost_ms)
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

    def _wish_ms2(self, aim_ms: float, speed_ms: float, trend_ms2: float) -> float:
        traction_will_do = speed_ms < aim_ms and trend_ms2 >= self._vehicle.coasting_ms2
        response_s = _TRACTION_RESPONSE_S if traction_will_do else self.response_s
        return trend_ms2 + (aim_ms - speed_ms) / response_s

    def _planned_braking_ms2(self) -> float:
        """At the train's speed, on the gradient that it is on."""
        vehicle = self._vehicle
        service_ms2 = min(vehicle.brakes.service_ms2(vehicle.speed_ms), vehicle.counted_on_ms2)
        return _planned(service_ms2 - max(vehicle.coasting_ms2, 0.0))

    def _service_left_ms2(self, distance_m: float, target_ms: float) -> float:
        """What gravity leaves of the full service brake, on average over a distance ahead."""
        vehicle = self._vehicle
        if 0 < distance_m < self._descents.reach_m:
            pull_ms2 = vehicle.gravity_ms2_per_permille * self._descents.mean_permille(distance_m)
        else:
            pull_ms2 = max(vehicle.coasting_ms2, 0.0)
        return vehicle.service_left_ms2(target_ms, pull_ms2)

    def _lag_s(self, deceleration_ms2: float) -> float:
        """The time that is lost while the service brake builds up to a deceleration."""
        vehicle = self._vehicle
        missing_ms2 = max(deceleration_ms2 + vehicle.acceleration_ms2, 0.0)
        share = min(missing_ms2 / vehicle.brakes.service_ms2(vehicle.speed_ms), 1.0)
        return share * vehicle.brakes.service_build_up_s / 2


def _planned(available_ms2: float) -> float:
    return max(_PLANNED_SHARE_OF_BRAKE * available_ms2, _LEAST_DECELERATION_MS2)


def _curve_ms(distance_m: float, target_ms: float, braking_ms2: float, lost_ms: float) -> float:
    """The speed from which braking will just do, if it begins too late to take off `lost_ms`."""
    squared = lost_ms * lost_ms + target_ms * target_ms + 2 * braking_ms2 * distance_m
    return math.sqrt(squared) - lost_ms
