"""Which way each train faces at each stop, and so where it changes ends."""

import math
from dataclasses import dataclass, replace
from functools import cache, partial

from etcsim.railway.engineering import rules
from etcsim.railway.engineering.boundaries import Boundaries
from etcsim.railway.engineering.directions import Directions
from etcsim.railway.engineering.lines import Lines, Way
from etcsim.railway.engineering.platforms import Choice, Platforms
from etcsim.railway.geometry import Path, Position
from etcsim.railway.plan import Call, Platform
from etcsim.scenario import Problem, Scenario, ScenarioError
from etcsim.scenario.couplings import Booking, Couplings
from etcsim.scenario.disturbing import delays_s
from etcsim.scenario.problems import KeyPath, likely
from etcsim.units import milliseconds

_Arrivals = tuple[tuple[Platform, bool], ...]
_Named = tuple[tuple[Platform, ...], ...]
"""For each call, the stops that it names."""


@dataclass(frozen=True)
class MissionDraft:
    """A mission, before there are routes and balises for it."""

    origin: Call
    body: Path
    calls: tuple[Call, ...]
    reversed: bool
    """It begins where a train has stopped, so the train's place is only known roughly."""
    train: str
    key: KeyPath
    wrong_lines: frozenset[Way]
    """Those that its stops force it onto."""
    others: "tuple[MissionDraft, ...]" = ()
    """The same mission from each other platform that its origin may be."""
    goes_on: bool = False


@dataclass(frozen=True)
class _Progress:
    """The best way found of making the stops so far."""

    avoided_m: float
    reversals: int
    run_m: float
    arrivals: _Arrivals
    """How the train stands at each stop, and whether it changed ends to get there."""


