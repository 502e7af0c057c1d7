"""The falling gradients ahead, which a driver knows and brakes earlier for."""

import math
from typing import Final, NamedTuple

from etcsim.railway.network import Network
from etcsim_onboard.train.course import Course
from etcsim_onboard.train.lineside import Lineside

_FRESH_FOR_M: Final = 250.0


class Descent(NamedTuple):
    """Between two offsets of the course."""

    from_m: float
    to_m: float
    permille: float


class Descents:
    """Rising gradients count as level: the driver does not rely on them to stop."""

    def __init__(
        self, network: Network, lineside: Lineside, course: Course, reach_m: float
    ) -> None:
        self.reach_m = reach_m
        self._network = network
        self._lineside = lineside
        self._course = course
        self._descents: list[Descent] = []
        self._stale_m = -math.inf

    def mean_permille(self, distance_m: float) -> float:
        """The fall under the whole train, averaged over a run of that distance from here."""
        front_m = self._course.front_m
        if front_m >= self._stale_m:
            self._look()
        total = 0.0
        for each in self._descents:
            run_m = self._run_on(each, front_m + distance_m) - self._run_on(each, front_m)
            total += each.permille * run_m
        return total / distance_m

    def _run_on(self, descent: Descent, front_m: float) -> float:
        """How far the train's mass has run on a descent, on average, with its front there."""
        rear_m = front_m - self._course.length_m
        return (_area(descent, front_m) - _area(descent, rear_m)) / self._course.length_m

    def _look(self) -> None:
        course, network = self._course, self._network
        self._stale_m = course.front_m + _FRESH_FOR_M
        body = course.body()
        way = body + network.walk(body.end, self.reach_m + _FRESH_FOR_M, self._lineside.lie_of)
        rear_m = course.front_m - body.length_m
        self._descents = []
        for offset_m, stretch in way:
            start_m, to_m = rear_m + offset_m, rear_m + offset_m + stretch.length_m
            for along_m, rising in reversed(network.gradients_permille.on_stretch(stretch)):
                falling = -rising if stretch.up else rising
                if falling > 0:
                    self._descents.append(Descent(start_m + along_m, to_m, falling))
                to_m = start_m + along_m


def _area(descent: Descent, at_m: float) -> float:
    """The integral, up to a place, of how much of the descent lies before each point."""
    since_start_m, since_end_m = max(at_m - descent.from_m, 0.0), max(at_m - descent.to_m, 0.0)
    return (since_start_m * since_start_m - since_end_m * since_end_m) / 2
