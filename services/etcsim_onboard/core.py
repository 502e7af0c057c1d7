"""The on-board service: a shard of the trains, cycled together."""

from collections import deque
from collections.abc import Callable, Sequence

from etcsim.federation.core import NEVER, Assignment
from etcsim.federation.outbox import Outbox
from etcsim.federation.topology import ONBOARD, address
from etcsim.ports import Configuration, OnboardUnit
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim_onboard.depot import Depot
from etcsim_onboard.kernel import Kernel
from etcsim_onboard.train.vehicle import CYCLE_MS
from etcsim_onboard.working import Working


class OnboardCore:
    """Trains affect one another only through the trackside, so their order here does not matter."""

    def __init__(
        self, assignment: Assignment, make_unit: Callable[[Configuration], OnboardUnit] = Kernel
    ) -> None:
        self._depot = Depot(assignment, make_unit)
        trains = (assignment.plan.trains[name] for name in assignment.names)
        self._to_come = deque(sorted(trains, key=lambda train: train.depart_ms))
        self._waiting: dict[str, Working] = {}
        self._admitted: dict[str, Working] = {}
        self._cycle_ms = 0
        """The time of the next cycle, while any train is admitted."""
        self._sent: list[Envelope] = []

    def advance(self, until_ms: int, inbox: Sequence[Envelope]) -> list[Envelope]:
        for envelope in inbox:
            self._run_before(envelope.deliver_ms)
            self._receive(envelope)
        self._run_before(until_ms)
        sent = self._sent.copy()
        self._sent.clear()
        return sent

    def next_wake_ms(self) -> int:
        due_ms = self._to_come[0].depart_ms if self._to_come else NEVER
        return min(due_ms, self._cycle_ms) if self._admitted else due_ms

    def finish(self, end_ms: int, *, complete: bool) -> None:
        """Trains have nothing to close."""

    def _run_before(self, until_ms: int) -> None:
        while self._to_come and self._to_come[0].depart_ms < until_ms:
            train = self._to_come.popleft()
            entity = address(ONBOARD, train.id)
            outbox = Outbox(entity, self._depot.assignment.latencies, self._sent)
            self._waiting[entity] = Working(self._depot, train, outbox)
            self._waiting[entity].ask_to_start(train.depart_ms)

        cycles_ms = range(self._cycle_ms, until_ms, CYCLE_MS)
        if cycles_ms:
            self._cycle_ms = cycles_ms[-1] + CYCLE_MS
            for entity, working in tuple(self._admitted.items()):
                for now_ms in cycles_ms:
                    working.cycle(now_ms)
                    if working.has_left:
                        del self._admitted[entity]
                        break

    def _receive(self, envelope: Envelope) -> None:
        lineside, receiver = self._depot.lineside, envelope.receiver
        if receiver in self._waiting and envelope.HasField("start_grant"):
            self._admitted[receiver] = self._waiting.pop(receiver)
        if receiver in self._admitted:
            self._admitted[receiver].hear(envelope)
        elif envelope.HasField("telegram"):
            lineside.set_telegram(envelope.deliver_ms, envelope.telegram)
        elif envelope.HasField("aspect"):
            lineside.set_aspect(envelope.aspect)
        elif envelope.HasField("points"):
            lineside.set_points(envelope.points)
