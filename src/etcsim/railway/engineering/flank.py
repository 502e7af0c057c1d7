"""Flank protection: the points that must lie away from a route while it is locked.

From each junction on a route, the legs that the route does not use are followed outwards. Points
that are met from a branch can turn away whatever comes towards the junction, as the far end of a
crossover does. A track with a signal or a stop ends the search: trains wait there, and the signal
at stop is the protection.
"""

from collections.abc import Collection, Iterator
from itertools import pairwise
from typing import Final

from etcsim.railway.geometry import Lie, Path
from etcsim.railway.graph import NodeKind, Passage, TrackEnd
from etcsim.railway.network import Network
from etcsim.railway.trackside import Flank

_REACH_M: Final = 500.0
"""Points further than this from a junction are no part of the same layout."""


class FlankProtection:
    """Finds the protecting points of routes."""

    def __init__(self, network: Network, signalled_tracks: Collection[str]) -> None:
        """`signalled_tracks` are those with a signal or a stop."""
        self._network = network
        self._signalled = signalled_tracks

    def of(self, path: Path) -> tuple[Flank, ...]:
        """The protection of a route over this path, in the order of its junctions."""
        passages = self._network.passages(path)
        own = {passage.node.id for _, passage in passages}
        used = {
            end
            for (_, before), (_, after) in pairwise(path)
            for end in (TrackEnd(before.track, before.up), TrackEnd(after.track, not after.up))
        }
        found = (
            Flank(met.node.id, lie, passage.node.id)
            for _, passage in passages
            for end in passage.node.ends
            if end not in used
            for met in self._points_beyond(end, _REACH_M)
            if met.node.id not in own and (lie := self._protecting_lie(met))
        )
        return tuple(dict.fromkeys(found))

    def _points_beyond(self, end: TrackEnd, reach_m: float) -> Iterator[Passage]:
        """The first points that are met from a branch, on each way that leads off a track end."""
        for passage, left_m in self._next_node(end, reach_m):
            node, onto = passage.node, TrackEnd(passage.onto.track, not passage.onto.up)
            if node.kind is NodeKind.POINTS and onto == node.legs[0].a:
                yield passage
            else:
                yield from self._points_beyond(onto, left_m)

    def _next_node(self, end: TrackEnd, reach_m: float) -> list[tuple[Passage, float]]:
        left_m = reach_m - self._network.lengths_m[end.track]
        if left_m < 0 or end.track in self._signalled:
            return []
        return [(passage, left_m) for passage in self._network.exits(end.track, not end.up)]

    def _protecting_lie(self, met: Passage) -> Lie | None:
        """Points with a junction close by on both branches protect only that on the reverse one.

        So no two routes need the same points to lie differently for protection alone.
        """
        if met.lie is Lie.REVERSE:
            return Lie.NORMAL
        reverse = next(leg.b for leg in met.node.legs if leg.lie is Lie.REVERSE)
        return None if self._leads_to_junction(reverse, _REACH_M) else Lie.REVERSE

    def _leads_to_junction(self, end: TrackEnd, reach_m: float) -> bool:
        return any(
            node.is_junction or self._leads_to_junction(TrackEnd(onto.track, not onto.up), left_m)
            for (node, _, _, onto), left_m in self._next_node(end, reach_m)
        )
