"""The tracks with their speeds and gradients, and the ways over them."""

import math
from collections.abc import Mapping

from etcsim.railway.along import DirectedProfile, Profile
from etcsim.railway.geometry import Lie, Path, Position, Stretch, stretch_of
from etcsim.railway.graph import Graph, Heading, Lane, LieOf, Node, Passage, Search, Walk


class Network:
    """Tracks and nodes, with the line speeds and gradients."""

    def __init__(
        self,
        graph: Graph,
        speeds_ms: DirectedProfile[float],
        gradients_permille: Profile[float],
        barred: frozenset[Heading] = frozenset(),
    ) -> None:
        self._graph = graph
        self.lengths_m: Mapping[str, float] = graph.lengths_m
        """Every track, in the scenario's order."""
        self.nodes: Mapping[str, Node] = graph.nodes
        self.speeds_ms = speeds_ms
        self.gradients_permille = gradients_permille
        """Positive is uphill going up."""
        self.barred = barred
        """What `distance_m` and `shortest_path` do not enter. The track itself is still there."""
        self._barred_backwards = frozenset((track, not up) for track, up in barred)
        self._towards: dict[Lane, Search] = {}

    def barring(self, barred: frozenset[Heading]) -> "Network":
        """The same tracks, for trains that may not enter those headings."""
        return Network(self._graph, self.speeds_ms, self.gradients_permille, barred)

    def number_of(self, track: str) -> int:
        """Its place in the scenario's order."""
        return self._graph.numbers[track]

    def entry(self, track: str, up: bool) -> Position:
        """Where a train in that direction comes onto a track."""
        return self._graph.lane(track, up).entry

    def rest_of_track(self, position: Position) -> Stretch:
        """From a position to the end of its track."""
        track, at_m, up = position
        whole = self._graph.lane(track, up).whole
        return whole if at_m == whole.from_m else stretch_of(track, at_m, whole.to_m, up)

    def exits(self, track: str, up: bool) -> tuple[Passage, ...]:
        """The ways on from the end of a track: none at the line's end, two at facing points."""
        return self._graph.lane(track, up).exits

    def beyond(self, track: str, up: bool, lie_of: LieOf) -> Passage | None:
        """The way on as the points lie.

        None at the line's end, and where points are moving or set against the train.
        """
        lane = self._graph.lane(track, up)
        onto = lane.way_on(lie_of)
        return None if onto is None else lane.exits[lane.onward.index(onto)]

    def walk(self, start: Position, distance_m: float, lie_of: LieOf | None = None) -> Path:
        """The path for a finite distance ahead, or as far as the way goes.

        Without `lie_of` it goes on while there is no choice: over trailing points, not facing ones.
        """
        return self.walked(start, distance_m, lie_of).path()

    def walked(self, start: Position, distance_m: float, lie_of: LieOf | None = None) -> Walk:
        """The same, for a caller that may not need the path."""
        return Walk(self._graph.lane(start.track, start.up), start.at_m, distance_m, lie_of)

    def passages(self, path: Path) -> list[tuple[float, Passage]]:
        """The nodes that a path passes, each after its offset."""
        found = []
        for index in range(1, len(path.stretches)):
            before, (track, from_m, _, up) = path.stretches[index - 1], path.stretches[index]
            for passage in self.exits(before.track, before.up):
                onto = passage.onto
                if onto.track == track and onto.at_m == from_m and onto.up == up:
                    found.append((path.offsets_m[index], passage))
        return found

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
        graph = self._graph
        origin, target = graph.lane(start.track, start.up), graph.lane(goal.track, goal.up)
        if origin is target and (ahead_m := start.ahead_m(goal.at_m)) >= 0:
            return ahead_m
        back = self._towards.get(target)
        if back is None:
            against = graph.lane(goal.track, not goal.up)
            back = self._towards[target] = Search(graph, against, 0.0, self._barred_backwards)
        wanted = graph.lane(start.track, not start.up)
        if wanted not in back.runs_m and any(
            graph.ordering.may_reach(onto, target) for onto in origin.onward
        ):
            back.reach(wanted)
        on_last_m = goal.at_m if goal.up else target.length_m - goal.at_m
        return _rest_m(origin, start) + back.runs_m.get(wanted, math.inf) + on_last_m

    def shortest_path(
        self, start: Position, goal: Position, avoided: frozenset[Heading] = frozenset()
    ) -> Path | None:
        """The path that `distance_m` measures, or that with the least run on `avoided`."""
        graph = self._graph
        origin, target = graph.lane(start.track, start.up), graph.lane(goal.track, goal.up)
        if origin is target and start.ahead_m(goal.at_m) >= 0:
            return Path([Stretch(start.track, start.at_m, goal.at_m, start.up)])
        search = Search(graph, origin, _rest_m(origin, start), self.barred, avoided, target)
        search.reach(target)
        if target not in search.before:
            return None
        backwards = [Stretch(goal.track, target.entry.at_m, goal.at_m, goal.up)]
        before = search.before[target]
        while before is not None:
            backwards.append(before.whole)
            before = search.before[before]
        return Path([self.rest_of_track(start), *reversed(backwards)])

    def reachable(self, start: Position) -> list[tuple[float, Position]]:
        """The beginning of each track that can be entered, after its distance, nearest first."""
        origin = self._graph.lane(start.track, start.up)
        search = Search(self._graph, origin, _rest_m(origin, start), self.barred)
        search.reach(None)
        return [(run_m, lane.entry) for lane, run_m in search.runs_m.items()]


def _rest_m(lane: Lane, position: Position) -> float:
    return abs(lane.length_m - position.at_m if position.up else position.at_m)
