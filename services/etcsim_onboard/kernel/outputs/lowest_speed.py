"""The display of the lowest supervised speed within the authority (SUBSET-026 4.4.19.1.4)."""

import math

from etcsim.language import packets
from etcsim.language.packets import LimitedSupervisionMarker, LowestSpeedDisplay
from etcsim.language.states import Mode
from etcsim.ports import Planning
from etcsim_onboard.kernel.inputs.delivery import Delivery, Rejection
from etcsim_onboard.kernel.inputs.intake import Intake
from etcsim_onboard.kernel.procedures.mode_profile import OrderedModes
from etcsim_onboard.kernel.state.clock import NEVER, Clock
from etcsim_onboard.kernel.state.position import TrainPosition
from etcsim_onboard.kernel.state.status import UnitStatus
from etcsim_onboard.kernel.state.storage import Storage
from etcsim_onboard.kernel.tables.acceptance import Information
from etcsim_onboard.kernel.tables.retention import Stored


class LowestSpeed:
    def __init__(
        self,
        clock: Clock,
        status: UnitStatus,
        position: TrainPosition,
        storage: Storage,
        intake: Intake,
        profile: OrderedModes,
    ) -> None:
        self._clock = clock
        self._status = status
        self._position = position
        self._intake = intake
        self._profile = profile
        self._on_order_only = False
        self._from_ms = NEVER
        row = Information.LIMITED_SUPERVISION_MARKER
        intake.on(LimitedSupervisionMarker, row, self._take_marker)
        intake.on(LowestSpeedDisplay, Information.LOWEST_SPEED_ON, self._take_order)
        storage.on_delete(Stored.LOWEST_SPEED_ORDER, self._delete)

    def _take_marker(self, marker: LimitedSupervisionMarker, delivery: Delivery) -> None:
        self._on_order_only = True

    def take_profile(self, delivery: Delivery) -> None:
        """SUBSET-026 4.4.19.1.4.8"""
        if _areas(delivery) and delivery.find(LimitedSupervisionMarker) is None:
            self._on_order_only = False

    def _take_order(self, order: LowestSpeedDisplay, delivery: Delivery) -> Rejection | None:
        if order.delay_ms is None:
            rejection = self._intake.filter(Information.LOWEST_SPEED_OFF, delivery)
            self._from_ms = self._from_ms if rejection else NEVER
            return rejection
        front_m = self._position.max_front_m - delivery.origin_m
        inside = any(area.start_m <= front_m <= area.end_m for area in _areas(delivery))
        if self._status.mode is not Mode.LS and not inside:
            return Rejection("the train is in no Limited Supervision area", "4.8.4 [9]")
        given_ms = self._clock.now_ms if delivery.waited else delivery.time_ms
        self._from_ms = given_ms + order.delay_ms  # SUBSET-026 4.4.19.1.4.2
        return None

    def _delete(self) -> None:
        self._from_ms = NEVER

    def shown_ms(self, planning: Planning) -> float | None:
        train, steps = self._status.train, planning.speeds
        if self._status.mode is not Mode.LS or train is None:
            return None
        lowest_ms = planning.end_speed_ms
        for (_, speed_ms), (end_m, _) in zip(steps, [*steps[1:], (math.inf, 0.0)], strict=True):
            if not self._position.min_front_passed(end_m):
                lowest_ms = min(lowest_ms, speed_ms)
        if self._on_order_only:
            return lowest_ms if self._clock.reached_or_set_alarm(self._from_ms) else None
        restrictive = planning.end_speed_ms < self._profile.speed_ms(Mode.LS)
        return lowest_ms if restrictive and lowest_ms < train.braking.max_speed_ms else None


def _areas(delivery: Delivery) -> list[packets.ModeArea]:
    profile = delivery.find(packets.ModeProfile)
    return [] if profile is None else [area for area in profile.areas if area.mode is Mode.LS]
