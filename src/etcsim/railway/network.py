"""The track graph: tracks, and the nodes that connect their ends."""

import copy
import heapq
import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum
from itertools import pairwise
from typing import NamedTuple

from etcsim.railway.along import DirectedProfile, Profile
from etcsim.railway.geometry import Lie, Path, Position, Stretch
from etcsim.railway.ordering import Ordering

Heading = tuple[str, bool]
"""A track, and whether it is run going up."""

_AVOIDED_TIMES = 1e6
"""A metre of track that is to be avoided counts for so many of any other."""

_Reached = tuple[float, Heading, Heading | None]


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


class Network:
    """Tracks and nodes, with the line speeds and gradients."""

    def __init__(
        self,
        lengths_m: Mapping[str, float],
        nodes: Iterable[Node],
        speeds_ms: DirectedProfile[float],
        gradients_permille: Profile[float],
    ) -> None:
        self.lengths_m = lengths_m
        """Every track, in the scenario's order."""
        self.nodes: Mapping[str, Node] = {node.id: node for node in nodes}
        self.speeds_ms = speeds_ms
        self.gradients_permille = gradients_permille
        """Positive is uphill going up."""
        self._exits: dict[Heading, tuple[Passage, ...]] = {}
        for node in self.nodes.values():
            for a, b, lie, speed_ms in node.legs:
                for off, on in ((a, b), (b, a)):
                    passage = Passage(node, lie, speed_ms, self.entry(on.track, not on.up))
                    self._exits[off] = (*self._exits.get(off, ()), passage)
        self._onward: dict[Heading, list[Heading]] = {
            (track, up): [(way.onto.track, way.onto.up) for way in self.exits(track, up)]
            for track in lengths_m
            for up in (True, False)
        }
        self._ordering = Ordering(self._onward)
        self._towards: dict[Heading, tuple[dict[Heading, float], Iterator[_Reached]]] = {}
        self.barred: frozenset[Heading] = frozenset()
        """What `distance_m` and `shortest_path` do not enter. The track itself is still there."""
        self._barred_backwards = self.barred

    def barring(self, barred: frozenset[Heading]) -> "Network":
        """The same tracks, for trains that may not enter those headings."""
        network = copy.copy(self)
        network.barred = barred
        network._barred_backwards = frozenset((track, not up) for track, up in barred)
        network._towards = {}
        return network

    def entry(self, track: str, up: bool) -> Position:
        """Where a train in that direction comes onto a track."""
        return Position(track, 0.0 if up else self.lengths_m[track], up)

    def rest_of_track(self, position: Position) -> Stretch:
        """From a position to the end of its track."""
        track, at_m, up = position
        return Stretch(track, at_m, self.lengths_m[track] if up else 0.0, up)

    def exits(self, track: str, up: bool) -> tuple[Passage, ...]:
        """The ways on from the end of a track: none at the line's end, two at facing points."""
        return self._exits.get((track, up), ())

    def beyond(self, track: str, up: bool, lie_of: Callable[[str], Lie | None]) -> Passage | None:
        """The way on as the points lie, which `lie_of` tells by their name (None: moving).

        None at the line's end, and where points are moving or set against the train.
        """
        for passage in self.exits(track, up):
            if passage.lie is None or passage.lie is lie_of(passage.node.id):
                return passage
        return None

    def walk(
        self,
        start: Position,
        distance_m: float,
        lie_of: Callable[[str], Lie | None] | None = None,
    ) -> Path:
        """The path for a finite distance ahead, or as far as the way goes.

        Without `lie_of` it goes on while there is no choice: over trailing points, not facing ones.
        """
        stretches = []
        while True:
            rest = self.rest_of_track(start)
            if distance_m < rest.length_m:
                rest = rest._replace(to_m=start.moved(distance_m).at_m)
            stretches.append(rest)
            distance_m -= rest.length_m
            if lie_of is None:
                exits = self.exits(start.track, start.up)
                passage = exits[0] if len(exits) == 1 else None
            else:
                passage = self.beyond(start.track, start.up, lie_of)
            if distance_m <= 1e-9 or passage is None:
                return Path(stretches)
            start = passage.onto

    def passages(self, path: Path) -> list[tuple[float, Passage]]:
        """The nodes that a path passes, each after its offset."""
        return [
            (offset_m, passage)
            for (_, before), (offset_m, after) in pairwise(path)
            for passage in self.exits(before.track, before.up)
            if passage.onto == after.start
        ]

    def lowest_permille(self, path: Path) -> float:
        """The gradient on a path that falls most, or rises least, in its direction."""
        steps = self.gradients_permille.on_stretch
        return min((n if s.up else -n for _, s in path for _, n in steps(s)), default=0.0)

    def lies(self, path: Path) -> tuple[tuple[str, Lie], ...]:
        """The points and slips on a path, in order, each with the lie that it needs."""
        return tuple((way.node.id, way.lie) for _, way in self.passages(path) if way.lie)

    def distance_m(self, start: Position, goal: Position) -> float:
        """The shortest run to a goal, arriving in its direction, never reversing; or infinity.

        A search back from the goal's track is kept, and taken only as far as it has been asked.
        """
        origin, target = (start.track, start.up), (goal.track, goal.up)
        if origin == target and start.ahead_m(goal.at_m) >= 0:
            return start.ahead_m(goal.at_m)
        if target not in self._towards:
            back = self.search(self.entry(*target).reversed(), backwards=True)
            self._towards[target] = ({}, back)
        remaining_m, back = self._towards[target]
        if origin not in remaining_m and any(
            self._ordering.may_reach(onto, target) for onto in self._onward[origin]
        ):
            for run_m, (track, up), _ in back:
                remaining_m[track, not up] = run_m
                if origin in remaining_m:
                    break
        between_m = remaining_m.get(origin, math.inf)
        on_last_m = self.entry(*target).ahead_m(goal.at_m)
        return self.rest_of_track(start).length_m + between_m + on_last_m

    def shortest_path(
        self, start: Position, goal: Position, avoided: frozenset[Heading] = frozenset()
    ) -> Path | None:
        """The path that `distance_m` measures, or that with the least run on `avoided`."""
        heading = (goal.track, goal.up)
        if (start.track, start.up) == heading and start.ahead_m(goal.at_m) >= 0:
            return Path([Stretch(start.track, start.at_m, goal.at_m, start.up)])
        came_from: dict[Heading, Heading | None] = {}
        for _, reached, before in self.search(start, heading, avoided):
            came_from[reached] = before
            if reached == heading:
                backwards = [Stretch(goal.track, self.entry(*heading).at_m, goal.at_m, goal.up)]
                while before is not None:
                    backwards.append(self.rest_of_track(self.entry(*before)))
                    before = came_from[before]
                return Path([self.rest_of_track(start), *reversed(backwards)])
        return None

    def search(
        self,
        start: Position,
        goal: Heading | None = None,
        avoided: frozenset[Heading] = frozenset(),
        *,
        backwards: bool = False,
    ) -> Iterator[_Reached]:
        """Each heading that can be entered, nearest first: (distance, heading, the one before).

        The start's own track has None for a heading. Of equal ways, the one with normal lies wins.
        With a goal, ways that cannot lead to it may be left out. `backwards`, it follows in
        reverse the ways by which trains come to the start.
        """
        barred = self._barred_backwards if backwards else self.barred
        queue: list[tuple[float, int, int, Heading, Heading | None]] = []
        count = 0
        reached: set[Heading] = set()
        run_m, turns = self.rest_of_track(start).length_m, 0
        heading = (start.track, start.up)
        before: Heading | None = None
        while True:
            for passage in self.exits(*heading):
                count += 1
                onto = (passage.onto.track, passage.onto.up)
                turned = turns + (passage.lie is Lie.REVERSE)
                if onto not in barred and (goal is None or self._ordering.may_reach(onto, goal)):
                    heapq.heappush(queue, (run_m, turned, count, onto, before))
            while queue and queue[0][3] in reached:
                heapq.heappop(queue)
            if not queue:
                return
            run_m, turns, _, heading, before = heapq.heappop(queue)
            reached.add(heading)
            yield run_m, heading, before
            run_m += self.lengths_m[heading[0]] * (_AVOIDED_TIMES if heading in avoided else 1)
            before = heading
