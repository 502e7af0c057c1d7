"""Which locked route is for which train."""

from itertools import takewhile

from etcsim.federation.outbox import Outbox
from etcsim.railway.geometry import SAME_PLACE_M
from etcsim.railway.moves.itinerary import Step
from etcsim_interlocking.traffic.agenda import Agenda, Obstacle, held_by
from etcsim_interlocking.traffic.journey import Journey, Leg
from etcsim_interlocking.vital.interlocking import Interlocking
from etcsim_interlocking.vital.states import Event, Locking, Refusal, State


class Allocation:
    """Adds locked routes to the ways of trains, and hears what becomes of them."""

    def __init__(self, interlocking: Interlocking, agenda: Agenda, outbox: Outbox) -> None:
        self._interlocking = interlocking
        self._agenda = agenda
        self._outbox = outbox
        self._owners: dict[Locking, Journey] = {}
        interlocking.panels.append(self)

    def routed_over(self, section: str) -> list[tuple[Journey, Locking]]:
        """The trains whose routes lock a section, overlaps aside."""
        return self.owned(self._interlocking.sections[section].in_route)

    def is_routed_over(self, journey: Journey, section: str) -> bool:
        """Whether a train is one of those."""
        lockings = self._interlocking.sections[section].in_route
        return any(self._owners.get(each) is journey for each in lockings)

    def owned(self, lockings: list[Locking]) -> list[tuple[Journey, Locking]]:
        """Those that are for a train, each after its train."""
        return [(owner, each) for each in lockings if (owner := self._owners.get(each))]

    def is_way_back_free(self, journey: Journey) -> bool:
        """Whether a train that overran the stop where it changed ends can run to its start route.

        That is plain line which it has just come over, so only a train that enters can be there.
        """
        own = {span.section.id for span in journey.legs[0].footprint.spans}
        between = takewhile(lambda name: name not in own, reversed(journey.came_over))
        states = [
            self._interlocking.sections[name] for name in between if name not in journey.occupied
        ]
        return not own.isdisjoint(journey.came_over) and not any(
            state.is_occupied or state.in_route for state in states
        )

    def obstacle(self, refusal: Refusal) -> Obstacle:
        """A refusal, with the name of the train that is behind it."""
        element, name, _, holder = refusal
        if holder is not None and holder in self._owners:
            return held_by(self._owners[holder].name, element, name)
        return Obstacle(str(refusal), ((element, name),))

    def allot(self, journey: Journey, step: Step, locking: Locking, now_ms: int) -> None:
        """Add a locked route to a train's way."""
        self._owners[locking] = journey
        footprint, start_m = locking.footprint, journey.legs[-1].end_m if journey.legs else 0.0
        failed = self._interlocking.sections.unproved(footprint)
        journey.legs.append(Leg(step, locking, start_m, [s.shifted(start_m) for s in failed]))
        for span in footprint.spans:
            journey.spans.append(span.shifted(start_m))
            if span.section.id in journey.occupied:
                journey.advance(journey.spans[-1])
                self._interlocking.locate(locking, span.section.id, now_ms, inside=True)
        self._agenda.changed("train", journey.name, now_ms)

    def prove(self, journey: Journey, now_ms: int) -> None:
        """Clear, in their order, those routes whose points have come to lie right."""
        for leg in journey.legs:
            if not leg.is_set:
                if leg.locking.state is State.LOCKED:
                    return
                leg.is_set = True
                self._record(journey, leg.locking, "set", now_ms)
                self._interlocking.clear(leg.locking, now_ms)

    def take_back(self, journey: Journey, first: Leg, now_ms: int) -> None:
        """Cancel a leg, and those after it. None of them may be approach locked."""
        index = journey.legs.index(first)
        for leg in journey.legs[index:]:
            self._interlocking.cancel(leg.locking, now_ms)
        del journey.legs[index:]
        while journey.spans and journey.spans[-1].from_m > first.start_m - SAME_PLACE_M:
            journey.spans.pop()
        self._agenda.changed("train", journey.name, now_ms)

    def end_mission(self, journey: Journey, now_ms: int) -> None:
        """Give up all of a train's routes."""
        for leg in journey.legs:
            self._interlocking.end_mission(leg.locking, now_ms)
        entered = [leg for leg in journey.legs if journey.has_entered(leg)]
        journey.came_over = tuple(s.section.id for leg in entered for s in leg.footprint.spans)
        journey.legs.clear()
        journey.spans.clear()
        journey.foremost = journey.awaited_m = None
        journey.rear_m = journey.first_up_to_m = journey.permitted_m = 0.0
        self._agenda.changed("train", journey.name, now_ms)

    def route_changed(self, locking: Locking, event: Event, now_ms: int) -> None:
        journey = self._owners.get(locking)
        if journey is None:
            return
        if locking.state is State.RELEASED:
            del self._owners[locking]
            state = "cancelled" if event is Event.CANCEL else "released"
            self._record(journey, locking, state, now_ms)
        elif event is Event.OVERLAP_TIMED_OUT:
            self._record(journey, locking, "overlap_released", now_ms)
        elif locking.state is State.SET:
            self._agenda.attend(journey, now_ms)

    def freed(self, element: str, name: str, now_ms: int) -> None:
        self._agenda.changed(element, name, now_ms)

    def _record(self, journey: Journey, locking: Locking, state: str, now_ms: int) -> None:
        self._outbox.record(
            now_ms, "route", train=journey.name, route=locking.route.id, state=state
        )
