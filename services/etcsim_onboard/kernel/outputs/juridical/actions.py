"""Records what the driver does (SUBSET-027 4.2.4.11, 4.2.4.24 to 4.2.4.29)."""

from dataclasses import replace
from typing import Final

from etcsim.juridical import events
from etcsim.juridical.symbols import Action
from etcsim.ports import (
    Acknowledgement,
    Button,
    Display,
    DriverAction,
    EnterBaliseCover,
    EnterDriverId,
    EnterLevel,
    EnterRbc,
    EnterRunningNumber,
    EnterStaffResponsibleLimits,
    EnterTrainData,
    TextKind,
)
from etcsim_onboard.kernel.outputs.symbols import level_to_acknowledge
from etcsim_onboard.kernel.procedures.controls import DAY_MS, Controls
from etcsim_onboard.kernel.state.acknowledgements import Acknowledgements
from etcsim_onboard.kernel.state.juridical_log import JuridicalLog
from etcsim_onboard.kernel.stored.texts import Texts

_BUTTONS: Final = {
    Button.START: Action.START,
    Button.OVERRIDE: Action.OVERRIDE,
    Button.SHUNTING: Action.SHUNTING,
    Button.EXIT_SHUNTING: Action.EXIT_SHUNTING,
    Button.CONTINUE_SHUNTING: Action.CONTINUE_SHUNTING,
    Button.NON_LEADING: Action.NON_LEADING,
    Button.TRACK_AHEAD_FREE: Action.TRACK_AHEAD_FREE,
    Button.CONFIRM_INTEGRITY: Action.CONFIRM_INTEGRITY,
    Button.SHOW_SPEEDS: Action.SHOW_LIMITS,
    Button.HIDE_SPEEDS: Action.HIDE_LIMITS,
    Button.ISOLATE: Action.ISOLATION,
}
_ACKNOWLEDGEMENTS: Final = {
    Acknowledgement.TRIP: Action.ACK_TRIP,
    Acknowledgement.STAFF_RESPONSIBLE: Action.ACK_STAFF_RESPONSIBLE,
    Acknowledgement.ON_SIGHT: Action.ACK_ON_SIGHT,
    Acknowledgement.LIMITED_SUPERVISION: Action.ACK_LIMITED_SUPERVISION,
    Acknowledgement.SHUNTING: Action.ACK_SHUNTING,
    Acknowledgement.UNFITTED: Action.ACK_UNFITTED,
    Acknowledgement.NATIONAL_SYSTEM: Action.ACK_NATIONAL_SYSTEM,
    Acknowledgement.REVERSING: Action.ACK_REVERSING,
    Acknowledgement.BRAKE_RELEASE: Action.ACK_BRAKE_RELEASE,
}


class ActionLog:
    """Stands before the controls, and records each action that they accept."""

    def __init__(
        self,
        log: JuridicalLog,
        controls: Controls,
        acknowledgements: Acknowledgements,
        texts: Texts,
        display: Display,
    ) -> None:
        self._log = log
        self._controls = controls
        self._acknowledgements = acknowledgements
        self._texts = texts
        self._display = display
        self._additional = events.AdditionalData()

    def act(self, action: DriverAction) -> None:
        answer = self._answer() if action is Button.ACKNOWLEDGE else None
        if self._controls.act(action):
            event = self._event(action) if answer is None else events.DriverActed(answer)
            if event is not None:
                self._log.note(event)

    def _answer(self) -> Action | None:
        asked = self._acknowledgements.shown
        if asked is Acknowledgement.LEVEL:
            return Action[f"ACK_LEVEL_{level_to_acknowledge(self._display).label}"]
        if asked is Acknowledgement.TEXT:
            text = self._texts.to_acknowledge
            fixed = text is not None and text.kind is TextKind.FIXED
            return Action.ACK_FIXED_TEXT if fixed else Action.ACK_PLAIN_TEXT
        return None if asked is None else _ACKNOWLEDGEMENTS[asked]

    def _event(self, action: DriverAction) -> events.Event | None:
        if isinstance(action, Button) and action in _BUTTONS:
            return events.DriverActed(_BUTTONS[action])
        if isinstance(action, EnterLevel):
            return events.DriverActed(Action[f"LEVEL_{action.level.label}"])
        if isinstance(action, EnterTrainData):
            return events.DriverActed(Action.TRAIN_DATA_VALIDATION)
        if isinstance(action, EnterStaffResponsibleLimits):
            return events.StaffResponsibleLimits(action.distance_m, action.speed_ms)
        if isinstance(action, EnterBaliseCover):
            if action.days:
                return events.CoverSet(action.marker, action.country, action.days * DAY_MS)
            return events.CoverRemoved(action.marker, action.country)
        if self._log.has_message_for(events.AdditionalData):
            return self._additional_data(action)
        return _entry(action)

    def _additional_data(self, action: DriverAction) -> events.AdditionalData | None:
        """SUBSET-026 3.18.4. A new driver ID shows in the header."""
        data = self._additional
        if isinstance(action, EnterRbc):
            entry = events.RbcEntry.ENTERED if action.rbc else events.RbcEntry.LAST_KNOWN
            data = replace(data, rbc_entry=entry, rbc=action.rbc)
        elif isinstance(action, EnterRunningNumber):
            data = replace(data, running_number=str(action.number))
        elif action in (Button.SLIPPERY_RAIL, Button.NON_SLIPPERY_RAIL):
            data = replace(data, slippery=action is Button.SLIPPERY_RAIL)
        elif not isinstance(action, EnterDriverId):
            return None
        self._additional = data
        return data


def _entry(action: DriverAction) -> events.Event | None:
    """SUBSET-027 3.3.0 has a message for each kind of additional data."""
    if isinstance(action, EnterRbc):
        entry = events.RbcEntry.ENTERED if action.rbc else events.RbcEntry.LAST_KNOWN
        return events.RbcEntered(entry, action.rbc)
    if isinstance(action, EnterRunningNumber):
        return events.RunningNumberEntered(str(action.number))
    if action is Button.SLIPPERY_RAIL:
        return events.DriverActed(Action.SLIPPERY_RAIL)
    if action is Button.NON_SLIPPERY_RAIL:
        return events.DriverActed(Action.NON_SLIPPERY_RAIL)
    return None
