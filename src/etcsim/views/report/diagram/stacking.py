"""Orders strands from top to bottom.

All that is wrong with an order is of one form: a strand lies between two others, or fails to. So
the best place for one strand among the rest is found in a single pass. The order is built up that
way, and then bettered by taking out the strands round a fault and putting them back. That is a
search, so a network that could be drawn flat may still get a bridge.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from heapq import heappop, heappush
from itertools import accumulate, combinations
from random import Random
from typing import Final, NamedTuple

from etcsim.views.report.diagram.spans import Node
from etcsim.views.report.diagram.strands import Strand

_FLAT_DIAMOND, _BRIDGE, _WRONG_SIDE, _BENT_LINK, _INSIDE = 3000, 1000, 900, 300, 1
"""The cost of each fault. The last keeps loops and sidings outside a double line."""
_TOP: Final = -1
"""Stands for the top of the paper, so that "above" is a kind of "between"."""
_TRIES_OF_A_STRAND: Final = 20
_MOST_STEPS: Final = 6_000_000
"""A few seconds, after which the search takes what it has."""


class _Rule(NamedTuple):
    """It costs this if `middle` lies between `a` and `b`. A negative cost wants it there."""

    a: int
    middle: int
    b: int
    cost: int


def stacked(strands: Sequence[Strand]) -> list[int]:
    """The numbers of the strands. The same strands always get the same order."""
    stack, random = _Stack(strands), Random(0)
    order = stack.with_all([], range(len(strands)))
    grave: list[_Rule] = []
    for _ in range(_TRIES_OF_A_STRAND * len(strands)):
        grave = grave or [r for r in stack.faults(order, order) if abs(r.cost) > _INSIDE]
        if not grave or stack.steps > _MOST_STEPS:
            break
        rule = grave.pop(random.randrange(len(grave)))
        taken = [random.choice([n for n in rule[:3] if n != _TOP])]
        size = random.choice((1, 2, 4, 8, 16))
        for number in taken:
            near = [n for n in stack.neighbours[number] if n not in taken and random.random() < 0.7]
            taken += random.sample(near, min(len(near), size - len(taken)))
        tried = stack.with_all([n for n in order if n not in taken], taken, random)
        costs = [sum(abs(r.cost) for r in stack.faults(each, taken)) for each in (tried, order)]
        if costs[0] <= costs[1]:
            order = tried
    if len(order) < 2 or any(r.is_above is not None for each in strands for r in each.ramps):
        return order
    # Of the two longest, which are the lines of double track, the first comes out on top.
    return order[::-1] if order.index(0) > order.index(1) else order


def _rules(strands: Sequence[Strand]) -> Iterator[_Rule]:
    parents = [{ramp.parent for ramp in strand.ramps} for strand in strands]
    for number, strand in enumerate(strands):
        beside = [n for n, other in enumerate(strands) if n != number and other.overlaps(strand)]
        for ramp in strand.ramps:
            if ramp.is_above is not None:
                yield _Rule(
                    _TOP, number, ramp.parent, -_WRONG_SIDE if ramp.is_above else _WRONG_SIDE
                )
            for n in beside:
                if n != ramp.parent and strands[n].first <= ramp.margin <= strands[n].last:
                    yield _Rule(number, n, ramp.parent, _BRIDGE)
        if len(parents[number]) == 2:
            yield _Rule(min(parents[number]), number, max(parents[number]), -_BENT_LINK)
        elif parents[number]:
            parent = strand.ramps[0].parent
            for n in beside:
                if n < number and n != parent and parents[n] != {parent}:
                    yield _Rule(parent, number, n, _INSIDE)
    yield from _diamonds(strands)


def _diamonds(strands: Sequence[Strand]) -> Iterator[_Rule]:
    """The way over a crossing comes from one side of the other, and leaves to the other side."""
    legs: defaultdict[tuple[Node, int], list[tuple[int, int]]] = defaultdict(list)
    for number, strand in enumerate(strands):
        for ramp in strand.ramps:
            legs[ramp.node, ramp.parent].append((number, ramp.margin))
    for (_, parent), each in legs.items():
        for (a, a_margin), (b, b_margin) in combinations(each, 2):
            if a_margin != b_margin:
                yield _Rule(a, parent, b, -_FLAT_DIAMOND)


class _Stack:
    def __init__(self, strands: Sequence[Strand]) -> None:
        self._strands = strands
        self._rules_of: list[list[_Rule]] = [[] for _ in strands]
        for rule in _rules(strands):
            for number in {*rule[:3]} - {_TOP}:
                self._rules_of[number].append(rule)
        self.neighbours = [[ramp.parent for ramp in strand.ramps] for strand in strands]
        for number, strand in enumerate(strands):
            for ramp in strand.ramps:
                self.neighbours[ramp.parent].append(number)
        self.neighbours = [list(dict.fromkeys(each)) for each in self.neighbours]
        self.steps = 0

    def faults(self, order: list[int], numbers: Iterable[int]) -> list[_Rule]:
        """The broken rules in which any of these strands has a part."""
        at = {number: place for place, number in enumerate([_TOP, *order], -1)}
        rules = [rule for number in numbers for rule in self._rules_of[number]]
        self.steps += len(rules) + len(order)
        broken = (
            r
            for r in rules
            if ((at[r.a] < at[r.middle]) == (at[r.middle] < at[r.b])) == (r.cost > 0)
        )
        return list({id(rule): rule for rule in broken}.values())

    def with_all(
        self, order: list[int], numbers: Iterable[int], random: Random | None = None
    ) -> list[int]:
        """Each is added next to one that is there already: links first, and then the longest."""

        def rank(number: int) -> tuple[float, int]:
            return (random.random() if random else not self._strands[number].is_link), number

        missing = set(numbers)
        while missing:
            near = [n for n in sorted(missing) if not missing.issuperset(self.neighbours[n])]
            queue = sorted(map(rank, near or [min(missing)]))
            while queue:
                if (number := heappop(queue)[1]) in missing:
                    missing.remove(number)
                    order.insert(self._best_place(number, order, random), number)
                    for other in self.neighbours[number]:
                        heappush(queue, rank(other))
        return order

    def _best_place(self, number: int, order: list[int], random: Random | None) -> int:
        """Of the cheapest places, the nearest to its neighbours."""
        at = {n: place for place, n in enumerate([_TOP, *order], -1)}
        rises = [0] * (len(order) + 1)
        self.steps += len(self._rules_of[number]) + len(order)
        for a, middle, b, cost in self._rules_of[number]:
            if middle == number:
                if a in at and b in at:
                    rises[min(at[a], at[b]) + 1] += cost
                    rises[max(at[a], at[b]) + 1] -= cost
            elif middle in at and (other := a + b - number) in at:
                rises[at[middle] + 1] += cost if at[other] < at[middle] else -cost
        costs = list(accumulate(rises))
        near = [at[n] for n in self.neighbours[number] if n in at] or [0]
        aim = sum(near) / len(near) + (random.random() if random else 0.75)
        return min(range(len(costs)), key=lambda place: (costs[place], abs(place - aim)))
