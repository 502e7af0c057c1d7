"""Level crossings that are not protected (SUBSET-026 3.12.5, 5.16)."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from etcsim.braking.track import Restriction, RestrictionKind
from etcsim.language.packets import LevelCrossing, UnprotectedCrossing
from etcsim_onboard.kernel.inputs.delivery import Delivery
from etcsim_onboard.kernel.inputs.intake import Intake
from etcsim_onboard.kernel.state.position import TrainPosition
from etcsim_onboard.kernel.state.status import UnitStatus
from etcsim_onboard.kernel.state.storage import Storage
from etcsim_onboard.kernel.state.unlinked import POINT_M, UnlinkedReference
from etcsim_onboard.kernel.tables import functions
from etcsim_onboard.kernel.tables.acceptance import Information
from etcsim_onboard.kernel.tables.retention import Stored


@dataclass
class _Crossing:
    given_start_m: float
    given_end_m: float
    rule: UnprotectedCrossing
    unlinked: UnlinkedReference
    speed_from_m: float | None = None
    """Once its speed has taken the place of the stop before it."""
    indicated: bool = False

    @property
    def start_m(self) -> float:
        return self.unlinked.for_estimated_m(self.given_start_m)

    @property
    def supervised_m(self) -> float:
        """Its start, for the max safe front end."""
        return self.unlinked.for_max_safe_m(self.given_start_m)

    @property
    def stop_m(self) -> float:
        """What stands in for the EOA, which never lies beyond the SvL."""
        return min(self.start_m, self.supervised_m)

    @property
    def end_m(self) -> float:
        """For the min safe front end."""
        return self.unlinked.for_min_safe_m(self.given_end_m)


class LevelCrossings:
    def __init__(
        self, status: UnitStatus, position: TrainPosition, storage: Storage, intake: Intake
    ) -> None:
        self._status = status
        self._position = position
        self._storage = storage
        self._crossings: dict[int, _Crossing] = {}
        intake.on(LevelCrossing, Information.LEVEL_CROSSING, self._take)
        storage.on_delete(Stored.LEVEL_CROSSINGS, self._crossings.clear)

    @property
    def is_empty(self) -> bool:
        return not self._crossings

    @property
    def stops(self) -> list[tuple[float, bool]]:
        """What stands in for the EOA and, marked True, for the SvL (SUBSET-026 5.16.1.1)."""
        return [
            stop
            for each in self._crossings.values()
            if each.speed_from_m is None
            for stop in ((each.stop_m, False), (each.supervised_m, True))
        ]

    @property
    def restrictions(self) -> list[Restriction]:
        kind = RestrictionKind.LEVEL_CROSSING
        return [
            Restriction(
                each.speed_from_m,
                max(each.end_m, each.speed_from_m + POINT_M),
                each.rule.speed_ms,
                kind,
            )
            for each in self._crossings.values()
            if each.speed_from_m is not None
        ]

    @property
    def indicated(self) -> bool:
        return not self.is_empty and any(each.indicated for each in self._crossings.values())

    def _take(self, packet: LevelCrossing, delivery: Delivery) -> None:
        old, origin_m = self._crossings.pop(packet.identity, None), delivery.origin_m
        if packet.unprotected is not None:
            start_m, end_m = origin_m + packet.start_m, origin_m + packet.end_m
            new = _Crossing(start_m, end_m, packet.unprotected, delivery.unlinked)
            if old is not None and old.rule == new.rule and abs(old.start_m - new.start_m) < 10:
                # Sent again, it does not stop a train for a second time.
                new.speed_from_m, new.indicated = old.speed_from_m, old.indicated
            self._crossings[packet.identity] = new
        self._storage.touch()

    def review(self) -> None:
        if self.is_empty:
            return
        for identity, crossing in list(self._crossings.items()):
            if self._position.min_front_passed(crossing.end_m):
                del self._crossings[identity]
                self._storage.touch()

    def approach(
        self, end_m: float, target_m: float | None, permitted_location_m: Callable[[float], float]
    ) -> bool:
        """Given the supervised end and the target distance. True if a stop has become a speed."""
        position = self._position
        if self._status.mode not in functions.WITH_AUTHORITY:
            return False
        for crossing in self._crossings.values():
            if crossing.speed_from_m is not None or crossing.stop_m != end_m:
                continue
            distance_m = end_m - position.front_m
            doubt_m = position.max_front_m - position.front_m + 1
            crossing.indicated |= (
                abs(distance_m - (math.inf if target_m is None else target_m)) <= doubt_m
            )
            area_m = crossing.rule.stopping_area_m
            if area_m is None:
                reached = position.front_passed(permitted_location_m(crossing.rule.speed_ms))
                if self._status.baseline.measures_approach_to_crossing:
                    position.front_passed(position.front_m + 1)  # That location keeps moving.
            else:
                reached = position.standstill and crossing.start_m - position.front_m <= area_m
            if reached:
                crossing.speed_from_m, crossing.indicated = position.front_m, True
                self._storage.touch()
                return True
        return False
