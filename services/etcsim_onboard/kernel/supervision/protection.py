"""Protection against movements that nobody intends (SUBSET-026 3.14.2 to 3.14.4, 4.4.14.1.3)."""

from etcsim.language.states import Mode
from etcsim.ports import Cab, Controller
from etcsim_onboard.kernel.state.brakes import BrakeDemands, BrakeRelease, Demand, Reason
from etcsim_onboard.kernel.state.modes import Modes
from etcsim_onboard.kernel.state.position import TrainPosition
from etcsim_onboard.kernel.state.status import UnitStatus
from etcsim_onboard.kernel.state.system_messages import SystemMessage, SystemMessages
from etcsim_onboard.kernel.tables import functions

Rule = tuple[str, str]
"""The cause and the clause that forbid a direction."""


class Protection:
    def __init__(
        self,
        status: UnitStatus,
        position: TrainPosition,
        modes: Modes,
        brakes: BrakeDemands,
        messages: SystemMessages,
    ) -> None:
        self._status = status
        self._position = position
        self._brakes = brakes
        self._messages = messages
        self._seen_forwards_m = self._seen_backwards_m = 0.0
        self._forwards: Rule | None = None
        self._backwards: Rule | None = None
        self._drift_m = 0.0
        """From the reference location; positive is forwards."""
        self._post_trip_m = 0.0
        modes.on_change(self._mode_changed)

    def review(self) -> None:
        position = self._position
        forwards_m = position.forwards_m - self._seen_forwards_m
        backwards_m = position.backwards_m - self._seen_backwards_m
        self._seen_forwards_m, self._seen_backwards_m = position.forwards_m, position.backwards_m
        # Any backward step brings a review at once, so the forward movement came before it.
        self._drift(forwards_m)
        self._drift(-backwards_m)
        rule = self._forwards if self._drift_m > 0 else self._backwards
        if rule is not None and abs(self._drift_m) > self._status.national.roll_away_m:
            demand = Demand(rule[0], rule[1], BrakeRelease.ON_ACKNOWLEDGEMENT, then=self._restart)
            self._brakes.demand(Reason.RUNAWAY, demand)
        if self._status.mode is Mode.PT:
            self._supervise_post_trip(backwards_m - forwards_m)
        brakes = self._brakes
        runaway = brakes.applied(Reason.RUNAWAY) or brakes.applied(Reason.POST_TRIP_DISTANCE)
        attended = self._status.inputs.cab is not Cab.NONE  # SUBSET-026 3.14.4.5
        self._messages.show(SystemMessage.RUNAWAY_MOVEMENT, runaway and attended)
        self._forwards = self._forbidding(Controller.FORWARD)
        self._backwards = self._forbidding(Controller.BACKWARD)
        if self._forwards is not None:
            position.front_passed(position.front_m)  # Any movement then brings a review.

    def _drift(self, step_m: float) -> None:
        """The reference location follows the train as long as it goes a permitted way."""
        self._drift_m += step_m
        if (self._forwards if self._drift_m > 0 else self._backwards) is None:
            self._drift_m = 0.0

    def _forbidding(self, direction: Controller) -> Rule | None:
        mode, inputs = self._status.mode, self._status.inputs
        if mode is Mode.SB:
            return "the train moved in Stand By", "3.14.4.2"
        forwards = direction is Controller.FORWARD
        if mode in (functions.BACKWARDS_ONLY if forwards else functions.FORWARDS_ONLY):
            return "the train moved against the permitted direction", "3.14.3.2"
        protected = mode in functions.ROLL_AWAY_PROTECTION and inputs.cab is not Cab.NONE
        if protected and inputs.controller is not direction:
            return "the train rolled against its direction controller", "3.14.2.4"
        return None

    def _supervise_post_trip(self, backwards_m: float) -> None:
        self._post_trip_m += backwards_m
        if backwards_m > 0 and self._post_trip_m > self._status.national.post_trip_distance_m:
            cause = "the train set back too far in Post Trip"
            demand = Demand(cause, "4.4.14.1.3", BrakeRelease.ON_ACKNOWLEDGEMENT)
            self._brakes.demand(Reason.POST_TRIP_DISTANCE, demand)

    def _restart(self) -> None:
        self._drift_m = 0.0

    def _mode_changed(self, left: Mode, mode: Mode) -> None:
        self._drift_m = self._post_trip_m = 0.0
