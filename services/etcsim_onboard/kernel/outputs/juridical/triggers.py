"""Finds the events of SUBSET-027 4.3.1.1 that show as a change in the unit's state or outputs."""

from typing import Final

from etcsim.juridical.events import ColdMovement
from etcsim.juridical.writer import GENERAL
from etcsim.language.states import Mode
from etcsim.ports import Cab, Configuration, Display, TrainCommands
from etcsim_onboard.kernel.outputs.juridical.display import DisplayLog
from etcsim_onboard.kernel.outputs.juridical.signals import SignalLog
from etcsim_onboard.kernel.procedures.start_of_mission import StartOfMission
from etcsim_onboard.kernel.state.clock import NEVER, Clock
from etcsim_onboard.kernel.state.juridical_log import JuridicalLog
from etcsim_onboard.kernel.state.modes import Modes
from etcsim_onboard.kernel.state.status import UnitStatus

_GENERAL_EVERY_MS: Final = 5_000
_NO_CAB: Final = Cab.NONE


class Triggers:
    def __init__(
        self,
        configuration: Configuration,
        clock: Clock,
        status: UnitStatus,
        modes: Modes,
        mission: StartOfMission,
        display: Display,
        commands: TrainCommands,
        log: JuridicalLog,
    ) -> None:
        self._countdown = configuration.juridical_countdown
        self._clock = clock
        self._status = status
        self._mission = mission
        self._display = display
        self._commands = commands
        self._log = log
        self._signals = SignalLog(log)
        self._screen = DisplayLog(log, display, status.baseline)
        self._general_ms = NEVER
        self.due_ms = NEVER
        """When `tick` is next needed, if nothing is published before."""
        modes.on_change(self._mode_changed)

    def publish(self) -> None:
        """Once the commands and the display are up to date."""
        status, commands = self._status, self._commands
        if not self._log.follow_state():
            self.due_ms = NEVER
            return
        self._signals.follow_inputs(status.inputs, status.mode, status.train)
        self._signals.follow_commands(commands)
        braking = commands.emergency_brake or commands.service_brake
        self._screen.follow(status.inputs.cab is not _NO_CAB, braking)
        self.tick()

    def tick(self) -> None:
        """The general message, and the figures of speed monitoring."""
        now_ms = self._clock.now_ms
        if now_ms >= self._general_ms:
            self._general_ms = now_ms + _GENERAL_EVERY_MS
            self._log.write(GENERAL)
        self._screen.follow_figures()
        shown = self._display.supervision
        counting = shown.target_distance_m is not None or shown.time_to_indication_s is not None
        self.due_ms = now_ms + 1 if counting and self._countdown else self._general_ms

    def _mode_changed(self, left: Mode, mode: Mode) -> None:
        """A mode that lasts less than a cycle is recorded too."""
        if self._log.follow_state() and left is Mode.NP:
            self._general_ms = self._clock.now_ms + _GENERAL_EVERY_MS
            self._signals = SignalLog(self._log)
            self._screen = DisplayLog(self._log, self._display, self._status.baseline)
            self._log.note(ColdMovement(self._mission.moved_while_off))
