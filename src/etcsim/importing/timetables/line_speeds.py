"""The speed that a made-up line needs, for a train to keep its times on it."""

import math
from itertools import accumulate, pairwise
from typing import Final

from etcsim.importing.timetables.services import USUAL_DWELL_S, Service
from etcsim.units import KMH

_SPEEDS_KMH: Final = (100, 120, 140, 160, 200, 250, 300)
_ORDINARY_KMH: Final = 160
"""A higher speed must be needed from end to end, not only for one time that may be a misprint."""
_RATE_MS2: Final = 0.6
"""Of starting and of braking: on the low side for a multiple unit."""
_RESERVE: Final = 1.05
_TOLERATED_S: Final = 45.0
"""Published times are rounded to the minute."""


def needed_kmh(service: Service, lengths_m: list[float], top_kmh: float) -> float:
    """The lowest round speed at which it is on time, or about as nearly so as at any other."""
    run_m = [0.0, *accumulate(lengths_m)]
    speeds = [kmh for kmh in _SPEEDS_KMH if kmh <= top_kmh] or [_SPEEDS_KMH[0]]
    late_s = {kmh: _lateness_s(service, run_m, kmh * KMH) for kmh in speeds}
    if _ORDINARY_KMH in late_s and late_s[_ORDINARY_KMH][-1] <= 4 * _TOLERATED_S:
        speeds = [kmh for kmh in speeds if kmh <= _ORDINARY_KMH]
    enough_s = max(late_s[speeds[-1]]) + _TOLERATED_S
    return next(kmh for kmh in speeds if max(late_s[kmh]) <= enough_s)


def _lateness_s(service: Service, run_m: list[float], top_ms: float) -> list[float]:
    """At each stop that has a booked time."""
    calls = service.calls
    stops = [n for n, call in enumerate(calls) if n in (0, len(calls) - 1) or not call.passes]
    time_s, late_s = service.begins_s, [0.0]
    for a, b in pairwise(stops):
        time_s += _running_s(run_m[b] - run_m[a], top_ms) * _RESERVE
        if booked_s := calls[b].times_s:
            late_s.append(max(time_s - booked_s[0], 0))
        time_s = max([time_s + USUAL_DWELL_S, *booked_s])
    return late_s


def _running_s(distance_m: float, top_ms: float) -> float:
    speed_ms = min(top_ms, math.sqrt(distance_m * _RATE_MS2))
    return distance_m / speed_ms + speed_ms / _RATE_MS2
