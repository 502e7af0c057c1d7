"""Asks the vital interlocking for a route, once traffic management has nothing against it."""

from typing import Final

from etcsim.railway.moves.itinerary import Itineraries, Step, ends_mission
from etcsim.railway.signalling.footprint import Footprint, Span
from etcsim.railway.trackside import Route
from etcsim_interlocking.traffic.agenda import Agenda, Obstacle, at_signal, barred_signal, held_by
from etcsim_interlocking.traffic.allocation import Allocation
from etcsim_interlocking.traffic.couplings import Couplings
from etcsim_interlocking.traffic.deadlock.guard import DeadlockGuard
from etcsim_interlocking.traffic.describer import TrainDescriber
from etcsim_interlocking.traffic.journey import Journey, Stage
from etcsim_interlocking.traffic.manual import ManualControl, Preset
from etcsim_interlocking.vital.interlocking import Interlocking
from etcsim_interlocking.vital.states import Refusal, State

_ON_SIGHT_AFTER_MS: Final = 60_000
"""How long the signaller waits for failed detection to recover."""


class RouteRequests:
    """Every route that a train gets, automatically or by hand, passes through here."""

    def __init__(
        self,
        interlocking: Interlocking,
        itineraries: Itineraries,
        allocation: Allocation,
        describer: TrainDescriber,
        guard: DeadlockGuard,
        manual: ManualControl,
        couplings: Couplings,
        agenda: Agenda,
    ) -> None:
        self._interlocking = interlocking
        self._itineraries = itineraries
        self._allocation = allocation
        self._describer = describer
        self._guard = guard
        self._manual = manual
        self._couplings = couplings
        self._agenda = agenda
        self._on_sight_ms: dict[str, int] = {}

    def lock(self, journey: Journey, step: Step, now_ms: int) -> Obstacle | None:
        """Lock a route for a train, or say what prevents it."""
        vital, route = self._interlocking, step.route
        footprint = vital.footprints.of(route)
        if obstacle := self._objection(journey, step, footprint, now_ms):
            return obstacle
        calling_on = not footprint.sections.isdisjoint(journey.occupied)
        shared = self._couplings.shared(journey, step)
        refusal = vital.refusal(route, calling_on=calling_on, on_sight=True, shared=shared)
        if refusal is None and vital.sections.failures:
            refusal = vital.refusal(route, calling_on=calling_on, shared=shared)
            if refusal is not None and self._has_waited_for_detection(journey, now_ms):
                refusal = None
        if refusal is not None:
            return self._allocation.obstacle(refusal)
        if obstacle := self._guard.reserve(journey.train, step, now_ms):
            return obstacle
        locking = vital.lock(route, now_ms, calling_on=calling_on, on_sight=True, shared=shared)
        assert not isinstance(locking, Refusal)
        self._on_sight_ms.pop(journey.name, None)
        self._allocation.allot(journey, step, locking, now_ms)
        self._couplings.call_on(journey)
        return None

    def take_over(self, journey: Journey, preset: Preset, now_ms: int) -> list[Obstacle]:
        """Give a train the route that waits at the end of its way, or say what prevents it."""
        locking, train = preset
        route, signal = locking.route, locking.route.entry or ""
        step = self._itineraries.over(journey.train, journey.legs[-1].step, route)
        if step is None or train not in (None, journey.name):
            why = f"is for {train}" if step else "does not lead to its next stop"
            return [at_signal(signal, f"route {route.id}, which the dispatcher has set, {why}")]
        obstacle = self._objection(journey, step, locking.footprint, now_ms)
        if obstacle := obstacle or self._guard.reserve(journey.train, step, now_ms):
            return [obstacle, at_signal(signal, obstacle.cause)]
        del self._manual.presets[signal]
        self._allocation.allot(journey, step, locking, now_ms)
        return []

    def set_by_hand(self, route: Route, train: str | None, now_ms: int) -> str | None:
        """Lock a route for the train that is next at its signal, or else ahead of time.

        Returns why that cannot be done.
        """
        signal = route.entry or ""
        for journey, _ in self._allocation.owned(self._interlocking.signals.in_rear[signal]):
            if train in (None, journey.name) and _is_next_at(journey, signal):
                step = self._itineraries.over(journey.train, journey.legs[-1].step, route)
                if step is None:
                    return f"it does not lead {journey.name} to its next stop"
                self._agenda.attend(journey, now_ms)
                obstacle = self.lock(journey, step, now_ms)
                return obstacle.cause if obstacle else None
        if self._manual.is_barred(signal):
            return barred_signal(signal).cause
        locking = self._interlocking.lock(route, now_ms)
        if isinstance(locking, Refusal):
            return self._allocation.obstacle(locking).cause
        self._manual.presets[signal] = Preset(locking, train)
        self._agenda.changed("signal", signal, now_ms)
        return None

    def _objection(
        self, journey: Journey, step: Step, footprint: Footprint, now_ms: int
    ) -> Obstacle | None:
        """What only the train describer or the dispatcher knows to be in the way."""
        signal = footprint.route.entry
        if signal is not None and self._manual.is_barred(signal):
            return barred_signal(signal)
        if obstacle := self._couplings.route_obstacle(journey, step):
            return obstacle
        partner = self._couplings.partner(journey, step)
        for span in footprint.with_overlap:
            section = span.section.id
            if left_by := self._describer.left_by.get(section):
                # Occupancy alone would not keep out a train that follows another, or is in there.
                cause = f"the rear of {left_by[0]} is in section {section}"
                return Obstacle(cause, (("section", section),))
            is_routed = bool(self._interlocking.sections[section].in_route)
            if not (is_routed or self._describer.has_train_in(section)):
                continue
            if self._is_behind(journey, footprint, section) and section in footprint.route.sections:
                cause = f"its next route leads round to section {section}, which it still holds"
                return held_by(journey.name, "section", section)._replace(cause=cause)
            strangers = self._describer.strangers(section)
            others = [other for other in strangers if not _queues_behind(other, footprint, span)]
            for other, locking in self._allocation.routed_over(section):
                holds_way_out = locking.footprint.straddles or not span.section.moving_block
                if other.is_entering and holds_way_out:
                    # A train that is to start at the end of moving block holds the way out.
                    # One whose authority kept it from entering could never leave.
                    others.append(other)
            for other in others:
                if other is not journey and other is not partner:
                    return held_by(other.name, "section", section)
        return None

    def _is_behind(self, journey: Journey, footprint: Footprint, section: str) -> bool:
        """Whether a train has yet to leave a section that its next route reaches round a ring.

        After an overrun it may stand there without a route, which must not be taken for its front.
        """
        if self._allocation.is_routed_over(journey, section):
            return True
        occupied = journey.occupied
        if section not in occupied or all(it.section.id not in occupied for it in journey.spans):
            return False
        names = [span.section.id for span in footprint.spans]
        between = names[: names.index(section)] if section in names else names
        return any(name not in occupied for name in [journey.spans[-1].section.id, *between])

    def _has_waited_for_detection(self, journey: Journey, now_ms: int) -> bool:
        if journey.name not in self._on_sight_ms:
            self._on_sight_ms[journey.name] = now_ms + _ON_SIGHT_AFTER_MS
            self._agenda.attend_at(journey, now_ms + _ON_SIGHT_AFTER_MS)
        return now_ms >= self._on_sight_ms[journey.name]


def _queues_behind(other: Journey, footprint: Footprint, span: Span) -> bool:
    """Whether a route only leads up behind a train that has overrun into the route's overlap.

    While that train holds the moving block before the signal, it is the first of the queue there,
    as the deadlock guard takes it to be, and the RBC keeps the next one short of its rear.
    """
    return (
        span in footprint.overlap
        and footprint.shares(span)
        and any(
            leg.step.route.exit == footprint.route.exit and leg.locking.state is State.IN_USE
            for leg in other.legs[-1:]
        )
    )


def _is_next_at(journey: Journey, signal: str) -> bool:
    """Whether a train's way ends at a signal, no train is before it, and it is to go on."""
    last = journey.legs[-1]
    return (
        (journey.is_first or not last.step.route.moving_block)
        and last.step.route.exit == signal
        and journey.stage is Stage.UNDER_WAY
        and not (journey.shortening or ends_mission(journey.train, last.step))
    )
