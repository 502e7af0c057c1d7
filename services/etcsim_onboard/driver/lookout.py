"""What a driver sees from the cab, and knows of the route."""

import math
from typing import Final

from etcsim.railway.features import Placed
from etcsim.railway.geometry import Path, Position
from etcsim.railway.plan import Plan, Platform
from etcsim.railway.trackside import Signal
from etcsim.scenario.model.features import LevelCrossing
from etcsim.units import KMH
from etcsim_onboard.driver.sight import Borders, GuardAhead, PlatformChoice, Sight, SignalAhead
from etcsim_onboard.train.border_speeds import SpeedLimit
from etcsim_onboard.train.course import Course
from etcsim_onboard.train.lineside import Lineside

_FRESH_FOR_M: Final = 100.0
_SHORT_OF_OBSTACLE_M: Final = 30.0
_FRESH_FOR_MS: Final = 3000
_SIGNAL_IS_THE_END_M: Final = 50.0
_GROUP_IS_READ_M: Final = 4.0
"""How far the front is beyond a balise when the antenna has read it."""


class Lookout:
    """The way ahead as the points lie, in the offsets of the course.

    It reaches as far as the train needs to stop, as distant signals, speed boards and written
    orders see to.
    """

    def __init__(self, plan: Plan, lineside: Lineside, course: Course, reach_m: float) -> None:
        self.end_m = math.inf
        """Where the line ends, points are not set for the train, or it must stop for vehicles."""
        self.sees_obstacle = False
        self.host = ""
        self.host_m = math.inf
        """The train that this one is to join, and where its rear is once it stands ready."""
        self.has_permission = False
        """From taking down one of the signaller's until the train has an authority again."""
        self.entered_ms = math.inf
        """The speed that the driver last entered for this move in Staff Responsible."""
        self._plan = plan
        self._lineside = lineside
        self._course = course
        self.length_m = course.length_m
        self._reach_m = reach_m + _FRESH_FOR_M
        self._sight: Sight | None = None
        self._choice: PlatformChoice | None = None
        self._stale_m = -math.inf
        self._stale_ms = 0
        self._limits: list[SpeedLimit] | None = None
        self._features: list[Placed] | None = None
        self._orders_read = 0

    @property
    def signals(self) -> list[SignalAhead]:
        """Those on the way as it was last seen."""
        return [] if self._sight is None else self._sight.signals()

    @property
    def borders(self) -> Borders:
        """Those on the way as it was last seen."""
        return Borders() if self._sight is None else self._sight.borders()

    def may_leave_etcs(self) -> bool:
        """Whether the network has any track without ETCS."""
        return self._lineside.has_unfitted_track

    def may_meet_level_1(self) -> bool:
        """Whether the network has any signal with an LEU."""
        return self._lineside.has_level_1_signals

    def level_1_signal_m(self) -> float:
        """Where the first such signal ahead is."""
        return next((at_m for at_m, signal in self.signals if signal.group), math.inf)

    def front_m(self) -> float:
        return self._course.front_m

    def place(self) -> tuple[str, float]:
        """The track under the front end, and the position on it."""
        return self._course.front()

    def offset_of(self, place: Position) -> float:
        """Where the train will meet a place if it takes the shortest way; infinity if never."""
        course = self._course
        return course.front_m + self._plan.network.distance_m(course.position(), place)

    def platform_ahead(self, platforms: tuple[Platform, ...], now_ms: int) -> Platform | None:
        """The first that the points ahead lead to, or else the best that is still to be had."""
        sight, choice = self.look(now_ms), self._choice
        if choice is None or choice.platforms is not platforms:
            choice = self._choice = PlatformChoice(self._plan.network, platforms)
        platform = sight.platform(choice, self._course.front_m)
        return platform or choice.best_beyond(
            self._plan.network.walked(self._course.position(), 0.0)
        )

    def lowest_permille(self) -> float:
        """The steepest descent on the way as it was last seen."""
        return 0.0 if self._sight is None else self._sight.lowest_permille()

    def signal(self, name: str) -> Signal | None:
        return self._plan.signals.get(name)

    def staff_responsible_ms(self) -> float:
        """The speed limit in that mode: the national one, unless the driver has entered less."""
        return min(self.national_staff_responsible_ms(), self.entered_ms)

    def national_staff_responsible_ms(self) -> float:
        return self._plan.national_values.V_NVSTFF * KMH

    def lowest_limit_ms(self, now_ms: int, end_m: float) -> float:
        """Of the line and of written orders, up to that offset; without one, as far as is seen."""
        sight, lowest_ms = self.look(now_ms), math.inf
        way = sight.way()
        if (unseen_m := end_m - sight.rear_m - way.length_m) > 0 and end_m < math.inf:
            way += self._plan.network.walk(way.end, unseen_m, self._lineside.lie_of)
        for limit in self._track_limits_on(way, sight.rear_m):
            if limit.from_m < end_m and limit.to_m > self._course.front_m:
                lowest_ms = min(lowest_ms, limit.speed_ms)
        return lowest_ms

    def on_sight_ms(self) -> float:
        """The same for On Sight."""
        return self._plan.national_values.V_NVONSIGHT * KMH

    def may_meet_timers(self) -> bool:
        """Whether any authority on the network has a section timer or an overlap timer."""
        return self._lineside.has_timers

    def section_timer_s(self) -> int | None:
        """How long an authority beyond the next signal lasts, on a line where that is limited."""
        return self._plan.engineering.section_timer_s

    def tracks_entered(self) -> int:
        """When this changes, the shortest way may have."""
        return self._course.tracks_entered

    def shows_proceed(self, signal: Signal) -> bool:
        """A route into moving block may have trains in it, so only an RBC can lead on into it."""
        route = self._lineside.route_from(signal.id)
        return bool(route) and not (self.has_permission and self._plan.routes[route].moving_block)

    def is_proceed_at(self, end_m: float) -> bool:
        """Whether an authority that ends there ends at a signal that now shows proceed."""
        return any(
            abs(ahead.offset_m - end_m) < _SIGNAL_IS_THE_END_M and self.shows_proceed(ahead.signal)
            for ahead in self.signals
        )

    def next_signal(self, now_ms: int) -> SignalAhead | None:
        self.look(now_ms)
        for ahead in self.signals:
            if ahead.offset_m >= self._course.front_m:
                return ahead
        return None

    def guards(self, now_ms: int) -> list[GuardAhead]:
        """Those that the train has yet to read, the nearest first."""
        front_m = self._course.front_m
        guards = self.look(now_ms).guards()
        return [guard for guard, last_m in guards if last_m + _GROUP_IS_READ_M > front_m]

    def look(self, now_ms: int) -> Sight:
        """Bring the way, its signals and its end up to date."""
        front_m, sight = self._course.front_m, self._sight
        if sight is not None and front_m < self._stale_m and now_ms < self._stale_ms:
            return sight
        self._stale_m, self._stale_ms = front_m + _FRESH_FOR_M, now_ms + _FRESH_FOR_MS
        body = self._course.body_within()
        front = body[0].position_at(body[2])
        ahead = self._plan.network.walked(front, self._reach_m, self._lineside.lie_of)
        self.end_m = front_m + ahead.length_m if ahead.length_m < self._reach_m - 1 else math.inf
        if self.host and self.host_m > front_m:
            self.host_m = front_m + self._lineside.obstacle_on(ahead, self.host, only=True)
        obstacle_m = front_m + self._lineside.obstacle_on(ahead, self.host) - _SHORT_OF_OBSTACLE_M
        self.sees_obstacle, self.end_m = obstacle_m < self.end_m, min(obstacle_m, self.end_m)
        self._features, self._limits = None, None
        if sight is None or not sight.is_of(body, ahead, front_m):
            self._sight = sight = Sight(self._plan, body, ahead, front_m)
        return sight

    def limits(self) -> list[SpeedLimit]:
        """Those on the way as it was last seen. A driver whom ETCS guides seldom asks."""
        if self._limits is None or self._orders_read != self._lineside.orders:
            self._orders_read, sight = self._lineside.orders, self._sight
            self._limits = [] if sight is None else self.limits_on(sight.way(), sight.rear_m)
        return self._limits

    def features(self) -> list[Placed]:
        """Those on the way as it was last seen, from the train's rear on."""
        if self._features is None:
            sight, features = self._sight, self._lineside.features
            self._features = [] if sight is None else features.on_path(sight.way(), sight.rear_m)
        return self._features

    def limits_on(self, way: Path, rear_m: float) -> list[SpeedLimit]:
        """Those on any way that begins at the train's rear, which is at that offset."""
        limits = self._track_limits_on(way, rear_m)
        if self._lineside.border_speeds is not None:
            limits += self._lineside.border_speeds.on(way, rear_m, self._course.length_m)
        return limits

    def _track_limits_on(self, way: Path, rear_m: float) -> list[SpeedLimit]:
        limits, length_m = self._permanent_limits_on(way, rear_m), self._course.length_m
        for offset_m, stretch in way:
            for from_m, to_m, speed_ms in self._lineside.restrictions_on(stretch):
                start_m = rear_m + offset_m
                limits.append(SpeedLimit(start_m + from_m, start_m + to_m + length_m, speed_ms))
        for it in self._lineside.features.on_path(way, rear_m):
            if isinstance(it.feature, LevelCrossing) and self._lineside.has_failed(it.feature.id):
                limits.append(SpeedLimit(it.from_m, it.to_m, it.feature.kmh * KMH))
        return limits

    def _permanent_limits_on(self, way: Path, rear_m: float) -> list[SpeedLimit]:
        network, length_m = self._plan.network, self._course.length_m
        steps = network.speeds_ms.on_path(way)
        ends_m = [offset_m for offset_m, _ in steps[1:]] + [math.inf]
        return [
            SpeedLimit(rear_m + offset_m, rear_m + end_m + length_m, speed_ms)
            for (offset_m, speed_ms), end_m in zip(steps, ends_m, strict=True)
        ] + [
            SpeedLimit(rear_m + offset_m, rear_m + offset_m + length_m, passage.speed_ms)
            for offset_m, passage in network.passages(way)
            if passage.speed_ms < math.inf
        ]
