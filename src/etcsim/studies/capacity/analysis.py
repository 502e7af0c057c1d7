"""The figures of one stretch: headways, the timetable's conflicts, and its occupation."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, product
from typing import Final, NamedTuple

from etcsim.errors import InputError
from etcsim.railway.plan import Plan
from etcsim.studies.capacity.compression import closing_bounds, compress, meetings_of
from etcsim.studies.capacity.separation import Relation, Separations, Touch
from etcsim.studies.capacity.stairway import Step
from etcsim.studies.capacity.stretch import Pattern, Stretch, TrainPath, places_of, shortest_way
from etcsim.studies.capacity.unhindered import run_unhindered

CONFLICT_S: Final = 1.0
"""Blocking times that overlap by no more than this are no conflict. Samples are a second apart."""
_HOUR_S: Final = 3600.0


@dataclass(frozen=True)
class Headway:
    """The least time by which one train can be behind another, and run unhindered."""

    leader: str
    follower: str
    headway_s: float
    critical: str
    """The detection section in which their blocking times then touch."""
    place: str
    """The same in words."""
    relation: Relation
    measured_at: str


@dataclass(frozen=True)
class Conflict:
    """In the timetable, the follower needs track that the leader still blocks."""

    leader: str
    follower: str
    at_s: float
    overlap_s: float
    critical: str
    place: str


class Mark(NamedTuple):
    """A moment of a step, in the time of its pattern."""

    path: TrainPath
    step: Step
    t_s: float


class Capacity:
    """One scenario between two stops or stations."""

    def __init__(
        self,
        plan: Plan,
        start: str,
        end: str,
        *,
        window_s: tuple[float, float] | None = None,
        jobs: int = 1,
    ) -> None:
        """Raises InputError if there is no such stretch, or no train on it."""
        starts, ends = places_of(plan, start, "--from"), places_of(plan, end, "--to")
        if set(starts) & set(ends):
            raise InputError(f'--from "{start}" and --to "{end}" are the same place')
        if shortest_way(plan, starts, ends) is None:
            raise InputError(f'no way leads from "{start}" to "{end}" without reversing')
        self.plan, self.start, self.end = plan, start, end
        self.stretch = Stretch(plan, starts, ends, list(run_unhindered(plan.scenario, jobs)))
        self.paths = self.stretch.paths()
        if not self.paths:
            raise InputError(f'no train runs between "{start}" and "{end}", or crosses there')
        if window_s:
            self.paths = _within(self.paths, *window_s)
        self.separations = Separations(plan)
        self.window_s = window_s or _default_window_s(self.paths, self.separations)
        self.compressed = compress(self.paths, self.separations)
        found = sorted(self._find_conflicts(), key=lambda each: each[0].at_s)
        self.conflicts = [conflict for conflict, _ in found]
        self.clashes = [mark for _, mark in found]
        """Where a picture shows each conflict."""

    @property
    def occupation_percent(self) -> float:
        return 100 * self.compressed.occupied_s / (self.window_s[1] - self.window_s[0])

    def like_paths(self) -> list[list[TrainPath]]:
        """The paths in groups that run alike, and so have the same headways."""
        groups: defaultdict[Pattern, list[TrainPath]] = defaultdict(list)
        for path in self.paths:
            groups[path.pattern].append(path)
        return list(groups.values())

    def headways(self) -> Iterator[Headway]:
        """Of each ordered pair that need the same track, and of each train behind its like."""
        for leaders, followers in product(self.like_paths(), repeat=2):
            if headway := self.headway(leaders[0], followers[0]):
                for leader, follower in product(leaders, followers):
                    yield replace(headway, leader=leader.name, follower=follower.name)

    def headway(self, leader: TrainPath, follower: TrainPath) -> Headway | None:
        """None if neither is ever in the other's way."""
        ahead, behind = leader.pattern, follower.pattern
        if (touch := self.separations.touch(ahead, behind)) is None:
            return None
        _, relation, leader_m, follower_m = self.separations.between(ahead, behind)
        apart_s = behind.stairway.way.leaves_s(follower_m) - ahead.stairway.way.leaves_s(leader_m)
        at = self._name_of(ahead, leader_m)
        if relation == "opposes":
            at += f" and {self._name_of(behind, follower_m)}"
        headway_s, place = round(touch.shift_s + apart_s, 1), _place(ahead, behind, touch)
        return Headway(
            leader.name, follower.name, headway_s, touch.follower.section, place, relation, at
        )

    def _find_conflicts(self) -> Iterator[tuple[Conflict, Mark]]:
        """For each two trains, the worst on each run of track that they share."""
        for i, j, meetings in meetings_of(self.paths, self.separations):
            for meeting, leads in meetings:
                leader, follower = self.paths[i if leads else j], self.paths[j if leads else i]
                touch = meeting.layover_leads[not leads]
                overlap_s = round(touch.shift_s - follower.offset_s + leader.offset_s, 1)
                if overlap_s > CONFLICT_S and leader.train != follower.train:
                    step = touch.follower
                    at_s = round(step.times.setting_s + follower.offset_s, 1)
                    where = step.section, _place(leader.pattern, follower.pattern, touch)
                    conflict = Conflict(leader.name, follower.name, at_s, overlap_s, *where)
                    yield conflict, Mark(follower, step, step.times.setting_s)

    def _name_of(self, pattern: Pattern, along_m: float) -> str:
        track, at_m, _ = pattern.stairway.way.path.position_at(along_m + 0.1)
        stops = zip(*self.plan.stop_marks.on_track(track), strict=True)
        near = (stop for stop_m, stop in stops if abs(stop_m - at_m) < 10)
        return next(near, f"{track} {at_m:,.0f} m")


