"""The dispatcher's emergency stop must reach its train."""

from math import inf
from typing import Final

from etcsim.federation.core import NEVER
from etcsim_recorder.monitor.findings import Blame, Findings, Party, Rule, interlocking
from etcsim_recorder.monitor.line import Line
from etcsim_recorder.monitor.orders import Orders, Stop
from etcsim_recorder.monitor.trace import RADIO_LEVELS, SUPERVISED, Trace
from etcsim_recorder.monitor.trackside.contact import Contact
from etcsim_recorder.monitor.trackside.description import PLACE_M

_BY_RADIO: Final = Rule(
    "emergency_stop_not_sent",
    "An RBC passes the dispatcher's emergency stop on to the train (SUBSET-026 3.10.2).",
)
_BY_SIGNALS: Final = Rule(
    _BY_RADIO.kind, "Where there is no RBC, the dispatcher's emergency stop puts signals to stop."
)


class EmergencyStopWatch:
    """Watches one train. It is enough that the train stands, or that the message reaches it."""

    def __init__(
        self, trace: Trace, line: Line, orders: Orders, contact: Contact, findings: Findings
    ) -> None:
        self._trace, self._line, self._orders = trace, line, orders
        self._contact, self._findings = contact, findings
        self._heard_ms = self._revoked_ms = self._conditional_ms = -NEVER
        self._identity = -1
        self._conditional_m = inf
        self._reported: set[Stop] = set()

    def heard(self, t_ms: int, identity: int) -> None:
        """An unconditional emergency stop has reached the train."""
        self._heard_ms, self._identity = t_ms, identity

    def heard_conditional(self, t_ms: int, run_m: float) -> None:
        """A conditional emergency stop has reached the train."""
        self._conditional_ms, self._conditional_m = t_ms, run_m

    def revoked(self, t_ms: int, identity: int) -> None:
        """A revocation has reached the train."""
        if identity == self._identity:
            self._revoked_ms = t_ms

    def follow(self) -> None:
        """At each sample while the dispatcher has orders."""
        trace = self._trace
        stops = self._orders.stops.get(trace.name)
        if not stops or trace.speed_ms == 0 or trace.level not in RADIO_LEVELS:
            return
        rbc = self._line.rbc_at(trace, trace.run_m)
        if rbc is None or not (trace.mode in SUPERVISED or trace.mode == "SR"):
            return
        for stop in stops:
            # One that is revoked before it is due is judged when it would have been.
            to_ms = max(stop.to_ms, stop.from_ms + self._contact.delivery_ms + 1000)
            is_due = self._contact.due_ms(stop.from_ms) < trace.t_ms <= to_ms
            if is_due and (what := self._omission(stop)):
                self._report(_BY_RADIO, stop, f"RBC {rbc} {what}", Blame(Party.RBC, rbc))

    def passes_clear_signal(self, signal: str) -> None:
        """The train has passed a signal that showed proceed when the last second began."""
        trace = self._trace
        for stop in self._orders.stops.get(trace.name, ()):
            is_due = stop.from_ms + self._contact.delivery_ms < trace.since_ms < stop.to_ms
            if is_due and stop.place is None and trace.level not in RADIO_LEVELS:
                self._report(_BY_SIGNALS, stop, f"signal {signal} was clear", interlocking())

    def _omission(self, stop: Stop) -> str:
        """What the RBC has failed to do about a stop, if anything."""
        trace, is_in_force = self._trace, self._heard_ms > self._revoked_ms
        if is_in_force or (self._heard_ms >= stop.from_ms and self._revoked_ms >= stop.to_ms):
            return ""
        if stop.place is None:
            return "had revoked it" if self._heard_ms >= stop.from_ms else "had not sent it"
        track, at_m = stop.place
        for leg, low_m, high_m in trace.pieces(trace.run_m, trace.reach_m):
            if track in (None, leg.track) and low_m < at_m < high_m:
                is_short = self._conditional_m < leg.run_m(at_m) + PLACE_M
                return (
                    "" if is_short and self._conditional_ms >= stop.from_ms else "had not sent it"
                )
        return ""

    def _report(self, rule: Rule, stop: Stop, what: str, blame: Blame) -> None:
        if stop not in self._reported:
            trace = self._trace
            self._reported.add(stop)
            late_s = (trace.t_ms - stop.from_ms) / 1000
            cause = f"{late_s:.0f} s after the dispatcher ordered {trace.name} to stop, {what}"
            self._findings.add(rule, trace, trace.t_ms, cause, blame)
