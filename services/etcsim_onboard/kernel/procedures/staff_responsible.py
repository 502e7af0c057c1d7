"""The limits of a movement in Staff Responsible (SUBSET-026 4.4.11)."""

import math

from etcsim.language.messages import StaffResponsibleAuthorisation
from etcsim.language.packets import StaffResponsibleGroups
from etcsim.language.states import GroupId, Mode
from etcsim.units import KMH
from etcsim_onboard.kernel.inputs.delivery import Delivery
from etcsim_onboard.kernel.inputs.intake import Intake
from etcsim_onboard.kernel.state.modes import Modes
from etcsim_onboard.kernel.state.position import TrainPosition
from etcsim_onboard.kernel.state.status import UnitStatus
from etcsim_onboard.kernel.state.storage import Storage
from etcsim_onboard.kernel.tables.acceptance import Information
from etcsim_onboard.kernel.tables.retention import Stored


class StaffResponsibleLimits:
    def __init__(
        self,
        status: UnitStatus,
        position: TrainPosition,
        storage: Storage,
        intake: Intake,
        modes: Modes,
    ) -> None:
        self._status = status
        self._position = position
        self._storage = storage
        self._from_m = 0.0
        self._distance_m: float | None = None
        self._speed_ms: float | None = None
        """Both None where the national value applies."""
        self.groups: tuple[GroupId, ...] | None = None
        """Those that may be passed. None: any."""
        row = Information.STAFF_RESPONSIBLE_AUTHORISATION
        intake.on(StaffResponsibleAuthorisation, row, self._take)
        storage.on_delete(Stored.STAFF_RESPONSIBLE_LIMITS, self._delete)
        storage.on_relocate(self._relocate)
        modes.on_change(self._mode_changed)

    @property
    def speed_ms(self) -> float:
        national_ms = self._status.national.staff_responsible_speed_ms
        return national_ms if self._speed_ms is None else self._speed_ms

    @property
    def end_m(self) -> float:
        national_m = self._status.national.staff_responsible_distance_m
        return self._from_m + (national_m if self._distance_m is None else self._distance_m)

    def _take(self, message: StaffResponsibleAuthorisation, delivery: Delivery) -> None:
        """SUBSET-026 4.4.11.1.3.1 b), 4.4.11.1.6.6"""
        listed = delivery.find(StaffResponsibleGroups)
        self.groups = None if listed is None else listed.groups
        self._restart(message.distance_m)

    def enter(self, speed_ms: float, distance_m: float) -> str:
        """SUBSET-026 4.4.11.1.5, A.3.11"""
        if not self._position.standstill:
            return "the train is moving"
        if not (0 <= speed_ms <= 600 * KMH and (0 <= distance_m <= 1e5 or distance_m == math.inf)):
            return "the speed runs from 0 to 600 km/h, and the distance from 0 to 100 km"
        self._speed_ms = speed_ms
        self._restart(distance_m)
        return ""

    def reset(self) -> None:
        """SUBSET-026 4.4.11.1.6.5"""
        self._speed_ms = None
        self._restart(None)

    def _restart(self, distance_m: float | None) -> None:
        self._from_m, self._distance_m = self._position.front_m, distance_m
        self._storage.touch()

    def _delete(self) -> None:
        self._distance_m = self._speed_ms = self.groups = None

    def _relocate(self, jump_m: float) -> None:
        self._from_m += jump_m
        if self._status.mode is Mode.SR:
            self._storage.touch()

    def _mode_changed(self, left: Mode, mode: Mode) -> None:
        if mode is Mode.SR and self._distance_m is None:
            self._restart(None)
