"""Cuts railML's tracks at their switches and crossings, and connects the pieces.

In railML a switch lies anywhere along a track. In a scenario, points lie where track ends meet.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Final

from etcsim.importing.draft import (
    Draft,
    DraftCrossing,
    DraftPoints,
    DraftTrack,
    Names,
    some,
)
from etcsim.scenario import limits
from etcsim.scenario.model.values import TrackEnd
from etcsim.scenario.reading.xml import XmlElement

_STUB_M: Final = 1.0
_SLIPS: Final = {"simpleSwitchCrossing": "single", "doubleSwitchCrossing": "double"}


def labels(elements: Sequence[XmlElement], *attributes: str) -> dict[XmlElement, str]:
    """Names from the first of the attributes that tells all the elements apart, else their ids."""
    telling = (
        attribute
        for attribute in attributes
        if len({element.get(attribute) for element in elements} - {""}) == len(elements)
    )
    attribute, names = next(telling, "id"), Names()
    return {e: names.unique(e.get(attribute) or e.get("name") or e.tag) for e in elements}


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

    def position(self, element: XmlElement) -> float:
        """An element's `pos`, which must lie on this track, to within rounding."""
        pos = element.number("pos", -limits.TRACK_M, limits.TRACK_M)
        if not self.begin_m - 1 <= pos <= self.end_m + 1:
            extent = f"from {self.begin_m:.10g} to {self.end_m:.10g} m"
            raise element.mistake(f'is at {pos:.10g} m, but track "{self.name}" runs {extent}')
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


def cut_tracks(tracks: list[XmlElement], draft: Draft) -> list[CutTrack]:
    """Puts tracks, joins, points and crossings in the draft."""
    topology = _Topology(draft)
    cut = [topology.cut(track, name) for track, name in labels(tracks, "code", "name").items()]
    topology.connect()
    gone = topology.dissolve_empty_pieces()
    for track in cut:
        kept = [
            (at, p) for at, p in zip(track.starts_m, track.pieces, strict=True) if p.id not in gone
        ]
        track.starts_m, track.pieces = [at for at, _ in kept], [piece for _, piece in kept]
    return cut


