"""A running time calculation: how quickly a train could cover its way if nothing hindered it.

It knows the train's traction and brakes, and the line's permanent speeds and gradients. It leaves
out Start of Mission and ends of authority, so a simulated train takes a few seconds longer.
"""

import math
from bisect import bisect_right
from itertools import accumulate
from typing import Final

from etcsim.braking.margins import DRIVER_TIME_S
from etcsim.braking.nominal import NominalBrakes
from etcsim.language.states import Level
from etcsim.railway.geometry import Path
from etcsim.railway.trackside import Trackside
from etcsim.railway.traction import Dynamics
from etcsim.scenario.braking_data import braking_data
from etcsim.scenario.model.stock import RollingStock
from etcsim.scenario.national_values import national_values
from etcsim.units import KMH

_CELL_M: Final = 20.0
_DUST: Final = 1e-9
"""Of a cell: a place that is rounded to just short of a boundary is on it."""
_BELOW_LIMIT_MS: Final = 0.5 * KMH
_SHARE_OF_BRAKE: Final = 0.7
"""A driver plans with this much of the service brake, and ETCS with about so much of the other."""
_LEAST_BRAKING_MS2: Final = 0.05
_CRAWL_MS: Final = 0.5
"""A train that is too weak for a gradient is taken to keep this speed."""


class Running:
    """One train on one way. Offsets are those of its front end along that way."""

    def __init__(
        self, trackside: Trackside, stock: RollingStock, way: Path, cell_m: float = _CELL_M
    ) -> None:
        """With longer cells it is quicker, and each speed limit begins up to a cell early."""
        self._cell_m = cell_m
        self._dynamics = Dynamics(stock)
        national = national_values(trackside.national_values)
        self._brakes = NominalBrakes(braking_data(stock), national)
        points = math.ceil(way.length_m / self._cell_m) + 2
        self._climbs_ms2 = [
            permille * self._dynamics.gravity_ms2_per_permille
            for permille in _gradients_under(trackside, way, stock.length_m, cell_m, points)
        ]
        self._ceilings_ms = [stock.max_speed_kmh * KMH - _BELOW_LIMIT_MS] * points
        self._lead_s = DRIVER_TIME_S + self._brakes.service_build_up_s
        areas = trackside.area_profile.on_path(way)
        has_curves = all(area.level not in (Level.ZERO, Level.NTC) for _, area in areas)
        lead_s = self._lead_s + (self._brakes.emergency_build_up_s if has_curves else 0.0)
        for from_m, to_m, limit_ms in _limits(trackside, stock, way, national.unfitted_speed_ms):
            first = max(int((from_m - lead_s * limit_ms) / self._cell_m), 0)
            for index in range(first, min(int((to_m + stock.length_m) / self._cell_m) + 1, points)):
                self._ceilings_ms[index] = min(self._ceilings_ms[index], limit_ms - _BELOW_LIMIT_MS)
        for index in range(points - 1, 0, -1):
            if self._ceilings_ms[index] < self._ceilings_ms[index - 1]:
                self._brake_to(index, self._ceilings_ms[index], self._cell_m, lead_s * has_curves)

    def slow_to(self, at_m: float, speed_ms: float) -> None:
        """Have the train brake so as to be no faster at a place, where its run ends."""
        index = self._index(at_m) + 1
        self._ceilings_ms[index] = min(self._ceilings_ms[index], speed_ms)
        before_m = max(at_m - (index - 1) * self._cell_m, 0.0)
        while index and self._brake_to(index, self._ceilings_ms[index], before_m):
            index, before_m = index - 1, self._cell_m

    def run(self, from_m: float, to_m: float, speed_ms: float) -> tuple[float, float]:
        """The time between two places from a speed at the first, and the speed at the second."""
        dynamics, ceilings_ms, time_s = self._dynamics, self._ceilings_ms, 0.0
        while from_m < to_m:
            index = self._index(from_m)
            until_m = min((math.floor(from_m / self._cell_m + _DUST) + 1) * self._cell_m, to_m)
            share = min(until_m / self._cell_m - index, 1.0)
            ceiling = (1 - share) * ceilings_ms[index] ** 2 + share * ceilings_ms[index + 1] ** 2
            spare_ms2 = dynamics.traction_ms2(speed_ms) - dynamics.resistance_ms2(speed_ms)
            squared = speed_ms**2 + 2 * (spare_ms2 - self._climbs_ms2[index]) * (until_m - from_m)
            after_ms = math.sqrt(max(min(squared, ceiling), _CRAWL_MS**2))
            time_s += 2 * (until_m - from_m) / (speed_ms + after_ms)
            from_m, speed_ms = until_m, after_ms
        return time_s, speed_ms

    def ceiling_ms(self, at_m: float) -> float:
        """The highest speed at a place that keeps to the limits there and ahead."""
        return self._ceilings_ms[self._index(at_m)]

    def braking_m(self, speed_ms: float) -> float:
        """To a stand on level track, with the driver's and the brake's delay."""
        braking_ms2 = _SHARE_OF_BRAKE * self._brakes.service_ms2(speed_ms)
        return speed_ms * (self._lead_s + speed_ms / (2 * braking_ms2))

    def _index(self, at_m: float) -> int:
        return min(max(int(at_m / self._cell_m + _DUST), 0), len(self._ceilings_ms) - 2)

    def _brake_to(self, index: int, speed_ms: float, before_m: float, lead_s: float = 0.0) -> bool:
        """Lower the ceiling before one point, and say whether it was any higher.

        With `lead_s`, it is the permitted speed of ETCS, which counts on the brake so much later.
        """
        full_ms2 = self._brakes.service_ms2(speed_ms) + min(self._climbs_ms2[index], 0.0)
        braking_ms2 = max(_SHARE_OF_BRAKE * full_ms2, _LEAST_BRAKING_MS2)
        if lead_s:
            safe_ms2 = _SHARE_OF_BRAKE * self._brakes.emergency_ms2(speed_ms)
            safe_ms2 = max(safe_ms2 + min(self._climbs_ms2[index], 0.0), _LEAST_BRAKING_MS2)
            braking_ms2 = min(braking_ms2, safe_ms2 * speed_ms / (speed_ms + safe_ms2 * lead_s))
        before_ms = math.sqrt(speed_ms**2 + 2 * braking_ms2 * before_m)
        is_lower = before_ms < self._ceilings_ms[index - 1]
        if is_lower:
            self._ceilings_ms[index - 1] = before_ms
        return is_lower


