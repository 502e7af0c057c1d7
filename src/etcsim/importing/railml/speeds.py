"""One speed profile, for every train and both directions, from railML's several."""

import math
from collections import defaultdict, deque
from typing import Final

from etcsim.importing.draft import Draft, Steps, as_ranges, changes, lowest, part_of
from etcsim.importing.railml.topology import CutTrack
from etcsim.scenario.model.values import TrackEnd
from etcsim.scenario.reading.xml import XmlElement

DEFAULT_KMH: Final = 100.0
_UNKNOWN: Final = math.inf
_Ranges = list[tuple[float, float, float]]


def add_speeds(
    root: XmlElement, tracks: dict[str, CutTrack], found: dict[str, list[XmlElement]], draft: Draft
) -> None:
    """Gives every track of the draft the lowest speed that applies. `found` is by track name.

    Line speeds carry on over connections, as they do for a train. Restrictions (profiles whose
    influence is "decreasing") end with their track.
    """
    profiles = {each.get("id"): each.get("influence") for each in root.find("speedProfile")}
    groups = {
        group.get("id"): min(map(_limit, group.find("speed")), default=_UNKNOWN)
        for group in root.find("infraAttributes")
    }
    restrictions: dict[str, Steps] = {}
    for name, track in tracks.items():
        line, restricted = (
            lowest(ranges, track.end_m - track.begin_m)
            for ranges in _ranges(track, found[name], profiles, groups)
        )
        refs = track.element.find("infraAttrGroupRef")
        default = min((groups.get(ref.get("ref"), _UNKNOWN) for ref in refs), default=_UNKNOWN)
        for start_m, piece in zip(track.starts_m, track.pieces, strict=True):
            steps = part_of(line, start_m - track.begin_m, piece.length_m)
            piece.speeds = [(at_m, default if kmh == _UNKNOWN else kmh) for at_m, kmh in steps]
            restrictions[piece.id] = part_of(restricted, start_m - track.begin_m, piece.length_m)
    if any(found.values()):
        draft.assume("of the speeds for each direction, profile and category, the lowest applies")
    _fill_gaps(draft)
    for piece in draft.tracks:
        layers = (piece.speeds, restrictions.get(piece.id, []))
        ranges = [each for steps in layers for each in as_ranges(steps, piece.length_m)]
        piece.speeds = lowest(ranges, piece.length_m)


def _limit(element: XmlElement) -> float:
    if element.get("vMax") in ("", "end"):
        return _UNKNOWN
    kmh = element.number("vMax", 0, 9999)
    return kmh if 0 < kmh <= 600 else _UNKNOWN  # Exporters write 0 or 999 for "none".


def _ranges(
    track: CutTrack, found: list[XmlElement], profiles: dict[str, str], groups: dict[str, float]
) -> tuple[_Ranges, _Ranges]:
    """The line speeds and the restrictions, measured from the track's begin."""
    layers: dict[tuple[bool, str, str], Steps] = defaultdict(list)
    for change in found:
        ref = change.get("profileRef")
        kmh = min(_limit(change), groups.get(ref, _UNKNOWN))
        category = change.get("etcsTrainCategory") or change.get("trainCategory")
        by_category = min(map(_limit, change.find("speed")), default=_UNKNOWN)
        layer = (change.get("dir") == "down", ref if ref in profiles else "", category)
        layers[layer].append((track.position(change) - track.begin_m, min(kmh, by_category)))
    line: _Ranges = []
    restricted: _Ranges = []
    for (down, profile, _), steps in layers.items():
        steps.sort(key=lambda step: step[0], reverse=down)
        ranges = as_ranges(steps, 0 if down else track.end_m - track.begin_m)
        (restricted if profiles.get(profile) == "decreasing" else line).extend(
            (min(a, b), max(a, b), kmh) for a, b, kmh in ranges if kmh != _UNKNOWN
        )
    return line, restricted


def _fill_gaps(draft: Draft) -> None:
    pieces = {piece.id: piece for piece in draft.tracks}
    for piece in draft.tracks:
        piece.speeds = piece.speeds or [(0, _UNKNOWN)]
    unknown_m = _unknown_m(draft)
    neighbours = _neighbours(draft)
    known = deque(end for end in neighbours if pieces[end.track].speeds[_index(end)][1] != _UNKNOWN)
    while known:
        end = known.popleft()
        for other in neighbours[end]:
            steps = pieces[other.track].speeds
            if steps[_index(other)][1] == _UNKNOWN:
                steps[_index(other)] = (
                    steps[_index(other)][0],
                    pieces[end.track].speeds[_index(end)][1],
                )
                sides = [TrackEnd(other.track, "start"), TrackEnd(other.track, "end")]
                known.extend(sides if len(steps) == 1 else [other])
    defaulted_m = 0.0
    for piece in draft.tracks:
        given = [(at_m, kmh) for at_m, kmh in piece.speeds if kmh != _UNKNOWN]
        defaulted_m += 0 if given else piece.length_m
        piece.speeds = changes([(0, given[0][1] if given else DEFAULT_KMH), *given], piece.length_m)
    if unknown_m - defaulted_m >= 1:
        draft.assume(f"the adjoining speed on {unknown_m - defaulted_m:,.0f} m of track with none")
    if defaulted_m:
        draft.assume(f"{DEFAULT_KMH:g} km/h on {defaulted_m:,.0f} m of track with no speed")


def _unknown_m(draft: Draft) -> float:
    return sum(
        end - start
        for piece in draft.tracks
        for start, end, kmh in as_ranges(piece.speeds, piece.length_m)
        if kmh == _UNKNOWN
    )


def _index(end: TrackEnd) -> int:
    return 0 if end.side == "start" else -1


def _neighbours(draft: Draft) -> dict[TrackEnd, list[TrackEnd]]:
    neighbours: dict[TrackEnd, list[TrackEnd]] = defaultdict(list)
    for a, b in (
        *draft.joins,
        *((points.toe, leg) for points in draft.points for leg in (points.normal, points.reverse)),
        *(way for crossing in draft.crossings for way in (crossing.first, crossing.second)),
    ):
        neighbours[a].append(b)
        neighbours[b].append(a)
    return neighbours
