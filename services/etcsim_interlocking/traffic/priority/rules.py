"""When a train lets another go first. docs/timetable.md gives the same table."""

from typing import Final

from etcsim.railway.plan import TimetabledTrain
from etcsim_interlocking.traffic.priority.clash import Clash

LONGEST_WAIT_S: Final = 900.0
"""At one place, for however many trains."""
HINDERED_S: Final = 15.0
"""A smaller loss than this may be the forecast's error."""
_WEIGHT_OF_PRIORITY: Final = 10.0
"""A train waits up to this many seconds for each that it saves a more important one."""
_ON_TIME_S: Final = 60.0
_BOOKED_LOSS_S: Final = 120.0
"""Between trains that are on time, the booked order outweighs priority up to this loss."""
_WEIGHT_OF_ORDER: Final = 2.0
_ORDER_WORTH_S: Final = 60.0
_LONGEST_FOR_ORDER_S: Final = 300.0
"""Beyond the weighted loss, the booked order is worth a minute's wait, but never more than this."""


def is_booked(train: TimetabledTrain) -> bool:
    """Whether it has a booked arrival, or a booked departure from its first stop."""
    calls = (call for mission in train.missions for call in mission.calls)
    return bool(train.missions[0].origin.depart_ms) or any(call.arrive_ms for call in calls)


def has_time_to_keep(train: TimetabledTrain) -> bool:
    """Whether it has a booked time beyond its first stop. Only such trains have a booked order."""
    return any(c.arrive_ms or c.depart_ms for each in train.every_mission() for c in each.calls)


def reason_to_wait(
    rank: int, clash: Clash, waited_s: float, *, are_booked: bool, has_begun: bool
) -> str | None:
    """Why to give way to a train whose priority number is higher by `rank`, if at all.

    A wait that has begun goes on while it still helps, so that it is not wasted.
    """
    theirs, ours = clash.theirs, clash.ours
    if waited_s + max(ours.whole_s, 0.0) >= LONGEST_WAIT_S:
        return None
    is_hindered = theirs.late_s > (0.0 if has_begun else HINDERED_S)
    is_worth_it = has_begun or ours.late_s <= _WEIGHT_OF_PRIORITY * theirs.late_s
    is_as_booked = are_booked and not clash.is_booked_second and clash.lateness_s < _ON_TIME_S
    is_meant = is_as_booked and not has_begun and theirs.late_s < _BOOKED_LOSS_S
    if rank < 0 and is_hindered and is_worth_it and not is_meant:
        return "has priority"
    if are_booked and clash.is_booked_second:
        is_free = ours.whole_s < -HINDERED_S and theirs.whole_s > 0
        is_worth_it = has_begun or ours.late_s <= _ORDER_WORTH_S + _WEIGHT_OF_ORDER * theirs.late_s
        is_short = ours.late_s <= _LONGEST_FOR_ORDER_S
        if is_free or (rank == 0 and is_hindered and is_worth_it and is_short):
            return "is booked first"
    return None
