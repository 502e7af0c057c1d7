"""The train against all its targets, in one cycle (SUBSET-026 3.13.10.4.2, 3.13.10.4.10.1)."""

from math import inf

from etcsim.braking.outlook import Outlook
from etcsim.braking.reaction import Reactions
from etcsim.braking.target import NO_LIMIT, Target


class Survey:
    """Which target is displayed, and which one's limits the train exceeds most."""

    def __init__(self) -> None:
        self.displayed: Target | None = None
        """The most restrictive displayed target, MRDT."""
        self.permitted_speed_ms = inf
        self.limit = NO_LIMIT
        self.offended: Target | None = None

    def take(
        self, outlook: Outlook, reactions: Reactions, estimated_m: float, max_safe_m: float
    ) -> bool:
        """Go through the targets until the rest are out of reach.

        Returns False if one that has not been admitted is within reach.
        """
        speed_ms = reactions.slow.speed_ms
        gain_ms = max(reactions.slow.gain_ms, reactions.stop.gain_ms)
        displayed = offended = None
        lowest_ms = horizon_m = inf
        worst = NO_LIMIT
        for target in outlook.targets:
            if target.location_m > horizon_m:
                break
            front_m = estimated_m if target.by_estimate else max_safe_m
            permitted_ms = target.permitted_speed_ms(front_m)
            if permitted_ms < lowest_ms:
                displayed, lowest_ms = target, permitted_ms
                fastest_ms = permitted_ms if permitted_ms > speed_ms else speed_ms
                horizon_m = max_safe_m + outlook.reach_m(fastest_ms + gain_ms)
            limit = target.exceeded_limit(front_m)
            if limit > worst:
                offended, worst = target, limit
        self.displayed, self.permitted_speed_ms = displayed, lowest_ms
        self.offended, self.limit = offended, worst
        return outlook.next_m > horizon_m or outlook.next_m == inf
