"""Two trains in one place: on the same track, or foul of each other at a junction."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import product
from typing import Final, NamedTuple

from etcsim.railway.plan import Plan
from etcsim.scenario.model.values import TrackEnd
from etcsim_recorder.monitor.trace import Finding, Trace

_STEP_MS: Final = 20
"""The shortest trains cannot pass through each other in this time."""

_Sweep = tuple[float, float, str]


class _Zone(NamedTuple):
    """From a junction to its fouling point, on one of two tracks that close in on each other."""

    track: str
    low_m: float
    high_m: float


class _Flank(NamedTuple):
    junction: str
    first: _Zone
    second: _Zone


class Collisions:
    """Sorts the track that each train swept in a second, and looks closely only at neighbours."""

    def __init__(self, plan: Plan) -> None:
        self._zones: dict[str, list[tuple[_Zone, _Flank]]] = {}
        for flank in _flanks(plan):
            for zone in (flank.first, flank.second):
                self._zones.setdefault(zone.track, []).append((zone, flank))
        self._met: set[frozenset[str]] = set()

    def judge(self, traces: dict[str, Trace]) -> Iterator[Finding]:
        """The collisions of the last second. Each pair of trains is reported once."""
        in_zone: dict[_Zone, list[str]] = {}
        flanks: dict[_Flank, None] = {}
        for track, sweeps in _sweeps(traces.values()).items():
            for first, second in _overlapping(sweeps):
                yield from self._look_closely(traces[first], traces[second], None)
            for zone, flank in self._zones.get(track, ()):
                _, from_m, to_m = zone
                if names := [name for low, high, name in sweeps if low < to_m and high > from_m]:
                    in_zone[zone] = names
                    flanks[flank] = None
        for flank in flanks:
            for pair in product(in_zone.get(flank.first, ()), in_zone.get(flank.second, ())):
                yield from self._look_closely(traces[pair[0]], traces[pair[1]], flank)

    def _look_closely(self, a: Trace, b: Trace, flank: _Flank | None) -> Iterator[Finding]:
        pair = frozenset((a.name, b.name))
        from_ms, to_ms = max(a.since_ms, b.since_ms), min(a.t_ms, b.t_ms)
        if a is b or pair in self._met or from_ms > to_ms:
            return
        for t_ms in (*range(from_ms, to_ms, _STEP_MS), to_ms):
            if finding := _side_by_side(a, b, t_ms, flank) if flank else _end_on(a, b, t_ms):
                self._met.add(pair)
                yield finding
                return


def _sweeps(traces: Iterable[Trace]) -> dict[str, list[_Sweep]]:
    sweeps: dict[str, list[_Sweep]] = defaultdict(list)
    for trace in traces:
        rear_m, front_m = trace.since_run_m, trace.run_m
        if front_m < rear_m:
            rear_m, front_m = front_m, rear_m
        rear_m -= trace.length_m
        track, down, start_m, end_m = trace.legs[-1]
        if rear_m < start_m:
            for leg, low_m, high_m in trace.pieces(rear_m, front_m):
                sweeps[leg.track].append((low_m, high_m, trace.name))
        elif down:
            sweeps[track].append((end_m - front_m, end_m - rear_m, trace.name))
        else:
            sweeps[track].append((rear_m - start_m, front_m - start_m, trace.name))
    return sweeps


def _overlapping(sweeps: list[_Sweep]) -> Iterator[tuple[str, str]]:
    sweeps.sort()
    reach_m, first = float("-inf"), 0
    for index, (low_m, high_m, name) in enumerate(sweeps):
        if low_m < reach_m:
            yield from ((other, name) for _, end_m, other in sweeps[first:index] if low_m < end_m)
        else:
            first = index
        if high_m > reach_m:
            reach_m = high_m


def _end_on(a: Trace, b: Trace, t_ms: int) -> Finding | None:
    for (leg, low, high), (other, from_m, to_m) in product(a.pieces_at(t_ms), b.pieces_at(t_ms)):
        if leg.track != other.track or min(high, to_m) <= max(low, from_m):
            continue
        if b.speed_ms > a.speed_ms:
            a, b = b, a
        if leg.down == other.down:
            cause = f"{a.name} and {b.name} collided, one behind the other"
            if a.speed_ms > b.speed_ms:
                cause = f"{a.name} ran into the rear of {b.name}"
        else:
            cause = f"{a.name} and {b.name} collided head-on"
        return a.finding(t_ms, "collision", cause, b.name)
    return None


def _side_by_side(a: Trace, b: Trace, t_ms: int, flank: _Flank) -> Finding | None:
    for trace, zone in ((a, flank.first), (b, flank.second)):
        if not any(
            leg.track == zone.track and low_m < zone.high_m and high_m > zone.low_m
            for leg, low_m, high_m in trace.pieces_at(t_ms)
        ):
            return None
    if b.speed_ms > a.speed_ms:
        a, b = b, a
    cause = f"{a.name} struck the side of {b.name} at {flank.junction}"
    return a.finding(t_ms, "collision", cause, b.name)


def _flanks(plan: Plan) -> Iterator[_Flank]:
    """Junctions have no length; the plan's junction sections tell where the fouling points are."""
    sections = {section.junction: section for section in plan.sections.values()}

    def zone(junction: str, end: TrackEnd) -> _Zone:
        at_m = plan.network.lengths_m[end.track] if end.side == "end" else 0.0
        stretch = min(
            (stretch for stretch in sections[junction].stretches if stretch.track == end.track),
            key=lambda stretch: min(abs(stretch.from_m - at_m), abs(stretch.to_m - at_m)),
        )
        # A train that stands exactly at the fouling point is clear, whatever the rounding.
        return _Zone(end.track, stretch.from_m + 1e-6, stretch.to_m - 1e-6)

    for points in plan.scenario.points:
        yield _Flank(points.id, zone(points.id, points.normal), zone(points.id, points.reverse))
    for crossing in plan.scenario.crossings:
        for first, second in zip(crossing.first, crossing.second, strict=True):
            yield _Flank(crossing.id, zone(crossing.id, first), zone(crossing.id, second))
