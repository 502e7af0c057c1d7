"""Which trains outside an RBC's area may soon come into it, and so keep their session."""

import heapq
from typing import Final

from etcsim.language.packets import PositionReport
from etcsim.language.states import Direction
from etcsim.railway.geometry import Position
from etcsim.railway.trackside import Trackside

_LEAST_M: Final = 5000.0
_AT_LINE_SPEED_S: Final = 100.0
"""Well beyond where a balise group orders a session, so that a train which is told to end its
session always has that order still ahead of it."""


class Approaches:
    """The lines that lead from a level without radio into one RBC's area.

    They come from the layout, since the route back in may be set long after a train has left.
    """

    def __init__(self, trackside: Trackside, rbc: str, line_speed_ms: float) -> None:
        self._trackside = trackside
        self._rbc = rbc
        self.length_m = max(_LEAST_M, line_speed_ms * _AT_LINE_SPEED_S)
        self._found: dict[Position, bool] = {}

    def is_on_one(self, report: PositionReport) -> bool:
        """Whether such a border lies ahead of the balise group that a train has last passed."""
        groups = self._trackside.groups_by_identity
        group = None if report.lrbg is None else groups.get(report.lrbg)
        if group is None:
            return False
        is_reversed = report.orientation is Direction.REVERSE
        start = group.position.reversed() if is_reversed else group.position
        if start not in self._found:
            self._found[start] = self._leads_in(start)
        return self._found[start]

    def _leads_in(self, start: Position) -> bool:
        network, borders = self._trackside.network, self._trackside.border_marks
        if self._trackside.area_profile.ahead_of(start).rbc not in (None, self._rbc):
            # It is under another RBC. With a session here still open, a balise group's order to
            # call this RBC would not make it turn away from the other (SUBSET-026 3.5.3.4.1).
            return False
        ahead, seen = [(0.0, start)], set()
        while ahead:
            run_m, position = heapq.heappop(ahead)
            if position in seen or run_m > self.length_m:
                continue
            seen.add(position)
            stretch = network.rest_of_track(position)
            entries = [
                (run_m + along_m, border)
                for along_m, border in borders.on_stretch(stretch)
                if border.position.up == position.up and border.after.rbc != border.before.rbc
                if border.after.rbc is not None
            ]
            if not entries:
                for passage in network.exits(position.track, position.up):
                    heapq.heappush(ahead, (run_m + stretch.length_m, passage.onto))
            elif entries[0][0] <= self.length_m:
                border = entries[0][1]
                if border.before.rbc is None and border.after.rbc == self._rbc:
                    return True
        return False
