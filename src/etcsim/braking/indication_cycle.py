"""A cycle with no pre-indication (SUBSET-026 3.6.0, 3.13.10).

Target speed monitoring begins where the train passes an indication limit for its own speed and
acceleration, and lasts until the displayed target is gone. No location says beforehand where that
will be, so no cycle is skipped.
"""

from math import inf
from typing import Final

from etcsim.braking.ceiling import Ceiling
from etcsim.braking.cycle import Cycle, Motion
from etcsim.braking.indication import Indications
from etcsim.braking.outlook import Outlook
from etcsim.braking.release import ReleaseSpeedCalculation
from etcsim.braking.supervision import (
    CEILING_MONITORING,
    RELEASE_MONITORING,
    TARGET_MONITORING,
    Monitoring,
    Supervision,
)
from etcsim.braking.target import INDICATION, Target
from etcsim.language.national import NoAdhesionLimit

TIME_TO_INDICATION_SHOWN_S: Final = 14.0
"""T_dispTTI (A.3.1)"""

_SHOW_TIME: Final = NoAdhesionLimit.TIME_TO_INDICATION
_SHOW_TARGET: Final = NoAdhesionLimit.TARGET_INFORMATION

Identity = tuple[float, float]
"""A target's location and speed, which outlast the curves. The SvL has that of its EOA."""


class _Lock:
    """Keeps a displayed figure from rising through service brake feedback (A.3.10.4)."""

    def __init__(self) -> None:
        self.locked = False
        self._shown = inf

    def pass_on(self, figure: float | None) -> float | None:
        if figure is None:
            self._shown = inf
            return None
        if figure < self._shown or not self.locked:
            self._shown, self.locked = figure, False
        return self._shown


