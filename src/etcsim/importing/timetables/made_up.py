"""Builds a double-track line, or a network of them, for a timetable that comes with none.

Each direction has one-way tracks of its own, and junctions are flying ones: trains meet only
those that go their way. The network is first laid in pieces, one for each platform and one from
each station to the next. Pieces with no points between them then become one track.
"""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import count, pairwise
from typing import Final

from etcsim.importing.draft import (
    LINK_M,
    Draft,
    DraftSignal,
    DraftStop,
    DraftTrack,
    Junction,
    Limit,
    Way,
)
from etcsim.importing.geography import Coordinates, outline
from etcsim.importing.junctions import shape_junctions
from etcsim.importing.names import Names
from etcsim.importing.plain_line import SHORTEST_BLOCK_M, SIGNAL_BEYOND_STOP_M
from etcsim.importing.timetables.line_speeds import needed_kmh
from etcsim.importing.timetables.links import Links, Pair
from etcsim.importing.timetables.overtaking import overtakings, times_s
from etcsim.importing.timetables.platforms import Platforms, Sides
from etcsim.importing.timetables.stock import default_top_kmh, stock_for_speed
from etcsim.scenario.model.values import TrackEnd

_LOOP_KMH: Final = 80
_BLOCK_M: Final = 1000
_BLOCK_S: Final = 36
"""Above 100 km/h, blocks grow with the speed, as the braking distance does."""
_BEYOND_STOP_M: Final = 200
"""To the points: room for the signal, its overlap and the fouling point."""
_BEHIND_TRAIN_M: Final = 150
_LEAST_LOOP_M: Final = 350
_SIGNAL_TO_POINTS_M: Final = _BEYOND_STOP_M - SIGNAL_BEYOND_STOP_M
_BASES: Final = {
    "straight": "stations are as far apart as the crow flies, where the file has no shape",
    "timed": "distances come from the running times at 80 km/h, where the file has no places",
}


@dataclass(eq=False)
class _Piece:
    """Positions and the course go the way that its trains do."""

    length_m: float
    is_up: bool
    kmh: float
    course: list[Coordinates] = field(default_factory=list)
    stop: DraftStop | None = None
    before: list["_Piece"] = field(default_factory=list)
    after: list["_Piece"] = field(default_factory=list)

    @property
    def runs_on(self) -> bool:
        return len(self.after) == 1 == len(self.after[0].before)


def add_made_up_line(draft: Draft) -> None:
    """Adds tracks for the draft's services, and books the loop for each that is overtaken."""
    links = Links(draft.services, draft.stations)
    services = [links.in_full(each) for each in draft.services]
    sides = Sides(services)
    services = [part for s in services for part in sides.parts(s, times_s(s, links), draft)]
    times = [times_s(each, links) for each in services]
    passed = overtakings(services, times)
    speeds_kmh: dict[Pair, float] = {}
    for index, service in enumerate(services):
        kmh = needed_kmh(service, links.lengths_m(service), default_top_kmh(service, draft))
        services[index] = stock_for_speed(service, kmh, draft)
        for a, b in pairwise(service.stations):
            speeds_kmh[a, b] = speeds_kmh[b, a] = max(kmh, speeds_kmh.get((a, b), 0))
    train_m = max(draft.rolling_stock[each.stock]["length_m"] for each in services)
    pieces = _Pieces(links, sides, speeds_kmh, train_m, draft)
    pieces.lay(sides.platforms(services, times, passed))
    _add_tracks(pieces.all, draft)
    low, high = min(speeds_kmh.values()), max(speeds_kmh.values())
    speed = f"{low:g} km/h" if low == high else f"{low:g} to {high:g} km/h"
    draft.assume(
        f"as there is no line, level double track for {speed}, which the times need, with flying "
        f"junctions and blocks of up to {_block_m(high):.0f} m"
    )
    for slow, call, fast in passed:
        where = f"{services[fast].id} passes {services[slow].id} at {services[slow].stations[call]}"
        draft.assume("a train that is overtaken is booked into the loop", where)
    waiting = {(slow, call) for slow, call, _ in passed}
    draft.services = []
    for index, service in enumerate(services):
        calls = (
            replace(call, platform=pieces.stops[each][1] if (index, n) in waiting else "")
            for n, (call, each) in enumerate(zip(service.calls, sides.of(service), strict=True))
        )
        draft.services.append(replace(service, calls=tuple(calls)))


