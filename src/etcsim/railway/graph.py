"""The track graph: tracks, the nodes that connect their ends, and the search for a way."""

import heapq
import math
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import Final, NamedTuple

from etcsim.railway.geometry import Lie, Path, Position, Stretch, position_of, stretch_of
from etcsim.railway.ordering import Ordering

Heading = tuple[str, bool]
"""A track, and whether it is run going up."""
LieOf = Callable[[str], Lie | None]
"""Tells how points lie, by their name. None: they are moving."""

_AVOIDED_TIMES: Final = 1e6
"""A metre of track that is to be avoided counts for so many of any other."""


class TrackEnd(NamedTuple):
    """ID.end, which a train going up runs off, or ID.start."""

    track: str
    up: bool

    def __str__(self) -> str:
        return f"{self.track}.{'end' if self.up else 'start'}"


class NodeKind(StrEnum):
    JOIN = "join"
    POINTS = "points"
    CROSSING = "crossing"
    SLIP = "slip"


class Leg(NamedTuple):
    """One way through a node, usable in both directions. At points, `a` is the toe."""

    a: TrackEnd
    b: TrackEnd
    lie: Lie | None = None
    """None where nothing moves: at joins and diamond crossings."""
    speed_ms: float = math.inf


@dataclass(frozen=True, slots=True)
class Node:
    """A place without length where track ends meet. A slip has one lie for all its blades."""

    id: str
    kind: NodeKind
    legs: tuple[Leg, ...]
    throw_ms: int = 0

    @property
    def ends(self) -> tuple[TrackEnd, ...]:
        return tuple(dict.fromkeys(end for leg in self.legs for end in (leg.a, leg.b)))

    @property
    def is_junction(self) -> bool:
        """Whether the ways of two trains can meet or part here."""
        return self.kind is not NodeKind.JOIN

    @property
    def moves(self) -> bool:
        return self.kind in (NodeKind.POINTS, NodeKind.SLIP)


class Passage(NamedTuple):
    """A way from the end of one track onto another."""

    node: Node
    lie: Lie | None
    """What the node must lie in. None: it has no moving parts."""
    speed_ms: float
    """The limit over it, or infinity."""
    onto: Position


class Lane:
    """A whole track in one direction. Lanes refer to one another, so a walk looks nothing up."""

    def __init__(self, track: str, up: bool, length_m: float) -> None:
        from_m, to_m = (0.0, length_m) if up else (length_m, 0.0)
        self.track, self.up = track, up
        self.heading: Hashable = (track, up)
        self.length_m = length_m
        self.entry = Position(track, from_m, up)
        self.whole = Stretch(track, from_m, to_m, up)
        self.exits: tuple[Passage, ...] = ()
        self.onward: list[Lane] = []
        """Where each of the exits leads."""
        self._points = ""
        self._if_normal: Lane | None = None
        self._if_reverse: Lane | None = None

    def add_exit(self, passage: Passage, onto: "Lane") -> None:
        if passage.lie is not None:
            self._points = passage.node.id
        if passage.lie is Lie.REVERSE:
            self._if_reverse = onto
        else:
            self._if_normal = onto
        self.exits += (passage,)
        self.onward.append(onto)

    def way_on(self, lie_of: LieOf | None) -> "Lane | None":
        """The lane that a train comes onto, if any. Without `lie_of`, only by a sole exit."""
        if lie_of is None:
            return self.onward[0] if len(self.onward) == 1 else None
        lie = lie_of(self._points) if self._points else Lie.NORMAL
        if lie is None:
            return None
        return self._if_reverse if lie is Lie.REVERSE else self._if_normal


class Graph:
    """Each track as two lanes, linked through the nodes."""

    def __init__(self, lengths_m: Mapping[str, float], nodes: Iterable[Node]) -> None:
        self.lengths_m = lengths_m
        self.nodes = {node.id: node for node in nodes}
        self.numbers = {track: number for number, track in enumerate(lengths_m)}
        self._up = {track: Lane(track, True, m) for track, m in lengths_m.items()}
        self._down = {track: Lane(track, False, m) for track, m in lengths_m.items()}
        for node in self.nodes.values():
            for a, b, lie, speed_ms in node.legs:
                for off, on in ((a, b), (b, a)):
                    lane, onto = self.lane(off.track, off.up), self.lane(on.track, not on.up)
                    lane.add_exit(Passage(node, lie, speed_ms, onto.entry), onto)
        lanes = [self.lane(track, up) for track in lengths_m for up in (True, False)]
        self.ordering = Ordering({lane: lane.onward for lane in lanes})

    def lane(self, track: str, up: bool) -> Lane:
        return self._up[track] if up else self._down[track]