class IndicationCycle(Cycle):
    def __init__(self, shown: Supervision, motion: Motion, ceiling: Ceiling) -> None:
        super().__init__(shown, motion, ceiling)
        self._indications = Indications()
        self._relevant: Target | None = None
        """The most relevant displayed target, MRDT."""
        self._selected: list[Identity] = []
        """Those that have been the MRDT since ceiling speed monitoring, the present one last."""
        self._advised: Target | None = None
        self._permitted_lock, self._sbi_lock, self._distance_lock = _Lock(), _Lock(), _Lock()

    def reset(self) -> None:
        super().reset()
        self._relevant = self._advised = None
        self._selected.clear()
        shown = self._shown
        shown.indication_distance_m = shown.time_to_indication_s = None
        shown.announcements = 0

    def quiet_until_m(self, outlook: Outlook) -> float:
        return -inf

    def pass_target(self) -> None:
        """Feedback lasts until ceiling speed monitoring (3.13.9.3.3.4)."""

    def run(self, outlook: Outlook, targets_updated: bool) -> None:
        """Table 16 of 3.13.10.6.1"""
        motion, self._outlook = self._motion, outlook
        before = self._shown.monitoring
        if targets_updated:
            self._relevant = self._find_again(outlook)
        if before is not CEILING_MONITORING:
            self._take_feedback(outlook)
        release = self._look(outlook)
        releasing = release is not None and (
            motion.estimated_m > release.start_estimated_m
            or motion.max_safe_m > release.start_max_safe_m
        )
        if before is RELEASE_MONITORING and self._relevant is not None:
            releasing = releasing or not (targets_updated and self._indications.passed)
        if release is not None and releasing:
            self._select(release.end_of_authority, outlook)
            self._monitor_release(outlook, release, before)
        elif self._relevant is not None or self._indications.passed:
            self._choose_target(outlook)
            self._monitor_targets(outlook, True)
        else:
            self._selected.clear()
            self._monitor_ceiling(outlook)
            if before is not CEILING_MONITORING:
                self._look(outlook)  # The feedback has ended.
        self._advise(outlook)

    def _look(self, outlook: Outlook) -> ReleaseSpeedCalculation | None:
        motion = self._motion
        outlook.timings.measured.anticipate(
            motion.speed_ms, motion.under_reading_ms, motion.acceleration_ms2
        )
        self._follow_release(outlook)
        while not self._indications.take(outlook, motion.estimated_m, motion.max_safe_m):
            self._admit(outlook)
        return outlook.release

    def _find_again(self, outlook: Outlook) -> Target | None:
        if self._relevant is None:
            return None
        identity = self._selected[-1]
        outlook.admit_up_to(identity[0])
        for target in outlook.targets:
            if _identity(target, outlook) == identity:
                return target
        return None

    def _choose_target(self, outlook: Outlook) -> None:
        """3.13.10.4.5: the displayed target gives way only to one that has not been displayed."""
        motion = self._motion
        target = self._indications.most_relevant(outlook, motion.estimated_m, motion.max_safe_m)
        if target is not None and (
            self._relevant is None or _identity(target, outlook) not in self._selected
        ):
            self._select(target, outlook)

    def _select(self, target: Target, outlook: Outlook) -> None:
        identity, self._relevant = _identity(target, outlook), target
        if not self._selected or self._selected[-1] != identity:
            self._selected = [each for each in self._selected if each != identity] + [identity]
            self._shown.announcements += 1
            self._lock(False)

    def _take_feedback(self, outlook: Outlook) -> None:
        """A.3.10.4"""
        if outlook.brakes.feedback_available:
            share = self.feedback.remaining_share(True)
            if share < outlook.timings.share and outlook.brakes.service_available:
                self._lock(True)
            self._apply_feedback(outlook, share)

    def _lock(self, locked: bool) -> None:
        self._permitted_lock.locked = self._sbi_lock.locked = self._distance_lock.locked = locked

    def _monitor_targets(self, outlook: Outlook, indication_passed: bool) -> None:
        """Tables 8 to 12, in which the status is never Normal."""
        self._enter(TARGET_MONITORING)
        self._take_survey(outlook)
        speed_ms = self._motion.speed_ms
        ceiling, limit = self._ceiling.exceeded_limit(speed_ms), max(self._survey.limit, INDICATION)
        if self._commands.in_target_monitoring(outlook.brakes, ceiling, limit, speed_ms == 0, True):
            self._explain(self._target_name(ceiling), "3.13.10.4.10")
        self._show_target(outlook)

    def _monitor_release(
        self, outlook: Outlook, release: ReleaseSpeedCalculation, before: Monitoring
    ) -> None:
        self._supervise_release(release, before)
        self._take_survey(outlook)
        self._show_target(outlook)

    def _show_target(self, outlook: Outlook) -> None:
        """3.13.10.4.3 to 3.13.10.4.8.1, 3.13.10.5.1 to 3.13.10.5.3"""
        shown, motion, target = self._shown, self._motion, self._relevant
        assert target is not None, "these two types of monitoring begin with a selected target"
        permitted_ms = self._survey.permitted_speed_ms
        self._display.select(target, outlook.authority, outlook.timings)
        self._display.show_target(
            target, permitted_ms, outlook, motion.estimated_m, motion.max_safe_m, feedback=False
        )
        if self._is_too_fast() and shown.monitoring is TARGET_MONITORING:
            shown.warning_speed_ms, shown.intervention_speed_ms = self._limit_speeds_ms()
        shown.permitted_speed_ms = self._permitted_lock.pass_on(shown.permitted_speed_ms) or 0.0
        shown.intervention_speed_ms = self._sbi_lock.pass_on(shown.intervention_speed_ms)
        shown.target_distance_m = self._distance_lock.pass_on(shown.target_distance_m)

    def _advise(self, outlook: Outlook) -> None:
        """What ceiling speed monitoring shows of the way ahead (3.13.10.3.8 to 3.13.10.3.10)."""
        shown, motion, advice = self._shown, self._motion, outlook.brakes.adhesion_advice
        first = self._indications.first if shown.monitoring is CEILING_MONITORING else None
        distance_m = max(self._indications.first_m, 0.0)
        shown.indication_distance_m = None if first is None else distance_m
        time_s: float | None = None
        if (
            first is not None
            and advice is _SHOW_TIME
            and distance_m < motion.speed_ms * TIME_TO_INDICATION_SHOWN_S
        ):
            time_s = distance_m / motion.speed_ms
        if (time_s is None) != (shown.time_to_indication_s is None):
            shown.revision += 1
            if time_s is not None:
                shown.announcements += 1
        shown.time_to_indication_s = time_s
        advised = first if advice is _SHOW_TARGET else None
        if advised is not self._advised:
            self._advised = advised
            shown.revision += 1
        if advised is not None:
            self._display.show_distant_target(
                advised, outlook, motion.estimated_m, motion.max_safe_m
            )


def _identity(target: Target, outlook: Outlook) -> Identity:
    if target.ends_authority and outlook.authority is not None:
        return outlook.authority.end_m, 0.0
    return target.location_m, target.speed_ms
