"""Finds the blocks on a circuit that a train would still stand in when it asks for them."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from etcsim.railway.engineering.lines import Lines, Way


class Place(NamedTuple):
    way: Way
    s_m: float


def middles_of_long_blocks(
    lines: Lines, signals_m: Mapping[Way, Sequence[float]], reach_m: float
) -> list[Place]:
    """The middle of each block from whose exit a train is back at its entry within `reach_m`.

    `signals_m` has the rising places of the signals on every way that trains can take.
    """
    return [
        middle
        for way, places_m in signals_m.items()
        for exit_m in places_m
        for entry in dict.fromkeys(_signals_within(lines, signals_m, way, exit_m, reach_m))
        if (middle := _middle(lines, signals_m, entry, Place(way, exit_m)))
    ]


def _signals_within(
    lines: Lines, signals_m: Mapping[Way, Sequence[float]], way: Way, from_m: float, left_m: float
) -> Iterator[Place]:
    pending = [(way, from_m, left_m)]
    most_left_m: dict[Way, float] = {}
    for way, from_m, left_m in pending:
        yield from (Place(way, s_m) for s_m in signals_m[way] if 0 < s_m - from_m <= left_m)
        left_m -= way.end_m - from_m
        for _, onward in lines.after(way) if left_m > 0 else ():
            if onward in signals_m and left_m > most_left_m.get(onward, 0):
                most_left_m[onward] = left_m
                pending.append((onward, onward.begin_m, left_m))


def _middle(
    lines: Lines, signals_m: Mapping[Way, Sequence[float]], entry: Place, exit_: Place
) -> Place | None:
    """Of the block between two signals, if they bound one."""
    if beyond_m := [s_m for s_m in signals_m[entry.way] if s_m > entry.s_m]:
        is_next = Place(entry.way, beyond_m[0]) == exit_
        return Place(entry.way, (entry.s_m + exit_.s_m) / 2) if is_next else None
    if exit_.s_m != signals_m[exit_.way][0]:
        return None
    between = lines.between(entry.way, exit_.way, lambda way: not signals_m.get(way, True))
    if between is None:
        return None
    ways = (entry.way, *between, exit_.way)
    to_exit_m = sum(way.line.length_m for way in ways[:-1]) + exit_.s_m - exit_.way.begin_m
    ahead_m = (entry.s_m - entry.way.begin_m + to_exit_m) / 2
    for way in ways:
        if ahead_m < way.line.length_m:
            return Place(way, way.begin_m + ahead_m)
        ahead_m -= way.line.length_m
    return None
