"""The way that each train took in a recorded run, and when it was where on it."""

from array import array
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate, compress, pairwise
from operator import add
from typing import Final, NamedTuple

from etcsim.railway.geometry import Path
from etcsim.railway.trackside import Route, Section, Trackside
from etcsim.recording import Recording
from etcsim.recording.columns import columns_by_train
from etcsim.units import KMH

AT_STOP_M: Final = 10.0
"""A train that stands so near to a stop has made it."""

_COLUMNS: Final = ("run_mm", "speed", "max(ifnull(authority_mm, 0), 0)")
_SAMPLES_AT_ONCE: Final = 20_000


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
    samples = _samples(recording)
    for train, own in ways.items():
        columns, firsts = samples.pop(train, None) or _no_samples(), [-1]
        for way in own:
            firsts.append(max(bisect_left(columns[0], way.legs[0].set_s), firsts[-1] + 1))
        for way, (first, end) in zip(own, pairwise([*firsts[1:], len(columns[0])]), strict=True):
            t_s, run_m, speed_ms, authority_m = (column[first:end] for column in columns)
            if (ahead_m := _ahead_m(recording, way, compress(t_s, speed_ms))) is not None:
                way.t_s, way.speed_ms, way.authority_m = t_s, speed_ms, authority_m
                way.front_m = array("d", [each_m + ahead_m for each_m in run_m])
    return [way for own in ways.values() for way in own]


def _no_samples() -> "list[array[float]]":
    return [_column() for _ in ("t_ms", *_COLUMNS)]


def _samples(recording: Recording) -> "dict[str, list[array[float]]]":
    """By train: times, runs, speeds and the distances to the end of authority."""
    found: defaultdict[str, list[array[float]]] = defaultdict(_no_samples)
    [(last_ms,)] = recording.query("SELECT ifnull(max(t_ms), -1) FROM sample_rows")
    step_ms = 1000 * (1 + _SAMPLES_AT_ONCE // max(len(recording.layout.trains), 1))
    for from_ms in range(0, last_ms + 1, step_ms):
        for train, (t_ms, run_mm, speeds, authority_mm) in columns_by_train(
            recording, _COLUMNS, "t_ms >= ? AND t_ms < ?", from_ms, from_ms + step_ms
        ).items():
            t_s, run_m, speed_ms, authority_m = found[train]
            t_s.fromlist([each / 1000 for each in t_ms])
            run_m.fromlist([each / 1000 for each in run_mm])
            speed_ms.fromlist([each / 100 * KMH for each in speeds])
            authority_m.fromlist([each / 1000 for each in authority_mm])
    return found


def _ahead_m(recording: Recording, way: Way, moving_s: Iterable[float]) -> float | None:
    """How much a way's distances exceed its train's `run_m`.

    Until it moves, a train that changes ends may be recorded with its old front.
    """
    query = "SELECT track, position_m, run_m FROM samples WHERE t_ms = ? AND train = ?"
    for t_s in moving_s:
        [(track, at_m, run_m)] = recording.query(query, round(t_s * 1000), way.train)
        if found := way.path.offset_of(track, at_m):
            return float(found - run_m)
    return None
