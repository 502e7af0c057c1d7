"""The way that each train took in a recorded run, and when it was where on it."""

from array import array
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate, pairwise
from operator import add
from typing import Final, NamedTuple

from etcsim.railway.geometry import Path
from etcsim.railway.trackside import Route, Section, Trackside
from etcsim.recording import Recording
from etcsim.units import KMH

AT_STOP_M: Final = 10.0
"""A train that stands so near to a stop has made it."""


@dataclass
class Leg:
    """A route that was set for a train."""

    train: str
    route: Route
    set_s: float
    released_s: float
    """The end of the recording, if it never was."""
    is_cancelled: bool = False


class Span(NamedTuple):
    """A section as a train meets it, between two distances along its way."""

    section: Section
    from_m: float
    to_m: float


def _column() -> "array[float]":
    return array("d")


@dataclass
class Way:
    """One mission of a train. Distances are from the beginning of its start route."""

    train: str
    legs: list[Leg]
    t_s: "array[float]" = field(default_factory=_column)
    """With the three below, a sample for each second."""
    front_m: "array[float]" = field(default_factory=_column)
    speed_ms: "array[float]" = field(default_factory=_column)
    authority_m: "array[float]" = field(default_factory=_column)
    """From the front to the end of authority; 0 without one."""

    @cached_property
    def path(self) -> Path:
        """Up to the last danger point."""
        path = self.legs[0].route.path
        for onward in [leg.route.path for leg in self.legs[1:]] + [self.legs[-1].route.overlap]:
            path += onward
        return path

    def placed_legs(self) -> Iterator[tuple[float, Leg]]:
        """Each leg, after the distance at which it begins."""
        start_m = 0.0
        for leg in self.legs:
            yield start_m, leg
            start_m += leg.route.path.length_m

    def passes_s(self, at_m: float) -> float | None:
        """When the front went beyond a place; None if it never did."""
        index = bisect_right(self.front_m, at_m)
        if index == len(self.t_s):
            return None
        if not index:
            return self.t_s[0]
        share = (at_m - self.front_m[index - 1]) / (self.front_m[index] - self.front_m[index - 1])
        return self.t_s[index - 1] + share * (self.t_s[index] - self.t_s[index - 1])

    def leaves_s(self, at_m: float) -> float:
        """When the train passed a place or, if it stood there, set off. Or else its last moment."""
        near = (bisect_left(self.front_m, at_m + miss_m) for miss_m in (-AT_STOP_M, AT_STOP_M))
        stood = [index for index in range(*near) if not self.speed_ms[index]]
        return self.t_s[stood[-1]] if stood else self.passes_s(at_m) or self.t_s[-1]

    def authorised_s(self, at_m: float, from_s: float) -> float | None:
        """When the train or its authority first reached beyond a place, from a time on."""
        index = max(bisect_left(self.t_s, from_s), bisect_right(self._furthest_m, at_m))
        return self.t_s[index] if index < len(self.t_s) else None

    @cached_property
    def _furthest_m(self) -> Sequence[float]:
        return array("d", accumulate(map(add, self.front_m, self.authority_m), max))


def spans_of(trackside: Trackside, path: Path, start_m: float) -> list[Span]:
    """The sections of a path that begins so far along a way."""
    steps = trackside.section_profile.on_path(path) if path.length_m else []
    edges_m = [start_m + at_m for at_m, _ in steps] + [start_m + path.length_m]
    return [
        Span(section, *ends_m)
        for (_, section), ends_m in zip(steps, pairwise(edges_m), strict=True)
    ]


def legs_of(recording: Recording, trackside: Trackside) -> list[Leg]:
    """In the order in which they were set. Routes that the trackside lacks are left out."""
    legs, held, end_s = [], dict[tuple[str, str], Leg](), recording.simulated_s
    for event in recording.events("route"):
        key, state = (event.train, event.detail.get("route", "")), event.detail.get("state")
        if state == "set" and key[1] in trackside.routes:
            held[key] = Leg(event.train, trackside.routes[key[1]], event.t_s, end_s)
            legs.append(held[key])
        elif state in ("released", "cancelled") and (leg := held.pop(key, None)):
            leg.released_s, leg.is_cancelled = event.t_s, state == "cancelled"
    return legs


def ways_of(recording: Recording, legs: Sequence[Leg]) -> list[Way]:
    """Each train's in order. One on which the train never moved has no samples."""
    ways: defaultdict[str, list[Way]] = defaultdict(list)
    for leg in legs:
        if leg.route.entry is None:
            ways[leg.train].append(Way(leg.train, [leg]))
        elif ways[leg.train] and not leg.is_cancelled:
            ways[leg.train][-1].legs.append(leg)
    to_come = {train: each[::-1] for train, each in ways.items()}
    present: dict[str, Way] = {}
    ahead_m: dict[int, float] = {}
    """By the identity of a way: how much its distances exceed the train's `run_m`."""
    for t_s, train, track, at_m, run_m, kmh, authority_m in recording.rows(
        "SELECT t_s, train, track, position_m, run_m, speed_kmh, authority_m FROM samples"
        " ORDER BY t_ms"
    ):
        if (later := to_come.get(train)) and later[-1].legs[0].set_s <= t_s:
            present[train] = later.pop()
        if (way := present.get(train)) is None:
            continue
        way.t_s.append(t_s)
        way.front_m.append(run_m)
        way.speed_ms.append(kmh * KMH)
        way.authority_m.append(max(authority_m or 0.0, 0.0))
        # Until it moves, a train that changes ends may be recorded with its old front.
        if kmh and id(way) not in ahead_m and (found := way.path.offset_of(track, at_m)):
            ahead_m[id(way)] = found - run_m
    found_ways = [way for each in ways.values() for way in each]
    for way in found_ways:
        if (shift_m := ahead_m.get(id(way))) is None:
            del way.t_s[:], way.front_m[:], way.speed_ms[:], way.authority_m[:]
        else:
            way.front_m = array("d", (run_m + shift_m for run_m in way.front_m))
    return found_ways
