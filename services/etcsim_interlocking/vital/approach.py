"""Approach locking: when a route whose signal has been put back is sure to stay empty.

Without section timers, time alone proves nothing about a train that holds one.

| the train in rear | is kept out of the route |
|---|---|
| None, or one behind a signal that it was never allowed to pass | At once |
| In Level 0 or NTC | After `STOPPING_MS` |
| In Level 1 | `STOPPING_MS` after it has read the signal before, which tells it of the change |
| In Level 1, at or beyond the signal before | Never: the old authority lasts up to the signal |
| In Level 1, with section timers | Also `STOPPING_MS` after the last such timer has run out |
| Under an RBC | When the RBC says that it has given up its authority, or that this has timed out |
"""

from collections.abc import Callable
from functools import partial
from typing import Final

from etcsim.federation.timers import Timers
from etcsim.railway.signalling.timers import STOPPING_MS
from etcsim.railway.trackside import Trackside
from etcsim_interlocking.vital.sections import Sections
from etcsim_interlocking.vital.signals import Signals
from etcsim_interlocking.vital.states import Locking, State

_READING_M: Final = 100.0
"""A signal's balise group lies within this of it."""


class ApproachLocking:
    """Calls `free` for each approach-locked route once it is proved that no train will enter."""

    def __init__(
        self,
        trackside: Trackside,
        sections: Sections,
        signals: Signals,
        timers: Timers,
        free: Callable[[Locking, int], object],
    ) -> None:
        self._signal_plans = trackside.signals
        self._sections = sections
        self._signals = signals
        self._timers = timers
        self._free = free
        # For a new telegram to reach the balise, and for word of a train that read the old one.
        self._telegram_ms = 2 * trackside.latency.leu_ms + trackside.latency.detection_ms + 1000
        self._section_timer_s = trackside.engineering.section_timer_s
        self._on_entry: dict[Locking, Callable[[int], None]] = {}

    def begin(self, locking: Locking, now_ms: int) -> None:
        """A route's signal has been put back."""
        approach = self._approach(locking)
        footprints = [each.footprint for each in approach]
        expire = partial(self._expire, locking, locking.changes)
        if not approach:
            self._free(locking, now_ms)
        elif any(each.rbcs for each in footprints) or locking.route.entry is None:
            return
        elif not any(each.has_etcs for each in footprints):
            self._timers.at(now_ms + STOPPING_MS, expire)
        else:
            told_ms = now_ms + self._telegram_ms
            if len(approach) > 2:
                self._timers.at(told_ms, partial(self._watch, approach[1], approach[2], expire))
            if self._section_timer_s:
                # A timer runs from the reading of the group (SUBSET-026 3.8.4.2.1 b).
                self._timers.at(told_ms + 1000 * self._section_timer_s + STOPPING_MS, expire)

    def follow(self, locking: Locking, now_ms: int) -> None:
        """A train has entered a route, or it has been released."""
        expire = self._on_entry.pop(locking, None)
        if expire is not None and locking.state is State.IN_USE:
            self._timers.at(now_ms + STOPPING_MS, expire)

    def _approach(self, locking: Locking) -> list[Locking]:
        """The route and those in rear of it, back to a train. Empty if that leads to none."""
        chain = [locking]
        for each in chain:
            entry, berth = each.route.entry, each.footprint.berth
            if entry is None or each.state is State.IN_USE:
                return chain
            chain += [
                other
                for other in self._signals.in_rear[entry]
                if other.state not in (State.LOCKED, State.SET) and other not in chain
            ]
            state = self._sections[berth or ""]
            if state.is_occupied or state.has_failed:
                return chain
        return []

    def _watch(
        self, before: Locking, earlier: Locking, expire: Callable[[int], None], _now_ms: int
    ) -> None:
        """If the train has yet to read the signal of the route before, time it from there."""
        near_m = earlier.route.path.length_m - _READING_M
        states = [self._sections[s.section.id] for s in earlier.footprint.spans if s.to_m > near_m]
        if (
            near_m > 0
            and before.state in (State.CLEARED, State.APPROACH_LOCKED)
            and self._signal_plans[before.route.entry or ""].group is not None
            and not any(state.is_occupied or state.has_failed for state in states)
        ):
            self._on_entry[before] = expire

    def _expire(self, locking: Locking, changes: int, now_ms: int) -> None:
        if locking.changes == changes:
            self._free(locking, now_ms)
