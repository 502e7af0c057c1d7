"""How far the worst of a scenario's trains needs to stop."""

import math
from collections.abc import Callable
from functools import cache
from itertools import pairwise

from etcsim.braking.distances import emergency_distance_m
from etcsim.braking.train import BrakingData
from etcsim.errors import InputError
from etcsim.language.national import NationalValues
from etcsim.railway.engineering.lines import Way
from etcsim.railway.engineering.site import Site
from etcsim.scenario.braking_data import braking_data
from etcsim.scenario.model.stock import RollingStock
from etcsim.scenario.national_values import national_values

_Curve = Callable[[BrakingData, NationalValues, float, float], float]
"""One of `etcsim.braking.distances`."""


class Stopping:
    def __init__(self, site: Site) -> None:
        scenario = site.scenario
        self._network = site.network
        self.national = national_values(scenario.national_values)
        in_use = dict.fromkeys(train.stock for train in scenario.trains)
        self._descents = cache(self._find_descents)
        stocks = [scenario.rolling_stock[name] for name in in_use]
        self._fleet = [(braking_data(stock), _starting_ms2(stock)) for stock in stocks]

    def distance_m(self, way: Way, s_m: float, speed_ms: float, curve: _Curve) -> float:
        """To stop at a place, on the steepest gradient before it. Infinity if a train cannot."""
        return max(self._needs_m(train, way, s_m, speed_ms, curve) for train, _ in self._fleet)

    def runaway_m(self, way: Way, s_m: float, run_m: float, most_ms: float) -> float:
        """To stop at a place when tripped, after so far under full power from a stand."""
        return max(
            self._needs_m(train, way, s_m, speed_ms, emergency_distance_m)
            for train, acceleration_ms2 in self._fleet
            for speed_ms in [min(math.sqrt(2 * acceleration_ms2 * run_m), most_ms)]
        )

    def _needs_m(
        self, train: BrakingData, way: Way, s_m: float, speed_ms: float, curve: _Curve
    ) -> float:
        speed_ms = min(speed_ms, train.max_speed_ms)
        try:
            level_m = curve(train, self.national, speed_ms, 0)
            from_m = s_m - level_m
            slopes = [each for a_m, b_m, each in self._descents(way) if a_m < s_m and b_m > from_m]
            return curve(train, self.national, speed_ms, min(slopes)) if slopes else level_m
        except InputError:
            return math.inf

    def _find_descents(self, way: Way) -> list[tuple[float, float, int]]:
        """(from, to, whole per mille) of each falling gradient on a way."""
        steps = [
            (way.begin_m + offset_m + along_m, math.floor(permille if stretch.up else -permille))
            for offset_m, stretch in way.between(way.begin_m, way.end_m)
            for along_m, permille in self._network.gradients_permille.on_stretch(stretch)
        ]
        bounded = pairwise([*steps, (way.end_m, 0)])
        return [(from_m, to_m, each) for (from_m, each), (to_m, _) in bounded if each < 0]


def _starting_ms2(stock: RollingStock) -> float:
    return (stock.traction.max_force_kn or stock.traction.effort[0].kn) / stock.mass_t
