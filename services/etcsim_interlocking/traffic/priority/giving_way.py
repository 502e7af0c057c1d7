"""Holds a train for another, or sends it into a loop."""

from collections import defaultdict
from collections.abc import Mapping
from functools import partial
from typing import Final, NamedTuple

from etcsim.federation.timers import Timers
from etcsim.railway.moves.itinerary import Step
from etcsim_interlocking.traffic.agenda import Agenda, Obstacle
from etcsim_interlocking.traffic.journey import Journey, Stage
from etcsim_interlocking.traffic.priority import rules
from etcsim_interlocking.traffic.priority.clash import (
    Clash,
    Loss,
    can_pass,
    clash,
    is_booked_second,
)
from etcsim_interlocking.traffic.priority.forecast import HORIZON_S, Forecast, Surroundings
from etcsim_interlocking.traffic.priority.way import Way

_REVIEW_MS: Final = 10_000
_LOOP_COSTS_S: Final = 30.0
"""About what a train loses behind another that slows down for a loop."""


class Decision(NamedTuple):
    """That a train is to let another go first."""

    other: str
    cause: str
    is_free: bool = False
    """It is not expected to lose any time by it."""

    @property
    def obstacle(self) -> Obstacle:
        return Obstacle(self.cause, (("train", self.other),))


