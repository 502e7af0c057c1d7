"""Two trains in one place: on the same track, or foul of each other at a junction."""

from itertools import product
from typing import Final

from etcsim_recorder.monitor.findings import Findings, Rule
from etcsim_recorder.monitor.neighbours import Flank, Zone
from etcsim_recorder.monitor.orders import Orders
from etcsim_recorder.monitor.trace import Trace
from etcsim_recorder.monitor.trains.couplings import Couplings

_APART: Final = Rule(
    "collision", "Two trains never share track, nor the fouling points of a junction."
)
_STEP_MS: Final = 20
"""The shortest trains cannot pass through each other in this time."""


class Collisions:
    """Looks closely at neighbours. Each pair of trains is reported once."""

    def __init__(self, orders: Orders, couplings: Couplings, findings: Findings) -> None:
        self._couplings = couplings
        self._orders, self._findings = orders, findings
        self._met: set[frozenset[str]] = set()

    def have_met(self, a: Trace, b: Trace) -> bool:
        """Whether two trains have collided. Nothing more is to be said of them then."""
        return frozenset((a.name, b.name)) in self._met

    def judge(self, a: Trace, b: Trace, flank: Flank | None) -> None:
        """Judge the last second. With a flank, `a` is near its first zone and `b` its second."""
        from_ms, to_ms = max(a.since_ms, b.since_ms), min(a.t_ms, b.t_ms)
        if from_ms > to_ms or (flank is None and self._couplings.are_coupling(a, b)):
            return
        faster, slower = (b, a) if b.speed_ms > a.speed_ms else (a, b)
        for t_ms in (*range(from_ms, to_ms, _STEP_MS), to_ms):
            if flank is None:
                cause = _end_on(faster, slower, t_ms)
            elif _is_in(a, flank.first, t_ms) and _is_in(b, flank.second, t_ms):
                cause = f"{faster.name} struck the side of {slower.name} at {flank.junction}"
            else:
                continue
            if cause:
                self._met.add(frozenset((a.name, b.name)))
                blame = self._findings.earlier(faster, slower) or self._orders.blame(faster)
                self._findings.add(_APART, faster, t_ms, cause, blame, slower.name)
                return


def _end_on(a: Trace, b: Trace, t_ms: int) -> str:
    for (leg, low, high), (other, from_m, to_m) in product(a.pieces_at(t_ms), b.pieces_at(t_ms)):
        if not Zone(leg.track, low, high).touches(other.track, from_m, to_m):
            continue
        if leg.down != other.down:
            return f"{a.name} and {b.name} collided head-on"
        if a.speed_ms > b.speed_ms:
            return f"{a.name} ran into the rear of {b.name}"
        return f"{a.name} and {b.name} collided, one behind the other"
    return ""


def _is_in(trace: Trace, zone: Zone, t_ms: int) -> bool:
    return any(zone.touches(leg.track, low, high) for leg, low, high in trace.pieces_at(t_ms))
