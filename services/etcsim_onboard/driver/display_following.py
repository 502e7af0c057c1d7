"""How a driver follows the DMI: its speeds, its targets and the end of the authority."""

import math
from typing import Final

from etcsim.braking.supervision import Monitoring, Status
from etcsim.language.states import Level, Mode
from etcsim.ports import Display
from etcsim.units import KMH
from etcsim_onboard.driver.calls import STOPPING_TOLERANCE_M
from etcsim_onboard.driver.curve import CurveSense
from etcsim_onboard.driver.handling import Handling
from etcsim_onboard.driver.lookout import Lookout

BELOW_LIMIT_MS: Final = 0.5 * KMH
_SHORT_OF_END_M: Final = 8.0
"""How far before its end of authority the driver stops a train that has no reason to go closer."""
_LEAST_SHORT_OF_END_M: Final = 1.0
_SHARE_OF_RELEASE_SPEED: Final = 0.8
SIGNALS_MATTER_WITHIN_M: Final = 1000.0
_FIRST_GROUP_TAKES_M: Final = 15.0
"""The distance to run in Staff Responsible shrinks by Q_NVLOCACC at the first balise group."""
_RELEASE_MATTERS_WITHIN_M: Final = 500.0
_NOTICE_OF_END_S: Final = 10.0
"""The indication comes 9 s before the intervention, and so before release speed monitoring."""
_NOTICE_OF_TARGET_S: Final = 3.0
_GENTLE_MS2: Final = 0.05
_DRAWING_UP_MS: Final = 5 * KMH