def _place(leader: Pattern, follower: Pattern, touch: Touch) -> str:
    """Where two stairways touch, in words."""
    step, route = touch.follower, touch.follower.route
    if step.part is not None:
        track, at_m, _ = follower.stairway.way.path.position_at(step.from_m)
        what = "sub-section from" if step.blocks == "sub-section" else "moving block at"
        why = ""
        if not leader.stairway.stock.integrity_monitoring:
            why = ", behind a train without integrity monitoring"
        elif route.entry is None and step.times.setting_s == step.times.approach_s:
            why = ", where it starts"
        return f"{what} {track} {at_m:,.0f} m{why}"
    if route.entry is None:
        return f"start route {route.id}"
    if step.direction is not None:
        return f"moving block beyond {route.entry}, locked for one direction"
    return f"block {route.id}" + (", with its overlap" if step.is_overlap else "")


def _within(paths: Sequence[TrainPath], from_s: float, to_s: float) -> list[TrainPath]:
    if chosen := [path for path in paths if from_s <= round(path.enters_s) < to_s]:
        return chosen
    raise InputError(
        f"--window: no train enters the stretch then; they do so from {paths[0].enters_s:.0f} s"
        f" to {paths[-1].enters_s:.0f} s"
    )


def _default_window_s(paths: Sequence[TrainPath], separations: Separations) -> tuple[float, float]:
    """From the first train until it would come again, if the timetable went on as it does."""
    offsets_s: defaultdict[Pattern, list[float]] = defaultdict(list)
    for path in paths:
        offsets_s[path.pattern].append(path.offset_s)
    periods_s = set()
    for each_s in offsets_s.values():
        gaps_s = {round(later_s - offset_s) for offset_s, later_s in pairwise(each_s)}
        periods_s.add(gaps_s.pop() * len(each_s) if len(gaps_s) == 1 else 0)
    first_s, span_s = paths[0].enters_s, paths[-1].enters_s - paths[0].enters_s
    if len(periods_s) == 1 and (period_s := periods_s.pop()):
        return first_s, first_s + period_s
    if len({path.train for path in paths}) == 1 or span_s < 1:
        return first_s, first_s + max(_HOUR_S, span_s)
    closed_s = max(
        paths[it.leader].offset_s + it.touch.shift_s - paths[it.follower].offset_s
        for it in closing_bounds(paths, separations)
    )
    return first_s, first_s + max(span_s * len(paths) / (len(paths) - 1), closed_s)
