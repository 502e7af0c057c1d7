"""The train against all its targets, in one cycle (SUBSET-026 3.13.10.4.2, 3.13.10.4.10.1)."""

from math import inf

from etcsim.braking.ceiling import Ceiling
from etcsim.braking.outlook import Outlook
from etcsim.braking.target import NO_LIMIT, Target


class Survey:
    """Which target is displayed, and which one's limits the train exceeds most.

    It leaves out the targets that are out of reach, and those further down a chain (see chains.py)
    than one that settles the matter.
    """

    def __init__(self) -> None:
        self.displayed: Target | None = None
        """The most restrictive displayed target, MRDT."""
        self.permitted_speed_ms = inf
        self.limit = NO_LIMIT
        self.offended: Target | None = None
        self.warning_speed_ms = self.sbi_speed_ms = inf

    def take(self, outlook: Outlook, estimated_m: float, max_safe_m: float) -> bool:
        """Returns False if a target that has not been admitted is within reach."""
        reactions = outlook.timings.measured
        speed_ms, gain_ms = reactions.slow.speed_ms, reactions.most_gain_ms
        displayed = offended = None
        lowest_ms = horizon_m = displayed_m = inf
        worst = NO_LIMIT
        for chain in outlook.chains():
            for target in chain:
                if target.location_m > horizon_m:
                    continue
                front_m = estimated_m if target.by_estimate else max_safe_m
                permitted_ms = target.permitted_speed_ms(front_m)
                if permitted_ms < lowest_ms or (
                    permitted_ms == lowest_ms and target.location_m < displayed_m
                ):
                    displayed, displayed_m, lowest_ms = target, target.location_m, permitted_ms
                    fastest_ms = permitted_ms if permitted_ms > speed_ms else speed_ms
                    horizon_m = max_safe_m + outlook.reach_m(fastest_ms + gain_ms)
                passed = target.passed_limit(front_m)
                if passed > worst and (supervised := target.supervised_limit()) > worst:
                    offended, worst = target, passed if passed < supervised else supervised
                if passed <= worst and permitted_ms > target.speed_ms:
                    break
        self.displayed, self.permitted_speed_ms = displayed, lowest_ms
        self.offended, self.limit = offended, worst
        return outlook.next_m > horizon_m or outlook.next_m == inf

    def take_intervention_speeds(
        self, outlook: Outlook, ceiling: Ceiling, estimated_m: float, max_safe_m: float
    ) -> bool:
        """The speeds of 3.13.10.4.4. Returns False as `take` does."""
        reactions = outlook.timings.measured
        warning_ms, sbi_ms = ceiling.warning_ms, ceiling.sbi_ms
        fastest_ms = sbi_ms if sbi_ms > reactions.slow.speed_ms else reactions.slow.speed_ms
        horizon_m = max_safe_m + outlook.reach_m(fastest_ms + reactions.most_gain_ms)
        for chain in outlook.chains():
            for target in chain:
                if target.location_m > horizon_m:
                    continue
                front_m = estimated_m if target.by_estimate else max_safe_m
                speed_ms = target.sbi_speed_ms(front_m)
                if speed_ms < sbi_ms:
                    sbi_ms = speed_ms
                speed_ms = target.warning_speed_ms(front_m)
                if speed_ms < warning_ms:
                    warning_ms = speed_ms
                if speed_ms > target.least_sbi_ms:
                    break
        self.warning_speed_ms, self.sbi_speed_ms = warning_ms, sbi_ms
        return outlook.next_m > horizon_m or outlook.next_m == inf
