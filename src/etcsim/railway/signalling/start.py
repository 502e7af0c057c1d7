"""How much track a train is given to begin a mission on."""

from typing import Final

from etcsim.railway.plan import Mission, Plan

_BEYOND_GROUP_M: Final = 100.0
"""Room to run on in Staff Responsible while the first report and the authority are on their way."""

SAFETY_MARGIN_M: Final = 40.0
"""In moving block, from where a train is told to stop to what it must not reach."""


def staff_responsible_m(plan: Plan, mission: Mission) -> float:
    """How far a train may run from where it stands before it has reported a position.

    The end of this distance is supervised as a danger point is, so it may lie in the overlap.
    """
    route = plan.routes[mission.route]
    path = route.path
    group = plan.groups[mission.group].position
    group_m = path.offset_of(group.track, group.at_m) or mission.body.length_m
    locked_m = path.length_m + route.overlap.length_m
    return min(group_m + _BEYOND_GROUP_M, locked_m) - mission.body.length_m
