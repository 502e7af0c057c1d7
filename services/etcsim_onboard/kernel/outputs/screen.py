"""Keeps the driver's display true to the parts behind it (SUBSET-026 4.7.2)."""

from typing import Final

from etcsim.language.states import Mode
from etcsim.ports import Cab, Display, Prompt, Text, TrainCommands
from etcsim_onboard.kernel.inputs.radio.sessions import Sessions
from etcsim_onboard.kernel.outputs.lowest_speed import LowestSpeed
from etcsim_onboard.kernel.outputs.stopping_advice import StoppingAdvice
from etcsim_onboard.kernel.outputs.symbols import symbols_shown
from etcsim_onboard.kernel.procedures.controls import Controls
from etcsim_onboard.kernel.procedures.levels import Levels
from etcsim_onboard.kernel.procedures.override import Override
from etcsim_onboard.kernel.procedures.reversing import Reversing
from etcsim_onboard.kernel.procedures.shunting import Shunting
from etcsim_onboard.kernel.procedures.start import Start
from etcsim_onboard.kernel.procedures.track_ahead_free import TrackAheadFree
from etcsim_onboard.kernel.state.acknowledgements import Acknowledgements
from etcsim_onboard.kernel.state.status import UnitStatus
from etcsim_onboard.kernel.state.system_messages import SystemMessage, SystemMessages
from etcsim_onboard.kernel.stored.level_crossings import LevelCrossings
from etcsim_onboard.kernel.stored.texts import Texts
from etcsim_onboard.kernel.stored.track import TrackDescription
from etcsim_onboard.kernel.stored.track_conditions import StoredTrackConditions
from etcsim_onboard.kernel.supervision.monitoring import SpeedSupervision
from etcsim_onboard.kernel.tables import functions

_TEXTS: Final = {message: Text(message.value) for message in SystemMessage}


class Screen:
    def __init__(
        self,
        status: UnitStatus,
        acknowledgements: Acknowledgements,
        messages: SystemMessages,
        texts: Texts,
        controls: Controls,
        levels: Levels,
        start: Start,
        shunting: Shunting,
        override: Override,
        reversing: Reversing,
        track_ahead_free: TrackAheadFree,
        sessions: Sessions,
        monitoring: SpeedSupervision,
        track: TrackDescription,
        conditions: StoredTrackConditions,
        advice: StoppingAdvice,
        crossings: LevelCrossings,
        lowest_speed: LowestSpeed,
        commands: TrainCommands,
    ) -> None:
        self._status = status
        self._acknowledgements = acknowledgements
        self._messages = messages
        self._texts = texts
        self._controls = controls
        self._levels = levels
        self._start = start
        self._shunting = shunting
        self._override = override
        self._reversing = reversing
        self._track_ahead_free = track_ahead_free
        self._sessions = sessions
        self._monitoring = monitoring
        self._track = track
        self._conditions = conditions
        self._advice = advice
        self._crossings = crossings
        self._lowest_speed = lowest_speed
        self._last: object = None
        self._commands = commands
        self._braking = self._lit = False
        self.display = Display()
        self.display.symbols = frozenset()

    def publish(self) -> None:
        status, shown, mode = self._status, self.display, self._status.mode
        attended = status.inputs.cab is not Cab.NONE and mode not in functions.OUT_OF_SERVICE
        shown.mode = mode
        shown.level = status.level if status.level_valid else None
        shown.announced_level = None if mode in functions.SHUNTING else self._levels.announced
        shown.prompt = Prompt.WAITING if self._shunting.waiting else self._start.prompt
        shown.acknowledgement = self._acknowledgements.shown if attended else None
        shown.texts = self._texts.shown
        if self._messages.shown:
            shown.texts = tuple([_TEXTS[each] for each in self._messages.shown]) + shown.texts
        shown.supervision = self._monitoring.supervision
        shown.supervised = self._monitoring.active
        shown.speeds_shown = mode in (Mode.FS, Mode.RV) or self._controls.speeds_requested
        planning = self._monitoring.planning
        replanned = planning is not shown.planning and (
            planning.end_m != shown.planning.end_m or planning != shown.planning
        )
        if replanned:
            shown.planning = planning
        shown.radio = self._sessions.indication
        shown.override = self._override.active and not self._override.hidden
        shown.slippery_rail = self._track.slippery
        shown.reversing_permitted = self._reversing.permitted
        shown.track_ahead_free_request = self._track_ahead_free.shown
        shown.level_crossing_not_protected = self._crossings.indicated
        shown.track_conditions = self._conditions.indications + self._advice.indications
        shown.lowest_speed_ms = self._lowest_speed.shown_ms(shown.planning)
        state: object = (
            mode, shown.level, shown.announced_level, shown.prompt, shown.acknowledgement,
            shown.texts, shown.speeds_shown, shown.radio, shown.override, shown.slippery_rail,
            shown.reversing_permitted, shown.track_ahead_free_request,
            shown.level_crossing_not_protected, shown.track_conditions, shown.lowest_speed_ms,
            self._acknowledgements.answered,
        )  # fmt: skip
        changed = state != self._last
        if replanned or changed:
            self._last = state
            shown.revision += 1
        braking = self._commands.emergency_brake or self._commands.service_brake
        lit = status.inputs.cab is not Cab.NONE and mode is not Mode.NP
        if changed or braking != self._braking or lit != self._lit:
            self._braking, self._lit = braking, lit
            shown.symbols = symbols_shown(shown, braking) if lit else frozenset()
