"""The network cut into plain lines, so that engineering can work in one dimension.

A line runs from a junction or an open end to the next, over any joins. `x_m` is measured along it
from its start. A way is a line in one direction; its `s_m` is `x_m` or `-x_m`, whichever rises as
trains run.
"""

from collections.abc import Callable, Container, Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from etcsim.railway.geometry import Path, Position, Stretch
from etcsim.railway.graph import Node, Passage
from etcsim.railway.network import Network

_DUST_M = 1e-6


@dataclass(frozen=True, eq=False)
class Line:
    path: Path
    first: Node | None
    """What it begins at: None at an open end, and a join only where it is a ring."""
    last: Node | None
    lengths_m: Mapping[str, float]

    @property
    def length_m(self) -> float:
        return self.path.length_m

    @property
    def ways(self) -> "tuple[Way, Way]":
        return Way(self, True), Way(self, False)

    def position(self, x_m: float) -> Position:
        """The place at `x_m`, free of the dust that adding up track lengths leaves."""
        track, at_m, up = self.path.position_at(x_m)
        length_m = self.lengths_m[track]
        return Position(track, length_m if length_m - at_m < _DUST_M else round(at_m, 6), up)

    def between(self, from_x_m: float, to_x_m: float) -> Path:
        """A part of the line, with its ends exactly where `position` puts them."""
        part = list(self.path.between(from_x_m, to_x_m).stretches)
        part[0] = part[0]._replace(from_m=self.position(from_x_m).at_m)
        part[-1] = part[-1]._replace(to_m=self.position(to_x_m).at_m)
        return Path(part)


class Way(NamedTuple):
    line: Line
    forward: bool

    @property
    def begin_m(self) -> float:
        return 0.0 if self.forward else -self.line.length_m

    @property
    def end_m(self) -> float:
        return self.line.length_m if self.forward else 0.0

    @property
    def node_ahead(self) -> Node | None:
        return self.line.last if self.forward else self.line.first

    @property
    def node_behind(self) -> Node | None:
        return self.line.first if self.forward else self.line.last

    @property
    def opposite(self) -> "Way":
        return Way(self.line, not self.forward)

    def flip(self, place_m: float) -> float:
        """`s_m` from `x_m`, or `x_m` from `s_m`."""
        return place_m if self.forward else -place_m

    def position(self, s_m: float) -> Position:
        position = self.line.position(self.flip(s_m))
        return position if self.forward else position.reversed()

    def between(self, from_m: float, to_m: float) -> Path:
        if self.forward:
            return self.line.between(from_m, to_m)
        return self.line.between(-to_m, -from_m).reversed()


class Lines:
    """All the lines of a network."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.all: list[Line] = []
        self._of_track: dict[str, tuple[Line, float, Stretch]] = {}
        for track in network.lengths_m:
            if track not in self._of_track:
                line = self._trace(track)
                self.all.append(line)
                for offset_m, stretch in line.path:
                    self._of_track[stretch.track] = (line, offset_m, stretch)

    def locate(self, position: Position) -> tuple[Way, float]:
        """The way that a position faces along, and its `s_m`."""
        line, offset_m, stretch = self._of_track[position.track]
        way = Way(line, stretch.up == position.up)
        return way, way.flip(offset_m + abs(position.at_m - stretch.from_m))

    def after(self, way: Way) -> list[tuple[Passage, Way]]:
        """The ways that a train can go on to, the straight one first."""
        end = way.line.path.end if way.forward else way.line.path.start.reversed()
        exits = self.network.exits(end.track, end.up)
        return [(passage, self.locate(passage.onto)[0]) for passage in exits]

    def before(self, way: Way) -> list[Way]:
        """The ways that a train can come from."""
        return [other.opposite for _, other in self.after(way.opposite)]

    def reachable(self, starts: Iterable[Way], closed: Container[Way]) -> dict[Way, None]:
        """Those ways and all that follow them without one that is closed, as an ordered set."""
        found = dict.fromkeys(starts)
        pending = list(found)
        while pending:
            for _, way in self.after(pending.pop()):
                if way not in found and way not in closed:
                    found[way] = None
                    pending.append(way)
        return found

    def between(
        self, way: Way, goal: Way, may_use: Callable[[Way], bool]
    ) -> tuple[Way, ...] | None:
        """The fewest ways that lead from the end of one onto another, or round to the same."""
        paths: dict[Way, tuple[Way, ...]] = {way: ()}
        pending = [way]
        for last in pending:
            for _, onward in self.after(last):
                if onward == goal:
                    return paths[last]
                if onward not in paths and may_use(onward):
                    paths[onward] = (*paths[last], onward)
                    pending.append(onward)
        return None

    def _trace(self, track: str) -> Line:
        ahead, last = self._follow(track, up=True)
        if last is not None and not last.is_junction:
            return Line(Path(ahead), last, last, self.network.lengths_m)
        behind, first = self._follow(track, up=False)
        path = Path([stretch.reversed() for stretch in reversed(behind[1:])] + ahead)
        return Line(path, first, last, self.network.lengths_m)

    def _follow(self, track: str, *, up: bool) -> tuple[list[Stretch], Node | None]:
        stretches = []
        entry = self.network.entry(track, up)
        while True:
            stretches.append(self.network.rest_of_track(entry))
            exits = self.network.exits(entry.track, entry.up)
            if not exits:
                return stretches, None
            if exits[0].node.is_junction or exits[0].onto.track == track:
                return stretches, exits[0].node
            entry = exits[0].onto
