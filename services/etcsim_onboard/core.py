"""The on-board service: a shard of the trains, cycled together."""

from collections import deque
from collections.abc import Callable, Sequence

from etcsim.federation.commands import entry_of
from etcsim.federation.core import NEVER, Assignment
from etcsim.federation.outbox import Outbox
from etcsim.federation.topology import ONBOARD, address
from etcsim.ports import Configuration, OnboardUnit
from etcsim.scenario.model.actions import CabAction, ImposeTsr, RevokeTsr, Send
from etcsim.scenario.model.faults import GroupFault, LevelCrossingFailure, TrainParts
from etcsim.scenario.model.timed_fault import TimedFault
from etcsim.wire.v1.command_pb2 import Command
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim_onboard.coupling import CouplingWorking
from etcsim_onboard.depot import Depot
from etcsim_onboard.driver.orders import no_driver
from etcsim_onboard.kernel import Kernel
from etcsim_onboard.stand_in import StandIn
from etcsim_onboard.train.tap import NOT_THERE, refusal
from etcsim_onboard.train.vehicle import CYCLE_MS
from etcsim_onboard.working import Working


class OnboardCore:
    """Trains affect one another only through the trackside, so their order here does not matter.

    Each runs as many cycles in a row as it can, while its data is in the processor's cache.
    """

    def __init__(
        self, assignment: Assignment, make_unit: Callable[[Configuration], OnboardUnit] = Kernel
    ) -> None:
        self._depot = Depot(assignment, make_unit)
        trains = (assignment.plan.trains[name] for name in assignment.names)
        self._to_come = deque(sorted(trains, key=lambda train: train.depart_ms))
        self._waiting: dict[str, Working] = {}
        self._admitted: dict[str, Working] = {}
        self._cycle_ms = 0
        """Every admitted train has had its cycles before this one."""
        self._sent: list[Envelope] = []
        assignment.take_commands()

    def advance(self, until_ms: int, inbox: Sequence[Envelope]) -> list[Envelope]:
        self._call_trains(until_ms)
        for envelope in inbox:
            if envelope.HasField("command"):
                self._obey(envelope.command, envelope.deliver_ms)
            else:
                self._receive(envelope)
        self._run_all_before(until_ms)
        sent = self._sent.copy()
        self._sent.clear()
        return sent

    def next_wake_ms(self) -> int:
        due_ms = self._to_come[0].depart_ms if self._to_come else NEVER
        return min(due_ms, self._cycle_ms) if self._admitted else due_ms

    def finish(self, end_ms: int, *, complete: bool) -> None:
        if self._depot.assignment.units is not None:
            self._depot.assignment.units.close()

    def _call_trains(self, until_ms: int) -> None:
        while self._to_come and self._to_come[0].depart_ms < until_ms:
            train = self._to_come.popleft()
            entity = address(ONBOARD, train.id)
            assignment = self._depot.assignment
            outbox = Outbox(entity, assignment.latencies, self._sent, assignment.packed)
            outside = assignment.outside
            if outside is not None and train.id in outside.trains:
                self._waiting[entity] = StandIn(self._depot, train, outbox)
            elif train.couples:
                self._waiting[entity] = CouplingWorking(self._depot, train, outbox)
            else:
                self._waiting[entity] = Working(self._depot, train, outbox)
            self._waiting[entity].ask_to_start(train.depart_ms)

    def _run_all_before(self, until_ms: int) -> None:
        if self._cycle_ms < until_ms:
            self._cycle_ms = _first_cycle_from(until_ms)
            gone = []
            for entity, working in self._admitted.items():
                working.run_before(until_ms)
                if working.has_left:
                    gone.append(entity)
            for entity in gone:
                del self._admitted[entity]

    def _obey(self, command: Command, now_ms: int) -> None:
        """Every train is brought up to its time first, so that none feels it too soon."""
        self._run_all_before(now_ms)
        entry, lineside = entry_of(command), self._depot.lineside
        if isinstance(entry, ImposeTsr):
            lineside.set_restriction(entry.id, entry)
        elif isinstance(entry, RevokeTsr):
            lineside.set_restriction(entry.id, None)
        elif isinstance(entry, LevelCrossingFailure):
            lineside.fail_crossing(entry.crossing, ends=command.ends)
        elif isinstance(entry, Send):
            self._send(command.id, entry, now_ms)
        elif isinstance(entry, CabAction):
            self._pass_to_driver(command.id, entry, now_ms)
        elif isinstance(entry, GroupFault) and command.ends:
            lineside.end_fault(command.id, entry, now_ms)
        elif isinstance(entry, GroupFault):
            moved = lineside.begin_fault(command.id, entry, now_ms)
            for working in self._admitted.values():
                working.look_out_for(moved)
        elif isinstance(entry, TimedFault):
            self._depot.set_fault(command.id, entry, active=not command.ends)
            self._strike(entry, now_ms, ends=command.ends)

    def _strike(self, fault: TimedFault, now_ms: int, *, ends: bool) -> None:
        for working in self._admitted.values():
            if fault.entity is None or fault.entity == working.name:
                working.review_faults_at(now_ms)
        if ends and isinstance(fault, TrainParts) and fault.train in self._depot.rears:
            self._depot.rears.pop(fault.train).clear_away(now_ms)

    def _send(self, command: str, send: Send, now_ms: int) -> None:
        working = self._admitted.get(address(ONBOARD, send.train))
        if working is not None:
            working.send_at(now_ms, command, send)
        else:
            outbox = Outbox(address("send", send.train), {}, self._sent)
            outbox.record(now_ms, "dispatcher", **refusal(command, send, NOT_THERE))

    def _pass_to_driver(self, command: str, action: CabAction, now_ms: int) -> None:
        working = self._admitted.get(address(ONBOARD, action.train))
        if working is not None:
            working.act_at(now_ms, command, action)
        else:
            outbox = Outbox(address("send", action.train), {}, self._sent)
            outbox.record(now_ms, "dispatcher", **no_driver(command, action))

    def _receive(self, envelope: Envelope) -> None:
        """Only the trains that it concerns are brought up to its time."""
        receiver, now_ms = envelope.receiver, envelope.deliver_ms
        if receiver in self._waiting and envelope.WhichOneof("payload") in (
            "start_grant",
            "coupling",
        ):
            self._admitted[receiver] = self._waiting.pop(receiver)
            self._admitted[receiver].cycle_ms = _first_cycle_from(now_ms)
        working = self._admitted.get(receiver)
        if working is not None:
            working.run_before(now_ms)
            if not working.has_left:
                working.hear(envelope)
            return
        self._run_all_before(now_ms)
        lineside = self._depot.lineside
        if envelope.HasField("telegram"):
            lineside.set_telegram(now_ms, envelope.telegram)
        elif envelope.HasField("aspect"):
            lineside.set_aspect(envelope.aspect)
        elif envelope.HasField("points"):
            lineside.set_points(envelope.points)
        elif envelope.HasField("obstacle"):
            lineside.set_obstacle(envelope.obstacle)


def _first_cycle_from(time_ms: int) -> int:
    return -(-time_ms // CYCLE_MS) * CYCLE_MS
