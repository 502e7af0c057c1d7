"""The national values and the system version in force (SUBSET-026 3.18.2, 3.17.2)."""

import math

from etcsim.language.national import NationalValues
from etcsim.language.packets import NationalValuesOrder, VersionOrder
from etcsim.language.states import Version
from etcsim.language.telegram import Telegram
from etcsim_onboard.kernel.inputs.delivery import Delivery, Rejection
from etcsim_onboard.kernel.inputs.intake import Intake, Rank
from etcsim_onboard.kernel.inputs.radio.sessions import Sessions
from etcsim_onboard.kernel.state.position import ReferenceGroup, TrainPosition
from etcsim_onboard.kernel.state.status import UnitStatus
from etcsim_onboard.kernel.state.storage import Storage
from etcsim_onboard.kernel.state.unlinked import LINKED
from etcsim_onboard.kernel.tables.acceptance import Information
from etcsim_onboard.kernel.tables.retention import Stored


class NationalRules:
    def __init__(
        self,
        status: UnitStatus,
        position: TrainPosition,
        storage: Storage,
        intake: Intake,
        sessions: Sessions,
    ) -> None:
        self._status = status
        self._position = position
        self._storage = storage
        self._sessions = sessions
        self._countries: tuple[int, ...] | None = None
        """Where the values in force apply. None: anywhere."""
        self._pending: NationalValuesOrder | None = None
        self._pending_from_m = math.inf
        self._pending_way = 1
        self._pending_reference = LINKED
        self._lineside_version = status.version
        intake.on(VersionOrder, Information.SYSTEM_VERSION_ORDER, self._take_version, Rank.LEVEL)
        intake.on(NationalValuesOrder, Information.NATIONAL_VALUES, self._take_values)
        storage.on_delete(Stored.PENDING_NATIONAL_VALUES, self.drop_pending)
        storage.on_shorten(self._shorten)

    def pass_group(self, header: Telegram, group: ReferenceGroup) -> None:
        """SUBSET-026 3.18.2.5, 3.17.2.3, 3.17.2.6"""
        if self._countries is not None and header.group.country not in self._countries:
            self._apply(NationalValues(), None)
            self._operate(header.version)
        elif header.version.major > self._lineside_version.major:
            self._operate(header.version)

    def _take_version(self, order: VersionOrder, delivery: Delivery) -> Rejection | None:
        if not 1 <= order.version.major <= self._status.baseline.highest_version.major:
            return Rejection(f"version {order.version} is not supported", "3.17.2.7")
        self._operate(order.version)
        return None

    def _operate(self, version: Version) -> None:
        self._set_version(version)
        self._follow_rbc()

    def _follow_rbc(self) -> None:
        """SUBSET-026 3.17.2.8"""
        session = self._sessions.supervising if self._status.in_radio_level else None
        if session is not None and session.established:
            self._set_version(session.version)

    def _set_version(self, version: Version) -> None:
        if version is not self._lineside_version:
            self._lineside_version = version
            self._status.version = self._status.baseline.operated(version)

    def _take_values(self, order: NationalValuesOrder, delivery: Delivery) -> None:
        self._pending, self._pending_reference = order, delivery.unlinked
        now = order.start_m is None or (order.start_m == 0 and delivery.reference is None)
        way = self._pending_way = delivery.way
        self._pending_from_m = delivery.origin_m + way * (order.start_m or 0.0)
        if now or (way < 0 and order.start_m == 0):
            self._pending_from_m = -way * math.inf
        self.review()

    def drop_pending(self) -> None:
        self._pending = None

    def _shorten(self, location_m: float) -> None:
        if self._pending_from_m > location_m:
            self.drop_pending()

    def review(self) -> None:
        self._follow_rbc()
        order, status = self._pending, self._status
        if order is None:
            return
        from_m = self._pending_reference.for_estimated_m(self._pending_from_m)
        if self._position.front_passed_going(self._pending_way, from_m):
            self._pending = None
            self._apply(order.applied_to(status.national, status.version), order.countries)

    def _apply(self, values: NationalValues, countries: tuple[int, ...] | None) -> None:
        self._countries = countries
        if values != self._status.national:
            self._status.national = values
            if self._position.accuracy_is_national:  # SUBSET-026 3.18.2.11
                self._position.learn_accuracy(values.location_accuracy_m, national=True)
            self._storage.touch()
