"""A train's way as one RBC sees it. Distances are those of the interlocking's `Way` message."""

import math
from typing import Final, NamedTuple

from etcsim.railway.geometry import SAME_PLACE_M, Path, Stretch
from etcsim.railway.signalling.start import SAFETY_MARGIN_M
from etcsim.railway.trackside import BaliseGroup, Border, Trackside
from etcsim.wire.v1 import interlocking_rbc_pb2 as wire


class End(NamedTuple):
    """Where an authority ends, and why there."""

    at_m: float
    danger_m: float
    signal: str | None = None
    behind: str | None = None
    """The train ahead."""
    is_open: bool = False
    """The line is free beyond; the train has no use for more yet."""
    limit_ms: float = 0.0
    """Above 0 it is a limit of authority, and `danger_m` is that of the route beyond."""


class Territory(NamedTuple):
    """A part of a way that is this RBC's, and the RBCs whose areas adjoin it."""

    entry_m: float
    exit_m: float
    """Infinite if the way ends within it."""
    previous_rbc: str | None
    next_rbc: str | None


NOWHERE: Final = Territory(math.inf, math.inf, None, None)


class _Piece:
    """A stretch, with where it begins and ends along a way."""

    def __init__(self, begin_m: float, stretch: Stretch) -> None:
        self.track, self.from_m, self.to_m, self.up = stretch
        self.begin_m, self.end_m = begin_m, begin_m + abs(self.to_m - self.from_m)


class Way:
    """The routes that are set for one train, laid end to end."""

    def __init__(self, trackside: Trackside, rbc: str, message: wire.Way) -> None:
        self.trackside = trackside
        self._rbc = rbc
        routes = [trackside.routes[name] for name in message.routes]
        self.train = message.train
        self.mission = message.mission
        self.routes = [route.id for route in routes]
        self.first_route = routes[0].id
        self.start_m = message.start_m
        self.rear_m = message.rear_m
        self.report_rear_m = (
            message.report_rear_m if message.HasField("report_rear_m") else math.inf
        )
        self.clear_m = message.clear_m
        self.unproved = [(span.from_m, span.to_m) for span in message.on_sight]
        self.on_sight = self.unproved
        """Those stretches and, in hybrid Level 3, the sub-sections that the train is to sweep."""
        self.ends: list[End] = []
        """The end of each route."""
        end_m = message.start_m
        for route in routes:
            end_m += route.path.length_m
            self.ends.append(End(end_m, end_m + route.overlap.length_m, route.exit))
        self.end = self.ends[-1]
        self.ends_in_moving_block = routes[-1].moving_block
        self.joins = message.joins
        """The train that it is called on to."""
        if self.joins and (to_m := self.unproved[-1][1]) < self.end.danger_m - SAME_PLACE_M:
            self.end = End(min(to_m - SAFETY_MARGIN_M, self.end.at_m), to_m)
        self.ends_in_moving_block &= not self.joins
        path = routes[0].path
        for route in routes[1:]:
            path += route.path
        self._path = path + routes[-1].overlap
        self._laid_out = [_Piece(self.start_m + at_m, stretch) for at_m, stretch in self._path]
        self._territories: list[Territory] | None = None

    @property
    def territories(self) -> list[Territory]:
        """Those that the train has not left; once it has left all, the last."""
        if self._territories is None:
            self._territories = self._find_territories()
        return self._territories

    def _find_territories(self) -> list[Territory]:
        steps: list[tuple[float, str | None]] = []
        for offset_m, area in self.trackside.area_profile.on_path(self._path):
            if not steps or steps[-1][1] != area.rbc:
                steps.append((self.start_m + offset_m, area.rbc))
        steps = [(-math.inf, None), *steps, (math.inf, None)]
        own = [
            Territory(entry_m, steps[index + 1][0], steps[index - 1][1], steps[index + 1][1])
            for index, (entry_m, rbc) in enumerate(steps)
            if rbc == self._rbc
        ]
        return (
            [each for each in own if each.exit_m > self.rear_m + SAME_PLACE_M]
            or own[-1:]
            or [NOWHERE]
        )

    def between(self, from_m: float, to_m: float) -> Path:
        """Part of the way, which goes on to its last danger point."""
        return self._path.between(from_m - self.start_m, to_m - self.start_m)

    def own_track(self, from_m: float, to_m: float) -> list[tuple[float, Stretch]]:
        """This RBC's track between two places, each stretch after where it begins."""
        found: list[tuple[float, Stretch]] = []
        for entry_m, exit_m, _, _ in self.territories:
            least_m, most_m = max(from_m, entry_m), min(to_m, exit_m)
            for piece in self._laid_out:
                near_m, far_m = max(least_m, piece.begin_m), min(most_m, piece.end_m)
                if near_m < far_m:
                    sign = 1.0 if piece.up else -1.0
                    first_m = piece.from_m + sign * (near_m - piece.begin_m)
                    last_m = piece.from_m + sign * (far_m - piece.begin_m)
                    found.append((near_m, Stretch(piece.track, first_m, last_m, piece.up)))
        return found

    def passings(self, group: BaliseGroup) -> list[tuple[float, bool]]:
        """Where the way passes a group, and whether nominally. Only a ring does so twice."""
        track, at_m, up = group.position
        return [
            (it.begin_m + abs(at_m - it.from_m), it.up == up)
            for it in self._laid_out
            if it.track == track and min(it.from_m, it.to_m) <= at_m <= max(it.from_m, it.to_m)
        ]

    def border_at(self, at_m: float) -> Border | None:
        """The border that the way crosses at a place."""
        marks = self.trackside.border_marks.on_path(self.between(at_m - 0.1, at_m + 0.1))
        return next((border for _, border, up in marks if border.position.up == up), None)

    def border_group(self, at_m: float) -> tuple[BaliseGroup, float] | None:
        """The balise group of the border at a place, and where that lies."""
        border = self.border_at(at_m)
        if border is None or border.group is None:
            return None
        group = self.trackside.groups[border.group]
        places_m = [place_m for place_m, _ in self.passings(group)]
        return (group, min(places_m, key=lambda m: abs(m - at_m))) if places_m else None
