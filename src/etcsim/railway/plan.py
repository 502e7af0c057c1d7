"""What engineering makes of a scenario: the trackside, and the missions of the trains on it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Final, NamedTuple

from etcsim.railway.geometry import Path, Position
from etcsim.railway.network import Network
from etcsim.railway.trackside import Area, Route, Trackside
from etcsim.scenario import Problem, Scenario
from etcsim.scenario.model.stock import RollingStock

DETOUR_M: Final = 2000.0
"""A way that makes a train's run longer by more than this is not a parallel track."""


class Platform(NamedTuple):
    """A stop, as a train arrives at it."""

    stop: str
    position: Position


@dataclass(frozen=True, slots=True)
class Call:
    """A stop in a train's timetable."""

    stop: str
    index: int
    """Its place in the timetable, from 0."""
    position: Position
    """Where the front stops, facing as the train arrives."""
    dwell_ms: int
    """The least, with what a disturbance adds."""
    depart_ms: int = 0
    """The train does not leave before this."""
    arrive_ms: int = 0
    """The booked arrival, or 0."""
    extension_ms: int = 0
    """The part of the dwell that a disturbance adds, which nobody can foresee."""
    platforms: tuple[Platform, ...] = ()
    """At a station, those that the train may use, by preference. `stop` is the first at first."""
    passes: bool = False
    """The train runs through."""
    is_run_out: bool = False
    """It lies beyond a last stop that is passed. The train has left before it comes here."""
    joined_by: str = ""
    splits_off: str = ""
    host: str = ""
    """At a train's first stop, the one that it splits from; at its last, the one that it joins."""

    @property
    def choices(self) -> tuple[Platform, ...]:
        """Every stop at which the call can be made."""
        return self.platforms or (Platform(self.stop, self.position),)

    def at(self, platform: Platform) -> "Call":
        """The same call, made at that platform."""
        return replace(self, stop=platform.stop, position=platform.position)


@dataclass(frozen=True, slots=True)
class Mission:
    """A run in one direction, from Start of Mission to End of Mission."""

    origin: Call
    """The train's first stop, or the last call of the mission before."""
    body: Path
    """The track under the train, from rear to front, less what hangs outside the line's end.

    After changing ends, the true place differs from this by the error of the driver's stop.
    """
    calls: tuple[Call, ...]
    """The stops still to make."""
    route: str
    """The start route."""
    group: str
    """The first balise group ahead."""
    area: Area
    network: Network = field(compare=False)
    """With every wrong line barred that its stops do not force it onto."""
    others: "tuple[Mission, ...]" = ()
    """The same mission from each other platform that its origin may be."""
    goes_on: bool = False
    """It follows a join or a split, and leads the way that its vehicles were facing."""
    stock: RollingStock | None = None
    """For a train that has portions at any time: all its vehicles on this mission, as one."""
    hauls: tuple[str, ...] = ()
    """Those portions, from front to rear, by the trains that they were or are to be."""

    def calls_on(self, path: Path, made: int, from_m: float = 0.0) -> list[tuple[float, Platform]]:
        """Where on a path the calls after so many are made: each at the first platform met."""
        found = []
        for call in self.calls[made:]:
            met = [
                (along_m, platform)
                for platform in call.choices
                for track, at_m, up in [platform.position]
                for offset_m, stretch in path
                if (stretch.track, stretch.up) == (track, up)
                and stretch.low_m <= at_m <= stretch.high_m
                and (along_m := offset_m + abs(at_m - stretch.from_m)) >= from_m
            ]
            if not met:
                break
            found.append(min(met))
            from_m = found[-1][0]
        return found

    def way(self) -> Path:
        """From the train's rear to its last stop, by the shortest way over its first platforms."""
        way = self.body
        for call in self.calls:
            way += self.network.shortest_path(way.end, call.position) or Path.at(way.end)
        return way

    def run_m(self, route: Route, made: int) -> float:
        """From the start of a route to the last stop, with so many calls made by its end."""
        if route.exit is None or self.is_wrong_line(route):
            return math.inf
        runs_m = {route.path.end: route.path.length_m}
        for call in self.calls[made:]:
            runs_m = {
                goal: min(m + self.network.distance_m(start, goal) for start, m in runs_m.items())
                for _, goal in call.choices
            }
        return min(runs_m.values())

    def is_wrong_line(self, route: Route) -> bool:
        """Whether a route leads over track that this mission is to keep off."""
        return any((s.track, s.up) in self.network.barred for s in route.path.stretches[1:])

    @property
    def start(self) -> Position:
        """The front end."""
        return self.body.end


@dataclass(frozen=True, slots=True)
class TimetabledTrain:
    """One train; a `repeat` in the scenario makes several."""

    id: str
    nid_engine: int
    stock: RollingStock
    """With the portions that it hauls on its first mission, or on that of `starting_at`."""
    depart_ms: int
    """When it asks to enter the network."""
    missions: tuple[Mission, ...]
    entry: int
    """Its index in `scenario.trains`."""
    priority: int = 5
    """The lowest number goes first."""
    entry_speed_ms: float = 0.0
    """If it has one, its first mission begins in rear of its first stop, and passes that."""

    def starting_at(self, mission: int, stop: str) -> "TimetabledTrain":
        """The same train, beginning a mission from that platform if it can."""
        missions = list(self.missions)
        ways = (missions[mission], *missions[mission].others)
        for chosen in ways[1:]:
            if chosen.origin.stop == stop:
                others = (replace(each, others=()) for each in ways if each is not chosen)
                missions[mission] = replace(chosen, others=tuple(others))
                return replace(self, missions=tuple(missions), stock=chosen.stock or self.stock)
        return self if ways[0].stock is None else replace(self, stock=ways[0].stock)

    @property
    def couples(self) -> bool:
        """Whether it joins or splits, as a host or as a portion."""
        first, last = self.missions[0], self.missions[-1]
        return bool(first.stock or first.origin.host or last.calls[-1].host)

    def length_on(self, mission: int) -> float:
        """With the portions that it hauls."""
        return (self.missions[mission].stock or self.stock).length_m

    def every_mission(self) -> list[Mission]:
        """Each mission, from each platform at which it may begin."""
        return [each for mission in self.missions for each in (mission, *mission.others)]


@dataclass(frozen=True, slots=True)
class Plan(Trackside):
    """The engineered railway with its traffic. Every process holds the same one."""

    scenario: Scenario
    trains: Mapping[str, TimetabledTrain]
    warnings: tuple[Problem, ...] = ()
    """Engineering that works, but that its author should look at."""

    def trackside(self) -> Trackside:
        """The slice for trackside equipment, from which the scenario cannot be reached."""
        return Trackside(*(getattr(self, each.name) for each in fields(Trackside)))
