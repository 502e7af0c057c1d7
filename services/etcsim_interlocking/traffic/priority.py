"""Holds a train before a junction, so that a more important one can join the line in front of it.

Giving way only puts off the request for a route, and every request still passes the deadlock
guard, which is sound in whatever order trains ask. The wait itself cannot last: it ends when the
other train is held, and after `_LONGEST_WAIT_S` in any case.
"""

from collections.abc import Iterator, Mapping
from itertools import chain
from typing import Final

from etcsim.railway.trackside import Trackside
from etcsim.units import KMH
from etcsim.wire.v1.trackside_pb2 import TrainProgress
from etcsim_interlocking.traffic.agenda import Agenda, Obstacle
from etcsim_interlocking.traffic.itinerary import Itineraries, Step
from etcsim_interlocking.traffic.journey import Journey, Stage
from etcsim_interlocking.vital.footprint import Footprints

_LONGEST_WAIT_S: Final = 600.0
_HEADWAY_S: Final = 150.0
"""A train that comes closer than this behind another, start included, is taken to be hindered."""
_STOP_S: Final = 90.0
"""What a stop is taken to cost, unless its booked departure is later."""
_HORIZON_S: Final = 1800.0
_REVIEW_MS: Final = 20_000


class Priorities:
    """Foresees, from line speeds and booked times, which train would hinder which."""

    def __init__(
        self,
        trackside: Trackside,
        journeys: Mapping[str, Journey],
        footprints: Footprints,
        itineraries: Itineraries,
        agenda: Agenda,
    ) -> None:
        self._speeds_ms = trackside.network.speeds_ms
        self._footprints = footprints
        self._itineraries = itineraries
        self._agenda = agenda
        self._by_priority = sorted(journeys.values(), key=lambda journey: journey.train.priority)
        self._since_ms: dict[tuple[str, int, float], int] = {}
        self._review_ms: dict[str, int] = {}

    def obstacles(self, journey: Journey, step: Step, now_ms: int) -> list[Obstacle]:
        """The train that this one is to let past before it takes a step, if there is one."""
        for other in self._by_priority:
            if other.train.priority >= journey.train.priority:
                break
            is_coming = other.stage is Stage.UNDER_WAY and not (other.is_held or other.hold)
            if is_coming and self._would_hinder(journey, step, other, now_ms):
                return self._give_way(journey, other, now_ms)
        return []

    def _give_way(self, journey: Journey, to: Journey, now_ms: int) -> list[Obstacle]:
        since_ms = self._since_ms.setdefault(
            (journey.name, journey.mission, journey.legs[-1].end_m), now_ms
        )
        if now_ms - since_ms >= 1000 * _LONGEST_WAIT_S:
            return []
        if self._review_ms.get(journey.name, 0) <= now_ms:
            self._review_ms[journey.name] = now_ms + _REVIEW_MS
            self._agenda.attend_at(journey, now_ms + _REVIEW_MS)
        return [Obstacle(f"it gives way to {to.name}, which has priority", (("train", to.name),))]

    def _would_hinder(self, journey: Journey, step: Step, other: Journey, now_ms: int) -> bool:
        """Whether the other can pass this train, joins its way next, and would catch it up."""
        if not other.legs or not self._footprints.of(step.route).has_junction:
            return False
        front_m = max(other.foremost.to_m if other.foremost else 0.0, other.rear_m)
        locked = [leg.step for leg in other.legs if leg.end_m > front_m]
        taken = {span.section.id for span in journey.spans}
        onward = self._onward(other, other.legs[-1].step, taken)
        theirs = self._passing_times(other, chain(locked, onward), now_ms)
        for count, (their_step, their_s) in enumerate(theirs):
            if their_s > _LONGEST_WAIT_S or their_step.route.entry == step.route.entry:
                return False
            if count >= len(locked) and their_step.route.exit == step.route.exit:
                break
        else:
            return False
        way = chain([step], self._onward(journey, step, set()))
        ours = self._passing_times(journey, way, now_ms)
        for (own, own_s), (each, each_s) in zip(
            ours, chain([(their_step, their_s)], theirs), strict=False
        ):
            if own.route.exit != each.route.exit or own_s > _HORIZON_S:
                return False
            if each_s < own_s + _HEADWAY_S:
                return True
        return False

    def _onward(self, journey: Journey, step: Step, taken: set[str]) -> Iterator[Step]:
        """The likeliest steps that follow, as far as they can keep off those sections."""
        while free := [
            each
            for each in self._itineraries.onward(journey.train, step)
            if taken.isdisjoint(each.route.sections)
        ]:
            step = free[0]
            yield step

    def _passing_times(
        self, journey: Journey, steps: Iterator[Step], now_ms: int
    ) -> Iterator[tuple[Step, float]]:
        """Each step, with the seconds from now at which the train is through with it."""
        calls, made = journey.train.missions[journey.mission].calls, journey.calls_left(now_ms)
        top_ms, time_s = journey.train.stock.max_speed_kmh * KMH, 0.0
        if journey.progress.state == TrainProgress.STATE_DWELLING:
            time_s = max(journey.progress.until_ms - now_ms, 0) / 1000
            made = journey.calls_left(max(journey.progress.until_ms, now_ms))
        for step in steps:
            path = step.route.path
            line_ms = max(speed_ms for _, speed_ms in self._speeds_ms.on_path(path))
            time_s += path.length_m / min(top_ms, line_ms)
            for call in calls[made : min(step.calls_made, len(calls) - 1)]:
                time_s = max(
                    time_s + (0 if call.passes else _STOP_S), (call.depart_ms - now_ms) / 1000
                )
            made = max(made, step.calls_made)
            yield step, time_s