class _Pieces:
    def __init__(
        self, links: Links, sides: Sides, kmh: dict[Pair, float], train_m: float, draft: Draft
    ) -> None:
        self.all: list[_Piece] = []
        self.stops: dict[Platforms, list[str]] = {}
        self._links, self._sides, self._kmh, self._draft = links, sides, kmh, draft
        self._room_m = math.ceil(train_m) + _BEHIND_TRAIN_M
        self._names = Names(draft.stations)

    def lay(self, stations: list[Platforms]) -> None:
        lines = {(s.station, to): self._line(s, to) for s in stations for to in s.after}
        for each in stations:
            coming = [lines[other, each.station] for other in each.before]
            going = [lines[each.station, other] for other in each.after]
            tracks = self._platforms(each, coming, going)
            self._connect(coming, tracks)
            self._connect(tracks, going)

    def _behind_m(self, each: Platforms) -> float:
        """From the points, or the beginning of the line, to the stop."""
        return 0 if each.tracks == 1 == len(each.before) else max(self._room_m, _LEAST_LOOP_M)

    def _ahead_m(self, each: Platforms) -> float:
        return 2 * SIGNAL_BEYOND_STOP_M if each.tracks == 1 == len(each.after) else _BEYOND_STOP_M

    def _line(self, here: Platforms, to: str) -> _Piece:
        link = self._links.neighbours[here.station][to]
        from_m, short_m = (
            self._ahead_m(here),
            self._behind_m(self._sides.reaching(to, here.station)),
        )
        length_m = round(link.length_m) - from_m - short_m
        named = " to ".join(sorted((here.station, to)))
        if link.basis in _BASES:
            self._draft.assume(_BASES[link.basis])
        if length_m < (
            least_m := SHORTEST_BLOCK_M if short_m else self._room_m - SIGNAL_BEYOND_STOP_M
        ):
            self._draft.mend("stations are moved apart, for a train to fit between", named)
            length_m = least_m
        piece = _Piece(length_m, bool(here.is_up), self._kmh[here.station, to])
        if link.course:
            scale = link.course.length_m / (from_m + length_m + short_m)
            piece.course = link.course.between(from_m * scale, (from_m + length_m) * scale).places
        self.all.append(piece)
        return piece

    def _platforms(
        self, each: Platforms, coming: list[_Piece], going: list[_Piece]
    ) -> list[_Piece]:
        kmh, behind_m = max(line.kmh for line in (*coming, *going)), self._behind_m(each)
        place = self._draft.stations[each.station].coordinates
        course = [
            *(line.course[-1] for line in coming[:1] if line.course),
            *([place] if place and not (coming and going) else []),
            *(line.course[0] for line in going[:1] if line.course),
        ]
        name = f"{each.station} {'up' if each.is_up else 'down'}"
        if each.tracks > 1:
            self._draft.assume(
                f"loops for {_LOOP_KMH} km/h where trains overtake, meet or begin", name
            )
        self.stops[each] = [self._names.unique(name, "{} {}") for _ in range(each.tracks)]
        tracks = [
            _Piece(
                behind_m + self._ahead_m(each),
                bool(each.is_up),
                min(kmh, _LOOP_KMH) if number else kmh,
                course,
                DraftStop(stop, behind_m, each.station),
            )
            for number, stop in enumerate(self.stops[each])
        ]
        self.all += tracks
        return tracks

    def _connect(self, before: list[_Piece], after: list[_Piece]) -> None:
        if len(before) > 1 and len(after) > 1:
            first = before[0]
            throat = _Piece(
                LINK_M, first.is_up, max(each.kmh for each in before), first.course[-1:]
            )
            self.all.append(throat)
            self._connect(before, [throat])
            before = [throat]
        for piece in before:
            piece.after += after
        for piece in after:
            piece.before += before


