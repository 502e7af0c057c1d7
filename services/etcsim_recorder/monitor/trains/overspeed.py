"""A train that is faster than a sound ETCS, or a sound driver, could have let it get."""

from math import inf
from typing import Final

from etcsim.language.national import NationalValues as SentValues
from etcsim.scenario.model.national import NationalValues
from etcsim.units import KMH
from etcsim_recorder.monitor.allowance import intervention_margin_ms, top_speed_ms
from etcsim_recorder.monitor.findings import Findings, Rule
from etcsim_recorder.monitor.line import Limit, Line
from etcsim_recorder.monitor.orders import Orders
from etcsim_recorder.monitor.trace import BRAKED, DRIVEN_BY_SIGHT, SUPERVISED, Trace

_WITHIN_THE_LIMIT: Final = Rule(
    "overspeed",
    "A train keeps to the lowest limit under it and to the ceiling of its mode, within the margin "
    "of an intervention (SUBSET-026 3.13.9.2.3, 3.13.10.3).",
)
_WITHOUT_A_DRIVER_HERE: Final = frozenset({"NL", "SL", "NP"})
_BRAKE_RUN_S: Final = 30
"""A descent that ended longer ago than this cannot be why a train is still too fast."""


class SpeedWatch:
    """Watches one train. It looks at the line again only where a limit begins or ends."""

    def __init__(
        self, trace: Trace, line: Line, national: NationalValues, orders: Orders, findings: Findings
    ) -> None:
        self._trace, self._line, self._orders, self._findings = trace, line, orders, findings
        self._national_kmh: dict[str, float] = {
            "SR": float(national.V_NVSTFF),
            "SH": float(national.V_NVSHUNT),
            "UN": float(national.V_NVUNFIT),
            "OS": float(national.V_NVONSIGHT),
            "LS": float(national.V_NVLIMSUPERV),
        }
        self._ceiling_ms: float = trace.stock.max_speed_kmh * KMH
        self._line_known_from_m = inf
        self._imposed: list[Limit] = []
        self._limit_ms = inf
        self._excused_to_m = -inf
        self._speeding = False
        self.calm_ms = inf
        self.calm_to_m = -inf
        """Up to `calm_ms` and short of this run, there is nothing to judge."""

    def enter_mode(self, told_ms: list[float | None]) -> None:
        """A new ceiling may be below the train's speed, so it gets the room to brake.

        `told_ms` are the ceilings that the trackside has given for the mode; None is the national.
        """
        trace = self._trace
        if trace.mode in BRAKED:
            return
        if trace.mode not in SUPERVISED and trace.mode not in DRIVEN_BY_SIGHT:
            self._line_known_from_m = inf
        elif self._line_known_from_m == inf:
            self._line_known_from_m = trace.run_m
        national_ms = self._national_kmh.get(trace.mode, inf) * KMH
        ceiling_ms = max([national_ms if it is None else it for it in told_ms], default=national_ms)
        self._ceiling_ms = min(ceiling_ms, trace.stock.max_speed_kmh * KMH)
        if trace.mode in _WITHOUT_A_DRIVER_HERE:
            self._ceiling_ms = inf
        self._look_ahead()
        if trace.speed_ms > self._limit_ms:
            by_sight = trace.mode in DRIVEN_BY_SIGHT
            self._excused_to_m = self._line.can_stop_by_m(trace, by_sight=by_sight)
        self.calm_to_m = -inf

    def allow(self, values: SentValues) -> bool:
        """It may be under either set of national values. Returns whether a ceiling has risen."""
        sent_ms = {
            "SR": values.staff_responsible_speed_ms,
            "SH": values.shunting_speed_ms,
            "UN": values.unfitted_speed_ms,
            "OS": values.on_sight_speed_ms,
            "LS": values.limited_supervision_speed_ms,
        }
        before = self._national_kmh
        self._national_kmh = {mode: max(kmh, sent_ms[mode] / KMH) for mode, kmh in before.items()}
        return self._national_kmh != before

    def impose(self, limits: list[Limit]) -> None:
        """The restrictions, and the limit of authority, that now bind the train."""
        if limits != self._imposed:
            self._imposed, self.calm_to_m = limits, -inf

    def judge(self) -> None:
        """Report a train once each time that it gets too fast."""
        trace = self._trace
        if trace.run_m >= self.calm_to_m:
            self._look_ahead()
        self._speeding &= trace.speed_ms > self._limit_ms
        unbraked_ms = self._limit_ms + intervention_margin_ms(self._limit_ms)
        self.calm_ms = -inf if self._speeding else unbraked_ms
        if self._speeding or trace.speed_ms <= unbraked_ms or trace.run_m < self._excused_to_m:
            return
        behind_m = trace.run_m - trace.length_m - trace.speed_ms * _BRAKE_RUN_S
        fall_permille = self._line.fall_permille(trace, behind_m, trace.run_m)
        top_ms = top_speed_ms(trace.stock, self._limit_ms, fall_permille)
        if trace.speed_ms <= top_ms:
            return
        self._speeding, self.calm_ms = True, -inf
        cause = (
            f"{trace.name} ran at {trace.speed_ms / KMH:.0f} km/h where the limit is"
            f" {self._limit_ms / KMH:.0f} km/h; a sound ETCS would have held it to"
            f" {top_ms / KMH:.0f} km/h"
        )
        etcs = self._limit_ms >= self._ceiling_ms and trace.mode not in ("SN", "IS")
        blame = self._findings.earlier(trace) or self._orders.blame(trace, etcs=etcs)
        self._findings.add(_WITHIN_THE_LIMIT, trace, trace.t_ms, cause, blame)

    def _look_ahead(self) -> None:
        trace = self._trace
        self._limit_ms, self.calm_to_m = self._ceiling_ms, trace.legs[-1].end_run_m
        if self._line_known_from_m == inf:
            return
        # The last second's run counts too, or a short train could skip a short limit.
        rear_m = max(min(trace.run_m - trace.length_m, trace.since_run_m), self._line_known_from_m)
        limits = self._line.limits(trace, rear_m - 1e-6, trace.run_m)
        limits += [(each.from_m, each.to_m, each.speed_ms) for each in self._imposed]
        for from_m, to_m, speed_ms in limits:
            if from_m <= trace.run_m and to_m >= rear_m:
                self._limit_ms = min(self._limit_ms, speed_ms)
                self.calm_to_m = min(self.calm_to_m, to_m + trace.length_m)
            for edge_m in (from_m, to_m):
                if edge_m > trace.run_m:
                    self.calm_to_m = min(self.calm_to_m, edge_m)
