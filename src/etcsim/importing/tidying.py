"""Mends or leaves out what lies along tracks in a way that a scenario would refuse."""

from collections import Counter
from dataclasses import replace
from typing import Final

from etcsim.importing.draft import Draft, DraftGroup, DraftLevelCrossing, DraftSignal, DraftTrack
from etcsim.importing.names import Names
from etcsim.railway.engineering.trackbed import span_m

_SAME_PLACE_M: Final = 1.0
_SAME_ROAD_M: Final = 50.0
"""Between two carriageways."""
_CLEAR_M: Final = 3.0
"""From a balise group to the next, and to the end of its track."""


def tidy(draft: Draft) -> None:
    numbers = Counter(group.nid_bg for track in draft.tracks for group in track.groups)
    for track in draft.tracks:
        track.signals = _distinct_signals(track, draft)
        track.level_crossings = _distinct_crossings(track, draft)
        track.groups = _groups_with_room(track, draft)
        for index, group in enumerate(track.groups):
            if group.nid_bg is not None and numbers[group.nid_bg] > 1:
                draft.mend("balise groups that share an identity are numbered afresh", group.id)
                track.groups[index] = replace(group, nid_bg=None)


def name_stations(draft: Draft) -> None:
    """Gives each a name that a scenario accepts, which is that of no other station's stop."""
    stations = draft.stops_by_station()
    taken = Names(stop.id for stops in stations.values() for stop in stops)
    names = {
        name: name if any(stop.id == name for stop in stops) else taken.unique(name)
        for name, stops in stations.items()
    }
    for track in draft.tracks:
        track.stops = [replace(stop, station=names[stop.station]) for stop in track.stops]
    draft.stations = {names.get(name, name): each for name, each in draft.stations.items()}


def _distinct_signals(track: DraftTrack, draft: Draft) -> list[DraftSignal]:
    kept: list[DraftSignal] = []
    for signal in sorted(track.signals, key=lambda each: (each.direction, each.at_m)):
        last = kept[-1] if kept and kept[-1].direction == signal.direction else None
        if last and signal.at_m - last.at_m < _SAME_PLACE_M:
            draft.leave_out("signals at the place of another", signal.id)
        else:
            kept.append(signal)
    return kept


def _distinct_crossings(track: DraftTrack, draft: Draft) -> list[DraftLevelCrossing]:
    """SUBSET-040 4.2.4.13: the areas of two level crossings do not overlap."""
    kept: list[DraftLevelCrossing] = []
    for crossing in sorted(track.level_crossings, key=lambda each: each.at_m - each.length_m / 2):
        if crossing.kmh is None:
            draft.assume("a level crossing with no speed is passed at 20 km/h if it has failed")
        last = kept[-1] if kept else None
        if last and _are_one(last, crossing):
            draft.mend("level crossings that lie on another are made one with it", crossing.id)
            from_m = last.at_m - last.length_m / 2
            to_m = max(each.at_m + each.length_m / 2 for each in (last, crossing))
            kmh = min(filter(None, (last.kmh, crossing.kmh)), default=None)
            middle_m, length_m = min((from_m + to_m) / 2, track.length_m), min(to_m - from_m, 500)
            kept[-1] = DraftLevelCrossing(
                last.id, round(max(middle_m, 0), 3), round(length_m, 3), kmh
            )
        elif any(crossing.id == other.id for other in kept):
            draft.leave_out("the second place where a level crossing meets a track", crossing.id)
        else:
            kept.append(crossing)
    return kept


def _are_one(first: DraftLevelCrossing, second: DraftLevelCrossing) -> bool:
    gap_m = second.at_m - first.at_m - (first.length_m + second.length_m) / 2
    return gap_m < (_SAME_ROAD_M if first.id == second.id else _SAME_PLACE_M)


def _groups_with_room(track: DraftTrack, draft: Draft) -> list[DraftGroup]:
    kept: list[DraftGroup] = []
    free_m = 0.0
    for group in sorted(track.groups, key=lambda each: each.at_m):
        last_m = round(track.length_m - _CLEAR_M - span_m(group.balises), 3)
        at_m = min(max(group.at_m, _CLEAR_M), last_m)
        if at_m < free_m + _CLEAR_M:
            draft.leave_out("balise groups that lie on another, or have no room", group.id)
            continue
        if at_m != group.at_m:
            draft.mend("balise groups are moved a few metres, clear of their track's end", group.id)
        kept.append(replace(group, at_m=at_m))
        free_m = at_m + span_m(group.balises)
    return kept
