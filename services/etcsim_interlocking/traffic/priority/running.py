"""Running times, from a model of the train that is rough enough to be cheap."""

import math
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Final, NamedTuple

from etcsim.railway.geometry import Path
from etcsim.railway.network import Network
from etcsim.scenario.model.stock import RollingStock
from etcsim.units import GRAVITY_MS2, KMH

_CELL_M: Final = 200.0
_PASSENGER_BRAKING_MS2: Final = 0.6
_FREIGHT_BRAKING_MS2: Final = 0.3
"""A little more than drivers use under ETCS."""
_CRAWL_MS: Final = 2.0
"""Even a train that is too weak for a gradient is forecast to get somewhere."""


class Cell(NamedTuple):
    """A piece of track with one speed limit and one gradient."""

    to_m: float
    limit_ms: float
    permille: float


def cells_of(network: Network, path: Path) -> list[Cell]:
    """A path, cut short enough for the acceleration in each piece to be taken as even."""
    limits = network.speeds_ms.on_path(path)
    points_ms = {at_m: passage.speed_ms for at_m, passage in network.passages(path)}
    count = math.ceil(path.length_m / _CELL_M)
    cuts_m = {path.length_m * n / count for n in range(count)}
    cuts_m.update(points_ms, (at_m for at_m, _ in limits), [path.length_m])
    starts_m, cells = [at_m for at_m, _ in limits], []
    for from_m, to_m in pairwise(sorted(cuts_m)):
        middle_m = (from_m + to_m) / 2
        place = path.position_at(middle_m)
        rising = network.gradients_permille.ahead_of(place)
        line_ms = limits[max(bisect_left(starts_m, middle_m) - 1, 0)][1]
        limit_ms = min(line_ms, points_ms.get(from_m, math.inf))
        cells.append(Cell(to_m, limit_ms, rising if place.up else -rising))
    return cells


class Run:
    """The fastest run over some cells from a given speed, with stops that take no time."""

    def __init__(
        self,
        stock: RollingStock,
        from_m: float,
        speed_ms: float,
        cells: Iterable[Cell],
        stops_m: Sequence[float],
    ) -> None:
        self.places_m, limits_ms, slopes = [from_m], [speed_ms], [0.0]
        stops = [at_m for at_m in reversed(stops_m) if at_m > from_m]
        for to_m, limit_ms, permille in cells:
            ends = []
            while stops and stops[-1] <= to_m:
                at_m = stops.pop()
                ends += [((self.places_m[-1] + at_m) / 2, limit_ms), (at_m, 0.0)]
            limits_ms[-1] = min(limits_ms[-1], limit_ms) if to_m > from_m else limits_ms[-1]
            for at_m, end_ms in (*ends, (to_m, limit_ms)):
                if at_m > self.places_m[-1]:
                    self.places_m.append(at_m)
                    limits_ms.append(min(end_ms, stock.max_speed_kmh * KMH))
                    slopes.append(permille)
        self.speeds_ms = self._speeds_ms(stock, limits_ms, slopes)
        self._times_s = [0.0]
        for (a_m, b_m), speeds_ms in zip(
            pairwise(self.places_m), pairwise(self.speeds_ms), strict=True
        ):
            mean_ms = max(math.fsum(speeds_ms) / 2, _CRAWL_MS)
            self._times_s.append(self._times_s[-1] + (b_m - a_m) / mean_ms)

    def time_s(self, at_m: float) -> float:
        """From the start of the run."""
        return between(self.places_m, self._times_s, at_m)

    def place_m(self, time_s: float) -> float:
        return between(self._times_s, self.places_m, time_s)

    def speed_ms(self, at_m: float) -> float:
        return between(self.places_m, self.speeds_ms, at_m)

    def _speeds_ms(
        self, stock: RollingStock, limits_ms: list[float], slopes: list[float]
    ) -> list[float]:
        is_passenger = stock.brakes.position == "passenger_p"
        braking_ms2 = _PASSENGER_BRAKING_MS2 if is_passenger else _FREIGHT_BRAKING_MS2
        speeds_ms, lengths_m = limits_ms, [b - a for a, b in pairwise(self.places_m)]
        for n in reversed(range(len(lengths_m))):
            before_ms = math.sqrt(speeds_ms[n + 1] ** 2 + 2 * braking_ms2 * lengths_m[n])
            speeds_ms[n] = min(speeds_ms[n], before_ms)
        for n, length_m in enumerate(lengths_m):
            gain_ms2 = _acceleration_ms2(stock, speeds_ms[n], slopes[n + 1])
            after_ms = math.sqrt(max(speeds_ms[n] ** 2 + 2 * gain_ms2 * length_m, _CRAWL_MS**2))
            speeds_ms[n + 1] = min(speeds_ms[n + 1], after_ms)
        return speeds_ms


def between(xs: Sequence[float], ys: Sequence[float], x: float) -> float:
    """Linear interpolation in a table whose `xs` never fall. Beyond its ends it stays level."""
    n = bisect_left(xs, x)
    if n in (0, len(xs)):
        return ys[n and -1]
    return ys[n - 1] + (ys[n] - ys[n - 1]) * (x - xs[n - 1]) / (xs[n] - xs[n - 1])


def _acceleration_ms2(stock: RollingStock, speed_ms: float, permille: float) -> float:
    traction, drag = stock.traction, stock.resistance
    if traction.max_force_kn and traction.max_power_kw:
        force_kn = min(traction.max_force_kn, traction.max_power_kw / max(speed_ms, 1.0))
    else:
        effort = traction.effort
        force_kn = between([p.kmh for p in effort], [p.kn for p in effort], speed_ms / KMH)
    force_kn -= (drag.a_n + speed_ms * (drag.b_n_per_ms + speed_ms * drag.c_n_per_ms2)) / 1000
    inertia = 1 + (stock.rotating_mass_percent or 0) / 100
    return (force_kn / stock.mass_t - GRAVITY_MS2 * permille / 1000) / inertia
