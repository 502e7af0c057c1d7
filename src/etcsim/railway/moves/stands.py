"""Where a train can be left standing, what it holds there, and what it needs to get there."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, replace
from enum import IntEnum, auto
from typing import Final, NamedTuple

from etcsim.railway.geometry import Lie, Position
from etcsim.railway.moves.itinerary import Itineraries, Step, ends_mission
from etcsim.railway.moves.ties import EXPECTED, Bookings, Ties, is_in_place
from etcsim.railway.plan import TimetabledTrain
from etcsim.railway.signalling.footprint import Footprint, Footprints, Span
from etcsim.railway.signalling.start import SHORT_OF_STOP_M
from etcsim.railway.trackside import Route, Trackside
from etcsim.scenario.model.stock import RollingStock

SHORT_OF_SIGNAL_M: Final = 25.0
"""How much further from a signal than it must a train may come to a stand."""
_PLATFORM_M: Final = 200.0
"""A train whose stop is this near the signal may wait at the stop, and not draw up."""


class Use(IntEnum):
    ROUTE = auto()
    OVERLAP = auto()
    POINTS = auto()


class Claim:
    """The use of a section in one direction, or of flank points in one lie.

    `Stands` makes each only once, so that two that are alike are the same.
    """

    def __init__(self, resource: str, side: bool, use: Use, follows: bool, starts: bool) -> None:
        self.resource, self.side, self.use = resource, side, use
        self.follows = follows
        """In moving block: it may be made behind another train."""
        self.starts = starts
        """It is that of a start route."""

    def is_barred_by(self, held: "Claim") -> bool:
        """The locking rules of the vital interlocking."""
        if self.side != held.side:
            return True
        if held.use is Use.OVERLAP:
            return self.starts and self.use is Use.ROUTE
        return held.use is Use.ROUTE and not self.follows


class _Covered(NamedTuple):
    """A section under a standing train or ahead of it, and the points that are locked with it."""

    claims: tuple[Claim, ...]
    length_m: float


@dataclass(slots=True, eq=False)
class Stand:
    """A train at the end of a step. Trains that are alike and make the same journey share it."""

    train: TimetabledTrain
    stock: RollingStock
    """With the portions that it hauls."""
    step: Step
    footprint: Footprint
    needs: tuple[Claim, ...]
    holds: dict[str, Claim]
    front_m: float
    """How far short of the route's end its front may stand."""
    trail: tuple[_Covered, ...]
    """From the end of the route back to the train's rear, if no train is ahead of it.

    That of a host goes back as far as the train is ever to reach.
    """
    depths_m: dict[str, float]
    """How far the train reaches back into each section of that trail."""
    queue: int | None
    """In moving block, a number for the place where trains queue to leave it."""
    junctions: int
    """How many routes over points or crossings lead here, by the first way found."""
    ties: Ties
    onward: "list[Stand | None] | None" = None


