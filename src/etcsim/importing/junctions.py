"""Makes joins, points and crossings of the ways that lead through each junction."""

from collections import Counter
from collections.abc import Iterator
from itertools import permutations
from typing import Any, Final, NamedTuple

from etcsim.importing.draft import LINK_M, Draft, DraftTrack, Junction, Limit, Way
from etcsim.importing.names import Names
from etcsim.scenario.model.values import TrackEnd

_PATTERNS: Final = (
    (2, "none", ((0, 1),), ()),
    (3, "none", ((0, 1),), ((0, 2),)),
    (4, "none", ((0, 1), (2, 3)), ()),
    (4, "single", ((0, 1), (2, 3)), ((0, 3),)),
    (4, "double", ((0, 1), (2, 3)), ((0, 3), (2, 1))),
)
"""The number of ends, the slip, and the straight and the curved ways by the places of the ends."""


class _Shape(NamedTuple):
    """A join (two ends), points (toe, normal, reverse) or a crossing (first way, second way)."""

    ends: tuple[TrackEnd, ...]
    slip: str
    straight: list[Way]
    curved: list[Way]


def shape_junctions(draft: Draft) -> None:
    """Leaves only junctions that a scenario has, and moves to the tracks what they cannot hold."""
    shaper = _Shaper(draft)
    draft.junctions = [part for junction in draft.junctions for part in shaper.parts(junction)]


def junction_entries(draft: Draft) -> dict[str, list[Any]]:
    """A scenario's `joins`, `points` and `crossings`, from junctions that have been shaped."""
    entries: dict[str, list[Any]] = {"joins": [], "points": [], "crossings": []}
    names = Names()
    for junction in draft.junctions:
        shape = _shape(junction.ways)
        assert shape is not None
        ends = [str(end) for end in shape.ends]
        kmh = min((way.kmh for way in shape.curved if way.kmh), default=None)
        if len(ends) == 2:
            entries["joins"].append(ends)
            continue
        keys: dict[str, object]
        if len(ends) == 3:
            keys = {"toe": ends[0], "normal": ends[1], "reverse": ends[2], "reverse_kmh": kmh}
        else:
            keys = {"first": ends[:2], "second": ends[2:], "slip": shape.slip, "slip_kmh": kmh}
        entry = {"id": names.unique(junction.id), **keys, "throw_s": junction.throw_s}
        entries["points" if len(ends) == 3 else "crossings"].append(entry)
    return entries


def _shape(ways: list[Way]) -> _Shape | None:
    """The reading that keeps most of the file's straight ways straight; None if there is none."""
    by_ends = {frozenset(way[:2]): way for way in ways}
    ends = list(dict.fromkeys(end for way in ways for end in (way.a, way.b)))
    shapes = []
    for count, slip, straight, curved in _PATTERNS:
        if count != len(ends) or len(straight) + len(curved) != len(by_ends):
            continue
        for order in permutations(ends):
            pairs = [frozenset((order[a], order[b])) for a, b in (*straight, *curved)]
            if by_ends.keys() == set(pairs):
                found = [by_ends[pair] for pair in pairs]
                shapes.append(_Shape(order, slip, found[: len(straight)], found[len(straight) :]))
    return min(shapes, key=_strain, default=None)


def _strain(shape: _Shape) -> tuple[int, bool]:
    is_turned = shape.slip == "single" and shape.curved[0].a != shape.ends[0]
    return sum(way.is_curved for way in shape.straight), is_turned


class _Shaper:
    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._tracks = {track.id: track for track in draft.tracks}
        self._names = Names(self._tracks)
        self._taken: set[TrackEnd] = set()

    def parts(self, junction: Junction) -> Iterator[Junction]:
        ways = sorted(self._free_ways(junction), key=lambda way: way.is_curved)
        fitting: list[Way] = []
        for way in ways:
            if _fits(ways) or _fits([*fitting, way]):
                fitting.append(way)
            else:
                what = "ways through a junction that is not a switch, a crossing or a slip"
                self._draft.leave_out(what, f"{way.a} to {way.b}")
        for index, way in enumerate(fitting):
            if way.is_one_way:
                fitting[index], joins = self._with_direction(way, fitting, junction.id)
                yield from joins
        while fitting and (shape := _shape(fitting)) is None:
            # A switch with three branches or more: each branch gets points of its own.
            toe, link = _toe(fitting), self._link(junction.id)
            onward = Way(toe, TrackEnd(link.id, "start"))
            yield Junction(junction.id, [onward, fitting.pop(1)], junction.throw_s)
            fitting = [_moved(way, toe, TrackEnd(link.id, "end")) for way in fitting]
        if fitting and shape:
            for way in shape.straight:
                self._restrict(way, fitting)
            yield Junction(junction.id, fitting, junction.throw_s)

    def _free_ways(self, junction: Junction) -> list[Way]:
        """A track end belongs to the first junction that leads to it."""
        free = []
        for way in junction.ways:
            if way.a != way.b and self._taken.isdisjoint((way.a, way.b)):
                free.append(way)
            else:
                what = "connections to a track end that is connected already"
                self._draft.leave_out(what, f"{way.a} to {way.b}")
        self._taken.update(end for way in free for end in (way.a, way.b))
        return free

    def _with_direction(self, way: Way, ways: list[Way], name: str) -> tuple[Way, list[Junction]]:
        """Only a track has a direction, so a link is put in on a side that no other way shares."""
        own, way = _own_ends(way, ways), way._replace(is_one_way=False)
        if not own:
            self._draft.assume("a way over a slip is open in both directions", name)
            return way, []
        link = self._link(name)
        link.direction = "up" if own[0] == way.b else "down"
        join = Junction("", [Way(TrackEnd(link.id, "end"), own[0])])
        return _moved(way, own[0], TrackEnd(link.id, "start")), [join]

    def _restrict(self, way: Way, ways: list[Way]) -> None:
        """Points have no speed for their straight way, so the track beyond takes it."""
        if way.kmh:
            end = [*_own_ends(way, ways), way.b][0]
            track = self._tracks[end.track]
            from_m = 0 if end.side == "start" else max(track.length_m - LINK_M, 0)
            track.limits.append(Limit(from_m, from_m + LINK_M, way.kmh, is_restriction=True))

    def _link(self, name: str) -> DraftTrack:
        link = DraftTrack(self._names.unique(f"{name}_link"), LINK_M)
        self._draft.tracks.append(link)
        self._tracks[link.id] = link
        self._draft.mend(f"{LINK_M:g} m of track where the file has none", link.id)
        return link


def _uses(ways: list[Way]) -> Counter[TrackEnd]:
    return Counter(end for way in ways for end in (way.a, way.b))


def _toe(ways: list[Way]) -> TrackEnd:
    return _uses(ways).most_common(1)[0][0]


def _fits(ways: list[Way]) -> bool:
    return _uses(ways)[_toe(ways)] == len(ways) or _shape(ways) is not None


def _own_ends(way: Way, ways: list[Way]) -> list[TrackEnd]:
    uses = _uses(ways)
    return [end for end in (way.b, way.a) if uses[end] == 1]


def _moved(way: Way, old: TrackEnd, new: TrackEnd) -> Way:
    return way._replace(a=new) if way.a == old else way._replace(b=new)
