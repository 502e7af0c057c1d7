"""Gives each track a line and a span along it, which runs the same way for all its tracks.

Where parallel tracks differ in length, the shorter is stretched.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from heapq import heappop, heappush
from itertools import pairwise
from typing import NamedTuple

from etcsim.recording.layout import End, Layout


@dataclass
class Drawn:
    """Where a track's position 0 and its far end are drawn, and the lanes in which they lie."""

    line: int
    start_x: float = 0
    end_x: float = 0
    lane: float = 0
    start_lane: float = 0
    end_lane: float = 0
    cuts: list[tuple[bool, str]] = field(default_factory=list)
    """Its ends that are drawn apart from what they meet: whether the high one, and that name."""
    bridges: list[tuple[bool, float, float]] = field(default_factory=list)
    """Each track that a ramp of it passes over: whether the ramp at its high end, and that track's
    lanes at the column and at the other edge of the margin."""


class Node(NamedTuple):
    """The ends on its two sides, and the pairs among them that lead straight on."""

    name: str
    sides: tuple[tuple[End, ...], tuple[End, ...]]
    straight: tuple[tuple[End, End], ...]


class Line(NamedTuple):
    """A connected part of the network."""

    tracks: dict[str, Drawn]
    node_at: dict[End, Node]
    """Without the ends that are open, or cut."""

    def x(self, end: End) -> float:
        return self.tracks[end[0]].end_x if end[1] else self.tracks[end[0]].start_x


_Spans = dict[str, tuple[object, object]]
"""By track, what its left end and its right end meet."""


def lines_of(layout: Layout) -> Iterator[Line]:
    """A ring, a triangle or a turning loop is cut open."""
    node_at = {end: node for node in _nodes(layout) for side in node.sides for end in side}
    lengths_m = {track.id: track.length_m for track in layout.tracks}
    plain_m = dict(lengths_m)  # From junction to junction.
    for chain in chains(lengths_m, layout.joins):
        plain_m |= dict.fromkeys(chain, sum(lengths_m[track] for track in chain))
    for number, (rightwards, joined) in enumerate(_oriented(plain_m, node_at)):
        spans, order = _left_to_right(rightwards, joined, plain_m)
        x = _spread(spans, order, lengths_m)
        tracks = {}
        for track, up in rightwards.items():
            ends_x = [x[place] for place in spans[track]]
            tracks[track] = Drawn(number, ends_x[not up], ends_x[up])
        for node in dict.fromkeys(node_at.get((t, high)) for t in tracks for high in (False, True)):
            if node:
                _name_cuts(node, joined, tracks)
        yield Line(tracks, joined)


def chains(tracks: Iterable[str], ways: Iterable[tuple[End, ...]]) -> Iterator[list[str]]:
    """The tracks in groups, of those that hang together by these ways from end to end."""
    onward = {end: way for way in ways for end in way}
    seen: set[str] = set()
    for first in tracks:
        if first not in seen:
            seen.add(first)
            chain = [first]
            for track in chain:
                for other, _ in (*onward.get((track, False), ()), *onward.get((track, True), ())):
                    if other not in seen:
                        seen.add(other)
                        chain.append(other)
            yield chain


def _nodes(layout: Layout) -> Iterator[Node]:
    for a, b in layout.joins:
        yield Node("", ((a,), (b,)), ((a, b),))
    for points in layout.points:
        sides = ((points.toe,), (points.normal, points.reverse))
        yield Node(points.id, sides, ((points.toe, points.normal),))
    for crossing in layout.crossings:
        first, second = crossing.first, crossing.second
        yield Node(crossing.id, ((first[0], second[0]), (first[1], second[1])), (first, second))


