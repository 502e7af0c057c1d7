"""The track between two stops, and the part of each train's stairway that lies on it."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

from etcsim.errors import InputError
from etcsim.railway.geometry import Path, Position
from etcsim.railway.plan import Plan
from etcsim.scenario.problems import likely
from etcsim.studies.capacity.stairway import Stairway, Step
from etcsim.studies.capacity.unhindered import Kind
from etcsim.views.ways import AT_STOP_M, spans_of

_Place = tuple[str, float]


@dataclass(frozen=True, eq=False)
class Pattern:
    """What like trains block of the stretch in one mission."""

    stairway: Stairway
    steps: Sequence[Step]
    begin_m: float
    """Where along its way the front comes onto the stretch."""
    end_m: float
    anchors: Sequence[tuple[float, float]]
    """Places along its way, each with its distance from the beginning of the stretch."""

    @cached_property
    def enters_s(self) -> float:
        return self.stairway.way.leaves_s(self.begin_m)

    @cached_property
    def by_key(self) -> dict[Hashable, Step]:
        """By what each step blocks. Round a ring, each lap is compared with the same lap."""
        laps = Counter[Hashable]()
        keyed: dict[Hashable, Step] = {}
        for step in self.steps:
            laps[step[:2]] += 1
            keyed[*step[:2], laps[step[:2]]] = step
        return keyed

    def chainage_m(self, along_m: float) -> float:
        """From the beginning of the stretch to a place on this way, or to the one beside it."""
        anchors = self.anchors
        index = bisect_right(anchors, along_m, key=lambda anchor: anchor[0])
        if 0 < index < len(anchors):
            (from_m, first_m), (to_m, last_m) = anchors[index - 1 : index + 1]
            return first_m + (last_m - first_m) * (along_m - from_m) / (to_m - from_m)
        from_m, first_m = anchors[-1 if index else 0]
        return first_m + (along_m - from_m) * (-1 if anchors[-1][1] < anchors[0][1] else 1)


class TrainPath(NamedTuple):
    """One passage of a train of the timetable."""

    name: str
    """The train's. If it comes more than once, all but the longest add where they lead."""
    train: str
    pattern: Pattern
    offset_s: float
    """From the times of the pattern to those of the timetable."""

    @property
    def enters_s(self) -> float:
        return self.pattern.enters_s + self.offset_s


def places_of(plan: Plan, name: str, option: str) -> list[_Place]:
    """Where a stop is, or each stop of a station. Raises InputError if there is none."""
    scenario = plan.scenario
    stops = {stop.id: (track.id, stop.at_m) for track in scenario.tracks for stop in track.stops}
    names = {stop: (stop,) for stop in stops} | {s.id: s.stops for s in scenario.stations}
    if name not in names:
        raise InputError(f'{option}: there is no stop or station "{name}"{likely(name, names)}')
    return [stops[stop] for stop in names[name]]


def shortest_way(plan: Plan, starts: Sequence[_Place], ends: Sequence[_Place]) -> Path | None:
    """From any of those places to any of these, without reversing."""
    ways = (
        plan.network.shortest_path(Position(*start, leaves_up), Position(*end, arrives_up))
        for start, end, leaves_up, arrives_up in product(starts, ends, (True, False), (True, False))
    )
    return min(filter(None, ways), key=lambda way: way.length_m, default=None)


