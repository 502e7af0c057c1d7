"""The list of supervised targets (SUBSET-026 3.13.8.2), built only as far ahead as it matters."""

from math import inf
from typing import Final

from etcsim.braking.chains import chains_of
from etcsim.braking.curve import Curve
from etcsim.braking.margins import ebi_margin_ms, speed_inaccuracy_ms
from etcsim.braking.mrsp import Mrsp
from etcsim.braking.pre_indication import locate_pre_indication
from etcsim.braking.reaction import Timings
from etcsim.braking.release import ReleaseSpeedCalculation
from etcsim.braking.target import Target, TargetKind
from etcsim.braking.terrain import Terrain
from etcsim.braking.track import RestrictionKind, TrackData
from etcsim.braking.zones import CurveKind
from etcsim.units import KMH

_FAR_M: Final = 100_000.0
"""Stands in for the distance to an SvL at infinity, which is how to have none."""
_CREEP_MS: Final = 2 * KMH
"""f41 at rest, by which the foot of a guidance curve may precede a stop (3.13.9.3.5.10)."""


class Outlook:
    """The MRSP and the targets for one state of the stored data.

    A target waits, without any curve, until it is admitted. `reach_m` bounds how far ahead a
    target can have an effect, so that a distant authority costs next to nothing to renew.
    """

    def __init__(self, terrain: Terrain, timings: Timings, rear_m: float, front_m: float) -> None:
        """`rear_m` and `front_m` are the min and the max safe front end."""
        self.brakes = terrain.brakes
        self.timings = timings
        self._terrain = terrain
        self._track = track = terrain.track
        self.authority = track.authority
        self._train_m = rear_m
        self.mrsp = mrsp = terrain.mrsp
        self.front_element = mrsp.element_at(front_m)
        # In rear of the track description only the train's own maximum speed is known.
        self._first_element = min(self.front_element, 1)
        self._waiting = _targets_ahead(mrsp, track, front_m)
        last = mrsp.element_at(max(self._waiting[0][0], front_m) if self._waiting else front_m)
        self._highest_ms = max(mrsp.speeds_ms[self._first_element : last + 1])

        self._least_slope = 2 * terrain.least_ms2
        self._longest_s = timings.predicted.longest_s
        self._reach_m = self.reach_m(self._highest_ms + speed_inaccuracy_ms(self._highest_ms))
        self._reach_m += self._highest_ms * self.brakes.baseline.pre_indication_s

        self.targets: list[Target] = []
        """The admitted targets, nearest first."""
        self.release: ReleaseSpeedCalculation | None = None
        """Set once the EOA is admitted, if it has a release speed."""
        self._chains: list[list[Target]] | None = None
        self.next_m = inf
        """The location of the nearest target that waits."""
        self.wake_m = inf
        """In rear of this, no target that waits can have its pre-indication location."""
        self.pre_indication_estimated_m = self.pre_indication_max_safe_m = inf
        self.indication_estimated_m = self.indication_max_safe_m = inf
        self._summarise()

    def reach_m(self, speed_ms: float) -> float:
        """No limit for a speed lies further than this in rear of its target."""
        if self._least_slope <= 0:
            return inf
        speed_ms += _CREEP_MS
        return speed_ms * (speed_ms / self._least_slope + self._longest_s)

    def quiet_until_m(self) -> float:
        """Up to here, ceiling speed monitoring is sure to go on."""
        return min(self.wake_m, self.pre_indication_estimated_m, self.pre_indication_max_safe_m)

    def chains(self) -> list[list[Target]]:
        """The admitted targets, in the order in which they can matter."""
        if self._chains is None:
            highest_ms = self._highest_ms
            for target in self.targets:
                highest_ms = max(highest_ms, target.speed_ms)
            self._chains = chains_of(self.targets, highest_ms)
        return self._chains

    def admit(self) -> None:
        """Build the nearest target that waits; with the EOA, all those up to the SvL."""
        first = len(self.targets)
        self._admit_one()
        authority = self.authority
        if authority is not None and self.targets[first].by_estimate:
            while self.targets[-1].kind is not TargetKind.SUPERVISED_LOCATION:
                self._admit_one()
            if authority.release_speed is not None:
                concerned = self.targets[first:]
                self.release = ReleaseSpeedCalculation(
                    authority, self.brakes, self.timings.assumed, self.mrsp, self._track, concerned
                )
        self._summarise()

    def admit_up_to(self, location_m: float) -> None:
        while self._waiting and self.next_m <= location_m:
            self.admit()

    def drop_passed(self, front_m: float) -> bool:
        """Remove the speed decreases that have been passed, if any (SUBSET-026 3.13.8.2.3)."""
        self.admit_up_to(front_m)
        ahead = [each for each in self.targets if not each.passable or each.location_m > front_m]
        if len(ahead) == len(self.targets):
            return False
        self.targets = ahead
        self._summarise()
        return True

    def problem(self) -> str:
        """Why a curve cannot reach the speed of the MRSP, if one cannot."""
        for target in self.targets:
            for curve in (target.curve, target.guidance):
                if curve is not None and curve.cancelled_from_ms < self._highest_ms:
                    return f"{curve.cancellation()}, before the {target.kind.value}"
        return ""

    def _admit_one(self) -> None:
        location_m, _, speed_ms, kind = self._waiting.pop()
        by_estimate = kind is TargetKind.END_OF_AUTHORITY
        for_tsr = kind is TargetKind.TEMPORARY_RESTRICTION and bool(
            self._track.default_gradient_permille
        )
        curve_kind = CurveKind.SBD if by_estimate else CurveKind.EBD
        zones = self._terrain.zones(curve_kind, for_tsr, self._train_m)
        # 3.13.8.3.1: towards a speed, the EBD crosses the ceiling EBI at the target.
        crossing_ms = speed_ms + ebi_margin_ms(speed_ms) if speed_ms else 0.0
        curve = Curve(zones, location_m, crossing_ms, speed_ms)
        measured = self.timings.measured.for_target(by_estimate, speed_ms)
        predicted = self.timings.predicted.for_target(by_estimate, speed_ms)
        target = Target(kind, location_m, speed_ms, curve, measured)
        if self.brakes.guided:  # 3.13.8.5.2
            foot_m = location_m
            if not target.ends_authority:
                foot_m = target.permitted_at_target_speed_m(predicted)
            if foot_m > -inf:
                zones = self._terrain.zones(CurveKind.GUI, for_tsr, self._train_m)
                target.guidance = Curve(zones, foot_m, speed_ms, speed_ms)
        first = max(self._first_element, self.mrsp.element_at(location_m - self._reach_m))
        locate_pre_indication(
            target, self.mrsp, first, predicted, self.brakes.baseline.pre_indication_s
        )
        self.targets.append(target)

    def _summarise(self) -> None:
        self._chains = None
        self.next_m = self._waiting[-1][0] if self._waiting else inf
        self.wake_m = self.next_m - self._reach_m if self._waiting else inf
        self.pre_indication_estimated_m = self.pre_indication_max_safe_m = inf
        self.indication_estimated_m = self.indication_max_safe_m = inf
        for target in self.targets:
            if target.by_estimate:
                self.pre_indication_estimated_m = target.pre_indication_m
                self.indication_estimated_m = target.mrsp_indication_m
            else:
                self.pre_indication_max_safe_m = min(
                    self.pre_indication_max_safe_m, target.pre_indication_m
                )
                self.indication_max_safe_m = min(
                    self.indication_max_safe_m, target.mrsp_indication_m
                )


