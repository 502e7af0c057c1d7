"""Finds the trains that are near enough to one another to need a closer look."""

from collections.abc import Iterator
from math import inf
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


class _Track:
    """Which train was first found on a track in the last round that found any."""

    def __init__(self) -> None:
        self.round = 0
        self.train = 0
        self.beside: list[_Track] = []
        """Those that it closes in on at a junction."""


class Neighbours:
    """Sorts the track that each train swept in a second, with what its authority covers."""

    def __init__(self, plan: Plan) -> None:
        self._zones: dict[str, list[tuple[str, float, float, Zone, Flank]]] = {}
        """Each after the track of the zone beside it."""
        self._tracks = {name: _Track() for name in plan.network.lengths_m}
        self._round = 0
        for flank in _flanks(plan):
            for zone, beside in ((flank.first, flank.second), (flank.second, flank.first)):
                self._zones.setdefault(zone.track, []).append(
                    (beside.track, zone.low_m, zone.high_m, zone, flank)
                )
                self._tracks[zone.track].beside.append(self._tracks[beside.track])

    def among(self, traces: dict[str, Trace]) -> list[tuple[Trace, Trace, Flank | None]]:
        """The pairs that share track, or that are in the first and the second zone of a flank."""
        pairs: list[tuple[Trace, Trace, Flank | None]] = []
        near = self._on_tracks_with_others(list(traces.values())) if len(traces) > 1 else []
        if not near:
            return pairs
        in_zone: dict[Zone, list[str]] = {}
        flanks: dict[Flank, None] = {}
        swept = _sweeps(near)
        for track, sweeps in swept.items():
            if len(sweeps) > 1:
                pairs += [(traces[a], traces[b], None) for a, b in _overlapping(sweeps) if a != b]
            for beside, from_m, to_m, zone, flank in self._zones.get(track, []):
                if beside not in swept:
                    continue
                if names := [name for low, high, name in sweeps if low < to_m and high > from_m]:
                    in_zone[zone] = names
                    flanks[flank] = None
        for flank in flanks:
            for one in in_zone.get(flank.first, []):
                for other in in_zone.get(flank.second, []):
                    if one != other:
                        pairs.append((traces[one], traces[other], flank))
        return pairs

    def _on_tracks_with_others(self, traces: list[Trace]) -> list[Trace]:
        """Those that swept a track that another did, or one beside it. On a network, few do."""
        self._round += 1
        is_near = [False] * len(traces)
        for number, trace in enumerate(traces):
            rear_m, front_m = _swept_m(trace)
            for leg in trace.legs + trace.ahead:
                if leg.end_run_m <= rear_m or leg.start_run_m >= front_m:
                    continue
                track = self._tracks[leg.track]
                if track.round != self._round:
                    track.round, track.train = self._round, number
                elif track.train != number:
                    is_near[number] = is_near[track.train] = True
                for other in track.beside:
                    if other.round == self._round and other.train != number:
                        is_near[number] = is_near[other.train] = True
        return [trace for number, trace in enumerate(traces) if is_near[number]]


def _swept_m(trace: Trace) -> tuple[float, float]:
    rear_m = min(trace.since_run_m, trace.run_m) - trace.length_m
    return rear_m, max(max(trace.since_run_m, trace.run_m), trace.reach_m)


def _sweeps(traces: list[Trace]) -> dict[str, list[_Sweep]]:
    sweeps: dict[str, list[_Sweep]] = {}
    for trace in traces:
        rear_m, front_m = _swept_m(trace)
        for leg, low_m, high_m in trace.pieces(rear_m, front_m):
            sweeps.setdefault(leg.track, []).append((low_m, high_m, trace.name))
    return sweeps


def _overlapping(sweeps: list[_Sweep]) -> list[tuple[str, str]]:
    sweeps.sort()
    found: list[tuple[str, str]] = []
    reach_m, first = -inf, 0
    for index, (low_m, high_m, name) in enumerate(sweeps):
        if low_m < reach_m:
            found += [(other, name) for _, end_m, other in sweeps[first:index] if low_m < end_m]
        else:
            first = index
        reach_m = max(reach_m, high_m)
    return found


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
