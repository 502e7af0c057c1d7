"""Locks routes for a train, and releases them section by section behind it."""

from itertools import chain
from typing import Final

from etcsim.federation.outbox import Outbox
from etcsim_interlocking.agenda import Agenda, Obstacle
from etcsim_interlocking.footprint import Footprint, Span
from etcsim_interlocking.itinerary import Step
from etcsim_interlocking.journey import SAME_PLACE_M, Journey, Leg
from etcsim_interlocking.points import Points
from etcsim_interlocking.sections import Sections

_LEGS_REMEMBERED: Final = 2
"""Routes that a train has left, kept because its last balise group may lie on one of them."""


class Locking:
    """The vital part of the interlocking."""

    def __init__(self, sections: Sections, points: Points, agenda: Agenda, outbox: Outbox) -> None:
        self._sections = sections
        self._points = points
        self._agenda = agenda
        self._outbox = outbox

    def obstacle(self, journey: Journey, footprint: Footprint) -> Obstacle | None:
        """What keeps a route from being locked, failed detection aside."""
        rival = self._sections.obstacle(journey.name, footprint)
        return rival or self._points.obstacle(footprint.route)

    def lock(self, journey: Journey, step: Step, footprint: Footprint, now_ms: int) -> None:
        """Add a route that has no obstacle to the train's way, and throw its points."""
        start_m = journey.legs[-1].end_m if journey.legs else 0.0
        unproved = tuple(span.shifted(start_m) for span in self._sections.failed(footprint))
        journey.legs.append(Leg(step, footprint, start_m, unproved))
        for span in footprint.spans:
            self._sections.lock(journey.name, span)
            journey.locked.append(span.shifted(start_m))
            if span.section.id in journey.occupied:
                self._advance(journey, journey.locked[-1])
        self._lock_overlap(journey)
        self._points.throw(step.route, now_ms)
        self._agenda.changed("train", journey.name, now_ms)

    def prove(self, journey: Journey, now_ms: int) -> None:
        """Count as set those routes whose points have come to lie right."""
        for leg in journey.legs:
            if not leg.is_set:
                if (moving := self._points.obstacle(leg.step.route)) is not None:
                    self._agenda.wait(journey, moving)
                    return
                leg.is_set = True
                self._record(journey, leg, "set", now_ms)

    def enter(self, journey: Journey, section: str) -> bool:
        """The train's first axle is in a section. Returns whether that was locked for it."""
        journey.occupied[section] = None
        for span in chain(journey.locked, journey.overlap):
            if span.section.id == section:
                self._advance(journey, span)
                return True
        self._sections.states[section].intruders[journey.name] = None
        return False

    def leave(self, journey: Journey, section: str, now_ms: int) -> None:
        """The train's last axle has left a section."""
        journey.occupied.pop(section, None)
        self._sections.states[section].intruders.pop(journey.name, None)
        if all(span.section.id != section for span in journey.locked):
            # The train stood on it when it changed ends.
            self._sections.release(journey.name, section)
        self.release_behind(journey, now_ms)

    def release_behind(self, journey: Journey, now_ms: int) -> None:
        """Sectional release: free each section that the whole train has passed through."""
        while journey.locked and self.has_cleared(journey, journey.locked[0]):
            span = journey.locked.popleft()
            self._sections.release(journey.name, span.section.id)
            journey.rear_m = max(journey.rear_m, span.to_m)
            for leg in journey.legs:
                if abs(leg.end_m - span.to_m) < SAME_PLACE_M:
                    self._record(journey, leg, "released", now_ms)
        legs = journey.legs
        while len(legs) > _LEGS_REMEMBERED + 1 and legs[_LEGS_REMEMBERED].end_m <= journey.rear_m:
            del legs[0]
        self._agenda.changed("train", journey.name, now_ms)

    @staticmethod
    def has_cleared(journey: Journey, span: Span) -> bool:
        """Whether the train is beyond a section, with no axle left in it."""
        front = journey.foremost
        is_beyond = front is not None and front.from_m > span.to_m - SAME_PLACE_M
        return is_beyond and span.section.id not in journey.occupied

    def take_back(self, journey: Journey, first: Leg, now_ms: int) -> None:
        """Release a leg, and those after it, for which the train holds no authority."""
        index = journey.legs.index(first)
        for leg in journey.legs[index:]:
            self._record(journey, leg, "cancelled", now_ms)
        del journey.legs[index:]
        while journey.locked and journey.locked[-1].from_m > first.start_m - SAME_PLACE_M:
            self._sections.release(journey.name, journey.locked.pop().section.id)
        self._lock_overlap(journey)
        self._agenda.changed("train", journey.name, now_ms)

    def end_mission(self, journey: Journey, now_ms: int) -> None:
        """Release all but the sections that the train stands on."""
        for leg in journey.legs:
            if leg.end_m > journey.rear_m + SAME_PLACE_M:
                self._record(journey, leg, "released", now_ms)
        for span in journey.overlap:
            self._sections.release(journey.name, span.section.id, overlap=True)
        for span in chain(journey.locked, journey.overlap):
            if span.section.id in journey.occupied:
                self._sections.lock(journey.name, span)
            else:
                self._sections.release(journey.name, span.section.id)
        journey.legs.clear()
        journey.locked.clear()
        journey.overlap, journey.foremost, journey.awaited_m = (), None, None
        journey.rear_m = journey.first_up_to_m = 0.0
        self._agenda.changed("train", journey.name, now_ms)

    def _lock_overlap(self, journey: Journey) -> None:
        for span in journey.overlap:
            self._sections.release(journey.name, span.section.id, overlap=True)
        last = journey.legs[-1]
        journey.overlap = tuple(span.shifted(last.start_m) for span in last.footprint.overlap)
        for span in journey.overlap:
            self._sections.lock(journey.name, span, overlap=True)

    @staticmethod
    def _advance(journey: Journey, span: Span) -> None:
        if journey.foremost is None or span.from_m >= journey.foremost.from_m:
            journey.foremost = span

    def _record(self, journey: Journey, leg: Leg, state: str, now_ms: int) -> None:
        self._outbox.record(
            now_ms, "route", train=journey.name, route=leg.step.route.id, state=state
        )
