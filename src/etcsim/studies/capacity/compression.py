"""Pushes the paths of a timetable together in their order: the compression method of UIC 406.

No path changes its running times or its dwells, and wherever two need the same track they keep
the order that the timetable gives them. Each such order is a bound on the difference of their
offsets. The occupation time is the least after which the whole pattern can be run again. It is
the longest cycle of those bounds that goes from the first train to its own repetition.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Final, NamedTuple

from etcsim.studies.capacity.separation import Meeting, Separations, Touch
from etcsim.studies.capacity.stretch import Pattern, TrainPath

_ROUNDING_S: Final = 1e-6


class Bound(NamedTuple):
    """One path must be behind another. Both are indices."""

    leader: int
    follower: int
    touch: Touch
    repeats: bool = False
    """The follower is that of the next repetition."""


class Compressed(NamedTuple):
    """A compressed timetable."""

    occupied_s: float
    offsets_s: list[float]
    chain: list[Bound]
    """The bounds that decide the occupation time."""
    straightened: list[tuple[int, int]]
    """Pairs whose overtaking or crossing does not fit their running times, and was given up."""


def meetings_of(
    paths: Sequence[TrainPath], separations: Separations
) -> Iterator[tuple[int, int, list[tuple[Meeting, bool]]]]:
    """Each two paths that meet; with each meeting, whether the earlier path comes to it first."""
    for (i, first), (j, second) in combinations(enumerate(paths), 2):
        if meetings := separations.between(first.pattern, second.pattern).meetings:
            later_s = second.offset_s - first.offset_s
            yield i, j, [(meeting, meeting.lead_s + later_s >= 0) for meeting in meetings]


def compress(paths: Sequence[TrainPath], separations: Separations) -> Compressed:
    """The paths must be in the order in which they enter the stretch."""
    straightened: set[tuple[int, int]] = set()
    repeats = list(closing_bounds(paths, separations))
    bounds, period_s, chain = _bounds(paths, separations, straightened), 0.0, list[Bound]()
    while True:
        offsets_s = [-path.pattern.enters_s for path in paths]
        cycle = _relax(offsets_s, bounds + repeats, period_s)
        if not cycle:
            return Compressed(period_s, offsets_s, chain, sorted(straightened))
        if laps := sum(bound.repeats for bound in cycle):
            period_s, chain = sum(bound.touch.shift_s for bound in cycle) / laps, cycle
        else:
            straightened |= {(b.follower, b.leader) for b in cycle if b.follower < b.leader}
            bounds, period_s = _bounds(paths, separations, straightened), 0.0


def _bounds(
    paths: Sequence[TrainPath], separations: Separations, straightened: set[tuple[int, int]]
) -> list[Bound]:
    """Like trains keep their own order, so of those ahead of a path only the last one binds."""
    nearest: dict[tuple[int, Pattern, int], Bound] = {}
    for i, j, meetings in meetings_of(paths, separations):
        ahead_s = [meeting.first_leads.shift_s for meeting, leads in meetings if leads]
        behind_s = [meeting.second_leads.shift_s for meeting, leads in meetings if not leads]
        if ahead_s and behind_s and max(ahead_s) + max(behind_s) > 0:
            straightened.add((i, j))
        for meeting, leads in meetings:
            bound = Bound(i, j, meeting.first_leads)
            if not (leads or (i, j) in straightened):
                bound = Bound(j, i, meeting.second_leads)
            key = bound.follower, paths[bound.leader].pattern, id(bound.touch)
            if key not in nearest or nearest[key].leader < bound.leader:
                nearest[key] = bound
    return sorted(nearest.values(), key=lambda bound: bound.follower)


def closing_bounds(paths: Sequence[TrainPath], separations: Separations) -> Iterator[Bound]:
    """Those that put the next repetition of the paths behind all of this one."""
    lasts = {path.pattern: index for index, path in enumerate(paths)}
    firsts = {path.pattern: index for index, path in reversed(list(enumerate(paths)))}
    for leader, i in lasts.items():
        for follower, j in firsts.items():
            if touch := separations.touch(leader, follower):
                yield Bound(i, j, touch, repeats=True)


def _relax(offsets_s: list[float], bounds: Sequence[Bound], period_s: float) -> list[Bound]:
    """Put paths later until every bound holds (Bellman and Ford), or find a cycle that cannot."""
    pushed_by: dict[int, Bound] = {}
    while True:
        has_moved = False
        for bound in bounds:
            least_s = offsets_s[bound.leader] + bound.touch.shift_s - period_s * bound.repeats
            if least_s > offsets_s[bound.follower] + _ROUNDING_S:
                offsets_s[bound.follower], pushed_by[bound.follower] = least_s, bound
                has_moved = True
        if not has_moved:
            return []
        if cycle := _cycle(pushed_by):
            return cycle


def _cycle(pushed_by: dict[int, Bound]) -> list[Bound]:
    reached_from: dict[int, int] = {}
    for start in pushed_by:
        path = start
        while path in pushed_by and path not in reached_from:
            reached_from[path], path = start, pushed_by[path].leader
        if reached_from.get(path) == start:
            cycle = [pushed_by[path]]
            while cycle[-1].leader != path:
                cycle.append(pushed_by[cycle[-1].leader])
            return cycle[::-1]
    return []
