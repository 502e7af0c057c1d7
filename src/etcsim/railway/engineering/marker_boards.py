"""Where pure moving block is divided, so that trains can begin and end their missions apart.

The interlocking locks a section of moving block for one direction at a time. Where trains can
deadlock, it also lets none enter in front of a train that has a route there. Undivided, a long line
would keep a train waiting for another that is far away, or that never comes so far. So each place
along such a line where missions begin or end gets a section of its own.
"""

from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

from etcsim.railway.engineering import rules
from etcsim.railway.engineering.lines import Line
from etcsim.railway.engineering.site import Site


class _Place(NamedTuple):
    """Track, in `x_m`, that no marker board is to stand on."""

    from_m: float
    to_m: float
    is_set_apart: bool = True


class Divisions:
    """A division is the danger point of two marker boards that face each other."""

    def __init__(self, site: Site) -> None:
        self._site = site
        self._overlap_m = site.scenario.engineering.overlap_m
        self._has_opposing_trains = any(way.opposite in site.routed for way in site.routed)
        self._stands: defaultdict[Line, set[_Place]] = defaultdict(set)
        ends = {end for each in site.every_mission for _, end in each.calls[-1].choices}
        for front in ends.union(each.body.end for each in site.every_mission):
            way, s_m = site.lines.locate(front)
            ends_m = (way.flip(s_m), way.flip(s_m - site.longest_m))
            self._stands[way.line].add(_Place(min(ends_m), max(ends_m)))

    def within(self, line: Line, from_m: float, to_m: float) -> list[float]:
        """Their `x_m`, in a span of moving block."""
        places = [p for p in self._places(line) if p.to_m > from_m and p.from_m < to_m]
        if not any(place.is_set_apart for place in places) or not self._can_deadlock(line):
            return []
        found = []
        ends = (_Place(from_m, from_m, False), *places, _Place(to_m, to_m, False))
        for before, after in pairwise(ends):
            half_m = (after.from_m - before.to_m) / 2
            wanted_m = self._overlap_m + rules.STOP_TO_MARKER_M
            if half_m > 2 * wanted_m:
                found += [before.to_m + wanted_m] if before.is_set_apart else []
                found += [after.from_m - wanted_m] if after.is_set_apart else []
            elif half_m > self._overlap_m + rules.LEAST_STOP_TO_MARKER_M:
                found += [before.to_m + half_m] if before.is_set_apart or after.is_set_apart else []
        return found

    def _places(self, line: Line) -> list[_Place]:
        """No train runs past the last place before an open end, so that needs no section."""
        places: list[_Place] = []
        for place in sorted(self._stands[line]):
            if places and place.from_m <= places[-1].to_m:
                places[-1] = places[-1]._replace(to_m=max(place.to_m, places[-1].to_m))
            else:
                places.append(place)
        for index, node in ((0, line.first), (-1, line.last)):
            if places and node is None:
                places[index] = places[index]._replace(is_set_apart=False)
        return places

    def _can_deadlock(self, line: Line) -> bool:
        lines = self._site.lines
        return self._has_opposing_trains or any(
            way in lines.reachable([onward for _, onward in lines.after(way)], set())
            for way in line.ways
            if way in self._site.routed
        )
