"""What two trains would cost each other, from their blocking times."""

import math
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


class _Block:
    """The leader must have cleared a place of its way before the follower passes one of its own."""

    def __init__(self, cleared_m: float, from_m: float, spare_s: float) -> None:
        self.cleared_m, self.from_m = cleared_m, from_m
        self.spare_s = spare_s
        """What the follower's timetable would make up from there."""


def clash(ours: Forecast, first: int, theirs: Forecast, last: int | None = None) -> Clash | None:
    """From one of our routes, by its number, for as long as the order could not be changed."""
    shared = _shared(ours, first, theirs, last)
    if not shared:
        return None
    is_second, lateness_s = _booked_order(ours, theirs, shared[0])
    their_loss = _loss(ours, theirs, shared)
    our_loss = _loss(theirs, ours, [(b, a) for a, b in shared])
    return Clash(their_loss, our_loss, is_second, lateness_s)


def is_booked_second(ours: Forecast, first: int, theirs: Forecast) -> bool:
    """What their `Clash` would say of that, without the work of finding the losses."""
    shared = _shared(ours, first, theirs, first + 1)
    return bool(shared) and _booked_order(ours, theirs, shared[0])[0]


def can_pass(theirs: Forecast, stand: frozenset[str]) -> bool:
    """Whether a train keeps off those sections, or could take a track beside them."""
    way, rear_m = theirs.way, theirs.rear_m
    first = len(way.routes)
    for section in stand:
        if use := way.use_of(section, rear_m):
            first = min(first, use.number)
    if first == len(way.routes):
        return True
    for number in range(first, theirs.locked - 1, -1):
        route = way.routes[number]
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
    """Of blocks that the follower needs at once, as a route's sections, the last cleared counts."""
    blocks: list[_Block] = []
    for ahead, behind in shared:
        for _, cleared_m, from_m, to_m in _blocks(leader.way, ahead, follower.way, behind):
            spare_s = max(follower.spare_s(to_m) or 0.0, 0.0)
            if blocks and blocks[-1].from_m == from_m and blocks[-1].spare_s == spare_s:
                blocks[-1].cleared_m = max(blocks[-1].cleared_m, cleared_m)
            else:
                blocks.append(_Block(cleared_m, from_m, spare_s))
    whole_s = late_s = -math.inf
    for block in blocks:
        loss_s = leader.cleared_s(block.cleared_m) + _CHANGEOVER_S - follower.needed_s(block.from_m)
        whole_s, late_s = max(whole_s, loss_s), max(late_s, loss_s - block.spare_s)
    return Loss(whole_s, late_s)


def _shared(
    ours: Forecast, first: int, theirs: Forecast, last: int | None
) -> list[tuple[Use, Use]]:
    """The sections that both need, until their ways part or we could stand aside."""
    way, their_way, their_rear_m = ours.way, theirs.way, theirs.rear_m
    shared: list[tuple[Use, Use]] = []
    for number in range(first, len(way.routes) if last is None else min(last, len(way.routes))):
        route, uses, count = way.routes[number], way.uses_on[number], len(shared)
        is_refuge = route.footprint.has_junction and any(
            can_pass(theirs, way.siding(step).stand) for step in route.options
        )
        if is_refuge:
            uses = uses[: [n for n, use in enumerate(uses) if use.section.junction][-1] + 1]
        for use in uses:
            if (their_use := their_way.use_of(use.section.id, their_rear_m)) is not None:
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
