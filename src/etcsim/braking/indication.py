"""The targets whose indication limit a train has passed, and the first that it will meet.

SUBSET-026 3.6.0, 3.13.10.3.8 and 3.13.10.4.2. The release speed there counts for the EOA and the
SvL only: a train below it must still be told of a speed decrease to less.
"""

from math import inf

from etcsim.braking.outlook import Outlook
from etcsim.braking.target import Target


class Indications:
    """One look at the admitted targets, for the motion that was last anticipated."""

    def __init__(self) -> None:
        self.passed: list[Target] = []
        self.first: Target | None = None
        self.first_m = inf
        """How far the train has to run to the indication of `first`."""

    def take(self, outlook: Outlook, estimated_m: float, max_safe_m: float) -> bool:
        """Returns False if a target that has not been admitted could change the outcome."""
        reactions, release = outlook.timings.measured, outlook.release
        speed_ms = reactions.slow.speed_ms
        self.passed.clear()
        self.first, self.first_m = None, inf
        for target in outlook.targets:
            if target.speed_ms > speed_ms:
                continue
            front_m = estimated_m if target.by_estimate else max_safe_m
            if target.ends_authority and release is not None and speed_ms < release.speed_ms:
                start_m = (
                    release.start_estimated_m if target.by_estimate else release.start_max_safe_m
                )
                distance_m = start_m - front_m
            else:
                distance_m = target.indication_m(target.reaction) - front_m
                if distance_m < 0:
                    self.passed.append(target)
            if distance_m < self.first_m:
                self.first, self.first_m = target, distance_m
        if outlook.next_m == inf:
            return True
        reach_m = outlook.reach_m(speed_ms + reactions.most_gain_ms)
        return outlook.wake_m > max_safe_m + max(self.first_m, 0.0) < outlook.next_m - reach_m

    def most_relevant(
        self, outlook: Outlook, estimated_m: float, max_safe_m: float
    ) -> Target | None:
        """Of those passed, the one with the lowest permitted speed, or one that it masks."""
        chosen: Target | None = None
        lowest_ms = inf
        for target in self.passed:
            speed_ms = target.permitted_speed_ms(estimated_m if target.by_estimate else max_safe_m)
            if speed_ms < lowest_ms:
                chosen, lowest_ms = target, speed_ms
        while chosen is not None and (masked := self._masked_by(chosen, outlook)) is not None:
            chosen = masked
        return chosen

    def _masked_by(self, shown: Target, outlook: Outlook) -> Target | None:
        """A lower target that would be indicated before the train is down to the shown one."""
        if not shown.speed_ms:
            return None
        assumed = outlook.timings.assumed
        rearmost_m = shown.permitted_at_target_speed_m(assumed.slow)
        masked: Target | None = None
        for target in self.passed:
            if target.speed_ms < shown.speed_ms:
                reaction = assumed.for_target(target.by_estimate, target.speed_ms)
                reaction.predict(shown.speed_ms)
                if (location_m := target.indication_m(reaction)) < rearmost_m:
                    masked, rearmost_m = target, location_m
        return masked