class Journeys:
    """Finds each train's way: least on wrong lines, the fewest changes of ends, the shortest."""

    def __init__(self, scenario: Scenario, lines: Lines, directions: Directions) -> None:
        self._scenario = scenario
        self._lines = lines
        self._stops = {s.id: Position(t.id, s.at_m) for t in scenario.tracks for s in t.stops}
        self._stations = {station.id: station.stops for station in scenario.stations}
        self._directions = directions
        self.boundaries = Boundaries(scenario, lines.network, directions)
        self._platforms = Platforms(lines, directions)
        self._choices = cache(self._find_choices)
        network = lines.network.barring(directions.forbidden)
        self._shortest = partial(network.shortest_path, avoided=directions.avoided)
        self._path = cache(self._find_path)
        self._avoided_m = cache(directions.avoided_m)
        self._survey = cache(self._survey_mission)
        self.couplings = Couplings(scenario)
        self.missions = cache(self._find_missions)

    def _find_missions(self, index: int) -> list[MissionDraft]:
        """The missions of one train of the scenario."""
        train = self._scenario.trains[index]
        lengths_m = self._lengths_m(index)
        named = tuple(
            self._named(index, n, max(lengths_m[n : n + 2])) for n in range(len(train.stops))
        )
        arrivals = self._arrivals(index, named, lengths_m)
        named = tuple(
            (platform,) if self._booking(index, n) else platforms
            for n, (platforms, (platform, _)) in enumerate(zip(named, arrivals, strict=True))
        )
        choices = self._choices(named, arrivals, lengths_m)
        delays = delays_s(self._scenario, train)
        departures_s = [None if call.passes else call.depart_s for call in train.stops]
        if train.enters_kmh is not None:
            departures_s[0] = train.leaves_s
        calls = [
            Call(
                platforms[0].stop,
                n,
                platforms[0].position,
                dwell_ms=milliseconds(call.dwell_s + (delays[n] if n else 0)),
                depart_ms=milliseconds(depart_s + (0 if n else delays[0]))
                if (depart_s := departures_s[n]) is not None
                else 0,
                arrive_ms=milliseconds(call.booked_arrival_s or 0) if n else 0,
                extension_ms=milliseconds(delays[n]) if n else 0,
                passes=call.passes,
                platforms=platforms if call.stop in self._stations else (),
                joined_by=call.joined_by or "",
                splits_off=call.splits_off or "",
                host=self._scenario.trains[it.host].id if (it := self._booking(index, n)) else "",
            )
            for n, (call, (platforms, _)) in enumerate(zip(train.stops, choices, strict=True))
        ]
        if calls[-1].passes:
            calls.append(self.boundaries.run_out(calls[-1], train.stock))
        turns = {n - 1 for n, (_, changed) in enumerate(arrivals) if changed}
        origins = sorted({0, *turns, *(it.call for it in self.couplings.by_host.get(index, ()))})
        missions = []
        for origin, last in zip(origins, [*origins[1:], len(calls) - 1], strict=True):
            key = ("trains", index, "stops", origin)
            length_m, to_come = lengths_m[origin + 1], tuple(calls[origin + 1 : last + 1])
            begin = partial(self._begin, index, to_come, length_m, turns=origin in turns)
            first, body, ahead = begin(calls[origin])
            node, wrong_lines = self._survey(body, tuple(call.position for call in ahead), length_m)
            if node:
                message = (
                    f'train "{train.id}" is {length_m:g} m long, so from stop '
                    f'"{calls[origin].stop}" it would come round to its own rear at "{node}"'
                )
                raise ScenarioError(Problem(key, message))
            wrong_lines = wrong_lines.union(
                *(c.wrong_lines for c in choices[origin + 1 : last + 1])
            )
            has_stopped = origin > 0 or bool(first.host)
            draft = MissionDraft(first, body, ahead, has_stopped, train.id, key, wrong_lines)
            others = tuple(
                replace(draft, origin=first, body=body, calls=ahead)
                for first, body, ahead in map(begin, map(calls[origin].at, first.platforms[1:]))
            )
            goes_on = origin not in turns and has_stopped
            if first.host:
                goes_on = first.position == self._places(index, 0, named)[0].position
            missions.append(replace(draft, others=others, goes_on=goes_on))
        return missions

    def _lengths_m(self, index: int) -> tuple[float, ...]:
        """With its portions, as a train comes to each of its stops, and as it leaves the last."""
        trains, stocks = self._scenario.trains, self._scenario.rolling_stock
        leaving_m = [
            math.fsum([stocks[trains[n].stock].length_m for n in (index, *hauled)])
            for hauled in self.couplings.hauled(index)
        ]
        return leaving_m[0], *leaving_m

    def _booking(self, index: int, call: int) -> Booking | None:
        """If a train is a portion that joins or splits off at a call."""
        is_last = call == len(self._scenario.trains[index].stops) - 1
        booked = self.couplings.joins if is_last else {} if call else self.couplings.splits
        return booked.get(index)

    def _places(self, index: int, call: int, named: _Named) -> list[Platform]:
        """How a train may stand at a call. A portion stands behind its host."""
        if (booking := self._booking(index, call)) is None:
            return _either_way(named[call])
        calls = (each for mission in self.missions(booking.host) for each in mission.calls)
        host = next(each for each in calls if each.index == booking.call)
        ahead_m, whole_m = sorted(self._lengths_m(booking.host)[booking.call : booking.call + 2])
        if not self._can_change_ends(host.position, whole_m):
            message = f'{whole_m:g} m of train are too long for the plain track at "{host.stop}"'
            raise ScenarioError(Problem(booking.key, message))
        places = [self._behind(host.position, ahead_m).end.reversed()]
        places += [] if booking.joins else [self._behind(host.position, whole_m).end]
        return [Platform(host.stop, place) for place in places]

    def _begin(
        self, index: int, ahead: tuple[Call, ...], length_m: float, origin: Call, *, turns: bool
    ) -> tuple[Call, Path, tuple[Call, ...]]:
        """A mission's origin, the track under the train there, and the calls to come."""
        train = self._scenario.trains[index]
        if train.enters_kmh is not None and not origin.index:
            self.boundaries.check_entry_speed(index, origin)
            ahead = (replace(origin, passes=True, platforms=(), depart_ms=0), *ahead)
            origin = replace(origin, position=self.boundaries.start_of_lead_in(origin.position))
        behind = self._behind(origin.position, length_m)
        return origin, behind if turns else behind.reversed(), ahead

    def _find_choices(
        self, named: _Named, arrivals: _Arrivals, lengths_m: tuple[float, ...]
    ) -> list[Choice]:
        def run(n: int, start: Platform, goal: Platform) -> Path | None:
            return self._run(start.position, goal.position, lengths_m[n], changed=arrivals[n][1])

        best = [platform for platform, _ in arrivals]
        if all(len(platforms) == 1 for platforms in named):
            return [Choice((platform,), frozenset()) for platform in best]
        return self._platforms.choices(named, best, run, max(lengths_m))

    def _arrivals(self, index: int, named: _Named, lengths_m: tuple[float, ...]) -> _Arrivals:
        train = self._scenario.trains[index]
        best = [
            _Progress(0.0, 0, 0.0, ((start, False),)) for start in self._places(index, 0, named)
        ]
        for n in range(1, len(train.stops)):
            may_turn = n > 1 and not train.stops[n - 1].passes
            length_m, goals = lengths_m[n], self._places(index, n, named)
            onward = partial(self._onward, best, length_m=length_m)
            options = [onward(goal, may_turn=may_turn) for goal in goals]
            if not any(options):
                stop = named[n][0].position
                message = self._why_not(best, stop, length_m, train.stops[n - 1].stop)
                if n > 1 and any(onward(goal, may_turn=True) for goal in goals):
                    message = f'if it passes "{train.stops[n - 1].stop}": it must change ends there'
                elif self._booking(index, n):
                    message = "from behind the train that it joins, and facing the same way"
                raise ScenarioError(
                    Problem(
                        ("trains", index, "stops", n),
                        f'train "{train.id}" cannot reach stop "{train.stops[n].stop}" {message}',
                    )
                )
            best = [min(each, key=_cost) for each in options if each]
        return min(best, key=_cost).arrivals

    def _onward(
        self, so_far: list[_Progress], goal: Platform, length_m: float, *, may_turn: bool
    ) -> list[_Progress]:
        options = []
        for progress in so_far:
            front = progress.arrivals[-1][0].position
            for changed in (False, True) if may_turn else (False,):
                path = self._run(front, goal.position, length_m, changed=changed)
                if path and path.length_m:
                    arrivals = (*progress.arrivals, (goal, changed))
                    reversals = progress.reversals + changed
                    avoided_m = round(progress.avoided_m + self._avoided_m(path), 3)
                    run_m = progress.run_m + path.length_m
                    options.append(_Progress(avoided_m, reversals, run_m, arrivals))
        return options

    def _run(
        self, front: Position, goal: Position, length_m: float, *, changed: bool
    ) -> Path | None:
        """The way from one stop to the next, with or without changing ends first."""
        if not changed:
            return self._path(front, goal)
        can_change = self._can_change_ends(front, length_m)
        return self._path(self._behind(front, length_m).end, goal) if can_change else None

    def _why_not(self, so_far: list[_Progress], stop: Position, length_m: float, last: str) -> str:
        for progress in so_far:
            back = progress.arrivals[-1][0].position.reversed()
            if back[:2] == stop[:2]:
                return f'from "{last}": both are at the same place'
            if self._distance_m(back, stop) or self._distance_m(back, stop.reversed()):
                if self._can_change_ends(back.reversed(), length_m):
                    return f'from "{last}": once it has changed ends, its front is past it'
                return (
                    f'from "{last}": it must change ends there, but at {length_m:g} m it is too '
                    "long for the plain track behind that stop"
                )
        if track := self._one_way_track(so_far, stop):
            return f'from "{last}": it would run against the direction of track "{track}"'
        return f'from "{last}": no track leads there without changing ends on the way'

    def _one_way_track(self, so_far: list[_Progress], stop: Position) -> str | None:
        """A track whose direction keeps the train from a stop."""
        forbidden = self._directions.forbidden
        fronts = [progress.arrivals[-1][0].position for progress in so_far]
        for start in (*fronts, *(front.reversed() for front in fronts)):
            for goal in (stop, stop.reversed()):
                path = self._lines.network.shortest_path(start, goal, forbidden)
                for stretch in path.stretches if path else ():
                    if (stretch.track, stretch.up) in forbidden:
                        return stretch.track
        return None

    def _named(self, index: int, call: int, length_m: float) -> tuple[Platform, ...]:
        """The stops that a call names, by preference, less those that are far too short."""
        train = self._scenario.trains[index]
        name, booked = train.stops[call].stop, train.stops[call].platform
        key = ("trains", index, "stops", call)
        platforms = []
        for stop in sorted(self._stations.get(name, (name,)), key=lambda each: each != booked):
            if stop not in self._stops:
                message = f'there is no stop "{stop}"{likely(stop, self._stops)}'
                raise ScenarioError(Problem(key, message))
            platforms.append(Platform(stop, self._stops[stop]))
        rooms_m = {each: self._lines.locate(each.position)[0].line.length_m for each in platforms}
        stop, place = longest = max(platforms, key=lambda each: rooms_m[each])
        if length_m > rooms_m[longest]:
            message = (
                f'train "{train.id}" is {length_m:g} m long, but stop "{stop}" is on track '
                f'"{place.track}", which has only {rooms_m[longest]:.10g} m'
            )
            raise ScenarioError(Problem(key, message))
        fitting = tuple(each for each in platforms if length_m <= rooms_m[each])
        is_fixed = train.stops[call].joined_by or train.stops[call].splits_off
        return fitting[:1] if is_fixed else fitting

    def _distance_m(self, start: Position, goal: Position) -> float | None:
        path = self._path(start, goal)
        return None if path is None else path.length_m

    def _find_path(self, start: Position, goal: Position) -> Path | None:
        is_forbidden = (start.track, start.up) in self._directions.forbidden
        return None if is_forbidden else self._shortest(start, goal)

    def _survey_mission(
        self, body: Path, stops: tuple[Position, ...], length_m: float
    ) -> tuple[str | None, frozenset[Way]]:
        """The node at which the train would meet its own rear, and the wrong lines on its way."""
        run = Path.at(body.end)
        for stop in stops:
            run += self._path(run.end, stop) or Path.at(run.end)
        return self._node_met_again(body + run, length_m), self._directions.wrong_lines_on(run)

    def _node_met_again(self, path: Path, length_m: float) -> str | None:
        """A node that the front reaches for a second time before the rear is clear of it."""
        passed_m: dict[str, float] = {}
        for offset_m, (node, *_) in self._lines.network.passages(path):
            if offset_m - passed_m.get(node.id, -math.inf) < length_m + 2 * rules.FOULING_M:
                return node.id
            passed_m[node.id] = offset_m
        return None

    def _can_change_ends(self, front: Position, length_m: float) -> bool:
        way, s_m = self._lines.locate(front)
        return s_m - length_m - way.begin_m >= rules.STOP_TOLERANCE_M

    def _behind(self, front: Position, length_m: float) -> Path:
        """From the front back to the rear, the straight way wherever there is a choice."""
        network = self._lines.network
        path = network.walk(front.reversed(), length_m)
        while path.length_m < length_m - 1e-6 and (
            exits := network.exits(path.end.track, path.end.up)
        ):
            path += network.walk(exits[0].onto, length_m - path.length_m)
        return path


def _either_way(platforms: tuple[Platform, ...]) -> list[Platform]:
    return [Platform(stop, way) for stop, place in platforms for way in (place, place.reversed())]


def _cost(progress: _Progress) -> tuple[float, int, float]:
    return progress.avoided_m, progress.reversals, progress.run_m
