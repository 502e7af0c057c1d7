"""Brake commands other than those of speed monitoring, and their release (SUBSET-026 3.14.1)."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, IntEnum, auto

from etcsim.language.states import Mode
from etcsim.ports import Acknowledgement
from etcsim_onboard.kernel.state.acknowledgements import Acknowledgements
from etcsim_onboard.kernel.state.modes import Modes
from etcsim_onboard.kernel.state.position import TrainPosition
from etcsim_onboard.kernel.tables import functions


class Reason(IntEnum):
    BALISE_ERROR = auto()
    RADIO_SILENCE = auto()
    RUNAWAY = auto()
    POST_TRIP_DISTANCE = auto()
    REVERSING_DISTANCE = auto()
    TRAIN_DATA_CHANGE = auto()
    MODE_NOT_ACKNOWLEDGED = auto()
    LEVEL_NOT_ACKNOWLEDGED = auto()
    TEXT_NOT_ACKNOWLEDGED = auto()


class BrakeRelease(Enum):
    BY_CAUSE = auto()
    AT_STANDSTILL = auto()
    ON_ACKNOWLEDGEMENT = auto()
    """At standstill, and after the driver has acknowledged."""


@dataclass(frozen=True)
class Demand:
    cause: str
    clause: str
    release: BrakeRelease = BrakeRelease.BY_CAUSE
    emergency: bool = False
    then: Callable[[], None] | None = None
    """What follows a release at standstill or on acknowledgement."""


class BrakeDemands:
    def __init__(
        self, position: TrainPosition, modes: Modes, acknowledgements: Acknowledgements
    ) -> None:
        self._position = position
        self._acknowledgements = acknowledgements
        self._demands: dict[Reason, Demand] = {}
        modes.on_change(self._mode_changed)

    def demand(self, reason: Reason, demand: Demand) -> None:
        self._demands[reason] = demand

    def release(self, reason: Reason) -> None:
        if self._demands:
            self._demands.pop(reason, None)

    def applied(self, reason: Reason) -> bool:
        return reason in self._demands

    def first(self, emergency: bool) -> Demand | None:
        if not self._demands:
            return None
        for demand in self._demands.values():
            if demand.emergency == emergency:
                return demand
        return None

    def review(self) -> None:
        waiting = False
        if self._demands and self._position.standstill:
            self._release_all(BrakeRelease.AT_STANDSTILL)
            waiting = any(
                each.release is BrakeRelease.ON_ACKNOWLEDGEMENT for each in self._demands.values()
            )
        if waiting:
            self._acknowledgements.ask(Acknowledgement.BRAKE_RELEASE, self._acknowledged)
        else:
            self._acknowledgements.withdraw(Acknowledgement.BRAKE_RELEASE)

    def _acknowledged(self) -> None:
        self._release_all(BrakeRelease.ON_ACKNOWLEDGEMENT)

    def _release_all(self, release: BrakeRelease) -> None:
        for reason, demand in list(self._demands.items()):
            if demand.release is release:
                del self._demands[reason]
                if demand.then is not None:
                    demand.then()

    def _mode_changed(self, left: Mode, mode: Mode) -> None:
        if mode in functions.OUT_OF_SERVICE or mode in functions.SLAVE or mode is Mode.PS:
            self._demands.clear()
