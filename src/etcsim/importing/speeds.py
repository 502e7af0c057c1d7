"""Makes each track's two speed profiles of the file's limits, and fills their gaps.

A place with no line speed takes, in this order: that of the other direction, the track's default,
the lowest of the speeds that adjoin the gap, or `DEFAULT_KMH` unless the whole file is slower.
Restrictions are applied last, so that they do not spread into gaps.
"""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Final

from etcsim.importing.draft import Draft, DraftTrack
from etcsim.importing.steps import changes, lowest, value_at

DEFAULT_KMH: Final = 100.0
_UNKNOWN: Final = math.inf


@dataclass(eq=False)
class _Stretch:
    """A part of a track over which no limit changes. Each pair is for going up, and down."""

    track: DraftTrack
    from_m: float
    length_m: float
    line: list[float]
    restriction: list[float]
    neighbours: list["_Stretch"] = field(default_factory=list)

    @property
    def is_gap(self) -> bool:
        return _UNKNOWN in self.line

    def kmh(self, side: int) -> float:
        return min(self.line[side], self.restriction[side])


def settle_speeds(draft: Draft) -> None:
    """Sets `speeds` and `down_speeds` of every track."""
    by_track = {track.id: _stretches(track) for track in draft.tracks}
    stretches = [stretch for each in by_track.values() for stretch in each]
    meeting = [pair for each in by_track.values() for pair in pairwise(each)]
    for way in draft.ways():
        a, b = (by_track[end.track][0 if end.side == "start" else -1] for end in (way.a, way.b))
        meeting.append((a, b))
    for a, b in meeting:
        a.neighbours.append(b)
        b.neighbours.append(a)
    filled_m: Counter[str] = Counter()
    for stretch in stretches:
        _fill_from_own_track(stretch, filled_m)
    _fill_from_neighbours(stretches, filled_m)
    for what, length_m in filled_m.items():
        draft.assume(what.format(f"{length_m:,.0f} m"))
    for track in draft.tracks:
        own = by_track[track.id]
        if not all(5 <= stretch.kmh(side) <= 600 for stretch in own for side in (0, 1)):
            draft.assume("a speed under 5 km/h is 5 km/h, and one over 600 km/h is 600 km/h")
        track.speeds, track.down_speeds = (
            changes(((s.from_m, min(max(s.kmh(side), 5), 600)) for s in own), track.length_m)
            for side in (0, 1)
        )


def _stretches(track: DraftTrack) -> list[_Stretch]:
    profiles = [
        lowest(
            (
                (limit.from_m, limit.to_m, limit.kmh)
                for limit in track.limits
                if limit.direction in (None, direction) and limit.is_restriction == is_restriction
            ),
            track.length_m,
        )
        for is_restriction in (False, True)
        for direction in ("up", "down")
    ]
    places = sorted({from_m for steps in profiles for from_m, _ in steps})
    stretches = []
    for from_m, to_m in pairwise([*places, track.length_m]):
        values = [value_at(steps, from_m) for steps in profiles]
        stretches.append(_Stretch(track, from_m, to_m - from_m, values[:2], values[2:]))
    return stretches


def _fill_from_own_track(stretch: _Stretch, filled_m: Counter[str]) -> None:
    if stretch.line.count(_UNKNOWN) == 1:
        side = stretch.line.index(_UNKNOWN)
        stretch.line[side] = stretch.kmh(1 - side)
        filled_m["on {} with a speed for one direction only, it holds for both"] += round(
            stretch.length_m
        )
    elif stretch.is_gap and stretch.track.default_kmh:
        stretch.line = [stretch.track.default_kmh] * 2


def _fill_from_neighbours(stretches: list[_Stretch], filled_m: Counter[str]) -> None:
    """Running lines come first, and take no speed from a side track."""
    running = [each for each in stretches if not each.is_gap and each.track.side_kmh is None]
    default_kmh = min(DEFAULT_KMH, max((max(each.line) for each in running), default=_UNKNOWN))
    for is_side in (False, True):
        for gap in list(_gaps(stretches, is_side)):
            known = [
                other
                for each in gap
                for other in each.neighbours
                if not other.is_gap and (is_side or other.track.side_kmh is None)
            ]
            kmh = min((min(other.line) for other in known), default=default_kmh)
            for stretch in gap:
                cap_kmh = stretch.track.side_kmh or _UNKNOWN
                stretch.line = [min(kmh, cap_kmh)] * 2
                if is_side:
                    what = f"at most {cap_kmh:g} km/h on {{}} of side track with no speed"
                elif known:
                    what = "the lowest adjoining speed on {} of track with none"
                else:
                    what = f"{kmh:g} km/h on {{}} of track with no speed"
                filled_m[what] += round(stretch.length_m)


def _gaps(stretches: list[_Stretch], is_side: bool) -> Iterator[list[_Stretch]]:
    """Each connected group of stretches with no speed, on side tracks or on running lines."""
    waiting = dict.fromkeys(
        each for each in stretches if each.is_gap and (each.track.side_kmh is not None) == is_side
    )
    while waiting:
        gap = [waiting.popitem()[0]]
        for stretch in gap:
            for other in stretch.neighbours:
                if other in waiting:
                    del waiting[other]
                    gap.append(other)
        yield gap
