"""One cycle of ceiling, target or release speed monitoring (SUBSET-026 3.13.10)."""

from math import inf

from etcsim.braking.ceiling import Ceiling
from etcsim.braking.commands import Commands
from etcsim.braking.display import DisplayedFigures
from etcsim.braking.feedback import Feedback
from etcsim.braking.outlook import Outlook
from etcsim.braking.release import ReleaseSpeedCalculation
from etcsim.braking.supervision import (
    CEILING_MONITORING,
    INDICATION_STATUS,
    NORMAL_STATUS,
    PRE_INDICATION_MONITORING,
    RELEASE_MONITORING,
    TARGET_MONITORING,
    Monitoring,
    Supervision,
)
from etcsim.braking.survey import Survey
from etcsim.braking.target import NO_LIMIT
from etcsim.units import KMH


class Motion:
    """The measurements of a cycle. The locations are those of the front end."""

    def __init__(self) -> None:
        self.estimated_m = self.max_safe_m = self.min_safe_m = -inf
        self.speed_ms = self.under_reading_ms = self.acceleration_ms2 = 0.0


class Cycle:
    """Chooses the type of monitoring, and carries it out."""

    def __init__(self, shown: Supervision, motion: Motion, ceiling: Ceiling) -> None:
        self._shown = shown
        self._motion = motion
        self._ceiling = ceiling
        self._commands = Commands(shown)
        self._display = DisplayedFigures(shown)
        self._survey = Survey()
        self.feedback = Feedback()
        self._outlook: Outlook | None = None
        shown.limit_speeds_ms = self._limit_speeds_ms

    def reset(self) -> None:
        self._enter(CEILING_MONITORING)
        self._commands.reset()
        self._display.show_ceiling(self._ceiling, overspeed=False)
        self.feedback.release()

    def quiet_until_m(self, outlook: Outlook) -> float:
        """Up to here, a cycle within the MRSP would change nothing."""
        return outlook.quiet_until_m()

    def pass_target(self) -> None:
        """SUBSET-026 3.13.9.3.3.4"""
        self.feedback.release()

    def run(self, outlook: Outlook, targets_updated: bool) -> None:
        """Table 16 of 3.13.10.6.1: only an update of the targets leads back to an earlier type."""
        motion, self._outlook = self._motion, outlook
        while motion.max_safe_m > outlook.wake_m:
            outlook.admit()
        if targets_updated:
            self._display.allow_increase()
        before = self._shown.monitoring
        at_least = CEILING_MONITORING if targets_updated else before
        release = self._follow_release(outlook)
        if release is not None and (
            at_least is RELEASE_MONITORING
            or motion.estimated_m > release.start_estimated_m
            or motion.max_safe_m > release.start_max_safe_m
        ):
            self._monitor_release(outlook, release, before)
        elif (
            at_least is not CEILING_MONITORING
            or motion.estimated_m > outlook.pre_indication_estimated_m
            or motion.max_safe_m > outlook.pre_indication_max_safe_m
        ):
            self._monitor_targets(outlook, at_least is TARGET_MONITORING)
        else:
            self._monitor_ceiling(outlook)

    def _monitor_ceiling(self, outlook: Outlook) -> None:
        self._enter(CEILING_MONITORING)
        self._end_feedback(outlook)
        speed_ms = self._motion.speed_ms
        limit = self._ceiling.exceeded_limit(speed_ms)
        if self._commands.in_ceiling_monitoring(outlook.brakes, limit, speed_ms == 0):
            self._explain(self._ceiling_name(), "3.13.10.3.3")
        self._display.show_ceiling(self._ceiling, self._shown.status is not NORMAL_STATUS)

    def _monitor_targets(self, outlook: Outlook, indication_passed: bool) -> None:
        motion, survey, timings = self._motion, self._survey, outlook.timings
        estimated_m, max_safe_m, speed_ms = motion.estimated_m, motion.max_safe_m, motion.speed_ms
        if outlook.brakes.feedback_available:
            self._apply_feedback(outlook, self.feedback.remaining_share(survey.limit > NO_LIMIT))
        timings.measured.anticipate(speed_ms, motion.under_reading_ms, motion.acceleration_ms2)
        self._take_survey(outlook)
        target = survey.displayed
        assert target is not None, "a pre-indication location belongs to a target"
        indicated = (
            indication_passed
            or estimated_m > outlook.indication_estimated_m
            or max_safe_m > outlook.indication_max_safe_m
            or (survey.limit > NO_LIMIT and speed_ms <= self._ceiling.speed_ms)
        )
        self._enter(TARGET_MONITORING if indicated else PRE_INDICATION_MONITORING)

        # 3.13.10.4.14: for the same target, only its speed ends the indication; a stop has none.
        changed = self._display.select(target, outlook.authority, timings)
        keep = not changed and (speed_ms > target.speed_ms or target.speed_ms == 0)
        ceiling = self._ceiling.exceeded_limit(speed_ms)
        commands, standstill = self._commands, speed_ms == 0
        if commands.in_target_monitoring(outlook.brakes, ceiling, survey.limit, standstill, keep):
            self._explain(self._target_name(ceiling), "3.13.10.4.10")
        self._display.show_target(
            target,
            survey.permitted_speed_ms,
            outlook,
            estimated_m,
            max_safe_m,
            self.feedback.active,
        )
        if self._is_too_fast():
            shown = self._shown
            shown.warning_speed_ms, shown.intervention_speed_ms = self._limit_speeds_ms()

    def _is_too_fast(self) -> bool:
        """Whether the status is Overspeed or above."""
        return self._shown.status not in (NORMAL_STATUS, INDICATION_STATUS)

    def _take_survey(self, outlook: Outlook) -> None:
        while not self._survey.take(outlook, self._motion.estimated_m, self._motion.max_safe_m):
            self._admit(outlook)

    def _limit_speeds_ms(self) -> tuple[float, float]:
        """The warning speed, and the speed of the first intervention (SUBSET-026 3.13.10.4.4)."""
        outlook, ceiling, survey, motion = self._outlook, self._ceiling, self._survey, self._motion
        monitoring = self._shown.monitoring
        if outlook is None or monitoring is CEILING_MONITORING:
            return ceiling.warning_ms, ceiling.sbi_ms
        if monitoring is RELEASE_MONITORING and outlook.release is not None:
            return outlook.release.speed_ms, outlook.release.speed_ms
        while not survey.take_intervention_speeds(
            outlook, ceiling, motion.estimated_m, motion.max_safe_m
        ):
            self._admit(outlook)
        return survey.warning_speed_ms, survey.sbi_speed_ms

    def _monitor_release(
        self, outlook: Outlook, release: ReleaseSpeedCalculation, before: Monitoring
    ) -> None:
        self._end_feedback(outlook)
        self._supervise_release(release, before)
        motion = self._motion
        speed_ms = motion.speed_ms
        outlook.timings.measured.anticipate(
            speed_ms, motion.under_reading_ms, motion.acceleration_ms2
        )
        end = release.end_of_authority
        permitted_ms = min(
            end.permitted_speed_ms(motion.estimated_m),
            release.supervised_location.permitted_speed_ms(motion.max_safe_m),
        )
        self._display.select(end, outlook.authority, outlook.timings)
        self._display.show_target(
            end, permitted_ms, outlook, motion.estimated_m, motion.max_safe_m, feedback=False
        )

    def _supervise_release(self, release: ReleaseSpeedCalculation, before: Monitoring) -> None:
        self._enter(RELEASE_MONITORING)
        speed_ms = self._motion.speed_ms
        from_target = before is TARGET_MONITORING or before is PRE_INDICATION_MONITORING
        too_fast = speed_ms > release.speed_ms
        if self._commands.in_release_monitoring(too_fast, speed_ms == 0, from_target):
            self._explain(f"the release speed of {release.speed_ms / KMH:.0f} km/h", "3.13.10.5.4")

    def _admit(self, outlook: Outlook) -> None:
        outlook.admit()
        self._follow_release(outlook)

    def _follow_release(self, outlook: Outlook) -> ReleaseSpeedCalculation | None:
        release, motion = outlook.release, self._motion
        if release is not None:
            confidence_m = motion.max_safe_m - motion.min_safe_m
            release.follow(motion.estimated_m, confidence_m, motion.under_reading_ms)
        return release

    def _end_feedback(self, outlook: Outlook) -> None:
        """SUBSET-026 3.13.9.3.3.4"""
        self._survey.limit = NO_LIMIT
        if outlook.brakes.feedback_available:
            self.feedback.release()
            self._apply_feedback(outlook, 1.0)

    def _apply_feedback(self, outlook: Outlook, share: float) -> None:
        if share != outlook.timings.share:
            outlook.timings.apply_feedback(share)
            if outlook.release is not None:
                outlook.release.invalidate()
                self._follow_release(outlook)

    def _enter(self, monitoring: Monitoring) -> None:
        if monitoring is not self._shown.monitoring:
            self._shown.monitoring = monitoring
            self._shown.revision += 1

    def _ceiling_name(self) -> str:
        return f"the {self._ceiling.kind.value} of {self._ceiling.speed_ms / KMH:.0f} km/h"

    def _target_name(self, ceiling_limit: int) -> str:
        target = self._survey.offended
        if target is None or ceiling_limit > self._survey.limit:
            return self._ceiling_name()
        speed = f" to {target.speed_ms / KMH:.0f} km/h" if target.speed_ms else ""
        front_m = self._motion.estimated_m if target.by_estimate else self._motion.max_safe_m
        distance_m = max(target.location_m - front_m, 0.0)
        return f"the {target.kind.value}{speed}, {distance_m:.0f} m ahead"

    def _explain(self, limit: str, clause: str) -> None:
        self._shown.cause = f"{self._motion.speed_ms / KMH:.0f} km/h is too fast for {limit}"
        self._shown.clause = f"SUBSET-026 {clause}"
