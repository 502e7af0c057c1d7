"""The speed limits and gradients of the real track, along a train's way."""

from bisect import bisect_right
from collections.abc import Iterator
from math import inf
from typing import Final, get_args

from etcsim.railway.plan import Plan
from etcsim.scenario.model.layout import SpeedStep
from etcsim.scenario.model.stock import RollingStock
from etcsim.scenario.model.values import AxleLoad
from etcsim.units import KMH
from etcsim_recorder.monitor.derailments import passages
from etcsim_recorder.monitor.trace import Trace

_AXLE_LOADS: Final = get_args(AxleLoad)

Limit = tuple[float, float, float]
"""From which run, to which run, and the speed in m/s."""


class Line:
    """Reads the scenario's own tables, not what engineering made of them for ETCS."""

    def __init__(self, plan: Plan) -> None:
        self._network = plan.network
        self._tracks = {track.id: track for track in plan.scenario.tracks}
        self._speeds_from_m = {t.id: [s.from_m for s in t.speeds] for t in plan.scenario.tracks}
        self._slopes_from_m = {t.id: [g.from_m for g in t.gradients] for t in plan.scenario.tracks}
        self.steepest_permille = max(
            abs(step.permille) for track in plan.scenario.tracks for step in track.gradients
        )

    def limits(
        self, trace: Trace, stock: RollingStock, from_run_m: float, to_run_m: float
    ) -> Iterator[Limit]:
        """The limits of track and points that touch a part of a train's way, each in full."""
        for leg, low_m, high_m in trace.pieces(from_run_m, to_run_m):
            track, starts_m = self._tracks[leg.track], self._speeds_from_m[leg.track]
            for index in _touching(starts_m, low_m, high_m):
                end_m = starts_m[index + 1] if index + 1 < len(starts_m) else track.length_m
                first_m, last_m = sorted((leg.run_m(starts_m[index]), leg.run_m(end_m)))
                yield first_m, last_m, _limit_kmh(track.speeds[index], stock) * KMH
        for run_m, passage in passages(self._network, trace):
            if from_run_m <= run_m <= to_run_m and passage.speed_ms < inf:
                yield run_m, run_m, passage.speed_ms

    def fall_permille(self, trace: Trace, from_run_m: float, to_run_m: float) -> float:
        """The steepest descent on the known part of a stretch of a train's way."""
        return max(
            (
                self._tracks[leg.track].gradients[index].permille * (1 if leg.down else -1)
                for leg, low_m, high_m in trace.pieces(from_run_m, to_run_m)
                for index in _touching(self._slopes_from_m[leg.track], low_m, high_m)
            ),
            default=0,
        )


def _touching(starts_m: list[float], low_m: float, high_m: float) -> range:
    return range(max(bisect_right(starts_m, low_m) - 1, 0), bisect_right(starts_m, high_m))


def _limit_kmh(step: SpeedStep, stock: RollingStock) -> float:
    """The limit for one kind of train (SUBSET-026 3.11.3.2, 3.11.4)."""
    cants = [mm for mm in step.by_cant_deficiency_mm if mm <= stock.cant_deficiency_mm]
    loads = _AXLE_LOADS[: _AXLE_LOADS.index(stock.axle_load) + 1]
    return min(
        step.by_cant_deficiency_mm[max(cants)] if cants else step.kmh,
        step.by_category.get(stock.brakes.position, inf),
        *(kmh for load, kmh in step.by_axle_load.items() if load in loads),
    )
