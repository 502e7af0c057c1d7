"""How a train that enters at speed gets its authority, and is then set going.

It stands a little in rear of its first stop while its driver does Start of Mission. Then it is
drawn over the first balise group, and so comes into Full Supervision as any train does. At the
moment that brings it to the stop on time, it is given its speed at once. Only these movements are
not made by its own traction: the unit, the trackside and the safety monitor know of no difference.
"""

import math
from typing import Final

from etcsim.braking.distances import approach_distance_m, emergency_distance_m
from etcsim.braking.train import BrakingData
from etcsim.errors import InputError
from etcsim.language.national import NationalValues
from etcsim.language.states import Mode
from etcsim.ports import Display, RadioStatus, TrainCommands
from etcsim.railway.plan import Mission, Plan
from etcsim.units import KMH
from etcsim_onboard.driver.calls import CallingPattern
from etcsim_onboard.driver.hindrance import BY_THE_DISPLAY, DRIVING_MODES
from etcsim_onboard.driver.lookout import Lookout
from etcsim_onboard.train.antenna import ANTENNA_TO_FRONT_M
from etcsim_onboard.train.vehicle import CYCLE_S, Vehicle

_DRAWN_MS: Final = 15 * KMH
_SLOWEST_MS: Final = 3 * KMH
_PAST_GROUP_M: Final = 2.0
_READ_WITHIN_S: Final = 1.0
_SIGNAL_AT_GROUP_M: Final = 50.0
_PATIENCE_MS: Final = 60_000
"""If it has no authority so long after it was due, its driver sets off from rest."""
_SETTLES_MS: Final = 300
_BELOW_LIMIT_MS: Final = 0.5 * KMH
_SHARE_OF_BRAKE: Final = 0.6
_REACTION_S: Final = 2.0
_PAST_INDICATION_S: Final = 3.0
"""A driver runs on at least so long beyond the indication before braking."""
_SURVEYED_M: Final = 5000.0

_UNPROTECTED: Final = (Mode.UN, Mode.SN)


