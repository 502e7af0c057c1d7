"""The punctual driver's plan for spending the slack before a booked arrival.

The plan has one free figure, the cruising speed: accelerate to it, hold it, coast, and brake for
the stop from a fixed share of it. The driver finds the lowest that is still on time, from route
knowledge and a rough model of the train. The plan is made again every few seconds, which makes up
for whatever the model leaves out, such as a signal check.
"""

import math
from typing import Final

from etcsim.braking.margins import DRIVER_TIME_S
from etcsim.ports import Display
from etcsim.railway.geometry import Path
from etcsim.railway.plan import Call, Mission, Plan
from etcsim.scenario.model.timetable import EARLY_S
from etcsim_onboard.driver.handling import Handling
from etcsim_onboard.driver.lookout import Lookout
from etcsim_onboard.train.border_speeds import SpeedLimit
from etcsim_onboard.train.course import Course
from etcsim_onboard.train.vehicle import Vehicle

_BRAKES_FROM: Final = 0.8
"""The share of the cruising speed that is left after coasting."""
_SHARE_OF_BRAKE: Final = 0.55
"""Less than `Handling` uses, for the time that the brake takes to build up."""
_SHARE_OF_EMERGENCY_BRAKE: Final = 0.6
"""About what ETCS counts on, after its safety factors."""
_ENDS_MATTER_WITHIN_M: Final = 2000.0
_POSITION_ERROR_M: Final = 25.0
"""ETCS takes the train to be about this much nearer to the end than it is."""
_LEAST_BRAKING_MS2: Final = 0.05
_SLOWEST_MS: Final = 1.0
_CELLS: Final = 40
_HALVINGS: Final = 10
_PLANS_EVERY_MS: Final = 5000
_LEFT_TO_THE_BRAKE_M: Final = 10.0
_COASTS_UP_TO: Final = 1.1
"""Up to this multiple of the planned speed, the driver does not brake for the timetable's sake."""
_COASTS_WITHIN_MS: Final = 0.5


