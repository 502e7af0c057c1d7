"""What a driver does about the timers of an authority, knowing the line's time-outs.

The display shows no timer, and one that runs out cuts the authority back at once, which may brake
the train (SUBSET-026 3.8.4). So a driver who is running out of time slows down beforehand.
"""

import math
from typing import Final

from etcsim.language.states import Level, Mode
from etcsim.ports import Display
from etcsim.railway.trackside import OverlapTimer
from etcsim.units import KMH
from etcsim_onboard.driver.handling import Handling
from etcsim_onboard.driver.lookout import Lookout

_SPARE_S: Final = 15.0
"""The unit may have started a timer this much sooner than the driver did."""
_DRAWING_UP_MS: Final = 10 * KMH
_AT_THE_SIGNAL_M: Final = 50.0
_OVERLAP_MATTERS_WITHIN_M: Final = 200.0
"""Further from the signal, the curve to the end of authority is the lower one."""
_STOPPING_MS2: Final = 0.2


class TimeOuts:
    """Counts the time since the last signal, and since the next one's overlap timer started."""

    def __init__(self, display: Display, lookout: Lookout) -> None:
        self._display = display
        self._lookout = lookout
        self._section_timer_s = lookout.section_timer_s()
        self._signal_m = math.inf
        self._section_from_ms = 0
        self._overlap_until_ms = math.inf

    def heed(self, now_ms: int, handling: Handling) -> None:
        """Add the wishes of this moment."""
        display, lookout = self._display, self._lookout
        has_authority = display.mode in (Mode.FS, Mode.LS, Mode.OS)
        has_passed = not has_authority or lookout.front_m() > self._signal_m
        if has_passed:
            self._signal_m = self._overlap_until_ms = math.inf
        if has_passed or display.level is not Level.ONE:  # An RBC renews section timers in time.
            self._section_from_ms = now_ms
        ahead = lookout.next_signal(now_ms) if has_authority else None
        if ahead is None:
            return
        self._signal_m, ahead_m = ahead.offset_m, ahead.offset_m - lookout.front_m()
        leads_on = display.planning.end_m - display.front_m > ahead_m + _AT_THE_SIGNAL_M
        if display.level is Level.ONE and (leads_on or display.planning.end_speed_ms):
            self._heed_section(now_ms, handling, ahead_m)
        if ahead.signal.overlap_timer is not None and not leads_on:
            self._heed_overlap(now_ms, handling, ahead_m, ahead.signal.overlap_timer)

    def _heed_section(self, now_ms: int, handling: Handling, ahead_m: float) -> None:
        """Approach the signal as if it showed stop."""
        if self._section_timer_s is None:
            return
        left_s = self._section_timer_s - _SPARE_S - (now_ms - self._section_from_ms) / 1000
        speed_ms = self._display.speed_ms
        # Even a train that brakes all the way gets there at half its present speed.
        if left_s * speed_ms < 2 * ahead_m:
            permille = self._lookout.lowest_permille()
            handling.slow_early_for(ahead_m - _AT_THE_SIGNAL_M, _DRAWING_UP_MS, speed_ms, permille)

    def _heed_overlap(
        self, now_ms: int, handling: Handling, ahead_m: float, timer: OverlapTimer
    ) -> None:
        """Come to a stand, which gives the overlap up too (3.8.4.4.3), and then draw up."""
        speed_ms = self._display.speed_ms
        if ahead_m > timer.start_m:
            return
        until_ms = min(self._overlap_until_ms, now_ms + timer.timeout_ms)
        self._overlap_until_ms = until_ms if speed_ms else -math.inf
        left_s = (self._overlap_until_ms - now_ms) / 1000
        if left_s > 0 and ahead_m < _OVERLAP_MATTERS_WITHIN_M:
            aim_ms = _STOPPING_MS2 * (left_s - _SPARE_S)
            if aim_ms > 0:
                handling.keep_to(aim_ms, speed_ms)
            else:
                handling.stop_at(0.0, speed_ms)
