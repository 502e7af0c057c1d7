"""Writes a long straight line full of trains, for studies of speed and scale."""

import math
from collections.abc import Iterator
from itertools import count, islice
from typing import Final

from etcsim.errors import InputError
from etcsim.scenario import limits
from etcsim.scenario.model.scenario import FORMAT
from etcsim.units import KMH

LINE_KMH: Final = 160
BLOCK_M: Final = 1500
SPACING_M: Final = 3000
RBC_AREA_M: Final = 150_000
_FIRST_STOP_M: Final = BLOCK_M - 100
_MOST_LINES: Final = 3
"""They hold about as many trains as a scenario may have."""

_STOCK: Final = """\
rolling_stock:
  emu:
    length_m: 200
    mass_t: 400
    max_speed_kmh: 200
    rotating_mass_percent: 6
    traction: {max_force_kn: 300, max_power_kw: 6000}
    resistance: {a_n: 3000, b_n_per_ms: 60, c_n_per_ms2: 7}
    brakes: {model: lambda, percent: 160, position: passenger_p}
"""


def line_of_trains(level: int, trains: int, duration_s: int) -> str:
    """The scenario as YAML. All trains set off at once, and none arrives within `duration_s`.

    More trains than the longest track holds are shared among separate lines.
    """
    journey = math.ceil(duration_s * LINE_KMH * KMH / SPACING_M) + 1
    room = int(limits.TRACK_M // SPACING_M) - journey
    if room < 1 or trains > room * _MOST_LINES:
        raise InputError(
            f"{trains} trains for {duration_s} s need more than {_MOST_LINES} lines, "
            f"since a track may be {limits.TRACK_M // 1000} km long at most"
        )
    tracks: list[str] = []
    workings: list[str] = []
    stops, rbcs = count(1), count(1)
    for first in range(0, trains, room):
        on_it = min(room, trains - first)
        names = [f"S{number}" for number in islice(stops, on_it + journey)]
        tracks += _track(f"main{first // room + 1}" if first else "main", level, names, rbcs)
        workings += (
            f"id: T{first + n + 1}, stock: emu, stops: [{names[n]}, {names[n + journey]}]"
            for n in range(on_it)
        )
    lines = [
        f"format: {FORMAT}",
        f"name: {trains} {'train' if trains == 1 else 'trains'} on a straight line",
        "seed: 1",
        f"max_duration_s: {duration_s}",
        "strict: false  # the run is meant to end with every train still on its way",
        "",
        "tracks:",
        *tracks,
        "",
        _STOCK,
        "trains:",
        *(f"  - {{{working}}}" for working in workings),
    ]
    return "\n".join(lines) + "\n"


def _track(name: str, level: int, stops: list[str], rbcs: Iterator[int]) -> list[str]:
    length_m = len(stops) * SPACING_M
    # An area too short to hand a train over in goes to the RBC before it.
    borders_m = range(0, max(length_m - 2 * SPACING_M, 1), RBC_AREA_M)
    areas = [f"from_m: {at_m}, level: {level}, rbc: R{next(rbcs)}" for at_m in borders_m]
    places = (f"id: {stop}, at_m: {_FIRST_STOP_M + n * SPACING_M}" for n, stop in enumerate(stops))
    return [
        f"  - id: {name}",
        f"    length_m: {length_m}",
        f"    speeds: [{{from_m: 0, kmh: {LINE_KMH}}}]",
        f"    signals: {{every_m: {BLOCK_M}}}",
        "    levels:",
        *(f"      - {{{area}}}" for area in (areas if level > 1 else ["from_m: 0, level: 1"])),
        "    stops:",
        *(f"      - {{{place}}}" for place in places),
    ]
