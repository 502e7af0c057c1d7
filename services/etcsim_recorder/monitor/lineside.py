"""How the points lie, what the signals show, and what the interlocking has set for each train."""

from math import inf
from typing import Any, Final, NamedTuple

from etcsim.federation.core import NEVER
from etcsim.railway.geometry import Lie
from etcsim.railway.plan import Plan
from etcsim.railway.trackside import Route
from etcsim.wire.v1.trackside_pb2 import PointsPosition, SignalAspect
from etcsim_recorder.monitor.trace import Leg, Trace

_LIES: Final = {PointsPosition.LIE_NORMAL: Lie.NORMAL, PointsPosition.LIE_REVERSE: Lie.REVERSE}


class Period(NamedTuple):
    """From a time up to another, which is NEVER while it lasts."""

    from_ms: int
    to_ms: int


class Obstruction(NamedTuple):
    """Where a train's way ends: at points that do not lie for it, or with no points at all."""

    run_m: float
    points: str = ""


_NO_TIME: Final = Period(-NEVER, -NEVER)
_OPEN: Final = Obstruction(inf)
_KEPT_MS: Final = 600_000
"""How long a released route is remembered: longer than any message is on its way."""


class Lineside:
    """Follows the interlocking's records. Points begin normal, and signals at stop."""

    def __init__(self, plan: Plan) -> None:
        self._network = plan.network
        self._routes, self._signals = plan.routes, plan.signal_marks
        self.leu_lag_ms: int = 2 * plan.latency.leu_ms + 100
        """From the interlocking to a telegram, and on to the end of the cycle that reads it."""
        self._lies: dict[str, Lie | None] = {}
        self.start_exits: dict[str, str] = {}
        """By train: the signal at which its last start route ends."""
        self.released_overlaps: dict[str, tuple[str, int]] = {}
        """By train: the signal whose overlap has timed out, and when."""
        self._proceed: dict[str, Period] = {}
        self._set: dict[str, dict[str, tuple[Route, Period]]] = {}
        """By entry signal, and then by train: the last route that was set."""

    def lie_of(self, points: str) -> Lie | None:
        """None while they move."""
        return self._lies.get(points, Lie.NORMAL)

    def move_points(self, position: PointsPosition) -> bool:
        """Returns whether they have left a lie."""
        before = self.lie_of(position.points)
        lie = self._lies[position.points] = _LIES.get(position.lie)
        return before is not None and lie is not before

    def show(self, t_ms: int, aspect: SignalAspect) -> bool:
        """Returns whether the signal has gone back to stop."""
        last = self.proceed(aspect.signal)
        if aspect.routes and last.to_ms != NEVER:
            self._proceed[aspect.signal] = Period(t_ms, NEVER)
        elif not aspect.routes and last.to_ms == NEVER:
            self._proceed[aspect.signal] = Period(last.from_ms, t_ms)
            return True
        return False

    def proceed(self, signal: str) -> Period:
        """When a signal last showed proceed."""
        return self._proceed.get(signal, _NO_TIME)

    def change_route(self, t_ms: int, event: dict[str, Any]) -> None:
        """A `route` event."""
        route, train = self._routes.get(event.get("route", "")), event.get("train") or ""
        state = event.get("state")
        if route is None:
            return
        if route.entry is None and state == "set":
            self.start_exits[train] = route.exit or ""
        if state == "overlap_released":
            self.released_overlaps[train] = route.exit or "", t_ms
        elif self.released_overlaps.get(train, ("", 0))[0] == route.exit:
            del self.released_overlaps[train]
        for signal in [route.entry] if route.entry else self._within(route):
            routes = self._set.setdefault(signal, {})
            for name in [name for name, it in routes.items() if it[1].to_ms < t_ms - _KEPT_MS]:
                del routes[name]
            last = routes.get(train)
            if state == "set":
                routes[train] = route, Period(t_ms, NEVER)
            elif state in ("released", "cancelled") and last and last[0] is route:
                routes[train] = route, Period(last[1].from_ms, min(last[1].to_ms, t_ms))

    def _within(self, start: Route) -> list[str]:
        """The signals that a start route leads past, which a train meets if it stands far back."""
        return [
            signal.id
            for _, signal, up in self._signals.on_path(start.path)
            if signal.position.up == up and signal.id != start.exit
        ]

    def route_from(self, signal: str, train: str, during: Period) -> Route | None:
        """The route from a signal, if it was set for a train at some time in a period."""
        route, held = self._set.get(signal, {}).get(train, (None, _NO_TIME))
        return route if held.from_ms <= during.to_ms and held.to_ms >= during.from_ms else None

    def trains_routed_from(self, signal: str) -> list[str]:
        """Those for which a route from a signal is set."""
        return [
            name for name, (_, held) in self._set.get(signal, {}).items() if held.to_ms == NEVER
        ]

    def look_ahead(self, trace: Trace, to_run_m: float) -> Obstruction:
        """Lay out a train's way up to a run, as the points lie, and say what cuts it short."""
        trace.ahead = []
        leg, lie_of = trace.legs[-1], self.lie_of
        while leg.end_run_m < to_run_m:
            passage = self._network.beyond(leg.track, not leg.down, lie_of)
            if passage is None:
                exits = self._network.exits(leg.track, not leg.down)
                return Obstruction(leg.end_run_m, exits[0].node.id if exits else "")
            track, start_m = passage.onto.track, leg.end_run_m
            leg = Leg(track, not passage.onto.up, start_m, start_m + self._network.lengths_m[track])
            trace.ahead.append(leg)
        return _OPEN