class Stands:
    """Works out each stand when it is first needed."""

    def __init__(
        self,
        trackside: Trackside,
        bookings: Bookings,
        footprints: Footprints,
        itineraries: Itineraries,
    ) -> None:
        self._bookings = bookings
        self._signals = trackside.signals
        self._footprints = footprints
        self._itineraries = itineraries
        self._flank_points = {f.points for route in trackside.routes.values() for f in route.flank}
        self._models: dict[Hashable, TimetabledTrain] = {}
        self._known: dict[Hashable, Stand] = {}
        self._claims: dict[Hashable, Claim] = {}
        self._covers: dict[Span, _Covered] = {}
        self._queues: dict[Position, int] = {}

    def after(self, train: TimetabledTrain, before: Stand | None, step: Step) -> Stand:
        """Where a step takes a train. With no stand before it, the train enters the network."""
        for known in (before.onward or ()) if before else ():
            if known is not None and known.step.route is step.route:
                return known
        model = before.train if before else self._models.setdefault(_likeness(train), train)
        front_m = self._front_m(model, step)
        footprint = self._footprints.of(step.route)
        behind = before.trail if before and step.route.entry is not None else ()
        stock = model.missions[step.mission].stock or model.stock
        longest_m = max(model.length_on(n) for n in range(step.mission, len(model.missions)))
        is_bare = self._bookings.gives_up_route(model, step)
        reach_m = stock.length_m + 2 * SHORT_OF_STOP_M if is_bare else math.inf
        trail, under, depths_m, left_m = [], [], {}, front_m + stock.length_m
        covers = [self._cover(footprint, span) for span in footprint.spans]
        for covered in covers[::-1] + list(behind):
            if left_m <= stock.length_m - longest_m:
                break
            trail.append(covered)
            if 0 < left_m < reach_m + covered.length_m:
                under.append(covered)
                depths_m[covered.claims[0].resource] = min(left_m, covered.length_m)
            left_m -= covered.length_m
        key = (model.id, step.route.id, step.mission, step.calls_made, *trail)
        if key not in self._known:
            needs = [claim for covered in covers for claim in covered.claims]
            overlap = [self._claim_on(footprint, span, Use.OVERLAP) for span in footprint.overlap]
            # In a queue, a train may stand anywhere in its route's moving block.
            held = [] if is_bare else [*overlap, *(claim for claim in needs if claim.follows)]
            held += [claim for covered in under for claim in covered.claims]
            self._known[key] = Stand(
                model,
                stock,
                step,
                footprint,
                needs=(*needs, *overlap),
                holds={claim.resource: claim for claim in held},
                front_m=front_m,
                trail=tuple(trail),
                depths_m=depths_m,
                queue=self._queue_of(step.route),
                junctions=(before.junctions if before else 0) + footprint.has_junction,
                ties=self._bookings.ties(model, step),
            )
        return self._known[key]

    def onward(self, stand: Stand) -> list[Stand | None]:
        """Where a train could go next if the line were empty. None: it leaves the network."""
        if stand.onward is None:
            train, step = stand.train, self._bookings.last_in_place(stand.train, stand.step)
            if not ends_mission(train, step):
                steps = self._itineraries.onward(train, step)
            elif step.mission + 1 < len(train.missions):
                steps = [self._itineraries.start(train, step.mission + 1, step.stop)]
            else:
                steps = []
            stand.onward = [self.after(train, stand, each) for each in steps] or [None]
        return stand.onward

    def expected(self, train: TimetabledTrain) -> Stand:
        """A train that others count on, before it is on the network. It holds nothing."""
        origin = train.missions[0].origin
        steps = [self._itineraries.start(train, 0, each.stop) for each in origin.choices]
        starts = [self.after(train, None, step) for step in steps]
        onward: list[Stand | None] = [self._split_off(it) if origin.host else it for it in starts]
        return replace(
            starts[0], needs=(), holds={}, trail=(), queue=None, ties=EXPECTED, onward=onward
        )

    def _split_off(self, start: Stand) -> Stand:
        """A portion where its host leaves it. One that goes on holds all that the host did."""
        train, footprint = start.train, start.footprint
        mission = train.missions[0]
        body_m = mission.body.length_m
        spans = [it for it in footprint.spans if it.from_m < body_m + SHORT_OF_STOP_M]
        under = tuple(claim for span in spans for claim in self._cover(footprint, span).claims)
        needs = start.needs if mission.goes_on else under
        return replace(
            start,
            needs=needs,
            holds={claim.resource: claim for claim in reversed(needs)},
            front_m=start.step.route.path.length_m - body_m + SHORT_OF_STOP_M,
            depths_m={span.section.id: span.to_m - span.from_m for span in footprint.spans},
            queue=start.queue if mission.goes_on else None,
            ties=self._bookings.ties_at_split(train.id),
            onward=self.onward(start) if is_in_place(train, start.step) else [start],
        )

    def _queue_of(self, route: Route) -> int | None:
        if not route.moving_block:
            return None
        return self._queues.setdefault(route.path.end, len(self._queues))

    def _cover(self, footprint: Footprint, span: Span) -> _Covered:
        covered = self._covers.get(span)
        if covered is None:
            claims = [self._claim_on(footprint, span, Use.ROUTE)]
            claims += self._points_at(footprint.route, span.section.junction)
            covered = self._covers[span] = _Covered(tuple(claims), span.to_m - span.from_m)
        return covered

    def _points_at(self, route: Route, junction: str | None) -> list[Claim]:
        """Points that protect no flank are locked with their section, and need no claim."""
        lies = [it for it in route.points if it[0] == junction and it[0] in self._flank_points]
        lies += [(each.points, each.lie) for each in route.flank if each.protects == junction]
        return [self._claim(f"points {name}", lie is Lie.NORMAL, Use.POINTS) for name, lie in lies]

    def _claim_on(self, footprint: Footprint, span: Span, use: Use) -> Claim:
        starts = footprint.route.entry is None
        return self._claim(span.section.id, span.up, use, footprint.shares(span), starts)

    def _claim(
        self, resource: str, side: bool, use: Use, follows: bool = False, starts: bool = False
    ) -> Claim:
        claim = Claim(resource, side, use, follows, starts)
        return self._claims.setdefault((resource, side, use, follows, starts), claim)

    def _front_m(self, train: TimetabledTrain, step: Step) -> float:
        route = step.route
        front_m = SHORT_OF_SIGNAL_M + (self._signals[route.exit].stand_m if route.exit else 0)
        if step.last_call_m is not None:
            stop_m = route.path.length_m - step.last_call_m + SHORT_OF_STOP_M
            if ends_mission(train, step):
                return stop_m
            if stop_m < _PLATFORM_M:
                return max(front_m, stop_m)
        return front_m


def _likeness(train: TimetabledTrain) -> Hashable:
    journey = tuple((m.route, m.body, *(call.choices for call in m.calls)) for m in train.missions)
    name = train.id if train.couples else ""
    return name, train.stock.length_m, train.stock.integrity_monitoring, journey