def _oriented(
    lengths_m: dict[str, float], node_at: dict[End, Node]
) -> Iterator[tuple[dict[str, bool], dict[End, Node]]]:
    """For each line, whether its tracks' positions rise to the right, and the ends that are joined.

    Short lines go first. So stations stay whole, and what is cut is the open line between them.
    """
    seen: set[str] = set()
    for first in lengths_m:
        rightwards: dict[str, bool] = {}
        first_side_is_left: dict[Node, bool] = {}
        joined: dict[End, Node] = {}
        queue = [(0.0, first, True)]
        while queue:
            _, track, up = heappop(queue)
            if track in seen:
                continue
            seen.add(track)
            rightwards[track] = up
            for end in filter(node_at.__contains__, ((track, False), (track, True))):
                node = node_at[end]
                is_left = (end[1] == up) == (end in node.sides[0])
                if first_side_is_left.setdefault(node, is_left) == is_left:
                    joined[end] = node
                    for side, on_the_left in zip(node.sides, (is_left, not is_left), strict=True):
                        for other, high in side:
                            heappush(queue, (lengths_m[other], other, high == on_the_left))
        if rightwards:
            yield rightwards, joined


def _left_to_right(
    rightwards: dict[str, bool], joined: dict[End, Node], lengths_m: dict[str, float]
) -> tuple[_Spans, list[object]]:
    """The spans, and their ends in order. A circuit's longest line is cut, in `joined` too."""
    spans: _Spans = {}
    for track, up in rightwards.items():
        left, right = (track, not up), (track, up)
        spans[track] = (joined.get(left, left), joined.get(right, right))
    while True:
        sorter: TopologicalSorter[object] = TopologicalSorter()
        for before, after in spans.values():
            sorter.add(after, before)
        try:
            return spans, list(sorter.static_order())
        except CycleError as error:
            circuit = set(pairwise(error.args[1]))
            track = max(
                (t for t, span in spans.items() if span in circuit), key=lengths_m.__getitem__
            )
            del joined[track, rightwards[track]]
            spans[track] = (spans[track][0], (track, rightwards[track]))


def _spread(spans: _Spans, order: list[object], lengths_m: dict[str, float]) -> dict[object, float]:
    """Each track gets at least its length, and no part has slack against all the rest."""
    lengths_mm = {track: max(round(lengths_m[track] * 1000), 1) for track in spans}
    tracks_at: defaultdict[object, list[str]] = defaultdict(list)
    for track, span in spans.items():
        for place in span:
            tracks_at[place].append(track)
    earliest = dict.fromkeys(order, 0)
    for place in order:
        for track in tracks_at[place]:
            if (right := spans[track][1]) != place:
                earliest[right] = max(earliest[right], earliest[place] + lengths_mm[track])
    slacks = {
        t: earliest[right] - earliest[left] - lengths_mm[t] for t, (left, right) in spans.items()
    }
    x: dict[object, int] = {}
    for first in order:
        if first not in x:
            x |= {p: earliest[p] + by for p, by in _shifts(first, spans, tracks_at, slacks).items()}
    least = min(x.values())
    return {place: (at - least) / 1000 for place, at in x.items()}


def _shifts(
    first: object, spans: _Spans, tracks_at: Mapping[object, list[str]], slacks: dict[str, int]
) -> dict[object, int]:
    """How far to the right each place moves, of those that hang together with the first.

    Those that are not yet fixed move as one, until a track from a fixed one to them has no slack.
    """
    shifts: dict[object, int] = {}
    # By the side on which they go on, the tracks that lead from what is fixed to what is not.
    heaps: tuple[list[tuple[int, str]], ...] = ([], [])
    place, shift = first, 0
    while True:
        shifts[place] = shift
        for track in tracks_at[place]:
            side = int(spans[track][0] == place)
            heappush(heaps[side], (slacks[track] + (-shift if side else shift), track))
        for side, heap in enumerate(heaps):
            while heap and spans[heap[0][1]][side] in shifts:
                heappop(heap)
        left_over = [(h[0][0] + (shift if n else -shift), n) for n, h in enumerate(heaps) if h]
        if not left_over:
            return shifts
        side = min(left_over)[1]
        most, track = heappop(heaps[side])
        place, shift = spans[track][side], -most if side else most


def _name_cuts(node: Node, joined: dict[End, Node], tracks: dict[str, Drawn]) -> None:
    """A cut end is named after its junction. At a plain join, each is named after the other."""
    ends = [*node.sides[0], *node.sides[1]]
    for end, other in zip(ends, reversed(ends), strict=True):
        if end not in joined or (not node.name and other not in joined):
            tracks[end[0]].cuts.append((end[1], node.name or other[0]))