class _Topology:
    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._names = Names()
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
                if node.tag == "switch" and connections:
                    cuts += [(track.position(node), node, [each]) for each in connections]
                elif len(connections) in (1, 2):
                    cuts.append((track.position(node), node, connections))
                else:
                    what = f'{node.tag} "{node.get("id")}"'
                    self._draft.leave_out(f"{what}, which has {len(connections)} connections")
        return cuts

    def connect(self) -> None:
        joined: set[TrackEnd] = set()
        for connection, end in self._ends.values():
            ref = connection.get("ref")
            if ref in self._ends and end not in joined:
                self._draft.joins.append((end, self._ends[ref][1]))
                joined.update(self._draft.joins[-1])
            elif ref not in self._ends and ref not in self._junction_of:
                self._draft.assume(f'the line ends at {end}, as the file has no connection "{ref}"')
        for station, ends in self._stations.items():
            if len(ends) == 2:
                self._draft.joins.append((ends[0], ends[1]))
            elif len(ends) > 2:
                self._draft.leave_out(
                    f'the junction "{station}", whose layout is not given; its tracks end there'
                )
        names = labels(list(dict.fromkeys(j.element for j in self._junctions)), "name", "code")
        unique, paired = Names(), set()
        for junction in self._junctions:
            if junction.element.tag == "switch":
                self._add_points(junction, unique.unique(names[junction.element]))
            elif junction.element not in paired:
                other = self._add_crossing(junction, unique.unique(names[junction.element]))
                paired.add(other)

    def _add_points(self, switch: _Junction, name: str) -> None:
        [connection] = switch.connections
        branch = self._beyond(connection, name)
        toe, normal = switch.below, switch.above
        if self._is_incoming(connection, branch, name):
            toe, normal = normal, toe
        self._draft.points.append(DraftPoints(name, toe, normal, branch, _speed([connection])))

    def _add_crossing(self, crossing: _Junction, name: str) -> XmlElement | None:
        """Returns the other track's element, where both tracks run through the crossing."""
        other = self._junction_of.get(crossing.connections[0].get("ref"))
        if other is not None and other.element.tag == "crossing" and self._faces(crossing, other):
            second = (other.below, other.above)
        else:
            other = None
            ends = [self._beyond(connection, name) for connection in crossing.connections]
            if len(ends) == 1:
                ends.append(TrackEnd(self._stub(name).id, "start"))
            incoming = self._is_incoming(crossing.connections[0], ends[0], name)
            second = (ends[0], ends[1]) if incoming else (ends[1], ends[0])
        slip = _SLIPS.get(crossing.element.get("type"), "none")
        first = (crossing.below, crossing.above)
        if slip == "single":
            if any(
                each.get("orientation") == "outgoing" and each.get("passable") == "false"
                for each in crossing.connections
            ):
                first, second = second, first
            self._draft.assume(f'the slip of "{name}" leads from {first[0]} to {second[1]}')
        slip_kmh = None if slip == "none" else _speed(crossing.connections)
        self._draft.crossings.append(DraftCrossing(name, first, second, slip, slip_kmh))
        return other.element if other else None

    def _faces(self, crossing: _Junction, other: _Junction) -> bool:
        return all(self._junction_of.get(each.get("ref")) is other for each in crossing.connections)

    def _is_incoming(self, connection: XmlElement, branch: TrackEnd, name: str) -> bool:
        orientation = connection.get("orientation")
        if orientation not in ("incoming", "outgoing"):
            orientation = "incoming" if branch.side == "end" else "outgoing"
            self._draft.assume(f'the branch of "{name}" is {orientation}; the file does not say')
        return orientation == "incoming"

    def _beyond(self, connection: XmlElement, name: str) -> TrackEnd:
        """The track end that a junction's connection leads to, made up where there is none."""
        ref = connection.get("ref")
        if ref in self._ends:
            return self._ends[ref][1]
        if connection.get("id") in self._stubs:
            return self._stubs[connection.get("id")]
        if ref not in self._junction_of:
            self._draft.assume(f'the line ends at "{name}", as the file has no connection "{ref}"')
        stub = self._stub(name)
        self._stubs[ref] = TrackEnd(stub.id, "end")
        return TrackEnd(stub.id, "start")

    def _stub(self, name: str) -> DraftTrack:
        self._draft.tracks.append(DraftTrack(self._names.unique(f"{name}_link"), 0))
        return self._draft.tracks[-1]

    def dissolve_empty_pieces(self) -> set[str]:
        """Removes pieces of no length that a join leads to, and lengthens the others."""
        draft = self._draft
        partner = {end: other for join in draft.joins for end, other in (join, join[::-1])}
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
        draft.joins = [(end, other) for end, other in partner.items() if end < other]
        draft.points = [
            replace(p, toe=real(p.toe), normal=real(p.normal), reverse=real(p.reverse))
            for p in draft.points
        ]
        draft.crossings = [
            replace(
                c,
                first=(real(c.first[0]), real(c.first[1])),
                second=(real(c.second[0]), real(c.second[1])),
            )
            for c in draft.crossings
        ]
        if stubs := [track for track in draft.tracks if track.length_m == 0]:
            draft.assume(
                f"{_STUB_M:g} m of track where the file has none: {some(t.id for t in stubs)}"
            )
        for stub in stubs:
            stub.length_m = _STUB_M
        return gone


def _speed(connections: list[XmlElement]) -> float | None:
    speeds = [each.number("maxSpeed", 0, 1000) for each in connections if each.get("maxSpeed")]
    return min((speed for speed in speeds if 5 <= speed <= 600), default=None)
