"""The speeds and distances that the driver sees (SUBSET-026 3.13.10.3 to 3.13.10.5)."""

from math import inf

from etcsim.braking.ceiling import Ceiling
from etcsim.braking.outlook import Outlook
from etcsim.braking.reaction import Timings
from etcsim.braking.supervision import Supervision
from etcsim.braking.target import Target
from etcsim.braking.track import Authority


class DisplayedFigures:
    """Writes the displayed values, and remembers which target they are for."""

    def __init__(self, shown: Supervision) -> None:
        self._shown = shown
        self._target: Target | None = None
        self._location_m = inf
        self._speed_ms = 0.0
        self._end_m = self._supervised_m = self._distance_to_m = inf
        self._share = 1.0
        self._least_speed_ms = self._least_distance_m = inf

    def select(self, target: Target, authority: Authority | None, timings: Timings) -> bool:
        """Make a target the displayed one; says whether the driver sees a change of target."""
        if target is self._target and timings.share == self._share:
            return False
        self._share = timings.share
        location_m = target.location_m
        if target.ends_authority and authority is not None:
            location_m = self._end_m = authority.end_m
            self._supervised_m = max(authority.supervised_m, authority.end_m)
        else:
            reaction = timings.assumed.for_target(False, target.speed_ms)
            self._distance_to_m = target.permitted_at_target_speed_m(reaction)
        self._target = target
        if location_m == self._location_m and target.speed_ms == self._speed_ms:
            return False
        self._location_m, self._speed_ms = location_m, target.speed_ms
        self._shown.revision += 1
        self.allow_increase()
        return True

    def allow_increase(self) -> None:
        """What is displayed may rise again, for a reason other than service brake feedback."""
        self._least_speed_ms = self._least_distance_m = inf

    def show_ceiling(self, ceiling: Ceiling, overspeed: bool) -> None:
        """SUBSET-026 3.13.10.3.1, 3.13.10.3.2"""
        self._target = None
        self._location_m = inf
        shown = self._shown
        shown.permitted_speed_ms = ceiling.speed_ms
        shown.warning_speed_ms = ceiling.warning_ms if overspeed else None
        shown.intervention_speed_ms = ceiling.sbi_ms if overspeed else None
        shown.target_speed_ms = shown.target_distance_m = shown.release_speed_ms = None

    def show_distant_target(
        self, target: Target, outlook: Outlook, estimated_m: float, max_safe_m: float
    ) -> None:
        """In ceiling speed monitoring (SUBSET-026 3.6.0, 3.13.10.3.9)."""
        authority = outlook.authority
        if target.ends_authority and authority is not None:
            supervised_m = max(authority.supervised_m, authority.end_m)
            distance_m = min(authority.end_m - estimated_m, supervised_m - max_safe_m)
        else:
            reaction = outlook.timings.assumed.for_target(False, target.speed_ms)
            distance_m = target.permitted_at_target_speed_m(reaction) - max_safe_m
        self._shown.target_speed_ms = target.speed_ms
        self._shown.target_distance_m = max(distance_m, 0.0)

    def show_target(
        self,
        target: Target,
        permitted_ms: float,
        outlook: Outlook,
        estimated_m: float,
        max_safe_m: float,
        feedback: bool,
    ) -> None:
        """SUBSET-026 3.13.10.4.2.1, 3.13.10.4.3 and 3.13.10.4.6 to 3.13.10.4.8"""
        shown = self._shown
        shown.release_speed_ms = None
        if target.ends_authority:
            distance_m = self._end_m - estimated_m
            if self._supervised_m - max_safe_m < distance_m:
                distance_m = self._supervised_m - max_safe_m
            if outlook.release is not None:
                shown.release_speed_ms = outlook.release.speed_ms
        else:
            distance_m = self._distance_to_m - max_safe_m
            if feedback:
                distance_m = min(distance_m, self._least_distance_m)
        if feedback:
            permitted_ms = min(permitted_ms, self._least_speed_ms)
        self._least_speed_ms, self._least_distance_m = permitted_ms, distance_m
        mrsp_ms = shown.mrsp_speed_ms
        shown.permitted_speed_ms = permitted_ms if permitted_ms < mrsp_ms else mrsp_ms
        shown.target_speed_ms = target.speed_ms
        shown.target_distance_m = distance_m if distance_m > 0 else 0.0
        shown.warning_speed_ms = shown.intervention_speed_ms = None
