"""Keeps trains apart in moving block, and lets new ones in between them."""

from collections.abc import Callable
from itertools import takewhile

from etcsim.federation.outbox import Outbox
from etcsim.federation.timers import Timers
from etcsim.federation.topology import INTERLOCKING
from etcsim.language.packets import PositionReport
from etcsim.railway.geometry import Position, Stretch
from etcsim.railway.trackside import Trackside
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.interlocking_rbc_pb2 import ClearanceRequest, RearReport, SectionState
from etcsim_rbc.claims import Claims
from etcsim_rbc.hybrid.area import HybridArea
from etcsim_rbc.location import Location
from etcsim_rbc.parted import Named, PartedRears
from etcsim_rbc.train import SupervisedTrain
from etcsim_rbc.way import Way


class Occupancy:
    """Moves each train's claim, and has those that wait behind it looked at again.

    In hybrid Level 3, the states of the sub-sections keep trains further apart than their claims.
    """

    def __init__(
        self,
        trackside: Trackside,
        rbc: str,
        attend: Callable[[SupervisedTrain, int], None],
        timers: Timers,
        outbox: Outbox,
    ) -> None:
        self.now_ms = 0
        """The time of the message that the RBC is handling."""
        self._is_needed = any(section.moving_block for section in trackside.sections.values())
        is_hybrid = self._is_needed and trackside.engineering.hybrid_level_3
        self._hybrid = HybridArea(trackside, rbc, timers, outbox) if is_hybrid else None
        self._attend = attend
        self._outbox = outbox
        self._claims = Claims()
        self._rears = PartedRears(trackside)
        self._waiting: dict[str, dict[SupervisedTrain, None]] = {}
        self._entrances: dict[str, Position] = {}
        """Where the rear of each train that waits to be admitted is to stand."""

    def first_ahead(
        self, train: SupervisedTrain, way: Way, to_m: float
    ) -> tuple[float, str] | None:
        """Where another train's claim begins, short of `to_m`. The train is told when it moves."""
        if not self._is_needed:
            return None
        stretches = way.own_track(train.visit.claim.to_m, to_m)
        nearest = self._claims.first(stretches, train.name, way.joins)
        if self._entrances:
            found = [nearest, *self._entrances_on(stretches, train.name)]
            nearest = min(filter(None, found), default=None)
        if self._rears.places:
            found = [nearest, *_met(self._rears.places, stretches)]
            nearest = min(filter(None, found), default=None)
        if self._hybrid is not None:
            to_m = to_m if nearest is None else nearest[0]
            nearest = self._hybrid.first_ahead(train, way, train.visit.claim.to_m, to_m) or nearest
        if nearest is not None:
            self._waiting.setdefault(nearest[1], {})[train] = None
        return nearest

    def is_waiting(self, train: SupervisedTrain, behind: str | None) -> bool:
        """Whether a train was last found to be behind that one, which has not moved since.

        In hybrid Level 3 its own movement, or a timer, may let it go on too.
        """
        return self._hybrid is None and train in self._waiting.get(behind or "", ())

    def admit(
        self, train: SupervisedTrain, way: Way, front_m: float, request: ClearanceRequest
    ) -> str | None:
        """Claim the place where a mission begins, or name a train that has a claim there.

        Until the place is free, trains that have not reached it are held short of it, and those
        that are due later do not enter there.
        """
        to_m, is_there = request.to_m, bool(way.mission) or request.uncoupled
        if is_there:
            self.put_down(train, way, front_m, front_m)
        place = way.own_track(way.rear_m, to_m)
        if self._hybrid is not None and not is_there:
            place = self._hybrid.whole(place)
        found = self._claims.first(place, train.name, request.portion) or self._rears.beside(place)
        if found is None and not is_there:
            earlier = list(takewhile(lambda name: name != train.name, self._entrances))
            found = next((it for it in self._entrances_on(place, "") if it[1] in earlier), None)
        if found is not None:
            self._entrances[train.name] = place[0][1].start
            self._waiting.setdefault(found[1], {})[train] = None
            return found[1]
        self._entrances.pop(train.name, None)
        self.put_down(train, way, front_m, to_m)
        return None

    def extend(self, train: SupervisedTrain, way: Way, to_m: float) -> None:
        """Claim track that has been found free, or that is to be swept."""
        claim = train.visit.claim
        if to_m > claim.to_m:
            claim.to_m = to_m
            if self._is_needed:
                self._claims.enter(claim, way)
        if self._hybrid is not None:
            self._hybrid.authorise(train, way, self.now_ms)

    def follow_way(self, train: SupervisedTrain, way: Way, now_ms: int) -> None:
        """The interlocking has proved track clear ahead of the train, or behind it."""
        claim = train.visit.claim
        claim.to_m = min(max(claim.to_m, way.clear_m), way.end.danger_m)
        claim.from_m = max(claim.from_m, way.rear_m)
        if self._is_needed and (claim.from_m < claim.to_m or claim.pieces):
            self._claims.enter(claim, way)
        if self._hybrid is not None:
            self._hybrid.follow_way(train, way, now_ms)
        self.wake(train, now_ms)

    def follow_report(
        self, train: SupervisedTrain, way: Way, report: PositionReport, at: Location, now_ms: int
    ) -> None:
        """A train has said where it is."""
        if self._hybrid is not None:
            self._hybrid.follow_report(train, way, report, at, now_ms)
        if at.confirmed_rear_m is not None:
            self._follow_rear(train, way, at.confirmed_rear_m, now_ms)
        if self._hybrid is not None:
            self.wake(train, now_ms)

    def detect(self, state: SectionState, named: Named, now_ms: int) -> list[SupervisedTrain]:
        """Take word of a section. Returns the trains that no longer need to sweep it."""
        for name in self._rears.follow(state, named):
            self._wake(name, now_ms)
        if self._hybrid is None:
            return []
        trains = self._hybrid.detect(state.section, now_ms, occupied=state.occupied)
        relieved = [train for train in trains if self._hybrid.lift_on_sight(train)]
        for train in trains:
            self.wake(train, now_ms)
        return relieved

    def expect_report(self, train: SupervisedTrain, now_ms: int) -> None:
        """Its driver has asked to go on without an authority."""
        if self._hybrid is not None:
            self._hybrid.expect_report(train, now_ms)

    def go_down(self, now_ms: int) -> None:
        """Every connection is lost."""
        if self._hybrid is not None:
            self._hybrid.lose_connections(now_ms)

    def forget(self, train: SupervisedTrain, now_ms: int, *, has_gone: bool) -> None:
        """The train has ended its mission, or `has_gone` from this RBC's area."""
        self._claims.strike_out(train.visit.claim)
        if self._hybrid is not None:
            is_whole = not self._rears.has_one_of(train.name)
            self._hybrid.remove(train, now_ms, has_gone=has_gone and is_whole)

    def wake(self, train: SupervisedTrain, now_ms: int) -> None:
        """Look again at those that wait for a train."""
        self._wake(train.name, now_ms)

    def _wake(self, name: str, now_ms: int) -> None:
        for waiting in self._waiting.pop(name, ()):
            self._attend(waiting, now_ms)

    def put_down(self, train: SupervisedTrain, way: Way, front_m: float, to_m: float) -> None:
        """Claim the place where a train stands, and the track up to `to_m`."""
        if self._hybrid is not None:
            self._hybrid.put_down(train, way, front_m, self.now_ms)
        self.extend(train, way, to_m)

    def _follow_rear(self, train: SupervisedTrain, way: Way, rear_m: float, now_ms: int) -> None:
        """The train has confirmed that all of it is beyond `rear_m`."""
        claim = train.visit.claim
        if rear_m > claim.from_m:
            claim.from_m = rear_m
            if self._is_needed:
                self._claims.enter(claim, way)
                self.wake(train, now_ms)
        if self._is_needed:
            self._report_rear(train, way, now_ms)

    def _report_rear(self, train: SupervisedTrain, way: Way, now_ms: int) -> None:
        visit = train.visit
        known_m, rear_m = max(way.rear_m, visit.rear_reported_m), visit.claim.from_m
        has_come_over = any(
            each.previous_rbc and known_m < each.entry_m <= rear_m for each in way.territories
        )
        if has_come_over or known_m < way.report_rear_m <= rear_m:
            visit.rear_reported_m = rear_m
            report = RearReport(train=train.name, mission=way.mission, rear_m=rear_m)
            self._outbox.send(now_ms, INTERLOCKING, Envelope(rear_report=report))

    def _entrances_on(
        self, stretches: list[tuple[float, Stretch]], ignoring: str
    ) -> list[tuple[float, str]]:
        return _met([it for it in self._entrances.items() if it[0] != ignoring], stretches)


def _met(
    places: list[tuple[str, Position]], stretches: list[tuple[float, Stretch]]
) -> list[tuple[float, str]]:
    """Where part of a way passes each of some named places."""
    return [
        (begin_m + abs(at_m - stretch.from_m), name)
        for name, (track, at_m, _) in places
        for begin_m, stretch in stretches
        if track == stretch.track and stretch.low_m <= at_m <= stretch.high_m
    ]