class GivingWay:
    """It does nothing where all trains have one priority, and at most one has a time to keep."""

    def __init__(
        self,
        journeys: Mapping[str, Journey],
        surroundings: Surroundings,
        agenda: Agenda,
        timers: Timers,
    ) -> None:
        self._journeys = journeys
        self._surroundings = surroundings
        self._agenda = agenda
        self._booked = {name for name, each in journeys.items() if rules.is_booked(each.train)}
        priorities = {journey.train.priority for journey in journeys.values()}
        self._timed = {it for it in self._booked if rules.has_time_to_keep(journeys[it].train)}
        """Only these can be booked before or after one another."""
        self._is_needed = len(priorities) > 1 or len(self._timed) > 1
        self._top_priority = min(priorities, default=0)
        self._forecasts: dict[Journey, Forecast] = {}
        self._users: defaultdict[str, list[Forecast]] = defaultdict(list)
        """For each section, the trains whose ways lead over it."""
        self._stands: dict[Journey, frozenset[str]] = {}
        """Where each train that gives way is to wait."""
        self._since_ms: dict[tuple[str, int, float], int] = {}
        self._review_ms: dict[Journey, int] = {}
        for journey in journeys.values() if self._is_needed else ():
            known_ms = max(journey.train.depart_ms - int(1000 * HORIZON_S), 0)
            timers.at(known_ms, partial(self.follow, journey))

    def follow(self, journey: Journey, now_ms: int) -> None:
        """Keep a train's forecast in step with it."""
        if not self._is_needed:
            return
        forecast = self._forecasts.get(journey)
        before = forecast.way if forecast else None
        if journey.stage is Stage.LEFT:
            if forecast:
                self._file(self._forecasts.pop(journey), before, None)
            return
        if forecast is None:
            forecast = self._forecasts[journey] = Forecast(journey, self._surroundings, now_ms)
        forecast.follow(now_ms)
        if forecast.way is not before:
            self._file(forecast, before, forecast.way)

    def wait(self, journey: Journey, now_ms: int) -> Decision | None:
        """Whether a train is to put off asking for its next route, or its start route."""
        decision = self._decide(journey, now_ms) if self._is_needed else None
        if decision is not None:
            self._since_ms.setdefault(_place(journey), now_ms)
            if self._review_ms.get(journey, 0) <= now_ms:
                self._review_ms[journey] = now_ms + _REVIEW_MS
                self._agenda.attend_at(journey, now_ms + _REVIEW_MS)
        if decision is None:
            self._stands.pop(journey, None)
        elif not journey.gives_way_to:
            self._agenda.changed("train", journey.name, now_ms)
        journey.gives_way_to = decision.other if decision else ""
        return decision

    def loop(self, journey: Journey, now_ms: int) -> tuple[Step, Decision] | None:
        """Another route than its best, on which a train can wait off a more important one's way."""
        if not self._is_needed:
            return None
        ours = self._forecasts[journey]
        way, first = ours.way, ours.locked
        options = way.routes[first].options
        plain = way.siding(options[0])
        beyond = range(first + 1, len(way.routes))
        exit_ = next((n for n in beyond if way.routes[n].footprint.has_junction), None)
        if exit_ is None:
            return None
        for theirs in self._rivals(ours, first, now_ms, by_priority_only=True):
            other = theirs.journey
            clear = [step for step in options if _keeps_off(theirs, way.siding(step).stand)]
            if not clear or clear[0] is options[0] or not (after := clash(ours, exit_, theirs)):
                continue
            before = clash(ours, first, theirs, first + 1)
            lost_s = max(before.theirs.late_s if before else 0.0, 0.0) + _LOOP_COSTS_S
            saved = Loss(after.theirs.whole_s - lost_s, after.theirs.late_s - lost_s)
            end_m = way.routes[exit_].start_m
            is_as_booked = after.ours.late_s <= 0 and ours.spare_s(end_m) is not None
            if is_as_booked and self._is_on_time(theirs, plain.stand):
                continue
            gain = after._replace(theirs=saved, is_booked_second=False)
            if self._reason(journey, other, gain, now_ms):
                cause = f"it takes route {clear[0].route.id} to let {other.name} past"
                return clear[0], Decision(other.name, cause)
        return None

    def _decide(self, journey: Journey, now_ms: int) -> Decision | None:
        self.follow(journey, now_ms)
        ours = self._forecasts[journey]
        first = ours.locked
        if first and not ours.way.routes[first].footprint.has_junction:
            return None
        stand = self._stands[journey] = ours.way.stand(journey.spans)
        rivals = self._rivals(ours, first, now_ms, by_priority_only=False)
        for theirs in rivals:
            other = theirs.journey
            has_priority = other.train.priority < journey.train.priority
            if not (has_priority or is_booked_second(ours, first, theirs)):
                continue
            found = clash(ours, first, theirs)
            reason = found and self._reason(journey, other, found, now_ms)
            if found and reason and self._can_come(theirs, ours, first):
                until_s = now_ms / 1000 + found.ours.whole_s
                if not any(self._is_shut_out(each, stand, other, until_s) for each in rivals):
                    cause = f"it gives way to {other.name}, which {reason}"
                    return Decision(other.name, cause, is_free=found.ours.whole_s <= 0)
        return None

    def _rivals(
        self, ours: Forecast, first: int, now_ms: int, *, by_priority_only: bool
    ) -> list[Forecast]:
        """The trains that are to come over a route, and that may have a claim to go first."""
        journey = ours.journey
        by_order = not by_priority_only and journey.name in self._timed
        if not by_order and journey.train.priority == self._top_priority:
            return []
        found: dict[Forecast, int] = {}
        judged = {ours}
        for our_use in ours.way.uses_on[first]:
            section = our_use.section.id
            for theirs in self._users[section]:
                other = theirs.journey
                has_claim = other.train.priority < journey.train.priority or (
                    by_order and other.name in self._booked
                )
                if not has_claim or theirs in judged:
                    continue
                if not _is_coming(other, journey):
                    judged.add(theirs)
                elif (use := theirs.use_of(section)) and use.number >= theirs.locked:
                    judged.add(theirs)
                    found[theirs] = other.train.priority
        ours.update(now_ms)
        for forecast in found:
            forecast.update(now_ms)
        return sorted(found, key=found.__getitem__)

    def _reason(self, journey: Journey, other: Journey, found: Clash, now_ms: int) -> str | None:
        return rules.reason_to_wait(
            other.train.priority - journey.train.priority,
            found,
            (now_ms - self._since_ms.get(_place(journey), now_ms)) / 1000,
            are_booked=journey.name in self._booked and other.name in self._booked,
            has_begun=journey.gives_way_to == other.name,
        )

    def _can_come(self, theirs: Forecast, ours: Forecast, first: int) -> bool:
        """Whether a train can get past all that wait for it, and waits for none of them."""
        other, waiting = theirs.journey, {ours.journey}
        while other.gives_way_to and other not in waiting:
            waiting.add(other)
            other = self._journeys[other.gives_way_to]
        if other in waiting:
            return False
        taken = self._stands[ours.journey]
        for span in ours.way.routes[first].footprint.spans:
            for each in self._users[span.section.id]:
                if each is not theirs and each.journey.gives_way_to:
                    taken |= self._stands.get(each.journey, frozenset())
        return can_pass(theirs, self._stands[ours.journey]) and can_pass(theirs, taken)

    def _is_shut_out(
        self, each: Forecast, stand: frozenset[str], other: Journey, until_s: float
    ) -> bool:
        """Whether to wait for one train would hold another that matters as much."""
        if each.journey.train.priority > other.train.priority or can_pass(each, stand):
            return False
        uses = (use for section in stand if (use := each.use_of(section)))
        from_m = min(each.way.routes[use.number].start_m for use in uses)
        spare_s = max(each.spare_s(from_m) or 0.0, 0.0)
        return each.needed_s(from_m) + spare_s + rules.HINDERED_S < until_s

    @staticmethod
    def _is_on_time(theirs: Forecast, sections: frozenset[str]) -> bool:
        places_m = [use.to_m for section in sections if (use := theirs.use_of(section))]
        spare_s = theirs.spare_s(max(places_m)) if places_m else None
        return spare_s is not None and spare_s > -rules.HINDERED_S

    def _file(self, forecast: Forecast, before: Way | None, after: Way | None) -> None:
        for section in before.uses if before else ():
            self._users[section].remove(forecast)
        for section in after.uses if after else ():
            self._users[section].append(forecast)


def _place(journey: Journey) -> tuple[str, int, float]:
    return journey.name, journey.mission, journey.legs[-1].end_m if journey.legs else 0.0


def _keeps_off(theirs: Forecast, sections: frozenset[str]) -> bool:
    return not any(theirs.use_of(section) for section in sections)


def _is_coming(other: Journey, journey: Journey) -> bool:
    """Whether a train is worth waiting for.

    One that stands for traffic may stand for this very train. That is harmless only while this one
    is still drawing up, or is not yet on the network.
    """
    if other.hold:
        return False
    is_outside = journey.stage is Stage.DUE and not journey.mission
    is_harmless = is_outside or (journey.stage is Stage.UNDER_WAY and journey.is_running)
    if other.is_held:
        return is_harmless and (other.waits_for_traffic or bool(other.behind))
    if other.stage is Stage.DUE and other.waits_for:
        return is_outside
    return is_harmless or journey.name not in other.kept_back_by
