"""V_MAIN: what a Level 1 signal's group must give, and what a train must then keep to."""

from math import inf
from typing import Final

from etcsim.railway.plan import Plan
from etcsim.railway.trackside import Route, Signal
from etcsim.units import KMH
from etcsim_recorder.monitor.findings import Findings, Rule
from etcsim_recorder.monitor.grant import Grant
from etcsim_recorder.monitor.line import Limit, Line
from etcsim_recorder.monitor.lineside import Lineside, Period
from etcsim_recorder.monitor.trace import SUPERVISED, Trace
from etcsim_recorder.monitor.trackside.authorities import ROUNDING_M, odometry_m

_AS_SIGNALLED: Final = Rule(
    "track_misdescribed",
    "V_MAIN is no higher than the speed that the signal shows for its route (SUBSET-026 3.11.6).",
)
_LEAST_KMH: Final = 5.0
"""V_MAIN counts in steps of this, and 0 is a trip order (SUBSET-026 7.5.1)."""


class SignalledSpeedWatch:
    """Watches one train.

    Any telegram that it hears may raise its speed. Only a whole message lowers it, and not one
    that the train says it has rejected.
    """

    def __init__(
        self, plan: Plan, trace: Trace, line: Line, lineside: Lineside, findings: Findings
    ) -> None:
        self._plan, self._trace, self._line = plan, trace, line
        self._lineside, self._findings = lineside, findings
        self._read_ms = 0
        self._reported: set[str] = set()
        self.limits: list[Limit] = []

    def read(self, grant: Grant) -> None:
        """A whole balise message has given an authority. Infill counts from its signal's group."""
        trace, speed_ms = self._trace, grant.signalled_ms
        if speed_ms is None:
            return
        self._judge(grant, speed_ms / KMH)
        self._end_at(grant.from_m, below_ms=inf)
        is_taken = trace.level == "1" and (trace.mode in SUPERVISED or trace.mode == "SR")
        if is_taken and speed_ms < trace.stock.max_speed_kmh * KMH:
            from_m = grant.from_m
            if trace.speed_ms > speed_ms:
                from_m = max(from_m, self._line.can_stop_by_m(trace))
            self.limits.append(Limit(from_m, inf, speed_ms))
            self._read_ms = grant.sent_ms

    def heard(self, grant: Grant) -> None:
        """One telegram has an authority, which the train may or may not take."""
        if self.limits and grant.signalled_ms is not None:
            self._end_at(grant.from_m, below_ms=grant.signalled_ms)

    def rejected(self, t_ms: int) -> None:
        """The train has rejected something. If it has just read a group, that may be it."""
        trace = self._trace
        if self.limits and (t_ms - self._read_ms) * trace.speed_ms < 1000 * odometry_m(0.0):
            self.limits = []

    def _end_at(self, run_m: float, below_ms: float) -> None:
        """A signalled speed does not wait for the rear, as a `Limit` does."""
        trace = self._trace
        to_m = run_m - odometry_m(run_m - trace.run_m) - trace.length_m
        cut = [
            Limit(it.from_m, min(it.to_m, to_m), it.speed_ms) if it.speed_ms < below_ms else it
            for it in self.limits
        ]
        self.limits = [it for it in cut if it.to_m + trace.length_m > trace.run_m]

    def _judge(self, grant: Grant, given_kmh: float) -> None:
        trace = self._trace
        for _, signal in self._line.signals(trace, grant.from_m, grant.end_m - ROUNDING_M)[:1]:
            if signal.group is None or signal.id in self._reported:
                return
            group, (track, at_m) = self._plan.groups[signal.group], trace.place_of(grant.from_m)
            if track != group.position.track or abs(at_m - group.balises_m[0]) > ROUNDING_M:
                return
            # The route must have been set for as long as a telegram may lag behind it.
            lag_ms = 2 * self._plan.latency.leu_ms + 100
            set_ms = grant.sent_ms - lag_ms
            route = self._lineside.route_from(signal.id, trace.name, Period(grant.sent_ms, set_ms))
            shown_kmh = inf if route is None else self._shown_kmh(signal, route)
            if given_kmh > shown_kmh + 0.1:
                self._reported.add(signal.id)
                cause = (
                    f"balise group {grant.source.culprit} gave {trace.name} a V_MAIN of"
                    f" {given_kmh:.0f} km/h, but signal {signal.id} shows"
                    f" {shown_kmh:.0f} km/h"
                )
                self._findings.add(_AS_SIGNALLED, trace, grant.sent_ms, cause, grant.source)

    def _shown_kmh(self, signal: Signal, route: Route) -> float:
        given = self._line.signalled_kmh.get(signal.id)
        kmh = given.get(route.exit or "") if isinstance(given, dict) else given
        if kmh is not None:
            return float(kmh)
        if not self._plan.engineering.signalled_speeds:
            return inf
        points_kmh = [it.speed_ms / KMH for _, it in self._plan.network.passages(route.path)]
        return max(min(points_kmh, default=inf), _LEAST_KMH)
