"""Cuts railML's tracks at their switches and crossings, and connects the pieces.

In railML a switch lies anywhere along a track. In a scenario, points lie where track ends meet.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Final

from etcsim.importing.draft import LINK_M, Draft, DraftTrack, Junction, Way
from etcsim.importing.names import Names
from etcsim.scenario import limits
from etcsim.scenario.model.values import TrackEnd
from etcsim.scenario.reading.xml import XmlElement

_SLIPS: Final = {"simpleSwitchCrossing": 1, "doubleSwitchCrossing": 2}
_ROUNDING_M: Final = 1.0

Legs = dict[tuple[str, str], TrackEnd]
"""Where a switch leads, by its id and its position: straight, left or right."""


def labels(elements: Sequence[XmlElement], *attributes: str) -> dict[XmlElement, str]:
    """Names from the first of the attributes that tells all the elements apart, else their ids."""
    telling = (
        attribute
        for attribute in attributes
        if len({element.get(attribute) for element in elements} - {""}) == len(elements)
    )
    attribute, names = next(telling, "id"), Names()
    return {e: names.unique(e.get(attribute) or e.get("name") or e.tag) for e in elements}


def statuses(element: XmlElement) -> set[str]:
    """What an element's own states say of it."""
    holders = [child for child in element.children if child.tag == "states"]
    states = [c for holder in (element, *holders) for c in holder.children if c.tag == "state"]
    return {"disabled" if s.get("disabled") in ("true", "1") else s.get("status") for s in states}


def is_in_use(element: XmlElement) -> bool:
    return statuses(element).isdisjoint(("closed", "disabled"))


def _is_passable(connection: XmlElement) -> bool:
    return connection.get("passable") not in ("false", "0")


@dataclass
class CutTrack:
    """One of railML's tracks, and the pieces that it became."""

    element: XmlElement
    name: str
    begin_m: float
    end_m: float
    pieces: list[DraftTrack] = field(default_factory=list)
    starts_m: list[float] = field(default_factory=list)
    """railML's position of the start of each piece."""

    def holds(self, element: XmlElement) -> bool:
        """Whether an element's `pos` lies on this track, to within rounding."""
        pos = element.number("pos", -limits.TRACK_M, limits.TRACK_M)
        return self.begin_m - _ROUNDING_M <= pos <= self.end_m + _ROUNDING_M

    def position(self, element: XmlElement) -> float:
        """An element's `pos`, or the nearer end of the track."""
        pos = element.number("pos", -limits.TRACK_M, limits.TRACK_M)
        return min(max(pos, self.begin_m), self.end_m)

    def locate(self, element: XmlElement, *, below: bool = True) -> tuple[DraftTrack, float]:
        """The piece under an element, and its position there. At a cut, `below` chooses."""
        pos = self.position(element)
        index = max((bisect_left if below else bisect_right)(self.starts_m, pos) - 1, 0)
        piece = self.pieces[index]
        return piece, min(max(round(pos - self.starts_m[index], 3), 0), piece.length_m)


@dataclass
class _Junction:
    """One branch of a switch, or a crossing, with the track that it lies on."""

    element: XmlElement
    connections: list[XmlElement]
    below: TrackEnd
    above: TrackEnd


def cut_tracks(tracks: list[XmlElement], draft: Draft) -> tuple[list[CutTrack], Legs]:
    """Puts tracks and junctions in the draft."""
    topology = _Topology(draft)
    cut = [topology.cut(track, name) for track, name in labels(tracks, "code", "name").items()]
    topology.connect()
    gone = topology.dissolve_empty_pieces()
    for track in cut:
        kept = [
            (at, p) for at, p in zip(track.starts_m, track.pieces, strict=True) if p.id not in gone
        ]
        track.starts_m, track.pieces = [at for at, _ in kept], [piece for _, piece in kept]
    return cut, topology.legs


