"""Takes each action of the driver's to the part that it is meant for (SUBSET-026 4.7.2)."""

from collections.abc import Callable
from typing import Any, Final

from etcsim.language.states import Mode
from etcsim.ports import (
    Button,
    Cab,
    DriverAction,
    EnterBaliseCover,
    EnterDriverId,
    EnterLevel,
    EnterRbc,
    EnterRunningNumber,
    EnterStaffResponsibleLimits,
    EnterTrainData,
    Prompt,
)
from etcsim_onboard.kernel.inputs.balises.covers import Covers
from etcsim_onboard.kernel.inputs.radio.reports import Reports
from etcsim_onboard.kernel.procedures.override import Override
from etcsim_onboard.kernel.procedures.shunting import Shunting
from etcsim_onboard.kernel.procedures.staff_responsible import StaffResponsibleLimits
from etcsim_onboard.kernel.procedures.start import Start
from etcsim_onboard.kernel.procedures.start_of_mission import StartOfMission
from etcsim_onboard.kernel.procedures.track_ahead_free import TrackAheadFree
from etcsim_onboard.kernel.state.acknowledgements import Acknowledgements
from etcsim_onboard.kernel.state.journal import Journal
from etcsim_onboard.kernel.state.modes import Modes
from etcsim_onboard.kernel.state.position import TrainPosition
from etcsim_onboard.kernel.state.status import UnitStatus
from etcsim_onboard.kernel.stored.mission_data import MissionData
from etcsim_onboard.kernel.stored.track import TrackDescription
from etcsim_onboard.kernel.tables import functions

DAY_MS: Final = 86_400_000
_MOVING: Final = "the train is moving"
_IN_SERVICE: Final = frozenset(Mode) - functions.OUT_OF_SERVICE

_OFFERED_IN: Final[dict[object, frozenset[Mode]]] = {
    EnterDriverId: functions.ENTER_DRIVER_ID,
    EnterLevel: functions.ENTER_LEVEL_OR_NUMBER,
    EnterRbc: functions.ENTER_RBC,
    EnterTrainData: functions.ENTER_TRAIN_DATA,
    EnterRunningNumber: functions.ENTER_LEVEL_OR_NUMBER,
    EnterStaffResponsibleLimits: frozenset({Mode.SR}),
    EnterBaliseCover: frozenset({Mode.SB}),
    Button.START: frozenset({Mode.SB, Mode.SR, Mode.PT}),
    Button.ACKNOWLEDGE: _IN_SERVICE,
    Button.OVERRIDE: functions.SELECT_OVERRIDE,
    Button.SHUNTING: functions.SELECT_SHUNTING,
    Button.EXIT_SHUNTING: frozenset({Mode.SH}),
    Button.CONTINUE_SHUNTING: frozenset({Mode.SH}),
    Button.NON_LEADING: functions.SELECT_NON_LEADING,
    Button.TRACK_AHEAD_FREE: functions.TRACK_AHEAD_FREE,
    Button.CONFIRM_INTEGRITY: functions.CONFIRM_INTEGRITY,
    Button.SLIPPERY_RAIL: functions.ENTER_TRAIN_DATA,
    Button.NON_SLIPPERY_RAIL: functions.ENTER_TRAIN_DATA,
    Button.SHOW_SPEEDS: functions.SPEEDS_ON_REQUEST,
    Button.HIDE_SPEEDS: functions.SPEEDS_ON_REQUEST,
}

_FROM_THE_FIRST_STEP: Final = (
    EnterDriverId,
    EnterRunningNumber,
    EnterBaliseCover,
    Button.ACKNOWLEDGE,
)
"""SUBSET-026 5.4.3.2 S1"""


