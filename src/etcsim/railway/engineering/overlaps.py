"""Overlaps that are given up after a time (SUBSET-026 3.8.4.4).

The train's timer starts where the detection section in rear of the signal begins. The interlocking
starts its own when that section is occupied, which is never sooner.
"""

import math
from dataclasses import replace
from typing import Final

from etcsim.language.states import Level
from etcsim.railway.along import Profile
from etcsim.railway.engineering.lines import Way
from etcsim.railway.engineering.signalling import PlacedSignal
from etcsim.railway.engineering.site import Site
from etcsim.railway.trackside import OverlapTimer, Section, Signal
from etcsim.scenario.model.layout import LONGEST_TIMER_S

_CRAWLING_MS: Final = 10.0
_STANDING_S: Final = 60
"""For `auto`: a train has come to a stand this long after it could have crawled to the signal."""
_LEAST_RELEASED_M: Final = 1.0


def lasting_m(site: Site, way: Way, signal: PlacedSignal) -> float:
    """Where the part of an overlap ends that no timer releases.

    Level 3 has no timers (3.8.3.5), and an overlap across a border is partly another's to give.
    """
    own_m = signal.entry.danger_point_m
    at_m = signal.s_m + (site.scenario.engineering.danger_point_m if own_m is None else own_m)
    if _timer_s(site, signal) is None or at_m > signal.danger_m - _LEAST_RELEASED_M:
        return signal.danger_m
    is_crossed = any(signal.s_m - 1 <= s_m <= signal.danger_m for s_m, _ in site.borders[way])
    has_timers = site.area(way, signal.s_m - 1).level in (Level.ONE, Level.TWO)
    return at_m if has_timers and not is_crossed else signal.danger_m


def with_timer(
    site: Site, way: Way, placed: PlacedSignal, signal: Signal, sections: Profile[Section]
) -> Signal:
    """The signal with the timer of its overlap, if it is to have one and can."""
    timer_s = _timer_s(site, placed)
    if timer_s is None:
        return signal
    danger_m, berth = lasting_m(site, way, placed), sections.behind(signal.position)
    if danger_m == placed.danger_m or berth.junction:
        if placed.entry.overlap_timer_s is not None:
            site.warn(
                (*placed.key, "overlap_timer_s"),
                f'signal "{signal.id}" gets no overlap timer: that needs Level 1 or 2, an overlap '
                "that is longer than danger_point_m and crosses no border, and a detection "
                "section of plain line in rear",
            )
        return signal
    start_m = berth.stretches[0].length_m
    if isinstance(timer_s, str):
        timer_s = min(math.ceil(start_m / _CRAWLING_MS) + _STANDING_S, LONGEST_TIMER_S)
    timer = OverlapTimer(round(danger_m - placed.s_m, 6), start_m, 1000 * timer_s)
    return replace(signal, overlap_timer=timer)


def _timer_s(site: Site, signal: PlacedSignal) -> int | str | None:
    timer_s = signal.entry.overlap_timer_s or site.scenario.engineering.overlap_timer_s
    return None if timer_s == "none" else timer_s
