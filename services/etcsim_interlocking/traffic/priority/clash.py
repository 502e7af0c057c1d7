"""What two trains would cost each other, from their blocking times."""

import math
from collections.abc import Set
from typing import Final, NamedTuple

from etcsim_interlocking.traffic.priority.forecast import Forecast
from etcsim_interlocking.traffic.priority.way import Use, Way

_CHANGEOVER_S: Final = 5.0
"""About the least from one train's clearing a section to the next one's having an authority."""
_COMPARED_EVERY_M: Final = 500.0
"""In moving block, where one train follows the other through a section."""


class Loss(NamedTuple):
    """The time that a train would lose by going second. Negative if it has that much to spare."""

    whole_s: float
    late_s: float
    """What its timetable would not make up."""


class Clash(NamedTuple):
    """Between the train that asks for a route and another."""

    theirs: Loss
    ours: Loss
    is_booked_second: bool = False
    """By their next booked times, the one that asks is to get there after the other."""
    lateness_s: float = math.inf
    """That of the later of the two, if both have a booked time ahead."""


def clash(ours: Forecast, first: int, theirs: Forecast, last: int | None = None) -> Clash | None:
    """From one of our routes, by its number, for as long as the order could not be changed."""
    shared = _shared(ours, first, theirs, last)
    if not shared:
        return None
    losses = _loss(ours, theirs, shared), _loss(theirs, ours, [(b, a) for a, b in shared])
    return Clash(*losses, *_booked_order(ours, theirs, shared[0]))


def is_booked_second(ours: Forecast, first: int, theirs: Forecast) -> bool:
    """What their `Clash` would say of that, without the work of finding the losses."""
    shared = _shared(ours, first, theirs, first + 1)
    return bool(shared) and _booked_order(ours, theirs, shared[0])[0]


def can_pass(theirs: Forecast, stand: Set[str]) -> bool:
    """Whether a train keeps off those sections, or could take a track beside them."""
    numbers = [use.number for section in stand if (use := theirs.use_of(section))]
    if not numbers:
        return True
    way = theirs.way
    for route in reversed(way.routes[theirs.locked : min(numbers) + 1]):
        if route.footprint.has_junction:
            return any(way.siding(step).sections.isdisjoint(stand) for step in route.options)
    return False


def _booked_order(ours: Forecast, theirs: Forecast, uses: tuple[Use, Use]) -> tuple[bool, float]:
    """`Clash.is_booked_second` and `Clash.lateness_s`, from the first section that both need."""
    _, our_m, _, their_m = _blocks(ours.way, uses[0], theirs.way, uses[1])[0]
    our_spare_s, their_spare_s = ours.spare_s(our_m), theirs.spare_s(their_m)
    if our_spare_s is None or their_spare_s is None:
        return False, math.inf
    is_second = theirs.front_s(their_m) + their_spare_s < ours.front_s(our_m) + our_spare_s
    return is_second, -min(our_spare_s, their_spare_s)


def _loss(leader: Forecast, follower: Forecast, shared: list[tuple[Use, Use]]) -> Loss:
    whole_s = late_s = needed_m = needed_s = -math.inf
    for ahead, behind in shared:
        for _, cleared_m, from_m, to_m in _blocks(leader.way, ahead, follower.way, behind):
            if from_m != needed_m:  # In fixed block it is the same for a whole route.
                needed_m, needed_s = from_m, follower.needed_s(from_m)
            loss_s = leader.cleared_s(cleared_m) + _CHANGEOVER_S - needed_s
            whole_s = max(whole_s, loss_s)
            late_s = max(late_s, loss_s - max(follower.spare_s(to_m) or 0.0, 0.0))
    return Loss(whole_s, late_s)


def _shared(
    ours: Forecast, first: int, theirs: Forecast, last: int | None
) -> list[tuple[Use, Use]]:
    """The sections that both need, until their ways part or we could stand aside."""
    way = ours.way
    shared: list[tuple[Use, Use]] = []
    for number in range(len(way.routes))[first:last]:
        route, uses, count = way.routes[number], way.uses_on[number], len(shared)
        is_refuge = route.footprint.has_junction and any(
            can_pass(theirs, way.siding(step).stand) for step in route.options
        )
        if is_refuge:
            junctions = [n for n, use in enumerate(uses) if use.section.junction]
            uses = uses[: max(junctions, default=-1) + 1]
        for use in uses:
            if (their_use := theirs.use_of(use.section.id)) is not None:
                shared.append((use, their_use))
        if is_refuge or len(shared) == count:
            break
    return shared


def _blocks(
    way: Way, ours: Use, their_way: Way, theirs: Use
) -> list[tuple[float, float, float, float]]:
    """What only one train at a time can have of a section: from where to where, on each way.

    A train needs it from when it may not pass the one place, until its rear has passed the other.
    """
    can_be_followed = ours.section.moving_block and way.train.stock.integrity_monitoring
    if not can_be_followed or ours.up != theirs.up:
        return [(ours.route_m, ours.to_m, theirs.route_m, theirs.to_m)]
    # A start route may begin within the section, so places are counted back from its end.
    most_m = min(ours.to_m - ours.from_m, theirs.to_m - theirs.from_m)
    least_m = max(ours.to_m - way.last_stop_m, theirs.to_m - their_way.last_stop_m, 0.0)
    count = max(math.ceil((most_m - least_m) / _COMPARED_EVERY_M), 1)
    return [
        (ours.to_m - m, ours.to_m - m, theirs.to_m - m, theirs.to_m - m)
        for m in [most_m - (most_m - least_m) * n / count for n in range(count + 1)]
    ]
