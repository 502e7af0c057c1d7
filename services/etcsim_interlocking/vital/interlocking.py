"""Takes requests and indications, and moves each locked route through its states."""

from functools import partial
from typing import Final, Protocol

from etcsim.federation.timers import Timers
from etcsim.railway.geometry import SAME_PLACE_M, Lie
from etcsim.railway.signalling.footprint import Footprints, Span
from etcsim.railway.trackside import Route, Trackside
from etcsim_interlocking.vital.approach import ApproachLocking
from etcsim_interlocking.vital.points import Points, unproved
from etcsim_interlocking.vital.sections import Sections
from etcsim_interlocking.vital.signals import Aspect, Signals
from etcsim_interlocking.vital.states import TRANSITIONS, Event, Locking, Refusal, State

_STANDING_MS: Final = 60_000
_CRAWLING_MS_PER_M: Final = 100
"""A train has come to a stand `_STANDING_MS` after it could have run a section at 36 km/h."""
_TIMER_MARGIN_MS: Final = 5000
"""By this the interlocking's overlap timer outlasts the train's, whose clock may be slow."""


class Controls(Protocol):
    """The equipment on the line."""

    def throw(self, points: str, lie: Lie, now_ms: int) -> None: ...

    def show(self, signal: str, aspect: Aspect, now_ms: int) -> None: ...

    def call_on(self, route: str, now_ms: int, *, locked: bool) -> None: ...


class Panel(Protocol):
    """Whoever makes the requests. It must make none from within these calls."""

    def route_changed(self, locking: Locking, event: Event, now_ms: int) -> None: ...

    def freed(self, element: str, name: str, now_ms: int) -> None:
        """What a `Refusal` named may be in the way no longer."""


