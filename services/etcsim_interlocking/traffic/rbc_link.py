"""Keeps each RBC told of the ways that touch its area."""

from typing import Final

from etcsim.federation.outbox import Outbox
from etcsim.federation.topology import RBC, address
from etcsim.railway.geometry import SAME_PLACE_M
from etcsim.railway.moves.itinerary import ends_mission
from etcsim.railway.signalling.start import places_m
from etcsim.railway.trackside import Trackside
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.interlocking_rbc_pb2 import ClearanceRequest, EmergencyStop, Way
from etcsim_interlocking.traffic.journey import Journey

_BEYOND_LAST_STOP_M: Final = 10_000.0
"""Further than any train needs an authority in order to stop at a platform unhindered."""


class _Told:
    """What was last sent of a train's way, and to whom."""

    def __init__(self, rbcs: list[str], news: list[float], rear_m: float) -> None:
        self.rbcs, self.news, self.rear_m = rbcs, news, rear_m


_NOTHING: Final = _Told([], [], 0.0)


class RbcLink:
    """Sends a way when it has changed in a manner that an RBC can use."""

    def __init__(self, trackside: Trackside, outbox: Outbox) -> None:
        self._trackside = trackside
        self._outbox = outbox
        self._rears_matter = any(section.moving_block for section in trackside.sections.values())
        self._told: dict[str, _Told] = {}
        self._places: dict[str, list[tuple[str, float]]] = {}
        """By train: the tracks and positions of its conditional emergency stops."""
        self._stops_m: dict[str, float] = {}
        """By train: the nearest of those along its way, as its RBCs were told."""

    def publish(self, journey: Journey, now_ms: int, *, again: bool = False) -> None:
        """Tell the RBCs on a train's way of it, and those that it has left that it is gone."""
        told = self._told.get(journey.name, _NOTHING)
        before = told.rbcs
        legs = [leg for leg in journey.legs if leg.is_set]
        rbcs = rbcs_between(journey, journey.rear_m, legs[-1].end_m, overlap=True) if legs else []
        for rbc in before:
            if rbc not in rbcs:
                self.send(rbc, Envelope(way=Way(train=journey.name)), now_ms)
        if not rbcs:
            self._told.pop(journey.name, None)
            return
        last = legs[-1]
        news: list[float] = [float(journey.mission), journey.awaited_m or 0.0, last.end_m]
        if last.call_on is not None:
            news.extend(last.call_on)
        for leg in legs:
            if leg.unproved and leg.end_m > journey.rear_m:
                news += [span.from_m for span in leg.unproved]
        concerned = []
        if again or news != told.news or rbcs != before[-len(rbcs) :]:
            concerned = rbcs
        elif self._rears_matter and journey.rear_m != told.rear_m:
            concerned = rbcs[:1]
        for rbc in concerned:
            _describe(journey, self._outbox.open(now_ms, address(RBC, rbc)).way)
        self._told[journey.name] = _Told(rbcs, news, journey.rear_m)
        if journey.hold and rbcs != before:
            stop = Envelope(emergency_stop=EmergencyStop(train=journey.name))
            self.tell_all(journey, stop, now_ms)
        if self._places.get(journey.name):
            self._review_stop(journey, now_ms, again=rbcs != before)

    def tell_of_portion(self, journey: Journey, now_ms: int) -> None:
        """Have the RBC keep trains off vehicles that are about to be split from their train."""
        train, mission = journey.train, journey.train.missions[0]
        way = Way(train=train.id, nid_engine=train.nid_engine, routes=[mission.route])
        front_m, _ = places_m(self._trackside, mission)
        request = ClearanceRequest(way=way, to_m=front_m, uncoupled=True)
        if mission.area.rbc:
            self.send(mission.area.rbc, Envelope(clearance_request=request), now_ms)

    def knows(self, journey: Journey) -> bool:
        """Whether any RBC has the train's way."""
        return journey.name in self._told

    def stop_short(
        self, journey: Journey, place: tuple[str, float], now_ms: int, *, holds: bool
    ) -> None:
        """Order or lift a conditional stop. It is sent once the train's routes lead over it."""
        places = self._places.setdefault(journey.name, [])
        (places.append if holds else places.remove)(place)
        self._review_stop(journey, now_ms, again=False)

    def _review_stop(self, journey: Journey, now_ms: int, *, again: bool) -> None:
        before_m = self._stops_m.pop(journey.name, None)
        places = self._places[journey.name]
        on_way_m = [
            leg.start_m + offset_m
            for place in places
            for leg in journey.legs
            if leg.is_set and (offset_m := leg.step.route.path.offset_of(*place)) is not None
        ]
        at_m = min(on_way_m, default=before_m if places else None)
        if at_m is not None:
            self._stops_m[journey.name] = at_m
        if at_m != before_m or (again and at_m is not None):
            stop = EmergencyStop(train=journey.name, at_m=at_m or 0.0, revoked=at_m is None)
            self.tell_all(journey, Envelope(emergency_stop=stop), now_ms)

    def tell_all(self, journey: Journey, envelope: Envelope, now_ms: int) -> None:
        """Send a copy to each RBC that knows the train."""
        for rbc in self._told.get(journey.name, _NOTHING).rbcs:
            copy = Envelope()
            copy.CopyFrom(envelope)
            self.send(rbc, copy, now_ms)

    def send(self, rbc: str, envelope: Envelope, now_ms: int) -> None:
        """Send to one RBC."""
        self._outbox.send(now_ms, address(RBC, rbc), envelope)


