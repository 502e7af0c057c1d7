"""Restrictions and failed level crossings must reach a train, and bind it once they could have."""

from collections.abc import Iterator
from math import inf
from typing import Final

from etcsim.federation.core import NEVER
from etcsim.units import KMH
from etcsim_recorder.monitor.allowance import top_speed_ms
from etcsim_recorder.monitor.findings import Blame, Findings, Party, Rule
from etcsim_recorder.monitor.grant import Grant
from etcsim_recorder.monitor.line import Limit, Line
from etcsim_recorder.monitor.lineside import Lineside
from etcsim_recorder.monitor.orders import Orders, Restriction
from etcsim_recorder.monitor.trace import DRIVEN_BY_SIGHT, RADIO_LEVELS, SUPERVISED, Trace
from etcsim_recorder.monitor.trackside.contact import Contact
from etcsim_recorder.monitor.trackside.description import PLACE_M, Description

BALISES: Final = ""
"""Stands for all balise groups, among the names of the RBCs that describe the track."""

_SENT: Final = Rule(
    "restriction_not_sent",
    "A temporary speed restriction reaches every train whose authority covers it, in time to "
    "brake (SUBSET-026 3.11.5).",
)
_CROSSING_SENT: Final = Rule(
    _SENT.kind,
    "Every train whose authority covers a level crossing that is not protected is told so, in "
    "time to brake (SUBSET-026 3.12.5).",
)
_AFTER_AN_AUTHORITY_MS: Final = 3000
"""A restriction may follow an authority in a message of its own."""
_FURTHEST_M: Final = 20_000.0
"""On a steep enough line, the bound for weak brakes is infinite."""


class _Notice:
    """How one restriction stands for one train, at one passing."""

    def __init__(self, restriction: Restriction, from_m: float, to_m: float) -> None:
        self.restriction = restriction
        self.from_m, self.to_m = from_m, to_m
        self.is_told = False
        self.untold_since_ms = NEVER
        self.binds_from_m = inf
        """From this run the train can have met it."""
        self.owed_by: Blame | None = None
        """Who had the chance to tell the train, and did not."""
        self.owed_from_m = inf
        """From this run the train could have met it, had they done so."""
        self.is_reported = False


