"""Finds the trains that are near enough to one another to need a closer look."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import product
from typing import NamedTuple

from etcsim.railway.plan import Plan
from etcsim.scenario.model.values import TrackEnd
from etcsim_recorder.monitor.trace import Trace

_Sweep = tuple[float, float, str]


class Zone(NamedTuple):
    """A part of one track."""

    track: str
    low_m: float
    high_m: float

    def touches(self, track: str, low_m: float, high_m: float) -> bool:
        return track == self.track and low_m < self.high_m and high_m > self.low_m


class Flank(NamedTuple):
    """From a junction to its fouling points, on two tracks that close in on each other."""

    junction: str
    first: Zone
    second: Zone

    def mirrored(self) -> "Flank":
        return Flank(self.junction, self.second, self.first)


class Neighbours:
    """Sorts the track that each train swept in a second, with what its authority covers."""

    def __init__(self, plan: Plan) -> None:
        self._zones: dict[str, list[tuple[Zone, Flank]]] = {}
        for flank in _flanks(plan):
            for zone in (flank.first, flank.second):
                self._zones.setdefault(zone.track, []).append((zone, flank))

    def among(self, traces: dict[str, Trace]) -> Iterator[tuple[Trace, Trace, Flank | None]]:
        """The pairs that share track, or that are in the first and the second zone of a flank."""
        in_zone: dict[Zone, list[str]] = {}
        flanks: dict[Flank, None] = {}
        for track, sweeps in _sweeps(traces.values()).items():
            for first, second in _overlapping(sweeps):
                if first != second:
                    yield traces[first], traces[second], None
            for zone, flank in self._zones.get(track, ()):
                _, from_m, to_m = zone
                if names := [name for low, high, name in sweeps if low < to_m and high > from_m]:
                    in_zone[zone] = names
                    flanks[flank] = None
        for flank in flanks:
            for one, other in product(in_zone.get(flank.first, ()), in_zone.get(flank.second, ())):
                if one != other:
                    yield traces[one], traces[other], flank


def _sweeps(traces: Iterable[Trace]) -> dict[str, list[_Sweep]]:
    sweeps: dict[str, list[_Sweep]] = defaultdict(list)
    for trace in traces:
        rear_m = min(trace.since_run_m, trace.run_m) - trace.length_m
        front_m = max(trace.since_run_m, trace.run_m, trace.reach_m)
        track, down, start_m, end_m = trace.legs[-1]
        if rear_m < start_m or front_m > end_m:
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


def _flanks(plan: Plan) -> Iterator[Flank]:
    """Junctions have no length; the plan's junction sections tell where the fouling points are."""
    sections = {section.junction: section for section in plan.sections.values()}

    def zone(junction: str, end: TrackEnd) -> Zone:
        at_m = plan.network.lengths_m[end.track] if end.side == "end" else 0.0
        stretch = min(
            (stretch for stretch in sections[junction].stretches if stretch.track == end.track),
            key=lambda stretch: min(abs(stretch.from_m - at_m), abs(stretch.to_m - at_m)),
        )
        # A train that stands exactly at the fouling point is clear, whatever the rounding.
        return Zone(end.track, stretch.from_m + 1e-6, stretch.to_m - 1e-6)

    for points in plan.scenario.points:
        yield Flank(points.id, zone(points.id, points.normal), zone(points.id, points.reverse))
    for crossing in plan.scenario.crossings:
        for first, second in zip(crossing.first, crossing.second, strict=True):
            yield Flank(crossing.id, zone(crossing.id, first), zone(crossing.id, second))
