"""Throws points and slips, and knows how they lie."""

from collections import Counter
from functools import partial

from etcsim.federation.timers import Timers
from etcsim.railway.geometry import Lie
from etcsim.railway.plan import Plan
from etcsim.railway.trackside import Route
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.trackside_pb2 import PointsPosition
from etcsim_interlocking.agenda import Agenda, Obstacle
from etcsim_interlocking.lineside import Lineside

_ON_THE_WIRE = {
    Lie.NORMAL: PointsPosition.LIE_NORMAL,
    Lie.REVERSE: PointsPosition.LIE_REVERSE,
    None: PointsPosition.LIE_MOVING,
}


class Points:
    """Points are locked with the section that they lie in: only its holder may throw them."""

    def __init__(self, plan: Plan, lineside: Lineside, timers: Timers, agenda: Agenda) -> None:
        self._nodes = plan.network.nodes
        self._lineside = lineside
        self._timers = timers
        self._agenda = agenda
        self._lies: dict[str, Lie | None] = {}
        self._failures: Counter[str] = Counter()

    def obstacle(self, route: Route) -> Obstacle | None:
        """The first points that cannot be thrown for a route just now."""
        for name, needed in route.points:
            lie = self._lies.get(name, Lie.NORMAL)
            if lie is None:
                return Obstacle("points", name, f"points {name} are moving")
            if lie is not needed and self._failures[name]:
                return Obstacle("points", name, f"points {name} have failed")
        return None

    def throw(self, route: Route, now_ms: int) -> None:
        """Start moving those points of a route that lie wrong."""
        for name, needed in route.points:
            if self._lies.get(name, Lie.NORMAL) is not needed:
                self._detect(name, None, now_ms)
                thrown_ms = now_ms + self._nodes[name].throw_ms
                self._timers.at(thrown_ms, partial(self._detect, name, needed))

    def fail(self, name: str, now_ms: int) -> None:
        """The points stay as they lie. A throw that has begun is completed."""
        self._failures[name] += 1

    def repair(self, name: str, now_ms: int) -> None:
        """The failure is over."""
        self._failures[name] -= 1
        self._agenda.changed("points", name, now_ms)

    def _detect(self, name: str, lie: Lie | None, now_ms: int) -> None:
        self._lies[name] = lie
        position = PointsPosition(points=name, lie=_ON_THE_WIRE[lie])
        self._lineside.show(now_ms, Envelope(points=position))
        self._agenda.changed("points", name, now_ms)