def _limits(
    trackside: Trackside, stock: RollingStock, way: Path, unfitted_ms: float
) -> list[tuple[float, float, float]]:
    """From where, to where, and the speed."""
    limits = [
        (offset_m, offset_m, passage.speed_ms)
        for offset_m, passage in trackside.network.passages(way)
        if passage.speed_ms < math.inf
    ]
    for offset_m, stretch in way:
        steps = trackside.track(stretch.track).speeds
        for index, step in enumerate(steps):
            to_m = steps[index + 1].from_m if index + 1 < len(steps) else math.inf
            low_m, high_m = max(step.from_m, stretch.low_m), min(to_m, stretch.high_m)
            if low_m < high_m:
                near_m, far_m = (low_m, high_m) if stretch.up else (high_m, low_m)
                limits.append(
                    (
                        offset_m + abs(near_m - stretch.from_m),
                        offset_m + abs(far_m - stretch.from_m),
                        stock.line_speed_kmh(step, up=stretch.up) * KMH,
                    )
                )
    areas = trackside.area_profile.on_path(way)
    for (from_m, area), to_m in zip(
        areas, [*(m for m, _ in areas[1:]), way.length_m], strict=False
    ):
        if area.level is Level.ZERO:
            limits.append((from_m, to_m - stock.length_m, unfitted_ms))
    return limits


def _gradients_under(
    trackside: Trackside, way: Path, length_m: float, cell_m: float, points: int
) -> list[float]:
    """The mean under the train, with its front at each point of the grid."""
    steps = [(0.0, 0.0)] + [
        (offset_m + along_m, rising if stretch.up else -rising)
        for offset_m, stretch in way
        for along_m, rising in trackside.network.gradients_permille.on_stretch(stretch)
    ]
    from_m = [at_m for at_m, _ in steps]
    rises = (each * (to_m - at_m) for (at_m, each), to_m in zip(steps, from_m[1:], strict=False))
    heights = list(accumulate(rises, initial=0.0))

    def height(at_m: float) -> float:
        index = bisect_right(from_m, at_m) - 1
        return heights[index] + steps[index][1] * (at_m - from_m[index]) if at_m > 0 else 0.0

    if not any(permille for _, permille in steps):
        return [0.0] * points
    fronts_m = (index * cell_m for index in range(points))
    return [(height(m) - height(m - length_m)) / length_m for m in fronts_m]
