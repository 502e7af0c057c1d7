"""The driver's feel for a braking curve on the DMI: how it falls, and how it shrinks under power.

ETCS assumes that a train goes on accelerating until its emergency brake has built up
(SUBSET-026 3.13.9.3.2.10), so the permitted speed drops as soon as the train gains speed. On a
long freight train the drop is larger than the whole margin to the intervention.
"""

import math
from typing import Final

from etcsim.braking.margins import DRIVER_TIME_S, speed_inaccuracy_ms
from etcsim.units import GRAVITY_MS2
from etcsim_onboard.train.vehicle import Vehicle

_COUNTED_ACCELERATION_MS2: Final = 0.4
"""No more than this is assumed once traction is cut off."""

_BUILD_UP_ALLOWANCE: Final = 1.15
_UPHILL_ALLOWANCE_MS2: Final = 0.2
_USUAL_SAFE_SHARE_OF_BRAKE: Final = 0.8
"""Of the emergency brake, ETCS counts on about this. That is for judging how a curve will move."""
_CATCH_UP_S: Final = 3.0
_STEEPEST_TREND_MS2: Final = 1.5
_FORGOTTEN_AFTER_MS: Final = 1000


class CurveSense:
    """Reads the permitted speed as it would be for a train that is not accelerating."""

    def __init__(self, vehicle: Vehicle) -> None:
        self.trend_ms2 = 0.0
        """How fast the curve is falling; never above zero."""
        self._vehicle = vehicle
        self._build_up_s = _BUILD_UP_ALLOWANCE * vehicle.brakes.emergency_build_up_s
        self._braking_ms2 = 0.0
        self._steady_ms = 0.0
        self._falling_ms = 0.0
        self._read_ms = -_FORGOTTEN_AFTER_MS

    def read(self, now_ms: int, permitted_ms: float, ceiling_ms: float, reserve: float) -> None:
        """Take in the display, and keep in hand that share of the distance to the target."""
        vehicle, build_up_s = self._vehicle, self._build_up_s
        self._braking_ms2 = vehicle.brakes.emergency_ms2(vehicle.speed_ms) + _UPHILL_ALLOWANCE_MS2
        gain_ms = build_up_s * min(max(vehicle.acceleration_ms2, 0.0), _COUNTED_ACCELERATION_MS2)
        peak_ms = permitted_ms + gain_ms
        squared = peak_ms * peak_ms + self._braking_ms2 * gain_ms * build_up_s
        self._steady_ms = math.sqrt(squared) * max(1 - reserve, 0.0)

        falling_ms, since_ms = min(self._steady_ms, ceiling_ms), now_ms - self._read_ms
        trend_ms2 = 1000 * (falling_ms - self._falling_ms) / since_ms
        is_a_curve = since_ms < _FORGOTTEN_AFTER_MS and -_STEEPEST_TREND_MS2 < trend_ms2 < 0
        self.trend_ms2 = trend_ms2 if is_a_curve else 0.0
        self._falling_ms, self._read_ms = falling_ms, now_ms

    def most_acceleration_ms2(self, speed_ms: float) -> float:
        """The acceleration that brings the permitted speed down to just above the train's."""
        room = self._steady_ms * self._steady_ms - speed_ms * speed_ms
        if room <= 0:
            return 0.0
        # Solves (v + a t)² + a A T² = steady², with T the build-up time and t a little longer.
        build_up_s, time_s = self._build_up_s, self._build_up_s + _CATCH_UP_S
        half = speed_ms * time_s + self._braking_ms2 * (build_up_s * build_up_s) / 2
        most_ms2 = (math.sqrt(half * half + time_s * time_s * room) - half) / (time_s * time_s)
        beyond_ms2 = max(most_ms2 - _COUNTED_ACCELERATION_MS2, 0.0)
        return most_ms2 + beyond_ms2 * build_up_s / _CATCH_UP_S

    def acceleration_within_ms2(self, room_m: float, speed_ms: float, notice_s: float) -> float:
        """The acceleration at which an indication `room_m` ahead is reached after `notice_s`."""
        brakes, build_up_s = self._vehicle.brakes, self._build_up_s
        braking_ms2 = _USUAL_SAFE_SHARE_OF_BRAKE * brakes.emergency_ms2(speed_ms)
        lead_s = 2 * (brakes.service_build_up_s + DRIVER_TIME_S)
        # Accelerating at a for a time t moves the indication by a t (t/2 + v/A) + (a t)²/2A.
        gain_ms = build_up_s * min(
            max(self._vehicle.acceleration_ms2, 0.0), _COUNTED_ACCELERATION_MS2
        )
        counted_m = gain_ms * (build_up_s / 2 + (speed_ms + gain_ms / 2) / braking_ms2)
        left_m = room_m + counted_m - speed_ms * notice_s
        if left_m <= 0:
            return 0.0
        time_s = build_up_s + notice_s
        linear = time_s * (time_s / 2 + speed_ms / braking_ms2) + notice_s * lead_s
        square = time_s * time_s / (2 * braking_ms2)
        return (math.sqrt(linear * linear + 4 * square * left_m) - linear) / (2 * square)

    def reach_under_power_m(self, speed_ms: float, lowest_permille: float) -> float:
        """How far off an end of authority could bring the permitted speed down to the train's.

        `lowest_permille` is the steepest descent on the way there.
        """
        vehicle, brakes = self._vehicle, self._vehicle.brakes
        peak_ms = speed_ms + _COUNTED_ACCELERATION_MS2 * self._build_up_s
        braking_ms2 = _USUAL_SAFE_SHARE_OF_BRAKE * brakes.emergency_ms2(peak_ms)
        falling_ms2 = max(vehicle.coasting_ms2, -GRAVITY_MS2 * lowest_permille / 1000, 0.0)
        braking_ms2 = max(braking_ms2 - falling_ms2, braking_ms2 / 2)
        lead_s = self._build_up_s + brakes.service_build_up_s + DRIVER_TIME_S
        return peak_ms * (lead_s + peak_ms / (2 * braking_ms2))

    def crawl_m(self, release_ms: float) -> float:
        """How far short of the end to be down to a release speed; 0 if the curve sees to that.

        Release speed monitoring begins where a train with the worst speedometer would have to
        brake (SUBSET-026 3.13.9.4.6). A low release speed thus applies before the curve is down.
        And where ETCS cannot apply the service brake, or Q_NVSBTSMPERM forbids it, the curve leaves
        no time for that to build up.
        """
        error_ms = speed_inaccuracy_ms(release_ms)
        is_high = release_ms * DRIVER_TIME_S > 2 * error_ms * self._build_up_s
        if is_high and self._vehicle.brakes.curves_allow_for_service:
            return 0.0
        service_m = release_ms * self._vehicle.brakes.service_build_up_s
        return (release_ms + error_ms) * (self._build_up_s + _CATCH_UP_S) + service_m
