"""Tells at once, for most pairs of nodes of a directed graph, that one cannot reach the other."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Generic, TypeVar

T = TypeVar("T", bound=Hashable)


class Ordering(Generic[T]):
    """Numbers the connected parts, and within them the circuits in the order of travel."""

    def __init__(self, after: Mapping[T, Sequence[T]]) -> None:
        before: dict[T, list[T]] = {node: [] for node in after}
        for node, onward in after.items():
            for each in onward:
                before[each].append(node)
        self._part = _number(after, {node: [*after[node], *before[node]] for node in after})
        # Kosaraju's algorithm finds the strongly connected components in topological order.
        self._rank = _number(reversed(_finished(after)), before)

    def may_reach(self, start: T, goal: T) -> bool:
        """False only if no way leads from `start` to `goal`."""
        return self._part[start] == self._part[goal] and self._rank[start] <= self._rank[goal]


def _number(roots: Iterable[T], neighbours: Mapping[T, Sequence[T]]) -> dict[T, int]:
    """Each node gets the number of the first root that leads to it."""
    numbers: dict[T, int] = {}
    for number, root in enumerate(roots):
        pending = [root]
        while pending:
            if (node := pending.pop()) not in numbers:
                numbers[node] = number
                pending += neighbours[node]
    return numbers


def _finished(after: Mapping[T, Sequence[T]]) -> list[T]:
    """The nodes in the order in which a depth-first search leaves them."""
    finished: list[T] = []
    seen: set[T] = set()
    pending = [(node, False) for node in after]
    while pending:
        node, is_done = pending.pop()
        if is_done:
            finished.append(node)
        elif node not in seen:
            seen.add(node)
            pending += [(node, True), *((each, False) for each in after[node])]
    return finished
