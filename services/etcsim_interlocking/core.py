"""The interlocking service: gives each part its own slice of the plan, and its own messages."""

from etcsim.federation.commands import entry_of, settled_ms
from etcsim.federation.core import Assignment
from etcsim.federation.outbox import Outbox
from etcsim.federation.reactive import ReactiveCore
from etcsim.federation.topology import INTERLOCKING, ONBOARD, name_of, service_of
from etcsim.scenario.model.actions import EndRun
from etcsim.scenario.model.faults import DetectionFailure, LevelCrossingFailure, PointsFailure
from etcsim.scenario.model.timed_fault import TimedFault
from etcsim.units import milliseconds
from etcsim.wire.v1.command_pb2 import Command
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.trackside_pb2 import Axles
from etcsim_interlocking.lineside import Lineside
from etcsim_interlocking.traffic.ending import Ending
from etcsim_interlocking.traffic.journey import Journey
from etcsim_interlocking.traffic.management import TrafficManagement


class InterlockingCore(ReactiveCore):
    """Train detection, points, routes and signals for the whole network."""

    def __init__(self, assignment: Assignment) -> None:
        super().__init__()
        plan, latencies, timers = assignment.plan, assignment.latencies, self.timers
        outbox = Outbox(INTERLOCKING, latencies, self.sent)
        journeys = {name: Journey(train) for name, train in plan.trains.items()}
        limit_ms = milliseconds(plan.scenario.max_duration_s)
        connection_ms = milliseconds(plan.scenario.radio.connection_s)
        ending = self._ending = Ending(
            limit_ms, settled_ms(plan.scenario), connection_ms, journeys, latencies, timers, outbox
        )
        trackside = plan.trackside()
        self._lineside = Lineside(trackside, latencies, timers, outbox)
        self._traffic = TrafficManagement(
            trackside, journeys, self._lineside.interlocking, ending, timers, outbox
        )
        assignment.take_commands()

    def receive(self, envelope: Envelope) -> None:
        now_ms, payload = envelope.deliver_ms, envelope.WhichOneof("payload")
        if payload == "command":
            self._obey(envelope.command, now_ms)
        elif payload == "pending":
            self._ending.wait_until(envelope.pending.settled_ms)
        elif payload == "obstacle":
            self._lineside.reveal(envelope.obstacle, now_ms)
        elif service_of(sender := envelope.sender) != ONBOARD:
            self._traffic.from_rbc(envelope, now_ms)
        elif payload == "axles":
            self._count(name_of(sender), envelope.axles, now_ms)
        else:
            self._traffic.from_train(name_of(sender), envelope, now_ms)

    def _count(self, train: str, axles: Axles, now_ms: int) -> None:
        section, entering = axles.section, axles.entering
        if axles.parted:
            describer = self._traffic.describer
            self._lineside.count_parted(
                axles, describer.follow_parted(train, axles, now_ms), now_ms
            )
            describer.release_behind(train, section, now_ms)
        else:
            self._lineside.count(section, now_ms, entering=entering)
            self._traffic.passes(train, section, now_ms, entering=entering)

    def _obey(self, command: Command, now_ms: int) -> None:
        entry = entry_of(command)
        if isinstance(entry, PointsFailure):
            self._lineside.fail_points(entry.points, now_ms, ends=command.ends)
        elif isinstance(entry, DetectionFailure):
            self._lineside.fail_detection(entry.section, now_ms, ends=command.ends)
            self._traffic.describer.review_detection(entry.section, now_ms)
        elif isinstance(entry, EndRun):
            self._ending.end_now("it was ended by command", now_ms)
        elif isinstance(entry, LevelCrossingFailure):
            self._lineside.fail_crossing(entry.crossing, now_ms, ends=command.ends)
        elif not isinstance(entry, TimedFault):
            self._traffic.dispatcher.carry_out(entry, now_ms)
