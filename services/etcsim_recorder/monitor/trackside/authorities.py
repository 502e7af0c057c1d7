"""An authority must lie on track that is locked for its train."""

from typing import Final

from etcsim.federation.core import NEVER
from etcsim.railway.plan import Plan
from etcsim.railway.trackside import Route
from etcsim_recorder.monitor.findings import Blame, Findings, Rule, interlocking
from etcsim_recorder.monitor.grant import Grant
from etcsim_recorder.monitor.line import Line
from etcsim_recorder.monitor.lineside import Lineside, Period
from etcsim_recorder.monitor.trace import SUPERVISED, Trace

LOCKED: Final = Rule(
    "authority_beyond_route",
    "An authority covers only routes that are set for its train, and the overlap of the last.",
)
_AT_STOP: Final = Rule(LOCKED.kind, "A balise gives no authority past a signal at stop.")

ROUNDING_M: Final = 1.0
"""Distances are sent in whole metres, as a rule (Q_SCALE)."""
_ODOMETRY_M: Final = 50.0
_ODOMETRY_SHARE: Final = 0.05
"""How far the on-board's idea of a distance ahead may be from the truth (SUBSET-041 5.3.1.1)."""


def odometry_m(distance_m: float) -> float:
    """How far out a sound on-board may be about a place that is so far ahead."""
    return _ODOMETRY_M + _ODOMETRY_SHARE * abs(distance_m)


