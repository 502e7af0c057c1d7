"""All the checks that concern one train, and which of them each fact is for."""

from etcsim.language import packets
from etcsim.language.national import NationalValues
from etcsim.railway.plan import Plan
from etcsim.recording.records import SampleRecord
from etcsim_recorder.monitor.findings import Blame, Findings, Party
from etcsim_recorder.monitor.grant import Grant
from etcsim_recorder.monitor.line import Line
from etcsim_recorder.monitor.lineside import Lineside
from etcsim_recorder.monitor.orders import Orders
from etcsim_recorder.monitor.signalled import SignalledSpeedWatch
from etcsim_recorder.monitor.trace import RADIO_LEVELS, SUPERVISED, Trace
from etcsim_recorder.monitor.trackside.authorities import AuthorityWatch, odometry_m
from etcsim_recorder.monitor.trackside.conditions import ConditionWatch
from etcsim_recorder.monitor.trackside.contact import Contact
from etcsim_recorder.monitor.trackside.description import Description
from etcsim_recorder.monitor.trackside.emergency_stops import EmergencyStopWatch
from etcsim_recorder.monitor.trackside.restrictions import BALISES, RestrictionWatch
from etcsim_recorder.monitor.trains.overrun import OverrunWatch
from etcsim_recorder.monitor.trains.overspeed import SpeedWatch
from etcsim_recorder.monitor.trains.reversing import escape_of
from etcsim_recorder.monitor.trains.signals import SignalWatch


