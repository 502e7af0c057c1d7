"""A train's way as one RBC sees it. Distances are those of the interlocking's `Way` message."""

import math
from functools import lru_cache, partial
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
_CACHED_CHAINS: Final = 4096


class Piece:
    """A stretch, with where it begins and ends along a way."""

    def __init__(self, begin_m: float, track: str, from_m: float, to_m: float, up: bool) -> None:
        self.track, self.from_m, self.to_m, self.up = track, from_m, to_m, up
        self.begin_m, self.end_m = begin_m, begin_m + abs(to_m - from_m)
        self.low_m, self.high_m = (from_m, to_m) if up else (to_m, from_m)


class Chain:
    """Routes laid end to end from `start_m`. It never changes, so ways share it."""

    def __init__(
        self, trackside: Trackside, rbc: str, names: tuple[str, ...], start_m: float
    ) -> None:
        self.trackside = trackside
        routes = [trackside.routes[name] for name in names]
        self.routes = names
        self.start_m = end_m = start_m
        self.ends_in_moving_block = routes[-1].moving_block
        self.ends: list[End] = []
        for route in routes:
            end_m += route.path.length_m
            self.ends.append(End(end_m, end_m + route.overlap.length_m, route.exit))
        path = routes[0].path
        for route in routes[1:]:
            path += route.path
        self.path = path + routes[-1].overlap
        self.pieces = [
            Piece(start_m + at_m, track, from_m, to_m, up)
            for at_m, (track, from_m, to_m, up) in self.path
        ]
        self.territories = self._find_territories(rbc)

    def _find_territories(self, own: str) -> list[Territory]:
        steps: list[tuple[float, str | None]] = []
        for offset_m, area in self.trackside.area_profile.on_path(self.path):
            if not steps or steps[-1][1] != area.rbc:
                steps.append((self.start_m + offset_m, area.rbc))
        steps = [(-math.inf, None), *steps, (math.inf, None)]
        return [
            Territory(entry_m, steps[index + 1][0], steps[index - 1][1], steps[index + 1][1])
            for index, (entry_m, rbc) in enumerate(steps)
            if rbc == own
        ]


class Ways:
    """Reads one RBC's `Way` messages. Most name routes that it has laid end to end before."""

    def __init__(self, trackside: Trackside, rbc: str) -> None:
        self._chain = lru_cache(_CACHED_CHAINS)(partial(Chain, trackside, rbc))

    def read(self, message: wire.Way) -> "Way":
        return Way(self._chain(tuple(message.routes), message.start_m), message)


class Way:
    """The routes that are set for one train, and what is known of them now."""

    def __init__(self, chain: Chain, message: wire.Way) -> None:
        self.trackside = chain.trackside
        self.train = message.train
        self.mission = message.mission
        self.routes = chain.routes
        self.first_route = chain.routes[0]
        self.start_m = chain.start_m
        self.rear_m = message.rear_m
        self.report_rear_m = (
            message.report_rear_m if message.HasField("report_rear_m") else math.inf
        )
        self.clear_m = message.clear_m
        spans = message.on_sight
        self.unproved = [(span.from_m, span.to_m) for span in spans] if spans else []
        self.on_sight = self.unproved
        """Those stretches and, in hybrid Level 3, the sub-sections that the train is to sweep."""
        self.ends = chain.ends
        """The end of each route."""
        self.end = self.ends[-1]
        self.joins = message.joins
        """The train that it is called on to."""
        if self.joins and (to_m := self.unproved[-1][1]) < self.end.danger_m - SAME_PLACE_M:
            self.end = End(min(to_m - SAFETY_MARGIN_M, self.end.at_m), to_m)
        self.ends_in_moving_block = chain.ends_in_moving_block and not self.joins
        self._path = chain.path
        self._laid_out = chain.pieces
        ahead = [each for each in chain.territories if each.exit_m > self.rear_m + SAME_PLACE_M]
        self.territories = ahead or chain.territories[-1:] or [NOWHERE]
        """Those that the train has not left; once it has left all, the last."""

    def between(self, from_m: float, to_m: float) -> Path:
        """Part of the way, which goes on to its last danger point."""
        return self._path.between(from_m - self.start_m, to_m - self.start_m)

    def own_track(self, from_m: float, to_m: float) -> list[tuple[float, Stretch]]:
        """This RBC's track between two places, each stretch after where it begins."""
        return [
            (it.begin_m, Stretch(it.track, it.from_m, it.to_m, it.up))
            for it in self.own_pieces(from_m, to_m)
        ]

    def own_pieces(self, from_m: float, to_m: float) -> list[Piece]:
        """The same as pieces, which are quicker to make."""
        found: list[Piece] = []
        for territory in self.territories:
            least_m, most_m = max(from_m, territory.entry_m), min(to_m, territory.exit_m)
            for piece in self._laid_out:
                near_m, far_m = max(least_m, piece.begin_m), min(most_m, piece.end_m)
                if near_m < far_m:
                    sign = 1.0 if piece.up else -1.0
                    first_m = piece.from_m + sign * (near_m - piece.begin_m)
                    last_m = piece.from_m + sign * (far_m - piece.begin_m)
                    found.append(Piece(near_m, piece.track, first_m, last_m, piece.up))
        return found

    def passings(self, group: BaliseGroup) -> list[tuple[float, bool]]:
        """Where the way passes a group, and whether nominally. Only a ring does so twice."""
        track, at_m, up = group.position
        return [
            (it.begin_m + abs(at_m - it.from_m), it.up == up)
            for it in self._laid_out
            if it.low_m <= at_m <= it.high_m and it.track == track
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
