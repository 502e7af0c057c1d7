"""Applies the table to sub-sections, and spreads "unknown" when a propagation timer expires."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Final

from etcsim.federation.timers import Timers
from etcsim.scenario.model.equipment import HybridTimers
from etcsim.units import milliseconds
from etcsim_rbc.hybrid.track import Detection, State, SubSection
from etcsim_rbc.hybrid.transitions import Event, due

Neighbours = Callable[[SubSection], list[SubSection]]
Changed = Callable[[SubSection, str, int], None]
"""Is told of a sub-section in its new state, the transition's number, and the time."""

NOTHING_NEW: Final = Event()
_WITHOUT_TRAIN: Final = (State.FREE, State.UNKNOWN)


class States:
    """The only place where a state changes."""

    def __init__(
        self, settings: HybridTimers, timers: Timers, neighbours: Neighbours, changed: Changed
    ) -> None:
        self._disconnect_ms = milliseconds(settings.disconnect_propagation_s)
        self._integrity_ms = milliseconds(settings.integrity_loss_propagation_s)
        self._ghost_ms = milliseconds(settings.ghost_train_propagation_s)
        self._timers = timers
        self._neighbours = neighbours
        self._changed = changed

    def run(self, parts: Iterable[SubSection], now_ms: int, event: Event = NOTHING_NEW) -> None:
        """Bring sub-sections up to date. The event counts for the first transition of each."""
        for part in parts:
            row = due(part, event)
            while row is not None:
                part.state = row.after
                if row.after is not State.UNKNOWN:
                    part.disconnect_ms = part.integrity_ms = None  # 3.4.2.2.2 b, 3.4.2.4.2 b
                elif row.number in ("1B", "7A", "10B"):
                    self._start_disconnect_timer(part, now_ms)
                self._changed(part, row.number, now_ms)
                row = due(part, NOTHING_NEW)

    def start_integrity_timer(self, part: SubSection, now_ms: int) -> None:
        """3.4.2.4"""
        if part.integrity_ms is None:
            part.integrity_ms = now_ms + self._integrity_ms
            self._timers.at(part.integrity_ms, partial(self._integrity_timer_expires, part))

    def start_ghost_timer(self, detection: Detection, now_ms: int) -> None:
        """3.4.2.3"""
        detection.ghost_ms = now_ms + self._ghost_ms
        self._timers.at(detection.ghost_ms, partial(self._ghost_timer_expires, detection))

    def ghost_has_gone(self, detection: Detection, now_ms: int) -> None:
        """It must be on a neighbouring section, if it was real (3.4.2.3.3)."""
        if detection.ghost_ms is not None:
            detection.ghost_ms = now_ms
            self._ghost_timer_expires(detection, now_ms)

    def _start_disconnect_timer(self, part: SubSection, now_ms: int) -> None:
        """3.4.2.2"""
        if part.disconnect_ms is None:
            part.disconnect_ms = now_ms + self._disconnect_ms
            self._timers.at(part.disconnect_ms, partial(self._disconnect_timer_expires, part))

    def _disconnect_timer_expires(self, part: SubSection, now_ms: int) -> None:
        if part.disconnect_ms == now_ms:
            part.disconnect_ms = None
            self._propagate([part], "1C", "1D", now_ms)

    def _integrity_timer_expires(self, part: SubSection, now_ms: int) -> None:
        if part.integrity_ms == now_ms:
            part.integrity_ms = None
            self._propagate([part], "1E", "", now_ms)

    def _ghost_timer_expires(self, detection: Detection, now_ms: int) -> None:
        if detection.ghost_ms == now_ms:
            detection.ghost_ms = None
            self._propagate(detection.parts, "", "1F", now_ms)

    def _propagate(self, sources: list[SubSection], within: str, beyond: str, now_ms: int) -> None:
        """Both ways, as far as a free section or a train. The timer's own section has its rule."""
        reached, seen = list(sources), set(sources)
        for part in reached:
            for other in self._neighbours(part):
                timer = within if other.detection is sources[0].detection else beyond
                if other in seen or not (timer and other.detection.is_occupied):
                    continue
                seen.add(other)
                if other.state in _WITHOUT_TRAIN:
                    self.run([other], now_ms, Event(timer=timer))
                    reached.append(other)
                elif part.state is State.UNKNOWN or part in sources:
                    for train in other.located():
                        if train.behind is part:
                            location = train.location()
                            self.run(location, now_ms, Event(threatened=location))
