"""Profiles as lists of (start, value) steps, and how to make them shorter on the safe side."""

import heapq
from bisect import bisect_left, bisect_right
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")


def changed(
    steps: list[tuple[float, T]], from_m: float, to_m: float, change: Callable[[T], T]
) -> list[tuple[float, T]]:
    """The steps with their values changed between two places."""
    from_m = max(from_m, steps[0][0])
    if to_m <= from_m:
        return steps
    starts_m = [start_m for start_m, _ in steps]
    first, last = bisect_right(starts_m, from_m) - 1, bisect_right(starts_m, to_m) - 1
    inside = [(from_m, steps[first][1]), *steps[first + 1 : bisect_left(starts_m, to_m)]]
    return distinct(
        [
            *steps[: bisect_left(starts_m, from_m)],
            *((start_m, change(value)) for start_m, value in inside),
            (to_m, steps[last][1]),
            *steps[last + 1 :],
        ]
    )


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
    after = list(range(1, count + 1))
    before = list(range(-1, count))
    revision = [0] * count

    def candidate(left: int) -> tuple[float, int, int]:
        right = after[left]
        merged = height(lower(values[left], values[right]))
        loss = sum(
            (height(values[n]) - merged) * (starts_m[after[n]] - starts_m[n]) * weight(starts_m[n])
            for n in (left, right)
        )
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
        after[left], before[after[right]] = after[right], left
        revision[right] = -1
        for neighbour in (before[left], left):
            if neighbour >= 0:
                revision[neighbour] += 1
                if after[neighbour] < count:
                    heapq.heappush(queue, candidate(neighbour))
    return distinct([(starts_m[n], values[n]) for n in range(count) if revision[n] >= 0])
