"""The sample timetable of an imported line."""

import math
from dataclasses import dataclass
from itertools import cycle
from typing import Any, Final

from etcsim.importing.draft import Draft, DraftTrack
from etcsim.importing.steps import as_ranges
from etcsim.railway.geometry import Path
from etcsim.scenario import limits
from etcsim.scenario.writing import Row
from etcsim.units import KMH

SAMPLE_STOCK: Final[dict[str, Any]] = {
    "length_m": 100,
    "mass_t": 200,
    "max_speed_kmh": 200,
    "rotating_mass_percent": 6,
    "traction": {"max_force_kn": 200, "max_power_kw": 4000},
    "resistance": {"a_n": 1800, "b_n_per_ms": 30, "c_n_per_ms2": 5},
    "brakes": {"model": "lambda", "percent": 160, "position": "passenger_p"},
}
TRAINS: Final = 3
_HEADWAY_S: Final = 180
_DWELL_S: Final = 30


@dataclass(frozen=True)
class Journey:
    """Stops that a train can serve in this order, and the tracks that it takes."""

    stops: list[str]
    tracks: list[DraftTrack]
    path: Path | None = None
    """In a network: from its first stop to its last."""


def sample_trains(draft: Draft, journeys: list[Journey]) -> tuple[list[dict[str, Any]], int]:
    """Three trains or more, which use every stock and journey; and a duration that suffices."""
    count = max(TRAINS, len(draft.running), len(journeys))
    trains: list[dict[str, Any]] = []
    duration_s = 0.0
    for index, stock, journey in zip(range(count), cycle(draft.running), cycle(journeys)):
        runs_through = index == len(journeys)
        stops = [journey.stops[0], journey.stops[-1]] if runs_through else list(journey.stops)
        trains.append(
            Row(id=f"T{index + 1}", stock=stock, depart_s=index * _HEADWAY_S, stops=stops)
        )
        top_kmh = draft.rolling_stock[stock]["max_speed_kmh"]
        running_s = sum(_seconds_at_line_speed(track, top_kmh) for track in journey.tracks)
        # Enough even if each train, at half the line speed, waits for the one before to arrive.
        duration_s += _HEADWAY_S + 2 * running_s + len(stops) * (_DWELL_S + 120)
    draft.assume(f"a sample timetable of {count} trains, {_HEADWAY_S} s apart")
    return trains, min(math.ceil(duration_s / 3600) * 3600, limits.DURATION_S)


def _seconds_at_line_speed(track: DraftTrack, top_kmh: float) -> float:
    return max(
        sum((to_m - from_m) / (min(kmh, top_kmh) * KMH) for from_m, to_m, kmh in ranges)
        for ranges in (as_ranges(s, track.length_m) for s in (track.speeds, track.down_speeds))
    )
