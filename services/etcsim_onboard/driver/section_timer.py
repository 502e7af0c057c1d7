"""A Level 1 driver knows that an authority beyond the next signal lasts only so long."""

import math
from typing import Final

from etcsim.language.states import Level, Mode
from etcsim.ports import Display
from etcsim.units import KMH
from etcsim_onboard.driver.handling import Handling
from etcsim_onboard.driver.lookout import Lookout

_SPARE_S: Final = 15.0
"""The timer starts at a signal's balise group, a little before the driver passes the signal."""
_DRAWING_UP_MS: Final = 10 * KMH
_AT_THE_SIGNAL_M: Final = 50.0


class SectionTimer:
    """The display shows no timer, and one that runs out cuts the authority back at once (3.8.4.2).

    So a driver who is running out of time approaches the signal as if it showed stop.
    """

    def __init__(self, display: Display, lookout: Lookout, timeout_s: int) -> None:
        self._display = display
        self._lookout = lookout
        self._timeout_s = timeout_s
        self._started_ms = 0
        self._signal_m = math.inf

    def heed(self, now_ms: int, handling: Handling) -> None:
        """Add the wish of this moment."""
        display, lookout = self._display, self._lookout
        front_m, speed_ms = lookout.front_m(), display.speed_ms
        is_timed = display.level is Level.ONE and display.mode in (Mode.FS, Mode.LS, Mode.OS)
        if not is_timed or front_m > self._signal_m:
            self._started_ms, self._signal_m = now_ms, math.inf
        ahead = lookout.next_signal(now_ms) if is_timed else None
        if ahead is None:
            return
        self._signal_m, ahead_m = ahead.offset_m, ahead.offset_m - front_m
        left_s = self._timeout_s - _SPARE_S - (now_ms - self._started_ms) / 1000
        leads_on = display.planning.end_m - display.front_m > ahead_m + _AT_THE_SIGNAL_M
        # Even a train that brakes all the way gets there at half its present speed.
        if (leads_on or ahead.signal.limit_ms) and left_s * speed_ms < 2 * ahead_m:
            permille = lookout.lowest_permille()
            handling.slow_early_for(ahead_m - _AT_THE_SIGNAL_M, _DRAWING_UP_MS, speed_ms, permille)
