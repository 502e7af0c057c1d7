"""Lets a train begin a mission, only where no other train is or holds an authority."""

from collections import deque
from collections.abc import Mapping
from functools import partial
from itertools import chain

from etcsim.federation.outbox import Outbox
from etcsim.federation.topology import ONBOARD, address
from etcsim.railway.geometry import SAME_PLACE_M, Position
from etcsim.railway.moves.itinerary import Itineraries, Step
from etcsim.railway.signalling.start import SAFETY_MARGIN_M, places_m, staff_responsible_m
from etcsim.railway.trackside import Trackside
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.interlocking_rbc_pb2 import ClearanceAnswer
from etcsim.wire.v1.trackside_pb2 import StartGrant
from etcsim_interlocking.traffic.agenda import Agenda, Obstacle
from etcsim_interlocking.traffic.clearance import Clearances
from etcsim_interlocking.traffic.couplings import Couplings
from etcsim_interlocking.traffic.deadlock.guard import DeadlockGuard
from etcsim_interlocking.traffic.journey import Journey, Stage
from etcsim_interlocking.traffic.requests import RouteRequests
from etcsim_interlocking.traffic.route_setting import RouteSetting


class Admission:
    """Trains that enter the network at one place do so in the order in which they were due.

    One that gives way lets those behind it have their turn.
    """

    def __init__(
        self,
        trackside: Trackside,
        journeys: Mapping[str, Journey],
        itineraries: Itineraries,
        requests: RouteRequests,
        routes: RouteSetting,
        guard: DeadlockGuard,
        clearances: Clearances,
        couplings: Couplings,
        agenda: Agenda,
        outbox: Outbox,
    ) -> None:
        self._trackside = trackside
        self._journeys = journeys
        self._itineraries = itineraries
        self._requests = requests
        self._guard = guard
        self._routes = routes
        self._clearances = clearances
        self._couplings = couplings
        self._agenda = agenda
        self._outbox = outbox
        self._queues: dict[Position, deque[Journey]] = {}

    def request(self, journey: Journey, mission: int, now_ms: int) -> None:
        """A train is due to start."""
        journey.stage, journey.mission = Stage.DUE, mission
        if _queues_up(journey):
            queue = self._queues.setdefault(_entry(journey), deque())
            if queue:
                self._routes.explain(journey, f"{queue[-1].name} is to enter there first", now_ms)
            queue.append(journey)
        self._agenda.attend(journey, now_ms)

    def room_ahead_m(self, journey: Journey) -> float:
        """From where the train will stand to the end of its start route."""
        mission = journey.train.missions[journey.mission]
        return self._trackside.routes[mission.route].path.length_m - mission.body.length_m

    def lock(self, journey: Journey, now_ms: int) -> None:
        """Try to lock the start route of a train that is due."""
        queue = self._queues[_entry(journey)] if _queues_up(journey) else deque([journey])
        if _whose_turn(queue, journey) is not journey:
            return
        if journey.hold:
            self._routes.explain(journey, journey.hold, now_ms)
            return
        if obstacle := self._couplings.start_obstacle(journey, now_ms):
            if obstacle.cause:
                self._routes.wait(journey, [obstacle], now_ms)
            return
        if _queues_up(journey) and self._routes.gives_way(journey, now_ms):
            if (successor := _whose_turn(queue)) is not None:
                self._agenda.attend(successor, now_ms)
            return
        origin, obstacles = journey.train.missions[journey.mission].origin, []
        for stop in [origin.stop] if journey.mission else [each.stop for each in origin.choices]:
            journey.train = journey.train.starting_at(journey.mission, stop)
            step = self._itineraries.start(journey.train, journey.mission)
            obstacle = self._train_in_rear(journey, step, now_ms)
            obstacle = obstacle or self._requests.lock(journey, step, now_ms)
            if obstacle is None:
                journey.stage = Stage.LOCKED
                return
            obstacles.append(obstacle)
        self._routes.wait(journey, obstacles, now_ms)

    def clear(self, journey: Journey, now_ms: int) -> None:
        """With the start route set, grant the start; in moving block, ask the RBC first."""
        footprint = journey.legs[0].footprint
        self._couplings.is_to_start(journey, now_ms)
        if not (footprint.route.moving_block or footprint.straddles):
            self._grant(journey, now_ms)
            return
        journey.stage = Stage.CLEARING
        mission = journey.train.missions[journey.mission]
        front_m, _ = places_m(self._trackside, mission)
        to_m = front_m + staff_responsible_m(self._trackside, mission) + SAFETY_MARGIN_M
        answered = partial(self._answered, journey)
        self._clearances.ask(journey, to_m, now_ms, answered, admission=True)

    def _answered(self, journey: Journey, answer: ClearanceAnswer, now_ms: int) -> None:
        if answer.verdict == ClearanceAnswer.VERDICT_GRANTED:
            self._grant(journey, now_ms)
        else:
            cause = f"{answer.held_by} is there, or holds an authority there"
            self._routes.explain(journey, cause, now_ms)

    def _grant(self, journey: Journey, now_ms: int) -> None:
        journey.stage = Stage.UNDER_WAY if journey.occupied else Stage.GRANTED
        journey.waits_for = ""
        origin = journey.train.missions[journey.mission].origin
        stop = origin.stop if origin.platforms else ""
        grant = Envelope(start_grant=StartGrant(mission=journey.mission, stop=stop))
        self._outbox.send(now_ms, address(ONBOARD, journey.name), grant)
        self._couplings.has_started(journey, now_ms)
        self._agenda.attend(journey, now_ms)
        self._agenda.changed("train", journey.name, now_ms)
        if _queues_up(journey):
            queue = self._queues[_entry(journey)]
            queue.remove(journey)
            for other in queue:
                self._agenda.attend(other, now_ms)
                if not other.gives_way_to:
                    break

    def _train_in_rear(self, journey: Journey, step: Step, now_ms: int) -> Obstacle | None:
        """A train in the same moving block that is not known to have passed the place.

        The deadlock guard takes trains to leave moving block in the order in which they were given
        routes into it. A train that entered in front of another would break that order.
        """
        if journey.train.missions[journey.mission].goes_on:
            return None
        room_m = self.room_ahead_m(journey)
        for name in self._guard.queueing(journey.train, step):
            other = self._journeys[name]
            obstacle = Obstacle(f"{name} may be on its way there", (("train", name),))
            if other is journey or other is self._couplings.partner(journey, step):
                continue
            if not other.legs:
                if other.train.couples and other.occupied:
                    return obstacle
                continue
            front_m = other.foremost.from_m if other.foremost else 0.0
            front_m = max(front_m, other.rear_m, other.train.missions[other.mission].body.length_m)
            there_m = other.legs[-1].end_m - room_m
            # One that overran the stop where it changed ends has yet to come back to its route.
            has_overrun = other.foremost is None and bool(other.occupied)
            if has_overrun or front_m < there_m - SAME_PLACE_M:
                awaited_m = other.awaited_m
                if awaited_m is None or not other.rear_m < awaited_m <= there_m:
                    other.awaited_m = there_m
                    self._agenda.attend(other, now_ms)
                return obstacle
        return None


def _queues_up(journey: Journey) -> bool:
    """Whether a train enters the network in its turn.

    One that joins or splits does not: those before it may be waiting for it.
    """
    return journey.mission == 0 and not journey.train.couples


def _whose_turn(queue: deque[Journey], asking: Journey | None = None) -> Journey | None:
    """The train that is entering, or else the first that asks or is not giving way."""
    entering = (each for each in queue if each.is_entering)
    willing = (each for each in queue if each is asking or not each.gives_way_to)
    return next(chain(entering, willing), None)


def _entry(journey: Journey) -> Position:
    """Where a train enters the network; at a station, the platform that it prefers."""
    return journey.train.missions[0].origin.choices[0].position
