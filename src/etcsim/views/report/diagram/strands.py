"""Groups the tracks of a line into strands, each of which is drawn straight."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Final, NamedTuple

from etcsim.recording.layout import End, Track
from etcsim.views.report.diagram.sides import is_on_the_left
from etcsim.views.report.diagram.spans import Line, Node, chains

_LINK_M: Final = 200
"""From this length on, a track between two junctions gets a signal, which needs a lane's room."""


class Ramp(NamedTuple):
    """The end at which a strand leaves another, its parent."""

    end: End
    node: Node
    parent: int
    margin: int
    is_above: bool | None
    """Whether it lies above its parent, if the ground says so."""


@dataclass
class Strand:
    """Its extent is in thirds: column n is at 3n, and its margins are at 3n - 1 and 3n + 1."""

    tracks: list[str]
    length_m: float
    first: int = 0
    last: int = 0
    ramps: list[Ramp] = field(default_factory=list)
    is_link: bool = False
    """A short track from one strand to another, as a crossover is. It needs only half a lane."""

    def overlaps(self, other: "Strand") -> bool:
        return self.first <= other.last and other.first <= self.last


def strands_of(
    line: Line, with_stops: Collection[str], ground: Mapping[str, Track]
) -> list[Strand]:
    """The longest first."""
    ways = {node: list(_ways(node, line)) for node in line.node_at.values()}
    reach_m = {
        track: _length_m(tracks, line)
        for tracks in chains(line.tracks, (way for each in ways.values() for way in each))
        for track in tracks
    }
    # Over a crossing, only the longer of the two ways keeps its lane.
    through = {
        node: max(each, key=lambda way: (len(way), reach_m[way[0][0]]))
        for node, each in ways.items()
    }
    strands = [
        Strand(each, _length_m(each, line)) for each in chains(line.tracks, through.values())
    ]
    strands.sort(key=lambda strand: -strand.length_m)
    numbers = {track: n for n, strand in enumerate(strands) for track in strand.tracks}
    columns_x = sorted({x for it in line.tracks.values() for x in (it.start_x, it.end_x)})
    columns = {x: 3 * n for n, x in enumerate(columns_x)}
    for strand in strands:
        ends = [(track, high) for track in strand.tracks for high in (False, True)]
        extent = []
        for end, inwards in ((min(ends, key=line.x), 1), (max(ends, key=line.x), -1)):
            column, node = columns[line.x(end)], line.node_at.get(end)
            if node and end not in through[node]:
                parent = numbers[through[node][0][0]]
                [beside] = [it for it in node.sides[end in node.sides[1]] if it != end]
                is_left = is_on_the_left(end, beside, ground)
                is_above = None if is_left is None else is_left == (inwards > 0)
                strand.ramps.append(Ramp(end, node, parent, column + inwards, is_above))
                extent.append(column + inwards)
            else:  # An open end keeps the margin beyond it clear.
                extent.append(column - inwards)
        strand.first, strand.last = extent
        strand.is_link = (
            len({ramp.parent for ramp in strand.ramps}) == 2
            and strand.length_m < _LINK_M
            and not any(track in with_stops for track in strand.tracks)
        )
    return strands


def _ways(node: Node, line: Line) -> Iterator[tuple[End, ...]]:
    """The ends that could share a lane at a node: those straight on, or what is left of them."""
    left, right = ([end for end in side if end in line.node_at] for side in node.sides)
    whole = [pair for pair in node.straight if pair[0] in left and pair[1] in right]
    yield from whole
    if not whole:
        yield (*left[:1], *right[:1])


def _length_m(tracks: list[str], line: Line) -> float:
    return sum(abs(line.tracks[track].end_x - line.tracks[track].start_x) for track in tracks)
