"""An authority must not cover track that another train occupies, or may reach."""

from itertools import product
from typing import Final

from etcsim_recorder.monitor.findings import Blame, Findings, Rule, interlocking
from etcsim_recorder.monitor.grant import Grant
from etcsim_recorder.monitor.line import Line
from etcsim_recorder.monitor.neighbours import Flank, Zone
from etcsim_recorder.monitor.orders import Orders
from etcsim_recorder.monitor.trace import Trace
from etcsim_recorder.monitor.trackside.authorities import LOCKED, AuthorityWatch

_CLEAR: Final = Rule(
    LOCKED.kind,
    "Unless it is On Sight, an authority covers no track that another train occupies or may "
    "reach, up to its supervised location.",
)


class Conflicts:
    """Looks closely at neighbours, as they are at the end of a second. A pair is reported once."""

    def __init__(self, line: Line, orders: Orders, findings: Findings) -> None:
        self._line, self._orders, self._findings = line, orders, findings
        self._met: set[frozenset[str]] = set()

    def judge(self, a: AuthorityWatch, b: AuthorityWatch, flank: Flank | None) -> None:
        """With a flank, `a` is near its first zone and `b` near its second."""
        sides = [(a, b.trace, flank), (b, a.trace, flank.mirrored() if flank else None)]
        if a.latest and b.latest and a.latest.sent_ms < b.latest.sent_ms:
            sides.reverse()  # Of two authorities that meet, the later is the wrong one.
        self._judge(sides)

    def judge_obstacle(self, watch: AuthorityWatch, obstacle: Trace, flank: Flank | None) -> None:
        """The same for vehicles that have no authority."""
        self._judge([(watch, obstacle, flank)])

    def _judge(self, sides: list[tuple[AuthorityWatch, Trace, Flank | None]]) -> None:
        first, second = sides[0][0].trace, sides[0][1]
        pair = frozenset((first.name, second.name))
        if pair in self._met or first.gone or second.gone:
            return
        for verb in ("occupies", "may reach"):
            for watch, other, side in sides:
                holder, grant = watch.trace, watch.latest
                to_m = other.run_m if verb == "occupies" else other.reach_m
                run_m = _meeting_m(holder, other, to_m, side)
                if grant and run_m is not None:
                    self._met.add(pair)
                    place = side.junction if side else holder.where(run_m)
                    cause = (
                        f"the authority of {holder.name} covers track at {place} that "
                        f"{other.name} {verb}"
                    )
                    blame = self._blame(holder, other, grant, run_m)
                    self._findings.add(_CLEAR, holder, holder.t_ms, cause, blame, other.name)
                    return

    def _blame(self, holder: Trace, other: Trace, grant: Grant, run_m: float) -> Blame:
        """Had the routes not been set for it, the authority would have been reported as sent."""
        known = self._findings.earlier(holder, other)
        if blame := known or self._orders.misled(other) or self._orders.misled(holder):
            return blame
        if grant.by_radio and self._line.is_moving_block(holder, run_m + 1.0):
            return grant.source
        return interlocking(grant.source.message_id)


def _meeting_m(holder: Trace, other: Trace, to_m: float, flank: Flank | None) -> float | None:
    """The holder's run at which its reach meets the other, from that one's rear up to a run."""
    own = holder.pieces(holder.run_m, holder.reach_m)
    for (leg, low, high), (their, from_m, up_to_m) in product(
        own, other.pieces(other.run_m - other.length_m, to_m)
    ):
        if flank is None:
            shared = Zone(their.track, from_m, up_to_m)
        elif flank.second.touches(their.track, from_m, up_to_m):
            shared = flank.first
        else:
            continue
        if shared.touches(leg.track, low, high):
            return leg.run_m(min(high, shared.high_m) if leg.down else max(low, shared.low_m))
    return None