class Controls:
    def __init__(
        self,
        status: UnitStatus,
        position: TrainPosition,
        modes: Modes,
        acknowledgements: Acknowledgements,
        data: MissionData,
        mission: StartOfMission,
        start: Start,
        override: Override,
        shunting: Shunting,
        staff_responsible: StaffResponsibleLimits,
        track_ahead_free: TrackAheadFree,
        track: TrackDescription,
        covers: Covers,
        reports: Reports,
        journal: Journal,
    ) -> None:
        self._status = status
        self._position = position
        self._modes = modes
        self._data = data
        self._mission = mission
        self._start = start
        self._override = override
        self._covers = covers
        self._reports = reports
        self._journal = journal
        self.speeds_requested = False
        self._effects: dict[object, Callable[[Any], str]] = {
            EnterDriverId: lambda entry: mission.enter_driver_id(entry.driver_id),
            EnterLevel: self._enter_level,
            EnterRbc: lambda entry: mission.enter_rbc(entry.rbc),
            EnterTrainData: self._enter_train_data,
            EnterRunningNumber: lambda entry: data.enter_running_number(entry.number),
            EnterStaffResponsibleLimits: lambda e: staff_responsible.enter(
                e.speed_ms, e.distance_m
            ),
            EnterBaliseCover: self._enter_cover,
            Button.START: lambda _: start.press(),
            Button.ACKNOWLEDGE: lambda _: acknowledgements.acknowledge(),
            Button.OVERRIDE: self._select_override,
            Button.SHUNTING: lambda _: shunting.select(),
            Button.EXIT_SHUNTING: lambda _: shunting.exit(),
            Button.CONTINUE_SHUNTING: lambda _: shunting.continue_on_desk_closure(),
            Button.NON_LEADING: self._select_non_leading,
            Button.TRACK_AHEAD_FREE: lambda _: track_ahead_free.confirm(),
            Button.CONFIRM_INTEGRITY: self._confirm_integrity,
            Button.SLIPPERY_RAIL: lambda _: track.set_driver_adhesion(True),
            Button.NON_SLIPPERY_RAIL: lambda _: track.set_driver_adhesion(False),
            Button.SHOW_SPEEDS: self._toggle_speeds,
            Button.HIDE_SPEEDS: self._toggle_speeds,
        }
        modes.on_change(self._mode_changed)

    def act(self, action: DriverAction) -> bool:
        """False if it is refused."""
        if action is Button.ISOLATE:
            self._modes.hold(1)
            return True
        kind = action if isinstance(action, Button) else type(action)
        refusal = self._unavailable(kind) or self._effects[kind](action)
        if refusal:
            name = action.value if isinstance(action, Button) else type(action).__name__
            self._journal.reject(f"the driver's {name}", refusal, "4.7.2")
        return not refusal

    def _unavailable(self, kind: object) -> str:
        status = self._status
        if status.mode not in _OFFERED_IN[kind]:
            return f"it is not offered in {status.mode.name}"
        if status.inputs.cab is Cab.NONE:
            return "no desk is open"
        if status.mode is not Mode.SB or kind is Button.ACKNOWLEDGE:
            return ""
        if not self._mission.engaged:
            return "the last session has not ended yet"
        prompt = self._mission.prompt
        if prompt is Prompt.DRIVER_ID and kind not in _FROM_THE_FIRST_STEP:
            return "the driver ID comes first"
        if prompt is Prompt.LEVEL and kind is not EnterLevel and kind not in _FROM_THE_FIRST_STEP:
            return "the level comes first"
        return ""

    def _enter_level(self, entry: EnterLevel) -> str:
        refusal = self._mission.enter_level(entry.level, entry.national_system)
        if not refusal:
            self._start.withdraw()
        return refusal

    def _enter_train_data(self, entry: EnterTrainData) -> str:
        """SUBSET-026 3.18.3.3"""
        if not self._position.standstill:
            return _MOVING
        self._start.withdraw()
        self._data.enter_train(entry.train)
        return ""

    def _enter_cover(self, entry: EnterBaliseCover) -> str:
        if not (0 <= entry.country < 1024 and 0 <= entry.marker < 64 and 0 <= entry.days < 256):
            return "NID_C runs from 0 to 1023, the marker to 63, and the days to 255"
        self._covers.set(entry.country, entry.marker, entry.days * DAY_MS)
        return ""

    def _select_override(self, button: Button) -> str:
        status = self._status
        needs_number = status.baseline.override_needs_running_number and status.mode is not Mode.SH
        if needs_number and not self._data.running_number_valid:
            return "there is no valid train running number"
        return self._override.select()

    def _select_non_leading(self, button: Button) -> str:
        if not self._position.standstill:
            return _MOVING
        if not self._status.inputs.non_leading:
            return "the train interface does not permit it"
        self._modes.hold(46)
        return ""

    def _confirm_integrity(self, button: Button) -> str:
        """SUBSET-026 3.6.5.2.2"""
        if not self._position.standstill:
            return _MOVING
        if self._status.train is None:
            return "there is no valid train data"
        self._reports.confirm_integrity()
        return ""

    def _toggle_speeds(self, button: Button) -> str:
        self.speeds_requested = button is Button.SHOW_SPEEDS
        return ""

    def _mode_changed(self, left: Mode, mode: Mode) -> None:
        self.speeds_requested = False
