"""What the stages of engineering share: the ground, and what trains will do on it."""

from collections import defaultdict
from typing import NamedTuple

from etcsim.language.states import Level
from etcsim.railway.along import Profile
from etcsim.railway.engineering import rules
from etcsim.railway.engineering.boundaries import lengthened
from etcsim.railway.engineering.directions import Directions
from etcsim.railway.engineering.journeys import Journeys, MissionDraft
from etcsim.railway.engineering.layout import build_areas, build_network, find_borders
from etcsim.railway.engineering.lines import Lines, Way
from etcsim.railway.geometry import Position
from etcsim.railway.trackside import Area, Border
from etcsim.scenario import Problem, Scenario
from etcsim.scenario.problems import KeyPath


class Halt(NamedTuple):
    """A place on a way where the front of a train stands."""

    s_m: float
    stop: str
    begins: MissionDraft | None
    """A mission that begins here, if any does."""
    extra_m: float = 0.0
    """More room for the group of a signal just beyond."""

    @property
    def doubt_m(self) -> float:
        """How far from here a train that begins a mission may really be."""
        return rules.STOP_TOLERANCE_M if self.begins and self.begins.reversed else 0.0


class Site:
    """The lines with their areas, the ways that trains use, and the warnings so far."""

    def __init__(self, scenario: Scenario) -> None:
        while True:
            self.network = build_network(scenario)
            self.lines = lines = Lines(self.network)
            self.directions = Directions(scenario.tracks, lines)
            journeys = Journeys(scenario, lines, self.directions)
            self.missions = [journeys.missions(index) for index in range(len(scenario.trains))]
            """Those of each train."""
            if not journeys.boundaries.lacking_m:
                break
            scenario = lengthened(scenario, journeys.boundaries.lacking_m)
        self.scenario = scenario
        """With the tracks that trains need in order to enter and leave at speed."""
        self.couplings = journeys.couplings
        self.ways = [way for line in lines.all for way in line.ways]
        missions = [m for each in self.missions for first in each for m in (first, *first.others)]
        self.every_mission = missions
        """From each platform at which it may begin."""
        self.wrong_lines_needed = frozenset[Way]().union(
            *{mission.wrong_lines for mission in missions}
        )
        self.areas: Profile[Area] = build_areas(scenario)
        self.longest_m = max((each.length_m for each in scenario.rolling_stock.values()), default=0)
        hosts = (m for index in self.couplings.by_host for m in self.missions[index])
        self.longest_m = max([self.longest_m, *(mission.body.length_m for mission in hosts)])
        self.warnings: list[Problem] = []
        self._track_index = {track.id: index for index, track in enumerate(scenario.tracks)}
        self._keys: dict[tuple[str, str], KeyPath] = {
            (kind, entry.id): ("tracks", number, kind, index)
            for number, track in enumerate(scenario.tracks)
            for kind in ("signals", "balise_groups")
            for index, entry in enumerate(getattr(track, kind))
        }

        found: dict[tuple[Way, float, bool | None], Halt] = {}
        for mission in missions:
            way, s_m = lines.locate(mission.body.end)
            found.setdefault((way, s_m, mission.reversed), Halt(s_m, mission.origin.stop, mission))
            calls = (call for call in mission.calls if not call.is_run_out)
            for stop, position in (each for call in calls for each in call.choices):
                way, s_m = lines.locate(position)
                found.setdefault((way, s_m, None), Halt(s_m, stop, None))
        self.halts: dict[Way, list[Halt]] = defaultdict(list)
        """In the order of travel."""
        for (way, s_m, _), halt in sorted(found.items(), key=lambda item: item[1].s_m):
            is_opposed = (way.opposite, -s_m, False) in found
            crowded = is_opposed and self.area(way, s_m).level is Level.ONE
            self.halts[way].append(
                halt._replace(extra_m=rules.OPPOSED_START_M) if crowded else halt
            )
        starts = [way for (way, _, _), halt in found.items() if halt.begins]
        self.used = lines.reachable(starts, self._closed(self.directions.forbidden_ways))
        """The ways that get signals and balise groups."""
        self.routed = lines.reachable(starts, self._closed(self.directions.wrong_lines))
        """Those of them that get routes."""

        self.borders: dict[Way, list[tuple[float, Border]]] = defaultdict(list)
        """In the order of travel."""
        for border in find_borders(self.network, self.areas):
            way, s_m = lines.locate(border.position)
            self.borders[way].append((s_m, border))
        for borders in self.borders.values():
            borders.sort(key=lambda each: each[0])
        taken: set[str] = set()
        self.border_names = {
            border: unique(place_name(border.position), taken)
            for way in self.ways
            for _, border in self.borders[way]
        }
        self.borders_by_name = {name: border for border, name in self.border_names.items()}

    def _closed(self, wrong_lines: frozenset[Way]) -> set[Way]:
        """Those that no train needs."""
        closed = set(wrong_lines - self.wrong_lines_needed)
        for way, halts in self.halts.items():
            # With no room for a signal beyond a stop, the route to it ends beyond the junction.
            onward = [each for _, each in self.lines.after(way)]
            if way.end_m - halts[-1].s_m < 2 * rules.LEAST_BLOCK_M and closed.issuperset(onward):
                closed.difference_update(onward[:1])
        return closed

    def area(self, way: Way, s_m: float) -> Area:
        """The area just beyond a place, or at the nearer end of the way."""
        return self.areas.ahead_of(way.position(max(s_m, way.begin_m) + 1e-3))

    def has_leu(self, way: Way, s_m: float) -> bool:
        """Whether a signal there is worked in Level 1. One on a border belongs to the rear."""
        return self.area(way, s_m - rules.LEAST_BLOCK_M).level is Level.ONE

    def key(self, kind: str, name: str, track: str) -> KeyPath:
        """Where the file has one of a track's `signals` or `balise_groups`, or else the track."""
        return self._keys.get((kind, name)) or self.track_key(track)

    def track_key(self, track: str) -> KeyPath:
        return ("tracks", self._track_index[track])

    def warn(self, key: KeyPath, message: str) -> None:
        self.warnings.append(Problem(key, message))


def place_name(position: Position) -> str:
    """TRACK@METRES, with d going down."""
    return f"{position.track}@{position.at_m:.0f}{'' if position.up else 'd'}"


def unique(name: str, taken: set[str]) -> str:
    """The name, numbered if it is taken already. It is taken afterwards."""
    candidate, number = name, 1
    while candidate in taken:
        number += 1
        candidate = f"{name}#{number}"
    taken.add(candidate)
    return candidate
