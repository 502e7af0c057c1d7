"""Values that change in steps along a track."""

import heapq
import math
from bisect import bisect_right
from collections.abc import Iterable
from itertools import pairwise
from operator import itemgetter

Steps = list[tuple[float, float]]
"""(from this position in m, value)"""


def changes(steps: Iterable[tuple[float, float]], length_m: float) -> Steps:
    """Steps in rising order, to the millimetre, with only those on the track that change something.

    Of several at one place the last holds.
    """
    by_position = {round(max(position, 0.0), 3): value for position, value in steps}
    kept: Steps = []
    for position, value in sorted(by_position.items()):
        if not kept or (position < length_m and kept[-1][1] != round(value, 3)):
            kept.append((position, round(value, 3)))
    return kept


def lowest(ranges: Iterable[tuple[float, float, float]], length_m: float) -> Steps:
    """The lowest value at each place, of (from, to, value) that may overlap; infinity in gaps."""
    waiting = sorted(ranges, reverse=True)
    places = sorted({0.0, *(place for start, end, _ in waiting for place in (start, end))})
    active = [(math.inf, math.inf)]
    steps: Steps = []
    for place in places:
        while waiting and waiting[-1][0] <= place:
            _, end, value = waiting.pop()
            heapq.heappush(active, (value, end))
        while len(active) > 1 and active[0][1] <= place:
            heapq.heappop(active)
        steps.append((place, active[0][0]))
    return changes(steps, length_m)


def part_of(steps: Steps, from_m: float, length_m: float) -> Steps:
    """The steps that hold on a part of their track, from its start. The first must be before it."""
    first = bisect_right(steps, from_m, key=itemgetter(0)) - 1
    last = bisect_right(steps, from_m + length_m, key=itemgetter(0))
    return changes(((at_m - from_m, value) for at_m, value in steps[first:last]), length_m)


def as_ranges(steps: Steps, end_m: float) -> list[tuple[float, float, float]]:
    """(from, to, value) of each step."""
    return [(start, end, value) for (start, value), (end, _) in pairwise([*steps, (end_m, 0.0)])]


def value_at(steps: Steps, at_m: float) -> float:
    """The value from a place on. The first step must not be beyond it."""
    return steps[bisect_right(steps, at_m, key=itemgetter(0)) - 1][1]


def level_in_gaps(slopes: Iterable[tuple[float, float, float]], length_m: float) -> Steps:
    """A track's gradients, from the (from, to, per mille) of its slopes."""
    steps = lowest(slopes, length_m)
    return changes(((at_m, 0 if slope == math.inf else slope) for at_m, slope in steps), length_m)
