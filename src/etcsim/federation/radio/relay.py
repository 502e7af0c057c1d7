"""The frame of whatever stands between an RBC core and its mail."""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import groupby
from operator import attrgetter
from typing import Final

from etcsim.federation.core import NEVER, Assignment, Core
from etcsim.federation.outbox import Outbox
from etcsim.federation.topology import ONBOARD, RBC, address
from etcsim.wire.v1.envelope_pb2 import Envelope

_POLL_MS: Final = 100


class Relay:
    """A core that passes everything on to another, and back, but for what a subclass takes out.

    The inner core is brought up to each instant before the relay acts in it. So the order of what
    the two send, which the relay numbers afresh, does not depend on how time is cut into calls.
    """

    def __init__(
        self, assignment: Assignment, make_core: Callable[[], Core], *, polls: bool = False
    ) -> None:
        self._core = make_core()
        self._latency_ms = assignment.latencies[RBC, ONBOARD]
        self._sent: list[Envelope] = []
        self._for_core: list[Envelope] = []
        self._sequences: Counter[str] = Counter()
        self._poll_ms = 0 if polls else NEVER
        self.outboxes = {
            name: Outbox(address(RBC, name), assignment.latencies, self._sent)
            for name in assignment.names
        }

    def incoming(self, envelope: Envelope) -> None:
        """Take an envelope for the core. A subclass calls this to pass one on."""
        self._for_core.append(envelope)

    def outgoing(self, envelope: Envelope) -> None:
        """Take an envelope from the core. A subclass calls this to pass one on."""
        self._sent.append(envelope)

    def poll(self, now_ms: int) -> None:
        """Look at the sockets."""

    def sent_ms(self, to_train: Envelope) -> int:
        """When the core sent it."""
        return to_train.deliver_ms - self._latency_ms

    def advance(self, until_ms: int, inbox: Sequence[Envelope]) -> list[Envelope]:
        for at_ms, envelopes in groupby(inbox, attrgetter("deliver_ms")):
            self._run_before(at_ms)
            for envelope in envelopes:
                self.incoming(envelope)
        self._run_before(until_ms)
        sent = self._sent.copy()
        self._sent.clear()
        for envelope in sent:
            self._sequences[envelope.sender] += 1
            envelope.sequence = self._sequences[envelope.sender]
        return sent

    def next_wake_ms(self) -> int:
        return min(self._core.next_wake_ms(), self._poll_ms)

    def finish(self, end_ms: int, *, complete: bool) -> None:
        self._core.finish(end_ms, complete=complete)

    def _run_before(self, until_ms: int) -> None:
        while self._poll_ms < until_ms:
            if not self._for_core or self._for_core[0].deliver_ms < self._poll_ms:
                self._advance_core(self._poll_ms)
            self.poll(self._poll_ms)
            self._poll_ms += _POLL_MS
        self._advance_core(until_ms)

    def _advance_core(self, until_ms: int) -> None:
        if self._for_core or self._core.next_wake_ms() < until_ms:
            inbox, self._for_core = self._for_core, []
            for envelope in self._core.advance(until_ms, inbox):
                self.outgoing(envelope)
