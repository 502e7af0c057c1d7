"""Orders targets so that a cycle need look at only a few of them.

Curves that rest on the same deceleration never cross. In a chain, each target's curves lie wholly
in rear of those of the next, and its delays are the same. So a later target can matter only where
an earlier one is already down to its target speed.
"""

from math import inf

from etcsim.braking.target import Target


def chains_of(targets: list[Target], highest_ms: float) -> list[list[Target]]:
    """The curves are compared at `highest_ms`, which is no lower than any target speed."""
    order = sorted(
        (target.curve.location_m(highest_ms), index) for index, target in enumerate(targets)
    )
    chains: list[list[Target]] = []
    for _, index in order:
        for chain in chains:
            if _follows(targets[index], chain[-1], highest_ms):
                chain.append(targets[index])
                break
        else:
            chains.append([targets[index]])
    return chains


def _follows(later: Target, earlier: Target, speed_ms: float) -> bool:
    if later.reaction is not earlier.reaction or later.curve.zones is not earlier.curve.zones:
        return False
    if later.guidance is not None and earlier.guidance is not None:
        if not -inf < earlier.guidance.location_m(speed_ms) <= later.guidance.location_m(speed_ms):
            return False
    elif later.guidance is not earlier.guidance:
        return False
    return earlier.curve.cancelled_from_ms == later.curve.cancelled_from_ms == inf and (
        earlier.curve.location_m(speed_ms) > -inf
    )
