"""Finds a journey across an imported network, and gives it stops where the source has none."""

from collections.abc import Iterator
from typing import Final

from etcsim.importing.draft import Draft, DraftStop, Names
from etcsim.importing.timetable import Journey
from etcsim.railway.engineering.lines import Lines, Way
from etcsim.railway.geometry import Path, Position
from etcsim.railway.network import Network

_STARTS_TRIED: Final = 20
_STOP_FROM_LINE_END_M: Final = 100
_CLEAR_M: Final = 30
"""A sample train calls at no stop that is nearer than this to a junction or the line's end."""


def through_journeys(draft: Draft, network: Network) -> list[Journey]:
    """The longest run from one end of the network to another, in each direction."""
    finder = _Finder(draft, network)
    path = finder.longest_run()
    return [finder.journey(path), finder.journey(path.reversed())]


def _whole(way: Way) -> Path:
    return way.line.path if way.forward else way.line.path.reversed()


def _spread(ways: list[Way]) -> list[Way]:
    return ways[:: 1 + len(ways) // _STARTS_TRIED]


def _worth(first: Way, last: Way, length_m: float) -> int:
    """A run's length, counted double for each of its ends that is an end of the network."""
    return round(length_m) * (1 if first.node_behind else 2) * (1 if last.node_ahead else 2)


class _Finder:
    def __init__(self, draft: Draft, network: Network) -> None:
        self._draft = draft
        self._network = network
        self._lines = Lines(network)
        self._tracks = {track.id: track for track in draft.tracks}
        self._given = {track.id: list(track.stops) for track in draft.tracks}
        self._names = Names(stop.id for track in draft.tracks for stop in track.stops)
        self._train_m = max(stock["length_m"] for stock in draft.rolling_stock.values())
        longest_m = max(line.length_m for line in self._lines.all)
        self._room_m = min(self._train_m + 2 * _CLEAR_M, longest_m)

    def longest_run(self) -> Path:
        """Between two plain lines that can hold the longest train, or along one."""
        ways = [way for line in self._lines.all for way in line.ways]
        roomy = [way for way in ways if way.line.length_m >= self._room_m]
        outer = [way for way in roomy if way.node_behind is None]
        starts = [*_spread(outer), *_spread(roomy)]
        _, first, last = max(
            ((rank, first, last) for first in starts for rank, last in self._runs(first)),
            key=lambda run: run[0],
        )
        if first == last:
            return _whole(first)
        path = self._network.shortest_path(_whole(first).start, _whole(last).end)
        assert path is not None
        return path

    def _runs(self, first: Way) -> Iterator[tuple[int, Way]]:
        """Each way on which a run can end, with the run's worth."""
        yield _worth(first, first, first.line.length_m), first
        for run_m, heading, _ in self._network.search(_whole(first).start):
            way, s_m = self._lines.locate(self._network.entry(*heading))
            if way.line is not first.line and way.line.length_m >= self._room_m:
                yield _worth(first, way, run_m + way.end_m - s_m), way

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
        return Journey(list(dict.fromkeys(stop.id for _, stop in stops)), tracks)

    def _tail_m(self, end: Position) -> float:
        return min(_STOP_FROM_LINE_END_M, self._lines.locate(end)[0].line.length_m / 2)

    def _stops_on(self, path: Path) -> list[tuple[float, DraftStop]]:
        """One for each station, each after its offset."""
        found = []
        for offset_m, stretch in path:
            for stop in self._given[stretch.track]:
                way, s_m = self._lines.locate(Position(stretch.track, stop.at_m, stretch.up))
                if (
                    stop.direction in (None, "up" if stretch.up else "down")
                    and way.line.length_m >= self._room_m
                    and _CLEAR_M <= s_m - way.begin_m <= way.line.length_m - _CLEAR_M
                ):
                    found.append((offset_m + stretch.start.ahead_m(stop.at_m), stop))
        stops: list[tuple[float, DraftStop]] = []
        served: set[str] = set()
        for offset_m, stop in sorted(found, key=lambda each: each[0]):
            is_near = bool(stops) and offset_m - stops[-1][0] < self._train_m
            if not is_near and stop.station not in served:
                stops.append((offset_m, stop))
                served.add(stop.station)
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
