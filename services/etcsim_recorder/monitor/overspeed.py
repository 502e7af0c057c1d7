"""A train that is faster than a sound ETCS could have let it get."""

from math import inf
from typing import Final

from etcsim.scenario.model.national import NationalValues
from etcsim.scenario.model.stock import RollingStock
from etcsim.units import KMH
from etcsim_recorder.monitor.allowance import (
    intervention_margin_ms,
    stopping_distance_m,
    top_speed_ms,
)
from etcsim_recorder.monitor.line import Limit, Line
from etcsim_recorder.monitor.trace import Finding, Trace

KNOWS_THE_LINE: Final = frozenset({"FS", "OS", "LS"})
"""The modes that supervise an authority and its speed profile (SUBSET-026 4.5.2)."""

_UNSUPERVISED: Final = frozenset({"SN", "NL", "SL", "IS", "NP"})
_BRAKE_RUN_S: Final = 30
"""A descent that ended longer ago than this cannot be why a train is still too fast."""


class SpeedWatch:
    """Watches one train. It looks at the line again only where a limit begins or ends."""

    def __init__(self, trace: Trace, stock: RollingStock, line: Line, nv: NationalValues) -> None:
        self._trace, self._stock, self._line, self._national = trace, stock, line, nv
        self._mode_ms = stock.max_speed_kmh * KMH
        self._line_known_from_m = inf
        self._temporary: dict[int, Limit] = {}
        self._limit_ms = inf
        self._excused_to_m = -inf
        self._speeding = False
        self.calm_ms = inf
        self.calm_to_m = -inf
        """Up to `calm_ms` and short of this run, there is nothing to judge."""

    def enter_mode(self, mode: str) -> None:
        """A new ceiling may be below the train's speed, so it gets the room to brake."""
        if mode == "TR":
            return
        if mode not in KNOWS_THE_LINE:
            self._line_known_from_m = inf
            self._temporary.clear()
        elif self._line_known_from_m == inf:
            self._line_known_from_m = self._trace.run_m
        nv, top_kmh = self._national, self._stock.max_speed_kmh
        ceilings_kmh = {"SR": nv.V_NVSTFF, "SH": nv.V_NVSHUNT, "UN": nv.V_NVUNFIT}
        kmh = inf if mode in _UNSUPERVISED else min(ceilings_kmh.get(mode, inf), top_kmh)
        self._mode_ms = kmh * KMH
        self._look_ahead()
        if self._trace.speed_ms > self._limit_ms:
            self._excused_to_m = self._can_stop_by_m()
        self.calm_to_m = -inf

    def restrict(self, identity: int, limit: Limit) -> None:
        """A temporary restriction has reached the train. It binds from where it can be kept."""
        from_m, to_m, speed_ms = limit
        if self._trace.speed_ms > speed_ms:
            known = self._temporary.get(identity)
            braked_m = known[0] if known and known[2] == speed_ms else self._can_stop_by_m()
            from_m = max(from_m, braked_m)
        self._temporary.pop(identity, None)
        if from_m < to_m:
            self._temporary[identity] = (from_m, to_m, speed_ms)
        self.calm_to_m = -inf

    def revoke(self, identity: int) -> None:
        """A temporary restriction is lifted."""
        self._temporary.pop(identity, None)
        self.calm_to_m = -inf

    def change_ends(self) -> None:
        """What lay ahead no longer does."""
        self._temporary.clear()
        self.calm_to_m = -inf

    def judge(self) -> Finding | None:
        """Report a train once each time that it gets too fast."""
        trace = self._trace
        if trace.run_m >= self.calm_to_m:
            self._look_ahead()
        self._speeding &= trace.speed_ms > self._limit_ms
        unbraked_ms = self._limit_ms + intervention_margin_ms(self._limit_ms)
        self.calm_ms = -inf if self._speeding else unbraked_ms
        if self._speeding or trace.speed_ms <= unbraked_ms or trace.run_m < self._excused_to_m:
            return None
        behind_m = trace.run_m - trace.length_m - trace.speed_ms * _BRAKE_RUN_S
        fall_permille = self._line.fall_permille(trace, behind_m, trace.run_m)
        top_ms = top_speed_ms(self._stock, self._limit_ms, fall_permille)
        if trace.speed_ms <= top_ms:
            return None
        self._speeding, self.calm_ms = True, -inf
        cause = (
            f"{trace.name} ran at {trace.speed_ms / KMH:.0f} km/h where the limit is"
            f" {self._limit_ms / KMH:.0f} km/h; a sound ETCS would have held it to"
            f" {top_ms / KMH:.0f} km/h"
        )
        return trace.finding(trace.t_ms, "overspeed", cause)

    def _look_ahead(self) -> None:
        trace = self._trace
        self._limit_ms, self.calm_to_m = self._mode_ms, trace.legs[-1].end_run_m
        if self._line_known_from_m == inf:
            return
        # The last second's run counts too, or a short train could skip a short limit.
        rear_m = max(min(trace.run_m - trace.length_m, trace.since_run_m), self._line_known_from_m)
        limits = self._line.limits(trace, self._stock, rear_m - 1e-6, trace.run_m)
        for from_m, to_m, speed_ms in (*limits, *self._temporary.values()):
            if from_m <= trace.run_m and to_m >= rear_m:
                self._limit_ms = min(self._limit_ms, speed_ms)
                self.calm_to_m = min(self.calm_to_m, to_m + trace.length_m)
            for edge_m in (from_m, to_m):
                if edge_m > trace.run_m:
                    self.calm_to_m = min(self.calm_to_m, edge_m)

    def _can_stop_by_m(self) -> float:
        steepest = self._line.steepest_permille
        return self._trace.run_m + stopping_distance_m(self._stock, self._trace.speed_ms, steepest)