class _Topology:
    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self.legs: Legs = {}
        self._names = Names()
        self._joins: list[tuple[TrackEnd, TrackEnd]] = []
        self._junctions: list[_Junction] = []
        self._ends: dict[str, tuple[XmlElement, TrackEnd]] = {}
        self._junction_of: dict[str, _Junction] = {}
        self._stubs: dict[str, TrackEnd] = {}
        self._stations: dict[str, list[TrackEnd]] = defaultdict(list)

    def cut(self, element: XmlElement, name: str) -> CutTrack:
        begin, end = (next(element.find(tag), None) for tag in ("trackBegin", "trackEnd"))
        if begin is None or end is None:
            raise element.mistake("needs a trackBegin and a trackEnd")
        begin_m = begin.number("pos", -limits.TRACK_M, limits.TRACK_M) if begin.get("pos") else 0
        track = CutTrack(element, name, begin_m, end.number("pos", begin_m, limits.TRACK_M))
        cuts = sorted(self._cuts(track), key=lambda cut: cut[0])
        places = [begin_m, *(pos for pos, _, _ in cuts), track.end_m]
        is_whole, number = sum(a < b for a, b in pairwise(places)) <= 1, 0
        for start_m, end_m in pairwise(places):
            number += start_m < end_m
            suffix = "_link" if start_m == end_m else "" if is_whole else f"_{number}"
            piece = DraftTrack(self._names.unique(name + suffix), round(end_m - start_m, 3))
            track.pieces.append(piece)
            track.starts_m.append(start_m)
        self._draft.tracks += track.pieces
        for (_, node, connections), (below, above) in zip(
            cuts, pairwise(track.pieces), strict=True
        ):
            sides = TrackEnd(below.id, "end"), TrackEnd(above.id, "start")
            self._junctions.append(_Junction(node, connections, *sides))
            self._junction_of.update((each.get("id"), self._junctions[-1]) for each in connections)
        first, last = TrackEnd(track.pieces[0].id, "start"), TrackEnd(track.pieces[-1].id, "end")
        for node, track_end in ((begin, first), (end, last)):
            self._ends.update(
                (each.get("id"), (each, track_end)) for each in node.find("connection")
            )
            for station in node.find("macroscopicNode"):
                self._stations[station.get("ocpRef")].append(track_end)
        return track

    def _cuts(self, track: CutTrack) -> list[tuple[float, XmlElement, list[XmlElement]]]:
        cuts = []
        for topology in track.element.find("trackTopology"):
            for node in topology.find("switch", "crossing"):
                connections = [each for each in node.find("connection") if each.get("ref")]
                if not track.holds(node):
                    what = "switches and crossings beyond their track are put at its end"
                    self._draft.mend(what, node.get("name") or node.get("id"))
                if node.tag == "switch" and connections:
                    connections = _branches(connections)
                    cuts += [(track.position(node), node, [each]) for each in connections]
                elif len(connections) in (1, 2):
                    cuts.append((track.position(node), node, connections))
                else:
                    what = f"a {node.tag} with {len(connections)} connections"
                    self._draft.leave_out(what, node.get("name") or node.get("id"))
        return cuts

    def connect(self) -> None:
        joined: set[TrackEnd] = set()
        for connection, end in self._ends.values():
            other = self._ends.get(connection.get("ref"), (connection, end))[1]
            if other != end and joined.isdisjoint((end, other)):
                self._joins.append((end, other))
                joined.update((end, other))
        branches = {each.get("ref") for j in self._junctions for each in j.connections}
        for name, (_, end) in self._ends.items():
            if end not in joined and name not in branches:
                self._draft.assume("the line ends where a connection leads nowhere", str(end))
        for station, ends in self._stations.items():
            if len(ends) == 2:
                self._joins.append((ends[0], ends[1]))
            elif len(ends) > 2:
                what = "junctions whose layout is not given; their tracks end there"
                self._draft.leave_out(what, station)
        names = labels(list(dict.fromkeys(j.element for j in self._junctions)), "name", "code")
        paired = set()
        for junction in self._junctions:
            if junction.element.tag == "switch":
                self._add_points(junction, names[junction.element])
            elif junction.element not in paired:
                paired.add(self._add_crossing(junction, names[junction.element]))

    def _add_points(self, switch: _Junction, name: str) -> None:
        element, [connection] = switch.element, switch.connections
        branch = self._beyond(connection, name)
        toe, normal = switch.below, switch.above
        if self._is_incoming(connection, branch, name):
            toe, normal = normal, toe
        ways = [Way(toe, normal), Way(toe, branch, True, _speed([connection]))]
        course = connection.get("course")
        if not _is_passable(connection):
            self._draft.leave_out("the branches that are not passable, of the switches", name)
            del ways[1]
        elif not is_in_use(element):
            self._draft.leave_out("one leg of the switches that are not in use", name)
            del ways[0 if course and element.get("normalPosition") == course else 1]
        for position in ("straight", "left", "right"):
            self.legs.setdefault((element.get("id"), position), normal)
        self.legs[element.get("id"), course] = branch
        self._draft.junctions.append(Junction(name, ways))

    def _add_crossing(self, crossing: _Junction, name: str) -> XmlElement | None:
        """Returns the other track's element, where both tracks run through the crossing."""
        other = self._junction_of.get(crossing.connections[0].get("ref"))
        if other is not None and other.element.tag == "crossing" and self._faces(crossing, other):
            before, beyond = other.below, other.above
        else:
            other = None
            ends = [self._beyond(connection, name) for connection in crossing.connections]
            if len(ends) == 1:
                ends.append(TrackEnd(self._stub(name).id, "start"))
            incoming = self._is_incoming(crossing.connections[0], ends[0], name)
            before, beyond = ends if incoming else ends[::-1]
        kmh = _speed(crossing.connections)
        curves = {
            "outgoing": Way(crossing.below, beyond, True, kmh),
            "incoming": Way(before, crossing.above, True, kmh),
        }
        closed = {c.get("orientation") for c in crossing.connections if not _is_passable(c)}
        wanted = _SLIPS.get(crossing.element.get("type"), 0)
        slips = [way for side, way in curves.items() if side not in closed]
        slips = slips if is_in_use(crossing.element) else []
        if len(slips) < wanted:
            self._draft.leave_out("the curves that are not passable, of the slips", name)
        elif wanted == 1 and len(slips) == 2:
            self._draft.assume(f'the slip of "{name}" leads from {crossing.below} to {beyond}')
        ways = [Way(crossing.below, crossing.above), Way(before, beyond), *slips[:wanted]]
        self._draft.junctions.append(Junction(name, ways))
        return other.element if other else None

    def _faces(self, crossing: _Junction, other: _Junction) -> bool:
        return all(self._junction_of.get(each.get("ref")) is other for each in crossing.connections)

    def _is_incoming(self, connection: XmlElement, branch: TrackEnd, name: str) -> bool:
        orientation = connection.get("orientation")
        if orientation not in ("incoming", "outgoing"):
            orientation = "incoming" if branch.side == "end" else "outgoing"
            self._draft.assume(f"where the file does not say, the branch is {orientation}", name)
        return orientation == "incoming"

    def _beyond(self, connection: XmlElement, name: str) -> TrackEnd:
        """The track end that a junction's connection leads to, made up where there is none."""
        ref = connection.get("ref")
        if ref in self._ends:
            return self._ends[ref][1]
        if connection.get("id") in self._stubs:
            return self._stubs[connection.get("id")]
        if ref not in self._junction_of:
            self._draft.assume("the line ends where a connection leads nowhere", name)
        stub = self._stub(name)
        self._stubs[ref] = TrackEnd(stub.id, "end")
        return TrackEnd(stub.id, "start")

    def _stub(self, name: str) -> DraftTrack:
        self._draft.tracks.append(DraftTrack(self._names.unique(f"{name}_link"), 0))
        return self._draft.tracks[-1]

    def dissolve_empty_pieces(self) -> set[str]:
        """Removes pieces of no length that a join leads to, and lengthens the others."""
        draft = self._draft
        partner = {end: other for join in self._joins for end, other in (join, join[::-1])}
        stands_for: dict[TrackEnd, TrackEnd] = {}
        gone = set()
        for piece in (track for track in draft.tracks if track.length_m == 0):
            start, end = TrackEnd(piece.id, "start"), TrackEnd(piece.id, "end")
            near, far = (start, end) if start in partner else (end, start)
            if near not in partner or partner[near] == far:
                continue
            gone.add(piece.id)
            beyond = partner.pop(near)
            del partner[beyond]
            stands_for[far] = beyond
            if far in partner:
                partner[beyond] = partner.pop(far)
                partner[partner[beyond]] = beyond

        def real(end: TrackEnd) -> TrackEnd:
            while end in stands_for:
                end = stands_for[end]
            return end

        draft.tracks = [track for track in draft.tracks if track.id not in gone]
        for junction in draft.junctions:
            junction.ways = [way._replace(a=real(way.a), b=real(way.b)) for way in junction.ways]
        draft.junctions += [Junction("", [Way(a, b)]) for a, b in partner.items() if a < b]
        self.legs = {key: real(end) for key, end in self.legs.items()}
        for stub in (track for track in draft.tracks if track.length_m == 0):
            draft.mend(f"{LINK_M:g} m of track where the file has none", stub.id)
            stub.length_m = LINK_M
        return gone


def _branches(connections: list[XmlElement]) -> list[XmlElement]:
    """Some exporters also list the switch's own track, as a straight connection each way."""
    straight = [each for each in connections if each.get("course") == "straight"]
    if len({each.get("orientation") for each in straight}) == 2 and len(connections) > 2:
        return [each for each in connections if each not in straight]
    return connections


def _speed(connections: list[XmlElement]) -> float | None:
    speeds = [each.number("maxSpeed", 0, 1000) for each in connections if each.get("maxSpeed")]
    return min((speed for speed in speeds if 5 <= speed <= 600), default=None)