def _targets_ahead(
    mrsp: Mrsp, track: TrackData, front_m: float
) -> list[tuple[float, int, float, TargetKind]]:
    """Location, rank, speed and kind of each target, furthest first (SUBSET-026 3.13.8.2.1)."""
    found: list[tuple[float, int, float, TargetKind]] = []
    for element in range(mrsp.element_at(front_m) + 1, len(mrsp.speeds_ms)):
        if mrsp.speeds_ms[element] < mrsp.speeds_ms[element - 1]:
            temporary = mrsp.kinds[element] is RestrictionKind.TEMPORARY
            kind = TargetKind.TEMPORARY_RESTRICTION if temporary else TargetKind.SPEED_DECREASE
            found.append((mrsp.starts_m[element], 1, mrsp.speeds_ms[element], kind))
    authority = track.authority
    if authority is not None and authority.target_speed_ms > 0:
        found.append((authority.end_m, 0, authority.target_speed_ms, TargetKind.LIMIT_OF_AUTHORITY))
    elif authority is not None:
        supervised_m = min(max(authority.supervised_m, authority.end_m), authority.end_m + _FAR_M)
        found.append((authority.end_m, 0, 0.0, TargetKind.END_OF_AUTHORITY))
        found.append((supervised_m, 2, 0.0, TargetKind.SUPERVISED_LOCATION))
    if track.staff_responsible_end_m is not None and track.staff_responsible_end_m < inf:
        found.append((track.staff_responsible_end_m, 3, 0.0, TargetKind.STAFF_RESPONSIBLE_END))
    found.sort(reverse=True)
    return found
