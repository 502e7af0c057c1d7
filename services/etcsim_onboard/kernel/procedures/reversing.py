"""Reversing away from a danger (SUBSET-026 3.15.4, 4.4.18, 5.13)."""

import math

from etcsim.language.packets import ReversingArea, ReversingSupervision
from etcsim.language.states import Mode
from etcsim.ports import Acknowledgement, Controller
from etcsim_onboard.kernel.inputs.delivery import Delivery
from etcsim_onboard.kernel.inputs.intake import Intake
from etcsim_onboard.kernel.state.acknowledgements import Acknowledgements
from etcsim_onboard.kernel.state.brakes import BrakeDemands, BrakeRelease, Demand, Reason
from etcsim_onboard.kernel.state.modes import Modes
from etcsim_onboard.kernel.state.position import TrainPosition
from etcsim_onboard.kernel.state.status import UnitStatus
from etcsim_onboard.kernel.state.storage import Storage
from etcsim_onboard.kernel.state.system_messages import SystemMessage, SystemMessages
from etcsim_onboard.kernel.tables import functions
from etcsim_onboard.kernel.tables.acceptance import Information
from etcsim_onboard.kernel.tables.retention import Stored


class Reversing:
    def __init__(
        self,
        status: UnitStatus,
        position: TrainPosition,
        storage: Storage,
        intake: Intake,
        modes: Modes,
        brakes: BrakeDemands,
        acknowledgements: Acknowledgements,
        messages: SystemMessages,
    ) -> None:
        self._status = status
        self._position = position
        self._storage = storage
        self._modes = modes
        self._brakes = brakes
        self._acknowledgements = acknowledgements
        self._messages = messages
        self._start_m = self._end_m = self._reference_m = -math.inf
        self._supervision: ReversingSupervision | None = None
        self._seen_backwards_m = 0.0
        self.permitted = False
        intake.on(ReversingArea, Information.REVERSING_AREA, self._take_area)
        intake.on(ReversingSupervision, Information.REVERSING_SUPERVISION, self._take_supervision)
        storage.on_delete(Stored.REVERSING_AREA, lambda: self._shorten(-math.inf))
        storage.on_delete(Stored.REVERSING_SUPERVISION, self._delete_supervision)
        storage.on_shorten(self._shorten)

    @property
    def speed_ms(self) -> float:
        return 0.0 if self._supervision is None else self._supervision.speed_ms

    @property
    def end_m(self) -> float:
        """How far back the front end may go (SUBSET-026 3.15.4.2 a)."""
        distance_m = 0.0 if self._supervision is None else self._supervision.distance_m
        return self._reference_m - distance_m

    def _take_area(self, area: ReversingArea, delivery: Delivery) -> None:
        self._start_m = delivery.origin_m + area.start_m
        self._end_m = self._reference_m = delivery.origin_m + area.end_m
        self._storage.touch()

    def _take_supervision(self, supervision: ReversingSupervision, delivery: Delivery) -> None:
        self._supervision = supervision
        self._storage.touch()

    def _shorten(self, location_m: float) -> None:
        self._end_m = min(self._end_m, location_m)

    def _delete_supervision(self) -> None:
        self._supervision = None

    def review(self) -> None:
        position, status, supervision = self._position, self._status, self._supervision
        self.permitted = (
            supervision is not None
            and status.mode in functions.WITH_AUTHORITY
            and position.standstill
            and self._start_m <= position.front_m <= self._end_m
        )
        if self.permitted and status.inputs.controller is Controller.BACKWARD:
            self._acknowledgements.ask(Acknowledgement.REVERSING, lambda: self._modes.hold(59))
        else:
            self._acknowledgements.withdraw(Acknowledgement.REVERSING)
        moved = position.backwards_m > self._seen_backwards_m
        self._seen_backwards_m = position.backwards_m
        overrun = status.mode is Mode.RV and position.front_m < self.end_m
        if overrun and moved:
            cause = "the train overran its distance in Reversing"
            demand = Demand(cause, "3.15.4.8", BrakeRelease.ON_ACKNOWLEDGEMENT, emergency=True)
            self._brakes.demand(Reason.REVERSING_DISTANCE, demand)
        elif not overrun:
            self._brakes.release(Reason.REVERSING_DISTANCE)
        self._messages.show(SystemMessage.RV_DISTANCE_EXCEEDED, overrun)
