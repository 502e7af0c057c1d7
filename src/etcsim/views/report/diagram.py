"""Lays the network out on paper: each track gets a line, a span along that line, and a lane.

A line is a connected part of the network. The span is in metres and runs the same way for all its
tracks, so that it also serves as the distance axis of the time-distance diagram. Where parallel
tracks differ in length, the shorter is stretched.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from itertools import count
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


class _Node(NamedTuple):
    """The ends on its two sides, and the pairs among them that lead straight on."""

    sides: tuple[tuple[End, ...], tuple[End, ...]]
    straight: tuple[tuple[End, End], ...]


def draw(layout: Layout) -> dict[str, Drawn]:
    """The place of every track."""
    nodes = list(_nodes(layout))
    node_at = {end: node for node in nodes for side in node.sides for end in side}
    lengths_m = {track.id: track.length_m for track in layout.tracks}
    drawn: dict[str, Drawn] = {}
    lines = count()
    for first in lengths_m:
        if first not in drawn:
            rightwards = _orient(first, node_at)
            line = next(lines)
            tracks = {track: Drawn(line) for track in rightwards}
            _spread(tracks, rightwards, node_at, lengths_m)
            _stack(tracks, node_at)
            drawn |= tracks
    return drawn


def _nodes(layout: Layout) -> Iterator[_Node]:
    for a, b in layout.joins:
        yield _Node(((a,), (b,)), ((a, b),))
    for points in layout.points:
        sides = ((points.toe,), (points.normal, points.reverse))
        yield _Node(sides, ((points.toe, points.normal),))
    for crossing in layout.crossings:
        first, second = crossing.first, crossing.second
        yield _Node(((first[0], second[0]), (first[1], second[1])), (first, second))


def _orient(first: str, node_at: dict[End, _Node]) -> dict[str, bool]:
    """Every track of a line, and whether its positions rise to the right."""
    rightwards, queue = {first: True}, [first]
    for track in queue:
        for end in ((track, False), (track, True)):
            for side in node_at[end].sides if end in node_at else ():
                on_the_left = (end[1] == rightwards[track]) == (end in side)
                for other, high in side:
                    if other not in rightwards:
                        rightwards[other] = high == on_the_left
                        queue.append(other)
    return rightwards


def _spread(
    tracks: dict[str, Drawn],
    rightwards: dict[str, bool],
    node_at: dict[End, _Node],
    lengths_m: dict[str, float],
) -> None:
    """Give each track at least its length. A ring or a reversing loop is cut open."""
    spans: dict[str, tuple[object, object]] = {}
    for track, up in rightwards.items():
        left, right = (track, not up), (track, up)
        spans[track] = (node_at.get(left, left), node_at.get(right, right))
    order = _left_to_right(spans)
    leaving: dict[object, list[str]] = defaultdict(list)
    for track, (place, _) in spans.items():
        leaving[place].append(track)
    x: dict[object, float] = dict.fromkeys(order, 0)
    for place in order:
        for track in leaving[place]:
            x[spans[track][1]] = max(x[spans[track][1]], x[place] + lengths_m[track])
    for place in reversed(order):  # Draws a branch that joins up to its junction.
        x[place] = min((x[spans[t][1]] - lengths_m[t] for t in leaving[place]), default=x[place])
    for track, it in tracks.items():
        left_x, right_x = (x[place] for place in spans[track])
        it.start_x, it.end_x = (left_x, right_x) if rightwards[track] else (right_x, left_x)


def _left_to_right(spans: dict[str, tuple[object, object]]) -> list[object]:
    while True:
        sorter: TopologicalSorter[object] = TopologicalSorter()
        for left, right in spans.values():
            sorter.add(right, left)
        try:
            return list(sorter.static_order())
        except CycleError as error:
            closing = tuple(error.args[1][-2:])
            track = next(track for track, span in spans.items() if span == closing)
            spans[track] = (closing[0], ("cut", track))


def _stack(tracks: dict[str, Drawn], node_at: dict[End, _Node]) -> None:
    """Keep tracks that lead straight on in one lane, the longest such strand in lane 0."""
    taken: dict[float, list[tuple[float, float]]] = defaultdict(list)
    lanes: dict[str, float] = {}
    for strand in _strands(tracks, node_at):
        left, right = _extent(strand, tracks)
        beside = {
            lanes[other]
            for track in strand
            for end in ((track, False), (track, True))
            for side in (node_at[end].sides if end in node_at else ())
            for other, _ in side
            if other in lanes
        }
        lane = sum(beside) / len(beside) if beside else 0
        is_crossover = len(strand) == 1 and len(beside) == 2 and lane % 1 == 0.5
        if not is_crossover:
            near = (round(lane) + step * side for step in count() for side in (1, -1))
            lane = next(n for n in near if all(b < left or right < a for a, b in taken[n]))
            taken[lane].append((left, right))
        lanes |= dict.fromkeys(strand, lane)
    for track, it in tracks.items():
        it.lane = it.start_lane = it.end_lane = lanes[track]
        for high, key in ((False, "start_lane"), (True, "end_lane")):
            if node := node_at.get((track, high)):
                setattr(it, key, sum(lanes[a[0]] for a, _ in node.straight) / len(node.straight))


def _strands(tracks: dict[str, Drawn], node_at: dict[End, _Node]) -> list[list[str]]:
    strands, seen = [], set()
    for first in tracks:
        strand = [] if first in seen else [first]
        seen.add(first)
        for track in strand:
            for end in ((track, False), (track, True)):
                for pair in node_at[end].straight if end in node_at else ():
                    onward = [other for other, _ in pair if end in pair and other not in seen]
                    seen.update(onward)
                    strand += onward
        if strand:
            strands.append(strand)
    return sorted(strands, key=lambda s: _extent(s, tracks)[0] - _extent(s, tracks)[1])


def _extent(strand: list[str], tracks: dict[str, Drawn]) -> tuple[float, float]:
    ends_x = [x for track in strand for x in (tracks[track].start_x, tracks[track].end_x)]
    return min(ends_x), max(ends_x)