def _add_tracks(pieces: list[_Piece], draft: Draft) -> None:
    numbers: Counter[bool] = Counter()
    signals = count(1)
    starts: dict[_Piece, TrackEnd] = {}
    ends: dict[_Piece, TrackEnd] = {}
    for chain in sorted(_chains(pieces), key=lambda chain: not chain[0].is_up):
        first = chain[0]
        numbers[first.is_up] += 1
        name = f"{'up' if first.is_up else 'down'}{numbers[first.is_up]}"
        track = _track(name, chain)
        track.signals = [
            DraftSignal(f"S{next(signals)}", at_m) for at_m in _signal_places(track, chain)
        ]
        draft.tracks.append(track if first.is_up else _turned(track))
        starts[first] = TrackEnd(name, "start" if first.is_up else "end")
        ends[chain[-1]] = TrackEnd(name, "end" if first.is_up else "start")
    fans = [
        *(
            (end, [starts[p] for p in piece.after])
            for piece, end in ends.items()
            if len(piece.after) > 1 or piece.runs_on
        ),
        *(
            (start, [ends[p] for p in piece.before])
            for piece, start in starts.items()
            if len(piece.before) > 1
        ),
    ]
    network = Draft("", draft.tracks)
    network.junctions = [
        Junction(f"P{number}", [Way(toe, leg, is_curved=bool(n)) for n, leg in enumerate(legs)])
        for number, (toe, legs) in enumerate(fans, 1)
    ]
    shape_junctions(network)  # Its notes are of no file, and are dropped.
    draft.junctions = network.junctions
    for track in draft.tracks:
        track.default_kmh = max(piece.kmh for piece in pieces)


def _chains(pieces: list[_Piece]) -> Iterator[list[_Piece]]:
    """The pieces of each track; and the tracks in the order in which trains come to them."""
    laid: set[_Piece] = set()
    for start in sorted(pieces, key=_unfitness_to_begin):
        waiting = [start]
        for first in waiting:
            if first not in laid:
                chain = [first]
                while chain[-1].runs_on and chain[-1].after[0] is not first:
                    chain.append(chain[-1].after[0])
                laid.update(chain)
                waiting += chain[-1].after
                yield chain


def _unfitness_to_begin(piece: _Piece) -> int:
    """One that follows on from another begins a track only on a ring, and then not at a stop."""
    return 2 + bool(piece.stop) if any(p.runs_on for p in piece.before) else bool(piece.before)


def _track(name: str, chain: list[_Piece]) -> DraftTrack:
    track = DraftTrack(name, 0, direction="up")
    for piece in chain:
        if piece.length_m:
            track.limits.append(Limit(track.length_m, track.length_m + piece.length_m, piece.kmh))
        if piece.stop:
            track.stops.append(replace(piece.stop, at_m=track.length_m + piece.stop.at_m))
        track.length_m += piece.length_m
    course = outline([place for piece in chain for place in piece.course])
    track.coordinates = course if len(course) > 1 else []
    return track


def _signal_places(track: DraftTrack, chain: list[_Piece]) -> list[float]:
    """Beyond each stop, before the points at its end, and in even blocks between."""
    places = [stop.at_m + SIGNAL_BEYOND_STOP_M for stop in track.stops]
    guard_m = track.length_m - _SIGNAL_TO_POINTS_M
    if chain[-1].after and guard_m >= max(places, default=-SHORTEST_BLOCK_M) + 2 * SHORTEST_BLOCK_M:
        places.append(guard_m)
    places = [at_m for at_m in places if at_m < track.length_m]
    block_m = _block_m(max(piece.kmh for piece in chain))
    found: list[float] = []
    for from_m, to_m in pairwise([-_SIGNAL_TO_POINTS_M, *places]):
        blocks = math.ceil((to_m - from_m) / block_m)
        found += [round(from_m + n * (to_m - from_m) / blocks) for n in range(1, blocks + 1)]
    return found if chain[-1].after else found[:-1]


def _block_m(kmh: float) -> float:
    return max(_BLOCK_M, kmh / 3.6 * _BLOCK_S)


def _turned(track: DraftTrack) -> DraftTrack:
    """Trains go down it, so that both tracks of a line count from the same end."""
    end_m = track.length_m
    return replace(
        track,
        direction="down",
        limits=[Limit(end_m - each.to_m, end_m - each.from_m, each.kmh) for each in track.limits],
        stops=[replace(stop, at_m=end_m - stop.at_m) for stop in track.stops],
        signals=[DraftSignal(each.id, end_m - each.at_m, "down") for each in track.signals],
        coordinates=track.coordinates[::-1],
    )
