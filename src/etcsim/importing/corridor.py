"""Keeps the part of a network that lies between two stations."""

import heapq
import math
from collections.abc import Iterator
from typing import Final

from etcsim.errors import InputError
from etcsim.importing.draft import Draft, Station, other_end
from etcsim.importing.names import nearest_names, plain, some
from etcsim.scenario.model.values import TrackEnd

_DETOUR_SHARE: Final = 0.05
_DETOUR_M: Final = 500.0
"""A way belongs to the corridor if it is longer than the shortest by no more than these two."""
_RUN_OUT_M: Final = 500.0
"""Kept beyond the stops at both ends, for trains to stand on and for overlaps."""


def find_ends(draft: Draft, between: tuple[str, str], source: str) -> tuple[str, str]:
    """The two stations that `--between` names."""
    first, last = (_find_station(draft, wanted, source) for wanted in between)
    if first == last:
        raise InputError(f'{source}: --between needs two stations, but both are "{first}"')
    return first, last


def _find_station(draft: Draft, wanted: str, source: str) -> str:
    """The station with this name or code, in any case, with or without accents."""
    served = draft.stops_by_station() or {n: [] for s in draft.services for n in s.stations}
    if not served:
        raise InputError(f"{source}: the file has no stations, so --between cannot be used")
    if wanted in served:
        return wanted
    codes = {name: draft.stations.get(name, Station()).codes for name in served}
    found = [name for name in served if plain(wanted) in map(plain, (name, *codes[name]))]
    if len(found) == 1:
        return found[0]
    listed = nearest_names(wanted, {name: codes[name] for name in found or served})
    if found:
        raise InputError(f'{source}: "{wanted}" could be any of the stations {listed}; name one')
    raise InputError(f'{source}: there is no station "{wanted}"; the nearest names are {listed}')


def keep_corridor(draft: Draft, first: str, last: str, source: str) -> None:
    """Keeps every track on the shortest way between two stations, or on one nearly as short."""
    graph = _Graph(draft)
    from_first, from_last = graph.distances_m(first), graph.distances_m(last)
    # Both are measured to the end that a train runs off, so they overlap by the track's length.
    through_m = {
        end: run_m + from_last[other_end(end)] - graph.lengths_m[end.track]
        for end, run_m in from_first.items()
        if other_end(end) in from_last
    }
    through_m = {end: run_m for end, run_m in through_m.items() if run_m >= 0}
    if not through_m:
        hint = "no track leads there without changing ends; import each part of the way"
        raise InputError(f'{source}: from "{first}" to "{last}", {hint}')
    most_m = min(through_m.values()) * (1 + _DETOUR_SHARE) + _DETOUR_M
    kept = {end.track for end, run_m in through_m.items() if run_m <= most_m}
    for end, run_m in [*graph.exits(first), *graph.exits(last)]:
        if through_m.get(other_end(end), through_m.get(end, math.inf)) <= most_m:
            kept.update(graph.straight_on(end, _RUN_OUT_M - run_m))
    gone = [track for track in draft.tracks if track.id not in kept]
    if gone:
        length = f"{sum(track.length_m for track in gone) / 1000:,.1f} km"
        stations = {stop.station for track in gone for stop in track.stops}
        stations -= {s.station for track in draft.tracks if track.id in kept for s in track.stops}
        others = f", with the stations {some(sorted(stations))}" if stations else ""
        draft.leave_out(f'{length} of track that is not between "{first}" and "{last}"{others}')
    draft.keep_only(kept)


class _Graph:
    def __init__(self, draft: Draft) -> None:
        self.lengths_m = {track.id: track.length_m for track in draft.tracks}
        self._tracks = draft.tracks
        self._onward: dict[TrackEnd, list[TrackEnd]] = {}
        for way in sorted(draft.ways(), key=lambda way: way.is_curved):
            self._onward.setdefault(way.a, []).append(other_end(way.b))
            self._onward.setdefault(way.b, []).append(other_end(way.a))

    def exits(self, station: str) -> list[tuple[TrackEnd, float]]:
        """Both ends of each of a station's tracks, with the run from the stop to them."""
        return [
            each
            for track in self._tracks
            for stop in track.stops
            if stop.station == station
            for each in (
                (TrackEnd(track.id, "start"), stop.at_m),
                (TrackEnd(track.id, "end"), track.length_m - stop.at_m),
            )
        ]

    def distances_m(self, station: str) -> dict[TrackEnd, float]:
        """The shortest run from a station to each end that a train can run off."""
        queue = sorted((run_m, end) for end, run_m in self.exits(station))
        found: dict[TrackEnd, float] = {}
        while queue:
            run_m, end = heapq.heappop(queue)
            if end not in found:
                found[end] = run_m
                for onward in self._onward.get(end, ()):
                    heapq.heappush(queue, (run_m + self.lengths_m[onward.track], onward))
        return found

    def straight_on(self, end: TrackEnd, distance_m: float) -> Iterator[str]:
        while distance_m > 0 and end in self._onward:
            end = self._onward[end][0]
            distance_m -= max(self.lengths_m[end.track], 1)
            yield end.track
