"""The limits that railML 2's speed changes stand for.

A change holds for the trains that pass it in its direction, up to the next change of the same
profile and train category, over any connection. So each such series is followed through the
network as a train would meet it. Where two ways bring different speeds, the lower holds; but a
branch brings nothing onto a track that has speeds of its own by the straight way.
"""

import math
from collections import defaultdict, deque
from typing import Final, NamedTuple

from etcsim.importing.draft import Draft, Limit, Way, other_end
from etcsim.importing.railml2.topology import CutTrack
from etcsim.scenario.model.values import Direction, TrackEnd
from etcsim.scenario.reading.xml import XmlElement

_END: Final = math.inf

_InForce = tuple[float, ...]
"""The speed, and after it the higher ones that come back, each at an "end"."""
_NONE: Final[_InForce] = (math.inf,)


class _Series(NamedTuple):
    profile: str
    category: str
    is_restriction: bool


_Changes = dict[TrackEnd, list[tuple[float, float]]]
"""By the end at which a train enters a piece of track: the distance from there, and the speed."""


def add_limits(
    root: XmlElement, found: list[tuple[CutTrack, list[XmlElement]]], draft: Draft
) -> None:
    """`found` has each track with its speed changes."""
    profiles = {each.get("id"): each.get("influence") for each in root.find("speedProfile")}
    groups = {
        group.get("id"): min(map(_kmh, group.find("speed")), default=_END)
        for group in root.find("infraAttributes")
    }
    all_series: dict[_Series, _Changes] = defaultdict(lambda: defaultdict(list))
    for track, changes in found:
        refs = track.element.find("infraAttrGroupRef")
        default_kmh = min((groups.get(ref.get("ref"), _END) for ref in refs), default=_END)
        for piece in track.pieces:
            piece.default_kmh = None if default_kmh == _END else default_kmh
        for change in changes:
            ref = change.get("profileRef")
            kmh = min(_kmh(change), groups.get(ref, _END), *map(_kmh, change.find("speed")))
            if kmh == _END and not _is_end(change):
                draft.leave_out("speed changes with no speed", change.get("id"))
                continue
            category = change.get("etcsTrainCategory") or change.get("trainCategory")
            series = _Series(
                ref if ref in profiles else "", category, profiles.get(ref) == "decreasing"
            )
            if change.get("dir") not in ("up", "down", "both"):
                draft.assume("speed changes with no direction hold both ways", change.get("id"))
            is_up = change.get("dir") != "down"
            piece, at_m = track.locate(change, below=not is_up)
            entry = TrackEnd(piece.id, "start" if is_up else "end")
            all_series[series][entry].append((at_m if is_up else piece.length_m - at_m, kmh))
        _restrict_both_ways(track, changes)
    if len(all_series) > 1 or any(len(list(g.find("speed"))) > 1 for g in root.find("speeds")):
        draft.assume("of the speeds for each profile and train category, the lowest applies")
    _Follower(draft).follow(all_series)


def _is_end(change: XmlElement) -> bool:
    """Before railML 2.3, 999.9 stood for "end"."""
    text = change.get("vMax").lower()
    return text == "end" or (bool(text) and change.number("vMax", 0, 9999) > 600)


def _kmh(element: XmlElement) -> float:
    if not element.get("vMax") or _is_end(element):
        return _END
    return element.number("vMax", 0, 600) or _END


def _restrict_both_ways(track: CutTrack, changes: list[XmlElement]) -> None:
    """A change with no direction is followed going up, and the same stretch holds going down."""
    upward = sorted((each for each in changes if each.get("dir") != "down"), key=track.position)
    ends_m: dict[str, float] = {}
    for change in reversed(upward):
        from_m, to_m = track.position(change), ends_m.get(change.get("profileRef"), track.end_m)
        ends_m[change.get("profileRef")] = from_m
        if change.get("dir") != "up":
            for start_m, piece in zip(track.starts_m, track.pieces, strict=True):
                if from_m < start_m + piece.length_m and start_m < to_m:
                    limit = Limit(from_m - start_m, to_m - start_m, _kmh(change), "down", True)
                    piece.limits.append(limit)


def _after(in_force: _InForce, kmh: float, series: _Series) -> _InForce:
    if kmh == _END:
        return _NONE if series.is_restriction else in_force[1:] or _NONE
    return (kmh, *(higher for higher in in_force if higher > kmh))


class _Follower:
    def __init__(self, draft: Draft) -> None:
        self._tracks = {track.id: track for track in draft.tracks}
        self._onward = draft.onward()
        self._served: set[TrackEnd] = set()
        """The ends at which trains enter with a speed, without having come off a branch."""

    def follow(self, all_series: dict[_Series, _Changes]) -> None:
        for changes in all_series.values():
            for steps in changes.values():
                # Of two at one place, an end comes first, and the lower speed holds.
                steps.sort(key=lambda step: (step[0], -step[1]))
        for series, changes in all_series.items():
            entering = self._spread(series, changes, off_branches=False)
            if not series.is_restriction:
                self._served.update(end for end, now in entering.items() if now != _NONE)
        for series, changes in all_series.items():
            for entry, in_force in self._spread(series, changes, off_branches=True).items():
                self._lay(series, entry, in_force, changes.get(entry, []))

    def _spread(
        self, series: _Series, changes: _Changes, *, off_branches: bool
    ) -> dict[TrackEnd, _InForce]:
        """What is in force as a train enters each piece that the series reaches."""
        entering = dict.fromkeys(changes, _NONE)
        waiting = deque(changes)
        while waiting:
            entry = waiting.popleft()
            in_force = entering[entry]
            for _, kmh in changes.get(entry, ()):
                in_force = _after(in_force, kmh, series)
            for onto, way in self._onward.get(other_end(entry), ()):
                if self._is_off_a_branch(onto, way) and (not off_branches or onto in self._served):
                    continue
                if in_force < entering.get(onto, _NONE):
                    entering[onto] = in_force
                    waiting.append(onto)
        return entering

    def _is_off_a_branch(self, onto: TrackEnd, way: Way) -> bool:
        return way.is_curved and len(self._onward[onto]) > 1

    def _lay(
        self, series: _Series, entry: TrackEnd, in_force: _InForce, steps: list[tuple[float, float]]
    ) -> None:
        track, from_m = self._tracks[entry.track], 0.0
        direction: Direction = "up" if entry.side == "start" else "down"
        # What a train brings with it does not lift the track's own default.
        most_kmh = track.default_kmh or math.inf
        for to_m, kmh in (*steps, (track.length_m, _END)):
            if from_m < to_m and in_force != _NONE:
                back = track.length_m - to_m, track.length_m - from_m
                extent = (from_m, to_m) if direction == "up" else back
                limit_kmh = min(in_force[0], most_kmh)
                track.limits.append(Limit(*extent, limit_kmh, direction, series.is_restriction))
            from_m, in_force, most_kmh = to_m, _after(in_force, kmh, series), math.inf
