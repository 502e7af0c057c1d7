"""The driver's side of the dialogues with ETCS (SUBSET-026 5.4 and 5.5)."""

from typing import Final

from etcsim.language.states import Level, Mode, RbcId
from etcsim.ports import (
    Button,
    Cab,
    Controller,
    DriverAction,
    EnterDriverId,
    EnterLevel,
    EnterRbc,
    EnterRunningNumber,
    EnterTrainData,
    Integrity,
    OnboardUnit,
    Prompt,
    RadioStatus,
    TrainData,
    TrainInputs,
)
from etcsim_onboard.train.faults import ActiveFaults

_BETWEEN_ACTIONS_MS: Final = 500
_ASKS_AGAIN_MS: Final = 10_000
_CALLS_FOR_SHUNTING_MS: Final = 135_000
"""For how long the driver begins new calls to ask for Shunting, before doing without the mode.

It is a time and not a count, since a call takes from half a minute to several to fail.
"""


class Desk:
    """Opens and closes the desk, enters data, and acknowledges."""

    def __init__(
        self, unit: OnboardUnit, level: Level, rbc: RbcId | None, train: TrainData, number: int
    ) -> None:
        self._unit = unit
        self._display = unit.display
        self._rbc = rbc
        self.shunts = False
        """Whether the driver selects Shunting, in place of entering train data (5.4.3.2 S10)."""
        self._calls_until_ms: int | None = None
        self._answers: dict[Prompt, DriverAction] = {
            Prompt.DRIVER_ID: EnterDriverId(str(number)),
            Prompt.LEVEL: EnterLevel(level),
            Prompt.RBC: EnterRbc(rbc),
            Prompt.TRAIN_DATA: EnterTrainData(train),
            Prompt.RUNNING_NUMBER: EnterRunningNumber(number),
            Prompt.START: Button.START,
        }
        self.has_entered_data = False
        """Until the train data and the running number are in, there can be no override."""
        self.controller = Controller.FORWARD
        self.has_restarted = False
        """Whether the unit has been switched off and on again since the mission began."""
        self._open = self._powered = True
        self._failed = self._sleeping = self._ends_shunting = False
        self._integrity = Integrity.UNKNOWN
        self._busy_until_ms = 0

    def set_health(self, integrity: Integrity, *, failed: bool) -> None:
        """Pass on what the train's integrity monitor says, and whether the unit has a fault."""
        self._integrity, self._failed = integrity, failed
        self._set_inputs()

    def switch_off(self) -> None:
        self._powered = self.has_entered_data = False
        self._set_inputs()

    def switch_on(self, level: Level, rbc: RbcId | None) -> None:
        """Start of Mission follows, with the level and the RBC of where the train now stands."""
        self._powered = self.has_restarted = True
        self._rbc, self.shunts = rbc, False
        self._answers[Prompt.LEVEL], self._answers[Prompt.RBC] = EnterLevel(level), EnterRbc(rbc)
        self._set_inputs()

    def set_controller(self, controller: Controller) -> None:
        """Move the direction controller."""
        self.controller = controller
        self._set_inputs()

    def end_mission(self, now_ms: int) -> None:
        """A move in SH is ended first: that may bring a change of level to be acknowledged."""
        if self._display.mode is Mode.SH:
            self._ends_shunting = True
            self._act(Button.EXIT_SHUNTING, now_ms)
        else:
            self.close()

    def finish_shunting(self, now_ms: int, faults: ActiveFaults) -> None:
        """Close the desk after a move in SH, once the display asks for no acknowledgement."""
        if self._ends_shunting and now_ms >= self._busy_until_ms:
            asked = self._display.acknowledgement
            if asked is None or faults.ignores(asked.value):
                self.close()
            else:
                self._act(Button.ACKNOWLEDGE, now_ms)

    def close(self) -> None:
        """End the mission."""
        self._open = self._ends_shunting = False
        self._set_inputs()

    def open(self) -> None:
        """Start of Mission follows."""
        self._open = True
        self._set_inputs()

    def sleep(self) -> None:
        """Another train's cab now controls this one (4.6.3 [14])."""
        self._sleeping = True
        self._set_inputs()

    def has_signed_off(self) -> bool:
        """Whether End of Mission is over, the session with the RBC included."""
        display = self._display
        is_over = display.mode in (Mode.SB, Mode.SF, Mode.IS) and not self._ends_shunting
        return is_over and display.radio is RadioStatus.NONE

    def press(self, action: DriverAction, now_ms: int) -> None:
        self._act(action, now_ms)

    def start_without_rbc(self, now_ms: int) -> None:
        """Override, and leave the unit calling the RBC (SUBSET-026 5.4.5.3, 5.10.3.15.2)."""
        self._act(Button.OVERRIDE, now_ms)
        self._act(self._answers[Prompt.LEVEL], now_ms)

    def attend(self, now_ms: int, faults: ActiveFaults) -> None:
        """Answer whatever the display asks. Starting again after a trip needs the signaller."""
        display = self._display
        if not self._open or now_ms < self._busy_until_ms:
            return
        if self._calls_until_ms is None:
            self._calls_until_ms = now_ms + _CALLS_FOR_SHUNTING_MS
        if display.acknowledgement is not None:
            if not faults.ignores(display.acknowledgement.value):
                self._act(Button.ACKNOWLEDGE, now_ms)
        elif display.track_ahead_free_request and not faults.ignores("track_ahead_free"):
            self._act(Button.TRACK_AHEAD_FREE, now_ms)
        elif display.prompt is Prompt.NONE or display.prompt is Prompt.WAITING:
            return
        elif self.shunts and display.prompt is Prompt.TRAIN_DATA:
            self._ask_for_shunting(now_ms, may_call=now_ms < self._calls_until_ms)
        elif display.mode is Mode.SB or display.prompt is not Prompt.START:
            self.has_entered_data |= display.prompt is Prompt.START
            # Without the RBC, the driver calls it again rather than set off unsupervised.
            unanswered = self._rbc is not None and display.radio is not RadioStatus.UP
            call_again = unanswered and display.prompt is Prompt.START
            self._act(self._answers[Prompt.RBC if call_again else display.prompt], now_ms)

    def _ask_for_shunting(self, now_ms: int, *, may_call: bool) -> None:
        """With the RBC out of reach, the move is made as a train, by Override (5.6.4.1.3)."""
        if self._rbc is None or self._display.radio is RadioStatus.UP:
            self._act(Button.SHUNTING, now_ms)
        elif may_call:
            self._act(self._answers[Prompt.RBC], now_ms)
        else:
            self.shunts = False
        self._busy_until_ms = now_ms + _ASKS_AGAIN_MS

    def _act(self, action: DriverAction, now_ms: int) -> None:
        self._unit.act(action)
        self._busy_until_ms = now_ms + _BETWEEN_ACTIONS_MS

    def _set_inputs(self) -> None:
        self._unit.set_inputs(
            TrainInputs(
                powered=self._powered,
                failed=self._failed,
                cab=Cab.A if self._open else Cab.NONE,
                controller=self.controller if self._open else Controller.NEUTRAL,
                integrity=self._integrity,
                sleeping=self._sleeping,
            )
        )
