"""The interlocking service: its parts, and which of them each message is for."""

from etcsim.federation.commands import entry_of, settled_ms
from etcsim.federation.core import Assignment
from etcsim.federation.outbox import Outbox
from etcsim.federation.reactive import ReactiveCore
from etcsim.federation.topology import INTERLOCKING, name_of
from etcsim.scenario.model.faults import DetectionFailure, PointsFailure, TimedFault
from etcsim.wire.v1.command_pb2 import Command
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.trackside_pb2 import Axles, TrainProgress
from etcsim_interlocking.admission import Admission
from etcsim_interlocking.agenda import Agenda
from etcsim_interlocking.cancellation import Cancellations
from etcsim_interlocking.clearance import Clearances
from etcsim_interlocking.detection import Detection
from etcsim_interlocking.dispatcher import Dispatcher
from etcsim_interlocking.ending import Ending
from etcsim_interlocking.journey import Journey, Stage
from etcsim_interlocking.lineside import Lineside, Signals
from etcsim_interlocking.locking import Locking
from etcsim_interlocking.permission import Permissions
from etcsim_interlocking.points import Points
from etcsim_interlocking.rbc_link import RbcLink
from etcsim_interlocking.route_setting import BEFORE_DEPARTURE_MS, RouteSetting
from etcsim_interlocking.sections import Sections


class InterlockingCore(ReactiveCore):
    """Train detection, points, routes and signals for the whole network."""

    def __init__(self, assignment: Assignment) -> None:
        super().__init__()
        plan, latencies, timers = assignment.plan, assignment.latencies, self.timers
        outbox = Outbox(INTERLOCKING, latencies, self.sent)
        journeys = self._journeys = {name: Journey(train) for name, train in plan.trains.items()}
        agenda = self._agenda = Agenda(timers, self._look_at)
        link = self._link = RbcLink(plan, outbox)
        lineside = Lineside(outbox, latencies)
        sections = Sections()
        points = self._points = Points(plan, lineside, timers, agenda)
        locking = self._locking = Locking(sections, points, agenda, outbox)
        routes = self._routes = RouteSetting(plan, journeys, sections, locking, agenda, outbox)
        clearances = self._clearances = Clearances(link)
        permissions = self._permissions = Permissions(routes.barred, clearances, agenda, outbox)
        cancellations = self._cancellations = Cancellations(
            plan, locking, routes.guard, permissions, link, agenda, outbox
        )
        self._signals = Signals(plan, routes.barred, lineside)
        self._admission = Admission(plan, journeys, sections, routes, clearances, agenda, outbox)
        self._detection = Detection(journeys, sections, locking, link, agenda, outbox)
        self._ending = Ending(plan, settled_ms(plan.scenario), journeys, latencies, timers, outbox)
        self._dispatcher = Dispatcher(
            journeys, routes.barred, cancellations, link, agenda, timers, outbox
        )
        assignment.take_commands()

    def receive(self, envelope: Envelope) -> None:
        payload = envelope.WhichOneof("payload")
        if payload in ("axles", "progress", "start_request", "permission_request"):
            self._from_train(self._journeys[name_of(envelope.sender)], payload, envelope)
        elif payload == "command":
            self._obey(envelope.command, envelope.deliver_ms)
        else:
            self._from_rbc(payload, envelope)

    def _obey(self, command: Command, now_ms: int) -> None:
        entry = entry_of(command)
        if isinstance(entry, PointsFailure):
            change = self._points.repair if command.ends else self._points.fail
            change(entry.points, now_ms)
        elif isinstance(entry, DetectionFailure):
            detect = self._detection.repair if command.ends else self._detection.fail
            detect(entry.section, now_ms)
        elif not isinstance(entry, TimedFault):
            self._dispatcher.carry_out(entry, now_ms)

    def _from_train(self, journey: Journey, payload: str, envelope: Envelope) -> None:
        now_ms = envelope.deliver_ms
        match payload:
            case "axles":
                self._detection.count(journey, envelope.axles, now_ms)
            case "progress":
                self._progress(journey, envelope.progress, now_ms)
            case "start_request":
                self._locking.end_mission(journey, now_ms)
                self._signals.follow(journey, now_ms)
                self._admission.request(journey, envelope.start_request.mission, now_ms)
            case "permission_request":
                self._permissions.request(journey, envelope.permission_request, now_ms)

    def _from_rbc(self, payload: str | None, envelope: Envelope) -> None:
        now_ms = envelope.deliver_ms
        match payload:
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
                journey = self._journeys[envelope.hindrance.train]
                journey.behind = envelope.hindrance.held_by

    def _progress(self, journey: Journey, progress: TrainProgress, now_ms: int) -> None:
        journey.progress = progress
        if progress.state == TrainProgress.STATE_DWELLING:
            self._agenda.attend_at(journey, max(progress.until_ms - BEFORE_DEPARTURE_MS, now_ms))
        elif progress.state == TrainProgress.STATE_LEFT:
            journey.stage = Stage.LEFT
            for section in list(journey.occupied):
                self._detection.count(journey, Axles(section=section, entering=False), now_ms)
            self._locking.end_mission(journey, now_ms)
            self._routes.guard.forget(journey.train, now_ms)
        self._agenda.attend(journey, now_ms)
        self._agenda.changed("train", journey.name, now_ms)

    def _look_at(self, journeys: list[Journey], now_ms: int) -> None:
        """Trains that are due come first, and of those that share a route, the one in front."""
        due = [journey for journey in journeys if journey.stage is Stage.DUE]
        for journey in sorted(due, key=self._admission.room_ahead_m):
            self._admission.lock(journey, now_ms)
        for journey in journeys:
            is_frozen = self._cancellations.is_asking(journey)
            if journey.stage is Stage.UNDER_WAY and not is_frozen:
                self._routes.extend(journey, now_ms)
            self._locking.prove(journey, now_ms)
            if journey.stage is Stage.LOCKED and journey.legs[0].is_set:
                self._admission.clear(journey, now_ms)
            if journey.stage in (Stage.GRANTED, Stage.UNDER_WAY, Stage.LEFT):
                self._signals.follow(journey, now_ms)
                if not is_frozen:
                    self._link.publish(journey, now_ms)
            self._ending.note(journey, now_ms)
