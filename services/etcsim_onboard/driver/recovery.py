"""Getting going again, with the signaller's permission, when ETCS will not let the train move."""

from typing import Final

from etcsim.federation.topology import INTERLOCKING
from etcsim.language.states import Level, Mode
from etcsim.ports import Button, Display, Prompt, RadioStatus
from etcsim.railway.trackside import Signal
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.trackside_pb2 import Permission, PermissionRequest
from etcsim_onboard.driver.desk import Desk
from etcsim_onboard.driver.lookout import GuardAhead, Lookout
from etcsim_onboard.train.outbox import TrainOutbox

_PATIENCE_MS: Final = 60_000
_ASK_EVERY_MS: Final = 30_000
_DICTATION_MS: Final = 10_000
"""Taking down the order. An authority that was on its way has come by then, and voids it."""

_OVERRIDE_WITHIN_M: Final = 100.0
_AT_GUARD_M: Final = 15.0
_GUARD_IS_THE_SIGNALS_M: Final = 30.0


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
        self._overridden_guard = ""

    def hear(self, now_ms: int, permission: Permission) -> None:
        if self._offered is None:
            self._taken_down_ms = now_ms + _DICTATION_MS
        self._offered = permission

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

    def while_moving(self) -> None:
        self._offered = None
        if self._lookout.has_permission and self._display.mode not in (Mode.SR, Mode.UN, Mode.SN):
            self._lookout.has_permission = False
        if self._to_signal is None:
            return
        ahead = self._lookout.next_signal(self._outbox.now_ms)
        mode = self._display.mode
        reached = ahead is not None and ahead.signal.id == self._to_signal
        if reached or mode not in (Mode.SR, Mode.UN, Mode.SN):
            self._to_signal = None

    def while_held(self, held_ms: int, stop_m: float) -> None:
        """The train has stood for so long against the driver's will."""
        now_ms, mode = self._outbox.now_ms, self._display.mode
        if self._offered is not None and now_ms >= self._taken_down_ms:
            self._carry_out(self._offered, stop_m)
            self._offered = None
        elif self._to_signal is not None and self._must_override_signal():
            self._desk.press(Button.OVERRIDE, now_ms)
        elif self._lookout.has_permission and (guard := self._guard_to_override(now_ms)):
            self._overridden_guard = guard
            self._desk.press(Button.OVERRIDE, now_ms)
        elif (
            mode is not Mode.TR
            and (mode is not Mode.SB or self._must_start_without_rbc())
            and (mode is Mode.PT or self.overrun or held_ms >= _PATIENCE_MS)
            and now_ms >= self._asked_ms + _ASK_EVERY_MS
        ):
            self._asked_ms = now_ms
            request = PermissionRequest(short_of_stop=self.is_short_of(stop_m))
            self._outbox.send(INTERLOCKING, Envelope(permission_request=request))

    def _carry_out(self, permission: Permission, stop_m: float) -> None:
        display, now_ms = self._display, self._outbox.now_ms
        self.overrun = ""
        can_start = display.mode is Mode.PT and display.prompt is Prompt.START
        if permission.start_only:
            if can_start:
                self._desk.press(Button.START, now_ms)
            return
        self._lookout.has_permission = True
        is_of_use = display.mode in (Mode.SB, Mode.PT) or self.is_short_of(stop_m)
        if self._signal_close_ahead() == permission.to_signal and not is_of_use:
            return
        self._to_signal = permission.to_signal
        self._outbox.record("permission_taken", to_signal=permission.to_signal)
        if can_start and display.level is Level.ONE:
            self._desk.press(Button.START, now_ms)
        elif display.mode is Mode.SB:
            self._desk.start_without_rbc(now_ms)
        elif display.mode not in (Mode.UN, Mode.SN):
            self._desk.press(Button.OVERRIDE, now_ms)

    def _must_start_without_rbc(self) -> bool:
        return self._desk.has_entered_data and self._display.radio is not RadioStatus.UP

    def is_short_of(self, stop_m: float) -> bool:
        """Whether ETCS holds the train although no signal stands between it and its stop."""
        ahead = self._lookout.next_signal(self._outbox.now_ms)
        return self._display.mode is Mode.FS and (ahead is None or stop_m < ahead.offset_m)

    def _must_override_signal(self) -> bool:
        display = self._display
        in_the_way = self._signal_close_ahead() not in (None, self._to_signal)
        return in_the_way and display.mode is Mode.SR and not display.override

    def _guard_to_override(self, now_ms: int) -> str:
        """The "stop if in SR" that holds the train, unless its signal does so too."""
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
            and not lookout.shows_proceed(ahead.signal)
            and self._to_signal in (None, ahead.signal.id)
        )
        return "" if is_held else guard.name

    def _signal_close_ahead(self) -> str | None:
        ahead = self._lookout.next_signal(self._outbox.now_ms)
        if ahead is None or ahead.offset_m - self._lookout.front_m() > _OVERRIDE_WITHIN_M:
            return None
        return ahead.signal.id
