"""Points that move under a train or lie against it, and the overrun of a track's end."""

from typing import Final

from etcsim_recorder.monitor.findings import Blame, Findings, Rule, interlocking
from etcsim_recorder.monitor.line import Line
from etcsim_recorder.monitor.lineside import Lineside
from etcsim_recorder.monitor.orders import Orders
from etcsim_recorder.monitor.trace import Leg, Trace

_ON_THE_RAILS: Final = Rule(
    "derailment", "A train stays short of a track's end, and of points that do not lie for it."
)
_NOT_UNDER_A_TRAIN: Final = Rule(_ON_THE_RAILS.kind, "Points never move under a train.")
_ROUNDING_M: Final = 1e-3


class Derailments:
    """A train is reported once."""

    def __init__(self, line: Line, lineside: Lineside, orders: Orders, findings: Findings) -> None:
        self._line, self._lineside, self._orders, self._findings = line, lineside, orders, findings
        self._moved: dict[str, list[int]] = {}
        self._derailed: set[str] = set()

    def points_move(self, t_ms: int, points: str) -> None:
        """Who was on them is known only once the second's samples are in.

        The end of a throw needs no look: a train was either there when it began, or came onto
        moving points.
        """
        self._moved.setdefault(points, []).append(t_ms)

    def train_passes(self, t_ms: int, trace: Trace, front: Leg | None) -> None:
        """Judge the points beyond `front`, the leg that the front end was on before."""
        for run_m, passage in self._line.passages(trace.legs):
            is_new = front is None or run_m > front.end_run_m - _ROUNDING_M
            lie = self._lineside.lie_of(passage.node.id)
            if is_new and passage.lie is not None and lie is not passage.lie:
                state = "moving" if lie is None else "set against it"
                cause = f"{trace.name} ran onto points {passage.node.id}, which were {state}"
                self.derail(t_ms, trace, cause)

    def judge(self, traces: dict[str, Trace]) -> None:
        """Judge the last second."""
        moved, self._moved = self._moved, {}
        for trace in traces.values():
            if trace.run_m > trace.legs[-1].end_run_m + _ROUNDING_M:
                cause = f"{trace.name} ran off the end of track {trace.legs[-1].track}"
                self.derail(trace.t_ms, trace, cause)
            if moved and len(trace.legs) > 1:
                self._judge_moved(trace, moved)

    def derail(self, t_ms: int, trace: Trace, cause: str) -> None:
        """A train has run off the rails."""
        blame = self._findings.earlier(trace) or self._orders.blame(trace)
        self._report(_ON_THE_RAILS, t_ms, trace, cause, blame)

    def _judge_moved(self, trace: Trace, moved: dict[str, list[int]]) -> None:
        for run_m, passage in self._line.passages(trace.legs):
            for t_ms in moved.get(passage.node.id, ()):
                present = trace.since_ms <= t_ms <= trace.t_ms
                if present and 0 < trace.run_at(t_ms) - run_m < trace.length_m:
                    cause = f"points {passage.node.id} moved under {trace.name}"
                    self._report(_NOT_UNDER_A_TRAIN, t_ms, trace, cause, interlocking())

    def _report(self, rule: Rule, t_ms: int, trace: Trace, cause: str, blame: Blame) -> None:
        if trace.name not in self._derailed:
            self._derailed.add(trace.name)
            self._findings.add(rule, trace, t_ms, cause, blame)
