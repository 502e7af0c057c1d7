"""The RBC service: one process for any number of radio block centres."""

from collections import Counter

from etcsim.federation.commands import entry_of
from etcsim.federation.core import Assignment
from etcsim.federation.engines import engine_filler
from etcsim.federation.outbox import Outbox
from etcsim.federation.reactive import ReactiveCore
from etcsim.federation.topology import INTERLOCKING, ONBOARD, RBC, address, name_of, service_of
from etcsim.railway.description import Describer
from etcsim.scenario.model.faults import RbcRestart
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim_rbc.centre import Centre


class RbcCore(ReactiveCore):
    """Centres share nothing that changes, so it makes no difference which process hosts one."""

    def __init__(self, assignment: Assignment) -> None:
        super().__init__()
        trackside, names = assignment.plan.trackside(), assignment.names
        self._centres: dict[str, Centre] = {}
        if names:
            describer = Describer(trackside)
            for name in names:
                rbc = trackside.rbcs[name]
                outbox = Outbox(address(RBC, name), assignment.latencies, self.sent)
                self._centres[name] = Centre(trackside, rbc, describer, self.timers, outbox)
        self._fill_in_engine = engine_filler(assignment)
        self._outages: Counter[str] = Counter()
        self._backlog: dict[str, list[Envelope]] = {}
        assignment.take_commands()

    def receive(self, envelope: Envelope) -> None:
        if envelope.HasField("command"):
            if isinstance(fault := entry_of(envelope.command), RbcRestart):
                change = self._come_back if envelope.command.ends else self._go_down
                change(fault.rbc, envelope.deliver_ms)
            return
        if envelope.sender == INTERLOCKING:
            self._fill_in_engine(envelope)
        names = self._centres if envelope.receiver == RBC else (name_of(envelope.receiver),)
        for name in names:
            if name not in self._backlog:
                self._centres[name].receive(envelope, envelope.deliver_ms)
            elif service_of(envelope.sender) != ONBOARD:
                self._backlog[name].append(envelope)

    def _go_down(self, name: str, now_ms: int) -> None:
        """Trains get no answer. The fixed links keep their messages until the RBC is back."""
        self._outages[name] += 1
        self._backlog.setdefault(name, [])
        self._centres[name].go_down(now_ms)

    def _come_back(self, name: str, now_ms: int) -> None:
        self._outages[name] -= 1
        if not self._outages[name]:
            self._centres[name].come_back(now_ms)
            for envelope in self._backlog.pop(name):
                self._centres[name].receive(envelope, now_ms)
