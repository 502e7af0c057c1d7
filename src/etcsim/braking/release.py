"""The release speed, and where its monitoring starts (SUBSET-026 3.13.9.4)."""

from math import ceil, inf
from typing import Final

from etcsim.braking.deceleration import BrakePerformance
from etcsim.braking.margins import speed_inaccuracy_ms, without_inaccuracy_ms
from etcsim.braking.mrsp import Mrsp
from etcsim.braking.reaction import Reactions
from etcsim.braking.target import Target
from etcsim.braking.track import Authority, ReleaseSpeed, TrackData
from etcsim.units import KMH

# Measurements are rounded up to these steps, so that the speed is not recalculated in every cycle.
# Their effect stays well within the 1 km/h that 3.13.9.4.8.2 allows.
_CONFIDENCE_STEP_M: Final = 1.0
_UNDER_READING_STEP_MS: Final = 0.25 * KMH


class ReleaseSpeedCalculation:
    """The release speed of one authority, kept up to date with the train's measurements."""

    def __init__(
        self,
        authority: Authority,
        brakes: BrakePerformance,
        reactions: Reactions,
        mrsp: Mrsp,
        track: TrackData,
        targets: list[Target],
    ) -> None:
        """`targets` are those from the EOA to the SvL, in that order."""
        self._authority = authority
        self._brakes = brakes
        self._reactions = reactions
        self._mrsp = mrsp
        self._track = track
        self._targets = targets
        self.end_of_authority = targets[0]
        self.supervised_location = targets[-1]
        self.speed_ms = 0.0
        self.start_estimated_m = inf
        self.start_max_safe_m = inf
        self._up_to_confidence_m = -inf
        self._above_under_reading_ms = -inf
        self._up_to_under_reading_ms = inf

    def invalidate(self) -> None:
        """The reference location or the service brake's build-up time has changed."""
        self._up_to_confidence_m = -inf

    def follow(self, estimated_m: float, confidence_m: float, under_reading_ms: float) -> None:
        """Recalculate, if the measurements are beyond what was allowed for (3.13.9.4.8.2.1)."""
        if (
            confidence_m <= self._up_to_confidence_m
            and self._above_under_reading_ms < under_reading_ms <= self._up_to_under_reading_ms
        ):
            return
        trip_m = self._trip_location_m(estimated_m, confidence_m)
        given = self._authority.release_speed
        targets = [each for each in self._targets if each.ends_authority]
        if given is ReleaseSpeed.ON_BOARD:
            targets += [e for e in self._targets if e.passable and e.location_m >= trip_m]
            self._set(self._calculate_ms(targets, trip_m, under_reading_ms), targets)
        elif given is ReleaseSpeed.NATIONAL:
            self._set(self._brakes.national.release_speed_ms, targets)
        elif given is not None:
            self._set(given, targets)
        start_m = min(self.start_estimated_m, self.start_max_safe_m)
        lowest_ms = self._mrsp.speeds_ms[self._mrsp.lowest_element(start_m, trip_m)]
        if lowest_ms < self.speed_ms:  # 3.13.9.4.9
            self._set(lowest_ms, targets)

    def _trip_location_m(self, estimated_m: float, confidence_m: float) -> float:
        """d_tripEOA (3.13.9.4.8.2). Without a reference location, it counts from the train."""
        authority, track = self._authority, self._track
        reference_m = estimated_m if track.reference_m is None else track.reference_m
        predicted_m = 2 * track.reference_accuracy_m + 10 + 0.1 * abs(authority.end_m - reference_m)
        if confidence_m > predicted_m:
            predicted_m = ceil(confidence_m / _CONFIDENCE_STEP_M) * _CONFIDENCE_STEP_M
        self._up_to_confidence_m = predicted_m
        antenna_m = self._brakes.train.antenna_to_front_m if authority.level_one else 0.0
        return authority.end_m + antenna_m + predicted_m

    def _calculate_ms(self, targets: list[Target], trip_m: float, under_reading_ms: float) -> float:
        """The speed that puts the most restrictive EBI at the trip location (3.13.9.4.8)."""
        allowed_ms = ceil(under_reading_ms / _UNDER_READING_STEP_MS) * _UNDER_READING_STEP_MS
        lowest_ms = inf
        for target in targets:
            if not target.by_estimate:
                delay_s = target.reaction.traction_s + target.reaction.coasting_s
                speed_ms = target.curve.speed_after_ms(trip_m, delay_s)
                if self._brakes.compensates_inaccuracy:
                    speed_ms = min(without_inaccuracy_ms(speed_ms), speed_ms - allowed_ms)
                lowest_ms = min(lowest_ms, max(speed_ms, target.speed_ms))
        specified_ms = speed_inaccuracy_ms(lowest_ms)
        self._up_to_under_reading_ms = max(allowed_ms, specified_ms)
        self._above_under_reading_ms = (
            allowed_ms - _UNDER_READING_STEP_MS if allowed_ms > specified_ms else -inf
        )
        return lowest_ms

    def _set(self, speed_ms: float, targets: list[Target]) -> None:
        """Take a release speed, and put the start of its monitoring at the SBI (3.13.9.4.6)."""
        self.speed_ms = speed_ms
        self.start_max_safe_m = inf
        for target in targets:
            reaction = self._reactions.for_target(target.by_estimate, target.speed_ms)
            reaction.predict(speed_ms)
            if target.by_estimate:
                self.start_estimated_m = target.sbi_m(reaction)
            else:
                self.start_max_safe_m = min(self.start_max_safe_m, target.sbi_m(reaction))
            if target.ends_authority:
                target.release_at(speed_ms)