class LeadIn:
    """Moves a train until it has been given its speed."""

    def __init__(
        self,
        plan: Plan,
        mission: Mission,
        speed_ms: float,
        braking: BrakingData,
        national: NationalValues,
        vehicle: Vehicle,
        display: Display,
        lookout: Lookout,
        calls: CallingPattern,
        now_ms: int,
    ) -> None:
        self.is_over = False
        self._speed_ms = speed_ms
        self._braking, self._national = braking, national
        self._vehicle = vehicle
        self._display = display
        self._lookout = lookout
        self._calls = calls
        self._due_ms = mission.origin.depart_ms
        self._gives_up_ms = max(self._due_ms, now_ms) + _PATIENCE_MS
        self._unready_ms = now_ms
        self._by_radio = mission.area.rbc is not None

        network, group = plan.network, plan.groups[mission.group]
        self._stop_m = network.distance_m(mission.start, mission.calls[0].position)
        route = plan.routes[mission.route].path
        front_m = route.offset_of(mission.start.track, mission.start.at_m) or 0.0
        last_m = max(route.offset_of(group.position.track, m) or 0.0 for m in group.balises_m)
        self._group_read_m = last_m - front_m + ANTENNA_TO_FRONT_M + _PAST_GROUP_M
        near = mission.body + network.walk(mission.start, _SURVEYED_M)
        self._permille = math.floor(network.lowest_permille(near))
        calls.dwells_until_ms = self._gives_up_ms

    def move(self, now_ms: int, commands: TrainCommands, *, able: bool) -> float:
        """Run for one cycle, and return the distance covered."""
        front_m, mode = self._lookout.front_m(), self._display.mode
        able = able and not (commands.service_brake or commands.emergency_brake)
        to_draw_m = self._group_read_m - front_m
        to_spare_s = (self._due_ms - now_ms) / 1000
        to_spare_s -= (self._stop_m - max(front_m, self._group_read_m)) / self._speed_ms
        is_ready = able and to_draw_m <= 0 and (mode in BY_THE_DISPLAY or mode in _UNPROTECTED)
        if not is_ready:
            self._unready_ms = now_ms
        if now_ms >= self._unready_ms + _SETTLES_MS and to_spare_s <= CYCLE_S:
            return self._set_going(now_ms, self._allowed_ms(now_ms))
        if now_ms >= self._gives_up_ms:
            return self._set_going(now_ms, 0.0)
        drawn_ms = self._drawn_ms() if able and to_draw_m > 0 and mode in DRIVING_MODES else 0.0
        # What a balise group says is the fresher, the later it is read.
        is_time = self._by_radio or (to_spare_s - _READ_WITHIN_S) * drawn_ms < to_draw_m
        self._vehicle.speed_ms = drawn_ms if is_time and self._may_pass_group(now_ms) else 0.0
        return self._vehicle.speed_ms * CYCLE_S

    def _drawn_ms(self) -> float:
        """Within the speed of Staff Responsible, and the curve for the distance to run in it."""
        display, speed_ms = self._display, _DRAWN_MS
        if display.supervised:
            speed_ms = min(speed_ms, display.supervision.mrsp_speed_ms - _BELOW_LIMIT_MS)
        to_end_m = display.planning.end_m - display.front_m
        while speed_ms > _SLOWEST_MS and self._by_etcs_m(speed_ms, 0.0) > to_end_m:
            speed_ms -= KMH
        return speed_ms

    def _may_pass_group(self, now_ms: int) -> bool:
        ahead = self._lookout.next_signal(now_ms)
        is_near = ahead is not None and ahead.offset_m < self._group_read_m + _SIGNAL_AT_GROUP_M
        return ahead is None or not is_near or self._lookout.shows_proceed(ahead.signal)

    def _set_going(self, now_ms: int, speed_ms: float) -> float:
        self.is_over, self._calls.dwells_until_ms = True, now_ms
        self._vehicle.set_going(speed_ms)
        return speed_ms * CYCLE_S

    def _allowed_ms(self, now_ms: int) -> float:
        """The highest speed, up to the booked one, at which the driver has nothing to brake for."""
        lookout, display, front_m = self._lookout, self._display, self._lookout.front_m()
        lookout.look(now_ms)
        supervised = [(at_m - display.front_m, limit) for at_m, limit in display.planning.speeds]
        passed = [each for each in supervised if each[0] <= 0]
        supervised = passed[-1:] + supervised[len(passed) :]
        supervised.append((display.planning.end_m - display.front_m, display.planning.end_speed_ms))
        seen = [(self._calls.stop_m() - front_m, 0.0)]
        for limit in lookout.limits():
            if front_m < limit.to_m and (
                display.mode not in BY_THE_DISPLAY or limit.to_m < self._stop_m
            ):
                seen.append((limit.from_m - front_m, limit.speed_ms))
        if display.mode not in BY_THE_DISPLAY:
            stops_m = [s.offset_m for s in lookout.signals if not lookout.shows_proceed(s.signal)]
            stops_m += [
                math.inf if display.radio is RadioStatus.UP else lookout.borders.radio_from_m
            ]
            seen += [(at_m - front_m, 0.0) for at_m in (*stops_m, lookout.end_m)]
            supervised += [each for each in seen if each[0] + front_m > lookout.borders.etcs_from_m]
        ceiling_ms = min([math.inf, *(limit for at_m, limit in supervised + seen if at_m <= 0)])
        if display.supervised:
            ceiling_ms = min(ceiling_ms, display.supervision.mrsp_speed_ms)
        speed_ms = min(self._speed_ms, ceiling_ms - _BELOW_LIMIT_MS)
        while speed_ms > 0 and not (
            all(self._by_eye_m(speed_ms, to_ms) <= max(at_m, 0.0) for at_m, to_ms in seen)
            and all(self._by_etcs_m(speed_ms, to) <= max(at_m, 0.0) for at_m, to in supervised)
        ):
            speed_ms -= KMH
        return max(speed_ms, 0.0)

    def _by_eye_m(self, speed_ms: float, target_ms: float) -> float:
        """The distance in which the driver slows down where ETCS gives no curve."""
        if speed_ms <= target_ms:
            return 0.0
        vehicle = self._vehicle
        pull_ms2 = max(-self._permille * vehicle.gravity_ms2_per_permille, 0.0)
        braking_ms2 = _SHARE_OF_BRAKE * (vehicle.brakes.service_ms2(speed_ms) - pull_ms2)
        if braking_ms2 <= 0:
            return math.inf
        lost_m = speed_ms * (_REACTION_S + vehicle.brakes.service_build_up_s / 2)
        return lost_m + (speed_ms * speed_ms - target_ms * target_ms) / (2 * braking_ms2)

    def _by_etcs_m(self, speed_ms: float, target_ms: float) -> float:
        """The same below its curve, on the steepest descent ahead."""
        if speed_ms <= target_ms:
            return 0.0
        train, national, permille = self._braking, self._national, min(self._permille, 0)
        try:
            to_stop_m = approach_distance_m(train, national, speed_ms, permille)
            if target_ms > 0:
                return to_stop_m - emergency_distance_m(train, national, target_ms, permille)
        except InputError:
            return _SURVEYED_M
        return to_stop_m - speed_ms * _PAST_INDICATION_S
