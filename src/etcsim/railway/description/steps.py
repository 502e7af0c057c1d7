"""Profiles as lists of (start, value) steps, and how to make them shorter on the safe side."""

import heapq
from bisect import bisect_right
from collections.abc import Callable
from itertools import pairwise
from operator import itemgetter
from typing import TypeVar

T = TypeVar("T")


def alter(
    steps: list[tuple[float, T]], from_m: float, to_m: float, change: Callable[[T], T]
) -> None:
    """Change the values between two places."""
    from_m = max(from_m, steps[0][0])
    if to_m > from_m:
        first, last = _split(steps, from_m), _split(steps, to_m)
        steps[first:last] = [(start_m, change(value)) for start_m, value in steps[first:last]]
        around = slice(max(first - 1, 0), last + 1)
        steps[around] = distinct(steps[around])


def _split(steps: list[tuple[float, T]], at_m: float) -> int:
    """The index of the step that begins at a place, which is made if there is none."""
    index = bisect_right(steps, at_m, key=itemgetter(0))
    if steps[index - 1][0] == at_m:
        return index - 1
    steps.insert(index, (at_m, steps[index - 1][1]))
    return index


def distinct(steps: list[tuple[float, T]]) -> list[tuple[float, T]]:
    """Without the steps that change nothing."""
    return [step for n, step in enumerate(steps) if n == 0 or step[1] != steps[n - 1][1]]


def simplified(
    steps: list[tuple[float, T]],
    end_m: float,
    room: int,
    *,
    size: Callable[[T], int],
    lower: Callable[[T, T], T],
    height: Callable[[T], float],
    weight: Callable[[float], float],
) -> list[tuple[float, T]]:
    """Merge neighbours into the `lower` of the two until their sizes fit the room, or one is left.

    Each time it takes the pair that loses least: `height` lost, times length, times the `weight`
    of the place.
    """
    excess = sum(size(value) for _, value in steps) - room
    if excess <= 0:
        return steps
    count = len(steps)
    starts_m = [start_m for start_m, _ in steps] + [end_m]
    values = [value for _, value in steps]
    spans = [(to_m - from_m) * weight(from_m) for from_m, to_m in pairwise(starts_m)]
    after = list(range(1, count + 1))
    before = list(range(-1, count))
    revision = [0] * count

    def candidate(left: int) -> tuple[float, int, int]:
        right = after[left]
        merged = height(lower(values[left], values[right]))
        loss = (height(values[left]) - merged) * spans[left]
        loss += (height(values[right]) - merged) * spans[right]
        return loss, -left, revision[left]

    queue = [candidate(left) for left in range(count - 1)]
    heapq.heapify(queue)
    while excess > 0 and queue:
        _, negative, seen = heapq.heappop(queue)
        left = -negative
        if seen != revision[left]:
            continue
        right = after[left]
        excess -= size(values[left]) + size(values[right])
        values[left] = lower(values[left], values[right])
        excess += size(values[left])
        spans[left] += spans[right]
        after[left], before[after[right]] = after[right], left
        revision[right] = -1
        for neighbour in (before[left], left):
            if neighbour >= 0:
                revision[neighbour] += 1
                if after[neighbour] < count:
                    heapq.heappush(queue, candidate(neighbour))
    return distinct([(starts_m[n], values[n]) for n in range(count) if revision[n] >= 0])
