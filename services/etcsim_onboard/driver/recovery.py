"""Getting going again, with the signaller's permission, when ETCS will not let the train move."""

import math
from typing import Final

from etcsim.federation.topology import INTERLOCKING
from etcsim.language.states import Level, Mode
from etcsim.ports import Button, Display, EnterLevel, Prompt, RadioStatus
from etcsim.railway.signalling.start import SAFETY_MARGIN_M
from etcsim.railway.trackside import Signal
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.trackside_pb2 import Permission, PermissionRequest
from etcsim_onboard.driver.desk import Desk
from etcsim_onboard.driver.lookout import Lookout
from etcsim_onboard.driver.sight import GuardAhead
from etcsim_onboard.driver.sr_distance import StaffResponsibleDistance
from etcsim_onboard.train.outbox import TrainOutbox

_PATIENCE_MS: Final = 60_000
_ASK_EVERY_MS: Final = 30_000
_DICTATION_MS: Final = 10_000
"""Taking down the order. An authority that was on its way has come by then, and voids it."""

_OVERRIDE_WITHIN_M: Final = 100.0
_HAS_NOT_MOVED_M: Final = 1.0
_AT_GUARD_M: Final = 15.0
_AT_SIGNAL_M: Final = 25.0
_GUARD_IS_THE_SIGNALS_M: Final = 30.0

_BY_THE_SIGNALS: Final = (Mode.SR, Mode.UN, Mode.SN, Mode.IS, Mode.SH)
_CANNOT_GO_ON: Final = (Mode.TR, Mode.SF, Mode.NP)


