"""A train must not run beyond all that ETCS has allowed it."""

from math import inf
from typing import Final

from etcsim.language.national import NationalValues as SentValues
from etcsim.scenario.model.national import NationalValues
from etcsim.units import KMH
from etcsim_recorder.monitor.findings import Findings, Rule
from etcsim_recorder.monitor.grant import Grant
from etcsim_recorder.monitor.line import Limit, Line
from etcsim_recorder.monitor.orders import Orders
from etcsim_recorder.monitor.trace import BRAKED, SUPERVISED, Trace
from etcsim_recorder.monitor.trackside.authorities import odometry_m

SUPERVISED_LOCATION: Final = Rule(
    "danger_point_passed",
    "A train stops short of the supervised location of its authority (SUBSET-026 3.8.4.5).",
)
_KIND: Final = SUPERVISED_LOCATION.kind
_LIMIT: Final = Rule(
    _KIND, "A train that passes a limit of authority is tripped (SUBSET-026 3.13.10.2.6)."
)
_STOP_ORDER: Final = Rule(
    _KIND, "An emergency stop or a balise's stop order trips a train (SUBSET-026 4.6.3)."
)
_STAFF_RESPONSIBLE: Final = Rule(
    _KIND, "A train is tripped at the end of its distance in SR (SUBSET-026 4.4.11.1.3)."
)
_REVERSING: Final = Rule(
    _KIND, "A train is braked at the end of its distance in Reversing (SUBSET-026 4.4.18.1.3)."
)
_WHAT: Final = {
    _REVERSING: "ran on beyond its distance in Reversing",
    SUPERVISED_LOCATION: "passed the supervised location of its authority",
    _LIMIT: "ran on beyond its limit of authority",
    _STOP_ORDER: "ran on after it was ordered to stop",
    _STAFF_RESPONSIBLE: "ran on beyond its distance in Staff Responsible",
}


