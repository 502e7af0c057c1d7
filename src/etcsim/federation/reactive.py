"""The frame of a core that acts only on messages and timers."""

import heapq
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence

from etcsim.federation.core import NEVER
from etcsim.wire.v1.envelope_pb2 import Envelope


class Timers:
    """Actions to come, taken in order of time, then in the order in which they were set."""

    def __init__(self) -> None:
        self._due: list[tuple[int, int, Callable[[int], None]]] = []
        self._count = 0

    def at(self, time_ms: int, action: Callable[[int], None]) -> None:
        """Have `action` called with `time_ms`, which must not be in the past."""
        self._count += 1
        heapq.heappush(self._due, (time_ms, self._count, action))

    def next_ms(self) -> int:
        """When the first action is due."""
        return self._due[0][0] if self._due else NEVER

    def run_before(self, time_ms: int) -> None:
        """Take the actions that are due before `time_ms`."""
        while self._due and self._due[0][0] < time_ms:
            due_ms, _, action = heapq.heappop(self._due)
            action(due_ms)


class ReactiveCore(ABC):
    """A core that handles, at each instant, first the messages and then the timers."""

    def __init__(self) -> None:
        self.timers = Timers()
        self.sent: list[Envelope] = []

    @abstractmethod
    def receive(self, envelope: Envelope) -> None:
        """Handle one envelope. The time is its `deliver_ms`."""

    def advance(self, until_ms: int, inbox: Sequence[Envelope]) -> list[Envelope]:
        for envelope in inbox:
            self.timers.run_before(envelope.deliver_ms)
            self.receive(envelope)
        self.timers.run_before(until_ms)
        sent = self.sent.copy()
        self.sent.clear()
        return sent

    def next_wake_ms(self) -> int:
        return self.timers.next_ms()

    def finish(self, end_ms: int, *, complete: bool) -> None:  # noqa: B027
        """Most cores have nothing to close."""
