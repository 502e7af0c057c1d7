"""The danger point of the authority that a train holds."""

from math import inf
from typing import Final, NamedTuple

from etcsim.scenario.model.stock import RollingStock
from etcsim_recorder.monitor.allowance import stopping_distance_m
from etcsim_recorder.monitor.line import Line
from etcsim_recorder.monitor.overspeed import KNOWS_THE_LINE
from etcsim_recorder.monitor.trace import Finding, Trace

_CHANNELS: Final = {"1": "balise", "2": "radio", "3": "radio"}
_AT_THE_SIGNAL_M: Final = 200
"""A stop order so near the end of authority is the one that the authority foretold."""


class Authority(NamedTuple):
    """Its end and its supervised location (SUBSET-026 3.8.4.5), as runs of the true front end."""

    end_m: float
    danger_m: float


class AuthorityWatch:
    """Watches one train.

    It cannot know whether the on-board accepted what it received. So it takes every extension as
    accepted, and holds a train to a shortening only from where sound brakes could have stopped it.
    """

    def __init__(self, trace: Trace, stock: RollingStock, line: Line) -> None:
        self._trace, self._stock, self._line = trace, stock, line
        self._held: Authority | None = None
        self._beyond_the_border: dict[str, Authority] = {}
        self._channel = ""
        self._supervised = self._tripped = False
        self.danger_m = inf
        """The run that the front end must not pass."""

    def enter(self, mode: str, level: str) -> None:
        """Follow the mode and the level, which decide whose authority counts (SUBSET-026 4.8)."""
        channel = _CHANNELS.get(level, "")
        if channel != self._channel:
            self._channel = channel
            waiting = self._beyond_the_border.pop(channel, None)
            if waiting and waiting.end_m > self._trace.run_m:
                self._shift(waiting)
            elif not channel:
                self._held = None
        self._tripped = mode == "TR"
        if mode not in ("TR", "PT"):
            if self._supervised and mode not in KNOWS_THE_LINE:
                self._held = None  # From here on, the driver and the signaller answer for it.
            self._supervised = mode in KNOWS_THE_LINE
        self._hold(self._held)

    def grant(self, channel: str, authority: Authority) -> None:
        """A movement authority has reached the train."""
        if channel != self._channel:
            self._beyond_the_border[channel] = authority
        elif not self._tripped:
            self._shift(authority)

    def extend(self, by_m: float) -> None:
        """Infill counts from a group still ahead, which is at most at the end of authority."""
        if self._held and not self._tripped and self._channel == "balise":
            self._hold(Authority(self._held.end_m + by_m, self._held.danger_m + by_m))

    def stop_at(self, channel: str, run_m: float) -> None:
        """An emergency stop, or a signal at stop (SUBSET-026 3.10.2, 3.11.6.4)."""
        if channel != self._channel or not self._held or run_m >= self._held.danger_m:
            return
        if channel == "radio" or self._held.end_m > run_m + _AT_THE_SIGNAL_M:
            self._shift(Authority(min(run_m, self._held.end_m), run_m))

    def change_ends(self) -> None:
        """What lay ahead no longer does."""
        self._beyond_the_border.clear()
        self._hold(None)

    def passed(self) -> Finding:
        """Report that the front end is beyond `danger_m`, and forget that authority."""
        trace, danger_m = self._trace, self.danger_m
        self._hold(None)
        t_ms = trace.t_ms
        if trace.since_run_m <= danger_m:
            share = (trace.run_m - danger_m) / (trace.run_m - trace.since_run_m)
            t_ms -= round(share * (trace.t_ms - trace.since_ms))
        cause = f"{trace.name} passed the supervised location of its authority"
        return trace.finding(t_ms, "danger_point_passed", cause)

    def _shift(self, authority: Authority) -> None:
        held_m = self._held.danger_m if self._held else inf
        if authority.danger_m < held_m:
            trace = self._trace
            # The sample may be a second old.
            braking_m = trace.speed_ms + stopping_distance_m(
                self._stock, trace.speed_ms, self._line.steepest_permille
            )
            can_stop_m = min(trace.run_m + braking_m, held_m)
            if can_stop_m < inf:
                authority = authority._replace(danger_m=max(authority.danger_m, can_stop_m))
        self._hold(authority)

    def _hold(self, authority: Authority | None) -> None:
        self._held = authority
        self.danger_m = authority.danger_m if authority and self._supervised else inf