class Recovery:
    """Asks for permission, and carries it out with Start or Override (SUBSET-026 5.8, 5.11)."""

    def __init__(self, display: Display, desk: Desk, lookout: Lookout, outbox: TrainOutbox) -> None:
        self._display = display
        self._desk = desk
        self._lookout = lookout
        self._outbox = outbox
        self.overrun = ""
        """The signal that the train has passed at stop, until the signaller lets it go on."""
        self._asked_ms = -_ASK_EVERY_MS
        self._offered: Permission | None = None
        self._taken_down_ms = 0
        self._to_signal: str | None = None
        """Where the permission that is being used ends. Empty: at no signal."""
        self._to_m = math.inf
        """Where it ends instead, if a train stands short of that signal."""
        self._overridden_guard = ""
        self._distance = StaffResponsibleDistance(display, desk, lookout)

    def hear(self, now_ms: int, permission: Permission) -> None:
        if self._offered is None:
            self._taken_down_ms = now_ms + _DICTATION_MS
        self._offered = permission

    def give_up_permission(self) -> None:
        """What the signaller allowed before the unit failed no longer holds."""
        self._lookout.has_permission = False
        self._offered = self._to_signal = None
        self._to_m = math.inf
        self._distance.start_afresh()

    def awaits_permission(self) -> bool:
        """With its unit isolated, a train sets off only on the signaller's word."""
        return self._display.mode is Mode.IS and not self._lookout.has_permission

    def stop_by_m(self) -> float:
        """The offset at which the train is to stand behind another, by the signaller's order."""
        return self._to_m if self._display.mode in _BY_THE_SIGNALS else math.inf

    def may_pass(self, signal: Signal) -> bool:
        """Whether the driver has leave to go by a signal at stop, none before it forbidding that.

        A train under ETCS also needs the override to be active, or it would be tripped.
        """
        display = self._display
        needs_override = display.mode is Mode.SR and not display.override
        return self._to_signal not in (None, signal.id) and not needs_override

    def may_pass_guard(self, guard: GuardAhead) -> bool:
        """Whether the override is active that the driver selected for a "stop if in SR"."""
        return self._display.override and guard.name == self._overridden_guard

    def while_standing(self) -> None:
        if self._display.mode is Mode.SR:
            self._distance.while_standing(self._outbox.now_ms, self._signal_close_ahead())

    def while_moving(self) -> None:
        self._offered = None
        by_the_signals = self._display.mode in _BY_THE_SIGNALS
        self._distance.while_moving(by_the_signals=by_the_signals)
        if not by_the_signals:
            self._lookout.has_permission, self._to_m = False, math.inf
        if self._to_signal is None:
            return
        ahead = self._lookout.next_signal(self._outbox.now_ms)
        reached = ahead is not None and ahead.signal.id == self._to_signal
        if reached or not by_the_signals:
            self._to_signal = None

    def while_held(self, held_ms: int, stop_m: float) -> None:
        """The train has stood for so long against the driver's will."""
        now_ms, mode = self._outbox.now_ms, self._display.mode
        if self._offered is not None and now_ms >= self._taken_down_ms:
            self._carry_out(self._offered, stop_m)
            self._offered = None
        elif self._to_signal is not None and self._must_override_signal():
            self._desk.press(Button.OVERRIDE, now_ms)
            self._distance.notice_override()
        elif self._lookout.has_permission and (guard := self._guard_to_override(now_ms, stop_m)):
            self._overridden_guard = guard
            self._desk.press(Button.OVERRIDE, now_ms)
            self._distance.notice_override()
        elif (
            mode not in _CANNOT_GO_ON
            and (mode is not Mode.SB or self._must_start_without_rbc())
            and (mode is Mode.PT or self.overrun or held_ms >= _PATIENCE_MS)
            and now_ms >= self._asked_ms + _ASK_EVERY_MS
        ):
            self._asked_ms = now_ms
            self._call_rbc(now_ms, held_ms)
            self.ask_signaller(stop_m)

    def ask_signaller(self, stop_m: float) -> None:
        track, at_m = self._lookout.place()
        request = PermissionRequest(short_of_stop=self._is_short_of(stop_m), track=track, at_m=at_m)
        self._outbox.send(INTERLOCKING, Envelope(permission_request=request))

    def _carry_out(self, permission: Permission, stop_m: float) -> None:
        display, now_ms = self._display, self._outbox.now_ms
        self.overrun = ""
        can_start = display.mode is Mode.PT and display.prompt is Prompt.START
        if permission.start_only:
            if can_start:
                self._desk.press(Button.START, now_ms)
            return
        lookout, to_m = self._lookout, math.inf
        if permission.HasField("distance_m"):
            if abs(lookout.place()[1] - permission.from_m) > _HAS_NOT_MOVED_M:
                return
            to_m = lookout.front_m() + permission.distance_m
        lookout.has_permission = True
        is_short = self._is_short_of(stop_m)
        is_of_use = display.mode in (Mode.SB, Mode.PT) or is_short or self._must_draw_up()
        is_of_use |= to_m != self._to_m
        if self._signal_close_ahead() == permission.to_signal and not is_of_use:
            return
        self._to_signal, self._to_m = permission.to_signal, to_m
        signal = lookout.signal(permission.to_signal)
        if to_m < math.inf:
            self._distance.limit_to(signal, to_m + SAFETY_MARGIN_M)
        elif is_short or (signal is not None and self._distance.ends_at(signal)):
            # A confidence interval that holds the train short would do so again.
            self._distance.leave_unlimited()
        else:
            self._distance.limit_to(signal)
        self._outbox.record("permission_taken", to_signal=permission.to_signal)
        if can_start and display.level is Level.ONE:
            self._desk.press(Button.START, now_ms)
        elif display.mode is Mode.SB:
            self._desk.start_without_rbc(now_ms)
        elif display.mode is Mode.SR or display.mode not in _BY_THE_SIGNALS:
            self._desk.press(Button.OVERRIDE, now_ms)

    def _call_rbc(self, now_ms: int, held_ms: int) -> None:
        """A unit that has given up its session calls again on entry of the level (5.10.3.15.2).

        Post Trip allows no such entry. The driver leaves it by Override (5.11.4.2), and with no
        permission enters that the train may not move.
        """
        display, level = self._display, self._display.level
        is_cut_off = display.radio is RadioStatus.NONE and held_ms >= 2 * _PATIENCE_MS
        if not is_cut_off or level is None or level not in (Level.TWO, Level.THREE):
            return
        if display.mode is Mode.PT:
            self._desk.press(Button.OVERRIDE, now_ms)
            self._distance.forbid_moving()
        elif display.mode is Mode.SR:
            self._desk.press(EnterLevel(level), now_ms)

    def _must_start_without_rbc(self) -> bool:
        """An RBC gives no distance in SR to a unit that has lost its position on the way."""
        desk = self._desk
        is_unanswered = desk.has_restarted or self._display.radio is not RadioStatus.UP
        return desk.has_entered_data and is_unanswered

    def _is_short_of(self, stop_m: float) -> bool:
        """Whether ETCS holds the train although no signal stands between it and its stop."""
        ahead = self._lookout.next_signal(self._outbox.now_ms)
        display = self._display
        is_called_on = display.mode is Mode.OS and self._lookout.host_m < math.inf
        is_supervised = is_called_on or display.mode in (Mode.FS, Mode.LS, Mode.SR)
        has_an_end = is_supervised and display.planning.end_m < math.inf
        return has_an_end and (ahead is None or stop_m < ahead.offset_m)

    def _must_draw_up(self) -> bool:
        """A train that waits well short of its signal may have its rear on the points behind."""
        ahead = self._lookout.next_signal(self._outbox.now_ms)
        if ahead is None or self._display.mode is not Mode.SR:
            return False
        return ahead.offset_m - self._lookout.front_m() > ahead.signal.stand_m + _AT_SIGNAL_M

    def _must_override_signal(self) -> bool:
        display = self._display
        in_the_way = self._signal_close_ahead() not in (None, self._to_signal)
        return in_the_way and display.mode is Mode.SR and not display.override

    def _guard_to_override(self, now_ms: int, stop_m: float) -> str:
        """The "stop if in SR" that holds the train, unless it is to wait there for a signal."""
        lookout = self._lookout
        guards = lookout.guards(now_ms) if self._display.mode is Mode.SR else []
        if not guards:
            return ""
        guard, ahead = guards[0], lookout.next_signal(now_ms)
        if guard.offset_m - lookout.front_m() > _AT_GUARD_M or self.may_pass_guard(guard):
            return ""
        is_held = (
            ahead is not None
            and ahead.offset_m - guard.offset_m < _GUARD_IS_THE_SIGNALS_M
            and ahead.offset_m <= stop_m
            and not (lookout.shows_proceed(ahead.signal) or self._must_draw_up())
            and self._to_signal in (None, ahead.signal.id)
        )
        return "" if is_held else guard.name

    def _signal_close_ahead(self) -> str | None:
        ahead = self._lookout.next_signal(self._outbox.now_ms)
        if ahead is None or ahead.offset_m - self._lookout.front_m() > _OVERRIDE_WITHIN_M:
            return None
        return ahead.signal.id
