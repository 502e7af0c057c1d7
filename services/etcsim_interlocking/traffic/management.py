"""The parts of traffic management, and which of them each message is for."""

from collections.abc import Mapping

from etcsim.federation.outbox import Outbox
from etcsim.federation.timers import Timers
from etcsim.railway.moves.itinerary import Itineraries
from etcsim.railway.trackside import Trackside
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.trackside_pb2 import TrainProgress
from etcsim_interlocking.traffic.admission import Admission
from etcsim_interlocking.traffic.agenda import Agenda
from etcsim_interlocking.traffic.allocation import Allocation
from etcsim_interlocking.traffic.cancellation import Cancellations
from etcsim_interlocking.traffic.clearance import Clearances
from etcsim_interlocking.traffic.couplings import Couplings
from etcsim_interlocking.traffic.deadlock.guard import DeadlockGuard
from etcsim_interlocking.traffic.describer import TrainDescriber
from etcsim_interlocking.traffic.dispatcher import Dispatcher
from etcsim_interlocking.traffic.ending import Ending
from etcsim_interlocking.traffic.journey import Journey, Stage, ToldProgress
from etcsim_interlocking.traffic.lookahead import Lookahead
from etcsim_interlocking.traffic.manual import ManualControl
from etcsim_interlocking.traffic.permission import Permissions
from etcsim_interlocking.traffic.priority.forecast import Surroundings
from etcsim_interlocking.traffic.priority.giving_way import GivingWay
from etcsim_interlocking.traffic.priority.running import Runs
from etcsim_interlocking.traffic.rbc_link import RbcLink
from etcsim_interlocking.traffic.requests import RouteRequests
from etcsim_interlocking.traffic.route_setting import BEFORE_DEPARTURE_MS, RouteSetting
from etcsim_interlocking.vital.interlocking import Interlocking