def rbcs_between(
    journey: Journey, from_m: float, to_m: float, *, overlap: bool = False
) -> list[str]:
    """The RBCs of part of a way, in the order first met."""
    rbcs: list[str] = []
    for rbc, _ in areas_between(journey, from_m, to_m, overlap=overlap):
        if rbc not in rbcs:
            rbcs.append(rbc)
    return rbcs


def areas_between(
    journey: Journey, from_m: float, to_m: float, *, overlap: bool = False
) -> list[tuple[str, float]]:
    """The RBC of each area along part of a way, with where the way leaves it.

    With `overlap`, also those beyond a signal at `to_m`. A route in moving block may lead on for
    any distance, but the train does not.
    """
    last = journey.legs[-1]
    if last.step.last_call_m is not None and ends_mission(journey.train, last.step):
        limit_m = last.start_m + last.step.last_call_m + _BEYOND_LAST_STOP_M
        if to_m > limit_m:
            to_m, overlap = limit_m, False
    areas: list[tuple[str, float]] = []
    for leg in journey.legs:
        if leg.start_m >= to_m - SAME_PLACE_M:
            break
        for span in leg.footprint.rbcs:
            begin_m, end_m = leg.start_m + span.from_m, leg.start_m + span.to_m
            if end_m > from_m + SAME_PLACE_M and (overlap or begin_m < to_m):
                if areas and areas[-1][0] == span.rbc:
                    areas.pop()
                areas.append((span.rbc, min(end_m, to_m)))
    return areas


def way_of(journey: Journey) -> Way:
    """The routes that are set for a train, of which there must be one."""
    return _describe(journey, Way())


def _describe(journey: Journey, way: Way) -> Way:
    legs = [leg for leg in journey.legs if leg.is_set]
    last = legs[-1]
    way.train, way.nid_engine, way.mission = journey.name, journey.train.nid_engine, journey.mission
    way.routes.extend([leg.step.route.id for leg in legs])
    way.start_m, way.rear_m = legs[0].start_m, journey.rear_m
    if journey.awaited_m is not None:
        way.report_rear_m = journey.awaited_m
    # A route after moving block is set only for the first train there, so the way is clear
    # throughout, up to where the last route's own moving block begins.
    way.clear_m = last.start_m + last.footprint.exclusive_m
    for leg in legs:
        for span in leg.unproved:
            way.on_sight.add(from_m=span.from_m, to_m=span.to_m)
    if last.call_on is not None:
        way.joins = journey.train.missions[-1].calls[-1].host
        way.on_sight.add(from_m=last.call_on[0], to_m=last.call_on[1])
    return way