class Walk:
    """The lanes for a finite distance ahead, or as far as the way goes.

    To make its path costs far more than to find them, and so waits until it is wanted.
    """

    def __init__(self, lane: Lane, at_m: float, distance_m: float, lie_of: LieOf | None) -> None:
        """It begins at a position on a lane."""
        self.lanes = [lane]
        self._from_m = from_m = at_m
        self._path: Path | None = None
        length_m = abs(lane.length_m - at_m if lane.up else at_m)
        before_m = 0.0
        while distance_m - length_m > 1e-9 and (onward := lane.way_on(lie_of)) is not None:
            distance_m -= length_m
            before_m += length_m
            lane = onward
            from_m, length_m = 0.0 if lane.up else lane.length_m, lane.length_m
            self.lanes.append(lane)
        self._to_m = lane.length_m if lane.up else 0.0
        if distance_m < length_m:
            self._to_m = from_m + distance_m if lane.up else from_m - distance_m
        self.length_m = before_m + abs(self._to_m - from_m)

    def is_like(self, other: "Walk") -> bool:
        is_as_long = self._from_m == other._from_m and self._to_m == other._to_m
        return is_as_long and self.lanes == other.lanes

    def end(self) -> Position:
        return position_of(self.lanes[-1].track, self._to_m, self.lanes[-1].up)

    def path(self) -> Path:
        if self._path is None:
            stretches = [lane.whole for lane in self.lanes]
            first = stretches[0]
            stretches[0] = stretch_of(first.track, self._from_m, first.to_m, first.up)
            last = stretches[-1]
            stretches[-1] = stretch_of(last.track, last.from_m, self._to_m, last.up)
            self._path = Path(stretches)
        return self._path


class Search:
    """Finds the lanes that can be entered from one, nearest first, as far as it is asked to.

    Of equal ways, the one with normal lies wins. With a goal, ways that cannot lead to it may be
    left out.
    """

    def __init__(
        self,
        graph: Graph,
        start: Lane,
        rest_m: float,
        barred: frozenset[Heading],
        avoided: frozenset[Heading] = frozenset(),
        goal: Lane | None = None,
    ) -> None:
        """It sets out from `rest_m` before the end of the lane `start`."""
        self.runs_m: dict[Lane, float] = {}
        """To the beginning of each lane that has been reached."""
        self.before: dict[Lane, Lane | None] = {}
        """None stands for the start."""
        self._ordering = graph.ordering
        self._barred, self._avoided, self._goal = barred, avoided, goal
        self._queue: list[tuple[float, int, int, Lane, Lane | None]] = []
        self._count = 0
        self._leave(start, rest_m, 0, None)

    def reach(self, wanted: Lane | None) -> None:
        """Go on until a lane has been reached, or else until all have."""
        while self._queue and wanted not in self.runs_m:
            run_m, turns, _, lane, before = heapq.heappop(self._queue)
            if lane not in self.runs_m:
                self.runs_m[lane], self.before[lane] = run_m, before
                times = _AVOIDED_TIMES if lane.heading in self._avoided else 1.0
                self._leave(lane, run_m + lane.length_m * times, turns, lane)

    def _leave(self, lane: Lane, run_m: float, turns: int, before: Lane | None) -> None:
        goal = self._goal
        for index, onto in enumerate(lane.onward):
            if onto in self.runs_m or onto.heading in self._barred:
                continue
            if goal is None or self._ordering.may_reach(onto, goal):
                self._count += 1
                turned = turns + 1 if lane.exits[index].lie is Lie.REVERSE else turns
                heapq.heappush(self._queue, (run_m, turned, self._count, onto, before))
