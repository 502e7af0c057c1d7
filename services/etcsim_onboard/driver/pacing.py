"""How fast the driver wants to go: by the DMI, by the signals and by route knowledge."""

import math
from typing import Final

from etcsim.language.states import Level, Mode
from etcsim.ports import Display, RadioStatus
from etcsim_onboard.driver.calls import CallingPattern
from etcsim_onboard.driver.curve import CurveSense
from etcsim_onboard.driver.display_following import (
    BELOW_LIMIT_MS,
    SIGNALS_MATTER_WITHIN_M,
    DisplayFollowing,
)
from etcsim_onboard.driver.handling import Handling
from etcsim_onboard.driver.hindrance import BY_THE_DISPLAY
from etcsim_onboard.driver.lookout import Lookout
from etcsim_onboard.driver.precautions import Precautions
from etcsim_onboard.driver.recovery import Recovery
from etcsim_onboard.driver.sight import SignalAhead
from etcsim_onboard.driver.time_outs import TimeOuts
from etcsim_onboard.driver.timekeeping import Timekeeping

_SHORT_OF_STOP_M: Final = 0.5
_SHORT_OF_SIGNAL_M: Final = 3.0
_BORDER_GROUP_M: Final = 30.0
"""A train that is to stand nearer beyond a border may have its antenna within the group."""

_AUTHORITY_FOLLOWS_MS: Final = 10_000
"""After the radio is up: the train data, their acknowledgement, and the authority."""
_WAITS_FOR_RADIO_MS: Final = 90_000


_DESCRIBED: Final = (Mode.FS, Mode.OS, Mode.LS)
_UNPROTECTED: Final = (Mode.UN, Mode.SN, Mode.IS, Mode.SH)


