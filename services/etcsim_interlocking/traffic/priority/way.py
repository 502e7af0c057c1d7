"""The routes that a train has, and those that it is likely to be given."""

import math
from collections.abc import Iterator, Sequence
from typing import Final, NamedTuple

from etcsim.railway.moves.itinerary import Itineraries, Step, ends_mission
from etcsim.railway.plan import TimetabledTrain
from etcsim.railway.signalling.footprint import Footprint, Footprints, Span
from etcsim_interlocking.traffic.journey import Leg

_BLOCKS_BESIDE: Final = 8
"""A parallel track is followed for this many plain blocks."""
_SHORT_OF_SIGNAL_M: Final = 30.0
"""About where a train comes to a stand."""


class Planned:
    """A route on a way."""

    def __init__(
        self, step: Step, footprint: Footprint, start_m: float, options: list[Step]
    ) -> None:
        self.step, self.footprint = step, footprint
        self.start_m = start_m
        self.end_m: float = start_m + step.route.path.length_m
        self.options = options
        """The steps that could be taken here, if it is not yet locked. Its own is the first."""


class Use:
    """A section on a way."""

    def __init__(self, span: Span, number: int, route_m: float) -> None:
        self.section = span.section
        self.from_m, self.to_m, self.up = span.from_m + route_m, span.to_m + route_m, span.up
        self.number = number
        """That of its route, in `Way.routes`."""
        self.route_m = route_m
        """Where that route begins."""


class Siding(NamedTuple):
    """The plain track that a step leads onto, up to the next junction."""

    sections: frozenset[str]
    stand: frozenset[str]
    """Those that the train takes up when it waits at the far end."""


class Way:
    """Distances are those of the train's `Journey`."""

    def __init__(
        self,
        train: TimetabledTrain,
        mission: int,
        legs: Sequence[Leg],
        reach_m: float,
        itineraries: Itineraries,
        footprints: Footprints,
    ) -> None:
        self.train, self.mission = train, mission
        self._itineraries = itineraries
        self._footprints = footprints
        self._sidings: dict[tuple[str, int], Siding] = {}
        self.routes = [Planned(leg.step, leg.footprint, leg.start_m, []) for leg in legs]
        if not legs:
            self._add([itineraries.start(train, mission)], 0.0)
        to_m, self._is_whole = self.routes[-1].end_m + reach_m, False
        while self.routes[-1].end_m < to_m and not self._is_whole:
            last = self.routes[-1]
            if options := itineraries.onward(train, last.step):
                self._add(options, last.end_m)
            self._is_whole = not options
        last = self.routes[-1]
        self.last_stop_m = last.start_m + (last.step.last_call_m or math.inf)
        if not ends_mission(train, last.step):
            self.last_stop_m = math.inf
        self.uses_on = [
            [Use(span, number, route.start_m) for span in route.footprint.spans]
            for number, route in enumerate(self.routes)
        ]
        """By the number of the route."""
        self.uses: dict[str, list[Use]] = {}
        """By section."""
        for uses in self.uses_on:
            for use in uses:
                self.uses.setdefault(use.section.id, []).append(use)
        self._numbers = {(r.step.route.id, r.start_m): n for n, r in enumerate(self.routes)}

    def number_of(self, leg: Leg) -> int:
        """Where a locked route is in `routes`."""
        return self._numbers[leg.step.route.id, leg.start_m]

    def goes_on_from(self, leg: Leg, reach_m: float) -> bool:
        """Whether it foresaw a train's last route, and has as much as is needed beyond it."""
        number = self._numbers.get((leg.step.route.id, leg.start_m))
        if number is None or (
            number + 1 < len(self.routes) and not self.routes[number + 1].options
        ):
            return False
        return self._is_whole or self.routes[-1].end_m > leg.end_m + reach_m

    def use_of(self, section: str, rear_m: float) -> Use | None:
        """The next, for a train whose rear has come that far."""
        if uses := self.uses.get(section):
            for use in uses:
                if use.to_m > rear_m:
                    return use
        return None

    def siding(self, step: Step) -> Siding:
        key = (step.route.id, step.calls_made)
        siding = self._sidings.get(key)
        if siding is None:
            spans = [span for each in self._plain_from(step) for span in each.spans]
            sections = frozenset(span.section.id for span in spans)
            siding = self._sidings[key] = Siding(sections, self.stand(spans))
        return siding

    def stand(self, spans: list[Span]) -> frozenset[str]:
        """The sections under the train when it waits at the end of these."""
        left_m, sections = self.train.stock.length_m + _SHORT_OF_SIGNAL_M, []
        for span in reversed(spans):
            if left_m <= 0:
                break
            sections.append(span.section.id)
            left_m -= span.to_m - span.from_m
        return frozenset(sections)

    def _plain_from(self, step: Step) -> Iterator[Footprint]:
        for _ in range(_BLOCKS_BESIDE):
            yield self._footprints.of(step.route)
            onward = self._itineraries.onward(self.train, step)
            if len(onward) != 1 or self._footprints.of(onward[0].route).has_junction:
                return
            step = onward[0]

    def _add(self, options: list[Step], start_m: float) -> None:
        step = options[0]
        self.routes.append(Planned(step, self._footprints.of(step.route), start_m, options))
