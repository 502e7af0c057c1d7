"""What a reader makes of a file, before a scenario is completed around it."""

import heapq
import math
import unicodedata
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise
from operator import itemgetter
from typing import Any

from etcsim.scenario.model.values import Direction, TrackEnd

Steps = list[tuple[float, float]]
"""(from this position in m, value)"""


@dataclass(frozen=True)
class DraftSignal:
    id: str
    at_m: float
    direction: Direction = "up"


@dataclass(frozen=True)
class DraftStop:
    id: str
    at_m: float
    station: str = ""
    """A sample train calls at only one of the stops of a station."""
    direction: Direction | None = None
    """The way of the trains that it is meant for, if not both."""


@dataclass
class DraftTrack:
    id: str
    length_m: float
    speeds: Steps = field(default_factory=list)
    gradients: Steps = field(default_factory=list)
    signals: list[DraftSignal] = field(default_factory=list)
    stops: list[DraftStop] = field(default_factory=list)
    detection_m: list[float] = field(default_factory=list)


@dataclass(frozen=True)
class DraftPoints:
    id: str
    toe: TrackEnd
    normal: TrackEnd
    reverse: TrackEnd
    reverse_kmh: float | None = None
    throw_s: float | None = None


@dataclass(frozen=True)
class DraftCrossing:
    id: str
    first: tuple[TrackEnd, TrackEnd]
    second: tuple[TrackEnd, TrackEnd]
    slip: str = "none"
    slip_kmh: float | None = None
    throw_s: float | None = None


@dataclass
class Draft:
    """A network, rolling stock, or both."""

    name: str
    tracks: list[DraftTrack] = field(default_factory=list)
    joins: list[tuple[TrackEnd, TrackEnd]] = field(default_factory=list)
    points: list[DraftPoints] = field(default_factory=list)
    crossings: list[DraftCrossing] = field(default_factory=list)
    rolling_stock: dict[str, dict[str, Any]] = field(default_factory=dict)
    """Entries of a scenario's `rolling_stock`."""
    braking_ms2: dict[str, float] = field(default_factory=dict)
    """The constant rate at which the source brakes each of them."""
    is_plain_line: bool = False
    """It is one track whose signals all face up."""
    credit: str = ""
    """Who made the source, and under which licence, where it says so."""
    notes: list[str] = field(default_factory=list)
    """What was assumed or left out."""

    def assume(self, what: str) -> None:
        self.notes.append(f"assumed: {what}")

    def leave_out(self, what: str) -> None:
        self.notes.append(f"left out: {what}")

    def leave_out_counted(self, counts: dict[str, int]) -> None:
        """Notes kinds of things in the file that have no place in a scenario."""
        if kinds := [f"{kind} ({count})" for kind, count in counts.items() if count]:
            self.leave_out(", ".join(kinds))


class Names:
    """Hands out names that a scenario accepts, each only once."""

    def __init__(self, taken: Iterable[str] = ()) -> None:
        self._uses = dict.fromkeys(taken, 1)

    def unique(self, wanted: str) -> str:
        name = base = tidy_name(wanted)
        while name in self._uses:
            self._uses[base] += 1
            name = f"{base} ({self._uses[base]})"
        self._uses[name] = 1
        return name


def tidy_name(text: str) -> str:
    """On one line, and short enough to take a suffix."""
    printable = "".join(c if c.isprintable() else " " for c in unicodedata.normalize("NFC", text))
    return " ".join(printable.split())[:100].strip() or "unnamed"


def changes(steps: Iterable[tuple[float, float]], length_m: float) -> Steps:
    """Steps in rising order, to the millimetre, with only those on the track that change something.

    Of several at one place the last holds.
    """
    by_position = {round(max(position, 0.0), 3): value for position, value in steps}
    kept: Steps = []
    for position, value in sorted(by_position.items()):
        if not kept or (position < length_m and kept[-1][1] != round(value, 3)):
            kept.append((position, round(value, 3)))
    return kept


def lowest(ranges: Iterable[tuple[float, float, float]], length_m: float) -> Steps:
    """The lowest value at each place, of (from, to, value) that may overlap; infinity in gaps."""
    waiting = sorted(ranges, reverse=True)
    places = sorted({0.0, *(place for start, end, _ in waiting for place in (start, end))})
    active = [(math.inf, math.inf)]
    steps: Steps = []
    for place in places:
        while waiting and waiting[-1][0] <= place:
            _, end, value = waiting.pop()
            heapq.heappush(active, (value, end))
        while len(active) > 1 and active[0][1] <= place:
            heapq.heappop(active)
        steps.append((place, active[0][0]))
    return changes(steps, length_m)


def part_of(steps: Steps, from_m: float, length_m: float) -> Steps:
    """The steps that hold on a part of their track, from its start. The first must be before it."""
    first = bisect_right(steps, from_m, key=itemgetter(0)) - 1
    last = bisect_right(steps, from_m + length_m, key=itemgetter(0))
    return changes(((at_m - from_m, value) for at_m, value in steps[first:last]), length_m)


def as_ranges(steps: Steps, end_m: float) -> list[tuple[float, float, float]]:
    """(from, to, value) of each step."""
    return [(start, end, value) for (start, value), (end, _) in pairwise([*steps, (end_m, 0.0)])]


def some(names: Iterable[str], most: int = 6) -> str:
    """A list of names, cut short for a note."""
    listed = list(names)
    more = f" and {len(listed) - most} more" if len(listed) > most else ""
    return ", ".join(listed[:most]) + more