class Interlocking:
    """The vital interlocking of a whole network."""

    def __init__(self, trackside: Trackside, timers: Timers, controls: Controls) -> None:
        self.panels: list[Panel] = []
        self.footprints = Footprints(trackside)
        self.sections = sections = Sections()
        self.signals = signals = Signals(trackside, sections, timers, controls.show)
        self._points = Points(trackside, sections)
        self._approach = ApproachLocking(trackside, sections, signals, timers, self.approach_free)
        self._signal_plans = trackside.signals
        self._timers = timers
        self._controls = controls

    # Requests

    def refusal(
        self,
        route: Route,
        *,
        calling_on: bool = False,
        on_sight: bool = False,
        shared: frozenset[str] = frozenset(),
    ) -> Refusal | None:
        """Why `lock` would refuse a route, if it would."""
        footprint = self.footprints.of(route)
        refusal = self.sections.refusal(footprint, calling_on=calling_on, shared=shared)
        refusal = refusal or self._points.refusal(route, on_sight=on_sight)
        if refusal is None and (other := self.signals.ahead.get(route.entry or "")):
            return Refusal("signal", route.entry or "", f"has route {other.route.id}", other)
        if refusal is None and not on_sight and (spans := self.sections.unproved(footprint)):
            return unproved(spans[0].section.id)
        return refusal

    def lock(
        self,
        route: Route,
        now_ms: int,
        *,
        calling_on: bool = False,
        on_sight: bool = False,
        shared: frozenset[str] = frozenset(),
    ) -> Locking | Refusal:
        """Lock a route with its overlap and flank protection, and throw its points.

        `calling_on` is for a train that stands in the route already, and `on_sight` for a route
        over failed detection. A lineside signal stays at stop for as long as either lasts.
        `shared` names the sections in which other vehicles may stand. From a signal, that makes
        it a call-on route.
        """
        if refusal := self.refusal(route, calling_on=calling_on, on_sight=on_sight, shared=shared):
            return refusal
        footprint = self.footprints.of(route)
        spans = footprint.spans if calling_on else ()
        occupied = [self.sections[span.section.id].is_occupied for span in spans]
        locking = Locking(footprint, calling_on=any(occupied), shared=shared)
        if locking.is_call_on:
            self._controls.call_on(route.id, now_ms, locked=True)
        if locking.calling_on:
            locking.entered = occupied.index(True)
        self.sections.lock(locking)
        if route.entry is not None:
            self.signals.ahead[route.entry] = locking
        if route.exit is not None:
            self.signals.in_rear[route.exit].append(locking)
        for name, lie in self._points.lock(locking):
            self._controls.throw(name, lie, now_ms)
        self._follow(locking, now_ms)
        return locking

    def clear(self, locking: Locking, now_ms: int) -> bool:
        """Let a train into a route that is set."""
        return self._take(locking, Event.CLEAR, now_ms)

    def replace(self, locking: Locking, now_ms: int) -> bool:
        """Put a route's signal back to stop."""
        return self._take(locking, Event.REPLACE, now_ms)

    def cancel(self, locking: Locking, now_ms: int) -> bool:
        """Release a route that no train is in, or can enter."""
        return self._take(locking, Event.CANCEL, now_ms)

    # Indications

    def detect(self, section: str, now_ms: int, *, occupied: bool, failed: bool = False) -> None:
        """Train detection has changed."""
        state = self.sections.show(section, occupied=occupied, failed=failed)
        for locking in state.in_route + state.in_overlap:
            self._follow(locking, now_ms)
            if locking.state is State.CLEARED:
                self.signals.review(locking, now_ms)
        self._freed("section", section, now_ms)

    def detect_points(self, name: str, lie: Lie, now_ms: int) -> None:
        """Points have completed a throw."""
        state = self._points.state(name)
        state.detected = lie
        for locking, _ in list(state.locked_by):
            self._follow(locking, now_ms)
        self._freed("points", name, now_ms)

    def detect_points_failure(self, name: str, now_ms: int, *, failed: bool) -> None:
        """Points that have failed stay as they lie. A throw that has begun is completed."""
        self._points.state(name).has_failed = failed
        self._freed("points", name, now_ms)

    def locate(self, locking: Locking, section: str, now_ms: int, *, inside: bool) -> None:
        """A route's train has entered a section that it may share, or left one."""
        if inside:
            locking.reported.add(section)
        else:
            locking.reported.discard(section)
        self._follow(locking, now_ms)

    def approach_free(self, locking: Locking, now_ms: int) -> bool:
        """No train holds an authority over a route whose signal is back, or can run into it."""
        return self._take(locking, Event.APPROACH_FREE, now_ms)

    def end_mission(self, locking: Locking, now_ms: int) -> None:
        """A route's train stands with its desk closed, or has gone. Occupancy now protects it."""
        self._take(locking, Event.MISSION_ENDED, now_ms)

    def release_up_to(self, locking: Locking, to_m: float, now_ms: int) -> None:
        """A route's train is beyond a place. Release in turn what it has entered and is clear."""
        for span in locking.footprint.spans[locking.released : locking.entered]:
            is_left = span.to_m < to_m + SAME_PLACE_M and not self._is_in(locking, span)
            if locking.state is not State.IN_USE or not is_left:
                return
            self._release_next(locking, now_ms)
            if locking.released == len(locking.footprint.spans):
                self._take(locking, Event.TRAIN_PASSED, now_ms)

    def _take(self, locking: Locking, event: Event, now_ms: int) -> bool:
        state = TRANSITIONS.get((locking.state, event))
        if state is None:
            return False
        locking.state = state
        locking.changes += 1
        self.signals.review(locking, now_ms)
        if state in (State.IN_USE, State.RELEASED):
            entry = locking.route.entry or ""
            if self.signals.ahead.get(entry) is locking:
                del self.signals.ahead[entry]
                self._freed("signal", entry, now_ms)
            self._approach.follow(locking, now_ms)
        if state is State.RELEASED:
            self._release_all(locking, now_ms)
        for panel in self.panels:
            panel.route_changed(locking, event, now_ms)
        if state is State.APPROACH_LOCKED:
            self._approach.begin(locking, now_ms)
        return True

    def _follow(self, locking: Locking, now_ms: int) -> None:
        """Bring a route up to date with its points and its sections."""
        if locking.state is State.LOCKED and self._points.are_detected(locking.route):
            self._take(locking, Event.POINTS_DETECTED, now_ms)
        self._follow_front(locking, now_ms)
        if locking.entered and locking.state is not State.IN_USE:
            self._take(locking, Event.TRAIN_ENTERED, now_ms)
        spans = locking.footprint.spans
        while locking.state is State.IN_USE and self._has_passed(locking, locking.released):
            self._release_next(locking, now_ms)
            if locking.released == len(spans):
                self._take(locking, Event.TRAIN_PASSED, now_ms)

    def _follow_front(self, locking: Locking, now_ms: int) -> None:
        """A train comes past the signal and takes each section in turn. Others are intruders."""
        footprint, spans, before = locking.footprint, locking.footprint.spans, locking.entered
        berth = None if before or locking.calling_on else footprint.berth
        if berth is not None and not self.sections[berth].is_occupied:
            return
        while locking.entered < len(spans) and self._is_in(locking, spans[locking.entered]):
            locking.entered += 1
        if before < locking.entered == len(spans):
            self._start_overlap_timer(locking, now_ms)

    def _start_overlap_timer(self, locking: Locking, now_ms: int) -> None:
        """The train is in the last section, so its own timer has started (SUBSET-026 3.8.4.4.1).

        Under ETCS an overlap without a timer is part of the authority, and stays.
        """
        last, signal = locking.footprint.spans[-1], self._signal_plans.get(locking.route.exit or "")
        if not locking.footprint.has_etcs:
            crawl_ms = round((last.to_m - last.from_m) * _CRAWLING_MS_PER_M)
            self._timers.at(now_ms + crawl_ms + _STANDING_MS, partial(self._time_out, locking))
        elif signal and (timer := signal.overlap_timer):
            time_out = partial(self._time_out_beyond, locking, last.to_m + timer.danger_m)
            self._timers.at(now_ms + timer.timeout_ms + _TIMER_MARGIN_MS, time_out)

    def _has_passed(self, locking: Locking, index: int) -> bool:
        """Sectional release: the train has been in a section, has left it, and is further on."""
        footprint = locking.footprint
        if index >= locking.entered or self._is_in(locking, footprint.spans[index]):
            return False
        for further in range(index + 1, locking.entered):
            if self._is_in(locking, footprint.spans[further]):
                return True
        is_through = locking.entered == len(footprint.spans)
        return is_through and self.sections[footprint.beyond or ""].is_occupied

    def _is_in(self, locking: Locking, span: Span) -> bool:
        name = span.section.id
        if span.section.moving_block or name in locking.shared:
            return name in locking.reported
        return self.sections[name].is_occupied

    def _time_out(self, locking: Locking, now_ms: int) -> None:
        if locking.state is State.IN_USE:
            self._release_overlap(locking, now_ms)

    def _time_out_beyond(self, locking: Locking, danger_m: float, now_ms: int) -> None:
        if self._take(locking, Event.OVERLAP_TIMED_OUT, now_ms):
            self._release_overlap(locking, now_ms, danger_m)

    def _release_next(self, locking: Locking, now_ms: int) -> None:
        section = locking.footprint.spans[locking.released].section.id
        locking.released += 1
        self.sections[section].in_route.remove(locking)
        self._freed("section", section, now_ms)
        for name in self._points.release(locking, section):
            self._freed("points", name, now_ms)

    def _release_overlap(self, locking: Locking, now_ms: int, from_m: float = 0.0) -> None:
        """Those of its sections that lie wholly beyond a place along the route."""
        for span in locking.footprint.overlap:
            holders = self.sections[span.section.id].in_overlap
            if locking in holders and span.from_m > from_m - SAME_PLACE_M:
                holders.remove(locking)
                self._freed("section", span.section.id, now_ms)

    def _release_all(self, locking: Locking, now_ms: int) -> None:
        while locking.released < len(locking.footprint.spans):
            self._release_next(locking, now_ms)
        self._release_overlap(locking, now_ms)
        if locking.is_call_on:
            self._controls.call_on(locking.route.id, now_ms, locked=False)
        if locking.route.exit is not None:
            self.signals.in_rear[locking.route.exit].remove(locking)

    def _freed(self, element: str, name: str, now_ms: int) -> None:
        for panel in self.panels:
            panel.freed(element, name, now_ms)
