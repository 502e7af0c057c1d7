"""A train must not pass a signal at stop without permission."""

from math import inf
from typing import Final

from etcsim.railway.trackside import Signal
from etcsim_recorder.monitor.findings import Findings, Rule, interlocking
from etcsim_recorder.monitor.line import Line
from etcsim_recorder.monitor.lineside import Lineside, Period
from etcsim_recorder.monitor.orders import Orders
from etcsim_recorder.monitor.trace import DRIVEN_BY_SIGHT, Trace
from etcsim_recorder.monitor.trackside.authorities import LOCKED
from etcsim_recorder.monitor.trackside.emergency_stops import EmergencyStopWatch
from etcsim_recorder.monitor.trains.overrun import SUPERVISED_LOCATION, OverrunWatch

_AT_STOP: Final = Rule(
    SUPERVISED_LOCATION.kind,
    "A train passes no signal at stop without permission. Under ETCS it may be tripped there, and "
    "must stand short of the signal's danger point.",
)
_LET_PAST: Final = Rule(
    LOCKED.kind,
    "A signal clears, or the signaller gives permission, only over a route that is set.",
)
_UNPROTECTED: Final = frozenset({"UN", "SN", "IS", "SH"})
_LOOK_AHEAD_M: Final = 5000.0


class SignalWatch:
    """Watches one train, and looks at the signals that it has passed in the last second.

    A signal may be put back over a route that stays set. ETCS is then judged by its authority, and
    a driver by whether there was room to stop.
    """

    def __init__(
        self,
        trace: Trace,
        line: Line,
        lineside: Lineside,
        orders: Orders,
        overrun: OverrunWatch,
        emergency_stops: EmergencyStopWatch,
        findings: Findings,
    ) -> None:
        self._trace, self._line, self._lineside, self._orders = trace, line, lineside, orders
        self._overrun, self._emergency_stops, self._findings = overrun, emergency_stops, findings
        self._judged_to_m = trace.run_m
        self._permitted_to: str | None = None
        """The signal up to which the driver may pass others at stop. Empty: there is none."""
        self._excused_to_m: dict[str, float] = {}
        self._by_sight_from_m = -inf
        self._has_turned = False
        """It has changed ends, and has not reached the end of its start route since."""
        self._overrunning: list[tuple[float, Signal]] = []
        """Signals that were passed at stop, each after its danger point."""
        self.calm_to_m = -inf
        """Short of this run there is nothing to judge."""

    def permit(self, to_signal: str) -> None:
        """The signaller has given permission."""
        self._permitted_to = to_signal

    def put_back(self, signal: str) -> None:
        """A signal of the train's has gone to stop."""
        self._excused_to_m[signal] = self._line.can_stop_by_m(self._trace, by_sight=True)

    def enter_mode(self, before: str) -> None:
        """A driver who takes over from ETCS needs room to stop, and ETCS ends a permission."""
        if self._trace.mode in DRIVEN_BY_SIGHT and before not in DRIVEN_BY_SIGHT:
            self._by_sight_from_m = self._line.can_stop_by_m(self._trace, by_sight=True)
        elif self._trace.mode in ("FS", "LS"):
            self._permitted_to = None

    def change_ends(self) -> None:
        """What lay ahead no longer does."""
        self._judged_to_m, self._permitted_to = self._trace.run_m, None
        self.calm_to_m, self._has_turned = -inf, True
        self._excused_to_m.clear()
        self._overrunning.clear()

    def judge(self) -> None:
        """At each sample that is beyond `calm_to_m`."""
        trace = self._trace
        self.calm_to_m = min(trace.legs[-1].end_run_m, trace.run_m + _LOOK_AHEAD_M)
        for run_m, signal in self._line.signals(trace, self._judged_to_m, self.calm_to_m):
            if run_m >= trace.run_m:
                self.calm_to_m = run_m
                break
            if trace.mode != "RV":  # Its driver faces the other way, and has no route.
                self._passes(run_m, signal)
        self._judged_to_m = max(self._judged_to_m, trace.run_m)
        for overrun in self._overrunning.copy():
            danger_m, signal = overrun
            if self._is_set(signal):
                self._overrunning.remove(overrun)
            elif trace.run_m > danger_m:
                self._overrunning.remove(overrun)
                self._report(danger_m, f"the danger point of signal {signal.id}, which showed stop")
            else:
                self.calm_to_m = -inf

    def _passes(self, run_m: float, signal: Signal) -> None:
        trace = self._trace
        proceed = self._lineside.proceed(signal.id)
        is_clear = proceed.to_ms > trace.since_ms
        is_permitted = self._permitted_to not in (None, signal.id)
        start_exit = self._lineside.start_exits.get(trace.name)
        self._has_turned &= signal.id != start_exit
        # A train that overran the stop where it changed ends comes back to its start route.
        is_setting_back = self._has_turned and is_permitted and self._permitted_to == start_exit
        if self._permitted_to == signal.id:
            self._permitted_to = None
        excused_to_m = max(self._excused_to_m.pop(signal.id, -inf), self._by_sight_from_m)
        if is_clear and proceed.from_ms <= trace.since_ms:
            self._emergency_stops.passes_clear_signal(signal.id)
        if is_setting_back or self._is_set(signal):
            is_free = is_clear or is_permitted or run_m < excused_to_m
            if trace.mode in DRIVEN_BY_SIGHT and not is_free:
                self._report(run_m, f"signal {signal.id} at stop")
        elif is_clear or is_permitted:
            how = "showed proceed" if is_clear else "it had permission to pass"
            cause = f"{trace.name} passed signal {signal.id}, which {how}, with no route set for it"
            self._findings.add(_LET_PAST, trace, trace.passed_ms(run_m), cause, interlocking())
        elif trace.mode in _UNPROTECTED:
            self._report(run_m, f"signal {signal.id} at stop")
        else:
            self._overrunning.append((run_m + self._line.overlap_m(signal), signal))

    def _is_set(self, signal: Signal) -> bool:
        trace = self._trace
        during = Period(trace.since_ms, trace.t_ms)
        return self._lineside.route_from(signal.id, trace.name, during) is not None

    def _report(self, run_m: float, what: str) -> None:
        trace = self._trace
        if abs(self._overrun.danger_m - run_m) < 1.0:
            self._overrun.change_ends()  # One overrun is one violation.
        # A train that is driven by sight has not taken the authority, whatever that allows.
        grant = None if trace.mode in DRIVEN_BY_SIGHT else self._overrun.allowed_past(run_m + 1.0)
        blame = self._findings.earlier(trace) or self._orders.misled(trace)
        if blame is None:
            blame = grant.source if grant else self._orders.blame(trace)
        cause = f"{trace.name} passed {what}"
        self._findings.add(_AT_STOP, trace, trace.passed_ms(run_m), cause, blame)
