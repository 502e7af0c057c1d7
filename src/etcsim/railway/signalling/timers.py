"""Section timers, as those who send them and those who wait for them must agree on them."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Final, TypeVar

from etcsim.language.packets import Authority, Section, SectionTimer
from etcsim.railway.trackside import Trackside

TIMED_SECTIONS: Final = 5
"""Beside the first, which has no timer (SUBSET-040 4.3.2.1.1 a)."""
STOPPING_MS: Final = 120_000
"""By then a train that is told to stop has its speed in hand, or has run into the route."""
_TIMED_SECTION_BITS: Final = 41
"""SUBSET-026 7.4.2.3, 7.4.2.4"""

_Packet = TypeVar("_Packet", bound=Authority)


def with_section_timers(
    trackside: Trackside, packet: _Packet, signals_m: Sequence[float]
) -> _Packet:
    """A section begins at each signal, and its timer stops once the train is in it (3.8.4.2).

    A limit of authority rests on the route beyond it, so its speed has the same timer.
    """
    if trackside.engineering.section_timer_s is None:
        return packet
    timeout_ms = 1000 * trackside.engineering.section_timer_s
    ends_m = [*[min(at_m, packet.end_m) for at_m in signals_m], packet.end_m]
    timed = [Section(to_m, SectionTimer(timeout_ms, at_m)) for at_m, to_m in pairwise(ends_m)]
    return replace(
        packet,
        sections=(Section(ends_m[0]), *timed),
        target_timeout_ms=timeout_ms if packet.target_speed_ms else None,
    )


def section_timer_bits(trackside: Trackside) -> int:
    """The most that they add to a packet 12 or 15."""
    return _TIMED_SECTION_BITS * TIMED_SECTIONS if trackside.engineering.section_timer_s else 0
