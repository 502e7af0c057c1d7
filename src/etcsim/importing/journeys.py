"""Finds a journey across an imported network, and gives it stops where the source has none."""

from collections.abc import Iterator
from typing import Final

from etcsim.importing.draft import Draft, DraftStop
from etcsim.importing.names import Names
from etcsim.importing.sample_trains import Journey
from etcsim.railway.engineering.directions import Directions
from etcsim.railway.engineering.layout import build_network
from etcsim.railway.engineering.lines import Lines, Way
from etcsim.railway.geometry import Path, Position
from etcsim.railway.graph import Heading
from etcsim.railway.network import Network
from etcsim.scenario.model.scenario import Scenario

_STARTS_TRIED: Final = 20
_STOP_FROM_LINE_END_M: Final = 100
_CLEAR_M: Final = 30
"""A sample train calls at no stop that is nearer than this to a junction or the line's end."""


def through_journeys(
    draft: Draft, scenario: Scenario, between: tuple[str, str] | None
) -> list[Journey]:
    """A run in each direction: between two stations, or else a longest one across the network."""
    finder = _Finder(draft, scenario)
    paths = [finder.between(*pair) for pair in (between, between[::-1])] if between else []
    return [finder.journey(path) for path in list(filter(None, paths)) or finder.longest_runs()]


def _whole(way: Way) -> Path:
    return way.line.path if way.forward else way.line.path.reversed()


def _headings(path: Path) -> frozenset[Heading]:
    return frozenset((stretch.track, stretch.up) for stretch in path.stretches)


def _spread(ways: list[Way]) -> list[Way]:
    return ways[:: 1 + len(ways) // _STARTS_TRIED]


def _worth(first: Way, last: Way, length_m: float) -> float:
    """A run's length, a quarter more for each of its ends that is an end of the network."""
    return round(length_m) * (1 if first.node_behind else 1.25) * (1 if last.node_ahead else 1.25)


class _Finder:
    def __init__(self, draft: Draft, scenario: Scenario) -> None:
        self._draft = draft
        self._lines = Lines(build_network(scenario))
        self._directions = Directions(scenario.tracks, self._lines)
        self._against: frozenset[Heading] = self._directions.forbidden.union(
            (track.id, up)
            for track in draft.tracks
            for up in (True, False)
            if track.side_kmh or track.preferred_direction == ("down" if up else "up")
        )
        """What the file says that through trains do not use: wrong lines, and side tracks."""
        self._tracks = {track.id: track for track in draft.tracks}
        self._given = {track.id: list(track.stops) for track in draft.tracks}
        self._names = Names(stop.id for track in draft.tracks for stop in track.stops)
        self._train_m = max(draft.rolling_stock[name]["length_m"] for name in draft.running)
        longest_m = max(line.length_m for line in self._lines.all)
        self._room_m = min(self._train_m + 2 * _CLEAR_M, longest_m)

    def between(self, first: str, last: str) -> Path | None:
        """The shortest run from a stop of one station to a stop of another, on the right line."""
        network = self._lines.network.barring(self._directions.forbidden)
        paths = (
            network.shortest_path(start, goal, self._directions.avoided)
            for start in self._places(first)
            for goal in self._places(last)
        )
        return min(
            (path for path in paths if path and path.length_m),
            key=lambda path: (self._directions.avoided_m(path), path.length_m),
            default=None,
        )

    def _places(self, station: str) -> list[Position]:
        return [
            Position(track, stop.at_m, up)
            for track, stops in self._given.items()
            for stop in stops
            if stop.station == station
            for up in (True, False)
            if (track, up) not in self._directions.forbidden and self._suits(stop, track, up)
        ]

    def longest_runs(self) -> list[Path]:
        """The longest run; and back again, or where that is the wrong line, on other tracks."""
        forbidden = self._directions.forbidden
        out = self._longest_run(self._against) or self._longest_run(forbidden)
        if out is None:
            return []
        back, taken = out.reversed(), _headings(out)
        if self._against.isdisjoint(_headings(back)):
            return [out, back]
        other = self._longest_run(self._against | taken)
        if other and other.length_m > out.length_m / 2:
            return [out, other]
        return [out, back] if forbidden.isdisjoint(_headings(back)) else [out]

    def _longest_run(self, barred: frozenset[Heading]) -> Path | None:
        """Between two plain lines that can hold the longest train, or along one."""
        network = self._lines.network.barring(barred)
        roomy = dict.fromkeys(
            way
            for line in self._lines.all
            for way in line.ways
            if line.length_m >= self._room_m and barred.isdisjoint(_headings(_whole(way)))
        )
        outer = [way for way in roomy if way.node_behind is None]
        runs = [
            (_worth(first, last, length_m), first, last)
            for first in (*_spread(outer), *_spread(list(roomy)))
            for length_m, last in self._runs(first, network)
            if last in roomy
        ]
        if not runs:
            return None
        _, first, last = max(runs, key=lambda run: run[0])
        if first == last:
            return _whole(first)
        return network.shortest_path(_whole(first).start, _whole(last).end)

    def _runs(self, first: Way, network: Network) -> Iterator[tuple[float, Way]]:
        """Each way on which a run can end, after the run's length."""
        yield first.line.length_m, first
        for run_m, entry in network.reachable(_whole(first).start):
            way, s_m = self._lines.locate(entry)
            if way.line is not first.line:
                yield run_m + way.end_m - s_m, way

    def _suits(self, stop: DraftStop, track: str, up: bool) -> bool:
        way, s_m = self._lines.locate(Position(track, stop.at_m, up))
        return (
            stop.direction in (None, "up" if up else "down")
            and way.line.length_m >= self._room_m
            and _CLEAR_M <= s_m - way.begin_m <= way.line.length_m - _CLEAR_M
        )

    def journey(self, path: Path) -> Journey:
        stops = self._stops_on(path)
        tail_m = self._tail_m(path.start), self._tail_m(path.end)
        reach_m = min(path.length_m / 3, 3000)
        if not stops or stops[0][0] > reach_m:
            offset_m = min(tail_m[0], reach_m)
            stops.insert(0, (offset_m, self._add_stop(path.position_at(offset_m))))
        if len(stops) < 2 or stops[-1][0] < path.length_m - reach_m:
            offset_m = path.length_m - min(tail_m[1], reach_m)
            stops.append((offset_m, self._add_stop(path.position_at(offset_m))))
        tracks = [self._tracks[stretch.track] for _, stretch in path]
        run = path.between(stops[0][0], max(stops[0][0], stops[-1][0]))
        return Journey(list(dict.fromkeys(stop.id for _, stop in stops)), tracks, run)

    def _tail_m(self, end: Position) -> float:
        return min(_STOP_FROM_LINE_END_M, self._lines.locate(end)[0].line.length_m / 2)

    def _stops_on(self, path: Path) -> list[tuple[float, DraftStop]]:
        """One for each station, each after its offset."""
        found = []
        for offset_m, stretch in path:
            for stop in self._given[stretch.track]:
                is_passed = stretch.low_m <= stop.at_m <= stretch.high_m
                if is_passed and self._suits(stop, stretch.track, stretch.up):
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
        self._draft.assume("stops for the sample trains", name)
        return track.stops[-1]
