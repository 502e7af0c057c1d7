"""The curves and limits of a case, read from the targets that the on-board would supervise."""

from math import ceil, inf

from etcsim.baselines import SRS_3_4_0, Baseline
from etcsim.braking.deceleration import brakes_of
from etcsim.braking.margins import speed_inaccuracy_ms
from etcsim.braking.outlook import Outlook
from etcsim.braking.reaction import Timings
from etcsim.braking.target import Target
from etcsim.braking.terrain import Terrain
from etcsim.scenario.problems import Problem, ScenarioError
from etcsim.studies.curves import inputs
from etcsim.studies.curves.case import Case
from etcsim.units import KMH

Figures = dict[str, float]


class Calculation:
    """Distances are in rear of the target, and limits are those of the estimated front end."""

    def __init__(self, case: Case, baseline: Baseline = SRS_3_4_0) -> None:
        """Raises ScenarioError for inputs that speed and distance monitoring cannot take."""
        self.case = case
        self._brakes = brakes_of(
            inputs.braking_data(case), inputs.national_values(case), baseline=baseline
        )
        self._timings = Timings(self._brakes)
        terrain = Terrain(self._brakes, inputs.track_data(case))
        self._outlook = Outlook(terrain, self._timings, -inf, -inf)
        self._outlook.admit()
        self.ceiling_kmh = round(self._outlook.mrsp.speeds_ms[0] / KMH, 6)
        if self._outlook.release is not None:
            # The train is taken to under-read its speed by f41, which the formula allows for.
            self._outlook.release.follow(0.0, case.odometry.position_inaccuracy_m, 0.0)

    def result(self) -> tuple[list[Figures], Figures]:
        """The limits by speed, and the points. Raises ScenarioError if a brake is cancelled."""
        limits, points = [self.limits_at(kmh) for kmh in self._speeds_kmh()], self._points()
        for target in self._outlook.targets:
            for curve in (target.curve, target.guidance):
                if curve is not None and curve.cancelled_from_ms < inf:
                    cause = f"{curve.cancellation()}, so the train cannot brake to the target"
                    raise ScenarioError(Problem(("track", "gradients"), cause))
        return limits, points

    def limits_at(self, kmh: float) -> Figures:
        """Below the target speed there are none."""
        row = {"speed_kmh": kmh}
        if kmh < self.case.target.speed_kmh:
            return row
        speed_ms, targets = kmh * KMH, self._outlook.targets
        self._timings.measured.anticipate(
            speed_ms, speed_inaccuracy_ms(speed_ms), self.case.odometry.acceleration_ms2
        )
        end_m, last = self.case.target.location_m, targets[-1]
        row["ebd_m"] = end_m - last.curve.location_m(speed_ms)
        if targets[0].by_estimate:
            row["sbd_m"] = end_m - targets[0].curve.location_m(speed_ms)
        if targets[0].guidance is not None:
            row["gui_m"] = end_m - targets[0].guidance.location_m(speed_ms)
        row["ebi_m"] = self._in_rear_m(last, last.ebi_m(last.reaction))
        for each in targets:
            name = "sbi1_m" if each.by_estimate else "sbi2_m"
            row[name] = self._in_rear_m(each, each.sbi_m(each.reaction))
        for name, limit in (
            ("sbi_m", Target.sbi_m),
            ("warning_m", Target.warning_m),
            ("permitted_m", Target.permitted_m),
            ("indication_m", Target.indication_m),
        ):
            row[name] = max(self._in_rear_m(each, limit(each, each.reaction)) for each in targets)
        return row

    def _speeds_kmh(self) -> list[float]:
        if self.case.expected:
            return [row.speed_kmh for row in self.case.expected]
        lowest, highest = self.case.target.speed_kmh, self.ceiling_kmh
        return sorted({lowest, *map(float, range(5 * ceil(lowest / 5), ceil(highest), 5)), highest})

    def _points(self) -> Figures:
        targets, release = self._outlook.targets, self._outlook.release
        first = "pre_indication_m" if self._brakes.baseline.pre_indication_s else "perturbation_m"
        points = {first: max(self._in_rear_m(e, e.pre_indication_m) for e in targets)}
        if release is not None:
            points["start_rsm_m"] = max(
                self._in_rear_m(release.end_of_authority, release.start_estimated_m),
                self._in_rear_m(release.supervised_location, release.start_max_safe_m),
            )
            points["release_speed_kmh"] = release.speed_ms / KMH
        target = targets[0]
        if not target.ends_authority:
            reaction = self._timings.assumed.for_target(False, target.speed_ms)
            location_m = target.permitted_at_target_speed_m(reaction)
            points["permitted_at_target_speed_m"] = self._in_rear_m(target, location_m)
        points["t_brake_emergency_s"] = self._brakes.emergency_build_up_s(not target.speed_ms)
        points["t_brake_service_s"] = self._brakes.service_build_up_s(not target.speed_ms)
        return points

    def _in_rear_m(self, target: Target, location_m: float) -> float:
        inaccuracy_m = 0.0 if target.by_estimate else self.case.odometry.position_inaccuracy_m
        return self.case.target.location_m - location_m + inaccuracy_m
