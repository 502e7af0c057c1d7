"""Route setting: when a train needs its next route, and which one it gets."""

from collections.abc import Mapping, Sequence
from typing import Final

from etcsim.federation.outbox import Outbox
from etcsim.railway.moves.itinerary import Itineraries, Step, ends_mission
from etcsim.railway.signalling.footprint import Footprints
from etcsim.railway.trackside import Trackside
from etcsim_interlocking.traffic.agenda import Agenda, Obstacle, at_signal
from etcsim_interlocking.traffic.allocation import Allocation
from etcsim_interlocking.traffic.deadlock.guard import DeadlockGuard
from etcsim_interlocking.traffic.journey import Journey, Stage
from etcsim_interlocking.traffic.lookahead import Lookahead
from etcsim_interlocking.traffic.manual import ManualControl
from etcsim_interlocking.traffic.priority.giving_way import Decision, GivingWay
from etcsim_interlocking.traffic.requests import RouteRequests

BEFORE_DEPARTURE_MS: Final = 15_000
"""How long before a train leaves a stop its way through the junction ahead is set."""
_BLOCKS_SURVEYED: Final = 8
"""How many plain blocks of a parallel track are searched for a train that stands there."""


class RouteSetting:
    """Sets routes just far enough ahead of each train for it to keep its speed."""

    def __init__(
        self,
        trackside: Trackside,
        journeys: Mapping[str, Journey],
        footprints: Footprints,
        itineraries: Itineraries,
        lookahead: Lookahead,
        requests: RouteRequests,
        allocation: Allocation,
        guard: DeadlockGuard,
        manual: ManualControl,
        giving_way: GivingWay,
        agenda: Agenda,
        outbox: Outbox,
    ) -> None:
        self._signals = trackside.signals
        self._journeys = journeys
        self._footprints = footprints
        self._itineraries = itineraries
        self._lookahead = lookahead
        self._requests = requests
        self._allocation = allocation
        self._guard = guard
        self._manual = manual
        self._agenda = agenda
        self._outbox = outbox
        self._giving_way = giving_way
        self._explained: dict[str, tuple[str, float]] = {}

    def extend(self, journey: Journey, now_ms: int) -> None:
        """Lock as many further routes as the train needs and can have."""
        while self._needs_more(journey):
            last = journey.legs[-1].step
            steps, signal = self._itineraries.onward(journey.train, last), last.route.exit or ""
            if preset := self._manual.preset(signal):
                obstacles = self._requests.take_over(journey, preset, now_ms)
            elif not steps or self._is_early(journey, steps[0], now_ms):
                break
            elif self._manual.is_automatic(signal):
                if self.gives_way(journey, now_ms):
                    return
                obstacles = self._choose(journey, steps, now_ms)
            else:
                obstacles = [
                    at_signal(signal, f"automatic route setting is off at signal {signal}")
                ]
            if obstacles:
                journey.gives_way_to = ""
                self.wait(journey, obstacles, now_ms)
                return
        journey.waits_for, journey.waits_for_traffic = journey.hold, False
        journey.gives_way_to, journey.kept_back_by = "", ()

    def gives_way(self, journey: Journey, now_ms: int) -> bool:
        """Have a train wait if another is to go first, and say whether it does."""
        decision = self._giving_way.wait(journey, now_ms)
        if decision is not None:
            if not decision.is_free:  # It may lose time, though it never stands.
                self._record_wait(journey, decision.cause, now_ms)
            self.wait(journey, [decision.obstacle], now_ms)
        return decision is not None

    def wait(self, journey: Journey, obstacles: Sequence[Obstacle], now_ms: int) -> None:
        """Try again when any of the obstacles changes."""
        for obstacle in obstacles:
            self._agenda.wait(journey, obstacle)
        watched = [each for obstacle in obstacles for each in obstacle.watched]
        journey.waits_for_traffic = any(kind in ("train", "order") for kind, _ in watched)
        journey.kept_back_by = tuple([name for kind, name in watched if kind == "order"])
        self.explain(journey, "; ".join({each.cause: None for each in obstacles}), now_ms)

    def explain(self, journey: Journey, cause: str, now_ms: int) -> None:
        """Note why a train gets no further, and record it once the train really waits."""
        journey.waits_for = cause
        if journey.is_held or journey.stage is not Stage.UNDER_WAY:
            self._record_wait(journey, cause, now_ms)

    def _record_wait(self, journey: Journey, cause: str, now_ms: int, other: str = "") -> None:
        wait = (cause, journey.legs[-1].end_m if journey.legs else 0.0)
        if self._explained.get(journey.name) != wait:
            self._explained[journey.name] = wait
            other = other or journey.gives_way_to
            detail = {"held_by": other} if other else {}
            self._outbox.record(now_ms, "waiting", train=journey.name, cause=cause, **detail)

    def _needs_more(self, journey: Journey) -> bool:
        last, front = journey.legs[-1], journey.foremost
        if journey.hold or front is None or ends_mission(journey.train, last.step):
            return False
        if journey.is_first:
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
        """Beyond a stop that is still to be made, one plain block is set if no train opposes."""
        calls_left = journey.calls_left(now_ms + BEFORE_DEPARTURE_MS)
        last = journey.legs[-1].step
        if calls_left >= last.calls_made:
            return False
        if last.last_call_m is None or self._footprints.of(step.route).has_junction:
            return True
        return self._guard.is_opposed(journey.train, step)

    def _choose(self, journey: Journey, steps: list[Step], now_ms: int) -> list[Obstacle]:
        """Lock the best route that is free, passing a train that stands, but not one that runs."""
        loop: tuple[Step, Decision] | None = None
        if len(steps) > 1:
            loop = self._giving_way.loop(journey, now_ms)
            ranked = [
                (
                    self._has_standing_train(journey, step, now_ms),
                    self._guard.is_for_opposing_trains(journey.train, step),
                    loop is not None and step != loop[0],
                    number,
                )
                for number, step in enumerate(steps)
            ]
            steps = [steps[number] for _, _, _, number in sorted(ranked)]
        obstacles = []
        for step in steps:
            obstacle = self._needless_passing(journey, step, now_ms) if len(steps) > 1 else None
            obstacle = obstacle or self._requests.lock(journey, step, now_ms)
            if obstacle is None:
                if loop is not None and step == loop[0]:
                    self._record_wait(journey, loop[1].cause, now_ms, loop[1].other)
                return []
            obstacles.append(obstacle)
            if obstacle.train and self._is_moving_on(obstacle.train, step, now_ms):
                break
        return obstacles

    def _needless_passing(self, journey: Journey, step: Step, now_ms: int) -> Obstacle | None:
        """Two trains that wait side by side for the same line would shut out opposing ones."""
        for name in self._guard.drawn_up_beside(journey.train, step):
            if not _is_detained(self._journeys[name], now_ms):
                cause = f"route {step.route.id} is kept for opposing trains while {name} is ahead"
                return Obstacle(cause, (("train", name), ("order", name), ("order", journey.name)))
        return None

    def _has_standing_train(self, journey: Journey, step: Step, now_ms: int) -> bool:
        """Whether a train stands, or is going to, on this track before the next junction."""
        for _ in range(_BLOCKS_SURVEYED):
            for span in self._footprints.of(step.route).spans:
                for other, _ in self._allocation.routed_over(span.section.id):
                    if other is not journey and _stands_on(other, span.section.id, now_ms):
                        return True
            onward = self._itineraries.onward(journey.train, step)
            if len(onward) != 1 or self._footprints.of(onward[0].route).has_junction:
                break
            step = onward[0]
        return False

    def _is_moving_on(self, name: str, step: Step, now_ms: int) -> bool:
        """Whether a train runs ahead over the same route, and has its way out of it.

        One that is drawing out of a platform counts, unless the follower is to stop there too:
        it cannot be passed any more, and the way through a loop would only cost time.
        """
        other = self._journeys[name]
        calls_left = other.calls_left(now_ms) if step.last_call_m is None else 0
        return not other.is_held and any(
            leg.step.route is step.route
            and (leg.step.last_call_m is None or leg.step.calls_made <= calls_left)
            for leg in other.legs[:-1]
            if leg.end_m + leg.step.route.overlap.length_m > other.rear_m
        )


def _is_detained(other: Journey, now_ms: int) -> bool:
    """Whether a train is to stand for a reason of its own, and not just for the traffic ahead."""
    if other.hold or other.gives_way_to or other.stage is not Stage.UNDER_WAY:
        return True
    if other.train.missions[-1].calls[-1].host:
        return True  # It lets the train that it is to join go first.
    has_call = other.legs[-1].step.calls_made > other.calls_left(now_ms + BEFORE_DEPARTURE_MS)
    return has_call or (other.is_held and not other.waits_for_traffic)


def _stands_on(other: Journey, section: str, now_ms: int) -> bool:
    if other.is_held or other.stage is not Stage.UNDER_WAY:
        return True
    return any(
        leg.step.last_call_m is not None and leg.step.calls_made > other.calls_left(now_ms)
        for leg in other.legs
        if section in leg.step.route.sections
    )
