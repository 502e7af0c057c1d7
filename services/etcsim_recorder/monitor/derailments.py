"""Points that move under a train or lie against it, and the overrun of a track's end."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Final

from etcsim.railway.geometry import Lie
from etcsim.railway.network import Network, Passage
from etcsim.wire.v1.trackside_pb2 import PointsPosition
from etcsim_recorder.monitor.trace import Finding, Leg, Trace

_LIES: Final = {PointsPosition.LIE_NORMAL: Lie.NORMAL, PointsPosition.LIE_REVERSE: Lie.REVERSE}
_ROUNDING_M: Final = 1e-3


def passages(network: Network, trace: Trace) -> Iterator[tuple[float, Passage]]:
    """The nodes between a train's legs, each after the run at which the front end passed it."""
    for before, after in pairwise(trace.legs):
        for passage in network.exits(before.track, not before.down):
            if passage.onto.track == after.track and passage.onto.up != after.down:
                yield after.start_run_m, passage


class Derailments:
    """Follows the lie of all points. A train is reported once."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._lies: dict[str, Lie | None] = {}
        self._moved: dict[str, list[int]] = {}
        self._derailed: set[str] = set()

    def points_move(self, t_ms: int, position: PointsPosition) -> None:
        """Who was on them is known only once the second's samples are in.

        The end of a throw needs no look: a train was either there when it began, or came onto
        moving points.
        """
        before = self._lies.get(position.points, Lie.NORMAL)
        lie = self._lies[position.points] = _LIES.get(position.lie)
        if before is not None and lie is not before:
            self._moved.setdefault(position.points, []).append(t_ms)

    def train_passes(self, t_ms: int, trace: Trace, front: Leg | None) -> Iterator[Finding]:
        """Judge the points beyond `front`, the leg that the front end was on before."""
        for run_m, passage in passages(self._network, trace):
            is_new = front is None or run_m > front.end_run_m - _ROUNDING_M
            lie = self._lies.get(passage.node.id, Lie.NORMAL)
            if is_new and passage.lie is not None and lie is not passage.lie:
                state = "moving" if lie is None else "set against it"
                cause = f"{trace.name} ran onto points {passage.node.id}, which were {state}"
                yield from self.derail(t_ms, trace, cause)

    def judge(self, traces: dict[str, Trace]) -> Iterator[Finding]:
        """The derailments of the last second."""
        moved, self._moved = self._moved, {}
        for trace in traces.values():
            if trace.run_m > trace.legs[-1].end_run_m + _ROUNDING_M:
                cause = f"{trace.name} ran off the end of track {trace.legs[-1].track}"
                yield from self.derail(trace.t_ms, trace, cause)
            if moved and len(trace.legs) > 1:
                yield from self._moved_under(trace, moved)

    def derail(self, t_ms: int, trace: Trace, cause: str) -> Iterator[Finding]:
        """Report a train, unless it is off the rails already."""
        if trace.name not in self._derailed:
            self._derailed.add(trace.name)
            yield trace.finding(t_ms, "derailment", cause)

    def _moved_under(self, trace: Trace, moved: dict[str, list[int]]) -> Iterator[Finding]:
        for run_m, passage in passages(self._network, trace):
            for t_ms in moved.get(passage.node.id, ()):
                present = trace.since_ms <= t_ms <= trace.t_ms
                if present and 0 < trace.run_at(t_ms) - run_m < trace.length_m:
                    cause = f"points {passage.node.id} moved under {trace.name}"
                    yield from self.derail(t_ms, trace, cause)
