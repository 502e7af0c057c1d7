"""Tells the driver where not to stop, and where best to in a tunnel (SUBSET-026 5.18.4, 5.18.8)."""

from typing import Final

from etcsim.braking.margins import DRIVER_TIME_S
from etcsim.language.packets import ConditionKind
from etcsim.units import KMH
from etcsim_onboard.kernel.state.position import TrainPosition
from etcsim_onboard.kernel.state.status import UnitStatus
from etcsim_onboard.kernel.stored.track_conditions import StoredTrackConditions
from etcsim_onboard.kernel.supervision.monitoring import SpeedSupervision
from etcsim_onboard.kernel.tables import functions

_MOST_OVERSPEED_MS: Final = 15 * KMH
_NON_STOPPING: Final = ConditionKind.NON_STOPPING
_TUNNEL_STOPPING: Final = ConditionKind.TUNNEL_STOPPING


class StoppingAdvice:
    def __init__(
        self,
        status: UnitStatus,
        position: TrainPosition,
        conditions: StoredTrackConditions,
        monitoring: SpeedSupervision,
    ) -> None:
        self._status = status
        self._position = position
        self._conditions = conditions
        self._monitoring = monitoring

    @property
    def indications(self) -> tuple[str, ...]:
        if self._conditions.is_empty or self._status.mode not in functions.WITH_AUTHORITY:
            return ()
        return self._non_stopping() + self._tunnel()

    def _non_stopping(self) -> tuple[str, ...]:
        position = self._position
        reaction_m = DRIVER_TIME_S * position.speed_ms  # From the permitted limit to the SBI.
        for start_m, end_m in self._conditions.areas(_NON_STOPPING):
            clear_m = end_m + position.length_m
            if (
                position.max_front_m > self._permitted_m(start_m) + reaction_m
                and position.min_front_m <= self._permitted_m(clear_m) + reaction_m
            ):
                within = position.max_front_m > start_m
                return ("non stopping area" if within else "non stopping area announcement",)
        return ()

    def _tunnel(self) -> tuple[str, ...]:
        position = self._position
        for start_m, end_m in self._conditions.areas(_TUNNEL_STOPPING):
            if position.front_m <= self._permitted_m(end_m):
                within = position.front_passed(start_m)
                return ("tunnel stopping area" if within else "tunnel stopping area announcement",)
        return ()

    def _permitted_m(self, foot_m: float) -> float:
        """It moves with the speed, so each movement counts from its place at top speed on."""
        position, train = self._position, self._status.train
        fastest_ms = 0.0 if train is None else train.braking.max_speed_ms + _MOST_OVERSPEED_MS
        if position.max_front_passed(self._monitoring.permitted_for_stop_m(foot_m, fastest_ms)):
            position.front_passed(position.front_m)
        return self._monitoring.permitted_for_stop_m(foot_m, position.speed_ms)
