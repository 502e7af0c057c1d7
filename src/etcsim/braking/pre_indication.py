"""Where target speed monitoring begins (SUBSET-026 3.13.9.5).

With no lead, the same rule gives the perturbation location of SRS 3.6.0 (3.13.11), which only
times the request for an authority.
"""

from math import inf

from etcsim.braking.mrsp import Mrsp
from etcsim.braking.reaction import Reaction
from etcsim.braking.target import Target


def locate_pre_indication(
    target: Target, mrsp: Mrsp, first: int, reaction: Reaction, lead_s: float
) -> None:
    """Find where the target's indication limit first meets the MRSP, from element `first` on."""
    for element in range(first, mrsp.element_at(target.location_m) + 1):
        speed_ms = mrsp.speeds_ms[element]
        if speed_ms <= target.speed_ms:
            continue
        reaction.predict(speed_ms)
        indication_m = min(target.indication_m(reaction), target.location_m)
        if indication_m > mrsp.ends_m[element]:
            continue
        start_m = mrsp.starts_m[element]
        if indication_m > start_m:  # 3.13.9.5.5
            target.mrsp_indication_m = indication_m
            target.pre_indication_m = indication_m - speed_ms * lead_s
        elif element > first:  # 3.13.9.5.6
            target.mrsp_indication_m = start_m
            target.pre_indication_m = start_m - mrsp.speeds_ms[element - 1] * lead_s
        else:  # 3.13.9.5.9, 3.13.9.5.10
            target.mrsp_indication_m = target.pre_indication_m = -inf
        return
