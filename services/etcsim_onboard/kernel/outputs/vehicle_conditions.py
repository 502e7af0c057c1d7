"""Passes track conditions on to the vehicle (SUBSET-026 3.6.0, 5.20; SUBSET-027 4.2.4.45)."""

from typing import Final

from etcsim.juridical.events import ConditionAhead, ConditionOutput, TrackConditionsGiven
from etcsim.language.packets import ConditionKind as Kind
from etcsim.language.packets import CurrentChange, Platform, TractionChange
from etcsim.ports import TrainCommands
from etcsim_onboard.kernel.state.clock import Clock
from etcsim_onboard.kernel.state.juridical_log import JuridicalLog
from etcsim_onboard.kernel.state.position import TrainPosition
from etcsim_onboard.kernel.stored.track_conditions import StoredCondition, StoredTrackConditions

_EVERY_MS: Final = 1_000
"""How often the distances are given anew, which the SRS leaves open."""
_MOST: Final = 27
"""N_TRACKCOND_TI"""

_POWERLESS: Final[dict[object, ConditionOutput]] = {
    Kind.LOWER_PANTOGRAPH: ConditionOutput.LOWER_PANTOGRAPH,
    Kind.MAIN_SWITCH_OFF: ConditionOutput.MAIN_SWITCH_OFF,
}
_FOR_THE_WHOLE_TRAIN: Final[dict[object, ConditionOutput]] = {
    Kind.AIR_TIGHTNESS: ConditionOutput.AIR_TIGHTNESS,
    Kind.NO_REGENERATIVE_BRAKE: ConditionOutput.NO_REGENERATIVE_BRAKE,
    Kind.NO_MAGNETIC_SHOE_BRAKE: ConditionOutput.NO_MAGNETIC_SHOE_BRAKE,
    Kind.NO_EDDY_CURRENT_EMERGENCY_BRAKE: ConditionOutput.NO_EDDY_CURRENT_EMERGENCY_BRAKE,
    Kind.NO_EDDY_CURRENT_SERVICE_BRAKE: ConditionOutput.NO_EDDY_CURRENT_SERVICE_BRAKE,
}


class VehicleConditions:
    def __init__(
        self,
        clock: Clock,
        position: TrainPosition,
        conditions: StoredTrackConditions,
        commands: TrainCommands,
        log: JuridicalLog,
    ) -> None:
        self._clock = clock
        self._position = position
        self._conditions = conditions
        self._commands = commands
        self._log = log
        self._due_ms = 0

    def publish(self) -> None:
        given = self._commands.track_conditions
        if self._conditions.is_empty and not given:
            return
        found = [self._describe(each) for each in self._conditions.for_the_vehicle]
        ahead = tuple([each for each in found if each is not None][:_MOST])
        is_due = self._position.standstill or self._clock.reached_or_set_alarm(self._due_ms)
        if ahead != given and (is_due or _outline(ahead) != _outline(given)):
            self._commands.track_conditions = ahead
            self._due_ms = self._clock.now_ms + _EVERY_MS
            if ahead:
                self._log.note(TrackConditionsGiven(ahead))
        if ahead and not self._position.standstill:
            self._clock.reached_or_set_alarm(max(self._due_ms, self._clock.now_ms + 1))

    def _describe(self, condition: StoredCondition) -> ConditionAhead | None:
        position, kind, packet = self._position, condition.kind, condition.packet
        if position.min_rear_passed(condition.end_m):
            return None
        start_m: float | None = round(condition.start_m - position.max_front_m, 1)
        end_m = round(condition.end_m - position.min_front_m, 1)
        if kind in _FOR_THE_WHOLE_TRAIN:  # 5.20.4, 5.20.5
            start_m = None if position.max_front_passed(condition.start_m) else start_m
            end_m = round(end_m + position.length_m, 1)
            return ConditionAhead(_FOR_THE_WHOLE_TRAIN[kind], start_m, end_m)
        if isinstance(packet, TractionChange):  # 5.20.6
            return ConditionAhead(ConditionOutput.TRACTION_CHANGE, start_m, traction=packet.system)
        if isinstance(packet, CurrentChange):  # 5.20.7
            output = ConditionOutput.CURRENT_CHANGE
            return ConditionAhead(output, start_m, current_a=packet.current_a)
        start_m = None if position.min_rear_passed(condition.start_m) else start_m
        if isinstance(packet, Platform):  # 5.20.8
            platform = packet.height_mm, packet.side
            return ConditionAhead(ConditionOutput.PLATFORM, start_m, end_m, platform=platform)
        if kind in _POWERLESS:  # 5.20.2, 5.20.3
            return ConditionAhead(_POWERLESS[kind], start_m, end_m)
        return None


def _outline(conditions: tuple[ConditionAhead, ...]) -> list[object]:
    """All but the distances, which change in every cycle."""
    return [
        (each.kind, each.start_m is None, each.traction, each.current_a, each.platform)
        for each in conditions
    ]
