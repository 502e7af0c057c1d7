"""Where the train is (SUBSET-026 3.6.1, 3.6.4).

The kernel has one coordinate, which rises in the direction of the train's orientation. Stored
locations stay fixed in it. Relocation (3.6.4.3) moves the train instead, which comes to the same.
"""

import math
from typing import Final

from etcsim.language.states import Direction, GroupId
from etcsim.ports import BalisePassage, Cab, Configuration, Odometry
from etcsim_onboard.kernel.state.unlinked import UnlinkedReference

REMEMBERED_GROUPS: Final = 8
"""SUBSET-026 3.6.2.2.2 c)"""

DIRECTIONS: Final = {1: Direction.NOMINAL, -1: Direction.REVERSE, 0: Direction.UNKNOWN}
"""The kernel keeps directions as signs, so that they multiply."""


class ReferenceGroup:
    """A balise group that is, or was, the LRBG."""

    def __init__(self, identity: GroupId, location_m: float, facing: int, passed: int) -> None:
        self.identity = identity
        self.location_m = location_m
        self.facing = facing
        """1 if its nominal direction is the train's orientation, -1 if not, 0 if unknown."""
        self.passed = passed
        """1 if the train passed it going forwards, -1 if backwards."""
        self.previous: GroupId | None = None
        """The LRBG before it, if passed the same way (SUBSET-026 3.4.2.3.3)."""
        self.ambiguous = False
        """It was reported with more than one previous LRBG (SUBSET-026 3.4.2.3.3.7)."""


