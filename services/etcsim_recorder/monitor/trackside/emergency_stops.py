"""The dispatcher's emergency stop must reach its train."""

from typing import Final

from etcsim.federation.core import NEVER
from etcsim_recorder.monitor.findings import Blame, Findings, Party, Rule, interlocking
from etcsim_recorder.monitor.line import Line
from etcsim_recorder.monitor.orders import Orders
from etcsim_recorder.monitor.trace import RADIO_LEVELS, SUPERVISED, Trace
from etcsim_recorder.monitor.trackside.contact import Contact

_BY_RADIO: Final = Rule(
    "emergency_stop_not_sent",
    "An RBC passes the dispatcher's emergency stop on to the train (SUBSET-026 3.10.2).",
)
_BY_SIGNALS: Final = Rule(
    _BY_RADIO.kind, "Where there is no RBC, the dispatcher's emergency stop puts signals to stop."
)


class EmergencyStopWatch:
    """Watches one train. It is enough that the train stands, or that message 16 reaches it."""

    def __init__(
        self, trace: Trace, line: Line, orders: Orders, contact: Contact, findings: Findings
    ) -> None:
        self._trace, self._line, self._orders = trace, line, orders
        self._contact, self._findings = contact, findings
        self._heard_ms = -NEVER
        self._reported_ms = -NEVER

    def heard(self, t_ms: int) -> None:
        """An unconditional emergency stop has reached the train."""
        self._heard_ms = t_ms

    def follow(self, ordered_ms: int) -> None:
        """At each sample while a stop is in force."""
        trace = self._trace
        runs_by_radio = trace.level in RADIO_LEVELS and (
            trace.mode in SUPERVISED or trace.mode == "SR"
        )
        is_overdue = self._heard_ms < ordered_ms and trace.t_ms > self._contact.due_ms(ordered_ms)
        if runs_by_radio and is_overdue and trace.speed_ms > 0:
            rbc = self._line.rbc_at(trace, trace.run_m)
            if rbc is not None:
                what = f"RBC {rbc} had not sent it"
                self._report(_BY_RADIO, ordered_ms, what, Blame(Party.RBC, rbc))

    def passes_clear_signal(self, signal: str) -> None:
        """The train has passed a signal that showed proceed when the last second began."""
        trace = self._trace
        ordered_ms = self._orders.stops.get(trace.name, NEVER)
        is_overdue = trace.since_ms > ordered_ms + self._contact.delivery_ms
        if is_overdue and trace.level not in RADIO_LEVELS:
            self._report(_BY_SIGNALS, ordered_ms, f"signal {signal} was clear", interlocking())

    def _report(self, rule: Rule, ordered_ms: int, what: str, blame: Blame) -> None:
        if self._reported_ms < ordered_ms:
            trace = self._trace
            self._reported_ms = trace.t_ms
            late_s = (trace.t_ms - ordered_ms) / 1000
            cause = f"{late_s:.0f} s after the dispatcher ordered {trace.name} to stop, {what}"
            self._findings.add(rule, trace, trace.t_ms, cause, blame)
