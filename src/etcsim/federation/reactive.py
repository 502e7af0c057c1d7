"""The frame of a core that acts only on messages and timers."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

from etcsim.federation.timers import Timers
from etcsim.wire.v1.envelope_pb2 import Envelope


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