class TrainWatch:
    """A train, from when it enters the network."""

    def __init__(
        self,
        plan: Plan,
        trace: Trace,
        line: Line,
        lineside: Lineside,
        orders: Orders,
        findings: Findings,
    ) -> None:
        self.trace = trace
        self._line, self._orders, self._findings = line, orders, findings
        self._descriptions: dict[str, Description] = {}
        self._is_overriding = False
        self._stop_ordered_ms = -1
        self._rbc: str | None = None
        self.contact = contact = Contact(plan)
        self.authorities = AuthorityWatch(plan, trace, line, lineside, findings)
        self.stops = EmergencyStopWatch(trace, line, orders, contact, findings)
        self._restrictions = RestrictionWatch(
            trace, line, lineside, orders, contact, self._descriptions, findings
        )
        self.overrun = OverrunWatch(trace, line, plan.national_values, orders, findings)
        self.signals = SignalWatch(
            trace, line, lineside, orders, self.overrun, self.stops, findings
        )
        self._speed = SpeedWatch(trace, line, plan.national_values, orders, findings)
        self.signalled = SignalledSpeedWatch(plan, trace, line, lineside, findings)
        self._has_limits = False
        self._conditions = (
            ConditionWatch(trace, line, orders, findings) if line.has_conditions else None
        )

    def sample(self, t_ms: int, sample: SampleRecord) -> None:
        """Judge the second up to a sample."""
        trace, speed, overrun = self.trace, self._speed, self.overrun
        trace.t_ms = t_ms
        trace.run_m = run_m = sample.run_m
        trace.speed_ms = speed_ms = abs(sample.speed_ms)
        if sample.mode != trace.mode or sample.level != trace.level:
            self._enter(sample.mode, sample.level)
        if trace.mode != "FS" and sample.indications is not None:
            was_overriding = self._is_overriding
            self._is_overriding = "override" in sample.indications.symbols
            if self._is_overriding and not was_overriding:
                overrun.override()
        self.authorities.follow(sample.authority_m or 0.0)
        if overrun.shorter and sample.authority_m is not None:
            overrun.follow_shorter(overrun.shorter, sample.authority_m)
        if self._orders.restrictions or self._orders.stops or self._has_limits:
            self._follow_orders(sample.radio)
        if self._conditions is not None:
            latest = self.authorities.latest
            self._conditions.judge(latest.source if latest else None)
        if run_m > self.signals.calm_to_m:
            self.signals.judge()
        if run_m > overrun.danger_m:
            overrun.passed(sample.authority_m or 0.0)
        if speed_ms > speed.calm_ms or run_m >= speed.calm_to_m:
            speed.judge()

    def describe(
        self, content: tuple[packets.TrackPacket, ...], at_m: float, source: Blame
    ) -> None:
        """Packets have reached the train. They measure from the run `at_m`."""
        self.tell_conditions(content, at_m)
        for packet in content:
            if isinstance(packet, packets.RestrictionRevocation):
                for description in self._descriptions.values():
                    description.restrictions.pop(packet.identity, None)
            else:
                self._description(source).take(packet, at_m, source)
                if isinstance(packet, packets.ModeProfile) and self.trace.mode in ("OS", "LS"):
                    self._speed.enter_mode(self._ceilings_ms())

    def tell_conditions(self, content: tuple[packets.TrackPacket, ...], at_m: float) -> None:
        """The trackside has done its part, even by a group that lies out of its place."""
        if self._conditions is not None:
            for packet in content:
                self._conditions.take(packet, at_m)

    def allow(self, values: NationalValues) -> None:
        """The scenario itself has given the train these values, in place of the line's."""
        self.overrun.allow(values)
        if self._speed.allow(values):
            self._speed.enter_mode(self._ceilings_ms())

    def authorise(self, grant: Grant) -> None:
        """An authority has reached the train. What a tripped train reads is not meant for it."""
        trace = self.trace
        if grant.by_radio or trace.mode not in ("TR", "PT", "SF", "IS", "RV"):
            self.authorities.sent(grant, arrived=True)
            self.judge_description(grant.source, grant.sent_ms)
            if not grant.by_radio:
                self._restrictions.read(grant)
                self.signalled.read(grant)
        self._has_limits |= grant.target_ms > 0 or bool(self.signalled.limits)

    def judge_description(self, source: Blame, t_ms: int) -> None:
        """Judge what a source has described, as far as the last authority goes if that is its."""
        latest = self.authorities.latest
        if latest and latest.source.culprit == source.culprit:
            self._description(source).judge(self.trace.run_m, latest.danger_m, t_ms)

    def read_stop_order(self, message_id: int | None) -> None:
        """A whole balise message has ordered a stop (SUBSET-026 3.11.6.4)."""
        if self.trace.level == "1":
            self._stop_ordered_ms = self.trace.t_ms
            self.overrun.order_stop(message_id)

    def hear_emergency_stop(self, t_ms: int, identity: int, source: Blame) -> None:
        """Near a border, the on-board may heed another RBC (SUBSET-026 3.15.1.3.5)."""
        trace = self.trace
        self.stops.heard(t_ms, identity)
        margin_m = 4 * odometry_m(trace.speed_ms)
        around_m = (trace.run_m - trace.length_m, trace.run_m, trace.run_m + margin_m)
        is_in_charge = all(self._line.rbc_at(trace, run_m) == source.culprit for run_m in around_m)
        if is_in_charge and trace.level in RADIO_LEVELS:
            self.overrun.order_stop(source.message_id)

    def change_ends(self) -> None:
        """What lay ahead no longer does."""
        self._descriptions.clear()
        for watch in (self.authorities, self._restrictions, self.overrun, self.signals):
            watch.change_ends()
        self._speed.impose([])
        if self._conditions is not None:
            self._conditions.change_ends()

    def _enter(self, mode: str, level: str) -> None:
        trace, before = self.trace, self.trace.mode
        if trace.level == "1" and level != "1" and self._stop_ordered_ms >= trace.since_ms:
            # The level may have changed first, and only Level 1 takes that order (4.8.3).
            self.overrun.lift_stop()
        trace.level = level
        if level != "1" or mode not in SUPERVISED:
            self.signalled.limits.clear()  # SUBSET-026 3.11.6.3.1, 4.10
        self.contact.upset(trace.t_ms)
        if mode != before:
            trace.enter_mode(mode)
            self._is_overriding &= mode != "FS"
            self.overrun.enter_mode(before)
            self.signals.enter_mode(before)
            self._speed.enter_mode(self._ceilings_ms())
            if mode == "RV":
                escape = escape_of(trace, self._line)
                self.overrun.reverse(escape.distance_m, escape.speed_ms)
                self._speed.enter_mode([escape.speed_ms])

    def _ceilings_ms(self) -> list[float | None]:
        told = [each.ceilings_ms.get(self.trace.mode, []) for each in self._descriptions.values()]
        return [speed_ms for each in told for speed_ms in each]

    def _follow_orders(self, radio: str) -> None:
        trace, latest = self.trace, self.authorities.latest
        rbc = self._line.rbc_at(trace, trace.run_m)
        if radio != "up" or self._rbc not in (None, rbc) or self._needs_an_rbc_that_is_down():
            self.contact.upset(trace.t_ms)
        self._rbc = rbc
        self.stops.follow()
        self._restrictions.follow(latest.danger_m if latest else trace.run_m)
        limits = self._restrictions.limits + self.signalled.limits
        if limit_of_authority := self.overrun.limit():
            limits.append(limit_of_authority)
        self._speed.impose(limits)
        self._has_limits = bool(limits)

    def _needs_an_rbc_that_is_down(self) -> bool:
        trace, down = self.trace, self._orders.rbcs_down
        around_m = (trace.run_m - trace.length_m, trace.run_m, trace.reach_m)
        return bool(down) and any(self._line.rbc_at(trace, run_m) in down for run_m in around_m)

    def _description(self, source: Blame) -> Description:
        name = source.culprit if source.party is Party.RBC else BALISES
        if name not in self._descriptions:
            self._descriptions[name] = Description(self.trace, self._line, self._findings)
        return self._descriptions[name]