class Pacing:
    """Tells the handling every speed that binds the train at this moment."""

    def __init__(
        self,
        display: Display,
        lookout: Lookout,
        recovery: Recovery,
        handling: Handling,
        curve: CurveSense,
        timekeeping: Timekeeping | None,
        max_speed_ms: float,
        precautions: Precautions | None,
        *,
        follows_curves: bool,
    ) -> None:
        self._display = display
        self._lookout = lookout
        self._recovery = recovery
        self._handling = handling
        self._max_speed_ms = max_speed_ms
        self._follows_curves = follows_curves
        self._following = DisplayFollowing(display, lookout, handling, curve)
        self._precautions = precautions
        self._timekeeping = timekeeping
        self._time_outs = TimeOuts(display, lookout) if lookout.may_meet_timers() else None
        self._stopping_for: SignalAhead | None = None
        self.emergency = False
        """Whether the driver has applied the emergency brake. It stays on to a stand."""
        self._stop_m = math.inf
        self._awaited = ""
        self._awaited_until_ms = 0
        self._set_off_ms = -1
        self._without_radio_ms = 0
        self._described_from_m = 0.0
        """Where the front end was when ETCS began to supervise the line's speeds."""

    def handle(self, now_ms: int, calls: CallingPattern, felt_speed_ms: float) -> float:
        """The handle's position. Stops are made by eye, limits kept by the speedometer."""
        display, handling = self._display, self._handling
        self._stop_m = calls.stop_m()
        to_stop_m = self._stop_m - _SHORT_OF_STOP_M - self._lookout.front_m()
        self._notice_overrun()
        self.emergency = self.emergency and felt_speed_ms > 0
        if self.emergency or self._recovery.overrun or self._recovery.awaits_permission():
            return -1.0
        self._stopping_for = None
        handling.begin()
        if self._precautions is not None:
            self._precautions.take(now_ms, handling, self._stop_m)
        handling.stop_at(to_stop_m, felt_speed_ms)
        if calls.most_ms < math.inf:
            handling.keep_to(calls.most_ms, felt_speed_ms)
        if self._timekeeping is not None:
            self._timekeeping.hold_back(now_ms, calls.ahead(), handling)
        if display.supervised and self._follows_curves:
            self._following.follow(now_ms, to_stop_m)
        if self._time_outs is not None:
            self._time_outs.heed(now_ms, handling)
        self._keep_limits_under_the_rear()
        if display.mode not in BY_THE_DISPLAY or not self._follows_curves:
            self._lookout.look(now_ms)
            self._keep_line_speeds()
            if display.mode is not Mode.OS:
                self._obey_signals(now_ms, felt_speed_ms)
            if display.mode is Mode.SR:
                self._stop_for_guards(now_ms, felt_speed_ms)
            self._wait_for_radio(now_ms, felt_speed_ms)
        elif (
            self._lookout.may_meet_level_1()
            and self._following.to_end_m() < SIGNALS_MATTER_WITHIN_M
        ):
            self._lookout.look(now_ms)
            from_m = -math.inf if display.level is Level.ONE else self._lookout.level_1_signal_m()
            self._obey_signals(now_ms, felt_speed_ms, from_m)
        if display.mode in BY_THE_DISPLAY and self._lookout.may_leave_etcs():
            self._prepare_to_leave_etcs(now_ms, felt_speed_ms)
        return -1.0 if self.emergency else handling.handle()

    def _notice_overrun(self) -> None:
        """Without ETCS, nothing but the driver stops a train that has passed a signal at stop."""
        passed, lookout = self._stopping_for, self._lookout
        if self._display.mode not in _UNPROTECTED:
            self._recovery.overrun = ""
        elif (
            passed
            and passed.offset_m < lookout.front_m()
            and not lookout.shows_proceed(passed.signal)
        ):
            self._recovery.overrun = passed.signal.id
            self._stopping_for, self.emergency = None, True

    def _prepare_to_leave_etcs(self, now_ms: int, felt_speed_ms: float) -> None:
        """A limit or a signal just beyond the border needs braking before it."""
        lookout = self._lookout
        lookout.look(now_ms)
        border_m = lookout.borders.etcs_to_m
        if border_m == math.inf:
            return
        for limit in lookout.limits():
            if border_m < limit.to_m:
                limit_ms = limit.speed_ms - BELOW_LIMIT_MS
                self._slow_by_eye(max(limit.from_m, border_m), limit_ms, self._display.speed_ms)
        self._obey_signals(now_ms, felt_speed_ms, border_m + _SHORT_OF_SIGNAL_M)

    def _keep_limits_under_the_rear(self) -> None:
        """On entry in FS, ETCS knows nothing of the track in rear (SUBSET-026 4.4.9.3.3)."""
        lookout, front_m = self._lookout, self._lookout.front_m()
        if self._display.mode not in _DESCRIBED:
            self._described_from_m = front_m
        elif front_m < self._described_from_m + lookout.length_m:
            for limit in lookout.limits():
                if front_m < limit.to_m < self._described_from_m + lookout.length_m:
                    self._handling.keep_to(limit.speed_ms - BELOW_LIMIT_MS, self._display.speed_ms)

    def _keep_line_speeds(self) -> None:
        front_m, speed_ms = self._lookout.front_m(), self._display.speed_ms
        margin_ms = BELOW_LIMIT_MS if self._follows_curves else 0.0
        self._handling.keep_to(self._max_speed_ms - margin_ms, speed_ms)
        if self._display.mode is Mode.IS:  # ETCS sets no limit, so the driver takes that of SR.
            self._handling.keep_to(self._lookout.staff_responsible_ms() - margin_ms, speed_ms)
        for limit in self._lookout.limits():
            if front_m < limit.to_m:
                self._slow_by_eye(limit.from_m, limit.speed_ms - margin_ms, speed_ms)
        end_m = min(self._lookout.end_m, self._recovery.stop_by_m())
        self._slow_by_eye(end_m - _SHORT_OF_STOP_M, 0.0, speed_ms)

    def _obey_signals(self, now_ms: int, speed_ms: float, from_m: float = -math.inf) -> None:
        front_m = self._lookout.front_m()
        in_doubt = self._display.mode is Mode.SR and self._follows_curves
        for ahead in self._lookout.signals:
            offset_m, signal = ahead
            if offset_m < max(front_m, from_m) or self._is_clear(ahead, now_ms):
                continue
            if not self._recovery.may_pass(signal):
                if in_doubt and offset_m - front_m < self._handling.cautious_within_m:
                    self._handling.expect_an_end_at(offset_m - front_m, speed_ms)
                self._slow_by_eye(self._waiting_place_m(ahead) - _SHORT_OF_SIGNAL_M, 0.0, speed_ms)
                if self._display.mode in _UNPROTECTED:
                    self._stopping_for = ahead
                    self.emergency = self._handling.needs_emergency_brake(
                        offset_m - front_m, speed_ms
                    )
                return

    def _waiting_place_m(self, ahead: SignalAhead) -> float:
        """Short of the signal's balise group, and not within that of a border into Level 1.

        There the train would read the authority now, and act on it once the signal has cleared.
        """
        at_m, border_m = ahead.offset_m - ahead.signal.stand_m, self._lookout.borders.level_1_from_m
        is_within = border_m < at_m < border_m + _BORDER_GROUP_M
        return border_m if is_within and self._stop_m > ahead.offset_m else at_m

    def _is_clear(self, ahead: SignalAhead, now_ms: int) -> bool:
        """Beyond a border into Level 2 or 3, the authority takes a while to follow a signal."""
        name, is_clear = ahead.signal.id, self._lookout.shows_proceed(ahead.signal)
        if not is_clear and self._lookout.borders.radio_from_m < ahead.offset_m:
            self._awaited, self._awaited_until_ms = name, now_ms + _AUTHORITY_FOLLOWS_MS
        is_awaited = name == self._awaited and now_ms < self._awaited_until_ms
        return is_clear and not (is_awaited and self._lookout.borders.radio_from_m < math.inf)

    def _stop_for_guards(self, now_ms: int, speed_ms: float) -> None:
        for guard in self._lookout.guards(now_ms):
            if not self._recovery.may_pass_guard(guard):
                self._slow_by_eye(guard.offset_m - _SHORT_OF_SIGNAL_M, 0.0, speed_ms)
                return

    def _wait_for_radio(self, now_ms: int, speed_ms: float) -> None:
        """A train that sets off close to a border into Level 2 or 3 gives the RBC time to answer.

        Without an authority it would be tripped there (SUBSET-026 4.6.3 [39]).
        """
        if self._set_off_ms < 0:
            self._set_off_ms = self._without_radio_ms = now_ms
        if self._display.radio is not RadioStatus.UP:
            self._without_radio_ms = now_ms
        lookout = self._lookout
        is_ready = now_ms >= self._without_radio_ms + _AUTHORITY_FOLLOWS_MS
        is_waiting = not is_ready and now_ms < self._set_off_ms + _WAITS_FOR_RADIO_MS
        if is_waiting and lookout.borders.radio_from_m < math.inf:
            to_border_m = lookout.borders.radio_from_m - lookout.front_m()
            self._handling.slow_for(to_border_m - _SHORT_OF_SIGNAL_M, 0.0, speed_ms)

    def _slow_by_eye(self, at_m: float, target_ms: float, speed_ms: float) -> None:
        lookout = self._lookout
        front_m, borders = lookout.front_m(), lookout.borders
        # The level may change only some way beyond the border, at its balise group.
        is_due = self._display.mode in (Mode.UN, Mode.SN) and borders.etcs_to_m > front_m
        if self._follows_curves and at_m < math.inf and (is_due or borders.etcs_from_m < at_m):
            permille = lookout.lowest_permille()
            self._handling.slow_early_for(at_m - front_m, target_ms, speed_ms, permille)
        else:
            self._handling.slow_for(at_m - front_m, target_ms, speed_ms)
