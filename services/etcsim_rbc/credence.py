"""Whether the balise group that a train measures from lies where the plan has it.

Linking checks a group only if one is announced, and only against the group before. So the RBC
weighs each new group itself. One that something speaks against is *in doubt*, and does not place
the train, which gets no authority from it. One that nothing speaks for frees no track behind the
train. Both last until the train reports another group.
"""

from typing import Final, NamedTuple

from etcsim.language.packets import Link, Linking, OnboardError, PositionReport
from etcsim.language.states import Direction, GroupId, Mode, Reaction, Validity
from etcsim.units import KMH
from etcsim_rbc.location import Location

_MISSES: Final = {OnboardError.LINKING: 1, OnboardError.DOUBLE_LINKING: 2}
WITH_LINKING: Final = (Mode.FS, Mode.OS, Mode.LS)
_WATCHED_WITHIN_MS: Final = 10_000
"""Over a longer time between two reports, a train's speeds say too little of how far it has run."""
_BACKWARDS: Final = (Mode.RV, Mode.PT, Mode.SH)
_SPEED_STEP_MS: Final = 5 * KMH
"""The resolution of V_TRAIN."""
_SPEED_ERROR: Final = 0.05
_SURGE_MS2: Final = 0.5
"""A train that gathers speed at 1.5 m/s² and brakes at 3 gains this, times the time squared."""
_REPORT_AGE_S: Final = 1.0
"""How long before it is sent a position may have been measured (SUBSET-041 5.3.1.3)."""


class _Fix(NamedTuple):
    """A report that was believed."""

    report: PositionReport
    location: Location
    time_ms: int


class Credence:
    """One train's, for one visit."""

    def __init__(self) -> None:
        self._doubted: GroupId | None = None
        self._last: _Fix | None = None
        self._is_vouched_for = True
        self._rear_m = 0.0
        """The last confirmed rear that was measured from a group that was vouched for."""
        self._missed_from: GroupId | None = None
        self._missed = 0

    def doubt_first(self, group: GroupId) -> None:
        """A train goes on by permission, so no distance to run checks its first group."""
        if self._last is None and self._doubted is None:
            self._doubted = group

    def take_error(self, error: OnboardError, lrbg: GroupId) -> bool:
        """Returns whether that shows the LRBG to be wrong: two groups since were not in place.

        One is enough if the LRBG is in doubt already.
        """
        before = self._missed if lrbg == self._missed_from else 0
        self._missed_from, self._missed = lrbg, before + _MISSES.get(error, 0)
        enough = 1 if lrbg == self._doubted else 2
        if self._missed < enough or self._missed == before:
            return False
        self._doubted = lrbg
        return True

    @property
    def is_in_doubt(self) -> bool:
        return self._doubted is not None

    def weigh(self, report: PositionReport, at: Location, time_ms: int) -> Location | None:
        """What is to be believed of a report. `time_ms` is its time stamp."""
        last, fix = self._last, _Fix(report, at, time_ms)
        if report.lrbg == self._doubted:
            return None
        if last is None:
            self._is_vouched_for = self._doubted is None
        elif report.lrbg != last.report.lrbg:
            if not _follows(last, fix):
                self._doubted = report.lrbg
                return None
            had_linking = last.report.mode in WITH_LINKING and report.mode in WITH_LINKING
            was_watched = time_ms - last.time_ms <= _WATCHED_WITHIN_MS
            self._is_vouched_for = was_watched or (had_linking and self._doubted is None)
        self._doubted, self._last = None, fix
        if at.confirmed_rear_m is None:
            return at
        if not self._is_vouched_for:
            return at._replace(confirmed_rear_m=min(at.confirmed_rear_m, self._rear_m))
        self._rear_m = at.confirmed_rear_m
        return at


def end_of_linking(lrbg: GroupId, facing: Direction) -> Linking:
    """Replaces a train's linking by one with no group ahead (SUBSET-026 3.7.3.1 m).

    Linking from a group in the wrong place would have it reject every group that follows.
    """
    validity = Validity.REVERSE if facing is Direction.REVERSE else Validity.NOMINAL
    return Linking((Link(lrbg, 0.0, facing, Reaction.NONE),), validity=validity)


def _follows(before: _Fix, after: _Fix) -> bool:
    """Whether a train can have run from one place to the other, at the speeds that it reported."""
    elapsed_s = (after.time_ms - before.time_ms) / 1000
    if elapsed_s < 0 or before.report.mode in _BACKWARDS or after.report.mode in _BACKWARDS:
        return True
    one_ms, other_ms = before.report.speed_ms, after.report.speed_ms
    slowest_ms = min(one_ms, other_ms) * (1 - _SPEED_ERROR) - _SPEED_STEP_MS
    fastest_ms = max(one_ms, other_ms) * (1 + _SPEED_ERROR) + _SPEED_STEP_MS
    least_s, most_s = max(elapsed_s - _REPORT_AGE_S, 0.0), elapsed_s + _REPORT_AGE_S
    least_m = max((slowest_ms - _SURGE_MS2 * least_s) * least_s, 0.0)
    most_m = (fastest_ms + _SURGE_MS2 * most_s) * most_s
    return (
        after.location.max_front_m >= before.location.min_front_m + least_m
        and after.location.min_front_m <= before.location.max_front_m + most_m
    )
