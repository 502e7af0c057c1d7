"""How far the worst of a scenario's trains needs to stop."""

import math
from collections.abc import Callable

from etcsim.braking.train import BrakingData
from etcsim.errors import InputError
from etcsim.language.national import NationalValues
from etcsim.railway.engineering.lines import Way
from etcsim.railway.engineering.site import Site
from etcsim.scenario.braking_data import braking_data
from etcsim.scenario.national_values import national_values

_Curve = Callable[[BrakingData, NationalValues, float, float], float]
"""One of `etcsim.braking.distances`."""


class Stopping:
    def __init__(self, site: Site) -> None:
        scenario = site.scenario
        self._network = site.network
        self.national = national_values(scenario.national_values)
        in_use = dict.fromkeys(train.stock for train in scenario.trains)
        self._fleet = [braking_data(scenario.rolling_stock[name]) for name in in_use]

    def distance_m(self, way: Way, s_m: float, speed_ms: float, curve: _Curve) -> float:
        """To stop at a place, on the steepest gradient before it. Infinity if a train cannot."""
        level_m = self._distance_m(speed_ms, 0, curve)
        approach = way.between(max(s_m - level_m, way.begin_m), s_m)
        slopes = [
            permille if stretch.up else -permille
            for stretch in approach.stretches
            for _, permille in self._network.gradients_permille.on_stretch(stretch)
        ]
        return self._distance_m(speed_ms, math.floor(min([0.0, *slopes])), curve)

    def _distance_m(self, speed_ms: float, permille: int, curve: _Curve) -> float:
        try:
            return max(
                curve(train, self.national, min(speed_ms, train.max_speed_ms), permille)
                for train in self._fleet
            )
        except InputError:
            return math.inf
