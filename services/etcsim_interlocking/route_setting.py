"""Automatic route setting: when a train needs its next route, and which one it gets."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Final

from etcsim.federation.outbox import Outbox
from etcsim.railway.plan import Plan
from etcsim.railway.signalling.lookahead import Lookahead
from etcsim_interlocking.agenda import Agenda, Obstacle, barred_signal
from etcsim_interlocking.deadlock.guard import DeadlockGuard
from etcsim_interlocking.footprint import Footprints
from etcsim_interlocking.itinerary import Itineraries, Step, ends_mission
from etcsim_interlocking.journey import SAME_PLACE_M, Journey, Stage
from etcsim_interlocking.locking import Locking
from etcsim_interlocking.sections import Sections

BEFORE_DEPARTURE_MS: Final = 15_000
"""How long before a train leaves a stop its way through the junction ahead is set."""
_ON_SIGHT_AFTER_MS: Final = 60_000
"""How long the signaller waits for failed detection to recover."""
_BLOCKS_SURVEYED: Final = 8
"""How many plain blocks of a parallel track are searched for a train that stands there."""


class RouteSetting:
    """Sets routes just far enough ahead of each train for it to keep its speed."""

    def __init__(
        self,
        plan: Plan,
        journeys: Mapping[str, Journey],
        sections: Sections,
        locking: Locking,
        agenda: Agenda,
        outbox: Outbox,
    ) -> None:
        self.itineraries = Itineraries(plan)
        self._footprints = Footprints(plan)
        self.guard = DeadlockGuard(plan, self._footprints, self.itineraries, agenda)
        self.barred: Counter[str] = Counter()
        """The signals from which the dispatcher allows no route."""
        self._signals = plan.signals
        self._journeys = journeys
        self._sections = sections
        self._locking = locking
        self._agenda = agenda
        self._outbox = outbox
        self._lookahead = Lookahead(plan)
        self._on_sight_ms: dict[str, int] = {}
        self._explained: dict[str, str] = {}

    def extend(self, journey: Journey, now_ms: int) -> None:
        """Lock as many further routes as the train needs and can have."""
        while self._needs_more(journey):
            steps = self.itineraries.onward(journey.train, journey.legs[-1].step)
            if not steps or self._is_early(journey, steps[0], now_ms):
                break
            if obstacles := self._choose(journey, steps, now_ms):
                self.wait(journey, obstacles, now_ms)
                return
        journey.waits_for = journey.hold

    def try_lock(self, journey: Journey, step: Step, now_ms: int) -> Obstacle | None:
        """Lock a route for a train, or say what prevents it."""
        footprint = self._footprints.of(step.route)
        signal = step.route.entry
        if signal is not None and self.barred[signal]:
            return barred_signal(signal)
        obstacle = (
            self._locking.obstacle(journey, footprint)
            or self._failed_detection(journey, step, now_ms)
            or self.guard.reserve(journey.train, step, now_ms)
        )
        if obstacle is None:
            self._on_sight_ms.pop(journey.name, None)
            self._explained.pop(journey.name, None)
            self._locking.lock(journey, step, footprint, now_ms)
        return obstacle

    def wait(self, journey: Journey, obstacles: Sequence[Obstacle], now_ms: int) -> None:
        """Try again when any of the obstacles changes."""
        for obstacle in obstacles:
            self._agenda.wait(journey, obstacle)
        self.explain(journey, "; ".join(dict.fromkeys(o.cause for o in obstacles)), now_ms)

    def explain(self, journey: Journey, cause: str, now_ms: int) -> None:
        """Note why a train gets no further, and record it once the train really waits."""
        journey.waits_for = cause
        waits = journey.is_held or journey.stage is not Stage.UNDER_WAY
        if waits and self._explained.get(journey.name) != cause:
            self._explained[journey.name] = cause
            self._outbox.record(now_ms, "waiting", train=journey.name, cause=cause)

    def _needs_more(self, journey: Journey) -> bool:
        last, front = journey.legs[-1], journey.foremost
        if journey.hold or front is None or ends_mission(journey.train, last.step):
            return False
        if journey.first_up_to_m > last.end_m - SAME_PLACE_M:
            return True
        if last.step.route.moving_block:
            return False
        reach_m = self._lookahead.distance_m(journey.train)
        ahead = journey.legs_ahead()
        if not ahead:
            return last.end_m < front.to_m + reach_m or self._is_lineside(last.step.route.exit)
        if self._is_lineside(ahead[0].step.route.entry):
            # What the train reads at the next signal must last until the one after it.
            return last.end_m < ahead[0].end_m + reach_m
        return last.end_m < front.to_m + reach_m

    def _is_lineside(self, signal: str | None) -> bool:
        return signal is not None and self._signals[signal].area.rbc is None

    def _is_early(self, journey: Journey, step: Step, now_ms: int) -> bool:
        """Beyond a stop that is still to be made, only one plain block is set."""
        calls_left = journey.calls_left(now_ms + BEFORE_DEPARTURE_MS)
        last = journey.legs[-1].step
        if calls_left >= last.calls_made:
            return False
        is_plain = not self._footprints.of(step.route).has_junction
        return not (is_plain and last.last_call_m is not None and not self.guard.is_needed)

    def _choose(self, journey: Journey, steps: list[Step], now_ms: int) -> list[Obstacle]:
        """Lock the best route that is free, passing a train that stands, but not one that runs."""
        if len(steps) > 1:
            steps = sorted(steps, key=lambda step: self._has_standing_train(journey, step, now_ms))
        obstacles = []
        for step in steps:
            obstacle = self.try_lock(journey, step, now_ms)
            if obstacle is None:
                return []
            obstacles.append(obstacle)
            if obstacle.kind == "train" and self._is_moving_on(obstacle.name, step):
                break
        return obstacles

    def _has_standing_train(self, journey: Journey, step: Step, now_ms: int) -> bool:
        """Whether a train stands, or is going to, on this track before the next junction."""
        for _ in range(_BLOCKS_SURVEYED):
            for span in self._footprints.of(step.route).spans:
                for name in self._sections.states[span.section.id].in_route:
                    if name != journey.name and self._stands_on(name, span.section.id, now_ms):
                        return True
            onward = self.itineraries.onward(journey.train, step)
            if len(onward) != 1 or self._footprints.of(onward[0].route).has_junction:
                break
            step = onward[0]
        return False

    def _stands_on(self, name: str, section: str, now_ms: int) -> bool:
        other = self._journeys[name]
        if other.is_held or other.stage is not Stage.UNDER_WAY:
            return True
        return any(
            leg.step.last_call_m is not None and leg.step.calls_made > other.calls_left(now_ms)
            for leg in other.legs
            if section in leg.step.route.sections
        )

    def _is_moving_on(self, name: str, step: Step) -> bool:
        """Whether a train runs ahead over the same route, and has its way out of it."""
        other = self._journeys[name]
        return not other.is_held and any(
            leg.step.route is step.route and leg.step.last_call_m is None
            for leg in other.legs[:-1]
            if leg.end_m > other.rear_m
        )

    def _failed_detection(self, journey: Journey, step: Step, now_ms: int) -> Obstacle | None:
        failed = self._sections.failed(self._footprints.of(step.route))
        if not failed:
            return None
        if journey.name not in self._on_sight_ms:
            self._on_sight_ms[journey.name] = now_ms + _ON_SIGHT_AFTER_MS
            self._agenda.attend_at(journey, now_ms + _ON_SIGHT_AFTER_MS)
        if now_ms >= self._on_sight_ms[journey.name]:
            return None
        name = failed[0].section.id
        return Obstacle("section", name, f"section {name} shows occupied with no train in it")