class TrainPosition:
    """Like the clock, it notes each location that it is asked about and has yet to reach."""

    def __init__(self, configuration: Configuration) -> None:
        self._configuration = configuration
        self._sign = 1.0
        self._offset_m = 0.0
        self._distance_m = 0.0
        self._cycle_distance_m = math.nan
        self._over_reading_m = self._under_reading_m = 0.0
        self._over_base_m = self._under_base_m = 0.0
        self._reported: list[ReferenceGroup] = []

        self.lrbg: ReferenceGroup | None = None
        self.unlinked: UnlinkedReference | None = None
        """Set from an unlinked group up to the next LRBG."""
        self.valid = False
        self.accuracy_m = 0.0
        """That of the LRBG's location."""
        self.accuracy_is_national = False
        self.antenna_to_front_m = configuration.antenna_to_cab_a_m
        self.length_m = 0.0

        self.front_m = self.max_front_m = self.min_front_m = 0.0
        self.speed_ms = self.speed_accuracy_ms = 0.0
        self.standstill = True
        self.running = 1
        """1 if the latest movement was forwards, -1 if backwards."""
        self.forwards_m = self.backwards_m = 0.0
        """All the movement so far, each way."""
        self.acceleration_ms2 = 0.0

        self._front_alarm_m = self._max_alarm_m = self._min_alarm_m = math.inf
        self._speed_alarm_ms = -1.0

    def advance(self, odometry: Odometry) -> bool:
        """Take a cycle's reading. True if something that was waited for may have happened."""
        step_m = (odometry.distance_m - self._cycle_distance_m) * self._sign
        self._cycle_distance_m = odometry.distance_m
        self.speed_ms = abs(odometry.speed_ms)
        self.speed_accuracy_ms = odometry.speed_accuracy_ms
        standstill = self.speed_ms == 0.0
        due = standstill != self.standstill or self.speed_ms < self._speed_alarm_ms
        self.standstill = standstill
        if step_m > 0.0:
            self.forwards_m += step_m
            self.running = 1
        elif step_m < 0.0:
            self.backwards_m -= step_m
            self.running = -1
            due = True
        self.acceleration_ms2 = odometry.acceleration_ms2 * self._sign * self.running
        over_m, under_m = odometry.over_reading_m, odometry.under_reading_m
        return self._place(odometry.distance_m, over_m, under_m) or due

    def visit(self, passage: BalisePassage, odometry: Odometry) -> bool:
        """Go to where the antenna crossed a balise, in the cycle that ends with `odometry`."""
        movement = (odometry.speed_ms or passage.distance_m - self._cycle_distance_m) * self._sign
        if movement > 0 or movement < 0:
            self.running = 1 if movement > 0 else -1
        return self._place(passage.distance_m, passage.over_reading_m, passage.under_reading_m)

    def _place(self, distance_m: float, over_reading_m: float, under_reading_m: float) -> bool:
        self._distance_m = distance_m
        self._over_reading_m = over_reading_m
        self._under_reading_m = under_reading_m
        front_m = self.front_m = distance_m * self._sign + self._offset_m + self.antenna_to_front_m
        if self._sign > 0.0:
            self.max_front_m = front_m + under_reading_m - self._under_base_m
            self.min_front_m = front_m - over_reading_m + self._over_base_m
        else:
            self.max_front_m = front_m + over_reading_m - self._over_base_m
            self.min_front_m = front_m - under_reading_m + self._under_base_m
        return (
            front_m > self._front_alarm_m
            or self.max_front_m > self._max_alarm_m
            or self.min_front_m > self._min_alarm_m
        )

    def _refresh(self) -> None:
        self._place(self._distance_m, self._over_reading_m, self._under_reading_m)

    def clear_alarms(self) -> None:
        self._front_alarm_m = self._max_alarm_m = self._min_alarm_m = math.inf
        self._speed_alarm_ms = -1.0

    def front_passed(self, location_m: float) -> bool:
        if self.front_m > location_m:
            return True
        self._front_alarm_m = min(self._front_alarm_m, location_m)
        return False

    def front_passed_going(self, way: int, location_m: float) -> bool:
        """Backwards needs no alarm, since every step that way brings a review."""
        return self.front_passed(location_m) if way > 0 else self.front_m < location_m

    def max_front_passed(self, location_m: float) -> bool:
        if self.max_front_m > location_m:
            return True
        self._max_alarm_m = min(self._max_alarm_m, location_m)
        return False

    def min_front_passed(self, location_m: float) -> bool:
        if self.min_front_m > location_m:
            return True
        self._min_alarm_m = min(self._min_alarm_m, location_m)
        return False

    def min_antenna_passed(self, location_m: float) -> bool:
        return self.min_front_passed(location_m + self.antenna_to_front_m)

    def min_rear_passed(self, location_m: float) -> bool:
        return self.min_front_passed(location_m + self.length_m)

    def slower_than(self, speed_ms: float) -> bool:
        if self.speed_ms < speed_ms:
            return True
        self._speed_alarm_ms = max(self._speed_alarm_ms, speed_ms)
        return False

    @property
    def antenna_m(self) -> float:
        return self.front_m - self.antenna_to_front_m

    def activate(self, cab: Cab) -> bool:
        """The active cab is the front (SUBSET-026 3.6.1.5). True if that turns the train round."""
        sign = -1.0 if cab is Cab.B else 1.0
        if cab is Cab.NONE or sign == self._sign:
            return False
        self._sign = sign
        self._offset_m = -self._offset_m
        self.running = -self.running
        fitted = self._configuration
        self.antenna_to_front_m = (
            fitted.antenna_to_cab_b_m if cab is Cab.B else fitted.antenna_to_cab_a_m
        )
        for group in self._remembered():
            group.location_m = -group.location_m
            group.facing = -group.facing
            group.passed = -group.passed
        self._refresh()
        return True

    def refer_to(self, group: ReferenceGroup, passage: BalisePassage, accuracy_m: float) -> float:
        """Make a group the LRBG (SUBSET-026 3.6.4.2, 3.6.4.3). Returns how far the train jumps."""
        jump_m = group.location_m - (passage.distance_m * self._sign + self._offset_m)
        self._offset_m += jump_m
        if self.unlinked is not None:
            self.unlinked.end(jump_m)
            self.unlinked = None
        self.accuracy_m = accuracy_m
        self._over_base_m = passage.over_reading_m - accuracy_m - passage.accuracy_m
        self._under_base_m = passage.under_reading_m - accuracy_m - passage.accuracy_m
        last = self.lrbg
        if last is not None and last.identity == group.identity:
            group.previous, group.passed = last.previous, last.passed
            group.facing = group.facing or last.facing
        elif last is not None and self.valid and last.passed == group.passed:
            group.previous = last.identity
        self.lrbg = group
        self.valid = True
        self._refresh()
        return jump_m

    def learn_accuracy(self, accuracy_m: float, national: bool) -> None:
        """How well the LRBG is located, by linking or by Q_NVLOCACC (SUBSET-026 3.6.4.2.3)."""
        self.accuracy_is_national = national
        self._over_base_m += self.accuracy_m - accuracy_m
        self._under_base_m += self.accuracy_m - accuracy_m
        self.accuracy_m = accuracy_m
        self._refresh()

    def note_reported(self) -> None:
        """From now on the RBC may refer to the LRBG (SUBSET-026 3.6.2.2.2 c)."""
        lrbg = self.lrbg
        if lrbg is None or (self._reported and self._reported[-1] is lrbg):
            return
        for earlier in self._reported:
            if earlier.identity == lrbg.identity:
                lrbg.ambiguous = earlier.ambiguous or earlier.previous != lrbg.previous
                self._reported.remove(earlier)
                break
        self._reported.append(lrbg)
        del self._reported[:-REMEMBERED_GROUPS]

    def find(self, identity: GroupId | None) -> ReferenceGroup | None:
        if self.lrbg is not None and self.lrbg.identity == identity:
            return self.lrbg
        return next((each for each in self._remembered() if each.identity == identity), None)

    def _remembered(self) -> list[ReferenceGroup]:
        groups = self._reported[::-1]
        if self.lrbg is not None and self.lrbg not in groups:
            groups.insert(0, self.lrbg)
        return groups

    def invalidate(self) -> None:
        self.valid = False

    def confirm(self) -> None:
        self.valid = self.lrbg is not None

    def forget_if_invalid(self) -> None:
        """SUBSET-026 5.4.3.3"""
        if not self.valid:
            self.lrbg = None
            self._reported.clear()