class Timekeeping:
    """Holds a train back no more than its booked arrival allows."""

    def __init__(
        self,
        plan: Plan,
        mission: Mission,
        display: Display,
        course: Course,
        lookout: Lookout,
        vehicle: Vehicle,
        max_speed_ms: float,
    ) -> None:
        self._signals = plan.signal_marks
        self._network = mission.network
        self._last_call = mission.calls[-1].index
        self._display = display
        self._room_m = 0.0
        """From the stop to where the train's authority may end."""
        self._course = course
        self._lookout = lookout
        self._vehicle = vehicle
        self._max_speed_ms = max_speed_ms
        self._call = -1
        self._stops = True
        """Whether the train is to stand at that call."""
        self._stale_ms = 0
        self._from_m = 0.0
        self._cell_m = 1.0
        """The way to the stop, from `_from_m`, is cut into cells of this length."""
        self._limits_ms: list[float] = []
        self._climbs_ms2: list[float] = []
        """In each cell, what gravity takes off the acceleration."""
        self._cruise_ms = math.inf
        self._aims_ms: list[float] = []
        """At the start of each cell and at the stop. Empty if there is no time to spare."""

    def hold_back(self, now_ms: int, call: Call, handling: Handling) -> None:
        """Add the wish not to be early to those of this moment."""
        if call.index != self._call or now_ms >= self._stale_ms:
            self._call, self._stale_ms = call.index, now_ms + _PLANS_EVERY_MS
            self._plan((call.arrive_ms - now_ms) / 1000 - EARLY_S, call)
        if not self._aims_ms:
            return
        cell = min(int((self._course.front_m - self._from_m) / self._cell_m), _CELLS)
        aim_ms, speed_ms = self._aims_ms[cell], self._vehicle.speed_ms
        is_time_to_coast = aim_ms < self._cruise_ms and speed_ms > max(
            aim_ms - _COASTS_WITHIN_MS, _BRAKES_FROM * self._cruise_ms
        )
        if is_time_to_coast or speed_ms > aim_ms:
            handling.accelerate_at_most(self._vehicle.coasting_ms2)
            aim_ms *= _COASTS_UP_TO if self._stops else 1.0
        handling.keep_to(aim_ms, speed_ms)

    def _plan(self, left_s: float, call: Call) -> None:
        self._aims_ms, self._stops = [], not call.passes
        if left_s <= 0:
            return
        way = self._network.shortest_path(self._course.position(), call.position)
        if way is None or way.length_m < _LEFT_TO_THE_BRAKE_M:
            return
        self._survey(way)
        self._room_m = max(self._room_beyond_m(way) - _POSITION_ERROR_M, 0.0)
        slow_ms, fast_ms = _SLOWEST_MS, max(self._limits_ms) / _BRAKES_FROM
        if self._running_s(self._coasting_curve(fast_ms)) >= left_s:
            return
        for _ in range(_HALVINGS):
            middle_ms = math.sqrt(slow_ms * fast_ms)
            if self._running_s(self._coasting_curve(middle_ms)) > left_s:
                slow_ms = middle_ms
            else:
                fast_ms = middle_ms
        self._cruise_ms, self._aims_ms = fast_ms, self._coasting_curve(fast_ms)

    def _survey(self, way: Path) -> None:
        self._from_m, self._cell_m = self._course.front_m, way.length_m / _CELLS
        body = self._course.body()
        limits: list[SpeedLimit] = self._lookout.limits_on(body + way, self._from_m - body.length_m)
        self._limits_ms = [self._max_speed_ms] * _CELLS
        for limit in limits:
            for cell in self._cells(limit.from_m - self._from_m, limit.to_m - self._from_m):
                self._limits_ms[cell] = min(self._limits_ms[cell], limit.speed_ms)
        self._climbs_ms2 = [0.0] * _CELLS
        for offset_m, stretch in way:
            to_m = offset_m + stretch.length_m
            for along_m, rising in reversed(self._network.gradients_permille.on_stretch(stretch)):
                self._add_gradient(offset_m + along_m, to_m, rising if stretch.up else -rising)
                to_m = offset_m + along_m

    def _room_beyond_m(self, way: Path) -> float:
        """To the next signal or the line's end, unless the display shows an authority past it.

        Where the train is to go on over plain line, the next signal will have been cleared.
        """
        beyond = self._network.walk(way.end, _ENDS_MATTER_WITHIN_M)
        ends_m = [m for m, signal, up in self._signals.on_path(beyond) if signal.position.up == up]
        ends_m += [beyond.length_m, beyond.length_m]
        junctions_m = [m for m, each in self._network.passages(beyond) if each.node.is_junction]
        if beyond.length_m < _ENDS_MATTER_WITHIN_M - 1:
            junctions_m.append(beyond.length_m)  # The walk ends at facing points.
        is_plain = not junctions_m or ends_m[1] < junctions_m[0]
        room_m = ends_m[1] if is_plain and self._call != self._last_call else ends_m[0]
        given_m = self._display.planning.end_m - self._display.front_m - way.length_m
        return max(room_m, given_m) if given_m < math.inf else room_m

    def _add_gradient(self, from_m: float, to_m: float, permille: float) -> None:
        climb_ms2, cell_m = permille * self._vehicle.gravity_ms2_per_permille, self._cell_m
        for cell in self._cells(from_m, to_m):
            within_m = min(to_m, (cell + 1) * cell_m) - max(from_m, cell * cell_m)
            self._climbs_ms2[cell] += climb_ms2 * within_m / cell_m

    def _cells(self, from_m: float, to_m: float) -> list[int]:
        """Those that a stretch of the way touches."""
        last = math.ceil(min(to_m / self._cell_m, float(_CELLS)))
        return list(range(int(max(from_m, 0.0) / self._cell_m), last))

    def _coasting_curve(self, cruise_ms: float) -> list[float]:
        """The speeds of the plan, worked back from the stop, with no regard to the line's."""
        if not self._stops:
            return [cruise_ms] * (_CELLS + 1)
        brakes_from_ms = _BRAKES_FROM * cruise_ms
        speed_ms, aims_ms = 0.0, [brakes_from_ms] * (_CELLS + 1)
        for cell in range(_CELLS - 1, -1, -1):
            if speed_ms < brakes_from_ms:
                speed_ms = min(self._before_braking_ms(cell, speed_ms), brakes_from_ms)
            else:
                drag_ms2 = max(self._vehicle.resistance_ms2(speed_ms) + self._climbs_ms2[cell], 0.0)
                speed_ms = min(self._changed_ms(speed_ms, drag_ms2), cruise_ms)
                aims_ms[cell] = speed_ms
        return aims_ms

    def _running_s(self, aims_ms: list[float]) -> float:
        """The time to the stop, from the present speed."""
        vehicle, ceilings_ms = self._vehicle, [0.0] * (_CELLS + 1)
        ceilings_ms[_CELLS] = 0.0 if self._stops else aims_ms[_CELLS]
        for cell in range(_CELLS - 1, -1, -1):
            most_ms, after_ms = min(aims_ms[cell], self._limits_ms[cell]), ceilings_ms[cell + 1]
            if after_ms < most_ms:
                most_ms = min(self._before_braking_ms(cell, after_ms), most_ms)
            ceilings_ms[cell] = most_ms
        speed_ms, total_s = min(vehicle.speed_ms, ceilings_ms[0]), 0.0
        for cell in range(_CELLS):
            spare_ms2 = vehicle.traction_ms2(speed_ms) - vehicle.resistance_ms2(speed_ms)
            after_ms = self._changed_ms(speed_ms, spare_ms2 - self._climbs_ms2[cell])
            after_ms = min(min(after_ms, ceilings_ms[cell + 1]), self._limits_ms[cell])
            if speed_ms + after_ms == 0:
                return math.inf
            total_s += 2 * self._cell_m / (speed_ms + after_ms)
            speed_ms = after_ms
        if not self._stops:
            return total_s
        return total_s + self._lost_to_etcs_s(min(aims_ms[_CELLS], self._limits_ms[_CELLS - 1]))

    def _lost_to_etcs_s(self, top_ms: float) -> float:
        """What the permitted speed adds to a stop that is close to the end of authority."""
        brakes, last = self._vehicle.brakes, _CELLS - 1
        lead_s = brakes.emergency_build_up_s + brakes.service_build_up_s + DRIVER_TIME_S
        etcs_ms2 = _SHARE_OF_EMERGENCY_BRAKE * brakes.emergency_ms2(top_ms)
        etcs_ms2 = max(etcs_ms2 + min(self._climbs_ms2[last], 0.0), _LEAST_BRAKING_MS2)
        own_ms2, lost_ms = self._braking_ms2(last, 0.0), etcs_ms2 * lead_s
        curve_m = top_ms * lead_s + top_ms * top_ms / (2 * etcs_ms2) - self._room_m
        reach_m, lost_s = min(curve_m, self._cell_m * _CELLS), 0.0
        if reach_m <= 0:
            return 0.0
        for step in range(_CELLS):  # The steps are shortest at the stop, where the train is slow.
            share = (step + 0.5) / _CELLS
            left_m, step_m = reach_m * share * share, 2 * reach_m * share / _CELLS
            own_ms = min(math.sqrt(2 * own_ms2 * left_m), top_ms)
            squared = lost_ms * lost_ms + 2 * etcs_ms2 * (left_m + self._room_m)
            permitted_ms = max(math.sqrt(squared) - lost_ms, _SLOWEST_MS)
            lost_s += step_m * max(1 / permitted_ms - 1 / own_ms, 0.0)
        return lost_s

    def _before_braking_ms(self, cell: int, after_ms: float) -> float:
        return self._changed_ms(after_ms, self._braking_ms2(cell, after_ms))

    def _braking_ms2(self, cell: int, speed_ms: float) -> float:
        full_ms2 = self._vehicle.brakes.service_ms2(speed_ms) + min(self._climbs_ms2[cell], 0.0)
        return max(_SHARE_OF_BRAKE * full_ms2, _LEAST_BRAKING_MS2)

    def _changed_ms(self, speed_ms: float, acceleration_ms2: float) -> float:
        """The speed one cell further on."""
        return math.sqrt(max(speed_ms * speed_ms + 2 * acceleration_ms2 * self._cell_m, 0.0))