class DisplayFollowing:
    """Keeps the train below the permitted speed, and brings it to a stand before its end."""

    def __init__(
        self, display: Display, lookout: Lookout, handling: Handling, curve: CurveSense
    ) -> None:
        self._display = display
        self._lookout = lookout
        self._handling = handling
        self._curve = curve

    def to_end_m(self) -> float:
        return self._display.planning.end_m - self._display.front_m

    def follow(self, now_ms: int, to_stop_m: float) -> None:
        """Add the wishes of this moment."""
        display, handling, curve = self._display, self._handling, self._curve
        supervision, speed_ms = display.supervision, display.speed_ms
        permitted_ms, target_ms = supervision.permitted_speed_ms, supervision.target_speed_ms
        aim_ms = permitted_ms - BELOW_LIMIT_MS
        if supervision.monitoring is Monitoring.CEILING or target_ms is None:
            handling.keep_to(aim_ms, speed_ms)
            if supervision.indication_distance_m is not None:
                self._follow_planning(now_ms, supervision.indication_distance_m, to_stop_m)
            return

        reserve = 0.0
        if display.mode is Mode.SR:
            to_end_m = supervision.target_distance_m or 0.0
            reserve = _FIRST_GROUP_TAKES_M / max(to_end_m, 1.0)
            if target_ms == 0:
                handling.keep_short_of(to_end_m - _FIRST_GROUP_TAKES_M, speed_ms)
        curve.read(now_ms, permitted_ms, supervision.mrsp_speed_ms, reserve)
        if supervision.status is not Status.NORMAL:
            # The indication is the cue to get the brake on before the curve begins to fall.
            # Below the displayed target's speed, it tells of a lower target behind that one.
            target_ms = target_ms if speed_ms > target_ms else 0.0
            aim_ms -= min(0.5 * handling.response_s, 0.1 * (permitted_ms - target_ms))
        trend_ms2 = curve.trend_ms2
        if speed_ms < permitted_ms:
            trend_ms2 *= speed_ms / permitted_ms
        free_ms = min(target_ms, permitted_ms) - BELOW_LIMIT_MS
        if supervision.target_speed_ms == 0:
            free_ms = self._approach_end(now_ms, to_stop_m)
        elif speed_ms < free_ms and self.to_end_m() < max(
            handling.cautious_within_m, curve.reach_under_power_m(speed_ms, self._lowest_permille())
        ):
            free_ms = speed_ms  # The target hides an end whose curve shrinks under power.
        if supervision.status >= Status.WARNING:
            handling.accelerate_at_most(-math.inf)
        if free_ms >= aim_ms:
            handling.keep_to(free_ms, speed_ms)
            return
        handling.keep_to(aim_ms, speed_ms, trend_ms2)
        handling.accelerate_at_most(
            max(curve.most_acceleration_ms2(speed_ms), (free_ms - speed_ms) / handling.response_s)
        )

    def _lowest_permille(self) -> float:
        """The steepest descent that the planning area shows ahead."""
        lowest, front_m = 0.0, self._display.front_m
        for from_m, permille in self._display.planning.gradients:
            if from_m > front_m:
                lowest = min(lowest, permille)
        return lowest

    def _follow_planning(self, now_ms: int, to_indication_m: float, to_stop_m: float) -> None:
        """With no pre-indication, only the planning area tells of a target in good time.

        Below its release speed a train gets no indication for the end of authority at all
        (SUBSET-026 3.6.0, 3.13.10.6.1), and just above it the brake is due at once.
        """
        display, handling = self._display, self._handling
        speed_ms, to_end_m = display.speed_ms, self.to_end_m()
        is_end_near = display.planning.end_speed_ms == 0 and to_end_m < _RELEASE_MATTERS_WITHIN_M
        if display.mode is Mode.SR:
            to_indication_m -= _FIRST_GROUP_TAKES_M
        notice_s = _NOTICE_OF_END_S if is_end_near else _NOTICE_OF_TARGET_S
        most_ms2 = self._curve.acceleration_within_ms2(to_indication_m, speed_ms, notice_s)
        least_ms2 = 0.0 if is_end_near and speed_ms > _DRAWING_UP_MS else _GENTLE_MS2
        handling.accelerate_at_most(max(most_ms2, least_ms2))
        if is_end_near and not self._may_draw_up(now_ms, to_end_m, to_stop_m):
            self._stop_short_of_end(to_end_m, to_stop_m)

    def _approach_end(self, now_ms: int, to_stop_m: float) -> float:
        """Plan the stop at an end of authority. Returns the speed that no curve can take away."""
        supervision, speed_ms = self._display.supervision, self._display.speed_ms
        to_end_m = supervision.target_distance_m or 0.0
        release_ms = supervision.release_speed_ms
        draw_up_ms = _SHARE_OF_RELEASE_SPEED * (release_ms or 0.0)
        if supervision.monitoring is Monitoring.RELEASE:
            self._handling.keep_to(draw_up_ms, speed_ms)
        elif release_ms is not None and (lead_m := self._curve.crawl_m(release_ms)):
            self._handling.slow_for(to_end_m - lead_m, draw_up_ms, speed_ms)
        if self._may_draw_up(now_ms, to_end_m, to_stop_m):
            return min(draw_up_ms, supervision.mrsp_speed_ms - BELOW_LIMIT_MS)
        self._stop_short_of_end(to_end_m, to_stop_m)
        return 0.0

    def _stop_short_of_end(self, to_end_m: float, to_stop_m: float) -> None:
        short_m = _SHORT_OF_END_M
        if to_stop_m < to_end_m + STOPPING_TOLERANCE_M:
            short_m = _LEAST_SHORT_OF_END_M
        self._handling.slow_for(to_end_m - short_m, 0.0, self._display.speed_ms)

    def _may_draw_up(self, now_ms: int, to_end_m: float, to_stop_m: float) -> bool:
        """Whether to use the release speed: for a stop, or for a cleared Level 1 signal."""
        if to_stop_m <= to_end_m:
            return True
        if self._display.level is not Level.ONE or to_end_m > SIGNALS_MATTER_WITHIN_M:
            return False
        lookout = self._lookout
        lookout.look(now_ms)
        return lookout.is_proceed_at(lookout.front_m() + to_end_m)