class TrafficManagement:
    """Takes every train of the timetable through the network."""

    def __init__(
        self,
        trackside: Trackside,
        journeys: Mapping[str, Journey],
        interlocking: Interlocking,
        ending: Ending,
        timers: Timers,
        outbox: Outbox,
    ) -> None:
        footprints = interlocking.footprints
        self._journeys = journeys
        self._ending = ending
        agenda = self._agenda = Agenda(timers, self._look_at)
        link = self._link = RbcLink(trackside, outbox)
        itineraries, manual = Itineraries(trackside), ManualControl()
        allocation = self._allocation = Allocation(interlocking, agenda, outbox)
        self.describer = TrainDescriber(interlocking, allocation, link, agenda)
        trains = [journey.train for journey in journeys.values()]
        guard = self._guard = DeadlockGuard(trackside, trains, footprints, itineraries, agenda)
        couplings = self._couplings = Couplings(trackside, journeys, link, ending, agenda, outbox)
        requests = RouteRequests(
            interlocking, itineraries, allocation, self.describer, guard, manual, couplings, agenda
        )
        lookahead = Lookahead(trackside)
        surroundings = Surroundings(footprints, itineraries, lookahead, Runs(trackside, lookahead))
        self._giving_way = GivingWay(journeys, surroundings, agenda, timers)
        routes = self._routes = RouteSetting(
            trackside,
            journeys,
            footprints,
            itineraries,
            lookahead,
            requests,
            allocation,
            guard,
            manual,
            self._giving_way,
            agenda,
            outbox,
        )
        clearances = self._clearances = Clearances(link)
        self._admission = Admission(
            trackside,
            journeys,
            itineraries,
            requests,
            routes,
            guard,
            clearances,
            couplings,
            agenda,
            outbox,
        )
        self._permissions = Permissions(
            trackside.signals, journeys, manual.barred, allocation, clearances, agenda, outbox
        )
        cancellations = self._cancellations = Cancellations(
            trackside, interlocking, allocation, guard, manual, link, agenda, outbox
        )
        self.dispatcher = Dispatcher(
            trackside, journeys, manual, requests, cancellations, link, agenda, timers, outbox
        )

    def passes(self, name: str, section: str, now_ms: int, *, entering: bool) -> None:
        """A train has entered a section, or left one."""
        journey = self._journeys[name]
        if entering:
            self.describer.enter(journey, section, now_ms)
        else:
            self.describer.leave(journey, section, now_ms)
        if journey.is_uncoupled:
            self._couplings.stands_alone(journey)

    def from_train(self, name: str, envelope: Envelope, now_ms: int) -> None:
        """Take other word of a train, or from its driver."""
        journey = self._journeys[name]
        match envelope.WhichOneof("payload"):
            case "progress":
                self._progress(journey, envelope.progress, now_ms)
            case "start_request":
                mission = envelope.start_request.mission
                if journey.legs:
                    journey.train = journey.train.starting_at(mission, journey.legs[-1].step.stop)
                self._couplings.has_arrived(journey, mission, now_ms)
                self._allocation.end_mission(journey, now_ms)
                self._admission.request(journey, mission, now_ms)
                self._couplings.has_stopped(journey, now_ms)
            case "coupling":
                journey.stage = Stage.COUPLED
                self._allocation.end_mission(journey, now_ms)
                self._agenda.attend(journey, now_ms)
            case "permission_request":
                self._permissions.request(journey, envelope.permission_request, now_ms)

    def from_rbc(self, envelope: Envelope, now_ms: int) -> None:
        """Take an RBC's answer, request or report."""
        match envelope.WhichOneof("payload"):
            case "clearance_answer":
                self._clearances.hear(envelope.clearance_answer, now_ms)
            case "shortening_answer":
                answer = envelope.shortening_answer
                self._cancellations.hear(self._journeys[answer.train], answer, now_ms)
            case "route_request":
                request = envelope.route_request
                journey = self._journeys[request.train]
                if request.mission == journey.mission and journey.legs:
                    end_m = min(request.end_m, journey.legs[-1].end_m)
                    journey.first_up_to_m = max(journey.first_up_to_m, end_m)
                    self._agenda.attend(journey, now_ms)
            case "rear_report":
                report = envelope.rear_report
                journey = self._journeys[report.train]
                if report.mission == journey.mission and journey.legs:
                    journey.rear_m = max(journey.rear_m, report.rear_m)
                    self._agenda.changed("train", journey.name, now_ms)
                    self._agenda.attend(journey, now_ms)
            case "hindrance":
                self._journeys[envelope.hindrance.train].behind = envelope.hindrance.held_by

    def _progress(self, journey: Journey, progress: TrainProgress, now_ms: int) -> None:
        journey.progress = ToldProgress(progress)
        if progress.state == TrainProgress.STATE_DWELLING:
            self._agenda.attend_at(journey, max(progress.until_ms - BEFORE_DEPARTURE_MS, now_ms))
        elif progress.state == TrainProgress.STATE_LEFT:
            journey.stage = Stage.LEFT
            self._allocation.end_mission(journey, now_ms)
            self._guard.forget(journey.train, now_ms)
        self._agenda.attend(journey, now_ms)
        self._agenda.changed("train", journey.name, now_ms)

    def _look_at(self, journeys: list[Journey], now_ms: int) -> None:
        """Trains that are due come first, and of those that share a route, the one in front.

        The RBC must hear of them in that order too, or it would let one pass another's place.
        """
        for journey in journeys:
            self._giving_way.follow(journey, now_ms)
        due = [journey for journey in journeys if journey.stage is Stage.DUE]
        if due:
            due.sort(key=self._admission.room_ahead_m)
            journeys = due + [journey for journey in journeys if journey.stage is not Stage.DUE]
        for journey in due:
            self._admission.lock(journey, now_ms)
        for journey in journeys:
            if journey.stage is Stage.UNDER_WAY and not journey.shortening:
                self._routes.extend(journey, now_ms)
            self._allocation.prove(journey, now_ms)
            if journey.stage is Stage.LOCKED and journey.legs[0].is_set:
                self._admission.clear(journey, now_ms)
            if journey.stage in (Stage.GRANTED, Stage.UNDER_WAY, Stage.LEFT):
                self._cancellations.work_signals(journey, now_ms)
                if not journey.shortening:
                    self._link.publish(journey, now_ms)
            self._giving_way.follow(journey, now_ms)
            self._ending.note(journey, now_ms)
