"""Makes a signalled line of a profile: speeds, gradients and stops along one track."""

import math
from dataclasses import replace
from itertools import pairwise
from typing import Final

from etcsim.importing.draft import Draft, DraftSignal, DraftStop, DraftTrack, Limit
from etcsim.importing.names import Names
from etcsim.importing.steps import Steps, as_ranges, changes

RUN_OUT_M: Final = 500
LONGEST_BLOCK_M: Final = 1500
SIGNAL_BEYOND_STOP_M: Final = 50
SHORTEST_BLOCK_M: Final = 200


def add_plain_line(
    draft: Draft,
    speeds: Steps,
    gradients: Steps,
    stops: list[DraftStop],
    end_m: float,
) -> None:
    """Adds the track `main`, which keeps the source's positions unless they are negative."""
    start_m = min(steps[0][0] for steps in (speeds, gradients) if steps)
    start_m = min([start_m, *(stop.at_m for stop in stops)])
    shift_m = max(-start_m, 0)
    if shift_m:
        draft.assume(f"positions are {shift_m:.10g} m above the source's, to begin at 0")
    names = Names()
    stops = sorted(
        (DraftStop(names.unique(stop.id), round(stop.at_m + shift_m, 3)) for stop in stops),
        key=lambda stop: stop.at_m,
    )
    if len(stops) < 2:
        stops = _with_termini(stops, start_m + shift_m, end_m + shift_m, names, draft)
    length_m = round(max(end_m + shift_m, stops[-1].at_m + RUN_OUT_M), 3)
    if length_m > end_m + shift_m:
        draft.assume(f"the track runs on for {RUN_OUT_M} m beyond the last stop")
    if not gradients:
        draft.assume("the line is level, as the file has no gradients")
    speeds = _profile(speeds, shift_m, length_m, "speed", draft)
    track = DraftTrack(
        "main",
        length_m,
        limits=[Limit(*each) for each in as_ranges(speeds, length_m)],
        gradients=_profile(gradients or [(-shift_m, 0)], shift_m, length_m, "gradient", draft),
        stops=[DraftStop(stop.id, stop.at_m, station=stop.id) for stop in stops],
    )
    track.signals = [DraftSignal(f"S{n}", at_m) for n, at_m in enumerate(_signal_places(stops), 1)]
    draft.assume(
        f"{len(track.signals)} signals: one {SIGNAL_BEYOND_STOP_M} m beyond each stop but the "
        f"last, and even blocks of up to {LONGEST_BLOCK_M} m between"
    )
    draft.tracks.append(track)
    draft.is_plain_line = True


def add_second_track(draft: Draft) -> None:
    """Makes double track of a plain line whose speeds are settled, for trains both ways."""
    [up] = draft.tracks
    shift_m = max(RUN_OUT_M - up.stops[0].at_m, 0)

    def shifted(steps: Steps) -> Steps:
        return [(from_m + shift_m if from_m else 0, value) for from_m, value in steps]

    down = DraftTrack("main down", up.length_m + shift_m, direction="down")
    down.speeds = down.down_speeds = shifted(up.down_speeds)
    down.gradients = shifted(up.gradients)
    names = Names(stop.id for stop in up.stops)
    down.stops = [
        replace(s, id=names.unique(f"{s.id} down"), at_m=s.at_m + shift_m) for s in up.stops
    ]
    backwards = [replace(stop, at_m=-stop.at_m) for stop in reversed(down.stops)]
    places = enumerate(_signal_places(backwards), len(up.signals) + 1)
    down.signals = [DraftSignal(f"S{n}", -at_m, "down") for n, at_m in places]
    up.direction = "up"
    draft.tracks.append(down)
    draft.assume("a second track like the first, for the trains that go down")


def _with_termini(
    stops: list[DraftStop], start_m: float, end_m: float, names: Names, draft: Draft
) -> list[DraftStop]:
    added = [
        DraftStop(names.unique(name), round(at_m, 3))
        for name, at_m in (("Start", start_m), ("End", end_m))
        if all(abs(stop.at_m - at_m) > 1 for stop in stops)
    ]
    draft.assume(", ".join(f'a stop "{stop.id}" at {stop.at_m:.10g} m' for stop in added))
    return sorted([*stops, *added], key=lambda stop: stop.at_m)


def _profile(steps: Steps, shift_m: float, length_m: float, what: str, draft: Draft) -> Steps:
    shifted = changes(((position + shift_m, value) for position, value in steps), length_m)
    if shifted[0][0] > 0:
        draft.assume(f"the first {what}, at {shifted[0][0]:.10g} m, holds from 0 m")
    return [(0, shifted[0][1]), *shifted[1:]]


def _signal_places(stops: list[DraftStop]) -> list[float]:
    places: list[float] = []
    for stop, following in pairwise(stops):
        distance_m = following.at_m - stop.at_m
        if distance_m < SHORTEST_BLOCK_M:
            continue
        blocks = math.ceil(distance_m / LONGEST_BLOCK_M)
        first_m = stop.at_m + SIGNAL_BEYOND_STOP_M
        places += [round(first_m + block * distance_m / blocks) for block in range(blocks)]
    return places