class Stretch:
    """The ways by which trains run from one stop to another; if none does, the shortest."""

    def __init__(
        self, plan: Plan, starts: list[_Place], ends: list[_Place], kinds: Sequence[Kind]
    ) -> None:
        self._plan, self._starts, self._kinds = plan, starts, kinds
        self._parts: list[Path] = []
        lines = []
        for stairway in (each for kind in kinds for each in kind.stairways):
            begin_m, end_m = _passes_m(stairway, starts), _passes_m(stairway, ends)
            if begin_m is not None and end_m is not None and begin_m < end_m:
                lines.append(stairway.way.path.between(begin_m, end_m))
                # A train that stands at the first stop has its rear on the stretch too.
                rear_m = begin_m - stairway.stock.length_m
                self._parts.append(stairway.way.path.between(rear_m, end_m))
        if not lines:
            lines = self._parts = list(filter(None, [shortest_way(plan, starts, ends)]))
        self.line = min(lines, key=lambda line: line.length_m)
        """The way along which distances are measured."""
        self._junctions = {
            span.section.id
            for part in self._parts
            for span in spans_of(plan, part, 0.0)
            if span.section.junction
        }

    def paths(self) -> list[TrainPath]:
        """Of each train that runs on the stretch or crosses it, in the order in which they come."""
        paths = []
        for offsets_s, stairways in self._kinds:
            patterns = list(filter(None, map(self._pattern, stairways)))
            longest = max(patterns, key=lambda it: it.end_m - it.begin_m, default=None)
            suffixes = Counter[str]()
            for pattern in patterns:
                suffix = "" if pattern is longest else f" to {pattern.stairway.destination}"
                suffixes[suffix] += 1
                suffix += f" ({suffixes[suffix]})" if suffixes[suffix] > 1 else ""
                paths += [TrainPath(t + suffix, t, pattern, s) for t, s in offsets_s.items()]
        return sorted(paths, key=lambda path: path.enters_s)

    def _pattern(self, stairway: Stairway) -> Pattern | None:
        """From where a train first runs on the stretch to where it last does, loops included."""
        way = stairway.way
        on_m = [along_m for part in self._parts for along_m, _ in _common(way.path, part)]
        low_m, high_m = min(on_m, default=0.0), max(on_m, default=-1.0)

        def is_on(step: Step) -> bool:
            if step.section in self._junctions:
                return True
            if step.is_overlap and step.from_m >= high_m > 0:  # It goes with its block.
                return any(s.route is step.route and s.from_m < high_m for s in stairway.steps)
            return step.to_m > low_m and step.from_m < high_m

        steps = list(filter(is_on, stairway.steps))
        if not steps:
            return None
        begin_m, anchors = _passes_m(stairway, self._starts), self._anchors(stairway, steps)
        if begin_m is None or anchors[-1][1] < anchors[0][1] or not low_m <= begin_m < high_m:
            begin_m = max(low_m if on_m else steps[0].from_m, way.front_m[0])
        end_m = min(high_m if on_m else steps[-1].to_m, way.front_m[-1])
        return Pattern(stairway, steps, begin_m, end_m, anchors)

    def _anchors(self, stairway: Stairway, steps: Sequence[Step]) -> list[tuple[float, float]]:
        if anchors := sorted(set(_common(stairway.way.path, self.line))):
            return anchors
        middles_m = {
            section.id: (from_m + to_m) / 2
            for section, from_m, to_m in spans_of(self._plan, self.line, 0.0)
        }
        crossed = [step for step in steps if step.section in middles_m]
        anchors = [((s.from_m + s.to_m) / 2, middles_m[s.section]) for s in crossed]
        return anchors or [(_passes_m(stairway, self._starts) or steps[0].from_m, 0.0)]


def _passes_m(stairway: Stairway, places: Sequence[_Place]) -> float | None:
    """Where along its way a train's front is first at one of these places."""
    way = stairway.way
    first_m, last_m = way.front_m[0] - AT_STOP_M, way.front_m[-1] + AT_STOP_M
    found_m = (way.path.offset_of(*place) for place in places)
    return min((m for m in found_m if m is not None and first_m <= m <= last_m), default=None)


def _common(way: Path, other: Path) -> list[tuple[float, float]]:
    """Both ends of each piece of track that two paths share, as distances along each."""
    return [
        (offset_m + ours.start.ahead_m(at_m), other_m + theirs.start.ahead_m(at_m))
        for (offset_m, ours), (other_m, theirs) in product(way, other)
        if ours.track == theirs.track
        for ends_m in [(max(ours.low_m, theirs.low_m), min(ours.high_m, theirs.high_m))]
        if ends_m[0] < ends_m[1]
        for at_m in ends_m
    ]