class RestrictionWatch:
    """Watches one train. A restriction counts as it was imposed, not as it was sent."""

    def __init__(
        self,
        trace: Trace,
        line: Line,
        lineside: Lineside,
        orders: Orders,
        contact: Contact,
        descriptions: dict[str, Description],
        findings: Findings,
    ) -> None:
        self._trace, self._line, self._lineside, self._orders = trace, line, lineside, orders
        self._contact, self._descriptions, self._findings = contact, descriptions, findings
        self._notices: dict[tuple[Restriction, int], _Notice] = {}
        self.limits: list[Limit] = []
        """Those that now bind the train."""

    def read(self, grant: Grant) -> None:
        """A balise group has given an authority: an LEU's only chance to tell the train."""
        for notice in self._notices_up_to(grant.danger_m):
            from_m = max(notice.from_m, grant.from_m)
            to_m = self._left_m(notice, grant.danger_m)
            is_known = grant.sent_ms > notice.restriction.imposed_ms + self._lineside.leu_lag_ms
            is_ahead = from_m < min(notice.to_m, to_m) - PLACE_M
            is_ahead &= not (notice.restriction.failure and notice.from_m < grant.from_m + PLACE_M)
            if is_known and is_ahead and not self._is_told(notice, from_m, to_m):
                self._owe(notice, grant.source)

    def follow(self, authority_to_m: float) -> None:
        """At each sample while there are restrictions. `authority_to_m` is the last one's end."""
        trace = self._trace
        if trace.mode in DRIVEN_BY_SIGHT:
            braked_m = self._line.can_stop_by_m(trace, by_sight=True) + 4 * trace.speed_ms
            authority_to_m = min(braked_m, trace.run_m + _FURTHEST_M)
            self._lineside.look_ahead(trace, max(authority_to_m, trace.reach_m))
        notices = list(self._notices_up_to(max(authority_to_m, trace.run_m)))
        self._notices = {(it.restriction, round(it.from_m)): it for it in notices}
        for notice in notices:
            if trace.mode in DRIVEN_BY_SIGHT:
                self._bind(notice, by_sight=True)
            elif trace.mode in SUPERVISED:
                self._follow_supervised(notice, authority_to_m)
        self.limits = [
            Limit(max(it.from_m, it.binds_from_m), self._binds_to_m(it), it.restriction.speed_ms)
            for it in notices
            if it.binds_from_m < it.to_m
        ]

    def _binds_to_m(self, notice: _Notice) -> float:
        """A crossing binds the front end alone, as far as the first sample beyond it."""
        trace = self._trace
        if not notice.restriction.failure:
            return notice.to_m
        return notice.to_m + trace.run_m - trace.since_run_m - trace.length_m

    def change_ends(self) -> None:
        """What lay ahead no longer does."""
        self._notices.clear()
        self.limits = []

    def _notices_up_to(self, run_m: float) -> Iterator[_Notice]:
        trace = self._trace
        rear_m = min(trace.run_m - trace.length_m, trace.since_run_m)
        for leg, low_m, high_m in trace.pieces(rear_m, run_m):
            for each in self._orders.restrictions.get(leg.track, ()):
                is_of_concern = each.speed_ms < trace.stock.max_speed_kmh * KMH
                if is_of_concern and each.from_m < high_m and each.to_m > low_m:
                    from_m, to_m = sorted((leg.run_m(each.from_m), leg.run_m(each.to_m)))
                    key = each, round(from_m)
                    if key not in self._notices:
                        self._notices[key] = _Notice(each, from_m, to_m)
                    yield self._notices[key]

    def _follow_supervised(self, notice: _Notice, authority_to_m: float) -> None:
        trace, speed_ms = self._trace, notice.restriction.speed_ms
        from_m, to_m = max(notice.from_m, trace.run_m), self._left_m(notice, authority_to_m)
        if from_m >= min(notice.to_m, to_m) - PLACE_M or self._is_on_crossing(notice):
            # One that is shorter than a second's run has no sample within it.
            is_just_in = trace.since_run_m <= notice.from_m < trace.run_m
            if notice.owed_by and is_just_in and not notice.is_reported:
                self._judge(notice, notice.owed_by)
            return
        rbc = self._line.rbc_at(trace, trace.run_m) if trace.level in RADIO_LEVELS else None
        notice.is_told = self._is_told(notice, from_m, to_m)
        if not notice.is_told:
            notice.binds_from_m = inf
            notice.untold_since_ms = min(notice.untold_since_ms, trace.t_ms)
            due_ms = max(
                self._contact.due_ms(notice.restriction.imposed_ms),
                notice.untold_since_ms + _AFTER_AN_AUTHORITY_MS,
            )
            if rbc is not None and trace.t_ms > due_ms:
                self._owe(notice, Blame(Party.RBC, rbc))
        else:
            notice.untold_since_ms = NEVER
            # What another RBC says waits in the transition buffer (SUBSET-026 4.8.5).
            for source, description in self._descriptions.items():
                if source in (BALISES, rbc) and description.holds(from_m, to_m, speed_ms):
                    self._bind(notice, by_sight=False)
        if notice.owed_by and trace.run_m > notice.from_m and not notice.is_reported:
            self._judge(notice, notice.owed_by)

    def _is_on_crossing(self, notice: _Notice) -> bool:
        """It is then too late to tell a train."""
        return bool(notice.restriction.failure) and self._trace.run_m > notice.from_m

    def _left_m(self, notice: _Notice, authority_to_m: float) -> float:
        """Where the rear leaves a restriction, unless the authority ends before it does."""
        is_whole = notice.to_m < authority_to_m - PLACE_M
        return notice.to_m + self._trace.length_m if is_whole else min(notice.to_m, authority_to_m)

    def _is_told(self, notice: _Notice, from_m: float, to_m: float) -> bool:
        speed_ms = notice.restriction.speed_ms
        return any(
            each.holds(from_m, to_m, speed_ms)
            and (not notice.restriction.needs_stop or each.stops_at(notice.from_m))
            for each in self._descriptions.values()
        )

    def _bind(self, notice: _Notice, *, by_sight: bool) -> None:
        if notice.binds_from_m == inf:
            notice.binds_from_m = self._line.can_stop_by_m(self._trace, by_sight=by_sight)

    def _owe(self, notice: _Notice, blame: Blame) -> None:
        if notice.owed_by is None:
            notice.owed_by, notice.owed_from_m = blame, self._line.can_stop_by_m(self._trace)

    def _judge(self, notice: _Notice, blame: Blame) -> None:
        """The train is in a restriction that it should have been told of sooner."""
        trace, restriction = self._trace, notice.restriction
        how = "had not been told of it"
        if notice.is_told:
            could_have_met_it = notice.owed_from_m <= trace.run_m < notice.binds_from_m
            top_ms = top_speed_ms(trace.stock, restriction.speed_ms, 0.0)
            if not could_have_met_it or trace.speed_ms <= top_ms:
                return
            how = "had been told of it too late"
        notice.is_reported = True
        name, since_s = restriction.name, restriction.imposed_ms / 1000
        rule = _CROSSING_SENT if restriction.failure else _SENT
        where = (
            f"over level crossing {name}, not protected since"
            if restriction.failure
            else f"in restriction {name} of {restriction.speed_ms / KMH:.0f} km/h, imposed at"
        )
        cause = (
            f"{trace.name} ran at {trace.speed_ms / KMH:.0f} km/h {where} {since_s:g} s, and {how}"
        )
        self._findings.add(rule, trace, trace.t_ms, cause, blame)
