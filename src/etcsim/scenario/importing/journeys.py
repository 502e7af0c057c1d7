"""Finds a journey across an imported network, and gives it stops where the source has none."""

from collections.abc import Iterator
from typing import Final

from etcsim.railway.engineering.lines import Lines
from etcsim.railway.geometry import Path, Position
from etcsim.railway.network import Network
from etcsim.scenario.importing.draft import Draft, DraftStop, Names
from etcsim.scenario.importing.timetable import Journey

_STARTS_TRIED: Final = 20
_STOP_FROM_LINE_END_M: Final = 100
_CLEAR_M: Final = 30
"""A sample train calls at no stop that is nearer than this to a junction or the line's end."""


def through_journeys(draft: Draft, network: Network) -> list[Journey]:
    """The longest run from one end of the network to another, in each direction."""
    finder = _Finder(draft, network)
    path = finder.longest_run()
    return [finder.journey(path), finder.journey(path.reversed())]


class _Finder:
    def __init__(self, draft: Draft, network: Network) -> None:
        self._draft = draft
        self._network = network
        self._lines = Lines(network)
        self._tracks = {track.id: track for track in draft.tracks}
        self._names = Names(stop.id for track in draft.tracks for stop in track.stops)
        self._train_m = max(stock["length_m"] for stock in draft.rolling_stock.values())

    def longest_run(self) -> Path:
        network = self._network
        entries = [network.entry(track, up) for track in self._tracks for up in (True, False)]
        ends = [entry for entry in entries if not network.exits(entry.track, not entry.up)]
        starts = [end for end in ends if self._has_room(end)] or entries
        starts = starts[:: -(-len(starts) // _STARTS_TRIED)]
        _, start, goal = max(
            ((rank, start, goal) for start in starts for rank, goal in self._runs(start)),
            key=lambda run: run[0],
        )
        return network.shortest_path(start, goal) or Path([network.rest_of_track(start)])

    def _runs(self, start: Position) -> Iterator[tuple[tuple[bool, bool, int], Position]]:
        """Each track end that can be reached, ranked: with room, a line's end, far away."""
        network = self._network
        reached = [(0.0, start)] + [
            (run_m, network.entry(*heading))
            for run_m, heading, _ in network.search(start)
            if heading[0] != start.track
        ]
        for run_m, entry in reached:
            goal, length_m = network.rest_of_track(entry).end, network.lengths_m[entry.track]
            is_line_end = not network.exits(entry.track, entry.up)
            yield (self._has_room(goal), is_line_end, round(run_m + length_m)), goal

    def _has_room(self, place: Position) -> bool:
        return self._lines.locate(place)[0].line.length_m >= self._train_m + 2 * _CLEAR_M

    def journey(self, path: Path) -> Journey:
        stops = self._stops_on(path)
        tail_m = self._tail_m(path.start), self._tail_m(path.end)
        reach_m = min(path.length_m / 3, 3000)
        if not stops or stops[0][0] > reach_m:
            stops.insert(0, (0, self._add_stop(path.position_at(min(tail_m[0], reach_m)))))
        if len(stops) < 2 or stops[-1][0] < path.length_m - reach_m:
            place = path.position_at(path.length_m - min(tail_m[1], reach_m))
            stops.append((0, self._add_stop(place)))
        tracks = [self._tracks[stretch.track] for _, stretch in path]
        return Journey([stop.id for _, stop in stops], tracks)

    def _tail_m(self, end: Position) -> float:
        return min(_STOP_FROM_LINE_END_M, self._lines.locate(end)[0].line.length_m / 2)

    def _stops_on(self, path: Path) -> list[tuple[float, DraftStop]]:
        """One for each station, each after its offset."""
        found = []
        for offset_m, stretch in path:
            for stop in self._tracks[stretch.track].stops:
                way, s_m = self._lines.locate(Position(stretch.track, stop.at_m, stretch.up))
                if (
                    stop.direction in (None, "up" if stretch.up else "down")
                    and self._has_room(stretch.start)
                    and _CLEAR_M <= s_m - way.begin_m <= way.line.length_m - _CLEAR_M
                ):
                    found.append((offset_m + stretch.start.ahead_m(stop.at_m), stop))
        stops: list[tuple[float, DraftStop]] = []
        for offset_m, stop in sorted(found, key=lambda each: each[0]):
            is_near = bool(stops) and offset_m - stops[-1][0] < self._train_m
            if not is_near and not (stops and stop.station == stops[-1][1].station):
                stops.append((offset_m, stop))
        return stops

    def _add_stop(self, place: Position) -> DraftStop:
        track, at_m = self._tracks[place.track], round(place.at_m, 3)
        for stop in track.stops:
            if abs(stop.at_m - at_m) < 1:
                return stop
        name = self._names.unique(f"{track.id} halt")
        track.stops.append(DraftStop(name, at_m, name))
        self._draft.assume(f'a stop "{name}" at {at_m:.10g} m, for the sample trains')
        return track.stops[-1]