class AuthorityWatch:
    """Judges each authority as it is sent to one train, and again when its routes change.

    It also keeps the train's *reach*: the supervised location of its last authority, or less if
    the on-board says that it holds less, as after a shortening or a time-out.
    """

    def __init__(
        self, plan: Plan, trace: Trace, line: Line, lineside: Lineside, findings: Findings
    ) -> None:
        self.trace, self._line, self._lineside, self._findings = trace, line, lineside, findings
        self._rbc_lag_ms: int = plan.latency.rbc_ms
        self._aspect_lag_ms: int = plan.latency.detection_ms
        self.latest: Grant | None = None
        self._asked: Grant | None = None
        self._is_fresh = False
        self._is_flawed = self._is_in_doubt = False
        self._doubted_ms = self._given_up_ms = -NEVER
        self._overlap_timer_ms = NEVER
        """When the train's overlap timer started, while it runs."""
        self._signals_in_doubt: list[tuple[str, Grant]] = []
        self._reported: set[str] = set()

    def sent(self, grant: Grant, *, arrived: bool) -> None:
        """An authority is on its way to the train, or has reached it."""
        has_overlap = grant.after_overlap_m != grant.danger_m
        is_past_timer = has_overlap and self.trace.run_m > grant.overlap_timer_m
        grant = self._as_taken(grant)
        if arrived and not (is_past_timer and grant.after_overlap_m < grant.danger_m):
            self._overlap_timer_ms = NEVER
        lag_ms = self._rbc_lag_ms if grant.by_radio else self._lineside.leu_lag_ms
        during = Period(grant.sent_ms - lag_ms, grant.sent_ms)
        from_m = self.trace.run_m if grant.by_radio else max(self.trace.run_m, grant.from_m)
        # A train may pass a limit of authority at speed, so the track beyond must be locked too.
        beyond_m = 3 * ROUNDING_M if grant.target_ms else 0.0
        if flaw := self._flaw(from_m, grant.end_m + beyond_m, grant.danger_m + beyond_m, during):
            place, text, is_route_wrong = flaw
            blame = interlocking(grant.source.message_id) if is_route_wrong else grant.source
            cause = f"{_giver(grant)} gave {self.trace.name} an authority {text}"
            self._report(LOCKED, place, grant.sent_ms, cause, blame)
        elif not grant.by_radio:
            self._signals_in_doubt += [
                (signal.id, grant)
                for _, signal in self._line.signals(self.trace, from_m, grant.end_m - ROUNDING_M)
                if self._lineside.proceed(signal.id).to_ms < during.from_ms
            ]
        if arrived:
            self.latest, self._is_fresh, self._is_flawed = grant, True, flaw is not None
            self._asked = None
            if flaw is None and grant.by_radio and self._doubted_ms >= during.from_ms:
                # It was sound when it was sent, but something has changed while it was on its way.
                self._judge_held(grant, grant.end_m, grant.danger_m, self._doubted_ms)

    def asked_to_shorten(self, grant: Grant) -> None:
        """Message 9 has reached the train."""
        self.sent(grant, arrived=False)
        self._asked = grant

    def agrees_to_shorten(self) -> None:
        """Message 137. What the on-board shows is too rough to tell a small step far ahead."""
        if self._asked is not None:
            self.latest, self._asked = self._as_taken(self._asked), None

    def doubt(self, t_ms: int) -> None:
        """A route of the train has been taken back, or points on its way have moved."""
        self._is_in_doubt, self._doubted_ms = True, t_ms

    def given_up(self, t_ms: int) -> None:
        """The RBC has told the interlocking that the train holds no authority over a route."""
        self._given_up_ms = t_ms

    def change_ends(self) -> None:
        """What lay ahead no longer does."""
        self.latest = self._asked = None
        self._reported.clear()

    def follow(self, authority_m: float) -> None:
        """At each sample. `authority_m` is how far the on-board says that its authority goes."""
        trace, grant = self.trace, self.latest
        end_m = reach_m = trace.run_m
        if grant is not None and (self._is_fresh or trace.mode in SUPERVISED):
            if grant.after_overlap_m < grant.danger_m:
                grant = self._run_overlap_timer(grant)
            released = self._lineside.released_overlaps.get(trace.name)
            if released is not None and released[1] > self._doubted_ms:
                self.doubt(released[1])
            end_m, reach_m = grant.end_m, grant.danger_m
            held_m = trace.run_m + authority_m
            if not self._is_fresh and held_m < end_m - odometry_m(authority_m):
                end_m = reach_m = held_m - odometry_m(authority_m)
            if self._is_in_doubt and not (self._is_fresh or self._is_flawed):
                self._is_in_doubt = False
                self._judge_held(grant, end_m, reach_m, trace.t_ms)
            for from_m, to_m in grant.on_sight:
                if to_m > trace.run_m - odometry_m(0.0):
                    reach_m = min(reach_m, from_m)
        self._is_fresh = False
        trace.reach_m = max(reach_m - ROUNDING_M, trace.run_m)
        if self._signals_in_doubt:
            self._judge_signals()

    def _run_overlap_timer(self, grant: Grant) -> Grant:
        """A train gives up its overlap in time, or when it stands (SUBSET-026 3.8.4.4)."""
        trace = self.trace
        if trace.run_m > grant.overlap_timer_m:
            self._overlap_timer_ms = min(self._overlap_timer_ms, trace.t_ms)
        stands = trace.speed_ms == 0 and trace.run_m > grant.overlap_timer_m - odometry_m(0.0)
        if stands or self._has_timed_out(grant):
            self._overlap_timer_ms = NEVER
            grant = self.latest = grant.without_overlap()
        return grant

    def _as_taken(self, grant: Grant) -> Grant:
        """Past its timer's start, an overlap counts only while that runs (SUBSET-026 3.8.4.4.4).

        It may have run out while the train had no authority.
        """
        is_running = self._overlap_timer_ms != NEVER and not self._has_timed_out(grant)
        if self.trace.run_m > grant.overlap_timer_m and not is_running:
            return grant.without_overlap()
        return grant

    def _has_timed_out(self, grant: Grant) -> bool:
        timeout_ms = grant.overlap_timeout_ms
        return timeout_ms is not None and self.trace.t_ms - timeout_ms >= self._overlap_timer_ms

    def _judge_held(self, grant: Grant, end_m: float, danger_m: float, t_ms: int) -> None:
        trace = self.trace
        from_now_on = Period(t_ms + 1, NEVER)
        if flaw := self._flaw(trace.run_m, end_m, danger_m, from_now_on):
            self._is_flawed = True
            cause = f"{trace.name} was left with an authority {flaw[1]}"
            on_the_rbcs_word = (
                grant.by_radio and self._given_up_ms >= grant.sent_ms - self._rbc_lag_ms
            )
            blame = grant.source if on_the_rbcs_word else interlocking(grant.source.message_id)
            self._report(LOCKED, flaw[0], t_ms, cause, blame)

    def _judge_signals(self) -> None:
        """An aspect may be recorded later than the telegram that follows it, so it is awaited."""
        signal, grant = self._signals_in_doubt[0]
        if self.trace.t_ms > grant.sent_ms + self._aspect_lag_ms:
            del self._signals_in_doubt[0]
            if self._lineside.proceed(signal).to_ms < grant.sent_ms:
                cause = (
                    f"{_giver(grant)} gave {self.trace.name} an authority past signal {signal}, "
                    "which showed stop"
                )
                self._report(_AT_STOP, signal, grant.sent_ms, cause, grant.source)

    def _flaw(
        self, from_m: float, end_m: float, danger_m: float, during: Period
    ) -> tuple[str, str, bool] | None:
        """The first place that is not locked, what is wrong, and whether a set route is."""
        trace = self.trace
        obstruction = self._lineside.look_ahead(trace, danger_m)
        route: Route | None = None
        for run_m, signal in self._line.signals(trace, from_m, danger_m - ROUNDING_M):
            if route is not None and route.entry and route.exit != signal.id:
                return route.id, f"over route {route.id}, whose points lead elsewhere", True
            route = self._lineside.route_from(signal.id, trace.name, during)
            if route is not None:
                continue
            if end_m > run_m + ROUNDING_M:
                text = f"past signal {signal.id}, from which no route is set for it"
                return signal.id, text, False
            locked_m = self._line.overlap_m(signal)
            released, released_ms = self._lineside.released_overlaps.get(trace.name, ("", 0))
            if released == signal.id and released_ms < during.from_ms:
                locked_m = self._line.danger_point_m(signal)
            excess_m = danger_m - run_m - locked_m
            if excess_m > ROUNDING_M:
                text = f"whose danger point is {excess_m:.0f} m beyond that of signal {signal.id}"
                return signal.id, text, False
            return None
        if obstruction.run_m >= danger_m - ROUNDING_M:
            return None
        if not obstruction.points:
            return "", f"beyond the end of track {trace.leg_at(danger_m).track}", False
        state = "moving" if self._lineside.lie_of(obstruction.points) is None else "set against it"
        return obstruction.points, f"over points {obstruction.points}, which are {state}", True

    def _report(self, rule: Rule, place: str, t_ms: int, cause: str, blame: Blame) -> None:
        """Once for each place, however often the authority is repeated."""
        if place not in self._reported:
            self._reported.add(place)
            self._findings.add(rule, self.trace, t_ms, cause, blame)


def _giver(grant: Grant) -> str:
    return f"{'RBC' if grant.by_radio else 'balise group'} {grant.source.culprit}"