class OverrunWatch:
    """Watches one train.

    It may use the furthest authority that has reached it. A shorter one binds once the on-board
    shows that it has taken it, and from where sound brakes could have met it.
    """

    def __init__(
        self, trace: Trace, line: Line, national: NationalValues, orders: Orders, findings: Findings
    ) -> None:
        self._trace, self._line = trace, line
        self._national_m = inf if national.D_NVSTFF is None else float(national.D_NVSTFF)
        self._national_ms: float = national.V_NVSTFF * KMH
        self._orders, self._findings = orders, findings
        self._furthest: Grant | None = None
        self._set_aside: Grant | None = None
        """The furthest that a shorter one has replaced. It may yet come out of a buffer (4.8.5)."""
        self.shorter: Grant | None = None
        self._supervised = False
        self._staff_responsible_m = inf
        self._is_authorised = False
        """Whether the RBC has set that distance for the Staff Responsible that is to come."""
        self._stop_m = inf
        self._stop_message: int | None = None
        self._rule = SUPERVISED_LOCATION
        self.danger_m = inf
        """The run that the front end must not pass."""

    def enter_mode(self, before: str) -> None:
        """A train that is tripped is still held to what it had."""
        mode = self._trace.mode
        if mode not in BRAKED and mode != "PT":
            if self._supervised and mode not in SUPERVISED:
                self._furthest = self._set_aside = self.shorter = None
            self._supervised = mode in SUPERVISED
        if self._supervised and self._furthest and before in ("UN", "SN"):
            # The driver has gone by the signals so far, and those are judged apart.
            danger_m = max(self._furthest.danger_m, self._line.can_stop_by_m(self._trace))
            self._furthest = self._furthest._replace(danger_m=danger_m)
        if mode not in BRAKED and not (mode in SUPERVISED and before in SUPERVISED):
            self._stop_m = inf
        if mode == "SR" and not self._is_authorised:
            self.override()
        elif mode not in ("SR", "TR", "SF", "SB"):
            self._staff_responsible_m = inf
        self._is_authorised = False
        self._review()

    def grant(self, grant: Grant) -> None:
        """An authority has reached the train, measured from where its group truly lay."""
        if self._trace.mode in BRAKED:
            return
        if self._furthest and grant.danger_m < self._furthest.danger_m and not grant.target_ms:
            self.propose(grant)
        else:
            self._furthest, self.shorter = grant, None
            self._review()

    def propose(self, grant: Grant) -> None:
        """The train is told of a nearer end, which it may or may not take."""
        margin_m = 2 * odometry_m(grant.end_m - self._trace.run_m)
        is_distinct = self._furthest and grant.end_m < self._furthest.end_m - margin_m
        self.shorter = grant if is_distinct else None

    def follow_shorter(self, shorter: Grant, authority_m: float) -> None:
        """At each sample. `authority_m` is how far the on-board says that its authority goes."""
        trace, furthest = self._trace, self._furthest
        has_taken_it = trace.run_m + authority_m < shorter.end_m + odometry_m(authority_m)
        if furthest and has_taken_it and trace.mode in SUPERVISED:
            if self._set_aside is None or self._set_aside.danger_m < furthest.danger_m:
                self._set_aside = furthest
            can_stop_m = min(self._line.can_stop_by_m(trace), furthest.danger_m)
            self._furthest = shorter._replace(danger_m=max(shorter.danger_m, can_stop_m))
            self.shorter = None
            self._review()

    def order_stop(self, message_id: int | None) -> None:
        """The train has been given an order that must trip it."""
        if self._trace.mode in SUPERVISED and self._stop_m == inf:
            self._stop_m, self._stop_message = self._line.can_stop_by_m(self._trace), message_id
            self._review()

    def lift_stop(self) -> None:
        """The train was right to ignore that order."""
        self._stop_m = inf
        self._review()

    def authorise_staff_responsible(self, distance_m: float) -> None:
        """Message 2. In SR already only more distance counts, as less may have been rejected."""
        end_m = self._tripped_by_m(distance_m)
        if self._trace.mode == "SR":
            end_m = max(end_m, self._staff_responsible_m)
        self._staff_responsible_m, self._is_authorised = end_m, self._trace.mode != "SR"
        self._review()

    def reverse(self, distance_m: float, speed_ms: float) -> None:
        """The train has entered Reversing, where no other rule holds it."""
        trace, self._rule = self._trace, _REVERSING
        braking_m = self._line.braking_m(trace, speed_ms)
        self.danger_m = trace.run_m + distance_m + odometry_m(distance_m) + braking_m

    def allow(self, values: SentValues) -> None:
        """It may be under either set of national values."""
        if values.staff_responsible_distance_m > self._national_m:
            self._national_m, self._staff_responsible_m = values.staff_responsible_distance_m, inf
            self._review()
        self._national_ms = max(self._national_ms, values.staff_responsible_speed_ms)

    def override(self) -> None:
        """The national distance applies from here (SUBSET-026 4.4.11.1.6.5)."""
        self._staff_responsible_m = self._tripped_by_m(self._national_m)
        self._stop_m = inf
        self._review()

    def change_ends(self) -> None:
        """What lay ahead no longer does."""
        self._furthest = self._set_aside = self.shorter = None
        self._staff_responsible_m = self._stop_m = self.danger_m = inf

    def limit(self) -> Limit | None:
        """The speed at which the train may pass its limit of authority, if it has one."""
        grant = self._furthest
        if grant and grant.target_ms and self._supervised:
            return Limit(grant.end_m, inf, grant.target_ms)
        return None

    def allowed_past(self, run_m: float) -> Grant | None:
        """The authority that lets the train run beyond a place, if it has one."""
        return self._furthest if self._furthest and self._furthest.danger_m > run_m else None

    def passed(self, authority_m: float) -> None:
        """The front end is beyond `danger_m`. The on-board shows `authority_m` still to go."""
        trace, rule, other = self._trace, self._rule, self._set_aside
        holds_more = authority_m > odometry_m(0.0) and rule is SUPERVISED_LOCATION
        if holds_more and other and other.danger_m > trace.run_m:
            self._furthest, self._set_aside = other, None
            self._review()
            return
        message_id = self._stop_message if rule is _STOP_ORDER else None
        if rule in (SUPERVISED_LOCATION, _LIMIT) and self._furthest:
            message_id = self._furthest.source.message_id
        blame = self._findings.earlier(trace) or self._orders.blame(trace, message_id, etcs=True)
        cause = f"{trace.name} {_WHAT[rule]}"
        self._findings.add(rule, trace, trace.passed_ms(self.danger_m), cause, blame)
        self.change_ends()

    def _tripped_by_m(self, distance_m: float) -> float:
        """No gradient is known in SR, so the curve need not hold (SUBSET-026 4.4.11.1.4)."""
        trace = self._trace
        braking_m = self._line.braking_m(trace, self._national_ms)
        return trace.run_m + distance_m + odometry_m(distance_m) + braking_m

    def _review(self) -> None:
        if self._rule is _REVERSING:
            return
        trace, grant = self._trace, self._furthest
        self.danger_m, self._rule = inf, SUPERVISED_LOCATION
        if self._supervised and grant:
            self.danger_m = grant.danger_m
            if grant.target_ms:
                self.danger_m += odometry_m(0.0) + self._line.braking_m(trace, grant.target_ms)
                self._rule = _LIMIT
        elif not self._supervised and trace.mode in ("SR", "TR", "SF"):
            self.danger_m, self._rule = self._staff_responsible_m, _STAFF_RESPONSIBLE
        if self._stop_m < self.danger_m:
            self.danger_m, self._rule = self._stop_m, _STOP_ORDER
