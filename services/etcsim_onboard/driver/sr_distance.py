"""The distance to run in Staff Responsible, as far as the driver enters it (SUBSET-026 4.4.11.1.5).

Override deletes the RBC's distance, and in Level 1 there is none for the start either. So the
driver has ETCS supervise the end of the move. A distance can be entered or lifted only at a stand,
which is why the driver must remember what is still to be done. ETCS knows no line speed in this
mode, supervises no level crossing (4.5.2), and may not have been told of a temporary restriction.
So the driver also enters the lowest of those on the way, if that is below the national value.
"""

import math
from enum import Enum, auto
from typing import Final

from etcsim.language.states import Level
from etcsim.ports import Display, EnterStaffResponsibleLimits
from etcsim.railway.trackside import Signal
from etcsim_onboard.driver.desk import Desk
from etcsim_onboard.driver.lookout import Lookout


class _State(Enum):
    STARTING = auto()
    """The train has not yet stood in SR since Start of Mission."""
    NONE = auto()
    DUE = auto()
    """It is to be entered, unless the display shows another."""
    ENTERED = auto()
    TO_BE_LIFTED = auto()
    TO_BE_ZERO = auto()


class _Event(Enum):
    ENTERED = auto()
    SIGNAL_CLEARED = auto()
    UNDER_WAY_IN_OTHER_MODE = auto()


# An event that is left blank changes nothing. An order of the signaller's holds in any state.
# fmt: off
_TABLE: Final = {
    # state               event                            next state
    (_State.DUE,          _Event.ENTERED):                 _State.ENTERED,
    (_State.TO_BE_LIFTED, _Event.ENTERED):                 _State.NONE,
    (_State.TO_BE_ZERO,   _Event.ENTERED):                 _State.NONE,
    (_State.DUE,          _Event.SIGNAL_CLEARED):          _State.NONE,
    (_State.ENTERED,      _Event.SIGNAL_CLEARED):          _State.TO_BE_LIFTED,
    (_State.DUE,          _Event.UNDER_WAY_IN_OTHER_MODE): _State.NONE,
    (_State.ENTERED,      _Event.UNDER_WAY_IN_OTHER_MODE): _State.NONE,
    (_State.TO_BE_LIFTED, _Event.UNDER_WAY_IN_OTHER_MODE): _State.NONE,
}
# fmt: on


class StaffResponsibleDistance:
    """Ends at the danger point of a signal, where the line ends, or short of a train ahead."""

    def __init__(self, display: Display, desk: Desk, lookout: Lookout) -> None:
        self._display = display
        self._desk = desk
        self._lookout = lookout
        self._state = _State.STARTING
        self._signal: Signal | None = None
        self._danger_m = math.inf

    def start_afresh(self) -> None:
        self._state = _State.STARTING

    def limit_to(self, signal: Signal | None, danger_m: float = math.inf) -> None:
        """With no signal, to the end of the line. In either case, to that offset at most."""
        self._lookout.entered_ms = math.inf
        self._state, self._signal, self._danger_m = _State.DUE, signal, danger_m

    def leave_unlimited(self) -> None:
        self._lookout.entered_ms = math.inf
        self._state = _State.NONE

    def notice_override(self) -> None:
        """It deletes the speed too (SUBSET-026 4.4.11.1.6.5)."""
        self._lookout.entered_ms = math.inf

    def forbid_moving(self) -> None:
        self._state = _State.TO_BE_ZERO

    def ends_at(self, signal: Signal) -> bool:
        return self._is_limited() and signal is self._signal and self._danger_m == math.inf

    def while_moving(self, *, by_the_signals: bool) -> None:
        if by_the_signals:
            self._notice_cleared()
            return
        self._lookout.entered_ms = math.inf
        if self._state is not _State.NONE:
            self._handle(_Event.UNDER_WAY_IN_OTHER_MODE)

    def while_standing(self, now_ms: int, signal_close_ahead: str | None) -> None:
        """The train stands in SR: enter whatever is due."""
        lookout = self._lookout
        if self._state is _State.STARTING:
            self.leave_unlimited()
            if self._display.level is Level.ONE and signal_close_ahead is not None:
                self.limit_to(lookout.signal(signal_close_ahead))
        self._notice_cleared()
        if self._state is _State.TO_BE_ZERO:
            self._enter(0.0, now_ms)
        elif self._state is _State.TO_BE_LIFTED:
            self._enter(math.inf, now_ms)
        elif self._is_limited():
            end_m = min(self._end_m(now_ms), self._danger_m)
            is_due = self._display.planning.end_m == math.inf
            is_outdated = self._state is _State.ENTERED and self._has_wrong_speed(now_ms, end_m)
            if end_m < math.inf and (is_due or is_outdated):
                self._enter(end_m - lookout.front_m(), now_ms)
        if self._state is not _State.ENTERED and self._needs_a_speed(now_ms):
            self._press(math.inf, now_ms)

    def _needs_a_speed(self, now_ms: int) -> bool:
        """On a permission for which no distance is entered."""
        lookout = self._lookout
        if not lookout.has_permission or self._display.planning.end_m < math.inf:
            return False
        return self._has_wrong_speed(now_ms, math.inf)

    def _has_wrong_speed(self, now_ms: int, end_m: float) -> bool:
        """Whether the limits before that offset call for another speed than ETCS supervises."""
        lookout = self._lookout
        lowest_ms = min(
            lookout.lowest_limit_ms(now_ms, end_m), lookout.national_staff_responsible_ms()
        )
        return lowest_ms != lookout.staff_responsible_ms()

    def _is_limited(self) -> bool:
        return self._state is _State.DUE or self._state is _State.ENTERED

    def _end_m(self, now_ms: int) -> float:
        lookout, signal = self._lookout, self._signal
        if signal is not None:
            return lookout.offset_of(signal.position) + signal.overlap.length_m
        lookout.look(now_ms)
        return lookout.end_m

    def _notice_cleared(self) -> None:
        signal = self._signal
        if signal is not None and self.ends_at(signal) and self._lookout.shows_proceed(signal):
            self._handle(_Event.SIGNAL_CLEARED)

    def _enter(self, distance_m: float, now_ms: int) -> None:
        self._press(distance_m, now_ms)
        self._handle(_Event.ENTERED)

    def _press(self, distance_m: float, now_ms: int) -> None:
        lookout = self._lookout
        lookout.entered_ms = lookout.lowest_limit_ms(now_ms, lookout.front_m() + distance_m)
        limits = EnterStaffResponsibleLimits(lookout.staff_responsible_ms(), distance_m)
        self._desk.press(limits, now_ms)

    def _handle(self, event: _Event) -> None:
        self._state = _TABLE.get((self._state, event), self._state)
