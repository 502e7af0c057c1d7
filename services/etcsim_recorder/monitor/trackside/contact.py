"""How long an RBC may take to get something to a train."""

from typing import Final

from etcsim.federation.core import NEVER
from etcsim.railway.plan import Plan

_PROCESSING_MS: Final = 5000
"""No specification bounds an RBC's own time. This is several times what one needs."""
_QUEUED_BITS: Final = 2 * 500 * 8
"""The message itself and one before it, each as long as they come (SUBSET-040 4.2.2.1)."""


class Contact:
    """The radio between one train and its RBC, as far as it excuses a delay."""

    def __init__(self, plan: Plan) -> None:
        radio, latency = plan.radio, plan.latency
        links_ms: int = 2 * latency.rbc_ms + latency.radio_ms + radio.jitter_ms
        """From the interlocking, by way of a neighbouring RBC."""
        self.delivery_ms: int = (
            _PROCESSING_MS + links_ms + round(1000 * _QUEUED_BITS / radio.bit_rate_bps)
        )
        self._recovery_ms: int = 2 * self.delivery_ms + 1000 * plan.engineering.position_report_s
        self._upset_ms = -NEVER
        self._is_broken = False

    def lose(self) -> None:
        """A connection has failed. The display says so only later (SUBSET-026 3.5.7.5)."""
        self._is_broken = True

    def carries(self, t_ms: int) -> None:
        """A message has got through."""
        if self._is_broken:
            self._is_broken, self._upset_ms = False, t_ms

    def upset(self, t_ms: int) -> None:
        """A message was lost, an RBC or a session was down, or the train changed mode or RBC.

        The RBC may then have to wait for the train's next report before it can act again.
        """
        self._upset_ms = max(self._upset_ms, t_ms)

    def due_ms(self, ordered_ms: int) -> int:
        """By when an order of the dispatcher must have reached the train."""
        if self._is_broken:
            return NEVER
        return max(ordered_ms + self.delivery_ms, self._upset_ms + self._recovery_ms)
