"""A table of a train's running times along its way."""

import math
from collections.abc import Callable, Hashable
from typing import Final

from etcsim.bisection import count_below
from etcsim.railway.geometry import SAME_PLACE_M, Path
from etcsim.railway.running import Running
from etcsim.railway.trackside import Trackside
from etcsim.scenario.model.stock import RollingStock
from etcsim_interlocking.traffic.lookahead import Lookahead

_CELL_M: Final = 100.0
_RUNS_KEPT: Final = 200


class Run:
    """The fastest run from a given place and speed, with stops that take no time."""

    def __init__(
        self,
        trackside: Trackside,
        stock: RollingStock,
        way: Path,
        way_from_m: float,
        start: tuple[float, float],
        stops_m: list[float],
        approach_m: Callable[[float], float],
    ) -> None:
        at_m, speed_ms = start
        self.places_m, self.speeds_ms, self._times_s = [at_m], [speed_ms], [0.0]
        for to_m in (*stops_m, way_from_m + way.length_m):
            if to_m <= at_m:
                continue
            # The cells are laid back from the stop, so that braking ends with the last of them.
            rear_m = max(at_m - stock.length_m, way_from_m)
            hop = way.between(rear_m - way_from_m, to_m - way_from_m)
            cells = math.ceil(hop.length_m / _CELL_M)
            cell_m = hop.length_m / cells
            running = Running(trackside, stock, hop, cell_m)
            if to_m in stops_m:
                running.slow_to(hop.length_m - SAME_PLACE_M, 0.0)
            for n in range(math.floor((at_m - rear_m) / cell_m) + 1, cells + 1):
                until_m = to_m if n == cells else rear_m + n * cell_m
                time_s, speed_ms = running.run(at_m - rear_m, until_m - rear_m, speed_ms)
                at_m = until_m
                self.places_m.append(at_m)
                self.speeds_ms.append(speed_ms)
                self._times_s.append(self._times_s[-1] + time_s)
        self._reaches_m: list[float] = []
        """For each of its places, up to where the line must then be clear."""
        reach_m = 0.0
        for index, at_m in enumerate(self.places_m):
            stop = count_below(stops_m, at_m, or_at=False)
            stop_m = stops_m[stop] if stop < len(stops_m) else math.inf
            reach_m = max(reach_m, min(at_m + approach_m(self.speeds_ms[index]), stop_m))
            self._reaches_m.append(reach_m)

    def first_needing_m(self, at_m: float) -> float:
        """Where the train would have to brake if it might not pass a place."""
        return between(self._reaches_m, self.places_m, at_m)

    def time_s(self, at_m: float) -> float:
        """From the start of the run."""
        return between(self.places_m, self._times_s, at_m)

    def place_m(self, time_s: float) -> float:
        return between(self._times_s, self.places_m, time_s)

    def speed_ms(self, at_m: float) -> float:
        return between(self.places_m, self.speeds_ms, at_m)


class Runs:
    """Trains that follow one another begin with the same run, so the last few are kept."""

    def __init__(self, trackside: Trackside, lookahead: Lookahead) -> None:
        self._trackside = trackside
        self._lookahead = lookahead
        self._kept: dict[Hashable, Run] = {}

    def of(
        self,
        stock: RollingStock,
        way: Path,
        way_from_m: float,
        start: tuple[float, float],
        stops_m: list[float],
    ) -> Run:
        key = (id(stock), way.stretches, way_from_m, start, tuple(stops_m))
        run = self._kept.pop(key, None)
        if run is None:
            approach_m = self._lookahead.approach(stock)
            run = Run(self._trackside, stock, way, way_from_m, start, stops_m, approach_m)
        self._kept[key] = run
        if len(self._kept) > _RUNS_KEPT:
            del self._kept[next(iter(self._kept))]
        return run


def between(xs: list[float], ys: list[float], x: float) -> float:
    """Linear interpolation in a table whose `xs` never fall. Beyond its ends it stays level."""
    n = count_below(xs, x, or_at=False)
    if n == 0:
        return ys[0]
    if n == len(xs):
        return ys[-1]
    return ys[n - 1] + (ys[n] - ys[n - 1]) * (x - xs[n - 1]) / (xs[n] - xs[n - 1])
