"""Whether the route suits the train (SUBSET-026 3.12.2)."""

from dataclasses import replace
from typing import Final

from etcsim.language import packets
from etcsim.language.packets import LoadingGauge, Suitability
from etcsim.ports import TrainData
from etcsim_onboard.kernel.inputs.delivery import Delivery
from etcsim_onboard.kernel.inputs.intake import Intake
from etcsim_onboard.kernel.state.position import TrainPosition
from etcsim_onboard.kernel.state.status import UnitStatus
from etcsim_onboard.kernel.state.storage import Storage
from etcsim_onboard.kernel.state.system_messages import SystemMessage, SystemMessages
from etcsim_onboard.kernel.tables import functions
from etcsim_onboard.kernel.tables.acceptance import Information
from etcsim_onboard.kernel.tables.retention import Stored

_MESSAGES: Final = (
    SystemMessage.UNSUITABLE_GAUGE,
    SystemMessage.UNSUITABLE_AXLE_LOAD,
    SystemMessage.UNSUITABLE_TRACTION,
)


def _subject(rule: Suitability) -> SystemMessage:
    return _MESSAGES[0 if rule.gauges is not None else 1 if rule.axle_load is not None else 2]


def _suits(rule: Suitability, train: TrainData) -> bool:
    """SUBSET-026 3.12.2.3"""
    if rule.gauges is not None:
        gauge = train.loading_gauge
        return gauge is not LoadingGauge.NONE and bool(rule.gauges & 1 << (gauge - 1))
    if rule.axle_load is not None:
        return train.axle_load <= rule.axle_load
    return rule.traction in train.traction_systems


class SuitabilityCheck:
    def __init__(
        self,
        status: UnitStatus,
        position: TrainPosition,
        storage: Storage,
        intake: Intake,
        messages: SystemMessages,
    ) -> None:
        self._status = status
        self._position = position
        self._storage = storage
        self._messages = messages
        self._rules: list[Suitability] = []
        self._shown = False
        intake.on(packets.RouteSuitability, Information.ROUTE_SUITABILITY, self._take)
        storage.on_delete(Stored.ROUTE_SUITABILITY, self._delete)
        storage.on_shorten(self._shorten)

    @property
    def stops_m(self) -> list[float]:
        return [rule.at_m for rule in self._unmet()]

    def _unmet(self) -> list[Suitability]:
        train = self._status.train
        return [] if train is None else [rule for rule in self._rules if not _suits(rule, train)]

    def _take(self, packet: packets.RouteSuitability, delivery: Delivery) -> None:
        """SUBSET-026 3.7.3.1 h) to j), 3.7.3.2 d)"""
        if packet.clear_from_m is not None:
            self._shorten(delivery.origin_m + packet.clear_from_m - 1e-6)
        replaced = {_subject(rule) for rule in packet.changes}
        self._rules = [rule for rule in self._rules if _subject(rule) not in replaced]
        self._rules += [
            replace(rule, at_m=delivery.origin_m + rule.at_m) for rule in packet.changes
        ]
        self._storage.touch()

    def _shorten(self, location_m: float) -> None:
        self._rules = [rule for rule in self._rules if rule.at_m <= location_m]

    def _delete(self) -> None:
        self._rules = []

    def _has_served(self, rule: Suitability) -> bool:
        """Later train data is not held against a route already entered (SUBSET-026 A.3.6.1.1)."""
        train = self._status.train
        return train is not None and _suits(rule, train) and self._position.front_passed(rule.at_m)

    def review(self) -> None:
        if self._rules or self._shown:
            self._rules = [rule for rule in self._rules if not self._has_served(rule)]
            supervised = self._status.mode in functions.WITH_AUTHORITY
            unmet = [_subject(rule) for rule in self._unmet()] if supervised else []
            self._shown = bool(unmet)
            for message in _MESSAGES:
                self._messages.show(message, message in unmet)
